// SPDX-License-Identifier: GPL-2.0
/* panelctl doctor: names what keeps a display from working, and the remedy. */
#include <stdlib.h>
#include <string.h>

#include <json.h>

#include "doctor/doctor.h"
#include "line/nodes.h"
#include "line/options.h"
#include "net/hosts.h"

static bool check_config(struct doctor *doctor, const char *name)
{
	bool any = false;

	for (size_t i = 0; i < doctor->config.n_problems; i++) {
		const struct config_problem *problem = &doctor->config.problems[i];
		char *place;

		/* A file that cannot be read at all may be the one with that name in it. */
		if (name && problem->name && strcmp(problem->name, name) != 0)
			continue;
		place = problem->line ? xasprintf("%s:%u", problem->file, problem->line) :
					xstrdup(problem->file);
		/* The cause quotes the file, where a password may stand by mistake. */
		found(doctor, LEVEL_PROBLEM, "config-error", place,
		      "mend the file; 'panelctl config' checks it", "%s",
		      doctor->trace ? "there is a mistake here" : problem->cause);
		free(place);
		any = true;
	}
	return any;
}

static void check_configured(struct doctor *doctor, const struct config_section *section)
{
	if (doctor->trace) {
		fprint_line(doctor->trace, "== %s", section->file);
		config_section_print(section, doctor->trace);
	}
	check_section(doctor, section);
}

static void check_all(struct doctor *doctor)
{
	char *adapters;

	check_config(doctor, NULL);
	for (size_t i = 0; i < doctor->config.n_sections; i++)
		check_configured(doctor, &doctor->config.sections[i]);
	/* Those that 'panelctl attach' holds. */
	for (size_t i = 0; i < doctor->n_nodes; i++)
		check_attached(doctor, disp_panel_get_line(doctor->nodes[i].panel));
	if (doctor->config.n_sections || doctor->config.n_problems || doctor->n_nodes)
		return;
	adapters = describe_adapters();
	found(doctor, LEVEL_WARNING, "not-configured", config_dir(),
	      "run 'sudo panelctl bind DEVICE NAME', or 'sudo panelctl doctor DEVICE' to try a port",
	      "no display is configured (%s)", adapters);
	free(adapters);
	check_brltty(doctor);
}

static void check_name(struct doctor *doctor, const char *name)
{
	const struct config_section *section = config_find(&doctor->config, name);

	if (section) {
		check_configured(doctor, section);
		return;
	}
	for (size_t i = 0; i < doctor->n_nodes; i++) {
		const struct disp_panel *panel = doctor->nodes[i].panel;
		const char *line = disp_panel_get_line(panel);

		if (!strcmp(disp_panel_get_name(panel), name) || !strcmp(line, name) ||
		    !strcmp(strrchr(disp_panel_get_path(panel), '/') + 1, name)) {
			check_attached(doctor, line);
			return;
		}
	}
	if (!check_config(doctor, name))
		found(doctor, LEVEL_PROBLEM, "not-configured", name,
		      "see 'panelctl config' and 'panelctl list' for the names; give a port by its path, and a host as tcp://HOST",
		      "no section and no display that this user can open has this name");
}

static void check_device(struct doctor *doctor, const struct config_section *given)
{
	for (size_t i = 0; i < doctor->config.n_sections; i++) {
		const struct config_section *section = &doctor->config.sections[i];

		if (given->given == 1U << CONFIG_DEVICE && config_covers(given, section->device)) {
			check_configured(doctor, section);
			return;
		}
	}
	check_section(doctor, given);
}

static void print_json(struct doctor *doctor, char *trace)
{
	struct json_object *object = json_object_new_object();

	json_add_bool(object, "ok", !doctor->problems);
	json_object_object_add(object, "findings", doctor->findings);
	if (trace) {
		struct json_object *lines = json_object_new_array();
		const char *line;

		while ((line = strsep(&trace, "\n")) && trace)
			json_object_array_add(lines, json_text(line));
		json_object_object_add(object, "report", lines);
	}
	json_print(object);
}

/* At most one of @name and @given is not NULL. */
static int examine(const struct invocation *call, const char *name,
		   const struct config_section *given)
{
	struct doctor doctor = { .findings = call->json ? json_object_new_array() : NULL };
	char *trace = NULL;
	size_t size;

	if (option_given(call, "report")) {
		doctor.trace = open_memstream(&trace, &size);
		if (!doctor.trace)
			return fail("out of memory");
		report_system(&doctor);
	}
	config_load(&doctor.config, NULL);
	check_module(&doctor);
	check_group(&doctor);
	nodes_open(&doctor);
	if (given)
		check_device(&doctor, given);
	else if (name)
		check_name(&doctor, name);
	else
		check_all(&doctor);
	nodes_close(&doctor);
	config_free(&doctor.config);

	if (doctor.trace)
		fclose(doctor.trace);
	if (call->json)
		print_json(&doctor, trace);
	else if (trace)
		printf("\n%s", trace);
	free(trace);
	if (!doctor.problems)
		return EXIT_SUCCESS;
	return fail("doctor found %u problem%s; the remedies are in its output", doctor.problems,
		    doctor.problems == 1 ? "" : "s");
}

static const struct verb_option options[] = {
	{ "report", NULL, "add a trace of reading every setting, for a bug report" },
	{ "model", "MODEL", "with DEVICE: the model that should be there" },
	{ "ids", "LIST", "with DEVICE: the IDs that should answer" },
	{ "baud", "RATE", "with DEVICE: the line's speed" },
	{ "credentials", "FILE", "with DEVICE: holds user:password or a PIN" },
	{},
};

/* A display may be called as its host is, and then the display is meant. */
static bool is_device(const char *what)
{
	char url[NET_URL_SIZE];
	struct config config;
	bool named;

	if (strpbrk(what, "/:"))
		return true;
	if (!host_to_address(what, url) || !host_is_certain(what))
		return false;
	config_load(&config, NULL);
	named = config_find(&config, what) || nodes_exist(what);
	config_free(&config);
	return !named;
}

static int run(const struct invocation *call)
{
	const char *what = call->args[0];
	struct config_section given;
	int status;

	if (!what || !is_device(what)) {
		for (const struct verb_option *option = options; option->name; option++)
			if (option->value && option_given(call, option->name))
				return usage_error(call, "--%s needs a DEVICE", option->name);
		return examine(call, what, NULL);
	}
	status = section_from_options(&given, call, what, NULL);
	if (!status)
		status = examine(call, NULL, &given);
	config_section_free(&given);
	return status;
}

VERB(doctor) = {
	.name = "doctor",
	.usage = "[NAME | DEVICE]",
	.summary = "Find out why a display does not work, and what to do",
	.help = "Checks the module, the group, the configuration, and each configured or attached\n"
		"display; or just the one named. Displays get read-only queries, and no port is\n"
		"opened that neither the configuration nor DEVICE names. Root sees the most.\n"
		"The status is 1 if there is a problem.\n",
	.options = options,
	.group = VERB_GROUP_DIAGNOSE,
	.max_args = 1,
	.json = true,
	.takes_host = true,
	.run = run,
};
