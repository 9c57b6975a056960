// SPDX-License-Identifier: GPL-2.0
/* The files of /sys/class/panel/panelN/. */
#include "harness.h"

FIXTURE(sysfs)
{
	struct stand stand;
};

FIXTURE_SETUP(sysfs)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(sysfs)
{
	stand_stop(STAND);
}

TEST_F(sysfs, modes)
{
	static const char *const writable[] = {
		"power",      "input",	   "volume",	 "mute",
		"video_mute", "backlight", "max_age_ms", "poll_ms",
	};
	static const char *const fixed[] = {
		"name",
		"model",
		"id",
		"available_inputs",
		"max_volume",
		"link",
		"statistics/retries",
	};
	char expected[128];

	for (size_t i = 0; i < COUNT(writable); i++)
		EXPECT_EQ(0644, attr_mode(NODE, writable[i]) & ~020);
	for (size_t i = 0; i < COUNT(fixed); i++)
		EXPECT_EQ(0444, attr_mode(NODE, fixed[i]));
	EXPECT_EQ(-ENOENT, attr_mode(NODE, "aspect"));
	EXPECT_EQ(-ENOENT, attr_mode(NODE, "available_aspects"));
	EXPECT_EQ(-ENOENT, attr_mode(NODE, "signal"));
	EXPECT_ATTR("hdmi1 hdmi2 dvi", "available_inputs");

	snprintf(expected, sizeof(expected), "PANEL_NAME=%s\n", MODEL->attach.name);
	EXPECT_NE(NULL, strstr(attr_read(NODE, "uevent"), expected));
	EXPECT_NE(NULL, strstr(NODE->text, "PANEL_MODEL=plain"));
	EXPECT_NE(NULL, strstr(NODE->text, "PANEL_ID=none"));
}

TEST_F(sysfs, typed_forms)
{
	static const struct {
		const char *file, *text, *frame;
	} forms[] = {
		{ "volume", "7", "<AVL:007>" },
		{ "volume", "8\n", "<AVL:008>" },
		{ "volume", "010\n", "<AVL:010>" },
		{ "volume", "09", "<AVL:009>" },
		{ "volume", " 11 \r\n", "<AVL:011>" },
		{ "volume", "0", "<AVL:000>" },
		{ "volume", "100", "<AVL:100>" },
		{ "backlight", "0", "<VPC:BLT000>" },
		{ "backlight", "100\n", "<VPC:BLT100>" },
		{ "input", "dvi\n", "<IMS:DV1>" },
		{ "input", "HDMI2\r\n", "<IMS:HM2>" },
		{ "input", "\thdmi1 ", "<IMS:HM1>" },
		{ "input", "HDMI 2\n", "<IMS:HM2>" },
		{ "input", "DVI-D", "<IMS:DV1>" },
		{ "input", "HDMI-1", "<IMS:HM1>" },
		{ "volume", "35%\n", "<AVL:035>" },
		{ "volume", "-5%", "<AVL:030>" },
		{ "mute", "toggle\n", "<AMT:1>" },
		{ "mute", "Toggle", "<AMT:0>" },
		{ "power", "standby\n", "<POF>" },
		{ "power", "toggle", "<PON>" },
		{ "mute", "1\n", "<AMT:1>" },
		{ "mute", "off\n", "<AMT:0>" },
		{ "video_mute", "On", "<VMT:1>" },
		{ "video_mute", "0", "<VMT:0>" },
		{ "power", "off\n", "<POF>" },
		{ "power", "1\n", "<PON>" },
		{ "power", "0", "<POF>" },
		{ "power", "ON\r\n", "<PON>" },
	};

	for (size_t i = 0; i < COUNT(forms); i++) {
		EXPECT_EQ(0, attr_write(NODE, forms[i].file, forms[i].text))
		TH_LOG("row %zu", i);
		EXPECT_NE(NULL, strstr(sim_heard(SIM), forms[i].frame))
		TH_LOG("row %zu: heard %s", i, SIM->answer);
	}
	sim_do(SIM, "set 1 mute 1");
	EXPECT_ATTR("1", "mute");
	EXPECT_ATTR("0", "video_mute");
}

