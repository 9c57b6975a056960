// SPDX-License-Identifier: GPL-2.0
/* Values as people type them. */

#include "kselftest_harness.h"
#include <codec/word.h>

static const char *const names[] = {
	"hdmi1", "hdmi2", NULL, "displayport", "displayport2", "dvi", "vga",	   "usb_c", "16_9",
	"5",	 "a_b",	  "ab", "c_d",	       "memory1",      "c-d", "component", "ypbpr",
};

static const char *meant(const char *text)
{
	const int index = panel_word_find(text, names, ARRAY_SIZE(names));

	return index < 0 ? "nothing" : names[index];
}

TEST(spellings)
{
	static const char *const cases[][2] = {
		{ "HDMI 1", "hdmi1" },	   { "HDMI-1", "hdmi1" },
		{ "hdmi_2", "hdmi2" },	   { "HDMI", "hdmi1" },
		{ "DVI-D", "dvi" },	   { "DVI 1", "dvi" },
		{ "DP", "displayport" },   { "Display Port", "displayport" },
		{ "DP1", "displayport" },  { "DP-2", "displayport2" },
		{ "D-Sub", "vga" },	   { "USB-C", "usb_c" },
		{ "Type-C", "usb_c" },	   { "16-9", "16_9" },
		{ "Memory 1", "memory1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][1], meant(cases[i][0]));
}

TEST(the_closest_name_wins)
{
	EXPECT_STREQ("a_b", meant("A_B"));
	EXPECT_STREQ("ab", meant("AB"));
	EXPECT_STREQ("ypbpr", meant("YPbPr"));
}

TEST(no_guessing)
{
	static const char *const cases[] = {
		"",    "-",  "hdmi3", "hdmi 11", "hdmi0",  "hdm", "dvi2", "dp3",
		"169", "-5", "5-",    "usb",	 "memory", "c d", "a b",
	};
	char long_text[300] = {};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ("nothing", meant(cases[i]));
	memset(long_text, 'x', sizeof(long_text) - 1);
	EXPECT_STREQ("nothing", meant(long_text));
}

TEST(switches)
{
	EXPECT_EQ(PANEL_WORD_ON, panel_word_switch("True", false));
	EXPECT_EQ(PANEL_WORD_OFF, panel_word_switch("0", false));
	EXPECT_EQ(PANEL_WORD_TOGGLE, panel_word_switch("TOGGLE", false));
	EXPECT_EQ(PANEL_WORD_OFF, panel_word_switch("Stand-by", true));
	EXPECT_EQ(-EINVAL, panel_word_switch("standby", false));
	EXPECT_EQ(-EINVAL, panel_word_switch("2", true));
}

TEST(percentages)
{
	static const struct {
		const char *text;
		s32 min, max, result, value;
	} cases[] = {
		{ "35%", 0, 100, 0, 35 },
		{ "35 %", 0, 60, 0, 21 },
		{ "35%", 0, 30, 0, 11 },
		{ "0%", -16, 16, 0, -16 },
		{ "50%", -16, 16, 0, 0 },
		{ "100%", INT32_MIN, INT32_MAX, 0, INT32_MAX },
		{ "+10%", 10, 70, 0, 6 },
		{ "-1%", 0, 10, 0, -1 },
		{ "+0%", 0, 10, 0, 0 },
		{ "101%", 0, 255, -ERANGE, 0 },
		{ "4294967331%", 0, 100, -ERANGE, 0 },
		{ "35", 0, 100, -EINVAL, 0 },
		{ "%", 0, 100, -EINVAL, 0 },
		{ "3.5%", 0, 100, -EINVAL, 0 },
		{ "35%%", 0, 100, -EINVAL, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		s32 value = 0;

		EXPECT_EQ(cases[i].result,
			  panel_word_percent(cases[i].text, cases[i].min, cases[i].max, &value));
		EXPECT_EQ(cases[i].value, value);
	}
}

TEST_HARNESS_MAIN
