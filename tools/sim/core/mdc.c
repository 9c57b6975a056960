// SPDX-License-Identifier: GPL-2.0
/*
 * Samsung's MDC: AA, the command, the ID, a count, the data and a sum. A request
 * becomes the text "14:21", in hex, for the table.
 */
#include <stdlib.h>
#include <string.h>

#include "line.h"

#define START 0xaa
#define REPLY 0xff
#define EVERY_DISPLAY 0xfe
#define COUNT_AT 3
#define DATA_AT 4

#define ERROR_CHECKSUM 0x00
#define ERROR_UNSUPPORTED 0x01

static uint8_t sum(const uint8_t *frame, size_t len)
{
	uint8_t total = 0;

	for (size_t i = 1; i < len; i++)
		total += frame[i];
	return total;
}

static enum sim_framing mdc_framing(const struct sim_bytes *frame)
{
	if (frame->len <= COUNT_AT)
		return FRAME_MORE;
	return frame->len == DATA_AT + 1U + frame->data[COUNT_AT] ? FRAME_COMPLETE : FRAME_MORE;
}

static bool mdc_decode(const struct sim_line *line, const struct sim_bytes *frame,
		       struct sim_request *request)
{
	const uint8_t count = frame->data[COUNT_AT];

	request->address = frame->data[2] == EVERY_DISPLAY ? SIM_BROADCAST : frame->data[2];
	sim_print(request->text, "%02X%s", frame->data[1], count ? ":" : "");
	sim_pack_hex(frame->data + DATA_AT, count, request->text + strlen(request->text));
	if (sum(frame->data, frame->len - 1) != frame->data[frame->len - 1])
		request->result = SIM_MALFORMED;
	else
		request->result = sim_match_either(line, request->text, request->text,
						   &request->command);
	return frame->data[1] != REPLY;
}

static void frame_body(int id, const struct sim_bytes *body, struct sim_bytes *out)
{
	const uint8_t header[] = { START, REPLY, id, body->len };
	const size_t start = out->len;

	sim_append(out, header, sizeof(header));
	sim_append(out, body->data, body->len);
	sim_append_byte(out, sum(out->data + start, out->len - start));
}

static void mdc_encode(const struct sim_line *line, const struct sim_request *request,
		       const struct sim_reply *reply, struct sim_bytes *out)
{
	const uint8_t code = strtoul(request->text, NULL, 16);
	const char *data = request->text[2] ? request->text + 3 : "";
	struct sim_bytes body = { 0 };

	sim_append_byte(&body, reply->result == SIM_DONE ? 'A' : 'N');
	sim_append_byte(&body, code);
	if (reply->result == SIM_DONE) {
		if (!request->command.row || !(request->command.row->flags & ROW_ACK_READS))
			sim_append_hex(&body, data, SIZE_MAX);
		sim_append_hex(&body, reply->value, SIZE_MAX);
	} else {
		/* Only these two repeat their sub-command in a refusal. */
		sim_append_hex(&body, data, code == 0xca || code == 0xc0);
		sim_append_byte(&body, reply->result == SIM_MALFORMED ? ERROR_CHECKSUM :
									ERROR_UNSUPPORTED);
	}
	body.len = sim_sooner(body.len, UINT8_MAX);
	if (line->quirks & QUIRK_STRAY_ZERO)
		sim_append_byte(out, 0);
	frame_body(reply->address, &body, out);
}

static bool mdc_message(const struct sim_display *display, const char *payload,
			struct sim_bytes *out)
{
	struct sim_bytes body;

	if (!sim_parse_hex(payload, &body) || body.len > UINT8_MAX)
		return false;
	frame_body(display->id, &body, out);
	return true;
}

const struct sim_protocol sim_mdc = {
	.start = START,
	.framing = mdc_framing,
	.decode = mdc_decode,
	.encode = mdc_encode,
	.message = mdc_message,
};
