// SPDX-License-Identifier: GPL-2.0
/*
 * Each of the simulator's faults once, on each protocol, through the real
 * module. The long random mix runs in virtual time, in selftests/core/.
 */
#include "harness.h"

FIXTURE(fault)
{
	struct stand stand;
};

FIXTURE_VARIANT(fault)
{
	const char *model;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(fault, stx) { "th-32ef1" };
FIXTURE_VARIANT_ADD(fault, a6) { "th-55lfv5" };
FIXTURE_VARIANT_ADD(fault, gpo) { "gpo-ts" };

/* clang-format on */

FIXTURE_SETUP(fault)
{
	model_shipped(MODEL, variant->model);
	model_chain(MODEL, 1);
	MODEL->attach.gap_ms = 0;
	MODEL->attach.timeout_ms = 300;
	/* A loaded machine adds time-outs of its own. */
	MODEL->attach.retries = PANEL_RETRIES_MAX;
	stand_start(STAND, "--model %s --ids 1 --baud 115200 --latency 0", variant->model);
}

FIXTURE_TEARDOWN(fault)
{
	stand_stop(STAND);
}

/* The fault hits a write and then a read. Both must come right, as must the next read. */
static void survive(struct __test_metadata *_metadata, struct stand *stand, const char *fault)
{
	const long faults = sim_count(&stand->sim, "faults");
	const int volume = 30 + (int)faults;

	sim_do(&stand->sim, "arm %s", fault);
	EXPECT_EQ(0, UNHURRIED(stand, node_set(&stand->node, PANEL_PROP_VOLUME, volume)));
	EXPECT_EQ(volume, sim_volume(&stand->sim, 1));

	sim_do(&stand->sim, "set 1 volume %d", volume + 1);
	sim_do(&stand->sim, "arm %s", fault);
	EXPECT_EQ(volume + 1,
		  UNHURRIED(stand, node_get(&stand->node, PANEL_PROP_VOLUME, PANEL_GET_FRESH)));
	EXPECT_EQ(PANEL_POWER_ON,
		  UNHURRIED(stand, node_get(&stand->node, PANEL_PROP_POWER, PANEL_GET_FRESH)));
	EXPECT_LT(faults, sim_count(&stand->sim, "faults"));
	ASSERT_EQ(KSFT_PASS, _metadata->exit_code)
	TH_LOG("the fault was %s", fault);
	sim_do(&stand->sim, "calm");
}

TEST_F(fault, extra_bytes)
{
	static const char *const faults[] = {
		"split", "merge", "duplicate", "stale", "junk", "echo", "refuse",
	};

	for (size_t i = 0; i < COUNT(faults); i++)
		survive(_metadata, STAND, faults[i]);
}

TEST_F(fault, missing_replies)
{
	static const char *const faults[] = { "silent", "ignore", "wrong-id", "late" };

	for (size_t i = 0; i < COUNT(faults); i++)
		survive(_metadata, STAND, faults[i]);
}

/* Without a checksum these can pass for good exchanges, unless each is verified. */
TEST_F(fault, damage)
{
	static const char *const faults[] = {
		"lose", "drop-reply", "corrupt-reply", "drop-request", "corrupt-request",
	};

	MODEL->attach.flags |= PANEL_LINE_VERIFY;
	stand_reattach(STAND);
	for (size_t i = 0; i < COUNT(faults); i++)
		survive(_metadata, STAND, faults[i]);
}

TEST_F(fault, flood)
{
	sim_do(SIM, "option baud 9600");
	sim_do(SIM, "arm flood");
	EXPECT_TRUE(EVENTUALLY(node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH) == -EBADMSG));
	EXPECT_ATTR("garbled", "link");
	sim_do(SIM, "calm");
	EXPECT_TRUE(EVENTUALLY(node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH) == 20));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 16);
}
