/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Internal: values between people's text and the wire. */
#ifndef DISP_VALUE_H
#define DISP_VALUE_H

#include "disp_model.h"

#define DISP_FIELD_SIZE 256
#define DISP_KEPT_MAX 8

/* The pieces of a time or a date that have been read. */
struct disp_moment {
	int pieces[DISP_PIECES];
};

/* A setting's value: the canonical text of each field that is present. */
struct disp_value {
	size_t n;
	char fields[DISP_FIELDS_MAX][DISP_FIELD_SIZE];
	/* The width of the number with two widths, as last decoded; else 0. */
	unsigned int width;
	/* A field is "unknown", since the reply had a word that the model lacks. */
	bool unlisted;
	/* The reply had the model's code for "not available". */
	bool unavailable;
	struct disp_moment moments[DISP_FIELDS_MAX];
	/* What {skip} and {*} passed over, one after the other, and where each ends. */
	struct disp_kept {
		struct disp_payload bytes;
		size_t ends[DISP_KEPT_MAX], n;
	} kept;
};

bool disp_setting_has_alias(const struct disp_setting *setting, const char *name);

const struct disp_word *disp_field_find_word(const struct disp_field *field, const char *name);
/* False for a word that is only sent, such as "default": it names no state. */
bool disp_field_reports(const struct disp_field *field, const char *text);
/* The number of the bit, or -1. */
int disp_field_find_bit(const struct disp_field *field, const char *name);
bool disp_field_parse_bits(const struct disp_field *field, const char *text, long *number);
/* Checks what a person typed and gives its canonical text. */
int disp_field_parse(const struct disp_field *field, const char *text, char out[DISP_FIELD_SIZE]);
/* A number with @decimals digits after its point, scaled to a whole one. */
bool disp_parse_scaled(const char *text, unsigned int decimals, long *number);
void disp_field_format_number(const struct disp_field *field, long number, struct disp_buf *buf);
void disp_field_syntax(const struct disp_field *field, bool writing, struct disp_buf *buf);
bool disp_date_is_valid(long year, long month, long day);

/* Appends canonical @text. A @width of 0 stands for the field's own. */
bool disp_field_encode(const struct disp_field *field, const char *text, unsigned int width,
		       struct disp_payload *payload);
/* Reads the field at the start of @data. Returns the bytes taken, or -1. @model may be NULL for a plain number. */
int disp_field_decode(const struct disp_model *model, const struct disp_field *field, bool request,
		      struct panel_span data, char out[DISP_FIELD_SIZE]);

/* A @name of NULL stands for the whole field. */
int disp_piece_find(const struct disp_field *field, const char *name, enum disp_piece *piece);
const char *disp_piece_name(enum disp_piece piece);
/* Whether the pieces, a bit each, say all of the field, and nothing twice. */
bool disp_pieces_suffice(const struct disp_field *field, unsigned int placed);
unsigned int disp_piece_width(const struct disp_field *field, enum disp_piece piece);
/* As disp_field_encode() and _decode(). @moment starts as zeros. */
bool disp_piece_encode(const struct disp_field *field, enum disp_piece piece, const char *text,
		       struct disp_payload *payload);
int disp_piece_decode(const struct disp_field *field, enum disp_piece piece, struct panel_span data,
		      struct disp_moment *moment);
bool disp_moment_format(const struct disp_field *field, const struct disp_moment *moment,
			char out[DISP_FIELD_SIZE]);

int disp_value_parse(const struct disp_setting *setting, const char *text,
		     struct disp_value *value);
int disp_value_format(const struct disp_setting *setting, const struct disp_value *value, char *out,
		      size_t size);
/* As disp_setting_agrees(). */
bool disp_value_agrees(const struct disp_setting *setting, const struct disp_value *wanted,
		       const struct disp_value *read, bool written);
/* Whether a reply can show any part of @value. */
bool disp_value_is_reported(const struct disp_setting *setting, const struct disp_value *value);
/* Whether the fields of the optional tail are in force, under tail_when. */
bool disp_value_has_tail(const struct disp_setting *setting, const struct disp_value *value);
/* Whether a later @reply is needed, after those before it gave @value. */
bool disp_value_wants(const struct disp_setting *setting, const struct disp_pattern *reply,
		      const struct disp_value *value);
/*
 * One payload, which is empty if it lies in a tail that @value lacks. @value may
 * be NULL for a pattern without fields.
 */
void disp_value_encode(const struct disp_setting *setting, const struct disp_pattern *pattern,
		       const struct disp_value *value, struct disp_payload *payload);
/* Whether the payload fits @pattern, which is one of the setting's. A later one adds to @value. */
bool disp_value_decode(const struct disp_setting *setting, const struct disp_pattern *pattern,
		       const uint8_t *data, size_t len, struct disp_value *value);
/*
 * Whether the payload is a reply with this setting's value, and no likelier
 * another's. @step is the setting's reply, or one that follows it.
 */
bool disp_value_decode_reply(const struct disp_setting *setting, const struct disp_pattern *step,
			     const uint8_t *data, size_t len, struct disp_value *value);
/*
 * Reads a reply that disp_value_decode_reply() refused. 0 if it only has words
 * that the model lacks; -ENODATA for another value that the model does not
 * allow; -EBADMSG if it is no answer to the query. Sets no message.
 */
int disp_value_decode_unlisted(const struct disp_setting *setting, const struct disp_pattern *step,
			       const uint8_t *data, size_t len, struct disp_value *value);

/* The fixed bytes that a pattern starts with. */
static inline size_t disp_pattern_head_len(const struct disp_pattern *pattern)
{
	return pattern->n_parts && pattern->parts[0].type == DISP_PART_BYTES ?
		       pattern->parts[0].len :
		       0;
}

#endif /* DISP_VALUE_H */
