/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Values as people type them. sysfs and libdisp share these rules, so that both
 * take the same text. The caller has removed the white space around it.
 */
#ifndef PANEL_WORD_H
#define PANEL_WORD_H

#include "base.h"

/* Off and on are also the values of a switch. */
enum panel_word_switch {
	PANEL_WORD_OFF,
	PANEL_WORD_ON,
	PANEL_WORD_TOGGLE,
};

int panel_word_find(const char *text, const char *const *names, size_t count);
int panel_word_switch(const char *text, bool power);
int panel_word_percent(const char *text, s32 min, s32 max, s32 *value);

#endif
