// SPDX-License-Identifier: GPL-2.0
/*
 * The four shipped models through every interface, with their own gaps and
 * settle times. The frames here are those of the vendors' manuals.
 */
#include "harness.h"
#include "libdisp.h"

struct exchange {
	const char *set;
	const char *query;
};

FIXTURE(model)
{
	struct stand stand;
};

FIXTURE_VARIANT(model)
{
	const char *name;
	const char *quirks;
	/* Of dvi, 35, off and on. */
	struct exchange input, volume, power_off, power_on;
	const char *files;
	const char *inputs;
	const char *max_volume;
	const char *id;
};

#define PANASONIC_FRAMES                                                       \
	.input = { "<IMS:DV1>", "<QMI>" }, .volume = { "<AVL:035>", "<QAV>" }, \
	.power_off = { "<POF>", "<QPW>" }, .power_on = { "<PON>", "<QPW>" }

/* clang-format off */
FIXTURE_VARIANT_ADD(model, th_55lfv9) {
	.name = "th-55lfv9",
	.quirks = "",
	PANASONIC_FRAMES,
	.files = "mute video_mute backlight aspect available_aspects signal",
	.inputs = "hdmi1 hdmi2 displayport dvi vga component video usb",
	.max_volume = "60",
	.id = "none",
};

FIXTURE_VARIANT_ADD(model, th_32ef1) {
	.name = "th-32ef1",
	.quirks = "",
	PANASONIC_FRAMES,
	.files = "mute video_mute backlight aspect available_aspects",
	.inputs = "hdmi1 hdmi2 dvi vga video usb",
	.max_volume = "100",
	.id = "none",
};

FIXTURE_VARIANT_ADD(model, th_55lfv5) {
	.name = "th-55lfv5",
	.quirks = "--quirk input-query",
	.input = { "A6 01 00 00 00 07 01 AC 09 01 00 00 05;", "A6 01 00 00 00 03 01 AD 08;" },
	.volume = { "A6 01 00 00 00 04 01 44 23 C5;", "A6 01 00 00 00 03 01 45 E0;" },
	.power_off = { "A6 01 00 00 00 04 01 18 01 BB;", "A6 01 00 00 00 03 01 19 BC;" },
	.power_on = { "A6 01 00 00 00 04 01 18 02 B8;", "A6 01 00 00 00 03 01 19 BC;" },
	.files = "aspect available_aspects",
	.inputs = "hdmi1 dvi vga component video",
	.max_volume = "100",
	.id = "1",
};

FIXTURE_VARIANT_ADD(model, gpo_ts) {
	.name = "gpo-ts",
	.quirks = "",
	.input = { "[001MINWDVI0]", "[001MISR0000]" },
	.volume = { "[001VOLW0350]", "[001VOSR0000]" },
	.power_off = { "[001PWRWOFF0]", "[001PWSR0000]" },
	.power_on = { "[001PWRW-ON0]", "[001PWSR0000]" },
	.files = "backlight signal",
	.inputs = "hdmi1 hdmi2 dvi vga",
	.max_volume = "100",
	.id = "1",
};

/* clang-format on */

FIXTURE_SETUP(model)
{
	model_shipped(MODEL, variant->name);
	MODEL->attach.timeout_ms = SLOW_TIMEOUT_MS;
	stand_start(STAND, "--model %s %s", variant->name, variant->quirks);
}

FIXTURE_TEARDOWN(model)
{
	stand_stop(STAND);
}

/* A way to reach a display, with values as text. */
struct way {
	int (*set)(struct node *node, enum disp_prop prop, const char *value);
	const char *(*get)(struct node *node, enum disp_prop prop);
};

static int sysfs_set(struct node *node, enum disp_prop prop, const char *value)
{
	return attr_write(node, disp_prop_get_name(prop), value);
}

static const char *sysfs_get(struct node *node, enum disp_prop prop)
{
	return attr_read(node, disp_prop_get_name(prop));
}

static int ioctl_set(struct node *node, enum disp_prop prop, const char *value)
{
	const enum panel_prop which = (enum panel_prop)prop;

	if (prop == DISP_PROP_VOLUME)
		return node_set(node, which, (int32_t)strtol(value, NULL, 10));
	return node_set(node, which, node_value(node, which, value));
}

static const char *ioctl_get(struct node *node, enum disp_prop prop)
{
	const int value = node_get(node, (enum panel_prop)prop, 0);
	struct panel_prop_info info = { .prop = prop };

	xioctl(node->fd, PANEL_IOC_PROP_INFO, &info);
	if (value >= 0 && value < (int)info.n_names)
		snprintf(node->text, sizeof(node->text), "%s", info.names[value]);
	else
		snprintf(node->text, sizeof(node->text), "%d", value);
	return node->text;
}

static struct disp_panel *library_panel(const struct node *node)
{
	static struct disp_panel *panel;

