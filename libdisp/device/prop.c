// SPDX-License-Identifier: LGPL-2.1-or-later
/* Core properties, which the driver reads, writes and remembers. */
#include <codec/word.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "device.h"

_Static_assert((int)DISP_PROP_TEMPERATURE == (int)PANEL_PROP_TEMPERATURE, "properties");
_Static_assert((int)DISP_POWER_SLEEP == (int)PANEL_POWER_SLEEP, "power states");

static int check_prop(struct disp_panel *panel, enum disp_prop prop)
{
	if ((unsigned int)prop >= DISP_PROPS)
		return disp_fail(-EINVAL, "%s: unknown property %d", panel->info.name, (int)prop);
	if (!(panel->info.props & (1U << prop)))
		return disp_panel_explain(panel, disp_prop_get_name(prop), -EOPNOTSUPP);
	return 0;
}

static int fetch_info(struct disp_panel *panel, enum disp_prop prop, struct disp_prop_info *info)
{
	struct panel_prop_info first = { .prop = prop };
	int err = disp_panel_ioctl(panel, PANEL_IOC_PROP_INFO, &first);

	if (err)
		return err;
	*info = (struct disp_prop_info){
		.prop = prop,
		.access = first.access,
		.min = first.min,
		.max = first.max,
		.n_names = first.n_names,
		.settable = first.settable,
	};
	memcpy(info->names, first.names, sizeof(first.names));
	while (info->n_names >= PANEL_CHOICES_MAX && info->n_names < PANEL_WORDS_MAX) {
		struct panel_word word = { .prop = prop, .value = (int32_t)info->n_names };

		err = disp_panel_ioctl(panel, PANEL_IOC_WORD, &word);
		if (err)
			return err == -ERANGE || err == -ENOTTY ? 0 : err;
		info->settable |= (uint64_t) !!(word.access & PANEL_ACCESS_WRITE) << word.value;
		info->max = word.value;
		memcpy(info->names[info->n_names++], word.name, sizeof(word.name));
	}
	return 0;
}

int disp_panel_prop_info(struct disp_panel *panel, enum disp_prop prop,
			 const struct disp_prop_info **info)
{
	int err = check_prop(panel, prop);

	if (err)
		return err;
	*info = &panel->props[prop];
	if (panel->props_known & (1U << prop))
		return 0;
	err = fetch_info(panel, prop, &panel->props[prop]);
	if (err)
		return disp_panel_explain(panel, disp_prop_get_name(prop), err);
	panel->props_known |= 1U << prop;
	return 0;
}

unsigned int disp_panel_get_access(struct disp_panel *panel, enum disp_prop prop)
{
	const struct disp_prop_info *info;

	if (disp_panel_prop_info(panel, prop, &info))
		return 0;
	return (info->access & PANEL_ACCESS_READ ? DISP_SETTING_READ : 0) |
	       (info->access & PANEL_ACCESS_WRITE ? DISP_SETTING_WRITE : 0);
}

int disp_panel_get_range(struct disp_panel *panel, enum disp_prop prop, int32_t *min, int32_t *max)
{
	const struct disp_prop_info *info;
	int err = disp_panel_prop_info(panel, prop, &info);

	if (err)
		return err;
	*min = info->min;
	*max = info->max;
	return 0;
}

static bool is_mute(enum disp_prop prop)
{
	return prop == DISP_PROP_MUTE || prop == DISP_PROP_VIDEO_MUTE;
}

bool disp_prop_is_switch(enum disp_prop prop)
{
	return prop == DISP_PROP_POWER || is_mute(prop);
}

/* Among the names whose bit is in @allowed. */
static int find_name(struct disp_panel *panel, const struct disp_prop_info *info, uint64_t allowed,
		     const char *word, int32_t *value)
{
	const char *names[PANEL_WORDS_MAX];
	int32_t values[PANEL_WORDS_MAX];
	char near[DISP_VALUE_SIZE];
	size_t n = 0;
	int found;

	for (uint32_t i = 0; i < info->n_names && i < PANEL_WORDS_MAX; i++) {
		if (allowed >> i & 1) {
			values[n] = (int32_t)i;
			names[n++] = info->names[i];
		}
	}
	found = panel_word_find(word, names, n);
	if (found >= 0) {
		*value = values[found];
		return 0;
	}
	found = panel_word_switch(word, info->prop == PANEL_PROP_POWER);
	if (disp_prop_is_switch((enum disp_prop)info->prop) &&
	    (found == PANEL_WORD_OFF || found == PANEL_WORD_ON)) {
		*value = found;
		return 0;
	}
	return disp_fail(-EINVAL, "%s: %s: '%.64s' is not one of its values; use %s",
			 panel->info.name, disp_prop_get_name((enum disp_prop)info->prop), word,
			 disp_suggest(word, names, n, n, near, sizeof(near)));
}

static int find_number(struct disp_panel *panel, const struct disp_prop_info *info,
		       const char *word, int32_t *value)
{
	long number = 0;
	int err;

	if (!strchr(word, '%')) {
		err = disp_parse_int(word, info->min, info->max, &number);
		if (!err)
			*value = (int32_t)number;
	} else {
		err = panel_word_percent(word, info->min, info->max, value);
		if (err)
			disp_set_error("'%.64s' is not a whole percentage from 0%% to 100%%", word);
	}
	if (err)
		return disp_fail(err, "%s: %s: %s", panel->info.name,
				 disp_prop_get_name((enum disp_prop)info->prop),
				 disp_error_message());
	return 0;
}

