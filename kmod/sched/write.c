// SPDX-License-Identifier: GPL-2.0
/* A write's next step: from its command to the proof that it has taken effect. */

#include "doubt.h"
#include "plan.h"
#include "queue.h"
#include "retry.h"
#include "write.h"

/* Starts the warm-up or the cool-down that a command may have brought about. */
static void note_switch(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;
	const bool broadcast = panel_is_broadcast(job->display);
	const bool first_ack = answer->outcome == PANEL_ANSWERED && !progress->ack &&
			       !progress->lost;
	struct panel_display *display;
	enum panel_power to;

	if (!panel_job_direction(job, &to) || progress->found != PANEL_POWER_OFF ||
	    (to == PANEL_POWER_OFF && answer->outcome == PANEL_REFUSED &&
	     answer->trust == PANEL_TRUSTED))
		return;

	panel_for_each_reached(display, job->display) {
		struct panel_power_state *power = &display->power;

		/* It runs from the command that was heard, which need not be the first sent. */
		if (progress->switched && !first_ack && !panel_power_changing(power, !to, now))
			continue;
		panel_power_switched(power, panel_config(display), to,
				     !broadcast || to == PANEL_POWER_OFF || power->on != PANEL_YES,
				     panel_display_lost(display), now);
		display->backoff_until = 0;
		/* These are not read back, so the guess has to do until a probe. */
		if (to == PANEL_POWER_OFF && (broadcast || job->kind == PANEL_JOB_TRANSACT))
			panel_power_gone_off(power, now);
	}
	progress->switched = true;
}

void panel_write_after_broadcast(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const struct panel_bus *bus = job->display->bus;
	struct panel_display *display;

	note_switch(job, answer, now);
	panel_for_each_display(display, bus)
		for (u32 prop = 0; prop < PANEL_PROP_COUNT; prop++)
			if (panel_job_props(job) & BIT(prop) && bus->model->props[prop] &&
			    bus->ops->stale(display, prop))
				display->due |= 1U << prop;
	panel_queue_finish(job, answer->outcome == PANEL_ANSWERED ? 0 : -ETIMEDOUT);
}

static void after_ack(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;
	const bool wakes = panel_job_switches(job, PANEL_POWER_ON) &&
			   progress->found != PANEL_POWER_ON;
	const bool warming = panel_display_warming(job->display, now);
	const struct panel_prop_spec *desc = panel_job_desc(job);
	const bool proven = answer->trust == PANEL_TRUSTED && !warming && !wakes &&
			    !(desc && panel_prop_is_unsure(desc, progress->target));

	if (job->kind == PANEL_JOB_TRANSACT) {
		job->transact->reply_flags = (proven ? 0 : PANEL_REPLY_UNPROVEN) |
					     (warming ? PANEL_REPLY_WARMING : 0);
		panel_queue_finish(job, 0);
	} else if (!panel_doubt_can_read(job) && answer->trust == PANEL_SUSPECT_REPLY &&
		   !progress->rounds) {
		progress->rounds++;
		panel_retry(job, PANEL_PHASE_PROBE);
	} else if (proven || !panel_doubt_can_read(job)) {
		panel_job_written(job, progress->target, now);
	} else {
		progress->ack = answer->own_bytes ? PANEL_ACK_OWN_BYTES : PANEL_ACK_REAL;
		/* Acknowledged but not done would be a refusal. */
		progress->error = -EREMOTEIO;
		progress->phase = PANEL_PHASE_CHECK;
	}
}

void panel_write_after_command(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool repeatable = job->flags & PANEL_CMD_ABSOLUTE;
	bool waits;

	note_switch(job, answer, now);
	waits = panel_doubt_excused(job, now);
	if (answer->outcome == PANEL_ANSWERED) {
		after_ack(job, answer, now);
		return;
	}

	panel_retry_note_error(job, answer);
	job->progress.falls_back ^= answer->outcome == PANEL_REFUSED;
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
		panel_retry_later(job, PANEL_PHASE_SEND, now);
		return;
	}
	if (repeatable && panel_retry_again(job, answer))
		return;
	if (panel_job_about_power(job))
		job->progress.phase = PANEL_PHASE_CHECK;
	else
		panel_retry_explain(job);
}