	if (!panel && disp_panel_open(node->path, DISP_OPEN_WRITE, &panel))
		die("%s", disp_error_message());
	return panel;
}

static int library_set(struct node *node, enum disp_prop prop, const char *value)
{
	return disp_panel_set(library_panel(node), disp_prop_get_name(prop), value);
}

static const char *library_get(struct node *node, enum disp_prop prop)
{
	if (disp_panel_get(library_panel(node), disp_prop_get_name(prop), 0, node->text,
			   sizeof(node->text)))
		return disp_error_message();
	return node->text;
}

static int panelctl_set(struct node *node, enum disp_prop prop, const char *value)
{
	return shell(node->text, sizeof(node->text), "exec panelctl set %s %s=%s", node->path,
		     disp_prop_get_name(prop), value);
}

static const char *panelctl_get(struct node *node, enum disp_prop prop)
{
	if (shell(node->text, sizeof(node->text), "exec panelctl get %s %s", node->path,
		  disp_prop_get_name(prop)))
		return "a failure";
	return node->text;
}

/* Writes @value, then has the display change to @other, so that the read cannot be an echo. */
static void round_trip(struct __test_metadata *_metadata, FIXTURE_DATA(model) * self,
		       const struct way *way, enum disp_prop prop, const char *value,
		       const char *other, const struct exchange *frames)
{
	const char *name = disp_prop_get_name(prop);

	ASSERT_EQ(0, way->set(NODE, prop, value));
	if (prop == DISP_PROP_POWER) {
		/* The driver may ask the state before and after. */
		EXPECT_NE(NULL, strstr(sim_heard(SIM), frames->set))
		TH_LOG("heard %s", SIM->answer);
	} else {
		EXPECT_HEARD(frames->set);
	}
	EXPECT_STREQ(value, sim_do(SIM, "get 1 %s", name));
	sim_do(SIM, "set 1 %s %s", name, other);
	EXPECT_STREQ(other, way->get(NODE, prop));
	EXPECT_HEARD(frames->query);
}

static void main_job(struct __test_metadata *_metadata, FIXTURE_DATA(model) * self,
		     const FIXTURE_VARIANT(model) * variant, const struct way *way)
{
	round_trip(_metadata, self, way, DISP_PROP_INPUT, "dvi", "vga", &variant->input);
	round_trip(_metadata, self, way, DISP_PROP_VOLUME, "35", "13", &variant->volume);
	round_trip(_metadata, self, way, DISP_PROP_POWER, "off", "off", &variant->power_off);
	round_trip(_metadata, self, way, DISP_PROP_POWER, "on", "on", &variant->power_on);
	EXPECT_EQ(0, sim_count(SIM, "violations"));
	EXPECT_EQ(0, sim_count(SIM, "refused"));
}

TEST_F(model, sysfs)
{
	main_job(_metadata, self, variant, &(struct way){ sysfs_set, sysfs_get });
}

TEST_F(model, ioctl)
{
	main_job(_metadata, self, variant, &(struct way){ ioctl_set, ioctl_get });
}

TEST_F(model, libdisp)
{
	main_job(_metadata, self, variant, &(struct way){ library_set, library_get });
}

TEST_F(model, panelctl)
{
	main_job(_metadata, self, variant, &(struct way){ panelctl_set, panelctl_get });
}

TEST_F(model, files)
{
	static const char *const optional[] = {
		"mute", "video_mute", "backlight", "aspect", "available_aspects", "signal",
	};
	char found[128] = "";
	size_t len = 0;

	for (size_t i = 0; i < COUNT(optional); i++)
		if (attr_mode(NODE, optional[i]) >= 0)
			len += snprintf(found + len, sizeof(found) - len, " %s", optional[i]);
	EXPECT_STREQ(variant->files, found + 1);
	EXPECT_ATTR(MODEL->attach.name, "name");
	EXPECT_ATTR(variant->name, "model");
	EXPECT_ATTR(variant->id, "id");
	EXPECT_ATTR(variant->inputs, "available_inputs");
	EXPECT_ATTR(variant->max_volume, "max_volume");
	EXPECT_ATTR("unknown", "link");
	EXPECT_EQ(!strcmp(variant->name, "gpo-ts"), !node_enter_hwmon(NODE));
	EXPECT_HEARD("");
}

/* The properties that only some models have. */
FIXTURE(extra)
{
	struct stand stand;
};

FIXTURE_SETUP(extra)
{
}

FIXTURE_TEARDOWN(extra)
{
	stand_stop(STAND);
}

static void start(struct stand *stand, const char *name)
{
	model_shipped(&stand->model, name);
	stand->model.attach.timeout_ms = SLOW_TIMEOUT_MS;
	stand_start(stand, "--model %s", name);
}

