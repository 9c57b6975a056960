// SPDX-License-Identifier: GPL-2.0
/*
 * PJLink's digests and the prompts of a Sharp PN, against a scripted server. The
 * digests were made with md5sum and sha256sum.
 */
#include "kselftest_harness.h"
#include "server.h"

#define PASSWORD "JBMIAProjectorLink"
#define GREETING "PJLINK 1 498e4a67\r"
#define QUERY "%1POWR ?\r"
#define STEP "%2SVOL 1\r"
#define MD5 "5d8409bc1c3fa39749434aa3a5c38682"
#define SWAPPED "0bcc65153bf82f5f21057dfa3877ed6bd60f986762f7f680dda6d6ef44c1324e"
#define THEIR_NONCE "3db2e1c0F0e1d2c3b4a5968778695a4b"
#define OUR_NONCE "0102030405060708090a0b0c0d0e0f10"
#define NEGOTIATED "30e27c3918e8ad5d1f367cc3eefeaec62c4ddb53a68f98d0041461296ff6afde"
#define REFUSAL "PJLINK ERRA\r"
/* What a login gets for each of its steps. */
#define STEP_MS 4000
#define DENIED_MS 900000

static bool says_and_hears(const char *said, const char *heard)
{
	server_says(said);
	return !strcmp(server_hears(), heard);
}

/* The link has hung up, and comes back at once. */
static bool comes_back(void)
{
	const bool hung_up = !*server_hears();

	close(peer);
	return hung_up && server_accepts();
}

static bool start_inquiry(void)
{
	return start("pjlink", PASSWORD) && says_and_hears(GREETING, "PJLINK 2\r");
}

static bool admits_md5(void)
{
	if (!says_and_hears(GREETING, MD5 QUERY))
		return false;
	server_says("%1POWR=1\r");
	return way.carrier == PANEL_CARRIER_UP && !outages && !delivered[0];
}

static bool start_md5(void)
{
	if (!start_inquiry())
		return false;
	server_says(REFUSAL);
	return comes_back() && admits_md5();
}

/* A second request waits for a moment, in case the other end closes. */
static const char *hears_of(const char *request)
{
	submit(request);
	advance(500);
	return server_hears();
}

TEST(pjlink_without_a_password_gets_no_digest)
{
	ASSERT_TRUE(start("pjlink", PASSWORD));
	server_says("pjlink 0\r\n");
	ASSERT_TRUE(exchange(QUERY, "%1powr=0\r\n"));
	EXPECT_STREQ("%1powr=0\r", delivered);
}

TEST(pjlink_loses_its_nuls_and_control_bytes)
{
	static const char reply[] = "\0%1NAME=\0A\033[2J\xc3\xa9\0\r\0";

	ASSERT_TRUE(start("pjlink", NULL));
	server_says("PJLINK 0\r");
	ASSERT_STREQ("%1NAME ?\r", hears_of("%1NAME ?\r"));
	send(peer, reply, sizeof(reply), 0);
	server_says("");
	EXPECT_STREQ("%1NAME=A?[2J\xc3\xa9\r", delivered);
}

TEST(pjlink_negotiates_sha_256)
{
	struct session *session = &way.connection.session;
	uint8_t line[SCHEME_REQUEST_MAX] = "";
	char first[SCHEME_REQUEST_MAX];

	ASSERT_TRUE(start_inquiry());
	server_says("PJLINK 2 " THEIR_NONCE "\r");
	snprintf(first, sizeof(first), "%s", server_hears());
	EXPECT_EQ(32U + 64, strspn(first, "0123456789abcdef"));
	EXPECT_STREQ(QUERY, first + 32 + 64);

	/* The same again, with a nonce that is known. */
	for (uint8_t i = 0; i < PJLINK_NONCE_SIZE; i++)
		session->pjlink.our_nonce[i] = i + 1;
	session->tried = false;
	scheme_pjlink.wrap(session, (const uint8_t *)QUERY, strlen(QUERY), line);
	EXPECT_STREQ(OUR_NONCE NEGOTIATED QUERY, (char *)line);
	EXPECT_STRNE(first, (char *)line);

	server_says("%1POWR=1\r");
	EXPECT_STREQ(STEP, hears_of(STEP));
}

FIXTURE(old)
{
	int unused;
};

