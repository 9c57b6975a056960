// SPDX-License-Identifier: LGPL-2.1-or-later
/* An INI file once read, and values on their way into one. */
#include <stdlib.h>
#include <string.h>

#include "disp_ini.h"

void disp_ini_free(struct disp_ini *ini)
{
	if (!ini)
		return;
	for (size_t i = 0; i < ini->n_sections; i++) {
		struct disp_ini_section *section = &ini->sections[i];

		for (size_t j = 0; j < section->n_entries; j++) {
			free(section->entries[j].key);
			free(section->entries[j].value);
			free(section->entries[j].comment);
			free(section->entries[j].mistake);
		}
		free(section->entries);
		free(section->name);
	}
	free(ini->sections);
	free(ini->included);
	free(ini->path);
	free(ini);
}

const struct disp_ini_section *disp_ini_find_section(const struct disp_ini *ini, const char *name)
{
	for (size_t i = 0; i < ini->n_sections; i++)
		if (!strcmp(ini->sections[i].name, name))
			return &ini->sections[i];
	return NULL;
}

const struct disp_ini_entry *disp_ini_find(const struct disp_ini_section *section, const char *key)
{
	for (size_t i = 0; i < section->n_entries; i++)
		if (!strcmp(section->entries[i].key, key))
			return &section->entries[i];
	return NULL;
}

/* Moves the entries of @own into @base. */
static int join(struct disp_ini_section *base, struct disp_ini_section *own)
{
	struct disp_ini_entry *all =
		reallocarray(base->entries, base->n_entries + own->n_entries + 1, sizeof(*all));

	if (!all)
		return disp_no_memory();
	base->entries = all;
	base->line = own->line;
	for (size_t i = 0; i < own->n_entries; i++) {
		const struct disp_ini_entry *old = disp_ini_find(base, own->entries[i].key);
		struct disp_ini_entry *entry = &all[old ? (size_t)(old - all) : base->n_entries++];

		if (old) {
			free(entry->key);
			free(entry->value);
		}
		*entry = own->entries[i];
	}
	own->n_entries = 0;
	return 0;
}

/* Moves the sections of @own into @base, but for the empty shells of those that it joins. */
static int join_all(struct disp_ini *base, struct disp_ini *own)
{
	struct disp_ini_section *all =
		reallocarray(base->sections, base->n_sections + own->n_sections + 1, sizeof(*all));

	if (!all)
		return disp_no_memory();
	base->sections = all;
	for (size_t i = 0; i < own->n_sections; i++) {
		struct disp_ini_section *section = &own->sections[i];
		const struct disp_ini_section *same = disp_ini_find_section(base, section->name);

		if (!same) {
			all[base->n_sections++] = *section;
			*section = (struct disp_ini_section){ 0 };
		} else if (join(&all[same - all], section)) {
			return -ENOMEM;
		}
	}
	return 0;
}

int disp_ini_include(struct disp_ini *ini, const char *path)
{
	struct disp_ini *base, joined;
	int err = disp_ini_read(path, &base);

	if (err)
		return err;
	for (size_t i = 0; i < base->n_sections; i++) {
		base->sections[i].line += DISP_INI_INCLUDED;
		for (size_t j = 0; j < base->sections[i].n_entries; j++)
			base->sections[i].entries[j].line += DISP_INI_INCLUDED;
	}
	err = join_all(base, ini);
	joined = (struct disp_ini){ ini->path, base->path, base->sections, base->n_sections };
	*base = (struct disp_ini){ .sections = ini->sections, .n_sections = ini->n_sections };
	*ini = joined;
	disp_ini_free(base);
	return err;
}

int disp_ini_check_keys(const struct disp_ini *ini, const struct disp_ini_section *section,
			const char *const *keys, size_t n)
{
	for (size_t i = 0; i < section->n_entries; i++) {
		const struct disp_ini_entry *entry = &section->entries[i];
		char near[DISP_MESSAGE_SIZE / 2];
		size_t k = 0;

		while (k < n && strcmp(keys[k], entry->key) != 0)
			k++;
		if (k == n)
			return disp_ini_fail(ini, entry->line, "unknown key '%s' in [%s]; use %s",
					     entry->key, section->name,
					     disp_suggest(entry->key, keys, n, n, near,
							  sizeof(near)));
	}
	return 0;
}

char *disp_ini_quote(const char *value, char *out, size_t size)
{
	struct disp_buf buf = disp_buf_on(out, size);
	size_t len = strlen(value);

	if (len && !strpbrk(value, "#;\"'\t") && value[0] != ' ' && value[len - 1] != ' ') {
		disp_buf_add(&buf, "%s", value);
		return out;
	}
	disp_buf_add(&buf, "\"");
	for (; *value; value++)
		disp_buf_add(&buf, "%s%c", *value == '"' || *value == '\\' ? "\\" : "", *value);
	disp_buf_add(&buf, "\"");
	return out;
}
