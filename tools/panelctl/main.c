// SPDX-License-Identifier: GPL-2.0
/* The command for people: finds the verb, and runs it or describes it. */
#include <disp_text.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/output.h"
#include "cli/verb.h"

/* Before the verb is known, any verb's option may be the one that is meant. */
static bool takes_next_word(const char *word)
{
	for (size_t i = 0; i < N_VERBS && !strchr(word, '='); i++) {
		const struct verb_option *option = verb_find_option(verb_table[i], word);

		if (option && option->value)
			return true;
	}
	return false;
}

static int verb_position(int argc, char **argv)
{
	int at = 1;

	while (at < argc && is_option(argv[at]))
		at += takes_next_word(argv[at]) ? 2 : 1;
	return at < argc ? at : 0;
}

static bool has_flag(char **argv, const char *flag)
{
	while (*++argv && strcmp(*argv, "--") != 0)
		if (!strcmp(*argv, flag))
			return true;
	return false;
}

static int unknown_verb(const char *word)
{
	const char **names __free(free) = xcalloc(N_VERBS, sizeof(*names));
	size_t listed = 0;
	char nearest[32];

	for (size_t i = 0; i < N_VERBS; i++)
		if (verb_table[i]->group != VERB_GROUP_HIDDEN)
			names[listed++] = verb_table[i]->name;
	disp_suggest(word, names, listed, 1, nearest, sizeof(nearest));
	nearest[strcspn(nearest, ", ")] = '\0';
	return usage_error(&(struct invocation){ 0 }, "there is no verb '%s' (the nearest is %s)",
			   word, nearest);
}

static int dispatch(int argc, char **argv)
{
	int verb_at = verb_position(argc, argv);
	struct invocation call = { .verb = verb_at ? verb_find(argv[verb_at]) : NULL };

	if (has_flag(argv, "--version")) {
		puts("panelctl " PANEL_VERSION);
		return EXIT_SUCCESS;
	}
	if (verb_at && !call.verb)
		return unknown_verb(argv[verb_at]);
	if (has_flag(argv, "--help") || has_flag(argv, "-h"))
		return help_print(call.verb);
	if (!call.verb)
		return usage_error(&call, "give a verb, such as list, status, get or set");
	return verb_run(&call, argc, argv, verb_at);
}

int main(int argc, char **argv)
{
	return output_finish(dispatch(argc, argv));
}
