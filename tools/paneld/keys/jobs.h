/* SPDX-License-Identifier: GPL-2.0 */
/* Carries jobs out in a thread, since a display may take seconds and a release must be seen. */
#ifndef PANELCTL_KEYS_JOBS_H
#define PANELCTL_KEYS_JOBS_H

#include "plan.h"

/* Whether @panel is there and has all that the user put in @map. Says why not. */
int jobs_check(const char *panel, const struct keymap *map);

/*
 * Returns a socket that takes a struct job and gives back an int, its result.
 * The thread lasts as long as the process, and so must @panel and the bindings.
 */
int jobs_start(const char *panel);

#endif
