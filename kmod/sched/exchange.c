// SPDX-License-Identifier: GPL-2.0
/* One request on the line: sending it, timing it out, and the gap after it. */

#include "internal.h"

/* Start bit, eight data bits, stop bit. */
#define BITS_PER_CHARACTER 10
/* The manuals ask for more than their gap, not the gap itself. */
#define GAP_MARGIN_MS 2
/* With no reply to go by, allow for an adapter that sent the request late. */
#define SEND_MARGIN_MS 40
/* Displays act on a broadcast, and one may be set to answer it. */
#define BROADCAST_GAP_MS 100
/* How many time-outs later a reply may still turn up. */
#define LATE_TIMEOUTS 8

u64 panel_wire_time(const struct panel_sched *sched, size_t bytes)
{
	const u32 baud = sched->model->config.baud;

	return baud ? (u64)bytes * (u32)(BITS_PER_CHARACTER * USEC_PER_SEC / baud) * NSEC_PER_USEC :
		      0;
}

void panel_report_traffic(struct panel_sched *sched, enum panel_traffic way, const u8 *bytes,
			  const struct panel_frame *frame)
{
	const struct panel_report report = {
		.type = PANEL_EVENT_TRAFFIC,
		.id = frame->id,
		.value = way,
		.data = panel_span(bytes, frame->len),
		.payload = frame->payload,
	};

	sched->ops->report(sched->exchange.display, &report);
}

void panel_exchange_start(struct panel_job *job, u64 now)
{
	struct panel_sched *sched = job->display->sched;
	struct panel_exchange *exchange = &sched->exchange;
	struct panel_question *question = &exchange->question;

	panel_receive_flush(sched, now);
	sched->rx.stale = sched->rx.len;
	sched->exchanges++;

	memset(exchange, 0, offsetof(struct panel_exchange, bytes));
	exchange->job = job;
	exchange->display = job->display;
	exchange->started_at = now;
	exchange->sent_at = now;
	/* For a terminal that takes no bytes; panel_sched_wrote() moves it. */
	exchange->deadline = now + panel_ms(sched->model->config.timeout_ms);

	panel_job_ask(job, question, now);
	exchange->frame = sched->model->codec->build(exchange->bytes, job->display->id,
						     question->flags, question->payload);
}

/* The bytes that wait to be written to the terminal. */
struct panel_span panel_sched_output(const struct panel_sched *sched)
{
	const struct panel_exchange *exchange = &sched->exchange;

	return panel_span(exchange->bytes + exchange->written,
			  exchange->job ? exchange->frame.len - exchange->written : 0);
}

/* The terminal has taken @len of those bytes. Returns the new deadline. */
u64 panel_sched_wrote(struct panel_sched *sched, size_t len, u64 now)
{
	struct panel_exchange *exchange = &sched->exchange;

	exchange->written += len;
	exchange->sent_at = max_t(u64, exchange->sent_at, now) + panel_wire_time(sched, len);
	if (exchange->written < exchange->frame.len)
		return exchange->deadline;

	exchange->deadline = exchange->sent_at;
	if (!panel_is_broadcast(exchange->display))
		exchange->deadline += panel_ms(sched->model->config.timeout_ms + SEND_MARGIN_MS);
	exchange->display->stats.tx_frames++;
	panel_report_traffic(sched, PANEL_TRAFFIC_SENT, exchange->bytes, &exchange->frame);
	return exchange->deadline;
}

/* Frees the line, and starts the gap and the settle time from @ended_at. */
static void release(struct panel_sched *sched, u64 ended_at)
{
	const struct panel_attach *config = &sched->model->config;
	struct panel_exchange *exchange = &sched->exchange;
	const u64 from = ended_at + panel_ms(GAP_MARGIN_MS);
	const u64 free_at = config->gap_ms ? from + panel_ms(config->gap_ms) : 0;
	const bool unsettles = config->settle_ms &&
			       !(exchange->question.flags &
				 (PANEL_CMD_QUERY | PANEL_CMD_NO_SETTLE_AFTER));
	struct panel_display *display;

	exchange->job = NULL;
	sched->free_at = config->flags & PANEL_LINE_PACE_DISPLAY ? 0 : free_at;
	if (panel_is_broadcast(exchange->display))
		sched->free_at = max_t(u64, free_at, from + panel_ms(BROADCAST_GAP_MS));

	panel_for_each_display(display, sched) {
		if (!panel_reaches(exchange->display, display))
			continue;
		display->free_at = free_at;
		if (unsettles)
			display->settled_at = from + panel_ms(config->settle_ms);
	}
}

