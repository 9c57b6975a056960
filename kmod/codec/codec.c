// SPDX-License-Identifier: LGPL-2.1-or-later
/* The codecs that are built in, and the checks around every codec. */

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
	return codec->ops->classify(codec, payload);
}

static bool is_within(struct panel_span inner, struct panel_span outer)
{
	/* As numbers, a place before @outer is far beyond it. */
	const size_t at = (uintptr_t)inner.data - (uintptr_t)outer.data;

	return inner.len && at <= outer.len && inner.len <= outer.len - at;
}

/* Whether @frame lies within @bytes, with a payload there or at @room that callers can copy. */
static bool is_sound(struct panel_frame *frame, struct panel_span bytes, struct panel_span room)
{
	if (!frame->body.len)
		frame->body = frame->payload;
	return frame->len <= bytes.len && frame->id >= PANEL_ID_ALL &&
	       is_within(frame->body, panel_span(bytes.data, frame->len)) &&
	       frame->payload.len <= PANEL_PAYLOAD_MAX &&
	       (is_within(frame->payload, frame->body) || is_within(frame->payload, room));
}

static bool is_address(const struct panel_codec *codec, int id)
{
	if (id == PANEL_ID_NONE)
		return codec->unaddressed;
	return id == PANEL_ID_ALL ? codec->broadcasts : id >= codec->min_id && id <= codec->max_id;
}

/* Frames a request. If that cannot be done, it is a PANEL_FRAME_BAD of no bytes. */
struct panel_frame panel_codec_build(const struct panel_codec *codec, u8 out[PANEL_FRAME_MAX],
				     int id, u32 flags, struct panel_span payload)
{
	struct panel_frame frame;

	if (!is_address(codec, id) || panel_codec_classify(codec, payload) == PANEL_PAYLOAD_INVALID)
		return panel_no_frame(PANEL_FRAME_BAD, 0);
	frame = codec->ops->build(codec, out, id, flags, payload);
	if (frame.kind != PANEL_FRAME_REQUEST ||
	    !is_sound(&frame, panel_span(out, PANEL_FRAME_MAX), payload))
		return panel_no_frame(PANEL_FRAME_BAD, 0);
	return frame;
}

static struct panel_frame scan(const struct panel_codec *codec, struct panel_span bytes, bool sent,
			       u8 *room)
{
	struct panel_frame frame;

	if (!bytes.len)
		return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
	bytes.len = min_t(size_t, bytes.len, PANEL_FRAME_MAX);
	frame = codec->ops->scan(codec, bytes, sent, room);
	if (frame.kind == PANEL_FRAME_PARTIAL) {
		if (bytes.len < PANEL_FRAME_MAX)
			return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
	} else if (panel_is_noise(frame.kind)) {
		if (frame.len && frame.len <= bytes.len)
			return panel_no_frame(frame.kind, frame.len);
	} else if (frame.kind <= PANEL_FRAME_LAST &&
		   is_sound(&frame, bytes, panel_span(room, PANEL_PAYLOAD_MAX))) {
		return frame;
	}
	return panel_no_frame(PANEL_FRAME_BAD, 1);
}

/*
 * Says what @bytes start with. Whatever the codec does, the result is partial
 * only while more bytes can help, and otherwise takes 1 to @bytes.len bytes.
 * The payload lasts as long as both @bytes and @room.
 */
struct panel_frame panel_codec_scan(const struct panel_codec *codec, struct panel_span bytes,
				    u8 room[PANEL_PAYLOAD_MAX])
{
	return scan(codec, bytes, false, room);
}

/* The same for bytes that go to a display, which in some protocols look like a reply's. */
struct panel_frame panel_codec_scan_sent(const struct panel_codec *codec, struct panel_span bytes,
					 u8 room[PANEL_PAYLOAD_MAX])
{
	return scan(codec, bytes, true, room);
}

enum panel_frame_kind panel_codec_reply_kind(const struct panel_codec *codec,
					     struct panel_span reply)
{
	return reply.len ? codec->ops->reply_kind(codec, reply) : PANEL_FRAME_BAD;
}

/* Whether the payload of a reply belongs to that of a valid request. */
bool panel_codec_answers(const struct panel_codec *codec, struct panel_span request,
			 struct panel_span reply)
{
	return reply.len && codec->ops->answers(codec, request, reply);
}