TEST_F(sysfs, bad_values_send_nothing)
{
	static const struct {
		const char *file, *text;
		int error;
	} values[] = {
		{ "volume", "101", ERANGE },
		{ "volume", "4294967297", ERANGE },
		{ "volume", "99999999999999999999999", ERANGE },
		{ "backlight", "101\n", ERANGE },
		{ "volume", "\n", EINVAL },
		{ "volume", "loud", EINVAL },
		{ "volume", "5x", EINVAL },
		{ "volume", "0x10", EINVAL },
		{ "volume", "1.5", EINVAL },
		{ "volume", "1 2", EINVAL },
		{ "volume", "1\n2\n", EINVAL },
		{ "volume", "+", EINVAL },
		{ "volume", "+-1", EINVAL },
		{ "volume", "101%", ERANGE },
		{ "volume", "%", EINVAL },
		{ "volume", "toggle", EINVAL },
		{ "input", "toggle", EINVAL },
		{ "input", "DP", EINVAL },
		{ "mute", "standby", EINVAL },
		{ "input", "hdmi11", EINVAL },
		{ "input", "1", EINVAL },
		{ "input", "unknown", EINVAL },
		{ "input", "dvi\x03\x02POF", EINVAL },
		{ "power", "2", EINVAL },
		{ "power", "o", EINVAL },
		{ "power", "only", EINVAL },
		{ "power", "sleep", EINVAL },
		{ "mute", "+1", EINVAL },
		{ "mute", "10", EINVAL },
		{ "max_age_ms", "soon", EINVAL },
		{ "max_age_ms", "86400001", ERANGE },
		{ "poll_ms", "86400001", ERANGE },
	};
	char page[4096];

	for (size_t i = 0; i < COUNT(values); i++) {
		EXPECT_EQ(-values[i].error, attr_write(NODE, values[i].file, values[i].text))
		TH_LOG("row %zu", i);
	}
	EXPECT_GT(0, attr_write(NODE, "poll_ms", "-1"));
	memset(page, 'a', sizeof(page) - 1);
	page[sizeof(page) - 1] = '\0';
	EXPECT_EQ(-EINVAL, attr_write(NODE, "input", page));
	EXPECT_HEARD("");
	EXPECT_ATTR("0", "poll_ms");
}

TEST_F(sysfs, line_end_may_follow_its_value)
{
	char output[256];

	ASSERT_EQ(0, fchdir(NODE->dir));
	EXPECT_EQ(0, shell(output, sizeof(output), "python3 -SIuc 'print(34)' 2>&1 >volume"));
	EXPECT_HEARD("<AVL:034>");

	EXPECT_EQ(0, attr_write(NODE, "max_age_ms", "5"));
	EXPECT_EQ(0, attr_write(NODE, "max_age_ms", "\r\n"));
	/* An empty variable in a script is still an error. */
	EXPECT_EQ(-EINVAL, attr_write(NODE, "volume", "\n"));
	EXPECT_EQ(0, attr_write(NODE, "volume", "7\n"));
	EXPECT_EQ(-EINVAL, attr_write(NODE, "volume", "\n"));
}

TEST_F(sysfs, steps_stop_at_the_ends)
{
	static const struct {
		const char *step;
		long volume;
	} steps[] = {
		{ "+5", 25 },  { "-7\n", 18 }, { "+0", 18 },	       { "-50", 0 },  { "-1", 0 },
		{ "+99", 99 }, { "+5", 100 },  { "+2147483647", 100 }, { "-100", 0 },
	};

	for (size_t i = 0; i < COUNT(steps); i++) {
		EXPECT_EQ(0, attr_write(NODE, "volume", steps[i].step));
		EXPECT_EQ(steps[i].volume, sim_volume(SIM, 1));
	}
	sim_do(SIM, "set 1 volume 60");
	EXPECT_EQ(0, attr_write(NODE, "volume", "+1"));
	EXPECT_EQ(61, sim_volume(SIM, 1));
}

TEST_F(sysfs, max_age)
{
	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000\n"));
	EXPECT_ATTR("86400000", "max_age_ms");
	EXPECT_ATTR("20", "volume");
	sim_do(SIM, "set 1 volume 21");
	EXPECT_ATTR("20", "volume");
	EXPECT_EQ(0, attr_write(NODE, "backlight", "3"));
	sim_do(SIM, "set 1 backlight 4");
	EXPECT_ATTR("3", "backlight");
	EXPECT_HEARD("<QAV><VPC:BLT003>");

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "50"));
	EXPECT_TRUE(EVENTUALLY(attr_number(NODE, "volume") == 21));
	EXPECT_HEARD("<QAV>");

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "0"));
	EXPECT_ATTR("21", "volume");
	EXPECT_ATTR("21", "volume");
	EXPECT_HEARD("<QAV><QAV>");
}

