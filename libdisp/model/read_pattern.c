// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: the shapes of payloads, as in "TIM:PRG{index}{enabled}[{day}]". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define PARTS_MAX 96

struct builder {
	struct disp_reader *r;
	const struct disp_scope *scope;
	/* The payload that is being built, of the first in @pattern. */
	struct disp_pattern *pattern;
	struct disp_part parts[PARTS_MAX];
	size_t n_parts, n_steps;
	/* By field: the pieces that have their place, a bit each, and the last of those places. */
	unsigned int placed[DISP_FIELDS_MAX];
	struct disp_part *last[DISP_FIELDS_MAX];
	/* The number of fields up to the last that has one. */
	size_t n_fields;
	bool in_tail, has_index;
	/* Fixed bytes not yet made a part. */
	struct disp_payload bytes;
};

/* Format 1 has capitals and no blanks. Later ones take the text as it stands. */
static int read_wire_text(const char *text, bool as_typed, struct disp_payload *payload)
{
	for (const char *at = text; *at; at++) {
		uint8_t byte = (uint8_t)*at;

		if (byte == '\\') {
			char pair[3] = { 0 };

			if ((at[1] != 'x' && at[1] != 'X') ||
			    strspn(at + 2, "0123456789abcdefABCDEF") < 2)
				return disp_fail(-EINVAL, "in '%.64s', \\ must start \\xNN", text);
			memcpy(pair, at + 2, 2);
			byte = (uint8_t)strtoul(pair, NULL, 16);
			at += 3;
		} else if (!as_typed && (byte == ' ' || byte == '\t')) {
			continue;
		} else if (!as_typed && byte >= 'a' && byte <= 'z') {
			byte -= 'a' - 'A';
		}
		if (byte < ' ' || byte > '~')
			return disp_fail(-EINVAL,
					 "'%.64s' holds a byte that is not printable ASCII", text);
		if (!disp_payload_add(payload, &byte, 1))
			return disp_fail(-EINVAL, "it is longer than %d bytes", PANEL_PAYLOAD_MAX);
	}
	return 0;
}

int disp_read_wire(const struct disp_model *model, const char *text, struct disp_payload *payload)
{
	if (!model->protocol->binary)
		return read_wire_text(text, model->format > 1, payload);
	if (!disp_payload_add_hex(payload, text))
		return disp_fail(-EINVAL, "'%.64s' is not bytes in hex, such as 'AC 09'", text);
	return 0;
}

int disp_read_short_wire(const struct disp_model *model, const char *text,
			 struct panel_bytes *bytes)
{
	struct disp_payload payload = { 0 };
	char copy[DISP_INI_LINE_MAX + 1];
	int err;

	snprintf(copy, sizeof(copy), "%s", text);
	err = disp_read_wire(model, disp_trim(copy), &payload);
	if (err)
		return err;
	if (payload.len > sizeof(bytes->data))
		return disp_fail(-EINVAL, "'%.64s' is longer than %d bytes", text, PANEL_BYTES_MAX);
	bytes->len = (uint8_t)payload.len;
	memcpy(bytes->data, payload.data, payload.len);
	return 0;
}

static int add_part(struct builder *b, struct disp_part part)
{
	if (b->n_parts == PARTS_MAX)
		return disp_fail(-EINVAL, "it has more than %d parts", PARTS_MAX);
	b->parts[b->n_parts++] = part;
	return 0;
}

static int flush_bytes(struct builder *b)
{
	const size_t len = b->bytes.len;
	uint8_t *bytes;

	if (!len)
		return 0;
	bytes = disp_reader_alloc(b->r, len, 1);
	if (!bytes)
		return -ENOMEM;
	b->bytes.len = 0;
	return add_part(b, (struct disp_part){ .type = DISP_PART_BYTES,
					       .bytes = memcpy(bytes, b->bytes.data, len),
					       .len = len });
}

static int add_index(struct builder *b)
{
	const struct disp_payload *index = &b->scope->index;

	if (!index->len)
		return disp_fail(-EINVAL, "{index} needs the key 'index'");
	b->has_index = true;
	if (!disp_payload_add(&b->bytes, index->data, index->len))
		return disp_fail(-EINVAL, "it is longer than %d bytes", PANEL_PAYLOAD_MAX);
	return 0;
}

/* Notes that @piece of the field @name has a place. Returns the field's index. */
static int place_field(struct builder *b, const char *name, const char *piece_name,
		       enum disp_piece *piece)
{
	const struct disp_setting *setting = b->scope->setting;
	size_t i = 0;

