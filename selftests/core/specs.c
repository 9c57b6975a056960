// SPDX-License-Identifier: GPL-2.0
/* What a model of format 2 asks of the scheduler. The test plays the display, in virtual time. */

#include "scripted.h"

#define THINK (30 * MS)
#define STX_POWER                                                            \
	"[setting power]\nset = PO{value}\nget = QPW\nreply = QPW:{value}\n" \
	"value = off=F>0, on=N>1"
#define STX(keys) "[model]\nformat = 2\nprotocol = stx\n" keys "\n" STX_POWER
#define A6(keys)                                                          \
	"[model]\nformat = 2\nprotocol = a6\n" keys "\n[setting power]\n" \
	"set = 18 {value}\nget = 19\nvalue = off=01, on=02\n"

/* The frames that have been answered, or left unanswered. */
static size_t served;

static void attach(const char *file)
{
	load(file, !strstr(file, "protocol = stx"), 1);
	wire_start(w);
}

/* Frames a reply of ID 1 as the vendors' documents say. */
static void send_reply(const char *text)
{
	struct disp_payload payload;
	u8 frame[PANEL_FRAME_MAX], sum = 0;
	const bool is_mdc = !strcmp(model->protocol->name, "mdc");
	size_t len;

	if (disp_payload_parse(model->protocol, text, &payload))
		errx(1, "%s", disp_error_message());
	if (!strcmp(model->protocol->name, "lg")) {
		len = sprintf((char *)frame, "%c 01%sx", *text, text + 1);
	} else if (!model->protocol->binary) {
		len = sprintf((char *)frame, "\2%s\3", text);
	} else {
		const u8 mdc[] = { 0xaa, 0xff, 1, payload.len };
		const u8 a6[] = { 0x21, 1, 0, 0, payload.len + 2, 1 };
		u8 *end = panel_span_put(frame, is_mdc ? panel_span(mdc, sizeof(mdc)) :
							 panel_span(a6, sizeof(a6)));

		len = panel_span_put(end, panel_span(payload.data, payload.len)) - frame;
		for (size_t i = is_mdc; i < len; i++)
			sum = is_mdc ? sum + frame[i] : sum ^ frame[i];
		frame[len++] = sum;
	}
	wire_inject(w, panel_span(frame, len));
}

/* Waits for the next request, and returns its payload. A @reply of NULL is silence. */
static const char *serve(const char *reply)
{
	static char request[DISP_VALUE_SIZE];
	const struct panel_question *question = &w->sched.exchange.question;
	const u64 limit = w->now + 100 * SIM_SECOND;

	while (w->frames == served && wire_step(w, limit))
		;
	if (w->frames == served)
		return "(nothing)";
	served = w->frames;
	disp_payload_format(model->protocol, question->payload.data, question->payload.len, request,
			    sizeof(request));
	if (reply) {
		wire_pass(w, THINK + panel_wire_time(&w->model, 40));
		send_reply(reply);
	}
	return request;
}

#define SERVE(request, reply) ASSERT_STREQ(request, serve(reply))

static struct call call;

static void ask(enum panel_prop prop, u32 max_age_ms)
{
	call = wire_read(w, 0, prop);
	call.job.max_age_ms = max_age_ms;
	if (wire_submit(w, &call))
		abort();
}

static void tell(enum panel_prop prop, s32 value)
{
	start(&call, wire_write(w, 0, prop, value));
}

/* The value or the error of the call, which must need no further frame. */
static int outcome(void)
{
	const int err = wire_wait(w, &call);

	if (w->frames != served)
		errx(1, "a frame too many: %s", w->log);
	return err ? err : call.job.value;
}

static int cached(enum panel_prop prop)
{
	ask(prop, 1000);
	return outcome();
}

