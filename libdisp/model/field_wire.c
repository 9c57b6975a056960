// SPDX-License-Identifier: LGPL-2.1-or-later
/* One field of a value, as it crosses the wire. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "value.h"

static void encode_number(const struct disp_field *field, const char *text, unsigned int width,
			  struct disp_buf *wire)
{
	bool negative = *text == '-';
	long number = strtol(text, NULL, field->show_hex ? 16 : 10);

	switch (field->encoding) {
	case PANEL_ENCODING_BINARY:
		while (width--)
			disp_buf_add(wire, "%c", (int)((number >> (8 * width)) & 0xff));
		break;
	case PANEL_ENCODING_HEX:
		disp_buf_add(wire, "%0*lX", (int)width, number);
		break;
	case PANEL_ENCODING_DECIMAL:
		disp_buf_add(wire, "%s", negative ? "-" : "");
		for (size_t len = strlen(text); len < width; len++)
			disp_buf_add(wire, "0");
		disp_buf_add(wire, "%s", text + negative);
		break;
	}
}

bool disp_field_encode(const struct disp_field *field, const char *text, unsigned int width,
		       struct disp_payload *payload)
{
	const struct disp_word *word = disp_field_find_word(field, text);
	char bytes[DISP_FIELD_SIZE], *end;
	struct disp_buf wire = disp_buf_on(bytes, sizeof(bytes));

	if (word)
		return disp_payload_add(payload, word->set.data, word->set.len);

	switch (field->type) {
	case DISP_FIELD_NUMBER:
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
			disp_buf_add(&wire, "%03ld", strtol(text, &end, 10));
		break;
	default:
		disp_buf_add(&wire, "%s", text);
	}
	return disp_payload_add(payload, bytes, wire.len);
}

/* Returns the length of the longest word that @data starts with, or 0. */
static size_t decode_word(const struct disp_field *field, bool request, const uint8_t *data,
			  size_t len, const char **name)
{
	size_t best = 0;

	for (size_t i = 0; i < field->n_words; i++) {
		const struct disp_word *word = &field->words[i];

		for (size_t j = 0; j < DISP_COUNT(word->reply); j++) {
			const struct panel_bytes *wire = request ? &word->set : &word->reply[j];

			if (wire->len > best && wire->len <= len &&
			    !memcmp(wire->data, data, wire->len)) {
				best = wire->len;
				*name = word->name;
			}
		}
	}
	return best;
}

static bool read_number(const struct disp_field *field, const uint8_t *data, size_t width,
			long *number)
{
	char text[DISP_FIELD_SIZE] = { 0 };
	unsigned long bits = 0;

	memcpy(text, data, width);
	switch (field->encoding) {
	case PANEL_ENCODING_BINARY:
		for (size_t i = 0; i < width; i++)
			bits = bits << 8 | data[i];
		*number = (long)bits;
		return true;
	case PANEL_ENCODING_HEX:
		*number = strtol(text, NULL, 16);
		return strspn(text, "0123456789ABCDEFabcdef") == width;
	default:
		if (field->decimals && text[width - field->decimals - 1] != '.')
			return false;
		return strlen(text) == width &&
		       disp_parse_scaled(text + strspn(text, " "), field->decimals, number);
	}
}

static int decode_number(const struct disp_field *field, const uint8_t *data, size_t len,
			 struct disp_buf *out)
{
	size_t width = field->other_width && len == field->other_width ? len : field->width;
	long number;

	if (width > len || !read_number(field, data, width, &number) || number < field->min ||
	    number > field->max)
		return -1;
	disp_field_format_number(field, number, out);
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
		disp_buf_add(out, "%ld.%ld.%ld.%ld", n[0], n[1], n[2], n[3]);
		return (n[0] | n[1] | n[2] | n[3]) <= UINT8_MAX ? taken : -1;
	}
}

/* Its length is not held against it: displays exceed what their manuals say. */
static int decode_text(const uint8_t *data, size_t len, struct disp_buf *out)
{
	for (size_t i = 0; i < len; i++) {
		if (data[i] < ' ' || data[i] > '~')
			return -1;
		disp_buf_add(out, "%c", data[i]);
	}
	return out->cut ? -1 : (int)len;
}

int disp_field_decode(const struct disp_field *field, bool request, const uint8_t *data, size_t len,
		      char out[DISP_FIELD_SIZE])
{
	struct disp_buf buf = disp_buf_on(out, DISP_FIELD_SIZE);
	const char *name = NULL;
	size_t taken = decode_word(field, request, data, len, &name);

	/* A display may hand back a code that only makes sense in a command. */
	if (!taken && field->type == DISP_FIELD_CHOICE) {
		taken = decode_word(field, true, data, len, &name);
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
		return decode_number(field, data, len, &buf);
	case DISP_FIELD_TEXT:
		return decode_text(data, len, &buf);
	default:
		return decode_groups(field, data, len, &buf);
	}
}
