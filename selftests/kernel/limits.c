// SPDX-License-Identifier: GPL-2.0
/* The stated limits, and clients and lines that try to pass them. */
#include "harness.h"

#define QUEUE_PER_PROCESS 128
#define QUEUE_PER_LINE 256
#define EVENT_RING_SIZE 8192

FIXTURE(limits)
{
	struct stand stand;
};

FIXTURE_SETUP(limits)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(limits)
{
	stand_stop(STAND);
}

/* Returns how many writes were taken before EBUSY. */
static int fill_queue(const struct node *node)
{
	for (int taken = 0; taken <= QUEUE_PER_LINE; taken++) {
		const int ret = node_queue(node,
					   taken % 2 ? PANEL_PROP_VOLUME : PANEL_PROP_BACKLIGHT,
					   taken % 100, taken);

		if (ret)
			return ret == -EBUSY ? taken : ret;
	}
	return -EOVERFLOW;
}

TEST_F(limits, queue_depth)
{
	struct call stalled, other, reader;
	struct node again;

	stand_stall(STAND, &stalled);
	EXPECT_EQ(QUEUE_PER_PROCESS, fill_queue(NODE));
	EXPECT_EQ(-EBUSY, attr_write(NODE, "mute", "1"));
	EXPECT_EQ(-EBUSY, node_send(NODE, 0, "AMT"));
	node_open(&again, MODEL, 0);
	EXPECT_EQ(0, fill_queue(&again));

	/* The stalled call has one place. */
	CALL_START(&other, fill_queue(NODE));
	EXPECT_EQ(QUEUE_PER_LINE - QUEUE_PER_PROCESS - 1, call_finish(&other));
	CALL_START(&other, fill_queue(NODE));
	EXPECT_EQ(0, call_finish(&other));

	CALL_BLOCK(&reader, node_get(NODE, PANEL_PROP_INPUT, 0));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_EQ(HDMI1, call_finish(&reader));
	EXPECT_TRUE(EVENTUALLY(node_set(NODE, PANEL_PROP_MUTE, 1) == 0));
}

/* Open descriptors are bounded by the process's limit, but closed ones could be a way round. */
TEST_F(limits, reopening_gains_no_places)
{
	struct call stalled;
	struct node node;
	int taken = 0;

	stand_stall(STAND, &stalled);
	for (int i = 0; i < 8; i++) {
		node_open(&node, MODEL, 0);
		taken += fill_queue(&node);
		node_close(&node);
	}
	EXPECT_EQ(QUEUE_PER_PROCESS, taken);
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
}

static int write_for_ever(const struct node *node)
{
	for (;;) {
		fill_queue(node);
		poll_one(-1, 0, 1);
	}
	return 0;
}

static int transact_for_ever(struct node *node)
{
	while (!node_send(node, PANEL_CMD_ABSOLUTE, "VPC:PIC050"))
		;
	return -1;
}

static int read_for_ever(const struct node *node, enum panel_prop prop)
{
	while (node_get(node, prop, PANEL_GET_FRESH) >= 0)
		;
	return -1;
}

/* The greedy never stop, so the others finish only if they are given a turn. */
TEST_F(limits, nobody_starves)
{
	struct call greedy[5];
	struct panel_event event;

	sim_do(SIM, "option latency 5");
	CALL_START(&greedy[0], write_for_ever(NODE));
	CALL_START(&greedy[1], transact_for_ever(NODE));
	CALL_START(&greedy[2], transact_for_ever(NODE));
	CALL_START(&greedy[3], read_for_ever(NODE, PANEL_PROP_POWER));
	CALL_START(&greedy[4], read_for_ever(NODE, PANEL_PROP_VIDEO_MUTE));
	sim_wait(SIM, "frames", 20);

	EXPECT_EQ(0, node_set(NODE, PANEL_PROP_MUTE, 1));
	EXPECT_EQ(1, node_get(NODE, PANEL_PROP_MUTE, PANEL_GET_FRESH));
	/* Nor does a write that is replaced again and again wait for ever. */
	EXPECT_EQ(0, node_set(NODE, PANEL_PROP_VOLUME, 1));

	ASSERT_EQ(0, node_subscribe(NODE, 1U << PANEL_EVENT_PROP));
	sim_do(SIM, "set 1 input dvi");
	ASSERT_EQ(0, attr_write(NODE, "poll_ms", "100"));
	/* By its event, since the next command drops the cached value at once. */
	do {
		ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_PROP, &event));
	} while (event.prop != PANEL_PROP_INPUT || event.value != DVI);
	for (size_t i = 0; i < COUNT(greedy); i++)
		EXPECT_EQ(-ESRCH, call_kill(&greedy[i]));
}

