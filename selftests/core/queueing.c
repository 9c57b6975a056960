// SPDX-License-Identifier: GPL-2.0
/* Order, sharing, fairness, limits and the timing rules, in virtual time. */

#include "fixture.h"

static struct call calls[PANEL_QUEUE_MAX + 1];

static int wait_all(size_t n)
{
	int failed = 0;

	for (size_t i = 0; i < n; i++)
		failed += wire_wait(w, &calls[i]) != 0;
	return failed;
}

/* Keeps the line busy, so that what follows queues up. */
static void occupy(void)
{
	static struct call blocker;

	start(&blocker, wire_raw(w, 0, PANEL_TEXT("QSN"), 0));
	wire_forget(w);
}

TEST(a_call_takes_one_exchange_and_leaves_no_timer)
{
	wire_open(w, "th-32ef1", 0);
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 35));
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 36));
	EXPECT_EQ(36, wire_get(w, 0, VOLUME));
	EXPECT_EQ(36, wire_get(w, 0, VOLUME));
	EXPECT_SENT("AVL:035 AVL:036 QAV QAV");
	EXPECT_EQ(PANEL_NEVER, w->deadline);
}

TEST(a_bad_value_sends_nothing)
{
	wire_open(w, "th-55lfv9", 0);
	EXPECT_EQ(-ERANGE, wire_set(w, 0, VOLUME, 61));
	EXPECT_EQ(-ERANGE, wire_set(w, 0, VOLUME, -1));
	EXPECT_EQ(-EINVAL, wire_set(w, 0, POWER, PANEL_POWER_SLEEP));
	EXPECT_EQ(-EOPNOTSUPP, wire_set(w, 0, PANEL_PROP_SIGNAL, 0));
	EXPECT_EQ(-EOPNOTSUPP, wire_get(w, 0, PANEL_PROP_TEMPERATURE));
	EXPECT_EQ(-EINVAL, wire_send(w, 0, PANEL_TEXT("POF"), PANEL_CMD_QUERY));
	EXPECT_SENT("");
}

TEST(the_cache_serves_until_its_age_or_a_command)
{
	wire_open(w, "th-32ef1", 0);
	for (size_t i = 0; i < 4; i++) {
		calls[i] = wire_read(w, 0, VOLUME);
		calls[i].job.max_age_ms = 1000;
	}
	EXPECT_EQ(0, wire_call(w, &calls[0]));
	wire_pass(w, 999 * MS);
	EXPECT_EQ(0, wire_call(w, &calls[1]));
	EXPECT_SENT("QAV");
	wire_pass(w, 1 * MS);
	EXPECT_EQ(0, wire_call(w, &calls[2]));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("AVL:007"), 0));
	EXPECT_EQ(0, wire_call(w, &calls[3]));
	EXPECT_EQ(7, calls[3].job.value);
	EXPECT_SENT("QAV QAV AVL:007 QAV");
}

TEST(readers_share_one_query)
{
	wire_open(w, "gpo-ts", 0);
	for (size_t i = 0; i < 32; i++)
		start(&calls[i], wire_read(w, 0, VOLUME));
	EXPECT_EQ(0, wait_all(32));
	EXPECT_EQ(20, calls[31].job.value);
	EXPECT_SENT("VOSR0000");
}

TEST(a_read_sees_the_write_before_it)
{
	wire_open(w, "th-32ef1", 0);
	start(&calls[0], wire_read(w, 0, VOLUME));
	start(&calls[1], wire_write(w, 0, VOLUME, 9));
	start(&calls[2], wire_read(w, 0, VOLUME));
	EXPECT_EQ(0, wait_all(3));
	EXPECT_EQ(20, calls[0].job.value);
	EXPECT_EQ(9, calls[2].job.value);
}

TEST(a_newer_write_replaces_a_queued_one)
{
	wire_open(w, "th-55lfv9", 0);
	for (int i = 0; i < 50; i++)
		start(&calls[i], wire_write(w, 0, VOLUME, i + 1));
	EXPECT_EQ(0, wait_all(50));
	EXPECT_SENT("AVL:001 AVL:050");
	EXPECT_EQ(50, calls[1].job.value);
}

