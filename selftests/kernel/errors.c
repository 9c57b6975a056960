// SPDX-License-Identifier: GPL-2.0
/* Refusal, standby, silence and garbage each have an errno of their own. */
#include "harness.h"

FIXTURE(errors)
{
	struct stand stand;
};

FIXTURE_SETUP(errors)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(errors)
{
	stand_stop(STAND);
}

static bool answers(struct node *node)
{
	return node_get(node, PANEL_PROP_VOLUME, PANEL_GET_FRESH) == 20;
}

TEST_F(errors, refusal)
{
	EXPECT_EQ(-EREMOTEIO, node_send(NODE, 0, "XYZ:1"));
	EXPECT_STREQ("ER401", NODE->text);
	EXPECT_ATTR("ok", "link");

	/* A model that claims more than the display takes. */
	MODEL->props[PANEL_PROP_VOLUME].max = 999;
	MODEL->attach.max_age_ms = PANEL_INTERVAL_MAX_MS;
	stand_reattach(STAND);
	sim_heard(SIM);
	EXPECT_EQ(-EREMOTEIO, attr_write(NODE, "volume", "500"));
	EXPECT_HEARD("<AVL:500><AVL:500><QPW>");
	EXPECT_ATTR("20", "volume");
}

TEST_F(errors, standby)
{
	sim_do(SIM, "set 1 power off");
	EXPECT_EQ(-EHOSTDOWN, attr_write(NODE, "volume", "5"));
	EXPECT_ATTR("EHOSTDOWN", "input");
	EXPECT_EQ(-EHOSTDOWN, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_EQ(-EHOSTDOWN, node_step(NODE, PANEL_PROP_VOLUME, 1));
	EXPECT_EQ(-EHOSTDOWN, node_send(NODE, PANEL_CMD_NEEDS_POWER, "VPC:PIC050"));
	EXPECT_ATTR("off", "power");
	EXPECT_ATTR("ok", "link");
	EXPECT_EQ(0, sim_count(SIM, "writes"));

	/* Switched on by remote control: the old "off" must not stand in the way. */
	sim_do(SIM, "set 1 power on");
	EXPECT_EQ(0, attr_write(NODE, "volume", "5"));
}

TEST_F(errors, known_standby_sends_nothing)
{
	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	ASSERT_EQ(0, attr_write(NODE, "power", "off"));
	sim_heard(SIM);
	EXPECT_EQ(-EHOSTDOWN, node_send(NODE, PANEL_CMD_NEEDS_POWER, "VPC:PIC050"));
	EXPECT_EQ(NULL, strstr(sim_heard(SIM), "VPC"));
}

TEST_F(errors, power_on_is_always_sent)
{
	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_ATTR("on", "power");
	sim_do(SIM, "set 1 power off");
	EXPECT_EQ(0, attr_write(NODE, "power", "on"));
	EXPECT_STREQ("on", sim_do(SIM, "get 1 power"));
}

TEST_F(errors, silence)
{
	stand_hurry(STAND);
	ASSERT_TRUE(EVENTUALLY(answers(NODE)));
	sim_do(SIM, "dead 1");
	EXPECT_EQ(-ETIMEDOUT, attr_write(NODE, "volume", "5"));
	EXPECT_ATTR("silent", "link");
	EXPECT_ATTR("ETIMEDOUT", "volume");
	EXPECT_ATTR("unknown", "power");
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, node_get(NODE, PANEL_PROP_POWER, 0));
	EXPECT_EQ(-ETIMEDOUT, node_send(NODE, 0, "QPC:PIC"));

	sim_do(SIM, "alive 1");
	EXPECT_TRUE(EVENTUALLY(!strcmp("20", attr_read(NODE, "volume"))));
	EXPECT_ATTR("ok", "link");
}

