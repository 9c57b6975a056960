// SPDX-License-Identifier: LGPL-2.1-or-later
/* A setting's whole value: its fields in a person's text. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "value.h"

/* A clock runs on while it is read back, and is set to the minute. */
#define CLOCK_SLACK_S 120

bool disp_value_has_tail(const struct disp_setting *setting, const struct disp_value *value)
{
	return !strcmp(value->fields[setting->n_required - 1], setting->tail_when);
}

static int check_count(const struct disp_setting *setting, const struct disp_value *value)
{
	size_t wanted = value->n == setting->n_required ? value->n : setting->n_fields;

	if (setting->tail_when && value->n >= setting->n_required)
		wanted = disp_value_has_tail(setting, value) ? setting->n_fields :
							       setting->n_required;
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
	value->kept.n = 0;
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
		bool takes_rest = setting->n_fields == 1 || (field->type == DISP_FIELD_TEXT &&
							     value->n + 1 == setting->n_fields);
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

bool disp_value_is_reported(const struct disp_setting *setting, const struct disp_value *value)
{
	for (size_t i = 0; i < value->n; i++)
		if (disp_field_reports(&setting->fields[i], value->fields[i]))
			return true;
	return false;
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

static bool is_changing_power(const struct disp_setting *setting, const struct disp_value *value)
{
	return setting == setting->model->core[PANEL_PROP_POWER] && value->n &&
	       (!strcmp(value->fields[0], "warming") || !strcmp(value->fields[0], "cooling"));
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
	else if (is_changing_power(setting, value))
		disp_buf_add(&buf, "%s", strcmp(value->fields[0], "warming") ? "off" : "on");
	else
		for (size_t i = 0; i < value->n; i++)
			disp_buf_add(&buf, "%s%s", i ? "," : "", value->fields[i]);
	return err ? err : disp_copy_out(text, out, size);
}
