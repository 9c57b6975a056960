// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: whether a field's clauses go together, and how wide it is. */
#include <sys/param.h>

#include "reader.h"

static unsigned int width_of(const struct disp_field *field, long number)
{
	char text[DISP_FIELD_SIZE];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));
	unsigned int bits = field->encoding == PANEL_ENCODING_HEX ? 4 : 8, width = 1;

	if (field->encoding == PANEL_ENCODING_DECIMAL) {
		disp_field_format_number(field, number, &buf);
		return (unsigned int)buf.len;
	}
	/* A sign takes a bit more. */
	if (field->number_flags & PANEL_SPEC_SIGNED)
		number = 2 * (number < 0 ? -number - 1 : number);
	while (number >>= bits)
		width++;
	return width;
}

static int finish_number(struct disp_field *field)
{
	unsigned int needed, most = field->encoding == PANEL_ENCODING_BINARY ? 4 : 8;
	const bool is_signed = field->number_flags & PANEL_SPEC_SIGNED;

	if (MAX(field->max, -field->min) > DISP_NUMBER_MAX / field->scale ||
	    (field->decimals && field->scale > 1))
		return disp_fail(-EINVAL,
				 "a divided number has no point, and at most 9 digits on the wire");
	if (field->decimals && field->show_hex)
		return disp_fail(-EINVAL, "a code has no point");
	if (field->encoding != PANEL_ENCODING_DECIMAL) {
		if (field->min < 0 && !is_signed)
			return disp_fail(
				-EINVAL,
				"a number in hex or bytes has no sign, unless it is 'signed'");
		if (field->width > most || field->other_width > most)
			return disp_fail(-EINVAL, "its width can be at most %u", most);
	} else if (is_signed) {
		return disp_fail(-EINVAL, "'signed' is for a number in hex or bytes");
	}
	if (field->number_flags & PANEL_SPEC_UNPADDED &&
	    (field->encoding != PANEL_ENCODING_DECIMAL || field->other_width))
		return disp_fail(-EINVAL, "unpadded is for decimal digits, without a second width");
	if (field->is_nibble &&
	    (field->encoding != PANEL_ENCODING_BINARY || field->max > 15 || field->scale > 1 ||
	     field->number_flags || field->width || field->n_words || field->unavailable.len))
		return disp_fail(-EINVAL, "a nibble is a plain range within 0..15, in bytes");
	needed = MAX(width_of(field, field->min * field->scale),
		     width_of(field, field->max * field->scale));
	if (!field->width)
		field->width = needed;
	if (field->width < needed ||
	    (field->other_width && field->other_width < needed &&
	     (field->encoding != PANEL_ENCODING_DECIMAL || field->decimals)))
		return disp_fail(-EINVAL, "the range needs a width of %u", needed);
	return 0;
}

static bool makes_a_list(const struct disp_field *field)
{
	const size_t len = field->n_words ? field->words[0].reply[0].len : 0;

	for (size_t i = 0; i < field->n_words; i++)
		if (field->words[i].reply[0].len != len || field->words[i].reply[1].len)
			return false;
	return len && field->type == DISP_FIELD_CHOICE && !field->unavailable.len;
}

int disp_check_field(const struct disp_model *model, struct disp_field *field)
{
	if (field->type == DISP_FIELD_CHOICE && !field->n_words)
		return disp_fail(-EINVAL, "it has no values");
	if ((field->type == DISP_FIELD_TEXT || field->type == DISP_FIELD_BITS) && field->n_words)
		return disp_fail(-EINVAL, "%s cannot have words too",
				 field->n_bits ? "bits" : "a text");
	if (field->type == DISP_FIELD_TEXT && field->is_counted &&
	    field->encoding == PANEL_ENCODING_HEX)
		return disp_fail(-EINVAL, "a text cannot be both counted and in hex");
	if (field->type == DISP_FIELD_ADDRESS && model->protocol->binary)
		field->width = 4;
	if (field->type == DISP_FIELD_BITS && field->encoding == PANEL_ENCODING_HEX)
		field->width = 2;
	if (field->is_list && !makes_a_list(field))
		return disp_fail(-EINVAL,
				 "a list has only words, each with one code, all of one length");
	return field->type == DISP_FIELD_NUMBER || field->n_bits ? finish_number(field) : 0;
}
