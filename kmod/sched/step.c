// SPDX-License-Identifier: GPL-2.0
/*
 * After an exchange: whether a job is done, and if not, what it does next.
 *
 * Every way back to an earlier phase spends a counter or the time of a change
 * of power, so every job ends.
 */

#include "doubt.h"
#include "framing.h"
#include "keep.h"
#include "plan.h"
#include "queue.h"
#include "retry.h"
#include "step.h"
#include "write.h"

/* Readings without two in a row that agree, before they count as garbage. */
#define READINGS_MAX 5

static void succeed(struct panel_job *job, s32 value, u64 value_at)
{
	job->value = value;
	job->value_at = value_at;
	panel_queue_finish(job, 0);
}

/* A toggle of the power becomes a switch to the other state. */
static void resolve_toggle(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool known = answer->outcome == PANEL_ANSWERED &&
			   answer->value != PANEL_VALUE_UNKNOWN;
	const bool on = known ? answer->value != PANEL_POWER_OFF :
				panel_display_warming(job->display, now);

	job->kind = PANEL_JOB_SET;
	job->value = on ? PANEL_POWER_OFF : PANEL_POWER_ON;
}

/* Whether a switch still waits for a display that does not say how far the last one has come. */
static bool awaits_opposite(struct panel_job *job, const struct panel_answer *answer,
			    enum panel_power to, u64 now)
{
	struct panel_power_state *power = &job->display->power;

	if (!panel_power_lagging(power, !to, now))
		return false;
	/* Lasting silence is how such a display says that it is off. */
	if (to == PANEL_POWER_ON && answer->outcome == PANEL_SILENT && power->on == PANEL_NO &&
	    panel_config(job->display)->flags & PANEL_LINE_SILENT_STANDBY) {
		power->to[PANEL_POWER_OFF].lagging = panel_retry_again(job, answer);
		return power->to[PANEL_POWER_OFF].lagging;
	}
	if (!panel_doubt_excused(job, now))
		return false;
	panel_retry_later(job, PANEL_PHASE_PROBE, now);
	return true;
}

static void after_probe(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool answered = answer->outcome == PANEL_ANSWERED;
	const bool there = answered || answer->outcome == PANEL_REFUSED;
	enum panel_power to;

	if (job->kind == PANEL_JOB_STEP && job->prop == PANEL_PROP_POWER) {
		if (!answered && panel_retry_again(job, answer))
			return;
		resolve_toggle(job, answer, now);
	}

	if (panel_job_direction(job, &to)) {
		if (awaits_opposite(job, answer, to, now))
			return;
		/* A change of power is sent whatever the probe finds. */
		if (to == PANEL_POWER_ON && answered && answer->value != PANEL_VALUE_UNKNOWN)
			job->progress.found = answer->value;
		if (!there)
			panel_retry_lose_link(job, answer, now);
	} else if (!there && !panel_doubt_may_ignore_read(job, answer, PANEL_PROP_POWER)) {
		if (!panel_retry_again(job, answer))
			panel_retry_give_up(job, answer, now);
		return;
	} else if (answered && job->flags & PANEL_CMD_NEEDS_POWER &&
		   job->display->power.on == PANEL_NO) {
		panel_queue_finish(job, -EHOSTDOWN);
		return;
	}
	if (!panel_doubt_tries_carrier(job, answer))
		panel_job_begin(job, now);
}

/* Returns false if the request fails with it, as a read does; a power-off goes ahead. */
static bool after_prelude(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool warming = panel_display_warming(job->display, now);
	const bool answered = answer->outcome == PANEL_ANSWERED;

	if (panel_job_reads(job)) {
		job->progress.after_prelude = answered;
		return answered;
	}
	job->display->opened |= answered && answer->trust == PANEL_TRUSTED && !warming;
	if (!answered && warming && panel_doubt_excused(job, now))
		panel_retry_later(job, PANEL_PHASE_SEND, now);
	else
		job->progress.after_prelude = answered || !panel_retry_again(job, answer);
	return true;
}

static void after_base(struct panel_job *job, const struct panel_answer *answer)
{
	struct panel_progress *progress = &job->progress;

	if (job->kind == PANEL_JOB_STEP) {
		if (panel_answer_unlisted(answer)) {
			panel_queue_finish(job, -ENODATA);
			return;
		}
		progress->target = answer->read->n_choices ?
					   !answer->value :
					   panel_prop_step(answer->read, answer->value, job->value);
	}
	if (panel_job_reads_first(job) && !panel_keep_others(job, answer))
		panel_queue_finish(job, answer->read->flags & PANEL_SPEC_FOLLOWS ? -EREMOTEIO :
										   -EBADMSG);
	else
		progress->phase = PANEL_PHASE_SEND;
}

static void after_value(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	if (job->progress.phase == PANEL_PHASE_BASE)
		after_base(job, answer);
	else if (answer->finding == PANEL_FOUND_UNAVAILABLE)
		panel_queue_finish(job, -ENODATA);
	else
		succeed(job, answer->value, now);
}

/* A query that may be ignored is sent again only if silence would be news, or noise. */
static bool is_ignored(const struct panel_job *job, const struct panel_answer *answer)
{
	const struct panel_display *display = job->display;

	if (answer->outcome != PANEL_SILENT || !panel_doubt_may_be_ignored(job))
		return false;
	if (job->progress.misses)
		return true;
	return job->kind == PANEL_JOB_GET ? display->values[job->prop].unanswered :
					    !display->bus->doubt->probation;
}

