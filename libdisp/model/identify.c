// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: what detection goes by. */
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "reader.h"

/* How many characters of a reply the glob says something about, blanks aside. */
static unsigned int count_fixed(const char *glob)
{
	unsigned int count = 0;

	for (const char *c = glob; *c; c++) {
		const char *end = *c == '[' ? strchr(c, ']') : NULL;

		count += !strchr("*? \\", *c);
		c = end ? end : c;
	}
	return count;
}

static int add_ident(struct disp_reader *r, struct disp_ident ident, const char *glob)
{
	if (!*glob)
		return disp_fail(-EINVAL, "give the reply as a glob, such as *ABC1*");
	if (r->model->format < 2 || !disp_same_word(glob, "refused")) {
		if (disp_reader_copy(r, glob, &ident.answer))
			return -ENOMEM;
		ident.detail = count_fixed(glob);
	}
	r->model->idents[r->model->n_idents++] = ident;
	return 0;
}

static int read_entry(struct disp_reader *r, const struct disp_ini_entry *entry)
{
	char key[DISP_INI_LINE_MAX + 1], value[DISP_INI_LINE_MAX + 1], *kind = key, *next;
	struct disp_ident ident = {};
	int err;

	snprintf(key, sizeof(key), "%s", entry->key);
	snprintf(value, sizeof(value), "%s", entry->value);
	err = disp_model_find_setting(r->model, strsep(&kind, "."), &ident.setting);
	if (err)
		return err;
	if (kind && !disp_same_word(kind, "fallback"))
		return disp_fail(-EINVAL, "use %s, or %s.fallback", key, key);
	ident.is_fallback = kind;
	if ((kind && disp_needs_format_2(r->model, "it")) ||
	    disp_setting_encode_query(ident.setting, &ident.query))
		return -EINVAL;
	for (char *glob = value; glob && !err; glob = next) {
		next = r->model->format < 2 ? NULL : strchr(glob, '|');
		if (next)
			*next++ = '\0';
		err = add_ident(r, ident, disp_trim(glob));
	}
	return err;
}

/* Its keys are settings, so that detection can send nothing but queries. */
int disp_read_identify(struct disp_reader *r, const struct disp_ini_section *section)
{
	size_t n = section->n_entries;

	for (size_t i = 0; i < section->n_entries; i++)
		for (const char *c = section->entries[i].value; *c; c++)
			n += *c == '|';
	r->model->idents = disp_reader_alloc(r, n, sizeof(*r->model->idents));
	if (!r->model->idents)
		return -ENOMEM;
	for (size_t i = 0; i < section->n_entries; i++) {
		const int err = read_entry(r, &section->entries[i]);

		if (err)
			return disp_reader_at(r, &section->entries[i], err);
	}
	return 0;
}

int disp_read_other_bauds(struct disp_reader *r, const struct disp_ini_section *section)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, "other_bauds");
	char copy[DISP_INI_LINE_MAX + 1], *rest = copy;
	struct disp_model *m = r->model;

	if (!entry)
		return 0;
	snprintf(copy, sizeof(copy), "%s", entry->value);
	while (rest) {
		const char *word = strsep(&rest, ", \t");
		long baud;

		if (!*word)
			continue;
		if (m->n_other_bauds == DISP_COUNT(m->other_bauds))
			return disp_ini_fail(r->ini, entry->line, "other_bauds: give at most %zu",
					     m->n_other_bauds);
		if (disp_parse_int(word, DISP_BAUD_MIN, DISP_BAUD_MAX, &baud))
			return disp_reader_at(r, entry, -EINVAL);
		m->other_bauds[m->n_other_bauds++] = (unsigned int)baud;
	}
	return 0;
}

bool disp_ident_matches(const struct disp_model *model, const struct disp_ident *ident,
			const void *reply, size_t len)
{
	char text[DISP_MESSAGE_SIZE];

	disp_payload_format(model->protocol, reply, len, text, sizeof(text));
	return ident->answer && !fnmatch(ident->answer, text, FNM_CASEFOLD);
}
