// SPDX-License-Identifier: GPL-2.0
/* Jobs that nobody waits for: reads, which turn changes into events, and the opening command. */

#include "poll.h"
#include "queue.h"

/* Polls that the cache or a back-off answers must not spin. */
#define POLL_MIN_MS 20

void panel_sched_set_poll(struct panel_display *display, u32 poll_ms)
{
	display->poll_ms = poll_ms;
	display->poll_at = 0;
}

/* Queues the first of the display's due reads that it can answer, if there is one. */
static bool queue_next(struct panel_display *display)
{
	struct panel_job *job = &display->poll;

	for (u32 prop = 0; display->due; prop++) {
		const struct panel_prop_spec *desc = display->bus->model->props[prop];
		const bool due = display->due & BIT(prop);

		display->due &= ~(1U << prop);
		if (!due || !desc || !desc->own.query.len ||
		    (display->power.on == PANEL_NO && desc->get_flags & PANEL_CMD_NEEDS_POWER))
			continue;
		job->kind = PANEL_JOB_GET;
		job->prop = prop;
		job->flags = desc->get_flags | PANEL_CMD_QUERY;
		/* A broadcast has dropped the value, so anyone's reading since will do. */
		job->max_age_ms = display->poll_ms ? display->poll_ms / 2 : PANEL_INTERVAL_MAX_MS;
		panel_queue_add(job);
		return true;
	}
	return false;
}

static void queue_opening(struct panel_display *display)
{
	struct panel_job *job = &display->poll;

	display->opening_due = false;
	job->kind = PANEL_JOB_TRANSACT;
	job->transact = &display->bus->opening;
	job->flags = display->bus->model->opening_flags | PANEL_CMD_ABSOLUTE;
	panel_queue_add(job);
}

/* Keeps a display's polls going, one at a time. Returns when to look again. */
u64 panel_poll_continue(struct panel_display *display, u64 now)
{
	u64 opening_at = PANEL_NEVER;

	if (!list_empty(&display->poll.node))
		return PANEL_NEVER;
	/* Queued in a warm-up, it would hold up every write behind it. */
	if (display->opening_due && !display->opened)
		opening_at = display->power.to[PANEL_POWER_ON].until;
	if (now >= opening_at) {
		queue_opening(display);
		return PANEL_NEVER;
	}

	if (queue_next(display))
		return PANEL_NEVER;
	if (!display->poll_ms)
		return opening_at;
	if (now >= display->poll_at) {
		display->poll_at = now + panel_ms(max_t(u32, display->poll_ms, POLL_MIN_MS));
		display->due = PANEL_ALL_PROPS;
	}
	return queue_next(display) ? PANEL_NEVER : min_t(u64, display->poll_at, opening_at);
}
