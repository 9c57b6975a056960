// SPDX-License-Identifier: GPL-2.0
/* What read() and poll() on /dev/panelN give, and uevents. */
#include <linux/netlink.h>
#include <sys/socket.h>
#include <time.h>

#include "harness.h"

#define ONLY(type) (1U << PANEL_EVENT_##type)

FIXTURE(events)
{
	struct stand stand;
};

FIXTURE_SETUP(events)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(events)
{
	stand_stop(STAND);
}

static uint64_t boottime_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return now.tv_sec * UINT64_C(1000000000) + now.tv_nsec;
}

TEST_F(events, property)
{
	struct panel_event event, expected = {
		.type = PANEL_EVENT_PROP,
		.id = PANEL_ID_NONE,
		.prop = PANEL_PROP_VOLUME,
		.value = 31,
	};
	const uint64_t before = boottime_ns();

	ASSERT_EQ(0, node_subscribe(NODE, ONLY(PROP)));
	ASSERT_EQ(0, attr_write(NODE, "volume", "31"));
	do {
		ASSERT_EQ(0, node_event(NODE, &event, PATIENCE_MS));
	} while (event.prop != PANEL_PROP_VOLUME);
	EXPECT_LE(before, event.time_ns);
	EXPECT_GE(boottime_ns(), event.time_ns);
	expected.time_ns = event.time_ns;
	expected.seq = event.seq;
	/* As bytes, so that nothing unused is passed over. */
	EXPECT_EQ(0, memcmp((const void *)&expected, (const void *)&event, sizeof(event)));

	/* The same value again is no change. */
	EXPECT_ATTR("31", "volume");
	sim_do(SIM, "set 1 volume 32");
	EXPECT_ATTR("32", "volume");
	do {
		ASSERT_EQ(0, node_event(NODE, &event, PATIENCE_MS));
	} while (event.prop != PANEL_PROP_VOLUME);
	EXPECT_EQ(32, event.value);
}

static struct panel_event next_of(struct __test_metadata *_metadata, const struct node *node,
				  enum panel_event_type type)
{
	struct panel_event event;

	do {
		ASSERT_EQ(0, node_await(node, type, &event));
	} while (type == PANEL_EVENT_PROP && event.prop != PANEL_PROP_VOLUME);
	return event;
}

TEST_F(events, written_or_found)
{
	struct panel_event event;

	ASSERT_EQ(0, node_subscribe(NODE, ONLY(PROP) | ONLY(WRITE)));
	EXPECT_EQ(-ENODATA, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_WRITTEN));
	ASSERT_EQ(0, attr_write(NODE, "volume", "31"));
	EXPECT_EQ(PANEL_EVENT_WRITTEN, next_of(_metadata, NODE, PANEL_EVENT_PROP).flags);
	EXPECT_EQ(31, next_of(_metadata, NODE, PANEL_EVENT_WRITE).value);

	sim_do(SIM, "set 1 volume 32");
	EXPECT_EQ(32, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH));
	EXPECT_EQ(0, next_of(_metadata, NODE, PANEL_EVENT_PROP).flags);
	EXPECT_EQ(31, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_WRITTEN));

	/* What the cache holds already, a step, and a payload. */
	ASSERT_EQ(0, node_set(NODE, PANEL_PROP_VOLUME, 32));
	EXPECT_EQ(32, next_of(_metadata, NODE, PANEL_EVENT_WRITE).value);
	ASSERT_EQ(35, node_step(NODE, PANEL_PROP_VOLUME, 3));
	EXPECT_EQ(35, next_of(_metadata, NODE, PANEL_EVENT_WRITE).value);
	ASSERT_EQ(0, node_send(NODE, 0, "QAV"));
	ASSERT_EQ(0, node_send(NODE, 0, "VPC:PIC060"));
	event = next_of(_metadata, NODE, PANEL_EVENT_WRITE);
	EXPECT_STREQ("VPC:PIC060", (char *)event.data);

	/* What was refused was not written. */
	EXPECT_EQ(-EREMOTEIO, node_send(NODE, 0, "XYZ"));
	ASSERT_EQ(0, node_send(NODE, 0, "POF"));
	event = next_of(_metadata, NODE, PANEL_EVENT_WRITE);
	EXPECT_EQ(0, event.len);
	EXPECT_EQ(PANEL_PROP_POWER, event.prop);
	EXPECT_EQ(PANEL_POWER_OFF, event.value);
}