/* Opens a file and reads it, which arms poll(). */
static int watch(const struct node *node, const char *file)
{
	const int fd = openat(node->dir, file, O_RDONLY | O_CLOEXEC);
	char text[32];

	if (fd < 0 || read(fd, text, sizeof(text)) < 0)
		die("%s", file);
	return fd;
}

TEST_F(sysfs, change_wakes_poll)
{
	const int link = watch(NODE, "link");
	const int mute = watch(NODE, "mute");
	const int volume = watch(NODE, "volume");
	struct call poller;
	char text[8] = "";

	EXPECT_TRUE(poll_one(link, POLLPRI, PATIENCE_MS) & POLLPRI);
	/* Becoming known is a change too, so read again until both are quiet. */
	ASSERT_TRUE(EVENTUALLY(pread(mute, text, 7, 0) > 0 && pread(volume, text, 7, 0) > 0 &&
			       !poll_one(volume, POLLPRI, 50) && !poll_one(mute, POLLPRI, 0)));
	CALL_BLOCK(&poller, poll_one(volume, POLLPRI, PATIENCE_MS));
	EXPECT_EQ(0, node_set(NODE, PANEL_PROP_VOLUME, 44));
	EXPECT_TRUE(call_finish(&poller) & POLLPRI);
	EXPECT_EQ(3, pread(volume, text, 7, 0));
	EXPECT_STREQ("44\n", text);
	EXPECT_EQ(0, poll_one(mute, POLLPRI, 0));
}

TEST_F(sysfs, polling_finds_the_remote_control)
{
	struct panel_event event;
	long frames;

	EXPECT_ATTR("20", "volume");
	ASSERT_EQ(0, attr_write(NODE, "poll_ms", "100"));
	EXPECT_ATTR("100", "poll_ms");
	sim_do(SIM, "set 1 volume 33");
	do {
		ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_PROP, &event));
	} while (event.prop != PANEL_PROP_VOLUME || event.value != 33);
	EXPECT_EQ(0, sim_count(SIM, "writes"));

	/* A round that has begun is finished, and then the line is quiet. */
	ASSERT_EQ(0, attr_write(NODE, "poll_ms", "0"));
	EXPECT_ATTR("33", "volume");
	EXPECT_TRUE(EVENTUALLY((frames = sim_count(SIM, "frames"), nap_ms(400),
				frames == sim_count(SIM, "frames"))));
}

TEST_F(sysfs, statistics)
{
	EXPECT_ATTR("0", "statistics/tx_frames");
	EXPECT_ATTR("20", "volume");
	EXPECT_ATTR("1", "statistics/tx_frames");
	EXPECT_ATTR("1", "statistics/rx_frames");
	EXPECT_ATTR("0", "statistics/retries");
	EXPECT_ATTR("0", "statistics/refused");
	EXPECT_ATTR("0", "statistics/bad_frames");
	EXPECT_ATTR("0", "statistics/skipped_bytes");

	sim_do(SIM, "arm refuse");
	EXPECT_EQ(0, attr_write(NODE, "volume", "5"));
	EXPECT_ATTR("1", "statistics/refused");
	EXPECT_ATTR("1", "statistics/retries");
	EXPECT_EQ(sim_count(SIM, "frames"), attr_number(NODE, "statistics/tx_frames"));
	EXPECT_EQ(sim_count(SIM, "replies"), attr_number(NODE, "statistics/rx_frames"));

	sim_do(SIM, "emit 80 80 00 FF 80");
	EXPECT_TRUE(EVENTUALLY(attr_number(NODE, "statistics/skipped_bytes") == 5));
	sim_do(SIM, "emit 02 51 FF 80 03");
	EXPECT_TRUE(EVENTUALLY(attr_number(NODE, "statistics/bad_frames") == 1));
	EXPECT_ATTR("0", "statistics/timeouts");

	stand_hurry(STAND);
	sim_do(SIM, "dead 1");
	EXPECT_EQ(-ETIMEDOUT, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_LE(3, attr_number(NODE, "statistics/timeouts"));
	EXPECT_ATTR("0", "statistics/rx_frames");
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 8);
}
