// SPDX-License-Identifier: GPL-2.0
/* The key keep: SETTING=VALUE as for panelctl set, with commas or blanks between them. */
#include <codec/word.h>

#include <disp_model.h>

#include "cli/output.h"
#include "scan.h"
#include "wishes.h"

#define NAME_CHARACTERS SCAN_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ" SCAN_DIGITS "_-"
#define SEPARATORS ",; \t"
#define QUOTES "\"'"

/* The length of "SETTING =" at @at, or 0. */
static size_t head_len(const char *at)
{
	const size_t name = strspn(at, NAME_CHARACTERS), len = name + strspn(at + name, " \t");

	return name && at[len] == '=' ? len + 1 : 0;
}

/* A value may have commas and blanks of its own, so it ends where the next entry starts. */
static size_t value_len(const char *value)
{
	size_t len = strcspn(value, SEPARATORS);

	for (;;) {
		const char *next = value + len + strspn(value + len, SEPARATORS);

		if (!*next || head_len(next + !!strspn(next, QUOTES)))
			return len;
		len = (size_t)(next - value) + strcspn(next, SEPARATORS);
	}
}

/* What no model would allow. */
static int check_entry(struct kept *kept)
{
	const int prop = disp_prop_by_name(kept->name);
	const int word = panel_word_switch(kept->value, prop == PANEL_PROP_POWER);
	const bool is_level = prop == PANEL_PROP_VOLUME || prop == PANEL_PROP_BACKLIGHT;

	if (!*kept->value)
		return scan_fail("%s has no value", kept->name);
	for (const char *c = kept->value; *c; c++)
		if ((unsigned char)*c < ' ' || *c == '"' || *c == 0x7f)
			return scan_fail("%s has a stray quote or control character", kept->name);
	if (word == PANEL_WORD_TOGGLE || (is_level && strspn(kept->value, "+-")))
		return scan_fail("%s=%.40s is a change, and only a value can be kept", kept->name,
				 kept->value);
	if (prop == PANEL_PROP_SIGNAL || prop == PANEL_PROP_TEMPERATURE)
		return scan_fail("%s can only be read", kept->name);
	if (prop != PANEL_PROP_POWER)
		return 0;
	if (word != PANEL_WORD_ON && word != PANEL_WORD_OFF)
		return scan_fail("power can be kept on or off, not '%.40s'", kept->value);
	free(kept->value);
	kept->value = xstrdup(word == PANEL_WORD_ON ? "on" : "off");
	return 0;
}

static int take_entry(const char **at, struct keep *keep)
{
	const char *name = *at + !!strspn(*at, QUOTES), *value = name + head_len(name), *end;
	const char *quote = name == *at ? NULL : *at;
	struct kept kept;

	if (value == name)
		return scan_fail("'%.40s' is not SETTING=VALUE, as in volume=20", *at);
	if (!head_len(value + strspn(value, " \t")))
		scan_skip(&value, " \t");
	if (!quote && strspn(value, QUOTES))
		quote = value++;
	end = quote ? strchr(value, *quote) : value + value_len(value);
	if (!end)
		return scan_fail("the closing %c is missing", *quote);
	*at = end + !!quote;

	kept.name = disp_lower(xasprintf("%.*s", (int)strspn(name, NAME_CHARACTERS), name));
	kept.value = xasprintf("%.*s", (int)(end - value), value);
	for (char *dash = kept.name; (dash = strchr(dash, '-'));)
		*dash = '_';
	APPEND(keep->item, keep->count, kept);
	if (keep->count > KEEP_MAX)
		return scan_fail("there are more than %d settings", KEEP_MAX);
	/* A family such as timer has its index in the value, so only a model can tell. */
	if (disp_prop_by_name(kept.name) >= 0 &&
	    keep_find(keep, kept.name) != &keep->item[keep->count - 1])
		return scan_fail("%s is given twice", kept.name);
	return check_entry(&keep->item[keep->count - 1]);
}

int keep_parse(const char *text, struct keep *keep)
{
	char copy[DISP_INI_LINE_MAX];
	int err = scan_prepare(text, copy);
	const char *at = copy;

	keep_free(keep);
	if (!err && *copy == '[' && copy[strlen(copy) - 1] == ']') {
		copy[strlen(copy) - 1] = '\0';
		at++;
	}
	while (!err && *(at += strspn(at, SEPARATORS)))
		err = take_entry(&at, keep);
	if (!err && !keep->count)
		err = scan_fail("the list is empty");
	if (err)
		keep_free(keep);
	return err;
}

void keep_format(const struct keep *keep, struct disp_buf *buf)
{
	for (size_t i = 0; i < keep->count; i++) {
		const char *value = keep->item[i].value;
		const bool plain = !strspn(value, SEPARATORS QUOTES) && !strchr(value, '=') &&
				   value_len(value) == strlen(value);
		const char *quote = plain ? "" : "\"";

		disp_buf_add(buf, "%s%s=%s%s%s", i ? ", " : "", keep->item[i].name, quote, value,
			     quote);
	}
}

int keep_resolve(const struct kept *kept, const struct disp_model *model,
		 const struct disp_setting **setting, const char **value)
{
	*value = kept->value;
	if (disp_model_resolve(model, kept->name, value, setting))
		return -EINVAL;
	if ((*setting)->flags & DISP_SETTING_ACTION)
		return scan_fail("%s is an action, and leaves no value to keep", (*setting)->name);
	if (*setting == model->core[PANEL_PROP_POWER] && strcmp(kept->name, "power") != 0)
		return scan_fail("write power in place of %s", kept->name);
	return disp_setting_check(*setting, *value, NULL, 0) ? -EINVAL : 0;
}

const struct kept *keep_find(const struct keep *keep, const char *name)
{
	for (size_t i = 0; i < keep->count; i++)
		if (!strcmp(keep->item[i].name, name))
			return &keep->item[i];
	return NULL;
}

void keep_remove(struct keep *keep, const struct kept *kept)
{
	const size_t index = (size_t)(kept - keep->item);

	free(kept->name);
	free(kept->value);
	memmove(&keep->item[index], kept + 1, (--keep->count - index) * sizeof(*kept));
}

void keep_free(struct keep *keep)
{
	while (keep->count)
		keep_remove(keep, keep->item);
	free(keep->item);
	keep->item = NULL;
}
