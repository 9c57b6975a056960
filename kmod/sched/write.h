/* SPDX-License-Identifier: GPL-2.0 */
/* A write's next step: from its command to the proof that it has taken effect. */
#ifndef PANEL_WRITE_H
#define PANEL_WRITE_H

#include "job.h"

void panel_write_after_broadcast(struct panel_job *job, const struct panel_answer *answer, u64 now);
void panel_write_after_command(struct panel_job *job, const struct panel_answer *answer, u64 now);
void panel_write_after_check(struct panel_job *job, const struct panel_answer *answer, u64 now);

#endif
