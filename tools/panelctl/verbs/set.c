// SPDX-License-Identifier: GPL-2.0
/* panelctl set. */
#include <stdlib.h>
#include <string.h>

#include "client/write.h"

static int split_pair(const struct invocation *call, char *word, struct assignment *assignment)
{
	char *equals = strchr(word, '=');

	if (!equals || equals == word)
		return usage_error(call, "'%s' is not SETTING=VALUE, as in volume=20", word);
	*equals = '\0';
	*assignment = (struct assignment){ word, equals + 1 };
	return 0;
}

static int run_set(const struct invocation *call)
{
	size_t count = call->n_args - 1;
	struct assignment *assignments = xcalloc(count, sizeof(*assignments));
	const struct writing writing = { assignments, count, disp_panel_set };
	int status = 0;

	for (size_t i = 0; !status && i < count; i++)
		status = split_pair(call, call->args[i + 1], &assignments[i]);
	if (!status)
		status = option_given(call, "confirm") ? write_confirmed(call, &writing) :
							 write_panels(call, &writing);
	free(assignments);
	return status;
}

static const struct verb_option set_options[] = {
	{ "confirm", NULL, "After a broadcast, read each display back and set any that missed it" },
	{ 0 },
};

VERB(set) = {
	.name = "set",
	.usage = "PANEL SETTING=VALUE...",
	.summary = "Change settings",
	.help = "Every value is checked before any is sent. They are sent in the order given,\n"
		"and are in force when panelctl returns. Several fields are joined by commas.\n"
		"'panelctl settings PANEL' lists the settings and their values.\n\n"
		"  panelctl set lobby power=on input=hdmi1 volume=+5\n"
		"  panelctl set lobby 'input=HDMI 2' volume=35% mute=toggle\n"
		"  panelctl set 'wall-*' backlight=80           one display after another\n"
		"  panelctl set wall-all power=off              all at once, unconfirmed\n"
		"  panelctl set wall-all volume=9 --confirm     all at once, then read back\n",
	.options = set_options,
	.min_args = 2,
	.max_args = VERB_ARGS_ANY,
	.json = true,
	.run = run_set,
};
