// SPDX-License-Identifier: GPL-2.0
/* A display's state as seen and changed from outside the line. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "line.h"

static const char *const signal_names[] = { "present", "absent", "abnormal" };

static bool has_state(const struct sim_row *row)
{
	return row->initial || row->read;
}

/* Finds a row by its key, or by its command with any index behind it. */
static bool find_key(const struct sim_line *line, const char *key, struct sim_command *command)
{
	const struct sim_model *model = line->model;

	*command = (struct sim_command){ .row = sim_row_find(line, key) };
	if (command->row && !command->row->index)
		return has_state(command->row);

	for (const struct sim_row *row = model->rows; row < model->rows + model->row_count; row++) {
		const char *index;
		size_t len;

		if (!row->index || !row->set || !has_state(row) ||
		    strncmp(key, row->set, strlen(row->set)) != 0)
			continue;
		index = key + strlen(row->set);
		len = sim_format_index(row->index, index, &command->slot);
		if (len && !index[len]) {
			command->row = row;
			memcpy(command->index, index, len);
			return true;
		}
	}
	return false;
}

/* Under its key, and not its command, a value is in a person's words and numbers. */
static bool in_words(const struct sim_row *row, const char *key)
{
	return row->key && !strcmp(row->key, key);
}

/* In hex, a switch counts as a number; an aspect and a key keep their codes. */
static bool is_number(const struct sim_model *model, const struct sim_row *row)
{
	if (model->hex)
		return strcmp(row->key, "aspect") != 0 && strcmp(row->key, "key") != 0;
	return strchr(row->format, '~');
}

static void to_words(const struct sim_model *model, const struct sim_row *row, char *value)
{
	if (row->flags & ROW_INPUT) {
		for (const struct sim_input *input = model->inputs; input->name; input++)
			if (!strcmp(input->code, value))
				sim_print(value, "%s", input->name);
	} else if (is_number(model, row)) {
		const long number = strtol(value, NULL, model->hex ? 16 : 10);

		sim_print(value, "%ld", row->flags & ROW_REVERSED ? !number : number);
	}
}

static void from_words(const struct sim_model *model, const struct sim_row *row, char *value)
{
	char *end;
	long number = strtol(value, &end, 10);

	if (row->flags & ROW_INPUT) {
		for (const struct sim_input *input = model->inputs; input->name; input++)
			if (!strcasecmp(input->name, value))
				sim_print(value, "%s", input->code);
	} else if (is_number(model, row) && end != value && !*end) {
		sim_print(value, model->hex ? "%0*lX" : "%0*ld", (int)strlen(row->initial),
			  row->flags & ROW_REVERSED ? 1 - number : number);
	}
}

int sim_get(struct sim_line *line, uint64_t now, int id, const char *key, char value[SIM_VALUE_MAX])
{
	struct sim_display *display = id == SIM_ALL ? line->displays : sim_display_find(line, id);
	struct sim_command command;

	if (!display)
		return -ENODEV;
	sim_advance(line, now);
	if (!strcmp(key, "power")) {
		sim_print(value, "%s", sim_power_name(display->power));
	} else if (!strcmp(key, "signal")) {
		sim_print(value, "%s", signal_names[display->signal]);
	} else if (!strcmp(key, "warming")) {
		sim_print(value, "%d", display->power != SIM_OFF && line->now < display->steady_at);
	} else if (!strcmp(key, "sos") && line->model->raise_sos) {
		sim_print(value, "%s", display->sos);
	} else if (find_key(line, key, &command)) {
		sim_read(display, &command, value);
		if (in_words(command.row, key))
			to_words(line->model, command.row, value);
	} else {
		return -ENOENT;
	}
	return 0;
}

static int set_power(struct sim_display *display, const char *value)
{
	enum sim_power last = display->line->model->can_sleep ? SIM_SLEEP : SIM_ON;

	for (enum sim_power power = SIM_OFF; power <= last; power++) {
		if (!strcasecmp(value, sim_power_name(power))) {
			sim_power_set(display, power);
			return 0;
		}
	}
	return -EINVAL;
}

static int set_signal(struct sim_display *display, const char *value)
{
	for (enum sim_signal signal = SIM_PRESENT; signal <= SIM_ABNORMAL; signal++) {
		if (!strcasecmp(value, signal_names[signal])) {
			display->signal = signal;
			sim_changed(display, "signal", signal_names[signal]);
			return 0;
		}
	}
	return -EINVAL;
}

static int set_one(struct sim_display *display, const char *key, const char *value)
{
	const struct sim_model *model = display->line->model;
	struct sim_command command;
	const struct sim_row *row;
	char text[SIM_VALUE_MAX];

	if (!strcmp(key, "power"))
		return set_power(display, value);
	if (!strcmp(key, "signal"))
		return set_signal(display, value);
	if (!strcmp(key, "sos") && model->raise_sos)
		return model->raise_sos(display, value);
	if (!find_key(display->line, key, &command))
		return -ENOENT;

	row = command.row;
	if (!row->format || !(row->initial || row->write) || strlen(value) >= sizeof(text) ||
	    !sim_printable((const uint8_t *)value, strlen(value)))
		return -EINVAL;
	sim_print(text, "%s", value);
	if (in_words(row, key))
		from_words(model, row, text);
	if (!sim_format_check(row->format, text, command.value) ||
	    (row->valid && !row->valid(display, &command)))
		return -EINVAL;
	sim_write(display, &command);
	return 0;
}

int sim_set(struct sim_line *line, uint64_t now, int id, const char *key, const char *value)
{
	int err = -ENODEV;

	sim_advance(line, now);
	for (size_t i = 0; i < line->display_count; i++) {
		if (id != SIM_ALL && line->displays[i].label != id)
			continue;
		err = set_one(&line->displays[i], key, value);
		if (err)
			break;
	}
	sim_tick(line);
	sim_send_afterword(line);
	return err;
}
