// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: whether the payloads of a pattern suit the protocol. */
#include <string.h>

#include "reader.h"

static void widen(size_t len, size_t *least, size_t *most)
{
	if (len && len < *least)
		*least = len;
	if (len > *most)
		*most = len;
}

/* Adds the part's shortest and longest form to the sums. */
static void measure(const struct disp_field *field, const struct disp_part *part, bool request,
		    size_t *sum_least, size_t *sum_most)
{
	const size_t per_character = field->encoding == PANEL_ENCODING_HEX ? 2 : 1;
	size_t least = SIZE_MAX, most = 0;

	if (part->is_low)
		return;
	if (field->type == DISP_FIELD_TEXT) {
		least = (size_t)field->min * per_character + field->is_counted;
		most = (size_t)field->max * per_character + field->is_counted;
	}
	widen(part->piece ? disp_piece_width(field, part->piece) : field->width, &least, &most);
	widen(field->other_width, &least, &most);
	widen(!!(field->number_flags & (request ? PANEL_SPEC_UNPADDED : PANEL_SPEC_NARROWS)),
	      &least, &most);
	for (size_t i = 0; i < field->n_words; i++)
		widen(request ? field->words[i].set.len : field->words[i].reply[0].len, &least,
		      &most);
	*sum_least += most ? least : 0;
	*sum_most += most;
}

int disp_check_pattern(const struct disp_setting *setting, struct disp_pattern *pattern)
{
	const struct panel_codec *protocol = setting->model->protocol;
	const bool has_tail = pattern->tail && pattern->tail < pattern->n_parts;
	bool is_open = false;
	size_t most = 0;

	for (size_t i = 0; i < pattern->n_parts; i++) {
		const struct disp_part *part = &pattern->parts[i];

		is_open |= part->type == DISP_PART_REST || part->type == DISP_PART_KEEP;
		if (part->type == DISP_PART_FIELD)
			measure(&setting->fields[part->field], part,
				pattern->kind == DISP_PATTERN_SET, &pattern->least, &most);
		pattern->least += part->len;
		most += part->len;
	}
	if (is_open)
		return pattern->n_parts > 1 ? 0 : disp_fail(-EINVAL, "it is empty");
	/* A reply may be a text alone, which then is not empty. */
	if (pattern->kind == DISP_PATTERN_REPLY ? !most : !pattern->least)
		return disp_fail(-EINVAL, "it can be empty");
	if (protocol->payload_len &&
	    (has_tail || pattern->least != most || most != protocol->payload_len))
		return disp_fail(-EINVAL, "it can have %zu characters; a %s payload always has %zu",
				 most == protocol->payload_len ? pattern->least : most,
				 protocol->name, protocol->payload_len);
	/* A text in a reply is as long as the display makes it. */
	if ((pattern->kind == DISP_PATTERN_REPLY && setting->model->format > 1 ?
		     pattern->least :
		     most) > protocol->payload_max)
		return disp_fail(-EINVAL, "it can be longer than %zu bytes", protocol->payload_max);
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
	switch (field->type) {
	case DISP_FIELD_CHOICE:
		return false;
	case DISP_FIELD_NUMBER:
	case DISP_FIELD_BITS:
		disp_field_format_number(field, n == field->n_words ? field->min : field->max,
					 &buf);
		break;
	case DISP_FIELD_TEXT:
		disp_buf_add(&buf, "%0*d", (int)field->min, 0);
		break;
	case DISP_FIELD_TIME:
		disp_buf_add(&buf, "00:00");
		break;
	case DISP_FIELD_DATETIME:
		disp_buf_add(&buf, "%ld-01-01 00:00", field->min);
		break;
	case DISP_FIELD_ADDRESS:
		disp_buf_add(&buf, "0.0.0.0");
		break;
	}
	return true;
}

static bool has_keep(const struct disp_pattern *pattern)
{
	for (size_t i = 0; i < pattern->n_parts; i++)
		if (pattern->parts[i].type == DISP_PART_KEEP)
			return true;
	return false;
}

static int check_form(const struct disp_setting *setting, const struct disp_pattern *pattern,
		      const struct disp_value *value)
{
	const struct panel_codec *protocol = setting->model->protocol;
	char shown[DISP_FIELD_SIZE];
	struct disp_payload payload;

	for (; pattern; pattern = pattern->next) {
		disp_value_encode(setting, pattern, value, &payload);
		if (has_keep(pattern) ||
		    panel_codec_classify(protocol, panel_span(payload.data, payload.len)) &
			    (value ? PANEL_PAYLOAD_COMMAND : PANEL_PAYLOAD_QUERY))
			continue;
		disp_payload_format(protocol, payload.data, payload.len, shown, sizeof(shown));
		return disp_fail(-EINVAL, "'%s' is not a %s of the %s protocol", shown,
				 value ? "command" : "query", protocol->name);
	}
	return 0;
}

/* The first field may hold part of the command's name, so all its words are tried. */
int disp_check_command(const struct disp_setting *setting, const struct disp_pattern *pattern)
{
	struct disp_value value = { .n = setting->n_fields };

	if (pattern->kind == DISP_PATTERN_GET)
		return check_form(setting, pattern, NULL);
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
