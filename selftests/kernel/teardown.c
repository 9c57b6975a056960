// SPDX-License-Identifier: GPL-2.0
/* Each way in which a line or a caller can end, with requests in flight. */
#include <sys/socket.h>
#include <termios.h>

#include "harness.h"

/* A line on which nothing answers, held by a process of its own. */
FIXTURE(gone)
{
	struct model model;
	struct node node;
	struct call holder;
	/* Written to, to make the holder act. */
	int order;
};

FIXTURE_VARIANT(gone)
{
	/* NULL: the holder is killed. */
	int (*end)(int tty, int master);
};

static int hang_up(int tty, int master)
{
	if (xioctl(tty, TIOCVHANGUP, NULL))
		return -errno;
	return poll_one(tty, POLLIN, PATIENCE_MS) & POLLHUP ? 0 : -ETIME;
}

static int close_far_end(int tty, int master)
{
	close(master);
	return poll_one(tty, POLLIN, PATIENCE_MS) & POLLHUP ? 0 : -ETIME;
}

static int switch_away(int tty, int master)
{
	char byte;

	if (ldisc_set(tty, N_TTY))
		return -errno;
	/* The terminal is an ordinary one again. */
	return write(master, "x", 1) == 1 && read(tty, &byte, 1) == 1 ? 0 : -EIO;
}

/* clang-format off */
FIXTURE_VARIANT_ADD(gone, hangup) { hang_up };
FIXTURE_VARIANT_ADD(gone, far_end_closed) { close_far_end };
FIXTURE_VARIANT_ADD(gone, discipline_switched) { switch_away };
FIXTURE_VARIANT_ADD(gone, holder_killed) { NULL };

/* clang-format on */

static int hold(struct model *model, int order, int (*end)(int tty, int master))
{
	int master;
	const int tty = line_attach(pty_open(&master), model);

	if (write(order, "", 1) != 1 || !poll_one(order, POLLIN, -1))
		return -EIO;
	return end(tty, master);
}

FIXTURE_SETUP(gone)
{
	int pair[2];

	model_plain(&self->model);
	ASSERT_EQ(0, socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair));
	self->order = pair[0];
	CALL_START(&self->holder, hold(&self->model, pair[1], variant->end));
	ASSERT_NE(0, poll_one(self->order, POLLIN, PATIENCE_MS));
	node_open(&self->node, &self->model, 0);
}

FIXTURE_TEARDOWN(gone)
{
	node_close(&self->node);
}

/* The line's time-out is longer than the test's, so only the end can wake these. */
TEST_F(gone, wakes_everyone)
{
	const int volume = openat(self->node.dir, "volume", O_RDWR | O_CLOEXEC);
	struct node *node = &self->node;
	struct call calls[8], poller;
	struct panel_event event;
	struct panel_info info;
	char text[16];

	ASSERT_EQ(0, node_subscribe(node, 0));
	CALL_BLOCK(&calls[0], node_get(node, PANEL_PROP_POWER, 0));
	CALL_BLOCK(&calls[1], node_set(node, PANEL_PROP_VOLUME, 1));
	CALL_BLOCK(&calls[2], attr_write(node, "volume", "2"));
	CALL_BLOCK(&calls[3], file_read(node->dir, "input", text, sizeof(text)));
	CALL_BLOCK(&calls[4], node_send(node, 0, "AMT"));
	CALL_BLOCK(&calls[5], node_step(node, PANEL_PROP_BACKLIGHT, 1));
	CALL_BLOCK(&calls[6], attr_write(node, "power", "on"));
	CALL_BLOCK(&calls[7], read(node->fd, &event, sizeof(event)) < 0 ? -errno : 0);
	CALL_BLOCK(&poller, poll_one(node->fd, POLLIN, -1));
	ASSERT_EQ(0, node_queue(node, PANEL_PROP_MUTE, 1, 0));

	if (variant->end) {
		ASSERT_EQ(1, write(self->order, "", 1));
		EXPECT_EQ(0, call_finish(&self->holder));
	} else {
		call_kill(&self->holder);
	}
	for (size_t i = 0; i < COUNT(calls); i++) {
		EXPECT_EQ(-ENODEV, call_finish(&calls[i]))
		TH_LOG("call %zu", i);
	}
	EXPECT_TRUE(call_finish(&poller) & POLLHUP);

	EXPECT_EQ(-ENODEV, xioctl(node->fd, PANEL_IOC_INFO, &info));
	EXPECT_EQ(-ENODEV, node_get(node, PANEL_PROP_VOLUME, PANEL_GET_CACHED));
	EXPECT_EQ(-ENODEV, node_queue(node, PANEL_PROP_VOLUME, 1, 0));
	EXPECT_TRUE(EVENTUALLY(attr_mode(node, "name") == -ENOENT));
	EXPECT_EQ(-1, read(volume, text, sizeof(text)));
	EXPECT_EQ(ENODEV, errno);
}

