// SPDX-License-Identifier: GPL-2.0

#include "../../kmod/sched/props.h"
#include "disp_model.h"
#include "kernel_check.h"

const char *kernel_objection(const struct disp_model *model)
{
	struct panel_prop_desc props[DISP_PROPS];
	struct panel_model loaded = { 0 };
	const char *fault = "";

	disp_model_fill_attach(model, &loaded.config, props);
	loaded.config.name[0] = 'a';
	loaded.config.ids[0] = (uint8_t)model->id_max;
	loaded.config.n_ids = 1;
	return panel_model_check(&loaded, props, &fault) ? fault : "";
}
