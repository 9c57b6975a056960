// SPDX-License-Identifier: GPL-2.0
/* What would bite the owner of a Sony, on either of its protocols, in virtual time. */

#include "fixture.h"

#define SERIAL "sony-bravia"
#define IP "sony-bravia-ip"
#define AWHILE (30 * SIM_SECOND)

static void open_with(const char *quirks, const char *power)
{
	wire_load(w, SERIAL, 0);
	wire_sim(w, "option quirk %s", quirks);
	wire_sim(w, "set 1 power %s", power);
	wire_sim(w, "option warmup 15000");
	wire_start(w);
	wire_pass(w, AWHILE);
}

TEST(standby_is_enabled_once_at_attach)
{
	open_with("deep-standby", "on");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_SIM("2", "count writes");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_SIM("on", "get 1 power");
	EXPECT_SIM("0", "count violations");
}

TEST(a_set_that_was_off_at_attach_is_enabled_once_it_is_found_on)
{
	open_with("deep-standby", "off");
	EXPECT_EQ(-ETIMEDOUT, wire_set(w, 0, POWER, ON));
	wire_sim(w, "set 1 power on");
	wire_pass(w, AWHILE);
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	wire_pass(w, AWHILE);
	EXPECT_SIM("01", "get 1 01");
}

TEST(or_once_it_answers_anything)
{
	open_with("deep-standby", "off");
	wire_sim(w, "set 1 power on");
	wire_pass(w, AWHILE);
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 9));
	wire_pass(w, AWHILE);
	EXPECT_SIM("01", "get 1 01");
}

TEST(or_else_just_before_it_is_switched_off)
{
	open_with("deep-standby", "off");
	wire_sim(w, "set 1 power on");
	wire_pass(w, AWHILE);
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_SIM("on", "get 1 power");
}

TEST(even_if_that_is_in_its_warm_up)
{
	open_with("few-inputs", "off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_SIM("01", "get 1 01");
	EXPECT_SIM("off", "get 1 power");
}

TEST(a_sleeping_set_gets_its_first_frame_again)
{
	open_with("drowsy", "off");
	for (int i = 0; i < 2; i++) {
		EXPECT_EQ(OFF, wire_get(w, 0, POWER));
		wire_pass(w, AWHILE);
	}
	for (int i = 0; i < 2; i++) {
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
		EXPECT_SIM("on", "get 1 power");
		wire_pass(w, AWHILE);
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
		wire_pass(w, AWHILE);
	}
}

TEST(a_set_that_ignores_reads_is_written_all_the_same)
{
	open_with("ignores-reads,drowsy", "off");
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, POWER));
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(0, set_input(0, "hdmi2"));
	EXPECT_EQ(-ETIMEDOUT, wire_get(w, 0, VOLUME));
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 9));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("\x67\x01\x12"), 0));
	EXPECT_SIM("hdmi2", "get 1 input");
	EXPECT_SIM("10", "get 1 volume");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_SIM("off", "get 1 power");
	EXPECT_SIM("01", "get 1 01");

	wire_sim(w, "dead 1");
	EXPECT_GT(0, wire_set(w, 0, POWER, ON));
	EXPECT_GT(0, wire_set(w, 0, VOLUME, 3));
}

/* Each reply comes only after the next request, which it could be taken to answer. */
TEST(a_late_reply_is_not_the_next_answer)
{
	static const enum panel_prop props[] = { POWER, INPUT, VOLUME, MUTE };
	static const s32 values[] = { ON, 1, 0, 1 };

	for (size_t i = 0; i < 3 * 16; i++) {
		const size_t first = i % 4, second = i / 4 % 4;
		int value;

		open_with("few-inputs", "on");
		wire_sim(w, "set 1 input hdmi2");
		wire_sim(w, "set 1 volume 0");
		wire_sim(w, "set 1 mute 1");
		wire_sim(w, "option late 60000");
		wire_sim(w, "arm late %zu", 1 + i / 16);
		value = wire_get(w, 0, props[first]);
		EXPECT_TRUE(value == values[first] || value < 0)
		TH_LOG("case %zu: %d", i, value);
		EXPECT_EQ(values[second], wire_get(w, 0, props[second]))
		TH_LOG("case %zu: %s", i, w->log);
		wire_close(w);
	}
}

