// SPDX-License-Identifier: GPL-2.0
/* A display's temperature as a hardware monitor. */

#include <linux/hwmon.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/units.h>

#include "request.h"

/*
 * Monitors read one sensor after another, under a time limit for them all. So a
 * query runs on by itself, and a reader waits only briefly, and only for a display
 * that should answer. After one such wait in vain nobody waits for a while, or
 * a wall that has just lost its mains would cost a wait for each display.
 */
#define WAIT_MAX (HZ / 2)
#define NO_WAIT_TIME (10 * HZ)
/* How old a reading may be that stands in for one that is still to come. */
#define STAND_IN_AGE_MS (120 * MSEC_PER_SEC)

static atomic64_t panel_sensors_wait_from;

/**
 * struct panel_sensor - a display's sensor
 * @chip: libsensors tells chips of one name apart only by a parent on a bus that it knows
 * @hwmon: the monitor
 * @query: the latest; done unless it is under way
 */
struct panel_sensor {
	struct platform_device *chip;
	struct device *hwmon;
	struct panel_request *query;
};

/* Returns 0 once a query is under way or done. */
static int sensor_ask(struct panel_node *node, struct panel_request *query)
{
	int err;

	if (!completion_done(&query->done))
		return 0;
	query->job = (struct panel_job){
		.display = node->display,
		.kind = PANEL_JOB_GET,
		.prop = PANEL_PROP_TEMPERATURE,
		.max_age_ms = node->display->max_age_ms,
	};
	err = panel_sched_submit(&query->job);
	if (err)
		return err;
	reinit_completion(&query->done);
	panel_line_run(node->line);
	return 0;
}

/* Lets go of the line's lock meanwhile. */
static void sensor_wait(struct panel_node *node, struct panel_request *query)
{
	if (panel_display_lost(node->display) ||
	    panel_display_warming(node->display, panel_now()) ||
	    time_before64(get_jiffies_64(), (u64)atomic64_read(&panel_sensors_wait_from)))
		return;
	mutex_unlock(&node->line->lock);
	if (!wait_for_completion_killable_timeout(&query->done, WAIT_MAX))
		atomic64_set(&panel_sensors_wait_from, get_jiffies_64() + NO_WAIT_TIME);
	mutex_lock(&node->line->lock);
}

static int sensor_result(struct panel_request *query, s32 *degrees)
{
	const struct panel_display *display = query->job.display;
	const struct panel_value *last = panel_display_known(display, PANEL_PROP_TEMPERATURE);

	if (completion_done(&query->done)) {
		*degrees = query->job.value;
		return query->job.result;
	}
	if (panel_display_lost(display))
		return display->link == PANEL_LINK_GARBLED ? -EBADMSG : -ETIMEDOUT;
	if (!last ||
	    panel_now() - last->at > panel_ms(max_t(u32, display->max_age_ms, STAND_IN_AGE_MS)))
		return -ENODATA;
	*degrees = last->value;
	return 0;
}

static umode_t sensor_visible(const void *data, enum hwmon_sensor_types type, u32 attr, int channel)
{
	return 0444;
}

static int sensor_read(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
		       long *value)
{
	struct panel_node *node = dev_get_drvdata(dev);
	struct panel_request *query = node->sensor->query;
	s32 degrees = PANEL_VALUE_UNKNOWN;
	int err;

	mutex_lock(&node->line->lock);
	err = sensor_ask(node, query);
	if (!err) {
		sensor_wait(node, query);
		err = sensor_result(query, &degrees);
	}
	mutex_unlock(&node->line->lock);

	if (err)
		return err;
	if (degrees == PANEL_VALUE_UNKNOWN)
		return -ENODATA;
	*value = (long)degrees * MILLIDEGREE_PER_DEGREE;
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

/* On failure, what was added stays for panel_hwmon_remove(). */
int panel_hwmon_add(struct panel_node *node)
{
	struct panel_sensor *sensor;

	if (!IS_REACHABLE(CONFIG_HWMON) || !panel_node_prop(node, PANEL_PROP_TEMPERATURE))
		return 0;
	sensor = kzalloc(sizeof(*sensor), GFP_KERNEL);
	if (!sensor)
		return -ENOMEM;
	node->sensor = sensor;
	sensor->query = kzalloc(sizeof(*sensor->query), GFP_KERNEL);
	if (!sensor->query)
		return -ENOMEM;
	init_completion(&sensor->query->done);
	complete_all(&sensor->query->done);

	sensor->chip = platform_device_register_data(&node->dev, KBUILD_MODNAME,
						     MINOR(node->dev.devt), NULL, 0);
	if (IS_ERR(sensor->chip))
		return PTR_ERR(sensor->chip);
	sensor->hwmon = hwmon_device_register_with_info(&sensor->chip->dev, "panel", node,
							&sensor_chip, NULL);
	if (IS_ERR(sensor->hwmon))
		return PTR_ERR(sensor->hwmon);
	/* Scripts find the sensor as panelN/hwmonM. */
	return sysfs_create_link(&node->dev.kobj, &sensor->hwmon->kobj, dev_name(sensor->hwmon));
}

/* The line has stopped, so the query is done. */
void panel_hwmon_remove(struct panel_node *node)
{
	struct panel_sensor *sensor = node->sensor;

	if (!IS_REACHABLE(CONFIG_HWMON) || !sensor)
		return;
	if (!IS_ERR_OR_NULL(sensor->hwmon)) {
		sysfs_remove_link(&node->dev.kobj, dev_name(sensor->hwmon));
		hwmon_device_unregister(sensor->hwmon);
	}
	if (!IS_ERR_OR_NULL(sensor->chip))
		platform_device_unregister(sensor->chip);
	kfree(sensor->query);
	kfree(sensor);
}
