// SPDX-License-Identifier: GPL-2.0
/* A node that was copied, as into a container, reaches the same display or none. */
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "harness.h"
#include "libdisp.h"

FIXTURE(copies)
{
	struct stand stand, other;
	struct node copy;
};

static int reopen(struct node *copy)
{
	copy->fd = open(copy->path, O_RDWR | O_CLOEXEC);
	return copy->fd < 0 ? -errno : 0;
}

FIXTURE_SETUP(copies)
{
	struct stat status;

	stand_start_plain(STAND);
	stand_start_plain(&self->other);
	snprintf(self->copy.path, sizeof(self->copy.path), "/dev/copy%d", getpid());
	ASSERT_EQ(0, fstat(NODE->fd, &status));
	ASSERT_EQ(0, mknod(self->copy.path, S_IFCHR | 0600, status.st_rdev));
}

FIXTURE_TEARDOWN(copies)
{
	unlink(self->copy.path);
	stand_stop(&self->other);
	stand_stop(STAND);
}

static void unplug(struct stand *stand)
{
	node_close(&stand->node);
	stand->node.fd = -1;
	stand->node.dir = -1;
	if (ldisc_set(stand->tty, N_TTY))
		die("detaching");
}

TEST_F(copies, replugged_in_the_other_order)
{
	unplug(STAND);
	unplug(&self->other);
	stand_reattach(&self->other);
	EXPECT_EQ(-ENXIO, reopen(&self->copy));

	stand_reattach(STAND);
	ASSERT_EQ(0, reopen(&self->copy));
	EXPECT_EQ(0, node_set(&self->copy, PANEL_PROP_POWER, PANEL_POWER_OFF));
	EXPECT_STREQ("off", sim_do(SIM, "get 1 power"));
	EXPECT_EQ(0, sim_count(&self->other.sim, "frames"));
}

TEST_F(copies, new_names_get_other_numbers)
{
	unplug(STAND);
	model_rename(MODEL);
	model_chain(MODEL, 3);
	stand_reattach(STAND);
	EXPECT_EQ(-ENXIO, reopen(&self->copy));
}

TEST_F(copies, old_descriptor_is_not_in_the_way)
{
	struct node old;

	ASSERT_EQ(0, reopen(&self->copy));
	old = self->copy;
	stand_reattach(STAND);
	ASSERT_EQ(0, reopen(&self->copy));
	EXPECT_EQ(20, node_get(&self->copy, PANEL_PROP_VOLUME, 0));
	EXPECT_EQ(-ENODEV, node_get(&old, PANEL_PROP_VOLUME, 0));
}

/* A container's /dev is old, while its /sys is new: here the other's N leads to our copy. */
TEST_F(copies, library_checks_what_it_has_opened)
{
	struct disp_panel *panel;
	char folder[64];

	ASSERT_EQ(0, unshare(CLONE_NEWNS));
	ASSERT_EQ(0, mount("none", "/", "none", MS_REC | MS_PRIVATE, NULL));
	ASSERT_EQ(0, mount(self->copy.path, self->other.node.path, "none", MS_BIND, NULL));
	snprintf(folder, sizeof(folder), "/sys/class/panel%s", strrchr(self->other.node.path, '/'));
	EXPECT_EQ(-ENOENT, disp_panel_open(self->other.model.attach.name, 0, &panel));
	EXPECT_EQ(-ENOENT, disp_panel_open(folder, 0, &panel));
	EXPECT_EQ(0, disp_panel_open(self->copy.path, 0, &panel));
	EXPECT_EQ(0, umount(self->other.node.path));
}

static dev_t number_of(const struct model *model, int id)
{
	struct stat status = {};
	struct node node;

	node_open(&node, model, id);
	fstat(node.fd, &status);
	node_close(&node);
	return status.st_rdev;
}

TEST_F(copies, chain_loses_a_display)
{
	dev_t third, all;

	model_chain(MODEL, 3);
	stand_reattach(STAND);
	third = number_of(MODEL, 3);
	all = number_of(MODEL, PANEL_ID_ALL);
	model_chain(MODEL, 2);
	MODEL->attach.ids[1] = 3;
	stand_reattach(STAND);
	EXPECT_EQ(third, number_of(MODEL, 3));
	EXPECT_EQ(all, number_of(MODEL, PANEL_ID_ALL));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 8);
}
