// SPDX-License-Identifier: GPL-2.0
/*
 * The state is a function of the wall clock, and no change is an event that could be
 * missed. So a clock that jumps, a suspend and a new zone need no handling of their own.
 */
#include <sys/param.h>
#include <time.h>

#include "calendar.h"

#define DAY_S INT64_C(86400)
/* No zone puts its clocks back by more than this each year. */
#define PUT_BACK_MAX_S (3 * INT64_C(3600))
/* From one 29 February to the next. */
#define YEARLY_DAYS_MAX (8 * 366)

static int64_t offset_at(int64_t time)
{
	const time_t seconds = (time_t)time;
	struct tm local;

	return localtime_r(&seconds, &local) ? local.tm_gmtoff : 0;
}

/*
 * The wall clock, except that it stands still through the hour that the end of summer
 * time repeats. It thus never goes back, and no display is switched twice.
 */
static int64_t wall_at(int64_t time)
{
	int64_t before = time - PUT_BACK_MAX_S, after = time;
	const int64_t offset = offset_at(time), earlier = offset_at(before);

	if (earlier <= offset)
		return time + offset;
	while (after - before > 1) {
		const int64_t middle = before + (after - before) / 2;

		if (offset_at(middle) == earlier)
			before = middle;
		else
			after = middle;
	}
	return MAX(before + earlier, time + offset);
}

int64_t calendar_time_of(int64_t wall)
{
	int64_t before = wall - DAY_S, after = wall + DAY_S;

	while (after - before > 1) {
		const int64_t middle = before + (after - before) / 2;

		if (wall_at(middle) < wall)
			before = middle;
		else
			after = middle;
	}
	return after;
}

/* Days are counted from the epoch, which was a Thursday. */
static int64_t day_of(int64_t wall)
{
	return wall / DAY_S - (wall % DAY_S < 0);
}

static bool starts_on(const struct calendar_span *span, int64_t day)
{
	return span->days >> ((day % 7 + 10) % 7) & 1;
}

static bool is_closed(const struct calendar *calendar, int64_t day)
{
	const time_t midnight = (time_t)(day * DAY_S);
	struct tm date;

	if (!calendar->n_closed || !gmtime_r(&midnight, &date))
		return false;
	for (size_t i = 0; i < calendar->n_closed; i++) {
		const struct calendar_days *days = &calendar->closed[i];
		const int64_t year = calendar_is_yearly(days->first) ? 0 : date.tm_year + 1900;
		const int64_t number = (year * 100 + date.tm_mon + 1) * 100 + date.tm_mday;
		const bool begun = number >= days->first, lasts = number <= days->last;

		if (days->first <= days->last ? begun && lasts : begun || lasts)
			return true;
	}
	return false;
}

static bool is_open_at_wall(const struct calendar *calendar, int64_t wall)
{
	const int64_t day = day_of(wall), minute = (wall - day * DAY_S) / 60;

	for (size_t i = 0; i < calendar->n_spans; i++) {
		const struct calendar_span *span = &calendar->spans[i];

		if ((starts_on(span, day) && minute >= span->start && minute < span->end) ||
		    (starts_on(span, day - 1) && minute + DAY_MINUTES < span->end &&
		     !is_closed(calendar, day - 1)))
			return !is_closed(calendar, day);
	}
	return false;
}

bool calendar_is_open(const struct calendar *calendar, int64_t time)
{
	return is_open_at_wall(calendar, wall_at(time));
}

/* The next midnight, or the next time of day at which a span starts or ends. */
static int64_t next_edge(const struct calendar *calendar, int64_t wall)
{
	const int64_t day = day_of(wall), minute = (wall - day * DAY_S) / 60;
	int64_t next = DAY_MINUTES;

	for (size_t i = 0; i < calendar->n_spans; i++) {
		const int64_t start = calendar->spans[i].start;
		const int64_t end = calendar->spans[i].end % DAY_MINUTES;

		if (start > minute)
			next = MIN(next, start);
		if (end > minute)
			next = MIN(next, end);
	}
	return day * DAY_S + next * 60;
}

/* Past this day the calendar has nothing new. */
static int64_t horizon(const struct calendar *calendar, int64_t today)
{
	int64_t last = today;

	for (size_t i = 0; i < calendar->n_closed; i++)
		last = MAX(last, (calendar->closed[i].last / 10000 - INT64_C(1969)) * 366);
	return last + (calendar->n_closed ? YEARLY_DAYS_MAX : 15);
}

int64_t calendar_next_change(const struct calendar *calendar, int64_t time)
{
	int64_t wall = wall_at(time);
	const int64_t last_day = horizon(calendar, day_of(wall));
	const bool open = is_open_at_wall(calendar, wall);

	while (calendar->n_spans && day_of(wall) <= last_day) {
		wall = next_edge(calendar, wall);
		if (is_open_at_wall(calendar, wall) == open)
			continue;
		time = calendar_time_of(wall);
		/* The start of summer time may skip a whole span. */
		if (calendar_is_open(calendar, time) != open)
			return time;
	}
	return CALENDAR_NEVER;
}

bool calendar_same_period(const struct calendar *calendar, int64_t one, int64_t other)
{
	return calendar_next_change(calendar, MIN(one, other)) > MAX(one, other);
}
