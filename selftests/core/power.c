// SPDX-License-Identifier: GPL-2.0
/* Standby, warm-up and displays that are not there, in virtual time. */

#include "fixture.h"

static const char *const models[] = { "th-55lfv9", "th-32ef1", "th-55lfv5", "gpo-ts" };

TEST(power_on_then_input_takes_effect_through_any_warm_up)
{
	static const char *const modes[] = { "refuse", "ignore", "lose", "mixed" };

	for (size_t i = 0; i < ARRAY_SIZE(models) * ARRAY_SIZE(modes) * 8; i++) {
		const bool silent = i & 1, lag = i & 2, known_off = i & 4;
		const char *model = models[i / 8 % 4], *mode = modes[i / 32];

		wire_open(w, model, 0);
		wire_sim(w, "option warmup 8000");
		wire_sim(w, "option warmup-mode %s", mode);
		wire_sim(w, "option power-lag %d", lag ? 4000 : 0);
		wire_sim(w, "option eco %s", silent ? "low" : "normal");
		if (known_off)
			wire_set(w, 0, POWER, OFF);
		wire_sim(w, "set 1 power off");

		EXPECT_EQ(0, wire_set(w, 0, POWER, ON) | set_input(0, "vga"))
		TH_LOG("%s, %s, case %zu: %s", model, mode, i % 8, w->log);
		wire_pass(w, 60000 * MS);
		EXPECT_SIM("vga", "get 1 input");
		EXPECT_SIM("0", "count violations");
		wire_close(w);
	}
}

TEST(power_on_is_sent_whatever_the_cache_says)
{
	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "option warmup 5000");
	wire_sim(w, "option warmup-mode lose");
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(0, set_input(0, "dvi"));
	EXPECT_SIM("dvi", "get 1 input");
}

TEST(a_display_that_is_on_has_no_warm_up)
{
	wire_open(w, "th-32ef1", 0);
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(0, set_input(0, "dvi"));
	EXPECT_SENT("QPW PON IMS:DV1");
}

TEST(a_toggle_and_a_broadcast_wait_out_the_warm_up)
{
	wire_open(w, "th-32ef1", 2);
	wire_sim(w, "option warmup 17000");
	wire_sim(w, "option warmup-mode lose");
	wire_sim(w, "set all power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("AMT"), 0));
	EXPECT_SIM("1", "get 1 mute");
	EXPECT_EQ(0, wire_set(w, 2, POWER, ON));
	EXPECT_EQ(0, set_input(2, "vga"));
	wire_pass(w, 100 * MS);
	EXPECT_SIM("vga", "get 2 input");
}

TEST(a_caller_who_reads_back_is_told_of_the_warm_up)
{
	const u32 flags = PANEL_CMD_ABSOLUTE | PANEL_CMD_CHECKED;
	struct call call;

	wire_open(w, "th-32ef1", 0);
	wire_sim(w, "option quirk silent-same");
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));

	call = wire_raw(w, 0, PANEL_TEXT("VPC:PIC007"), flags);
	EXPECT_EQ(0, wire_call(w, &call));
	EXPECT_EQ(PANEL_REPLY_UNPROVEN | PANEL_REPLY_WARMING, call.transact.reply_flags);
	call = wire_raw(w, 0, PANEL_TEXT("VPC:PIC007"), flags);
	EXPECT_EQ(-ETIMEDOUT, wire_call(w, &call));
	EXPECT_EQ(PANEL_REPLY_WARMING, call.transact.reply_flags);
}

TEST(one_warm_up_does_not_hold_up_the_chain)
{
	struct call input;
	u64 before;

	wire_open(w, "th-55lfv9", 2);
	wire_sim(w, "option warmup 10000");
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	start(&input, wire_write(w, 0, INPUT, wire_choice(w, INPUT, "vga")));
	before = w->now;
	EXPECT_EQ(0, wire_set(w, 1, VOLUME, 3));
	EXPECT_LT(w->now - before, 3000 * MS);
	EXPECT_EQ(0, wire_wait(w, &input));
}

