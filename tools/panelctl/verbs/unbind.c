// SPDX-License-Identifier: GPL-2.0
/* panelctl unbind: takes a section out of the configuration, and detaches its line. */
#include <stdlib.h>
#include <string.h>

#include <disp_text.h>

#include "setup/setup.h"
#include "cli/verb.h"

static int not_found(const struct config *config, const char *name)
{
	const char **names __free(free) = xcalloc(config->n_sections + 1, sizeof(*names));
	char nearest[256];

	for (size_t i = 0; i < config->n_sections; i++)
		names[i] = config->sections[i].name;
	disp_suggest(name, names, config->n_sections, 5, nearest, sizeof(nearest));
	if (!config->n_sections)
		return fail("%s is not bound, and nothing else is; see 'panelctl config'", name);
	return fail("%s is not bound; 'panelctl config' lists %s", name, nearest);
}

static const char *disabled_device(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->n_disabled; i++)
		if (!strcmp(config->disabled[i].name, name) && config->disabled[i].device)
			return config->disabled[i].device;
	return NULL;
}

static int unbind(const struct config *config, const char *name)
{
	const struct config_section *section = config_find(config, name);
	const char *file = section ? section->file : NULL;
	struct config_section checked;
	char why[CONFIG_WHY_SIZE];

	if (section && config_remove(file, name))
		return EXIT_FAILURE;
	/* Sections with a mistake go too, and twins, which would else take the name over. */
	for (size_t i = 0; i < config->n_problems; i++) {
		const struct config_problem *problem = &config->problems[i];

		if (!problem->name || strcmp(problem->name, name) != 0 ||
		    (file && !strcmp(file, problem->file)))
			continue;
		file = problem->file;
		if (config_remove(file, name))
			return EXIT_FAILURE;
	}
	if (!file)
		return not_found(config, name);
	/* No unit was ever started for what is not a name. */
	if (!units_are_live() || config_set_name(&checked, name, why))
		return EXIT_SUCCESS;
	return units_refresh(name, section ? section->device : disabled_device(config, name));
}

static int run(const struct invocation *call)
{
	struct config config __cleanup(config_free) = {};

	if (config_lock())
		return EXIT_FAILURE;
	config_load(&config, NULL);
	return unbind(&config, call->args[0]);
}

VERB(unbind) = {
	.name = "unbind",
	.usage = "NAME",
	.summary = "Detach a line, and take it out of the configuration",
	.help = "Other sections and lines of comment stay. A file that is left empty is removed.\n",
	.group = VERB_GROUP_SETUP,
	.min_args = 1,
	.max_args = 1,
	.run = run,
};
