// SPDX-License-Identifier: GPL-2.0
/* Before an exchange: whether a job needs the wire, when, and what it sends. */

#include "doubt.h"
#include "framing.h"
#include "plan.h"
#include "queue.h"

/* Ends a write that has taken effect. */
void panel_job_written(struct panel_job *job, s32 value, u64 now)
{
	struct panel_display *display = job->display;

	if (panel_job_switches(job, PANEL_POWER_OFF))
		panel_power_gone_off(&display->power, now);
	/* The input is the last thing that a display gets ready to change. */
	if (job->prop == PANEL_PROP_INPUT && job->progress.lost)
		display->power.to[PANEL_POWER_ON].until = 0;
	panel_display_store(display, job->prop, value, now);
	job->value = value;
	panel_queue_finish(job, 0);
}

static bool is_in_silent_standby(const struct panel_display *display)
{
	if (display->power.on != PANEL_NO)
		return false;
	if (display->bus->carrier == PANEL_CARRIER_UP)
		return panel_config(display)->flags & PANEL_LINE_SILENT_STANDBY;
	return display->power.left;
}

/* Ends a job whose display does not answer. */
void panel_job_fail_link(struct panel_job *job, u64 now)
{
	const struct panel_display *display = job->display;
	const bool about_power = panel_job_about_power(job);
	int result = -ETIMEDOUT;

	if (display->link == PANEL_LINK_GARBLED) {
		result = -EBADMSG;
	} else if (about_power && panel_job_reads(job)) {
		job->value = PANEL_VALUE_UNKNOWN;
		job->value_at = now;
		result = 0;
	} else if (!about_power && is_in_silent_standby(display)) {
		result = -EHOSTDOWN;
	}
	panel_queue_finish(job, result);
}

static bool is_backed_off(const struct panel_job *job, u64 now)
{
	const struct panel_display *display = job->display;

	if (!panel_job_reads(job) || !panel_display_lost(display) ||
	    now >= display->backoff_until || now < panel_doubt_excused_until(job))
		return false;
	/* A caller who insists may ask, where that holds up no other display. */
	return panel_is_chain(display->bus->model) || panel_job_is_poll(job) ||
	       (job->kind == PANEL_JOB_GET && job->max_age_ms);
}

/* Displays close their port for a while as they switch. Silence answers a read of the power. */
static bool awaits_carrier(const struct panel_job *job, u64 now)
{
	return job->display->bus->carrier == PANEL_CARRIER_DOWN &&
	       now < panel_doubt_excused_until(job) &&
	       !(panel_job_about_power(job) && panel_job_reads(job));
}

/* A power-on gets one warm-up in which the holder may bring its display back. */
static void try_waking(struct panel_job *job, u64 now)
{
	struct panel_display *display = job->display;

	if (job->kind == PANEL_JOB_STEP && job->prop == PANEL_PROP_POWER &&
	    display->power.on == PANEL_NO) {
		job->kind = PANEL_JOB_SET;
		job->value = PANEL_POWER_ON;
	}
	if (job->progress.wakes || !panel_job_switches(job, PANEL_POWER_ON))
		return;
	job->progress.wakes = true;
	panel_power_woken(&display->power, panel_config(display), now);
}

static bool is_known_off(const struct panel_job *job, u64 now)
{
	const struct panel_display *display = job->display;
	const u32 max_age_ms = job->kind == PANEL_JOB_GET ? job->max_age_ms : display->max_age_ms;

	return job->flags & PANEL_CMD_NEEDS_POWER && display->power.on == PANEL_NO &&
	       !job->progress.sent &&
	       panel_display_fresh(display, PANEL_PROP_POWER, max_age_ms, now);
}

static bool needs_probe(const struct panel_job *job, u64 now)
{
	const struct panel_display *display = job->display;

	if (panel_is_broadcast(display))
		return display->bus->trials || panel_framing_in_doubt(job, now);
	if (panel_framing_in_doubt(job, now) && !panel_job_about_power(job))
		return true;
	if (panel_job_about_power(job) && job->kind != PANEL_JOB_SET)
		return job->kind == PANEL_JOB_STEP;
	/* A display that is changing its power has to get there first. */
	if (panel_job_switches(job, PANEL_POWER_OFF)) {
		if (panel_power_lagging(&display->power, PANEL_POWER_ON, now))
			return true;
	} else if (panel_power_lagging(&display->power, PANEL_POWER_OFF, now)) {
		return true;
	}
	/* A display that is on already has no warm-up to sit out. */
	if (panel_job_switches(job, PANEL_POWER_ON))
		return display->power.on != PANEL_NO && !panel_display_lost(display);
	if (job->flags & PANEL_CMD_NEEDS_POWER && display->power.on == PANEL_NO)
		return true;
	/* Any other query may go unanswered for reasons of its own. */
	if (panel_job_reads(job))
		return panel_display_lost(display) && now >= panel_doubt_excused_until(job);
	/* Replies come in order, so none is outstanding once this one is in. */
	return panel_doubt_unverifiable(job) &&
	       (panel_doubt_line_suspect(display, now) || panel_display_lost(display) ||
		display->bus->trials);
}

