// SPDX-License-Identifier: GPL-2.0
/* A display that is off the network, and a holder that can wake it, in virtual time. */

#include "fixture.h"

static void set_way(enum panel_carrier carrier)
{
	panel_sched_set_carrier(&w->sched, carrier, w->now);
	wire_run(w);
}

static void open_asleep(unsigned int displays)
{
	wire_open(w, "th-55lfv9", displays);
	wire_sim(w, "set all power off");
	set_way(PANEL_CARRIER_WAKEABLE);
	wire_forget(w);
}

TEST(a_power_on_waits_for_the_display_whether_it_comes_back_on_or_off)
{
	for (int on = 0; on < 2; on++) {
		struct call call;

		open_asleep(0);
		start(&call, wire_write(w, 0, POWER, ON));
		wire_pass(w, 5000 * MS);
		EXPECT_TRUE(panel_sched_wakes(&w->sched));
		EXPECT_SENT("");
		wire_sim(w, "set 1 power %s", on ? "on" : "off");
		set_way(PANEL_CARRIER_UP);
		EXPECT_FALSE(panel_sched_wakes(&w->sched));
		EXPECT_EQ(0, wire_wait(w, &call));
		EXPECT_LT(w->now - call.submitted_at, 15000 * MS);
		EXPECT_SIM("on", "get 1 power");
		wire_close(w);
	}
}

TEST(a_broadcast_wakes_too)
{
	struct call call;

	open_asleep(2);
	start(&call, wire_write(w, 2, POWER, ON));
	wire_pass(w, 5000 * MS);
	EXPECT_TRUE(panel_sched_wakes(&w->sched));
	set_way(PANEL_CARRIER_UP);
	EXPECT_EQ(0, wire_wait(w, &call));
	wire_pass(w, 1000 * MS);
	EXPECT_SIM("on", "get 2 power");
}

TEST(a_power_on_that_has_failed_is_over)
{
	const u64 second = 1000 * MS;
	u64 began;

	open_asleep(0);
	began = w->now;
	EXPECT_EQ(-ETIMEDOUT, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(30, (w->now - began) / second);
	EXPECT_FALSE(panel_sched_wakes(&w->sched));
	set_way(PANEL_CARRIER_UP);
	wire_pass(w, 60 * second);
	EXPECT_SIM("off", "get 1 power");
}

TEST(other_requests_fail_at_once)
{
	struct call calls[3];

	open_asleep(0);
	start(&calls[0], wire_write(w, 0, POWER, OFF));
	start(&calls[1], wire_write(w, 0, VOLUME, 1));
	start(&calls[2], wire_stepping(w, 0, POWER, 1));
	wire_pass(w, MS);
	for (size_t i = 0; i < ARRAY_SIZE(calls); i++)
		EXPECT_EQ(-ETIMEDOUT, calls[i].job.result);
}

TEST(a_toggle_wakes_a_display_that_was_last_seen_off)
{
	struct call call;

	wire_open(w, "th-32ef1", 0);
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	set_way(PANEL_CARRIER_WAKEABLE);
	start(&call, wire_stepping(w, 0, POWER, 1));
	wire_pass(w, 1000 * MS);
	EXPECT_TRUE(panel_sched_wakes(&w->sched));
	set_way(PANEL_CARRIER_UP);
	EXPECT_EQ(0, wire_wait(w, &call));
	EXPECT_SIM("on", "get 1 power");
}

TEST_HARNESS_MAIN
