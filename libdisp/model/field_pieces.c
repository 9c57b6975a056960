// SPDX-License-Identifier: LGPL-2.1-or-later
/* Times, dates and numbers that cross the wire in pieces, as in "{start.hour}{start.minute}". */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "value.h"

#define PIECE(name) (1U << DISP_PIECE_##name)

static const struct {
	const char *name;
	long max;
} pieces[DISP_PIECES] = {
	[DISP_PIECE_YEAR] = { "year", 9999 },	[DISP_PIECE_YEARS] = { "years", 99 },
	[DISP_PIECE_MONTH] = { "month", 12 },	[DISP_PIECE_DAY] = { "day", 31 },
	[DISP_PIECE_HOUR] = { "hour", 23 },	[DISP_PIECE_HOUR12] = { "hour12", 12 },
	[DISP_PIECE_AM] = { "am", 1 },		[DISP_PIECE_MINUTE] = { "minute", 59 },
	[DISP_PIECE_SECOND] = { "second", 59 }, [DISP_PIECE_HIGH] = { "high", 0xffff },
	[DISP_PIECE_LOW] = { "low", 0xffff },
};

const char *disp_piece_name(enum disp_piece piece)
{
	return pieces[piece].name;
}

static int find_half(const struct disp_field *field, const char *name, enum disp_piece *piece)
{
	*piece = disp_same_word(name, "high") ? DISP_PIECE_HIGH : DISP_PIECE_LOW;
	if (!disp_same_word(name, pieces[*piece].name))
		return disp_fail(-EINVAL, "'%.64s' is not a piece; use high or low", name);
	if (field->encoding == PANEL_ENCODING_DECIMAL || field->width % 2 || field->other_width ||
	    field->n_words || field->number_flags & (PANEL_SPEC_NARROWS | PANEL_SPEC_SIGNED))
		return disp_fail(
			-EINVAL,
			"a number in pieces is a plain range in hex or bytes, of an even width");
	return 0;
}

int disp_piece_find(const struct disp_field *field, const char *name, enum disp_piece *piece)
{
	const bool has_date = field->type == DISP_FIELD_DATETIME;
	const bool has_time = has_date || field->type == DISP_FIELD_TIME;

	*piece = DISP_PIECE_WHOLE;
	if (!name && has_time && field->encoding != PANEL_ENCODING_DECIMAL)
		return disp_fail(-EINVAL, "in hex or bytes, give {%s} in pieces, such as {%s.hour}",
				 field->name, field->name);
	if (!name)
		return 0;
	if (field->type == DISP_FIELD_NUMBER)
		return find_half(field, name, piece);
	if (!has_time || field->n_words)
		return disp_fail(-EINVAL,
				 "only a number, a time or a date without words has pieces");
	for (*piece = has_date ? DISP_PIECE_YEAR : DISP_PIECE_HOUR; *piece < DISP_PIECE_HIGH;
	     (*piece)++)
		if (disp_same_word(name, pieces[*piece].name))
			break;
	if (*piece == DISP_PIECE_HIGH)
		return disp_fail(-EINVAL,
				 "'%.64s' is not a piece; use %shour, hour12, am, minute or second",
				 name, has_date ? "year, years, month, day, " : "");
	if (*piece == DISP_PIECE_YEARS && field->max - field->min > pieces[*piece].max)
		return disp_fail(-EINVAL, "'years' needs a range of at most 100 years");
	return 0;
}

bool disp_pieces_suffice(const struct disp_field *field, unsigned int placed)
{
	const unsigned int year = placed & (PIECE(YEAR) | PIECE(YEARS));
	const unsigned int hour = placed & (PIECE(HOUR) | PIECE(HOUR12) | PIECE(AM));

	if (placed == PIECE(WHOLE))
		return true;
	if (field->type == DISP_FIELD_NUMBER)
		return placed == (PIECE(HIGH) | PIECE(LOW));
	if (field->type == DISP_FIELD_DATETIME &&
	    ((year != PIECE(YEAR) && year != PIECE(YEARS)) || !(placed & PIECE(MONTH)) ||
	     !(placed & PIECE(DAY))))
		return false;
	return placed & PIECE(MINUTE) &&
	       (hour == PIECE(HOUR) || hour == (PIECE(HOUR12) | PIECE(AM)));
}

unsigned int disp_piece_width(const struct disp_field *field, enum disp_piece piece)
{
	if (piece >= DISP_PIECE_HIGH)
		return field->width / 2;
	return (field->encoding == PANEL_ENCODING_BINARY ? 1 : 2) *
	       (piece == DISP_PIECE_YEAR ? 2 : 1);
}

