// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: the sections, and those that describe the model as a whole. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disp_framing.h"
#include "reader.h"

#define MEMORY_MAX ((size_t)8 * 1024 * 1024)
/* The keys of [model] that came with format 2 are its last. */
#define NEWER_KEYS 8
#define COOLDOWN_MS 15000

static int read_name(struct disp_reader *r)
{
	const char *slash = strrchr(r->ini->path, '/');
	const char *file = slash ? slash + 1 : r->ini->path, *dot = strrchr(file, '.');
	char name[DISP_FIELD_SIZE];

	snprintf(name, sizeof(name), "%.*s", (int)(dot ? (size_t)(dot - file) : strlen(file)),
		 file);
	if (disp_check_name(disp_lower(name), "-.", PANEL_NAME_SIZE - 1))
		return disp_fail(-EINVAL, "%s: the file's name is the model's, and %s",
				 r->ini->path, disp_error_message());
	if (disp_reader_copy(r, name, &r->model->name))
		return -ENOMEM;
	r->model->title = r->model->name;
	return disp_reader_copy(r, r->ini->path, &r->model->path);
}

static int read_format(struct disp_reader *r, const struct disp_ini_section *section)
{
	const struct disp_ini_entry *entry;
	unsigned int format = 0;

	if (disp_reader_require(r, section, "format", &entry) ||
	    disp_reader_number(r, section, "format", 1, INT32_MAX, &format))
		return -EINVAL;
	if (format > DISP_MODEL_FORMAT)
		return disp_ini_fail(
			r->ini, entry->line,
			"format %u is newer than this libdisp, which reads %d; upgrade it", format,
			DISP_MODEL_FORMAT);
	r->model->format = format;
	return 0;
}

static int read_ids(struct disp_reader *r, const struct disp_ini_section *section)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, "ids");
	uint8_t ids[UINT8_MAX + 1];
	int n;

	if (!entry)
		return 0;
	if (!r->model->protocol->max_id)
		return disp_ini_fail(r->ini, entry->line, "ids: the %s protocol has none",
				     r->model->protocol->name);
	n = disp_parse_ids(entry->value, r->model->protocol->min_id, r->model->protocol->max_id,
			   ids, sizeof(ids));
	if (n <= 0)
		return disp_reader_at(r, entry, -EINVAL);
	if (ids[n - 1] - ids[0] != n - 1)
		return disp_ini_fail(r->ini, entry->line, "ids: give one range, such as 1-100");
	r->model->id_min = ids[0];
	r->model->id_max = ids[n - 1];
	return 0;
}

