// SPDX-License-Identifier: LGPL-2.1-or-later
/* Framing files: the sections and their keys. The module's own check judges the result. */
#include <stdio.h>
#include <string.h>

#include "disp_framing.h"
#include "reader.h"

struct framing_reader {
	struct disp_reader r;
	struct disp_framing *framing;
	struct panel_framing *table;
	size_t n_rules;
	/* The key that each form and rule came from, for the check's complaints. */
	struct origin {
		const void *item;
		const struct disp_ini_entry *entry;
	} origins[2 * PANEL_FORMS_MAX + PANEL_RULES_MAX];
	size_t n_origins;
};

/* By enum panel_rule_kind. */
static const char *const key_names[] = {
	"frame",   "query",  "command", "invalid", "answer",  "done",
	"refused", "resend", "busy",	"wait",	   "unasked", "blocked",
};

/* To the driver it is a refusal like any other. */
#define KIND_BLOCKED (PANEL_RULE_UNASKED + 1)

static int read_name(const struct disp_ini *ini, char name[PANEL_NAME_SIZE])
{
	const char *slash = strrchr(ini->path, '/');
	const char *file = slash ? slash + 1 : ini->path, *dot = strrchr(file, '.');
	char text[DISP_FIELD_SIZE];

	snprintf(text, sizeof(text), "%.*s", (int)(dot ? (size_t)(dot - file) : strlen(file)),
		 file);
	if (disp_check_name(disp_lower(text), "-.", PANEL_NAME_SIZE - 1))
		return disp_fail(-EINVAL, "%s: the file's name is the protocol's, and %s",
				 ini->path, disp_error_message());
	return disp_copy_out(text, name, PANEL_NAME_SIZE);
}

static int read_addresses(struct framing_reader *f, const struct disp_ini_section *s)
{
	const struct disp_ini_entry *range = disp_ini_find(s, "ids");
	const struct disp_ini_entry *all = disp_ini_find(s, "broadcast");
	uint8_t ids[UINT8_MAX + 1];
	long code;
	int n;

	if (!range)
		return all ? disp_ini_fail(f->r.ini, all->line, "broadcast: it needs 'ids'") : 0;
	n = disp_parse_ids(range->value, 0, UINT8_MAX, ids, sizeof(ids));
	if (n < 0)
		return disp_reader_at(&f->r, range, -EINVAL);
	if (!n || !ids[n - 1] || ids[n - 1] - ids[0] != n - 1)
		return disp_ini_fail(f->r.ini, range->line, "ids: give one range, such as 1-100");
	f->table->min_id = ids[0];
	f->table->max_id = ids[n - 1];
	if (!all)
		return 0;
	if (disp_read_code(all->value, UINT16_MAX, &code))
		return disp_reader_at(&f->r, all, -EINVAL);
	f->table->flags |= PANEL_FRAMING_BROADCAST;
	f->table->broadcast = (uint16_t)code;
	return 0;
}

static int read_header(struct framing_reader *f, const struct disp_ini_section *s,
		       unsigned int *name_len)
{
	static const char *const keys[] = {
		"format",    "payload",	    "case",	 "ids",
		"broadcast", "name_length", "search_to", "alternatives",
	};
	static const char *const payloads[] = { "text", "binary", "8bit", NULL };
	static const uint32_t payload_flags[] = { 0, PANEL_FRAMING_BINARY,
						  PANEL_FRAMING_EIGHT_BIT };
	static const char *const cases[] = { "exact", "any", NULL };
	unsigned int format = 0, payload = 0, any_case = 0;
	const struct disp_ini_entry *entry;
	struct disp_reader *r = &f->r;
	bool alternatives = false;

	/* The format comes first: a newer one may well have keys that are unknown here. */
	if (disp_reader_require(r, s, "format", &entry) ||
	    disp_reader_number(r, s, "format", 1, INT32_MAX, &format))
		return -EINVAL;
	if (format > DISP_FRAMING_FORMAT)
		return disp_ini_fail(
			r->ini, entry->line,
			"format %u is newer than this libdisp, which reads %d; upgrade it", format,
			DISP_FRAMING_FORMAT);
	if (disp_ini_check_keys(r->ini, s, keys, DISP_COUNT(keys)) ||
	    disp_reader_word(r, s, "payload", payloads, &payload) ||
	    disp_reader_word(r, s, "case", cases, &any_case) ||
	    disp_reader_bool(r, s, "alternatives", &alternatives) ||
	    disp_reader_number(r, s, "search_to", 1, UINT8_MAX, &f->framing->search_to) ||
	    disp_reader_number(r, s, "name_length", 1, PANEL_BYTES_MAX, name_len))
		return -EINVAL;
	f->table->flags = payload_flags[payload] | (any_case ? PANEL_FRAMING_ANY_CASE : 0) |
			  (alternatives ? PANEL_FRAMING_ALTERNATIVES : 0);
	return read_addresses(f, s);
}

static int add_form(struct framing_reader *f, const struct disp_ini_entry *entry,
		    struct panel_form *forms)
{
	const size_t n = panel_count_forms(forms);

