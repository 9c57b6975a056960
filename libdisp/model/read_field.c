// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: a field's values, as in "0..100, width 3, default=DEF". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define EXCEPT_MAX 16
#define NUMBER_MAX 999999999L
#define WIDTH_MAX 10
#define DECIMALS_MAX 4

struct builder {
	struct disp_reader *r;
	struct disp_field *field;
	struct disp_word words[DISP_WORDS_MAX];
	bool in_list;
};

static int read_clauses(struct builder *b, const char *text);

static int set_type(struct builder *b, enum disp_field_type type)
{
	if (b->field->type != DISP_FIELD_CHOICE)
		return disp_fail(-EINVAL, "it has two types; keep one");
	if (b->r->model->protocol->binary && type != DISP_FIELD_NUMBER && type != DISP_FIELD_TEXT)
		return disp_fail(-EINVAL, "times, dates and addresses need a protocol of text");
	b->field->type = type;
	return 0;
}

static int read_scaled(const struct disp_field *field, char *text, long *number)
{
	text = disp_trim(text);
	if (!disp_parse_scaled(text, field->decimals, number) || labs(*number) > NUMBER_MAX)
		return disp_fail(-EINVAL, "'%.64s' is not a number of at most 9 digits", text);
	return 0;
}

static int read_range(struct disp_field *field, char *text, long min, long max)
{
	char *dots = strstr(text, "..");
	const char *point;

	if (!dots)
		return disp_fail(-EINVAL, "'%.64s' is not a range such as 0..100", text);
	*dots = '\0';
	point = strchr(dots + 2, '.');
	if (point && field->type == DISP_FIELD_NUMBER)
		field->decimals = (unsigned int)strnlen(point + 1, DECIMALS_MAX);
	if (read_scaled(field, text, &field->min) || read_scaled(field, dots + 2, &field->max))
		return -EINVAL;
	if (field->min > field->max)
		return disp_fail(-EINVAL, "the range runs backwards");
	if (field->min < min || field->max > max)
		return disp_fail(-EINVAL, "the range must lie within %ld..%ld", min, max);
	return 0;
}

static int read_text(struct builder *b, char *range)
{
	b->field->max = DISP_FIELD_SIZE - 1;
	return *range ? read_range(b->field, range, 0, DISP_FIELD_SIZE - 1) : 0;
}

static int read_datetime(struct builder *b, char *years)
{
	b->field->min = 2000;
	b->field->max = 2099;
	return *years ? read_range(b->field, years, 1970, 9999) : 0;
}

static int read_width(struct builder *b, char *text)
{
	char *second = strstr(disp_lower(text), " or ");
	long width, other = 0;

	if (second)
		*second = '\0';
	if (disp_parse_int(disp_trim(text), 1, WIDTH_MAX, &width) ||
	    (second && disp_parse_int(disp_trim(second + 4), 1, WIDTH_MAX, &other)))
		return disp_fail(-EINVAL, "width %s", disp_error_message());
	b->field->width = (unsigned int)width;
	b->field->other_width = (unsigned int)other;
	return 0;
}

static int read_step(struct builder *b, char *text)
{
	if (read_scaled(b->field, text, &b->field->step))
		return -EINVAL;
	return b->field->step > 0 ? 0 : disp_fail(-EINVAL, "a step must be above 0");
}

static int read_except(struct builder *b, char *text)
{
	long *except = disp_reader_alloc(b->r, EXCEPT_MAX, sizeof(*except));
	size_t n = 0;
	char *rest;

	if (!except)
		return -ENOMEM;
	for (char *item = strtok_r(text, " \t", &rest); item; item = strtok_r(NULL, " \t", &rest)) {
		if (n == EXCEPT_MAX)
			return disp_fail(-EINVAL, "more than %d exceptions", EXCEPT_MAX);
		if (read_scaled(b->field, item, &except[n++]))
			return -EINVAL;
	}
	b->field->except = except;
	b->field->n_except = n;
	return 0;
}

static int read_unit(struct builder *b, char *text)
{
	char safe[PANEL_WORD_SIZE];

	return disp_reader_copy(b->r, disp_escape(text, strlen(text), safe, sizeof(safe)),
				&b->field->unit);
}

