// SPDX-License-Identifier: GPL-2.0
/* panelctl status: every core property that a display can give in its present state. */
#include <ctype.h>
#include <errno.h>
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include <disp_panel.h>

#include "client/wanted.h"

static bool is_readable(struct disp_panel *panel, enum disp_prop prop)
{
	return disp_panel_get_access(panel, prop) & DISP_SETTING_READ;
}

static int read_prop(struct target *target, enum disp_prop prop)
{
	const char *name = disp_prop_get_name(prop);
	char value[DISP_VALUE_SIZE];
	int err = disp_panel_get(target->panel, name, 0, value, sizeof(value));

	return outcome_add(target, name, err ? NULL : value, err);
}

static bool is_awake(struct target *target)
{
	const char *power;
	int err;

	if (read_prop(target, DISP_PROP_POWER))
		return false;
	power = target->outcomes[0].value;
	if (strcmp(power, "unknown") != 0)
		return strcmp(power, "off") != 0;
	err = panels_explain_silence(target->panel);
	if (err)
		outcome_add(target, "link", NULL, err);
	return !err;
}

/* Those that one reply may hold stand together, so that they are taken while they are fresh. */
static const enum disp_prop order[] = {
	DISP_PROP_INPUT,      DISP_PROP_VOLUME,	   DISP_PROP_MUTE,   DISP_PROP_ASPECT,
	DISP_PROP_VIDEO_MUTE, DISP_PROP_BACKLIGHT, DISP_PROP_SIGNAL, DISP_PROP_TEMPERATURE,
};
_Static_assert(DISP_COUNT(order) + 1 == DISP_PROPS, "all but power");

static void read_status(struct target *target, const void *config)
{
	/* In standby or silence, each further question would only cost a time-out. */
	bool ask = is_awake(target);

	for (size_t i = 0; ask && i < DISP_COUNT(order); i++) {
		int err = is_readable(target->panel, order[i]) ? read_prop(target, order[i]) : 0;

		ask = !err || err == -EREMOTEIO || err == -ENODATA;
	}
	standing_read(target, config, outcome_value(target, DISP_PROP_POWER));
	/* This refreshes the link and the carrier in the panel's info. */
	disp_panel_get_link(target->panel);
}

/* A display that declines a question, has no value for it or is asleep is not in trouble. */
static const struct outcome *trouble(const struct target *target)
{
	for (size_t i = 0; i < target->n_outcomes; i++) {
		int err = target->outcomes[i].err;

		if (err && err != -EREMOTEIO && err != -ENODATA && err != -EHOSTDOWN)
			return &target->outcomes[i];
	}
	return NULL;
}

static const char *carrier_name(const struct panel_info *info)
{
	if (info->carrier == PANEL_CARRIER_UP)
		return "up";
	return info->carrier == PANEL_CARRIER_DENIED ? "denied" : "down";
}

static void add_standing(struct json_object *row, const struct target *target)
{
	struct json_object *wanted = json_object_new_object(), *differs = json_object_new_array();
	const struct goals *goals = &target->standing->goals;

	for (size_t i = 0; i < goals->count; i++) {
		const char *name = goals->goal[i].kept.name, *value = goal_wanted(&goals->goal[i]);

		if (value)
			json_add_value(wanted, name, target->panel, name, value);
		if (target->standing->differs[i])
			json_object_array_add(differs, json_text(name));
	}
	json_object_object_add(row, "wanted", wanted);
	json_object_object_add(row, "differs", differs);
	json_add_bool(row, "overridden", goals_have_override(goals));
}

static struct json_object *status_json(const struct target *target)
{
	const struct panel_info *info = &target->panel->info;
	const struct outcome *failure = trouble(target);
	struct json_object *row = json_object_new_object();

	json_add_text(row, "name", target->name);
	json_add_text(row, "model", info->model);
	json_add_id(row, info->id);
	json_add_text(row, "link", disp_link_get_name(info->link));
	json_add_text(row, "carrier", carrier_name(info));
	for (enum disp_prop prop = 0; prop < DISP_PROPS; prop++) {
		const char *name = disp_prop_get_name(prop);

		if (info->props & (1U << prop))
			json_add_value(row, name, target->panel, name, outcome_value(target, prop));
	}
	if (target->standing)
		add_standing(row, target);
	json_add_error(row, failure ? failure->err : 0, failure ? failure->message : NULL);
	return row;
}

