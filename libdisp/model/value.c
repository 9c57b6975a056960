// SPDX-License-Identifier: LGPL-2.1-or-later
/* A setting's whole value: its fields in a person's text and in a payload. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "value.h"

/* A clock runs on while it is read back, and is set to the minute. */
#define CLOCK_SLACK_S 120

static bool tail_is_due(const struct disp_setting *setting, const struct disp_value *value)
{
	return !strcmp(value->fields[setting->n_required - 1], setting->tail_when);
}

static int check_count(const struct disp_setting *setting, const struct disp_value *value)
{
	size_t wanted = value->n == setting->n_required ? value->n : setting->n_fields;

	if (setting->tail_when && value->n >= setting->n_required)
		wanted = tail_is_due(setting, value) ? setting->n_fields : setting->n_required;
	if (value->n < wanted)
		return disp_fail(-EINVAL, "%s is missing; use %s", setting->fields[value->n].name,
				 setting->syntax);
	if (value->n > wanted)
		return disp_fail(-EINVAL, "nothing may follow '%s'", value->fields[wanted - 1]);
	return 0;
}

int disp_value_parse(const struct disp_setting *setting, const char *text, struct disp_value *value)
{
	char copy[DISP_VALUE_SIZE], *rest = copy;

	value->n = 0;
	value->width = 0;
	value->unlisted = false;
	if (!(setting->flags & (DISP_SETTING_WRITE | DISP_SETTING_ACTION)))
		return disp_fail(-EOPNOTSUPP, "it can only be read");
	if (!setting->n_fields)
		return text && *text ? disp_fail(-EINVAL, "it takes no value") : 0;
	if (!text)
		return disp_fail(-EINVAL, "it needs a value; use %s", setting->syntax);
	if (disp_copy_out(text, copy, sizeof(copy)))
		return disp_fail(-EINVAL, "the value is too long; use %s", setting->syntax);

	while (rest && value->n < setting->n_fields) {
		const struct disp_field *field = &setting->fields[value->n];
		bool takes_rest = setting->n_fields == 1 || field->type == DISP_FIELD_TEXT;
		int err = disp_field_parse(field, strsep(&rest, takes_rest ? "" : ","),
					   value->fields[value->n++]);

		if (err && setting->n_fields > 1)
			disp_set_error("%s: %s", field->name, disp_error_message());
		if (err)
			return err;
	}
	if (rest)
		return disp_fail(-EINVAL, "too many fields; use %s", setting->syntax);
	return check_count(setting, value);
}

static bool clocks_agree(const char *set, const char *read)
{
	struct tm a = { 0 }, b = { 0 };
	double ahead;

	if (!strptime(set, "%Y-%m-%d %H:%M", &a) || !strptime(read, "%Y-%m-%d %H:%M", &b))
		return false;
	ahead = difftime(timegm(&b), timegm(&a));
	return ahead >= 0 && ahead <= CLOCK_SLACK_S;
}

bool disp_value_agrees(const struct disp_setting *setting, const struct disp_value *wanted,
		       const struct disp_value *read, bool written)
{
	for (size_t i = 0; i < wanted->n; i++) {
		const struct disp_field *field = &setting->fields[i];
		const char *now = i < read->n ? read->fields[i] : "";

		if (!disp_field_reports(field, wanted->fields[i]) ||
		    (written && !disp_field_reports(field, now)))
			continue;
		if (field->type == DISP_FIELD_DATETIME ? !clocks_agree(wanted->fields[i], now) :
							 strcmp(wanted->fields[i], now) != 0)
			return false;
	}
	return true;
}

struct shown {
	const struct disp_setting *setting;
	const struct disp_value *value;
};

static int show_field(const char *name, const void *context, struct disp_buf *buf)
{
	const struct shown *shown = context;

	for (size_t i = 0; i < shown->setting->n_fields; i++) {
		if (disp_same_word(name, shown->setting->fields[i].name)) {
			disp_buf_add(buf, "%s", i < shown->value->n ? shown->value->fields[i] : "");
			return 0;
		}
	}
	return disp_fail(-EINVAL, "there is no field {%s}", name);
}

/* These read as 0 and 1, as they do in sysfs. */
static bool is_core_switch(const struct disp_setting *setting)
{
	return setting->flags & DISP_SETTING_CORE &&
	       (setting->prop == PANEL_PROP_MUTE || setting->prop == PANEL_PROP_VIDEO_MUTE);
}

int disp_value_format(const struct disp_setting *setting, const struct disp_value *value, char *out,
		      size_t size)
{
	char text[DISP_FIELDS_MAX * DISP_FIELD_SIZE];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));
	int err = 0;

	if (setting->show)
		err = disp_expand(setting->show, &buf, show_field,
				  &(struct shown){ setting, value });
	else if (is_core_switch(setting) && !value->unlisted)
		disp_buf_add(&buf, "%d", !strcmp(value->fields[0], "on"));
	else
		for (size_t i = 0; i < value->n; i++)
			disp_buf_add(&buf, "%s%s", i ? "," : "", value->fields[i]);
	return err ? err : disp_copy_out(text, out, size);
}

