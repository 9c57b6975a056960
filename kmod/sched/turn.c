// SPDX-License-Identifier: GPL-2.0
/* Whose turn it is on the line. */

#include "plan.h"
#include "poll.h"
#include "turn.h"

/* Exchanges in a row that may go before a job that waits. */
#define ROW_MAX 4

enum job_class {
	CLASS_WRITE,
	CLASS_READ,
	CLASS_POLL,
	CLASS_COUNT,
};

/* Writes to a display keep their order, and a read sees the writes before it. */
static bool is_held_up(const struct panel_job *job, bool *stalled)
{
	const struct panel_display *display;
	bool held_up = false;

	if (panel_job_reads(job))
		return job->display->backlog.awaited & panel_job_props(job);
	panel_for_each_reached(display, job->display) {
		held_up |= display->backlog.writes;
		*stalled |= display->backlog.stalled;
	}
	return held_up;
}

/* Reads pass a stalled write, unless its caller has been told that it is under way. */
static void note_write(const struct panel_job *job, bool stalled)
{
	const u32 props = panel_job_props(job);
	struct panel_display *display;

	panel_for_each_reached(display, job->display) {
		struct panel_backlog *backlog = &display->backlog;

		backlog->writes = true;
		backlog->stalled |= stalled;
		if (job->nowait)
			backlog->promised |= props | panel_prop_dependants(props);
		backlog->awaited |= backlog->promised | (stalled ? 0 : props);
	}
}

/* Walks the queue once. Returns false if that has to be done again. */
static bool survey(struct panel_bus *bus, u64 *deadline, u64 now)
{
	struct panel_display *display;
	struct panel_job *job, *next;
	bool complete = true;

	*deadline = PANEL_NEVER;
	panel_for_each_display(display, bus) {
		*deadline = min_t(u64, *deadline, panel_poll_continue(display, now));
		memset(&display->backlog, 0, sizeof(display->backlog));
	}

	list_for_each_entry_safe(job, next, &bus->queue, node) {
		const bool poll = panel_job_is_poll(job);
		/* A write that has had to pause is being repeated until it holds. */
		bool stalled = job->progress.paused_until;
		u64 at;

		job->progress.ready_at = PANEL_NEVER;
		if (!is_held_up(job, &stalled) && !job->progress.on_line) {
			if (!panel_job_plan(job, now)) {
				/* It is gone, so the display's next poll may be due. */
				complete &= !poll;
				continue;
			}
			at = panel_job_stalled_until(job);
			stalled |= at > now;
			if (at <= now) {
				at = panel_job_ready_at(job);
				job->progress.ready_at = at;
			}
			if (at > now)
				*deadline = min_t(u64, *deadline, at);
		}
		if (!panel_job_reads(job))
			note_write(job, stalled);
	}
	return complete;
}

/* Ends the jobs that need no exchange. Returns when the next of the others will be ready. */
u64 panel_turn_survey(struct panel_bus *bus, u64 now)
{
	u64 deadline;

	while (!survey(bus, &deadline, now))
		continue;
	return deadline;
}

static bool share_a_display(const struct panel_job *a, const struct panel_job *b)
{
	return panel_reaches(a->display, b->display) || panel_reaches(b->display, a->display);
}

/*
 * Others can keep a job from ever being ready: a broadcast needs every display
 * free at once, and each input change starts the settle time anew.
 */
static const struct panel_job *find_starved(const struct panel_bus *bus)
{
	const struct panel_job *job;

	list_for_each_entry(job, &bus->queue, node)
		if (job->progress.put_back >= ROW_MAX && job->progress.ready_at != PANEL_NEVER)
			return job;
	return NULL;
}

static void put_back_others(struct panel_bus *bus, struct panel_job *chosen, u64 now)
{
	struct panel_job *job;

	chosen->progress.put_back = 0;
	list_for_each_entry(job, &bus->queue, node)
		if (job->progress.ready_at > now && job->progress.ready_at != PANEL_NEVER &&
		    job->progress.put_back < ROW_MAX && share_a_display(job, chosen))
			job->progress.put_back++;
}

static enum job_class class_of(const struct panel_job *job)
{
	if (panel_job_is_poll(job))
		return CLASS_POLL;
	return panel_job_reads(job) ? CLASS_READ : CLASS_WRITE;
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

/* After a survey: the job whose exchange starts now, or NULL. */
struct panel_job *panel_turn_choose(struct panel_bus *bus, struct panel_rows *rows, u64 now)
{
	const struct panel_job *starved = find_starved(bus);
	struct panel_job *ready[CLASS_COUNT] = {};
	struct panel_job *job, *read, *poll;

	list_for_each_entry(job, &bus->queue, node) {
		struct panel_job **first = &ready[class_of(job)];

		if (job->progress.ready_at > now ||
		    (starved && job != starved && share_a_display(job, starved)))
			continue;
		if (!*first || job->turn < (*first)->turn)
			*first = job;
	}

	read = ready[CLASS_READ];
	poll = ready[CLASS_POLL];
	job = prefer(ready[CLASS_WRITE], read ? read : poll, &rows->writes);
	if (!job && (read || poll))
		job = prefer(read, poll, &rows->reads);
	if (!job)
		job = poll;
	if (job)
		put_back_others(bus, job, now);
	return job;
}
