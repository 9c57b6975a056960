// SPDX-License-Identifier: GPL-2.0
/* The ioctls of /dev/panelN, used as intended. Built for 32 bits too. */
#include "harness.h"

FIXTURE(cdev)
{
	struct stand stand;
};

FIXTURE_SETUP(cdev)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(cdev)
{
	stand_stop(STAND);
}

TEST_F(cdev, info)
{
	struct panel_info info, expected = {
		.model = "plain",
		.protocol = "stx",
		.id = PANEL_ID_NONE,
		.props = (1U << (PANEL_PROP_BACKLIGHT + 1)) - 1,
		.max_age_ms = 1234,
	};

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "1234"));
	memset(&info, 0xff, sizeof(info));
	ASSERT_EQ(0, xioctl(NODE->fd, PANEL_IOC_INFO, &info));
	memcpy(expected.name, MODEL->attach.name, sizeof(expected.name));
	memcpy(expected.line, MODEL->attach.name, sizeof(expected.line));
	snprintf(expected.tty, sizeof(expected.tty), "pts%s",
		 strrchr(ttyname(STAND->tty), '/') + 1);
	expected.number = strtoul(NODE->path + strlen("/dev/panel"), NULL, 10);
	EXPECT_STREQ(expected.tty, info.tty);
	/* All of it, so that no stray kernel byte hides after a string. */
	EXPECT_EQ(0, memcmp(&expected, &info, sizeof(info)));
	EXPECT_HEARD("");
}

TEST_F(cdev, prop_info)
{
	static const struct panel_prop_info expected[] = {
		{
			.prop = PANEL_PROP_INPUT,
			.access = PANEL_ACCESS_READ | PANEL_ACCESS_WRITE,
			.max = 2,
			.n_names = 3,
			.settable = 0x7,
			.names = { "hdmi1", "hdmi2", "dvi" },
		},
		{
			.prop = PANEL_PROP_VOLUME,
			.access = PANEL_ACCESS_READ | PANEL_ACCESS_WRITE,
			.max = 100,
		},
	};
	struct panel_prop_info info;

	for (size_t i = 0; i < COUNT(expected); i++) {
		memset(&info, 0xff, sizeof(info));
		memset(info.reserved, 0, sizeof(info.reserved));
		info.prop = expected[i].prop;
		ASSERT_EQ(0, xioctl(NODE->fd, PANEL_IOC_PROP_INFO, &info));
		EXPECT_EQ(0, memcmp(&expected[i], &info, sizeof(info)));
	}
	EXPECT_EQ(-EOPNOTSUPP, node_value(NODE, PANEL_PROP_ASPECT, "full"));
}

TEST_F(cdev, get)
{
	struct panel_get get = { .prop = PANEL_PROP_VOLUME, .flags = PANEL_GET_CACHED };
	const int64_t start = now_ns();

	EXPECT_EQ(-ENODATA, xioctl(NODE->fd, PANEL_IOC_GET, &get));
	EXPECT_HEARD("");
	EXPECT_EQ(20, node_get(NODE, PANEL_PROP_VOLUME, 0));
	sim_do(SIM, "set 1 volume 21");
	nap_ms(30);
	EXPECT_EQ(0, xioctl(NODE->fd, PANEL_IOC_GET, &get));
	EXPECT_EQ(20, get.value);
	EXPECT_LE(29, get.age_ms);
	EXPECT_GE((now_ns() - start) / 1000000 + 1, get.age_ms);

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_EQ(20, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_EQ(21, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH));
	EXPECT_HEARD("<QAV><QAV>");
}

TEST_F(cdev, set)
{
	EXPECT_EQ(0, node_set(NODE, PANEL_PROP_INPUT, DVI));
	EXPECT_EQ(0, node_set(NODE, PANEL_PROP_VOLUME, 95));
	EXPECT_HEARD("<IMS:DV1><AVL:095>");
	EXPECT_EQ(DVI, node_get(NODE, PANEL_PROP_INPUT, PANEL_GET_CACHED));
	EXPECT_EQ(98, node_step(NODE, PANEL_PROP_VOLUME, 3));
	EXPECT_EQ(100, node_step(NODE, PANEL_PROP_VOLUME, INT32_MAX));
	EXPECT_EQ(0, node_step(NODE, PANEL_PROP_VOLUME, INT32_MIN));
	EXPECT_EQ(0, sim_volume(SIM, 1));
}

