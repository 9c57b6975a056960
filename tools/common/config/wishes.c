// SPDX-License-Identifier: GPL-2.0
/* Whether hours, closed and keep fit each other and the model. */
#include <errno.h>
#include <string.h>

#include <disp_model.h>

#include "cli/output.h"
#include "config.h"

void config_drop_wish(struct config_section *section, enum config_key key)
{
	if (key == CONFIG_HOURS)
		section->calendar.n_spans = 0;
	else if (key == CONFIG_CLOSED)
		section->calendar.n_closed = 0;
	else if (key == CONFIG_KEEP)
		keep_free(&section->keep);
	if (key < CONFIG_KEY_COUNT)
		section->given |= 1U << key;
}

/* The first entry that @model does not allow, with a message; or NULL. */
static const struct kept *find_misfit(const struct keep *keep, const struct disp_model *model)
{
	const struct disp_setting *settings[KEEP_MAX];
	const char *value;

	for (size_t i = 0; i < keep->count; i++) {
		if (keep_resolve(&keep->item[i], model, &settings[i], &value))
			return &keep->item[i];
		for (size_t j = 0; j < i; j++) {
			if (settings[j] == settings[i]) {
				disp_set_error("%s is given twice", settings[i]->name);
				return &keep->item[i];
			}
		}
	}
	return NULL;
}

static int check_keep(struct config_section *section)
{
	struct disp_model *model __free(disp_model_free) = NULL;
	const struct kept *kept = keep_find(&section->keep, "power");

	/* Even hours with a mistake say that the display is not to be on all night. */
	if (kept && section->given & 1U << CONFIG_HOURS) {
		const bool on = !strcmp(kept->value, "on");

		keep_remove(&section->keep, kept);
		if (!on)
			return disp_fail(-EINVAL, "power=off contradicts 'hours'; remove one");
	}
	if (!section->keep.count || !section->model || disp_model_load(section->model, &model))
		return 0;
	kept = find_misfit(&section->keep, model);
	if (kept)
		keep_remove(&section->keep, kept);
	return kept ? -EINVAL : 0;
}

static int check_closed(struct config_section *section)
{
	if (!section->calendar.n_closed || section->calendar.n_spans)
		return 0;
	section->calendar.n_closed = 0;
	/* That mistake has been reported. */
	if (section->given & 1U << CONFIG_HOURS)
		return 0;
	return disp_fail(-EINVAL,
			 "it needs 'hours' in the same section; for all other days, hours = 24/7");
}

int config_check_wishes(struct config_section *section, enum config_key *key,
			char why[CONFIG_WHY_SIZE])
{
	if (check_closed(section))
		*key = CONFIG_CLOSED;
	else if (check_keep(section))
		*key = CONFIG_KEEP;
	else
		return 0;
	snprintf(why, CONFIG_WHY_SIZE, "%s", disp_error_message());
	return -EINVAL;
}

bool config_same_wishes(const struct config_section *one, const struct config_section *other)
{
	for (enum config_key key = CONFIG_HOURS; key < CONFIG_KEY_COUNT; key++) {
		char *a __free(free) = config_wish_text(one, key);
		char *b __free(free) = config_wish_text(other, key);

		if (strcmp(a ? a : "", b ? b : "") != 0)
			return false;
	}
	return true;
}

bool config_wish_goes_on(enum config_key key, const char *value, const char *comment)
{
	struct config_section plain __cleanup(config_section_free) = {};
	struct config_section more __cleanup(config_section_free) = {};
	char *joined __free(free) = xasprintf("%s;%s", value, comment);
	char why[CONFIG_WHY_SIZE];

	/* Any words would pass as the end of a kept value. */
	if (key == CONFIG_KEEP || config_set(&more, key, joined, why))
		return !config_set(&more, key, comment, why);
	return config_set(&plain, key, value, why) || !config_same_wishes(&plain, &more);
}
