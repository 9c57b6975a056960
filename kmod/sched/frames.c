// SPDX-License-Identifier: GPL-2.0
/* Received bytes: finding frames, and telling the answer from all the rest. */

#include "internal.h"

/* After this long without a byte, the rest of a frame is not coming. */
#define QUIET_MS 200
/* How long a real reply has to follow what may be an echo. */
#define ECHO_GRACE_MS 100
/* Clean exchanges until a line that has shown trouble is trusted again. */
#define WARY_EXCHANGES 200
/* Slack for clocks when a reply is judged to have come impossibly soon. */
#define EARLY_SLACK_BYTES 3
#define HASTY_SLACK_MS 4

void panel_receive_trouble(struct panel_sched *sched)
{
	sched->wary = WARY_EXCHANGES;
}

/* The display that sent a frame, or NULL if that cannot be told. */
static struct panel_display *sender(struct panel_sched *sched, const struct panel_frame *frame)
{
	struct panel_display *display;

	if (frame->id == PANEL_ID_NONE)
		return panel_is_chain(sched->model) ? NULL : sched->displays;
	panel_for_each_display(display, sched)
		if (display->id == frame->id)
			return display;
	return NULL;
}

static const struct panel_notice *find_notice(const struct panel_attach *config,
					      const struct panel_frame *frame)
{
	const struct panel_notice *best = NULL;

	for (size_t i = 0; frame->kind == PANEL_FRAME_REPLY && i < config->n_notices; i++) {
		const struct panel_notice *notice = &config->notices[i];

		if (panel_span_starts(frame->payload, panel_span_of(&notice->head)) &&
		    (!best || notice->head.len > best->head.len))
			best = notice;
	}
	return best;
}

static void report_notice(struct panel_sched *sched, const struct panel_frame *frame,
			  const struct panel_notice *notice)
{
	struct panel_display *display = sender(sched, frame);
	const struct panel_report report = {
		.type = PANEL_EVENT_NOTICE,
		.id = display ? display->id : frame->id,
		.name = notice->name,
		.data = frame->payload,
	};

	/* On a chain, the broadcast node has the messages that name no sender. */
	if (!display)
		display = &sched->displays[panel_node_count(sched->model) - 1];
	sched->ops->report(display, &report);
}

/*
 * If the frame has the form of an answer to @question, how many of its first
 * bytes say so; else 0.
 */
static size_t match(const struct panel_codec *codec, const struct panel_question *question,
		    const struct panel_frame *frame)
{
	const struct panel_bytes *heads = question->expect;
	size_t n_heads = 2;

	if (frame->kind == PANEL_FRAME_DONE)
		return !(question->flags & PANEL_CMD_QUERY);
	if (frame->kind != PANEL_FRAME_REPLY)
		return frame->kind != PANEL_FRAME_REQUEST;

	if (question->reads) {
		heads = &question->reads->reply_head;
		n_heads = 1;
	}
	if (!heads) {
		if (!codec->answers(question->payload, frame->payload))
			return 0;
		/* The separator that follows a bare query is part of its form. */
		return question->payload.len + 1;
	}
	for (size_t i = 0; i < n_heads; i++)
		if (heads[i].len && panel_span_starts(frame->payload, panel_span_of(&heads[i])))
			return heads[i].len;
	return 0;
}

static bool is_for_exchange(const struct panel_sched *sched, const struct panel_frame *frame)
{
	const struct panel_exchange *exchange = &sched->exchange;
	const int id = exchange->display->id;

	if (!exchange->job || id == PANEL_ID_ALL || sched->rx.stale ||
	    exchange->written < exchange->frame.len)
		return false;
	return frame->id == id || frame->id == PANEL_ID_NONE;
}

static bool is_same_as_last(const struct panel_sched *sched, const struct panel_frame *frame)
{
	const struct panel_receiver *rx = &sched->rx;

	return panel_span_equal(panel_span(rx->bytes, frame->len),
				panel_span(rx->last, rx->last_len));
}

/* How long the display took to think: the round trip less the wire's part. */
static s64 latency(const struct panel_sched *sched, const struct panel_frame *frame, u64 now)
{
	const struct panel_exchange *exchange = &sched->exchange;

	return (s64)(now - exchange->started_at -
		     panel_wire_time(sched, exchange->frame.len + frame->len));
}

