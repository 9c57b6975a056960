// SPDX-License-Identifier: GPL-2.0
/* Displays that take their time over a change of power, in virtual time. */

#include "fixture.h"

static const char *const models[] = {
	"th-55lfv9", "th-32ef1", "th-55lfv5", "gpo-ts", "samsung-mdc", "lg-signage",
};
static const char *const modes[] = { "lose", "refuse", "ignore", "mixed" };
static const char *const standbys[] = { "eco normal", "eco low", "quirk standby-refuses" };

/* Every model, with every way to be busy and every kind of standby. */
#define SLOW_KINDS (ARRAY_SIZE(models) * ARRAY_SIZE(modes) * ARRAY_SIZE(standbys))

static void open_slow(size_t kind, unsigned int displays)
{
	wire_open(w, models[kind % ARRAY_SIZE(models)], displays);
	wire_sim(w, "option warmup-mode %s", modes[kind / ARRAY_SIZE(models) % 4]);
	wire_sim(w, "option %s", standbys[kind / ARRAY_SIZE(models) / 4 % 3]);
	wire_sim(w, "option quirk busy-warmup");
	wire_sim(w, "option warmup 12000");
	wire_sim(w, "option power-lag 8000");
	wire_sim(w, "option cooldown 8000");
	wire_sim(w, "option off-lag 8000");
}

static bool ends(const char *state, int id)
{
	wire_pass(w, 60000 * MS);
	return !strcmp(state, wire_sim(w, "get %d power", id)) &&
	       !sim_counter(w->sim, SIM_VIOLATIONS);
}

static void set_carrier(enum panel_carrier carrier)
{
	panel_sched_set_carrier(&w->sched, carrier, w->now);
	wire_run(w);
}

TEST(off_then_on_ends_on)
{
	for (size_t i = 0; i < 3 * SLOW_KINDS; i++) {
		open_slow(i, 0);
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
		wire_pass(w, i / SLOW_KINDS * 2000 * MS);
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON) | set_input(0, "vga"));
		ASSERT_TRUE(ends("on", 1))
		TH_LOG("case %zu: %s", i, w->log);
		EXPECT_SIM("vga", "get 1 input");
		wire_close(w);
	}
}

TEST(on_then_off_ends_off)
{
	for (size_t i = 0; i < SLOW_KINDS; i++) {
		open_slow(i, 0);
		wire_sim(w, "set 1 power off");
		wire_pass(w, 20000 * MS);
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF))
		TH_LOG("case %zu: %s", i, w->log);
		EXPECT_TRUE(ends("off", 1));
		wire_close(w);
	}
}

/* Of each pair of commands the first, the second or both are broadcasts. */
TEST(the_opposite_state_holds_around_a_broadcast)
{
	for (size_t i = 0; i < 6 * SLOW_KINDS; i++) {
		const size_t who = i / SLOW_KINDS % 3;
		const bool last = i / SLOW_KINDS / 3;

		open_slow(i, 2);
		wire_sim(w, "set all power %s", last ? "on" : "off");
		wire_pass(w, 20000 * MS);
		EXPECT_EQ(0, wire_set(w, who == 0 ? 1 : 2, POWER, !last));
		wire_pass(w, 2000 * MS);
		EXPECT_EQ(0, wire_set(w, who == 1 ? 1 : 2, POWER, last))
		TH_LOG("case %zu: %s", i, w->log);
		ASSERT_TRUE(ends(last ? "on" : "off", 2))
		TH_LOG("case %zu: %s", i, w->log);
		wire_close(w);
	}
}

TEST(a_raw_power_on_waits_out_the_cool_down)
{
	open_slow(1, 0);
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("POF"), 0));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("PON"), 0));
	EXPECT_TRUE(ends("on", 1));
}

TEST(a_long_warm_up_counts_from_the_power_on_that_was_heard)
{
	open_slow(1, 0);
	wire_sim(w, "option off-lag 0");
	wire_sim(w, "option warmup 28000");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 7));
	EXPECT_SIM("7", "get 1 volume");
}

TEST(the_old_state_is_not_read_and_no_write_is_lost)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		open_slow(i, 2);
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
		wire_pass(w, 2000 * MS);
		EXPECT_EQ(OFF, wire_get(w, 0, POWER));
		EXPECT_EQ(0, wire_set(w, 1, POWER, OFF));
		wire_pass(w, 2000 * MS);
		EXPECT_EQ(-EHOSTDOWN, wire_set(w, 1, VOLUME, 1));
		EXPECT_EQ(0, wire_set(w, 2, POWER, ON));
		EXPECT_NE(OFF, wire_get(w, 0, POWER));
		wire_close(w);
	}
}

TEST(a_display_that_is_switched_on_again_elsewhere_reads_on)
{
	wire_open(w, "th-32ef1", 0);
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	wire_sim(w, "set 1 power on");
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 1));
}

TEST(a_quick_display_is_not_kept_waiting)
{
	u64 before;

	wire_open(w, "th-32ef1", 0);
	before = w->now;
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_LT(w->now - before, 1000 * MS);
}

TEST(a_slow_answer_to_a_change_of_power_is_a_success)
{
	for (size_t i = 0; i < 2 * SLOW_KINDS; i++) {
		open_slow(i, 0);
		wire_sim(w, "option power-latency 5000");
		wire_sim(w, "option off-lag %d", i < SLOW_KINDS ? 0 : 8000);
		ASSERT_EQ(0, wire_set(w, 0, POWER, OFF))
		TH_LOG("case %zu: %s", i, w->log);
		EXPECT_LT(w->frames, 30);
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
		EXPECT_TRUE(ends("on", 1));
		wire_close(w);
	}
}

