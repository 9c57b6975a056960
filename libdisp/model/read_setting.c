// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: a [setting NAME] or an [action NAME]. */
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "reader.h"

#define FIELD_PREFIX "field."
#define INDEXES_MAX 128

/* An action takes those before "get". */
static const char *const keys[] = {
	"help",		"set",	      "value",	 "index",	   "command",	"tail_when",
	"standby",	"settle",     "address", "broadcast",	   "needs",	"inferred",
	"alias",	"timeout_ms", "get",	 "reply",	   "show",	"volatile",
	"get_optional", "dump",	      "order",	 "get_timeout_ms", "read_back", "otherwise",
};
static const char *const newer_keys[] = { "alias", "timeout_ms", "get_timeout_ms", "read_back",
					  "otherwise" };

static const char *field_name(const struct disp_ini_entry *entry)
{
	if (!strncmp(entry->key, FIELD_PREFIX, strlen(FIELD_PREFIX)))
		return entry->key + strlen(FIELD_PREFIX);
	return !strcmp(entry->key, "value") ? entry->key : NULL;
}

static int check_keys(struct disp_reader *r, const struct disp_ini_section *section, bool is_action)
{
	struct disp_ini_section one = *section;
	size_t n = 0;

	while (n < DISP_COUNT(keys) && !(is_action && !strcmp(keys[n], "get")))
		n++;
	one.n_entries = 1;
	for (size_t i = 0; i < section->n_entries; i++) {
		one.entries = &section->entries[i];
		if (!field_name(one.entries) && disp_ini_check_keys(r->ini, &one, keys, n))
			return -EINVAL;
	}
	return disp_reader_newer_keys(r, section, newer_keys, DISP_COUNT(newer_keys));
}

static int add_field(struct disp_reader *r, const struct disp_ini_entry *entry,
		     struct disp_setting *setting, struct disp_field *field)
{
	if (setting->n_fields && field[-1].type == DISP_FIELD_TEXT && !field[-1].is_counted &&
	    setting->flags & (DISP_SETTING_WRITE | DISP_SETTING_ACTION))
		return disp_fail(-EINVAL, "a text must be the last field, as it may hold commas");
	if (disp_check_name(field_name(entry), "", PANEL_WORD_SIZE - 1))
		return -EINVAL;
	if (disp_reader_copy(r, field_name(entry), &field->name))
		return -ENOMEM;
	field->is_power = !strcmp(setting->name, "power") || !strcmp(field->name, "power");
	setting->n_fields++;
	return disp_read_field(r, entry->value, field);
}

static int read_fields(struct disp_reader *r, const struct disp_ini_section *section,
		       struct disp_setting *setting)
{
	struct disp_field *fields;
	size_t n = 0;

	for (size_t i = 0; i < section->n_entries; i++)
		n += field_name(&section->entries[i]) != NULL;
	if (n > DISP_FIELDS_MAX)
		return disp_ini_fail(r->ini, section->line, "more than %d fields", DISP_FIELDS_MAX);
	if (!n && !(setting->flags & DISP_SETTING_ACTION))
		return disp_ini_fail(r->ini, section->line,
				     "[%s] lacks 'value'; a command without one is an [action]",
				     section->name);
	fields = disp_reader_alloc(r, n, sizeof(*fields));
	if (!fields)
		return -ENOMEM;
	setting->fields = fields;
	for (size_t i = 0; i < section->n_entries; i++) {
		const struct disp_ini_entry *entry = &section->entries[i];
		int err = field_name(entry) ? add_field(r, entry, setting, fields++) : 0;

		if (err)
			return disp_reader_at(r, entry, err);
	}
	return 0;
}

/* One pattern, or as many as @most between bars. */
static int read_patterns(struct disp_reader *r, const struct disp_scope *scope,
			 enum disp_pattern_kind kind, const char *text,
			 struct disp_pattern *patterns, size_t most)
{
	char copy[DISP_INI_LINE_MAX + 1], *rest = copy;
	int err = 0;

