// SPDX-License-Identifier: GPL-2.0
/*
 * The shell's completion. It goes by each verb's usage line and by the model files, so
 * the shell script needs no tables. It sends nothing, and is quiet about failures.
 */
#include <stdlib.h>
#include <string.h>

#include <disp_model.h>

#include "config/config.h"
#include "client/panels.h"

/* Tells the script to offer file names. No other candidate has a slash. */
#define OFFER_FILES "/"
/* Numbers are offered only where they are this few. */
#define NUMBERS_MAX 32

struct completion {
	const struct verb *verb;
	/* The word so far. Candidates repeat its first @kept bytes, such as "input=". */
	const char *word;
	size_t kept;
	/* Of the verb's arguments before this word: their number, the first and the last. */
	int n_args;
	const char *panel, *previous;
	/* The option whose value this word is, or NULL. */
	const struct verb_option *option;
	/* Of @panel, while candidates are taken from it. */
	const struct disp_model *model;
	bool broadcast;
};

static void offer(const struct completion *c, const char *text, const char *ending)
{
	const char *typed = c->word + c->kept;

	if (!strncmp(text, typed, strlen(typed)))
		print_line("%.*s%s%s", (int)c->kept, c->word, text, ending);
}

static void offer_verbs(const struct completion *c)
{
	for (size_t i = 0; i < N_VERBS; i++)
		if (verb_table[i]->group != VERB_GROUP_HIDDEN)
			offer(c, verb_table[i]->name, "");
}

/* @choices: "line|display". */
static void offer_choices(const struct completion *c, const char *choices)
{
	char *copy __free(free) = xstrdup(choices), *rest = copy;

	while (rest)
		offer(c, strsep(&rest, "|"), "");
}

static void offer_options(struct completion *c)
{
	const struct verb_option *option = c->verb ? c->verb->options : NULL;

	c->word = strcmp(c->word, "-") ? c->word : "--";
	c->kept = 2;
	if (strncmp(c->word, "--", 2) != 0)
		return;
	for (; option && option->name; option++)
		offer(c, option->name, "");
	if (!c->verb || c->verb->json)
		offer(c, "json", "");
	if (!c->verb)
		offer(c, "version", "");
	offer(c, "help", "");
}

static void offer_panels(const struct completion *c)
{
	struct disp_finder *finder __free(disp_finder_free) = NULL;
	const char *name;

	if (disp_finder_new(0, &finder))
		return;
	while (disp_finder_next(finder, &name, NULL) > 0)
		offer(c, name, "");
	offer(c, "all", "");
}

static void offer_models(const struct completion *c)
{
	char **names;
	int count = disp_model_list(&names);

	if (count < 0)
		return;
	for (int i = 0; i < count; i++)
		offer(c, names[i], "");
	disp_model_list_free(names);
}

static void offer_sections(const struct completion *c)
{
	struct config config __cleanup(config_free) = {};

	config_load(&config, NULL);
	for (size_t i = 0; i < config.n_sections; i++)
		offer(c, config.sections[i].name, "");
}

static void offer_numbers(const struct completion *c, const struct disp_field *field,
			  const char *ending)
{
	long step = field->step ? field->step : 1;

	if (field->type != DISP_FIELD_NUMBER || field->decimals ||
	    (field->max - field->min) / step >= NUMBERS_MAX)
		return;
	for (long number = field->min; number <= field->max; number += step) {
		char text[24];

		snprintf(text, sizeof(text), "%ld", number);
		offer(c, text, ending);
	}
}

static void offer_values(struct completion *c, const char *name)
{
	const struct disp_setting *setting;
	const struct disp_field *field;
	const char *comma, *ending;
	size_t index = 0;

	for (; (comma = strchr(c->word + c->kept, ',')); index++)
		c->kept = comma + 1 - c->word;
	if (disp_model_find_setting(c->model, name, &setting) || index >= setting->n_fields ||
	    !(setting->flags & (DISP_SETTING_WRITE | DISP_SETTING_ACTION)))
		return;
	field = &setting->fields[index];
	/* A value may end after its last field, or before its optional tail. */
	ending = index + 1 == setting->n_fields || index + 1 == setting->n_required ? "" : ",";
	for (size_t i = 0; i < field->n_words; i++)
		if (field->words[i].set.len)
			offer(c, field->words[i].name, ending);
	offer_numbers(c, field, ending);
	if (field->type == DISP_FIELD_DATETIME)
		offer(c, "now", ending);
}