TEST_F(events, upkeep_gives_way_and_is_no_write)
{
	struct panel_set set = { .prop = PANEL_PROP_VOLUME, .flags = PANEL_SET_UPKEEP, .value = 5 };
	struct panel_event event;

	ASSERT_EQ(0, node_subscribe(NODE, ONLY(WRITE)));
	sim_do(SIM, "hold");
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 9, 0));
	EXPECT_EQ(-EAGAIN, xioctl(NODE->fd, PANEL_IOC_SET, &set));
	sim_do(SIM, "release");
	EXPECT_EQ(9, next_of(_metadata, NODE, PANEL_EVENT_WRITE).value);
	EXPECT_EQ(0, xioctl(NODE->fd, PANEL_IOC_SET, &set));
	EXPECT_EQ(0, node_send(NODE, PANEL_CMD_UPKEEP, "VPC:PIC060"));
	EXPECT_EQ(-ETIME, node_event(NODE, &event, 0));
	EXPECT_EQ(9, node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_WRITTEN));
}

TEST_F(events, blocking_and_not)
{
	struct panel_event event;
	struct call reader;

	EXPECT_EQ(0, poll_one(NODE->fd, POLLIN, 0));
	CALL_BLOCK(&reader, (int)read(NODE->fd, &event, sizeof(event)));
	sim_do(SIM, "say 1 QST:NSW1");
	EXPECT_EQ(sizeof(event), call_finish(&reader));

	ASSERT_EQ(0, fcntl(NODE->fd, F_SETFL, O_NONBLOCK));
	while (read(NODE->fd, &event, sizeof(event)) > 0)
		;
	EXPECT_EQ(EAGAIN, errno);
}

TEST_F(events, link)
{
	struct panel_event event;

	stand_hurry(STAND);
	sim_do(SIM, "dead 1");
	EXPECT_ATTR("unknown", "power");
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_LINK, &event));
	EXPECT_EQ(PANEL_LINK_SILENT, event.value);
	EXPECT_EQ(0, event.seq);
	sim_do(SIM, "alive 1");
	EXPECT_TRUE(EVENTUALLY(node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH) == 20));
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_LINK, &event));
	EXPECT_EQ(PANEL_LINK_OK, event.value);
}

TEST_F(events, result_goes_to_its_own_descriptor)
{
	struct panel_event event;
	struct node other;

	node_open(&other, MODEL, 0);
	ASSERT_EQ(0, node_subscribe(&other, ONLY(RESULT)));
	ASSERT_EQ(0, node_subscribe(NODE, ONLY(RESULT)));
	sim_do(SIM, "hold");
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 9, 0xdeadbeef));
	sim_wait(SIM, "held", 1);
	EXPECT_EQ(-ETIME, node_event(NODE, &event, 0));
	sim_do(SIM, "release");
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_RESULT, &event));
	EXPECT_EQ(0xdeadbeef, event.cookie);
	EXPECT_EQ(PANEL_PROP_VOLUME, event.prop);
	EXPECT_EQ(9, event.value);
	EXPECT_EQ(0, event.error);

	sim_do(SIM, "set 1 power off");
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 10, 2));
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_RESULT, &event));
	EXPECT_EQ(2, event.cookie);
	EXPECT_EQ(EHOSTDOWN, event.error);
	EXPECT_EQ(-ETIME, node_event(&other, &event, 0));
}

TEST_F(events, queued_write_outlives_its_descriptor)
{
	struct call stalled;
	struct node other;

	stand_stall(STAND, &stalled);
	node_open(&other, MODEL, 0);
	ASSERT_EQ(0, node_queue(&other, PANEL_PROP_VOLUME, 9, 0));
	node_close(&other);
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_TRUE(EVENTUALLY(sim_volume(SIM, 1) == 9));
}

