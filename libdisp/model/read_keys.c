// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: memory, and the keys with simple values. */
#include <stdlib.h>
#include <string.h>

#include "reader.h"

void *disp_reader_alloc(struct disp_reader *r, size_t n, size_t size)
{
	struct disp_block *block;

	if (n > r->budget / size)
		return disp_fail(NULL, "%s: the model is too large; shorten its lists",
				 r->ini->path);
	r->budget -= n * size;
	block = calloc(1, sizeof(*block) + n * size);
	if (!block)
		return disp_fail(NULL, "out of memory");
	block->next = r->model->blocks;
	r->model->blocks = block;
	return block->data;
}

int disp_reader_copy(struct disp_reader *r, const char *text, const char **copy)
{
	size_t size = strlen(text) + 1;
	char *room = disp_reader_alloc(r, size, 1);

	if (!room)
		return -ENOMEM;
	*copy = memcpy(room, text, size);
	return 0;
}

int disp_reader_text(struct disp_reader *r, const struct disp_ini_section *section, const char *key,
		     const char **text)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, key);
	char safe[DISP_INI_LINE_MAX];

	if (!entry || !entry->value[0])
		return 0;
	disp_escape(entry->value, strlen(entry->value), safe, sizeof(safe));
	return disp_reader_copy(r, safe, text);
}

int disp_reader_number(struct disp_reader *r, const struct disp_ini_section *section,
		       const char *key, long min, long max, unsigned int *number)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, key);
	long value;

	if (!entry)
		return 0;
	if (disp_parse_int(entry->value, min, max, &value))
		return disp_reader_at(r, entry, -EINVAL);
	*number = (unsigned int)value;
	return 0;
}

int disp_reader_word(struct disp_reader *r, const struct disp_ini_section *section, const char *key,
		     const char *const *words, unsigned int *index)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, key);
	char near[DISP_FIELD_SIZE];
	const char *typed;
	unsigned int n;
	bool yes;

	if (!entry)
		return 0;
	typed = disp_parse_bool(entry->value, &yes) ? entry->value : yes ? "yes" : "no";
	for (n = 0; words[n]; n++) {
		if (disp_same_word(typed, words[n])) {
			*index = n;
			return 0;
		}
	}
	return disp_ini_fail(r->ini, entry->line, "%s: '%.64s' is not one of %s", key, entry->value,
			     disp_suggest(typed, words, n, n, near, sizeof(near)));
}

int disp_reader_bool(struct disp_reader *r, const struct disp_ini_section *section, const char *key,
		     bool *value)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, key);

	if (entry && disp_parse_bool(entry->value, value))
		return disp_reader_at(r, entry, -EINVAL);
	return 0;
}

int disp_reader_require(struct disp_reader *r, const struct disp_ini_section *section,
			const char *key, const struct disp_ini_entry **entry)
{
	*entry = disp_ini_find(section, key);
	if (!*entry)
		return disp_ini_fail(r->ini, section->line, "[%s] lacks '%s'", section->name, key);
	return 0;
}

int disp_needs_format_2(const struct disp_model *model, const char *what)
{
	return model->format < 2 ? disp_fail(-EINVAL, "%s needs 'format = 2'", what) : 0;
}

int disp_reader_newer_keys(struct disp_reader *r, const struct disp_ini_section *section,
			   const char *const *keys, size_t n)
{
	for (size_t i = 0; i < n; i++) {
		const struct disp_ini_entry *entry = disp_ini_find(section, keys[i]);

		if (entry && disp_needs_format_2(r->model, "it"))
			return disp_reader_at(r, entry, -EINVAL);
	}
	return 0;
}
