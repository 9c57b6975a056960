// SPDX-License-Identifier: LGPL-2.1-or-later
/* A model as the kernel takes it. */
#include <stdio.h>
#include <string.h>

#include "reader.h"

#define MAX_AGE_MS 1000
/* The kernel's limits on a number. */
#define NUMBER_MAX 1000000
#define WIDTH_MAX 7
#define KERNEL_FLAGS                                                                      \
	(PANEL_CMD_NEEDS_POWER | PANEL_CMD_NO_SETTLE_BEFORE | PANEL_CMD_NO_SETTLE_AFTER | \
	 PANEL_CMD_SHORT_ADDRESS)

/* The bytes before and after the field, if there is one. */
static int split(const struct disp_pattern *pattern, struct panel_bytes *head,
		 struct panel_bytes *tail)
{
	struct panel_bytes *bytes = head;

	for (size_t i = 0; i < pattern->n_parts; i++) {
		const struct disp_part *part = &pattern->parts[i];

		if (part->type == DISP_PART_FIELD) {
			bytes = tail;
			continue;
		}
		if (part->type == DISP_PART_REST || part->len > sizeof(bytes->data))
			return disp_fail(-EINVAL, "at most %d fixed bytes may surround its value",
					 PANEL_BYTES_MAX);
		bytes->len = (uint8_t)part->len;
		memcpy(bytes->data, part->bytes, part->len);
	}
	return 0;
}

static int describe_number(const struct disp_field *field, struct panel_prop_desc *desc)
{
	if (field->type != DISP_FIELD_NUMBER || field->step != 1 || field->n_except ||
	    field->decimals || field->other_width || field->show_hex)
		return disp_fail(-EINVAL, "its value must be a plain range of whole numbers");
	if (field->min < -NUMBER_MAX || field->max > NUMBER_MAX || field->width > WIDTH_MAX)
		return disp_fail(-EINVAL, "its numbers can reach %d, and its width %d", NUMBER_MAX,
				 WIDTH_MAX);
	if (desc->prop == PANEL_PROP_BACKLIGHT && (field->min < 0 || field->max > 100))
		return disp_fail(-EINVAL, "its range must lie within 0..100");
	if (desc->prop == PANEL_PROP_VOLUME && field->min < 0)
		return disp_fail(-EINVAL, "it cannot be below 0, where a number is a step");
	for (size_t i = 0; i < field->n_words; i++)
		if (field->words[i].reply[0].len)
			return disp_fail(-EINVAL,
					 "the word '%s' must be one that is only sent: end it in >",
					 field->words[i].name);
	desc->min = (int32_t)field->min;
	desc->max = (int32_t)field->max;
	desc->encoding = (uint8_t)field->encoding;
	desc->width = (uint8_t)field->width;
	return 0;
}

static int add_choice(const struct disp_setting *setting, const struct disp_word *word,
		      struct panel_prop_desc *desc)
{
	struct panel_choice *choice = &desc->choices[desc->n_choices++];

	if (word->reply[1].len)
		return disp_fail(-EINVAL, "'%s' can have only one spelling in replies", word->name);
	snprintf(choice->name, sizeof(choice->name), "%s", word->name);
	if (setting->flags & DISP_SETTING_WRITE)
		choice->set = word->set;
	if (setting->flags & DISP_SETTING_READ)
		choice->reply = word->reply[0];
	if (!choice->set.len && !choice->reply.len)
		return disp_fail(-EINVAL, "'%s' is neither sent nor reported", word->name);
	return 0;
}

/* The kernel gives these their numbers, whatever order the file has them in. */
static int describe_switch(const struct disp_setting *setting, struct panel_prop_desc *desc)
{
	static const char *const names[] = { "off", "on", "sleep" };
	const struct disp_field *field = setting->fields;
	bool is_power = setting->prop == PANEL_PROP_POWER;

	for (size_t i = 0; i < field->n_words || i < 2; i++) {
		const struct disp_word *word = i < 2U + is_power ?
						       disp_field_find_word(field, names[i]) :
						       NULL;

		if (!word)
			return disp_fail(-EINVAL, "its words must be off and on%s",
					 is_power ? ", and perhaps sleep" : "");
		if (i < 2 && setting->flags & DISP_SETTING_WRITE && !word->set.len)
			return disp_fail(-EINVAL, "'%s' must be one that can be sent", word->name);
		if (add_choice(setting, word, desc))
			return -EINVAL;
	}
	return 0;
}

