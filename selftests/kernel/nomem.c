// SPDX-License-Identifier: GPL-2.0
/*
 * Fails each allocation, and each copy from or to user space, of each call in
 * turn. It needs the debug kernel, whose leak check sees what is left behind.
 */
#include "harness.h"

#define DEBUGFS "/sys/kernel/debug/"

static int fail_nth;

static void arm(unsigned int nth)
{
	char text[16];

	if (pwrite(fail_nth, text, snprintf(text, sizeof(text), "%u", nth), 0) < 0)
		die("fail-nth");
}

/* Returns whether the failure has happened. */
static bool disarm(void)
{
	char text[16] = "";
	/* These calls count too, so if one of them fails the call under test had no failure. */
	const ssize_t len = pread(fail_nth, text, sizeof(text) - 1, 0);

	while (pwrite(fail_nth, "0", 1, 0) < 0)
		;
	return len > 0 && text[0] == '0';
}

FIXTURE(nomem)
{
	struct stand stand;
};

FIXTURE_SETUP(nomem)
{
	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR | O_CLOEXEC);
	ASSERT_LE(0, fail_nth);
	ASSERT_EQ(0, file_write(AT_FDCWD, DEBUGFS "failslab/ignore-gfp-wait", "N"));
	ASSERT_EQ(0, file_write(AT_FDCWD, DEBUGFS "failslab/verbose", "0"));
	ASSERT_EQ(0, file_write(AT_FDCWD, DEBUGFS "fail_usercopy/verbose", "0"));
	model_shipped(MODEL, "gpo-ts");
	MODEL->attach.timeout_ms = SLOW_TIMEOUT_MS;
	MODEL->attach.gap_ms = 0;
	stand_start(STAND, "--model gpo-ts --ids 1-2 " UNPACED);
}

FIXTURE_TEARDOWN(nomem)
{
	stand_stop(STAND);
}

static int set_discipline(struct stand *stand)
{
	static int number;

	number = number ?: ldisc_number();
	return ldisc_set(stand->tty, number);
}

/* Two displays with sensors and the broadcast node, so that there is much to undo. */
TEST_F(nomem, attach)
{
	const unsigned int stride = env_number("STRIDE", 11);
	unsigned int failures = 0, nth = 0;
	bool injected = true;
	int ret;

	ASSERT_EQ(0, set_discipline(STAND));
	model_chain(MODEL, 2);
	while (injected) {
		/* The first ones are the driver's own; most later ones are those of sysfs. */
		nth += nth < 16 ? 1 : stride;
		ASSERT_EQ(0, ldisc_set(STAND->tty, N_TTY));
		arm(nth);
		ret = set_discipline(STAND) ?: line_try(STAND->tty, MODEL);
		injected = disarm();
		if (!ret)
			continue;
		failures++;
		ASSERT_TRUE(injected);
		/* The kernel's core turns some into others, as when a sensor gets no name. */
		EXPECT_TRUE(ret == -ENOMEM || ret == -EFAULT || ret == -ENOENT || ret == -EINVAL)
		TH_LOG("failure %u gave %d", nth, ret);
		ASSERT_EQ(0, node_count());
	}
	TH_LOG("%u attaches failed, of %u points", failures, nth);
	EXPECT_LT(10, failures);
	EXPECT_EQ(3, node_count());
	node_close(NODE);
	node_open(NODE, MODEL, 2);
	EXPECT_ATTR("20", "volume");
}

static int call_number(struct node *node, int which)
{
	struct panel_event event;
	int fd;

	switch (which) {
	case 0:
		fd = open(node->path, O_RDWR | O_CLOEXEC);
		return fd < 0 ? -errno : close(fd);
	case 1:
		return node_get(node, PANEL_PROP_VOLUME, PANEL_GET_FRESH);
	case 2:
		return node_set(node, PANEL_PROP_VOLUME, 20);
	case 3:
		return node_queue(node, PANEL_PROP_BACKLIGHT, 1, 0);
	case 4:
		return node_send(node, 0, "VOSR0000");
	case 5:
		return node_value(node, PANEL_PROP_INPUT, "dvi");
	case 6:
		return attr_write(node, "input", "dvi");
	case 7:
		return file_read(node->dir, "volume", node->text, sizeof(node->text));
	default:
		return read(node->fd, &event, sizeof(event)) < 0 ? -errno : 0;
	}
}

TEST_F(nomem, calls)
{
	ASSERT_EQ(0, node_subscribe(NODE, 0x1f));
	for (int which = 0; which <= 8; which++) {
		unsigned int failures = 0;
		bool injected = true;

		for (unsigned int nth = 1; injected; nth++) {
			int ret;

			arm(nth);
			ret = call_number(NODE, which);
			injected = disarm();
			failures += ret < 0;
			EXPECT_TRUE(ret >= 0 || (injected && (ret == -ENOMEM || ret == -EFAULT)))
			TH_LOG("call %d, failure %u gave %d", which, nth, ret);
		}
		EXPECT_LT(0, failures)
		TH_LOG("call %d", which);
	}
	EXPECT_ATTR("20", "volume");
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 1);
}