/* Sets each aspect in turn, and checks that it reads back under the same name. */
static void each_aspect(struct __test_metadata *_metadata, struct stand *stand)
{
	char names[sizeof(stand->node.text)];
	char *rest = names;

	snprintf(names, sizeof(names), "%s", attr_read(&stand->node, "available_aspects"));
	while (rest) {
		const char *name = strsep(&rest, " ");

		EXPECT_EQ(0, attr_write(&stand->node, "aspect", name));
		EXPECT_STREQ(name, attr_read(&stand->node, "aspect"));
	}
}

TEST_F(extra, th_55lfv9_aspects)
{
	start(STAND, "th-55lfv9");
	each_aspect(_metadata, STAND);
	EXPECT_HEARD("<DAM:WISC><QAS><DAM:NM43><QAS><DAM:UNSC><QAS><DAM:MOEX><QAS><DAM:AUZM><QAS>");
}

TEST_F(extra, th_55lfv9)
{
	start(STAND, "th-55lfv9");
	EXPECT_EQ(-ERANGE, attr_write(NODE, "volume", "61"));
	EXPECT_EQ(0, attr_write(NODE, "mute", "1"));
	EXPECT_EQ(0, attr_write(NODE, "video_mute", "1"));
	EXPECT_EQ(0, attr_write(NODE, "backlight", "7"));
	EXPECT_ATTR("7", "backlight");
	EXPECT_ATTR("present", "signal");
	sim_do(SIM, "set 1 signal absent");
	EXPECT_ATTR("absent", "signal");
	EXPECT_HEARD("<AMT:1><VMT:1><VPC:BLT007><QPC:BLT><QST:SGS><QST:SGS>");
	EXPECT_EQ(0, attr_write(NODE, "volume", "35%"));
	EXPECT_EQ(0, attr_write(NODE, "input", "DP"));
	EXPECT_HEARD("<AVL:021><IMS:DP1>");
	EXPECT_EQ(0444, attr_mode(NODE, "signal"));
	EXPECT_EQ(-EOPNOTSUPP, node_set(NODE, PANEL_PROP_SIGNAL, 0));
}

TEST_F(extra, th_32ef1)
{
	start(STAND, "th-32ef1");
	each_aspect(_metadata, STAND);
	EXPECT_HEARD("<DAM:FULL><QAS><DAM:NORM><QAS><DAM:ZOOM><QAS><DAM:ZOM2><QAS>");
	EXPECT_EQ(-EINVAL, attr_write(NODE, "input", "displayport"));
}

TEST_F(extra, th_55lfv5)
{
	start(STAND, "th-55lfv5");
	each_aspect(_metadata, STAND);
	EXPECT_NE(NULL, strstr(sim_heard(SIM), "A6 01 00 00 00 04 01 3A 03 9B;"));
	EXPECT_EQ(-EOPNOTSUPP, node_get(NODE, PANEL_PROP_MUTE, 0));
}

/* A tty left in its default mode would eat these as signals, line ends or flow control. */
TEST_F(extra, th_55lfv5_control_bytes)
{
	static const int bytes[] = { 0x03, 0x04, 0x0a, 0x0d, 0x11, 0x13, 0x21 };

	start(STAND, "th-55lfv5");
	for (size_t i = 0; i < COUNT(bytes); i++) {
		EXPECT_EQ(0, node_set(NODE, PANEL_PROP_VOLUME, bytes[i]));
		EXPECT_EQ(bytes[i], node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH));
	}
}

TEST_F(extra, th_55lfv5_without_input_query)
{
	start(STAND, "th-55lfv5");
	EXPECT_ATTR("unknown", "input");
	EXPECT_EQ(0, attr_write(NODE, "input", "component"));
	EXPECT_STREQ("component", sim_do(SIM, "get 1 input"));
	EXPECT_ATTR("component", "input");
}

TEST_F(extra, gpo_ts)
{
	start(STAND, "gpo-ts");
	EXPECT_EQ(0, attr_write(NODE, "backlight", "100"));
	EXPECT_ATTR("100", "backlight");
	EXPECT_ATTR("present", "signal");
	EXPECT_HEARD("[001DIMW1000][001DISR0000][001SGSR0000]");
	sim_do(SIM, "set 1 signal abnormal");
	EXPECT_ATTR("abnormal", "signal");
	sim_do(SIM, "set 1 power sleep");
	EXPECT_ATTR("sleep", "power");
	EXPECT_EQ(-EINVAL, attr_write(NODE, "power", "sleep"));
}

TEST_F(extra, gpo_ts_hwmon)
{
	start(STAND, "gpo-ts");
	ASSERT_EQ(0, node_enter_hwmon(NODE));
	sim_do(SIM, "set 1 temperature 47");
	EXPECT_ATTR("panel", "name");
	EXPECT_ATTR(MODEL->attach.name, "temp1_label");
	EXPECT_EQ(47, node_get(NODE, PANEL_PROP_TEMPERATURE, 0));
	EXPECT_HEARD("[001TPSR0000]");
	EXPECT_TRUE(EVENTUALLY(!strcmp("47000", attr_read(NODE, "temp1_input"))));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 32);
}
