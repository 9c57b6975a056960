// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: a field's values, as in "0..100, width 3, default=DEF". */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define EXCEPT_MAX 16
#define WIDTH_MAX 10
#define DECIMALS_MAX 4
#define BITS_MAX 8
#define SCALE_MAX 1000
#define TEXT_DEFAULT_MAX 127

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
	if (b->r->model->protocol->binary && type != DISP_FIELD_NUMBER && type != DISP_FIELD_TEXT &&
	    disp_needs_format_2(b->r->model, "a time, a date or an address in bytes"))
		return -EINVAL;
	b->field->type = type;
	return 0;
}

static int read_scaled(const struct disp_field *field, char *text, long *number)
{
	text = disp_trim(text);
	if (!disp_parse_scaled(text, field->decimals, number) || labs(*number) > DISP_NUMBER_MAX)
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
	b->field->max = TEXT_DEFAULT_MAX;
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

	if (!second && !strncmp(text, "up to ", strlen("up to "))) {
		if (disp_needs_format_2(b->r->model, "'width up to'"))
			return -EINVAL;
		b->field->number_flags |= PANEL_SPEC_NARROWS;
		text += strlen("up to ");
	}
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
	const struct disp_model *model = b->r->model;
	struct disp_field *field = b->field;
	const bool is_small = disp_same_word(text, "small");

	if ((is_small || field->type != DISP_FIELD_NUMBER) &&
	    disp_needs_format_2(model, "such 'hex'"))
		return -EINVAL;
	if (!model->protocol->binary || field->type == DISP_FIELD_TEXT)
		field->encoding = PANEL_ENCODING_HEX;
	if (is_small)
		field->number_flags |= PANEL_SPEC_SMALL_HEX;
	else if (field->type == DISP_FIELD_NUMBER && disp_same_word(text, "code"))
		field->show_hex = true;
	else if (*text)
		return disp_fail(-EINVAL,
				 "'hex %.64s' is neither 'hex' nor 'hex code' nor 'hex small'",
				 text);
	return 0;
}

static int read_bits(struct builder *b, char *text)
{
	const char **names = (const char **)disp_reader_alloc(b->r, BITS_MAX, sizeof(*names));
	struct disp_field *field = b->field;
	char *rest;

	if (!names)
		return -ENOMEM;
	field->bits = names;
	for (char *name = strtok_r(text, " \t", &rest); name; name = strtok_r(NULL, " \t", &rest)) {
		if (disp_check_name(disp_lower(name), "", PANEL_WORD_SIZE - 1))
			return -EINVAL;
		if (field->n_bits == BITS_MAX || !strcmp(name, "none") ||
		    disp_field_find_bit(field, name) >= 0)
			return disp_fail(-EINVAL,
					 "bits: give up to %d different names, and not 'none'",
					 BITS_MAX);
		if (disp_reader_copy(b->r, name, &names[field->n_bits++]))
			return -ENOMEM;
	}
	field->max = (1L << field->n_bits) - 1;
	return field->n_bits ? 0 : disp_fail(-EINVAL, "bits: name them, from the lowest");
}

static int read_divide(struct builder *b, char *text)
{
	if (disp_parse_int(text, 1, SCALE_MAX, &b->field->scale))
		return disp_fail(-EINVAL, "divide %s", disp_error_message());
	return 0;
}

static int read_signed(struct builder *b, char *text)
{
	(void)text;
	b->field->number_flags |= PANEL_SPEC_SIGNED;
	return 0;
}

static int read_unpadded(struct builder *b, char *text)
{
	(void)text;
	b->field->number_flags |= PANEL_SPEC_UNPADDED | PANEL_SPEC_NARROWS;
	return 0;
}

static int read_nibble(struct builder *b, char *text)
{
	(void)text;
	b->field->is_nibble = true;
	return 0;
}

static int read_paired(struct builder *b, char *text)
{
	b->field->is_paired = true;
	return read_nibble(b, text);
}

static int read_counted(struct builder *b, char *text)
{
	(void)text;
	b->field->is_counted = true;
	return b->r->model->protocol->binary ?
		       0 :
		       disp_fail(-EINVAL, "'counted' needs a protocol of bytes");
}

