// SPDX-License-Identifier: GPL-2.0
/* The keeper against a display of a few lines, in virtual time. */
#include <errno.h>

#include "hours/keeper.h"
#include "kselftest_harness.h"

#define SECOND INT64_C(1000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)

enum {
	POWER,
	INPUT,
	VOLUME,
	PICTURE,
	ITEMS
};

static struct keeper keeper;
static int64_t now;
static struct {
	/* Each is 1 when it is as wanted; power is 1 when on. */
	int value[ITEMS];
	int refuses[ITEMS], looks[ITEMS], writes[ITEMS], news[KEEPER_BACKS_OFF + 1];
	bool dead, silent_standby, blind;
	/* It stays on for so long, loses writes for so long after power-on, and takes so long. */
	int64_t lasts, loses, takes, on_at;
} tv;

static void start(size_t count)
{
	memset(&tv, 0, sizeof(tv));
	now = HOUR;
	keeper = (struct keeper){ .count = count, .watch_ms = KEEPER_WATCH_MS };
	for (size_t i = 0; i < count; i++) {
		keeper.item[i] = (struct keeper_item){ .kept = true, .watched = i != PICTURE };
		tv.value[i] = 1;
	}
	keeper_restart(&keeper, now);
}

static enum keeper_news look(size_t item)
{
	const bool silent = tv.dead || (tv.silent_standby && !tv.value[POWER]);
	int result = tv.value[item] ? VERDICT_MATCHES : VERDICT_DIFFERS;

	tv.looks[item]++;
	if (item == POWER) {
		keeper_saw_power(&keeper,
				 silent		 ? KEEPER_SILENT :
				 tv.value[POWER] ? KEEPER_ON :
						   KEEPER_OFF,
				 now);
		result = (!silent && tv.value[POWER]) == keeper.wants_off ? VERDICT_DIFFERS :
									    VERDICT_MATCHES;
	} else if (silent || !tv.value[POWER]) {
		result = silent ? -ETIMEDOUT : -EHOSTDOWN;
	} else if (tv.blind && item == PICTURE) {
		result = VERDICT_UNSURE;
	}
	return keeper_looked(&keeper, item, result, !silent, now);
}

static enum keeper_news put(size_t item)
{
	const int err = tv.dead ? -ETIMEDOUT : tv.refuses[item];

	tv.writes[item]++;
	if (!err && item == POWER) {
		tv.value[POWER] = !keeper.wants_off;
		tv.on_at = now;
	} else if (!err && now >= tv.on_at + tv.loses) {
		tv.value[item] = 1;
	}
	return keeper_wrote(&keeper, item, err, now);
}

static void run(int64_t ms)
{
	const int64_t end = now + ms;

	for (;;) {
		const struct keeper_step step = keeper_next(&keeper);
		enum keeper_news news;

		if (step.at > end || now > end)
			break;
		now = (step.at > now ? step.at : now) + tv.takes + 1;
		if (tv.lasts && now >= tv.on_at + tv.lasts)
			tv.value[POWER] = 0;
		news = step.writes ? put(step.item) : look(step.item);
		tv.news[news]++;
		if (news == KEEPER_ADOPT)
			tv.value[step.item] = 1;
	}
	now = now > end ? now : end;
}

TEST(hours_alone_only_poll_the_power)
{
	start(1);
	run(HOUR);
	EXPECT_EQ(360, tv.looks[POWER]);
	EXPECT_EQ(0, tv.writes[POWER]);
}

TEST(only_what_differs_is_written)
{
	start(ITEMS);
	run(HOUR);
	EXPECT_EQ(1, tv.looks[PICTURE]);
	tv.value[VOLUME] = 0;
	run(KEEPER_WATCH_MS);
	EXPECT_EQ(1, tv.value[VOLUME]);
	run(HOUR);
	EXPECT_EQ(1, tv.writes[POWER] + tv.writes[INPUT] + tv.writes[VOLUME] + tv.writes[PICTURE]);
}

TEST(nothing_is_kept_or_asked_at_night)
{
	start(ITEMS);
	keeper.wants_off = true;
	tv.silent_standby = true;
	tv.value[VOLUME] = 0;
	run(HOUR);
	EXPECT_EQ(1, tv.writes[POWER]);
	EXPECT_EQ(0, tv.looks[VOLUME] + tv.writes[VOLUME]);
}

