// SPDX-License-Identifier: GPL-2.0
/* The TH-32EF1's clock, and what it does of its own accord. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "th32ef1.h"

/* The clock counts from the first date it takes, a Friday, and starts at noon on that day. */
#define FIRST_YEAR 2016
#define FIRST_WEEKDAY 5
#define DAY_MINUTES 1440
#define START_SECONDS (12 * 3600)
#define PROGRAMS 20

static const char *const weekdays[] = { "SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT" };

static int month_days(int year, int month)
{
	static const uint8_t days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month - 1] + (month == 2 && year % 4 == 0 && year != 2100);
}

static int64_t clock_minutes(const struct sim_display *display)
{
	const struct sim_ef1 *ef1 = display->extra;

	return (START_SECONDS + ef1->clock_offset + (int64_t)sim_uptime(display)) / 60;
}

static const char *weekday(int64_t minutes)
{
	return weekdays[(minutes / DAY_MINUTES + FIRST_WEEKDAY) % 7];
}

static int hhmm(int64_t minutes)
{
	return (int)(minutes % DAY_MINUTES / 60 * 100 + minutes % 60);
}

bool sim_ef1_date_valid(struct sim_display *display, const struct sim_command *command)
{
	const char *date = command->value;

	return sim_digits(date + 6, 2) <= month_days(sim_digits(date, 4), sim_digits(date + 4, 2));
}

void sim_ef1_write_date(struct sim_display *display, const struct sim_command *command)
{
	const char *date = command->value;
	int months = (sim_digits(date, 4) - FIRST_YEAR) * 12 + sim_digits(date + 4, 2) - 1;
	int64_t days = sim_digits(date + 6, 2) - 1, minutes;
	struct sim_ef1 *ef1 = display->extra;

	for (int i = 0; i < months; i++)
		days += month_days(FIRST_YEAR + i / 12, i % 12 + 1);
	minutes = (days * 24 + sim_digits(date + 8, 2)) * 60 + sim_digits(date + 10, 2);
	ef1->clock_offset = minutes * 60 - START_SECONDS - (int64_t)sim_uptime(display);
	ef1->minute = 0;
	sim_changed(display, "TIM:DAT", date);
}

void sim_ef1_read_date(struct sim_display *display, const struct sim_command *command, char *value)
{
	int64_t minutes = clock_minutes(display), days = minutes / DAY_MINUTES;
	int i;

	for (i = 0; days >= month_days(FIRST_YEAR + i / 12, i % 12 + 1); i++)
		days -= month_days(FIRST_YEAR + i / 12, i % 12 + 1);
	sim_print(value, "%04d%02d%02d%04d", FIRST_YEAR + i / 12, i % 12 + 1, (int)days + 1,
		  hhmm(minutes));
}

void sim_ef1_read_time(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "0%04d", hhmm(clock_minutes(display)));
}

void sim_ef1_read_day(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%s", weekday(clock_minutes(display)));
}

void sim_ef1_write_off_timer(struct sim_display *display, const struct sim_command *command)
{
	uint64_t minutes = sim_digits(command->value, 2);
	struct sim_ef1 *ef1 = display->extra;

	ef1->off_at = minutes ? sim_uptime(display) + minutes * 60 : 0;
	sim_store(display, command, command->value);
}

/* A program is 1, the day, PON or POF, the time and the input. */
static void run_program(struct sim_display *display, const char *program, int64_t minute)
{
	if (program[0] != '1' || sim_digits(program + 7, 4) != hhmm(minute) ||
	    (strncmp(program + 1, "EVD", 3) != 0 && strncmp(program + 1, weekday(minute), 3) != 0))
		return;
	if (!strncmp(program + 4, "POF", 3)) {
		sim_power_set(display, SIM_OFF);
		return;
	}
	sim_power_set(display, SIM_ON);
	sim_store_named(display, "IMS", program + 11);
}

static bool run_programs(struct sim_display *display)
{
	const struct sim_row *row = sim_row_find(display->line, "TIM:PRG");
	int64_t now = clock_minutes(display);
	struct sim_ef1 *ef1 = display->extra;
	bool any = false;

	while (ef1->minute && ef1->minute <= now) {
		int64_t minute = ef1->minute++;

		for (unsigned int i = 0; i < PROGRAMS; i++)
			run_program(display, sim_slot(display, row, i), minute);
	}
	for (unsigned int i = 0; i < PROGRAMS; i++)
		any |= sim_slot(display, row, i)[0] == '1';
	ef1->minute = any ? now + 1 : 0;
	return any;
}

/* Returns whether the alarm is still to come. */
static bool run_alarm(struct sim_display *display, const char *enable, const char *delay,
		      const char *status)
{
	const struct sim_ef1 *ef1 = display->extra;
	bool armed = ef1->no_signal && sim_value(display, enable)[0] == '1';
	uint64_t minutes = armed ? sim_digits(sim_value(display, delay), 2) : 0;
	bool raised = armed && sim_uptime(display) >= ef1->no_signal_since + minutes * 60;
	char message[SIM_VALUE_MAX];

	if (raised != (sim_value(display, status)[0] == '1')) {
		sim_store_named(display, status, raised ? "1" : "0");
		sim_print(message, "%s%d", status, raised);
		if (sim_value(display, enable)[0] == '1' && display->power == SIM_ON)
			sim_say(display, message);
	}
	return armed && !raised;
}

bool sim_ef1_tick(struct sim_display *display)
{
	struct sim_ef1 *ef1 = display->extra;
	bool armed = run_programs(display);
	bool had_signal = !ef1->no_signal;

	if (ef1->off_at && (sim_uptime(display) >= ef1->off_at || display->power == SIM_OFF)) {
		ef1->off_at = 0;
		sim_store_named(display, "ZOT", "00");
		sim_power_set(display, SIM_OFF);
	}
	ef1->no_signal = display->power == SIM_ON && display->signal != SIM_PRESENT;
	if (had_signal)
		ef1->no_signal_since = sim_uptime(display);
	if (ef1->no_signal || !had_signal) {
		armed |= run_alarm(display, "SIT:NSW", "SIT:SWT", "QST:NSW");
		armed |= run_alarm(display, "SIT:NSE", "SIT:SET", "QST:NSE");
	}
	return armed || ef1->off_at;
}

/* The history is a count, the first two codes, and three places that later ones take in turn. */
int sim_ef1_raise_sos(struct sim_display *display, const char *code)
{
	const char *sends = sim_value(display, "RCM");
	char history[SIM_VALUE_MAX], text[SIM_VALUE_MAX];
	unsigned long count, place;
	struct sim_bytes byte;

	if (!sim_parse_hex(code, &byte) || byte.len != 1)
		return -EINVAL;
	sim_hex(byte.data, 1, display->sos);
	sim_print(history, "%s", sim_value(display, "QSS"));
	count = strtoul(history, NULL, 16);
	if (!byte.data[0]) {
		sim_store_named(display, "QSS:STS", count ? "EXT" : "NON");
		return 0;
	}
	count += count < 0xff;
	place = count < 3 ? count : 3 + count % 3;
	sim_print(text, "%02lX", count);
	memcpy(history, text, 2);
	memcpy(history + 3 * place, display->sos, 2);
	sim_store_named(display, "QSS", history);
	sim_store_named(display, "QSS:STS", "ERR");

	sim_print(text, "QSS:%s", history);
	if (sends[0] == '1')
		sim_say(display, text);
	if (sends[1] == '1')
		sim_say(display, "QSS:STSERR");
	return 0;
}