TEST(writes_keep_their_order)
{
	wire_open(w, "th-32ef1", 0);
	occupy();
	start(&calls[0], wire_write(w, 0, VOLUME, 1));
	start(&calls[1], wire_write(w, 0, MUTE, 1));
	start(&calls[2], wire_write(w, 0, VOLUME, 2));
	start(&calls[3], wire_raw(w, 0, PANEL_TEXT("VPC:PIC100"), 0));
	start(&calls[4], wire_write(w, 0, VOLUME, 3));
	EXPECT_EQ(0, wait_all(5));
	EXPECT_SENT("AMT:1 AVL:002 VPC:PIC100 AVL:003");
}

TEST(steps_add_up_and_stop_at_the_ends)
{
	static const s32 steps[] = { 30, 30, INT32_MAX, -5, -5 };

	wire_open(w, "th-55lfv9", 0);
	occupy();
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++)
		start(&calls[i], wire_stepping(w, 0, VOLUME, steps[i]));
	EXPECT_EQ(0, wait_all(ARRAY_SIZE(steps)));
	EXPECT_SENT("QAV AVL:060 AVL:050");
}

TEST(the_gap_and_the_settle_time_hold)
{
	wire_open(w, "th-55lfv9", 3);
	start(&calls[0], wire_write(w, 0, INPUT, wire_choice(w, INPUT, "vga")));
	start(&calls[1], wire_write(w, 0, BACKLIGHT, 10));
	start(&calls[2], wire_raw(w, 1, PANEL_TEXT("IMS"), 0));
	start(&calls[3], wire_read(w, 1, PANEL_PROP_SIGNAL));
	start(&calls[4], wire_write(w, 3, INPUT, wire_choice(w, INPUT, "dvi")));
	start(&calls[5], wire_read(w, 2, PANEL_PROP_ASPECT));
	start(&calls[6], wire_write(w, 2, BACKLIGHT, 11));
	EXPECT_EQ(0, wait_all(7));
	EXPECT_SIM("7", "count frames");
	EXPECT_SIM("0", "count violations");
}

TEST(a_shorter_gap_is_caught)
{
	wire_load(w, "th-55lfv9", 0);
	w->model.config.gap_ms = 700;
	wire_start(w);
	wire_get(w, 0, VOLUME);
	wire_get(w, 0, VOLUME);
	EXPECT_SIM("1", "count gap");
}

TEST(pacing_by_display_overlaps_the_gaps)
{
	wire_load(w, "th-55lfv9", 9);
	w->model.config.flags |= PANEL_LINE_PACE_DISPLAY;
	wire_start(w);
	wire_sim(w, "option timing display");
	wire_pass(w, 2000 * MS);
	for (size_t i = 0; i < 18; i++)
		start(&calls[i], wire_read(w, i % 9, i < 9 ? VOLUME : MUTE));
	EXPECT_EQ(0, wait_all(18));
	EXPECT_LT(w->now - calls[0].submitted_at, 1500 * MS);
	EXPECT_SIM("0", "count violations");
}

TEST(a_broadcast_is_one_frame_and_drops_the_cache)
{
	wire_open(w, "th-55lfv9", 3);
	wire_sim(w, "option quirk answer-broadcast");
	EXPECT_EQ(20, wire_get(w, 2, VOLUME));
	EXPECT_EQ(0, wire_set(w, 3, VOLUME, 44));
	EXPECT_EQ(NULL, panel_display_known(&w->displays[2], VOLUME));
	EXPECT_EQ(44, wire_get(w, 2, VOLUME));
	EXPECT_EQ(-EOPNOTSUPP, wire_get(w, 3, VOLUME));
	EXPECT_SENT("QAV AVL:044 QAV");
}

TEST(a_write_waits_for_one_poll_at_most)
{
	wire_open(w, "gpo-ts", 25);
	for (size_t i = 0; i < 25; i++)
		panel_sched_set_poll(&w->displays[i], 1);
	wire_run(w);
	for (int i = 0; i < 40; i++) {
		wire_pass(w, 113 * MS);
		wire_forget(w);
		EXPECT_EQ(0, wire_set(w, i % 25, VOLUME, i));
		/* Its own, and the poll that starts as it ends. */
		EXPECT_EQ(2, w->frames);
	}
}

