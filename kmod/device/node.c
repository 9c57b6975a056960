// SPDX-License-Identifier: GPL-2.0
/* The class "panel": a device for each display, its name and its uevents. */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "compat.h"
#include "n_panel.h"

#define UEVENT_INTERVAL (5 * HZ)
#define UEVENT_BURST 10

static unsigned int panel_major;

void panel_node_name(const struct panel_line *line, size_t index, char name[PANEL_NAME_SIZE])
{
	const char *base = line->model.config.name;
	const int id = line->sched.bus.displays[index].id;

	if (!panel_is_chain(&line->model))
		strscpy(name, base, PANEL_NAME_SIZE);
	else if (id == PANEL_ID_ALL)
		scnprintf(name, PANEL_NAME_SIZE, "%s-all", base);
	else
		scnprintf(name, PANEL_NAME_SIZE, "%s-%d", base, id);
}

void panel_node_id(const struct panel_node *node, char id[PANEL_ID_SIZE])
{
	const int number = node->display->id;

	if (number < 0)
		strscpy(id, number == PANEL_ID_ALL ? "all" : "none", PANEL_ID_SIZE);
	else
		scnprintf(id, PANEL_ID_SIZE, "%d", number);
}

static int node_uevent(PANEL_UEVENT_DEVICE *dev, struct kobj_uevent_env *env)
{
	const struct panel_node *node = dev_get_drvdata(dev);
	char id[PANEL_ID_SIZE];

	panel_node_id(node, id);
	if (add_uevent_var(env, "PANEL_NAME=%s", node->name) ||
	    add_uevent_var(env, "PANEL_MODEL=%s", node->line->model.config.model) ||
	    add_uevent_var(env, "PANEL_ID=%s", id))
		return -ENOMEM;
	return 0;
}

static struct class panel_class = {
	.name = "panel",
	.dev_groups = panel_groups,
	.dev_uevent = node_uevent,
};

void panel_node_notice(struct panel_node *node, const struct panel_report *report)
{
	const struct panel_span data = report->data;
	char *env[3] = {};

	if (!__ratelimit(&node->uevents))
		return;

	env[0] = kasprintf(GFP_KERNEL, "PANEL_NOTICE=%s", report->name);
	if (node->line->model.codec->binary)
		env[1] = kasprintf(GFP_KERNEL, "PANEL_MESSAGE=%*phN", (int)data.len, data.data);
	else
		env[1] = kasprintf(GFP_KERNEL, "PANEL_MESSAGE=%.*s", (int)data.len, data.data);
	if (env[0] && env[1])
		kobject_uevent_env(&node->dev.kobj, KOBJ_CHANGE, env);
	kfree(env[0]);
	kfree(env[1]);
}

static void node_release(struct device *dev)
{
	struct panel_node *node = to_panel_node(dev);

	panel_line_put(node->line);
	kfree(node);
}

static struct panel_node *node_create(struct panel_line *line, size_t index, struct device *parent)
{
	struct panel_node *node = kzalloc(sizeof(*node), GFP_KERNEL);

	if (!node)
		return NULL;
	kref_get(&line->ref);
	node->line = line;
	node->display = &line->sched.bus.displays[index];
	panel_node_name(line, index, node->name);
	ratelimit_state_init(&node->uevents, UEVENT_INTERVAL, UEVENT_BURST);
	/* That is, without a line in the log each time it holds some back. */
	ratelimit_set_flags(&node->uevents, RATELIMIT_MSG_ON_RELEASE);

	device_initialize(&node->dev);
	/* The driver core would take the name "power" for its own folder. */
	device_set_pm_not_required(&node->dev);
	dev_set_drvdata(&node->dev, node);
	node->dev.class = &panel_class;
	node->dev.parent = parent;
	node->dev.release = node_release;
	return node;
}

static int node_register(struct panel_node *node)
{
	int err = panel_number_take(node, panel_major);

	if (err)
		return err;
	err = dev_set_name(&node->dev, "panel%u", node->dev.id);
	if (!err)
		err = device_add(&node->dev);
	if (err)
		panel_number_drop(node);
	return err;
}

static void publish(struct panel_line *line, size_t index, struct panel_node *node)
{
	mutex_lock(&line->lock);
	line->nodes[index] = node;
	mutex_unlock(&line->lock);
}

/* On failure, the nodes that were added stay for panel_nodes_remove(). */
int panel_nodes_add(struct panel_line *line, struct device *parent)
{
	for (size_t i = 0; i < panel_node_count(&line->model); i++) {
		struct panel_node *node = node_create(line, i, parent);
		int err;

		if (!node)
			return -ENOMEM;
		err = node_register(node);
		if (err) {
			put_device(&node->dev);
			return err;
		}
		publish(line, i, node);
		err = panel_hwmon_add(node);
		if (err)
			return err;
	}
	return 0;
}

/* The line has stopped. */
void panel_nodes_remove(struct panel_line *line)
{
	for (size_t i = 0; i < ARRAY_SIZE(line->nodes) && line->nodes[i]; i++) {
		struct panel_node *node = line->nodes[i];

		publish(line, i, NULL);
		panel_hwmon_remove(node);
		device_del(&node->dev);
		panel_number_drop(node);
		put_device(&node->dev);
	}
}

int __init panel_nodes_init(void)
{
	const int major = __register_chrdev(0, 0, PANEL_MINORS, panel_class.name, &panel_fops);
	int err;

	if (major < 0)
		return major;
	panel_major = major;
	err = class_register(&panel_class);
	if (err)
		__unregister_chrdev(panel_major, 0, PANEL_MINORS, panel_class.name);
	return err;
}

void panel_nodes_exit(void)
{
	class_unregister(&panel_class);
	__unregister_chrdev(panel_major, 0, PANEL_MINORS, panel_class.name);
	panel_numbers_exit();
}
