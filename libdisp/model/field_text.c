// SPDX-License-Identifier: LGPL-2.1-or-later
/* One field of a value, as people write it. */
#include <codec/word.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "value.h"

#define DIGITS "0123456789"
/* Beyond every range that a model may give, and within a 32-bit long. */
#define SATURATED 2000000000L
#define WORDS_SUGGESTED 32

const struct disp_word *disp_field_find_word(const struct disp_field *field, const char *name)
{
	for (size_t i = 0; i < field->n_words; i++)
		if (disp_same_word(name, field->words[i].name))
			return &field->words[i];
	return NULL;
}

int disp_field_find_bit(const struct disp_field *field, const char *name)
{
	for (size_t i = 0; i < field->n_bits; i++)
		if (disp_same_word(name, field->bits[i]))
			return (int)i;
	return -1;
}

bool disp_field_reports(const struct disp_field *field, const char *text)
{
	const struct disp_word *word = disp_field_find_word(field, text);

	return !word || word->reply[0].len;
}

static long push_digit(long number, int digit)
{
	return number >= SATURATED / 10 ? SATURATED : number * 10 + digit;
}

bool disp_parse_scaled(const char *text, unsigned int decimals, long *number)
{
	const char *at = text + (*text == '+' || *text == '-');
	long n = 0;

	if (!strspn(at, DIGITS))
		return false;
	while (strspn(at, DIGITS))
		n = push_digit(n, *at++ - '0');
	if (decimals && *at == '.')
		at++;
	while (decimals--)
		n = push_digit(n, strspn(at, DIGITS) ? *at++ - '0' : 0);
	*number = *text == '-' ? -n : n;
	return !*at;
}

static void format_bits(const struct disp_field *field, long number, struct disp_buf *buf)
{
	const size_t start = buf->len;

	for (size_t i = 0; i < field->n_bits; i++)
		if (number >> i & 1)
			disp_buf_add(buf, "%s%s", buf->len > start ? "+" : "", field->bits[i]);
	disp_buf_add(buf, "%s", buf->len > start ? "" : "none");
}

void disp_field_format_number(const struct disp_field *field, long number, struct disp_buf *buf)
{
	long scale = 1;

	for (unsigned int i = 0; i < field->decimals; i++)
		scale *= 10;
	if (field->n_bits)
		format_bits(field, number, buf);
	else if (field->show_hex)
		disp_buf_add(buf, "0x%02lX", number);
	else if (field->decimals)
		disp_buf_add(buf, "%s%ld.%0*ld", number < 0 ? "-" : "", labs(number) / scale,
			     (int)field->decimals, labs(number) % scale);
	else
		disp_buf_add(buf, "%ld", number);
}

static void number_syntax(const struct disp_field *field, struct disp_buf *buf)
{
	disp_field_format_number(field, field->min, buf);
	disp_buf_add(buf, "..");
	disp_field_format_number(field, field->max, buf);
	if (field->unit)
		disp_buf_add(buf, " %s", field->unit);
	if (field->step > 1) {
		disp_buf_add(buf, " in steps of ");
		disp_field_format_number(field, field->step, buf);
	}
	for (size_t i = 0; i < field->n_except; i++) {
		disp_buf_add(buf, i ? " " : " except ");
		disp_field_format_number(field, field->except[i], buf);
	}
}

void disp_field_syntax(const struct disp_field *field, bool writing, struct disp_buf *buf)
{
	size_t start = buf->len;

	switch (field->type) {
	case DISP_FIELD_CHOICE:
		break;
	case DISP_FIELD_NUMBER:
		number_syntax(field, buf);
		break;
	case DISP_FIELD_TEXT:
		disp_buf_add(buf, "text");
		if (writing)
			disp_buf_add(buf, " of %ld..%ld characters", field->min, field->max);
		break;
	case DISP_FIELD_TIME:
		disp_buf_add(buf, "HH:MM");
		break;
	case DISP_FIELD_DATETIME:
		disp_buf_add(buf, "YYYY-MM-DD HH:MM%s", writing ? "|now" : "");
		break;
	case DISP_FIELD_ADDRESS:
		disp_buf_add(buf, "A.B.C.D");
		break;
	case DISP_FIELD_BITS:
		disp_buf_add(buf, "none|any of ");
		format_bits(field, field->max, buf);
		break;
	}
	for (size_t i = 0; i < field->n_words; i++)
		if (!writing || field->words[i].set.len)
			disp_buf_add(buf, "%s%s", buf->len > start ? "|" : "",
				     field->words[i].name);
}

static int refuse(const struct disp_field *field, int err, const char *text, const char *cause)
{
	char syntax[DISP_VALUE_SIZE];
	struct disp_buf buf = disp_buf_on(syntax, sizeof(syntax));

	disp_field_syntax(field, true, &buf);
	return disp_fail(err, "'%.64s' %s; use %s", text, cause, syntax);
}