	while (i < setting->n_fields && !disp_same_word(name, setting->fields[i].name))
		i++;
	if (setting->model->format < 2 && b->n_fields < setting->n_fields && i != b->n_fields)
		return disp_fail(-EINVAL,
				 "{%.64s} stands where {%s} should; keep the fields' order", name,
				 setting->fields[b->n_fields].name);
	if (i == setting->n_fields)
		return disp_fail(-EINVAL, "{%.64s} is not a field; add 'value' or 'field.NAME'",
				 name);
	if (disp_piece_find(&setting->fields[i], piece_name, piece))
		return -EINVAL;
	if (b->placed[i] & (1U << *piece | 1U << DISP_PIECE_WHOLE) || (b->placed[i] && !*piece))
		return disp_fail(-EINVAL, "{%.64s} is given twice", name);
	b->placed[i] |= 1U << *piece;
	b->n_fields = i + 1 > b->n_fields ? i + 1 : b->n_fields;
	return (int)i;
}

/* "field", "field.piece" or "field=field". */
static int add_field(struct builder *b, char *text)
{
	const struct disp_field *fields = b->scope->setting->fields;
	const bool is_newer = b->r->model->format > 1;
	char *twin = text, *piece = strsep(&twin, is_newer ? "=" : "");
	const char *name = strsep(&piece, is_newer ? "." : "");
	const struct disp_part *before = b->n_parts ? &b->parts[b->n_parts - 1] : NULL;
	struct disp_part part = { .type = DISP_PART_FIELD };
	int field = place_field(b, name, piece, &part.piece), second = field;

	if (field >= 0 && twin)
		second = piece ? disp_fail(-EINVAL, "a piece cannot share its place") :
				 place_field(b, twin, NULL, &part.piece);
	if (second < 0)
		return second;
	if (b->pattern->kind == DISP_PATTERN_SET &&
	    (part.piece >= DISP_PIECE_HIGH || fields[field].is_list))
		return disp_fail(-EINVAL, "a list, or a number in pieces, can only be read");
	part.field = (size_t)field;
	part.twin = (size_t)second;
	part.is_low = fields[field].is_nibble && before && before->type == DISP_PART_FIELD &&
		      fields[before->field].is_nibble && !before->is_low &&
		      fields[before->field].is_paired == fields[field].is_paired;
	return add_part(b, part);
}

static int add_placeholder(struct builder *b, char *name, bool is_last)
{
	const enum disp_pattern_kind kind = b->pattern->kind;
	const bool is_newer = b->r->model->format > 1;
	long len;
	int err;

	if (disp_same_word(name, "index"))
		return add_index(b);
	if (kind == DISP_PATTERN_GET)
		return disp_fail(-EINVAL, "a query can hold {index} but not {%.64s}", name);
	err = flush_bytes(b);
	if (err)
		return err;
	if (!strcmp(name, "*")) {
		if (kind != DISP_PATTERN_REPLY || !is_last)
			return disp_fail(-EINVAL, "{*} can only end a reply");
		return add_part(b, (struct disp_part){ .type = DISP_PART_REST });
	}
	if (is_newer && kind == DISP_PATTERN_SET && disp_same_word(name, "keep"))
		return add_part(b, (struct disp_part){ .type = DISP_PART_KEEP });
	if (!is_newer || kind != DISP_PATTERN_REPLY ||
	    strncasecmp(name, "skip ", strlen("skip ")) != 0)
		return add_field(b, name);
	if (disp_parse_int(disp_trim(name + strlen("skip ")), 1, UINT8_MAX, &len))
		return disp_fail(-EINVAL, "skip %s", disp_error_message());
	return add_part(b, (struct disp_part){ .type = DISP_PART_SKIP, .len = (size_t)len });
}

static int start_tail(struct builder *b, char *rest)
{
	char *end = strchr(rest, ']');
	int err;

	if (b->in_tail || !b->n_fields || !end || end[1] || !strchr(rest, '{'))
		return disp_fail(-EINVAL, "[...] must hold fields, follow a field and come last");
	for (size_t i = 0; i < b->n_fields; i++)
		if (!disp_pieces_suffice(&b->scope->setting->fields[i], b->placed[i]))
			return disp_fail(-EINVAL, "[...] must hold the last fields only");
	*end = '\0';
	err = flush_bytes(b);
	b->in_tail = true;
	b->pattern->tail = b->n_parts;
	return err;
}

/* Ends a payload. */
static int end_step(struct builder *b)
{
	const struct disp_setting *setting = b->scope->setting;
	struct disp_pattern *pattern = b->pattern;
	struct disp_part *parts;
	int halves = 0, err = flush_bytes(b);

	if (err)
		return err;
	parts = disp_reader_alloc(b->r, b->n_parts, sizeof(*parts));
	if (!parts)
		return -ENOMEM;
	pattern->parts = memcpy(parts, b->parts, b->n_parts * sizeof(*parts));
	pattern->n_parts = b->n_parts;
	if (!b->in_tail)
		pattern->tail = b->n_parts;
	for (size_t i = 0; i < b->n_parts; i++) {
		if (parts[i].type != DISP_PART_FIELD)
			continue;
		b->last[parts[i].field] = &parts[i];
		if (setting->fields[parts[i].field].is_nibble)
			halves += parts[i].is_low && i != pattern->tail ? -1 : 1;
	}
	b->n_parts = 0;
	if (halves)
		return disp_fail(-EINVAL, "a nibble needs another beside it");
	return disp_check_pattern(setting, pattern);
}