static int read_hex(struct builder *b, char *text)
{
	if (!b->r->model->protocol->binary)
		b->field->encoding = PANEL_ENCODING_HEX;
	b->field->show_hex = disp_same_word(text, "code");
	if (*text && !b->field->show_hex)
		return disp_fail(-EINVAL, "'hex %.64s' is neither 'hex' nor 'hex code'", text);
	return 0;
}

/* Letter case counts here, so only the escapes of wire text apply. */
static int read_charset(struct builder *b, char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		char pair[3] = { 0 };

		*out = *in;
		if (!strncasecmp(in, "\\x", 2) && strspn(in + 2, "0123456789abcdefABCDEF") >= 2) {
			*out = (char)strtoul(memcpy(pair, in + 2, 2), NULL, 16);
			in += 3;
		}
		if (*out < ' ' || *out > '~')
			return disp_fail(-EINVAL, "characters must be printable ASCII");
		out++;
	}
	*out = '\0';
	return disp_reader_copy(b->r, text, &b->field->charset);
}

static const struct keyword {
	const char *name;
	/* The type that it gives with a width on the wire, or that it must follow. */
	enum disp_field_type type;
	bool gives_type;
	unsigned int width;
	int (*read)(struct builder *b, char *argument);
} keywords[] = {
	{ "text", DISP_FIELD_TEXT, true, 0, read_text },
	{ "time", DISP_FIELD_TIME, true, 4, NULL },
	{ "datetime", DISP_FIELD_DATETIME, true, 12, read_datetime },
	{ "address", DISP_FIELD_ADDRESS, true, 12, NULL },
	{ "width", DISP_FIELD_NUMBER, false, 0, read_width },
	{ "step", DISP_FIELD_NUMBER, false, 0, read_step },
	{ "except", DISP_FIELD_NUMBER, false, 0, read_except },
	{ "unit", DISP_FIELD_NUMBER, false, 0, read_unit },
	{ "hex", DISP_FIELD_NUMBER, false, 0, read_hex },
	{ "characters", DISP_FIELD_TEXT, false, 0, read_charset },
};

static int apply_keyword(struct builder *b, const struct keyword *keyword, char *argument)
{
	if (keyword->gives_type) {
		if (set_type(b, keyword->type))
			return -EINVAL;
		b->field->width = keyword->width;
	} else if (b->field->type != keyword->type) {
		return disp_fail(-EINVAL, "'%s' must follow %s", keyword->name,
				 keyword->type == DISP_FIELD_TEXT ? "'text'" : "a range");
	}
	if (keyword->read)
		return keyword->read(b, argument);
	return *argument ? disp_fail(-EINVAL, "nothing may follow '%s'", keyword->name) : 0;
}

/* "name=WIRE", "name=WIRE/ALSO" or "name=SENT>REPORTED". */
static int read_word(struct builder *b, char *wire)
{
	const struct panel_codec *protocol = b->r->model->protocol;
	char *name = disp_lower(disp_trim(strsep(&wire, "=")));
	char *sent = strsep(&wire, ">"), *also = wire ? wire : sent;
	char *reported = strsep(&also, "/");
	struct disp_word *word = &b->words[b->field->n_words];

	if (b->field->n_words == DISP_WORDS_MAX)
		return disp_fail(-EINVAL, "more than %d words", DISP_WORDS_MAX);
	if (disp_check_name(name, "-:.", PANEL_WORD_SIZE - 1))
		return -EINVAL;
	if (disp_field_find_word(b->field, name))
		return disp_fail(-EINVAL, "'%s' is given twice", name);
	if (disp_read_short_wire(protocol, sent, &word->set) ||
	    disp_read_short_wire(protocol, reported, &word->reply[0]) ||
	    disp_read_short_wire(protocol, also ? also : "", &word->reply[1]))
		return -EINVAL;
	if (!word->reply[0].len && (!word->set.len || word->reply[1].len))
		return disp_fail(-EINVAL, "'%s' lacks its bytes on the wire", name);
	for (const struct disp_word *other = b->words; other < word; other++)
		if (word->reply[0].len &&
		    !memcmp(&other->reply[0], &word->reply[0], sizeof(word->reply[0])))
			return disp_fail(-EINVAL, "'%s' and '%s' are the same on the wire",
					 other->name, name);
	if (disp_reader_copy(b->r, name, &word->name))
		return -ENOMEM;
	b->field->n_words++;
	return 0;
}