	snprintf(copy, sizeof(copy), "%s", text);
	for (size_t i = 0; rest && !err; i++) {
		if (i == most)
			return disp_fail(-EINVAL, "it has too many | in it");
		err = disp_read_pattern(r, scope, kind, strsep(&rest, "|"), &patterns[i]);
		if (!err && kind == DISP_PATTERN_REPLY && r->model->format < 2 &&
		    !disp_pattern_head_len(&patterns[i]))
			return disp_fail(-EINVAL, "a reply must start with fixed bytes");
	}
	return err;
}

/* Without 'reply', it is the query and then the fields as the command has them. */
static void imply_reply(const struct disp_setting *setting, const char *get, struct disp_buf *buf)
{
	disp_buf_add(buf, "%.*s", (int)strcspn(get, setting->model->format < 2 ? "|" : "|&"), get);
	for (size_t i = 0; i < setting->n_fields; i++)
		disp_buf_add(buf, "%s{%s}", i == setting->n_required ? "[" : "",
			     setting->fields[i].name);
	disp_buf_add(buf, "%s", setting->n_required < setting->n_fields ? "]" : "");
}

static size_t fields_before_tail(const struct disp_pattern *pattern)
{
	size_t n = 0;

	for (; pattern; pattern = pattern->next)
		for (size_t i = 0; i < pattern->tail; i++)
			if (pattern->parts[i].type == DISP_PART_FIELD)
				n = MAX(n,
					MAX(pattern->parts[i].field, pattern->parts[i].twin) + 1);
	return n;
}

static size_t count_steps(const struct disp_pattern *pattern)
{
	return pattern->next ? 1 + count_steps(pattern->next) : 1;
}

static size_t count_parts(const struct disp_pattern *pattern, enum disp_part_type type)
{
	size_t n = 0;

	for (; pattern; pattern = pattern->next)
		for (size_t i = 0; i < pattern->n_parts; i++)
			n += pattern->parts[i].type == type;
	return n;
}

static int read_command(struct disp_reader *r, const struct disp_ini_section *section,
			const struct disp_scope *scope, struct disp_setting *setting)
{
	const struct disp_ini_entry *set = disp_ini_find(section, "set");
	const struct disp_ini_entry *name = disp_ini_find(section, "command");
	struct disp_pattern forms[2] = { 0 };
	int err;

	if (!set)
		return 0;
	err = read_patterns(r, scope, DISP_PATTERN_SET, set->value, forms,
			    r->model->format < 2 ? 1 : 2);
	if (err)
		return disp_reader_at(r, set, err);
	setting->set = forms[0];
	setting->other_set = forms[1];
	setting->n_required = fields_before_tail(&setting->set);
	name = name ? name : set;
	err = disp_read_command(r, scope, name->value, &setting->command);
	return err ? disp_reader_at(r, name, err) : 0;
}

static int read_query(struct disp_reader *r, const struct disp_ini_section *section,
		      const struct disp_scope *scope, struct disp_setting *setting)
{
	const struct disp_ini_entry *get = disp_ini_find(section, "get");
	const struct disp_ini_entry *reply = disp_ini_find(section, "reply");
	char implied[DISP_INI_LINE_MAX + 1];
	struct disp_buf buf = disp_buf_on(implied, sizeof(implied));
	int err;

	if (!get)
		return reply ? disp_reader_require(r, section, "get", &get) : 0;
	err = read_patterns(r, scope, DISP_PATTERN_GET, get->value, setting->get, 2);
	if (!err)
		err = disp_read_command(r, scope, get->value, &setting->query);
	if (err)
		return disp_reader_at(r, get, err);

	imply_reply(setting, get->value, &buf);
	err = read_patterns(r, scope, DISP_PATTERN_REPLY, reply ? reply->value : implied,
			    setting->reply, 2);
	if (err && reply)
		return disp_reader_at(r, reply, err);
	if (err == -EINVAL)
		return disp_ini_fail(r->ini, get->line, "'reply' is needed, as %s will not do: %s",
				     implied, disp_error_message());
	return err;
}

