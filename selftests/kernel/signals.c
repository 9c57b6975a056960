// SPDX-License-Identifier: GPL-2.0
/* Calls under a stream of signals: each ends, and takes effect once. */
#include <sys/time.h>

#include "harness.h"

static atomic_int ticks;

static void tick(int number)
{
	ticks++;
}

static void catch_alarm(int flags)
{
	const struct sigaction action = { .sa_handler = tick, .sa_flags = flags };

	sigaction(SIGALRM, &action, NULL);
}

static void set_timer(long ms)
{
	const struct timeval period = { .tv_usec = ms * 1000 };

	setitimer(ITIMER_REAL, &(struct itimerval){ period, period }, NULL);
}

FIXTURE(ticking)
{
	struct stand stand;
};

FIXTURE_VARIANT(ticking)
{
	int flags;
	long period_ms;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(ticking, restarted) { SA_RESTART, 500 };
FIXTURE_VARIANT_ADD(ticking, looping_on_eintr) { 0, 50 };

/* clang-format on */

/* Its gaps are longer than either period, so every call is interrupted. */
FIXTURE_SETUP(ticking)
{
	model_shipped(MODEL, "th-55lfv9");
	MODEL->attach.timeout_ms = SLOW_TIMEOUT_MS;
	MODEL->attach.warmup_ms = 0;
	stand_start(STAND, "--model th-55lfv9");
	catch_alarm(variant->flags);
}

FIXTURE_TEARDOWN(ticking)
{
	stand_stop(STAND);
}

#define TICKING(call)                                        \
	({                                                   \
		int ret_;                                    \
		set_timer(variant->period_ms);               \
		do {                                         \
			ret_ = (call);                       \
		} while (ret_ == -EINTR && !variant->flags); \
		set_timer(0);                                \
		ret_;                                        \
	})

TEST_F(ticking, power_on)
{
	MODEL->attach.warmup_ms = PANEL_TIMING_MAX_MS;
	stand_reattach(STAND);
	sim_do(SIM, "set 1 power off");
	EXPECT_EQ(0, TICKING(attr_write(NODE, "power", "on\n")));
	EXPECT_STREQ("on", sim_do(SIM, "get 1 power"));
	EXPECT_EQ(0, TICKING(node_set(NODE, PANEL_PROP_POWER, PANEL_POWER_ON)));
	EXPECT_LT(1, (int)ticks);
}

TEST_F(ticking, reads_and_writes)
{
	char text[8];

	EXPECT_EQ(0, TICKING(node_set(NODE, PANEL_PROP_VOLUME, 31)));
	EXPECT_EQ(31, TICKING(node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH)));
	EXPECT_EQ(3, TICKING(file_read(NODE->dir, "volume", text, sizeof(text))));
	EXPECT_EQ(0, TICKING(node_send(NODE, 0, "QAV")));
	EXPECT_STREQ("QAV:031", NODE->text);
}

TEST_F(ticking, toggles_and_steps)
{
	sim_do(SIM, "set 1 volume 20");
	EXPECT_EQ(0, TICKING(attr_write(NODE, "volume", "+5")));
	EXPECT_EQ(30, TICKING(node_step(NODE, PANEL_PROP_VOLUME, 5)));
	EXPECT_EQ(0, TICKING(attr_write(NODE, "mute", "toggle")));
	EXPECT_STREQ("1", sim_do(SIM, "get 1 mute"));
	EXPECT_EQ(0, TICKING(node_send(NODE, 0, "AMT")));
	EXPECT_EQ(0, TICKING(node_send(NODE, 0, "AMT")));
	EXPECT_EQ(2, sim_count(SIM, "toggles"));
	EXPECT_EQ(30, sim_volume(SIM, 1));
}

FIXTURE(interrupted)
{
	struct stand stand;
};

FIXTURE_SETUP(interrupted)
{
	stand_start_plain(STAND);
	catch_alarm(0);
}

FIXTURE_TEARDOWN(interrupted)
{
	stand_stop(STAND);
}

/* As after Ctrl-C in a shell. */
TEST_F(interrupted, queued_call_is_taken_back)
{
	struct call stalled, toggle;

	stand_stall(STAND, &stalled);
	CALL_BLOCK(&toggle, node_send(NODE, 0, "AMT"));
	kill(toggle.pid, SIGALRM);
	EXPECT_EQ(-EINTR, call_finish(&toggle));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_ATTR("0", "mute");
	EXPECT_HEARD("<QAM>");
}

static int give_up_and_write_again(struct node *node)
{
	if (node_set(node, PANEL_PROP_VOLUME, 5) != -EINTR)
		return -EPROTO;
	return node_queue(node, PANEL_PROP_VOLUME, 9, 0) ?: node_set(node, PANEL_PROP_VOLUME, 5);
}

TEST_F(interrupted, later_call_is_not_taken_for_a_restart)
{
	struct call call;

	sim_do(SIM, "hold");
	CALL_BLOCK(&call, give_up_and_write_again(NODE));
	sim_wait(SIM, "held", 1);
	kill(call.pid, SIGALRM);
	call_await_sleep(&call);
	EXPECT_EQ(0, stand_resume(STAND, &call));
	EXPECT_ATTR("5", "volume");
}

/* The result waits for its caller, whatever else happens on the line. */
TEST_F(interrupted, toggle_ends_while_its_caller_is_stopped)
{
	struct call call;

	sim_do(SIM, "hold");
	CALL_START(&call, node_send(NODE, 0, "AMT"));
	sim_wait(SIM, "held", 1);
	kill(call.pid, SIGSTOP);
	ASSERT_EQ(call.pid, waitpid(call.pid, NULL, WUNTRACED));
	sim_do(SIM, "release");
	nap_ms(1100);
	EXPECT_EQ(0, node_send(NODE, 0, "AMT"));
	kill(call.pid, SIGCONT);
	EXPECT_EQ(0, call_finish(&call));
	EXPECT_EQ(2, sim_count(SIM, "toggles"));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 16);
}
