/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A codec knows a protocol's framing, addressing and checksum, and no commands. */
#ifndef PANEL_CODEC_H
#define PANEL_CODEC_H

#include "base.h"

#define PANEL_FRAME_MAX PANEL_EVENT_DATA_MAX

/* What the form of a payload shows. */
enum panel_payload_class {
	PANEL_PAYLOAD_INVALID,
	PANEL_PAYLOAD_QUERY,
	PANEL_PAYLOAD_COMMAND,
	PANEL_PAYLOAD_EITHER = PANEL_PAYLOAD_QUERY | PANEL_PAYLOAD_COMMAND,
};

enum panel_frame_kind {
	/* The start of a frame, perhaps: more bytes are needed. */
	PANEL_FRAME_PARTIAL,
	/* Bytes outside any frame. */
	PANEL_FRAME_JUNK,
	/* A frame that is cut short, malformed or fails its checksum. */
	PANEL_FRAME_BAD,
	/* A request, which only an echo brings back. */
	PANEL_FRAME_REQUEST,
	/* A reply that names its command. */
	PANEL_FRAME_REPLY,
	/* "Done", "no" and "say again", which need not name the command. */
	PANEL_FRAME_DONE,
	PANEL_FRAME_REFUSED,
	PANEL_FRAME_RESEND,
	/* "Not now", and "the real reply follows". */
	PANEL_FRAME_BUSY,
	PANEL_FRAME_WAIT,
	PANEL_FRAME_LAST = PANEL_FRAME_WAIT,
};

/**
 * struct panel_frame - where a frame lies in a buffer
 * @kind: what it is
 * @len: its bytes; at least 1 unless it is partial
 * @id: its address, PANEL_ID_NONE or PANEL_ID_ALL
 * @payload: in one piece; empty for junk and bad frames
 * @body: the stretch of the buffer from the payload's first byte to its last
 */
struct panel_frame {
	enum panel_frame_kind kind;
	size_t len;
	int id;
	struct panel_span payload;
	struct panel_span body;
};

struct panel_codec;

/**
 * struct panel_codec_ops - call them through panel_codec_*(), which check both ways
 * @classify: checks a payload whose length is in order
 * @build: frames a valid payload for a valid address into PANEL_FRAME_MAX bytes
 *	at @out. @flags are PANEL_CMD_*.
 * @scan: says what @bytes, which are not empty, start with. It keeps no state.
 *	If @sent, they are known to be no reply. A payload that other parts
 *	interrupt is joined at @room.
 * @reply_kind: the kind of a reply with this payload
 * @answers: whether a reply of any kind belongs to a request
 */
struct panel_codec_ops {
	enum panel_payload_class (*classify)(const struct panel_codec *codec,
					     struct panel_span payload);
	struct panel_frame (*build)(const struct panel_codec *codec, u8 *out, int id, u32 flags,
				    struct panel_span payload);
	struct panel_frame (*scan)(const struct panel_codec *codec, struct panel_span bytes,
				   bool sent, u8 *room);
	enum panel_frame_kind (*reply_kind)(const struct panel_codec *codec,
					    struct panel_span reply);
	bool (*answers)(const struct panel_codec *codec, struct panel_span request,
			struct panel_span reply);
};

/**
 * struct panel_codec - one protocol
 * @name: as in model files
 * @ops: its functions
 * @table: what they run, or NULL
 * @other: the same protocol as other displays frame it, whose @other is this; or NULL
 * @form: with @other: the one form of request, and of reply, that this codec uses
 * @min_id: the lowest address of a display
 * @max_id: the highest; below @min_id if there are none
 * @shared_id: the one that is written like the broadcast, or PANEL_ID_NONE
 * @unaddressed: a lone display can do without an address
 * @broadcasts: there is an address for all displays
 * @binary: a payload may hold any byte
 * @any_case: the case of letters in a reply says nothing
 * @checksummed: damage to a frame shows
 * @payload_len: of every frame; 0 if lengths vary
 * @payload_max: of any frame
 * @name_len: of a command's name; 0 if that is all that precedes the value
 */
struct panel_codec {
	const char *name;
	const struct panel_codec_ops *ops;
	const struct panel_framing *table;
	const struct panel_codec *other;
	u8 form;
	u8 min_id;
	u8 max_id;
	int shared_id;
	bool unaddressed;
	bool broadcasts;
	bool binary;
	bool any_case;
	bool checksummed;
	size_t payload_len, payload_max, name_len;
};

/* Those that are built in. */
extern const struct panel_codec panel_codec_stx;
extern const struct panel_codec panel_codec_a6;
extern const struct panel_codec panel_codec_gpo;

#define PANEL_CODECS 3
extern const struct panel_codec *const panel_codec_list[PANEL_CODECS];

const struct panel_codec *panel_codec_find(const char *name);
enum panel_payload_class panel_codec_classify(const struct panel_codec *codec,
					      struct panel_span payload);
struct panel_frame panel_codec_build(const struct panel_codec *codec, u8 out[PANEL_FRAME_MAX],
				     int id, u32 flags, struct panel_span payload);
struct panel_frame panel_codec_scan(const struct panel_codec *codec, struct panel_span bytes,
				    u8 room[PANEL_PAYLOAD_MAX]);
struct panel_frame panel_codec_scan_sent(const struct panel_codec *codec, struct panel_span bytes,
					 u8 room[PANEL_PAYLOAD_MAX]);
enum panel_frame_kind panel_codec_reply_kind(const struct panel_codec *codec,
					     struct panel_span reply);
bool panel_codec_answers(const struct panel_codec *codec, struct panel_span request,
			 struct panel_span reply);

/* As panel_span_take(), for a reply, whose letters may be in any case. */
static inline bool panel_codec_take(const struct panel_codec *codec, struct panel_span *reply,
				    struct panel_span head)
{
	if (!codec->any_case || reply->len < head.len)
		return panel_span_take(reply, head);
	for (size_t i = 0; i < head.len; i++)
		if (panel_upper(reply->data[i]) != panel_upper(head.data[i]))
			return false;
	return panel_span_take(reply, panel_span(reply->data, head.len));
}

static inline bool panel_is_noise(enum panel_frame_kind kind)
{
	return kind == PANEL_FRAME_JUNK || kind == PANEL_FRAME_BAD;
}

static inline struct panel_frame panel_frame(enum panel_frame_kind kind, size_t len, int id,
					     struct panel_span payload)
{
	return (struct panel_frame){ .kind = kind, .len = len, .id = id, .payload = payload };
}

static inline struct panel_frame panel_no_frame(enum panel_frame_kind kind, size_t len)
{
	return panel_frame(kind, len, PANEL_ID_NONE, PANEL_TEXT(""));
}

#endif