	if (n == PANEL_FORMS_MAX)
		return disp_fail(-EINVAL, "a section has at most %d frames", PANEL_FORMS_MAX);
	f->origins[f->n_origins++] = (struct origin){ &forms[n], entry };
	return disp_read_form(entry->value, &forms[n]);
}

static int add_rules(struct framing_reader *f, const struct disp_ini_entry *entry, size_t kind,
		     const char *label)
{
	const bool blocks = kind == KIND_BLOCKED;
	size_t i = f->n_rules;

	if (blocks && !*label)
		return disp_fail(-EINVAL, "give the cause, as in 'blocked.its lock is on'");
	if (disp_read_rules(entry->value, blocks ? PANEL_RULE_REFUSED : (enum panel_rule_kind)kind,
			    f->table->rules, &f->n_rules))
		return -EINVAL;
	for (; i < f->n_rules; i++) {
		char *copy = f->framing->labels[i];

		f->origins[f->n_origins++] = (struct origin){ &f->table->rules[i], entry };
		f->framing->blocking |= (uint32_t)blocks << i;
		snprintf(copy, sizeof(f->framing->labels[i]), "%s", label);
		while ((copy = strchr(copy, '_')))
			*copy = ' ';
	}
	return 0;
}

static int read_entry(struct framing_reader *f, const struct disp_ini_entry *entry, bool request)
{
	const char *known[DISP_COUNT(key_names)];
	char key[DISP_INI_NAME_MAX + 1], *label = key, near[DISP_FIELD_SIZE];
	size_t n_known = 0;

	snprintf(key, sizeof(key), "%s", entry->key);
	strsep(&label, ".");
	for (size_t kind = 0; kind < DISP_COUNT(key_names); kind++) {
		if (kind && (kind < PANEL_RULE_ANSWER) != request)
			continue;
		known[n_known++] = key_names[kind];
		if (strcmp(key, key_names[kind]) != 0)
			continue;
		if (!kind)
			return add_form(f, entry, request ? f->table->requests : f->table->replies);
		return add_rules(f, entry, kind, label ? label : "");
	}
	return disp_fail(-EINVAL, "unknown key; use %s",
			 disp_suggest(key, known, n_known, SIZE_MAX, near, sizeof(near)));
}

static int read_side(struct framing_reader *f, const struct disp_ini_section *s, bool request)
{
	for (size_t i = 0; i < s->n_entries; i++)
		if (read_entry(f, &s->entries[i], request))
			return disp_reader_at(&f->r, &s->entries[i], -EINVAL);
	if (!panel_count_forms(request ? f->table->requests : f->table->replies))
		return disp_ini_fail(f->r.ini, s->line, "[%s] lacks 'frame'", s->name);
	return 0;
}

/* What is wrong with no one key is placed at @line. */
static int check(const struct framing_reader *f, unsigned int line)
{
	const void *where;
	const char *fault = panel_codec_from_table(&f->framing->loaded, &where);

	if (!fault)
		return 0;
	for (const struct origin *origin = f->origins; origin < f->origins + f->n_origins; origin++)
		if (origin->item == where)
			return disp_ini_fail(f->r.ini, origin->entry->line, "%s: %s",
					     origin->entry->key, fault);
	return disp_ini_fail(f->r.ini, line, "%s", fault);
}

int disp_read_framing(const struct disp_ini *ini, struct disp_framing *framing)
{
	struct framing_reader f = { .r.ini = ini, .framing = framing };
	const struct disp_ini_section *header = disp_ini_find_section(ini, "framing");
	const struct disp_ini_section *request = disp_ini_find_section(ini, "request");
	const struct disp_ini_section *reply = disp_ini_find_section(ini, "reply");
	unsigned int name_len = 0;

	memset(framing, 0, sizeof(*framing));
	f.table = &framing->loaded.table;
	if (!header)
		return disp_ini_fail(ini, 1, "[framing] is missing; is this a framing file?");
	if (read_name(ini, framing->loaded.name) || read_header(&f, header, &name_len))
		return -EINVAL;
	for (size_t i = 0; i < ini->n_sections; i++) {
		const struct disp_ini_section *s = &ini->sections[i];

		if (s != header && s != request && s != reply)
			return disp_ini_fail(ini, s->line,
					     "unknown section [%s]; use framing, request, reply",
					     s->name);
	}
	if (!request || !reply)
		return disp_ini_fail(ini, header->line, "[%s] is missing",
				     request ? "reply" : "request");
	if (read_side(&f, request, true) || read_side(&f, reply, false) || check(&f, reply->line))
		return -EINVAL;
	framing->loaded.codec.name_len = name_len;
	framing->loaded.other.name_len = name_len;
	return 0;
}

const struct panel_framing *disp_protocol_table(const struct panel_codec *protocol)
{
	const struct panel_codec *known = panel_codec_find(protocol->name);

	if (known && known->table && !memcmp(known->table, protocol->table, sizeof(*known->table)))
		return NULL;
	return protocol->table;
}

const char *disp_framing_blockage(const struct disp_framing *framing, struct panel_span reply)
{
	const struct panel_framing *table = &framing->loaded.table;
	const struct panel_rule *rule = panel_codec_find_rule(table, reply);

	if (!rule || !(framing->blocking & BIT(rule - table->rules)))
		return NULL;
	return framing->labels[rule - table->rules];
}
