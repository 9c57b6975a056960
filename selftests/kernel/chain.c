// SPDX-License-Identifier: GPL-2.0
/* Daisy chains and the broadcast node. */
#include "harness.h"

FIXTURE(wall)
{
	struct stand stand;
};

FIXTURE_VARIANT(wall)
{
	const char *model;
	unsigned int count;
	/* Volume 7 for the last display, and power-off for all. */
	const char *last, *all;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(wall, stx) { "th-32ef1", 100, "<AD94;RAD:100;AVL:007>", "<AD94;RAD:000;POF>" };
FIXTURE_VARIANT_ADD(wall, a6) {
	"th-55lfv5", 26, "A6 1A 00 00 00 04 01 44 07 FA;", "A6 00 00 00 00 04 01 18 01 BA;",
};

FIXTURE_VARIANT_ADD(wall, gpo) { "gpo-ts", 12, "[012VOLW0070]", "[000PWRWOFF0]" };

/* clang-format on */

FIXTURE_SETUP(wall)
{
	model_shipped(MODEL, variant->model);
	model_chain(MODEL, variant->count);
	MODEL->attach.timeout_ms = SLOW_TIMEOUT_MS;
	MODEL->attach.gap_ms = 0;
	stand_start(STAND, "--model %s --ids 1-%u " UNPACED, variant->model, variant->count);
}

FIXTURE_TEARDOWN(wall)
{
	stand_stop(STAND);
}

TEST_F(wall, each_display_and_all)
{
	struct node node;

	for (unsigned int id = 1; id <= variant->count; id++)
		sim_do(SIM, "set %u volume %u", id, 100 - id);
	for (unsigned int id = 1; id <= variant->count; id++) {
		node_open(&node, MODEL, (int)id);
		EXPECT_EQ(id, attr_number(&node, "id"));
		EXPECT_EQ(100 - id, attr_number(&node, "volume"));
		node_close(&node);
	}
	sim_heard(SIM);

	node_open(&node, MODEL, (int)variant->count);
	EXPECT_EQ(0, attr_write(&node, "volume", "7"));
	EXPECT_HEARD(variant->last);
	EXPECT_EQ(1, sim_count(SIM, "writes"));

	/* Open descriptors would have the broadcast read back. */
	node_close(&node);
	ASSERT_EQ(0, node_subscribe(NODE, 0));
	node_open(&node, MODEL, PANEL_ID_ALL);
	/* The GPO manual allows power alone to be broadcast. */
	EXPECT_EQ(!strcmp(variant->model, "gpo-ts"), attr_mode(&node, "volume") == -ENOENT);
	EXPECT_EQ(0, attr_write(&node, "power", "off"));
	sim_wait(SIM, "writes", 1 + variant->count);
	EXPECT_HEARD(variant->all);
}

FIXTURE(chain)
{
	struct stand stand;
	struct node second, all;
};

static void open_others(FIXTURE_DATA(chain) * self)
{
	node_open(&self->second, MODEL, 2);
	node_open(&self->all, MODEL, PANEL_ID_ALL);
}

FIXTURE_SETUP(chain)
{
	model_plain(MODEL);
	model_chain(MODEL, 3);
	MODEL->props[PANEL_PROP_MUTE].flags &= ~PANEL_DESC_BROADCAST;
	stand_start(STAND, PLAIN_SIM " --ids 1-3");
	open_others(self);
}

FIXTURE_TEARDOWN(chain)
{
	stand_stop(STAND);
}

TEST_F(chain, broadcast_node_is_write_only)
{
	struct panel_prop_info info = { .prop = PANEL_PROP_VOLUME };
	struct node *all = &self->all;

	EXPECT_STREQ("all", attr_read(all, "id"));
	EXPECT_EQ(0200, attr_mode(all, "power") & ~020);
	EXPECT_EQ(0200, attr_mode(all, "volume") & ~020);
	EXPECT_EQ(-ENOENT, attr_mode(all, "mute"));
	EXPECT_EQ(-ENOENT, attr_mode(all, "link"));
	EXPECT_EQ(-ENOENT, attr_mode(all, "max_age_ms"));
	EXPECT_EQ(-ENOENT, attr_mode(all, "poll_ms"));
	EXPECT_EQ(0, xioctl(all->fd, PANEL_IOC_PROP_INFO, &info));
	EXPECT_EQ(PANEL_ACCESS_WRITE, info.access);
	EXPECT_EQ(-EOPNOTSUPP, node_get(all, PANEL_PROP_VOLUME, 0));
	EXPECT_EQ(-EOPNOTSUPP, node_set(all, PANEL_PROP_MUTE, 1));
	EXPECT_GT(0, node_step(all, PANEL_PROP_VOLUME, 1));
	EXPECT_EQ(-EOPNOTSUPP, attr_write(all, "power", "toggle"));
	EXPECT_GT(0, node_send(all, 0, "QPW"));
	EXPECT_HEARD("");
}

TEST_F(chain, broadcast_drops_cached_values)
{
	/* For a descriptor that wants events, the driver would read the value back. */
	ASSERT_EQ(0, node_subscribe(NODE, 0));
	ASSERT_EQ(0, node_subscribe(&self->second, 0));
	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_ATTR("20", "volume");
	EXPECT_EQ(0, attr_write(&self->all, "volume", "5"));
	EXPECT_ATTR("5", "volume");
	EXPECT_EQ(0, node_send(&self->all, 0, "AVL:006"));
	EXPECT_STREQ("", self->all.text);
	EXPECT_ATTR("6", "volume");
	EXPECT_HEARD("<AD94;RAD:001;QAV><AD94;RAD:000;AVL:005><AD94;RAD:001;QAV>"
		     "<AD94;RAD:000;AVL:006><AD94;RAD:001;QAV>");
}

TEST_F(chain, broadcast_tells_those_who_watch)
{
	struct node *const displays[] = { NODE, &self->second };
	struct panel_event event;
	int files[COUNT(displays)];
	char text[8];

	for (size_t i = 0; i < COUNT(displays); i++) {
		ASSERT_EQ(0, attr_write(displays[i], "max_age_ms", "86400000"));
		EXPECT_EQ(20, attr_number(displays[i], "volume"));
		ASSERT_EQ(0, node_await(displays[i], PANEL_EVENT_PROP, &event));
		files[i] = openat(displays[i]->dir, "volume", O_RDONLY | O_CLOEXEC);
		ASSERT_EQ(3, read(files[i], text, sizeof(text)));
		ASSERT_EQ(0, poll_one(files[i], POLLPRI, 0));
	}
	/* The second is watched through sysfs alone. */
	ASSERT_EQ(0, node_subscribe(&self->second, 0));
	EXPECT_EQ(0, attr_write(&self->all, "volume", "5"));

	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_PROP, &event));
	EXPECT_EQ(PANEL_PROP_VOLUME, event.prop);
	EXPECT_EQ(5, event.value);
	for (size_t i = 0; i < COUNT(displays); i++) {
		EXPECT_TRUE(poll_one(files[i], POLLPRI, PATIENCE_MS) & POLLPRI);
		EXPECT_EQ(2, pread(files[i], text, sizeof(text), 0));
		EXPECT_EQ('5', text[0]);
	}
}

