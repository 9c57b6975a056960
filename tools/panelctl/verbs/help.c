// SPDX-License-Identifier: GPL-2.0
/* --help, from what the verbs say of themselves. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/output.h"
#include "cli/verb.h"

static int by_name(const void *a, const void *b)
{
	return strcmp((*(const struct verb *const *)a)->name,
		      (*(const struct verb *const *)b)->name);
}

static int help_overview(void)
{
	static const char *const headings[] = {
		[VERB_GROUP_CONTROL] = "Using displays",
		[VERB_GROUP_SETUP] = "Setting up",
		[VERB_GROUP_DIAGNOSE] = "Finding faults",
	};
	const struct verb **sorted __free(free) = xcalloc(N_VERBS, sizeof(const struct verb *));

	memcpy(sorted, verb_table, N_VERBS * sizeof(const struct verb *));
	qsort(sorted, N_VERBS, sizeof(const struct verb *), by_name);
	puts("Usage: panelctl VERB [ARGUMENT...] [OPTION...]\n\n"
	     "Control commercial displays on RS-232 or the network.");
	for (size_t group = 0; group < ARRAY_SIZE(headings); group++) {
		printf("\n%s:\n", headings[group]);
		for (size_t i = 0; i < N_VERBS; i++)
			if (sorted[i]->group == group)
				printf("  %-10s%s\n", sorted[i]->name, sorted[i]->summary);
	}
	puts("\nPANEL is a name, panelN, a path, a pattern such as 'wall-*', or all.\n"
	     "Verbs that print take --json. 'panelctl VERB --help' says more.\n\n"
	     "To begin:\n"
	     "  sudo panelctl bind /dev/ttyUSB0 lobby\n"
	     "  panelctl set lobby power=on input=hdmi1");
	return EXIT_SUCCESS;
}

static void help_option(const char *name, const char *value, const char *help)
{
	int width = printf("  --%s %s", name, value ? value : "");

	printf("%*s%s\n", width < 24 ? 24 - width : 2, "", help);
}

int help_print(const struct verb *verb)
{
	if (!verb)
		return help_overview();
	printf("Usage: panelctl %s%s%s\n\n%s.\n", verb->name, verb->usage ? " " : "",
	       verb->usage ? verb->usage : "", verb->summary);
	if (verb->help)
		printf("\n%s", verb->help);
	puts("\nOptions:");
	for (const struct verb_option *option = verb->options; option && option->name; option++)
		help_option(option->name, option->value, option->help);
	if (verb->json)
		help_option("json", NULL, "Print JSON");
	help_option("help", NULL, "Print this text");
	return EXIT_SUCCESS;
}

static int run_help(const struct invocation *call)
{
	const struct verb *verb = call->n_args ? verb_find(call->args[0]) : NULL;

	if (call->n_args && !verb)
		return usage_error(&(struct invocation){ 0 }, "there is no verb '%s'",
				   call->args[0]);
	return help_print(verb);
}

VERB(help) = {
	.name = "help",
	.usage = "[VERB]",
	.summary = "Describe panelctl or one of its verbs",
	.group = VERB_GROUP_HIDDEN,
	.max_args = 1,
	.run = run_help,
};
