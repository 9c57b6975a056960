// SPDX-License-Identifier: GPL-2.0
/* Values that a model does not list, and queries that a display may lack, in virtual time. */

#include "fixture.h"

TEST(an_unlisted_value_is_an_answer)
{
	static const struct {
		const char *model, *report;
		enum panel_prop prop;
		int result;
		size_t frames;
	} cases[] = {
		{ "th-32ef1", "input YP9", INPUT, PANEL_VALUE_UNKNOWN, 2 },
		{ "th-32ef1", "input SL1A", INPUT, PANEL_VALUE_UNKNOWN, 2 },
		{ "th-32ef1", "QPW 2", POWER, PANEL_VALUE_UNKNOWN, 2 },
		{ "th-32ef1", "mute 2", MUTE, PANEL_VALUE_UNKNOWN, 2 },
		{ "th-32ef1", "backlight ---", BACKLIGHT, -ENODATA, 2 },
		{ "th-55lfv9", "volume 100", VOLUME, -ENODATA, 2 },
		{ "th-55lfv9", "volume 63", VOLUME, -ENODATA, 2 },
		{ "th-55lfv5", "input FD 0D", INPUT, PANEL_VALUE_UNKNOWN, 1 },
		{ "th-55lfv5", "volume FF", VOLUME, -ENODATA, 1 },
		{ "gpo-ts", "input DP1", INPUT, PANEL_VALUE_UNKNOWN, 2 },
		{ "gpo-ts", "volume 255", VOLUME, -ENODATA, 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		wire_open(w, cases[i].model, 0);
		if (w->model.codec->binary)
			wire_sim(w, "option quirk input-query");
		EXPECT_EQ(0, set_input(0, "dvi"));
		wire_sim(w, "report 1 %s", cases[i].report);
		wire_forget(w);
		for (int reads = 0; reads < 5; reads++)
			EXPECT_EQ(cases[i].result, wire_get(w, 0, cases[i].prop))
		TH_LOG("%s, %s", cases[i].model, cases[i].report);
		EXPECT_EQ(5 * cases[i].frames, w->frames);
		EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
		EXPECT_EQ(0, w->displays[0].stats.bad_frames);

		/* The line is still trusted, and the property still writable. */
		wire_forget(w);
		EXPECT_EQ(0, wire_set(w, 0, VOLUME, 9));
		EXPECT_EQ(9, wire_get(w, 0, VOLUME));
		EXPECT_EQ(2, w->frames);
		wire_sim(w, "set 1 input vga");
		EXPECT_EQ(wire_choice(w, INPUT, "vga"), wire_get(w, 0, INPUT));
		wire_close(w);
	}
}

TEST(one_damaged_reading_is_not_an_unlisted_value)
{
	struct call read;

	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "report 1 input HM9");
	start(&read, wire_read(w, 0, INPUT));
	wire_sim(w, "report 1 input HM8");
	while (w->frames < 2)
		wire_step(w, PANEL_NEVER);
	wire_sim(w, "report 1 input");
	EXPECT_EQ(0, wire_wait(w, &read));
	EXPECT_EQ(wire_choice(w, INPUT, "hdmi1"), read.job.value);
	EXPECT_TRUE(panel_doubt_line_suspect(&w->displays[0], w->now));
}

TEST(nothing_is_stepped_from_an_unlisted_value)
{
	struct call step, toggle;

	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "report 1 volume 255");
	start(&step, wire_stepping(w, 0, VOLUME, 1));
	EXPECT_EQ(-ENODATA, wire_wait(w, &step));
	wire_sim(w, "report 1 mute 7");
	start(&toggle, wire_stepping(w, 0, MUTE, 1));
	EXPECT_EQ(-ENODATA, wire_wait(w, &toggle));
	EXPECT_SIM("0", "count writes");
}

TEST(an_optional_query_that_failed_is_tried_again_later)
{
	wire_open(w, "th-55lfv5", 0);
	EXPECT_EQ(0, set_input(0, "dvi"));
	for (int second = 0; second < 600; second++) {
		EXPECT_EQ(wire_choice(w, INPUT, "dvi"), wire_get(w, 0, INPUT));
		wire_pass(w, 1000 * MS);
	}
	EXPECT_LT(w->displays[0].stats.refused, 20);

	wire_sim(w, "option quirk input-query");
	wire_sim(w, "set 1 input vga");
	wire_pass(w, 80000 * MS);
	EXPECT_EQ(wire_choice(w, INPUT, "vga"), wire_get(w, 0, INPUT));
}

TEST_HARNESS_MAIN