static int read_list(struct builder *b, const char *name)
{
	const struct disp_ini_section *lists = b->r->lists;

	if (b->in_list)
		return disp_fail(-EINVAL, "a list cannot hold another list");
	for (size_t i = 0; i < lists->n_entries; i++) {
		int err;

		if (!disp_same_word(name, lists->entries[i].key))
			continue;
		b->in_list = true;
		err = read_clauses(b, lists->entries[i].value);
		b->in_list = false;
		if (err == -EINVAL)
			disp_set_error("@%s on line %u: %s", name, lists->entries[i].line,
				       disp_error_message());
		return err;
	}
	return disp_fail(-EINVAL, "[lists] has no '%.64s'", name);
}

static int read_clause(struct builder *b, char *clause)
{
	size_t len = strcspn(clause, " \t");
	char *argument = clause + len + strspn(clause + len, " \t");

	if (!*clause)
		return 0;
	if (*clause == '@')
		return read_list(b, clause + 1);
	for (size_t i = 0; i < DISP_COUNT(keywords) && *argument != '='; i++)
		if (len == strlen(keywords[i].name) && !strncasecmp(clause, keywords[i].name, len))
			return apply_keyword(b, &keywords[i], argument);
	if (strchr(clause, '='))
		return read_word(b, clause);
	if (!strstr(clause, ".."))
		return disp_fail(
			-EINVAL,
			"'%.64s' is none of: a range such as 0..100, word=WIRE, @list, text, time, datetime, address, width, step, except, unit, hex, characters",
			clause);
	if (set_type(b, DISP_FIELD_NUMBER))
		return -EINVAL;
	return read_range(b->field, clause, -NUMBER_MAX, NUMBER_MAX);
}

static int read_clauses(struct builder *b, const char *text)
{
	char copy[DISP_INI_LINE_MAX + 1], *rest = copy;
	int err = 0;

	snprintf(copy, sizeof(copy), "%s", text);
	while (rest && !err)
		err = read_clause(b, disp_trim(strsep(&rest, ",")));
	return err;
}

static unsigned int width_of(const struct disp_field *field, long number)
{
	char text[DISP_FIELD_SIZE];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));
	unsigned int bits = field->encoding == PANEL_ENCODING_HEX ? 4 : 8, width = 1;

	if (field->encoding == PANEL_ENCODING_DECIMAL) {
		disp_field_format_number(field, number, &buf);
		return (unsigned int)buf.len;
	}
	while (number >>= bits)
		width++;
	return width;
}

static int finish_number(struct disp_field *field)
{
	unsigned int needed, most = field->encoding == PANEL_ENCODING_BINARY ? 4 : 8;

	if (field->encoding != PANEL_ENCODING_DECIMAL) {
		if (field->min < 0 || field->decimals)
			return disp_fail(-EINVAL, "a number in hex or bytes has no sign or point");
		if (field->width > most || field->other_width > most)
			return disp_fail(-EINVAL, "its width can be at most %u", most);
	}
	needed = width_of(field, field->min);
	if (needed < width_of(field, field->max))
		needed = width_of(field, field->max);
	if (!field->width)
		field->width = needed;
	if (field->width < needed || (field->other_width && field->other_width < needed))
		return disp_fail(-EINVAL, "the range needs a width of %u", needed);
	return 0;
}

int disp_read_field(struct disp_reader *r, const char *text, struct disp_field *field)
{
	struct builder b = { .r = r, .field = field };
	struct disp_word *words;
	int err;

	field->step = 1;
	field->words = b.words;
	if (r->model->protocol->binary)
		field->encoding = PANEL_ENCODING_BINARY;
	err = read_clauses(&b, text);
	field->words = NULL;
	if (err)
		return err;
	if (field->type == DISP_FIELD_CHOICE && !field->n_words)
		return disp_fail(-EINVAL, "it has no values");
	if (field->type == DISP_FIELD_TEXT && field->n_words)
		return disp_fail(-EINVAL, "a text cannot have words too");
	words = disp_reader_alloc(r, field->n_words, sizeof(*words));
	if (!words)
		return -ENOMEM;
	field->words = memcpy(words, b.words, field->n_words * sizeof(*words));
	return field->type == DISP_FIELD_NUMBER ? finish_number(field) : 0;
}
