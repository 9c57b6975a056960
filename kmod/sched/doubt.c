// SPDX-License-Identifier: GPL-2.0
/* Every rule for when a reply, or the lack of one, is not to be believed. */

#include "doubt.h"

/* Good exchanges until a line that has shown trouble is trusted again. */
#define PROBATION_EXCHANGES 200
/* How many time-outs later a reply may still turn up. */
#define LATE_TIMEOUTS 8
/* How many replies at the speed of a wire outweigh one that was faster. */
#define OUTRUN_EXCHANGES 16
/* Slack for clocks when a reply is judged to have come too soon. */
#define REPEAT_SLACK_BYTES 3
#define QUICK_SLACK_MS 4
/* An optional query that has failed this often, and never worked, is given up. */
#define OPTIONAL_TRIES 3

void panel_doubt_note_trouble(struct panel_doubt *doubt)
{
	doubt->probation = PROBATION_EXCHANGES;
}

void panel_doubt_note_frame(struct panel_doubt *doubt, struct panel_span bytes, u64 now)
{
	panel_span_put(doubt->last, bytes);
	doubt->last_len = bytes.len;
	doubt->last_at = now;
}

void panel_doubt_note_answer(struct panel_doubt *doubt)
{
	if (doubt->probation)
		doubt->probation--;
}

void panel_doubt_note_echo(struct panel_doubt *doubt, bool echoed)
{
	if (doubt->echoes == (echoed ? PANEL_NO : PANEL_YES))
		panel_doubt_note_trouble(doubt);
	doubt->echoes = echoed ? PANEL_YES : PANEL_NO;
}

void panel_doubt_note_timeout(struct panel_display *display, bool repeat_ignored, u64 now)
{
	display->late_until = now + LATE_TIMEOUTS * panel_ms(panel_config(display)->timeout_ms);
	/* It may have been the answer after all, on a line without a wire. */
	if (repeat_ignored)
		display->bus->doubt->outruns_wire = OUTRUN_EXCHANGES;
}

/* Whether any reply of @display may be damaged, or belong to an earlier request. */
bool panel_doubt_line_suspect(const struct panel_display *display, u64 now)
{
	return display->bus->doubt->probation || now < display->late_until ||
	       panel_config(display)->flags & PANEL_LINE_VERIFY;
}

static bool is_same_as_last(const struct panel_doubt *doubt, struct panel_span bytes)
{
	return panel_span_equal(bytes, panel_span(doubt->last, doubt->last_len));
}

/*
 * Whether the frame is the last reply over again. An acknowledgment does not
 * say what it acknowledges, but no display answers before it has been asked.
 */
bool panel_doubt_is_repeat(const struct panel_candidate *reply, u64 now)
{
	const struct panel_model *model = reply->asked->bus->model;
	struct panel_doubt *doubt = reply->asked->bus->doubt;

	if (reply->delay >= -(s64)panel_wire_time(model, REPEAT_SLACK_BYTES)) {
		if (doubt->outruns_wire)
			doubt->outruns_wire--;
		return false;
	}
	if (!doubt->outruns_wire && is_same_as_last(doubt, reply->bytes) &&
	    reply->asked_at - doubt->last_at < panel_wire_time(model, reply->bytes.len)) {
		panel_doubt_note_trouble(doubt);
		return true;
	}
	if (doubt->outruns_wire || !panel_doubt_line_suspect(reply->asked, now))
		doubt->outruns_wire = OUTRUN_EXCHANGES;
	return false;
}

/*
 * Whether the frame may be a repeat all the same, being much quicker than is
 * usual. Without a wire, delays vary too much to tell.
 */
