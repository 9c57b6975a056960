// SPDX-License-Identifier: GPL-2.0

#include "../../kmod/sched/props.h"
#include "disp_model.h"
#include "kernel_check.h"

const char *kernel_objection(const struct disp_model *model)
{
	static struct disp_setup setup;
	struct panel_model loaded = { .codec = model->protocol };
	const char *fault = "";

	disp_model_fill_setup(model, &setup);
	loaded.config = setup.call.line;
	loaded.opening = setup.call.opening;
	loaded.opening_flags = setup.call.opening_flags;
	loaded.queries = setup.queries;
	loaded.n_queries = setup.call.n_queries;
	loaded.config.name[0] = 'a';
	loaded.config.ids[0] = (uint8_t)model->id_max;
	loaded.config.n_ids = !!model->id_max;
	return panel_model_check(&loaded, setup.props, &fault) ? fault : "";
}