static size_t settable_names(const struct disp_field *field, const char *names[DISP_WORDS_MAX])
{
	size_t n = 0;

	for (size_t i = 0; i < field->n_words; i++)
		if (field->words[i].set.len)
			names[n++] = field->words[i].name;
	return n;
}

static int refuse_choice(const struct disp_field *field, const char *text)
{
	const char *names[DISP_WORDS_MAX];
	char near[DISP_VALUE_SIZE];

	disp_suggest(text, names, settable_names(field, names), WORDS_SUGGESTED, near,
		     sizeof(near));
	return disp_fail(-EINVAL, "'%.64s' is not one of its values; use %s", text, near);
}

/* The step that lies nearest to a share of the range. */
static int parse_share(const struct disp_field *field, const char *text, long *number)
{
	int32_t steps = 0;
	int err = panel_word_percent(text, 0, (int32_t)((field->max - field->min) / field->step),
				     &steps);

	if (err)
		return refuse(field, err, text, "is not a whole percentage from 0% to 100%");
	if (*text == '+' || *text == '-')
		return refuse(field, -EINVAL, text, "is a step, which this setting does not take");
	*number = field->min + steps * field->step;
	return 0;
}

static int parse_number(const struct disp_field *field, char *text, struct disp_buf *out)
{
	size_t len = strlen(text), unit = field->unit ? strlen(field->unit) : 0;
	long n = 0;

	if (unit && len > unit && disp_same_word(text + len - unit, field->unit)) {
		text[len - unit] = '\0';
		text = disp_trim(text);
	}
	if (strchr(text, '%')) {
		int err = parse_share(field, text, &n);

		if (err)
			return err;
	} else if (field->show_hex && !strncasecmp(text, "0x", 2) && text[2]) {
		char *end;

		n = strtol(text, &end, 16);
		if (*end)
			return refuse(field, -EINVAL, text, "is not a number");
	} else if (!disp_parse_scaled(text, field->decimals, &n)) {
		return refuse(field, -EINVAL, text,
			      field->decimals ? "is not a number" : "is not a whole number");
	}
	/* For volume this would be a step; it must not mean something else here. */
	if (*text == '+' && field->min >= 0)
		return refuse(field, -EINVAL, text, "is a step, which this setting does not take");
	if (n < field->min || n > field->max)
		return refuse(field, -ERANGE, text, "is out of range");
	if ((n - field->min) % field->step)
		return refuse(field, -EINVAL, text, "is between two steps");
	for (size_t i = 0; i < field->n_except; i++)
		if (n == field->except[i])
			return refuse(field, -EINVAL, text, "is excluded");
	disp_field_format_number(field, n, out);
	return 0;
}

/* In @shape, each digit is the most digits of a number; any other character is itself. */
static bool scan(const char *text, const char *shape, long *numbers)
{
	for (; *shape; shape++) {
		size_t digits = strspn(text, DIGITS);

		if (strchr(DIGITS, *shape)) {
			if (!digits || digits > (size_t)(*shape - '0'))
				return false;
			*numbers++ = strtol(text, NULL, 10);
			text += digits;
		} else if (*text++ != *shape) {
			return false;
		}
	}
	return !*text;
}

static int parse_time(const struct disp_field *field, const char *text, struct disp_buf *out)
{
	long n[2] = { 0 };

	/* "8:5" could mean 08:05 or 08:50. */
	if (!scan(text, "2:2", n) || text[strlen(text) - 2] == ':')
		return refuse(field, -EINVAL, text, "is not a time");
	if (n[0] > 23 || n[1] > 59)
		return disp_fail(-ERANGE, "'%s' is out of range; use 00:00 to 23:59", text);
	disp_buf_add(out, "%02ld:%02ld", n[0], n[1]);
	return 0;
}

bool disp_date_is_valid(long year, long month, long day)
{
	static const uint8_t days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
	bool leap = !(year % 4) && (year % 100 || !(year % 400));

	return month >= 1 && month <= 12 && day >= 1 &&
	       day <= days[month - 1] + (month == 2 && leap);
}

static int parse_datetime(const struct disp_field *field, const char *text, struct disp_buf *out)
{
	char now[DISP_FIELD_SIZE];
	long n[5] = { 0 };

	if (disp_same_word(text, "now")) {
		time_t seconds = time(NULL);
		struct tm tm;

		tzset();
		if (!localtime_r(&seconds, &tm) || !strftime(now, sizeof(now), "%F %R", &tm))
			return disp_fail(-ERANGE, "this machine's clock is not set");
		text = now;
	}
	if (!scan(text, "4-2-2 2:2", n) && !scan(text, "4-2-2T2:2", n) &&
	    !scan(text, "4-2-2t2:2", n) && !scan(text, "4,2,2,2,2", n))
		return refuse(field, -EINVAL, text, "is not a date and time");
	if (n[0] < field->min || n[0] > field->max)
		return disp_fail(-ERANGE, "the year of '%s' is out of range; use %ld to %ld", text,
				 field->min, field->max);
	if (!disp_date_is_valid(n[0], n[1], n[2]) || n[3] > 23 || n[4] > 59)
		return refuse(field, -ERANGE, text, "is not in the calendar");
	disp_buf_add(out, "%04ld-%02ld-%02ld %02ld:%02ld", n[0], n[1], n[2], n[3], n[4]);
	return 0;
}

