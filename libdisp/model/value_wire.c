// SPDX-License-Identifier: LGPL-2.1-or-later
/* A setting's whole value in its payloads. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "value.h"

/* How many values of the second of two fields go to one of the first, in the byte that they share. */
static long radix(const struct disp_field *low)
{
	return low->is_paired ? low->max - low->min + 1 : 16;
}

/* The value that a field starts counting from in such a byte. */
static long origin(const struct disp_field *field)
{
	return field->is_paired ? field->min : 0;
}

static uint8_t half_of(const struct disp_setting *setting, const struct disp_part *part,
		       uint8_t byte)
{
	const struct disp_field *low = &setting->fields[part[!part->is_low].field];
	const long count = byte - origin(low);

	if (count < 0)
		return UINT8_MAX;
	return (uint8_t)((part->is_low ? count % radix(low) : count / radix(low)) +
			 origin(&setting->fields[part->field]));
}

static void encode_field(const struct disp_setting *setting, const struct disp_part *part,
			 const struct disp_value *value, struct disp_payload *payload)
{
	const struct disp_field *field = &setting->fields[part->field];
	const char *text = value->fields[part->field];

	if (part->piece) {
		disp_piece_encode(field, part->piece, text, payload);
	} else if (disp_field_encode(field, text, value->width, payload) && part->is_low) {
		uint8_t *halves = payload->data + --payload->len - 1;

		halves[0] = (uint8_t)((halves[0] - origin(&setting->fields[part[-1].field])) *
					      radix(field) +
				      halves[1]);
	}
}

static void encode_kept(const struct disp_kept *kept, size_t n, struct disp_payload *payload)
{
	if (n < kept->n) {
		const size_t start = n ? kept->ends[n - 1] : 0;

		disp_payload_add(payload, kept->bytes.data + start, kept->ends[n] - start);
	}
}

/* How many {keep} stand in the payloads before @pattern. */
static size_t keeps_before(const struct disp_setting *setting, const struct disp_pattern *pattern)
{
	size_t n = 0;

	for (const struct disp_pattern *step = &setting->set;
	     pattern->continues && step && step != pattern; step = step->next)
		for (size_t i = 0; i < step->n_parts; i++)
			n += step->parts[i].type == DISP_PART_KEEP;
	return n;
}

/* The model reader has made sure that the longest value fits. */
void disp_value_encode(const struct disp_setting *setting, const struct disp_pattern *pattern,
		       const struct disp_value *value, struct disp_payload *payload)
{
	size_t end = value && value->n < setting->n_fields ? pattern->tail : pattern->n_parts;
	size_t keeps = keeps_before(setting, pattern);

	payload->len = 0;
	for (size_t i = 0; i < end; i++) {
		const struct disp_part *part = &pattern->parts[i];

		if (part->type == DISP_PART_BYTES)
			disp_payload_add(payload, part->bytes, part->len);
		else if (value && part->type == DISP_PART_KEEP)
			encode_kept(&value->kept, keeps++, payload);
		else if (value)
			encode_field(setting, part, value, payload);
	}
}

/* A word that the model lacks fills the rest of a text, or is as long as the field's others. */
static int skip_word(const struct disp_field *field, bool is_last, size_t len)
{
	size_t width = 0;

	for (size_t i = 0; i < field->n_words && !width; i++)
		width = field->words[i].reply[0].len;
	if (is_last)
		width = len;
	return width && width <= len ? (int)width : -1;
}

static bool starts_with(const struct disp_setting *setting, struct panel_span data,
			struct panel_span head)
{
	return panel_codec_take(setting->model->protocol, &data, head);
}

/*
 * Words are joined by +, and a code that the model lacks stands for itself. The
 * first word says that there is no other. A core property has room for one.
 */
static int decode_list(const struct disp_setting *setting, const struct disp_field *field,
		       struct panel_span data, char text[DISP_FIELD_SIZE])
{
	const size_t width = field->words[0].reply[0].len;
	const bool is_core = setting->flags & DISP_SETTING_CORE;
	struct disp_buf buf = disp_buf_on(text, DISP_FIELD_SIZE);
	char name[DISP_FIELD_SIZE];

