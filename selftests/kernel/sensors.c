// SPDX-License-Identifier: GPL-2.0
/*
 * Temperatures in hwmon. Each line's time-out is longer than a test takes, so a
 * read that waited for a silent display would show in the count of time-outs.
 */
#include "harness.h"

#define DISPLAYS 16

FIXTURE(sensors)
{
	struct stand stand;
	struct node sensor[DISPLAYS];
};

FIXTURE_SETUP(sensors)
{
	model_shipped(MODEL, "gpo-ts");
	model_chain(MODEL, DISPLAYS);
	MODEL->attach.timeout_ms = SLOW_TIMEOUT_MS;
	MODEL->attach.warmup_ms = PANEL_TIMING_MAX_MS;
	MODEL->attach.gap_ms = 0;
	stand_start(STAND, "--model gpo-ts --ids 1-%d --set temperature=47 " UNPACED, DISPLAYS);
	for (int i = 0; i < DISPLAYS; i++) {
		node_open(&self->sensor[i], MODEL, i + 1);
		ASSERT_EQ(0, node_enter_hwmon(&self->sensor[i]));
	}
}

FIXTURE_TEARDOWN(sensors)
{
	stand_stop(STAND);
}

static bool reads(struct node *sensor, const char *text)
{
	return !strcmp(attr_read(sensor, "temp1_input"), text);
}

TEST_F(sensors, silent_displays_hold_up_no_reader)
{
	sim_do(SIM, "hold");
	for (int round = 0; round < 2; round++)
		for (int i = 0; i < DISPLAYS; i++)
			EXPECT_STREQ("ENODATA", attr_read(&self->sensor[i], "temp1_input"));
	EXPECT_ATTR("0", "statistics/timeouts");

	/* One query for each, however often it was read, and they run on. */
	sim_do(SIM, "release");
	EXPECT_EQ(PANEL_POWER_ON, node_get(&self->sensor[DISPLAYS - 1], PANEL_PROP_POWER, 0));
	EXPECT_EQ(DISPLAYS + 1, sim_count(SIM, "queries"));

	/* The last reading stands in while the next is on its way. */
	sim_do(SIM, "set 1 temperature 48");
	sim_do(SIM, "hold");
	EXPECT_STREQ("47000", attr_read(self->sensor, "temp1_input"));
	sim_do(SIM, "release");
	EXPECT_TRUE(EVENTUALLY(reads(self->sensor, "48000")));
}

TEST_F(sensors, lost_display_gives_no_old_reading)
{
	stand_hurry(STAND);
	node_open(self->sensor, MODEL, 1);
	ASSERT_EQ(0, node_enter_hwmon(self->sensor));
	EXPECT_TRUE(EVENTUALLY(reads(self->sensor, "47000")));
	sim_do(SIM, "dead 1");
	EXPECT_TRUE(EVENTUALLY(reads(self->sensor, "ETIMEDOUT")));
	sim_do(SIM, "alive 1");
	EXPECT_TRUE(EVENTUALLY(reads(self->sensor, "47000")));
}

TEST_F(sensors, warming_display_holds_up_no_reader)
{
	sim_do(SIM, "set 1 power off");
	ASSERT_EQ(0, attr_write(NODE, "power", "on"));
	sim_do(SIM, "dead 1");
	EXPECT_STREQ("ENODATA", attr_read(self->sensor, "temp1_input"));
	EXPECT_ATTR("0", "statistics/timeouts");
}

TEST_F(sensors, each_is_a_chip_of_its_own)
{
	char count[16];

	EXPECT_EQ(
		0,
		shell(count, sizeof(count),
		      "sensors -j 'panel-*' 2>/dev/null | jq '[.[] | keys[] | select(startswith(\"%s-\"))] | length'",
		      MODEL->attach.name));
	EXPECT_STREQ("16", count);
}

/* One at a time, since lm-sensors reads every display. */
int main(int argc, char **argv)
{
	return run_tests(argc, argv, 1);
}
