// SPDX-License-Identifier: GPL-2.0
/* What the rules of a framing file ask of the scheduler. The test plays the display. */

#include "scripted.h"

#define THINK (60 * MS)
#define MODEL(keys) "[model]\nformat = 2\ntimeout_ms = 1000\n" keys
#define SHARP                                                                       \
	MODEL("protocol = sharp-pn\n[setting power]\nset = POWR000{value}\n"        \
	      "get = POWR????\nreply = {value}\nvalue = off=0, on=1\n"              \
	      "[setting hue]\nset = TINT{value}\nget = TINT????\nreply = {value}\n" \
	      "value = 0..60, width 4")
#define NEC                                                                             \
	MODEL("protocol = nec\n[setting power]\nset = AC203D6000{value}\nget = C00D6\n" \
	      "reply = 0000D6000004000{value}\nvalue = off=4, on=1")
#define BENQ                                                                      \
	MODEL("protocol = benq\nids = 1-98\n[setting power]\nset = s!00{value}\n" \
	      "get = gl000\nreply = rl00{value}\nvalue = off=2, on=1")

#define NEC_BUSY "\00100AB04\002BE\003\001\r"
#define NEC_ON "\00100AD12\0020000D60000040001\003\x70\r"
#define NEC_KEY PANEL_TEXT("AC210002003")
#define NEC_KEY_DONE "\00100AB0A\002C3100020\003\x00\r"

static struct call call;
static size_t served;

static void attach(const char *file, unsigned int displays)
{
	load(file, displays, 1);
	wire_start(w);
}

/* Waits for the next request and answers it. False if none comes. */
static bool answer(struct panel_span reply)
{
	while (w->frames == served && !call.done && wire_step(w, w->now + 100 * SIM_SECOND))
		;
	if (w->frames == served)
		return false;
	served = w->frames;
	wire_pass(w, THINK);
	wire_inject(w, reply);
	return true;
}

#define ANSWER(reply) ASSERT_TRUE(answer(PANEL_TEXT(reply)))

TEST(wait_starts_the_time_out_anew)
{
	attach(SHARP, 0);
	start(&call, wire_raw(w, 0, PANEL_TEXT("INPS0010"), 0));
	ANSWER("WAIT\r\n");
	for (int i = 0; i < 3; i++) {
		wire_pass(w, 900 * MS);
		wire_inject(w, PANEL_TEXT("WAIT\r\n"));
	}
	/* The reply is under way when that time is up. */
	wire_pass(w, 990 * MS);
	wire_inject(w, PANEL_TEXT("OK"));
	wire_pass(w, 100 * MS);
	EXPECT_FALSE(call.done);
	wire_inject(w, PANEL_TEXT(" 001\r\n"));
	EXPECT_EQ(0, wire_wait(w, &call));
	EXPECT_STREQ("OK", (char *)call.transact.reply);
	EXPECT_SENT("INPS0010");
}

TEST(a_display_cannot_make_a_caller_wait_for_ever)
{
	attach(SHARP, 0);
	start(&call, wire_raw(w, 0, PANEL_TEXT("INPS0010"), 0));
	ANSWER("WAIT\r\n");
	for (int i = 0; i < 200 && !call.done; i++) {
		wire_pass(w, 900 * MS);
		wire_inject(w, PANEL_TEXT("WAIT\r\n"));
	}
	ASSERT_TRUE(call.done);
	EXPECT_EQ(-ETIMEDOUT, call.job.result);
	EXPECT_EQ(NULL, strstr(w->log + 1, "INPS"));
}

TEST(a_busy_display_gets_even_a_key_again)
{
	attach(NEC, 1);
	start(&call, wire_raw(w, 0, NEC_KEY, 0));
	for (int i = 0; i < 5; i++)
		ANSWER(NEC_BUSY);
	ANSWER(NEC_KEY_DONE);
	EXPECT_EQ(0, wire_wait(w, &call));
	EXPECT_EQ(6, w->frames);
	EXPECT_LT(5 * 250 * MS, call.done_at - call.submitted_at);
}

TEST(a_key_is_not_repeated_on_a_doubtful_busy_reply)
{
	attach(NEC, 1);
	start(&call, wire_raw(w, 0, NEC_KEY, 0));
	ANSWER("\x80" NEC_BUSY);
	while (answer(PANEL_TEXT(NEC_ON)))
		;
	EXPECT_EQ(-EREMOTEIO, wire_wait(w, &call));
	EXPECT_EQ(2, w->frames);
}

