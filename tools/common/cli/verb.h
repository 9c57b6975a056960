/* SPDX-License-Identifier: GPL-2.0 */
/* How a verb describes itself, and what it is given when it runs. */
#ifndef PANELCTL_VERB_H
#define PANELCTL_VERB_H

#include <stdbool.h>
#include <stddef.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

/* Beside EXIT_SUCCESS and EXIT_FAILURE. */
#define EXIT_USAGE 2

#define VERB_OPTIONS_MAX 16
#define VERB_ARGS_ANY (-1)

/* "--name", or "--name VALUE" and "--name=VALUE" where @value names one. */
struct verb_option {
	const char *name;
	const char *value;
	const char *help;
};

/* The headings of "panelctl --help". */
enum verb_group {
	VERB_GROUP_CONTROL,
	VERB_GROUP_SETUP,
	VERB_GROUP_DIAGNOSE,
	/* For other programs to run; not listed. */
	VERB_GROUP_HIDDEN,
};

struct invocation {
	const struct verb *verb;
	/* The words that are neither the verb nor options; args[n_args] is NULL. */
	char **args;
	int n_args;
	bool json;
	/* By index in the verb's options; see option_value(). */
	const char *values[VERB_OPTIONS_MAX];
};

struct verb {
	const char *name;
	/* What follows the name: "PANEL SETTING...". */
	const char *usage;
	/* One line, without a full stop. */
	const char *summary;
	/* Further lines for --help, each ending in a newline; or NULL. */
	const char *help;
	/* Ends with an empty entry; or NULL. */
	const struct verb_option *options;
	enum verb_group group;
	int min_args;
	/* Or VERB_ARGS_ANY. */
	int max_args;
	/* Whether it takes --json. */
	bool json;
	/* Whether its DEVICE may be a bare HOST. */
	bool takes_host;
	/* Returns the exit status. */
	int (*run)(const struct invocation *call);
};

/*
 * The linker gathers the verbs, so that a new one is a new file:
 *
 *	VERB(unbind) = { .name = "unbind", .usage = "NAME", ... };
 */
#define VERB(id)                                                               \
	static const struct verb verb_##id;                                    \
	static const struct verb *const verb_entry_##id                        \
		__attribute__((used, section("panelctl_verbs"))) = &verb_##id; \
	static const struct verb verb_##id

/* The option's value, "" for one that takes none, or NULL if it was not given. */
const char *option_value(const struct invocation *call, const char *name);

static inline bool option_given(const struct invocation *call, const char *name)
{
	return option_value(call, name) != NULL;
}

/*
 * Leaves *number alone if the option was not given. Returns 0, or EXIT_USAGE
 * after saying why the value is not a decimal number from @min to @max.
 */
int option_number(const struct invocation *call, const char *name, long min, long max,
		  long *number);

/* Prints one line that points to the verb's --help. Returns EXIT_USAGE. */
int usage_error(const struct invocation *call, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Every verb, in no particular order. */
extern const struct verb *const verb_table[] __asm__("__start_panelctl_verbs");
extern const struct verb *const verb_table_end[] __asm__("__stop_panelctl_verbs");
#define N_VERBS ((size_t)(verb_table_end - verb_table))

const struct verb *verb_find(const char *name);
const struct verb_option *verb_find_option(const struct verb *verb, const char *word);
bool is_option(const char *word);
/* Runs @call's verb, which is argv[@verb_at], with the other words. It reorders @argv. */
int verb_run(struct invocation *call, int argc, char **argv, int verb_at);

/* Describes @verb, or with NULL all of them. Returns the exit status. */
int help_print(const struct verb *verb);

#endif
