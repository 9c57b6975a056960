// SPDX-License-Identifier: GPL-2.0
/* panelctl config: the configuration as understood, and what is wrong with it. */
#include <dirent.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <json.h>

#include "setup/setup.h"
#include "cli/verb.h"

static void print_as_json(const struct config *config)
{
	struct json_object *sections = json_object_new_array(), *problems = json_object_new_array();
	struct json_object *all = json_object_new_object();

	for (size_t i = 0; i < config->n_sections; i++)
		json_object_array_add(sections, config_section_json(&config->sections[i]));
	for (size_t i = 0; i < config->n_problems; i++) {
		struct json_object *problem = json_object_new_object();

		json_add_text(problem, "file", config->problems[i].file);
		json_add_int(problem, "line", config->problems[i].line);
		json_add_text(problem, "section", config->problems[i].name);
		json_add_text(problem, "cause", config->problems[i].cause);
		json_object_array_add(problems, problem);
	}
	json_object_object_add(all, "sections", sections);
	json_object_object_add(all, "problems", problems);
	json_print(all);
}

static void print_as_text(const struct config *config)
{
	for (size_t i = 0; i < config->n_sections; i++) {
		if (i)
			putchar('\n');
		config_section_print(&config->sections[i], stdout);
	}
	fflush(stdout);
}

static bool is_credentials(const struct config *config, const char *path)
{
	for (size_t i = 0; i < config->n_sections; i++)
		if (config->sections[i].credentials &&
		    !strcmp(config->sections[i].credentials, path))
			return true;
	return false;
}

/* An editor that saves lobby.conf.txt would otherwise leave no trace. */
static void note_ignored_files(const struct config *config)
{
	DIR *dir = opendir(config_dir());
	const struct dirent *entry;

	if (!dir)
		return;
	while ((entry = readdir(dir))) {
		char *path __free(free) = xasprintf("%s/%s", config_dir(), entry->d_name);

		if (entry->d_name[0] != '.' && !config_is_file_name(entry->d_name) &&
		    !is_credentials(config, path))
			note("%s is ignored, as its name does not end in .conf", path);
	}
	closedir(dir);
}

/* Root attaches such a display, and nothing else would show why its hours are not kept. */
static void note_private_files(const struct config *config)
{
	const struct group *group = getgrnam("panel");
	struct stat st;

	for (size_t i = 0; i < config->n_sections; i++) {
		const struct config_section *section = &config->sections[i];

		if (config_has_wishes(section) && !stat(section->file, &st) &&
		    !(st.st_mode & 0004) &&
		    !(group && st.st_gid == group->gr_gid && st.st_mode & 0040))
			note("[%s] is not looked after, as " HOURS_UNIT
			     " may not read %s; chmod 644 it",
			     section->name, section->file);
	}
}

static int run(const struct invocation *call)
{
	bool apply = option_given(call, "apply");
	const char *path = call->args[0];
	struct config config __cleanup(config_free) = {};

	if (apply && path)
		return usage_error(call, "--apply is for %s, and takes no FILE", config_dir());
	if (apply && !units_are_live())
		return fail("--apply needs systemd, and PANEL_CONFIG_DIR unset");
	if (apply && geteuid())
		return fail("only root can apply the configuration; use sudo");
	config_load(&config, path);
	if (call->json)
		print_as_json(&config);
	else
		print_as_text(&config);
	if (!path) {
		note_ignored_files(&config);
		note_private_files(&config);
	}
	/* A slip of the editor must not stop a display that is running. */
	if (config_report(&config, NULL))
		return apply ? fail("nothing was applied; mend the above first") : EXIT_FAILURE;
	return apply ? units_refresh_all() : EXIT_SUCCESS;
}

static const struct verb_option options[] = {
	{ "apply", NULL, "attach every line afresh, if there is no mistake" },
	{},
};

VERB(config) = {
	.name = "config",
	.usage = "[FILE]",
	.summary = "Check the configuration, and print it as understood",
	.help = "Reads /etc/panel.d/*.conf, or the file or folder given. See panel.d(5).\n",
	.options = options,
	.group = VERB_GROUP_SETUP,
	.max_args = 1,
	.json = true,
	.run = run,
};
