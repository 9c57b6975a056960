// SPDX-License-Identifier: GPL-2.0
/* Telling a request's answer from echoes, repeats, unasked messages and noise. */

#include "doubt.h"
#include "exchange.h"

/* How long a real reply has to follow what may be an echo. */
#define ECHO_GRACE_MS 100
/* A display that says "wait" more often is not going to answer. */
#define WAITS_MAX 8

/* The display that sent a frame, or NULL if that cannot be told. */
static struct panel_display *sender(const struct panel_bus *bus, const struct panel_frame *frame)
{
	struct panel_display *display;

	if (frame->id == PANEL_ID_NONE)
		return panel_is_chain(bus->model) ? NULL : bus->displays;
	panel_for_each_display(display, bus)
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

/* What a notice says of the value is not relied on: Sony's mute reports a volume of 0. */
static void read_anew(struct panel_display *display, const struct panel_notice *notice)
{
	for (u32 prop = 0; prop < PANEL_PROP_COUNT; prop++) {
		if (strcmp(notice->name, panel_prop_name(prop)) != 0)
			continue;
		panel_display_drop(display, 1U << prop);
		display->due |= 1U << prop;
		display->backoff_until = 0;
		/* Nothing else is read while it is believed to be off. */
		if (display->power.on == PANEL_NO) {
			panel_display_drop(display, 1U << PANEL_PROP_POWER);
			display->due |= 1U << PANEL_PROP_POWER;
		}
	}
}

static void report_notice(const struct panel_bus *bus, const struct panel_heard *heard,
			  const struct panel_notice *notice)
{
	const struct panel_frame *frame = &heard->frame;
	struct panel_display *display = sender(bus, frame);
	const struct panel_report report = {
		.type = PANEL_EVENT_NOTICE,
		.id = display ? display->id : frame->id,
		.name = notice->name,
		.data = frame->payload,
	};

	/* Where notices look like replies, a doubled reply would be read anew for ever. */
	if (display && !panel_doubt_is_same_as_last(bus->doubt, heard->bytes))
		read_anew(display, notice);
	/* On a chain, the broadcast node has the messages that name no sender. */
	if (!display)
		display = &bus->displays[panel_node_count(bus->model) - 1];
	bus->ops->report(display, &report);
}

/*
 * If the frame has the form of an answer to @question, how many of its first
 * bytes say so; else 0.
 */
static size_t match(const struct panel_model *model, const struct panel_question *question,
		    const struct panel_frame *frame)
{
	struct panel_span heads[2] = {}, reply = frame->payload;

	if (frame->kind == PANEL_FRAME_REQUEST ||
	    (frame->kind == PANEL_FRAME_DONE && question->flags & PANEL_CMD_QUERY))
		return 0;
	if (frame->kind != PANEL_FRAME_REPLY)
		return panel_codec_answers(model->codec, question->payload, frame->payload);

	if (question->reads)
		heads[0] = panel_span_of(&question->reading->head);
	for (size_t i = 0; question->expect && i < ARRAY_SIZE(heads); i++)
		heads[i] = panel_span_of(&question->expect[i]);
	if (!heads[0].len && !heads[1].len) {
		if (!panel_codec_answers(model->codec, question->payload, reply))
			return 0;
		/* The separator that follows a bare query is part of its form. */
		return question->payload.len + 1;
	}
	for (size_t i = 0; i < ARRAY_SIZE(heads); i++)
		if (heads[i].len && panel_codec_take(model->codec, &reply, heads[i]))
			return heads[i].len;
	return 0;
}

static bool is_for_exchange(const struct panel_exchange *exchange, const struct panel_heard *heard)
{
	const int id = exchange->display->id;

	if (!exchange->open || id == PANEL_ID_ALL || heard->stale ||
	    exchange->written < exchange->frame.len)
		return false;
	return heard->frame.id == id || heard->frame.id == PANEL_ID_NONE;
}

static struct panel_candidate candidate(const struct panel_exchange *exchange,
					const struct panel_heard *heard, u64 now)
{
	const u64 wire = panel_wire_time(exchange->display->bus->model,
					 exchange->frame.len + heard->bytes.len);

	return (struct panel_candidate){
		.asked = exchange->display,
		.bytes = heard->bytes,
		.asked_at = exchange->started_at,
		.delay = (s64)(now - exchange->started_at - wire),
	};
}

static bool is_repeat(const struct panel_exchange *exchange, const struct panel_heard *heard,
		      u64 now)
{
	const struct panel_candidate reply = candidate(exchange, heard, now);

	return !exchange->own_bytes_seen && panel_doubt_is_repeat(&reply);
}

/*
 * Handles our own bytes coming back, which is how some commands are
 * acknowledged. Returns false for a second copy, which is the display's.
 */
static bool take_own_bytes(struct panel_exchange *exchange, const struct panel_heard *heard,
			   u64 now)
{
	const struct panel_question *question = &exchange->question;
	const struct panel_bus *bus = exchange->display->bus;
	const bool query = question->flags & PANEL_CMD_QUERY;

	if (!question->reads && !panel_is_broadcast(exchange->display) &&
	    match(bus->model, question, &heard->frame)) {
		if (exchange->own_bytes_seen)
			return false;
		if (is_repeat(exchange, heard, now))
			return true;
		exchange->own_bytes_answer = panel_doubt_own_bytes_answer(bus->doubt, query);
	}
	exchange->own_bytes_seen = true;
	if (exchange->own_bytes_answer && !query)
		exchange->deadline = max_t(u64, now, exchange->sent_at) + panel_ms(ECHO_GRACE_MS);
	return true;
}

/* Whether an acknowledgment repeats another value than the one that was written. */
static bool acknowledges_other(const struct panel_model *model,
			       const struct panel_question *question, struct panel_span reply)
{
	const struct panel_prop_spec *desc = question->writes;
	s32 value;

	return desc && desc->own.head.len &&
	       panel_prop_decode(model, desc, &desc->own, reply, &value) &&
	       value != question->value;
}

/* Whether the reply says "off" along with a value that only holds while the display is on. */
static bool is_void_in_standby(const struct panel_model *model,
			       const struct panel_question *question, struct panel_span reply)
{
	const struct panel_prop_spec *power = model->props[PANEL_PROP_POWER];
	const struct panel_reading *reading = panel_prop_reading(power, question->payload);
	s32 value;

	return question->reads && reading && question->flags & PANEL_CMD_NEEDS_POWER &&
	       panel_prop_decode(model, power, reading, reply, &value) && value == PANEL_POWER_OFF;
}

static void take_answer(struct panel_exchange *exchange, const struct panel_heard *heard,
			struct panel_answer *answer, u64 now)
{
	const struct panel_candidate reply = candidate(exchange, heard, now);
	const struct panel_question *question = &exchange->question;
	const struct panel_prop_spec *reads = question->reads;
	const struct panel_bus *bus = exchange->display->bus;
	const struct panel_frame *frame = &heard->frame;

