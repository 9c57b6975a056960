// SPDX-License-Identifier: GPL-2.0
/*
 * The notation in which the tables give a command's parameters.
 *
 * ';' separates whole forms, ' ' the fields of a form, '|' the choices of a field:
 *
 *	HM1		these characters
 *	DEF=050		these characters, stored as those
 *	005~180/5	a number as wide as the upper end, with an optional step; where the
 *			lower end is negative, a sign may take the place of the first digit
 *	$00~64		the same in hex, two digits wide
 *	hhmm		a time of day
 *	*20		the rest, as text of up to 20 characters
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

struct range {
	long low, high, step;
	size_t width;
	bool hex;
};

/* The value of exactly @count digits, or -1. */
int sim_digits(const char *text, size_t count)
{
	int value = 0;

	for (size_t i = 0; i < count; i++) {
		if (text[i] < '0' || text[i] > '9')
			return -1;
		value = value * 10 + text[i] - '0';
	}
	return value;
}

/* The value of two hex digits, or -1. */
int sim_hex_byte(const char *text)
{
	if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
		return -1;
	return (int)strtol((const char[]){ text[0], text[1], '\0' }, NULL, 16);
}

static size_t choice_length(const char *choice)
{
	return strcspn(choice, "|; ");
}

static const char *next_choice(const char *choice)
{
	choice += choice_length(choice);
	return *choice == '|' ? choice + 1 : NULL;
}

static bool parse_range(const char *choice, struct range *range)
{
	const char *tilde = memchr(choice, '~', choice_length(choice));
	char *end;

	if (!tilde)
		return false;
	range->hex = choice[0] == '$';
	range->low = strtol(choice + range->hex, NULL, range->hex ? 16 : 10);
	range->high = strtol(tilde + 1, &end, range->hex ? 16 : 10);
	range->width = end - tilde - 1;
	range->step = *end == '/' ? strtol(end + 1, NULL, 10) : 1;
	return true;
}

/* The matchers return how many characters of @text they took, or -1, and fill @out. */
static int match_range(const struct range *range, const char *text, char *out)
{
	size_t sign = range->low < 0 && (text[0] == '-' || text[0] == '+');
	int value = range->hex ? sim_hex_byte(text) : sim_digits(text + sign, range->width - sign);

	if (value < 0 || (text[0] == '-' && !value))
		return -1;
	if (text[0] == '-')
		value = -value;
	if (value < range->low || value > range->high || value % range->step)
		return -1;
	sim_print(out, range->hex ? "%0*X" : "%0*d", (int)range->width, value);
	return (int)range->width;
}

static int match_choice(const char *choice, const char *text, char *out)
{
	int len = (int)choice_length(choice);
	const char *alias = memchr(choice, '=', len);
	int taken = alias ? (int)(alias - choice) : len;
	struct range range;

	if (parse_range(choice, &range))
		return match_range(&range, text, out);
	if (choice[0] == '*') {
		taken = (int)strlen(text);
		if (taken > strtol(choice + 1, NULL, 10))
			return -1;
	} else if (!strncmp(choice, "hhmm", 4)) {
		int time = sim_digits(text, 4);

		if (time < 0 || time / 100 > 23 || time % 100 > 59)
			return -1;
	} else if (strncmp(choice, text, taken) != 0) {
		return -1;
	}
	if (alias)
		sim_print(out, "%.*s", len - taken - 1, alias + 1);
	else
		sim_print(out, "%.*s", taken, text);
	return taken;
}

static bool match_form(const char *field, const char *text, char *canonical)
{
	size_t used = 0;

	canonical[0] = '\0';
	while (*field && *field != ';') {
		char part[SIM_VALUE_MAX];
		int taken = -1;

		for (const char *c = field; c && taken < 0; c = next_choice(c))
			taken = match_choice(c, text, part);
		if (taken < 0)
			return false;
		text += taken;
		/* No form in the tables is longer than a value's room. */
		used += snprintf(canonical + used, SIM_VALUE_MAX - used, "%s", part);
		field += strcspn(field, "; ");
		field += *field == ' ';
	}
	return !*text;
}

/* Whether @text fits @format. If so, @canonical is what the display would store. */
bool sim_format_check(const char *format, const char *text, char *canonical)
{
	while (!match_form(format, text, canonical)) {
		format = strchr(format, ';');
		if (!format)
			return false;
		format++;
	}
	return true;
}

/* An index is one range or one list of words. */
unsigned int sim_format_slots(const char *index)
{
	unsigned int count = 0;
	struct range range;

	if (parse_range(index, &range))
		return range.high - range.low + 1;
	for (; index; index = next_choice(index))
		count++;
	return count;
}

/* The length of the index at the start of @text, or 0. */
size_t sim_format_index(const char *index, const char *text, unsigned int *slot)
{
	char part[SIM_VALUE_MAX];
	struct range range;

	for (*slot = 0; index; index = next_choice(index), ++*slot) {
		int taken = match_choice(index, text, part);

		if (taken < 0)
			continue;
		if (parse_range(index, &range))
			*slot = (range.hex ? sim_hex_byte(text) : sim_digits(text, taken)) -
				range.low;
		return taken;
	}
	return 0;
}

/* Moves @value to the next word of a list. Any other value gets another last character. */
void sim_format_next(const char *format, char *value)
{
	size_t len = strlen(value);

	for (const char *c = format; c; c = next_choice(c)) {
		if (choice_length(c) == len && !strncmp(c, value, len)) {
			const char *next = next_choice(c);

			memcpy(value, next ? next : format, len);
			return;
		}
	}
	if (len)
		value[len - 1] = value[len - 1] == '0' ? '1' : '0';
}