TEST(a_power_cut_and_a_warm_up_that_loses_commands)
{
	start(ITEMS);
	run(MINUTE);
	tv.dead = true;
	run(HOUR);
	EXPECT_GE(65, tv.writes[POWER]);
	EXPECT_GE(2, tv.news[KEEPER_FAILED]);
	memset(tv.value, 0, sizeof(tv.value));
	tv.dead = false;
	tv.loses = 20 * SECOND;
	run(KEEPER_WATCH_MS + SECOND);
	EXPECT_EQ(1, tv.value[POWER]);
	run(MINUTE);
	EXPECT_EQ(3, tv.value[INPUT] + tv.value[VOLUME] + tv.value[PICTURE]);
}

TEST(a_silent_standby_is_woken_within_a_minute)
{
	start(1);
	tv.silent_standby = true;
	tv.dead = true;
	tv.value[POWER] = 0;
	run(5 * HOUR);
	tv.dead = false;
	run(MINUTE + SECOND);
	EXPECT_EQ(1, tv.value[POWER]);
}

TEST(a_display_that_switches_itself_off_gets_ever_longer_rests)
{
	static const int64_t lasts[] = { SECOND, MINUTE, 15 * MINUTE };

	for (size_t i = 0; i < ARRAY_SIZE(lasts); i++) {
		start(ITEMS);
		tv.lasts = lasts[i];
		run(12 * HOUR);
		EXPECT_GE(33, tv.writes[POWER]);
		EXPECT_EQ(1, tv.news[KEEPER_BACKS_OFF]);
		EXPECT_EQ(1, tv.news[KEEPER_PUT_RIGHT]);
		EXPECT_EQ(0, tv.news[KEEPER_FAILED]);

		/* Once it has stayed on, a remote control is undone at once again. */
		tv.lasts = 0;
		run(2 * HOUR);
		tv.value[POWER] = 0;
		run(KEEPER_WATCH_MS + SECOND);
		EXPECT_EQ(1, tv.value[POWER]);
	}
}

TEST(a_refusal_is_logged_once_and_spoils_nothing_else)
{
	start(ITEMS);
	memset(tv.value, 0, sizeof(tv.value));
	tv.refuses[INPUT] = -EREMOTEIO;
	run(MINUTE);
	EXPECT_EQ(4, tv.writes[INPUT]);
	EXPECT_EQ(2, tv.value[VOLUME] + tv.value[PICTURE]);
	run(12 * HOUR);
	EXPECT_GE(34, tv.writes[INPUT]);
	EXPECT_EQ(1, tv.news[KEEPER_FAILED]);
	tv.refuses[INPUT] = 0;
	keeper_restart(&keeper, now);
	run(SECOND);
	EXPECT_EQ(1, tv.value[INPUT]);
}

TEST(what_cannot_be_read_is_written_once_for_each_power_on)
{
	start(ITEMS);
	tv.blind = true;
	run(HOUR);
	keeper_doubt(&keeper, now);
	run(HOUR);
	EXPECT_EQ(1, tv.writes[PICTURE]);
	tv.value[POWER] = 0;
	run(HOUR);
	EXPECT_EQ(2, tv.writes[PICTURE]);
}

TEST(a_swap_between_two_looks_has_everything_checked)
{
	start(ITEMS);
	run(MINUTE);
	tv.value[VOLUME] = 0;
	tv.value[PICTURE] = 0;
	run(KEEPER_WATCH_MS + SECOND);
	EXPECT_EQ(1, tv.value[PICTURE]);
}

TEST(the_effect_of_a_command_is_adopted_but_not_what_comes_later)
{
	start(ITEMS);
	run(MINUTE);
	keeper_touched(&keeper, VOLUME, false, now);
	run(2 * SECOND);
	tv.value[VOLUME] = 0;
	run(MINUTE);
	EXPECT_EQ(1, tv.news[KEEPER_ADOPT]);
	EXPECT_EQ(0, tv.writes[VOLUME]);
	tv.value[VOLUME] = 0;
	run(MINUTE);
	EXPECT_EQ(1, tv.writes[VOLUME]);
}

TEST(a_slow_line_starves_no_setting)
{
	start(ITEMS);
	tv.takes = MINUTE;
	run(HOUR);
	tv.value[VOLUME] = 0;
	run(6 * MINUTE);
	EXPECT_EQ(1, tv.value[VOLUME]);
}

TEST_HARNESS_MAIN