	if (!data.len || data.len % width)
		return -1;
	for (size_t at = 0; at < data.len && !(is_core && buf.len); at += width) {
		const struct panel_span code = panel_span(data.data + at, width);

		if (disp_field_decode(setting->model, field, false, code, name) < 0) {
			if (is_core)
				continue;
			disp_payload_format(setting->model->protocol, code.data, width, name,
					    sizeof(name));
		}
		if (strcmp(name, field->words[0].name) != 0)
			disp_buf_add(&buf, "%s%s", buf.len ? "+" : "", name);
	}
	if (!buf.len)
		disp_buf_add(&buf, "%s", field->words[0].name);
	return (int)data.len;
}

static int decode_whole(const struct disp_setting *setting, const struct disp_pattern *pattern,
			size_t i, struct panel_span data, struct disp_value *value)
{
	const struct disp_part *part = &pattern->parts[i], *next = part + 1;
	const struct disp_field *field = &setting->fields[part->field];
	char *text = value->fields[part->field];
	uint8_t half;
	int taken;

	if (field->is_list)
		return decode_list(setting, field, data, text);
	if ((field->type == DISP_FIELD_TEXT || field->other_width) && !field->is_counted &&
	    i + 1 < pattern->n_parts && next->type == DISP_PART_BYTES) {
		const uint8_t *end = memmem(data.data, data.len, next->bytes, next->len);

		data.len = end ? (size_t)(end - data.data) : data.len;
	}
	if (field->is_nibble && data.len) {
		half = half_of(setting, part, data.data[0]);
		data = panel_span(&half, 1);
	}
	taken = disp_field_decode(setting->model, field, pattern->kind == DISP_PATTERN_SET, data,
				  text);
	if (value->unlisted && field->type == DISP_FIELD_CHOICE) {
		bool is_last = i + 1 == pattern->n_parts && !setting->model->protocol->binary;

		if (taken < 0 || (is_last && (size_t)taken < data.len)) {
			taken = skip_word(field, is_last, data.len);
			disp_copy_out("unknown", text, DISP_FIELD_SIZE);
		}
	}
	if (field->other_width && taken > 0 && !disp_field_find_word(field, text))
		value->width = (unsigned int)taken;
	return taken > 0 && field->is_nibble ? part->is_low : taken;
}

static int decode_field(const struct disp_setting *setting, const struct disp_pattern *pattern,
			size_t i, struct panel_span data, struct disp_value *value)
{
	const struct disp_part *part = &pattern->parts[i];
	const struct disp_field *field = &setting->fields[part->field];
	struct disp_moment *moment = &value->moments[part->field];
	char *text = value->fields[part->field];
	int taken;

	if (pattern->kind == DISP_PATTERN_REPLY && field->unavailable.len &&
	    starts_with(setting, data, panel_span_of(&field->unavailable))) {
		value->unavailable = true;
		return -1;
	}
	if (part->piece) {
		taken = disp_piece_decode(field, part->piece, data, moment);
		if (taken >= 0 && part->completes && !disp_moment_format(field, moment, text))
			return -1;
	} else {
		taken = decode_whole(setting, pattern, i, data, value);
	}
	if (taken < 0 || !part->completes)
		return taken;

	if (part->twin != part->field)
		memcpy(value->fields[part->twin], text, DISP_FIELD_SIZE);
	if (value->n <= part->field || value->n <= part->twin)
		value->n = (part->field > part->twin ? part->field : part->twin) + 1;
	return taken;
}

static int pass_over(struct panel_span data, size_t len, struct disp_kept *kept)
{
	if (len > data.len)
		return -1;
	if (kept->n < DISP_KEPT_MAX && disp_payload_add(&kept->bytes, data.data, len))
		kept->ends[kept->n++] = kept->bytes.len;
	return (int)len;
}

/* Returns the bytes that part @i takes, or -1. */
static int decode_part(const struct disp_setting *setting, const struct disp_pattern *pattern,
		       size_t i, struct panel_span data, struct disp_value *value)
{
	const struct disp_part *part = &pattern->parts[i];

	switch (part->type) {
	case DISP_PART_BYTES:
		return starts_with(setting, data, panel_span(part->bytes, part->len)) ?
			       (int)part->len :
			       -1;
	case DISP_PART_FIELD:
		return decode_field(setting, pattern, i, data, value);
	case DISP_PART_REST:
		return pass_over(data, data.len, &value->kept);
	case DISP_PART_SKIP:
		return pass_over(data, part->len, &value->kept);
	default:
		/* Only the reply that a {keep} came from says how long it is. */
		return -1;
	}
}