static void print_json(const struct selection *selection)
{
	struct json_object *rows = json_object_new_array();

	for (size_t i = 0; i < selection->count; i++)
		json_object_array_add(rows, status_json(&selection->targets[i]));
	json_print(rows);
}

static void add_heading(struct table *table, const char *name)
{
	char *heading __free(free) = xstrdup(name);

	for (char *at = heading; *at; at++)
		*at = (char)toupper((unsigned char)*at);
	table_add(table, "%s", heading);
	table->columns++;
}

static void add_difference(struct table *table, const struct standing *standing)
{
	char text[DISP_MESSAGE_SIZE];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));

	for (size_t i = 0; standing && i < standing->goals.count; i++)
		if (standing->differs[i])
			disp_buf_add(&buf, "%s%s=%s", buf.len ? " " : "differs: wants ",
				     standing->goals.goal[i].kept.name,
				     goal_wanted(&standing->goals.goal[i]));
	if (standing && !buf.len)
		disp_buf_add(&buf, "%s",
			     goals_have_override(&standing->goals) ? "overridden" : "ok");
	table_add(table, "%s", buf.len ? text : "-");
}

static void print_table(const struct selection *selection)
{
	struct table table = { 0 };
	bool shown[DISP_PROPS] = { [DISP_PROP_POWER] = true }, any_wanted = false;

	add_heading(&table, "name");
	add_heading(&table, "link");
	for (enum disp_prop prop = 0; prop < DISP_PROPS; prop++) {
		for (size_t i = 0; i < selection->count; i++)
			shown[prop] |= outcome_value(&selection->targets[i], prop) != NULL;
		if (shown[prop])
			add_heading(&table, disp_prop_get_name(prop));
	}
	for (size_t i = 0; i < selection->count; i++)
		any_wanted |= selection->targets[i].standing != NULL;
	if (any_wanted)
		add_heading(&table, "schedule");
	for (size_t i = 0; i < selection->count; i++) {
		const struct target *target = &selection->targets[i];

		table_add(&table, "%s", target->name);
		table_add(&table, "%s", disp_link_get_name(target->panel->info.link));
		for (enum disp_prop prop = 0; prop < DISP_PROPS; prop++) {
			const char *value = outcome_value(target, prop);

			if (shown[prop])
				table_add(&table, "%s", value ? value : "-");
		}
		if (any_wanted)
			add_difference(&table, target->standing);
	}
	table_print(&table);
	for (size_t i = 0; i < selection->count; i++) {
		const struct outcome *failure = trouble(&selection->targets[i]);

		if (failure)
			note("%s", failure->message);
	}
}

static int run_status(const struct invocation *call)
{
	bool prometheus = option_given(call, "prometheus");
	struct selection selection __cleanup(panels_release) = {};
	struct config config __cleanup(config_free) = {};

	if (prometheus && call->json)
		return usage_error(call, "give --json or --prometheus, not both");
	if (panels_select(call->n_args ? call->args[0] : "all",
			  call->n_args ? 0 : SELECT_MAY_BE_EMPTY, &selection))
		return EXIT_FAILURE;
	if (selection.count && disp_panel_get_id(selection.targets[0].panel) == DISP_ID_ALL)
		return fail("%s is a broadcast node and cannot be read; use '%s-*'",
			    selection.targets[0].name,
			    disp_panel_get_line(selection.targets[0].panel));
	config_load(&config, NULL);
	panels_run(&selection, read_status, &config);
	if (prometheus)
		report_prometheus(&selection);
	else if (call->json)
		print_json(&selection);
	else if (selection.count)
		print_table(&selection);
	else
		note("no display is attached; set one up with 'panelctl bind', or run 'panelctl doctor'");
	for (size_t i = 0; i < selection.count; i++)
		standing_free(selection.targets[i].standing);
	return EXIT_SUCCESS;
}

static const struct verb_option status_options[] = {
	{ "prometheus", NULL, "Print metrics for node_exporter's textfile collector" },
	{ 0 },
};

VERB(status) = {
	.name = "status",
	.usage = "[PANEL]",
	.summary = "Show the power, input, volume and link of displays",
	.help = "A display that is off or silent is reported as such, and the exit status\n"
		"is still 0. Values that it could not give are shown as '-'. With hours or\n"
		"keep, the last column says what differs from what is wanted.\n",
	.options = status_options,
	.max_args = 1,
	.json = true,
	.run = run_status,
};
