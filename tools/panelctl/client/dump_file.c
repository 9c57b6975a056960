// SPDX-License-Identifier: GPL-2.0
/* Reads and writes dumps. It needs no display, so it is fuzzed alone. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "dump_file.h"

static int by_restore_order(const void *left, const void *right)
{
	const struct disp_setting *a = ((const struct dump_entry *)left)->setting;
	const struct disp_setting *b = ((const struct dump_entry *)right)->setting;

	if (a->group != b->group)
		return a->group < b->group ? -1 : 1;
	if (a->order != b->order)
		return a->order < b->order ? -1 : 1;
	return (a > b) - (a < b);
}

static int allocate(const struct disp_model *model, struct dump *dump)
{
	*dump = (struct dump){ .model = model };
	dump->entries = calloc(model->n_settings, sizeof(*dump->entries));
	return dump->entries ? 0 : disp_no_memory();
}

int dump_new(const struct disp_model *model, struct dump *dump)
{
	if (allocate(model, dump))
		return -ENOMEM;
	for (size_t i = 0; i < model->n_settings; i++)
		if (model->settings[i].group != DISP_GROUP_NONE)
			dump->entries[dump->count++].setting = &model->settings[i];
	qsort(dump->entries, dump->count, sizeof(*dump->entries), by_restore_order);
	return 0;
}

void dump_free(struct dump *dump)
{
	free(dump->entries);
	*dump = (struct dump){ 0 };
}

static int check_format(const struct disp_ini *ini, const struct disp_ini_section *head)
{
	const struct disp_ini_entry *format = disp_ini_find(head, "format");
	long version;

	if (!format)
		return disp_ini_fail(ini, head->line, "[dump] lacks 'format = %d'", DUMP_FORMAT);
	if (disp_parse_int(format->value, 1, INT_MAX, &version))
		return disp_ini_fail(ini, format->line, "format: %s", disp_error_message());
	if (version > DUMP_FORMAT)
		return disp_ini_fail(ini, format->line,
				     "format %ld is newer than %d; upgrade panelctl to read it",
				     version, DUMP_FORMAT);
	return 0;
}

static int check_head(const struct disp_ini *ini, const struct disp_model *model)
{
	static const char *const keys[] = { "format", "model" };
	const struct disp_ini_section *head = disp_ini_find_section(ini, "dump");
	const struct disp_ini_entry *name;

	if (!head)
		return disp_ini_fail(ini, 1, "no [dump] section; give a file from 'panelctl dump'");
	/* First, since a newer format may have keys that are unknown here. */
	if (check_format(ini, head) || disp_ini_check_keys(ini, head, keys, DISP_COUNT(keys)))
		return -EINVAL;
	name = disp_ini_find(head, "model");
	if (!name)
		return disp_ini_fail(ini, head->line, "[dump] lacks 'model = %s'", model->name);
	if (!disp_same_word(name->value, model->name))
		return disp_ini_fail(
			ini, name->line,
			"this is a dump of a '%s', but the display is a %s; change this line to copy between models",
			name->value, model->name);
	return 0;
}

/* Such as "default": the display takes it but never reports it, so it cannot be checked. */
static bool is_write_only(const struct dump_entry *entry)
{
	const struct disp_field *field = entry->setting->fields;

	for (size_t i = 0; entry->setting->n_fields == 1 && i < field->n_words; i++)
		if (!field->words[i].reply[0].len && !strcmp(field->words[i].name, entry->value))
			return true;
	return false;
}

static int add_entry(struct dump *dump, const char *name, const char *value)
{
	struct dump_entry entry = { 0 };

	if (disp_model_find_setting(dump->model, name, &entry.setting))
		return -EINVAL;
	if (entry.setting->group == DISP_GROUP_NONE)
		return disp_fail(-EINVAL, "%s is no part of a display's set-up; remove this line",
				 entry.setting->name);
	for (size_t i = 0; i < dump->count; i++)
		if (dump->entries[i].setting == entry.setting)
			return disp_fail(-EINVAL, "%s is given twice", entry.setting->name);
	if (disp_setting_check(entry.setting, value, entry.value, sizeof(entry.value)))
		return -EINVAL;
	if (is_write_only(&entry))
		return disp_fail(-EINVAL, "%s: '%s' cannot be read back; give the value itself",
				 entry.setting->name, entry.value);
	dump->entries[dump->count++] = entry;
	return 0;
}

int dump_read(const struct disp_ini *ini, const struct disp_model *model, struct dump *dump)
{
	const struct disp_ini_section *settings = disp_ini_find_section(ini, "settings");

	if (check_head(ini, model))
		return -EINVAL;
	for (size_t i = 0; i < ini->n_sections; i++) {
		const struct disp_ini_section *section = &ini->sections[i];

		if (section != settings && strcmp(section->name, "dump") != 0)
			return disp_ini_fail(
				ini, section->line,
				"unknown section [%s]; a dump has [dump] and [settings]",
				section->name);
	}
	if (!settings || !settings->n_entries)
		return disp_ini_fail(
			ini, settings ? settings->line : 1,
			"there is nothing under [settings]; the file may be cut short");
	if (allocate(model, dump))
		return -ENOMEM;
	for (size_t i = 0; i < settings->n_entries; i++) {
		const struct disp_ini_entry *line = &settings->entries[i];

		if (add_entry(dump, line->key, line->value)) {
			dump_free(dump);
			return disp_ini_fail(ini, line->line, "%s", disp_error_message());
		}
	}
	qsort(dump->entries, dump->count, sizeof(*dump->entries), by_restore_order);
	return 0;
}

/* It holds no name and no date, so that the dumps of two like displays are equal. */
void dump_write(const struct dump *dump, FILE *file)
{
	enum disp_group group = DISP_GROUP_SETUP;

	fprintf(file,
		"# A display's set-up, for 'panelctl restore'. Lines may be changed or removed.\n");
	fprintf(file, "[dump]\nformat = %d\nmodel = %s\n\n[settings]\n", DUMP_FORMAT,
		dump->model->name);
	for (size_t i = 0; i < dump->count; i++) {
		const struct dump_entry *entry = &dump->entries[i];
		char quoted[2 * DISP_VALUE_SIZE + 2];

		if (entry->setting->group != group) {
			group = entry->setting->group;
			fprintf(file, "\n# Restored only with --%s\n",
				group == DISP_GROUP_ID ? "id" : "network");
		}
		if (entry->unread)
			fprintf(file, "# %s: %s\n", entry->setting->name, entry->unread);
		else
			fprintf(file, "%s = %s\n", entry->setting->name,
				disp_ini_quote(entry->value, quoted, sizeof(quoted)));
	}
}