FIXTURE(caller)
{
	struct stand stand;
};

FIXTURE_SETUP(caller)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(caller)
{
	stand_stop(STAND);
}

TEST_F(caller, old_descriptor_does_not_reach_the_new_line)
{
	struct node old;

	node_open(&old, MODEL, 0);
	stand_reattach(STAND);
	EXPECT_EQ(-ENODEV, node_set(&old, PANEL_PROP_VOLUME, 1));
	EXPECT_EQ(20, node_get(NODE, PANEL_PROP_VOLUME, 0));
}

/* Both of these restart an interrupted system call. */
static void pester(const struct call *call)
{
	for (int i = 0; i < 5; i++) {
		kill(call->pid, SIGUSR1);
		call_await_sleep(call);
		kill(call->pid, SIGSTOP);
		nap_ms(5);
		kill(call->pid, SIGCONT);
		call_await_sleep(call);
	}
}

TEST_F(caller, signalled_toggle_is_applied_once)
{
	struct call call;
	int ret;

	sim_do(SIM, "hold");
	CALL_START(&call, node_send(NODE, 0, "AMT"));
	sim_wait(SIM, "held", 1);
	pester(&call);
	ret = stand_resume(STAND, &call);
	EXPECT_TRUE(!ret || ret == -EINTR);
	EXPECT_EQ(1, node_get(NODE, PANEL_PROP_MUTE, 0));
	EXPECT_EQ(1, sim_count(SIM, "toggles"));
}

TEST_F(caller, signalled_steps_are_applied_once)
{
	struct call calls[3];

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_ATTR("20", "volume");
	sim_do(SIM, "hold");
	CALL_BLOCK(&calls[0], attr_write(NODE, "volume", "+1"));
	sim_wait(SIM, "held", 1);
	CALL_BLOCK(&calls[1], node_step(NODE, PANEL_PROP_VOLUME, 10) < 0);
	CALL_BLOCK(&calls[2], node_send(NODE, 0, "AUU"));
	for (size_t i = 0; i < COUNT(calls); i++)
		pester(&calls[i]);
	sim_do(SIM, "release");
	for (size_t i = 0; i < COUNT(calls); i++)
		EXPECT_EQ(0, call_finish(&calls[i]));
	EXPECT_EQ(32, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH));
}

TEST_F(caller, killed_on_the_wire)
{
	struct call killed, next;

	sim_do(SIM, "hold");
	CALL_START(&killed, node_send(NODE, 0, "QPC:PIC"));
	sim_wait(SIM, "held", 1);
	EXPECT_EQ(-ESRCH, call_kill(&killed));

	/* The line still waits for that reply, and gives it to nobody. */
	CALL_BLOCK(&next, node_get(NODE, PANEL_PROP_BACKLIGHT, 0));
	EXPECT_HEARD("<QPC:PIC>");
	EXPECT_EQ(70, stand_resume(STAND, &next));
}

