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
		}
		free(section->entries);
		free(section->name);
	}
	free(ini->sections);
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
