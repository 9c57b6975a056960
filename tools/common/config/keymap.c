// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <libevdev/libevdev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "keymap.h"

#define BLANKS " \t\r\n"
#define SEPARATORS "," BLANKS
#define STEP_MAX 100

static const char default_map[] =
	"volumeup:volume=+1 volumedown:volume=-1 mute:mute=toggle "
	"power:power=toggle power2:power=toggle "
	"brightnessup:backlight=+5 brightnessdown:backlight=-5 "
	"video_next:input=next video_prev:input=previous switchvideomode:input=next "
	"video:input=next";

static const char remote_map[] = "up:key=up down:key=down left:key=left right:key=right "
				 "enter:key=enter kpenter:key=enter ok:key=enter "
				 "select:key=enter menu:key=menu compose:key=menu "
				 "back:key=back esc:key=back exit:key=back";

static bool is_one_of(const char *word, const char *const *words)
{
	while (*words && strcasecmp(word, *words) != 0)
		words++;
	return *words;
}

/* Copies a run of characters that are not in @stops. Returns false if it is too long. */
static bool take_word(const char **text, const char *stops, char *word, size_t size)
{
	size_t len = strcspn(*text, stops);

	snprintf(word, size, "%.*s", (int)(len < size ? len : size - 1), *text);
	*text += len;
	return len < size;
}

static bool take_mark(const char **text, char mark)
{
	const char *at = *text + strspn(*text, BLANKS);

	if (*at++ != mark)
		return false;
	*text = at + strspn(at, BLANKS);
	return true;
}

static int key_code(const char *word)
{
	char name[KEYMAP_NAME_SIZE + 4] = "KEY_";
	int code;

	for (size_t i = 0; word[i]; i++)
		name[4 + i] = (char)toupper((unsigned char)word[i]);
	code = libevdev_event_code_from_name(EV_KEY, name + 4);
	if (code < 0)
		code = libevdev_event_code_from_name(EV_KEY, name);
	/* Button boxes send codes that have no name. Plain digits are the digit keys. */
	if (code < 0 && !strncasecmp(word, "0x", 2)) {
		char *end;
		unsigned long number = strtoul(word, &end, 16);

		code = *end || number > KEY_MAX ? -1 : (int)number;
	}
	return code;
}

static bool starts_entry(const char *text)
{
	text += strcspn(text, ":" SEPARATORS);
	return take_mark(&text, ':') && isalpha((unsigned char)*text);
}

/*
 * A comma belongs to the value, and so does a blank before a digit or %, unless
 * the next KEY: follows it: "f1:input=HDMI 1,f2:none" has two entries.
 */
static bool take_value(const char **text, char value[KEYMAP_VALUE_SIZE])
{
	const char *start = *text, *at = start + strcspn(start, SEPARATORS);

	while (*at == ',' || (*at == ' ' && (isdigit((unsigned char)at[1]) || at[1] == '%'))) {
		size_t len = strcspn(at + 1, SEPARATORS);

		if (!len || starts_entry(at + 1))
			break;
		at += 1 + len;
	}
	*text = at;
	if (at - start >= KEYMAP_VALUE_SIZE)
		return false;
	memcpy(value, start, (size_t)(at - start));
	return true;
}

static const char *classify(struct binding *binding)
{
	static const char *const numbers[] = { "volume", "backlight", NULL };
	static const char *const switches[] = { "power", "mute", "video_mute", NULL };
	static const char *const lists[] = { "input", "aspect", NULL };
	static const char *const forward[] = { "toggle", "next", NULL };
	const char *name = binding->name, *value = binding->value;
	bool back = !strcasecmp(value, "previous");

	if (is_one_of(name, numbers) && (*value == '+' || *value == '-') && !strchr(value, '%')) {
		char *end;
		long step = strtol(value, &end, 10);

		if (*end || !step || step < -STEP_MAX || step > STEP_MAX)
			return "a step is +1 to +100, or -1 to -100";
		binding->kind = BINDING_STEP;
		binding->step = (int32_t)step;
	} else if (is_one_of(name, switches) || is_one_of(name, lists)) {
		if (back || !*value || is_one_of(value, forward)) {
			binding->kind = BINDING_CYCLE;
			binding->step = back ? -1 : 1;
		}
	} else if (is_one_of(name, numbers) && !*value) {
		return "it needs a value or a step, as in volume=+2";
	}
	return NULL;
}

static const char *take_action(const char **text, struct binding *binding)
{
	char *name = binding->name;

	if (!take_mark(text, ':') ||
	    !take_word(text, "=" SEPARATORS, name, sizeof(binding->name)) || !*name)
		return "an entry is KEY:ACTION, as in KEY_F1:input=hdmi1";
	for (; *name; name++) {
		*name = (char)(*name == '-' ? '_' : tolower((unsigned char)*name));
		if (!isalnum((unsigned char)*name) && !strchr("_.", *name))
			return "an action is none, NAME or NAME=VALUE";
	}
	if (take_mark(text, '=') && (!take_value(text, binding->value) || !binding->value[0]))
		return "the value is missing or too long";
	return classify(binding);
}

static const char *store(struct keymap *map, const struct binding *binding)
{
	const struct binding *old = keymap_find(map, binding->code);

	if (old)
		map->bindings[old - map->bindings] = map->bindings[--map->count];
	if (!strcmp(binding->name, "none"))
		return NULL;
	if (map->count == KEYMAP_MAX)
		return "a map holds at most 256 keys";
	map->bindings[map->count++] = *binding;
	return NULL;
}

static const char *take_entry(struct keymap *map, const char **text, char key[KEYMAP_NAME_SIZE])
{
	struct binding binding = { 0 };
	const char *cause;
	int code;

	take_word(text, ":=" SEPARATORS, key, KEYMAP_NAME_SIZE);
	if (!strcasecmp(key, "none")) {
		map->count = 0;
		return NULL;
	}
	code = key_code(key);
	if (code <= 0)
		return "no such key; evtest shows a key's name, such as KEY_F1";
	binding.code = (uint16_t)code;
	cause = take_action(text, &binding);
	return cause ? cause : store(map, &binding);
}

int keymap_parse(struct keymap *map, const char *text, char *why, size_t size)
{
	for (text += strspn(text, SEPARATORS); *text; text += strspn(text, SEPARATORS)) {
		char key[KEYMAP_NAME_SIZE];
		const char *cause = take_entry(map, &text, key);

		if (!cause)
			continue;
		for (char *at = key; *at; at++)
			if (*at < ' ' || *at > '~')
				*at = '?';
		snprintf(why, size, "'%s': %s", key, cause);
		return -EINVAL;
	}
	return 0;
}

void keymap_init(struct keymap *map, bool remote)
{
	map->count = 0;
	keymap_parse(map, default_map, NULL, 0);
	if (remote)
		keymap_parse(map, remote_map, NULL, 0);
	for (size_t i = 0; i < map->count; i++)
		map->bindings[i].built_in = true;
}

int keymap_check(const char *text, char *why, size_t size)
{
	struct keymap map;

	keymap_init(&map, true);
	return keymap_parse(&map, text, why, size);
}

const struct binding *keymap_find(const struct keymap *map, unsigned int code)
{
	for (size_t i = 0; i < map->count; i++)
		if (map->bindings[i].code == code)
			return &map->bindings[i];
	return NULL;
}