TEST(a_refused_power_query_is_off_only_if_we_saw_it_go_off)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		wire_open(w, models[i], 0);
		wire_sim(w, "option quirk standby-refuses");
		wire_sim(w, "set 1 power off");
		EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, POWER));
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
		wire_forget(w);
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
		EXPECT_LE(w->frames, 3);
		wire_pass(w, 60000 * MS);
		EXPECT_EQ(OFF, wire_get(w, 0, POWER));
		EXPECT_EQ(-EHOSTDOWN, wire_get(w, 0, VOLUME));
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
		EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
		wire_close(w);
	}
}

TEST(a_refused_power_off_fails_at_once)
{
	u64 before;

	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "arm refuse 100");
	before = w->now;
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, POWER, OFF));
	wire_sim(w, "calm");
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	EXPECT_LT(w->now - before, 3000 * MS);
}

TEST(sleep_counts_as_powered)
{
	for (int from_off = 0; from_off < 2; from_off++) {
		struct call on;

		wire_open(w, "gpo-ts", 0);
		wire_sim(w, "option quirk dozes");
		wire_sim(w, "set 1 signal absent");
		wire_sim(w, "set 1 power %s", from_off ? "off" : "sleep");
		start(&on, wire_write(w, 0, POWER, ON));
		EXPECT_EQ(0, wire_wait(w, &on));
		EXPECT_SENT("PWSR0000 PWRW-ON0 PWSR0000");
		EXPECT_EQ(PANEL_POWER_SLEEP, panel_display_known(&w->displays[0], POWER)->value);
		EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("RMTWMEN0"), 0));
		EXPECT_EQ(from_off, w->now - on.submitted_at > 1000 * MS);
		wire_close(w);
	}
}

TEST(a_switch_toggles)
{
	for (size_t i = 0; i < SLOW_KINDS; i++) {
		struct call first, second;

		open_slow(i, 0);
		start(&first, wire_stepping(w, 0, POWER, 1));
		start(&second, wire_stepping(w, 0, POWER, 1));
		EXPECT_EQ(0, wire_wait(w, &first) | wire_wait(w, &second));
		EXPECT_EQ(OFF, first.job.value);
		EXPECT_EQ(ON, second.job.value);
		EXPECT_TRUE(ends("on", 1));
		wire_close(w);
	}
}

/* The display acknowledges, and closes its port before anything else is asked. */
static void acknowledge_and_leave(struct call *call, enum panel_power state)
{
	start(call, wire_write(w, 0, POWER, state));
	while (!strstr(w->log, state == ON ? "PON" : "POF"))
		wire_step(w, PANEL_NEVER);
	wire_pass(w, 30 * MS);
	set_carrier(PANEL_CARRIER_DOWN);
}

TEST(the_network_may_be_away_in_a_warm_up)
{
	struct call on, input;

	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "set 1 power off");
	acknowledge_and_leave(&on, ON);
	start(&input, wire_write(w, 0, INPUT, wire_choice(w, INPUT, "vga")));
	wire_forget(w);
	wire_pass(w, 8000 * MS);
	EXPECT_SENT("");
	set_carrier(PANEL_CARRIER_UP);
	EXPECT_EQ(0, wire_wait(w, &on) | wire_wait(w, &input));
	EXPECT_SIM("vga", "get 1 input");

	set_carrier(PANEL_CARRIER_DOWN);
	EXPECT_EQ(-ETIMEDOUT, wire_set(w, 0, VOLUME, 1));
	EXPECT_LT(w->now - on.submitted_at, 31000 * MS);
}

TEST(a_new_carrier_is_tried_twice_before_the_first_action)
{
	wire_open(w, "th-32ef1", 0);
	set_carrier(PANEL_CARRIER_UP);
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 1));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("AMT"), 0));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("AMT"), 0));
	EXPECT_SENT("AVL:001 QPW QPW AMT AMT");
}

TEST(a_new_carrier_is_tried_before_a_broadcast_until_it_has_answered_twice)
{
	wire_open(w, "th-55lfv9", 2);
	set_carrier(PANEL_CARRIER_UP);
	wire_sim(w, "arm ignore");
	for (int i = 0; i < 3; i++)
		EXPECT_EQ(0, wire_send(w, 2, PANEL_TEXT("AMT"), 0));
	EXPECT_SENT("QPW AMT QPW QPW AMT AMT");
}

TEST(a_refused_login_is_not_waited_out)
{
	struct call on;

	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "set 1 power off");
	acknowledge_and_leave(&on, ON);
	set_carrier(PANEL_CARRIER_DENIED);
	EXPECT_EQ(-ETIMEDOUT, on.job.result);
}

TEST(leaving_the_network_after_a_power_off_is_no_failure)
{
	struct call off;

	wire_open(w, "th-32ef1", 0);
	acknowledge_and_leave(&off, OFF);
	EXPECT_TRUE(off.done);
	EXPECT_EQ(0, off.job.result);
	wire_pass(w, 60000 * MS);
	EXPECT_EQ(-EHOSTDOWN, wire_get(w, 0, VOLUME));
}

TEST(an_outage_is_not_taken_for_a_power_off)
{
	for (int returns = 0; returns < 2; returns++) {
		struct call off;

		wire_open(w, "th-32ef1", 0);
		wire_sim(w, "arm ignore");
		acknowledge_and_leave(&off, OFF);
		wire_pass(w, 5000 * MS);
		if (returns)
			set_carrier(PANEL_CARRIER_UP);
		EXPECT_EQ(returns ? 0 : -ETIMEDOUT, wire_wait(w, &off));
		EXPECT_TRUE(ends(returns ? "off" : "on", 1));
		wire_close(w);
	}
}

TEST_HARNESS_MAIN
