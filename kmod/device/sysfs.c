// SPDX-License-Identifier: GPL-2.0
/* The files in /sys/class/panel/panelN/. */

#include <linux/kstrtox.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../codec/word.h"
#include "n_panel.h"

/* Room for any value with the blanks and line ends that scripts leave around it. */
#define INPUT_MAX 64

/* A file that exists only where the node has @prop. */
struct prop_attribute {
	struct device_attribute attr;
	enum panel_prop prop;
};

struct stat_attribute {
	struct device_attribute attr;
	size_t offset;
};

static enum panel_prop prop_of(const struct attribute *attr)
{
	return container_of(attr, struct prop_attribute, attr.attr)->prop;
}

/* Returns @buf without the white space around it, in @text; or NULL. */
static const char *trim(char text[INPUT_MAX], const char *buf, size_t count)
{
	const ssize_t len = strscpy(text, buf, INPUT_MAX);

	/* A C program may write its string's terminator too. */
	return len < 0 || memchr_inv(buf + len, 0, count - len) ? NULL : strim(text);
}

/*
 * Unbuffered programs write a value and its line end one after the other. Only
 * then is a line end alone no mistake, and sysfs does not tell the offset.
 *
 * Returns whether the process's last value lacked one, and notes that of this write.
 */
static bool swap_unfinished(struct panel_line *line, bool unfinished)
{
	const pid_t self = task_tgid_nr(current);
	pid_t *const pids = line->unfinished;
	bool was;
	size_t i;

	mutex_lock(&line->lock);
	for (i = 0; i < PANEL_UNFINISHED_MAX - 1 && pids[i] != self; i++)
		;
	was = pids[i] == self;
	if (unfinished) {
		memmove(pids + 1, pids, i * sizeof(*pids));
		pids[0] = self;
	} else if (was) {
		pids[i] = 0;
	}
	mutex_unlock(&line->lock);
	return was;
}

static ssize_t store(struct device *dev, const struct device_attribute *attr, const char *buf,
		     size_t count,
		     int (*take)(struct panel_node *node, const struct device_attribute *attr,
				 const char *text))
{
	struct panel_node *node = to_panel_node(dev);
	char input[INPUT_MAX];
	const char *text = trim(input, buf, count);
	int err;

	if (!text)
		return -EINVAL;
	if (!*text)
		return swap_unfinished(node->line, false) ? (ssize_t)count : -EINVAL;
	err = take(node, attr, text);
	swap_unfinished(node->line, !err && !memchr(buf, '\n', count));
	return err ? err : (ssize_t)count;
}

static int parse_name(const struct panel_prop_spec *desc, const char *text, struct panel_set *set)
{
	const char *names[PANEL_WORDS_MAX];
	int value;

	for (size_t i = 0; i < desc->n_choices; i++)
		names[i] = desc->choices[i].name;
	value = panel_word_find(text, names, desc->n_choices);
	if (value < 0 && panel_prop_is_switch(desc->prop)) {
		value = panel_word_switch(text, desc->prop == PANEL_PROP_POWER);
		if (value == PANEL_WORD_TOGGLE) {
			set->flags = PANEL_SET_RELATIVE;
			value = 1;
		}
	}
	set->value = value;
	return min(value, 0);
}

static int parse_number(const struct panel_prop_spec *desc, const char *text, struct panel_set *set)
{
	if (*text == '+' || *text == '-')
		set->flags = PANEL_SET_RELATIVE;
	if (strchr(text, '%'))
		return panel_word_percent(text, desc->min, desc->max, &set->value);
	return kstrtos32(text, 10, &set->value);
}

static ssize_t value_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct panel_node *node = to_panel_node(dev);
	struct panel_get get = { .prop = prop_of(&attr->attr) };
	const struct panel_prop_spec *desc = panel_node_prop(node, get.prop);
	const int err = panel_request_get(node, &get);

	if (err)
		return err;
	if (get.value == PANEL_VALUE_UNKNOWN)
		return sysfs_emit(buf, "unknown\n");
	if (!desc->n_choices || (panel_prop_is_switch(get.prop) && get.prop != PANEL_PROP_POWER))
		return sysfs_emit(buf, "%d\n", get.value);
	return sysfs_emit(buf, "%s\n", desc->choices[get.value].name);
}