TEST(standby_is_told_from_a_refusal)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		wire_open(w, models[i], 0);
		wire_sim(w, "arm refuse 2");
		EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, VOLUME, 1));
		wire_sim(w, "set 1 power off");
		EXPECT_EQ(-EHOSTDOWN, wire_set(w, 0, VOLUME, 1));
		EXPECT_EQ(-EHOSTDOWN, wire_get(w, 0, VOLUME));
		EXPECT_EQ(OFF, wire_get(w, 0, POWER));
		EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
		wire_close(w);
	}
}

TEST(silent_standby_is_standby_only_if_we_saw_it_begin)
{
	wire_open(w, "th-55lfv9", 0);
	wire_sim(w, "option eco low");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	wire_pass(w, 5000 * MS);
	EXPECT_EQ(-EHOSTDOWN, wire_set(w, 0, VOLUME, 1));
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, POWER));
	wire_sim(w, "set 1 power on");
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(-ETIMEDOUT, wire_set(w, 0, VOLUME, 1));
}

TEST(silence_garbage_and_a_loopback_plug_never_succeed)
{
	static const char *const causes[] = { "dead 1", "option quirk loopback",
					      "option quirk wrong-baud" };

	for (size_t i = 0; i < ARRAY_SIZE(models) * ARRAY_SIZE(causes); i++) {
		const bool garbage = i / 4 == 2;
		const int error = garbage ? -EBADMSG : -ETIMEDOUT;

		wire_open(w, models[i % 4], 0);
		wire_sim(w, "%s", causes[i / 4]);
		EXPECT_EQ(error, wire_set(w, 0, POWER, OFF))
		TH_LOG("%s, %s", models[i % 4], causes[i / 4]);
		EXPECT_EQ(error, wire_set(w, 0, POWER, ON));
		wire_pass(w, 60000 * MS);
		EXPECT_EQ(error, wire_set(w, 0, VOLUME, 1));
		EXPECT_EQ(error, wire_get(w, 0, INPUT));
		EXPECT_EQ(garbage ? error : PANEL_VALUE_UNKNOWN, wire_get(w, 0, POWER));
		EXPECT_EQ(garbage ? PANEL_LINK_GARBLED : PANEL_LINK_SILENT, w->displays[0].link);
		EXPECT_SIM("0", "count gap");
		wire_close(w);
	}
}

TEST(a_dead_display_is_backed_off_and_picked_up_again)
{
	u64 before;

	wire_open(w, "gpo-ts", 3);
	wire_sim(w, "dead 2");
	EXPECT_EQ(-ETIMEDOUT, wire_get(w, 1, VOLUME));
	before = w->now;
	EXPECT_EQ(-ETIMEDOUT, wire_get(w, 1, INPUT));
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 1, POWER));
	EXPECT_EQ(before, w->now);
	wire_forget(w);
	EXPECT_EQ(20, wire_get(w, 2, VOLUME));
	EXPECT_SENT("VOSR0000");

	wire_sim(w, "alive 2");
	wire_pass(w, 2000 * MS);
	EXPECT_EQ(20, wire_get(w, 1, VOLUME));
	EXPECT_EQ(PANEL_LINK_OK, w->displays[1].link);
}

TEST(an_input_that_cannot_be_asked_is_the_last_written)
{
	wire_open(w, "th-55lfv5", 0);
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, INPUT));
	EXPECT_EQ(0, set_input(0, "dvi"));
	for (int i = 0; i < 4; i++)
		EXPECT_EQ(wire_choice(w, INPUT, "dvi"), wire_get(w, 0, INPUT));
	EXPECT_SENT("AD 19 AC09010000 AD 19 AD 19 19 19");
	wire_close(w);

	wire_open(w, "th-55lfv5", 0);
	wire_sim(w, "option quirk input-query");
	wire_sim(w, "set 1 input vga");
	EXPECT_EQ(wire_choice(w, INPUT, "vga"), wire_get(w, 0, INPUT));
}

TEST_HARNESS_MAIN
