// SPDX-License-Identifier: GPL-2.0
/*
 * After an exchange: whether a job is done, and if not, what it does next.
 *
 * Every way back to an earlier phase spends a counter or the warm-up's time,
 * so every job ends.
 */

#include "doubt.h"
#include "plan.h"
#include "queue.h"
#include "step.h"

/* Gives a busy display a rest, and the line to the others. */
#define PAUSE_MS 250
/* Readings without two in a row that agree, before they count as garbage. */
#define READINGS_MAX 5

static void retry(struct panel_job *job, enum panel_phase phase)
{
	job->progress.phase = phase;
	job->progress.retrying = true;
}

static void retry_later(struct panel_job *job, enum panel_phase phase, u64 now)
{
	job->progress.paused_until = now + panel_ms(PAUSE_MS);
	job->turn = job->display->bus->turns++;
	retry(job, phase);
}

static void note_error(struct panel_job *job, const struct panel_answer *answer)
{
	if (answer->outcome == PANEL_REFUSED)
		job->progress.error = -EREMOTEIO;
	else
		job->progress.error = answer->outcome == PANEL_SILENT ? -ETIMEDOUT : -EBADMSG;
}

/* Repeats the exchange that has failed, if it has tries left. */
static bool try_again(struct panel_job *job, const struct panel_answer *answer)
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
	retry(job, progress->phase);
	return true;
}

static void lose_link(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	/* One burst of junk comes with any change of power. */
	const bool silent = answer->outcome == PANEL_SILENT && job->progress.garbled < 2;

	panel_display_set_link(job->display, silent ? PANEL_LINK_SILENT : PANEL_LINK_GARBLED, now);
}

/* Even the power query has failed. */
static void give_up(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	if (answer->outcome == PANEL_REFUSED) {
		panel_queue_finish(job, job->progress.error ? job->progress.error : -EREMOTEIO);
		return;
	}
	lose_link(job, answer, now);
	panel_job_fail_link(job, now);
}

static void explain(struct panel_job *job)
{
	if (job->progress.explained || panel_job_about_power(job))
		panel_queue_finish(job, job->progress.error);
	else
		job->progress.phase = PANEL_PHASE_EXPLAIN;
}

static void succeed(struct panel_job *job, s32 value, u64 value_at)
{
	job->value = value;
	job->value_at = value_at;
	panel_queue_finish(job, 0);
}

static void written(struct panel_job *job, u64 now)
{
	struct panel_display *display = job->display;

	if (panel_job_switches(job, PANEL_POWER_OFF))
		display->warmup.until = 0;
	/* The input is the last thing that a display gets ready to change. */
	if (job->prop == PANEL_PROP_INPUT && job->progress.lost)
		display->warmup.until = 0;
	panel_display_store(display, job->prop, job->progress.target, now);
	succeed(job, job->progress.target, now);
}

static void after_probe(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool answered = answer->outcome == PANEL_ANSWERED;
	const bool there = answered || answer->outcome == PANEL_REFUSED;

	if (panel_job_switches(job, PANEL_POWER_ON)) {
		/* Power-on is sent whatever the probe finds. */
		job->progress.was_on = answered && answer->value == PANEL_POWER_ON;
		if (!there)
			lose_link(job, answer, now);
	} else if (!there) {
		if (!try_again(job, answer))
			give_up(job, answer, now);
		return;
	} else if (answered && job->flags & PANEL_CMD_NEEDS_POWER &&
		   job->display->powered == PANEL_NO) {
		panel_queue_finish(job, -EHOSTDOWN);
		return;
	}
	panel_job_begin(job, now);
}

static void after_read(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	if (answer->outcome == PANEL_ANSWERED) {
		if (progress->phase != PANEL_PHASE_BASE) {
			succeed(job, answer->value, now);
			return;
		}
		progress->target = panel_prop_step(answer->read, answer->value, job->value);
		progress->phase = PANEL_PHASE_SEND;
		return;
	}

	note_error(job, answer);
	if (panel_doubt_may_lack_query(job)) {
		explain(job);
		return;
	}
	/* Silence is an answer to the power query, even in warm-up. */
	if (panel_doubt_waits_out_failure(job, now) &&
	    (!panel_job_about_power(job) || answer->outcome == PANEL_REFUSED)) {
		retry_later(job, progress->phase, now);
		return;
	}
	if (try_again(job, answer))
		return;
	if (panel_job_about_power(job))
		give_up(job, answer, now);
	else
		explain(job);
}

