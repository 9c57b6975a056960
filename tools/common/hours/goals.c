// SPDX-License-Identifier: GPL-2.0
/* What is wanted of a display at a given time. */
#include <string.h>

#include "cli/output.h"
#include "goals.h"

static void replace(char **field, const char *text)
{
	char *copy = text ? xstrdup(text) : NULL;

	free(*field);
	*field = copy;
}

/* FNV-1a. */
uint64_t goals_digest(const struct config_section *section)
{
	uint64_t digest = UINT64_C(0xcbf29ce484222325);

	for (enum config_key key = CONFIG_HOURS; key < CONFIG_KEY_COUNT; key++) {
		char *text __free(free) = config_wish_text(section, key);

		for (const char *c = text; c && *c; c++)
			digest = (digest ^ (uint8_t)*c) * UINT64_C(0x100000001b3);
	}
	return digest;
}

void goals_init(struct goals *goals, const struct config_section *section, const char *panel)
{
	*goals = (struct goals){
		.calendar = section->calendar,
		.digest = goals_digest(section),
		.count = 1,
		.goal[GOAL_POWER] = { .kept.name = xstrdup("power"), .prop = DISP_PROP_POWER },
	};
	snprintf(goals->panel, sizeof(goals->panel), "%s", panel);
	for (size_t i = 0; i < section->keep.count; i++) {
		const struct kept *kept = &section->keep.item[i];
		struct goal *goal =
			&goals->goal[strcmp(kept->name, "power") ? goals->count++ : GOAL_POWER];

		replace(&goal->kept.name, kept->name);
		replace(&goal->kept.value, kept->value);
	}
}

void goals_free(struct goals *goals)
{
	while (goals->count) {
		struct goal *goal = &goals->goal[--goals->count];

		free(goal->kept.name);
		free(goal->kept.value);
		free(goal->override);
	}
}

/* With a new zone, the time of the write may itself have moved into another period. */
static bool is_present(const struct goals *goals, int64_t time, bool open)
{
	return open == goals->open && calendar_same_period(&goals->calendar, time, goals->now);
}

bool goals_advance(struct goals *goals, int64_t now)
{
	const int64_t before = goals->now;
	const bool was_open = goals->open;

	goals->now = now;
	goals->open = calendar_is_open(&goals->calendar, now);
	goals->next_change = calendar_next_change(&goals->calendar, now);
	if (goals->calendar.n_spans)
		replace(&goals->goal[GOAL_POWER].kept.value, goals->open ? "on" : "off");
	for (struct goal *goal = goals->goal; goal < goals->goal + goals->count; goal++)
		if (goal->override && !is_present(goals, goal->written, goal->written_open))
			replace(&goal->override, NULL);
	return !is_present(goals, before, was_open);
}

void goals_override(struct goals *goals, struct goal *goal, const char *value, int64_t time)
{
	if (value && goal == &goals->goal[GOAL_POWER] && !strcmp(value, "sleep"))
		value = "on";
	if (!goal->kept.value || !calendar_same_period(&goals->calendar, time, goals->now))
		return;
	replace(&goal->override, value && strcmp(value, goal->kept.value) ? value : NULL);
	goal->written = time;
	goal->written_open = goals->open;
}

bool goals_have_override(const struct goals *goals)
{
	for (size_t i = 0; i < goals->count; i++)
		if (goals->goal[i].override)
			return true;
	return false;
}
