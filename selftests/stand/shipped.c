// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "disp_model.h"
#include "model.h"
#include "util.h"

void model_shipped(struct model *model, const char *name)
{
	struct disp_setup *setup = malloc(sizeof(*setup));
	struct disp_model *file;

	if (!setup || disp_model_load(name, &file))
		die("%s", disp_error_message());
	memset(model, 0, sizeof(*model));
	disp_model_fill_setup(file, setup);
	model->setup = &setup->call;
	model->attach = setup->call.line;
	disp_model_free(file);
	model->attach.max_age_ms = 0;
	model_rename(model);
	if (strcmp(model->attach.protocol, "stx") != 0)
		model_chain(model, 1);
}
