// SPDX-License-Identifier: LGPL-2.1-or-later
/* Settings and actions by name. */
#include <codec/word.h>
#include <errno.h>
#include <string.h>

#include "device.h"

/* A write that has been checked: of a core property, or else of @setting. */
struct write {
	const struct disp_setting *setting;
	struct disp_value value;
	enum disp_prop prop;
	/* DISP_SET_STEP, which for @setting is a toggle. */
	unsigned int flags;
	int32_t number;
};

static int find_setting(struct disp_panel *panel, const char *name, const char **value,
			const struct disp_setting **setting)
{
	const struct disp_model *model;
	int err = disp_panel_get_model(panel, &model);

	if (err)
		return err;
	err = disp_model_resolve(model, name, value, setting);
	return err ? disp_fail(err, "%s: %s", panel->info.name, disp_error_message()) : 0;
}

static int get_core(struct disp_panel *panel, enum disp_prop prop, unsigned int flags, char *value,
		    size_t size)
{
	int32_t number = 0;
	int err = disp_panel_get_prop(panel, prop, flags, &number, NULL);

	return err ? err : disp_panel_format_value(panel, prop, number, value, size);
}

int disp_panel_get(struct disp_panel *panel, const char *name, unsigned int flags, char *value,
		   size_t size)
{
	const struct disp_setting *setting;
	int prop = disp_prop_by_name(name);
	struct disp_value answer;
	const char *none = NULL;
	int err;

	if (panel->info.id == PANEL_ID_ALL)
		return disp_fail(-EOPNOTSUPP,
				 "%s: a broadcast gets no answer; read each display, as in '%s-*'",
				 panel->info.name, panel->info.line);
	if (prop >= 0)
		return get_core(panel, (enum disp_prop)prop, flags, value, size);
	if (flags && flags != DISP_GET_FRESH && flags != DISP_GET_CACHED)
		return disp_fail(-EINVAL, "unknown flags %#x", flags);
	err = find_setting(panel, name, &none, &setting);
	if (err)
		return err;
	if (setting->flags & DISP_SETTING_CORE)
		return get_core(panel, (enum disp_prop)setting->prop, flags, value, size);
	if (!(setting->flags & DISP_SETTING_READ))
		return disp_fail(-EOPNOTSUPP, "%s: %s: it cannot be read; use 'panelctl %s'",
				 panel->info.name, setting->name,
				 setting->flags & DISP_SETTING_ACTION ? "do" : "set");
	if (flags == DISP_GET_CACHED)
		return disp_panel_not_remembered(panel, setting->name);
	err = disp_panel_ask(panel, setting, &answer);
	return err ? err : disp_value_format(setting, &answer, value, size);
}

int disp_panel_get_if_any(struct disp_panel *panel, const struct disp_setting *setting, char *value,
			  size_t size)
{
	struct disp_value answer;
	int err;

	if (setting->flags & DISP_SETTING_CORE)
		return get_core(panel, (enum disp_prop)setting->prop, DISP_GET_FRESH, value, size);
	err = disp_panel_ask_if_any(panel, setting, &answer);
	return err ? err : disp_value_format(setting, &answer, value, size);
}

int disp_panel_find_unlisted(struct disp_panel *panel, const char *name)
{
	const struct disp_setting *setting;
	struct disp_value answer;
	const char *none = NULL;
	int32_t value;
	int err;

	if (disp_panel_get_link(panel) != DISP_LINK_OK)
		return 0;
	err = find_setting(panel, name, &none, &setting);
	if (err || !(setting->flags & DISP_SETTING_READ))
		return 0;
	/* The driver remembers an unlisted answer. With none, the display lacks the query. */
	if (setting->flags & DISP_SETTING_CORE && setting->get_optional &&
	    disp_panel_get_prop(panel, (enum disp_prop)setting->prop, DISP_GET_CACHED, &value,
				NULL))
		return 0;
	err = disp_panel_ask_if_any(panel, setting, &answer);
	if (err)
		return err == -ENODATA || (err == -EREMOTEIO && disp_panel_blockage(panel)) ? 1 :
											      err;
	return answer.unlisted;
}

/* The driver takes numbers only; a word such as "default" is the model's business. */
static bool is_for_driver(enum disp_prop prop, const char *value)
{
	bool is_number = prop == DISP_PROP_VOLUME || prop == DISP_PROP_BACKLIGHT;

	return value && (!is_number || strchr("+-0123456789", value[strspn(value, " \t")]));
}

static bool is_toggle(const struct disp_setting *setting, const char *value)
{
	char copy[DISP_FIELD_SIZE];

	return setting->flags & DISP_SETTING_WRITE && setting->n_fields == 1 &&
	       setting->fields->type == DISP_FIELD_CHOICE && setting->fields->n_words == 2 &&
	       disp_field_find_word(setting->fields, "off") &&
	       disp_field_find_word(setting->fields, "on") && value &&
	       !disp_copy_out(value, copy, sizeof(copy)) &&
	       panel_word_switch(disp_trim(copy), false) == PANEL_WORD_TOGGLE;
}

static int prepare_setting(struct disp_panel *panel, const char *name, const char *value,
			   struct write *w)
{
	int err = find_setting(panel, name, &value, &w->setting);