TEST(four_frames_give_the_nine_properties_of_a_samsung)
{
	attach("samsung-mdc");
	ask(POWER, 1000);
	SERVE("00", "41 00 01 14 00 22 01 00 00");
	EXPECT_EQ(ON, outcome());
	EXPECT_EQ(wire_choice(w, INPUT, "hdmi1"), cached(INPUT));
	EXPECT_EQ(20, cached(VOLUME));
	EXPECT_EQ(0, cached(MUTE));
	EXPECT_EQ(wire_choice(w, PANEL_PROP_ASPECT, "full"), cached(PANEL_PROP_ASPECT));
	ask(PANEL_PROP_VIDEO_MUTE, 1000);
	SERVE("F9", "41 F9 01");
	EXPECT_EQ(1, outcome());
	ask(BACKLIGHT, 1000);
	SERVE("58", "41 58 64");
	EXPECT_EQ(100, outcome());
	ask(PANEL_PROP_SIGNAL, 1000);
	SERVE("0D", "41 0D 00 00 02 00 36 00");
	EXPECT_EQ(wire_choice(w, PANEL_PROP_SIGNAL, "present"), outcome());
	EXPECT_EQ(54, cached(PANEL_PROP_TEMPERATURE));
	EXPECT_EQ(9, count_reports(PANEL_EVENT_PROP));
}

TEST(a_fresh_read_takes_the_short_query)
{
	attach("samsung-mdc");
	ask(VOLUME, 0);
	SERVE("12", "41 12 09");
	EXPECT_EQ(9, outcome());
}

TEST(a_display_that_refuses_the_shared_query_is_asked_the_other)
{
	attach("samsung-mdc");
	ask(POWER, 1000);
	SERVE("00", "4E 00 01");
	SERVE("11", "41 11 01");
	EXPECT_EQ(ON, outcome());
}

TEST(what_a_reply_says_in_standby_is_not_believed)
{
	attach("samsung-mdc");
	ask(MUTE, 0);
	SERVE("00", "41 00 00 14 01 21 01 00 00");
	SERVE("00", "41 00 00 14 01 21 01 00 00");
	SERVE("11", "41 11 00");
	EXPECT_EQ(-EHOSTDOWN, outcome());
	wire_pass(w, 2 * SIM_SECOND);
	ask(POWER, 1000);
	SERVE("00", "41 00 00 14 01 21 01 00 00");
	EXPECT_EQ(OFF, outcome());
	EXPECT_EQ(NULL, panel_display_known(w->displays, MUTE));
	EXPECT_EQ(1, count_reports(PANEL_EVENT_PROP));
}

TEST(on_a_troubled_line_other_values_need_a_second_reading_too)
{
	attach("samsung-mdc");
	ask(POWER, 0);
	SERVE("11", "41 11 01");
	EXPECT_EQ(ON, outcome());
	send_reply("41 12 05");
	wire_pass(w, 2 * SIM_SECOND);

	ask(POWER, 1000);
	SERVE("00", "41 00 01 14 00 21 01 00 00");
	EXPECT_EQ(ON, outcome());
	ask(VOLUME, 1000);
	SERVE("00", "41 00 01 15 00 21 01 00 00");
	SERVE("00", "41 00 01 15 00 21 01 00 00");
	EXPECT_EQ(21, outcome());
	EXPECT_EQ(0, cached(MUTE));
}

TEST(not_available_is_an_answer_without_a_value)
{
	attach("samsung-mdc");
	ask(MUTE, 0);
	SERVE("00", "41 00 01 FF FF 21 01 00 00");
	EXPECT_EQ(-ENODATA, outcome());
	EXPECT_EQ(NULL, panel_display_known(w->displays, VOLUME));
	EXPECT_EQ(ON, cached(POWER));
	EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
}

TEST(an_acknowledgment_of_another_value_is_checked)
{
	attach("samsung-mdc");
	tell(INPUT, wire_choice(w, INPUT, "hdmi1"));
	SERVE("14 21", "41 14 22");
	EXPECT_EQ(wire_choice(w, INPUT, "hdmi1"), outcome());
	tell(VOLUME, 9);
	SERVE("12 09", "41 12 14");
	/* The first reading may be that acknowledgment again. */
	SERVE("12", "41 12 14");
	SERVE("12", "41 12 14");
	SERVE("12 09", "41 12 09");
	EXPECT_EQ(9, outcome());
}

