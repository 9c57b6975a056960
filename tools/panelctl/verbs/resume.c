// SPDX-License-Identifier: GPL-2.0
/* panelctl resume: ends a display's overrides. */
#include <errno.h>
#include <string.h>

#include "client/wanted.h"

static int run_resume(const struct invocation *call)
{
	struct config_list names __cleanup(wanted_release) = {};
	struct config config __cleanup(config_free) = {};

	config_load(&config, NULL);
	if (wanted_select(&config, call->args[0], &names))
		return EXIT_FAILURE;
	for (size_t i = 0; i < names.count; i++) {
		const char *name = names.item[i];
		int err;

		if (!config_has_wishes(config_find_display(&config, name)))
			return fail("%s has neither hours nor keep, so there is nothing to resume",
				    name);
		err = goals_resume(name);
		if (err == -EACCES)
			return fail(
				"%s: permission denied; join the group 'panel' and log in again",
				name);
		/* Without the folder, the service has never run and nothing is overridden. */
		if (err && err != -ENOENT)
			return fail("%s: cannot write to %s: %s", name, goals_folder(),
				    strerror(-err));
	}
	return EXIT_SUCCESS;
}

VERB(resume) = {
	.name = "resume",
	.usage = "PANEL",
	.summary = "Return to the configured hours and kept settings",
	.help = "Ends what was written in their place, and any pause after a failure.\n"
		"The display need not be attached.\n",
	.min_args = 1,
	.max_args = 1,
	.run = run_resume,
};
