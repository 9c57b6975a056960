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
/* An optional query that has failed this often, and never worked, is given a rest. */
#define OPTIONAL_TRIES 3
/* Each further failure doubles the rest, this many times. */
#define OPTIONAL_REST_MS 5000
#define OPTIONAL_DOUBLINGS 4
/* A query that may be ignored gets this long, and this many of the usual delay. */
#define IGNORED_WAIT_MS 500
#define IGNORED_WAIT_DELAYS 4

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
	doubt->echoes = echoed ? PANEL_YES : PANEL_NO;
}

void panel_doubt_note_timeout(struct panel_display *display, u64 now)
{
	display->late_until = now + LATE_TIMEOUTS * panel_ms(panel_config(display)->timeout_ms);
}

/* Whether any reply of @display may be damaged, or belong to an earlier request. */
bool panel_doubt_line_suspect(const struct panel_display *display, u64 now)
{
	return display->bus->doubt->probation || now < display->late_until ||
	       panel_config(display)->flags & PANEL_LINE_VERIFY;
}

bool panel_doubt_is_same_as_last(const struct panel_doubt *doubt, struct panel_span bytes)
{
	return panel_span_equal(bytes, panel_span(doubt->last, doubt->last_len));
}

/*
 * Whether the frame is the last reply over again. An acknowledgment does not
 * say what it acknowledges, but no display answers before it has been asked.
 */
bool panel_doubt_is_repeat(const struct panel_candidate *reply)
{
	const struct panel_model *model = reply->asked->bus->model;
	struct panel_doubt *doubt = reply->asked->bus->doubt;

	if (reply->delay >= -(s64)panel_wire_time(model, REPEAT_SLACK_BYTES)) {
		if (doubt->outruns_wire)
			doubt->outruns_wire--;
		return false;
	}
	if (!doubt->outruns_wire && panel_doubt_is_same_as_last(doubt, reply->bytes) &&
	    reply->asked_at - doubt->last_at < panel_wire_time(model, reply->bytes.len)) {
		panel_doubt_note_trouble(doubt);
		return true;
	}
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
	       2 * delay + panel_ms(QUICK_SLACK_MS) < usual &&
	       panel_doubt_is_same_as_last(doubt, reply->bytes);
}

/*
 * Whether a reading may be the last reply over again, however late. One that
 * does not name its query may fit another: Sony's volume reads like its tuner.
 */
bool panel_doubt_may_be_last_reply(const struct panel_candidate *reply,
				   const struct panel_question *question)
{
	const bool is_named = question->reads ? question->reading->head.len :
						!question->expect || question->expect[0].len;

	return question->flags & PANEL_CMD_QUERY && !is_named &&
	       panel_doubt_is_same_as_last(reply->asked->bus->doubt, reply->bytes);
}

/*
 * Whether a request's own bytes, come back, are its answer unless a better one
 * follows. Panasonic acknowledges PON so, and gives an empty text so.
 */
bool panel_doubt_own_bytes_answer(const struct panel_doubt *doubt, bool query)
{
	if (query)
		return doubt->echoes == PANEL_NO && !doubt->probation;
	return doubt->echoes != PANEL_YES;
}

/* FNV-1a of the whole reply, which may hold several properties. */
static u32 digest(const struct panel_answer *answer)
{
	u32 hash = 0x811c9dc5;

	for (size_t i = 0; i < answer->payload.len; i++)
		hash = (hash ^ answer->payload.data[i]) * 0x01000193;
	return hash;
}

/*
 * Samsung and LG acknowledge a write just as they answer its query. So where a
 * reading has to prove a write, it may be that acknowledgment, late or repeated.
 */
static bool may_be_acknowledgment(const struct panel_job *job, const struct panel_answer *answer,
				  u64 now)
{
	const struct panel_prop_spec *read = answer->read;
	u8 command[PANEL_PROP_PAYLOAD_MAX];

	if (!read || panel_prop_accepts(read, answer->value))
		return false;
	if (job->progress.phase != PANEL_PHASE_CHECK &&
	    (read->prop != PANEL_PROP_POWER ||
	     !panel_power_lagging(&job->display->power, panel_power_side(answer->value), now)))
		return false;
	return panel_codec_answers(job->display->bus->model->codec,
				   panel_prop_encode(read, answer->value, command),
				   answer->payload);
}

/*
 * Where a number may have any width, one that has lost a digit is still a number.
 * It gets a third reading, since the second may be a repeat of the first.
 */