static void after_ack(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;
	struct panel_display *display = job->display;
	const bool wakes = panel_job_switches(job, PANEL_POWER_ON) && !progress->was_on;
	bool warming, proven;

	/* The warm-up runs from the power-on that was heard, not the first sent. */
	if (wakes && !progress->ack && !progress->lost)
		panel_display_wake(display, true, now);
	warming = panel_display_warming(display, now);
	proven = answer->trust == PANEL_TRUSTED && !warming && !wakes;

	if (job->kind == PANEL_JOB_TRANSACT) {
		job->transact->reply_flags = (proven ? 0 : PANEL_REPLY_UNPROVEN) |
					     (warming ? PANEL_REPLY_WARMING : 0);
		panel_queue_finish(job, 0);
	} else if (!panel_doubt_can_read(job) && answer->trust == PANEL_SUSPECT_REPLY &&
		   !progress->rounds) {
		progress->rounds++;
		retry(job, PANEL_PHASE_PROBE);
	} else if (proven || !panel_doubt_can_read(job)) {
		written(job, now);
	} else {
		progress->ack = answer->own_bytes ? PANEL_ACK_OWN_BYTES : PANEL_ACK_REAL;
		/* Acknowledged but not done would be a refusal. */
		progress->error = -EREMOTEIO;
		progress->phase = PANEL_PHASE_CHECK;
	}
}

static void after_command(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool repeatable = job->flags & PANEL_CMD_ABSOLUTE;
	const bool waits = panel_doubt_waits_out_failure(job, now);

	if (answer->outcome == PANEL_ANSWERED) {
		after_ack(job, answer, now);
		return;
	}

	note_error(job, answer);
	if (panel_doubt_can_read(job) && (waits || panel_job_switches(job, PANEL_POWER_ON))) {
		job->progress.phase = PANEL_PHASE_CHECK;
		return;
	}
	if (job->flags & PANEL_CMD_CHECKED && waits && answer->outcome == PANEL_SILENT) {
		/* It may be in force already, which only the caller can find out. */
		job->transact->reply_flags = PANEL_REPLY_WARMING;
		panel_queue_finish(job, -ETIMEDOUT);
		return;
	}
	if (repeatable && waits) {
		retry_later(job, PANEL_PHASE_SEND, now);
		return;
	}
	if (repeatable && try_again(job, answer))
		return;
	if (panel_job_about_power(job))
		job->progress.phase = PANEL_PHASE_CHECK;
	else
		explain(job);
}

/* Whether a display that is silent now has acknowledged its power-off. */
static bool went_quiet(const struct panel_job *job, const struct panel_answer *answer)
{
	const enum panel_ack ack = job->progress.ack;

	return panel_job_switches(job, PANEL_POWER_OFF) && answer->outcome == PANEL_SILENT &&
	       (ack == PANEL_ACK_REAL ||
		(ack == PANEL_ACK_OWN_BYTES && job->display->bus->doubt->echoes == PANEL_NO));
}

/* Sends a write again that a read-back has not borne out, if it has rounds left. */
static bool write_again(struct panel_job *job, u64 now)
{
	if (!panel_doubt_waits_out_failure(job, now)) {
		if (job->progress.rounds >= panel_config(job->display)->retries)
			return false;
		job->progress.rounds++;
	}
	retry_later(job, PANEL_PHASE_SEND, now);
	return true;
}

static void after_failed_check(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	if (went_quiet(job, answer)) {
		if (!job->display->bus->doubt->probation || !try_again(job, answer))
			written(job, now);
		return;
	}
	if ((panel_doubt_waits_out_failure(job, now) || panel_job_switches(job, PANEL_POWER_ON)) &&
	    write_again(job, now))
		return;
	if (panel_doubt_may_lack_query(job)) {
		/* Fall back on an acknowledgment that comes straight after a probe. */
		progress->skips_query = true;
		retry(job, PANEL_PHASE_PROBE);
		return;
	}
	if (try_again(job, answer))
		return;

	if (progress->ack)
		note_error(job, answer);
	if (panel_job_about_power(job))
		give_up(job, answer, now);
	else
		explain(job);
}