/* Sends a write again that a read-back has not borne out, if it has rounds left. */
static bool write_again(struct panel_job *job, u64 now)
{
	if (!panel_doubt_excused(job, now)) {
		if (job->progress.rounds >= panel_config(job->display)->retries)
			return false;
		job->progress.rounds++;
	}
	panel_retry_later(job, PANEL_PHASE_SEND, now);
	return true;
}

static void after_failed_check(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	if (panel_doubt_off_acknowledged(job) && answer->outcome != PANEL_GARBLED) {
		/* Standby may be silent, or refuse the query; but so may a busy display. */
		if ((answer->outcome == PANEL_SILENT && !job->display->bus->doubt->probation &&
		     !panel_display_warming(job->display, now)) ||
		    !panel_retry_again(job, answer))
			panel_job_written(job, PANEL_POWER_OFF, now);
		return;
	}
	if (progress->ack == PANEL_ACK_REAL &&
	    panel_doubt_may_ignore_read(job, answer, job->prop)) {
		/* One that does tell its power has perhaps only missed this query. */
		if ((!job->display->values[PANEL_PROP_POWER].answered &&
		     !panel_job_about_power(job)) ||
		    !panel_retry_again(job, answer))
			panel_job_written(job, progress->target, now);
		return;
	}
	if (panel_job_switches(job, PANEL_POWER_OFF) && panel_doubt_excused(job, now)) {
		/* Another power-off helps only a display that says that it is on. */
		panel_retry_later(job, PANEL_PHASE_CHECK, now);
		return;
	}
	if ((panel_doubt_excused(job, now) || panel_job_switches(job, PANEL_POWER_ON)) &&
	    write_again(job, now))
		return;
	if (panel_doubt_may_lack_query(job)) {
		/* Fall back on an acknowledgment that comes straight after a probe. */
		progress->skips_query = true;
		panel_retry(job, PANEL_PHASE_PROBE);
		return;
	}
	if (panel_retry_again(job, answer))
		return;

	if (progress->ack)
		panel_retry_note_error(job, answer);
	if (panel_job_about_power(job))
		panel_retry_give_up(job, answer, now);
	else
		panel_retry_explain(job);
}

static bool bears_out(const struct panel_job *job, s32 value, u64 now)
{
	if (job->prop != PANEL_PROP_POWER || value == PANEL_VALUE_UNKNOWN)
		return value == job->progress.target;
	return (s32)panel_power_side(value) == job->progress.target &&
	       !panel_power_outdated(&job->display->power, value, now);
}

void panel_write_after_check(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	if (answer->outcome != PANEL_ANSWERED) {
		after_failed_check(job, answer, now);
		return;
	}

	if (panel_job_switches(job, PANEL_POWER_ON) && progress->found != PANEL_POWER_OFF &&
	    (s32)progress->found != answer->value) {
		/* It has woken from its sleep, or has gone off since the probe. */
		progress->found = PANEL_POWER_OFF;
		note_switch(job, answer, now);
		panel_power_seen(&job->display->power, panel_config(job->display), answer->value,
				 now);
	}
	if (bears_out(job, answer->value, now)) {
		panel_job_written(job, answer->value, now);
		return;
	}

	progress->lost |= progress->ack || !panel_job_about_power(job);
	progress->misses = 0;
	progress->refusals = 0;
	/* A display that is slow to go off may acknowledge no second power-off. */
	if (!panel_power_lagging(&job->display->power, PANEL_POWER_OFF, now))
		progress->ack = PANEL_ACK_NONE;
	if (!write_again(job, now))
		panel_retry_explain(job);
}