TEST_F(chain, broadcast_keeps_its_place_among_writes)
{
	struct call stalled;

	stand_stall(STAND, &stalled);
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 1, 0));
	ASSERT_EQ(0, node_queue(&self->second, PANEL_PROP_VOLUME, 2, 0));
	ASSERT_EQ(0, node_queue(&self->all, PANEL_PROP_VOLUME, 3, 0));
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 4, 0));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_EQ(0, node_set(NODE, PANEL_PROP_MUTE, 1));
	EXPECT_EQ(4, sim_volume(SIM, 1));
	EXPECT_EQ(3, sim_volume(SIM, 2));
}

TEST_F(chain, events_stay_with_their_display)
{
	struct panel_event event;

	EXPECT_EQ(0, node_set(&self->second, PANEL_PROP_VOLUME, 4));
	sim_do(SIM, "say 2 QST:NSW1");
	ASSERT_EQ(0, node_await(&self->second, PANEL_EVENT_NOTICE, &event));
	EXPECT_EQ(2, event.id);
	EXPECT_EQ(-ETIME, node_event(NODE, &event, 0));

	/* Traffic is the whole line's. */
	ASSERT_EQ(0, node_subscribe(NODE, 1U << PANEL_EVENT_TRAFFIC));
	EXPECT_EQ(0, node_set(&self->second, PANEL_PROP_VOLUME, 5));
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_TRAFFIC, &event));
	EXPECT_EQ(2, event.id);
	EXPECT_EQ(strlen("<AD94;RAD:002;"), event.payload_at);
}

TEST_F(chain, payload_cannot_pick_another_display)
{
	node_send(NODE, 0, "AD94;RAD:002;AVL:001");
	EXPECT_EQ(20, sim_volume(SIM, 2));
	EXPECT_EQ(0, sim_count(SIM, "writes"));
}

static bool fails_without_asking(struct node *node)
{
	const long frames = attr_number(node, "statistics/tx_frames");

	return node_get(node, PANEL_PROP_VOLUME, 0) == -ETIMEDOUT &&
	       attr_number(node, "statistics/tx_frames") == frames;
}

TEST_F(chain, dead_display_is_backed_off_and_returns)
{
	stand_hurry(STAND);
	open_others(self);
	sim_do(SIM, "dead 2");
	EXPECT_EQ(-ETIMEDOUT, node_get(&self->second, PANEL_PROP_VOLUME, 0));
	EXPECT_TRUE(EVENTUALLY(fails_without_asking(&self->second)));
	EXPECT_TRUE(EVENTUALLY(node_get(NODE, PANEL_PROP_VOLUME, 0) == 20));
	EXPECT_STREQ("silent", attr_read(&self->second, "link"));

	sim_do(SIM, "alive 2");
	EXPECT_TRUE(EVENTUALLY(node_get(&self->second, PANEL_PROP_VOLUME, 0) == 20));
}

/* Only a gap for each display lets the second one's write pass in the first one's gap. */
TEST_F(chain, gap_is_per_line_or_per_display)
{
	struct call stalled;

	MODEL->attach.gap_ms = 500;
	for (uint32_t flags = 0; flags <= PANEL_LINE_PACE_DISPLAY; flags++) {
		MODEL->attach.flags = flags;
		stand_reattach(STAND);
		open_others(self);
		stand_stall(STAND, &stalled);
		ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 1, 0));
		ASSERT_EQ(0, node_queue(&self->second, PANEL_PROP_VOLUME, 2, 0));
		EXPECT_EQ(0, stand_resume(STAND, &stalled));
		sim_wait(SIM, "writes", 2 + 2 * flags);
		EXPECT_HEARD(flags ? "<AD94;RAD:002;AVL:002><AD94;RAD:001;AVL:001>" :
				     "<AD94;RAD:001;AVL:001><AD94;RAD:002;AVL:002>");
	}
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 16);
}