static int describe_values(const struct disp_setting *setting, struct panel_prop_desc *desc)
{
	const struct disp_field *field = setting->fields;

	if (setting->prop == PANEL_PROP_VOLUME || setting->prop == PANEL_PROP_BACKLIGHT ||
	    setting->prop == PANEL_PROP_TEMPERATURE)
		return describe_number(field, desc);
	if (field->type != DISP_FIELD_CHOICE || field->n_words > PANEL_CHOICES_MAX)
		return disp_fail(-EINVAL, "its value must be up to %d words", PANEL_CHOICES_MAX);
	if (setting->prop == PANEL_PROP_POWER || setting->prop == PANEL_PROP_MUTE ||
	    setting->prop == PANEL_PROP_VIDEO_MUTE)
		return describe_switch(setting, desc);
	for (size_t i = 0; i < field->n_words; i++)
		if (add_choice(setting, &field->words[i], desc))
			return -EINVAL;
	return 0;
}

static int check_shape(const struct disp_setting *setting)
{
	bool writable = setting->flags & DISP_SETTING_WRITE;

	if (setting->flags & DISP_SETTING_ACTION || setting->n_fields != 1)
		return disp_fail(-EINVAL, "it must be a [setting] with one field");
	if (setting->get[1].n_parts || setting->reply[1].n_parts)
		return disp_fail(-EINVAL, "it can have only one query and one reply");
	if (setting->prop == PANEL_PROP_POWER && !(writable && setting->flags & DISP_SETTING_READ))
		return disp_fail(-EINVAL, "it needs both 'set' and 'get'");
	if (setting->prop == PANEL_PROP_POWER &&
	    (setting->get_optional ||
	     (setting->get_flags | setting->set_flags) & PANEL_CMD_NEEDS_POWER))
		return disp_fail(-EINVAL,
				 "it must work in standby, and its query cannot be optional");
	if (writable &&
	    (setting->prop == PANEL_PROP_SIGNAL || setting->prop == PANEL_PROP_TEMPERATURE))
		return disp_fail(-EINVAL, "it cannot have 'set'");
	return 0;
}

int disp_describe_prop(const struct disp_setting *setting, struct panel_prop_desc *desc)
{
	memset(desc, 0, sizeof(*desc));
	desc->prop = setting->prop;
	if (setting->flags & DISP_SETTING_WRITE) {
		desc->flags |= PANEL_DESC_WRITABLE;
		desc->set_flags = setting->set_flags & KERNEL_FLAGS;
	}
	if (setting->flags & DISP_SETTING_READ)
		desc->get_flags = setting->get_flags & KERNEL_FLAGS;
	if (setting->flags & DISP_SETTING_BROADCAST)
		desc->flags |= PANEL_DESC_BROADCAST;
	if (setting->get_optional)
		desc->flags |= PANEL_DESC_QUERY_OPTIONAL;

	if (check_shape(setting) || split(&setting->set, &desc->set_head, &desc->set_tail) ||
	    split(&setting->get[0], &desc->query, &desc->query) ||
	    split(&setting->reply[0], &desc->reply_head, &desc->reply_tail))
		return -EINVAL;
	return describe_values(setting, desc);
}

void disp_model_fill_attach(const struct disp_model *model, struct panel_attach *attach,
			    struct panel_prop_desc props[DISP_PROPS])
{
	memset(attach, 0, sizeof(*attach));
	snprintf(attach->model, sizeof(attach->model), "%s", model->name);
	snprintf(attach->protocol, sizeof(attach->protocol), "%s", model->protocol->name);
	attach->props = (uintptr_t)props;
	/* Each was described once before, when the file was read, and did not fail. */
	for (size_t i = 0; i < DISP_PROPS; i++)
		if (model->core[i])
			disp_describe_prop(model->core[i], &props[attach->n_props++]);
	attach->flags = model->silent_standby ? PANEL_LINE_SILENT_STANDBY : 0;
	attach->baud = model->baud;
	attach->timeout_ms = model->timeout_ms;
	attach->gap_ms = model->gap_ms;
	attach->settle_ms = model->settle_ms;
	attach->warmup_ms = model->warmup_ms;
	attach->cooldown_ms = model->cooldown_ms;
	attach->retries = model->retries;
	attach->max_age_ms = MAX_AGE_MS;
	attach->n_notices = (uint32_t)model->n_notices;
	memcpy(attach->notices, model->notices, sizeof(attach->notices));
}
