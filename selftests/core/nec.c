// SPDX-License-Identifier: GPL-2.0
/* What would bite the owner of an NEC, in virtual time. */

#include "fixture.h"

#define SIGNAL PANEL_PROP_SIGNAL
#define TEMPERATURE PANEL_PROP_TEMPERATURE

static void open_with(const char *quirks, unsigned int displays)
{
	wire_open(w, "nec", displays);
	wire_sim(w, "option quirk %s", quirks);
}

TEST(the_null_reply_is_waited_out_after_power_and_input)
{
	open_with("busy", 1);
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
	EXPECT_EQ(0, set_input(0, "hdmi2"));
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 9));
	EXPECT_EQ(0, set_input(0, "vga"));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("AC210001703"), 0));
	EXPECT_SIM("vga", "get 1 input");
	EXPECT_SIM("10", "get 1 volume");
	EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
}

TEST(and_after_an_input_that_was_broadcast)
{
	open_with("busy", 2);
	EXPECT_EQ(0, set_input(2, "dvi"));
	EXPECT_EQ(0, wire_set(w, 1, VOLUME, 9));
	EXPECT_SIM("dvi", "get 2 input");
}

TEST(and_after_the_remote_control_for_what_the_display_is_known_to_have)
{
	open_with("busy", 1);
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	wire_sim(w, "set 1 input dvi");
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 9));
	EXPECT_SIM("9", "get 1 volume");
}

TEST(it_is_off_at_once_while_it_goes_off)
{
	u64 from;

	open_with("busy", 1);
	EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
	from = w->now;
	EXPECT_EQ(OFF, wire_get(w, 0, POWER));
	EXPECT_EQ(-EHOSTDOWN, wire_get(w, 0, VOLUME));
	EXPECT_GT(SIM_SECOND, w->now - from);
}

TEST(the_null_reply_to_an_unknown_command_is_soon_a_refusal)
{
	u64 from;

	wire_open(w, "nec", 1);
	from = w->now;
	EXPECT_EQ(-EREMOTEIO, wire_send(w, 0, PANEL_TEXT("AC2FF"), 0));
	EXPECT_EQ(-EREMOTEIO, wire_send(w, 0, PANEL_TEXT("AC2FF"), 0));
	EXPECT_GT(10 * SIM_SECOND, w->now - from);
	EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
}

/* Among these are checksums of SOH, STX, ETX, tab, LF and CR, both ways. */
TEST(any_checksum_kind_and_maximum_will_do)
{
	open_with("other-kind", 3);
	for (int i = 0; i < 3 * 101; i++) {
		ASSERT_EQ(0, wire_set(w, i % 3, VOLUME, i / 3));
		ASSERT_EQ(i / 3, wire_get(w, i % 3, VOLUME));
	}
	EXPECT_EQ(2 * 3 * 101, w->frames);
}

TEST(a_value_that_the_display_cuts_down_is_no_success)
{
	open_with("limited", 1);
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, VOLUME, 80));
	EXPECT_EQ(50, wire_get(w, 0, VOLUME));
}

TEST(hdmi3_has_another_code_on_the_e_series)
{
	open_with("e-series", 1);
	EXPECT_EQ(0, set_input(0, "hdmi3"));
	EXPECT_EQ(wire_choice(w, INPUT, "hdmi3"), wire_get(w, 0, INPUT));
	EXPECT_EQ(3, w->frames);
}

TEST(dvi2_fails_where_its_code_means_hdmi)
{
	wire_open(w, "nec", 1);
	EXPECT_EQ(0, set_input(0, "dvi2"));
	wire_sim(w, "set 1 input vga");
	wire_sim(w, "option quirk old");
	EXPECT_EQ(-EREMOTEIO, set_input(0, "dvi2"));
	EXPECT_EQ(wire_choice(w, INPUT, "hdmi1"), wire_get(w, 0, INPUT));
	EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("AC210002003"), 0));
}

TEST(each_reading_of_the_temperature_selects_its_sensor)
{
	wire_open(w, "nec", 1);
	EXPECT_EQ(35, wire_get(w, 0, TEMPERATURE));
	EXPECT_EQ(2, w->frames);
	wire_sim(w, "set 1 0278 03");
	wire_sim(w, "arm ignore");
	EXPECT_EQ(35, wire_get(w, 0, TEMPERATURE));
	wire_sim(w, "report 1 0279 FFF5");
	EXPECT_EQ(-5, wire_get(w, 0, TEMPERATURE));
	wire_sim(w, "set 1 power off");
	EXPECT_EQ(-EHOSTDOWN, wire_get(w, 0, TEMPERATURE));
}

TEST(no_signal_is_found_among_other_faults)
{
	wire_open(w, "nec", 1);
	wire_sim(w, "set 1 faults 807B00");
	EXPECT_EQ(wire_choice(w, SIGNAL, "present"), wire_get(w, 0, SIGNAL));
	wire_sim(w, "set 1 signal absent");
	EXPECT_EQ(wire_choice(w, SIGNAL, "absent"), wire_get(w, 0, SIGNAL));
}

TEST_HARNESS_MAIN
