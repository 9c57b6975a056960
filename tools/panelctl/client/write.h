/* SPDX-License-Identifier: GPL-2.0 */
/* What set and do share. */
#ifndef PANELCTL_WRITE_H
#define PANELCTL_WRITE_H

#include "panels.h"

struct assignment {
	const char *name;
	/* NULL for an action that takes none. */
	const char *value;
};

typedef int panel_call(struct disp_panel *panel, const char *name, const char *value);

struct writing {
	const struct assignment *assignments;
	size_t count;
	/* disp_panel_set() or disp_panel_do(). */
	panel_call *send;
};

/* False after recording the first value that @check refuses for any display. */
bool write_check(const struct writing *writing, struct selection *selection, panel_call *check);
/*
 * Checks every value for every display of the verb's first argument, sends them if all
 * are good, reports, and returns the exit status.
 */
int write_panels(const struct invocation *call, const struct writing *writing);
/* The same for a broadcast node, after which each of its displays is read back. */
int write_confirmed(const struct invocation *call, const struct writing *writing);

#endif