TEST(polling_reports_a_change_and_stops)
{
	wire_open(w, "th-32ef1", 0);
	panel_sched_set_poll(&w->displays[0], 1000);
	wire_run(w);
	wire_pass(w, 1500 * MS);
	wire_forget(w);
	wire_sim(w, "set 1 volume 33");
	wire_pass(w, 1000 * MS);
	ASSERT_EQ(1, w->n_reports);
	EXPECT_EQ(VOLUME, w->reports[0].prop);
	EXPECT_EQ(33, w->reports[0].value);
	panel_sched_set_poll(&w->displays[0], 0);
	wire_pass(w, 1000 * MS);
	EXPECT_EQ(PANEL_NEVER, w->deadline);
}

TEST(floods_of_writes_starve_nobody)
{
	struct call read, other = { .done = true };
	size_t n = 0;

	wire_open(w, "th-32ef1", 0);
	occupy();
	panel_sched_set_poll(&w->displays[0], 10);
	start(&read, wire_read(w, 0, PANEL_PROP_ASPECT));
	/* A slider whose write would move behind the other's each time. */
	while (n < 120) {
		if (other.done)
			start(&other, wire_write(w, 0, BACKLIGHT, 5));
		start(&calls[n++], wire_write(w, 0, VOLUME, 50));
		wire_pass(w, 10 * MS);
	}
	EXPECT_TRUE(read.done);
	EXPECT_TRUE(calls[0].done);
	EXPECT_NE(NULL, strstr(w->log, "QPW"));
	panel_sched_stop(&w->sched);
}

TEST(the_queue_is_bounded_for_each_owner)
{
	struct call read;

	wire_open(w, "th-55lfv9", 0);
	for (size_t i = 0; i <= PANEL_QUEUE_MAX; i++) {
		calls[i] = wire_raw(w, 0, PANEL_TEXT("AUU"), 0);
		calls[i].job.owner = i / PANEL_QUEUE_OWNER_MAX;
		if (i == PANEL_QUEUE_OWNER_MAX)
			EXPECT_EQ(-EBUSY, wire_set(w, 0, VOLUME, 1));
		EXPECT_EQ(i < PANEL_QUEUE_MAX ? 0 : -EBUSY, wire_submit(w, &calls[i]));
	}
	start(&read, wire_read(w, 0, POWER));
	panel_sched_stop(&w->sched);
	EXPECT_EQ(-ENODEV, read.job.result);
	EXPECT_EQ(PANEL_QUEUE_MAX, wait_all(PANEL_QUEUE_MAX));
	EXPECT_EQ(-ENODEV, wire_get(w, 0, POWER));
}

TEST(only_what_is_unsent_can_be_cancelled)
{
	wire_open(w, "th-32ef1", 0);
	start(&calls[0], wire_raw(w, 0, PANEL_TEXT("AUU"), 0));
	start(&calls[1], wire_stepping(w, 0, VOLUME, 1));
	start(&calls[2], wire_stepping(w, 0, VOLUME, 1));
	start(&calls[3], wire_raw(w, 0, PANEL_TEXT("AMT"), 0));
	for (size_t i = 0; i < 4; i++)
		EXPECT_EQ(i == 3, panel_sched_cancel(&calls[i].job));
	EXPECT_EQ(0, wait_all(3));
	wire_pass(w, 1000 * MS);
	EXPECT_SENT("AUU QAV AVL:023");
}

TEST(short_writes_and_a_terminal_that_takes_nothing)
{
	wire_open(w, "th-55lfv5", 2);
	w->room = 1;
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	w->room = 0;
	EXPECT_EQ(-ETIMEDOUT, wire_set(w, 0, VOLUME, 1));
	EXPECT_EQ(-ETIMEDOUT, wire_set(w, 2, POWER, OFF));
	EXPECT_GT(w->discards, 0);
	EXPECT_SENT("45");
}

TEST(without_a_carrier_nothing_is_sent_then_or_later)
{
	wire_open(w, "th-32ef1", 0);
	occupy();
	start(&calls[0], wire_write(w, 0, VOLUME, 1));
	panel_sched_set_carrier(&w->sched, PANEL_CARRIER_DOWN, w->now);
	wire_run(w);
	EXPECT_EQ(-ETIMEDOUT, calls[0].job.result);
	EXPECT_EQ(PANEL_LINK_SILENT, w->displays[0].link);
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, POWER));
	panel_sched_set_carrier(&w->sched, PANEL_CARRIER_UP, w->now);
	wire_pass(w, 5000 * MS);
	EXPECT_EQ(NULL, strstr(w->log, "AVL"));
	EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
}

TEST_HARNESS_MAIN
