// SPDX-License-Identifier: GPL-2.0
/* Nobody starves, and a call that waits holds up only what it must; in virtual time. */

#include "fixture.h"

/* Keeps each of @calls going, as @again says, for a minute or until @victim is done. */
static void flood(struct call *calls, size_t n, struct call (*again)(size_t index),
		  const struct call *victim)
{
	while (!victim->done && w->now - victim->submitted_at < 60000 * MS) {
		for (size_t i = 0; i < n; i++)
			if (calls[i].done)
				start(&calls[i], again(i));
		wire_step(w, PANEL_NEVER);
	}
}

static struct call read_volume(size_t index)
{
	return wire_read(w, index, VOLUME);
}

TEST(staggered_readers_do_not_hold_off_a_broadcast)
{
	struct call readers[3], all;

	wire_load(w, "th-55lfv9", 3);
	w->model.config.flags |= PANEL_LINE_PACE_DISPLAY;
	wire_start(w);
	wire_sim(w, "option timing display");
	wire_pass(w, 2000 * MS);
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++) {
		start(&readers[i], read_volume(i));
		wire_pass(w, 250 * MS);
	}
	start(&all, wire_write(w, 3, BACKLIGHT, 5));
	flood(readers, ARRAY_SIZE(readers), read_volume, &all);
	EXPECT_LT(w->now - all.submitted_at, 3000 * MS);
	EXPECT_SIM("0", "count violations");
	panel_sched_stop(&w->sched);
}

static struct call next_input(size_t index)
{
	return wire_write(w, 0, INPUT, (s32)index);
}

TEST(input_changes_do_not_hold_off_what_waits_for_them_to_settle)
{
	struct call writer, read;

	wire_open(w, "th-55lfv9", 0);
	start(&writer, next_input(0));
	start(&read, wire_read(w, 0, BACKLIGHT));
	flood(&writer, 1, next_input, &read);
	EXPECT_LT(w->now - read.submitted_at, 10000 * MS);
	EXPECT_SIM("0", "count violations");
	panel_sched_stop(&w->sched);
}

TEST(writes_that_wait_out_a_warm_up_hold_up_no_read)
{
	struct call key, volume, all, name;
	u64 before;

	wire_open(w, "th-32ef1", 2);
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	before = w->now;
	start(&key, wire_raw(w, 0, PANEL_TEXT("AMT"), 0));
	start(&volume, wire_write(w, 0, VOLUME, 5));
	start(&all, wire_write(w, 2, BACKLIGHT, 5));
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	EXPECT_EQ(70, wire_get(w, 1, BACKLIGHT));
	start(&name, wire_raw(w, 0, PANEL_TEXT("QSN"), 0));
	EXPECT_EQ(0, wire_wait(w, &name));
	EXPECT_LT(w->now - before, 1000 * MS);
	EXPECT_EQ(0, wire_wait(w, &key) | wire_wait(w, &volume) | wire_wait(w, &all));
	EXPECT_EQ(5, wire_get(w, 0, VOLUME));
}

TEST(a_write_that_is_being_repeated_holds_up_no_read)
{
	struct call volume;

	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "option warmup 10000");
	wire_sim(w, "option warmup-mode lose");
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	start(&volume, wire_write(w, 0, VOLUME, 5));
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	EXPECT_EQ(0, wire_wait(w, &volume));
}

TEST(a_read_sees_a_write_whose_caller_did_not_wait)
{
	for (size_t target = 0; target <= 2; target += 2) {
		struct call key, volume = wire_write(w, target, VOLUME, 5);

		wire_open(w, "th-32ef1", 2);
		wire_sim(w, "set 1 power off");
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
		EXPECT_EQ(20, wire_get(w, 0, VOLUME));
		start(&key, wire_raw(w, 0, PANEL_TEXT("AMT"), 0));
		EXPECT_NE(NULL, panel_display_settled(&w->displays[0], VOLUME, 1000, w->now));
		volume.job.nowait = true;
		start(&volume, volume);
		EXPECT_EQ(NULL, panel_display_settled(&w->displays[0], VOLUME, 1000, w->now));
		EXPECT_EQ(5, wire_get(w, 0, VOLUME));
		wire_close(w);
	}
}

TEST(a_broadcast_is_read_back_for_those_who_watch)
{
	wire_open(w, "th-32ef1", 3);
	w->watched = BIT(1);
	EXPECT_EQ(0, wire_set(w, 3, VOLUME, 44));
	wire_pass(w, 1000 * MS);
	EXPECT_EQ(3, w->n_stale);
	EXPECT_SENT("AVL:044 QAV");
	EXPECT_EQ(1, count_reports(PANEL_EVENT_PROP));
	EXPECT_EQ(44, panel_display_known(&w->displays[1], VOLUME)->value);

	wire_sim(w, "option off-lag 8000");
	EXPECT_EQ(0, wire_set(w, 3, POWER, OFF));
	wire_pass(w, 10000 * MS);
	EXPECT_EQ(OFF, panel_display_known(&w->displays[1], POWER)->value);
	EXPECT_EQ(PANEL_NEVER, w->deadline);
}

TEST(mute_toggles_from_what_the_display_has_now)
{
	struct call toggles[3];

	wire_open(w, "th-32ef1", 0);
	EXPECT_EQ(0, wire_get(w, 0, MUTE));
	wire_sim(w, "set 1 mute 1");
	wire_forget(w);
	for (size_t i = 0; i < ARRAY_SIZE(toggles); i++)
		start(&toggles[i], wire_stepping(w, 0, MUTE, 1));
	EXPECT_EQ(0, wire_wait(w, &toggles[2]));
	EXPECT_SENT("QAM AMT:0 QAM AMT:1 QAM AMT:0");
	toggles[0] = wire_stepping(w, 0, MUTE, 2);
	EXPECT_EQ(-EINVAL, wire_call(w, &toggles[0]));
	toggles[0] = wire_stepping(w, 0, INPUT, 1);
	EXPECT_EQ(-EINVAL, wire_call(w, &toggles[0]));
}

TEST_HARNESS_MAIN