TEST(a_repeated_volume_is_neither_the_tuner_nor_the_aspect)
{
	for (int aspect = 0; aspect < 2; aspect++) {
		const enum panel_prop prop = aspect ? PANEL_PROP_ASPECT : INPUT;

		open_with("few-inputs", "on");
		wire_sim(w, "set 1 volume 3");
		wire_sim(w, "arm stale");
		EXPECT_EQ(3, wire_get(w, 0, VOLUME));
		EXPECT_EQ(wire_choice(w, prop, aspect ? "full" : "hdmi1"), wire_get(w, 0, prop));
		wire_close(w);
	}
}

TEST(the_picture_reads_as_it_was_last_written)
{
	open_with("few-inputs", "on");
	EXPECT_EQ(0, wire_set(w, 0, PANEL_PROP_VIDEO_MUTE, 1));
	EXPECT_EQ(1, wire_get(w, 0, PANEL_PROP_VIDEO_MUTE));
	EXPECT_SIM("1", "get 1 video_mute");
}

TEST(an_input_that_is_acknowledged_but_absent_fails)
{
	for (int ip = 0; ip < 2; ip++) {
		wire_open(w, ip ? IP : SERIAL, 0);
		wire_sim(w, "option quirk few-inputs");
		EXPECT_EQ(0, set_input(0, "hdmi2"));
		EXPECT_EQ(-EREMOTEIO, set_input(0, "hdmi4"));
		EXPECT_EQ(wire_choice(w, INPUT, "hdmi2"), wire_get(w, 0, INPUT));
		wire_close(w);
	}
}

TEST(standby_explains_a_refusal)
{
	for (int ip = 0; ip < 2; ip++) {
		wire_open(w, ip ? IP : SERIAL, 0);
		wire_sim(w, "set 1 power off");
		EXPECT_EQ(-EHOSTDOWN, wire_get(w, 0, VOLUME));
		EXPECT_EQ(-EHOSTDOWN, set_input(0, "hdmi2"));
		EXPECT_EQ(OFF, wire_get(w, 0, POWER));
		wire_close(w);
	}
}

/* The last value that an event gave since wire_forget(), or -1. */
static s32 announced(enum panel_prop prop)
{
	s32 value = -1;

	wire_pass(w, AWHILE);
	for (size_t i = 0; i < w->n_reports; i++)
		if (w->reports[i].type == PANEL_EVENT_PROP && w->reports[i].prop == prop)
			value = w->reports[i].value;
	return value;
}

TEST(a_notice_becomes_an_event_without_polling)
{
	wire_open(w, IP, 0);
	wire_sim(w, "set 1 volume 33");
	wire_sim(w, "set 1 input hdmi3");
	wire_sim(w, "set 1 video_mute 1");
	EXPECT_EQ(33, announced(VOLUME));
	EXPECT_EQ(wire_choice(w, INPUT, "hdmi3"), announced(INPUT));
	EXPECT_EQ(1, announced(PANEL_PROP_VIDEO_MUTE));
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(OFF, announced(POWER));
	wire_sim(w, "set 1 power on");
	EXPECT_EQ(ON, announced(POWER));
	EXPECT_EQ(0, w->sched.doubt.probation);
}

TEST(muting_leaves_the_volume_alone)
{
	wire_open(w, IP, 0);
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	wire_forget(w);
	wire_sim(w, "set 1 mute 1");
	EXPECT_EQ(1, announced(MUTE));
	EXPECT_EQ(-1, announced(VOLUME));
}

TEST(an_acknowledgment_is_not_a_value_of_0)
{
	static const char *const faults[] = { "late", "duplicate", "stale" };

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		wire_open(w, IP, 0);
		wire_sim(w, "arm %s", faults[i]);
		EXPECT_EQ(0, wire_set(w, 0, VOLUME, 29));
		EXPECT_EQ(29, announced(VOLUME));
		for (size_t j = 0; j < w->n_reports; j++)
			EXPECT_FALSE(w->reports[j].type == PANEL_EVENT_PROP &&
				     w->reports[j].prop == VOLUME && !w->reports[j].value)
		TH_LOG("%s: %s", faults[i], w->log);
		wire_close(w);
	}
}

TEST_HARNESS_MAIN