static void after_check(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	if (answer->outcome != PANEL_ANSWERED) {
		after_failed_check(job, answer, now);
		return;
	}
	if (answer->value == progress->target) {
		written(job, now);
		return;
	}

	progress->lost |= progress->ack || !panel_job_about_power(job);
	progress->ack = PANEL_ACK_NONE;
	if (progress->was_on) {
		/* It went off between the probe and the power-on. */
		progress->was_on = false;
		panel_display_wake(job->display, true, now);
	}
	if (!write_again(job, now))
		explain(job);
}

/* The display is on and will not say: the last value written is the best known. */
static void recall(struct panel_job *job, u64 now)
{
	const struct panel_value *known = panel_display_known(job->display, job->prop);

	if (panel_doubt_can_read(job) && !panel_display_warming(job->display, now))
		job->display->values[job->prop].unanswered++;
	if (known)
		succeed(job, known->value, known->at);
	else
		succeed(job, PANEL_VALUE_UNKNOWN, now);
}

static void after_explain(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	progress->explained = true;
	if (answer->outcome != PANEL_ANSWERED) {
		if (progress->error == -EREMOTEIO && job->display->powered != PANEL_NO)
			panel_queue_finish(job, progress->error);
		else if (!try_again(job, answer))
			give_up(job, answer, now);
	} else if (answer->value == PANEL_POWER_OFF) {
		panel_queue_finish(job, -EHOSTDOWN);
	} else if (job->kind == PANEL_JOB_GET && panel_doubt_may_lack_query(job)) {
		recall(job, now);
	} else if (progress->sent && progress->error != -EREMOTEIO && panel_doubt_can_read(job)) {
		/* Some displays say nothing to a setting that is in force already. */
		progress->phase = PANEL_PHASE_CHECK;
	} else {
		panel_queue_finish(job, progress->error);
	}
}

/* Notes what an answer says. Returns false if it has to be asked for again. */
static bool take(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool answered = answer->outcome == PANEL_ANSWERED;
	struct panel_progress *progress = &job->progress;
	const bool confirmed = !panel_doubt_needs_second_reading(job, answer);

	if (job->kind == PANEL_JOB_TRANSACT && progress->phase == PANEL_PHASE_SEND) {
		memset(job->transact->reply, 0, sizeof(job->transact->reply));
		panel_span_put(job->transact->reply, answer->payload);
		job->transact->reply_len = answer->payload.len;
	}

	if (!confirmed) {
		progress->reading = answer->value;
		if (++progress->readings == READINGS_MAX)
			panel_queue_finish(job, -EBADMSG);
		return false;
	}

	progress->readings = 0;
	if (answered && answer->read) {
		job->display->values[answer->read->prop].answered = true;
		panel_display_store(job->display, answer->read->prop, answer->value, now);
	}
	return true;
}

void panel_job_answer(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	if (panel_is_broadcast(job->display)) {
		panel_queue_finish(job, answer->outcome == PANEL_ANSWERED ? 0 : -ETIMEDOUT);
		return;
	}
	if (answer->outcome == PANEL_GARBLED && job->progress.garbled < U8_MAX)
		job->progress.garbled++;
	if (!take(job, answer, now))
		return;

	switch (job->progress.phase) {
	case PANEL_PHASE_PROBE:
		after_probe(job, answer, now);
		break;
	case PANEL_PHASE_BASE:
		after_read(job, answer, now);
		break;
	case PANEL_PHASE_SEND:
		if (panel_job_reads(job))
			after_read(job, answer, now);
		else
			after_command(job, answer, now);
		break;
	case PANEL_PHASE_CHECK:
		after_check(job, answer, now);
		break;
	case PANEL_PHASE_EXPLAIN:
		after_explain(job, answer, now);
		break;
	}
}
