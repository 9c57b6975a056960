// SPDX-License-Identifier: GPL-2.0
/* The key closed: whole days, in every year or in one. */
#include "scan.h"
#include "wishes.h"

#define EXAMPLE "write MM-DD or YYYY-MM-DD, as in 12-25 or 2027-04-02"
#define YEAR_FIRST 1970
#define YEAR_LAST 2199

static const char *const month_names[] = { "January",	"February", "March",	"April",
					   "May",	"June",	    "July",	"August",
					   "September", "October",  "November", "December" };

struct date {
	/* The year is 0 for every year. */
	int year, month, day;
};

static int take_month(const char **at)
{
	return scan_name(at, month_names, DISP_COUNT(month_names), 3) + 1;
}

/* "Dec 25" or "25th December 2026". */
static bool take_worded(const char **at, struct date *date)
{
	const char *year;

	date->month = take_month(at);
	scan_skip(at, " \t");
	if (!scan_number(at, 2, &date->day))
		return false;
	scan_word(at, "st|nd|rd|th");
	if (!date->month) {
		scan_word(at, ".");
		date->month = take_month(at);
	}
	year = *at + strspn(*at, ", \t");
	if (strspn(year, SCAN_DIGITS) == 4 && !(year[4] == '-' && strspn(year + 5, SCAN_DIGITS))) {
		*at = year;
		scan_number(at, 4, &date->year);
	}
	return date->month;
}

static bool take_numeric(const char **at, struct date *date)
{
	if (strspn(*at, SCAN_DIGITS) == 4) {
		scan_number(at, 4, &date->year);
		if (!date->year || *(*at)++ != '-')
			return false;
	}
	/* With a third number it may be 04-02-27 or 04-02-2027, in any order. */
	return scan_number(at, 2, &date->month) && *(*at)++ == '-' &&
	       scan_number(at, 2, &date->day) &&
	       (date->year || **at != '-' || !strspn(*at + 1, SCAN_DIGITS));
}

static bool exists(const struct date *date)
{
	static const int lengths[] = { 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
	const bool leap = date->year % 4 == 0 && (date->year % 100 || date->year % 400 == 0);

	if (date->year && (date->year < YEAR_FIRST || date->year > YEAR_LAST))
		return false;
	return date->month >= 1 && date->month <= 12 && date->day >= 1 &&
	       date->day <= lengths[date->month - 1] - (date->month == 2 && !leap);
}

static int take_date(const char **at, uint32_t *number)
{
	const char *start = *at + strspn(*at, " \t");
	const int len = (int)strcspn(start, ",; \t");
	struct date date = {};

	*at = start;
	if (!take_worded(at, &date)) {
		*at = start;
		date = (struct date){};
		if (!take_numeric(at, &date) || strspn(*at, SCAN_DIGITS SCAN_LETTERS ":"))
			return scan_fail(
				"'%.*s' %s; " EXAMPLE, len > 40 ? 40 : len, start,
				strspn(start, SCAN_DIGITS) ?
					"does not show which is the day and which the month" :
					"is no date");
	}
	if (!exists(&date))
		return scan_fail("there is no day '%.*s'; " EXAMPLE, (int)(*at - start), start);
	*number = (uint32_t)((date.year * 100 + date.month) * 100 + date.day);
	return 0;
}

static int take_days(const char **at, struct calendar_days *days)
{
	const char *start = *at + strspn(*at, " \t");

	if (take_date(at, &days->first))
		return -EINVAL;
	days->last = days->first;
	if (!scan_word(at, "--|-|..|to|until|through"))
		return 0;
	if (take_date(at, &days->last))
		return -EINVAL;
	if (calendar_is_yearly(days->first) != calendar_is_yearly(days->last))
		return scan_fail("'%.*s' has a year at one end only", (int)(*at - start), start);
	if (!calendar_is_yearly(days->first) && days->last < days->first)
		return scan_fail("'%.*s' ends before it starts", (int)(*at - start), start);
	return 0;
}

static int take_all(const char *at, struct calendar *calendar)
{
	for (;;) {
		while (scan_word(&at, ",|;|&|and|[|]|\"|'"))
			;
		if (!at[strspn(at, " \t")])
			return calendar->n_closed ? 0 : scan_fail("it has no days; " EXAMPLE);
		if (calendar->n_closed == CALENDAR_CLOSED_MAX)
			return scan_fail("there are more than %d days and ranges",
					 CALENDAR_CLOSED_MAX);
		if (take_days(&at, &calendar->closed[calendar->n_closed++]))
			return -EINVAL;
	}
}

int closed_parse(const char *text, struct calendar *calendar)
{
	char copy[DISP_INI_LINE_MAX];

	calendar->n_closed = 0;
	if (!scan_prepare(text, copy) && !take_all(disp_lower(copy), calendar))
		return 0;
	calendar->n_closed = 0;
	return -EINVAL;
}

static void format_day(const char *before, uint32_t day, struct disp_buf *buf)
{
	disp_buf_add(buf, "%s", before);
	if (!calendar_is_yearly(day))
		disp_buf_add(buf, "%u-", day / 10000);
	disp_buf_add(buf, "%02u-%02u", day / 100 % 100, day % 100);
}

void closed_format(const struct calendar *calendar, struct disp_buf *buf)
{
	for (size_t i = 0; i < calendar->n_closed; i++) {
		const struct calendar_days *days = &calendar->closed[i];

		format_day(i ? ", " : "", days->first, buf);
		if (days->last != days->first)
			format_day("..", days->last, buf);
	}
}
