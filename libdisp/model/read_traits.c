// SPDX-License-Identifier: LGPL-2.1-or-later
/* Model files: when a command may be sent, and its part in a set-up. */
#include <stdio.h>
#include <string.h>

#include "reader.h"

#define ORDER_DEFAULT 50
#define ORDER_MAX 99

/* Indexes into the words of a key, which are also bits. */
enum {
	STANDBY_SET = 1,
	STANDBY_GET = 2
};
enum {
	SETTLE_BEFORE = 1,
	SETTLE_AFTER = 2
};

static const char *const standby_words[] = { "no", "set", "get", "yes", NULL };
static const char *const settle_words[] = { "no", "before", "after", "both", NULL };
static const char *const address_words[] = { "long", "short", NULL };
static const char *const group_words[] = { "no", "yes", "network", "id", NULL };

struct traits {
	unsigned int standby, settle, short_address, group, order;
	bool broadcast, is_volatile;
};

static int read_inherited(struct disp_reader *r, const struct disp_ini_section *section,
			  struct traits *t)
{
	if (disp_reader_word(r, section, "standby", standby_words, &t->standby) ||
	    disp_reader_word(r, section, "settle", settle_words, &t->settle) ||
	    disp_reader_word(r, section, "address", address_words, &t->short_address) ||
	    disp_reader_bool(r, section, "broadcast", &t->broadcast))
		return -EINVAL;
	return 0;
}

static void apply(const struct traits *t, struct disp_setting *setting)
{
	uint32_t both = t->settle & SETTLE_BEFORE ? 0 : PANEL_CMD_NO_SETTLE_BEFORE;

	setting->set_flags = both | (t->standby & STANDBY_SET ? 0 : PANEL_CMD_NEEDS_POWER) |
			     (t->settle & SETTLE_AFTER ? 0 : PANEL_CMD_NO_SETTLE_AFTER) |
			     (t->short_address ? PANEL_CMD_SHORT_ADDRESS : 0) |
			     (setting->flags & DISP_SETTING_WRITE ? PANEL_CMD_ABSOLUTE : 0);
	setting->get_flags = both | PANEL_CMD_QUERY | PANEL_CMD_NO_SETTLE_AFTER |
			     (t->standby & STANDBY_GET ? 0 : PANEL_CMD_NEEDS_POWER) |
			     (t->is_volatile ? PANEL_CMD_VOLATILE : 0);
	if (t->broadcast && setting->flags & (DISP_SETTING_WRITE | DISP_SETTING_ACTION))
		setting->flags |= DISP_SETTING_BROADCAST;
	setting->group = (enum disp_group)t->group;
	setting->order = (int)t->order;
}

int disp_read_traits(struct disp_reader *r, const struct disp_ini_section *section,
		     struct disp_setting *setting)
{
	const unsigned int read_write = DISP_SETTING_READ | DISP_SETTING_WRITE;
	bool can_dump = (setting->flags & read_write) == read_write;
	bool is_core = setting->flags & DISP_SETTING_CORE;
	bool is_power = is_core && setting->prop == PANEL_PROP_POWER;
	struct traits t = { .standby = STANDBY_SET | STANDBY_GET, .order = ORDER_DEFAULT };

	t.group = can_dump && !is_power ? DISP_GROUP_SETUP : DISP_GROUP_NONE;
	if (read_inherited(r, r->defaults, &t))
		return -EINVAL;
	if (is_power)
		t.standby = STANDBY_SET | STANDBY_GET;
	if (is_core && setting->prop == PANEL_PROP_INPUT)
		t.settle |= SETTLE_AFTER;
	if (read_inherited(r, section, &t) ||
	    disp_reader_word(r, section, "dump", group_words, &t.group) ||
	    disp_reader_number(r, section, "order", 0, ORDER_MAX, &t.order) ||
	    disp_reader_number(r, section, "timeout_ms", 1, PANEL_TIMING_MAX_MS,
			       &setting->set_timeout_ms) ||
	    disp_reader_number(r, section, "get_timeout_ms", 1, PANEL_TIMING_MAX_MS,
			       &setting->get_timeout_ms) ||
	    disp_reader_bool(r, section, "read_back", &setting->read_back) ||
	    disp_reader_bool(r, section, "volatile", &t.is_volatile) ||
	    disp_reader_bool(r, section, "get_optional", &setting->get_optional))
		return -EINVAL;
	if (t.group != DISP_GROUP_NONE && !can_dump)
		return disp_ini_fail(r->ini, section->line, "'dump' needs both 'set' and 'get'");
	apply(&t, setting);

	if (disp_reader_text(r, section, "help", &setting->help) ||
	    disp_reader_text(r, section, "alias", &setting->aliases) ||
	    disp_reader_text(r, section, "inferred", &setting->inferred))
		return -ENOMEM;
	if (setting->inferred)
		setting->flags |= DISP_SETTING_INFERRED;
	return 0;
}

/* "audio_output=speakers", or with several values "input=hdmi1|hdmi2". */
static int parse_needs(struct disp_reader *r, const char *text, struct disp_setting *setting)
{
	char copy[DISP_INI_LINE_MAX + 1], *rest = copy, value[DISP_VALUE_SIZE];
	const char **values;
	size_t n = 1;

	snprintf(copy, sizeof(copy), "%s", text);
	if (disp_model_find_setting(r->model, disp_trim(strsep(&rest, "=")), &setting->needs))
		return -EINVAL;
	if (!rest || !(setting->needs->flags & DISP_SETTING_READ) || setting->needs == setting)
		return disp_fail(-EINVAL,
				 "use SETTING=VALUE, with another setting that can be read");
	for (const char *c = rest; *c; c++)
		n += *c == '|';
	values = (const char **)disp_reader_alloc(r, n, sizeof(*values));
	if (!values)
		return -ENOMEM;
	setting->needs_values = values;
	setting->n_needs_values = n;
	while (rest) {
		if (disp_setting_check(setting->needs, strsep(&rest, "|"), value, sizeof(value)))
			return -EINVAL;
		if (disp_reader_copy(r, value, values++))
			return -ENOMEM;
	}
	return 0;
}

int disp_read_needs(struct disp_reader *r, const struct disp_ini_section *section)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, "needs");

	for (size_t i = 0; entry && i < r->model->n_settings; i++) {
		struct disp_setting *setting = &r->model->settings[i];
		int err = setting->line == section->line ? parse_needs(r, entry->value, setting) :
							   0;

		if (err)
			return disp_reader_at(r, entry, err);
	}
	return 0;
}
