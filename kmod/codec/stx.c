// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Panasonic's text protocol:
 *
 *	STX [[AD94;]RAD:nnn;] CMD[:parameters] ETX
 *
 * A query starts with Q and comes back with its value appended. A command is
 * acknowledged by its three letters. There is no checksum.
 */

#include "codec.h"

#define STX 0x02
#define ETX 0x03
#define STX_NAME_LEN 3
#define STX_LONG_FORM PANEL_TEXT("AD94;")
#define STX_ADDRESS PANEL_TEXT("RAD")

static bool stx_is_addressed(struct panel_span text)
{
	return panel_span_starts(text, STX_LONG_FORM) || panel_span_starts(text, STX_ADDRESS);
}

static enum panel_payload_class stx_classify(struct panel_span payload)
{
	/* An address inside the payload would reach another node's display. */
	if (payload.len < STX_NAME_LEN || stx_is_addressed(payload))
		return PANEL_PAYLOAD_INVALID;
	return payload.data[0] == 'Q' ? PANEL_PAYLOAD_QUERY : PANEL_PAYLOAD_COMMAND;
}

static struct panel_frame stx_build(u8 *out, int id, u32 flags, struct panel_span payload)
{
	u8 *at = out;
	u8 *end;

	*at++ = STX;
	if (id != PANEL_ID_NONE) {
		if (!(flags & PANEL_CMD_SHORT_ADDRESS))
			at = panel_span_put(at, STX_LONG_FORM);
		at = panel_span_put(at, STX_ADDRESS);
		*at++ = ':';
		at = panel_codec_put_id(at, id);
		*at++ = ';';
	}
	end = panel_span_put(at, payload);
	*end++ = ETX;
	return panel_frame(PANEL_FRAME_REQUEST, end - out, id, panel_span(at, payload.len));
}

static bool stx_take_address(struct panel_span *text, int *id)
{
	panel_span_take(text, STX_LONG_FORM);
	if (!panel_span_take(text, STX_ADDRESS))
		return false;
	/* Some displays leave the colon out. */
	panel_span_take(text, PANEL_TEXT(":"));
	return panel_codec_take_id(text, id) && panel_span_take(text, PANEL_TEXT(";"));
}

static bool stx_is_refusal(struct panel_span text)
{
	int code;

	return panel_span_take(&text, PANEL_TEXT("ER")) && panel_codec_take_id(&text, &code) &&
	       !text.len && code / 100 == 4;
}

static struct panel_frame stx_scan(struct panel_span bytes)
{
	struct panel_frame frame = panel_codec_scan_text(bytes, STX, ETX, PANEL_FRAME_MAX);

	if (frame.kind != PANEL_FRAME_REPLY)
		return frame;
	if (stx_is_addressed(frame.payload) && !stx_take_address(&frame.payload, &frame.id))
		return panel_no_frame(PANEL_FRAME_BAD, frame.len);
	if (frame.payload.len < STX_NAME_LEN || frame.payload.len > PANEL_PAYLOAD_MAX)
		return panel_no_frame(PANEL_FRAME_BAD, frame.len);
	if (stx_is_refusal(frame.payload))
		frame.kind = PANEL_FRAME_REFUSED;
	return frame;
}

static bool stx_answers(struct panel_span request, struct panel_span reply)
{
	if (request.data[0] == 'Q')
		return panel_span_starts(reply, request);
	return panel_span_equal(reply, panel_span(request.data, STX_NAME_LEN)) ||
	       panel_span_equal(reply, request);
}

const struct panel_codec panel_codec_stx = {
	.name = "stx",
	.min_id = 1,
	.max_id = 100,
	.unaddressed = true,
	.payload_max = PANEL_PAYLOAD_MAX,
	.classify = stx_classify,
	.build = stx_build,
	.scan = stx_scan,
	.answers = stx_answers,
};
