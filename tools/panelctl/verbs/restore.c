// SPDX-License-Identifier: GPL-2.0
/* panelctl restore: checks the file for every display, applies it, and reports. */
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include "client/apply.h"

struct restore {
	struct selection selection;
	/* One for each target. */
	struct plan *plans;
};

static const char *const result_names[] = {
	[STEP_NOT_TRIED] = "not_tried",	    [STEP_SAME] = "same",
	[STEP_DIFFERS] = "differs",	    [STEP_CHANGED] = "changed",
	[STEP_UNCONFIRMED] = "unconfirmed", [STEP_SKIPPED] = "skipped",
	[STEP_FAILED] = "failed",
};

static int make_plans(const struct invocation *call, struct restore *restore)
{
	const char *path = strcmp(call->args[1], "-") ? call->args[1] : "/dev/stdin";
	struct disp_ini *ini __free(disp_ini_free) = NULL;

	if (restore->selection.count > 1 &&
	    (option_given(call, "id") || option_given(call, "network")))
		return fail(
			"--id and --network would give %zu displays one address; name one display",
			restore->selection.count);
	if (disp_ini_read(path, &ini))
		return fail("%s", disp_error_message());
	restore->plans = xcalloc(restore->selection.count, sizeof(*restore->plans));
	for (size_t i = 0; i < restore->selection.count; i++) {
		struct plan *plan = &restore->plans[i];
		const struct disp_model *model;

		plan->dry_run = option_given(call, "dry-run");
		plan->network = option_given(call, "network");
		plan->id = option_given(call, "id");
		if (disp_panel_get_model(restore->selection.targets[i].panel, &model) ||
		    dump_read(ini, model, &plan->dump))
			return fail("%s", disp_error_message());
	}
	return 0;
}

static void restore_target(struct target *target, const void *context)
{
	const struct restore *restore = context;

	apply_plan(target, &restore->plans[target - restore->selection.targets]);
}

static struct json_object *plan_json(const struct target *target, const struct plan *plan)
{
	const struct outcome *failure = outcome_failure(target);
	struct json_object *root = json_object_new_object();
	struct json_object *rows = json_object_new_array();

	for (size_t i = 0; i < plan->dump.count; i++) {
		const struct step *step = &plan->steps[i];
		const char *name = step->entry->setting->name;
		struct json_object *row = json_object_new_object();

		json_add_text(row, "setting", name);
		json_add_text(row, "result", result_names[step->result]);
		json_add_value(row, "before", target->panel, name, step->before);
		json_add_value(row, "value", target->panel, name, step->entry->value);
		json_add_error(row, step->result == STEP_FAILED ? step->err : 0, step->message);
		json_object_array_add(rows, row);
	}
	json_add_text(root, "panel", target->name);
	json_object_object_add(root, "settings", rows);
	json_add_error(root, failure ? failure->err : 0, failure ? failure->message : NULL);
	return root;
}

static void print_summary(const char *name, const size_t *totals, bool dry_run)
{
	static const char *const phrases[] = {
		[STEP_FAILED] = "failed",
		[STEP_NOT_TRIED] = "not tried",
		[STEP_UNCONFIRMED] = "not read back",
		[STEP_SKIPPED] = "left alone (see --id and --network)",
	};
	char text[DISP_MESSAGE_SIZE];
	struct disp_buf rest = disp_buf_on(text, sizeof(text));

	for (size_t i = ARRAY_SIZE(phrases); i--;)
		if (phrases[i] && totals[i])
			disp_buf_add(&rest, ", %zu %s", totals[i], phrases[i]);
	print_line("%s: %zu %s, %zu already right%s", name,
		   totals[dry_run ? STEP_DIFFERS : STEP_CHANGED], dry_run ? "to change" : "changed",
		   totals[STEP_SAME], text);
}

static void print_plan(const struct target *target, const struct plan *plan)
{
	size_t totals[ARRAY_SIZE(result_names)] = { 0 };
	bool begun = !outcome_failure(target);

	for (size_t i = 0; i < plan->dump.count; i++) {
		const struct step *step = &plan->steps[i];

		totals[step->result]++;
		begun |= step->asked;
		if (step->result == STEP_DIFFERS || step->result == STEP_CHANGED ||
		    step->result == STEP_UNCONFIRMED)
			print_line("%s: %s: %s -> %s%s", target->name, step->entry->setting->name,
				   step->before ? step->before : "(not available)",
				   step->entry->value,
				   step->result == STEP_UNCONFIRMED ? " (not read back)" : "");
	}
	if (begun)
		print_summary(target->name, totals, plan->dry_run);
}

/* The failure that ended the work is reported with the display's own. */
static bool is_news(const struct target *target, const struct step *step)
{
	const struct outcome *failure = outcome_failure(target);

	return step->result == STEP_FAILED &&
	       (!failure || strcmp(failure->message, step->message) != 0);
}

static int report(const struct invocation *call, const struct restore *restore)
{
	struct json_object *rows = call->json ? json_object_new_array() : NULL;
	int status = EXIT_SUCCESS;

	for (size_t i = 0; i < restore->selection.count; i++) {
		const struct target *target = &restore->selection.targets[i];
		const struct plan *plan = &restore->plans[i];

		if (rows)
			json_object_array_add(rows, plan_json(target, plan));
		else
			print_plan(target, plan);
		for (size_t j = 0; j < plan->dump.count; j++)
			if (is_news(target, &plan->steps[j]))
				status = fail("%s", plan->steps[j].message);
	}
	if (rows)
		json_print(rows);
	return report_failures(&restore->selection) ? EXIT_FAILURE : status;
}

static void restore_free(struct restore *restore)
{
	for (size_t i = 0; restore->plans && i < restore->selection.count; i++)
		plan_free(&restore->plans[i]);
	free(restore->plans);
	panels_release(&restore->selection);
}

static int run_restore(const struct invocation *call)
{
	struct restore restore __cleanup(restore_free) = {};

	if (panels_select(call->args[0], option_given(call, "dry-run") ? 0 : DISP_OPEN_WRITE,
			  &restore.selection) ||
	    make_plans(call, &restore))
		return EXIT_FAILURE;
	panels_run(&restore.selection, restore_target, &restore);
	return report(call, &restore);
}

static const struct verb_option restore_options[] = {
	{ "dry-run", NULL, "List what differs, and write nothing" },
	{ "id", NULL, "Restore the display's ID too" },
	{ "network", NULL, "Restore its network settings too" },
	{ 0 },
};

VERB(restore) = {
	.name = "restore",
	.usage = "PANEL FILE",
	.summary = "Copy a dump's set-up to displays",
	.help = "The whole file is checked first. Only what differs is written, and then read\n"
		"back. The displays must be on. FILE may be - for standard input.\n\n"
		"  panelctl restore foyer lobby.dump --dry-run\n"
		"  panelctl dump lobby | panelctl restore foyer -\n",
	.options = restore_options,
	.group = VERB_GROUP_SETUP,
	.min_args = 2,
	.max_args = 2,
	.json = true,
	.run = run_restore,
};