bool panel_doubt_too_quick(const struct panel_candidate *reply)
{
	struct panel_doubt *doubt = reply->asked->bus->doubt;
	const u64 delay = max_t(s64, reply->delay, 0);
	const u64 usual = doubt->usual_delay;

	/* Follows the quick replies, and hardly notices a slow one. */
	if (delay < usual)
		doubt->usual_delay -= (usual - delay) / 8;
	else
		doubt->usual_delay += usual ? min_t(u64, delay - usual, usual) / 32 : delay;

	return panel_config(reply->asked)->baud && !doubt->outruns_wire &&
	       2 * delay + panel_ms(QUICK_SLACK_MS) < usual && is_same_as_last(doubt, reply->bytes);
}

/* For a request that its own bytes would answer, as they do Panasonic's PON. */
enum panel_own_bytes panel_doubt_own_bytes(const struct panel_doubt *doubt, bool query)
{
	if (query)
		return doubt->echoes == PANEL_NO && !doubt->probation ?
			       PANEL_OWN_BYTES_LAST_RESORT :
			       PANEL_OWN_BYTES_ECHO;
	if (doubt->echoes == PANEL_YES)
		return PANEL_OWN_BYTES_ECHO;
	return doubt->probation ? PANEL_OWN_BYTES_LAST_RESORT : PANEL_OWN_BYTES_LIKELY;
}

/* A reading that is in doubt has to agree with something else. */
bool panel_doubt_needs_second_reading(const struct panel_job *job,
				      const struct panel_answer *answer)
{
	const struct panel_progress *progress = &job->progress;
	const struct panel_transact *transact = job->transact;
	const struct panel_value *known;

	if (answer->outcome != PANEL_ANSWERED ||
	    (answer->trust == PANEL_TRUSTED && !progress->readings))
		return false;
	if (!answer->read) {
		if (!panel_job_reads(job) || job->flags & PANEL_CMD_VOLATILE)
			return false;
		return !progress->readings ||
		       !panel_span_equal(answer->payload,
					 panel_span(transact->reply, transact->reply_len));
	}

	if (progress->readings)
		return answer->value != progress->reading;
	if (progress->phase == PANEL_PHASE_CHECK)
		return answer->value != progress->target;
	known = panel_display_known(job->display, answer->read->prop);
	return answer->trust == PANEL_SUSPECT_REPLY || !known || known->value != answer->value;
}

/* Whether this display has yet to show that it knows the property's query. */
bool panel_doubt_may_lack_query(const struct panel_job *job)
{
	const struct panel_prop_desc *desc = panel_job_desc(job);

	return desc && desc->flags & PANEL_DESC_QUERY_OPTIONAL &&
	       !job->display->values[job->prop].answered;
}

/* Whether the job's property can be read from the display. */
bool panel_doubt_can_read(const struct panel_job *job)
{
	const struct panel_prop_desc *desc = panel_job_desc(job);

	if (!desc || !desc->query.len || job->progress.skips_query ||
	    panel_is_broadcast(job->display))
		return false;
	if (job->kind == PANEL_JOB_SET && desc->n_choices && !desc->choices[job->value].reply.len)
		return false;
	return !panel_doubt_may_lack_query(job) ||
	       job->display->values[job->prop].unanswered < OPTIONAL_TRIES;
}

/* A command whose acknowledgment is all the proof that there will be. */
bool panel_doubt_unverifiable(const struct panel_job *job)
{
	if (panel_job_reads(job) || panel_job_switches(job, PANEL_POWER_ON))
		return false;
	return !panel_doubt_can_read(job) &&
	       (!(job->flags & PANEL_CMD_CHECKED) || job->once || panel_is_broadcast(job->display));
}

/* Whether a failure is put down to warm-up, and the job goes on trying. */
bool panel_doubt_waits_out_failure(const struct panel_job *job, u64 now)
{
	const struct panel_display *display = job->display;

	if (!panel_display_warming(display, now) || !display->warmup.present ||
	    panel_job_is_poll(job))
		return false;
	/* One warm-up after another must not keep a caller for ever. */
	return !job->progress.started ||
	       now - job->progress.started_at < 2 * panel_ms(panel_config(display)->warmup_ms);
}
