// SPDX-License-Identifier: GPL-2.0
/* panelctl schedule: what is wanted of displays, what overrides it, and what comes next. */
#include <json.h>
#include <string.h>
#include <time.h>

#include "client/wanted.h"

#define CHANGES_SHOWN 4
#define TIME_SIZE 48

/* Whether all of @text is a time of day, and perhaps an offset from UTC. */
static bool parse_clock(const char *text, struct tm *tm, bool *has_offset)
{
	static const char *const forms[] = { "%H:%M:%S", "%H:%M", "%I:%M %p", "%I %p" };

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		struct tm read = *tm;
		const char *rest = strptime(text, forms[i], &read);

		*has_offset = rest && *rest;
		if (*has_offset)
			rest = strptime(rest, " %z", &read);
		if (rest && !*rest) {
			*tm = read;
			return true;
		}
	}
	return false;
}

static bool parse_moment(const char *text, int64_t *moment)
{
	const time_t now = (time_t)*moment;
	struct tm tm = {}, today;
	const char *clock = strptime(text, "%Y-%m-%d", &tm);
	bool has_offset;
	long offset;
	int day;

	if (!clock && localtime_r(&now, &today))
		tm = (struct tm){ .tm_year = today.tm_year,
				  .tm_mon = today.tm_mon,
				  .tm_mday = today.tm_mday };
	if (!parse_clock(clock ? clock + (*clock == 'T') : text, &tm, &has_offset))
		return false;
	day = tm.tm_mday;
	offset = tm.tm_gmtoff;
	*moment = timegm(&tm);
	*moment = has_offset ? *moment - offset : calendar_time_of(*moment);
	/* timegm() makes 2 March of 30 February. */
	return tm.tm_mday == day && tm.tm_year >= 70;
}

/* NULL for never. */
static const char *format_time(int64_t moment, bool json, char text[TIME_SIZE])
{
	const time_t seconds = (time_t)moment;
	struct tm tm;
	size_t len;

	if (moment == CALENDAR_NEVER || !localtime_r(&seconds, &tm))
		return NULL;
	if (!json) {
		strftime(text, TIME_SIZE, "%a %F %H:%M %Z", &tm);
		return text;
	}
	/* RFC 3339 has a colon in the offset. */
	len = strftime(text, TIME_SIZE, "%FT%T%z", &tm);
	memmove(text + len - 1, text + len - 2, 3);
	text[len - 2] = ':';
	return text;
}

static void list_changes(const struct goals *goals, struct json_object *array)
{
	int64_t change = goals->next_change;
	char text[TIME_SIZE];

	for (int i = 0; i < CHANGES_SHOWN && format_time(change, array, text); i++) {
		const char *power = calendar_is_open(&goals->calendar, change) ? "on" : "off";

		if (array) {
			struct json_object *row = json_object_new_object();

			json_add_text(row, "time", text);
			json_add_text(row, "power", power);
			json_object_array_add(array, row);
		} else {
			print_line("  %s %s: %s", i ? "then" : "next", text, power);
		}
		change = calendar_next_change(&goals->calendar, change);
	}
}

static struct json_object *goals_json(const struct goals *goals)
{
	struct json_object *row = json_object_new_object(), *keep = json_object_new_object();
	struct json_object *overrides = json_object_new_array(), *next = json_object_new_array();
	char text[TIME_SIZE];

	json_add_text(row, "panel", goals->panel);
	json_add_text(row, "time", format_time(goals->now, true, text));
	json_add_text(row, "power", goal_wanted(&goals->goal[GOAL_POWER]));
	for (const struct goal *goal = goals->goal; goal < goals->goal + goals->count; goal++) {
		struct json_object *override;

		if (goal != goals->goal && goal_wanted(goal))
			json_add_text(keep, goal->kept.name, goal_wanted(goal));
		if (!goal->override)
			continue;
		override = json_object_new_object();
		json_add_text(override, "setting", goal->kept.name);
		json_add_text(override, "value", goal->override);
		json_add_text(override, "configured", goal->kept.value);
		json_add_text(override, "written", format_time(goal->written, true, text));
		json_add_text(override, "until", format_time(goals->next_change, true, text));
		json_object_array_add(overrides, override);
	}
	list_changes(goals, next);
	json_object_object_add(row, "keep", keep);
	json_object_object_add(row, "overrides", overrides);
	json_object_object_add(row, "next", next);
	return row;
}

static void print_goals(const struct goals *goals)
{
	const char *power = goal_wanted(&goals->goal[GOAL_POWER]);
	char written[TIME_SIZE];

	print_line("%s: %s", goals->panel, power ? power : "power is left alone");
	for (const struct goal *goal = goals->goal; goal < goals->goal + goals->count; goal++) {
		if (goal->override)
			print_line("  override %s=%s in place of %s, from %s until %s",
				   goal->kept.name, goal->override, goal->kept.value,
				   format_time(goal->written, false, written),
				   goals->next_change == CALENDAR_NEVER ? "'panelctl resume'" :
									  "the next change");
		else if (goal != goals->goal && goal->kept.value)
			print_line("  keep %s=%s", goal->kept.name, goal->kept.value);
	}
	list_changes(goals, NULL);
}

static void show(const struct config_section *section, const char *name, int64_t moment,
		 struct json_object *rows)
{
	struct disp_panel *panel __free(disp_panel_close) = NULL;
	struct goals goals __cleanup(goals_free);

	/* Nothing is sent: the driver may know of a write that the service is yet to note. */
	disp_panel_open(name, 0, &panel);
	goals_gather(&goals, section, name, panel, moment);
	if (rows)
		json_object_array_add(rows, goals_json(&goals));
	else
		print_goals(&goals);
}

static int run_schedule(const struct invocation *call)
{
	const char *at = option_value(call, "at"), *word = call->args[0];
	struct config_list names __cleanup(wanted_release) = {};
	struct config config __cleanup(config_free) = {};
	const struct config_section *last = NULL;
	int64_t moment = time(NULL);
	struct json_object *rows;
	size_t mistakes = 0;

	tzset();
	if (at && !parse_moment(at, &moment))
		return usage_error(call, "--at: '%.64s' is no moment such as '2027-04-02 08:00'",
				   at);
	config_load(&config, NULL);
	if (wanted_select(&config, word, &names))
		return EXIT_FAILURE;
	rows = call->json ? json_object_new_array() : NULL;
	for (size_t i = 0; i < names.count; i++) {
		const struct config_section *section = config_find_display(&config, names.item[i]);

		if (word && section != last)
			mistakes += config_report(&config, section->name);
		last = section;
		show(section, names.item[i], moment, rows);
	}
	if (rows)
		json_print(rows);
	else if (!names.count)
		note("no section in %s has hours or keep", config_dir());
	return mistakes || (!word && config_report(&config, NULL)) ? EXIT_FAILURE : EXIT_SUCCESS;
}

static const struct verb_option schedule_options[] = {
	{ "at", "'DATE TIME'", "Ask about another moment, such as '2027-04-02 08:00'" },
	{ 0 },
};

VERB(schedule) = {
	.name = "schedule",
	.usage = "[PANEL]",
	.summary = "Show the opening hours and kept settings that apply",
	.help = "Shows what is wanted now, what overrides it, and the next changes. It needs no\n"
		"display. The keys hours, closed and keep are described in panel.d(5).\n",
	.options = schedule_options,
	.max_args = 1,
	.json = true,
	.run = run_schedule,
};
