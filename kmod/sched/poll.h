/* SPDX-License-Identifier: GPL-2.0 */
/* Reads that nobody waits for, which turn changes into events. */
#ifndef PANEL_POLL_H
#define PANEL_POLL_H

#include "display.h"

void panel_sched_set_poll(struct panel_display *display, u32 poll_ms);
u64 panel_poll_continue(struct panel_display *display, u64 now);

#endif
