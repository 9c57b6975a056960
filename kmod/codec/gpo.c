// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * GPO Display's protocol, always 13 bytes and without a checksum:
 *
 *	0F nnn CMD mode ddd index 0D
 *
 * The mode is W or R in a request, and # or the E of ERROR in a reply.
 */

#include "codec.h"

#define GPO_START 0x0f
#define GPO_END 0x0d
#define GPO_FRAME_LEN 13
#define GPO_PAYLOAD_LEN 8
#define GPO_MODE_AT 3
#define GPO_DATA_AT 4

static enum panel_payload_class gpo_classify(struct panel_span payload)
{
	if (payload.data[GPO_MODE_AT] == 'R')
		return PANEL_PAYLOAD_QUERY;
	return payload.data[GPO_MODE_AT] == 'W' ? PANEL_PAYLOAD_COMMAND : PANEL_PAYLOAD_INVALID;
}

static struct panel_frame gpo_build(u8 *out, int id, u32 flags, struct panel_span payload)
{
	u8 *at = panel_codec_put_id(out + 1, id);

	(void)flags;
	out[0] = GPO_START;
	*panel_span_put(at, payload) = GPO_END;
	return panel_frame(PANEL_FRAME_REQUEST, GPO_FRAME_LEN, id, panel_span(at, payload.len));
}

static struct panel_frame gpo_scan(struct panel_span bytes)
{
	struct panel_frame frame = panel_codec_scan_text(bytes, GPO_START, GPO_END, GPO_FRAME_LEN);

	if (frame.kind != PANEL_FRAME_REPLY)
		return frame;
	if (frame.len != GPO_FRAME_LEN || !panel_codec_take_id(&frame.payload, &frame.id))
		return panel_no_frame(PANEL_FRAME_BAD, frame.len);

	if (gpo_classify(frame.payload) != PANEL_PAYLOAD_INVALID)
		frame.kind = PANEL_FRAME_REQUEST;
	else if (frame.payload.data[GPO_MODE_AT] == 'E')
		frame.kind = PANEL_FRAME_REFUSED;
	else if (frame.payload.data[GPO_MODE_AT] != '#')
		return panel_no_frame(PANEL_FRAME_BAD, frame.len);
	return frame;
}

static bool gpo_answers(struct panel_span request, struct panel_span reply)
{
	size_t data_len = GPO_PAYLOAD_LEN - GPO_DATA_AT;

	if (memcmp(request.data, reply.data, GPO_MODE_AT) != 0)
		return false;
	if (request.data[GPO_MODE_AT] == 'R')
		return true;
	/* A write comes back with its value: another value is another write's. */
	if (reply.data[GPO_PAYLOAD_LEN - 1] == '#')
		data_len--;
	return !memcmp(request.data + GPO_DATA_AT, reply.data + GPO_DATA_AT, data_len);
}

const struct panel_codec panel_codec_gpo = {
	.name = "gpo",
	.min_id = 1,
	.max_id = 100,
	.payload_len = GPO_PAYLOAD_LEN,
	.payload_max = GPO_PAYLOAD_LEN,
	.name_len = GPO_MODE_AT,
	.classify = gpo_classify,
	.build = gpo_build,
	.scan = gpo_scan,
	.answers = gpo_answers,
};
