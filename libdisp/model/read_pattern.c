// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: the shapes of payloads, as in "TIM:PRG{index}{enabled}[{day}]". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

/* Bytes before and after each field, the start of a tail, and {*}. */
#define PARTS_MAX (2 * DISP_FIELDS_MAX + 4)

struct builder {
	struct disp_reader *r;
	const struct disp_scope *scope;
	enum disp_pattern_kind kind;
	struct disp_part parts[PARTS_MAX];
	size_t n_parts, n_fields;
	/* 0 without a tail, which never comes first. */
	size_t tail;
	bool has_index;
	/* Fixed bytes not yet made a part. */
	struct disp_payload bytes;
};

static int read_wire_text(const char *text, struct disp_payload *payload)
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
		} else if (byte == ' ' || byte == '\t') {
			continue;
		} else if (byte >= 'a' && byte <= 'z') {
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

int disp_read_wire(const struct panel_codec *protocol, const char *text,
		   struct disp_payload *payload)
{
	if (!protocol->binary)
		return read_wire_text(text, payload);
	if (!disp_payload_add_hex(payload, text))
		return disp_fail(-EINVAL, "'%.64s' is not bytes in hex, such as 'AC 09'", text);
	return 0;
}

int disp_read_short_wire(const struct panel_codec *protocol, const char *text,
			 struct panel_bytes *bytes)
{
	struct disp_payload payload = { 0 };
	int err = disp_read_wire(protocol, text, &payload);

	if (err)
		return err;
	if (payload.len > sizeof(bytes->data))
		return disp_fail(-EINVAL, "'%.64s' is longer than %d bytes", text, PANEL_BYTES_MAX);
	bytes->len = (uint8_t)payload.len;
	memcpy(bytes->data, payload.data, payload.len);
	return 0;
}

static int flush_bytes(struct builder *b)
{
	uint8_t *bytes;

	if (!b->bytes.len)
		return 0;
	bytes = disp_reader_alloc(b->r, b->bytes.len, 1);
	if (!bytes)
		return -ENOMEM;
	b->parts[b->n_parts++] = (struct disp_part){
		.type = DISP_PART_BYTES,
		.bytes = memcpy(bytes, b->bytes.data, b->bytes.len),
		.len = b->bytes.len,
	};
	b->bytes.len = 0;
	return 0;
}

static int add_placeholder(struct builder *b, const char *name, bool is_last)
{
	const struct disp_setting *setting = b->scope->setting;
	const struct disp_payload *index = &b->scope->index;
	struct disp_part part = { .type = DISP_PART_FIELD, .field = b->n_fields };
	int err;

	if (disp_same_word(name, "index")) {
		if (!index->len)
			return disp_fail(-EINVAL, "{index} needs the key 'index'");
		b->has_index = true;
		if (!disp_payload_add(&b->bytes, index->data, index->len))
			return disp_fail(-EINVAL, "it is longer than %d bytes", PANEL_PAYLOAD_MAX);
		return 0;
	}
	if (b->kind == DISP_PATTERN_GET)
		return disp_fail(-EINVAL, "a query can hold {index} but not {%.64s}", name);
	if (!strcmp(name, "*")) {
		if (b->kind != DISP_PATTERN_REPLY || !is_last)
			return disp_fail(-EINVAL, "{*} can only end a reply");
		part.type = DISP_PART_REST;
	} else if (b->n_fields == setting->n_fields) {
		return disp_fail(-EINVAL, "{%.64s} is not a field; add 'value' or 'field.NAME'",
				 name);
	} else if (!disp_same_word(name, setting->fields[b->n_fields].name)) {
		return disp_fail(-EINVAL,
				 "{%.64s} stands where {%s} should; keep the fields' order", name,
				 setting->fields[b->n_fields].name);
	} else {
		b->n_fields++;
	}
	err = flush_bytes(b);
	b->parts[b->n_parts++] = part;
	return err;
}

static int start_tail(struct builder *b, char *rest)
{
	char *end = strchr(rest, ']');
	int err;

	if (b->tail || !b->n_fields || !end || end[1] || !strchr(rest, '{'))
		return disp_fail(-EINVAL, "[...] must hold fields, follow a field and come last");
	*end = '\0';
	err = flush_bytes(b);
	b->tail = b->n_parts;
	return err;
}

static int build(struct builder *b, char *rest)
{
	int err = 0;

	while (!err && *rest) {
		char *bytes = rest, *name, mark;

		rest += strcspn(rest, "{}[]");
		mark = *rest;
		if (mark)
			*rest++ = '\0';
		err = disp_read_wire(b->r->model->protocol, bytes, &b->bytes);
		if (err || !mark)
			break;
		if (mark == '[') {
			err = start_tail(b, rest);
			continue;
		}
		name = strsep(&rest, "}");
		if (mark != '{' || !rest)
			return disp_fail(-EINVAL, "%c lacks its partner", mark);
		err = add_placeholder(b, disp_trim(name), !*rest);
	}
	return err ? err : flush_bytes(b);
}

static void widen(size_t len, size_t *least, size_t *most)
{
	if (len && len < *least)
		*least = len;
	if (len > *most)
		*most = len;
}

/* Adds the field's shortest and longest form to the sums. */
static void measure(const struct disp_field *field, bool request, size_t *sum_least,
		    size_t *sum_most)
{
	size_t least = SIZE_MAX, most = 0;

	if (field->type == DISP_FIELD_TEXT) {
		least = (size_t)field->min;
		most = (size_t)field->max;
	}
	widen(field->width, &least, &most);
	widen(field->other_width, &least, &most);
	for (size_t i = 0; i < field->n_words; i++)
		widen(request ? field->words[i].set.len : field->words[i].reply[0].len, &least,
		      &most);
	*sum_least += most ? least : 0;
	*sum_most += most;
}

static int check(const struct builder *b)
{
	const struct disp_setting *setting = b->scope->setting;
	const struct panel_codec *protocol = b->r->model->protocol;
	size_t least = 0, most = 0;

	if (b->kind != DISP_PATTERN_GET && b->n_fields < setting->n_fields)
		return disp_fail(-EINVAL, "{%s} is missing", setting->fields[b->n_fields].name);
	for (size_t i = 0; i < b->n_parts; i++) {
		const struct disp_part *part = &b->parts[i];

		if (part->type == DISP_PART_REST)
			return i ? 0 : disp_fail(-EINVAL, "it is empty");
		if (part->type == DISP_PART_FIELD)
			measure(&setting->fields[part->field], b->kind == DISP_PATTERN_SET, &least,
				&most);
		least += part->len;
		most += part->len;
	}
	if (!least)
		return disp_fail(-EINVAL, "it can be empty");
	if (protocol->payload_len && (b->tail || least != most || most != protocol->payload_len))
		return disp_fail(-EINVAL, "it can have %zu characters; a %s payload always has %zu",
				 most == protocol->payload_len ? least : most, protocol->name,
				 protocol->payload_len);
	if (most > protocol->payload_max)
		return disp_fail(-EINVAL, "it can be longer than %zu bytes", protocol->payload_max);
	if (b->kind != DISP_PATTERN_REPLY && b->scope->index.len && !b->has_index)
		return disp_fail(-EINVAL, "{index} is missing");
	return 0;
}

/* One of the values that may be sent: a word by its number, or past those, an end of the range. */
static bool sample(const struct disp_field *field, size_t n, char out[DISP_FIELD_SIZE])
{
	struct disp_buf buf = disp_buf_on(out, DISP_FIELD_SIZE);

	if (n < field->n_words) {
		disp_buf_add(&buf, "%s", field->words[n].name);
		return field->words[n].set.len;
	}
	if (field->type == DISP_FIELD_NUMBER)
		disp_field_format_number(field, n == field->n_words ? field->min : field->max,
					 &buf);
	else if (field->type != DISP_FIELD_CHOICE)
		disp_buf_add(&buf, "%0*d", (int)field->width, 0);
	return field->type != DISP_FIELD_CHOICE;
}

static int check_form(const struct disp_setting *setting, const struct disp_pattern *pattern,
		      const struct disp_value *value)
{
	const struct panel_codec *protocol = setting->model->protocol;
	char shown[DISP_FIELD_SIZE];
	struct disp_payload payload;

	disp_value_encode(setting, pattern, value, &payload);
	if (panel_codec_classify(protocol, panel_span(payload.data, payload.len)) &
	    (value ? PANEL_PAYLOAD_COMMAND : PANEL_PAYLOAD_QUERY))
		return 0;
	disp_payload_format(protocol, payload.data, payload.len, shown, sizeof(shown));
	return disp_fail(-EINVAL, "'%s' is not a %s of the %s protocol", shown,
			 value ? "command" : "query", protocol->name);
}

/* The first field may hold part of the command's name, so all its words are tried. */
static int check_command(const struct disp_setting *setting, const struct disp_pattern *pattern)
{
	struct disp_value value = { .n = setting->n_fields };

	for (size_t i = value.n; i--;) {
		const struct disp_field *field = &setting->fields[i];
		char text[DISP_FIELD_SIZE];
		bool found = false;

		for (size_t n = 0; n < field->n_words + 2; n++) {
			if (!sample(field, n, text))
				continue;
			found = true;
			memcpy(value.fields[i], text, sizeof(text));
			if (!i && check_form(setting, pattern, &value))
				return -EINVAL;
		}
		if (!found)
			return disp_fail(-EINVAL, "{%s} has no value that can be sent",
					 field->name);
	}
	return check_form(setting, pattern, &value);
}

int disp_read_pattern(struct disp_reader *r, const struct disp_scope *scope,
		      enum disp_pattern_kind kind, const char *text, struct disp_pattern *pattern)
{
	struct builder b = { .r = r, .scope = scope, .kind = kind };
	char copy[DISP_INI_LINE_MAX + 1];
	struct disp_part *parts;
	int err;

	snprintf(copy, sizeof(copy), "%s", text);
	err = build(&b, disp_trim(copy));
	if (!err)
		err = check(&b);
	if (err)
		return err;
	parts = disp_reader_alloc(r, b.n_parts, sizeof(*parts));
	if (!parts)
		return -ENOMEM;
	pattern->parts = memcpy(parts, b.parts, b.n_parts * sizeof(*parts));
	pattern->n_parts = b.n_parts;
	pattern->tail = b.tail ? b.tail : b.n_parts;
	if (kind == DISP_PATTERN_SET)
		return check_command(scope->setting, pattern);
	return kind == DISP_PATTERN_GET ? check_form(scope->setting, pattern, NULL) : 0;
}

int disp_read_command(struct disp_reader *r, const char *text, const char **command)
{
	const struct panel_codec *protocol = r->model->protocol;
	struct disp_payload head = { 0 };
	char name[DISP_INI_LINE_MAX + 1];
	int err;

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(text, "{[|"), text);
	err = disp_read_wire(protocol, name, &head);
	if (err)
		return err;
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
