// SPDX-License-Identifier: GPL-2.0
/*
 * After an exchange: whether a job is done, and if not, what it does next.
 *
 * Every way back to an earlier phase spends a counter or the time of a change
 * of power, so every job ends.
 */

#include "doubt.h"
#include "plan.h"
#include "queue.h"
#include "step.h"

/* Gives a busy display a rest, and the line to the others. */
#define PAUSE_MIN_MS 250
#define PAUSE_MAX_MS 2000
/* Readings without two in a row that agree, before they count as garbage. */
#define READINGS_MAX 5

static bool is_excused(const struct panel_job *job, u64 now)
{
	return now < panel_doubt_excused_until(job);
}

static void retry(struct panel_job *job, enum panel_phase phase)
{
	job->progress.phase = phase;
	job->progress.retrying = true;
}

static void retry_later(struct panel_job *job, enum panel_phase phase, u64 now)
{
	const u64 waited = now - job->progress.started_at;

	job->progress.paused_until = now + clamp_t(u64, waited / 8, panel_ms(PAUSE_MIN_MS),
						   panel_ms(PAUSE_MAX_MS));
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
		power->to[PANEL_POWER_OFF].lagging = try_again(job, answer);
		return power->to[PANEL_POWER_OFF].lagging;
	}
	if (!is_excused(job, now))
		return false;
	retry_later(job, PANEL_PHASE_PROBE, now);
	return true;
}

static void after_probe(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	const bool answered = answer->outcome == PANEL_ANSWERED;
	const bool there = answered || answer->outcome == PANEL_REFUSED;
	enum panel_power to;

	if (job->kind == PANEL_JOB_STEP && job->prop == PANEL_PROP_POWER) {
		if (!answered && try_again(job, answer))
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
			lose_link(job, answer, now);
	} else if (!there) {
		if (!try_again(job, answer))
			give_up(job, answer, now);
		return;
	} else if (answered && job->flags & PANEL_CMD_NEEDS_POWER &&
		   job->display->power.on == PANEL_NO) {
		panel_queue_finish(job, -EHOSTDOWN);
		return;
	}
	panel_job_begin(job, now);
}

static void after_value(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;
	const bool steps = progress->phase == PANEL_PHASE_BASE;

	if (answer->unlisted && (steps || !answer->read->n_choices)) {
		panel_queue_finish(job, -ENODATA);
	} else if (!steps) {
		succeed(job, answer->value, now);
	} else {
		progress->target = answer->read->n_choices ?
					   !answer->value :
					   panel_prop_step(answer->read, answer->value, job->value);
		progress->phase = PANEL_PHASE_SEND;
	}
}

static void after_read(struct panel_job *job, const struct panel_answer *answer, u64 now)
{
	struct panel_progress *progress = &job->progress;

	if (answer->outcome == PANEL_ANSWERED) {
		after_value(job, answer, now);
		return;
	}

	note_error(job, answer);
	if (panel_doubt_may_lack_query(job)) {
		explain(job);
		return;
	}
	/* Silence is an answer to the power query, even in warm-up. */
	if (is_excused(job, now) &&
	    (!panel_job_about_power(job) || answer->outcome == PANEL_REFUSED)) {
		retry_later(job, progress->phase, now);
		return;
	}
	if (try_again(job, answer))
		return;
	if (!panel_job_about_power(job)) {
		explain(job);
	} else if (answer->outcome == PANEL_REFUSED) {
		panel_display_store(job->display, PANEL_PROP_POWER, PANEL_VALUE_UNKNOWN, now);
		succeed(job, PANEL_VALUE_UNKNOWN, now);
	} else {
		give_up(job, answer, now);
	}
}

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