static int take_value(struct panel_node *node, const struct device_attribute *attr,
		      const char *text)
{
	struct panel_set set = { .prop = prop_of(&attr->attr) };
	const struct panel_prop_spec *desc = panel_node_prop(node, set.prop);
	const int err = desc->n_choices ? parse_name(desc, text, &set) :
					  parse_number(desc, text, &set);

	return err ? err : panel_request_set(node, &set, 0);
}

static ssize_t value_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	return store(dev, attr, buf, count, take_value);
}

static ssize_t range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct panel_prop_spec *desc = panel_node_prop(to_panel_node(dev),
							     prop_of(&attr->attr));
	int len = 0;

	if (!desc->n_choices)
		return sysfs_emit(buf, "%d\n", desc->max);
	for (size_t i = 0; i < desc->n_choices; i++)
		len += sysfs_emit_at(buf, len, "%s%s", i ? " " : "", desc->choices[i].name);
	return len + sysfs_emit_at(buf, len, "\n");
}

#define PROP_ATTR(_name, _prop, _mode, _show, _store)                                           \
	static struct prop_attribute prop_attr_##_name = { __ATTR(_name, _mode, _show, _store), \
							   _prop }
#define VALUE_ATTR(_name, _prop) PROP_ATTR(_name, _prop, 0644, value_show, value_store)
#define RANGE_ATTR(_name, _prop) PROP_ATTR(_name, _prop, 0444, range_show, NULL)

VALUE_ATTR(power, PANEL_PROP_POWER);
VALUE_ATTR(input, PANEL_PROP_INPUT);
VALUE_ATTR(volume, PANEL_PROP_VOLUME);
VALUE_ATTR(mute, PANEL_PROP_MUTE);
VALUE_ATTR(video_mute, PANEL_PROP_VIDEO_MUTE);
VALUE_ATTR(backlight, PANEL_PROP_BACKLIGHT);
VALUE_ATTR(aspect, PANEL_PROP_ASPECT);
VALUE_ATTR(signal, PANEL_PROP_SIGNAL);
RANGE_ATTR(available_inputs, PANEL_PROP_INPUT);
RANGE_ATTR(max_volume, PANEL_PROP_VOLUME);
RANGE_ATTR(available_aspects, PANEL_PROP_ASPECT);

/* The values come first, so that a change finds its own file. */
static struct attribute *prop_attrs[] = {
	&prop_attr_power.attr.attr,
	&prop_attr_input.attr.attr,
	&prop_attr_volume.attr.attr,
	&prop_attr_mute.attr.attr,
	&prop_attr_video_mute.attr.attr,
	&prop_attr_backlight.attr.attr,
	&prop_attr_aspect.attr.attr,
	&prop_attr_signal.attr.attr,
	&prop_attr_available_inputs.attr.attr,
	&prop_attr_max_volume.attr.attr,
	&prop_attr_available_aspects.attr.attr,
	NULL,
};

static umode_t prop_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct panel_node *node = to_panel_node(kobj_to_dev(kobj));
	const struct panel_prop_spec *desc = panel_node_prop(node, prop_of(attr));
	u32 access;

	if (!desc)
		return 0;
	if (!(attr->mode & 0200))
		return attr->mode;
	access = panel_prop_access(desc, node->display->id);
	return (access & PANEL_ACCESS_READ ? 0444 : 0) | (access & PANEL_ACCESS_WRITE ? 0200 : 0);
}

static const struct attribute_group prop_group = {
	.attrs = prop_attrs,
	.is_visible = prop_visible,
};

static ssize_t name_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_panel_node(dev)->name);
}
static DEVICE_ATTR_RO(name);

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_panel_node(dev)->line->model.config.model);
}
static DEVICE_ATTR_RO(model);

static ssize_t id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	char id[PANEL_ID_SIZE];

	panel_node_id(to_panel_node(dev), id);
	return sysfs_emit(buf, "%s\n", id);
}
static DEVICE_ATTR_RO(id);

