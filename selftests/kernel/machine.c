// SPDX-License-Identifier: GPL-2.0
/* What affects the whole machine, and so runs alone: unloading and suspend. */
#include <sys/stat.h>
#include <sys/syscall.h>

#include "harness.h"

static int unload(void)
{
	return syscall(SYS_delete_module, "n_panel", O_NONBLOCK) ? -errno : 0;
}

static int load(const char *parameters)
{
	char output[256];

	return shell(output, sizeof(output), "exec modprobe n_panel %s 2>&1", parameters);
}

FIXTURE(machine)
{
	struct stand stand;
};

FIXTURE_SETUP(machine)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(machine)
{
	stand_stop(STAND);
}

TEST_F(machine, unload_with_descriptors_open)
{
	const int volume = openat(NODE->dir, "volume", O_RDONLY | O_CLOEXEC);
	char text[16];

	EXPECT_EQ(-EWOULDBLOCK, unload());
	EXPECT_EQ(3, read(volume, text, sizeof(text)));
	ASSERT_EQ(0, ldisc_set(STAND->tty, N_TTY));
	EXPECT_EQ(-EWOULDBLOCK, unload());
	EXPECT_EQ(-ENODEV, node_get(NODE, PANEL_PROP_VOLUME, 0));

	/* A terminal pins the module even before it is attached. */
	ASSERT_EQ(0, ldisc_set(STAND->tty, ldisc_number()));
	close(NODE->fd);
	EXPECT_EQ(-EWOULDBLOCK, unload());
	ASSERT_EQ(0, ldisc_set(STAND->tty, N_TTY));

	/* An open sysfs file does not, and must not lead into the freed code. */
	ASSERT_TRUE(EVENTUALLY(unload() == 0));
	EXPECT_EQ(-1, pread(volume, text, sizeof(text), 0));
	EXPECT_EQ(ENODEV, errno);
	EXPECT_NE(0, poll_one(volume, POLLPRI, 0));
	close(volume);
	EXPECT_EQ(-ENOENT, node_count());

	EXPECT_NE(0, load("ldisc=0"));
	EXPECT_NE(0, load("ldisc=99"));
	ASSERT_EQ(0, load("ldisc=28"));
	EXPECT_EQ(28, ldisc_number());
	ASSERT_EQ(0, unload());
	ASSERT_EQ(0, load(""));
	EXPECT_EQ(29, ldisc_number());
	NODE->fd = -1;
	stand_reattach(STAND);
	EXPECT_ATTR("20", "volume");
}

/* The kernel's own test mode suspends and resumes by itself. */
static int suspend(void)
{
	int ret =
		file_write(AT_FDCWD, "/sys/module/suspend/parameters/pm_test_delay", "0") ?:
			file_write(AT_FDCWD, "/sys/power/pm_test", getenv("PM_TEST") ?: "freezer") ?:
			file_write(AT_FDCWD, "/sys/power/state", "freeze");

	return file_write(AT_FDCWD, "/sys/power/pm_test", "none") ?: ret;
}

/* The line's time-out is longer than the freezer's. */
TEST_F(machine, suspend_with_requests_in_flight)
{
	struct call toggle, writer, reader;

	sim_do(SIM, "hold");
	CALL_START(&toggle, node_send(NODE, 0, "AMT"));
	sim_wait(SIM, "held", 1);
	CALL_BLOCK(&writer, attr_write(NODE, "volume", "+5"));
	CALL_BLOCK(&reader, node_get(NODE, PANEL_PROP_BACKLIGHT, PANEL_GET_FRESH));

	EXPECT_EQ(0, suspend());

	EXPECT_EQ(0, stand_resume(STAND, &toggle));
	EXPECT_EQ(0, call_finish(&writer));
	EXPECT_EQ(70, call_finish(&reader));
	EXPECT_EQ(1, sim_count(SIM, "toggles"));
	EXPECT_EQ(25, sim_volume(SIM, 1));
}

TEST_F(machine, suspend_with_a_step_on_the_wire)
{
	struct call writer;

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_ATTR("20", "volume");
	sim_do(SIM, "hold");
	CALL_START(&writer, attr_write(NODE, "volume", "+5"));
	sim_wait(SIM, "held", 1);
	EXPECT_EQ(0, suspend());
	EXPECT_EQ(0, stand_resume(STAND, &writer));
	EXPECT_EQ(25, sim_volume(SIM, 1));
}

TEST_F(machine, name_keeps_its_minor_over_a_reload)
{
	struct stat before, after;
	struct stand first;

	ASSERT_EQ(0, fstat(NODE->fd, &before));
	close(NODE->fd);
	ASSERT_EQ(0, ldisc_set(STAND->tty, N_TTY));
	ASSERT_TRUE(EVENTUALLY(unload() == 0));
	ASSERT_EQ(0, load(""));
	stand_start_plain(&first);
	NODE->fd = dup(first.node.fd);
	stand_reattach(STAND);
	ASSERT_EQ(0, fstat(NODE->fd, &after));
	EXPECT_EQ(before.st_rdev, after.st_rdev);
	stand_stop(&first);
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 1);
}
