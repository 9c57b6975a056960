// SPDX-License-Identifier: GPL-2.0
/* What PJLink projectors and Sharp's monitors do to a driver, in virtual time. */

#include "fixture.h"

#define SIGNAL PANEL_PROP_SIGNAL

static void open_projector(const char *quirks, const char *power)
{
	wire_open(w, "pjlink", 0);
	wire_sim(w, "option quirk %s", quirks);
	wire_sim(w, "set 1 power %s", power);
	wire_sim(w, "option warmup 40000");
	wire_sim(w, "option cooldown 90000");
}

TEST(a_projector_is_on_while_it_warms_and_takes_the_input_afterwards)
{
	open_projector("lower-case", "off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_SIM("1", "get 1 warming");
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	EXPECT_EQ(0, set_input(0, "digital2"));
	EXPECT_SIM("digital2", "get 1 input");
	wire_close(w);
}

TEST(a_projector_is_switched_back_once_it_has_got_there)
{
	open_projector("class-1", "on");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_EQ(OFF, wire_get(w, 0, POWER));
	EXPECT_EQ(-EHOSTDOWN, set_input(0, "digital2"));
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_SIM("on", "get 1 power");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_SIM("off", "get 1 power");
	wire_close(w);
}

TEST(a_change_of_power_by_the_remote_control_is_waited_out_too)
{
	open_projector("class-1", "on");
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_SIM("on", "get 1 power");
	wire_close(w);

	open_projector("class-1", "off");
	wire_sim(w, "set 1 power on");
	EXPECT_EQ(0, set_input(0, "digital2"));
	EXPECT_SIM("digital2", "get 1 input");
	wire_close(w);

	open_projector("class-1", "off");
	wire_sim(w, "set 1 power on");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_SIM("off", "get 1 power");
	wire_close(w);
}

TEST(a_power_on_that_is_accepted_and_ignored_is_sent_again)
{
	open_projector("rests", "on");
	wire_sim(w, "option cooldown 30000");
	wire_sim(w, "option warmup-mode lose");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_SIM("on", "get 1 power");
	wire_close(w);
}

TEST(an_np3250_reads_off_for_12_s_and_ignores_class_2)
{
	u64 asked_at;

	open_projector("class-1,silent-unknown", "off");
	wire_sim(w, "option power-lag 12000");
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	wire_pass(w, 60 * SIM_SECOND);
	asked_at = w->now;
	EXPECT_EQ(-ENODATA, wire_get(w, 0, SIGNAL));
	EXPECT_GT(asked_at + 3 * SIM_SECOND, w->now);
	EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
	wire_close(w);
}

TEST(a_query_of_class_1_gets_its_2_s_however_quick_the_others_are)
{
	open_projector("class-1", "on");
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	wire_sim(w, "option latency 2000");
	wire_forget(w);
	EXPECT_EQ(wire_choice(w, INPUT, "digital1"), wire_get(w, 0, INPUT));
	EXPECT_EQ(1, w->frames);
	wire_close(w);
}

TEST(picture_and_sound_are_muted_apart)
{
	open_projector("lower-case", "on");
	for (int both = 0; both < 8; both++) {
		const int picture = both & 1, sound = both >> 1 & 1;

		EXPECT_EQ(0, wire_set(w, 0, PANEL_PROP_VIDEO_MUTE, picture));
		EXPECT_EQ(0, wire_set(w, 0, MUTE, sound));
		EXPECT_EQ(picture, wire_get(w, 0, PANEL_PROP_VIDEO_MUTE));
		EXPECT_EQ(sound, wire_get(w, 0, MUTE));
	}
	wire_close(w);
}

TEST(a_sharp_gets_the_code_that_its_menu_allows)
{
	wire_open(w, "sharp-pn", 0);
	wire_sim(w, "option quirk av-inputs,id-suffix");
	EXPECT_EQ(0, set_input(0, "hdmi2"));
	EXPECT_SENT("INPS0013 INPS0012");
	EXPECT_EQ(wire_choice(w, INPUT, "hdmi2"), wire_get(w, 0, INPUT));

	/* In a warm-up, a refusal says nothing of which it is. */
	wire_sim(w, "option warmup 7000");
	for (int av = 0; av < 2; av++) {
		wire_sim(w, "option quirk %sav-inputs", av ? "" : "no-");
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
		EXPECT_EQ(0, set_input(0, av ? "hdmi2" : "hdmi1"));
		EXPECT_SIM(av ? "0012" : "0010", "get 1 INPS");
	}
	EXPECT_SIM("0", "count violations");
	wire_close(w);
}

TEST(nothing_goes_to_a_sharp_between_wait_and_its_reply)
{
	wire_open(w, "sharp-pn", 0);
	wire_sim(w, "option power-latency 15000");
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_SENT("POWR0000");
	wire_close(w);
}

TEST(a_sharp_that_waits_for_a_signal_is_asleep)
{
	wire_open(w, "sharp-pn", 0);
	wire_sim(w, "set 1 signal absent");
	EXPECT_EQ(PANEL_POWER_SLEEP, wire_get(w, 0, POWER));
	EXPECT_EQ(wire_choice(w, SIGNAL, "absent"), wire_get(w, 0, SIGNAL));
	EXPECT_EQ(35, wire_get(w, 0, PANEL_PROP_TEMPERATURE));
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, VOLUME, 32));
	wire_close(w);
}

TEST(an_aquos_is_never_understood)
{
	wire_open(w, "sharp-pn", 0);
	wire_sim(w, "option quirk aquos");
	EXPECT_GT(0, wire_get(w, 0, POWER));
	EXPECT_GT(0, wire_set(w, 0, VOLUME, 5));
	EXPECT_NE(PANEL_LINK_OK, w->displays[0].link);
	wire_close(w);
}

TEST_HARNESS_MAIN
