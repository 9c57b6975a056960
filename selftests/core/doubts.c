// SPDX-License-Identifier: GPL-2.0
/* Each rule for doubting a reply, in virtual time. Mostly the test plays the display. */

#include "fixture.h"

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
			answer_after(900, "\x80\x80");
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

TEST(a_line_that_becomes_quicker_than_its_baud_rate_is_slowed_once)
{
	wire_open(w, "th-55lfv5", 0);
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 99));
	wire_sim(w, "option baud 0");
	wire_sim(w, "option latency 0");
	for (int i = 0; i < 50; i++)
		EXPECT_EQ(0, wire_set(w, 0, VOLUME, i));
	EXPECT_EQ(1, w->displays[0].stats.timeouts);
}

TEST(one_early_reply_does_not_hide_repeats_for_good)
{
	struct call first, second;

	open_scripted("th-55lfv5", 0);
	for (int i = 0; i < 20; i++) {
		start(&first, wire_write(w, 0, VOLUME, 1));
		answer_after(i ? 30 : 1, A6_DONE);
		ASSERT_TRUE(first.done);
	}
	start(&second, wire_write(w, 0, VOLUME, 2));
	answer_after(9, A6_DONE);
	EXPECT_FALSE(second.done);
	panel_sched_stop(&w->sched);
}

TEST(without_a_wire_no_acknowledgment_is_too_quick)
{
	struct call write;

	wire_load(w, "th-55lfv5", 0);
	w->model.config.baud = 0;
	wire_start(w);
	w->scripted = true;
	for (int i = 0; i < 2; i++) {
		start(&write, wire_write(w, 0, VOLUME, i));
		answer_after(i ? 1 : 80, A6_DONE);
		ASSERT_TRUE(write.done);
	}
}

TEST(after_a_time_out_an_acknowledgment_may_be_the_late_one)
{
	struct call write;

	open_scripted("th-55lfv5", 0);
	start(&write, wire_write(w, 0, VOLUME, 1));
	answer_after(600, A6_DONE);
	EXPECT_SENT("4401 4401 45");
	panel_sched_stop(&w->sched);
}

TEST(an_acknowledgment_behind_junk_is_read_back)
{
	struct call write;

	open_scripted("th-32ef1", 0);
	start(&write, wire_write(w, 0, VOLUME, 1));
	answer_after(30, "\x80\002AVL\003");
	EXPECT_SENT("AVL:001 QAV");
	panel_sched_stop(&w->sched);
}

TEST(a_suspect_line_is_asked_twice_only_for_a_new_value)
{
	wire_open(w, "th-32ef1", 0);
	answer_after(0, "\002QAV:033\003");
	for (int i = 0; i < 2; i++)
		EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	EXPECT_SENT("QAV QAV QAV");
}

TEST(a_suspect_line_is_drained_before_a_toggle)
{
	wire_open(w, "th-32ef1", 0);
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	answer_after(0, "\002AMT\003");
	wire_pass(w, 100 * MS);
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("AMT"), 0));
	EXPECT_SENT("QPW QPW AMT");
}

TEST(a_doubted_write_that_cannot_be_read_back_is_sent_again)
{
	struct call write;

	wire_open(w, "th-55lfv5", 0);
	wire_sim(w, "option latency 40");
	for (int i = 0; i < 100; i++)
		wire_get(w, 0, INPUT);
	EXPECT_EQ(0, set_input(0, "dvi"));
	wire_forget(w);
	w->scripted = true;
	start(&write, wire_write(w, 0, INPUT, wire_choice(w, INPUT, "vga")));
	w->scripted = false;
	answer_after(23, A6_DONE);
	EXPECT_EQ(0, wire_wait(w, &write));
	EXPECT_SIM("vga", "get 1 input");
}

TEST(on_a_chain_a_reply_that_names_no_sender_is_doubted)
{
	struct call read;

	open_scripted("th-32ef1", 2);
	start(&read, wire_read(w, 0, VOLUME));
	answer_after(40, "\002QAV:011\003");
	EXPECT_SENT("QAV QAV");
	panel_sched_stop(&w->sched);
}

TEST(a_display_that_speaks_out_of_turn_may_have_changed)
{
	wire_open(w, "th-32ef1", 2);
	EXPECT_EQ(20, wire_get(w, 1, VOLUME));
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	answer_after(0, "\002AD94;RAD:002;AVL\003");
	EXPECT_EQ(NULL, panel_display_fresh(&w->displays[1], VOLUME, 1000, w->now));
	EXPECT_NE(NULL, panel_display_fresh(&w->displays[0], VOLUME, 1000, w->now));
}

TEST(a_repeated_acknowledgment_does_not_pass_for_the_read_back)
{
	struct call write;

	wire_open(w, "lg-signage", 0);
	wire_sim(w, "option warmup 9000");
	wire_sim(w, "option warmup-mode lose");
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	wire_pass(w, 2000 * MS);
	wire_sim(w, "arm stale");
	start(&write, wire_write(w, 0, VOLUME, 5));
	EXPECT_EQ(0, wire_wait(w, &write));
	EXPECT_SIM("5", "get 1 volume");
}

TEST(an_empty_value_is_told_from_an_echo)
{
	for (int echoes = 0; echoes < 2; echoes++) {
		struct call read;

		wire_open(w, "th-32ef1", 0);
		wire_sim(w, "arm echo %d", echoes);
		EXPECT_EQ(ON, wire_get(w, 0, POWER));
		w->scripted = true;
		start(&read, wire_raw(w, 0, PANEL_TEXT("QPF:NAM01"), 0));
		answer_after(30, "\002QPF:NAM01\003");
		wire_pass(w, 1100 * MS);
		EXPECT_EQ(!echoes, read.done);
		panel_sched_stop(&w->sched);
		wire_close(w);
	}
}

TEST_HARNESS_MAIN
