// SPDX-License-Identifier: GPL-2.0
/* One model for displays that differ on the wire, in virtual time. */

#include "fixture.h"

#define ASPECT PANEL_PROP_ASPECT
#define EACH(item, ...)                                                                      \
	for (const char *const *item##_ = (const char *const[]){ __VA_ARGS__, NULL }, *item; \
	     (item = *item##_); item##_++)
#define OLD "group-off,old-codes,short-reports"
/* From 1.88; the same with its group off; 1.86 and 1.87; up to 1.85. */
#define PHILIPS "no-group-off", "group-off", "old-codes", OLD

static void open_with(const char *model, unsigned int displays, const char *quirks)
{
	wire_open(w, model, displays);
	wire_sim(w, "option quirk %s", quirks);
}

static int open_philips(const char *quirks)
{
	int power;

	open_with("philips-sicp", 1, quirks);
	power = wire_get(w, 0, POWER);
	wire_forget(w);
	return power;
}

static void set_way(enum panel_carrier carrier)
{
	panel_sched_set_carrier(&w->sched, carrier, w->now);
	wire_run(w);
}

TEST(the_first_call_of_any_kind_finds_the_framing)
{
	EACH(quirks, PHILIPS, "group-off,old-codes,silent-unknown", "group-off,swapped-refusals") {
		for (int kind = 0; kind < 5; kind++) {
			open_with("philips-sicp", 1, quirks);
			if (kind == 0) {
				EXPECT_EQ(20, wire_get(w, 0, VOLUME));
			} else if (kind == 1) {
				EXPECT_EQ(0, wire_set(w, 0, VOLUME, 24));
				EXPECT_SIM("24", "get 1 volume");
			} else if (kind == 2) {
				EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
				EXPECT_SIM("off", "get 1 power");
			} else if (kind == 3) {
				EXPECT_EQ(0, wire_send(w, 0, PANEL_TEXT("\xa3\x00"), 0));
				EXPECT_SIM("00", "get 1 A3");
			} else {
				EXPECT_EQ(ON, wire_get(w, 0, POWER));
			}
			wire_close(w);
		}
	}
}

TEST(once_it_is_found_a_read_takes_one_frame)
{
	EACH(quirks, "no-group-off", "group-off") {
		ASSERT_EQ(ON, open_philips(quirks));
		EXPECT_EQ(ON, wire_get(w, 0, POWER));
		EXPECT_SENT("19");
		EXPECT_SIM(strcmp(quirks, "group-off") ? "05 01 00 19 1D" : "04 01 19 1C", "last");
		wire_close(w);
	}
}

/* Without its group byte, a command's first byte would name a group, and its data a command. */
TEST(nothing_but_the_power_goes_to_a_display_that_has_not_answered)
{
	wire_open(w, "philips-sicp", 1);
	wire_sim(w, "dead 1");
	EXPECT_EQ(-ETIMEDOUT, wire_set(w, 0, ASPECT, 0));
	EXPECT_EQ(-ETIMEDOUT, wire_send(w, 0, PANEL_TEXT("\x44\x18\x01"), 0));
	EXPECT_EQ(strlen(w->log), strspn(w->log, "19 "));
	wire_close(w);
}

TEST(a_display_that_was_silent_at_first_works_once_it_is_there)
{
	EACH(quirks, PHILIPS) {
		for (int tries = 1; tries <= 2; tries++) {
			open_with("philips-sicp", 1, quirks);
			wire_sim(w, "dead 1");
			for (int i = 0; i < tries; i++)
				EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, POWER));
			wire_sim(w, "alive 1");
			EXPECT_EQ(0, set_input(0, "hdmi2"));
			EXPECT_SIM("hdmi2", "get 1 input");
			wire_close(w);
		}
	}
}

TEST(one_that_is_in_standby_at_first_is_switched_on_and_set_up)
{
	EACH(quirks, PHILIPS) {
		EACH(standby, "eco normal", "eco low", "quirk standby-refuses") {
			open_with("philips-sicp", 1, quirks);
			wire_sim(w, "set 1 input vga");
			wire_sim(w, "set 1 power off");
			wire_sim(w, "option %s", standby);
			wire_sim(w, "option warmup 8000");
			wire_sim(w, "option warmup-mode mixed");
			EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
			EXPECT_EQ(0, set_input(0, "hdmi1"));
			EXPECT_SIM("hdmi1", "get 1 input");
			EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
			EXPECT_SIM("off", "get 1 power");
			wire_close(w);
		}
	}
}

