// SPDX-License-Identifier: GPL-2.0
/* The key hours: days and then their times, as on a shop's door. */
#include "scan.h"
#include "wishes.h"

#define RANGE "--|-|..|to|till|until|through|thru"
#define AND ",|&|+|/|and"
#define EXAMPLE "write days and then times, as in Mon-Fri 08:00-19:00"
#define NOON (DAY_MINUTES / 2)
#define WEEKDAYS 0x1f

static const char *const day_names[] = { "Mondays", "Tuesdays",	 "Wednesdays", "Thursdays",
					 "Fridays", "Saturdays", "Sundays" };

struct clock_time {
	int minute;
	/* It has am or pm, or is a word. */
	bool twelve_hour;
	/* Such as 5 or 5:30, which may be the afternoon. */
	bool vague;
};

static int unexpected(const char *at)
{
	scan_skip(&at, " \t");
	if (!*at)
		return scan_fail("it ends too early; " EXAMPLE);
	return scan_fail("cannot read '%.24s'; " EXAMPLE, at);
}

static int take_day(const char **at)
{
	return scan_word(at, "weds") ? 2 : scan_name(at, day_names, DISP_COUNT(day_names), 2);
}

/* One day, a range or a word for several. Returns their bits, 0 if none is here, or an error. */
static int take_some_days(const char **at)
{
	int first, last, days;

	if (scan_word(at, "daily|everyday|every day"))
		return EVERY_DAY;
	if (scan_word(at, "weekdays|weekday"))
		return WEEKDAYS;
	if (scan_word(at, "weekends|weekend"))
		return EVERY_DAY & ~WEEKDAYS;
	if (scan_word(at, "ph|sh|holidays"))
		return scan_fail("holidays are not known here; list their dates under 'closed'");
	if (scan_word(at, "m|t|w|f|s"))
		return scan_fail("one letter is too little for a day; write Mon, Tue and so on");
	first = take_day(at);
	if (first < 0)
		return 0;
	if (!scan_word(at, RANGE))
		return 1 << first;
	last = take_day(at);
	if (last < 0)
		return unexpected(*at);
	if (last == first)
		return scan_fail("%.3s-%.3s may be one day or all seven; write %.3s or daily",
				 day_names[first], day_names[first], day_names[first]);
	for (days = 1 << last; first != last; first = (first + 1) % 7)
		days |= 1 << first;
	return days;
}

static int take_days(const char **at)
{
	int days = 0, more;

	while ((more = take_some_days(at)) > 0) {
		days |= more;
		while (scan_word(at, AND "|:"))
			;
	}
	return more < 0 ? more : days;
}

static int take_time(const char **at, struct clock_time *time)
{
	const bool noon = scan_word(at, "12 noon|noon");
	int hour, minute = 0, digits;
	const char *start;
	bool pm;

	*time = (struct clock_time){ noon ? NOON : 0, .twelve_hour = true };
	if (noon || scan_word(at, "12 midnight|midnight"))
		return 0;
	scan_skip(at, " \t");
	start = *at;
	digits = scan_number(at, 4, &hour);
	if (digits == 4) {
		minute = hour % 100;
		hour /= 100;
	} else if (digits && strspn(*at, ":.h") && strspn(*at + 1, SCAN_DIGITS) == 2) {
		++*at;
		scan_number(at, 2, &minute);
		scan_word(at, ":00");
	}
	if (!digits || digits == 3 || strspn(*at, SCAN_DIGITS ":"))
		return unexpected(start);
	pm = scan_word(at, "pm|p.m.|p.m");
	time->twelve_hour = pm || scan_word(at, "am|a.m.|a.m");
	time->vague = !time->twelve_hour && !scan_word(at, "h") && digits < 4 && *start != '0' &&
		      hour <= 12;
	time->minute = (time->twelve_hour ? hour % 12 + 12 * pm : hour) * 60 + minute;
	if (minute > 59 || time->minute > DAY_MINUTES ||
	    (time->twelve_hour && (!hour || hour > 12)))
		return scan_fail("'%.*s' is no time of day", (int)(*at - start), start);
	return 0;
}

/* Whether somebody who counts twelve hours may have meant something else. */
static bool is_ambiguous(const struct clock_time *start, const struct clock_time *end)
{
	if (start->twelve_hour || end->twelve_hour)
		return start->vague || end->vague;
	return start->vague && end->vague && end->minute <= start->minute;
}

