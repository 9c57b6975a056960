// SPDX-License-Identifier: GPL-2.0
/* Who may attach, and which models the kernel refuses. Built for 32 bits too. */
#include <sched.h>
#include <termios.h>

#include "harness.h"

#define NOBODY 65534

FIXTURE(attach)
{
	struct model model;
	int tty, master;
};

FIXTURE_SETUP(attach)
{
	model_plain(&self->model);
	self->tty = pty_open(&self->master);
	ASSERT_EQ(0, ldisc_set(self->tty, ldisc_number()));
}

FIXTURE_TEARDOWN(attach)
{
	line_close(self->tty);
}

/* Spoils a copy of the good model, which is @m here. */
#define EXPECT_REFUSED(error, ...)                            \
	do {                                                  \
		struct model m = self->model;                 \
		__VA_ARGS__;                                  \
		EXPECT_EQ(-(error), line_try(self->tty, &m)); \
	} while (0)

#define EXPECT_INVALID(...) EXPECT_REFUSED(EINVAL, __VA_ARGS__)

#define POWER m.props[PANEL_PROP_POWER]
#define INPUT m.props[PANEL_PROP_INPUT]
#define VOLUME m.props[PANEL_PROP_VOLUME]

#define SET_TEXT(field, text) snprintf(memset(field, 0, sizeof(field)), sizeof(field), "%s", text)

/* No refusal has left a node behind, or spoilt the terminal. */
static void expect_still_attachable(struct __test_metadata *_metadata, FIXTURE_DATA(attach) * self)
{
	struct node node;

	EXPECT_EQ(-ENOENT, node_find(&node, self->model.attach.name));
	EXPECT_EQ(0, line_try(self->tty, &self->model));
	EXPECT_EQ(0, poll_one(self->master, POLLIN, 0));
}

TEST_F(attach, bad_names)
{
	static const char *const names[] = {
		"",
		"1a",
		"-a",
		"Lobby",
		"a b",
		"a/b",
		"..",
		"a\n",
		"a\xc3\xa9",
		"a%s",
		"a234567890123456789012345",
	};

	for (size_t i = 0; i < COUNT(names); i++)
		EXPECT_INVALID(SET_TEXT(m.attach.name, names[i]));
	EXPECT_INVALID(memset(m.attach.name, 'a', PANEL_NAME_SIZE));
	EXPECT_INVALID(memset(m.attach.model, 'a', PANEL_NAME_SIZE));
	EXPECT_INVALID(SET_TEXT(m.attach.model, ""));
	EXPECT_INVALID(SET_TEXT(m.attach.model, "a\nB=c"));
	EXPECT_INVALID(SET_TEXT(m.attach.model, "../a"));
	EXPECT_REFUSED(EPROTONOSUPPORT, SET_TEXT(m.attach.protocol, "mdc"));
	expect_still_attachable(_metadata, self);
}

TEST_F(attach, bad_lines)
{
	EXPECT_INVALID(m.attach.timeout_ms = 0);
	EXPECT_INVALID(m.attach.timeout_ms = PANEL_TIMING_MAX_MS + 1);
	EXPECT_INVALID(m.attach.gap_ms = PANEL_TIMING_MAX_MS + 1);
	EXPECT_INVALID(m.attach.settle_ms = PANEL_TIMING_MAX_MS + 1);
	EXPECT_INVALID(m.attach.warmup_ms = PANEL_TIMING_MAX_MS + 1);
	EXPECT_INVALID(m.attach.retries = PANEL_RETRIES_MAX + 1);
	EXPECT_INVALID(m.attach.max_age_ms = PANEL_INTERVAL_MAX_MS + 1);
	EXPECT_INVALID(m.attach.poll_ms = PANEL_INTERVAL_MAX_MS + 1);
	EXPECT_INVALID(model_chain(&m, PANEL_DISPLAYS_MAX + 1));
	EXPECT_INVALID(model_chain(&m, 3), m.attach.ids[2] = 1);
	EXPECT_INVALID(model_chain(&m, 3), m.attach.ids[2] = 0);
	EXPECT_INVALID(m.attach.ids[PANEL_DISPLAYS_MAX - 1] = 1);
	EXPECT_INVALID(m.attach.n_notices = PANEL_NOTICES_MAX + 1);
	EXPECT_INVALID(m.attach.n_notices = 0);
	EXPECT_INVALID(m.attach.n_notices = 2);
	EXPECT_INVALID(m.attach.notices[0].head.len = PANEL_BYTES_MAX + 1);
	EXPECT_INVALID(SET_TEXT(m.attach.notices[0].name, "a\nB=c"));
	expect_still_attachable(_metadata, self);
}