	*answer = (struct panel_answer){
		.payload = frame->payload,
		.read = reads,
		.reading = question->reading,
	};
	if ((panel_doubt_too_quick(&reply) && !(question->flags & PANEL_CMD_QUERY)) ||
	    panel_doubt_may_be_last_reply(&reply, question) || !sender(bus, frame) ||
	    acknowledges_other(bus->model, question, frame->payload))
		answer->trust = PANEL_SUSPECT_REPLY;
	if (reads && frame->kind == PANEL_FRAME_REPLY)
		answer->finding = panel_prop_decode(bus->model, reads, question->reading,
						    frame->payload, &answer->value);

	answer->busy = frame->kind == PANEL_FRAME_BUSY;
	if (frame->kind == PANEL_FRAME_REFUSED || answer->busy ||
	    is_void_in_standby(bus->model, question, frame->payload)) {
		answer->outcome = PANEL_REFUSED;
	} else if (frame->kind == PANEL_FRAME_RESEND || (reads && !answer->finding)) {
		answer->outcome = PANEL_GARBLED;
		exchange->display->stats.bad_frames++;
		if (!reads || !(reads->flags & PANEL_DESC_QUERY_OPTIONAL))
			panel_doubt_note_trouble(bus->doubt);
	}
	panel_exchange_end(exchange, answer, now);
}

/* The time-out starts anew, as if the request had only now gone out. */
static void take_wait(struct panel_exchange *exchange, u64 now)
{
	if (exchange->waits == WAITS_MAX)
		return;
	exchange->waits++;
	exchange->sent_at = max_t(u64, exchange->sent_at, now);
	exchange->deadline = exchange->sent_at + panel_ms(exchange->question.timeout_ms);
}

static bool acknowledges_power_off(const struct panel_model *model, const struct panel_frame *frame)
{
	const struct panel_prop_spec *power = model->props[PANEL_PROP_POWER];
	struct panel_question off = {};

	if ((frame->kind != PANEL_FRAME_REPLY && frame->kind != PANEL_FRAME_DONE) ||
	    panel_prop_accepts(power, PANEL_POWER_OFF))
		return false;
	off.payload = panel_prop_encode(power, PANEL_POWER_OFF, off.buffer);
	return match(model, &off, frame);
}

static void take_stray(const struct panel_exchange *exchange, const struct panel_frame *frame,
		       u64 now)
{
	const struct panel_bus *bus = exchange->display->bus;
	struct panel_display *display = sender(bus, frame);

	if (frame->kind == PANEL_FRAME_REQUEST ||
	    (panel_is_broadcast(exchange->display) && now < bus->free_at))
		return;
	panel_doubt_note_trouble(bus->doubt);
	/* It may be the last thing that the display says. */
	if (display && panel_power_lagging(&display->power, PANEL_POWER_OFF, now) &&
	    display->power.on != PANEL_NO && acknowledges_power_off(bus->model, frame))
		display->power.late_ack = true;
	/* It may have obeyed a command whose address was damaged. */
	if (display && display != exchange->display)
		panel_display_expire(display);
}

static bool take_frame(struct panel_exchange *exchange, const struct panel_heard *heard,
		       struct panel_answer *answer, u64 now)
{
	const struct panel_bus *bus = exchange->display->bus;
	const struct panel_frame *frame = &heard->frame;
	const struct panel_notice *notice = find_notice(&bus->model->config, frame);
	size_t matched = 0;

