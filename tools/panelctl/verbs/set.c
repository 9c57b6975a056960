// SPDX-License-Identifier: GPL-2.0
/* panelctl set. */
#include <string.h>

#include "client/write.h"

static int run_set(const struct invocation *call)
{
	struct assignment *items __free(free) = xcalloc(call->n_args - 1, sizeof(*items));
	const struct writing writing = { items, call->n_args - 1, disp_panel_set };

	for (size_t i = 0; i < writing.count; i++) {
		char *word = call->args[i + 1], *equals = strchr(word, '=');

		if (!equals || equals == word)
			return usage_error(call, "'%s' is not SETTING=VALUE, as in volume=20",
					   word);
		*equals = '\0';
		items[i] = (struct assignment){ word, equals + 1 };
	}
	return option_given(call, "confirm") ? write_confirmed(call, &writing) :
					       write_panels(call, &writing);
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