TEST(one_that_is_off_the_network_at_first_is_woken)
{
	struct call call;

	open_with("philips-sicp", 1, OLD);
	wire_sim(w, "set 1 power off");
	set_way(PANEL_CARRIER_WAKEABLE);
	start(&call, wire_write(w, 0, POWER, ON));
	wire_pass(w, 5000 * MS);
	set_way(PANEL_CARRIER_UP);
	EXPECT_EQ(0, wire_wait(w, &call));
	EXPECT_SIM("on", "get 1 power");
	wire_close(w);
}

TEST(a_display_that_is_swapped_for_another_generation_works_again)
{
	ASSERT_EQ(ON, open_philips(OLD));
	EACH(quirks, "no-group-off,no-old-codes,no-short-reports", OLD) {
		wire_sim(w, "set 1 input vga");
		wire_sim(w, "dead 1");
		EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, POWER));
		wire_sim(w, "option quirk %s", quirks);
		wire_sim(w, "alive 1");
		EXPECT_EQ(0, set_input(0, "hdmi1"));
		EXPECT_SIM("hdmi1", "get 1 input");
	}
	wire_sim(w, "option quirk no-group-off");
	EXPECT_EQ(ON, wire_get(w, 0, POWER));
	wire_close(w);
}

TEST(a_broadcast_goes_out_in_the_framing_of_the_chain)
{
	EACH(quirks, "no-group-off", "group-off") {
		open_with("philips-sicp", 3, quirks);
		EXPECT_EQ(0, wire_set(w, 3, POWER, OFF));
		wire_pass(w, 1000 * MS);
		EXPECT_SIM("off", "get 1 power");
		EXPECT_SIM("off", "get 3 power");
		wire_close(w);
	}
}

/* Group 25 is the power's code, and 21 and 24 are those of the refusals. */
TEST(a_reply_may_name_any_group)
{
	for (int group = 1; group <= 254; group++) {
		wire_open(w, "philips-sicp", 1);
		wire_sim(w, "set 1 group %d", group);
		wire_sim(w, "arm ignore 1");
		EXPECT_EQ(ON, wire_get(w, 0, POWER));
		EXPECT_EQ(20, wire_get(w, 0, VOLUME));
		wire_close(w);
	}
}

TEST(no_input_selects_another_on_any_generation)
{
	EACH(quirks, PHILIPS) {
		ASSERT_EQ(ON, open_philips(quirks));
		EACH(name, "hdmi2", "displayport", "dvi", "dvi_card", "vga", "component", "video",
		     "s_video", "usb", "slot", "hdmi1") {
			EXPECT_EQ(0, set_input(0, name));
			EXPECT_SIM(name, "get 1 input");
			EXPECT_EQ(wire_choice(w, INPUT, name), wire_get(w, 0, INPUT));
		}
		EACH(name, "hdmi3", "hdmi4", "displayport2", "usb2", "player") {
			const bool lacks = strstr(quirks, "old-codes");

			wire_forget(w);
			EXPECT_EQ(lacks ? -EREMOTEIO : 0, set_input(0, name));
			EXPECT_SIM(lacks ? "hdmi1" : name, "get 1 input");
			EXPECT_EQ(lacks, !strstr(w->log, "AC"));
		}
		wire_close(w);
	}
}

TEST(a_refusal_does_not_bring_out_the_older_codes)
{
	ASSERT_EQ(ON, open_philips("no-old-codes"));
	wire_sim(w, "replay sent 09 01 00 AC 0D 09 01 00 A1");
	wire_sim(w, "replay received 06 01 00 00 18 1F");
	wire_sim(w, "set 1 input vga");
	set_input(0, "hdmi1");
	EXPECT_SENT("AD AC0D090100 AC0D090100 19");
	wire_close(w);
}

TEST(an_older_display_on_an_unlisted_input_still_gets_its_own_codes)
{
	ASSERT_EQ(ON, open_philips("old-codes"));
	wire_sim(w, "set 1 input usb2");
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, wire_get(w, 0, INPUT));
	EXPECT_EQ(0, set_input(0, "hdmi1"));
	EXPECT_SENT("AD AD AC09000100");
	wire_close(w);
}