TEST_F(attach, bad_properties)
{
	struct panel_attach request = self->model.attach;

	EXPECT_EQ(-EFAULT, xioctl(self->tty, PANEL_IOC_ATTACH, &request));
	EXPECT_INVALID(m.attach.n_props = 0);
	EXPECT_INVALID(m.attach.n_props = N_PROPS + 1);
	EXPECT_INVALID(m.attach.n_props = UINT32_MAX);
	EXPECT_INVALID(memset(m.props, 0xff, sizeof(m.props)));
	EXPECT_INVALID(POWER = INPUT, m.attach.n_props = 1);
	EXPECT_INVALID(INPUT = VOLUME);
	EXPECT_INVALID(VOLUME.prop = N_PROPS);
	EXPECT_INVALID(VOLUME.flags |= 1U << 3);
	EXPECT_INVALID(VOLUME.set_flags |= PANEL_CMD_QUERY);
	EXPECT_INVALID(VOLUME.get_flags |= 1U << 8);
	EXPECT_INVALID(VOLUME.reserved[4] = 1);
	EXPECT_INVALID(VOLUME.min = 101);
	EXPECT_INVALID(VOLUME.max = 1000);
	EXPECT_INVALID(VOLUME.min = -100);
	EXPECT_INVALID(VOLUME.width = 0);
	EXPECT_INVALID(VOLUME.width = UINT8_MAX);
	EXPECT_INVALID(VOLUME.encoding = PANEL_ENCODING_BINARY + 1);
	EXPECT_INVALID(VOLUME.n_choices = 1, VOLUME.choices[0] = INPUT.choices[0]);
	EXPECT_INVALID(VOLUME.query.len = PANEL_BYTES_MAX + 1);
	EXPECT_INVALID(VOLUME.set_tail.data[0] = 'A');
	EXPECT_INVALID(VOLUME.set_head.data[1] = 0x03);
	EXPECT_INVALID(VOLUME.query.data[1] = 0x02);
	expect_still_attachable(_metadata, self);
}

TEST_F(attach, bad_choices)
{
	EXPECT_INVALID(INPUT.n_choices = 0);
	EXPECT_INVALID(INPUT.n_choices = N_PLAIN_INPUTS - 1);
	EXPECT_INVALID(INPUT.n_choices = N_PLAIN_INPUTS + 1);
	EXPECT_INVALID(INPUT.n_choices = PANEL_CHOICES_MAX + 1);
	EXPECT_INVALID(INPUT.max = 2);
	EXPECT_INVALID(SET_TEXT(INPUT.choices[DVI].name, "hdmi1"));
	EXPECT_INVALID(SET_TEXT(INPUT.choices[DVI].name, "two words"));
	EXPECT_INVALID(memset(INPUT.choices[DVI].name, 'a', PANEL_WORD_SIZE));
	EXPECT_INVALID(INPUT.choices[DVI].set.len = UINT8_MAX);
	EXPECT_INVALID(INPUT.choices[DVI].reply.len = PANEL_BYTES_MAX + 1);
	EXPECT_INVALID(INPUT.choices[DVI].set.data[0] = 0x03);
	EXPECT_INVALID(SET_TEXT(POWER.choices[0].name, "standby"));
	expect_still_attachable(_metadata, self);
}