TEST(lg_has_small_hex_either_case_and_a_reversed_mute)
{
	attach("lg-signage");
	tell(VOLUME, 26);
	SERVE("kf 1a", "f OK1A");
	EXPECT_EQ(26, outcome());
	tell(MUTE, 1);
	SERVE("ke 00", "e OK00");
	EXPECT_EQ(1, outcome());
	ask(INPUT, 0);
	SERVE("xb ff", "b OKD0");
	EXPECT_EQ(wire_choice(w, INPUT, "displayport"), outcome());
}

TEST(a_query_that_is_ignored_costs_little_and_then_nothing)
{
	u64 began;

	attach("lg-signage");
	ask(POWER, 0);
	SERVE("ka ff", "a OK01");
	EXPECT_EQ(ON, outcome());
	began = w->now;
	for (int i = 0; i < 3; i++) {
		ask(BACKLIGHT, 0);
		SERVE("mg ff", NULL);
		if (!i)
			SERVE("mg ff", NULL);
		SERVE("ka ff", "a OK01");
		EXPECT_EQ(-ENODATA, outcome());
	}
	EXPECT_LT(w->now - began, 4 * SIM_SECOND);
	ask(BACKLIGHT, 0);
	SERVE("ka ff", "a OK01");
	EXPECT_EQ(-ENODATA, outcome());

	/* It is tried again, and once it has worked, silence is a fault. */
	wire_pass(w, 20 * SIM_SECOND);
	ask(BACKLIGHT, 0);
	SERVE("mg ff", "g OK32");
	EXPECT_EQ(50, outcome());
	ask(BACKLIGHT, 0);
	for (int i = 0; i < 3; i++)
		SERVE("mg ff", NULL);
	SERVE("ka ff", "a OK01");
	EXPECT_EQ(-ETIMEDOUT, outcome());
}

TEST(an_optional_transact_is_sent_once)
{
	attach("lg-signage");
	start(&call, wire_raw(w, 0, PANEL_TEXT("sn c4 ff"), PANEL_CMD_QUERY | PANEL_CMD_OPTIONAL));
	SERVE("sn c4 ff", NULL);
	SERVE("ka ff", "a OK01");
	SERVE("ka ff", "a OK01");
	EXPECT_EQ(-ENODATA, outcome());
	call = wire_raw(w, 0, PANEL_TEXT("mc 02"), PANEL_CMD_OPTIONAL);
	EXPECT_EQ(-EINVAL, wire_submit(w, &call));
}

TEST(a_number_may_be_sent_without_leading_zeros)
{
	attach(STX("") "\n[setting volume]\nset = AVL:{value}\nget = QAV\nreply = QAV:{value}\n"
		       "value = 0..100, unpadded");
	tell(VOLUME, 0);
	SERVE("AVL:0", "AVL");
	EXPECT_EQ(0, outcome());
	tell(VOLUME, 10);
	SERVE("AVL:10", "AVL");
	EXPECT_EQ(10, outcome());
	tell(VOLUME, 100);
	SERVE("AVL:100", "AVL");
	EXPECT_EQ(100, outcome());
}

TEST(numbers_may_narrow_be_signed_and_be_scaled)
{
	attach(STX("") "\n[setting volume]\nset = AVL:{value}\nget = QAV\nreply = QAV:{value}\n"
		       "value = 0..50, width up to 4, divide 2\n"
		       "[setting temperature]\nget = QTM\nreply = QTM{skip 2}{value},{*}\n"
		       "value = -55..125, hex, width 4, signed, divide 2, unavailable 00FC");
	tell(VOLUME, 7);
	SERVE("AVL:0014", "AVL");
	EXPECT_EQ(7, outcome());
	ask(VOLUME, 0);
	SERVE("QAV", "QAV:9");
	EXPECT_EQ(4, outcome());
	ask(PANEL_PROP_TEMPERATURE, 0);
	SERVE("QTM", "QTM01FFF6,0050");
	EXPECT_EQ(-5, outcome());
	ask(PANEL_PROP_TEMPERATURE, 0);
	SERVE("QTM", "QTM0100FC,");
	SERVE("QTM", "QTM0100FC,");
	EXPECT_EQ(-ENODATA, outcome());
}