/*
 * Whether the frame is the last reply over again. An acknowledgment does not
 * say what it acknowledges, but no display answers before it has been asked.
 */
static bool is_repeat(struct panel_sched *sched, const struct panel_frame *frame, u64 now)
{
	struct panel_exchange *exchange = &sched->exchange;

	if (exchange->copied)
		return false;
	if (latency(sched, frame, now) >= -(s64)panel_wire_time(sched, EARLY_SLACK_BYTES)) {
		if (sched->fast)
			sched->fast--;
		return false;
	}
	if (!sched->fast && is_same_as_last(sched, frame) &&
	    exchange->started_at - sched->rx.last_at < panel_wire_time(sched, frame->len)) {
		exchange->repeat_ignored = true;
		panel_receive_trouble(sched);
		return true;
	}
	if (sched->fast || !panel_display_wary(exchange->display, now))
		sched->fast = PANEL_FAST_EXCHANGES;
	return false;
}

/*
 * Whether an acknowledgment may be a repeat all the same, being much quicker
 * than is usual. Without a wire, delays vary too much to tell.
 */
static bool is_hasty(struct panel_sched *sched, const struct panel_frame *frame, u64 now)
{
	const u64 taken = max_t(s64, latency(sched, frame, now), 0);
	const u64 usual = sched->latency;

	/* Follows the quick replies, and hardly notices a slow one. */
	if (taken < usual)
		sched->latency -= (usual - taken) / 8;
	else
		sched->latency += usual ? min_t(u64, taken - usual, usual) / 32 : taken;
	if (!sched->model->config.baud || sched->fast ||
	    sched->exchange.question.flags & PANEL_CMD_QUERY)
		return false;
	return 2 * taken + panel_ms(HASTY_SLACK_MS) < usual && is_same_as_last(sched, frame);
}

/*
 * Handles our own bytes coming back. Some commands are acknowledged by just
 * that, so it stands as the answer if the line does not echo and nothing better
 * follows. Returns false for a second copy, which is the display's.
 */
static bool take_copy(struct panel_sched *sched, const struct panel_frame *frame, u64 now)
{
	struct panel_exchange *exchange = &sched->exchange;
	const struct panel_question *question = &exchange->question;

	if (question->reads || panel_is_broadcast(exchange->display) ||
	    !match(sched->model->codec, question, frame)) {
		exchange->copied = true;
		return true;
	}
	if (is_repeat(sched, frame, now))
		return true;
	if (exchange->copied)
		return false;
	exchange->copied = true;

	if (question->flags & PANEL_CMD_QUERY) {
		exchange->copy_answers = sched->echoes == PANEL_NO && !sched->wary;
	} else if (sched->echoes != PANEL_YES) {
		exchange->copy_answers = true;
		if (!sched->wary)
			exchange->deadline = max_t(u64, now, exchange->sent_at) +
					     panel_ms(ECHO_GRACE_MS);
	}
	return true;
}

static void take_answer(struct panel_sched *sched, const struct panel_frame *frame, u64 now)
{
	const struct panel_prop_desc *reads = sched->exchange.question.reads;
	struct panel_answer answer = {
		.outcome = PANEL_ANSWERED,
		.payload = frame->payload,
		.read = reads,
		.doubtful = is_hasty(sched, frame, now) || !sender(sched, frame),
	};

	if (frame->kind == PANEL_FRAME_REFUSED) {
		answer.outcome = PANEL_REFUSED;
	} else if (frame->kind == PANEL_FRAME_RESEND ||
		   (reads &&
		    !panel_prop_decode(sched->model, reads, frame->payload, &answer.value))) {
		answer.outcome = PANEL_GARBLED;
		sched->exchange.display->stats.bad_frames++;
		if (!reads || !(reads->flags & PANEL_DESC_QUERY_OPTIONAL))
			panel_receive_trouble(sched);
	}
	panel_exchange_end(sched, &answer, now);
}

