// SPDX-License-Identifier: LGPL-2.1-or-later
/* The list of codecs, the checks around each, and what the text protocols have in common. */

#include "codec.h"

const struct panel_codec *const panel_codec_list[PANEL_CODECS] = {
	&panel_codec_stx,
	&panel_codec_a6,
	&panel_codec_gpo,
};

const struct panel_codec *panel_codec_find(const char *name)
{
	for (size_t i = 0; i < PANEL_CODECS; i++)
		if (!strcmp(panel_codec_list[i]->name, name))
			return panel_codec_list[i];
	return NULL;
}

enum panel_payload_class panel_codec_classify(const struct panel_codec *codec,
					      struct panel_span payload)
{
	if (!payload.len || payload.len > codec->payload_max || payload.len < codec->payload_len)
		return PANEL_PAYLOAD_INVALID;
	if (!codec->binary && !panel_is_text(payload))
		return PANEL_PAYLOAD_INVALID;
	return codec->classify(payload);
}

/* Whether @frame, with a payload that callers can copy, lies within @bytes. */
static bool is_sound(const struct panel_frame *frame, struct panel_span bytes)
{
	/* As numbers, a payload before the buffer is far beyond it. */
	const size_t at = (uintptr_t)frame->payload.data - (uintptr_t)bytes.data;

	return frame->len <= bytes.len && frame->len <= PANEL_FRAME_MAX && frame->payload.len &&
	       frame->payload.len <= PANEL_PAYLOAD_MAX && at <= frame->len &&
	       frame->payload.len <= frame->len - at && frame->id >= PANEL_ID_ALL;
}

/* Frames a request. If that cannot be done, it is a PANEL_FRAME_BAD of no bytes. */
struct panel_frame panel_codec_build(const struct panel_codec *codec, u8 out[PANEL_FRAME_MAX],
				     int id, u32 flags, struct panel_span payload)
{
	struct panel_frame frame;

	if (panel_codec_classify(codec, payload) == PANEL_PAYLOAD_INVALID)
		return panel_no_frame(PANEL_FRAME_BAD, 0);
	frame = codec->build(out, id, flags, payload);
	if (frame.kind != PANEL_FRAME_REQUEST ||
	    !is_sound(&frame, panel_span(out, PANEL_FRAME_MAX)))
		return panel_no_frame(PANEL_FRAME_BAD, 0);
	return frame;
}

/*
 * Says what @bytes start with. Whatever the codec does, the result is partial
 * only while more bytes can help, and otherwise takes 1 to @bytes.len bytes.
 */
struct panel_frame panel_codec_scan(const struct panel_codec *codec, struct panel_span bytes)
{
	struct panel_frame frame;

	if (!bytes.len)
		return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
	bytes.len = min_t(size_t, bytes.len, PANEL_FRAME_MAX);
	frame = codec->scan(bytes);
	if (frame.kind == PANEL_FRAME_PARTIAL) {
		if (bytes.len < PANEL_FRAME_MAX)
			return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
	} else if (frame.kind <= PANEL_FRAME_BAD) {
		if (frame.len && frame.len <= bytes.len)
			return panel_no_frame(frame.kind, frame.len);
	} else if (frame.kind <= PANEL_FRAME_LAST && is_sound(&frame, bytes)) {
		return frame;
	}
	return panel_no_frame(PANEL_FRAME_BAD, 1);
}

/* Whether the payload of a PANEL_FRAME_REPLY belongs to that of a valid request. */
bool panel_codec_answers(const struct panel_codec *codec, struct panel_span request,
			 struct panel_span reply)
{
	return reply.len && codec->answers(request, reply);
}

/* Three digits, of which 000 is the broadcast. */
u8 *panel_codec_put_id(u8 *out, int id)
{
	const int number = id == PANEL_ID_ALL ? 0 : id;

	*out++ = '0' + number / 100;
	*out++ = '0' + number / 10 % 10;
	*out++ = '0' + number % 10;
	return out;
}

bool panel_codec_take_id(struct panel_span *span, int *id)
{
	int number = 0;

	if (span->len < PANEL_ID_DIGITS)
		return false;
	for (size_t i = 0; i < PANEL_ID_DIGITS; i++) {
		if (span->data[i] < '0' || span->data[i] > '9')
			return false;
		number = number * 10 + span->data[i] - '0';
	}
	span->data += PANEL_ID_DIGITS;
	span->len -= PANEL_ID_DIGITS;
	*id = number ? number : PANEL_ID_ALL;
	return true;
}

/*
 * Finds printable text between @start and @end, and gives all of it as the
 * payload of a reply. A bad frame stops short of the byte that spoils it, which
 * may start the next frame.
 */
struct panel_frame panel_codec_scan_text(struct panel_span bytes, u8 start, u8 end, size_t longest)
{
	const u8 *first = memchr(bytes.data, start, bytes.len);

	if (first != bytes.data)
		return panel_no_frame(PANEL_FRAME_JUNK,
				      first ? (size_t)(first - bytes.data) : bytes.len);

	for (size_t i = 1; i < bytes.len; i++) {
		if (bytes.data[i] == end)
			return panel_frame(PANEL_FRAME_REPLY, i + 1, PANEL_ID_NONE,
					   panel_span(bytes.data + 1, i - 1));
		if (!panel_is_printable(bytes.data[i]) || i + 1 == longest)
			return panel_no_frame(PANEL_FRAME_BAD, i);
	}
	return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
}