TEST(a_write_keeps_the_other_values_of_its_command)
{
	attach(A6("") "[setting backlight]\nset = 32 {keep}{value}{keep}\nget = 33\n"
		      "reply = 33 {skip 1}{value}{*}\nvalue = 0..100");
	tell(BACKLIGHT, 100);
	SERVE("33", "33 01 FF 03 04");
	SERVE("32 01 64 03 04", "00 00");
	EXPECT_EQ(100, outcome());
	start(&call, wire_stepping(w, 0, BACKLIGHT, -1));
	SERVE("33", "33 05 32 06");
	SERVE("32 05 31 06", "00 00");
	EXPECT_EQ(49, outcome());
}

TEST(a_command_may_have_a_time_out_of_its_own)
{
	attach(A6("timeout_ms = 100") "[setting volume]\nset = 44 {value}\nget = 45\n"
				      "value = 0..100\ntimeout_ms = 9000");
	tell(VOLUME, 1);
	SERVE("44 01", NULL);
	wire_pass(w, 8 * SIM_SECOND);
	send_reply("00 00");
	EXPECT_EQ(1, outcome());

	call = wire_raw(w, 0, PANEL_TEXT("\x50"), PANEL_CMD_TIMEOUT);
	EXPECT_EQ(-EINVAL, wire_submit(w, &call));
	call.transact.timeout_ms = 9000;
	EXPECT_EQ(0, wire_submit(w, &call));
	SERVE("50", NULL);
	wire_pass(w, 8 * SIM_SECOND);
	send_reply("00 00");
	EXPECT_EQ(0, wire_wait(w, &call));
}

#define OPENS                                    \
	A6("on_attach = x=on\nwarmup_ms = 5000") \
	"[setting x]\nset = 50 {value}\nvalue = on=01\nstandby = no"

TEST(the_opening_command_is_sent_once)
{
	attach(OPENS);
	SERVE("50 01", "00 00");
	ask(POWER, 0);
	SERVE("19", "19 02");
	SERVE("(nothing)", NULL);
}

TEST(the_opening_command_waits_for_a_display_that_is_off)
{
	u64 on_at;

	attach(OPENS);
	SERVE("50 01", "00 03");
	SERVE("50 01", "00 03");
	SERVE("19", "19 01");
	SERVE("(nothing)", NULL);
	tell(POWER, ON);
	SERVE("18 02", "00 00");
	on_at = w->now;
	SERVE("19", "19 02");
	EXPECT_EQ(ON, outcome());
	SERVE("50 01", "00 00");
	EXPECT_GE(w->now - on_at, 5 * SIM_SECOND);
	SERVE("(nothing)", NULL);
}

TEST(warming_reads_on_and_cooling_off_and_the_opposite_waits)
{
	attach(STX("warmup_ms = 5000\ncooldown_ms = 5000") ", cooling=>2, warming=>3");
	ask(POWER, 0);
	SERVE("QPW", "QPW:2");
	EXPECT_EQ(OFF, outcome());
	tell(POWER, ON);
	/* Longer than the model expects. */
	for (const u64 until = w->now + 8 * SIM_SECOND; w->now < until;)
		SERVE("QPW", "QPW:2");
	SERVE("QPW", "QPW:0");
	SERVE("PON", "PON");
	SERVE("QPW", "QPW:3");
	EXPECT_EQ(ON, outcome());
	tell(POWER, OFF);
	SERVE("QPW", "QPW:3");
	SERVE("QPW", "QPW:1");
	SERVE("POF", "POF");
}

TEST_HARNESS_MAIN
