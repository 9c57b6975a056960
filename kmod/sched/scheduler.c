// SPDX-License-Identifier: GPL-2.0
/* Whose turn it is on the line. */

#include "plan.h"
#include "scheduler.h"
#include "step.h"

/* Exchanges that a class gets in a row while a lower one waits. */
#define ROW_MAX 4
/* Polls that the cache or a back-off answers must not spin. */
#define POLL_MIN_MS 20

enum job_class {
	CLASS_WRITE,
	CLASS_READ,
	CLASS_POLL,
	CLASS_COUNT,
};

/* The result of one walk over the queue. */
struct survey {
	struct panel_job *ready[CLASS_COUNT];
	u64 deadline;
	bool again;
};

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
	sched->frames.model = model;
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

static void abort_exchange(struct panel_sched *sched)
{
	panel_exchange_abort(&sched->exchange);
	take_job(sched);
}

/* Bytes become frames, a frame may end the exchange, and its outcome moves the job on. */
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
	take_frames(sched, now);
	sched->frames.stale = sched->frames.len;
	sched->bus.exchanges++;
	sched->job = job;
	job->progress.on_line = true;
	panel_job_ask(job, &sched->exchange.question, now);
	panel_exchange_start(&sched->exchange, job->display, now);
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
	abort_exchange(sched);
	list_for_each_entry_safe(job, next, &sched->bus.queue, node)
		panel_queue_finish(job, -ENODEV);
}

static void queue_poll(struct panel_display *display, enum panel_prop prop)
{
	struct panel_job *job = &display->poll;

	job->kind = PANEL_JOB_GET;
	job->prop = prop;
	job->flags = display->bus->model->props[prop]->get_flags | PANEL_CMD_QUERY;
	job->max_age_ms = display->poll_ms / 2;
	panel_queue_add(job);
}

void panel_sched_set_carrier(struct panel_sched *sched, enum panel_carrier carrier, u64 now)
{
	const bool up = carrier == PANEL_CARRIER_UP;
	const bool was_up = sched->bus.carrier == PANEL_CARRIER_UP;
	struct panel_display *display;

	sched->bus.carrier = carrier;
	if (up == was_up || sched->bus.stopped)
		return;
	abort_exchange(sched);
	sched->bus.ops->discard(sched);
	sched->frames.len = 0;
	sched->frames.stale = 0;
	panel_for_each_display(display, &sched->bus) {
		panel_display_set_link(display, up ? PANEL_LINK_UNKNOWN : PANEL_LINK_SILENT, now);
		/* Whoever watches the link should see it come back, unasked. */
		if (up && list_empty(&display->poll.node))
			queue_poll(display, PANEL_PROP_POWER);
	}
}

void panel_sched_set_poll(struct panel_display *display, u32 poll_ms)
{
	display->poll_ms = poll_ms;
	display->poll_at = 0;
}

/* Queues the poll of a display's next property. Returns when to look again. */
static u64 continue_poll(struct panel_display *display, u64 now)
{
	const struct panel_model *model = display->bus->model;

	if (!list_empty(&display->poll.node))
		return PANEL_NEVER;
	if (!display->poll_ms) {
		display->poll_next = 0;
		return PANEL_NEVER;
	}

	for (; display->poll_next;
	     display->poll_next = (display->poll_next + 1) % PANEL_PROP_COUNT) {
		const struct panel_prop_desc *desc = model->props[display->poll_next];

		if (desc && desc->query.len &&
		    (display->powered != PANEL_NO || !(desc->get_flags & PANEL_CMD_NEEDS_POWER)))
			break;
	}
	/* A round starts with power, which every model has. */
	if (!display->poll_next) {
		if (now < display->poll_at)
			return display->poll_at;
		display->poll_at = now + panel_ms(max_t(u32, display->poll_ms, POLL_MIN_MS));
	}

	queue_poll(display, display->poll_next);
	display->poll_next = (display->poll_next + 1) % PANEL_PROP_COUNT;
	return PANEL_NEVER;
}

/*
 * Whether an earlier write holds @job up; then notes @job for those after it.
 * Writes to a display keep their order, and a read sees the writes before it.
 */
static bool is_held_up(struct panel_sched *sched, const struct panel_job *job)
{
	const bool reads = panel_job_reads(job);
	struct panel_display *display = job->display;
	u32 pending = display->pending;

	if (reads)
		return pending & panel_job_props(job);

	if (!panel_is_broadcast(display)) {
		display->pending |= panel_job_props(job);
		return pending;
	}
	panel_for_each_display(display, &sched->bus) {
		pending |= display->pending;
		display->pending |= panel_job_props(job);
	}
	return pending;
}

static enum job_class class_of(const struct panel_job *job)
{
	if (panel_job_is_poll(job))
		return CLASS_POLL;
	return panel_job_reads(job) ? CLASS_READ : CLASS_WRITE;
}

static struct survey survey_queue(struct panel_sched *sched, u64 now)
{
	struct survey survey = { .deadline = PANEL_NEVER };
	struct panel_display *display;
	struct panel_job *job, *next;

	panel_for_each_display(display, &sched->bus) {
		survey.deadline = min_t(u64, survey.deadline, continue_poll(display, now));
		display->pending = 0;
	}

	list_for_each_entry_safe(job, next, &sched->bus.queue, node) {
		const enum job_class class = class_of(job);
		u64 ready_at;

		if (is_held_up(sched, job) || job == sched->job)
			continue;
		if (!panel_job_plan(job, now)) {
			/* It is gone: what it held up, or the next poll, may be due. */
			survey.again |= class != CLASS_READ;
			continue;
		}

		ready_at = panel_job_ready_at(job);
		if (ready_at > now)
			survey.deadline = min_t(u64, survey.deadline, ready_at);
		else if (!survey.ready[class] || job->turn < survey.ready[class]->turn)
			survey.ready[class] = job;
	}
	return survey;
}

/* Takes @first, unless it has had its row while @second waited. */
static struct panel_job *prefer(struct panel_job *first, const struct panel_job *second, u8 *row)
{
	if (first && second && *row < ROW_MAX) {
		(*row)++;
		return first;
	}
	*row = 0;
	return second ? NULL : first;
}

static struct panel_job *choose(struct panel_sched *sched, const struct survey *survey)
{
	struct panel_job *read = survey->ready[CLASS_READ];
	struct panel_job *poll = survey->ready[CLASS_POLL];
	struct panel_job *job;

	job = prefer(survey->ready[CLASS_WRITE], read ? read : poll, &sched->writes_in_row);
	if (!job && (read || poll))
		job = prefer(read, poll, &sched->reads_in_row);
	return job ? job : poll;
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
	struct survey survey;
	struct panel_job *job;

	if (sched->bus.stopped)
		return PANEL_NEVER;
	if (panel_exchange_overdue(&sched->exchange, &sched->frames, now))
		expire_exchange(sched, now);
	do {
		survey = survey_queue(sched, now);
	} while (survey.again);

	if (!sched->job) {
		job = choose(sched, &survey);
		if (!job)
			return survey.deadline;
		start_exchange(sched, job, now);
	}
	return sched->exchange.deadline;
}