/* Chooses the phase that follows the probe, or stands in its place. */
void panel_job_begin(struct panel_job *job, u64 now)
{
	const struct panel_display *display = job->display;
	struct panel_progress *progress = &job->progress;
	const struct panel_value *base;

	progress->phase = PANEL_PHASE_SEND;
	if (progress->sent)
		return;
	progress->target = job->value;
	progress->skips_query = panel_doubt_rests_query(job, now);

	if (job->kind == PANEL_JOB_GET && !panel_doubt_can_read(job)) {
		progress->phase = PANEL_PHASE_EXPLAIN;
	} else if (panel_job_reads_first(job)) {
		progress->phase = PANEL_PHASE_BASE;
	} else if (job->kind == PANEL_JOB_STEP) {
		base = panel_display_fresh(display, job->prop, display->max_age_ms, now);
		/* A toggle from a value that is out of date would do nothing. */
		if (base && !panel_prop_is_switch(job->prop))
			progress->target = panel_prop_step(panel_job_desc(job), base->value,
							   job->value);
		else
			progress->phase = PANEL_PHASE_BASE;
	}
}

/**
 * panel_job_plan() - prepare a job that no earlier write holds up
 * @job: queued, and not on the line
 * @now: the time
 *
 * Return: false if it did not need the wire, and is finished.
 */
bool panel_job_plan(struct panel_job *job, u64 now)
{
	const enum panel_carrier carrier = job->display->bus->carrier;
	const struct panel_value *cached = NULL;

	if (job->kind == PANEL_JOB_GET)
		cached = panel_display_fresh(job->display, job->prop, job->max_age_ms, now);

	if (cached) {
		job->value = cached->value;
		job->value_at = cached->at;
		panel_queue_finish(job, 0);
		return false;
	}
	if (carrier == PANEL_CARRIER_DOWN && panel_doubt_off_acknowledged(job)) {
		panel_job_written(job, PANEL_POWER_OFF, now);
		return false;
	}
	if (job->display->bus->wakeable)
		try_waking(job, now);
	if (carrier == PANEL_CARRIER_UP ? is_backed_off(job, now) : !awaits_carrier(job, now)) {
		panel_job_fail_link(job, now);
		return false;
	}
	if (is_known_off(job, now)) {
		panel_queue_finish(job, -EHOSTDOWN);
		return false;
	}

	if (!job->progress.started) {
		panel_job_begin(job, now);
		if (needs_probe(job, now))
			job->progress.phase = PANEL_PHASE_PROBE;
	}
	return true;
}

/* The property that the next exchange reads, or NULL. */
static const struct panel_prop_spec *next_read(const struct panel_job *job)
{
	switch (job->progress.phase) {
	case PANEL_PHASE_PROBE:
	case PANEL_PHASE_EXPLAIN:
		return job->display->bus->model->props[PANEL_PROP_POWER];
	case PANEL_PHASE_SEND:
		return panel_job_reads(job) ? panel_job_desc(job) : NULL;
	default:
		return panel_job_desc(job);
	}
}

static u32 next_flags(const struct panel_job *job)
{
	const struct panel_prop_spec *read = next_read(job);

	return read ? read->get_flags | PANEL_CMD_QUERY : job->flags;
}

/* Until then the job waits for a display to get ready, or for the network. */
u64 panel_job_stalled_until(const struct panel_job *job)
{
	const struct panel_bus *bus = job->display->bus;
	u64 at = job->progress.paused_until;
	const struct panel_display *display;

	if (bus->carrier != PANEL_CARRIER_UP)
		return panel_doubt_excused_until(job);
	if (job->progress.phase != PANEL_PHASE_SEND || panel_job_reads(job))
		return at;
	panel_for_each_reached(display, job->display)
		at = max_t(u64, at, panel_doubt_unsteady_until(job, display));
	return at;
}

