// SPDX-License-Identifier: GPL-2.0
/* What must hold of a codec for any bytes, even without the checks around it. */

#include <codec/table.h>
#include <stdlib.h>

#include "fuzz.h"

static u8 room[PANEL_PAYLOAD_MAX];

static struct panel_frame check_frame(const struct panel_codec *codec, struct panel_span bytes)
{
	const struct panel_frame raw = codec->ops->scan(codec, bytes, false, room);
	const struct panel_frame frame = panel_codec_scan(codec, bytes, room);

	assert(raw.kind == frame.kind && (raw.len == frame.len || raw.kind == PANEL_FRAME_PARTIAL));
	assert(codec->table || panel_is_text(frame.payload));
	if (frame.kind <= PANEL_FRAME_BAD)
		return frame;
	/* However its bytes come in pieces, it is the same frame, or not yet one. */
	for (size_t len = 1; len < bytes.len && len <= frame.len + 1; len++) {
		u8 other[PANEL_PAYLOAD_MAX];
		const struct panel_frame early =
			panel_codec_scan(codec, panel_span(bytes.data, len), other);

		assert(early.kind == PANEL_FRAME_PARTIAL ||
		       (early.kind == frame.kind && early.id == frame.id &&
			panel_span_equal(early.payload, frame.payload)));
	}
	return frame;
}

static void check_scan(const struct panel_codec *codec, struct panel_span request,
		       struct panel_span bytes)
{
	while (bytes.len) {
		const struct panel_frame frame = check_frame(
			codec, panel_span(bytes.data, min_t(size_t, bytes.len, PANEL_FRAME_MAX)));
		const size_t used = frame.len ? frame.len : 1;

		if (frame.kind >= PANEL_FRAME_REPLY && request.len)
			panel_codec_answers(codec, request, frame.payload);
		bytes = panel_span(bytes.data + used, bytes.len - used);
	}
}

/* Whatever the payload holds, it makes one frame, for the display that was meant. */
static void check_build(const struct panel_codec *codec, int id, u32 flags,
			struct panel_span payload)
{
	u8 out[PANEL_FRAME_MAX];
	const struct panel_frame built = panel_codec_build(codec, out, id, flags, payload);
	const struct panel_span bytes = panel_span(out, built.len);
	const struct panel_frame seen = panel_codec_scan_sent(codec, bytes, room);

	assert(built.len && panel_span_equal(built.payload, payload));
	/* Of several forms, an earlier one may fit the same bytes. */
	if (!codec->table || panel_count_forms(codec->table->requests) == 1) {
		assert(seen.kind > PANEL_FRAME_BAD && seen.len == built.len);
		assert(seen.id == id || (id == PANEL_ID_ALL && seen.id == codec->shared_id));
		assert(panel_span_equal(seen.payload, payload));
		assert(panel_span_equal(seen.body, built.body));
	}
	check_scan(codec, payload, bytes);
}

void fuzz_codec(const struct panel_codec *codec, struct panel_span input)
{
	struct panel_span payload;

	if (input.len < 2)
		return;
	/* The first byte splits the rest into a payload and what comes back. */
	payload = panel_span(input.data + 1,
			     min_t(size_t, input.data[0] + input.data[0] / 8, input.len - 1));
	if (panel_codec_classify(codec, payload) == PANEL_PAYLOAD_INVALID) {
		payload.len = 0;
	} else {
		if (codec->max_id)
			check_build(codec, codec->max_id, 0, payload);
		if (codec->broadcasts)
			check_build(codec, PANEL_ID_ALL, PANEL_CMD_SHORT_ADDRESS, payload);
		check_build(codec, codec->unaddressed ? PANEL_ID_NONE : codec->min_id, 0, payload);
	}
	check_scan(codec, payload, panel_span(input.data + 1, input.len - 1));
}
