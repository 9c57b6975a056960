// SPDX-License-Identifier: LGPL-2.1-or-later
/* A loaded model. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define NAMES_SUGGESTED 8

void disp_model_free(struct disp_model *model)
{
	while (model && model->blocks) {
		struct disp_block *block = model->blocks;

		model->blocks = block->next;
		free(block);
	}
	free(model);
}

const char *disp_model_get_name(const struct disp_model *model)
{
	return model->name;
}

const char *disp_model_get_title(const struct disp_model *model)
{
	return model->title;
}

const char *disp_model_get_protocol(const struct disp_model *model)
{
	return model->protocol->name;
}

const struct disp_setting *disp_model_get_setting(const struct disp_model *model, size_t index)
{
	return index < model->n_settings ? &model->settings[index] : NULL;
}

static const struct disp_setting *lookup(const struct disp_model *model, const char *name)
{
	for (size_t i = 0; i < model->n_settings; i++)
		if (disp_same_word(name, model->settings[i].name))
			return &model->settings[i];
	return NULL;
}

int disp_model_find_setting(const struct disp_model *model, const char *name,
			    const struct disp_setting **setting)
{
	const struct disp_setting *found = lookup(model, name);
	const char *names[DISP_SETTINGS_MAX];
	char near[DISP_VALUE_SIZE];

	if (found) {
		*setting = found;
		return 0;
	}
	for (size_t i = 0; i < model->n_settings; i++)
		names[i] = model->settings[i].name;
	disp_suggest(name, names, model->n_settings, NAMES_SUGGESTED, near, sizeof(near));
	return disp_fail(
		-EOPNOTSUPP,
		"the %s has no '%.64s'; nearest are %s (all: panelctl settings --model %s)",
		model->name, name, near, model->name);
}

static bool is_member(const struct disp_setting *setting, const char *index)
{
	long a, b;

	return disp_same_word(index, setting->index) ||
	       (disp_parse_scaled(index, 0, &a) && disp_parse_scaled(setting->index, 0, &b) &&
		a == b);
}

int disp_model_resolve(const struct disp_model *model, const char *name, const char **value,
		       const struct disp_setting **setting)
{
	const struct disp_setting *first = NULL, *last = NULL;
	char typed[DISP_FIELD_SIZE];
	const char *index;
	size_t len;

	if (!*value || lookup(model, name))
		return disp_model_find_setting(model, name, setting);
	len = strcspn(*value, ",");
	snprintf(typed, sizeof(typed), "%.*s", (int)len, *value);
	index = disp_trim(typed);
	for (size_t i = 0; i < model->n_settings; i++) {
		const struct disp_setting *member = &model->settings[i];

		if (!member->family || !disp_same_word(name, member->family))
			continue;
		if (is_member(member, index)) {
			*value = (*value)[len] ? *value + len + 1 : NULL;
			*setting = member;
			return 0;
		}
		first = first ? first : member;
		last = member;
	}
	if (!first)
		return disp_model_find_setting(model, name, setting);
	return disp_fail(-EINVAL, "%s: there is no '%.64s'; use %s to %s", first->family, index,
			 first->name, last->name);
}
