// SPDX-License-Identifier: GPL-2.0
/* One request on the line: sending it, timing it out, and the gap after it. */

#include "doubt.h"
#include "exchange.h"

/* The manuals ask for more than their gap, not the gap itself. */
#define GAP_MARGIN_MS 2
/* With no reply to go by, allow for an adapter that sent the request late. */
#define SEND_MARGIN_MS 40
/* Displays act on a broadcast, and one may be set to answer it. */
#define BROADCAST_GAP_MS 100

void panel_exchange_report(const struct panel_exchange *exchange, enum panel_traffic way,
			   const u8 *bytes, const struct panel_frame *frame)
{
	const struct panel_report report = {
		.type = PANEL_EVENT_TRAFFIC,
		.id = frame->id,
		.value = way,
		.data = panel_span(bytes, frame->len),
		.payload = frame->body,
	};

	exchange->display->bus->ops->report(exchange->display, &report);
}

/* Frames the question, which the caller has filled in. */
void panel_exchange_start(struct panel_exchange *exchange, struct panel_display *display, u64 now)
{
	const struct panel_question *question = &exchange->question;

	memset(exchange, 0, offsetof(struct panel_exchange, bytes));
	exchange->display = display;
	exchange->open = true;
	exchange->started_at = now;
	exchange->sent_at = now;
	/* For a terminal that takes no bytes; panel_exchange_wrote() moves it. */
	exchange->deadline = now + panel_ms(question->timeout_ms);
	exchange->frame = panel_codec_build(question->codec, exchange->bytes, display->id,
					    question->flags, question->payload);
}

void panel_exchange_wrote(struct panel_exchange *exchange, size_t len, u64 now)
{
	struct panel_display *display = exchange->display;

	exchange->written += len;
	exchange->sent_at = max_t(u64, exchange->sent_at, now) +
			    panel_wire_time(display->bus->model, len);
	if (exchange->written < exchange->frame.len)
		return;

	exchange->deadline = exchange->sent_at;
	if (!panel_is_broadcast(display))
		exchange->deadline += panel_ms(exchange->question.timeout_ms + SEND_MARGIN_MS);
	display->stats.tx_frames++;
	panel_exchange_report(exchange, PANEL_TRAFFIC_SENT, exchange->bytes, &exchange->frame);
}

/* Frees the line, and starts the gap and the settle time from @ended_at. */
static void release(struct panel_exchange *exchange, const struct panel_answer *answer,
		    u64 ended_at)
{
	const struct panel_attach *config = panel_config(exchange->display);
	struct panel_bus *bus = exchange->display->bus;
	const u64 from = ended_at + panel_ms(GAP_MARGIN_MS);
	const u64 free_at = config->gap_ms ? from + panel_ms(config->gap_ms) : 0;
	const bool unsettles = !(exchange->question.flags &
				 (PANEL_CMD_QUERY | PANEL_CMD_NO_SETTLE_AFTER));
	struct panel_display *display;

	exchange->open = false;
	bus->free_at = config->flags & PANEL_LINE_PACE_DISPLAY ? 0 : free_at;
	if (panel_is_broadcast(exchange->display))
		bus->free_at = max_t(u64, free_at, from + panel_ms(BROADCAST_GAP_MS));

	panel_for_each_reached(display, exchange->display) {
		display->free_at = free_at;
		if (unsettles && config->settle_ms)
			display->settled_at = from + panel_ms(config->settle_ms);
		if (unsettles && answer->outcome != PANEL_REFUSED)
			display->busy_until = ended_at + panel_ms(config->busy_ms);
	}
}

/* Ends the exchange with @answer, and says there how far it can be trusted. */
void panel_exchange_end(struct panel_exchange *exchange, struct panel_answer *answer, u64 now)
{
	struct panel_display *display = exchange->display;
	struct panel_doubt *doubt = display->bus->doubt;
	u64 ended_at = exchange->sent_at + panel_ms(SEND_MARGIN_MS);

	/* Only a property's query is sure to differ from its answer. */
	if (exchange->question.reads && !exchange->noise)
		panel_doubt_note_echo(doubt, exchange->own_bytes_seen);
	if (answer->trust == PANEL_TRUSTED &&
	    (exchange->noise || panel_doubt_line_suspect(display, now)))
		answer->trust = PANEL_SUSPECT_LINE;

	if (answer->payload.len) {
		ended_at = max_t(u64, now, exchange->sent_at);
		if (answer->outcome != PANEL_GARBLED)
			panel_display_set_link(display, PANEL_LINK_OK, now);
		if (answer->outcome == PANEL_ANSWERED)
			panel_doubt_note_answer(doubt);
		display->stats.refused += answer->outcome == PANEL_REFUSED;
	}
	release(exchange, answer, ended_at);
}

/* Whether its time is up. A reply that is under way may finish, within reason. */
bool panel_exchange_overdue(struct panel_exchange *exchange, const struct panel_frames *frames,
			    u64 now)
{
	const u64 limit = exchange->sent_at + 2 * panel_ms(exchange->question.timeout_ms) +
			  panel_wire_time(frames->model, PANEL_FRAME_MAX);

	if (!exchange->open)
		return false;
	if (now >= exchange->deadline && frames->len && !panel_is_broadcast(exchange->display))
		exchange->deadline = min_t(u64, frames->quiet_at, limit);
	return now >= exchange->deadline;
}

/* Ends an exchange to which no more is coming. */
void panel_exchange_expire(struct panel_exchange *exchange, struct panel_answer *answer, u64 now)
{
	struct panel_display *display = exchange->display;

	*answer = (struct panel_answer){ .payload = PANEL_TEXT("") };
	if (exchange->own_bytes_answer) {
		answer->payload = exchange->frame.payload;
		answer->own_bytes = true;
		if (display->bus->doubt->echoes != PANEL_NO)
			answer->trust = PANEL_SUSPECT_REPLY;
	} else if (!panel_is_broadcast(display) || !exchange->written ||
		   exchange->written < exchange->frame.len) {
		answer->outcome = exchange->noise ? PANEL_GARBLED : PANEL_SILENT;
		display->stats.timeouts++;
		panel_doubt_note_timeout(display, now);
	}
	panel_exchange_end(exchange, answer, now);
}
