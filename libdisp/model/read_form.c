// SPDX-License-Identifier: LGPL-2.1-or-later
/* Framing files: frames, as in "AA {id} {length} {payload}", and patterns, as in "4E $1 *". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "disp_framing.h"
#include "value.h"

#define BLANKS " \t"
#define HEX_DIGITS "0123456789abcdefABCDEF"

struct lexer {
	const char *rest;
	/* One of { } |, a word, or [text] with its brackets; empty at the end. */
	char token[DISP_FIELD_SIZE];
};

static void advance(struct lexer *lex)
{
	const char *at = lex->rest + strspn(lex->rest, BLANKS);
	size_t len = strcspn(at, *at == '[' ? "]" : BLANKS "{}[|");

	if (at[len] && (!len || *at == '['))
		len++;
	/* What is cut off here is too long for any use, and is refused as that. */
	snprintf(lex->token, sizeof(lex->token), "%.*s", (int)len, at);
	lex->rest = at + len;
}

static bool is_at(const struct lexer *lex, const char *word)
{
	return disp_same_word(lex->token, word);
}

static bool take(struct lexer *lex, const char *word)
{
	if (!is_at(lex, word))
		return false;
	advance(lex);
	return true;
}

static bool is_hex(const char *text)
{
	return *text && !text[strspn(text, HEX_DIGITS)];
}

int disp_read_code(const char *text, long max, long *value)
{
	if (strncasecmp(text, "0x", 2) != 0 || !is_hex(text + 2))
		return disp_parse_int(text, 0, max, value);
	*value = strtol(text + 2, NULL, 16);
	return *value > max ? disp_fail(-EINVAL, "'%.64s' is above %ld", text, max) : 0;
}

/* Takes one word of hex pairs, or one [text]. */
static int take_bytes(struct lexer *lex, struct disp_payload *bytes)
{
	const char *token = lex->token, *digits = token + (strncasecmp(token, "0x", 2) ? 0 : 2);
	const size_t len = strlen(token);
	bool fits;

	if (*token == '[') {
		if (token[len - 1] != ']')
			return disp_fail(
				-EINVAL,
				"'%.64s' lacks its ]; after a blank, write # as 23 and ; as 3B",
				token);
		if (len == 2 || !panel_is_text(panel_span(token, len)))
			return disp_fail(-EINVAL, "'%.64s' is not printable ASCII; use hex", token);
		fits = disp_payload_add(bytes, token + 1, len - 2);
	} else if (is_hex(digits) && strlen(digits) % 2 == 0) {
		fits = disp_payload_add_hex(bytes, digits);
	} else if (*token) {
		return disp_fail(-EINVAL,
				 "'%.64s' is neither bytes in hex, as 0D, nor text, as [OK]",
				 token);
	} else {
		return disp_fail(-EINVAL, "it ends too early; is a } missing?");
	}
	advance(lex);
	return fits ? 0 : disp_fail(-EINVAL, "it is longer than %d bytes", PANEL_PAYLOAD_MAX);
}

static int store_bytes(const struct disp_payload *bytes, struct panel_part *part)
{
	if (bytes->len > PANEL_BYTES_MAX)
		return disp_fail(-EINVAL, "a part in braces holds at most %d bytes",
				 PANEL_BYTES_MAX);
	part->bytes.len = (uint8_t)bytes->len;
	memcpy(part->bytes.data, bytes->data, bytes->len);
	return 0;
}

static int take_number(struct lexer *lex, const char *text, uint16_t *number)
{
	long value;

	if (disp_read_code(text, UINT16_MAX, &value))
		return -EINVAL;
	*number = (uint16_t)value;
	advance(lex);
	return 0;
}

/* "3", "2-4", or "2-" for as many as fit, which leaves @part->max at UINT16_MAX. */
static int take_size(struct lexer *lex, struct panel_part *part)
{
	char *most = lex->token;
	long least;

	strsep(&most, "-");
	if (disp_parse_int(lex->token, 0, PANEL_PAYLOAD_MAX, &least))
		return -EINVAL;
	part->min = (uint16_t)least;
	return take_number(lex, !most ? lex->token : *most ? most : "0xFFFF", &part->max);
}

static bool is_at_size(const struct lexer *lex)
{
	return *lex->token >= '0' && *lex->token <= '9';
}

static int take_payload_option(struct lexer *lex, struct panel_part *part)
{
	struct disp_payload bytes = { 0 };

	if (is_at_size(lex))
		return take_size(lex, part);
	if (take(lex, "without"))
		return take_bytes(lex, &bytes) ? -EINVAL : store_bytes(&bytes, part);
	if (take(lex, "upper"))
		part->flags |= PANEL_PART_UPPER;
	else if (take(lex, "padded"))
		part->flags |= PANEL_PART_PADDED;
	else
		return disp_fail(-EINVAL, "'%.64s' is not a size, without, upper or padded",
				 lex->token);
	return 0;
}