/* Whether the commands, the queries and the replies fit each other. */
static int check_patterns(struct disp_setting *setting)
{
	const size_t keeps = count_parts(&setting->set, DISP_PART_KEEP);
	const struct disp_pattern *reply = setting->reply;
	const bool has_forms = setting->other_set.n_parts;

	if (count_steps(setting->get) != count_steps(reply))
		return disp_fail(-EINVAL, "'get' and 'reply' differ in their number of &");
	if ((reply->next && (setting->get[1].n_parts || reply[1].n_parts)) || reply[1].next ||
	    setting->get[1].next)
		return disp_fail(-EINVAL, "a query or a reply cannot have both & and |");
	if (keeps && (reply[1].n_parts || keeps != count_parts(reply, DISP_PART_SKIP) +
							   count_parts(reply, DISP_PART_REST)))
		return disp_fail(-EINVAL,
				 "'set' needs a {keep} for each {skip} and {*} of its one reply");
	if (has_forms && (!reply[1].n_parts || reply[1].least >= reply[0].least ||
			  count_parts(&setting->other_set, DISP_PART_KEEP)))
		return disp_fail(-EINVAL,
				 "a second 'set' needs a second, shorter 'reply', and no {keep}");
	setting->reads_first = keeps || has_forms;
	if (setting->reads_first || disp_prop_follows(setting))
		setting->flags &= ~DISP_SETTING_BROADCAST;
	return 0;
}

static int read_tail_when(struct disp_reader *r, const struct disp_ini_section *section,
			  struct disp_setting *setting)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, "tail_when");
	char value[DISP_FIELD_SIZE];

	if (!entry)
		return 0;
	if (setting->n_required == setting->n_fields)
		return disp_ini_fail(r->ini, entry->line, "tail_when: 'set' has no [...] tail");
	for (size_t i = 0; i < DISP_COUNT(setting->reply); i++)
		if (setting->reply[i].n_parts &&
		    fields_before_tail(&setting->reply[i]) != setting->n_required)
			return disp_ini_fail(r->ini, entry->line,
					     "tail_when: 'set' and 'reply' differ in their tails");
	if (disp_field_parse(&setting->fields[setting->n_required - 1], entry->value, value))
		return disp_reader_at(r, entry, -EINVAL);
	return disp_reader_copy(r, value, &setting->tail_when);
}

static int read_show(struct disp_reader *r, const struct disp_ini_section *section,
		     struct disp_setting *setting)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, "show");
	static const struct disp_value none;
	char text[DISP_VALUE_SIZE];

	if (!entry)
		return 0;
	if (setting->flags & (DISP_SETTING_WRITE | DISP_SETTING_CORE))
		return disp_ini_fail(
			r->ini, entry->line,
			"show: only for a read-only setting that is not a core property");
	if (disp_reader_text(r, section, "show", &setting->show))
		return -ENOMEM;
	if (disp_value_format(setting, &none, text, sizeof(text)))
		return disp_reader_at(r, entry, -EINVAL);
	return 0;
}

/* Only the driver tries a second command, or doubts a word. */
static bool has_idle_fallback(const struct disp_setting *setting)
{
	for (size_t i = 0; i < setting->n_fields; i++)
		for (size_t j = 0; j < setting->fields[i].n_words; j++)
			if (setting->fields[i].words[j].fallback.len ||
			    setting->fields[i].words[j].is_unsure || setting->fields[i].older.len)
				return !(setting->flags & DISP_SETTING_CORE) ||
				       setting->prop != PANEL_PROP_INPUT || setting->reads_first;
	return false;
}

