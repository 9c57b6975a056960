// SPDX-License-Identifier: GPL-2.0
/*
 * From the host's bytes to requests.
 *
 * A request takes effect as soon as its last byte is handed in, and only its reply waits for
 * the wire. That spares the caller a wake-up in every exchange.
 */
#include "line.h"

static void report_stray(struct sim_line *line)
{
	if (!line->stray.len)
		return;
	line->counters[SIM_STRAY] += line->stray.len;
	sim_notify_bytes(line, SIM_EVENT_STRAY, &line->stray);
	line->stray.len = 0;
}

/* Bytes that only a fault made stray are not the host's, and are not reported. */
static void discard(struct sim_line *line, struct sim_bytes *frame)
{
	if (frame == &line->sent) {
		if (line->stray.len + frame->len > sizeof(line->stray.data))
			report_stray(line);
		sim_append(&line->stray, frame->data, frame->len);
	}
	frame->len = 0;
}

/* Returns whether @byte completes @frame. */
static bool assemble(struct sim_line *line, struct sim_bytes *frame, uint8_t byte)
{
	const struct sim_protocol *protocol = line->model->protocol;
	enum sim_framing framing = FRAME_BROKEN;

	if (protocol->restarts && byte == protocol->start)
		discard(line, frame);
	sim_append_byte(frame, byte);
	if (sim_replay_find(line, frame))
		return true;
	if ((!protocol->start || frame->data[0] == protocol->start) && frame->len < SIM_FRAME_MAX)
		framing = protocol->framing(frame);
	if (framing == FRAME_BROKEN)
		discard(line, frame);
	return framing == FRAME_COMPLETE;
}

static void receive_request(struct sim_line *line)
{
	struct sim_bytes frame = line->sent;

	line->last = frame;
	line->sent.len = 0;
	report_stray(line);
	line->counters[SIM_FRAMES]++;
	sim_notify_bytes(line, SIM_EVENT_RX, &frame);
	/* A captured request need not be a frame of the model's protocol. */
	if (!sim_replay_find(line, &frame))
		sim_timing_check(line, &frame);

	sim_send_delayed(line, line->arrival.end);
	sim_faults_draw(line);
	sim_fault_request(line, &frame);
	for (size_t i = 0; i < frame.len; i++) {
		if (assemble(line, &line->heard, frame.data[i])) {
			if (!sim_replay(line, &line->heard))
				sim_exchange(line, &line->heard);
			line->heard.len = 0;
		}
	}
}

/* What comes back from a loopback plug, or from a display at another baud rate. */
static void reflect(struct sim_line *line, const uint8_t *bytes, size_t len)
{
	/* Read at the wrong rate, a byte's bits come in runs. None of these starts a frame. */
	static const uint8_t runs[] = { 0x00, 0x80, 0xe0, 0xf8, 0xfe, 0xff, 0x78, 0x1e, 0x9e };
	bool plug = line->quirks & QUIRK_LOOPBACK;

	while (len) {
		size_t part = sim_sooner(len, SIM_FRAME_MAX);
		struct sim_bytes back = { 0 };

		sim_append(&back, bytes, part);
		sim_append(&line->stray, bytes, part);
		report_stray(line);
		for (size_t i = 0; !plug && i < part; i++)
			back.data[i] = runs[sim_random(line, sizeof(runs))];
		sim_send(line, line->now + (plug ? 0 : part * line->byte_time + line->latency),
			 &back);
		bytes += part;
		len -= part;
	}
}

void sim_line_input_since(struct sim_line *line, uint64_t earliest, uint64_t now, const void *bytes,
			  size_t len)
{
	struct sim_arrival *arrival = &line->arrival;
	const uint8_t *data = bytes;

	sim_advance(line, now);
	line->counters[SIM_RX_BYTES] += len;
	if (line->quirks & (QUIRK_LOOPBACK | QUIRK_WRONG_BAUD)) {
		reflect(line, data, len);
		return;
	}
	if (line->frame_timeout && now > arrival->end + line->frame_timeout) {
		discard(line, &line->sent);
		discard(line, &line->heard);
	}
	for (size_t i = 0; i < len; i++) {
		uint64_t start = sim_later(now, arrival->end);
		bool complete = assemble(line, &line->sent, data[i]);

		if (line->sent.len == 1) {
			arrival->seen = now;
			arrival->start = start;
		}
		arrival->end = start + line->byte_time;
		arrival->earliest_end = sim_later(earliest, arrival->earliest_end) +
					line->byte_time;
		if (complete)
			receive_request(line);
	}
	report_stray(line);
}

bool sim_line_keeps_baud(const struct sim_line *line)
{
	return line->quirks & QUIRK_OWN_BAUD;
}

void sim_line_input(struct sim_line *line, uint64_t now, const void *bytes, size_t len)
{
	sim_line_input_since(line, now, now, bytes, len);
}