static bool may_lack_a_digit(const struct panel_display *display, const struct panel_answer *answer)
{
	return answer->read && answer->read->flags & PANEL_SPEC_NARROWS &&
	       !display->bus->model->codec->checksummed &&
	       answer->payload.len < display->values[answer->read->prop].reply_len;
}

static bool first_reading_will_do(const struct panel_job *job, const struct panel_answer *answer)
{
	const struct panel_value *known;

	/* Without a checksum, damage looks just like a value that the model lacks. */
	if (panel_answer_unlisted(answer))
		return job->display->bus->model->codec->checksummed &&
		       answer->trust == PANEL_TRUSTED;
	if (answer->trust == PANEL_TRUSTED)
		return true;
	if (!answer->read)
		return !panel_job_reads(job) || job->flags & PANEL_CMD_VOLATILE;
	if (job->progress.phase == PANEL_PHASE_CHECK)
		return answer->value == job->progress.target;
	known = panel_display_known(job->display, answer->read->prop);
	return known && known->value == answer->value;
}

/* A reading that is in doubt has to agree with the next. Counts the readings. */
bool panel_doubt_needs_second_reading(struct panel_job *job, const struct panel_answer *answer,
				      u64 now)
{
	const bool answered = answer->outcome == PANEL_ANSWERED;
	const bool ambiguous = answered && may_be_acknowledgment(job, answer, now);
	struct panel_progress *progress = &job->progress;
	bool settled;

	if (ambiguous && progress->phase == PANEL_PHASE_CHECK && answer->value == progress->target)
		progress->ack = PANEL_ACK_REAL;
	settled = progress->readings ? digest(answer) == progress->reading :
				       !ambiguous && first_reading_will_do(job, answer);
	if (!answered ||
	    (settled && (progress->readings > 1 || !may_lack_a_digit(job->display, answer)))) {
		progress->readings = 0;
		return false;
	}
	if (!settled && progress->readings && progress->read_unlisted) {
		job->display->stats.bad_frames++;
		panel_doubt_note_trouble(job->display->bus->doubt);
	}
	progress->reading = digest(answer);
	progress->read_unlisted = panel_answer_unlisted(answer);
	progress->readings++;
	return true;
}

/* Whether @job is a power-off that the display, and not an echo, has acknowledged. */
bool panel_doubt_off_acknowledged(const struct panel_job *job)
{
	const enum panel_ack ack = job->progress.ack;

	return job->kind == PANEL_JOB_SET && panel_job_switches(job, PANEL_POWER_OFF) &&
	       job->progress.sent &&
	       (ack == PANEL_ACK_REAL || job->display->power.late_ack ||
		(ack == PANEL_ACK_OWN_BYTES && job->display->bus->doubt->echoes != PANEL_YES));
}

/* Whether this display has yet to show that it knows the property's query. */
bool panel_doubt_may_lack_query(const struct panel_job *job)
{
	const struct panel_prop_spec *desc = panel_job_desc(job);

	return desc && desc->flags & PANEL_DESC_QUERY_OPTIONAL &&
	       !job->display->values[job->prop].answered;
}

/* Whether a write's reading of @prop may have met a display that obeys, but never tells. */
bool panel_doubt_may_ignore_read(const struct panel_job *job, const struct panel_answer *answer,
				 enum panel_prop prop)
{
	return panel_config(job->display)->flags & PANEL_LINE_IGNORES_READS &&
	       answer->outcome == PANEL_SILENT && !panel_job_reads(job) &&
	       !job->display->values[prop].answered;
}

/* Whether silence may only mean that the display lacks the job's query. */
bool panel_doubt_may_be_ignored(const struct panel_job *job)
{
	return job->flags & PANEL_CMD_OPTIONAL &&
	       (job->kind == PANEL_JOB_TRANSACT || !job->display->values[job->prop].answered);
}

/*
 * How long to wait for the answer to such a query. One that comes later puts
 * the line on probation, and then gets twice as long.
 */
u32 panel_doubt_patience_ms(const struct panel_display *display, u32 timeout_ms)
{
	const struct panel_doubt *doubt = display->bus->doubt;
	/* Near enough to milliseconds, without a 64-bit division. */
	const u64 wait_ms = IGNORED_WAIT_MS + IGNORED_WAIT_DELAYS * (doubt->usual_delay >> 20);

	if (display->link != PANEL_LINK_OK)
		return timeout_ms;
	return min_t(u64, timeout_ms, doubt->probation ? 2 * wait_ms : wait_ms);
}