static int take_number_option(struct lexer *lex, struct panel_part *part)
{
	const bool is_sum = panel_part_is_checksum(part);

	if (is_at_size(lex))
		return take_size(lex, part);
	if (is_sum ? take(lex, "from") : *lex->token == '+')
		return take_number(lex, lex->token + !is_sum, &part->offset);
	if (take(lex, "decimal"))
		part->encoding = PANEL_ENCODING_DECIMAL;
	else if (take(lex, "hex"))
		part->encoding = PANEL_ENCODING_HEX;
	else if (take(lex, "lower"))
		part->flags |= PANEL_PART_LOWER;
	else
		return disp_fail(-EINVAL, "'%.64s' is not a width, decimal, hex, lower or %s",
				 lex->token, is_sum ? "from N" : "+N");
	return 0;
}

/* What follows a {, with the }. */
static int take_part(struct lexer *lex, struct panel_part *part)
{
	/* By enum panel_part_type, from PANEL_PART_ANY. */
	static const char *const names[] = {
		"any", "end", "keyword", "payload", "id", "length", "xor", "sum", "negated_sum",
	};
	struct disp_payload bytes = { 0 };
	char near[DISP_FIELD_SIZE];
	size_t i = 0;
	int err = 0;

	while (!take(lex, names[i]))
		if (++i == DISP_COUNT(names))
			return disp_fail(-EINVAL, "unknown part {%.64s}; use %s", lex->token,
					 disp_suggest(lex->token, names, i, i, near, sizeof(near)));
	part->type = (uint8_t)(PANEL_PART_ANY + i);
	if (!panel_part_is_fixed(part)) {
		part->min = 1;
		part->max = part->type == PANEL_PART_PAYLOAD ? UINT16_MAX : 1;
		part->encoding = part->type == PANEL_PART_PAYLOAD ? 0 : PANEL_ENCODING_BINARY;
	}
	while (!err && !take(lex, "}")) {
		if (!*lex->token || is_at(lex, "{"))
			err = disp_fail(-EINVAL, "{%s lacks its }", names[i]);
		else if (panel_part_is_fixed(part))
			err = take_bytes(lex, &bytes);
		else if (part->type == PANEL_PART_PAYLOAD)
			err = take_payload_option(lex, part);
		else
			err = take_number_option(lex, part);
	}
	if (err)
		return err;
	if (part->min > part->max)
		return disp_fail(-EINVAL, "{%s} has a range that runs backwards", names[i]);
	if (!panel_part_is_fixed(part))
		return 0;
	return bytes.len ?
		       store_bytes(&bytes, part) :
		       disp_fail(-EINVAL, "{%s} needs bytes, as in {%s 0D}", names[i], names[i]);
}

static int next_part(struct panel_form *form, size_t *n, struct panel_part **part)
{
	if (*n == PANEL_PARTS_MAX)
		return disp_fail(-EINVAL, "a frame has at most %d parts", PANEL_PARTS_MAX);
	*part = &form->parts[(*n)++];
	return 0;
}

/* Bytes that follow each other share a part, as far as they fit. */
static int take_literal(struct lexer *lex, struct panel_form *form, size_t *n)
{
	struct panel_part *part = *n ? &form->parts[*n - 1] : NULL;
	struct disp_payload bytes = { 0 };

	if (take_bytes(lex, &bytes))
		return -EINVAL;
	for (size_t i = 0; i < bytes.len; i++) {
		if ((!part || part->type != PANEL_PART_LITERAL ||
		     part->bytes.len == PANEL_BYTES_MAX) &&
		    next_part(form, n, &part))
			return -EINVAL;
		part->type = PANEL_PART_LITERAL;
		part->bytes.data[part->bytes.len++] = bytes.data[i];
	}
	return 0;
}

/* Gives a payload without an upper limit all the room that the other parts leave. */
static void fill_room(struct panel_form *form, struct panel_part *open)
{
	const struct panel_part *length = panel_form_find(form, PANEL_PART_LENGTH);
	long frame = PANEL_FRAME_MAX, most = PANEL_PAYLOAD_MAX, countable = 1;

	open->max = open->min;
	for (size_t i = 0; i < PANEL_PARTS_MAX; i++)
		frame -=
			(long)(panel_part_min(&form->parts[i]) + panel_part_slack(&form->parts[i]));
	most = min_t(long, most - (long)panel_form_payload_min(form), frame);
	if (length) {
		for (size_t i = 0; i < length->max && countable <= UINT16_MAX; i++)
			countable *= panel_encoding_base(length->encoding);
		most = min_t(long, most, countable - 1 - length->offset - open->min);
	}
	open->max += max_t(long, most, 0);
}

