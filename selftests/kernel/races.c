// SPDX-License-Identifier: GPL-2.0
/*
 * Lines come and go while readers, writers and pollers are busy, and callers
 * are killed at random. SEED, CYCLES and REPLUGS set the run.
 */
#include <glob.h>
#include <limits.h>
#include <linux/futex.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "harness.h"

#define MACHINE "selftests/vm/guest/machine"

/* Nobody writes the backlight, and the volume stays in this range. */
#define BACKLIGHT 70
#define VOLUME_LOW 20
#define VOLUME_HIGH 29

enum outcome {
	SUCCEEDED,
	CUT_OFF,
	N_OUTCOMES
};

struct tally {
	atomic_long outcomes[N_OUTCOMES];
	/* Counts the lines so far. Workers without a line sleep on it. */
	atomic_uint lines;
	atomic_bool stop;
};

static void wake_workers(struct tally *tally)
{
	tally->lines++;
	syscall(SYS_futex, &tally->lines, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

/* Returns 0, a negative errno, or WRONG. */
typedef int work_fn(struct node *node, unsigned int *seed);
#define WRONG 1

static int read_sysfs(struct node *node, unsigned int *seed)
{
	const int len = file_read(node->dir, "backlight", node->text, sizeof(node->text));

	return len < 0 ? len : strtol(node->text, NULL, 10) != BACKLIGHT;
}

static int read_ioctl(struct node *node, unsigned int *seed)
{
	const int volume = node_get(node, PANEL_PROP_VOLUME, PANEL_GET_FRESH);

	return volume < 0 ? volume : volume < VOLUME_LOW || volume > VOLUME_HIGH;
}

static int write_sysfs(struct node *node, unsigned int *seed)
{
	if (rand_r(seed) % 4 == 0)
		return attr_write(node, "poll_ms", rand_r(seed) % 2 ? "100" : "0");
	return attr_write(node, "input", rand_r(seed) % 2 ? "dvi" : "hdmi1");
}

static int write_ioctl(struct node *node, unsigned int *seed)
{
	const int volume = VOLUME_LOW + rand_r(seed) % (VOLUME_HIGH - VOLUME_LOW + 1);

	return node_queue(node, PANEL_PROP_MUTE, volume % 2, 0) ?:
		       node_set(node, PANEL_PROP_VOLUME, volume);
}

static int transact(struct node *node, unsigned int *seed)
{
	return node_send(node, 0, "QPC:BLT") ?: strcmp("QPC:BLT070", node->text) != 0;
}

static int poll_events(struct node *node, unsigned int *seed)
{
	struct panel_event event;

	return node_subscribe(node, 0x1f) ?: node_event(node, &event, -1);
}

static work_fn *const works[] = {
	read_sysfs, read_ioctl, write_sysfs, write_ioctl, transact, poll_events,
};

/* Returns 0 when told to stop, or the first result that a vanishing line does not explain. */
static int worker(work_fn *work, const char *name, struct tally *tally, unsigned int seed)
{
	struct node node;
	int ret;

	/* A copy of the holder's descriptor would keep the line alive. */
	closefrom(STDERR_FILENO + 1);
	/* Leave the processors to the simulator and the holder, when they want them. */
	setpriority(PRIO_PROCESS, 0, 10);
	for (unsigned int lines = tally->lines; !tally->stop; lines = tally->lines) {
		if (node_find(&node, name)) {
			syscall(SYS_futex, &tally->lines, FUTEX_WAIT, lines, NULL, NULL, 0);
			continue;
		}
		do {
			ret = work(&node, &seed);
			if (!ret && work != poll_events)
				tally->outcomes[SUCCEEDED]++;
		} while (!ret && rand_r(&seed) % 8);
		node_close(&node);
		if (ret == -ENODEV)
			tally->outcomes[CUT_OFF]++;
		else if (ret && ret != -ENOENT)
			return ret;
	}
	return 0;
}

FIXTURE(race)
{
	struct model model;
	struct sim sim;
	struct tally *tally;
	struct call workers[COUNT(works)];
	unsigned int seed, kills;
};

static void start_worker(FIXTURE_DATA(race) * self, size_t i)
{
	const unsigned int seed = rand_r(&self->seed);

	CALL_START(&self->workers[i], worker(works[i], self->model.attach.name, self->tally, seed));
}

FIXTURE_SETUP(race)
{
	self->seed = env_number("SEED", 1);
	TH_LOG("SEED=%u", self->seed);
	self->tally = shared_alloc(sizeof(*self->tally));
	model_plain(&self->model);
	/* A frame that was cut off spoils the next one, which then has to be sent again. */
	self->model.attach.timeout_ms = 2000;
	self->model.attach.retries = PANEL_RETRIES_MAX;
	for (size_t i = 0; i < COUNT(works); i++)
		start_worker(self, i);
}

FIXTURE_TEARDOWN(race)
{
	struct node node;

	self->tally->stop = true;
	wake_workers(self->tally);
	for (size_t i = 0; i < COUNT(works); i++) {
		EXPECT_EQ(0, call_finish(&self->workers[i]))
		TH_LOG("worker %zu", i);
	}
	EXPECT_EQ(-ENOENT, node_find(&node, self->model.attach.name));
	EXPECT_LT(0, (long)self->tally->outcomes[CUT_OFF]);
	TH_LOG("%ld calls succeeded, %ld were cut off, %u callers were killed",
	       self->tally->outcomes[SUCCEEDED], self->tally->outcomes[CUT_OFF], self->kills);
	sim_stop(&self->sim);
}

/* Lets the workers at a new line for a random while, killing or signalling one of them. */
static void let_work(struct __test_metadata *_metadata, FIXTURE_DATA(race) * self,
		     unsigned int at_least)
{
	const long goal = self->tally->outcomes[SUCCEEDED] + at_least + rand_r(&self->seed) % 4;
	const size_t victim = rand_r(&self->seed) % COUNT(works);

	wake_workers(self->tally);
	ASSERT_TRUE(EVENTUALLY(self->tally->outcomes[SUCCEEDED] >= goal));
	if (works[victim] != poll_events && rand_r(&self->seed) % 4) {
		kill(self->workers[victim].pid, SIGUSR1);
		return;
	}
	EXPECT_EQ(-ESRCH, call_kill(&self->workers[victim]))
	TH_LOG("worker %zu", victim);
	self->kills++;
	start_worker(self, victim);
}

TEST_F(race, attach_and_hang_up)
{
	const unsigned int cycles = env_number("CYCLES", 20);
	int spare;

	sim_start(&self->sim, "--model th-32ef1 --baud 115200 --latency 0");
	/* After a last close the simulator resets its pty, and might do so under the next line. */
	spare = tty_open(self->sim.tty);
	for (unsigned int i = 0; i < cycles; i++) {
		const int tty = line_attach(tty_open(self->sim.tty), &self->model);

		let_work(_metadata, self, 1);
		/* Every fourth line is switched away first. */
		if (i % 4 == 3)
			ASSERT_EQ(0, ldisc_set(tty, N_TTY));
		ASSERT_EQ(0, xioctl(tty, TIOCVHANGUP, NULL));
		close(tty);
	}
	close(spare);
	TH_LOG("%u cycles", cycles);
}

static bool find_adapter(char *path, size_t size)
{
	glob_t found;

	if (glob("/dev/ttyUSB*", 0, NULL, &found))
		return false;
	snprintf(path, size, "%s", found.gl_pathv[0]);
	globfree(&found);
	/* The node is there a moment before the port can be opened. */
	return !close(open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
}

TEST_F(race, usb_replug)
{
	const unsigned int replugs = env_number("REPLUGS", 2);
	char path[64], output[256];

	ASSERT_EQ(0, shell(output, sizeof(output), "modprobe -a xhci_pci ftdi_sio"));
	sim_start(&self->sim, "--model th-32ef1 --tty /run/cable/usb1 --latency 0");
	for (unsigned int i = 0; i < replugs; i++) {
		int tty;

		ASSERT_EQ(0, shell(output, sizeof(output), "exec " MACHINE " plug usb1 RACE 1"));
		ASSERT_TRUE(EVENTUALLY(find_adapter(path, sizeof(path))));
		tty = line_attach(tty_open(path), &self->model);
		let_work(_metadata, self, 5);
		ASSERT_EQ(0, shell(output, sizeof(output), "exec " MACHINE " pull usb1"));
		EXPECT_TRUE(poll_one(tty, POLLIN, PATIENCE_MS) & POLLHUP);
		close(tty);
		ASSERT_TRUE(EVENTUALLY(access(path, F_OK)));
	}
	TH_LOG("%u replugs", replugs);
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 2);
}
