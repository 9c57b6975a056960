// SPDX-License-Identifier: GPL-2.0
/* panelctl set. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "panels.h"

/* Once split_pairs() has cut a word at its '=', the value follows the name. */
static const char *value_of(const char *name)
{
	return name + strlen(name) + 1;
}

static int split_pairs(const struct invocation *call)
{
	for (int i = 1; i < call->n_args; i++) {
		char *equals = strchr(call->args[i], '=');

		if (!equals || equals == call->args[i])
			return usage_error(call, "'%s' is not SETTING=VALUE, as in volume=20",
					   call->args[i]);
		*equals = '\0';
	}
	return 0;
}

/* Records the first value that any display would not take. */
static bool check_all(const struct invocation *call, struct selection *selection)
{
	for (size_t t = 0; t < selection->count; t++) {
		struct target *target = &selection->targets[t];

		for (int i = 1; i < call->n_args; i++) {
			const char *name = call->args[i];
			int err = disp_panel_check(target->panel, name, value_of(name));

			if (err)
				return !outcome_add(target, name, value_of(name), err);
		}
	}
	return true;
}

static void write_settings(struct target *target, const void *context)
{
	const struct invocation *call = context;
	int err = 0;

	for (int i = 1; i < call->n_args; i++) {
		const char *name = call->args[i];

		/* A later value may depend on an earlier one, so a failure ends the list. */
		if (err) {
			outcome_add(target, name, value_of(name), -ECANCELED);
			continue;
		}
		err = disp_panel_set(target->panel, name, value_of(name));
		if (err && i + 1 < call->n_args)
			disp_set_error("%s (%s%s not sent)", disp_error_message(),
				       call->args[i + 1],
				       i + 2 < call->n_args ? " and the rest were" : " was");
		outcome_add(target, name, value_of(name), err);
	}
}

static int run_set(const struct invocation *call)
{
	struct selection selection;
	int status;

	if (split_pairs(call))
		return EXIT_USAGE;
	if (panels_select(call->args[0], DISP_OPEN_WRITE, &selection))
		return EXIT_FAILURE;
	if (check_all(call, &selection)) {
		panels_run(&selection, write_settings, call);
		status = report_writes(call, &selection);
	} else {
		status = call->json ? report_json(&selection) : report_failures(&selection);
	}
	panels_release(&selection);
	return status;
}

VERB(set) = {
	.name = "set",
	.usage = "PANEL SETTING=VALUE...",
	.summary = "Change settings",
	.help = "Every value is checked before any is sent. They are sent in the order given,\n"
		"and are in force when panelctl returns. Several fields are joined by commas.\n"
		"'panelctl settings PANEL' lists the settings and their values.\n\n"
		"  panelctl set lobby power=on input=hdmi1 volume=+5\n"
		"  panelctl set 'wall-*' backlight=80     each display, confirmed\n"
		"  panelctl set wall-all power=off        one frame for the whole chain\n",
	.min_args = 2,
	.max_args = VERB_ARGS_ANY,
	.json = true,
	.run = run_set,
};
