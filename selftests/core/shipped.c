// SPDX-License-Identifier: GPL-2.0
/* The shipped model files in the kernel's form. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "shipped.h"
#include "disp_model.h"

#define SHIPPED_MAX 32

static char **names;

size_t shipped_count(void)
{
	static int count;

	if (!names)
		count = disp_model_list(&names);
	if (count <= 0 || count > SHIPPED_MAX)
		errx(1, "%d models were found", count);
	return count;
}

static const struct shipped *load_once(struct shipped *shipped, const char *name)
{
	struct disp_setup *setup;

	if (shipped->file)
		return shipped;
	if (disp_model_load(name, &shipped->file))
		errx(1, "%s", disp_error_message());
	setup = calloc(1, sizeof(*setup));
	if (!setup)
		errx(1, "out of memory");
	shipped->setup = setup;
	disp_model_fill_setup(shipped->file, setup);
	shipped->model = (struct panel_model){
		.config = setup->call.line,
		.opening = setup->call.opening,
		.queries = setup->queries,
		.n_queries = setup->call.n_queries,
		.codec = shipped->file->protocol,
	};
	memcpy(shipped->props, setup->props, sizeof(shipped->props));
	snprintf(shipped->model.config.name, sizeof(shipped->model.config.name), "test");
	return shipped;
}

const struct shipped *shipped_nth(size_t n)
{
	static struct shipped models[SHIPPED_MAX];

	n %= shipped_count();
	return load_once(&models[n], names[n]);
}

const struct shipped *shipped_or_newer(size_t n)
{
	static struct shipped newer;

	n %= shipped_count() + 1;
	return n ? shipped_nth(n) : load_once(&newer, "selftests/libdisp/seeds/format2.model");
}

const struct shipped *shipped_model(const char *name)
{
	for (size_t i = 0; i < shipped_count(); i++)
		if (!strcmp(names[i], name))
			return shipped_nth(i);
	errx(1, "no model is named %s", name);
}

void shipped_address(struct panel_model *model, unsigned int displays)
{
	struct panel_attach *config = &model->config;

	if (model->codec->max_id < model->codec->min_id)
		displays = 0;
	config->n_ids = displays || model->codec->unaddressed ? displays : 1;
	for (unsigned int i = 0; i < config->n_ids; i++)
		config->ids[i] = i + 1;
}