static int next_step(struct builder *b)
{
	struct disp_pattern *next = disp_reader_alloc(b->r, 1, sizeof(*next));
	int err = next ? end_step(b) : -ENOMEM;

	if (err)
		return err;
	if (++b->n_steps == DISP_STEPS_MAX)
		return disp_fail(-EINVAL, "it has more than %d payloads", DISP_STEPS_MAX);
	next->kind = b->pattern->kind;
	next->continues = true;
	b->pattern->next = next;
	b->pattern = next;
	return 0;
}

static int build(struct builder *b, char *rest)
{
	const char *marks = b->r->model->format < 2 ? "{}[]" : "{}[]&";
	int err = 0;

	while (!err && *rest) {
		char *bytes = rest, *name, mark;

		rest += strcspn(rest, marks);
		mark = *rest;
		/* Blanks around an & are not sent. */
		for (char *end = rest; mark == '&' && end > bytes && end[-1] == ' ';)
			*--end = '\0';
		if (mark)
			*rest++ = '\0';
		err = disp_read_wire(b->r->model, bytes, &b->bytes);
		if (err || !mark)
			break;
		if (mark == '[') {
			err = start_tail(b, rest);
		} else if (mark == '&') {
			rest += strspn(rest, " ");
			err = next_step(b);
		} else {
			name = strsep(&rest, "}");
			if (mark != '{' || !rest)
				return disp_fail(-EINVAL, "%c lacks its partner", mark);
			err = add_placeholder(b, disp_trim(name),
					      !*rest || rest[strspn(rest, " ")] == '&');
		}
	}
	return err;
}

static int check_fields(const struct builder *b)
{
	const struct disp_setting *setting = b->scope->setting;

	for (size_t i = 0; b->pattern->kind != DISP_PATTERN_GET && i < setting->n_fields; i++) {
		if (!b->placed[i])
			return disp_fail(-EINVAL, "{%s} is missing", setting->fields[i].name);
		if (!disp_pieces_suffice(&setting->fields[i], b->placed[i]))
			return disp_fail(-EINVAL,
					 "a piece of {%s} is missing, or says what another does",
					 setting->fields[i].name);
	}
	return 0;
}

int disp_read_pattern(struct disp_reader *r, const struct disp_scope *scope,
		      enum disp_pattern_kind kind, const char *text, struct disp_pattern *pattern)
{
	struct builder b = { .r = r, .scope = scope, .pattern = pattern };
	char copy[DISP_INI_LINE_MAX + 1];
	int err;

	*pattern = (struct disp_pattern){ .kind = kind };
	snprintf(copy, sizeof(copy), "%s", text);
	err = build(&b, disp_trim(copy));
	if (!err)
		err = check_fields(&b);
	if (!err)
		err = end_step(&b);
	if (err)
		return err;
	for (size_t i = 0; i < b.n_fields; i++)
		if (b.last[i])
			b.last[i]->completes = true;
	if (kind == DISP_PATTERN_REPLY)
		return 0;
	if (scope->index.len && !b.has_index)
		return disp_fail(-EINVAL, "{index} is missing");
	return disp_check_command(scope->setting, pattern);
}

int disp_read_command(struct disp_reader *r, const struct disp_scope *scope, const char *text,
		      const char **command)
{
	const struct panel_codec *protocol = r->model->protocol;
	struct disp_payload head = { 0 };
	char name[DISP_INI_LINE_MAX + 1];
	int err;

	snprintf(name, sizeof(name), "%.*s",
		 (int)strcspn(text, r->model->format < 2 ? "{[|" : "{[|&"), text);
	err = disp_read_wire(r->model, disp_trim(name), &head);
	if (err)
		return err;
	if (!strncasecmp(text, "{index}", strlen("{index}")))
		head = scope->index;
	if (protocol->name_len && head.len > protocol->name_len)
		head.len = protocol->name_len;
	if (!protocol->binary && head.len && head.data[head.len - 1] == ':')
		head.len--;
	if (!head.len)
		return disp_fail(-EINVAL, "it starts with no command; name that with 'command'");
	if (protocol->binary)
		snprintf(name, sizeof(name), "0x%02X", head.data[0]);
	else
		snprintf(name, sizeof(name), "%.*s", (int)head.len, (const char *)head.data);
	return disp_reader_copy(r, name, command);
}
