/* SPDX-License-Identifier: GPL-2.0 */
/* Before an exchange: whether a job needs the wire, when, and what it sends. */
#ifndef PANEL_PLAN_H
#define PANEL_PLAN_H

#include "job.h"

bool panel_job_plan(struct panel_job *job, u64 now);
u64 panel_job_stalled_until(const struct panel_job *job);
u64 panel_job_ready_at(const struct panel_job *job);
void panel_job_ask(struct panel_job *job, struct panel_question *question, u64 now);
void panel_job_begin(struct panel_job *job, u64 now);
void panel_job_written(struct panel_job *job, s32 value, u64 now);
void panel_job_fail_link(struct panel_job *job, u64 now);

#endif
