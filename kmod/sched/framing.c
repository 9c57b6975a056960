// SPDX-License-Identifier: GPL-2.0
/*
 * Which of a protocol's two framings a display takes. Only the power's query and
 * commands are tried in both: in the wrong one, any other might mean something else.
 */

#include "doubt.h"
#include "framing.h"
#include "retry.h"

/* Whether the job has to find the framing first. In a warm-up, silence says nothing of it. */
bool panel_framing_in_doubt(const struct panel_job *job, u64 now)
{
	const struct panel_display *display = job->display;

	return display->bus->model->codec->other &&
	       (!display->codec || (panel_display_lost(display) && !panel_doubt_excused(job, now)));
}

/* The codec of the job's next exchange. */
const struct panel_codec *panel_framing_of(const struct panel_job *job)
{
	const struct panel_display *display = job->display;
	const struct panel_codec *codec = display->codec ? display->codec :
							   display->bus->model->codec;

	return job->progress.other_framing ? codec->other : codec;
}

/* Notes how an exchange has ended. Returns true if it is to be repeated in the other framing. */
bool panel_framing_retry(struct panel_job *job, const struct panel_answer *answer)
{
	struct panel_display *display = job->display;
	const struct panel_codec *used = panel_framing_of(job);
	struct panel_progress *progress = &job->progress;
	const bool was_other = progress->other_framing;
	const struct panel_bus *bus = display->bus;

	progress->other_framing = false;
	if (!used->other || (panel_is_broadcast(display) && progress->phase != PANEL_PHASE_PROBE))
		return false;
	if (answer->outcome == PANEL_ANSWERED || answer->outcome == PANEL_REFUSED) {
		display->codec = used;
		/* A broadcast can only be in one. */
		bus->displays[panel_node_count(bus->model) - 1].codec = used;
		return false;
	}
	/* Before a display is given up, and from then on, it may be another one. */
	if (was_other ||
	    (display->codec && display->link == PANEL_LINK_OK &&
	     progress->misses < panel_config(display)->retries) ||
	    !(panel_job_about_power(job) || progress->phase == PANEL_PHASE_PROBE ||
	      progress->phase == PANEL_PHASE_EXPLAIN))
		return false;
	progress->other_framing = true;
	panel_retry(job, progress->phase);
	return true;
}
