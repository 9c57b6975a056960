/* SPDX-License-Identifier: GPL-2.0 */
/* For tests that load any model and play its display themselves. */
#ifndef SCRIPTED_H
#define SCRIPTED_H

#include <err.h>

#include "disp_model.h"
#include "fixture.h"

static struct disp_model *model;

/* @file is a shipped model's name, or the text of one. The IDs count from @first. */
static inline void load(const char *file, unsigned int displays, unsigned int first)
{
	static struct disp_setup setup;

	disp_model_free(model);
	if (*file == '[' ? disp_model_parse("selftests/core/framings/test.model", file,
					    strlen(file), &model) :
			   disp_model_load(file, &model))
		errx(1, "%s", disp_error_message());
	disp_model_fill_setup(model, &setup);
	wire_load(w, "th-32ef1", 0);
	w->scripted = true;
	w->model = (struct panel_model){
		.config = setup.call.line,
		.opening = setup.call.opening,
		.opening_flags = setup.call.opening_flags,
		.queries = setup.queries,
		.n_queries = setup.call.n_queries,
		.codec = setup.call.framing ? model->protocol : NULL,
	};
	w->model.config.name[0] = 't';
	w->model.config.n_ids = displays;
	for (unsigned int i = 0; i < displays; i++)
		w->model.config.ids[i] = first + i;
	memcpy(w->props, setup.props, sizeof(w->props));
}

#endif
