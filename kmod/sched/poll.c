// SPDX-License-Identifier: GPL-2.0
/* Reads that nobody waits for, which turn changes into events. */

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
		const struct panel_prop_desc *desc = display->bus->model->props[prop];
		const bool due = display->due & BIT(prop);

		display->due &= ~(1U << prop);
		if (!due || !desc || !desc->query.len ||
		    (display->power.on == PANEL_NO && desc->get_flags & PANEL_CMD_NEEDS_POWER))
			continue;
		job->kind = PANEL_JOB_GET;
		job->prop = prop;
		job->flags = desc->get_flags | PANEL_CMD_QUERY;
		job->max_age_ms = display->poll_ms / 2;
		panel_queue_add(job);
		return true;
	}
	return false;
}

/* Keeps a display's polls going, one at a time. Returns when to look again. */
u64 panel_poll_continue(struct panel_display *display, u64 now)
{
	if (!list_empty(&display->poll.node) || queue_next(display) || !display->poll_ms)
		return PANEL_NEVER;
	if (now >= display->poll_at) {
		display->poll_at = now + panel_ms(max_t(u32, display->poll_ms, POLL_MIN_MS));
		display->due = PANEL_ALL_PROPS;
	}
	return queue_next(display) ? PANEL_NEVER : display->poll_at;
}