	if (err)
		return err;
	if (!is_toggle(w->setting, value))
		err = disp_value_parse(w->setting, value, &w->value);
	else if (w->setting->flags & DISP_SETTING_READ)
		w->flags = DISP_SET_STEP;
	else
		err = disp_fail(-EOPNOTSUPP,
				"it cannot be read, and so not toggled; use on or off");
	if (err)
		return disp_fail(err, "%s: %s: %s", panel->info.name, w->setting->name,
				 disp_error_message());
	if (panel->info.id == PANEL_ID_ALL && !(w->setting->flags & DISP_SETTING_BROADCAST))
		return disp_panel_explain(panel, w->setting->name, -EOPNOTSUPP);
	return 0;
}

/* A core property needs no model file, unless it goes by an alias. */
static int find_prop(struct disp_panel *panel, const char *name)
{
	const struct disp_setting *setting;
	const char *none = NULL;
	int prop = disp_prop_by_name(name);

	if (prop < 0 && !find_setting(panel, name, &none, &setting) &&
	    setting->flags & DISP_SETTING_CORE)
		return (int)setting->prop;
	return prop;
}

static int prepare(struct disp_panel *panel, const char *name, const char *value, struct write *w)
{
	int prop = find_prop(panel, name), err;

	*w = (struct write){ .prop = (enum disp_prop)prop };
	if (prop >= 0 && is_for_driver(w->prop, value))
		err = disp_prop_parse(panel, w->prop, value, &w->number, &w->flags);
	else
		err = prepare_setting(panel, name, value, w);
	/* Steps and toggles start from a reading, which a broadcast cannot take. */
	if (!err && w->flags && panel->info.id == PANEL_ID_ALL)
		return disp_fail(
			-EOPNOTSUPP,
			"%s: %s: a step or a toggle cannot be broadcast; give a value, or address each display, as in '%s-*'",
			panel->info.name, name, panel->info.line);
	return err;
}

/* The opposite is written as a value of its own, so that a repeat cannot undo it. */
static int find_opposite(struct disp_panel *panel, struct write *w)
{
	int err = disp_panel_ask(panel, w->setting, &w->value);

	if (err)
		return err;
	if (w->value.unlisted)
		return -ENODATA;
	return disp_value_parse(w->setting, strcmp(w->value.fields[0], "on") ? "on" : "off",
				&w->value);
}

int disp_panel_check(struct disp_panel *panel, const char *name, const char *value)
{
	struct write w;

	return prepare(panel, name, value, &w);
}

int disp_panel_check_confirmable(struct disp_panel *panel, const char *name, const char *value)
{
	const struct disp_setting *setting;
	const char *fields = value, *why;
	struct write w;
	int err = find_setting(panel, name, &fields, &setting);

	if (!err)
		err = prepare(panel, name, value, &w);
	if (!err && !w.setting) {
		w.value.n = 1;
		err = disp_panel_format_value(panel, w.prop, w.number, w.value.fields[0],
					      sizeof(w.value.fields[0]));
	}
	if (err)
		return err;
	if (setting->flags & DISP_SETTING_ACTION)
		why = "an action leaves no value to read back";
	else if (!(setting->flags & DISP_SETTING_READ))
		why = "it cannot be read";
	else if (!disp_value_is_reported(setting, &w.value))
		why = "a display never reports this value";
	else
		return 0;
	return disp_fail(
		-EOPNOTSUPP,
		"%s: %s: %s, so it cannot be confirmed; address each display, as in '%s-*'",
		panel->info.name, setting->name, why, panel->info.line);
}

static int holds_prop(struct disp_panel *panel, enum disp_prop prop, int32_t wanted)
{
	int32_t now = 0;
	int err = disp_panel_get_prop(panel, prop, DISP_GET_FRESH, &now, NULL);

	if (err)
		return err;
	if (now == DISP_VALUE_UNKNOWN)
		return -ENODATA;
	/* A display that sleeps for want of a signal is switched on. */
	if (prop == DISP_PROP_POWER && now == DISP_POWER_SLEEP)
		now = DISP_POWER_ON;
	return now == wanted;
}

int disp_panel_holds(struct disp_panel *panel, const char *name, const char *value)
{
	struct disp_value now;
	struct write w;
	int err = prepare(panel, name, value, &w);

	if (err)
		return err;
	if (!w.setting)
		return holds_prop(panel, w.prop, w.number);
	err = disp_panel_ask(panel, w.setting, &now);
	return err ? err : disp_value_agrees(w.setting, &w.value, &now, true);
}

int disp_panel_set(struct disp_panel *panel, const char *name, const char *value)
{
	struct write w;
	int err = prepare(panel, name, value, &w);

	if (!err && w.setting && w.flags)
		err = find_opposite(panel, &w);
	if (err)
		return err;
	if (w.setting)
		return disp_panel_tell(panel, w.setting, &w.value);
	return disp_panel_set_prop(panel, w.prop, w.flags, w.number);
}

/* The model says what may be sent twice, so either call is safe for either kind. */
int disp_panel_do(struct disp_panel *panel, const char *name, const char *value)
{
	return disp_panel_set(panel, name, value);
}
