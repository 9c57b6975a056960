// SPDX-License-Identifier: GPL-2.0
/* The pace of the wire, and the timing rules on both sides of their limits. */
#include "bench.h"
#include "kselftest_harness.h"

TEST(pace)
{
	bench_start("th-32ef1", NULL);
	/* Five bytes out, 10 ms, and seven bytes back, at 960 bytes a second. */
	ASK("<QPW>", "<QPW:1>");
	EXPECT_EQ(22500U, (bench.last_at + 500) / 1000);
	EXPECT_EQ(1U, bench.pieces);

	TELL("option baud 0");
	TELL("option latency 0");
	bench_send("<QPW>");
	EXPECT_STREQ("<QPW:1>", bench_run(0));

	TELL("option baud 1200");
	TELL("option chunk 1");
	bench_send("<QPW>");
	EXPECT_STREQ("", bench_run(49));
	EXPECT_STREQ("<", bench_run(2));
	EXPECT_STREQ("QPW:1>", bench_run(50));
}

/* Counts what @second breaks when it starts @ms after the start of @first. */
static const char *broken(const char *rule, const char *first, unsigned int ms, const char *second)
{
	bench_run(5000);
	TELL("reset");
	bench_send(first);
	bench_run(ms);
	bench_send(second);
	return TELL(rule);
}

TEST(gap)
{
	bench_start("th-55lfv9", "1,2");
	/* The first request takes 13.5 ms. */
	EXPECT_STREQ("1", broken("count gap", "<RAD:001;QPW>", 763, "<RAD:002;QPW>"));
	EXPECT_STREQ("0", broken("count violations", "<RAD:001;QPW>", 764, "<RAD:002;QPW>"));
	TELL("option timing display");
	EXPECT_STREQ("0", broken("count violations", "<RAD:001;QPW>", 100, "<RAD:002;QPW>"));
	EXPECT_STREQ("1", broken("count gap", "<RAD:001;QPW>", 100, "<RAD:001;QPW>"));
	EXPECT_STREQ("1", broken("count gap", "<RAD:000;PON>", 100, "<RAD:002;QPW>"));
	TELL("option timing off");
	EXPECT_STREQ("0", broken("count violations", "<RAD:001;QPW>", 0, "<RAD:001;QPW>"));

	bench_start("th-32ef1", NULL);
	EXPECT_STREQ("0", broken("count violations", "<IMS:HM2>", 30, "<QAS>"));
}

TEST(settle)
{
	static const char *const noted[] = { "<DAM>",	  "<DAM:WISC>", "<QAS>",    "<VPC:BLT001>",
					     "<QPC:BLT>", "<DGE:ASU1>", "<QST:SGS>" };

	bench_start("th-55lfv9", NULL);
	for (size_t i = 0; i < ARRAY_SIZE(noted); i++) {
		EXPECT_STREQ("1", broken("count settle", "<IMS:PC1>", 1209, noted[i]));
		EXPECT_STREQ("0", broken("count violations", "<IMS:PC1>", 1210, noted[i]));
	}
	EXPECT_STREQ("0", broken("count violations", "<IMS:HM2>", 800, "<QAV>"));
}

TEST(overlap)
{
	bench_start("gpo-ts", NULL);
	EXPECT_STREQ("1", broken("count overlap", "<001PWSR0000>", 37, "<001PWSR0000>"));
	EXPECT_STREQ("0", broken("count overlap", "<001PWSR0000>", 38, "<001PWSR0000>"));
	EXPECT_STREQ("0", broken("count overlap", "<000PWRW-ON0>", 0, "<001PWSR0000>"));
	TELL("option latency 2000");
	EXPECT_STREQ("1", broken("count overlap", "<001PWSR0000>", 1000, "<001PWSR0000>"));
	EXPECT_STREQ("0", broken("count overlap", "<001PWSR0000>", 1014, "<001PWSR0000>"));
}

TEST(own_delay_is_no_violation)
{
	bench_start("th-55lfv9", NULL);
	/* Sent at 0 and at 800 ms, but the first was read 700 ms late. */
	sim_line_input_since(bench.line, 0, 700 * SIM_MS, "\002QPW\003", 5);
	sim_line_input_since(bench.line, 700 * SIM_MS, 800 * SIM_MS, "\002QPW\003", 5);
	/* Two read at once after a stall of two seconds. */
	sim_line_input_since(bench.line, 1500 * SIM_MS, 3500 * SIM_MS, "\002QPW\003\002QPW\003",
			     10);
	SHOWS("count frames", "4");
	SHOWS("count violations", "0");
}

TEST(unfinished_request)
{
	bench_start("th-55lfv5", NULL);
	bench_send("A6 01 00 00 00 03 01 19");
	bench_run(100);
	ASK("A6 01 00 00 00 03 01 19 BC", "21 01 00 00 04 01 00 04 21");
	ASK("A6 01 00 00 00 03 01 19", "");
	ASK("A6 01 00 00 00 03 01 19 BC", "21 01 00 00 04 01 19 02 3E");
}

TEST(hold)
{
	bench_start("th-32ef1", NULL);
	TELL("hold");
	ASK("<AVL:005>", "");
	SHOWS("count held", "1");
	SHOWS("get 1 volume", "5");
	TELL("release");
	EXPECT_STREQ("<AVL>", bench_run(6));
}

TEST_HARNESS_MAIN
