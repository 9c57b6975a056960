// SPDX-License-Identifier: GPL-2.0
/*
 * The TH-55LFV5's binary protocol. To share the tables' notation, a command is named "0xNN",
 * one data byte becomes three decimal digits, and several become hex. The newer displays'
 * table is all in hex.
 */
#include <stdlib.h>
#include <string.h>

#include "line.h"

#define REQUEST_START 0xa6
#define REPLY_START 0x21
#define LENGTH_AT 5
#define COMMAND_AT 7
/* Beside the data, the length counts the control byte, the command and the checksum. */
#define LENGTH_MIN 3
#define LENGTH_MAX 39

#define GET_VOLUME 0x45
#define GET_INPUT 0xad

enum status {
	STATUS_DONE = 0x00,
	STATUS_OUT_OF_RANGE = 0x01,
	STATUS_REFUSED = 0x03,
	STATUS_PARSE_ERROR = 0x04,
};

static enum sim_framing a6_framing(const struct sim_bytes *frame)
{
	size_t length = frame->data[LENGTH_AT];

	if (frame->len <= LENGTH_AT)
		return FRAME_MORE;
	if (length < LENGTH_MIN || length > LENGTH_MAX)
		return FRAME_BROKEN;
	return frame->len == LENGTH_AT + 1 + length ? FRAME_COMPLETE : FRAME_MORE;
}

static bool a6_decode(const struct sim_line *line, const struct sim_bytes *frame,
		      struct sim_request *request)
{
	size_t count = frame->data[LENGTH_AT] - LENGTH_MIN;
	uint8_t opcode = frame->data[COMMAND_AT];
	struct sim_bytes text = { 0 };

	request->address = sim_zero_is_all(frame->data[1]);
	if (sim_xor(frame) || frame->data[2] || frame->data[3] || frame->data[4] ||
	    frame->data[LENGTH_AT + 1] != 0x01) {
		request->result = SIM_MALFORMED;
		return true;
	}
	if (line->model->hex) {
		sim_match_bytes(line, frame->data + COMMAND_AT, count + 1, request);
		return true;
	}
	if (opcode == GET_INPUT && !(line->quirks & QUIRK_INPUT_QUERY)) {
		request->result = SIM_UNKNOWN;
		return true;
	}
	sim_append_text(&text, "0x%02X%s", opcode, count ? ":" : "");
	for (size_t i = 0; i < count; i++)
		sim_append_text(&text, count == 1 ? "%03u" : "%02X",
				frame->data[COMMAND_AT + 1 + i]);
	memcpy(request->text, text.data, text.len);
	request->result = sim_match(line, request->text, !count, &request->command);
	return true;
}

static void frame_body(int id, const struct sim_bytes *body, struct sim_bytes *out)
{
	const uint8_t header[] = { REPLY_START, id, 0x00, 0x00, body->len + 2, 0x01 };

	sim_append(out, header, sizeof(header));
	sim_append(out, body->data, body->len);
	sim_append_byte(out, sim_xor(out));
}

static uint8_t source_number(const char *code)
{
	static const struct {
		const char *code;
		uint8_t number;
	} sources[] = {
		{ "01000000", 0x01 }, { "03000000", 0x06 }, { "05000000", 0x08 },
		{ "09000000", 0x0a }, { "09010000", 0x0b },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++)
		if (!strcmp(sources[i].code, code))
			return sources[i].number;
	return 0;
}

static void append_report(const struct sim_line *line, const struct sim_request *request,
			  const struct sim_reply *reply, struct sim_bytes *body)
{
	uint8_t opcode = strtoul(request->text, NULL, 16);
	const char *value = reply->value;
	struct sim_bytes code;

	sim_append_byte(body, opcode);
	if ((reply->verbatim || line->model->hex) && sim_parse_hex(value, &code)) {
		sim_append(body, code.data, code.len);
		return;
	}
	if (opcode == GET_INPUT) {
		sim_append_byte(body, 0xfd);
		sim_append_byte(body, source_number(value));
		return;
	}
	sim_append_byte(body, sim_digits(value, 3));
	if (opcode == GET_VOLUME && (line->quirks & QUIRK_WIDE_VOLUME))
		sim_append_byte(body, sim_digits(value, 3));
}

static void a6_encode(const struct sim_line *line, const struct sim_request *request,
		      const struct sim_reply *reply, struct sim_bytes *out)
{
	static const uint8_t statuses[] = {
		[SIM_DONE] = STATUS_DONE,
		[SIM_BAD_VALUE] = STATUS_OUT_OF_RANGE,
		[SIM_UNKNOWN] = STATUS_REFUSED,
		[SIM_UNAVAILABLE] = STATUS_REFUSED,
		[SIM_MALFORMED] = STATUS_PARSE_ERROR,
	};
	struct sim_bytes body = { 0 };

	if (reply->result != SIM_DONE && (line->quirks & QUIRK_ASCII_ERROR)) {
		sim_append_text(out, "ERROR");
		return;
	}
	if (reply->result == SIM_DONE && request->command.query) {
		append_report(line, request, reply, &body);
	} else {
		sim_append_byte(&body, 0x00);
		sim_append_byte(&body, statuses[reply->result]);
	}
	frame_body(sim_all_is_zero(reply->address), &body, out);
}

static bool a6_message(const struct sim_display *display, const char *payload,
		       struct sim_bytes *out)
{
	struct sim_bytes body;

	if (!sim_parse_hex(payload, &body) || body.len + 2 > LENGTH_MAX)
		return false;
	frame_body(display->id, &body, out);
	return true;
}

const struct sim_protocol sim_a6 = {
	.start = REQUEST_START,
	.framing = a6_framing,
	.decode = a6_decode,
	.encode = a6_encode,
	.message = a6_message,
};