	if (exchange->open && !heard->stale &&
	    panel_span_equal(heard->bytes, panel_span(exchange->bytes, exchange->frame.len)) &&
	    take_own_bytes(exchange, heard, now))
		return false;
	if (is_for_exchange(exchange, heard))
		matched = match(bus->model, &exchange->question, frame);

	/* An unasked message answers only the query that asks for just that. */
	if (notice && matched < notice->head.len) {
		report_notice(bus, heard, notice);
	} else if (!matched) {
		take_stray(exchange, frame, now);
	} else if (frame->kind == PANEL_FRAME_WAIT) {
		take_wait(exchange, now);
	} else if (!is_repeat(exchange, heard, now)) {
		take_answer(exchange, heard, answer, now);
		return true;
	}
	return false;
}

static void take_noise(struct panel_exchange *exchange, const struct panel_heard *heard)
{
	struct panel_display *display = exchange->display;

	panel_exchange_report(exchange, PANEL_TRAFFIC_JUNK, heard->bytes.data, &heard->frame);
	display->stats.skipped_bytes += heard->bytes.len;
	if (heard->frame.kind == PANEL_FRAME_BAD) {
		display->stats.bad_frames++;
		panel_doubt_note_trouble(display->bus->doubt);
	}
	exchange->noise |= !heard->stale;
}

/* Takes what has arrived, at any time. Returns true if it ends the exchange with @answer. */
bool panel_exchange_hear(struct panel_exchange *exchange, const struct panel_heard *heard,
			 struct panel_answer *answer, u64 now)
{
	const struct panel_bus *bus = exchange->display->bus;
	struct panel_display *display = sender(bus, &heard->frame);
	bool ended;

	if (panel_is_noise(heard->frame.kind)) {
		take_noise(exchange, heard);
		return false;
	}
	(display ? display : exchange->display)->stats.rx_frames++;
	panel_exchange_report(exchange, PANEL_TRAFFIC_RECEIVED, heard->bytes.data, &heard->frame);
	ended = take_frame(exchange, heard, answer, now);
	panel_doubt_note_frame(bus->doubt, heard->bytes, now);
	return ended;
}
