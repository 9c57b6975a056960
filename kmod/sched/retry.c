// SPDX-License-Identifier: GPL-2.0
/* What a job can do after an exchange that has failed. */

#include "doubt.h"
#include "plan.h"
#include "queue.h"
#include "retry.h"

/* Gives a busy display a rest, and the line to the others. */
#define PAUSE_MIN_MS 250
#define PAUSE_MAX_MS 2000
/* Pauses that a busy display gets for each try that the model allows. */
#define PAUSES_A_TRY 4

void panel_retry(struct panel_job *job, enum panel_phase phase)
{
	job->progress.phase = phase;
	job->progress.retrying = true;
}

void panel_retry_later(struct panel_job *job, enum panel_phase phase, u64 now)
{
	const u64 waited = now - job->progress.started_at;

	job->progress.paused_until = now + clamp_t(u64, waited / 8, panel_ms(PAUSE_MIN_MS),
						   panel_ms(PAUSE_MAX_MS));
	job->turn = job->display->bus->turns++;
	panel_retry(job, phase);
}

void panel_retry_note_error(struct panel_job *job, const struct panel_answer *answer)
{
	if (answer->outcome == PANEL_REFUSED)
		job->progress.error = -EREMOTEIO;
	else
		job->progress.error = answer->outcome == PANEL_SILENT ? -ETIMEDOUT : -EBADMSG;
}

/* Repeats the exchange that has failed, if it has tries left. */
bool panel_retry_again(struct panel_job *job, const struct panel_answer *answer)
{
	struct panel_progress *progress = &job->progress;

	if (answer->outcome == PANEL_REFUSED) {
		/* Displays also refuse what noise has damaged, or when busy. */
		if (progress->refusals)
			return false;
		progress->refusals++;
	} else {
		if (progress->misses >= panel_config(job->display)->retries ||
		    panel_display_lost(job->display))
			return false;
		progress->misses++;
	}
	panel_retry(job, progress->phase);
	return true;
}

/* Puts a request that found the display busy again later, unless that has gone on too long. */
bool panel_retry_when_free(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const struct panel_power_state *power = &job->display->power;
	struct panel_progress *progress = &job->progress;

	if (!answer->busy)
		return false;
	/* In standby it will stay so, and on its way there it has nothing new to tell. */
	if (power->on == PANEL_NO &&
	    (!panel_job_about_power(job) ||
	     (panel_job_reads(job) && panel_power_changing(power, PANEL_POWER_OFF, now))))
		return false;
	/* If the reply is an earlier request's, this one may have been carried out. */
	if (job->once && progress->phase == PANEL_PHASE_SEND && job->kind == PANEL_JOB_TRANSACT &&
	    answer->trust != PANEL_TRUSTED)
		return false;
	if (!panel_doubt_excused(job, now)) {
		if (progress->busy < PAUSES_A_TRY * (panel_config(job->display)->retries + 1))
			progress->busy++;
		else if (now >= panel_doubt_busy_until(job))
			return false;
	}
	panel_retry_later(job, progress->phase, now);
	return true;
}

void panel_retry_lose_link(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	/* One burst of junk comes with any change of power. */
	const bool silent = answer->outcome == PANEL_SILENT && job->progress.garbled < 2;

	panel_display_set_link(job->display, silent ? PANEL_LINK_SILENT : PANEL_LINK_GARBLED, now);
}

/* Even the power query has failed. */
void panel_retry_give_up(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	if (answer->outcome == PANEL_REFUSED) {
		panel_queue_finish(job, job->progress.error ? job->progress.error : -EREMOTEIO);
		return;
	}
	panel_retry_lose_link(job, answer, now);
	panel_job_fail_link(job, now);
}

void panel_retry_explain(struct panel_job *job)
{
	if (job->progress.explained || panel_job_about_power(job))
		panel_queue_finish(job, job->progress.error);
	else
		job->progress.phase = PANEL_PHASE_EXPLAIN;
}