static void offer_settings(const struct completion *c, unsigned int flag, const char *ending)
{
	unsigned int wanted = flag | (c->broadcast ? DISP_SETTING_BROADCAST : 0);

	for (size_t i = 0; i < c->model->n_settings; i++) {
		const struct disp_setting *setting = &c->model->settings[i];

		if ((setting->flags & wanted) == wanted &&
		    (setting->flags & DISP_SETTING_ACTION) == (flag & DISP_SETTING_ACTION))
			offer(c, setting->name, ending);
	}
}

static void offer_assignments(struct completion *c)
{
	char *name __free(free) = NULL;
	const char *equals = strchr(c->word, '=');

	if (!equals) {
		offer_settings(c, DISP_SETTING_WRITE, "=");
		return;
	}
	name = xasprintf("%.*s", (int)(equals - c->word), c->word);
	c->kept = equals + 1 - c->word;
	offer_values(c, name);
}

/* The first display of a pattern stands for all of them. */
static void offer_from_model(struct completion *c, const char *kind)
{
	struct selection selection __cleanup(panels_release) = {};

	if (!c->panel || panels_select(c->panel, 0, &selection) ||
	    disp_panel_get_model(selection.targets[0].panel, &c->model))
		return;
	c->broadcast = disp_panel_get_id(selection.targets[0].panel) == DISP_ID_ALL;
	if (!strcmp(kind, "SETTING"))
		offer_settings(c, DISP_SETTING_READ, "");
	else if (!strcmp(kind, "ACTION"))
		offer_settings(c, DISP_SETTING_ACTION, "");
	else if (!strcmp(kind, "VALUE"))
		offer_values(c, c->previous);
	else
		offer_assignments(c);
}

/* @kind is a word of a usage line, such as PANEL. */
static void offer_kind(struct completion *c, const char *kind)
{
	if (!strcmp(kind, "PANEL"))
		offer_panels(c);
	else if (!strcmp(kind, "VERB"))
		offer_verbs(c);
	else if (!strcmp(kind, "MODEL"))
		offer_models(c);
	else if (!strcmp(kind, "NAME"))
		offer_sections(c);
	else if (!strcmp(kind, "FILE") || !strcmp(kind, "DEVICE") || !strcmp(kind, "EVDEV"))
		print_line(OFFER_FILES);
	else if (strchr(kind, '|'))
		offer_choices(c, kind);
	else if (strstr(kind, "SETTING") || !strcmp(kind, "ACTION") || !strcmp(kind, "VALUE"))
		offer_from_model(c, kind);
}

static void offer_argument(struct completion *c)
{
	char *usage __free(free) = xstrdup(c->verb->usage ? c->verb->usage : "");
	const char *kind = NULL;
	char *rest = usage;

	/* The last argument may repeat. */
	for (int i = 0; i <= c->n_args; i++) {
		const char *next = strtok_r(NULL, " [].", &rest);

		if (!next)
			break;
		kind = next;
	}
	if (kind && (c->verb->max_args == VERB_ARGS_ANY || c->n_args < c->verb->max_args))
		offer_kind(c, kind);
}

/* Returns false if the verb is unknown. */
static bool take_word(struct completion *c, const char *word)
{
	if (c->option) {
		c->option = NULL;
	} else if (!strncmp(word, "--", 2)) {
		c->option = c->verb ? verb_find_option(c->verb, word) : NULL;
		if (c->option && (!c->option->value || strchr(word, '=')))
			c->option = NULL;
	} else if (!c->verb) {
		c->verb = verb_find(word);
	} else {
		c->previous = word;
		c->panel = c->n_args++ ? c->panel : word;
	}
	return c->verb || !strncmp(word, "--", 2);
}

static int run_complete(const struct invocation *call)
{
	struct completion c = { .word = call->args[call->n_args - 1] };
	const char *equals = strchr(c.word, '=');

	for (int i = 0; i < call->n_args - 1; i++)
		if (!take_word(&c, call->args[i]))
			return EXIT_SUCCESS;
	if (c.verb && !c.option && c.word[0] == '-' && equals) {
		c.option = verb_find_option(c.verb, c.word);
		c.kept = equals + 1 - c.word;
	}
	if (c.option)
		offer_kind(&c, c.option->value ? c.option->value : "");
	else if (c.word[0] == '-')
		offer_options(&c);
	else if (c.verb)
		offer_argument(&c);
	else
		offer_verbs(&c);
	return EXIT_SUCCESS;
}

VERB(complete) = {
	.name = "complete",
	.usage = "-- WORD...",
	.summary = "For the shell: print what the last word may become",
	.group = VERB_GROUP_HIDDEN,
	.min_args = 1,
	.max_args = VERB_ARGS_ANY,
	.run = run_complete,
};
