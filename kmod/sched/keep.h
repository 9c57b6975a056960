/* SPDX-License-Identifier: GPL-2.0 */
/* What is kept of a reply. */
#ifndef PANEL_KEEP_H
#define PANEL_KEEP_H

#include "display.h"

void panel_keep_reading(struct panel_display *display, const struct panel_answer *answer,
			bool confirmed, u64 now);
bool panel_keep_others(struct panel_job *job, const struct panel_answer *answer);

#endif