int disp_read_form(const char *text, struct panel_form *form)
{
	struct lexer lex = { .rest = text };
	struct panel_part *part, *open = NULL;
	size_t n = 0;

	for (advance(&lex); *lex.token;) {
		if (!take(&lex, "{")) {
			if (take_literal(&lex, form, &n))
				return -EINVAL;
			continue;
		}
		if (open && is_at(&lex, "payload"))
			return disp_fail(-EINVAL,
					 "only the last part of the payload may vary in length");
		if (next_part(form, &n, &part) || take_part(&lex, part))
			return -EINVAL;
		if (part->type == PANEL_PART_PAYLOAD && part->max == UINT16_MAX)
			open = part;
	}
	if (open)
		fill_room(form, open);
	return n ? 0 : disp_fail(-EINVAL, "it is empty");
}

struct pattern {
	uint16_t cells[PANEL_CELLS_MAX];
	size_t n;
};

static int add_cell(struct pattern *pattern, unsigned int cell)
{
	for (size_t i = 0; cell == PANEL_CELL_REST && i < pattern->n; i++)
		if (pattern->cells[i] == cell)
			return disp_fail(-EINVAL, "a pattern can have only one *");
	if (pattern->n == PANEL_CELLS_MAX)
		return disp_fail(-EINVAL, "a pattern has at most %d places; end it earlier with *",
				 PANEL_CELLS_MAX);
	pattern->cells[pattern->n++] = (uint16_t)cell;
	return 0;
}

static int take_cells(struct lexer *lex, bool of_reply, struct pattern *pattern)
{
	struct disp_payload bytes = { 0 };
	long place;
	int err;

	if (take(lex, "??"))
		return add_cell(pattern, PANEL_CELL_ANY);
	if (take(lex, "*"))
		return add_cell(pattern, PANEL_CELL_REST);
	if (*lex->token == '$') {
		if (!of_reply)
			return disp_fail(-EINVAL, "%.64s can only stand in a reply", lex->token);
		if (disp_parse_int(lex->token + 1, 1, PANEL_CELL_VALUE + 1, &place))
			return -EINVAL;
		advance(lex);
		return add_cell(pattern, PANEL_CELL_REQUEST | (place - 1));
	}
	err = take_bytes(lex, &bytes);
	for (size_t i = 0; i < bytes.len && !err; i++)
		err = add_cell(pattern, PANEL_CELL_BYTE | bytes.data[i]);
	return err;
}

/* Takes "A | B | C". Returns how many, or a negative errno. */
static int take_patterns(struct lexer *lex, bool of_reply, struct pattern *patterns)
{
	int n = 0;

	do {
		if (n == PANEL_RULES_MAX)
			return disp_fail(-EINVAL, "a file has at most %d rules", PANEL_RULES_MAX);
		while (*lex->token && !is_at(lex, "|") && !is_at(lex, "when"))
			if (take_cells(lex, of_reply, &patterns[n]))
				return -EINVAL;
		if (!patterns[n++].n)
			return disp_fail(-EINVAL, "a pattern is empty; * stands for anything");
	} while (take(lex, "|"));
	return n;
}

int disp_read_rules(const char *text, enum panel_rule_kind kind, struct panel_rule *rules,
		    size_t *n)
{
	struct pattern requests[PANEL_RULES_MAX] = { 0 }, replies[PANEL_RULES_MAX] = { 0 };
	struct lexer lex = { .rest = text };
	int n_requests = 1, n_replies = 1;

	advance(&lex);
	if (kind >= PANEL_RULE_ANSWER)
		n_replies = take_patterns(&lex, true, replies);
	if (n_replies > 0 && (kind < PANEL_RULE_ANSWER || take(&lex, "when")))
		n_requests = take_patterns(&lex, false, requests);
	if (n_replies < 0 || n_requests < 0)
		return -EINVAL;
	if (*lex.token)
		return disp_fail(-EINVAL, "'when' stands once, after the patterns of a reply");

	for (int i = 0; i < n_replies * n_requests; i++, (*n)++) {
		if (*n == PANEL_RULES_MAX)
			return disp_fail(-EINVAL, "a file has at most %d rules", PANEL_RULES_MAX);
		rules[*n].kind = kind;
		memcpy(rules[*n].request, requests[i % n_requests].cells, sizeof(rules->request));
		memcpy(rules[*n].reply, replies[i / n_requests].cells, sizeof(rules->reply));
	}
	return 0;
}