static int read_line(struct disp_reader *r, const struct disp_ini_section *s)
{
	static const char *const cables[] = { "straight", "crossed", "none", NULL };
	static const char *const evidences[] = { "documented", "captured", "inferred", NULL };
	unsigned int cable = DISP_COUNT(cables) - 1, evidence = 0;
	struct disp_model *m = r->model;

	m->baud = 9600;
	m->timeout_ms = 1000;
	m->retries = 2;
	m->id_min = max_t(unsigned int, 1, m->protocol->min_id);
	m->id_max = m->protocol->min_id > PANEL_DISPLAYS_MAX ?
			    m->protocol->max_id :
			    min_t(unsigned int, PANEL_DISPLAYS_MAX, m->protocol->max_id);
	if (disp_reader_number(r, s, "baud", DISP_BAUD_MIN, DISP_BAUD_MAX, &m->baud) ||
	    disp_read_other_bauds(r, s) ||
	    disp_reader_number(r, s, "timeout_ms", 1, PANEL_TIMING_MAX_MS, &m->timeout_ms) ||
	    disp_reader_number(r, s, "gap_ms", 0, PANEL_TIMING_MAX_MS, &m->gap_ms) ||
	    disp_reader_number(r, s, "settle_ms", 0, PANEL_TIMING_MAX_MS, &m->settle_ms) ||
	    disp_reader_number(r, s, "warmup_ms", 0, PANEL_TIMING_MAX_MS, &m->warmup_ms) ||
	    disp_reader_number(r, s, "busy_ms", 0, PANEL_TIMING_MAX_MS, &m->busy_ms) ||
	    disp_reader_number(r, s, "retries", 0, PANEL_RETRIES_MAX, &m->retries) ||
	    disp_reader_bool(r, s, "silent_standby", &m->silent_standby) ||
	    disp_reader_bool(r, s, "ignores_unknown", &m->ignores_unknown) ||
	    disp_reader_bool(r, s, "ignores_reads", &m->ignores_reads) ||
	    disp_reader_number(r, s, "port", 1, UINT16_MAX, &m->port) ||
	    disp_reader_word(r, s, "evidence", evidences, &evidence) ||
	    disp_reader_word(r, s, "cable", cables, &cable))
		return -EINVAL;
	m->network_only = cables[cable] && !strcmp(cables[cable], "none");
	m->cable = m->network_only ? NULL : cables[cable];
	m->evidence = evidences[evidence];
	/* A display that takes time to come on is taken to need some to go off. */
	m->cooldown_ms = m->warmup_ms < COOLDOWN_MS ? m->warmup_ms : COOLDOWN_MS;
	if (disp_reader_number(r, s, "cooldown_ms", 0, PANEL_TIMING_MAX_MS, &m->cooldown_ms))
		return -EINVAL;
	return read_ids(r, s);
}

static int read_protocol(struct disp_reader *r, const struct disp_ini_entry *entry)
{
	struct disp_framing *framing = disp_reader_alloc(r, 1, sizeof(*framing));
	int err;

	if (!framing)
		return -ENOMEM;
	r->model->framing = framing;
	err = disp_protocol_load(entry->value, r->ini->path, framing, &r->model->protocol);
	return err == -ENOENT ? disp_ini_fail(r->ini, entry->line, "%s", disp_error_message()) :
				err;
}

static int read_header(struct disp_reader *r)
{
	static const char *const keys[] = {
		"format",      "title",	      "protocol",	"baud",		 "cable",
		"ids",	       "timeout_ms",  "gap_ms",		"settle_ms",	 "warmup_ms",
		"cooldown_ms", "retries",     "silent_standby", "silence_hint",	 "id_hint",
		"inferred",    "evidence",    "port",		"include",	 "ignores_unknown",
		"on_attach",   "other_bauds", "busy_ms",	"ignores_reads",
	};
	const struct disp_ini_section *s = disp_ini_find_section(r->ini, "model");
	const struct disp_ini_entry *protocol;
	struct disp_model *m = r->model;
	int err;

	if (disp_ini_check_keys(r->ini, s, keys, DISP_COUNT(keys)) ||
	    disp_reader_newer_keys(r, s, keys + DISP_COUNT(keys) - NEWER_KEYS, NEWER_KEYS) ||
	    disp_reader_require(r, s, "protocol", &protocol))
		return -EINVAL;
	err = read_protocol(r, protocol);
	if (err)
		return err;
	if (disp_reader_text(r, s, "title", &m->title) ||
	    disp_reader_text(r, s, "silence_hint", &m->silence_hint) ||
	    disp_reader_text(r, s, "id_hint", &m->id_hint) ||
	    disp_reader_text(r, s, "inferred", &m->inferred))
		return -ENOMEM;
	return read_line(r, s);
}

static int read_notices(struct disp_reader *r, const struct disp_ini_section *section)
{
	for (size_t i = 0; i < section->n_entries; i++) {
		const struct disp_ini_entry *entry = &section->entries[i];
		struct panel_notice *notice = &r->model->notices[i];

		if (i == PANEL_NOTICES_MAX)
			return disp_ini_fail(r->ini, entry->line, "more than %zu notices", i);
		if (disp_check_name(entry->key, "", sizeof(notice->name) - 1) ||
		    disp_read_short_wire(r->model, entry->value, &notice->head))
			return disp_reader_at(r, entry, -EINVAL);
		if (!notice->head.len)
			return disp_ini_fail(r->ini, entry->line, "%s: say how it starts",
					     entry->key);
		snprintf(notice->name, sizeof(notice->name), "%s", entry->key);
		r->model->n_notices++;
	}
	return 0;
}

