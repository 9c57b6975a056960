// SPDX-License-Identifier: GPL-2.0
/* panelctl settings: what a model can do, from its model file. */
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include "client/panels.h"

struct query {
	/* Any one of them must be in the name or the description. Ends in NULL. */
	char *const *words;
	/* Only what a broadcast node takes. */
	bool broadcast;
};

static bool is_wanted(const struct disp_setting *setting, const struct query *query)
{
	if (query->broadcast && !(disp_setting_get_flags(setting) & DISP_SETTING_BROADCAST))
		return false;
	for (char *const *word = query->words; *word; word++)
		if (strcasestr(disp_setting_get_name(setting), *word) ||
		    strcasestr(disp_setting_get_help(setting), *word))
			return true;
	return !query->words[0];
}

static struct json_object *setting_json(const struct disp_setting *setting)
{
	unsigned int flags = disp_setting_get_flags(setting);
	struct json_object *row = json_object_new_object();

	json_add_text(row, "name", disp_setting_get_name(setting));
	json_add_text(row, "set", disp_setting_get_command(setting));
	json_add_text(row, "get", disp_setting_get_query(setting));
	json_add_text(row, "values", disp_setting_get_syntax(setting));
	json_add_text(row, "description", disp_setting_get_help(setting));
	json_add_bool(row, "action", flags & DISP_SETTING_ACTION);
	json_add_bool(row, "core", flags & DISP_SETTING_CORE);
	json_add_bool(row, "broadcast", flags & DISP_SETTING_BROADCAST);
	json_add_bool(row, "inferred", flags & DISP_SETTING_INFERRED);
	return row;
}

static const char *verbs_for(const struct disp_setting *setting, const struct query *query)
{
	unsigned int flags = disp_setting_get_flags(setting);

	if (flags & DISP_SETTING_ACTION)
		return "do";
	if (query->broadcast || !(flags & DISP_SETTING_READ))
		return "set";
	return flags & DISP_SETTING_WRITE ? "get set" : "get";
}

static void print_setting(const struct disp_setting *setting, const struct query *query)
{
	const char *syntax = disp_setting_get_syntax(setting), *verbs = verbs_for(setting, query);

	print_line("%-28s %s%*s%s", disp_setting_get_name(setting), verbs,
		   *syntax ? 9 - (int)strlen(verbs) : 0, "", syntax);
	if (*disp_setting_get_help(setting))
		print_line("    %s", disp_setting_get_help(setting));
}

static int print_model(const struct disp_model *model, const struct query *query, bool json)
{
	struct json_object *rows = json ? json_object_new_array() : NULL;
	size_t found = 0;

	for (size_t i = 0; disp_model_get_setting(model, i); i++) {
		const struct disp_setting *setting = disp_model_get_setting(model, i);

		if (!is_wanted(setting, query))
			continue;
		found++;
		if (rows)
			json_object_array_add(rows, setting_json(setting));
		else
			print_setting(setting, query);
	}
	if (rows)
		json_print(rows);
	if (!found && query->words[0])
		return fail("no setting of the %s mentions '%s'; leave it out to see them all",
			    disp_model_get_name(model), query->words[0]);
	return EXIT_SUCCESS;
}

static int settings_of_model(const struct invocation *call, const char *name)
{
	struct disp_model *model __free(disp_model_free) = NULL;

	if (disp_model_load(name, &model))
		return fail("%s", disp_error_message());
	return print_model(model, &(struct query){ .words = call->args }, call->json);
}

static int settings_of_panels(const struct invocation *call, const struct selection *selection)
{
	struct disp_panel *first = selection->targets[0].panel;
	struct query query = { call->args + 1, disp_panel_get_id(first) == DISP_ID_ALL };
	const struct disp_model *model;

	for (size_t i = 1; i < selection->count; i++)
		if (strcmp(disp_panel_get_model_name(selection->targets[i].panel),
			   disp_panel_get_model_name(first)) != 0)
			return fail("%s and %s are different models; name one of them",
				    disp_panel_get_name(first), selection->targets[i].name);
	if (disp_panel_get_model(first, &model))
		return fail("%s", disp_error_message());
	return print_model(model, &query, call->json);
}

static int run_settings(const struct invocation *call)
{
	const char *model = option_value(call, "model");
	struct selection selection __cleanup(panels_release) = {};

	if (model)
		return settings_of_model(call, model);
	if (!call->n_args)
		return usage_error(call, "settings needs PANEL or --model MODEL");
	if (panels_select(call->args[0], 0, &selection))
		return EXIT_FAILURE;
	return settings_of_panels(call, &selection);
}

static const struct verb_option settings_options[] = {
	{ "model", "MODEL", "In place of PANEL: a model's name, or the path of its file" },
	{ 0 },
};

VERB(settings) = {
	.name = "settings",
	.usage = "PANEL [WORD...]",
	.summary = "List a display's settings and actions, with their values",
	.help = "Words narrow the list to what mentions any of them. Nothing is sent.\n\n"
		"  panelctl settings lobby timer\n"
		"  panelctl settings --model MODEL\n",
	.options = settings_options,
	.max_args = VERB_ARGS_ANY,
	.json = true,
	.run = run_settings,
};
