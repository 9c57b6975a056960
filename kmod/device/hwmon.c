// SPDX-License-Identifier: GPL-2.0
/* A display's temperature as a hardware monitor. */

#include <linux/hwmon.h>
#include <linux/units.h>

#include "n_panel.h"

static umode_t sensor_visible(const void *data, enum hwmon_sensor_types type, u32 attr, int channel)
{
	return 0444;
}

static int sensor_read(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
		       long *value)
{
	struct panel_get get = { .prop = PANEL_PROP_TEMPERATURE };
	const int err = panel_request_get(dev_get_drvdata(dev), &get);

	if (err)
		return err;
	if (get.value == PANEL_VALUE_UNKNOWN)
		return -ENODATA;
	*value = (long)get.value * MILLIDEGREE_PER_DEGREE;
	return 0;
}

static int sensor_label(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
			const char **label)
{
	const struct panel_node *node = dev_get_drvdata(dev);

	*label = node->name;
	return 0;
}

static const struct hwmon_ops sensor_ops = {
	.is_visible = sensor_visible,
	.read = sensor_read,
	.read_string = sensor_label,
};

static const struct hwmon_channel_info *sensor_channels[] = {
	HWMON_CHANNEL_INFO(temp, HWMON_T_INPUT | HWMON_T_LABEL),
	NULL,
};

static const struct hwmon_chip_info sensor_chip = {
	.ops = &sensor_ops,
	.info = sensor_channels,
};

int panel_hwmon_add(struct panel_node *node)
{
	struct device *hwmon;

	if (!IS_REACHABLE(CONFIG_HWMON) || !panel_node_prop(node, PANEL_PROP_TEMPERATURE))
		return 0;
	hwmon = hwmon_device_register_with_info(&node->dev, "panel", node, &sensor_chip, NULL);
	if (IS_ERR(hwmon))
		return PTR_ERR(hwmon);
	node->hwmon = hwmon;
	return 0;
}

void panel_hwmon_remove(struct panel_node *node)
{
	if (IS_REACHABLE(CONFIG_HWMON) && node->hwmon)
		hwmon_device_unregister(node->hwmon);
}