FIXTURE_VARIANT(old)
{
	const char *answer;
	bool closes;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(old, refusal) { .answer = REFUSAL };
FIXTURE_VARIANT_ADD(old, error) { .answer = "ERR1\r" };
FIXTURE_VARIANT_ADD(old, echo) { .answer = "PJLINK 2\r" };
FIXTURE_VARIANT_ADD(old, short_nonce) { .answer = "PJLINK 2 3db2e1c0\r" };
FIXTURE_VARIANT_ADD(old, silence) { .answer = NULL };
FIXTURE_VARIANT_ADD(old, hang_up) { .closes = true };
/* clang-format on */

FIXTURE_SETUP(old)
{
	ASSERT_TRUE(start_inquiry());
}

FIXTURE_TEARDOWN(old)
{
	link_stop(&way);
}

TEST_F(old, pjlink_falls_back_to_md5_and_stays_with_it)
{
	if (variant->answer)
		server_says(variant->answer);
	else if (variant->closes)
		server_closes();
	else
		advance(STEP_MS);
	ASSERT_TRUE(variant->closes ? server_accepts() : comes_back());
	ASSERT_TRUE(admits_md5());
	ASSERT_STREQ(QUERY, hears_of(QUERY));
	server_says("%1POWR=1\r");

	server_closes();
	ASSERT_TRUE(server_accepts());
	submit(STEP);
	EXPECT_TRUE(says_and_hears(GREETING, MD5 STEP));
}

TEST(pjlink_that_is_slow_to_free_its_one_connection_is_no_outage)
{
	ASSERT_TRUE(start_inquiry());
	server_says(REFUSAL);
	ASSERT_TRUE(comes_back());
	server_closes();
	advance(100);
	ASSERT_TRUE(server_accepts());
	EXPECT_TRUE(admits_md5());
}

TEST(pjlink_that_another_controller_holds_is_named)
{
	ASSERT_TRUE(start("pjlink", PASSWORD));
	server_says(REFUSAL);
	EXPECT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	EXPECT_NE(NULL, strstr(way.why, "one controller"));
}

static bool reaches_the_swapped_hash(void)
{
	if (!start_inquiry())
		return false;
	server_says(REFUSAL);
	if (!comes_back() || !says_and_hears(GREETING, MD5 QUERY))
		return false;
	server_says(REFUSAL);
	return comes_back() && says_and_hears(GREETING, SWAPPED QUERY);
}

TEST(pjlink_may_just_have_swapped_the_hash)
{
	ASSERT_TRUE(reaches_the_swapped_hash());
	server_says("%1POWR=ERR3\r");
	EXPECT_EQ(PANEL_CARRIER_UP, way.carrier);
	EXPECT_EQ(0U, outages);
}

TEST(pjlink_gets_a_wrong_password_again_only_when_the_file_changes)
{
	ASSERT_TRUE(reaches_the_swapped_hash());
	server_says(REFUSAL);
	EXPECT_EQ(PANEL_CARRIER_DENIED, way.carrier);
	EXPECT_NE(NULL, strstr(way.why, "wrong password"));
	advance(DENIED_MS - 2000);
	EXPECT_EQ(LINK_DENIED, way.state);
	EXPECT_FALSE(readable(listener, 0));
	write_credentials("another");
	advance(1000);
	ASSERT_TRUE(server_accepts());
	EXPECT_TRUE(says_and_hears(GREETING, "PJLINK 2\r"));
}

TEST(pjlink_that_hangs_up_on_a_password_is_left_alone_too)
{
	static const char *const tries[] = { MD5 QUERY, SWAPPED QUERY, MD5 QUERY };

	ASSERT_TRUE(start_inquiry());
	for (size_t i = 0; i < ARRAY_SIZE(tries); i++) {
		server_closes();
		advance(500);
		ASSERT_TRUE(server_accepts());
		ASSERT_TRUE(says_and_hears(GREETING, tries[i]));
	}
	server_closes();
	advance(DENIED_MS - 2000);
	EXPECT_EQ(PANEL_CARRIER_DENIED, way.carrier);
	EXPECT_FALSE(readable(listener, 0));
}

TEST(pjlink_without_credentials_gets_nothing)
{
	ASSERT_TRUE(start("pjlink", NULL));
	EXPECT_TRUE(says_and_hears(GREETING, ""));
	EXPECT_EQ(PANEL_CARRIER_DENIED, way.carrier);
}

TEST(a_digest_that_was_voided_is_renewed_and_the_request_sent_once_more)
{
	ASSERT_TRUE(start_md5());
	for (int i = 0; i < 3; i++) {
		ASSERT_STREQ(QUERY, hears_of(QUERY));
		server_says("%1POWR=1\r");
		ASSERT_STREQ(STEP, hears_of(STEP));
		server_says(REFUSAL);
		ASSERT_TRUE(comes_back());
		ASSERT_TRUE(says_and_hears(GREETING, MD5 STEP));
		server_says("%2SVOL=OK\r");
	}
	EXPECT_EQ(0U, outages);

	/* This one follows a request that was obeyed. */
	server_says(REFUSAL);
	ASSERT_TRUE(comes_back());
	server_says(GREETING);
	EXPECT_STREQ(MD5 QUERY, hears_of(QUERY));
}

TEST(an_idle_pjlink_is_left_to_others_until_the_next_request)
{
	ASSERT_TRUE(start_md5());
	advance(30000);
	server_closes();
	advance(3600000);
	EXPECT_EQ(LINK_IDLE, way.state);
	EXPECT_FALSE(readable(listener, 0));
	submit(STEP);
	ASSERT_TRUE(server_accepts());
	EXPECT_TRUE(says_and_hears(GREETING, MD5 STEP));
	EXPECT_EQ(0U, outages);
}

static bool answers_prompts(const char *user, const char *password)
{
	server_says("\r\nLog");
	return says_and_hears("in:", user) && says_and_hears("\r\nPassword:", password);
}

TEST(prompts_get_user_and_password_and_their_verdict_stays_off_the_line)
{
	ASSERT_TRUE(start("tcp", "admin:two words"));
	ASSERT_TRUE(answers_prompts("admin\r", "two words\r"));
	server_says("OK\r");
	server_says("\n");
	ASSERT_TRUE(exchange("VOLM0030\r", "OK\r\n"));
	EXPECT_STREQ("OK\r\n", delivered);

	/* After an idle close, no request goes ahead of the next login. */
	server_closes();
	ASSERT_TRUE(server_accepts());
	submit("INPS0000\r");
	advance(1000);
	ASSERT_TRUE(answers_prompts("admin\r", "two words\r"));
	EXPECT_TRUE(says_and_hears("\r\nOK\r\n", "INPS0000\r"));
	EXPECT_EQ(0U, outages);
}

TEST(a_request_that_went_ahead_of_the_prompt_is_sent_after_a_new_login)
{
	ASSERT_TRUE(start_raw());
	ASSERT_TRUE(exchange("INPS0000\r", "Login:"));
	ASSERT_TRUE(comes_back());
	ASSERT_TRUE(answers_prompts("\r", "\r"));
	EXPECT_TRUE(says_and_hears("OK\r\n", "INPS0000\r"));
	EXPECT_STREQ("", delivered);
}

TEST(each_form_of_refusal_ends_the_tries)
{
	static const char *const refusals[] = { "Login incorrect\r\n", "\r\nLogin:",
						"\r\nUser Name or Password mismatch.\r\n" };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(refusals); i++) {
		ASSERT_TRUE(start("tcp", i % 2 ? "a:b" : NULL));
		ASSERT_TRUE(i % 2 ? answers_prompts("a\r", "b\r") : answers_prompts("\r", "\r"));
		EXPECT_TRUE(says_and_hears(refusals[i / 2], ""));
		EXPECT_NE(NULL, strstr(way.why, i % 2 ? "wrong password" : "wants a password"));
		advance(DENIED_MS - 2000);
		EXPECT_EQ(PANEL_CARRIER_DENIED, way.carrier);
		EXPECT_FALSE(readable(listener, 0));
	}
}

TEST(a_display_that_gives_no_verdict_is_spoken_to)
{
	ASSERT_TRUE(start("tcp", "a:b"));
	ASSERT_TRUE(answers_prompts("a\r", "b\r"));
	advance(STEP_MS);
	ASSERT_TRUE(exchange("\002QPW\003", "\002QPW:1\003"));
	EXPECT_STREQ("\002QPW:1\003", delivered);
}

TEST(what_only_starts_like_a_prompt_gets_no_password_and_loses_no_byte)
{
	static const char *const texts[] = { "\r\nkiosk login: ", "login: ", "LOCKED\r\n",
					     "Logout" };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		delivered[0] = '\0';
		ASSERT_TRUE(start("tcp", "a:b"));
		advance(2000);
		ASSERT_TRUE(exchange("POWR????\r", texts[i]));
		EXPECT_STREQ(texts[i], delivered);
		EXPECT_STREQ("next", hears_of("next"));
	}
}

TEST_HARNESS_MAIN
