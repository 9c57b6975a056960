// SPDX-License-Identifier: GPL-2.0
/* How an open display stands to what is wanted of it. */
#include <errno.h>
#include <sys/param.h>

#include <disp_panel.h>

#include "cli/output.h"
#include "cli/small.h"
#include "goals.h"

/* A value that is older has not just been read, whatever max_age_ms allows. */
#define RECENT_MS 5000

static void respell(struct goal *goal, const char *name, const char *value)
{
	const struct kept kept = { xstrdup(name), xstrdup(value) };

	free(goal->kept.name);
	free(goal->kept.value);
	goal->kept = kept;
}

/* A core property needs no model file, unless it goes by an alias or has a word for a number. */
static bool resolve_prop(struct goal *goal, struct disp_panel *panel, int prop, const char *value)
{
	char word[DISP_VALUE_SIZE];
	int32_t number;

	if (prop < 0 || disp_panel_find_value(panel, (enum disp_prop)prop, value, &number) ||
	    disp_panel_format_value(panel, (enum disp_prop)prop, number, word, sizeof(word)))
		return false;
	goal->prop = prop;
	respell(goal, disp_prop_get_name((enum disp_prop)prop), word);
	return true;
}

static int resolve_setting(struct goal *goal, struct disp_panel *panel)
{
	const struct disp_setting *setting;
	const struct disp_model *model;
	char canonical[DISP_VALUE_SIZE];
	const char *value;

	if (disp_panel_get_model(panel, &model))
		return -EINVAL;
	if (keep_resolve(&goal->kept, model, &setting, &value))
		return disp_fail(-EINVAL, "%s: %s", panel->info.name, disp_error_message());
	if (setting->flags & DISP_SETTING_CORE && resolve_prop(goal, panel, setting->prop, value))
		return 0;
	goal->setting = setting;
	/* A clock that is kept at "now" must not become this moment. */
	if (!strcasestr(value, "now") &&
	    !disp_setting_check(setting, value, canonical, sizeof(canonical)))
		value = canonical;
	respell(goal, setting->name, value);
	return 0;
}

int goal_resolve(struct goal *goal, struct disp_panel *panel)
{
	if (!goal->kept.value)
		return 0;
	goal->prop = -1;
	if ((resolve_prop(goal, panel, disp_prop_by_name(goal->kept.name), goal->kept.value) ||
	     !resolve_setting(goal, panel)) &&
	    !disp_panel_check(panel, goal->kept.name, goal->kept.value))
		return 0;
	free(goal->kept.value);
	goal->kept.value = NULL;
	return -EINVAL;
}

void goals_catch_up(struct goals *goals, struct disp_panel *panel)
{
	/* The age is in whole milliseconds. */
	const int64_t known_ms = MAX(goals->noted_ms, goals->resumed_ms) + 1;
	const int64_t now_ms = clock_ms(CLOCK_BOOTTIME);

	for (struct goal *goal = goals->goal; goal < goals->goal + goals->count; goal++) {
		const enum disp_prop prop = (enum disp_prop)goal->prop;
		char word[DISP_VALUE_SIZE];
		uint32_t age_ms;
		int32_t value;

		if (goal->prop >= 0 && !disp_panel_get_written(panel, prop, &value, &age_ms) &&
		    age_ms < UINT32_MAX && now_ms - age_ms > known_ms &&
		    !disp_panel_format_value(panel, prop, value, word, sizeof(word)))
			goals_override(goals, goal, word, goals->now - age_ms / 1000);
	}
}

enum verdict goal_judge(const struct goal *goal, const char *found)
{
	const char *wanted = goal_wanted(goal);
	bool same = !wanted || !strcmp(wanted, found);

	/* Sleep counts as powered, and silence may well be standby. */
	if (!same && goal->prop == DISP_PROP_POWER)
		same = !strcmp(found, strcmp(wanted, "on") ? "unknown" : "sleep");
	else if (!same && goal->setting)
		same = disp_setting_agrees(goal->setting, wanted, found, true);
	return same ? VERDICT_MATCHES : VERDICT_DIFFERS;
}

static int look_at_prop(const struct goal *goal, struct disp_panel *panel,
			char found[DISP_VALUE_SIZE])
{
	const enum disp_prop prop = (enum disp_prop)goal->prop;
	uint32_t age_ms;
	int32_t value;
	int err = disp_panel_get_prop(panel, prop, 0, &value, &age_ms);

	if (!err && age_ms > RECENT_MS)
		err = disp_panel_get_prop(panel, prop, DISP_GET_FRESH, &value, &age_ms);
	if (!err)
		err = disp_panel_format_value(panel, prop, value, found, DISP_VALUE_SIZE);
	if (err)
		return err;
	/* Where a display lacks the query, the driver gives what was last written. */
	if (goal_judge(goal, found) == VERDICT_MATCHES)
		return age_ms > RECENT_MS ? VERDICT_UNSURE : VERDICT_MATCHES;
	return VERDICT_DIFFERS;
}

static int look_at_setting(const struct goal *goal, struct disp_panel *panel,
			   char found[DISP_VALUE_SIZE])
{
	int err = disp_panel_check_confirmable(panel, goal->kept.name, goal_wanted(goal));

	if (!err)
		err = disp_panel_get_if_any(panel, goal->setting, found, DISP_VALUE_SIZE);
	return err ? err : (int)goal_judge(goal, found);
}

int goal_look(const struct goal *goal, struct disp_panel *panel, char found[DISP_VALUE_SIZE])
{
	int result;

	*found = '\0';
	result = goal->setting ? look_at_setting(goal, panel, found) :
				 look_at_prop(goal, panel, found);
	if (goal->prop != DISP_PROP_POWER &&
	    (result == -ENODATA || result == -EREMOTEIO || result == -EOPNOTSUPP))
		return VERDICT_UNSURE;
	return result;
}

void goals_gather(struct goals *goals, const struct config_section *section, const char *name,
		  struct disp_panel *panel, int64_t time)
{
	goals_init(goals, section, name);
	goals_advance(goals, clock_ms(CLOCK_REALTIME) / 1000);
	for (size_t i = 0; panel && i < goals->count; i++)
		goal_resolve(&goals->goal[i], panel);
	goals_load(goals);
	if (panel)
		goals_catch_up(goals, panel);
	goals_advance(goals, time);
}