static int read_wall(struct disp_reader *r, const struct disp_ini_section *section)
{
	static const char *const keys[] = { "setting", "value", "stride", "off" };
	const struct disp_ini_entry *setting, *value;
	struct disp_model *m = r->model;
	char sample[DISP_VALUE_SIZE];

	if (disp_ini_check_keys(r->ini, section, keys, DISP_COUNT(keys)) ||
	    disp_reader_newer_keys(r, section, keys + DISP_COUNT(keys) - 1, 1) ||
	    disp_reader_require(r, section, "setting", &setting) ||
	    disp_reader_require(r, section, "value", &value) ||
	    disp_reader_number(r, section, "stride", 1, PANEL_DISPLAYS_MAX, &m->wall.stride))
		return -EINVAL;
	if (disp_model_find_setting(m, setting->value, &m->wall.setting))
		return disp_reader_at(r, setting, -EINVAL);
	if (disp_reader_copy(r, value->value, &m->wall.value))
		return -ENOMEM;
	if (disp_model_tile(m, 2, 1, 0, NULL, sample, sizeof(sample)))
		return disp_reader_at(r, value, -EINVAL);
	value = disp_ini_find(section, "off");
	if (!value)
		return 0;
	if (disp_setting_check(m->wall.setting, value->value, sample, sizeof(sample)))
		return disp_reader_at(r, value, -EINVAL);
	return disp_reader_copy(r, sample, &m->wall.off);
}

/* "SETTING=VALUE", or an action's name alone. */
static int parse_opening(struct disp_model *m, const char *text)
{
	char copy[DISP_INI_LINE_MAX + 1], *value = copy;
	const struct disp_setting *setting;
	struct disp_payload payload;

	snprintf(copy, sizeof(copy), "%s", text);
	if (disp_model_find_setting(m, disp_trim(strsep(&value, "=")), &setting) ||
	    disp_setting_encode(setting, value, &payload))
		return -EINVAL;
	if (setting->set.next || setting->reads_first || payload.len > sizeof(m->opening.data))
		return disp_fail(-EINVAL, "it must be one command of at most %d bytes",
				 PANEL_STRING_MAX);
	m->opening.len = (uint8_t)payload.len;
	memcpy(m->opening.data, payload.data, payload.len);
	m->opening_flags = setting->set_flags;
	return 0;
}

static int read_opening(struct disp_reader *r, const struct disp_ini_section *section)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, "on_attach");

	return entry && parse_opening(r->model, entry->value) ? disp_reader_at(r, entry, -EINVAL) :
								0;
}

static int check_defaults(struct disp_reader *r, const struct disp_ini_section *section)
{
	static const char *const keys[] = { "standby", "settle", "address", "broadcast" };

	return disp_ini_check_keys(r->ini, section, keys, DISP_COUNT(keys));
}

static const struct {
	const char *name;
	/* Runs once the settings are read. */
	int (*read)(struct disp_reader *r, const struct disp_ini_section *section);
} plain_sections[] = {
	{ "model", read_opening },	    { "lists", NULL },
	{ "defaults", check_defaults },	    { "notices", read_notices },
	{ "identify", disp_read_identify }, { "wall", read_wall },
};

