// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Panasonic's text protocol:
 *
 *	STX [[AD94;]RAD:nnn;] CMD[:parameters] ETX
 *
 * A query starts with Q and comes back with its value appended. A command is
 * acknowledged by its three letters. There is no checksum.
 *
 * It is no table because its address may be absent, long or short, as the line
 * and each command demand.
 */

#include "codec.h"

#define STX 0x02
#define ETX 0x03
#define STX_NAME_LEN 3
#define STX_ID_DIGITS 3
#define STX_LONG_FORM PANEL_TEXT("AD94;")
#define STX_ADDRESS PANEL_TEXT("RAD")

/* Three digits, of which 000 is the broadcast. */
static u8 *stx_put_id(u8 *out, int id)
{
	const int number = id == PANEL_ID_ALL ? 0 : id;

	*out++ = '0' + number / 100;
	*out++ = '0' + number / 10 % 10;
	*out++ = '0' + number % 10;
	return out;
}

static bool stx_take_id(struct panel_span *span, int *id)
{
	int number = 0;

	if (span->len < STX_ID_DIGITS)
		return false;
	for (size_t i = 0; i < STX_ID_DIGITS; i++) {
		if (span->data[i] < '0' || span->data[i] > '9')
			return false;
		number = number * 10 + span->data[i] - '0';
	}
	span->data += STX_ID_DIGITS;
	span->len -= STX_ID_DIGITS;
	*id = number ? number : PANEL_ID_ALL;
	return true;
}

/*
 * Finds printable text between STX and ETX, and gives all of it as the
 * payload of a reply. A bad frame stops short of the byte that spoils it, which
 * may start the next frame.
 */
static struct panel_frame stx_scan_text(struct panel_span bytes)
{
	const u8 *first = memchr(bytes.data, STX, bytes.len);

	if (first != bytes.data)
		return panel_no_frame(PANEL_FRAME_JUNK,
				      first ? (size_t)(first - bytes.data) : bytes.len);

	for (size_t i = 1; i < bytes.len; i++) {
		if (bytes.data[i] == ETX)
			return panel_frame(PANEL_FRAME_REPLY, i + 1, PANEL_ID_NONE,
					   panel_span(bytes.data + 1, i - 1));
		if (!panel_is_printable(bytes.data[i]) || i + 1 == PANEL_FRAME_MAX)
			return panel_no_frame(PANEL_FRAME_BAD, i);
	}
	return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
}

static bool stx_is_addressed(struct panel_span text)
{
	return panel_span_starts(text, STX_LONG_FORM) || panel_span_starts(text, STX_ADDRESS);
}

static enum panel_payload_class stx_classify(const struct panel_codec *codec,
					     struct panel_span payload)
{
	(void)codec;
	/* An address inside the payload would reach another node's display. */
	if (payload.len < STX_NAME_LEN || !panel_is_text(payload) || stx_is_addressed(payload))
		return PANEL_PAYLOAD_INVALID;
	return payload.data[0] == 'Q' ? PANEL_PAYLOAD_QUERY : PANEL_PAYLOAD_COMMAND;
}

static struct panel_frame stx_build(const struct panel_codec *codec, u8 *out, int id, u32 flags,
				    struct panel_span payload)
{
	u8 *at = out;
	u8 *end;

	(void)codec;
	*at++ = STX;
	if (id != PANEL_ID_NONE) {
		if (!(flags & PANEL_CMD_SHORT_ADDRESS))
			at = panel_span_put(at, STX_LONG_FORM);
		at = panel_span_put(at, STX_ADDRESS);
		*at++ = ':';
		at = stx_put_id(at, id);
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
	return stx_take_id(text, id) && panel_span_take(text, PANEL_TEXT(";"));
}

static bool stx_is_refusal(struct panel_span text)
{
	int code;

	return panel_span_take(&text, PANEL_TEXT("ER")) && stx_take_id(&text, &code) && !text.len &&
	       code / 100 == 4;
}

static enum panel_frame_kind stx_reply_kind(const struct panel_codec *codec,
					    struct panel_span reply)
{
	(void)codec;
	return stx_is_refusal(reply) ? PANEL_FRAME_REFUSED : PANEL_FRAME_REPLY;
}

static struct panel_frame stx_scan(const struct panel_codec *codec, struct panel_span bytes,
				   bool sent, u8 *room)
{
	struct panel_frame frame = stx_scan_text(bytes);

	(void)sent;
	(void)room;
	if (frame.kind != PANEL_FRAME_REPLY)
		return frame;
	if (stx_is_addressed(frame.payload) && !stx_take_address(&frame.payload, &frame.id))
		return panel_no_frame(PANEL_FRAME_BAD, frame.len);
	if (frame.payload.len < STX_NAME_LEN || frame.payload.len > PANEL_PAYLOAD_MAX)
		return panel_no_frame(PANEL_FRAME_BAD, frame.len);
	frame.kind = stx_reply_kind(codec, frame.payload);
	return frame;
}

static bool stx_answers(const struct panel_codec *codec, struct panel_span request,
			struct panel_span reply)
{
	(void)codec;
	if (stx_is_refusal(reply))
		return true;
	if (request.data[0] == 'Q')
		return panel_span_starts(reply, request);
	return panel_span_equal(reply, panel_span(request.data, STX_NAME_LEN)) ||
	       panel_span_equal(reply, request);
}

static const struct panel_codec_ops stx_ops = {
	.classify = stx_classify,
	.build = stx_build,
	.scan = stx_scan,
	.reply_kind = stx_reply_kind,
	.answers = stx_answers,
};

const struct panel_codec panel_codec_stx = {
	.name = "stx",
	.ops = &stx_ops,
	.min_id = 1,
	.max_id = 100,
	.shared_id = PANEL_ID_NONE,
	.unaddressed = true,
	.broadcasts = true,
	.payload_max = PANEL_PAYLOAD_MAX,
};