/* As "udevadm info -a" does. Returns whether that took fewer frames than files. */
static bool reads_all_cheaply(struct node *node)
{
	static const char *const files[] = { "input", "volume", "mute", "video_mute", "backlight" };
	const long frames = attr_number(node, "statistics/tx_frames");

	for (size_t i = 0; i < COUNT(files); i++)
		if (strcmp("ETIMEDOUT", attr_read(node, files[i])) != 0)
			return false;
	return attr_number(node, "statistics/tx_frames") < frames + (long)COUNT(files);
}

TEST_F(errors, silent_display_is_not_asked_for_each_file)
{
	MODEL->attach.max_age_ms = 1000;
	stand_hurry(STAND);
	sim_do(SIM, "dead 1");
	EXPECT_ATTR("unknown", "power");
	EXPECT_TRUE(EVENTUALLY(reads_all_cheaply(NODE)));
}

TEST_F(errors, garbage)
{
	stand_hurry(STAND);
	sim_do(SIM, "option quirk wrong-baud");
	EXPECT_TRUE(EVENTUALLY(node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH) == -EBADMSG));
	EXPECT_ATTR("garbled", "link");
	EXPECT_TRUE(EVENTUALLY(attr_write(NODE, "volume", "5") == -EBADMSG));
	sim_do(SIM, "option quirk no-wrong-baud");
	EXPECT_TRUE(EVENTUALLY(answers(NODE)));
	EXPECT_ATTR("ok", "link");
}

/* On stx the echo of a power command is also its acknowledgment. */
TEST_F(errors, loopback_plug_is_not_a_display)
{
	stand_hurry(STAND);
	sim_do(SIM, "option quirk loopback");
	EXPECT_GT(0, attr_write(NODE, "power", "on"));
	EXPECT_GT(0, attr_write(NODE, "volume", "5"));
	EXPECT_GT(0, attr_write(NODE, "power", "off"));
	EXPECT_GT(0, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH));
}

TEST_F(errors, toggle_is_not_repeated_after_silence)
{
	stand_hurry(STAND);
	sim_do(SIM, "arm silent");
	EXPECT_EQ(-ETIMEDOUT, node_send(NODE, 0, "AMT"));
	sim_wait(SIM, "toggles", 1);
	EXPECT_TRUE(EVENTUALLY(answers(NODE)));
	EXPECT_EQ(1, sim_count(SIM, "toggles"));

	sim_do(SIM, "arm silent");
	node_step(NODE, PANEL_PROP_VOLUME, 5);
	EXPECT_GE(25, sim_volume(SIM, 1));
}

TEST_F(errors, absolute_command_is_repeated)
{
	stand_hurry(STAND);
	sim_do(SIM, "arm ignore");
	EXPECT_EQ(0, UNHURRIED(STAND, node_send(NODE, PANEL_CMD_ABSOLUTE, "VPC:PIC077")));
	EXPECT_STREQ("077", sim_do(SIM, "get 1 VPC:PIC"));
}

TEST_F(errors, carrier_down)
{
	struct panel_info info = {};
	struct call stalled;

	stand_stall(STAND, &stalled);
	ASSERT_EQ(0, line_set_carrier(STAND->tty, PANEL_CARRIER_DENIED));
	EXPECT_EQ(-ETIMEDOUT, call_finish(&stalled));
	EXPECT_EQ(-ETIMEDOUT, attr_write(NODE, "volume", "5"));
	EXPECT_EQ(-ETIMEDOUT, attr_write(NODE, "power", "on"));
	EXPECT_ATTR("silent", "link");
	EXPECT_EQ(0, xioctl(NODE->fd, PANEL_IOC_INFO, &info));
	EXPECT_EQ(PANEL_CARRIER_DENIED, info.carrier);
	EXPECT_HEARD("");

	sim_do(SIM, "release");
	ASSERT_EQ(0, line_set_carrier(STAND->tty, PANEL_CARRIER_UP));
	EXPECT_TRUE(EVENTUALLY(answers(NODE)));
	EXPECT_EQ(0, sim_count(SIM, "writes"));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 16);
}
