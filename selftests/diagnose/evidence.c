// SPDX-License-Identifier: GPL-2.0
/* Which traffic is text, which is frames, and which points at the baud rate. */
#include "kselftest_harness.h"

#include <codec/codec.h>

#include "probe/evidence.h"

#define QUERIES "\002AD94;RAD:001;QPW\003\xa6\x01\0\0\0\x03\x01\x19\xbc\017001PWSR0000\r"

static struct verdict weigh(struct panel_span heard)
{
	const struct panel_span said = PANEL_TEXT(QUERIES);
	struct evidence evidence = {};

	record_add(&evidence.said, said.data, said.len);
	record_add(&evidence.heard, heard.data, heard.len);
	return evidence_weigh(&evidence);
}

TEST(a_console_is_seen_through_its_echo)
{
	struct verdict verdict =
		weigh(PANEL_TEXT("^BAD94;RAD:001;QPW^C\xa6^A^@^@^@^C^A^Y\xbc^O001PWSR0000\r\n"
				 "Unknown command\r\n=> "));

	ASSERT_EQ(PROBE_FOREIGN, verdict.outcome);
	EXPECT_STREQ("the other end says \"Unknown command\"", verdict.foreign.cause);
	verdict = weigh(PANEL_TEXT(QUERIES "\nPassword: "));
	ASSERT_EQ(PROBE_FOREIGN, verdict.outcome);
	EXPECT_STREQ("the other end says \"Password:\"", verdict.foreign.cause);
}

TEST(a_quote_is_bounded_and_cannot_be_closed_from_within)
{
	uint8_t text[EVIDENCE_SIZE];
	struct verdict verdict = weigh(PANEL_TEXT("say \"no\" \\ to \x9b colours"));

	EXPECT_STREQ("the other end says \"say \\x22no\\x22 \\x5c to \\x9b colours\"",
		     verdict.foreign.cause);
	memset(text, '"', sizeof(text));
	verdict = weigh(panel_span(text, sizeof(text)));
	EXPECT_NE(NULL, strstr(verdict.foreign.cause, "\\x22...\""));
}

TEST(a_reply_of_one_character_is_a_sound_frame)
{
	const struct verdict verdict = weigh(PANEL_TEXT("\0021\003\002ER401\003"));

	EXPECT_EQ(PROBE_NO_MODEL, verdict.outcome);
	EXPECT_STREQ("<1>", verdict.frame);
}

TEST(a_wrong_checksum_shows_that_the_rate_is_right)
{
	const struct verdict verdict = weigh(PANEL_TEXT("\x21\x01\0\0\x04\x01\x19\x02\x00"));

	EXPECT_EQ(PROBE_GARBAGE, verdict.outcome);
	EXPECT_TRUE(verdict.framed);
}

TEST(a_glitch_is_silence)
{
	EXPECT_EQ(PROBE_SILENT, weigh(PANEL_TEXT("\0\xff")).outcome);
}

TEST(random_bytes_are_garbage)
{
	unsigned int seed = 1;
	uint8_t noise[64];

	for (int round = 0; round < 2000; round++) {
		for (size_t i = 0; i < sizeof(noise); i++)
			noise[i] = rand_r(&seed) >> 8;
		ASSERT_EQ(PROBE_GARBAGE, weigh(panel_span(noise, sizeof(noise))).outcome);
	}
}

TEST_HARNESS_MAIN
