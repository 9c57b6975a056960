/* SPDX-License-Identifier: GPL-2.0 */
/* What the bytes of one protocol do to the parser of another, as far as its framing shows. */
#ifndef PANELCTL_STREAM_H
#define PANELCTL_STREAM_H

#include "wire.h"

/* The most stubborn parser that a display of one protocol may have. */
struct parser {
	const struct panel_codec *codec;
	/* The bytes that start a request; none if any byte may. */
	struct panel_bytes starts;
	/* Those with which a sound one may begin. */
	bool opens[UINT8_MAX + 1];
	/* The bytes that end one; none if only its length does. */
	struct panel_span end;
	/* Of the power query, and of any request. */
	size_t usual, longest;
	/* How many terminators, or else zeros, are sure to bring it to the end of its frame. */
	size_t owed;
	/* So many of the next bytes may be taken for a length. */
	size_t header;
};

struct stream {
	struct wire *wire;
	struct parser **parsers;
	size_t n_parsers;
};

/* @sample is a request in @codec. */
void parser_init(struct parser *parser, const struct panel_codec *codec, struct panel_span sample);
/* Whether @bytes would start a frame. False where there is no start byte. */
bool parser_is_started_by(const struct parser *parser, struct panel_span bytes);

/* After a change of speed, any parser may be anywhere. */
void stream_lose_track(struct stream *stream);
/* Leads @parser to the end of the frame that others' bytes may have started. */
void stream_close(struct stream *stream, struct parser *parser);
/* Does that, and sends @frame. It is withheld if it cannot help completing a second one. */
void stream_send(struct stream *stream, struct parser *parser, struct panel_span frame);

#endif /* PANELCTL_STREAM_H */