TEST_F(limits, longest_frame)
{
	char payload[PANEL_PAYLOAD_MAX + 1] = "";
	struct panel_event event;

	memset(payload, 'A', PANEL_PAYLOAD_MAX);
	stand_hurry(STAND);
	ASSERT_EQ(0, node_subscribe(NODE, 1U << PANEL_EVENT_TRAFFIC));
	EXPECT_GT(0, node_send(NODE, 0, payload));
	ASSERT_EQ(0, node_event(NODE, &event, 0));
	EXPECT_EQ(PANEL_PAYLOAD_MAX, event.payload_len);
	sim_wait(SIM, "rx_bytes", PANEL_PAYLOAD_MAX + 2);
}

/* A line with nothing but the test at its far end. */
FIXTURE(noise)
{
	struct model model;
	struct node node;
	int tty, master;
};

FIXTURE_SETUP(noise)
{
	self->tty = pty_open(&self->master);
}

FIXTURE_TEARDOWN(noise)
{
	line_close(self->tty);
}

FIXTURE_VARIANT(noise)
{
	const char *model;
	/* The start of a frame, and a whole one that nobody asked for. */
	const char *start, *frame;
	size_t frame_len;
};

#define FRAME(bytes) .frame = (bytes), .frame_len = sizeof(bytes) - 1

/* clang-format off */
FIXTURE_VARIANT_ADD(noise, stx) { "th-32ef1", "\x02", FRAME("\x02QST:NSW1\x03") };
FIXTURE_VARIANT_ADD(noise, a6) { "th-55lfv5", "\x21", FRAME("\x21\x01\0\0\x04\x01\0\0\x25") };
FIXTURE_VARIANT_ADD(noise, gpo) { "gpo-ts", "\x0f", FRAME("\017001VOS#050#\r") };

/* clang-format on */

/* Only N_TTY wakes a writer at the far end of a pty, so this one must not block. */
static void pour(int master, const char *bytes, size_t len)
{
	if (fcntl(master, F_SETFL, O_NONBLOCK))
		die("fcntl");
	while (len) {
		const ssize_t taken = write(master, bytes, len);

		if (taken < 0 && errno != EAGAIN)
			die("write");
		if (taken < 0) {
			nap_ms(2);
			continue;
		}
		bytes += taken;
		len -= taken;
	}
}

static int count_lines(int kmsg)
{
	char record[2048];
	int count = 0;

	while (read(kmsg, record, sizeof(record)) > 0 || errno == EPIPE)
		count++;
	return count;
}

TEST_F(noise, floods_neither_log_nor_udev)
{
	const int kmsg = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	const long frames = 1000;
	unsigned int seed = 1;
	char bytes[16384];
	struct panel_event event;
	long uevents, kept = 0;

	model_shipped(&self->model, variant->model);
	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 0);
	ASSERT_EQ(0, node_subscribe(&self->node, 0x1f));
	ASSERT_EQ(0, lseek(kmsg, 0, SEEK_END));
	uevents = file_number("/sys/kernel/uevent_seqnum", "");

	for (size_t i = 0; i < sizeof(bytes); i++)
		bytes[i] = (char)rand_r(&seed);
	pour(self->master, bytes, sizeof(bytes));
	/* A frame that never ends. */
	memset(bytes, 'A', sizeof(bytes));
	bytes[0] = variant->start[0];
	pour(self->master, bytes, sizeof(bytes));
	for (long i = 0; i < frames; i++)
		memcpy(bytes + i * variant->frame_len, variant->frame, variant->frame_len);
	pour(self->master, bytes, frames * variant->frame_len);

	EXPECT_TRUE(EVENTUALLY(attr_number(&self->node, "statistics/rx_frames") >= frames));
	EXPECT_LT(sizeof(bytes), attr_number(&self->node, "statistics/skipped_bytes"));
	EXPECT_GE(5, count_lines(kmsg));
	EXPECT_GT(frames / 10, file_number("/sys/kernel/uevent_seqnum", "") - uevents);
	EXPECT_EQ(-ENODATA, node_get(&self->node, PANEL_PROP_VOLUME, PANEL_GET_CACHED));

	/* What a reader that never reads has cost the kernel. No record is under 16 bytes. */
	while (!node_event(&self->node, &event, 0))
		kept++;
	EXPECT_GE(EVENT_RING_SIZE / 16, kept);
	EXPECT_LT(0, kept);
}

/* One at a time, since some watch the whole machine. */
int main(int argc, char **argv)
{
	return run_tests(argc, argv, 1);
}