static bool is_plain_reading(const struct disp_setting *setting)
{
	return !(setting->flags & (DISP_SETTING_WRITE | DISP_SETTING_ACTION | DISP_SETTING_CORE)) &&
	       setting->n_fields == 1 && !setting->show;
}

/* Only an earlier setting can be found, so there is no circle. */
static int read_otherwise(struct disp_reader *r, const struct disp_ini_section *section,
			  struct disp_setting *setting)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, "otherwise");

	if (!entry)
		return 0;
	if (disp_model_find_setting(r->model, entry->value, &setting->otherwise) ||
	    !is_plain_reading(setting) || !is_plain_reading(setting->otherwise))
		return disp_ini_fail(
			r->ini, entry->line,
			"otherwise: name an earlier setting; both must be read-only, with one field, and not core properties");
	return 0;
}

static int write_syntax(struct disp_reader *r, struct disp_setting *setting)
{
	bool writing = setting->flags & (DISP_SETTING_WRITE | DISP_SETTING_ACTION);
	char text[DISP_INI_LINE_MAX];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));

	if (setting->show)
		return disp_reader_copy(r, setting->show, &setting->syntax);
	for (size_t i = 0; i < setting->n_fields; i++) {
		disp_buf_add(&buf, "%s%s", i == setting->n_required ? "[" : "", i ? "," : "");
		if (setting->n_fields > 1)
			disp_buf_add(&buf, "<%s: ", setting->fields[i].name);
		disp_field_syntax(&setting->fields[i], writing, &buf);
		disp_buf_add(&buf, "%s", setting->n_fields > 1 ? ">" : "");
	}
	disp_buf_add(&buf, "%s", setting->n_required < setting->n_fields ? "]" : "");
	return disp_reader_copy(r, text, &setting->syntax);
}

static int check_new_name(struct disp_reader *r, const char *name)
{
	if (r->model->n_settings == DISP_SETTINGS_MAX)
		return disp_fail(-EINVAL, "more than %d settings", DISP_SETTINGS_MAX);
	for (size_t i = 0; i < r->model->n_settings; i++)
		if (!strcmp(r->model->settings[i].name, name) ||
		    disp_setting_has_alias(&r->model->settings[i], name))
			return disp_fail(-EINVAL, "'%s' is already on line %u", name,
					 r->model->settings[i].line % DISP_INI_INCLUDED);
	/* It must also serve as a key in a dump. */
	return disp_check_name(name, "", DISP_INI_NAME_MAX);
}

static int check_aliases(struct disp_reader *r, const struct disp_setting *setting)
{
	char copy[DISP_INI_LINE_MAX + 1], *rest = setting->aliases ? copy : NULL;

	snprintf(copy, sizeof(copy), "%s", rest ? setting->aliases : "");
	while (rest) {
		const char *alias = disp_lower(disp_trim(strsep(&rest, ",")));

		if (check_new_name(r, alias))
			return -EINVAL;
		if (disp_prop_by_name(alias) >= 0)
			return disp_fail(-EINVAL, "'%s' is the name of a core property", alias);
	}
	return 0;
}

/* Adds a setting to the model: @base with the patterns for @scope's index. */
static int add_setting(struct disp_reader *r, const struct disp_ini_section *section,
		       const struct disp_setting *base, struct disp_scope *scope)
{
	struct disp_setting *setting = &r->model->settings[r->model->n_settings];
	struct panel_prop_spec desc;
	int err;

	if (check_new_name(r, base->name))
		return disp_ini_fail(r->ini, section->line, "%s", disp_error_message());
	*setting = *base;
	scope->setting = setting;
	err = read_command(r, section, scope, setting);
	if (!err)
		err = read_query(r, section, scope, setting);
	if (!err && check_patterns(setting))
		return disp_ini_fail(r->ini, section->line, "%s", disp_error_message());
	if (!err)
		err = read_tail_when(r, section, setting);
	if (!err)
		err = read_show(r, section, setting);
	if (!err)
		err = read_otherwise(r, section, setting);
	if (!err)
		err = write_syntax(r, setting);
	if (err)
		return err;
	if (has_idle_fallback(setting))
		return disp_ini_fail(
			r->ini, section->line,
			"'else' is only for the words of an input without {keep}, and so are 'older' and 'unsure'");
	if (setting->flags & DISP_SETTING_CORE) {
		if (disp_describe_prop(setting, &desc))
			return disp_ini_fail(r->ini, section->line, "%s is a core property: %s",
					     setting->name, disp_error_message());
		r->model->core[setting->prop] = setting;
	}
	r->model->n_settings++;
	return 0;
}

