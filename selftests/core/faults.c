// SPDX-License-Identifier: GPL-2.0
/* Each thing that real lines do, on each protocol, in virtual time. */

#include "fixture.h"

static const struct line {
	const char *model;
	unsigned int displays;
} lines[] = {
	{ "th-55lfv9", 2 }, { "th-32ef1", 0 }, { "th-32ef1", 2 },
	{ "th-55lfv5", 2 }, { "gpo-ts", 2 },
};

#define for_each_line(line) \
	for (const struct line *line = lines; line < lines + ARRAY_SIZE(lines); line++)

/* Whether writes and reads with a fault in the exchange numbered @at all come out right. */
static bool survives(const struct line *line, const char *fault, size_t at, size_t seed)
{
	bool right = true;

	wire_open(w, line->model, line->displays);
	wire_sim(w, "option seed %zu", seed);
	for (int i = 0; i < 6; i++) {
		const int volume = 30 + i / 3 * 10 + (i % 3 > 0);

		if ((size_t)i == at)
			wire_sim(w, "arm %s", fault);
		if (i % 3 == 2)
			right &= wire_get(w, 0, VOLUME) == volume;
		else
			right &= !wire_set(w, 0, VOLUME, volume);
		right &= strtol(wire_sim(w, "get 1 volume"), NULL, 10) == volume;
	}
	right &= sim_counter(w->sim, SIM_FAULTS) > 0 && !sim_counter(w->sim, SIM_VIOLATIONS);
	wire_close(w);
	return right;
}

TEST(one_fault_is_ridden_out)
{
	static const char *const faults[] = {
		"split",  "merge",  "duplicate", "stale",	 "late",       "junk",	   "echo",
		"silent", "ignore", "refuse",	 "drop-request", "drop-reply", "wrong-id",
	};

	for_each_line(line) {
		for (size_t i = 0; i < 30 * ARRAY_SIZE(faults); i++) {
			const char *fault = faults[i / 30];

			ASSERT_TRUE(survives(line, fault, i % 3, i))
			TH_LOG("%s, %s, seed %zu: %s", line->model, fault, i, w->log);
		}
	}
}

TEST(a_checksum_catches_any_damage)
{
	static const struct line a6 = { "th-55lfv5", 2 };

	for (int i = 0; i < 300; i++) {
		ASSERT_TRUE(survives(&a6, "corrupt-request", i % 3, i));
		ASSERT_TRUE(survives(&a6, "corrupt-reply", i % 3, i));
	}
}

TEST(verify_catches_damage_without_a_checksum)
{
	for_each_line(line) {
		wire_load(w, line->model, line->displays ? 1 : 0);
		w->model.config.flags |= PANEL_LINE_VERIFY;
		wire_start(w);
		for (int i = 0; i < 600; i++) {
			wire_sim(w, "arm %s", i % 2 ? "lose" : "corrupt-request");
			ASSERT_EQ(0, wire_set(w, 0, VOLUME, i % 60));
			ASSERT_EQ(i % 60, strtol(wire_sim(w, "get 1 volume"), NULL, 10));
			wire_sim(w, "arm corrupt-reply");
			ASSERT_EQ(i % 60, wire_get(w, 0, VOLUME));
		}
		wire_close(w);
	}
}

TEST(every_variant_of_a_reply_is_accepted)
{
	static const char *const quirks[][2] = {
		{ "th-32ef1", "full-echo" },	{ "th-32ef1", "no-colon" },
		{ "th-32ef1", "silent-same" },	{ "th-55lfv9", "bare-error" },
		{ "th-55lfv5", "wide-volume" }, { "th-55lfv5", "ascii-error" },
		{ "th-55lfv5", "silent-same" }, { "gpo-ts", "power-junk" },
		{ "gpo-ts", "silent-same" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(quirks); i++) {
		wire_open(w, quirks[i][0], 2);
		wire_sim(w, "option quirk %s", quirks[i][1]);
		EXPECT_EQ(0, wire_set(w, 1, VOLUME, 22));
		EXPECT_EQ(0, wire_set(w, 1, VOLUME, 22));
		EXPECT_EQ(22, wire_get(w, 1, VOLUME));
		EXPECT_EQ(0, wire_set(w, 1, POWER, OFF));
		EXPECT_EQ(0, wire_set(w, 1, POWER, OFF));
		EXPECT_EQ(-EHOSTDOWN, wire_send(w, 1,
						w->model.codec->binary ? PANEL_TEXT("\x44\x01") :
									 PANEL_TEXT("VOLW0010"),
						0));
		wire_close(w);
	}
}

TEST(a_toggle_is_never_sent_twice)
{
	static const char *const faults[] = { "silent", "late", "refuse", "drop-reply", "ignore" };

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		wire_open(w, "th-32ef1", 0);
		wire_sim(w, "arm %s", faults[i]);
		EXPECT_GT(0, wire_send(w, 0, PANEL_TEXT("AMT"), 0));
		EXPECT_EQ(NULL, strstr(w->log + 1, "AMT"));
		wire_close(w);
	}
}

TEST(a_flood_fails_in_time_and_is_recovered_from)
{
	for_each_line(line) {
		u64 before;

		wire_open(w, line->model, line->displays);
		wire_sim(w, "arm flood");
		before = w->now;
		EXPECT_EQ(-EBADMSG, wire_set(w, 0, VOLUME, 1));
		EXPECT_LT(w->now - before, 20000 * MS);
		EXPECT_EQ(PANEL_LINK_GARBLED, w->displays[0].link);
		wire_sim(w, "calm");
		wire_pass(w, 3000 * MS);
		EXPECT_EQ(0, wire_set(w, 0, VOLUME, 2));
		wire_close(w);
	}
}

TEST(a_doubled_reply_that_looks_like_a_notice_is_not_read_anew)
{
	size_t frames;

	wire_open(w, "viewsonic", 1);
	wire_sim(w, "option quirk doubled");
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	frames = w->frames;
	wire_pass(w, 10 * SIM_SECOND);
	EXPECT_EQ(frames, w->frames);
}

TEST_HARNESS_MAIN
