// SPDX-License-Identifier: GPL-2.0
/* What every display does: reading, writing, power, steps and unasked messages. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "line.h"

/* Formats into a buffer of SIM_VALUE_MAX. */
void sim_print(char *value, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(value, SIM_VALUE_MAX, format, args);
	va_end(args);
}

void sim_read(struct sim_display *display, const struct sim_command *command, char *value)
{
	const struct sim_row *row = command->row;

	if (row->read)
		row->read(display, command, value);
	else
		sim_print(value, "%s", sim_slot(display, row, command->slot));
}

void sim_write(struct sim_display *display, const struct sim_command *command)
{
	const struct sim_row *row = command->row;

	if (row == display->odd_row)
		display->odd_row = NULL;
	if (command->toggle)
		sim_toggle(display, row->set);
	else if (row->write)
		row->write(display, command);
	else if (row->initial)
		sim_store(display, command, command->value);
}

/* Copies the next word of @names to @name, and finds its row. Returns false after the last. */
static bool next_row(const struct sim_display *display, const char **names, char *name,
		     struct sim_command *command)
{
	const size_t len = strcspn(*names, " ");

	sim_print(name, "%.*s", (int)len, *names);
	*names += len + strspn(*names + len, " ");
	*command = (struct sim_command){ .row = sim_row_find(display->line, name) };
	return len;
}

/* Joins the values of the rows that @names lists. "=00" stands for itself. */
void sim_read_rows(struct sim_display *display, const char *names, char *value)
{
	char name[SIM_VALUE_MAX], part[SIM_VALUE_MAX];
	struct sim_command command;

	*value = '\0';
	while (next_row(display, &names, name, &command)) {
		if (!command.row)
			sim_print(part, "%s", name + 1);
		else if (command.row == display->odd_row)
			sim_print(part, "%s", display->odd_code);
		else
			sim_read(display, &command, part);
		strncat(value, part, SIM_VALUE_MAX - 1 - strlen(value));
	}
}

/* Deals @value out to the rows that @names lists, each of which keeps its width. */
void sim_write_rows(struct sim_display *display, const char *names, const char *value)
{
	struct sim_command command;
	char name[SIM_VALUE_MAX], part[SIM_VALUE_MAX];

	while (next_row(display, &names, name, &command)) {
		sim_print(part, "%.*s", (int)strlen(sim_value(display, name)), value);
		value += strlen(part);
		sim_store_named(display, name, part);
	}
}

void sim_toggle(struct sim_display *display, const char *name)
{
	char value[SIM_VALUE_MAX];

	sim_print(value, "%s", sim_value(display, name));
	sim_format_next(sim_row_find(display->line, name)->format, value);
	sim_store_named(display, name, value);
}

/* Stops at the ends of the range. */
void sim_volume_step(struct sim_display *display, const char *name, int step)
{
	char text[SIM_VALUE_MAX], value[SIM_VALUE_MAX];

	if (display->line->model->hex)
		sim_print(text, "%02X", sim_hex_byte(sim_value(display, name)) + step);
	else
		sim_print(text, "%03d", sim_digits(sim_value(display, name), 3) + step);
	if (sim_format_check(sim_row_find(display->line, name)->format, text, value))
		sim_store_named(display, name, value);
}

const char *sim_power_name(enum sim_power power)
{
	static const char *const names[] = { "off", "on", "sleep" };

	return names[power];
}

void sim_power_set(struct sim_display *display, enum sim_power power)
{
	struct sim_line *line = display->line;
	uint64_t now = sim_later(line->now, line->arrival.end);
	uint64_t period = 0, lag = 0;

	if (power == SIM_ON && (line->quirks & QUIRK_DOZES) && display->signal != SIM_PRESENT)
		power = SIM_SLEEP;
	if (display->power == power)
		return;
	if (power == SIM_OFF) {
		period = line->cooldown;
		lag = line->off_lag;
	} else if (display->power == SIM_OFF) {
		period = line->warmup;
		lag = line->power_lag;
	}
	display->power = power;
	display->steady_at = period ? now + period : 0;
	display->admits_at = lag ? now + lag : 0;
	sim_changed(display, "power", sim_power_name(power));
	if ((line->quirks & QUIRK_POWER_JUNK) && !display->dead)
		sim_send_junk(line, now);
}

enum sim_power sim_power_reported(const struct sim_display *display)
{
	if (display->line->now >= display->admits_at)
		return display->power;
	return display->power == SIM_OFF ? SIM_ON : SIM_OFF;
}

void sim_power_write(struct sim_display *display, const struct sim_command *command)
{
	const char *const *codes = display->line->model->power_codes;

	if (strcmp(command->value, codes[SIM_ON]) != 0)
		sim_power_set(display, SIM_OFF);
	if (strcmp(command->value, codes[SIM_OFF]) != 0)
		sim_power_set(display, SIM_ON);
}

void sim_power_read(struct sim_display *display, const struct sim_command *command, char *value)
{
	const char *const *codes = display->line->model->power_codes;

	sim_print(value, "%s", codes[sim_power_reported(display)] ?: codes[SIM_ON]);
}

/* In seconds, with all that was skipped. */
uint64_t sim_uptime(const struct sim_display *display)
{
	const struct sim_line *line = display->line;

	return (line->now - line->born) / SIM_SECOND + line->skipped;
}

void sim_say(struct sim_display *display, const char *payload)
{
	struct sim_line *line = display->line;
	struct sim_bytes frame = { 0 };

	if (display->dead || !line->model->protocol->message(display, payload, &frame))
		return;
	line->counters[SIM_UNASKED]++;
	sim_send(line, line->now, &frame);
}