/* Reads a setting or an action, and refuses a section that is nothing known. */
static int read_section(struct disp_reader *r, const struct disp_ini_section *section)
{
	const char *known[DISP_COUNT(plain_sections) + 2] = { "setting NAME", "action NAME" };
	char copy[DISP_INI_NAME_MAX + 1], *name = copy, near[DISP_FIELD_SIZE];
	const char *kind;

	snprintf(copy, sizeof(copy), "%s", section->name);
	kind = strsep(&name, " ");
	if (name && (!strcmp(kind, "setting") || !strcmp(kind, "action"))) {
		for (char *dash = strchr(name, '-'); dash; dash = strchr(dash, '-'))
			*dash = '_';
		return disp_read_setting(r, section, name, !strcmp(kind, "action"));
	}
	for (size_t i = 0; i < DISP_COUNT(plain_sections); i++) {
		if (!strcmp(section->name, plain_sections[i].name))
			return 0;
		known[i + 2] = plain_sections[i].name;
	}
	disp_suggest(section->name, known, DISP_COUNT(known), SIZE_MAX, near, sizeof(near));
	return disp_ini_fail(r->ini, section->line, "unknown section [%s]; use %s", section->name,
			     near);
}

static int read_sections(struct disp_reader *r)
{
	const struct disp_ini *ini = r->ini;
	int err = 0;

	r->model->settings = disp_reader_alloc(r, DISP_SETTINGS_MAX, sizeof(*r->model->settings));
	if (!r->model->settings)
		return -ENOMEM;
	for (size_t i = 0; i < ini->n_sections && !err; i++)
		err = read_section(r, &ini->sections[i]);
	if (!err && !r->model->core[PANEL_PROP_POWER])
		return disp_ini_fail(ini, disp_ini_find_section(ini, "model")->line,
				     "[setting power] is missing; every model needs it");
	for (size_t i = 0; i < ini->n_sections && !err; i++)
		err = disp_read_needs(r, &ini->sections[i]);
	for (size_t i = 0; i < DISP_COUNT(plain_sections) && !err; i++) {
		const struct disp_ini_section *s = disp_ini_find_section(ini,
									 plain_sections[i].name);

		if (s && plain_sections[i].read)
			err = plain_sections[i].read(r, s);
	}
	return err;
}

static const struct disp_ini_section *section_or_empty(const struct disp_ini *ini, const char *name)
{
	static const struct disp_ini_section empty;
	const struct disp_ini_section *section = disp_ini_find_section(ini, name);

	return section ? section : &empty;
}

/* The format comes first: a newer one may well have keys that are unknown here. */
static int read_start(struct disp_reader *r, struct disp_ini *ini)
{
	const struct disp_ini_section *s = disp_ini_find_section(ini, "model");
	const struct disp_ini_entry *include;
	int err;

	if (!s)
		return disp_ini_fail(ini, 1, "[model] is missing; is this a model file?");
	err = read_format(r, s);
	include = disp_ini_find(s, "include");
	if (!err && include && r->model->format > 1)
		err = disp_model_include(ini, include);
	if (err)
		return err;
	r->lists = section_or_empty(ini, "lists");
	r->defaults = section_or_empty(ini, "defaults");
	return 0;
}

/* Frees @ini. */
static int read_model(struct disp_ini *ini, struct disp_model **model)
{
	struct disp_reader r = {
		.ini = ini,
		.model = calloc(1, sizeof(*r.model)),
		.budget = MEMORY_MAX,
	};
	int err = r.model ? read_name(&r) : disp_no_memory();

	if (!err)
		err = read_start(&r, ini);
	if (!err)
		err = read_header(&r);
	if (!err)
		err = read_sections(&r);
	disp_ini_free(ini);
	if (err) {
		disp_model_free(r.model);
		return err;
	}
	*model = r.model;
	return 0;
}

int disp_model_read(const char *path, struct disp_model **model)
{
	struct disp_ini *ini;
	int err = disp_ini_read(path, &ini);

	return err ? err : read_model(ini, model);
}

int disp_model_parse(const char *path, const void *data, size_t len, struct disp_model **model)
{
	struct disp_ini *ini;
	int err = disp_ini_parse(path, data, len, &ini);

	return err ? err : read_model(ini, model);
}