static struct disp_field as_number(const struct disp_field *field, enum disp_piece piece)
{
	return (struct disp_field){
		.type = DISP_FIELD_NUMBER,
		.max = pieces[piece].max,
		.scale = 1,
		.width = disp_piece_width(field, piece),
		.encoding = field->encoding,
		.number_flags = field->number_flags,
	};
}

/* Values have no seconds, but a clock that is set to this very minute should get them. */
static int second_of(const char *text)
{
	const time_t seconds = time(NULL);
	char now[DISP_FIELD_SIZE];
	struct tm tm;

	if (!localtime_r(&seconds, &tm) || !strftime(now, sizeof(now), "%F %R", &tm))
		return 0;
	return strcmp(text, now) ? 0 : tm.tm_sec % 60;
}

static long piece_of(const struct disp_field *field, enum disp_piece piece, const char *text)
{
	struct tm tm = { 0 };

	strptime(text, field->type == DISP_FIELD_TIME ? "%R" : "%F %R", &tm);
	switch (piece) {
	case DISP_PIECE_YEAR:
		return tm.tm_year + 1900L;
	case DISP_PIECE_YEARS:
		return tm.tm_year + 1900L - field->min;
	case DISP_PIECE_MONTH:
		return tm.tm_mon + 1;
	case DISP_PIECE_DAY:
		return tm.tm_mday;
	case DISP_PIECE_HOUR:
		return tm.tm_hour;
	case DISP_PIECE_HOUR12:
		return (tm.tm_hour + 11) % 12 + 1;
	case DISP_PIECE_AM:
		return tm.tm_hour < 12;
	case DISP_PIECE_MINUTE:
		return tm.tm_min;
	default:
		return second_of(text);
	}
}

bool disp_piece_encode(const struct disp_field *field, enum disp_piece piece, const char *text,
		       struct disp_payload *payload)
{
	const struct disp_field number = as_number(field, piece);
	char digits[DISP_FIELD_SIZE];
	struct disp_buf buf = disp_buf_on(digits, sizeof(digits));

	disp_buf_add(&buf, "%ld", piece_of(field, piece, text));
	return disp_field_encode(&number, digits, 0, payload);
}

int disp_piece_decode(const struct disp_field *field, enum disp_piece piece, struct panel_span data,
		      struct disp_moment *moment)
{
	const struct disp_field number = as_number(field, piece);
	char digits[DISP_FIELD_SIZE];
	const int taken = disp_field_decode(NULL, &number, false, data, digits);
	const int n = taken < 0 ? 0 : (int)strtol(digits, NULL, 10);

	if (piece == DISP_PIECE_YEARS)
		moment->pieces[DISP_PIECE_YEAR] = (int)field->min + n;
	else if (piece == DISP_PIECE_HOUR12)
		moment->pieces[DISP_PIECE_HOUR] += n % 12;
	else if (piece == DISP_PIECE_AM)
		moment->pieces[DISP_PIECE_HOUR] += n ? 0 : 12;
	else
		moment->pieces[piece] = n;
	return taken;
}

static bool join_halves(const struct disp_field *field, long long high, long long low,
			struct disp_buf *buf)
{
	const unsigned int bits = field->width * (field->encoding == PANEL_ENCODING_HEX ? 2 : 4);
	const long long number = (high << bits | low) / field->scale;

	if (number < field->min || number > field->max)
		return false;
	disp_field_format_number(field, (long)number, buf);
	return true;
}

bool disp_moment_format(const struct disp_field *field, const struct disp_moment *moment,
			char out[DISP_FIELD_SIZE])
{
	struct disp_buf buf = disp_buf_on(out, DISP_FIELD_SIZE);
	const int *n = moment->pieces;

	if (field->type == DISP_FIELD_NUMBER)
		return join_halves(field, n[DISP_PIECE_HIGH], n[DISP_PIECE_LOW], &buf);
	if (field->type == DISP_FIELD_DATETIME) {
		if (!disp_date_is_valid(n[DISP_PIECE_YEAR], n[DISP_PIECE_MONTH], n[DISP_PIECE_DAY]))
			return false;
		disp_buf_add(&buf, "%04d-%02d-%02d ", n[DISP_PIECE_YEAR], n[DISP_PIECE_MONTH],
			     n[DISP_PIECE_DAY]);
	}
	disp_buf_add(&buf, "%02d:%02d", n[DISP_PIECE_HOUR], n[DISP_PIECE_MINUTE]);
	return true;
}
