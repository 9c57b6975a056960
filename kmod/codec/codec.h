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
	/* "Done", "no" and "say again", which name no command. */
	PANEL_FRAME_DONE,
	PANEL_FRAME_REFUSED,
	PANEL_FRAME_RESEND,
	PANEL_FRAME_LAST = PANEL_FRAME_RESEND,
};

/**
 * struct panel_frame - where a frame lies in a buffer
 * @kind: what it is
 * @len: its bytes; at least 1 unless it is partial
 * @id: its address, PANEL_ID_NONE or PANEL_ID_ALL
 * @payload: within the buffer; empty for junk and bad frames
 */
struct panel_frame {
	enum panel_frame_kind kind;
	size_t len;
	int id;
	struct panel_span payload;
};

/**
 * struct panel_codec - one protocol
 * @name: as in model files
 * @min_id: the lowest address of a display
 * @max_id: the highest
 * @unaddressed: a lone display can do without an address
 * @binary: a payload may hold any byte
 * @checksummed: damage to a frame shows
 * @payload_len: of every request; 0 if lengths vary
 * @payload_max: of a request
 * @name_len: of a command's name; 0 if that is all that precedes the value
 * @classify: checks a payload whose length is in order
 * @build: frames a valid payload into PANEL_FRAME_MAX bytes at @out. @flags
 *	are PANEL_CMD_*.
 * @scan: says what @bytes, which are not empty, start with. It keeps no state,
 *	and no frame is partial at PANEL_FRAME_MAX bytes.
 * @answers: whether a PANEL_FRAME_REPLY belongs to a request
 *
 * Call the functions through panel_codec_*(), which check what goes in and out.
 */
struct panel_codec {
	const char *name;
	u8 min_id;
	u8 max_id;
	bool unaddressed;
	bool binary;
	bool checksummed;
	size_t payload_len, payload_max, name_len;
	enum panel_payload_class (*classify)(struct panel_span payload);
	struct panel_frame (*build)(u8 *out, int id, u32 flags, struct panel_span payload);
	struct panel_frame (*scan)(struct panel_span bytes);
	bool (*answers)(struct panel_span request, struct panel_span reply);
};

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
struct panel_frame panel_codec_scan(const struct panel_codec *codec, struct panel_span bytes);
bool panel_codec_answers(const struct panel_codec *codec, struct panel_span request,
			 struct panel_span reply);

/* Shared by the codecs. */

#define PANEL_ID_DIGITS 3

static inline struct panel_frame panel_frame(enum panel_frame_kind kind, size_t len, int id,
					     struct panel_span payload)
{
	return (struct panel_frame){ .kind = kind, .len = len, .id = id, .payload = payload };
}

static inline struct panel_frame panel_no_frame(enum panel_frame_kind kind, size_t len)
{
	return panel_frame(kind, len, PANEL_ID_NONE, PANEL_TEXT(""));
}

u8 *panel_codec_put_id(u8 *out, int id);
bool panel_codec_take_id(struct panel_span *span, int *id);
struct panel_frame panel_codec_scan_text(struct panel_span bytes, u8 start, u8 end, size_t longest);

#endif
