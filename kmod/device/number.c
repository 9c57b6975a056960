// SPDX-License-Identifier: GPL-2.0
/*
 * Device numbers. A copy of a node, such as a container gets, is only a number.
 * So a minor belongs to one name for as long as the module is loaded, and is a
 * hash of that name, so that it is the same after the next load.
 */

#include <linux/idr.h>
#include <linux/jhash.h>
#include <linux/slab.h>
#include <linux/xarray.h>

#include "n_panel.h"

#define NODES_MAX 4096

/**
 * struct panel_name - a name that has been attached
 * @node: what has it now, or NULL
 * @index: the N of the panelN that it had last
 * @text: the name
 */
struct panel_name {
	struct panel_node *node;
	u32 index;
	char text[PANEL_NAME_SIZE];
};

/* Guards the names, which are kept by minor. */
static DEFINE_MUTEX(panel_names_lock);
static DEFINE_XARRAY(panel_names);
static DEFINE_IDA(panel_indexes);

static struct panel_name *add_name(const char *text, u32 minor)
{
	struct panel_name *name = kzalloc(sizeof(*name), GFP_KERNEL);

	if (!name || xa_insert(&panel_names, minor, name, GFP_KERNEL)) {
		kfree(name);
		return ERR_PTR(-ENOMEM);
	}
	strscpy(name->text, text, sizeof(name->text));
	return name;
}

static struct panel_name *find_name(const char *text, u32 *minor)
{
	const u32 hash = jhash(text, strlen(text), 0);

	for (u32 i = 0; i < PANEL_MINORS; i++) {
		struct panel_name *name;

		*minor = (hash + i) % PANEL_MINORS;
		name = xa_load(&panel_names, *minor);
		if (!name)
			return add_name(text, *minor);
		if (!strcmp(name->text, text))
			return name;
	}
	return ERR_PTR(-ENOSPC);
}

/* N stays small, so it is kept only while no other name has needed it. */
static int take_index(struct panel_name *name, struct panel_node *node)
{
	int index = ida_alloc_range(&panel_indexes, name->index, name->index, GFP_KERNEL);

	if (index == -ENOSPC)
		index = ida_alloc_max(&panel_indexes, NODES_MAX - 1, GFP_KERNEL);
	if (index < 0)
		return index;
	name->index = index;
	name->node = node;
	node->dev.id = index;
	return 0;
}

/* Sets the node's dev.devt, and dev.id to its N. It can be opened from then on. */
int panel_number_take(struct panel_node *node, unsigned int major)
{
	struct panel_name *name;
	u32 minor = 0;
	int err;

	mutex_lock(&panel_names_lock);
	name = find_name(node->name, &minor);
	node->dev.devt = MKDEV(major, minor);
	err = IS_ERR(name) ? PTR_ERR(name) : take_index(name, node);
	mutex_unlock(&panel_names_lock);
	return err;
}

void panel_number_drop(struct panel_node *node)
{
	struct panel_name *name;

	mutex_lock(&panel_names_lock);
	name = xa_load(&panel_names, MINOR(node->dev.devt));
	name->node = NULL;
	ida_free(&panel_indexes, name->index);
	mutex_unlock(&panel_names_lock);
}

/* Returns a reference to the node that has @minor, or NULL. */
struct panel_node *panel_number_get(unsigned int minor)
{
	const struct panel_name *name;
	struct panel_node *node;

	mutex_lock(&panel_names_lock);
	name = xa_load(&panel_names, minor);
	node = name ? name->node : NULL;
	if (node)
		get_device(&node->dev);
	mutex_unlock(&panel_names_lock);
	return node;
}

void panel_numbers_exit(void)
{
	struct panel_name *name;
	unsigned long minor;

	xa_for_each(&panel_names, minor, name) kfree(name);
	xa_destroy(&panel_names);
	ida_destroy(&panel_indexes);
}