static int read_unavailable(struct builder *b, char *text)
{
	int err = disp_read_short_wire(b->r->model, text, &b->field->unavailable);

	if (!err && !b->field->unavailable.len)
		return disp_fail(-EINVAL, "'unavailable' lacks its bytes on the wire");
	return err;
}

static int read_older(struct builder *b, char *text)
{
	if (!*text)
		return disp_fail(-EINVAL, "'older' lacks its bytes on the wire");
	return disp_read_short_wire(b->r->model, text, &b->field->older);
}

static int read_else(struct builder *b, char *text)
{
	struct disp_word *word = b->field->n_words ? &b->words[b->field->n_words - 1] : NULL;

	if (!word || !word->set.len || word->fallback.len || !*text)
		return disp_fail(-EINVAL, "'else CODE' must follow a word that is sent, once");
	return disp_read_short_wire(b->r->model, text, &word->fallback);
}

static int read_unsure(struct builder *b, char *text)
{
	(void)text;
	if (!b->field->n_words || !b->words[b->field->n_words - 1].set.len)
		return disp_fail(-EINVAL, "'unsure' must follow a word that is sent");
	b->words[b->field->n_words - 1].is_unsure = true;
	return 0;
}

static int read_repeated(struct builder *b, char *text)
{
	(void)text;
	b->field->is_list = true;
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

#define NUMBER (1U << DISP_FIELD_NUMBER)
#define TEXT (1U << DISP_FIELD_TEXT)
#define IN_HEX \
	(NUMBER | TEXT | 1U << DISP_FIELD_TIME | 1U << DISP_FIELD_DATETIME | 1U << DISP_FIELD_BITS)

static const struct keyword {
	const char *name;
	int (*read)(struct builder *b, char *argument);
	/* The types that it may follow, a bit each; or else the type that it gives, and its width. */
	unsigned int follows;
	enum disp_field_type gives;
	unsigned int width;
	bool is_bare, is_newer;
} keywords[] = {
	{ "text", read_text, .gives = DISP_FIELD_TEXT },
	{ "time", .gives = DISP_FIELD_TIME, .width = 4, .is_bare = true },
	{ "datetime", read_datetime, .gives = DISP_FIELD_DATETIME, .width = 12 },
	{ "address", .gives = DISP_FIELD_ADDRESS, .width = 12, .is_bare = true },
	{ "bits", read_bits, .gives = DISP_FIELD_BITS, .is_newer = true },
	{ "width", read_width, .follows = NUMBER },
	{ "step", read_step, .follows = NUMBER },
	{ "except", read_except, .follows = NUMBER },
	{ "unit", read_unit, .follows = NUMBER },
	{ "hex", read_hex, .follows = IN_HEX },
	{ "divide", read_divide, .follows = NUMBER, .is_newer = true },
	{ "signed", read_signed, .follows = NUMBER, .is_bare = true, .is_newer = true },
	{ "unpadded", read_unpadded, .follows = NUMBER, .is_bare = true, .is_newer = true },
	{ "nibble", read_nibble, .follows = NUMBER, .is_bare = true, .is_newer = true },
	{ "paired", read_paired, .follows = NUMBER, .is_bare = true, .is_newer = true },
	{ "characters", read_charset, .follows = TEXT },
	{ "counted", read_counted, .follows = TEXT, .is_bare = true, .is_newer = true },
	{ "unavailable", read_unavailable, .follows = UINT_MAX, .is_newer = true },
	{ "list", read_repeated, .follows = UINT_MAX, .is_bare = true, .is_newer = true },
	{ "unsure", read_unsure, .follows = UINT_MAX, .is_bare = true, .is_newer = true },
	{ "else", read_else, .follows = UINT_MAX, .is_newer = true },
	{ "older", read_older, .follows = UINT_MAX, .is_newer = true },
};

static int apply_keyword(struct builder *b, const struct keyword *keyword, char *argument)
{
	if (keyword->is_newer && disp_needs_format_2(b->r->model, keyword->name))
		return -EINVAL;
	if (!keyword->follows) {
		if (set_type(b, keyword->gives))
			return -EINVAL;
		b->field->width = keyword->width;
	} else if (!(keyword->follows & 1U << b->field->type)) {
		return disp_fail(-EINVAL, "'%s' must follow %s", keyword->name,
				 keyword->follows == TEXT ? "'text'" : "a range");
	}
	if (keyword->is_bare && *argument)
		return disp_fail(-EINVAL, "nothing may follow '%s'", keyword->name);
	return keyword->read ? keyword->read(b, argument) : 0;
}

/* "WIRE/ALSO". Format 1 has two, and any further slash is part of the second. */
static int read_spellings(const struct disp_model *model, char *text, struct disp_word *word)
{
	for (size_t i = 0; text; i++) {
		if (i == DISP_SPELLINGS_MAX)
			return disp_fail(-EINVAL, "a word has at most %zu spellings", i);
		if (disp_read_short_wire(model, strsep(&text, i && model->format < 2 ? "" : "/"),
					 &word->reply[i]))
			return -EINVAL;
	}
	return 0;
}

static bool share_a_spelling(const struct disp_model *model, const struct disp_word *a,
			     const struct disp_word *b)
{
	const size_t n = model->format < 2 ? 1 : DISP_SPELLINGS_MAX;

	for (size_t i = 0; i < n; i++)
		for (size_t j = 0; j < n && a->reply[i].len; j++)
			if (!memcmp(&a->reply[i], &b->reply[j], sizeof(a->reply[0])))
				return true;
	return false;
}

/* "name=WIRE", "name=WIRE/ALSO" or "name=SENT>REPORTED". */
static int read_word(struct builder *b, char *wire)
{
	const struct disp_model *model = b->r->model;
	char *name = disp_lower(disp_trim(strsep(&wire, "=")));
	char *sent = strsep(&wire, ">");
	struct disp_word *word = &b->words[b->field->n_words];

	if (b->field->n_words == DISP_WORDS_MAX)
		return disp_fail(-EINVAL, "more than %d words", DISP_WORDS_MAX);
	if (disp_check_name(name, "-:.", PANEL_WORD_SIZE - 1))
		return -EINVAL;
	if (disp_field_find_word(b->field, name))
		return disp_fail(-EINVAL, "'%s' is given twice", name);
	/* This leaves @sent at its first spelling, if it has them. */
	if (read_spellings(model, wire ? wire : sent, word) ||
	    disp_read_short_wire(model, sent, &word->set))
		return -EINVAL;
	if (!word->reply[0].len && (!word->set.len || word->reply[1].len))
		return disp_fail(-EINVAL, "'%s' lacks its bytes on the wire", name);
	for (const struct disp_word *other = b->words; other < word; other++)
		if (share_a_spelling(model, word, other))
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
			disp_set_error("@%s on line %u: %s", name,
				       lists->entries[i].line % DISP_INI_INCLUDED,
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
			"'%.64s' is none of: a range such as 0..100, word=WIRE, @list, text, time, datetime, address, width, step, except, unit, hex, characters, bits, divide, signed, unpadded, nibble, paired, counted, unavailable, else, older, unsure, list",
			clause);
	if (set_type(b, DISP_FIELD_NUMBER))
		return -EINVAL;
	return read_range(b->field, clause, -DISP_NUMBER_MAX, DISP_NUMBER_MAX);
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

int disp_read_field(struct disp_reader *r, const char *text, struct disp_field *field)
{
	struct builder b = { .r = r, .field = field };
	struct disp_word *words;
	int err;

	field->step = 1;
	field->scale = 1;
	field->words = b.words;
	if (r->model->protocol->binary)
		field->encoding = PANEL_ENCODING_BINARY;
	err = read_clauses(&b, text);
	field->words = NULL;
	if (err)
		return err;
	words = disp_reader_alloc(r, field->n_words, sizeof(*words));
	if (!words)
		return -ENOMEM;
	field->words = memcpy(words, b.words, field->n_words * sizeof(*words));
	return disp_check_field(r->model, field);
}
