/* SPDX-License-Identifier: GPL-2.0 */
/* What a job can do after an exchange that has failed. */
#ifndef PANEL_RETRY_H
#define PANEL_RETRY_H

#include "job.h"

void panel_retry(struct panel_job *job, enum panel_phase phase);
void panel_retry_later(struct panel_job *job, enum panel_phase phase, u64 now);
void panel_retry_note_error(struct panel_job *job, const struct panel_answer *answer);
bool panel_retry_again(struct panel_job *job, const struct panel_answer *answer);
bool panel_retry_when_free(struct panel_job *job, const struct panel_answer *answer, u64 now);
void panel_retry_lose_link(struct panel_job *job, const struct panel_answer *answer, u64 now);
void panel_retry_give_up(struct panel_job *job, const struct panel_answer *answer, u64 now);
void panel_retry_explain(struct panel_job *job);

#endif
