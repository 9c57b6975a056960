// SPDX-License-Identifier: LGPL-2.1-or-later
/* A model's setting or action. */
#include <errno.h>
#include <string.h>

#include "value.h"

const char *disp_prop_get_name(enum disp_prop prop)
{
	return (unsigned int)prop < DISP_PROPS ? panel_prop_name((uint32_t)prop) : NULL;
}

int disp_prop_by_name(const char *name)
{
	for (int prop = 0; prop < DISP_PROPS; prop++)
		if (disp_same_word(name, panel_prop_name((uint32_t)prop)))
			return prop;
	return -1;
}

const char *disp_setting_get_name(const struct disp_setting *setting)
{
	return setting->name;
}

const char *disp_setting_get_help(const struct disp_setting *setting)
{
	return setting->help;
}

unsigned int disp_setting_get_flags(const struct disp_setting *setting)
{
	return setting->flags;
}

const char *disp_setting_get_syntax(const struct disp_setting *setting)
{
	return setting->syntax;
}

const char *disp_setting_get_command(const struct disp_setting *setting)
{
	return setting->command;
}

const char *disp_setting_get_query(const struct disp_setting *setting)
{
	return setting->query;
}

static int parse(const struct disp_setting *setting, const char *text, struct disp_value *value)
{
	int err = disp_value_parse(setting, text, value);

	return err ? disp_fail(err, "%s: %s", setting->name, disp_error_message()) : 0;
}

int disp_setting_check(const struct disp_setting *setting, const char *value, char *canonical,
		       size_t size)
{
	struct disp_value parsed;
	int err = parse(setting, value, &parsed);

	if (err || !canonical)
		return err;
	return disp_value_format(setting, &parsed, canonical, size);
}

bool disp_setting_agrees(const struct disp_setting *setting, const char *wanted, const char *read,
			 bool written)
{
	struct disp_value a, b;

	return !disp_value_parse(setting, wanted, &a) && !disp_value_parse(setting, read, &b) &&
	       a.n == b.n && disp_value_agrees(setting, &a, &b, written);
}

int disp_setting_encode(const struct disp_setting *setting, const char *value,
			struct disp_payload *payload)
{
	struct disp_value parsed;
	int err = parse(setting, value, &parsed);

	if (!err)
		disp_value_encode(setting, &setting->set, &parsed, payload);
	return err;
}

int disp_setting_encode_query(const struct disp_setting *setting, struct disp_payload *payload)
{
	if (!(setting->flags & DISP_SETTING_READ))
		return disp_fail(-EOPNOTSUPP, "%s: the display has no query for it", setting->name);
	disp_value_encode(setting, &setting->get[0], NULL, payload);
	return 0;
}

int disp_setting_decode(const struct disp_setting *setting, const void *reply, size_t len,
			char *value, size_t size)
{
	char shown[DISP_FIELD_SIZE];
	struct disp_value decoded;

	if (disp_value_decode_reply(setting, setting->reply, reply, len, &decoded))
		return disp_value_format(setting, &decoded, value, size);
	disp_payload_format(setting->model->protocol, reply, len, shown, sizeof(shown));
	return disp_fail(-EBADMSG, "%s: the reply '%s' is not one of its values", setting->name,
			 shown);
}
