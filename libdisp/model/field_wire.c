// SPDX-License-Identifier: LGPL-2.1-or-later
/* One field of a value, as it crosses the wire. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disp_framing.h"
#include "value.h"

#define FIRST_AFTER_CONTROLS 0xa0

static void encode_hex(const struct disp_field *field, unsigned long number, unsigned int width,
		       struct disp_buf *wire)
{
	disp_buf_add(wire, field->number_flags & PANEL_SPEC_SMALL_HEX ? "%0*lx" : "%0*lX",
		     (int)width, (unsigned long)(number & ((1ULL << 4 * width) - 1)));
}

static void encode_number(const struct disp_field *field, const char *text, unsigned int width,
			  struct disp_buf *wire)
{
	bool negative = *text == '-';
	long number = strtol(text, NULL, field->show_hex ? 16 : 10) * field->scale;

	if (field->decimals)
		disp_parse_scaled(text, field->decimals, &number);
	if (field->n_bits)
		disp_field_parse_bits(field, text, &number);
	if (field->number_flags & PANEL_SPEC_UNPADDED)
		width = 1;
	if (field->encoding == PANEL_ENCODING_BINARY) {
		while (width--)
			disp_buf_add(wire, "%c",
				     (int)(((unsigned long)number >> (8 * width)) & 0xff));
	} else if (field->encoding == PANEL_ENCODING_HEX) {
		encode_hex(field, (unsigned long)number, width, wire);
	} else if (!field->decimals) {
		disp_buf_add(wire, "%0*ld", (int)width, number);
	} else {
		disp_buf_add(wire, "%s", negative ? "-" : "");
		for (size_t len = strlen(text); len < width; len++)
			disp_buf_add(wire, "0");
		disp_buf_add(wire, "%s", text + negative);
	}
}

static void encode_text(const struct disp_field *field, const char *text, struct disp_buf *wire)
{
	if (field->is_counted)
		disp_buf_add(wire, "%c", (int)strlen(text));
	if (field->encoding != PANEL_ENCODING_HEX)
		disp_buf_add(wire, "%s", text);
	for (; field->encoding == PANEL_ENCODING_HEX && *text; text++)
		encode_hex(field, (uint8_t)*text, 2, wire);
}

bool disp_field_encode(const struct disp_field *field, const char *text, unsigned int width,
		       struct disp_payload *payload)
{
	const struct disp_word *word = disp_field_find_word(field, text);
	char bytes[2 * DISP_FIELD_SIZE], *end;
	struct disp_buf wire = disp_buf_on(bytes, sizeof(bytes));

	if (word)
		return disp_payload_add(payload, word->set.data, word->set.len);

	switch (field->type) {
	case DISP_FIELD_NUMBER:
	case DISP_FIELD_BITS:
		encode_number(field, text, width && field->other_width ? width : field->width,
			      &wire);
		break;
	case DISP_FIELD_TIME:
	case DISP_FIELD_DATETIME:
		for (; *text; text++)
			if (*text >= '0' && *text <= '9')
				disp_buf_add(&wire, "%c", *text);
		break;
	case DISP_FIELD_ADDRESS:
		for (; *text; text = end + (*end == '.'))
			disp_buf_add(&wire,
				     field->encoding == PANEL_ENCODING_BINARY ? "%c" : "%03d",
				     (int)strtol(text, &end, 10));
		break;
	default:
		encode_text(field, text, &wire);
	}
	return disp_payload_add(payload, bytes, wire.len);
}

/* Returns the length of the longest word that @data starts with, or 0. */
static size_t decode_word(const struct disp_model *model, const struct disp_field *field,
			  bool request, struct panel_span data, const char **name)
{
	size_t best = 0;

	for (size_t i = 0; i < field->n_words; i++) {
		const struct disp_word *word = &field->words[i];

		for (size_t j = 0; j < DISP_COUNT(word->reply); j++) {
			const struct panel_bytes *sent = j ? &word->fallback : &word->set;
			const struct panel_bytes *wire = request ? sent : &word->reply[j];
			struct panel_span rest = data;

			if (wire->len > best &&
			    panel_codec_take(model->protocol, &rest, panel_span_of(wire))) {
				best = wire->len;
				*name = word->name;
			}
		}
	}
	return best;
}

static bool read_number(const struct disp_field *field, const uint8_t *data, size_t width,
			long long *number)
{
	const unsigned int base = panel_encoding_base(field->encoding);
	char text[DISP_FIELD_SIZE] = { 0 };
	long long room = 1;
	long decimal;

	if (field->encoding == PANEL_ENCODING_DECIMAL) {
		memcpy(text, data, width);
		if (field->decimals &&
		    (width <= field->decimals || text[width - field->decimals - 1] != '.'))
			return false;
		if (strlen(text) != width ||
		    !disp_parse_scaled(text + strspn(text, " "), field->decimals, &decimal))
			return false;
		*number = decimal;
		return true;
	}

	*number = 0;
	for (size_t i = 0; i < width; i++, room *= base) {
		const unsigned int digit = field->encoding == PANEL_ENCODING_HEX ?
						   panel_digit_value(data[i]) :
						   data[i];

		if (digit >= base)
			return false;
		*number = *number * base + digit;
	}
	if (field->number_flags & PANEL_SPEC_SIGNED && *number >= room / 2)
		*number -= room;
	return true;
}

static int decode_number(const struct disp_field *field, const uint8_t *data, size_t len,
			 struct disp_buf *out)
{
	size_t width = field->other_width && len == field->other_width ? len : field->width;
	long long number = 0;

