// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "cli/output.h"
#include "line/port.h"
#include "trace.h"
#include "wire.h"

/* A port that takes no bytes for this long never will. */
#define WRITE_PATIENCE_MS 2000

void wire_init(struct wire *wire, int fd, const struct probe_request *request)
{
	*wire = (struct wire){ .fd = fd, .request = request, .mirror = true };
	wire->baud = request->baud ? request->baud : PORT_DEFAULT_BAUD;
	wire->started_at = wire_now();
	wire->sent_at = wire->started_at;
	record_add(&wire->evidence.heard, request->greeting, request->greeting_len);
}

/* Bytes trickle in, so they are traced in runs: whenever something else happens. */
static void trace_heard(struct wire *wire)
{
	if (wire->request->trace && wire->n_traced < wire->n_heard)
		trace_bytes(wire->request->trace, wire->heard_at - wire->started_at, "received",
			    wire->heard + wire->n_traced, wire->n_heard - wire->n_traced);
	wire->n_traced = wire->n_heard;
}

void wire_forget(struct wire *wire)
{
	trace_heard(wire);
	wire->n_heard = 0;
	wire->n_traced = 0;
}

void wire_set_baud(struct wire *wire, unsigned int baud)
{
	if (wire->error)
		return;
	wire_forget(wire);
	wire->error = port_set_baud(wire->fd, baud);
	/* A speed that this port lacks is no reason to give up the others. */
	if (wire->error == -EINVAL)
		wire->error = 0;
	else
		wire->baud = baud;
	if (wire->request->trace)
		fprint_line(wire->request->trace, "%8s at %u baud", "", wire->baud);
	wire->evidence.said.len = wire->evidence.heard.len = 0;
	wire->total_said = wire->total_heard = 0;
	wire->mirror = true;
}

static bool wait_for(struct wire *wire, short events, int64_t deadline)
{
	const int cancel_fd = wire->request->cancel_fd;
	struct pollfd fds[] = {
		{ .fd = wire->fd, .events = events },
		{ .fd = cancel_fd > 0 ? cancel_fd : -1, .events = POLLIN },
	};

	while (!wire->error) {
		int ready = poll(fds, ARRAY_SIZE(fds), (int)max_t(s64, deadline - wire_now(), 0));

		if (ready < 0 && errno != EINTR)
			wire->error = -errno;
		else if (ready > 0 && fds[1].revents)
			wire->error = -ECANCELED;
		else if (ready > 0 && !(fds[0].revents & events))
			wire->error = -ENODEV;
		else if (ready >= 0)
			return ready;
	}
	return false;
}

/* Whether a read or write moved any bytes. */
static bool moved(struct wire *wire, ssize_t count)
{
	if (!count || (count < 0 && (errno == EIO || errno == EPIPE || errno == ECONNRESET)))
		wire->error = -ENODEV;
	else if (count < 0 && errno != EAGAIN && errno != EINTR)
		wire->error = -errno;
	return count > 0;
}

void wire_write(struct wire *wire, const uint8_t *bytes, size_t len)
{
	const int64_t deadline = wire_now() + WRITE_PATIENCE_MS;
	size_t done = 0;

	trace_heard(wire);
	while (done < len && wait_for(wire, POLLOUT, deadline)) {
		ssize_t count = write(wire->fd, bytes + done, len - done);

		if (moved(wire, count))
			done += count;
	}
	if (done < len) {
		wire->error = wire->error ? wire->error : -ETIMEDOUT;
		return;
	}
	if (wire->request->trace && !wire->untraced)
		trace_bytes(wire->request->trace, wire_now() - wire->started_at, "sent", bytes,
			    len);
	wire->sent_at_us = max_t(s64, wire->sent_at_us, wire_now() * 1000) +
			   (int64_t)len * WIRE_BITS_PER_BYTE * 1000000 / wire->baud;
	wire->sent_at = (wire->sent_at_us + 999) / 1000;
	record_add(&wire->evidence.said, bytes, len);
	for (size_t i = 0; i < len; i++)
		wire->said[wire->total_said++ % WIRE_SAID_SIZE] = bytes[i];
}