TEST_F(attach, names_are_unique)
{
	struct model other = self->model;
	int master;
	const int tty = pty_open(&master);
	struct node node;

	model_chain(&self->model, 3);
	ASSERT_EQ(0, line_try(self->tty, &self->model));
	ASSERT_EQ(0, ldisc_set(tty, ldisc_number()));
	EXPECT_EQ(-EEXIST, line_try(tty, &other));
	snprintf(other.attach.name, PANEL_NAME_SIZE, "%.20s-2", self->model.attach.name);
	EXPECT_EQ(-EEXIST, line_try(tty, &other));

	/* And the other way round, where the clash is found halfway through the chain. */
	ASSERT_EQ(0, ldisc_set(self->tty, N_TTY));
	ASSERT_EQ(0, line_try(tty, &other));
	ASSERT_EQ(0, ldisc_set(self->tty, ldisc_number()));
	EXPECT_EQ(-EEXIST, line_try(self->tty, &self->model));
	snprintf(other.attach.name, PANEL_NAME_SIZE, "%.20s-1", self->model.attach.name);
	EXPECT_EQ(-ENOENT, node_find(&node, other.attach.name));
	line_close(tty);
}

TEST_F(attach, longest_name_and_only_once)
{
	char *name = self->model.attach.name;
	struct node node;

	memset(name + strlen(name), '_', PANEL_LINE_NAME_MAX - strlen(name));
	model_chain(&self->model, 2);
	self->model.attach.ids[1] = 100;
	ASSERT_EQ(0, line_try(self->tty, &self->model));
	node_open(&node, &self->model, 100);
	EXPECT_STREQ("100", attr_read(&node, "id"));
	model_rename(&self->model);
	EXPECT_EQ(-EBUSY, line_try(self->tty, &self->model));
}

TEST_F(attach, before_attach)
{
	EXPECT_EQ(7, write(self->master, "\x02QPW:1\x03", 7));
	EXPECT_GT(0, line_set_carrier(self->tty, PANEL_CARRIER_DOWN));
	EXPECT_EQ(0, poll_one(self->tty, POLLIN, 20));
	expect_still_attachable(_metadata, self);
}

TEST_F(attach, settings_are_kept)
{
	struct termios mode;
	char output[256];

	ASSERT_EQ(0, line_try(self->tty, &self->model));
	EXPECT_NE(0,
		  shell(output, sizeof(output), "stty -F %s 115200 2>&1", ptsname(self->master)));
	ASSERT_EQ(0, tcgetattr(self->tty, &mode));
	EXPECT_EQ(B9600, cfgetospeed(&mode));
	for (int when = TCSANOW; when <= TCSAFLUSH; when++) {
		EXPECT_EQ(-1, tcsetattr(self->tty, when, &mode));
		EXPECT_EQ(EBUSY, errno);
	}
	ASSERT_EQ(0, ldisc_set(self->tty, N_TTY));
	EXPECT_EQ(0, tcsetattr(self->tty, TCSANOW, &mode));
}

static int drop_root(void)
{
	return setresuid(NOBODY, NOBODY, NOBODY) ? -ECHILD : 0;
}

TEST_F(attach, only_root)
{
	const int number = ldisc_number();
	int master;
	const int tty = pty_open(&master);
	struct call call;

	CALL_START(&call, drop_root() ?: ldisc_set(tty, number));
	EXPECT_EQ(-EPERM, call_finish(&call));
	CALL_START(&call, unshare(CLONE_NEWUSER) ? -ECHILD : ldisc_set(tty, number));
	EXPECT_EQ(-EPERM, call_finish(&call));

	/* Nor is a descriptor that root has prepared enough. */
	CALL_START(&call, drop_root() ?: line_try(self->tty, &self->model));
	EXPECT_EQ(-EPERM, call_finish(&call));
	expect_still_attachable(_metadata, self);
	CALL_START(&call, drop_root() ?: line_set_carrier(self->tty, PANEL_CARRIER_DOWN));
	EXPECT_EQ(-EPERM, call_finish(&call));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 8);
}