	/* A number that narrows has as many of its places as make one. */
	while (field->number_flags & PANEL_SPEC_NARROWS && width > 1 &&
	       (width > len || !read_number(field, data, width, &number)))
		width--;
	if (width > len || !read_number(field, data, width, &number))
		return -1;
	number /= field->scale;
	/* Bits that the model does not name say nothing of those that it does. */
	if (field->n_bits)
		number &= field->max;
	if (number < field->min || number > field->max)
		return -1;
	disp_field_format_number(field, (long)number, out);
	return (int)width;
}

/* Reads a number of each width in @widths. Returns the bytes taken, or -1. */
static int read_groups(const uint8_t *data, size_t len, const char *widths, long *numbers)
{
	size_t at = 0;

	for (; *widths; widths++, numbers++) {
		*numbers = 0;
		for (int i = 0; i < *widths - '0'; i++, at++) {
			if (at == len || data[at] < '0' || data[at] > '9')
				return -1;
			*numbers = *numbers * 10 + data[at] - '0';
		}
	}
	return (int)at;
}

static int decode_groups(const struct disp_field *field, const uint8_t *data, size_t len,
			 struct disp_buf *out)
{
	long n[5] = { 0 };
	int taken;

	switch (field->type) {
	case DISP_FIELD_TIME:
		taken = read_groups(data, len, "22", n);
		disp_buf_add(out, "%02ld:%02ld", n[0], n[1]);
		return n[0] < 24 && n[1] < 60 ? taken : -1;
	case DISP_FIELD_DATETIME:
		/* Any year: a clock that was never set is worth seeing. */
		taken = read_groups(data, len, "42222", n);
		disp_buf_add(out, "%04ld-%02ld-%02ld %02ld:%02ld", n[0], n[1], n[2], n[3], n[4]);
		return disp_date_is_valid(n[0], n[1], n[2]) && n[3] < 24 && n[4] < 60 ? taken : -1;
	default:
		taken = read_groups(data, len, "3333", n);
		if (field->encoding == PANEL_ENCODING_BINARY) {
			taken = len < field->width ? -1 : (int)field->width;
			for (int i = 0; i < taken; i++)
				n[i] = data[i];
		}
		disp_buf_add(out, "%ld.%ld.%ld.%ld", n[0], n[1], n[2], n[3]);
		return (n[0] | n[1] | n[2] | n[3]) <= UINT8_MAX ? taken : -1;
	}
}

/* Where a text ends: at its count, or if it has one length only, there. */
static size_t text_end(const struct disp_model *model, const struct disp_field *field,
		       struct panel_span data, size_t per_character)
{
	if (field->is_counted)
		return data.len ? 1U + data.data[0] : 1;
	if (model->format > 1 && field->min == field->max)
		return (size_t)field->max * per_character;
	return data.len;
}

/* Adds the character beyond ASCII at @data, or a ? for what is no UTF-8. Returns its length. */
static size_t decode_wide(const uint8_t *data, size_t len, struct disp_buf *out)
{
	uint32_t code;

	len = disp_utf8_decode(data, len, &code);
	if (len && code >= FIRST_AFTER_CONTROLS)
		disp_buf_add(out, "%.*s", (int)len, (const char *)data);
	else
		disp_buf_add(out, "?");
	return len ? len : 1;
}

/* Its length is not held against it: displays exceed what their manuals say. */
static int decode_text(const struct disp_model *model, const struct disp_field *field,
		       struct panel_span data, struct disp_buf *out)
{
	const size_t per_character = field->encoding == PANEL_ENCODING_HEX ? 2 : 1;
	const size_t end = text_end(model, field, data, per_character);

	if (end > data.len || end % per_character)
		return -1;
	for (size_t i = field->is_counted; i < end; i += per_character) {
		long long byte = data.data[i];

		if (per_character > 1 && !read_number(field, data.data + i, per_character, &byte))
			return -1;
		/* The rest is padding. */
		if (!byte && model->format > 1)
			break;
		if (panel_is_printable((uint8_t)byte))
			disp_buf_add(out, "%c", (int)byte);
		else if (disp_is_wide(model->protocol, data.data[i]))
			i += decode_wide(data.data + i, end - i, out) - 1;
		else
			return -1;
	}
	return out->cut ? -1 : (int)end;
}

int disp_field_decode(const struct disp_model *model, const struct disp_field *field, bool request,
		      struct panel_span data, char out[DISP_FIELD_SIZE])
{
	struct disp_buf buf = disp_buf_on(out, DISP_FIELD_SIZE);
	const char *name = NULL;
	size_t taken = decode_word(model, field, request, data, &name);

	/* A display may hand back a code that only makes sense in a command. */
	if (!taken && field->type == DISP_FIELD_CHOICE) {
		taken = decode_word(model, field, true, data, &name);
		if (taken && disp_field_reports(field, name))
			taken = 0;
	}
	if (taken) {
		disp_buf_add(&buf, "%s", name);
		return (int)taken;
	}
	switch (field->type) {
	case DISP_FIELD_CHOICE:
		return -1;
	case DISP_FIELD_NUMBER:
	case DISP_FIELD_BITS:
		return decode_number(field, data.data, data.len, &buf);
	case DISP_FIELD_TEXT:
		return decode_text(model, field, data, &buf);
	default:
		return decode_groups(field, data.data, data.len, &buf);
	}
}
