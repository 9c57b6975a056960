// SPDX-License-Identifier: GPL-2.0
/* What must hold of a codec for any bytes. */

#include <stdlib.h>

#include "fuzz.h"

static void check_scan(const struct panel_codec *codec, struct panel_span request,
		       struct panel_span bytes)
{
	while (bytes.len) {
		const struct panel_frame frame = codec->scan(bytes);
		const size_t used = frame.len ? frame.len : 1;

		assert((frame.kind == PANEL_FRAME_PARTIAL) == !frame.len);
		assert(frame.len <= bytes.len && (frame.len || bytes.len < PANEL_FRAME_MAX));
		if (frame.kind > PANEL_FRAME_BAD) {
			assert(frame.len <= PANEL_FRAME_MAX);
			assert(frame.payload.len && frame.payload.len <= PANEL_PAYLOAD_MAX);
			assert(frame.payload.data >= bytes.data);
			assert(frame.payload.data + frame.payload.len <= bytes.data + frame.len);
			assert(codec->binary || panel_is_text(frame.payload));
		}
		if (frame.kind == PANEL_FRAME_REPLY && request.len)
			codec->answers(request, frame.payload);
		bytes = panel_span(bytes.data + used, bytes.len - used);
	}
}

/* Whatever the payload holds, it makes one frame, for the display that was meant. */
static void check_build(const struct panel_codec *codec, int id, u32 flags,
			struct panel_span payload)
{
	u8 out[PANEL_FRAME_MAX];
	const struct panel_frame built = codec->build(out, id, flags, payload);
	const struct panel_frame seen = codec->scan(panel_span(out, built.len));

	assert(seen.kind > PANEL_FRAME_BAD && seen.len == built.len && seen.id == id);
	assert(panel_span_equal(seen.payload, payload) && panel_span_equal(built.payload, payload));
}

void fuzz_codec(const struct panel_codec *codec, struct panel_span input)
{
	struct panel_span payload;

	if (input.len < 2)
		return;
	/* The first byte splits the rest into a payload and what comes back. */
	payload = panel_span(input.data + 1,
			     min_t(size_t, (size_t)input.data[0] * 2, input.len - 1));
	if (panel_codec_classify(codec, payload) == PANEL_PAYLOAD_INVALID) {
		payload.len = 0;
	} else {
		check_build(codec, codec->max_id, 0, payload);
		check_build(codec, PANEL_ID_ALL, PANEL_CMD_SHORT_ADDRESS, payload);
		check_build(codec, codec->unaddressed ? PANEL_ID_NONE : codec->min_id, 0, payload);
	}
	check_scan(codec, payload, panel_span(input.data + 1, input.len - 1));
}
