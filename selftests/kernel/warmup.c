// SPDX-License-Identifier: GPL-2.0
/* Power-on followed at once by an input change, and the TH-55LFV9's timing rules. */
#include "harness.h"

#define SIM_WARMUP "--set power=off --warmup 2500 "

FIXTURE(standby)
{
	struct stand stand;
};

FIXTURE_VARIANT(standby)
{
	const char *model;
	const char *options;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(standby, th_32ef1_refuses) {
	"th-32ef1", "--warmup-mode refuse --power-lag 1000",
};

FIXTURE_VARIANT_ADD(standby, th_32ef1_ignores) {
	"th-32ef1", "--warmup-mode ignore --quirk power-junk",
};

FIXTURE_VARIANT_ADD(standby, th_32ef1_loses) { "th-32ef1", "--warmup-mode lose" };
FIXTURE_VARIANT_ADD(standby, th_55lfv9_refuses) { "th-55lfv9", "--warmup-mode refuse" };
FIXTURE_VARIANT_ADD(standby, th_55lfv9_silent) { "th-55lfv9", "--eco low --warmup-mode ignore" };
FIXTURE_VARIANT_ADD(standby, th_55lfv9_silent_loses) {
	"th-55lfv9", "--eco low --warmup-mode lose --warmup 4000",
};

FIXTURE_VARIANT_ADD(standby, th_55lfv5_loses) { "th-55lfv5", "--warmup-mode lose" };
FIXTURE_VARIANT_ADD(standby, th_55lfv5_with_query) {
	"th-55lfv5", "--warmup-mode mixed --quirk input-query",
};

FIXTURE_VARIANT_ADD(standby, gpo_ts_refuses) { "gpo-ts", "--warmup-mode refuse" };
FIXTURE_VARIANT_ADD(standby, gpo_ts_loses) { "gpo-ts", "--warmup-mode lose" };

/* clang-format on */

FIXTURE_SETUP(standby)
{
	model_shipped(MODEL, variant->model);
	/* The shorter ones are too short for a loaded machine. */
	MODEL->attach.timeout_ms = 750;
	/* An input that cannot be read back waits for all of the model's warm-up. */
	if (!strcmp(variant->model, "th-55lfv5") && !strstr(variant->options, "input-query"))
		MODEL->attach.warmup_ms = 5000;
	else
		MODEL->attach.warmup_ms = PANEL_TIMING_MAX_MS;
	stand_start(STAND, "--model %s " SIM_WARMUP "%s", variant->model, variant->options);
}

FIXTURE_TEARDOWN(standby)
{
	stand_stop(STAND);
}

TEST_F(standby, power_then_input)
{
	ASSERT_EQ(0, UNHURRIED(STAND, attr_write(NODE, "power", "on\n")));
	EXPECT_STREQ("on", sim_do(SIM, "get 1 power"));
	ASSERT_EQ(0, UNHURRIED(STAND, attr_write(NODE, "input", "dvi\n")));
	EXPECT_STREQ("dvi", sim_do(SIM, "get 1 input"));
	EXPECT_EQ(0, sim_count(SIM, "gap"));
	EXPECT_EQ(0, sim_count(SIM, "settle"));
}

FIXTURE(th_55lfv9)
{
	struct stand stand;
};

FIXTURE_SETUP(th_55lfv9)
{
	model_shipped(MODEL, "th-55lfv9");
	MODEL->attach.timeout_ms = SLOW_TIMEOUT_MS;
	MODEL->attach.warmup_ms = PANEL_TIMING_MAX_MS;
	stand_start(STAND, "--model th-55lfv9 --eco low");
}

FIXTURE_TEARDOWN(th_55lfv9)
{
	stand_stop(STAND);
}

static void expect_rules_kept(struct __test_metadata *_metadata, struct sim *sim, long frames)
{
	EXPECT_LE(frames, sim_count(sim, "frames"));
	EXPECT_EQ(0, sim_count(sim, "gap"));
	EXPECT_EQ(0, sim_count(sim, "settle"));
}

/* Without this the zeroes that the other tests expect would prove nothing. */
TEST_F(th_55lfv9, simulator_sees_broken_rules)
{
	MODEL->attach.gap_ms = 0;
	MODEL->attach.settle_ms = 0;
	stand_reattach(STAND);
	EXPECT_TRUE(EVENTUALLY(!attr_write(NODE, "input", "dvi") &&
			       !attr_write(NODE, "backlight", "5") && sim_count(SIM, "gap") &&
			       sim_count(SIM, "settle")));
}

TEST_F(th_55lfv9, rules_hold_across_processes)
{
	struct call calls[4];

	ASSERT_EQ(0, attr_write(NODE, "input", "dvi"));
	CALL_START(&calls[0], attr_write(NODE, "backlight", "40"));
	CALL_START(&calls[1], node_get(NODE, PANEL_PROP_SIGNAL, PANEL_GET_FRESH) < 0);
	CALL_START(&calls[2], node_send(NODE, 0, "IMS:HM2"));
	CALL_START(&calls[3], node_send(NODE, 0, "DAM:NM43"));
	for (size_t i = 0; i < COUNT(calls); i++)
		EXPECT_EQ(0, call_finish(&calls[i]));
	expect_rules_kept(_metadata, SIM, 5);
}

TEST_F(th_55lfv9, rules_hold_across_holders)
{
	ASSERT_EQ(0, attr_write(NODE, "input", "dvi"));
	stand_reattach(STAND);
	EXPECT_EQ(0, attr_write(NODE, "backlight", "40"));
	expect_rules_kept(_metadata, SIM, 2);
}

TEST_F(th_55lfv9, rules_hold_for_retries)
{
	MODEL->attach.timeout_ms = 750;
	stand_reattach(STAND);
	sim_do(SIM, "arm refuse");
	EXPECT_EQ(0, UNHURRIED(STAND, attr_write(NODE, "volume", "9")));
	sim_do(SIM, "arm ignore");
	EXPECT_EQ(0, UNHURRIED(STAND, attr_write(NODE, "volume", "10")));
	EXPECT_EQ(10, sim_volume(SIM, 1));
	expect_rules_kept(_metadata, SIM, 4);
}

TEST_F(th_55lfv9, silent_standby_reads_unknown)
{
	MODEL->attach.timeout_ms = 750;
	stand_reattach(STAND);
	sim_do(SIM, "set 1 power off");
	EXPECT_ATTR("unknown", "power");
	EXPECT_ATTR("silent", "link");
	EXPECT_EQ(0, attr_write(NODE, "power", "on"));
	EXPECT_STREQ("on", sim_do(SIM, "get 1 power"));
	EXPECT_ATTR("ok", "link");
	expect_rules_kept(_metadata, SIM, 3);
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 32);
}
