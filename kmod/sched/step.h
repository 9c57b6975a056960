/* SPDX-License-Identifier: GPL-2.0 */
/* After an exchange: a job's next step. */
#ifndef PANEL_STEP_H
#define PANEL_STEP_H

#include "job.h"

void panel_job_answer(struct panel_job *job, struct panel_answer *answer, u64 now);

#endif
