// SPDX-License-Identifier: LGPL-2.1-or-later
/* A loaded model. */
#include <codec/word.h>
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

bool disp_setting_has_alias(const struct disp_setting *setting, const char *name)
{
	char alias[DISP_FIELD_SIZE];

	for (const char *at = setting->aliases; at && *at; at += *at == ',') {
		const size_t len = strcspn(at, ",");

		snprintf(alias, sizeof(alias), "%.*s", (int)len, at);
		if (disp_same_word(name, disp_trim(alias)))
			return true;
		at += len;
	}
	return false;
}

static const struct disp_setting *lookup(const struct disp_model *model, const char *name)
{
	for (size_t i = 0; i < model->n_settings; i++)
		if (disp_same_word(name, model->settings[i].name))
			return &model->settings[i];
	for (size_t i = 0; i < model->n_settings; i++)
		if (!model->settings[i].family && disp_setting_has_alias(&model->settings[i], name))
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

/* "03" is member 3. */
static bool is_same_number(const char *typed, const char *index)
{
	long a, b;

	return disp_parse_scaled(typed, 0, &a) && disp_parse_scaled(index, 0, &b) && a == b;
}

int disp_model_resolve(const struct disp_model *model, const char *name, const char **value,
		       const struct disp_setting **setting)
{
	const struct disp_setting *first = NULL, *last = NULL;
	char typed[DISP_FIELD_SIZE];
	const char *indexes[DISP_SETTINGS_MAX] = { 0 }, *index;
	int found = -1;
	size_t len;

	if (!*value || lookup(model, name))
		return disp_model_find_setting(model, name, setting);
	len = strcspn(*value, ",");
	snprintf(typed, sizeof(typed), "%.*s", (int)len, *value);
	index = disp_trim(typed);
	for (size_t i = 0; i < model->n_settings; i++) {
		const struct disp_setting *member = &model->settings[i];

		if (!member->family || (!disp_same_word(name, member->family) &&
					!disp_setting_has_alias(member, name)))
			continue;
		indexes[i] = member->index;
		if (is_same_number(index, member->index))
			found = (int)i;
		first = first ? first : member;
		last = member;
	}
	if (!first)
		return disp_model_find_setting(model, name, setting);
	if (found < 0)
		found = panel_word_find(index, indexes, model->n_settings);
	if (found < 0)
		return disp_fail(-EINVAL, "%s: there is no '%.64s'; use %s to %s", first->family,
				 index, first->name, last->name);
	*value = (*value)[len] ? *value + len + 1 : NULL;
	*setting = &model->settings[found];
	return 0;
}