/* The model reader has made sure that the longest value fits. */
void disp_value_encode(const struct disp_setting *setting, const struct disp_pattern *pattern,
		       const struct disp_value *value, struct disp_payload *payload)
{
	size_t end = value && value->n < setting->n_fields ? pattern->tail : pattern->n_parts;

	payload->len = 0;
	for (size_t i = 0; i < end; i++) {
		const struct disp_part *part = &pattern->parts[i];

		if (part->type == DISP_PART_BYTES)
			disp_payload_add(payload, part->bytes, part->len);
		else if (value)
			disp_field_encode(&setting->fields[part->field], value->fields[part->field],
					  value->width, payload);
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

/* Returns the bytes that part @i takes, or -1. */
static int decode_part(const struct disp_setting *setting, const struct disp_pattern *pattern,
		       size_t i, const uint8_t *data, size_t len, struct disp_value *value)
{
	const struct disp_part *part = &pattern->parts[i], *next = part + 1;
	const struct disp_field *field;
	int taken;

	if (part->type == DISP_PART_REST)
		return (int)len;
	if (part->type == DISP_PART_BYTES)
		return len >= part->len && !memcmp(data, part->bytes, part->len) ? (int)part->len :
										   -1;
	field = &setting->fields[part->field];
	if ((field->type == DISP_FIELD_TEXT || field->other_width) && i + 1 < pattern->n_parts &&
	    next->type == DISP_PART_BYTES) {
		const uint8_t *end = memmem(data, len, next->bytes, next->len);

		len = end ? (size_t)(end - data) : len;
	}
	taken = disp_field_decode(field, pattern == &setting->set, data, len,
				  value->fields[part->field]);
	if (value->unlisted && field->type == DISP_FIELD_CHOICE) {
		bool is_last = i + 1 == pattern->n_parts && !setting->model->protocol->binary;

		if (taken < 0 || (is_last && (size_t)taken < len)) {
			taken = skip_word(field, is_last, len);
			disp_copy_out("unknown", value->fields[part->field], DISP_FIELD_SIZE);
		}
	}
	if (field->other_width && taken > 0 &&
	    !disp_field_find_word(field, value->fields[part->field]))
		value->width = (unsigned int)taken;
	value->n = part->field + 1;
	return taken;
}

static bool decode(const struct disp_setting *setting, const struct disp_pattern *pattern,
		   const uint8_t *data, size_t len, bool unlisted, struct disp_value *value)
{
	bool is_reply = pattern == &setting->reply[0] || pattern == &setting->reply[1];
	size_t at = 0;

	value->n = 0;
	value->width = 0;
	value->unlisted = unlisted;
	if (!pattern->n_parts)
		return false;
	for (size_t i = 0; i < pattern->n_parts; i++) {
		int taken;

		if (i == pattern->tail && setting->tail_when) {
			/* A display may go on to report the fields that are not in force. */
			if (!tail_is_due(setting, value))
				return is_reply || at == len;
		} else if (i == pattern->tail && at == len) {
			return true;
		}
		taken = decode_part(setting, pattern, i, data + at, len - at, value);
		if (taken < 0)
			return false;
		at += (size_t)taken;
	}
	/* Behind a checksum, further bytes are a newer display's and not noise. */
	return at == len || (is_reply && setting->model->protocol->binary);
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
	struct disp_value value;

	for (size_t i = 0; i < setting->model->n_settings; i++) {
		const struct disp_setting *other = &setting->model->settings[i];

		if (disp_pattern_head_len(&other->reply[0]) > head_len &&
		    disp_value_decode(other, &other->reply[0], data, len, &value))
			return true;
	}
	return false;
}

bool disp_value_decode_reply(const struct disp_setting *setting, const uint8_t *data, size_t len,
			     struct disp_value *value)
{
	for (size_t i = 0; i < DISP_COUNT(setting->reply); i++)
		if (disp_value_decode(setting, &setting->reply[i], data, len, value))
			return setting->fields[0].type != DISP_FIELD_TEXT ||
			       !is_anothers_reply(setting,
						  disp_pattern_head_len(&setting->reply[i]), data,
						  len);
	return false;
}

int disp_value_decode_unlisted(const struct disp_setting *setting, const uint8_t *data, size_t len,
			       struct disp_value *value)
{
	int err = -EBADMSG;

	for (size_t i = 0; i < DISP_COUNT(setting->reply); i++) {
		const struct disp_pattern *reply = &setting->reply[i];
		size_t head_len = disp_pattern_head_len(reply);

		if (!head_len || len <= head_len ||
		    memcmp(data, reply->parts[0].bytes, head_len) != 0 ||
		    is_anothers_reply(setting, head_len, data, len))
			continue;
		if (decode(setting, reply, data, len, true, value))
			return 0;
		err = -ENODATA;
	}
	return err;
}
