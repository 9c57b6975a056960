// SPDX-License-Identifier: GPL-2.0
/* Finds the verb, sorts its options from its arguments, and runs it. */
#include <ctype.h>
#include <disp_text.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/output.h"
#include "cli/verb.h"

/* "-5" is a value and "-" a file, which is why this is not getopt_long(). */
static bool is_option(const char *word)
{
	return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

/* Before the verb is known, any verb's option may be the one that is meant. */
static bool takes_next_word(const char *word)
{
	size_t count;
	const struct verb *const *verbs = verbs_all(&count);

	for (size_t i = 0; i < count && !strchr(word, '='); i++) {
		const struct verb_option *option = verb_find_option(verbs[i], word);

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

/* Moves *at to the last word used. */
static int take_option(struct invocation *call, char **argv, int *at)
{
	const char *word = argv[*at];
	const struct verb_option *option = verb_find_option(call->verb, word);
	const char *value = strchr(word, '=');
	const char **slot;

	if (call->verb->json && !strcmp(word, "--json")) {
		call->json = true;
		return 0;
	}
	if (!option)
		return usage_error(call, "%s has no option '%.*s'", call->verb->name,
				   (int)strcspn(word, "="), word);
	slot = &call->values[option - call->verb->options];
	if (!option->value) {
		*slot = "";
		return value ? usage_error(call, "--%s takes no value", option->name) : 0;
	}
	if (*slot)
		return usage_error(call, "--%s is given twice", option->name);
	*slot = value ? value + 1 : argv[++*at];
	if (!*slot)
		return usage_error(call, "--%s needs %s", option->name, option->value);
	return 0;
}

/* The arguments are moved to the front of @argv. */
static int parse(struct invocation *call, int argc, char **argv, int verb_at)
{
	const struct verb *verb = call->verb;
	bool options = true;

	call->args = argv;
	for (int at = 1; at < argc; at++) {
		if (at == verb_at)
			continue;
		if (options && !strcmp(argv[at], "--"))
			options = false;
		else if (!options || !is_option(argv[at]))
			call->args[call->n_args++] = argv[at];
		else if (take_option(call, argv, &at))
			return EXIT_USAGE;
	}
	call->args[call->n_args] = NULL;
	if (call->n_args < verb->min_args)
		return usage_error(call, "%s needs %s", verb->name, verb->usage);
	if (verb->max_args != VERB_ARGS_ANY && call->n_args > verb->max_args)
		return usage_error(call, "'%s' is one argument too many",
				   call->args[verb->max_args]);
	return 0;
}

static int unknown_verb(const char *word)
{
	size_t count, listed = 0;
	const struct verb *const *verbs = verbs_all(&count);
	const char **names = xcalloc(count, sizeof(*names));
	char nearest[32];

	for (size_t i = 0; i < count; i++)
		if (verbs[i]->group != VERB_GROUP_HIDDEN)
			names[listed++] = verbs[i]->name;
	disp_suggest(word, names, listed, 1, nearest, sizeof(nearest));
	free(names);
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
	if (has_flag(argv, "--help") || has_flag(argv, "-h")) {
		if (call.verb)
			help_verb(call.verb);
		else
			help_overview();
		return EXIT_SUCCESS;
	}
	if (!call.verb)
		return usage_error(&call, "give a verb, such as list, status, get or set");
	if (parse(&call, argc, argv, verb_at))
		return EXIT_USAGE;
	return call.verb->run(&call);
}

int main(int argc, char **argv)
{
	int status = dispatch(argc, argv);

	progress_clear();
	/* A dump cut short by a full disk must not pass for a good one. */
	if (fflush(stdout))
		return fail("cannot write the output: %s", strerror(errno));
	if (ferror(stdout))
		return fail("cannot write the output");
	return status;
}