size_t wire_recall(const struct wire *wire, uint8_t *out, size_t most)
{
	const size_t len = min_t(size_t, most, wire->total_said);

	for (size_t i = 0; i < len; i++)
		out[i] = wire->said[(wire->total_said - len + i) % WIRE_SAID_SIZE];
	return len;
}

static bool is_mirrored(const struct wire *wire, uint8_t byte)
{
	return wire->total_heard < wire->total_said &&
	       wire->said[wire->total_heard % WIRE_SAID_SIZE] == byte;
}

/* Keeps as much as one frame may need. */
static void make_room(struct wire *wire)
{
	trace_heard(wire);
	memmove(wire->heard, wire->heard + wire->n_heard - PANEL_FRAME_MAX, PANEL_FRAME_MAX);
	wire->n_heard = PANEL_FRAME_MAX;
	wire->n_traced = PANEL_FRAME_MAX;
}

static bool take(struct wire *wire)
{
	ssize_t count;

	if (wire->n_heard == WIRE_HEARD_SIZE)
		make_room(wire);
	count = read(wire->fd, wire->heard + wire->n_heard, WIRE_HEARD_SIZE - wire->n_heard);
	if (!moved(wire, count))
		return false;
	record_add(&wire->evidence.heard, wire->heard + wire->n_heard, count);
	for (ssize_t i = 0; i < count; i++, wire->total_heard++)
		wire->mirror &= is_mirrored(wire, wire->heard[wire->n_heard++]);
	wire->heard_at = wire_now();
	return true;
}

bool wire_listen(struct wire *wire, int64_t deadline)
{
	/* One look after the deadline, as we may have been kept from running; a flood gets no more. */
	while (wire->heard_at <= deadline && wait_for(wire, POLLIN, deadline)) {
		if (take(wire))
			return true;
		if (wire_now() > deadline)
			break;
	}
	return false;
}

void wire_settle(struct wire *wire, int64_t quiet, int64_t most)
{
	const int64_t deadline = wire_now() + most;

	while (wire_listen(wire, min_t(s64, deadline, wire->heard_at + quiet)))
		;
}

static bool is_answer(const struct panel_codec *codec, const struct panel_frame *frame,
		      struct panel_span query)
{
	if (frame->kind == PANEL_FRAME_REQUEST || frame->kind == PANEL_FRAME_DONE ||
	    frame->kind == PANEL_FRAME_WAIT)
		return false;
	/* Where a protocol has two forms, this is how one reads what was said in the other. */
	if (frame->kind == PANEL_FRAME_RESEND && codec->other)
		return false;
	/* In some protocols the echo of a query has the form of a reply. */
	return !panel_span_equal(frame->payload, query) &&
	       panel_codec_answers(codec, query, frame->payload);
}

static void count_answer(struct tally *tally, const struct panel_frame *frame, const uint8_t *bytes,
			 int id)
{
	if (frame->id != id) {
		if (!tally->others++)
			tally->other_id = frame->id;
	} else if (!tally->answers++) {
		tally->refused = frame->kind != PANEL_FRAME_REPLY;
		tally->is_bare = frame_is_bare(frame, bytes);
		tally->reply.len = min_t(size_t, frame->payload.len, PANEL_PAYLOAD_MAX);
		memcpy(tally->reply.data, frame->payload.data, tally->reply.len);
	}
}

struct tally wire_tally(const struct wire *wire, const struct panel_codec *codec, int id,
			const struct disp_payload *query)
{
	struct tally tally = { .other_id = PANEL_ID_NONE };
	uint8_t room[PANEL_PAYLOAD_MAX];
	struct panel_frame frame;

	for (size_t at = 0; at < wire->n_heard; at += frame.len) {
		frame = panel_codec_scan(codec, panel_span(wire->heard + at, wire->n_heard - at),
					 room);
		/* Noise that looks like the start of a frame must not hide a whole one after it. */
		if (frame.kind == PANEL_FRAME_PARTIAL)
			frame = panel_no_frame(PANEL_FRAME_JUNK, 1);
		if (frame.kind == PANEL_FRAME_JUNK || frame.kind == PANEL_FRAME_BAD)
			tally.junk += frame.len;
		else if (is_answer(codec, &frame, panel_span(query->data, query->len)))
			count_answer(&tally, &frame, wire->heard + at, id);
	}
	return tally;
}