TEST_F(cdev, bad_values_send_nothing)
{
	EXPECT_EQ(-ERANGE, node_set(NODE, PANEL_PROP_VOLUME, 101));
	EXPECT_EQ(-ERANGE, node_set(NODE, PANEL_PROP_VOLUME, -1));
	EXPECT_EQ(-ERANGE, node_queue(NODE, PANEL_PROP_VOLUME, PANEL_VALUE_UNKNOWN, 0));
	EXPECT_EQ(-EINVAL, node_set(NODE, PANEL_PROP_INPUT, N_PLAIN_INPUTS));
	EXPECT_EQ(-EINVAL, node_set(NODE, PANEL_PROP_INPUT, -1));
	EXPECT_EQ(-EINVAL, node_set(NODE, PANEL_PROP_POWER, PANEL_POWER_SLEEP));
	EXPECT_EQ(-EINVAL, node_step(NODE, PANEL_PROP_INPUT, 1));
	EXPECT_EQ(-EINVAL, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH | PANEL_GET_CACHED));
	EXPECT_EQ(-EOPNOTSUPP, node_get(NODE, PANEL_PROP_TEMPERATURE, 0));
	EXPECT_EQ(-EOPNOTSUPP, node_set(NODE, PANEL_PROP_ASPECT, 0));
	EXPECT_EQ(-EINVAL, node_send(NODE, 0, ""));
	EXPECT_EQ(-EINVAL, node_send(NODE, 0, "AVL:001\x03"));
	EXPECT_EQ(-EINVAL, node_send(NODE, 0, "AVL:001\x02POF"));
	EXPECT_EQ(-EINVAL, node_send(NODE, 0, "AVL:001\r"));
	EXPECT_HEARD("");
}

TEST_F(cdev, transact)
{
	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_EQ(20, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_EQ(0, node_send(NODE, 0, "QPC:BLT"));
	EXPECT_STREQ("QPC:BLT070", NODE->text);
	EXPECT_EQ(20, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_HEARD("<QAV><QPC:BLT>");

	/* A command, unlike a query, drops what is cached. */
	EXPECT_EQ(0, node_send(NODE, 0, "AUU"));
	EXPECT_STREQ("AUU", NODE->text);
	EXPECT_EQ(21, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_HEARD("<AUU><QAV>");
}

TEST_F(cdev, transact_picks_the_expected_reply)
{
	struct panel_transact transact = {
		.flags = PANEL_CMD_VOLATILE,
		.len = 7,
		.payload = "QPC:BLT",
		.expect = { BYTES("QPC:XYZ"), BYTES("QPC:BLT07") },
	};
	struct call call;

	sim_do(SIM, "hold");
	CALL_START(&call, xioctl(NODE->fd, PANEL_IOC_TRANSACT, &transact) ?:
				  strcmp("QPC:BLT070", (const char *)transact.reply));
	sim_wait(SIM, "held", 1);
	sim_do(SIM, "emit 02 51 50 43 3A 42 4C 54 39 39 39 03");
	EXPECT_EQ(0, stand_resume(STAND, &call));
}

TEST_F(cdev, read_only_descriptor)
{
	struct node reader = { .fd = open(NODE->path, O_RDONLY | O_CLOEXEC) };

	ASSERT_LE(0, reader.fd);
	EXPECT_EQ(-EBADF, node_set(&reader, PANEL_PROP_VOLUME, 1));
	EXPECT_EQ(-EBADF, node_step(&reader, PANEL_PROP_VOLUME, 1));
	EXPECT_EQ(-EBADF, node_queue(&reader, PANEL_PROP_VOLUME, 1, 0));
	EXPECT_EQ(-EBADF, node_send(&reader, 0, "POF"));
	/* Calling a command a query does not make it one. */
	EXPECT_GT(0, node_send(&reader, PANEL_CMD_QUERY, "POF"));
	EXPECT_HEARD("");
	EXPECT_EQ(20, node_get(&reader, PANEL_PROP_VOLUME, PANEL_GET_FRESH));
	EXPECT_EQ(0, node_send(&reader, PANEL_CMD_QUERY, "QAV"));
	EXPECT_EQ(DVI, node_value(&reader, PANEL_PROP_INPUT, "dvi"));
	EXPECT_EQ(0, node_subscribe(&reader, 1U << PANEL_EVENT_PROP));
}

TEST_F(cdev, bytes_cannot_bypass_the_queue)
{
	EXPECT_EQ(-1, write(NODE->fd, "\x02POF\x03", 5));
	EXPECT_EQ(-1, write(STAND->tty, "\x02POF\x03", 5));
	EXPECT_EQ(20, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_HEARD("<QAV>");
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 8);
}
