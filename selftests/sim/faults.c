// SPDX-License-Identifier: GPL-2.0
/* Every fault on every protocol. */
#include "bench.h"
#include "kselftest_harness.h"

FIXTURE(fault)
{
	size_t reply_len;
	uint8_t reply[32];
};

/* @query asks for the volume, 20, and @write sets it to 50. */
FIXTURE_VARIANT(fault)
{
	const char *model, *query, *reply, *wrong_id, *write, *done, *refused, *between;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(fault, stx) {
	.model = "th-55lfv9",
	.query = "<RAD:001;QAV>",
	.reply = "<RAD:001;QAV:020>",
	.wrong_id = "<RAD:002;QAV:021>",
	.write = "<RAD:001;AVL:050>",
	.done = "<RAD:001;AVL>",
	.refused = "<RAD:001;ER401>",
	.between = "",
};

FIXTURE_VARIANT_ADD(fault, a6) {
	.model = "th-55lfv5",
	.query = "A6 01 00 00 00 03 01 45 E0",
	.reply = "21 01 00 00 04 01 45 14 74",
	.wrong_id = "21 02 00 00 04 01 45 15 76",
	.write = "A6 01 00 00 00 04 01 44 32 D4",
	.done = "21 01 00 00 04 01 00 00 25",
	.refused = "21 01 00 00 04 01 00 03 26",
	.between = " ",
};

FIXTURE_VARIANT_ADD(fault, gpo) {
	.model = "gpo-ts",
	.query = "<001VOSR0000>",
	.reply = "<001VOS#020#>",
	.wrong_id = "<002VOS#021#>",
	.write = "<001VOLW0500>",
	.done = "<001VOL#050#>",
	.refused = "<001VOLERROR>",
	.between = "",
};
/* clang-format on */

FIXTURE_SETUP(fault)
{
	bench_start(variant->model, NULL);
	ASK(variant->query, variant->reply);
	self->reply_len = bench.len;
	memcpy(self->reply, bench.bytes, bench.len);
}

FIXTURE_TEARDOWN(fault)
{
	sim_line_free(bench.line);
	bench.line = NULL;
}

static const char *joined(const char *first, const char *between, const char *second)
{
	static char text[128];

	snprintf(text, sizeof(text), "%s%s%s", first, between, second);
	return text;
}

#define BOTH(first, second) joined(variant->first, variant->between, variant->second)

static const char *ask_with(struct __test_metadata *_metadata, enum sim_fault fault,
			    const char *request)
{
	const char *reply;

	sim_fault_arm(bench.line, fault, 1);
	reply = bench_ask(request);
	EXPECT_EQ(SIM_FAULT_BIT(fault), sim_faults_take(bench.line));
	return reply;
}

#define ASK_WITH(fault, request, reply) \
	EXPECT_STREQ(reply, ask_with(_metadata, SIM_FAULT_##fault, variant->request))

TEST_F(fault, pieces)
{
	ASK_WITH(SPLIT, query, variant->reply);
	EXPECT_EQ(self->reply_len, bench.pieces);
	ASK_WITH(MERGE, query, BOTH(reply, reply));
	EXPECT_EQ(1U, bench.pieces);
	ASK_WITH(DUPLICATE, query, BOTH(reply, reply));
	EXPECT_EQ(2U, bench.pieces);
	ASK_WITH(ECHO, query, BOTH(query, reply));
	ASK_WITH(WRONG_ID, query, variant->wrong_id);
}

TEST_F(fault, out_of_step)
{
	ASK_WITH(LATE, query, "");
	EXPECT_STREQ(variant->reply, bench_run(300));
	ASK_WITH(STALE, query, variant->reply);
	ASK(variant->write, BOTH(reply, done));
	TELL("set 1 volume 20");
	ASK_WITH(LATE, query, "");
	ASK(variant->write, BOTH(reply, done));
}

TEST_F(fault, outcomes)
{
	ASK_WITH(IGNORE, write, "");
	ASK_WITH(REFUSE, write, variant->refused);
	ASK_WITH(LOSE, write, variant->done);
	SHOWS("get 1 volume", "20");
	ASK_WITH(SILENT, write, "");
	SHOWS("get 1 volume", "50");
}

TEST_F(fault, junk)
{
	ask_with(_metadata, SIM_FAULT_JUNK, variant->query);
	ASSERT_GT(bench.len, self->reply_len);
	EXPECT_EQ(0,
		  memcmp(self->reply, bench.bytes + bench.len - self->reply_len, self->reply_len));
	for (size_t i = 0; i < bench.len - self->reply_len; i++)
		EXPECT_TRUE(!(bench.bytes[i] & 0x7f) || bench.bytes[i] == 0xff);
	TELL("option quirk power-junk");
	TELL("set 1 power off");
	EXPECT_STRNE("", bench_run(100));
}

TEST_F(fault, damage)
{
	for (int round = 0; round < 200; round++) {
		int flipped = 0;

		ask_with(_metadata, SIM_FAULT_DROP_REPLY, variant->query);
		EXPECT_EQ(self->reply_len - 1, bench.len);
		ask_with(_metadata, SIM_FAULT_CORRUPT_REPLY, variant->query);
		for (size_t i = 0; i < self->reply_len; i++)
			flipped += __builtin_popcount(bench.bytes[i] ^ self->reply[i]);
		EXPECT_EQ(1, flipped);
		EXPECT_STRNE(variant->done,
			     ask_with(_metadata, SIM_FAULT_DROP_REQUEST, variant->write));
		ASK(variant->query, variant->reply);
	}
}

TEST_F(fault, corrupt_request)
{
	int spoilt = 0;

	for (int round = 0; round < 200; round++)
		spoilt += strcmp(variant->done, ask_with(_metadata, SIM_FAULT_CORRUPT_REQUEST,
							 variant->write)) != 0;
	/* Without a checksum, some damage makes another valid command. */
	EXPECT_GT(spoilt, 150);
}

TEST_F(fault, flood)
{
	ask_with(_metadata, SIM_FAULT_FLOOD, variant->query);
	for (int second = 0; second < 60; second++) {
		bench_send(variant->query);
		bench_run(1000);
		EXPECT_GE(bench.len, 928U);
		EXPECT_LE(bench.len, 992U);
		EXPECT_EQ(NULL, memmem(bench.bytes, bench.len, self->reply, self->reply_len));
	}
	TELL("calm");
	bench_run(50);
	ASK(variant->query, variant->reply);
	TELL("option flood 500");
	ask_with(_metadata, SIM_FAULT_FLOOD, variant->query);
	ASK(variant->query, variant->reply);
}

TEST_F(fault, wiring)
{
	TELL("option quirk loopback");
	ASK(variant->write, variant->write);
	TELL("option quirk no-loopback,wrong-baud");
	EXPECT_STRNE("", bench_ask(variant->write));
	EXPECT_EQ(NULL, memchr(bench.bytes, self->reply[0], bench.len));
	SHOWS("get 1 volume", "20");
}

/* A digest of which exchanges of a thousand got a fault. */
static uint64_t pattern(const char *seed, const char *request)
{
	uint64_t digest = 0;

	TELL(seed);
	TELL("option fault silent=0.25");
	TELL("reset");
	for (int i = 0; i < 1000; i++) {
		bench_ask(request);
		digest = digest * 31 + !bench.len;
	}
	return digest;
}

TEST_F(fault, rate_and_seed)
{
	uint64_t first = pattern("option seed 7", variant->query);

	EXPECT_GT(sim_counter(bench.line, SIM_FAULTS), 200U);
	EXPECT_LT(sim_counter(bench.line, SIM_FAULTS), 300U);
	EXPECT_EQ(first, pattern("option seed 7", variant->query));
	EXPECT_NE(first, pattern("option seed 8", variant->query));
}

TEST(unasked_message_merged_with_reply)
{
	bench_start("th-32ef1", NULL);
	TELL("arm merge 2");
	ASK("<QPW>", "<QST:NSW0><QPW:1>");
	ASK("<QPW>", "<QST:NSW0><QPW:1>");
	ASK("<QPW>", "<QPW:1>");
}

TEST_HARNESS_MAIN
