// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <time.h>

#include "wanted.h"

void standing_read(struct target *target, const struct config *config, const char *power)
{
	const struct config_section *section = config_find_line(config,
								disp_panel_get_line(target->panel));
	struct standing *standing;
	bool is_on;

	if (!section || !config_has_wishes(section))
		return;
	standing = xcalloc(1, sizeof(*standing));
	target->standing = standing;
	goals_gather(&standing->goals, section, target->name, target->panel, time(NULL));
	power = power ? power : "unknown";
	is_on = !strcmp(power, "on") || !strcmp(power, "sleep");

	for (size_t i = 0; i < standing->goals.count; i++) {
		const struct goal *goal = &standing->goals.goal[i];
		char found[DISP_VALUE_SIZE];
		const char *known = goal->prop < 0 ?
					    NULL :
					    outcome_value(target, (enum disp_prop)goal->prop);
		int verdict = VERDICT_MATCHES;

		if (i == GOAL_POWER || known)
			verdict = goal_judge(goal, i == GOAL_POWER ? power : known);
		else if (is_on && goal->setting && goal_wanted(goal))
			verdict = goal_look(goal, target->panel, found);
		standing->differs[i] = verdict == VERDICT_DIFFERS;
		standing->any_differs |= standing->differs[i];
	}
}

void standing_free(struct standing *standing)
{
	if (standing)
		goals_free(&standing->goals);
	free(standing);
}

/* The displays of @section: those that are @attached, or else those that it names. */
static void list_section(const struct config *config, const struct config_section *section,
			 const struct config_list *attached, struct config_list *names)
{
	for (size_t i = 0; i < attached->count; i++)
		if (config_find_display(config, attached->item[i]) == section)
			APPEND(names->item, names->count, xstrdup(attached->item[i]));
	if (names->count)
		return;
	if (section->ids.count < 2 || config_is_glob(section->device))
		APPEND(names->item, names->count, xstrdup(section->name));
	else
		for (size_t i = 0; i < section->ids.count; i++)
			APPEND(names->item, names->count,
			       xasprintf("%s-%u", section->name, section->ids.id[i]));
}

static void list_attached(struct config_list *names)
{
	struct disp_finder *finder __free(disp_finder_free) = NULL;
	const char *name;

	if (!disp_finder_new(0, &finder))
		while (disp_finder_next(finder, &name, NULL) > 0)
			APPEND(names->item, names->count, xstrdup(name));
}

static bool is_chosen(const char *word, const struct config_section *section, const char *name)
{
	char *all __free(free) = xasprintf("%s-all", section->name);

	if (!word || panels_is_pattern(word))
		return config_has_wishes(section) && (!word || panels_match(word, name));
	return panels_match(word, name) || panels_match(word, section->name) ||
	       (strcmp(name, section->name) != 0 && panels_match(word, all));
}

int wanted_select(const struct config *config, const char *word, struct config_list *names)
{
	struct config_list attached __cleanup(wanted_release) = {};
	struct disp_panel *panel __free(disp_panel_close) = NULL;
	const struct config_section *section;

	/* It may be panel0, or a path. */
	if (word && !panels_is_pattern(word) && !disp_panel_open(word, 0, &panel))
		word = disp_panel_get_name(panel);
	list_attached(&attached);
	for (section = config->sections; section < config->sections + config->n_sections;
	     section++) {
		struct config_list own __cleanup(wanted_release) = {};

		list_section(config, section, &attached, &own);
		for (size_t i = 0; i < own.count; i++)
			if (is_chosen(word, section, own.item[i]))
				APPEND(names->item, names->count, xstrdup(own.item[i]));
	}
	if (names->count || !word || !strcmp(word, "all"))
		return EXIT_SUCCESS;
	/* One of a chain whose IDs are yet to be found, or of a glob. */
	section = config_find_display(config, word);
	if (section && (section->ids.count == 0 || config_is_glob(section->device))) {
		APPEND(names->item, names->count, xstrdup(word));
		return EXIT_SUCCESS;
	}
	config_report(config, NULL);
	return fail("no section in %s has %s '%.64s'; see 'panelctl config'", config_dir(),
		    panels_is_pattern(word) ? "hours or keep for" : "a display", word);
}

void wanted_release(struct config_list *names)
{
	while (names->count)
		free(names->item[--names->count]);
	free(names->item);
}