static struct attribute *identity_attrs[] = {
	&dev_attr_name.attr,
	&dev_attr_model.attr,
	&dev_attr_id.attr,
	NULL,
};

static const struct attribute_group identity_group = {
	.attrs = identity_attrs,
};

static ssize_t link_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[PANEL_LINK_UNKNOWN] = "unknown",
		[PANEL_LINK_OK] = "ok",
		[PANEL_LINK_SILENT] = "silent",
		[PANEL_LINK_GARBLED] = "garbled",
	};

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(to_panel_node(dev)->display->link)]);
}
static DEVICE_ATTR_RO(link);

static int take_interval(struct panel_node *node, const struct device_attribute *attr,
			 const char *text)
{
	s32 ms;
	const int err = kstrtos32(text, 10, &ms);

	if (err)
		return err;
	if (ms < 0 || ms > PANEL_INTERVAL_MAX_MS)
		return -ERANGE;

	mutex_lock(&node->line->lock);
	if (!strcmp(attr->attr.name, "poll_ms"))
		panel_sched_set_poll(node->display, ms);
	else
		node->display->max_age_ms = ms;
	panel_line_run(node->line);
	mutex_unlock(&node->line->lock);
	return 0;
}

static ssize_t max_age_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_panel_node(dev)->display->max_age_ms));
}

static ssize_t max_age_ms_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	return store(dev, attr, buf, count, take_interval);
}
static DEVICE_ATTR_RW(max_age_ms);

static ssize_t poll_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_panel_node(dev)->display->poll_ms));
}

static ssize_t poll_ms_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	return store(dev, attr, buf, count, take_interval);
}
static DEVICE_ATTR_RW(poll_ms);

static struct attribute *display_attrs[] = {
	&dev_attr_link.attr,
	&dev_attr_max_age_ms.attr,
	&dev_attr_poll_ms.attr,
	NULL,
};

static umode_t display_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	return to_panel_node(kobj_to_dev(kobj))->display->id == PANEL_ID_ALL ? 0 : attr->mode;
}

static const struct attribute_group display_group = {
	.attrs = display_attrs,
	.is_visible = display_visible,
};

static ssize_t stat_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const size_t offset = container_of(attr, struct stat_attribute, attr)->offset;
	struct panel_node *node = to_panel_node(dev);
	u64 count;

	mutex_lock(&node->line->lock);
	memcpy(&count, (const u8 *)&node->display->stats + offset, sizeof(count));
	mutex_unlock(&node->line->lock);
	return sysfs_emit(buf, "%llu\n", count);
}

#define STAT_ATTR(_name)                                                                         \
	static struct stat_attribute stat_attr_##_name = { __ATTR(_name, 0444, stat_show, NULL), \
							   offsetof(struct panel_stats, _name) }

STAT_ATTR(tx_frames);
STAT_ATTR(rx_frames);
STAT_ATTR(retries);
STAT_ATTR(timeouts);
STAT_ATTR(refused);
STAT_ATTR(bad_frames);
STAT_ATTR(skipped_bytes);

static struct attribute *stat_attrs[] = {
	&stat_attr_tx_frames.attr.attr,	    &stat_attr_rx_frames.attr.attr,
	&stat_attr_retries.attr.attr,	    &stat_attr_timeouts.attr.attr,
	&stat_attr_refused.attr.attr,	    &stat_attr_bad_frames.attr.attr,
	&stat_attr_skipped_bytes.attr.attr, NULL,
};

static const struct attribute_group stat_group = {
	.name = "statistics",
	.attrs = stat_attrs,
};

const struct attribute_group *panel_groups[] = {
	&identity_group, &prop_group, &display_group, &stat_group, NULL,
};

/* Wakes poll() on the file whose value has changed. */
void panel_sysfs_notify(struct panel_node *node, const struct panel_report *report)
{
	if (report->type == PANEL_EVENT_LINK) {
		sysfs_notify(&node->dev.kobj, NULL, dev_attr_link.attr.name);
		return;
	}
	for (struct attribute *const *attr = prop_attrs; *attr; attr++) {
		if (prop_of(*attr) == report->prop) {
			sysfs_notify(&node->dev.kobj, NULL, (*attr)->name);
			return;
		}
	}
}
