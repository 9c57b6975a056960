// SPDX-License-Identifier: GPL-2.0
/*
 * Philips's SICP: the size, the ID, on newer displays a group, the command, its data
 * and an XOR. A request becomes the text "44:1632", in hex, for the table.
 */
#include <string.h>

#include "philips.h"

#define SHORTEST 4
#define LONGEST 0x28
#define ACK 0x06
#define NACK 0x15
#define NAV 0x18

static bool has_groups(const struct sim_line *line)
{
	return !(line->quirks & QUIRK_GROUP_OFF);
}

static uint8_t group(const struct sim_line *line)
{
	return sim_hex_byte(sim_value(line->displays, "5C"));
}

static enum sim_framing sicp_framing(const struct sim_bytes *frame)
{
	if (frame->data[0] < SHORTEST || frame->data[0] > LONGEST)
		return FRAME_BROKEN;
	return frame->len == frame->data[0] ? FRAME_COMPLETE : FRAME_MORE;
}

static bool sicp_decode(const struct sim_line *line, const struct sim_bytes *frame,
			struct sim_request *request)
{
	const size_t at = 2 + has_groups(line);

	request->address = sim_zero_is_all(frame->data[1]);
	if (sim_xor(frame))
		request->result = SIM_MALFORMED;
	else if (frame->len == at + 1)
		request->result = SIM_UNKNOWN;
	else
		sim_match_bytes(line, frame->data + at, frame->len - at - 1, request);
	return !has_groups(line) || !frame->data[2] || frame->data[2] == group(line);
}

static void frame_body(const struct sim_line *line, int id, const struct sim_bytes *body,
		       struct sim_bytes *out)
{
	const uint8_t header[] = { body->len + 3 + has_groups(line), id, group(line) };

	sim_append(out, header, 2 + has_groups(line));
	sim_append(out, body->data, body->len);
	sim_append_byte(out, sim_xor(out));
}

static void sicp_encode(const struct sim_line *line, const struct sim_request *request,
			const struct sim_reply *reply, struct sim_bytes *out)
{
	const bool nack = (reply->result == SIM_UNKNOWN) !=
			  !!(line->quirks & QUIRK_SWAPPED_REFUSALS);
	struct sim_bytes body = { 0 };

	if (reply->result == SIM_DONE && request->command.query) {
		sim_append_hex(&body, request->text, 1);
		sim_append_hex(&body, reply->value, LONGEST - 5);
	} else {
		sim_append_byte(&body, 0x00);
		sim_append_byte(&body, reply->result == SIM_DONE ? ACK : nack ? NACK : NAV);
	}
	frame_body(line, sim_all_is_zero(reply->address), &body, out);
}

static bool sicp_message(const struct sim_display *display, const char *payload,
			 struct sim_bytes *out)
{
	struct sim_bytes body;

	if (!sim_parse_hex(payload, &body) || body.len + 4 > LONGEST)
		return false;
	frame_body(display->line, display->id, &body, out);
	return true;
}

const struct sim_protocol sim_sicp = {
	.framing = sicp_framing,
	.decode = sicp_decode,
	.encode = sicp_encode,
	.message = sicp_message,
};