TEST(a_write_of_the_volume_keeps_the_rest_of_the_report)
{
	ASSERT_EQ(ON, open_philips("no-short-reports"));
	wire_sim(w, "set 1 audio_out_volume 50");
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 22));
	wire_sim(w, "option quirk short-reports");
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 100));
	EXPECT_SENT("45 441632 45 45 4464 45");
	wire_close(w);
}

TEST(a_value_that_is_acknowledged_and_ignored_is_an_error)
{
	ASSERT_EQ(ON, open_philips("volume-60"));
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 60));
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, VOLUME, 61));
	wire_sim(w, "set 1 input vga");
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, ASPECT, wire_choice(w, ASPECT, "21:9")));
	wire_close(w);
}

TEST(an_android_source_has_no_backlight_and_all_else_works)
{
	ASSERT_EQ(ON, open_philips("no-old-codes"));
	wire_sim(w, "set 1 input browser");
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, BACKLIGHT, 10));
	EXPECT_EQ(NULL, strstr(w->log, "32"));
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	wire_close(w);
}

/* Any byte from 04 to 28 may be a size, and then swallows the start of the reply. */
TEST(a_reply_is_found_behind_any_stray_byte)
{
	EACH(quirks, "no-group-off", "group-off") {
		ASSERT_EQ(ON, open_philips(quirks));
		for (int byte = 0; byte <= 0xff; byte++) {
			struct call call;

			wire_sim(w, "set 1 volume %d", byte % 101);
			start(&call, wire_read(w, 0, VOLUME));
			wire_inject(w, panel_span(&(u8){ byte }, 1));
			EXPECT_EQ(0, wire_wait(w, &call));
			EXPECT_EQ(byte % 101, call.job.value);
		}
		wire_close(w);
	}
}

TEST(an_echo_is_no_acknowledgment)
{
	ASSERT_EQ(ON, open_philips("no-group-off"));
	wire_sim(w, "option fault echo=1,ignore=1");
	EXPECT_NE(0, wire_set(w, 0, MUTE, 1));
	wire_close(w);
}

TEST(a_panasonic_gets_as_many_digits_of_volume_as_it_gives)
{
	open_with("panasonic-th", 0, "no-plasma");
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 5));
	EXPECT_SENT("QAV AVL:005");
	wire_close(w);

	open_with("panasonic-th", 0, "plasma");
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 5));
	EXPECT_EQ(0, wire_set(w, 0, VOLUME, 0));
	EXPECT_SENT("QAV AVL:05 QAV AVL:00");
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, VOLUME, 64));
	EXPECT_EQ(-EREMOTEIO, wire_set(w, 0, VOLUME, 100));
	EXPECT_SIM("0", "get 1 volume");
	wire_close(w);
}

TEST(a_number_that_has_lost_a_digit_is_read_again)
{
	open_with("panasonic-th", 0, "no-plasma");
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	wire_sim(w, "replay sent 02 51 41 56 03");
	wire_sim(w, "replay received 02 51 41 56 3A 30 32 03");
	wire_sim(w, "replay sent 02 51 41 56 03");
	wire_sim(w, "replay received 02 51 41 56 3A 30 32 30 03");
	EXPECT_EQ(20, wire_get(w, 0, VOLUME));
	wire_close(w);
}

TEST(a_panasonic_that_obeys_only_power_on_in_standby_is_switched_on)
{
	EACH(standby, "eco low", "quirk standby-refuses") {
		wire_open(w, "panasonic-th", 0);
		wire_sim(w, "option %s", standby);
		EXPECT_EQ(0, wire_set(w, 0, POWER, OFF));
		EXPECT_EQ(-EHOSTDOWN, wire_set(w, 0, VOLUME, 5));
		EXPECT_EQ(0, wire_set(w, 0, POWER, ON));
		EXPECT_SIM("on", "get 1 power");
		wire_close(w);
	}
}

TEST(a_projector_does_not_pass_for_a_display)
{
	open_with("panasonic-th", 0, "bare-values");
	EXPECT_GT(0, wire_get(w, 0, POWER));
	EXPECT_GT(0, wire_set(w, 0, VOLUME, 5));
	EXPECT_SIM("0", "count writes");
	wire_close(w);
}

TEST_HARNESS_MAIN