static void start_value(const struct disp_setting *setting, struct disp_value *value)
{
	value->n = 0;
	value->width = 0;
	value->unlisted = false;
	value->unavailable = false;
	value->kept.n = 0;
	value->kept.bytes.len = 0;
	for (size_t i = 0; i < setting->n_fields; i++) {
		value->fields[i][0] = '\0';
		value->moments[i] = (struct disp_moment){ 0 };
	}
}

static bool decode(const struct disp_setting *setting, const struct disp_pattern *pattern,
		   const uint8_t *data, size_t len, bool unlisted, struct disp_value *value)
{
	const bool is_reply = pattern->kind == DISP_PATTERN_REPLY;
	size_t at = 0;

	if (!pattern->continues)
		start_value(setting, value);
	value->unlisted |= unlisted;
	/* Only their lengths tell two forms of one reply apart. */
	if (!pattern->n_parts ||
	    (pattern == &setting->reply[1] && setting->other_set.n_parts && len != pattern->least))
		return false;
	for (size_t i = 0; i < pattern->n_parts; i++) {
		int taken;

		if (i == pattern->tail && setting->tail_when) {
			/* A display may go on to report the fields that are not in force. */
			if (!disp_value_has_tail(setting, value))
				return is_reply || at == len;
		} else if (i == pattern->tail && at == len) {
			return true;
		}
		taken = decode_part(setting, pattern, i, panel_span(data + at, len - at), value);
		if (taken < 0)
			return false;
		at += (size_t)taken;
	}
	/* Behind a checksum, further bytes are a newer display's and not noise. */
	return at == len || (is_reply && setting->model->protocol->checksummed);
}

bool disp_value_wants(const struct disp_setting *setting, const struct disp_pattern *reply,
		      const struct disp_value *value)
{
	return reply->tail || !setting->tail_when || disp_value_has_tail(setting, value);
}

bool disp_value_decode(const struct disp_setting *setting, const struct disp_pattern *pattern,
		       const uint8_t *data, size_t len, struct disp_value *value)
{
	return decode(setting, pattern, data, len, false, value);
}

/* Free text, or an unlisted word, would also swallow the reply to a query with a longer name. */
static bool is_anothers_reply(const struct disp_setting *setting, size_t head_len,
			      const uint8_t *data, size_t len)
{
	struct disp_value value = {};

	for (size_t i = 0; i < setting->model->n_settings; i++) {
		const struct disp_setting *other = &setting->model->settings[i];

		if (disp_pattern_head_len(&other->reply[0]) > head_len &&
		    disp_value_decode(other, &other->reply[0], data, len, &value))
			return true;
	}
	return false;
}

/* The first payload may have a second form. */
static size_t count_forms(const struct disp_setting *setting, const struct disp_pattern *step)
{
	return step->continues || !setting->reply[1].n_parts ? 1 : 2;
}

bool disp_value_decode_reply(const struct disp_setting *setting, const struct disp_pattern *step,
			     const uint8_t *data, size_t len, struct disp_value *value)
{
	for (const struct disp_pattern *reply = step; reply < step + count_forms(setting, step);
	     reply++)
		if (disp_value_decode(setting, reply, data, len, value))
			return setting->fields[0].type != DISP_FIELD_TEXT ||
			       !is_anothers_reply(setting, disp_pattern_head_len(reply), data, len);
	return false;
}

int disp_value_decode_unlisted(const struct disp_setting *setting, const struct disp_pattern *step,
			       const uint8_t *data, size_t len, struct disp_value *value)
{
	int err = -EBADMSG;

	for (const struct disp_pattern *reply = step; reply < step + count_forms(setting, step);
	     reply++) {
		size_t head_len = disp_pattern_head_len(reply);

		if (!reply->n_parts || len <= head_len ||
		    (head_len && !starts_with(setting, panel_span(data, len),
					      panel_span(reply->parts[0].bytes, head_len))) ||
		    is_anothers_reply(setting, head_len, data, len))
			continue;
		if (decode(setting, reply, data, len, true, value))
			return 0;
		err = -ENODATA;
		if (value->unavailable)
			break;
	}
	return err;
}
