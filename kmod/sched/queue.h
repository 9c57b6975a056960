/* SPDX-License-Identifier: GPL-2.0 */
/* Jobs entering and leaving the queue. */
#ifndef PANEL_QUEUE_H
#define PANEL_QUEUE_H

#include "display.h"

/* Writes and transacts. Reads of a property share jobs, which bounds them. */
#define PANEL_QUEUE_MAX 256
#define PANEL_QUEUE_OWNER_MAX 128

int panel_sched_submit(struct panel_job *job);
bool panel_sched_cancel(struct panel_job *job);
bool panel_sched_only_reads(const struct panel_model *model, const struct panel_transact *transact);

void panel_queue_add(struct panel_job *job);
void panel_queue_finish(struct panel_job *job, int result);

#endif