/* The earliest time at which the timing rules allow the job's next exchange. */
u64 panel_job_ready_at(const struct panel_job *job)
{
	const bool minds_settling = !(next_flags(job) & PANEL_CMD_NO_SETTLE_BEFORE);
	const struct panel_display *display;
	u64 at = job->display->bus->free_at;

	panel_for_each_reached(display, job->display) {
		at = max_t(u64, at, display->free_at);
		if (minds_settling)
			at = max_t(u64, at, display->settled_at);
	}
	return at;
}

/* Where the cache would have done, it is worth filling with a longer reply. */
static const struct panel_reading *next_reading(const struct panel_job *job,
						const struct panel_prop_spec *read)
{
	const bool shares = read->shared.query.len && job->kind == PANEL_JOB_GET &&
			    job->max_age_ms && job->progress.phase == PANEL_PHASE_SEND &&
			    !job->progress.unshared && !panel_display_lost(job->display);

	return shares ? &read->shared : &read->own;
}

static u32 next_timeout_ms(const struct panel_job *job, const struct panel_question *question,
			   u64 now)
{
	u32 ms = 0;

	if (question->reads)
		ms = question->reads->get_timeout_ms;
	else if (question->writes)
		ms = question->writes->set_timeout_ms;
	else if (job->flags & PANEL_CMD_TIMEOUT)
		ms = job->transact->timeout_ms;
	if (ms)
		return ms;

	ms = panel_config(job->display)->timeout_ms;
	if (job->progress.phase == PANEL_PHASE_SEND && panel_doubt_may_be_ignored(job) &&
	    !panel_display_warming(job->display, now))
		return panel_doubt_patience_ms(job->display, ms);
	return ms;
}

/*
 * What has to go just before the request, or NULL. A sensor may have to be selected.
 * And the opening command may be what lets a display be switched on again.
 */
static const struct panel_string *next_prelude(const struct panel_job *job)
{
	const struct panel_prop_spec *desc = panel_job_desc(job);
	const struct panel_display *display = job->display;

	if (job->progress.phase != PANEL_PHASE_SEND || job->progress.after_prelude)
		return NULL;
	if (desc && desc->flags & PANEL_SPEC_SELECTS)
		return &desc->set_head;
	if (display->opened || display->power.on == PANEL_NO || panel_is_broadcast(display) ||
	    !panel_job_switches(job, PANEL_POWER_OFF))
		return NULL;
	return &display->bus->model->opening;
}

/* The job's next exchange starts: says what to send. */
void panel_job_ask(struct panel_job *job, struct panel_question *question, u64 now)
{
	struct panel_progress *progress = &job->progress;
	const struct panel_transact *transact = job->transact;
	const struct panel_string *prelude = next_prelude(job);
	struct panel_display *display;

	question->codec = panel_framing_of(job);
	question->flags = next_flags(job);
	question->reads = prelude ? NULL : next_read(job);
	question->reading = question->reads ? next_reading(job, question->reads) : NULL;
	question->writes = NULL;
	question->expect = NULL;
	progress->in_prelude = prelude;
	progress->after_prelude = false;
	if (prelude) {
		question->payload = panel_span_of(prelude);
	} else if (question->reads) {
		question->payload = panel_span_of(&question->reading->query);
	} else if (job->kind == PANEL_JOB_TRANSACT) {
		question->payload = panel_payload_of(transact);
		question->expect = transact->expect;
	} else {
		question->writes = panel_job_desc(job);
		question->value = progress->target;
		question->payload = panel_job_command(job, question->buffer);
	}
	question->timeout_ms = next_timeout_ms(job, question, now);

	if (!(question->flags & PANEL_CMD_QUERY) && !prelude) {
		s32 value = progress->target;
		enum panel_prop prop;
		const bool sets = panel_job_sets(job, &prop, &value);

		/* From now on the command may have taken effect, whatever comes back. */
		panel_for_each_reached(display, job->display) {
			panel_display_drop(display, panel_job_props(job));
			if (sets)
				panel_display_await(display, prop, value);
		}
		job->display->power.late_ack &= progress->sent;
		progress->sent = true;
	}
	if (!progress->started)
		progress->started_at = now;
	progress->started = true;
	job->display->stats.retries += progress->retrying;
	progress->retrying = false;
}