static void after_broadcast(struct panel_job *job, const struct panel_answer *answer, u64 now)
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
	const bool proven = answer->trust == PANEL_TRUSTED && !warming && !wakes;

	if (job->kind == PANEL_JOB_TRANSACT) {
		job->transact->reply_flags = (proven ? 0 : PANEL_REPLY_UNPROVEN) |
					     (warming ? PANEL_REPLY_WARMING : 0);
		panel_queue_finish(job, 0);
	} else if (!panel_doubt_can_read(job) && answer->trust == PANEL_SUSPECT_REPLY &&
		   !progress->rounds) {
		progress->rounds++;
		retry(job, PANEL_PHASE_PROBE);
	} else if (proven || !panel_doubt_can_read(job)) {
		panel_job_written(job, progress->target, now);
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
	bool waits;

	note_switch(job, answer, now);
	waits = is_excused(job, now);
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

/* Sends a write again that a read-back has not borne out, if it has rounds left. */
static bool write_again(struct panel_job *job, u64 now)
{
	if (!is_excused(job, now)) {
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

	if (panel_doubt_off_acknowledged(job) && answer->outcome != PANEL_GARBLED) {
		/* Standby may be silent, or refuse the query; but so may a busy display. */
		if ((answer->outcome == PANEL_SILENT && !job->display->bus->doubt->probation &&
		     !panel_display_warming(job->display, now)) ||
		    !try_again(job, answer))
			panel_job_written(job, PANEL_POWER_OFF, now);
		return;
	}
	if (panel_job_switches(job, PANEL_POWER_OFF) && is_excused(job, now)) {
		/* Another power-off helps only a display that says that it is on. */
		retry_later(job, PANEL_PHASE_CHECK, now);
		return;
	}
	if ((is_excused(job, now) || panel_job_switches(job, PANEL_POWER_ON)) &&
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

static bool bears_out(const struct panel_job *job, s32 value, u64 now)
{
	if (job->prop != PANEL_PROP_POWER || value == PANEL_VALUE_UNKNOWN)
		return value == job->progress.target;
	return (s32)panel_power_side(value) == job->progress.target &&
	       !panel_power_outdated(&job->display->power, value, now);
}

static void after_check(struct panel_job *job, const struct panel_answer *answer, u64 now)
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
		explain(job);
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

static void keep_reading(struct panel_display *display, const struct panel_answer *answer, u64 now)
{
	const enum panel_prop prop = answer->read->prop;

	display->values[prop].answered = true;
	if (prop == PANEL_PROP_POWER)
		panel_power_seen(&display->power, panel_config(display), answer->value, now);
	if (answer->unlisted && !answer->read->n_choices)
		panel_display_drop(display, 1U << prop);
	else
		panel_display_store(display, prop, answer->value, now);
}

/* Notes what an answer says. Returns false if it has to be asked for again. */
static bool take(struct panel_job *job, struct panel_answer *answer, u64 now)
{
	const bool reads_power = answer->read && answer->read->prop == PANEL_PROP_POWER;
	const struct panel_power_state *power = &job->display->power;
	const bool outdated = reads_power && answer->outcome == PANEL_ANSWERED &&
			      panel_power_outdated(power, answer->value, now);
	struct panel_progress *progress = &job->progress;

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
		retry_later(job, progress->phase, now);
		return false;
	}
	if (panel_doubt_needs_second_reading(job, answer)) {
		if (progress->readings == READINGS_MAX)
			panel_queue_finish(job, -EBADMSG);
		return false;
	}

	/* Some displays refuse the power query in standby, and others when busy. */
	if (reads_power && answer->outcome == PANEL_REFUSED && power->on == PANEL_NO) {
		if (panel_power_lagging(power, PANEL_POWER_OFF, now) && try_again(job, answer))
			return false;
		answer->outcome = PANEL_ANSWERED;
		answer->value = PANEL_POWER_OFF;
	}
	if (answer->outcome == PANEL_ANSWERED && answer->read && !outdated)
		keep_reading(job->display, answer, now);
	return true;
}

void panel_job_answer(struct panel_job *job, struct panel_answer *answer, u64 now)
{
	if (panel_is_broadcast(job->display)) {
		after_broadcast(job, answer, now);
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