static int add_member(struct disp_reader *r, const struct disp_ini_section *section,
		      struct disp_setting base, const struct disp_field *index, const char *value)
{
	struct disp_scope scope = { 0 };
	char name[2 * DISP_FIELD_SIZE];

	snprintf(name, sizeof(name), "%s_%s", base.name, value);
	base.family = base.name;
	if (disp_reader_copy(r, name, &base.name) || disp_reader_copy(r, value, &base.index))
		return -ENOMEM;
	disp_field_encode(index, value, 0, &scope.index);
	return add_setting(r, section, &base, &scope);
}

static int add_family(struct disp_reader *r, const struct disp_ini_section *section,
		      const struct disp_setting *base, const struct disp_ini_entry *entry)
{
	struct disp_field index = { .name = "index" };
	int err = disp_read_field(r, entry->value, &index);
	char value[DISP_FIELD_SIZE];

	if (err)
		return disp_reader_at(r, entry, err);
	if (base->flags & DISP_SETTING_CORE)
		return disp_ini_fail(r->ini, entry->line, "a core property cannot have an index");
	if ((index.type != DISP_FIELD_CHOICE && index.type != DISP_FIELD_NUMBER) ||
	    index.n_except || (index.max - index.min) / index.step >= INDEXES_MAX)
		return disp_ini_fail(r->ini, entry->line, "index: use words or up to %d numbers",
				     INDEXES_MAX);
	for (long n = index.min; index.type == DISP_FIELD_NUMBER && n <= index.max && !err;
	     n += index.step) {
		struct disp_buf buf = disp_buf_on(value, sizeof(value));

		disp_field_format_number(&index, n, &buf);
		err = add_member(r, section, *base, &index, value);
	}
	for (size_t i = 0; i < index.n_words && !err; i++)
		err = add_member(r, section, *base, &index, index.words[i].name);
	return err;
}

int disp_read_setting(struct disp_reader *r, const struct disp_ini_section *section,
		      const char *name, bool is_action)
{
	struct disp_setting base = { .model = r->model, .line = section->line, .help = "" };
	const struct disp_ini_entry *index = disp_ini_find(section, "index"), *set;
	int prop = disp_prop_by_name(name);
	int err = check_keys(r, section, is_action);

	if (err)
		return err;
	if (disp_ini_find(section, "get"))
		base.flags = DISP_SETTING_READ;
	else if (disp_reader_require(r, section, "set", &set))
		return -EINVAL;
	if (disp_ini_find(section, "set"))
		base.flags |= is_action ? DISP_SETTING_ACTION : DISP_SETTING_WRITE;
	if (prop >= 0) {
		base.flags |= DISP_SETTING_CORE;
		base.prop = (enum panel_prop)prop;
	}
	err = disp_reader_copy(r, name, &base.name);
	if (!err)
		err = read_fields(r, section, &base);
	if (!err)
		err = disp_read_traits(r, section, &base);
	if (err)
		return err;
	if (check_aliases(r, &base))
		return disp_ini_fail(r->ini, section->line, "%s", disp_error_message());
	base.n_required = base.n_fields;
	if (index)
		return add_family(r, section, &base, index);
	return add_setting(r, section, &base, &(struct disp_scope){ 0 });
}
