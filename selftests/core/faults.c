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

/* From here on the test plays the display. */
static void open_scripted(const char *model, unsigned int displays)
{
	wire_open(w, model, displays);
	w->scripted = true;
}

#define answer_after(ms, literal) (wire_pass(w, (ms)*MS), wire_inject(w, PANEL_TEXT(literal)))
#define A6_DONE "\x21\x01\x00\x00\x04\x01\x00\x00\x25"

TEST(a_repeated_acknowledgment_is_not_the_next_writes)
{
	struct call first, second;

	open_scripted("th-55lfv5", 0);
	start(&first, wire_write(w, 0, VOLUME, 1));
	start(&second, wire_write(w, 0, VOLUME, 2));
	answer_after(30, A6_DONE);
	answer_after(9, A6_DONE);
	EXPECT_TRUE(first.done);
	EXPECT_FALSE(second.done);
	EXPECT_SENT("4401 4402");
	panel_sched_stop(&w->sched);
}

TEST(a_hasty_acknowledgment_is_read_back)
{
	struct call first, second;

	open_scripted("th-55lfv5", 0);
	start(&first, wire_write(w, 0, VOLUME, 1));
	answer_after(50, A6_DONE);
	start(&second, wire_write(w, 0, VOLUME, 2));
	answer_after(20, A6_DONE);
	EXPECT_FALSE(second.done);
	EXPECT_SENT("4401 4402 45");
	panel_sched_stop(&w->sched);
}

TEST(garbage_that_comes_and_goes_is_not_silence)
{
	for (int bursts = 1; bursts <= 2; bursts++) {
		struct call read;

		open_scripted("gpo-ts", 0);
		start(&read, wire_read(w, 0, VOLUME));
		for (int i = 0; i < bursts; i++)
			answer_after(250, "\x80\x80");
		EXPECT_EQ(bursts == 1 ? -ETIMEDOUT : -EBADMSG, wire_wait(w, &read));
		wire_close(w);
	}
}

TEST(an_echo_is_not_an_acknowledgment)
{
	struct call read, off;

	open_scripted("th-32ef1", 0);
	start(&read, wire_read(w, 0, POWER));
	answer_after(5, "\002QPW\003");
	answer_after(20, "\002QPW:1\003");
	start(&off, wire_write(w, 0, POWER, OFF));
	answer_after(5, "\002POF\003");
	wire_pass(w, 300 * MS);
	EXPECT_FALSE(off.done);
	answer_after(0, "\002POF\003");
	EXPECT_TRUE(off.done);
}

TEST(an_unasked_message_answers_only_its_own_query)
{
	struct call history = wire_raw(w, 0, PANEL_TEXT("QSS"), 0);
	struct call warning = wire_raw(w, 0, PANEL_TEXT("QST:NSW"), 0);

	open_scripted("th-32ef1", 0);
	wire_submit(w, &history);
	answer_after(30, "\002QSS:STSERR\003\002QST:NSW1\003");
	EXPECT_FALSE(history.done);
	EXPECT_EQ(2, count_reports(PANEL_EVENT_NOTICE));
	answer_after(30, "\002QSS:01.2A.00.00.00.00\003");
	EXPECT_STREQ("QSS:01.2A.00.00.00.00", (const char *)history.transact.reply);

	wire_submit(w, &warning);
	answer_after(30, "\002QST:NSE1\003\002QST:NSW0\003");
	EXPECT_STREQ("QST:NSW0", (const char *)warning.transact.reply);
	EXPECT_EQ(3, count_reports(PANEL_EVENT_NOTICE));
}

TEST(a_frame_begun_before_the_request_is_not_its_answer)
{
	struct call read;

	open_scripted("th-32ef1", 0);
	answer_after(0, "\002QAV:0");
	start(&read, wire_read(w, 0, VOLUME));
	answer_after(30, "11\003");
	answer_after(30, "\002QAV:022\003");
	answer_after(30, "\002QAV:022\003");
	EXPECT_TRUE(read.done);
	EXPECT_EQ(22, read.job.value);
}

TEST(a_line_without_a_wire_is_not_slowed)
{
	wire_open(w, "th-55lfv5", 0);
	wire_sim(w, "option baud 0");
	wire_sim(w, "option latency 0");
	for (int i = 0; i < 50; i++)
		EXPECT_EQ(0, wire_set(w, 0, VOLUME, i));
	EXPECT_EQ(50, w->frames);
}

TEST_HARNESS_MAIN
