// SPDX-License-Identifier: GPL-2.0
/* panelctl get. For a core property of a named display it uses neither udev nor a model file. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <disp_panel.h>

#include "client/panels.h"

/* Whoever adds the value to the model file needs the display's code for it. */
static void read_setting(struct target *target, const char *name, unsigned int flags)
{
	char value[DISP_VALUE_SIZE];
	int err = disp_panel_get(target->panel, name, flags, value, sizeof(value));
	struct outcome *outcome;

	outcome_add(target, name, err ? NULL : value, err);
	if (flags == DISP_GET_CACHED || (err ? err != -ENODATA : !strstr(value, "unknown")) ||
	    disp_panel_find_unlisted(target->panel, name) <= 0)
		return;
	outcome = &target->outcomes[target->n_outcomes - 1];
	free(outcome->message);
	outcome->message = xstrdup(disp_error_message());
}

static void read_settings(struct target *target, const void *context)
{
	const struct invocation *call = context;
	unsigned int flags = (option_given(call, "fresh") ? DISP_GET_FRESH : 0) |
			     (option_given(call, "cached") ? DISP_GET_CACHED : 0);

	for (int i = 1; i < call->n_args; i++)
		read_setting(target, call->args[i], flags);
}

static void print_values(const struct selection *selection, const struct target *target)
{
	for (size_t i = 0; i < target->n_outcomes; i++) {
		const struct outcome *outcome = &target->outcomes[i];

		if (outcome->err)
			continue;
		if (selection->pattern)
			print_line("%s: %s=%s", target->name, outcome->setting, outcome->value);
		else if (target->n_outcomes > 1)
			print_line("%s=%s", outcome->setting, outcome->value);
		else
			print_line("%s", outcome->value);
	}
}

static int run_get(const struct invocation *call)
{
	struct selection selection __cleanup(panels_release) = {};

	if (option_given(call, "fresh") && option_given(call, "cached"))
		return usage_error(call, "give --fresh or --cached, not both");
	if (panels_select(call->args[0], 0, &selection))
		return EXIT_FAILURE;
	panels_run(&selection, read_settings, call);
	for (size_t i = 0; !call->json && i < selection.count; i++)
		print_values(&selection, &selection.targets[i]);
	return report_outcomes(call, &selection);
}

static const struct verb_option get_options[] = {
	{ "fresh", NULL, "Ask the display, whatever the driver remembers" },
	{ "cached", NULL, "Give what the driver remembers, and send nothing" },
	{ 0 },
};

VERB(get) = {
	.name = "get",
	.usage = "PANEL SETTING...",
	.summary = "Read settings",
	.help = "One display and one setting print the bare value; several settings print\n"
		"SETTING=VALUE, and a pattern puts 'NAME: ' before each line.\n"
		"'panelctl settings PANEL' lists the settings.\n\n"
		"  panelctl get lobby volume\n"
		"  panelctl get 'wall-*' power input\n",
	.options = get_options,
	.min_args = 2,
	.max_args = VERB_ARGS_ANY,
	.json = true,
	.run = run_get,
};
