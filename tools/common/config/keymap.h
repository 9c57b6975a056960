/* SPDX-License-Identifier: GPL-2.0 */
/* Which key does what. */
#ifndef PANELCTL_KEYS_KEYMAP_H
#define PANELCTL_KEYS_KEYMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define KEYMAP_MAX 256
#define KEYMAP_NAME_SIZE 48
#define KEYMAP_VALUE_SIZE 64

enum binding_kind {
	/* A setting's value or a model's action, as panelctl set and do take them. */
	BINDING_VALUE,
	/* Adds @step to a number, and ramps while the key is held. */
	BINDING_STEP,
	/* Moves by @step through a property's values, around the ends. */
	BINDING_CYCLE,
};

struct binding {
	uint16_t code;
	enum binding_kind kind;
	int32_t step;
	/* From a built-in map, so a model that lacks it is no news. */
	bool built_in;
	char name[KEYMAP_NAME_SIZE];
	char value[KEYMAP_VALUE_SIZE];
};

struct keymap {
	size_t count;
	struct binding bindings[KEYMAP_MAX];
};

/* The default map; with @remote, the keys of the display's virtual remote too. */
void keymap_init(struct keymap *map, bool remote);
/* Applies a list of KEY:ACTION. Returns 0, or -EINVAL with the cause in @why. */
int keymap_parse(struct keymap *map, const char *text, char *why, size_t size);
int keymap_check(const char *text, char *why, size_t size);
const struct binding *keymap_find(const struct keymap *map, unsigned int code);

#endif