static bool is_signed(const char *word)
{
	return *word == '+' || *word == '-';
}

int disp_panel_find_value(struct disp_panel *panel, enum disp_prop prop, const char *word,
			  int32_t *value)
{
	const struct disp_prop_info *info;
	int err = disp_panel_prop_info(panel, prop, &info);

	if (err)
		return err;
	if (!info->n_names && is_signed(word) && strchr(word, '%'))
		return disp_fail(-EINVAL, "%s: '%.64s' is a step, not a value", panel->info.name,
				 word);
	return info->n_names ? find_name(panel, info, UINT64_MAX, word, value) :
			       find_number(panel, info, word, value);
}

int disp_prop_parse(struct disp_panel *panel, enum disp_prop prop, const char *text, int32_t *value,
		    unsigned int *flags)
{
	const struct disp_prop_info *info;
	int err = disp_panel_prop_info(panel, prop, &info);
	char copy[DISP_FIELD_SIZE];
	const char *word;
	long step;

	if (err)
		return err;
	if (!(info->access & PANEL_ACCESS_WRITE))
		return disp_fail(-EOPNOTSUPP, "%s: %s: it can only be read", panel->info.name,
				 disp_prop_get_name(prop));
	word = disp_copy_out(text, copy, sizeof(copy)) ? text : disp_trim(copy);
	if (disp_prop_is_switch(prop) && panel_word_switch(word, false) == PANEL_WORD_TOGGLE) {
		*flags = DISP_SET_STEP;
		*value = 1;
		return 0;
	}
	*flags = !info->n_names && is_signed(word) ? DISP_SET_STEP : 0;
	if (info->n_names)
		return find_name(panel, info, info->settable, word, value);
	if (*flags && disp_parse_scaled(word, 0, &step)) {
		*value = (int32_t)step;
		return 0;
	}
	return find_number(panel, info, word, value);
}

int disp_panel_format_value(struct disp_panel *panel, enum disp_prop prop, int32_t value,
			    char *word, size_t size)
{
	const struct disp_prop_info *info;
	int err = disp_panel_prop_info(panel, prop, &info);
	char number[PANEL_WORD_SIZE];

	if (err)
		return err;
	if (value == DISP_VALUE_UNKNOWN)
		return disp_copy_out("unknown", word, size);
	if (info->n_names && (value < 0 || (uint32_t)value >= info->n_names))
		return disp_fail(-ERANGE, "%s: %s has no value %d", panel->info.name,
				 disp_prop_get_name(prop), value);
	snprintf(number, sizeof(number), "%d", value);
	return disp_copy_out(info->n_names && !is_mute(prop) ? info->names[value] : number, word,
			     size);
}

int disp_panel_get_prop(struct disp_panel *panel, enum disp_prop prop, unsigned int flags,
			int32_t *value, uint32_t *age_ms)
{
	struct panel_get get = { .prop = prop };
	int err = check_prop(panel, prop);

	if (err)
		return err;
	if (flags && flags != DISP_GET_FRESH && flags != DISP_GET_CACHED)
		return disp_fail(-EINVAL, "unknown flags %#x", flags);
	if (flags)
		get.flags = flags == DISP_GET_FRESH ? PANEL_GET_FRESH : PANEL_GET_CACHED;
	err = disp_panel_ioctl(panel, PANEL_IOC_GET, &get);
	if (err == -ENODATA && flags == DISP_GET_CACHED)
		return disp_panel_not_remembered(panel, disp_prop_get_name(prop));
	if (err)
		return disp_panel_explain(panel, disp_prop_get_name(prop), err);
	*value = get.value;
	if (age_ms)
		*age_ms = get.age_ms;
	return 0;
}

int disp_panel_get_written(struct disp_panel *panel, enum disp_prop prop, int32_t *value,
			   uint32_t *age_ms)
{
	struct panel_get get = { .prop = prop, .flags = PANEL_GET_WRITTEN };
	const int err = disp_panel_ioctl(panel, PANEL_IOC_GET, &get);

	*value = get.value;
	*age_ms = get.age_ms;
	return err;
}

int disp_panel_set_prop(struct disp_panel *panel, enum disp_prop prop, unsigned int flags,
			int32_t value)
{
	struct panel_set set = { .prop = prop, .value = value };
	int err = check_prop(panel, prop);

	if (err)
		return err;
	if (flags & ~(DISP_SET_STEP | DISP_SET_NOWAIT))
		return disp_fail(-EINVAL, "unknown flags %#x", flags);
	if (flags & DISP_SET_STEP)
		set.flags |= PANEL_SET_RELATIVE;
	if (panel->upkeep)
		set.flags |= PANEL_SET_UPKEEP;
	if (flags & DISP_SET_NOWAIT) {
		panel->last_ticket = panel->last_ticket % INT_MAX + 1;
		set.flags |= PANEL_SET_NOWAIT;
		set.cookie = (uint32_t)panel->last_ticket;
	}
	err = disp_panel_ioctl(panel, PANEL_IOC_SET, &set);
	if (err == -EINVAL || err == -ERANGE)
		return disp_fail(err, "%s: %s: it does not take the %s %d", panel->info.name,
				 disp_prop_get_name(prop), flags & DISP_SET_STEP ? "step" : "value",
				 value);
	return err ? disp_panel_explain(panel, disp_prop_get_name(prop), err) : (int)set.cookie;
}
