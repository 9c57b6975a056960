/* SPDX-License-Identifier: GPL-2.0 */
/* A thread for each display, since one may take a minute over a command. */
#ifndef PANELD_WORKER_H
#define PANELD_WORKER_H

#include <libdisp.h>

#include "config/config.h"

enum worker_news {
	WORKER_RESUMED,
	/* The clock has been set, the zone has changed, or the computer has woken. */
	WORKER_CLOCK,
};

/*
 * Takes @panel. Returns a socket that takes an enum worker_news as one byte, and
 * whose closing ends the thread; or a negative errno.
 */
int worker_start(struct disp_panel *panel, const struct config_section *section);

#endif