static int parse_address(const struct disp_field *field, const char *text, struct disp_buf *out)
{
	long n[4] = { 0 };

	if (!scan(text, "3.3.3.3", n))
		return refuse(field, -EINVAL, text, "is not an IPv4 address");
	for (size_t i = 0; i < DISP_COUNT(n); i++) {
		if (n[i] > UINT8_MAX)
			return disp_fail(-ERANGE, "'%s' is out of range; use 0 to 255 in each part",
					 text);
		disp_buf_add(out, "%s%ld", i ? "." : "", n[i]);
	}
	return 0;
}

bool disp_field_parse_bits(const struct disp_field *field, const char *text, long *number)
{
	char copy[DISP_FIELD_SIZE], *rest = copy;

	*number = 0;
	if (disp_same_word(text, "none"))
		return true;
	snprintf(copy, sizeof(copy), "%s", text);
	while (rest) {
		const int bit = disp_field_find_bit(field, disp_trim(strsep(&rest, "+")));

		if (bit < 0)
			return false;
		*number |= 1L << bit;
	}
	return true;
}

static int parse_bits(const struct disp_field *field, const char *text, struct disp_buf *out)
{
	long number;

	if (!disp_field_parse_bits(field, text, &number))
		return refuse(field, -EINVAL, text, "is not its names, joined by +");
	format_bits(field, number, out);
	return 0;
}

static bool in_charset(const char *set, char c)
{
	for (; *set; set++) {
		char first = *set;

		if (set[1] == '-' && set[2])
			set += 2;
		if (c >= first && c <= *set)
			return true;
	}
	return false;
}

static int parse_text(const struct disp_field *field, const char *text, struct disp_buf *out)
{
	size_t len = strlen(text);

	for (size_t i = 0; i < len; i++) {
		if (!in_charset(" -~", text[i]))
			return disp_fail(
				-EINVAL,
				"'%.64s' holds a character that the display lacks; use printable ASCII",
				text);
		if (field->charset && !in_charset(field->charset, text[i]))
			return disp_fail(-EINVAL, "'%.64s' holds '%c'; use only %s", text, text[i],
					 field->charset);
	}
	if (len < (size_t)field->min || len > (size_t)field->max)
		return refuse(field, -ERANGE, text,
			      len < (size_t)field->min ? "is too short" : "is too long");
	disp_buf_add(out, "%s", text);
	return 0;
}

static const char *find_settable(const struct disp_field *field, const char *text)
{
	const char *names[DISP_WORDS_MAX];
	size_t n = settable_names(field, names);
	int found = panel_word_find(text, names, n);

	if (found < 0 && field->type == DISP_FIELD_CHOICE && disp_field_find_word(field, "on")) {
		int state = panel_word_switch(text, field->is_power);

		if (state == PANEL_WORD_OFF || state == PANEL_WORD_ON)
			found = panel_word_find(state == PANEL_WORD_ON ? "on" : "off", names, n);
	}
	return found < 0 ? NULL : names[found];
}

int disp_field_parse(const struct disp_field *field, const char *text, char out[DISP_FIELD_SIZE])
{
	struct disp_buf buf = disp_buf_on(out, DISP_FIELD_SIZE);
	char copy[DISP_FIELD_SIZE], *bare;
	const char *word;

	if (field->type == DISP_FIELD_TEXT)
		return parse_text(field, text, &buf);
	if (disp_copy_out(text, copy, sizeof(copy)))
		return refuse(field, -EINVAL, text, "is too long");
	bare = disp_trim(copy);
	word = find_settable(field, bare);
	if (word)
		return disp_copy_out(word, out, DISP_FIELD_SIZE);

	switch (field->type) {
	case DISP_FIELD_NUMBER:
		return parse_number(field, bare, &buf);
	case DISP_FIELD_TIME:
		return parse_time(field, bare, &buf);
	case DISP_FIELD_DATETIME:
		return parse_datetime(field, bare, &buf);
	case DISP_FIELD_ADDRESS:
		return parse_address(field, bare, &buf);
	case DISP_FIELD_BITS:
		return parse_bits(field, bare, &buf);
	default:
		return refuse_choice(field, bare);
	}
}