/* The display is on and has not answered an optional query. */
void panel_doubt_note_query_failed(const struct panel_job *job, u64 now)
{
	u8 *failures = &job->display->values[job->prop].unanswered;

	if (*failures < OPTIONAL_TRIES + OPTIONAL_DOUBLINGS)
		++*failures;
	if (*failures >= OPTIONAL_TRIES)
		job->display->optional_at = now + (panel_ms(OPTIONAL_REST_MS)
						   << (*failures - OPTIONAL_TRIES));
}

/* Whether @job does without an optional query. Only reads try it again. */
bool panel_doubt_rests_query(const struct panel_job *job, u64 now)
{
	return (panel_doubt_may_lack_query(job) ||
		(job->kind == PANEL_JOB_GET && panel_doubt_may_be_ignored(job))) &&
	       job->display->values[job->prop].unanswered >= OPTIONAL_TRIES &&
	       (job->kind != PANEL_JOB_GET || now < job->display->optional_at);
}

/* Whether the job's property can be read from the display. */
bool panel_doubt_can_read(const struct panel_job *job)
{
	const struct panel_prop_spec *desc = panel_job_desc(job);

	if (!desc || !desc->own.query.len || job->progress.skips_query ||
	    panel_is_broadcast(job->display))
		return false;
	return job->kind != PANEL_JOB_SET || !desc->n_choices ||
	       desc->choices[job->value].reply.len;
}

/* A command whose acknowledgment is all the proof that there will be. */
bool panel_doubt_unverifiable(const struct panel_job *job)
{
	return !panel_job_reads(job) && !panel_doubt_can_read(job) &&
	       (!(job->flags & PANEL_CMD_CHECKED) || job->once || panel_is_broadcast(job->display));
}

/*
 * Counts a probe, and says whether another is to follow. Some network peers ignore
 * all but a connection's first request. Two in a row show the holder whether this one does.
 */
bool panel_doubt_tries_carrier(const struct panel_job *job, const struct panel_answer *answer)
{
	struct panel_bus *bus = job->display->bus;

	if (!bus->trials || !panel_doubt_unverifiable(job))
		return false;
	if (answer->outcome != PANEL_SILENT)
		return --bus->trials;
	bus->trials = PANEL_CARRIER_TRIALS;
	return false;
}

/* Until then @display might swallow the job's command, and nothing would show it. */
u64 panel_doubt_unsteady_until(const struct panel_job *job, const struct panel_display *display)
{
	const enum panel_power to = panel_job_switches(job, PANEL_POWER_ON) ? PANEL_POWER_OFF :
									      PANEL_POWER_ON;
	const struct panel_period *period = &display->power.to[to];

	if (!period->present || (display != job->display && !period->real))
		return 0;
	return panel_doubt_unverifiable(job) ? period->until : 0;
}

/*
 * Until then "busy" means no more than that, though some displays also say it of
 * what they lack. One that has had the property before does not lack it, so
 * someone else has made it busy. The power may be read as unknown instead.
 */
u64 panel_doubt_busy_until(const struct panel_job *job)
{
	const u64 span = panel_ms(panel_config(job->display)->busy_ms);
	const u64 from = job->progress.started_at;
	const bool has_it = job->kind != PANEL_JOB_TRANSACT &&
			    job->display->values[job->prop].state != PANEL_VALUE_UNSEEN &&
			    !(panel_job_about_power(job) && panel_job_reads(job));

	return clamp_t(u64, job->display->busy_until, has_it ? from + span : from, from + 2 * span);
}

/* One change of power after another must not keep a caller for ever. */
u64 panel_doubt_gives_up_at(const struct panel_job *job)
{
	const struct panel_attach *config = panel_config(job->display);

	if (!job->progress.started)
		return PANEL_NEVER;
	return job->progress.started_at + 2 * panel_ms(config->warmup_ms + config->cooldown_ms);
}

/*
 * Until then a failure is put down to a change of power, and the job goes on
 * trying. A display that is going off has no use for anything but a power command.
 */
u64 panel_doubt_excused_until(const struct panel_job *job)
{
	const struct panel_period *cooling = &job->display->power.to[PANEL_POWER_OFF];
	const struct panel_period *warming = &job->display->power.to[PANEL_POWER_ON];
	u64 until = warming->present ? warming->until : 0;

	if (panel_job_is_poll(job))
		return 0;
	if (cooling->present && panel_job_about_power(job) && !panel_job_reads(job))
		until = max_t(u64, until, cooling->until);
	return min_t(u64, until, panel_doubt_gives_up_at(job));
}