TEST_F(caller, killed_in_the_queue)
{
	struct call stalled, toggle, readers[2], writers[2];

	stand_stall(STAND, &stalled);
	CALL_BLOCK(&toggle, node_send(NODE, 0, "AMT"));
	for (int i = 0; i < 2; i++) {
		CALL_BLOCK(&readers[i], node_get(NODE, PANEL_PROP_BACKLIGHT, 0));
		CALL_BLOCK(&writers[i], node_set(NODE, PANEL_PROP_VOLUME, 5));
	}
	/* Those whose requests the others share. */
	EXPECT_EQ(-ESRCH, call_kill(&toggle));
	EXPECT_EQ(-ESRCH, call_kill(&readers[0]));
	EXPECT_EQ(-ESRCH, call_kill(&writers[1]));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_EQ(70, call_finish(&readers[1]));
	EXPECT_EQ(0, call_finish(&writers[0]));
	EXPECT_EQ(5, sim_volume(SIM, 1));
	EXPECT_GE(1, sim_count(SIM, "toggles"));
}

/* A terminal whose output buffer is full, with the test at its far end. */
FIXTURE(blocked)
{
	struct model model;
	struct node node;
	int tty, master;
};

FIXTURE_SETUP(blocked)
{
	static const char filler[4096];

	self->tty = pty_open(&self->master);
	ASSERT_EQ(0, fcntl(self->tty, F_SETFL, O_NONBLOCK));
	do {
		while (write(self->tty, filler, sizeof(filler)) > 0)
			;
		while (write(self->tty, filler, 1) > 0)
			;
		/* The far end's discipline takes some of it, in its own time. */
		nap_ms(100);
	} while (write(self->tty, filler, 1) > 0);
	model_plain(&self->model);
}

FIXTURE_TEARDOWN(blocked)
{
	line_close(self->tty);
}

/* Reads what the line sends, less the filler, up to the end of a frame. */
static const char *next_frame(int master)
{
	static char frame[64];
	char bytes[4096];
	size_t len = 0;

	while ((!len || frame[len - 1] != 0x03) && poll_one(master, POLLIN, PATIENCE_MS)) {
		const ssize_t got = read(master, bytes, sizeof(bytes));

		for (ssize_t i = 0; i < got && len < sizeof(frame) - 1; i++)
			if (bytes[i])
				frame[len++] = bytes[i];
	}
	frame[len] = '\0';
	return frame;
}

TEST_F(blocked, sends_once_there_is_room)
{
	struct call call;

	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 0);
	CALL_BLOCK(&call, node_get(&self->node, PANEL_PROP_VOLUME, 0));
	EXPECT_STREQ("\x02QAV\x03", next_frame(self->master));
	ASSERT_EQ(9, write(self->master, "\x02QAV:042\x03", 9));
	EXPECT_EQ(42, call_finish(&call));
}

TEST_F(blocked, times_out_and_sends_nothing_late)
{
	struct call call;

	self->model.attach.timeout_ms = 200;
	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 0);
	EXPECT_EQ(-ETIMEDOUT, node_send(&self->node, 0, "AMT"));
	EXPECT_EQ(-ETIMEDOUT, node_set(&self->node, PANEL_PROP_VOLUME, 1));

	ASSERT_EQ(0, tcflush(self->master, TCIFLUSH));
	CALL_START(&call, node_get(&self->node, PANEL_PROP_POWER, PANEL_GET_FRESH));
	EXPECT_EQ(0, strncmp("\x02QPW\x03", next_frame(self->master), 5));
	call_kill(&call);
}

TEST_F(blocked, can_be_closed)
{
	struct call call;

	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 0);
	CALL_BLOCK(&call, attr_write(&self->node, "volume", "1"));
	EXPECT_EQ(0, ldisc_set(self->tty, N_TTY));
	EXPECT_EQ(-ENODEV, call_finish(&call));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 16);
}