TEST(a_read_waits_for_a_busy_display_but_not_for_ever)
{
	attach(NEC, 1);
	start(&call, wire_read(w, 0, POWER));
	for (int i = 0; i < 4; i++)
		ANSWER(NEC_BUSY);
	ANSWER(NEC_ON);
	EXPECT_EQ(0, wire_wait(w, &call));
	EXPECT_EQ(ON, call.job.value);

	start(&call, wire_raw(w, 0, PANEL_TEXT("C0060"), 0));
	while (w->frames < 100 && answer(PANEL_TEXT(NEC_BUSY)))
		;
	ASSERT_TRUE(call.done);
	EXPECT_EQ(-EREMOTEIO, call.job.result);
	EXPECT_GT(5 * SIM_SECOND, call.done_at - call.submitted_at);
	EXPECT_EQ(PANEL_LINK_OK, w->displays[0].link);
}

TEST(a_refusal_of_another_command_is_not_this_ones)
{
	attach("samsung-mdc", 1);
	start(&call, wire_raw(w, 0, PANEL_TEXT("\xb0\x1a"), 0));
	ANSWER("\xaa\xff\x01\x03\x4e\x71\x01\xc3");
	EXPECT_FALSE(call.done);
	wire_inject(w, PANEL_TEXT("\xaa\xff\x01\x03\x41\xb0\x1a\x0e"));
	EXPECT_EQ(0, wire_wait(w, &call));
}

static bool only_reads(struct panel_span payload)
{
	call = wire_raw(w, 0, payload, PANEL_CMD_QUERY);
	return panel_sched_only_reads(&w->model, &call.transact);
}

TEST(a_reader_may_send_the_queries_of_the_model_alone)
{
	attach("samsung-mdc", 1);
	EXPECT_TRUE(only_reads(PANEL_TEXT("\x11")));
	EXPECT_TRUE(only_reads(PANEL_TEXT("\x24")));
	EXPECT_TRUE(only_reads(PANEL_TEXT("\xc8\x81")));
	EXPECT_FALSE(only_reads(PANEL_TEXT("\x11\x00")));
	EXPECT_FALSE(only_reads(PANEL_TEXT("\xc8\x81\x01")));
	EXPECT_FALSE(only_reads(PANEL_TEXT("\x9f")));
	wire_close(w);

	/* These look like queries, but are a wall of 15 by 15 and a key. */
	attach("lg-signage", 1);
	EXPECT_TRUE(only_reads(PANEL_TEXT("kg ff")));
	EXPECT_FALSE(only_reads(PANEL_TEXT("dd ff")));
	EXPECT_FALSE(only_reads(PANEL_TEXT("mc ff")));
	wire_close(w);

	attach(SHARP, 0);
	EXPECT_TRUE(only_reads(PANEL_TEXT("TINT????")));
	EXPECT_FALSE(only_reads(PANEL_TEXT("RSET????")));
	wire_close(w);

	attach("gpo-ts", 1);
	EXPECT_TRUE(only_reads(PANEL_TEXT("XYZR0000")));
	EXPECT_FALSE(only_reads(PANEL_TEXT("PWRWOFF0")));
}

TEST(the_broadcast_address_is_an_id_only_for_a_lone_display)
{
	const char *fault;

	load("lg-tv", 2, 0);
	EXPECT_EQ(-EINVAL, panel_model_check(&w->model, w->props, &fault));
	wire_close(w);

	load("lg-tv", 1, 0);
	wire_start(w);
	start(&call, wire_read(w, 0, POWER));
	ANSWER("a 00 OK01x");
	EXPECT_EQ(0, wire_wait(w, &call));
	EXPECT_EQ(ON, call.job.value);
}

TEST(nothing_is_broadcast_in_a_protocol_without_an_address_for_it)
{
	attach(BENQ, 2);
	call = wire_write(w, 2, POWER, OFF);
	EXPECT_EQ(-EOPNOTSUPP, wire_submit(w, &call));
	call = wire_raw(w, 2, PANEL_TEXT("s!002"), 0);
	EXPECT_EQ(-EOPNOTSUPP, wire_submit(w, &call));
	EXPECT_EQ(0, w->frames);
}

TEST_HARNESS_MAIN