static int take_times(const char **at, struct calendar_span *span)
{
	struct clock_time start, end;
	const char *text;

	if (scan_word(at, "all day|24 hours|24h")) {
		span->end = DAY_MINUTES;
		return 0;
	}
	scan_word(at, "from");
	scan_skip(at, " \t");
	text = *at;
	if (take_time(at, &start))
		return -EINVAL;
	if (!scan_word(at, RANGE))
		return scan_fail("'%.*s' has no end; " EXAMPLE, (int)(*at - text), text);
	if (take_time(at, &end))
		return -EINVAL;
	if (is_ambiguous(&start, &end))
		return scan_fail(
			"'%.*s' does not tell morning from evening; write both as in 09:00-17:00 or 9am-5pm",
			(int)(*at - text), text);
	if (start.minute == DAY_MINUTES)
		return scan_fail("'%.*s' starts when its day is over; write 00:00 on the next day",
				 (int)(*at - text), text);
	if (start.minute == end.minute)
		return scan_fail("'%.*s' may be no time or a whole day; for that write 00:00-24:00",
				 (int)(*at - text), text);
	span->start = (uint16_t)start.minute;
	span->end = (uint16_t)(end.minute + (end.minute < start.minute ? DAY_MINUTES : 0));
	return 0;
}

/*
 * Spans add up, but in OpenStreetMap's notation a day that is named again after a
 * semicolon starts afresh. So what makes sense only that way is refused.
 */
static int add_span(struct calendar *calendar, const struct calendar_span *span, int taken)
{
	int twice = span->days & taken;

	for (size_t i = 0; i < calendar->n_spans; i++)
		if (span->start >= calendar->spans[i].start && span->end <= calendar->spans[i].end)
			twice |= span->days & calendar->spans[i].days;
	if (twice)
		return scan_fail(
			"%.3s has hours already, which these may replace or add to; name each day once, with all its times",
			day_names[__builtin_ctz(twice)]);
	if (calendar->n_spans == CALENDAR_SPANS_MAX)
		return scan_fail("there are more than %d spans", CALENDAR_SPANS_MAX);
	calendar->spans[calendar->n_spans++] = *span;
	return 0;
}

static void remove_days(struct calendar *calendar, int days)
{
	size_t kept = 0;

	for (size_t i = 0; i < calendar->n_spans; i++) {
		calendar->spans[i].days &= ~days;
		if (calendar->spans[i].days)
			calendar->spans[kept++] = calendar->spans[i];
	}
	calendar->n_spans = kept;
}

static int days_with_hours(const struct calendar *calendar)
{
	int days = 0;

	for (size_t i = 0; i < calendar->n_spans; i++)
		days |= calendar->spans[i].days;
	return days;
}

static int take_all(const char *at, struct calendar *calendar)
{
	/* The days that times are for, and those that had hours before the last semicolon. */
	int days = EVERY_DAY, taken = 0;
	bool any_named = false;

	if (scan_word(&at, "24/7|24x7|always"))
		calendar->spans[calendar->n_spans++] = (struct calendar_span){ EVERY_DAY, 0,
									       DAY_MINUTES };
	for (;;) {
		struct calendar_span span = {};
		bool semicolon = false;
		int named;

		while (scan_word(&at, AND "|;|[|]|\"|'"))
			semicolon |= at[-1] == ';';
		if (!at[strspn(at, " \t")])
			return calendar->n_spans ? 0 : scan_fail("it has no times; " EXAMPLE);
		named = take_days(&at);
		if (named < 0)
			return named;
		if (named && scan_word(&at, "off|closed")) {
			remove_days(calendar, named);
			days = 0;
			continue;
		}
		if (named && !any_named && calendar->n_spans)
			return scan_fail("the first times have no days before them; " EXAMPLE);
		if (named)
			taken = semicolon ? days_with_hours(calendar) : 0;
		any_named |= named != 0;
		days = named ? named : days;
		span.days = (uint8_t)days;
		if (!days)
			return unexpected(at);
		if (take_times(&at, &span) || add_span(calendar, &span, taken))
			return -EINVAL;
	}
}

int hours_parse(const char *text, struct calendar *calendar)
{
	char copy[DISP_INI_LINE_MAX];

	calendar->n_spans = 0;
	if (!scan_prepare(text, copy) && !take_all(disp_lower(copy), calendar))
		return 0;
	calendar->n_spans = 0;
	return -EINVAL;
}

static void format_days(unsigned int days, struct disp_buf *buf)
{
	const char *comma = "";

	if (days == EVERY_DAY) {
		disp_buf_add(buf, "daily ");
		return;
	}
	for (int day = 0; day < 7; day++) {
		const bool before = days << 1 >> day & 1, after = days >> day & 2;

		if (days >> day & 1 && !(before && after)) {
			disp_buf_add(buf, "%s%.3s", before ? "-" : comma, day_names[day]);
			comma = ",";
		}
	}
	disp_buf_add(buf, " ");
}

void hours_format(const struct calendar *calendar, struct disp_buf *buf)
{
	for (size_t i = 0; i < calendar->n_spans; i++) {
		const struct calendar_span *span = &calendar->spans[i];
		const int end = span->end > DAY_MINUTES ? span->end - DAY_MINUTES : span->end;

		disp_buf_add(buf, "%s", i ? ", " : "");
		if (!i || span->days != span[-1].days)
			format_days(span->days, buf);
		disp_buf_add(buf, "%02d:%02d-%02d:%02d", span->start / 60, span->start % 60,
			     end / 60, end % 60);
	}
}
