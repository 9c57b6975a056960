// SPDX-License-Identifier: GPL-2.0
/* Copying a model in from either attach call. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/build_bug.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "../codec/table.h"
#include "n_panel.h"

/* The first sizes, which are the least that a caller may give. */
#define SETUP_SIZE_0 704
#define SPEC_SIZE_0 4664
#define FRAMING_SIZE_0 4352
/* Bounds the work of checking that the part which the driver lacks is zero. */
#define GROWN_SIZE_MAX 65536

static_assert(sizeof(struct panel_attach) == 632);
static_assert(sizeof(struct panel_prop_desc) == 1024);
static_assert(sizeof(struct panel_setup) == SETUP_SIZE_0);
static_assert(sizeof(struct panel_prop_spec) == SPEC_SIZE_0);
static_assert(sizeof(struct panel_framing) == FRAMING_SIZE_0);

static int copy_sized(void *to, size_t size, const void __user *from, u32 given, size_t least)
{
	if (given < least)
		return -EINVAL;
	return given > GROWN_SIZE_MAX ? -E2BIG : copy_struct_from_user(to, size, from, given);
}

static int alloc_props(struct panel_line *line)
{
	const u32 n_props = line->model.config.n_props;

	if (n_props > PANEL_PROP_COUNT)
		return -EINVAL;
	line->descs = kvcalloc(n_props, sizeof(*line->descs), GFP_KERNEL);
	return line->descs ? 0 : -ENOMEM;
}

static int load_attach(struct panel_line *line, const struct panel_attach __user *arg)
{
	struct panel_attach *config = &line->model.config;
	struct panel_prop_desc *descs;
	int err;

	if (copy_from_user(config, arg, sizeof(*config)))
		return -EFAULT;
	err = alloc_props(line);
	if (err)
		return err;
	descs = vmemdup_user(u64_to_user_ptr(config->props), config->n_props * sizeof(*descs));
	if (IS_ERR(descs))
		return PTR_ERR(descs);
	for (u32 i = 0; !err && i < config->n_props; i++)
		err = panel_prop_upgrade(&descs[i], &line->descs[i]);
	kvfree(descs);
	return err;
}

static int refuse(const struct panel_line *line, int err, const char *fault)
{
	pr_info_ratelimited("%s: not attached: %s\n", line->tty_name, fault);
	return err;
}

static int load_framing(struct panel_line *line, const struct panel_setup *setup)
{
	struct panel_table_codec *loaded;
	const char *fault;
	const void *where;
	int err;

	if (!setup->framing)
		return setup->framing_size ? -EINVAL : 0;
	loaded = kzalloc(sizeof(*loaded), GFP_KERNEL);
	if (!loaded)
		return -ENOMEM;
	line->framing = loaded;
	err = copy_sized(&loaded->table, sizeof(loaded->table), u64_to_user_ptr(setup->framing),
			 setup->framing_size, FRAMING_SIZE_0);
	if (err)
		return err;
	/* The model's check sees to it that this is a name. */
	memcpy(loaded->name, setup->line.protocol, sizeof(loaded->name));
	fault = panel_codec_from_table(loaded, &where);
	if (fault)
		return refuse(line, -EINVAL, fault);
	line->model.codec = &loaded->codec;
	return 0;
}

static int load_queries(struct panel_model *model, const struct panel_setup *setup)
{
	const struct panel_bytes *queries;

	if (setup->n_queries > PANEL_QUERIES_MAX)
		return -EINVAL;
	if (!setup->n_queries)
		return 0;
	queries = vmemdup_user(u64_to_user_ptr(setup->queries),
			       setup->n_queries * sizeof(*queries));
	if (IS_ERR(queries))
		return PTR_ERR(queries);
	model->queries = queries;
	model->n_queries = setup->n_queries;
	return 0;
}

static int load_setup(struct panel_line *line, const struct panel_setup __user *arg)
{
	struct panel_setup setup;
	u32 size;
	int err;

	if (get_user(size, &arg->size))
		return -EFAULT;
	err = copy_sized(&setup, sizeof(setup), arg, size, SETUP_SIZE_0);
	if (err)
		return err;
	if (setup.reserved)
		return -EINVAL;
	line->model.config = setup.line;
	line->model.opening = setup.opening;
	line->model.opening_flags = setup.opening_flags;

	err = load_framing(line, &setup);
	if (!err)
		err = load_queries(&line->model, &setup);
	if (!err)
		err = alloc_props(line);
	for (u32 i = 0; !err && i < setup.line.n_props; i++)
		err = copy_sized(&line->descs[i], sizeof(line->descs[i]),
				 u64_to_user_ptr(setup.line.props + (u64)i * setup.prop_size),
				 setup.prop_size, SPEC_SIZE_0);
	return err;
}

/* Most of a property is room for choices, which is of no use once it has been checked. */
static size_t used_size(const struct panel_prop_spec *spec)
{
	static_assert(offsetofend(struct panel_prop_spec, choices) == sizeof(*spec));

	return offsetof(struct panel_prop_spec, choices) + spec->n_choices * sizeof(*spec->choices);
}

static int pack_props(struct panel_line *line)
{
	const struct panel_prop_spec *specs = line->descs;
	const u32 n_props = line->model.config.n_props;
	size_t size = 0;
	void *at;

	for (u32 i = 0; i < n_props; i++)
		size += used_size(&specs[i]);
	at = kvmalloc(size, GFP_KERNEL);
	if (!at)
		return -ENOMEM;
	line->descs = at;
	for (u32 i = 0; i < n_props; i++) {
		line->model.props[specs[i].prop] = memcpy(at, &specs[i], used_size(&specs[i]));
		at += used_size(&specs[i]);
	}
	kvfree(specs);
	return 0;
}

/* @cmd is PANEL_IOC_ATTACH or PANEL_IOC_SETUP. The line's release frees what this allocates. */
int panel_line_load(struct panel_line *line, unsigned int cmd, const void __user *arg)
{
	int err = cmd == PANEL_IOC_SETUP ? load_setup(line, arg) : load_attach(line, arg);
	const char *fault;

	if (err)
		return err;
	err = panel_model_check(&line->model, line->descs, &fault);
	return err ? refuse(line, err, fault) : pack_props(line);
}
