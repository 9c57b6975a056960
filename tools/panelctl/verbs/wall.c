// SPDX-License-Identifier: GPL-2.0
/* panelctl wall. The model file says how a tile's place becomes a setting. */
#include <ctype.h>
#include <json.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <disp_panel.h>

#include "client/panels.h"

#define WALL_SIDE_MAX 100

struct wall {
	const struct selection *selection;
	unsigned int columns, rows;
	/* Every display is a wall of its own. */
	bool off;
};

static bool parse_side(const char **text, unsigned int *side)
{
	unsigned long number;
	char *end;

	if (!isdigit((unsigned char)**text))
		return false;
	number = strtoul(*text, &end, 10);
	*text = end;
	*side = (unsigned int)number;
	return number >= 1 && number <= WALL_SIDE_MAX;
}

static bool parse_grid(const char *text, struct wall *wall)
{
	static const char *const signs[] = { "x", "X", "*", "×" };

	if (!strcasecmp(text, "off")) {
		*wall = (struct wall){ .columns = 1, .rows = 1, .off = true };
		return true;
	}
	if (!parse_side(&text, &wall->columns))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(signs); i++) {
		if (strncmp(text, signs[i], strlen(signs[i])) != 0)
			continue;
		text += strlen(signs[i]);
		return parse_side(&text, &wall->rows) && !*text;
	}
	return false;
}

static int tile_value(const struct wall *wall, const struct target *target, const char *current,
		      char value[DISP_VALUE_SIZE])
{
	unsigned int index = wall->off ? 0 : (unsigned int)(target - wall->selection->targets);

	return disp_model_tile(target->panel->model, wall->columns, wall->rows, index, current,
			       value, DISP_VALUE_SIZE);
}

static int check_wall(const struct wall *wall, const char *word)
{
	const struct selection *selection = wall->selection;
	const struct disp_panel *first = selection->targets[0].panel;
	unsigned int tiles = wall->columns * wall->rows;

	if (disp_panel_get_id(first) == DISP_ID_ALL)
		return fail("%s is a broadcast node, but each tile differs; use '%s-*'",
			    disp_panel_get_name(first), disp_panel_get_line(first));
	if (!wall->off && selection->count != tiles)
		return fail(
			"a %ux%u wall has %u display%s, but '%s' matches %zu; see 'panelctl list'",
			wall->columns, wall->rows, tiles, tiles == 1 ? "" : "s", word,
			selection->count);
	for (size_t i = 0; i < selection->count; i++) {
		const struct target *target = &selection->targets[i];
		const struct disp_model *model;
		char value[DISP_VALUE_SIZE];

		if (disp_panel_get_model(target->panel, &model))
			return fail("%s", disp_error_message());
		if (tile_value(wall, target, NULL, value))
			return fail("%s: %s", target->name, disp_error_message());
	}
	return 0;
}

static void place_tile(struct target *target, const void *context)
{
	const struct disp_model *model = target->panel->model;
	const char *name = model->wall.setting->name;
	/* The bezel adjustments may share the setting, and must survive. */
	const bool keeps = strcasestr(model->wall.value, "{keep}");
	char current[DISP_VALUE_SIZE], value[DISP_VALUE_SIZE];
	int err = keeps ? disp_panel_get(target->panel, name, 0, current, sizeof(current)) : 0;

	if (!err)
		err = tile_value(context, target, keeps ? current : NULL, value);
	if (!err)
		err = disp_panel_set(target->panel, name, value);
	outcome_add(target, name, err ? NULL : value, err);
}

static void print_rule(unsigned int columns, int width)
{
	for (unsigned int column = 0; column < columns; column++) {
		putchar('+');
		for (int i = 0; i < width + 2; i++)
			putchar('-');
	}
	puts("+");
}

static const char *mark(const struct target *target)
{
	return outcome_failure(target) ? " (failed)" : "";
}

static void print_grid(const struct wall *wall)
{
	const struct target *targets = wall->selection->targets;
	int width = 0;

	for (size_t i = 0; i < wall->selection->count; i++) {
		int len = (int)(strlen(targets[i].name) + strlen(mark(&targets[i])));

		width = len > width ? len : width;
	}
	print_rule(wall->columns, width);
	for (size_t i = 0; i < wall->selection->count; i++) {
		printf("| %s%-*s ", targets[i].name, width - (int)strlen(targets[i].name),
		       mark(&targets[i]));
		if ((i + 1) % wall->columns == 0) {
			puts("|");
			print_rule(wall->columns, width);
		}
	}
}

static void print_json(const struct wall *wall)
{
	struct json_object *rows = json_object_new_array();

	for (size_t i = 0; i < wall->selection->count; i++) {
		const struct target *target = &wall->selection->targets[i];
		struct json_object *row = json_outcome(target, target->outcomes);
		int64_t index = wall->off ? 0 : (int64_t)i;

		json_add_int(row, "column", index % wall->columns + 1);
		json_add_int(row, "row", index / wall->columns + 1);
		json_object_array_add(rows, row);
	}
	json_print(rows);
}

static int run_wall(const struct invocation *call)
{
	struct selection selection __cleanup(panels_release) = {};
	struct wall wall = { 0 };

	if (!parse_grid(call->args[1], &wall))
		return usage_error(call, "'%s' is not COLSxROWS, as in 3x2, or off", call->args[1]);
	if (panels_select(call->args[0], DISP_OPEN_WRITE, &selection))
		return EXIT_FAILURE;
	wall.selection = &selection;
	if (check_wall(&wall, call->args[0]))
		return EXIT_FAILURE;
	panels_run(&selection, place_tile, &wall);
	if (wall.off && !call->json)
		return report_writes(call, &selection);
	if (call->json)
		print_json(&wall);
	else
		print_grid(&wall);
	return report_failures(&selection);
}

VERB(wall) = {
	.name = "wall",
	.usage = "PANEL COLSxROWS",
	.summary = "Spread one picture over a video wall",
	.help = "The displays fill the grid in the order of their names, from the top left and\n"
		"along the rows, as seen from the front. They must be on. Bezel adjustments\n"
		"are kept. 'off' in place of the grid gives each display the whole picture.\n\n"
		"  panelctl wall 'wall-*' 3x3\n",
	.group = VERB_GROUP_SETUP,
	.min_args = 2,
	.max_args = 2,
	.json = true,
	.run = run_wall,
};