static void after_read(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	if (answer->outcome == PANEL_ANSWERED) {
		after_value(job, answer, now);
		return;
	}

	panel_retry_note_error(job, answer);
	progress->unshared = true;
	if (panel_doubt_may_lack_query(job)) {
		panel_retry_explain(job);
		return;
	}
	/* Silence is an answer to the power query, even in warm-up. */
	if (panel_doubt_excused(job, now) &&
	    (!panel_job_about_power(job) || answer->outcome == PANEL_REFUSED)) {
		panel_retry_later(job, progress->phase, now);
		return;
	}
	if (!is_ignored(job, answer) && panel_retry_again(job, answer))
		return;
	if (!panel_job_about_power(job)) {
		panel_retry_explain(job);
	} else if (answer->outcome == PANEL_REFUSED) {
		panel_display_store(job->display, PANEL_PROP_POWER, PANEL_VALUE_UNKNOWN, now);
		succeed(job, PANEL_VALUE_UNKNOWN, now);
	} else {
		panel_retry_give_up(job, answer, now);
	}
}

/* The display is on and will not say: the last value written is the best known. */
static void recall(struct panel_job *job, u64 now)
{
	const struct panel_value *known = panel_display_known(job->display, job->prop);

	if (panel_doubt_can_read(job) && !panel_display_warming(job->display, now))
		panel_doubt_note_query_failed(job, now);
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
		if (progress->error == -EREMOTEIO && job->display->power.on != PANEL_NO)
			panel_queue_finish(job, progress->error);
		else if (!panel_retry_again(job, answer))
			panel_retry_give_up(job, answer, now);
	} else if (answer->value == PANEL_POWER_OFF) {
		panel_queue_finish(job, -EHOSTDOWN);
	} else if (answer->finding == PANEL_FOUND_CHANGING && progress->error == -EREMOTEIO &&
		   !job->once && panel_doubt_excused(job, now)) {
		/* Somebody else has switched it on, and it has only now said so. */
		progress->explained = false;
		panel_retry_later(job, PANEL_PHASE_PROBE, now);
	} else if (job->kind == PANEL_JOB_GET && panel_doubt_may_lack_query(job)) {
		recall(job, now);
	} else if (panel_doubt_may_be_ignored(job) &&
		   (progress->error == -ETIMEDOUT || progress->skips_query)) {
		if (job->kind == PANEL_JOB_GET && !progress->skips_query)
			panel_doubt_note_query_failed(job, now);
		panel_queue_finish(job, -ENODATA);
	} else if (progress->sent && progress->error != -EREMOTEIO && panel_doubt_can_read(job)) {
		/* Some displays say nothing to a setting that is in force already. */
		progress->phase = PANEL_PHASE_CHECK;
	} else {
		panel_queue_finish(job, progress->error);
	}
}

/* Notes what an answer says. Returns false if it has to be asked for again. */
static bool take(struct panel_job *job, struct panel_answer *answer, u64 now)
{
	const bool reads_power = answer->read && answer->read->prop == PANEL_PROP_POWER;
	const struct panel_power_state *power = &job->display->power;
	const bool outdated = reads_power && answer->outcome == PANEL_ANSWERED &&
			      panel_power_outdated(power, answer->value, now);
	struct panel_progress *progress = &job->progress;
	const bool confirmed = answer->trust == PANEL_TRUSTED || progress->readings;

	if (job->kind == PANEL_JOB_TRANSACT && progress->phase == PANEL_PHASE_SEND) {
		memset(job->transact->reply, 0, sizeof(job->transact->reply));
		panel_span_put(job->transact->reply, answer->payload);
		job->transact->reply_len = answer->payload.len;
	}
	if (outdated && progress->phase != PANEL_PHASE_CHECK &&
	    progress->phase != PANEL_PHASE_EXPLAIN && now < panel_doubt_gives_up_at(job)) {
		progress->readings = 0;
		progress->misses = 0;
		progress->refusals = 0;
		panel_retry_later(job, progress->phase, now);
		return false;
	}
	if (panel_doubt_needs_second_reading(job, answer, now)) {
		if (progress->readings == READINGS_MAX)
			panel_queue_finish(job, -EBADMSG);
		return false;
	}

	/* Some displays refuse the power query in standby, and others when busy. */
	if (reads_power && answer->outcome == PANEL_REFUSED && power->on == PANEL_NO &&
	    answer->reading == &answer->read->own) {
		if (panel_power_lagging(power, PANEL_POWER_OFF, now) &&
		    panel_retry_again(job, answer))
			return false;
		answer->outcome = PANEL_ANSWERED;
		answer->finding = PANEL_FOUND_VALUE;
		answer->value = PANEL_POWER_OFF;
	}
	if (answer->outcome == PANEL_ANSWERED && answer->read && !outdated)
		panel_keep_reading(job->display, answer, confirmed, now);
	return true;
}

void panel_job_answer(struct panel_job *job, struct panel_answer *answer, u64 now)
{
	if (panel_framing_retry(job, answer))
		return;
	if (panel_is_broadcast(job->display)) {
		if (job->progress.phase != PANEL_PHASE_PROBE)
			panel_write_after_broadcast(job, answer, now);
		else if (!panel_doubt_tries_carrier(job, answer))
			panel_job_begin(job, now);
		return;
	}
	if (answer->outcome == PANEL_GARBLED && job->progress.garbled < U8_MAX)
		job->progress.garbled++;
	if (panel_retry_when_free(job, answer, now) ||
	    (job->progress.in_prelude && after_prelude(job, answer, now)) ||
	    !take(job, answer, now))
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
			panel_write_after_command(job, answer, now);
		break;
	case PANEL_PHASE_CHECK:
		panel_write_after_check(job, answer, now);
		break;
	case PANEL_PHASE_EXPLAIN:
		after_explain(job, answer, now);
		break;
	}
}
