// SPDX-License-Identifier: GPL-2.0
/* Drives the parts: bytes become frames, then an outcome, then a job's next step. */

#include "plan.h"
#include "scheduler.h"
#include "step.h"

/* @displays is zeroed, and has panel_node_count() entries. */
void panel_sched_init(struct panel_sched *sched, const struct panel_sched_ops *ops,
		      const struct panel_model *model, struct panel_display *displays, u64 now)
{
	const struct panel_attach *config = &model->config;
	struct panel_display *display;

	memset(sched, 0, sizeof(*sched));
	sched->bus.ops = ops;
	sched->bus.model = model;
	sched->bus.displays = displays;
	sched->bus.n_displays = max_t(size_t, config->n_ids, 1);
	sched->bus.doubt = &sched->doubt;
	sched->bus.opening.len = model->opening.len;
	panel_span_put(sched->bus.opening.payload, panel_span_of(&model->opening));
	sched->frames.model = model;
	sched->frames.codec = model->codec;
	sched->exchange.display = displays;
	INIT_LIST_HEAD(&sched->bus.queue);

	panel_for_each_display(display, &sched->bus) {
		display->bus = &sched->bus;
		display->id = config->n_ids ? config->ids[display - displays] : PANEL_ID_NONE;
		display->max_age_ms = config->max_age_ms;
		display->poll_ms = config->poll_ms;
		/* Whoever had the port before may have used it a moment ago. */
		display->free_at = now + panel_ms(config->gap_ms);
		display->settled_at = now + panel_ms(config->settle_ms);
		display->opened = !model->opening.len;
		display->opening_due = true;
		display->poll.display = display;
		INIT_LIST_HEAD(&display->poll.node);
	}
	if (panel_is_chain(model)) {
		display->bus = &sched->bus;
		display->id = PANEL_ID_ALL;
	}
}

/* Takes the job that was on the line, if any, off it. */
static struct panel_job *take_job(struct panel_sched *sched)
{
	struct panel_job *job = sched->job;

	if (job)
		job->progress.on_line = false;
	sched->job = NULL;
	return job;
}

static void take_frames(struct panel_sched *sched, u64 now)
{
	struct panel_answer answer;
	struct panel_heard heard;

	while (panel_frames_next(&sched->frames, now, &heard))
		if (panel_exchange_hear(&sched->exchange, &heard, &answer, now))
			panel_job_answer(take_job(sched), &answer, now);
}

void panel_sched_receive(struct panel_sched *sched, struct panel_span bytes, u64 now)
{
	while (bytes.len && !sched->bus.stopped) {
		panel_frames_feed(&sched->frames, &bytes, now);
		take_frames(sched, now);
	}
}

static void expire_exchange(struct panel_sched *sched, u64 now)
{
	struct panel_answer answer;

	/* A good frame may lie behind one that was cut short. */
	take_frames(sched, now);
	if (!sched->job)
		return;
	panel_exchange_expire(&sched->exchange, &answer, now);
	if (answer.outcome != PANEL_ANSWERED)
		sched->bus.ops->discard(sched);
	panel_job_answer(take_job(sched), &answer, now);
}

static void start_exchange(struct panel_sched *sched, struct panel_job *job, u64 now)
{
	struct panel_display *display = job->display;

	take_frames(sched, now);
	sched->frames.stale = sched->frames.len;
	sched->bus.exchanges++;
	sched->job = job;
	job->progress.on_line = true;
	panel_job_ask(job, &sched->exchange.question, now);
	sched->frames.codec = sched->exchange.question.codec;
	/* Nobody answers a broadcast, so its probe goes to the first display. */
	if (panel_is_broadcast(display) && job->progress.phase == PANEL_PHASE_PROBE)
		display = sched->bus.displays;
	panel_exchange_start(&sched->exchange, display, now);
}

/* The bytes that wait to be written to the terminal. */
struct panel_span panel_sched_output(const struct panel_sched *sched)
{
	const struct panel_exchange *exchange = &sched->exchange;

	return panel_span(exchange->bytes + exchange->written,
			  exchange->open ? exchange->frame.len - exchange->written : 0);
}

/* The terminal has taken @len of those bytes. Returns the new deadline. */
u64 panel_sched_wrote(struct panel_sched *sched, size_t len, u64 now)
{
	panel_exchange_wrote(&sched->exchange, len, now);
	return sched->exchange.deadline;
}

/* Fails every job, now and later, with -ENODEV. */
void panel_sched_stop(struct panel_sched *sched)
{
	struct panel_job *job, *next;

	sched->bus.stopped = true;
	sched->exchange.open = false;
	take_job(sched);
	list_for_each_entry_safe(job, next, &sched->bus.queue, node)
		panel_queue_finish(job, -ENODEV);
}

void panel_sched_set_carrier(struct panel_sched *sched, enum panel_carrier carrier, u64 now)
{
	const bool up = carrier == PANEL_CARRIER_UP;
	const bool was_up = sched->bus.carrier == PANEL_CARRIER_UP;
	struct panel_display *display;

	sched->bus.wakeable = carrier == PANEL_CARRIER_WAKEABLE;
	if (sched->bus.wakeable)
		carrier = PANEL_CARRIER_DOWN;
	sched->bus.carrier = carrier;
	sched->bus.trials = PANEL_CARRIER_TRIALS;
	if (up == was_up || sched->bus.stopped)
		return;
	/* What has arrived may be an acknowledgment, and the last before the display left. */
	if (sched->job)
		expire_exchange(sched, now);
	sched->bus.ops->discard(sched);
	sched->frames.len = 0;
	sched->frames.stale = 0;
	panel_for_each_display(display, &sched->bus) {
		panel_display_set_link(display, up ? PANEL_LINK_UNKNOWN : PANEL_LINK_SILENT, now);
		display->power.left = carrier == PANEL_CARRIER_DOWN &&
				      panel_power_changing(&display->power, PANEL_POWER_OFF, now);
		/* Whoever watches the link should see it come back, unasked. */
		if (up)
			display->due |= 1U << PANEL_PROP_POWER;
	}
}

/* Whether a power-on is waiting for the holder to wake its display. */
bool panel_sched_wakes(const struct panel_sched *sched)
{
	const struct panel_job *job;

	if (!sched->bus.wakeable)
		return false;
	list_for_each_entry(job, &sched->bus.queue, node)
		if (job->progress.wakes)
			return true;
	return false;
}

/**
 * panel_sched_run() - do what is due
 * @sched: the line
 * @now: the time, which never goes back
 *
 * Afterwards panel_sched_output() may have bytes to send.
 *
 * Return: when to call again if nothing else happens, or PANEL_NEVER.
 */
u64 panel_sched_run(struct panel_sched *sched, u64 now)
{
	struct panel_job *job;
	u64 deadline;

	if (sched->bus.stopped)
		return PANEL_NEVER;
	if (panel_exchange_overdue(&sched->exchange, &sched->frames, now))
		expire_exchange(sched, now);
	deadline = panel_turn_survey(&sched->bus, now);

	if (!sched->job) {
		job = panel_turn_choose(&sched->bus, &sched->rows, now);
		if (!job)
			return deadline;
		start_exchange(sched, job, now);
	}
	return sched->exchange.deadline;
}
