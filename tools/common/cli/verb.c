// SPDX-License-Identifier: GPL-2.0
/* A program's table of verbs, and the sorting of a command line into options and arguments. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "output.h"
#include "verb.h"

const struct verb *verb_find(const char *name)
{
	for (size_t i = 0; i < N_VERBS; i++)
		if (!strcmp(verb_table[i]->name, name))
			return verb_table[i];
	return NULL;
}

static const struct verb_option *option_named(const struct verb *verb, const char *name, size_t len)
{
	for (const struct verb_option *option = verb->options; option && option->name; option++)
		if (strlen(option->name) == len && !strncmp(option->name, name, len))
			return option;
	return NULL;
}

const struct verb_option *verb_find_option(const struct verb *verb, const char *word)
{
	if (strncmp(word, "--", 2) != 0)
		return NULL;
	return option_named(verb, word + 2, strcspn(word + 2, "="));
}

const char *option_value(const struct invocation *call, const char *name)
{
	const struct verb_option *option = option_named(call->verb, name, strlen(name));

	return option ? call->values[option - call->verb->options] : NULL;
}

int option_number(const struct invocation *call, const char *name, long min, long max, long *number)
{
	const char *text = option_value(call, name);
	char *end;
	long value;

	if (!text)
		return 0;
	errno = 0;
	value = strtol(text, &end, 10);
	if (errno || end == text || *end || value < min || value > max)
		return usage_error(call, "--%s takes a number from %ld to %ld, not '%s'", name, min,
				   max, text);
	*number = value;
	return 0;
}

int usage_error(const struct invocation *call, const char *format, ...)
{
	char *text __free(free) = xformat_args(format);

	if (call->verb)
		note("%s; see 'panelctl %s --help'", text, call->verb->name);
	else
		note("%s; see 'panelctl --help'", text);
	return EXIT_USAGE;
}

/* "-5" is a value and "-" a file, which is why this is not getopt_long(). */
bool is_option(const char *word)
{
	return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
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

int verb_run(struct invocation *call, int argc, char **argv, int verb_at)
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
	return verb->run(call);
}
