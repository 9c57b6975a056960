// SPDX-License-Identifier: GPL-2.0
/* The key map, and the ramp and the idle timer in virtual time. */
#include <errno.h>
#include <linux/input.h>

#include "keys/plan.h"
#include "kselftest_harness.h"

static struct keymap map;
static struct plan plan;
static int64_t now;

static const char *describe(unsigned int code)
{
	const struct binding *binding = keymap_find(&map, code);
	static char text[160];

	if (!binding)
		return "none";
	if (binding->kind == BINDING_VALUE)
		snprintf(text, sizeof(text), "%s=%s", binding->name, binding->value);
	else
		snprintf(text, sizeof(text), "%s %s %d", binding->name,
			 binding->kind == BINDING_STEP ? "step" : "cycle", binding->step);
	return text;
}

TEST(built_in_maps)
{
	keymap_init(&map, false);
	EXPECT_STREQ("volume step -1", describe(KEY_VOLUMEDOWN));
	EXPECT_STREQ("power cycle 1", describe(KEY_POWER));
	EXPECT_STREQ("input cycle 1", describe(KEY_VIDEO));
	EXPECT_STREQ("none", describe(KEY_UP));
	keymap_init(&map, true);
	EXPECT_STREQ("key=up", describe(KEY_UP));
	EXPECT_STREQ("key=back", describe(KEY_EXIT));
}

TEST(map_as_people_type_it)
{
	keymap_init(&map, false);
	ASSERT_EQ(0, keymap_parse(&map,
				  "KEY_F1:input=hdmi1,f2 : Video-Mute = Toggle, power:none\n"
				  "btn_0:zoom=on,2,3,3,1:off_timer=08:00,08:30 0x2f0:auto_setup,",
				  NULL, 0));
	EXPECT_STREQ("input=hdmi1", describe(KEY_F1));
	EXPECT_STREQ("video_mute cycle 1", describe(KEY_F2));
	EXPECT_STREQ("none", describe(KEY_POWER));
	EXPECT_STREQ("zoom=on,2,3,3", describe(BTN_0));
	EXPECT_STREQ("off_timer=08:00,08:30", describe(KEY_1));
	EXPECT_STREQ("auto_setup=", describe(0x2f0));
	ASSERT_EQ(0, keymap_parse(&map, "f1:input=HDMI 1 2:volume=35 % 3:backlight=+10% 4 : mute",
				  NULL, 0));
	EXPECT_STREQ("input=HDMI 1", describe(KEY_F1));
	EXPECT_STREQ("volume=35 %", describe(KEY_2));
	EXPECT_STREQ("backlight=+10%", describe(KEY_3));
	EXPECT_STREQ("mute cycle 1", describe(KEY_4));
	ASSERT_EQ(0, keymap_parse(&map, "none f3:volume=+10", NULL, 0));
	EXPECT_EQ(1U, map.count);
}

TEST(bad_maps)
{
	static const char *const bad[] = { "KEY_NOPE:mute", "f1",	   "f1:",
					   "f1=mute",	    "f1:volume",   "f1:volume=+0",
					   "f1:input=",	    "f1:a/b",	   "f1:volume=+101",
					   "0x300:mute",    "\033[1m:mute" };
	char why[200];

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(-EINVAL, keymap_check(bad[i], why, sizeof(why)));
		EXPECT_EQ(NULL, strchr(why, '\033'));
	}
}

static void start(int64_t idle_ms)
{
	keymap_init(&map, false);
	plan = (struct plan){ .idle_ms = idle_ms };
	plan_device_added(&plan, now);
}

static void press(unsigned int code)
{
	plan_press(&plan, keymap_find(&map, code), &map, now);
}

static void release(unsigned int code)
{
	plan_release(&plan, keymap_find(&map, code), &map);
}

/* Runs the job that is due now, and gives its kind or -1. */
static int finish(int result)
{
	const struct job *job = plan_next(&plan, now);

	if (!job)
		return -1;
	plan_done(&plan, result, now);
	return (int)job->kind;
}

TEST(ramp_is_even_and_starts_nothing_after_release)
{
	static const int slots_ms[] = { 20, 300, 770 };

	for (size_t i = 0; i < ARRAY_SIZE(slots_ms); i++) {
		int64_t done_ms = -1, released_ms = now + 4000;
		int total = 0;

		start(0);
		press(KEY_VOLUMEUP);
		for (; now < released_ms + 5000; now++) {
			const struct job *job;

			if (now == released_ms)
				release(KEY_VOLUMEUP);
			if (now == done_ms)
				plan_done(&plan, 0, now);
			job = plan_next(&plan, now);
			if (!job)
				continue;
			ASSERT_LE(done_ms, now);
			ASSERT_GT(released_ms, now);
			ASSERT_GE(slots_ms[i] < 100 ? 1 : 5, job->amount);
			total += job->amount;
			done_ms = now + slots_ms[i];
		}
		EXPECT_LE(20, total);
		EXPECT_GE(37, total);
		EXPECT_EQ(PLAN_NEVER, plan_due(&plan));
	}
}

TEST(taps_on_a_slow_display_add_up)
{
	const struct job *job;

	start(0);
	for (int i = 0; i < 5; i++, now += 100) {
		press(KEY_VOLUMEDOWN);
		plan_next(&plan, now);
		release(KEY_VOLUMEDOWN);
	}
	plan_done(&plan, 0, now);
	job = plan_next(&plan, now);
	ASSERT_NE(NULL, job);
	EXPECT_EQ(-4, job->amount);

	press(KEY_VOLUMEDOWN);
	release(KEY_VOLUMEDOWN);
	now += 20000;
	plan_done(&plan, 0, now);
	EXPECT_EQ(-1, finish(0));
}

TEST(ramp_ends_with_the_range_a_failure_or_the_device)
{
	static const int results[] = { JOB_AT_END, -ETIMEDOUT, 0 };

	for (size_t i = 0; i < ARRAY_SIZE(results); i++) {
		start(0);
		press(KEY_VOLUMEUP);
		ASSERT_EQ(JOB_KEY, finish(results[i]));
		if (!results[i])
			plan_device_removed(&plan, &map);
		EXPECT_EQ(PLAN_NEVER, plan_due(&plan));
	}
}

TEST(idle_off_and_wake)
{
	start(60000);
	now = 50000;
	plan_activity(&plan, false, now);
	now = 109999;
	EXPECT_EQ(-1, finish(0));
	now++;
	EXPECT_EQ(JOB_IDLE_OFF, finish(-ENOENT));
	now += 5000;
	EXPECT_EQ(JOB_IDLE_OFF, finish(0));
	now += 60000;
	EXPECT_EQ(JOB_CHECK_OFF, finish(JOB_FOUND_ON));
	now += 60000;
	EXPECT_EQ(JOB_IDLE_OFF, finish(0));

	for (int i = 0; i < 100; i++)
		plan_activity(&plan, true, now++);
	EXPECT_EQ(JOB_WAKE, finish(0));
	EXPECT_EQ(-1, finish(0));
	plan_device_removed(&plan, &map);
	EXPECT_EQ(PLAN_NEVER, plan_due(&plan));
}

TEST(power_key_does_not_wake_first)
{
	start(60000);
	press(KEY_POWER);
	EXPECT_EQ(JOB_KEY, finish(0));
	EXPECT_EQ(-1, finish(0));
	press(KEY_MUTE);
	EXPECT_EQ(JOB_WAKE_QUICK, finish(0));
	EXPECT_EQ(JOB_KEY, finish(0));
}

TEST_HARNESS_MAIN
