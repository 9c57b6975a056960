/* SPDX-License-Identifier: GPL-2.0 */
/* Opening hours and closed days. No I/O and no clock; the zone is the C library's. */
#ifndef PANEL_CALENDAR_H
#define PANEL_CALENDAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CALENDAR_NEVER INT64_MAX
#define CALENDAR_SPANS_MAX 64
#define CALENDAR_CLOSED_MAX 160
#define DAY_MINUTES 1440
#define EVERY_DAY 0x7f

struct calendar_span {
	/* The days on which it starts; bit 0 is Monday. */
	uint8_t days;
	/* Minutes from that day's midnight. The end may lie in the next day. */
	uint16_t start, end;
};

/* Days as the number YYYYMMDD, or MMDD for every year. The last is included. */
struct calendar_days {
	uint32_t first, last;
};

struct calendar {
	/* 0: there are no hours. */
	size_t n_spans;
	struct calendar_span spans[CALENDAR_SPANS_MAX];
	size_t n_closed;
	struct calendar_days closed[CALENDAR_CLOSED_MAX];
};

static inline bool calendar_is_yearly(uint32_t day)
{
	return day < 10000;
}

/* Times are seconds since the epoch. */
bool calendar_is_open(const struct calendar *calendar, int64_t time);
/* The first opening or closing after @time, or CALENDAR_NEVER. */
int64_t calendar_next_change(const struct calendar *calendar, int64_t time);
/* Whether no opening or closing lies between two times, in either order. */
bool calendar_same_period(const struct calendar *calendar, int64_t one, int64_t other);
/* When the local clock first shows @wall or later, which is in seconds as if it were UTC. */
int64_t calendar_time_of(int64_t wall);

#endif
