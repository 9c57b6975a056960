// SPDX-License-Identifier: GPL-2.0
/* panelctl models: the model files that are installed. */
#include <json.h>

#include <disp_model.h>

#include "cli/output.h"
#include "cli/verb.h"

static void add_json(struct json_object *rows, const struct disp_model *model)
{
	struct json_object *row = json_object_new_object();

	json_add_text(row, "name", model->name);
	json_add_text(row, "title", model->title);
	json_add_text(row, "protocol", model->protocol->name);
	json_add_text(row, "evidence", model->evidence);
	json_object_object_add(row, "port",
			       model->port ? json_object_new_int64(model->port) : NULL);
	json_object_array_add(rows, row);
}

static void add_row(struct table *table, const char *name, const char *title, const char *protocol,
		    const char *evidence)
{
	const char *const cells[] = { name, title, protocol, evidence };

	table->columns = ARRAY_SIZE(cells);
	for (size_t i = 0; i < ARRAY_SIZE(cells); i++)
		table_add(table, "%s", cells[i] ? cells[i] : "-");
}

static int run(const struct invocation *call)
{
	int status = EXIT_SUCCESS;
	struct table table = { 0 };
	struct json_object *rows;
	char **names;

	if (disp_model_list(&names) < 0)
		return fail("%s", disp_error_message());
	if (!names[0])
		status = fail(
			"there is no model file; install libdisp-data, or see PANEL_MODEL_PATH");
	rows = call->json ? json_object_new_array() : NULL;
	if (!rows)
		add_row(&table, "NAME", "TITLE", "PROTOCOL", "EVIDENCE");
	for (char **name = names; *name; name++) {
		struct disp_model *model;

		if (disp_model_load(*name, &model)) {
			status = fail("%s", disp_error_message());
			continue;
		}
		if (rows)
			add_json(rows, model);
		else
			add_row(&table, model->name, model->title, model->protocol->name,
				model->evidence);
		disp_model_free(model);
	}
	disp_model_list_free(names);
	if (rows)
		json_print(rows);
	else
		table_print(&table);
	return status;
}

VERB(models) = {
	.name = "models",
	.summary = "List the models of display that are known",
	.help = "EVIDENCE is captured if replies from real displays are replayed in the tests,\n"
		"documented if the model follows the vendor's manual, and otherwise inferred.\n",
	.group = VERB_GROUP_SETUP,
	.json = true,
	.run = run,
};