TEST_F(events, notice_is_not_a_reply)
{
	struct panel_event event;
	struct call call;

	sim_do(SIM, "hold");
	CALL_START(&call, node_get(NODE, PANEL_PROP_VOLUME, 0));
	sim_wait(SIM, "held", 1);
	sim_do(SIM, "say 1 QST:NSW1");
	EXPECT_EQ(20, stand_resume(STAND, &call));
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_NOTICE, &event));
	EXPECT_STREQ("no_signal", event.name);
	EXPECT_EQ(8, event.len);
	EXPECT_STREQ("QST:NSW1", (const char *)event.data);
}

static bool has_variable(const char *uevent, ssize_t len, const char *variable)
{
	return memmem(uevent, len, variable, strlen(variable) + 1);
}

TEST_F(events, notice_is_a_uevent)
{
	const struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	const int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);
	char name[64], uevent[2048];
	ssize_t len;

	ASSERT_EQ(0, bind(fd, (const struct sockaddr *)&kernel, sizeof(kernel)));
	snprintf(name, sizeof(name), "PANEL_NAME=%s", MODEL->attach.name);
	sim_do(SIM, "say 1 QST:NSW1");
	do {
		ASSERT_NE(0, poll_one(fd, POLLIN, PATIENCE_MS));
		len = read(fd, uevent, sizeof(uevent));
		ASSERT_LT(0, len);
	} while (!has_variable(uevent, len, name));
	EXPECT_TRUE(has_variable(uevent, len, "ACTION=change"));
	EXPECT_TRUE(has_variable(uevent, len, "PANEL_NOTICE=no_signal"));
	EXPECT_TRUE(has_variable(uevent, len, "PANEL_MESSAGE=QST:NSW1"));
}

static void expect_traffic(struct __test_metadata *_metadata, const struct node *node,
			   enum panel_traffic kind, const char *bytes, size_t payload_len)
{
	struct panel_event event;

	ASSERT_EQ(0, node_event(node, &event, PATIENCE_MS));
	EXPECT_EQ(PANEL_EVENT_TRAFFIC, event.type);
	EXPECT_EQ(kind, event.value);
	EXPECT_EQ(strlen(bytes), event.len);
	EXPECT_STREQ(bytes, (const char *)event.data);
	EXPECT_EQ(payload_len, event.payload_len);
	EXPECT_EQ(payload_len ? 1 : 0, event.payload_at);
}

TEST_F(events, traffic_on_request)
{
	struct panel_event event;

	EXPECT_ATTR("20", "volume");
	while (!node_event(NODE, &event, 0))
		EXPECT_NE(PANEL_EVENT_TRAFFIC, event.type);

	ASSERT_EQ(0, node_subscribe(NODE, ONLY(TRAFFIC)));
	EXPECT_ATTR("70", "backlight");
	expect_traffic(_metadata, NODE, PANEL_TRAFFIC_SENT, "\x02QPC:BLT\x03", 7);
	expect_traffic(_metadata, NODE, PANEL_TRAFFIC_RECEIVED, "\x02QPC:BLT070\x03", 10);
	sim_do(SIM, "emit FF");
	expect_traffic(_metadata, NODE, PANEL_TRAFFIC_JUNK, "\xff", 0);
}

TEST_F(events, loss_shows_and_spares_other_readers)
{
	const uint32_t changes = 400;
	struct panel_event event, last = {};
	struct node idle;
	uint32_t kept = 0;

	EXPECT_ATTR("on", "power");
	node_open(&idle, MODEL, 0);
	ASSERT_EQ(0, node_subscribe(&idle, ONLY(PROP)));
	for (uint32_t i = 0; i < changes; i++) {
		ASSERT_EQ(0, node_set(NODE, PANEL_PROP_VOLUME, i % 100));
		while (!node_event(NODE, &event, 0))
			EXPECT_EQ(kept++, event.seq);
	}
	EXPECT_LE(changes, kept);

	for (kept = 0; !node_event(&idle, &event, 0); kept++) {
		EXPECT_EQ(event.seq % 100, event.value);
		if (kept)
			EXPECT_EQ(last.seq + 1, event.seq);
		last = event;
	}
	EXPECT_LT(16, kept);
	EXPECT_GT(changes, kept);
	EXPECT_EQ(changes - 1, last.seq);
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 16);
}
