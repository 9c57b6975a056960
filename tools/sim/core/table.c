// SPDX-License-Identifier: GPL-2.0
/* Finding rows in a model's table, and keeping their values. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

static bool row_exists(const struct sim_line *line, const struct sim_row *row)
{
	return (line->quirks & row->with) == row->with && !(line->quirks & row->without);
}

const char *sim_row_name(const struct sim_row *row)
{
	return row->set ? row->set : row->query;
}

const struct sim_row *sim_row_find(const struct sim_line *line, const char *name)
{
	const struct sim_model *model = line->model;

	for (const struct sim_row *row = model->rows; row < model->rows + model->row_count; row++)
		if (row_exists(line, row) &&
		    (!strcmp(sim_row_name(row), name) || (row->key && !strcmp(row->key, name))))
			return row;
	return NULL;
}

/* What follows @name in @text, or NULL. A name without a colon needs one before parameters. */
static const char *after_name(const char *name, const char *text)
{
	size_t len;

	if (!name || name[0] != text[0])
		return NULL;
	len = strlen(name);
	if (strncmp(name, text, len) != 0)
		return NULL;
	if (strchr(name, ':') || !text[len])
		return text + len;
	return text[len] == ':' && text[len + 1] ? text + len + 1 : NULL;
}

static bool match_parameters(const char *text, struct sim_command *command)
{
	const struct sim_row *row = command->row;

	if (row->index) {
		size_t len = sim_format_index(row->index, text, &command->slot);

		if (!len)
			return false;
		memcpy(command->index, text, len);
		text += len;
	}
	if (command->query)
		return !*text;
	command->toggle = !*text && (row->flags & ROW_TOGGLE);
	return command->toggle || sim_format_check(row->format, text, command->value);
}

/* Matches "NAME", "NAME:PARAMETERS" or "NAME:SUBPARAMETERS" to the first row that takes it. */
enum sim_result sim_match(const struct sim_line *line, const char *text, bool query,
			  struct sim_command *command)
{
	const struct sim_model *model = line->model;
	enum sim_result result = SIM_UNKNOWN;

	for (const struct sim_row *row = model->rows; row < model->rows + model->row_count; row++) {
		const char *rest = after_name(query ? row->query : row->set, text);

		if (!rest || !row_exists(line, row))
			continue;
		*command = (struct sim_command){ .row = row, .query = query };
		if (match_parameters(rest, command))
			return SIM_DONE;
		result = SIM_BAD_VALUE;
	}
	command->row = NULL;
	return result;
}

/* For protocols in which only the table tells a query, spelled @query or NULL, from a command. */
enum sim_result sim_match_either(const struct sim_line *line, const char *query, const char *set,
				 struct sim_command *command)
{
	const enum sim_result asked = query ? sim_match(line, query, true, command) : SIM_UNKNOWN;
	const enum sim_result told = asked == SIM_DONE ? asked :
							 sim_match(line, set, false, command);

	return told == SIM_UNKNOWN ? asked : told;
}

/* The same for a command byte and its data, which become a text such as "44:1632". */
void sim_match_bytes(const struct sim_line *line, const uint8_t *payload, size_t len,
		     struct sim_request *request)
{
	sim_print(request->text, "%02X%s", payload[0], len > 1 ? ":" : "");
	sim_pack_hex(payload + 1, len - 1, request->text + strlen(request->text));
	request->result = sim_match_either(line, request->text, request->text, &request->command);
}

int sim_display_init(struct sim_display *display, struct sim_line *line, int id)
{
	const struct sim_model *model = line->model;

	*display = (struct sim_display){
		.line = line,
		.label = id,
		.id = id,
		.id_function = true,
		.power = SIM_ON,
		.sos = "00",
		.values = calloc(line->first_slot[model->row_count], sizeof(*display->values)),
		.extra = model->extra_size ? calloc(1, model->extra_size) : NULL,
	};
	return !display->values || (model->extra_size && !display->extra) ? -ENOMEM : 0;
}

void sim_display_release(struct sim_display *display)
{
	const struct sim_line *line = display->line;

	for (size_t i = 0; display->values && i < line->first_slot[line->model->row_count]; i++)
		free(display->values[i]);
	free(display->values);
	free(display->extra);
}

static char **stored(struct sim_display *display, const struct sim_row *row, unsigned int slot)
{
	const struct sim_line *line = display->line;

	return &display->values[line->first_slot[row - line->model->rows] + slot];
}

const char *sim_slot(struct sim_display *display, const struct sim_row *row, unsigned int slot)
{
	const char *value = *stored(display, row, slot);

	return value ? value : row->initial;
}

/* For names that the simulator itself spells: a wrong one is a bug. */
static const struct sim_row *own_row(const struct sim_display *display, const char *name)
{
	const struct sim_row *row = sim_row_find(display->line, name);

	if (!row)
		abort();
	return row;
}

const char *sim_value(struct sim_display *display, const char *name)
{
	return sim_slot(display, own_row(display, name), 0);
}

void sim_changed(struct sim_display *display, const char *name, const char *value)
{
	const struct sim_event event = {
		.type = SIM_EVENT_STATE,
		.id = display->label,
		.name = name,
		.text = value,
	};

	display->changes++;
	sim_notify(display->line, event);
	if (display->line->model->changed)
		display->line->model->changed(display, name);
}

void sim_store(struct sim_display *display, const struct sim_command *command, const char *value)
{
	char **slot = stored(display, command->row, command->slot);
	char name[SIM_VALUE_MAX], *copy;

	if (!strcmp(sim_slot(display, command->row, command->slot), value))
		return;
	copy = strdup(value);
	if (!copy)
		abort();
	free(*slot);
	*slot = copy;
	sim_print(name, "%s%s", sim_row_name(command->row), command->index);
	sim_changed(display, name, copy);
}

void sim_store_named(struct sim_display *display, const char *name, const char *value)
{
	const struct sim_command command = { .row = own_row(display, name) };

	sim_store(display, &command, value);
}