static u64 surely_sent_at(const struct panel_exchange *exchange)
{
	return exchange->sent_at + panel_ms(SEND_MARGIN_MS);
}

/* Takes the request off the line, and leaves its job as it is. */
void panel_exchange_abort(struct panel_sched *sched)
{
	if (sched->exchange.job)
		release(sched, surely_sent_at(&sched->exchange));
}

static void note_echo(struct panel_sched *sched)
{
	const struct panel_exchange *exchange = &sched->exchange;

	/* Only a property's query is sure to differ from its answer. */
	if (!exchange->question.reads || exchange->noise)
		return;
	if (sched->echoes == (exchange->copied ? PANEL_NO : PANEL_YES))
		panel_receive_trouble(sched);
	sched->echoes = exchange->copied ? PANEL_YES : PANEL_NO;
}

void panel_exchange_end(struct panel_sched *sched, struct panel_answer *answer, u64 now)
{
	struct panel_exchange *exchange = &sched->exchange;
	struct panel_display *display = exchange->display;
	struct panel_job *job = exchange->job;
	u64 ended_at = surely_sent_at(exchange);

	note_echo(sched);
	answer->wary = panel_display_wary(display, now) || exchange->noise;

	if (answer->payload.len) {
		/* A reply that may be an earlier request's does not date this one. */
		ended_at = max_t(u64, now, answer->wary ? ended_at : exchange->sent_at);
		if (answer->outcome != PANEL_GARBLED)
			panel_display_set_link(display, PANEL_LINK_OK, now);
		if (answer->outcome == PANEL_ANSWERED && sched->wary)
			sched->wary--;
		display->stats.refused += answer->outcome == PANEL_REFUSED;
	}

	release(sched, ended_at);
	panel_job_answer(job, answer, now);
}

static void time_out(struct panel_sched *sched, struct panel_answer *answer, u64 now)
{
	const struct panel_exchange *exchange = &sched->exchange;
	struct panel_display *display = exchange->display;

	answer->outcome = exchange->noise ? PANEL_GARBLED : PANEL_SILENT;
	display->stats.timeouts++;
	display->late_until = now + LATE_TIMEOUTS * panel_ms(sched->model->config.timeout_ms);
	/* It may have been the answer after all, on a line without a wire. */
	if (exchange->repeat_ignored)
		sched->fast = PANEL_FAST_EXCHANGES;
	sched->ops->discard(sched);
}

/* Ends the exchange if its time is up. */
void panel_exchange_expire(struct panel_sched *sched, u64 now)
{
	struct panel_exchange *exchange = &sched->exchange;
	const u64 limit = exchange->sent_at + 2 * panel_ms(sched->model->config.timeout_ms) +
			  panel_wire_time(sched, PANEL_FRAME_MAX);
	struct panel_answer answer = { .payload = PANEL_TEXT("") };
	const bool broadcast = panel_is_broadcast(exchange->display);

	if (!exchange->job || now < exchange->deadline)
		return;
	/* A reply that is under way may finish, within reason. */
	if (!broadcast && panel_receive_quiet_at(sched) > now && now < limit) {
		exchange->deadline = min_t(u64, panel_receive_quiet_at(sched), limit);
		return;
	}
	panel_receive_flush(sched, now);
	if (!exchange->job)
		return;

	if (exchange->copy_answers) {
		answer.payload = exchange->frame.payload;
		answer.copy = true;
		answer.doubtful = sched->echoes != PANEL_NO;
	} else if (!broadcast || exchange->written < exchange->frame.len) {
		time_out(sched, &answer, now);
	}
	panel_exchange_end(sched, &answer, now);
}