static void take_stray(struct panel_sched *sched, const struct panel_frame *frame, u64 now)
{
	struct panel_display *display = sender(sched, frame);

	if (frame->kind == PANEL_FRAME_REQUEST ||
	    (panel_is_broadcast(sched->exchange.display) && now < sched->free_at))
		return;
	panel_receive_trouble(sched);
	/* It may have obeyed a command whose address was damaged. */
	if (display && display != sched->exchange.display)
		panel_display_expire(display);
}

static void take_frame(struct panel_sched *sched, const struct panel_frame *frame, u64 now)
{
	const struct panel_notice *notice = find_notice(&sched->model->config, frame);
	const struct panel_span bytes = panel_span(sched->rx.bytes, frame->len);
	struct panel_exchange *exchange = &sched->exchange;
	size_t matched = 0;

	if (exchange->job && !sched->rx.stale &&
	    panel_span_equal(bytes, panel_span(exchange->bytes, exchange->frame.len)) &&
	    take_copy(sched, frame, now))
		return;
	if (is_for_exchange(sched, frame))
		matched = match(sched->model->codec, &exchange->question, frame);

	/* An unasked message answers only the query that asks for just that. */
	if (notice && matched < notice->head.len)
		report_notice(sched, frame, notice);
	else if (!matched)
		take_stray(sched, frame, now);
	else if (!is_repeat(sched, frame, now))
		take_answer(sched, frame, now);
}

static void take_noise(struct panel_sched *sched, const struct panel_frame *frame)
{
	struct panel_stats *stats = &sched->exchange.display->stats;

	panel_report_traffic(sched, PANEL_TRAFFIC_JUNK, sched->rx.bytes, frame);
	stats->skipped_bytes += frame->len;
	if (frame->kind == PANEL_FRAME_BAD) {
		stats->bad_frames++;
		panel_receive_trouble(sched);
	}
	if (!sched->rx.stale)
		sched->exchange.noise = true;
}

/* Handles all that is complete; if @flush, the rest as a frame cut short. */
static void scan(struct panel_sched *sched, bool flush, u64 now)
{
	struct panel_receiver *rx = &sched->rx;

	while (rx->len) {
		struct panel_frame frame =
			sched->model->codec->scan(panel_span(rx->bytes, rx->len));
		struct panel_display *display;

		if (frame.kind == PANEL_FRAME_PARTIAL) {
			if (!flush && rx->len < sizeof(rx->bytes))
				return;
			frame = panel_no_frame(PANEL_FRAME_BAD, 1);
		}

		if (frame.kind == PANEL_FRAME_JUNK || frame.kind == PANEL_FRAME_BAD) {
			take_noise(sched, &frame);
		} else {
			display = sender(sched, &frame);
			(display ? display : sched->exchange.display)->stats.rx_frames++;
			panel_report_traffic(sched, PANEL_TRAFFIC_RECEIVED, rx->bytes, &frame);
			take_frame(sched, &frame, now);
			memcpy(rx->last, rx->bytes, frame.len);
			rx->last_len = frame.len;
			rx->last_at = now;
		}

		rx->len -= frame.len;
		rx->stale -= min_t(size_t, rx->stale, frame.len);
		memmove(rx->bytes, rx->bytes + frame.len, rx->len);
	}
}

/* When an unfinished frame will count as cut short; 0 if there is none. */
u64 panel_receive_quiet_at(const struct panel_sched *sched)
{
	return sched->rx.len ? sched->rx.at + panel_ms(QUIET_MS) + panel_wire_time(sched, 1) : 0;
}

void panel_receive_flush(struct panel_sched *sched, u64 now)
{
	if (now >= panel_receive_quiet_at(sched))
		scan(sched, true, now);
}

void panel_sched_receive(struct panel_sched *sched, struct panel_span bytes, u64 now)
{
	struct panel_receiver *rx = &sched->rx;

	while (bytes.len && !sched->stopped) {
		const size_t len = min_t(size_t, bytes.len, sizeof(rx->bytes) - rx->len);

		memcpy(rx->bytes + rx->len, bytes.data, len);
		rx->len += len;
		rx->at = now;
		bytes.data += len;
		bytes.len -= len;
		scan(sched, false, now);
	}
}
