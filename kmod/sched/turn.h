/* SPDX-License-Identifier: GPL-2.0 */
/* Whose turn it is on the line. */
#ifndef PANEL_TURN_H
#define PANEL_TURN_H

#include "display.h"

/* Exchanges given to a class of jobs while a lower one waited. */
struct panel_rows {
	u8 writes;
	u8 reads;
};

u64 panel_turn_survey(struct panel_bus *bus, u64 now);
struct panel_job *panel_turn_choose(struct panel_bus *bus, struct panel_rows *rows, u64 now);

#endif
