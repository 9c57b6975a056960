// SPDX-License-Identifier: GPL-2.0
/*
 * A binary frame may hold the bytes that start another protocol's frames, and
 * where there is no start byte, every byte does. That has two dangers. A parser
 * may wait for the whole length or for the terminator, whatever comes, and so miss
 * its own query. And one that looks for a frame at every byte finds a correct
 * checksum once in 256 tries, so a long search is sure to hold a few.
 */
#include <codec/table.h>

#include "stream.h"

/* Stands in for a zero that would be a correct checksum. No shipped protocol starts with it. */
#define SPOILER 0x04
#define SHIFTS_MAX 8
/* On a slow line, no more time than this is spent on one frame that may not even be open. */
#define CLOSING_MAX_MS 400

/* What is about to be written, after the last bytes that were. */
struct draft {
	uint8_t bytes[4 * PANEL_FRAME_MAX];
	size_t written, len;
};

void parser_init(struct parser *parser, const struct panel_codec *codec, struct panel_span sample)
{
	static const uint8_t etx = 0x03;
	const struct panel_form *forms = codec->table ? codec->table->requests : NULL;
	const struct panel_part *last = forms ? panel_form_end(forms) - 1 : NULL;
	uint8_t room[PANEL_PAYLOAD_MAX];

	*parser = (struct parser){
		.codec = codec,
		.usual = sample.len,
		.longest = min_t(size_t, sample.len + codec->payload_max, PANEL_FRAME_MAX),
	};
	for (size_t i = 0; i < ARRAY_SIZE(parser->opens); i++)
		parser->opens[i] =
			panel_codec_scan_sent(codec, panel_span(&(uint8_t){ i }, 1), room).kind ==
			PANEL_FRAME_PARTIAL;
	if (!forms) {
		parser->starts = (struct panel_bytes){ .len = 1, .data = { sample.data[0] } };
		parser->end = panel_span(&etx, 1);
		return;
	}
	if (last->type == PANEL_PART_END || last->type == PANEL_PART_LITERAL)
		parser->end = panel_span_of(&last->bytes);
	for (size_t i = 0; i < panel_count_forms(forms); i++)
		if (forms[i].parts[0].type == PANEL_PART_LITERAL)
			parser->starts.data[parser->starts.len++] = forms[i].parts[0].bytes.data[0];
}

static bool is_start(const struct parser *parser, uint8_t byte)
{
	return memchr(parser->starts.data, byte, parser->starts.len);
}

bool parser_is_started_by(const struct parser *parser, struct panel_span bytes)
{
	for (size_t i = 0; i < bytes.len; i++)
		if (is_start(parser, bytes.data[i]))
			return true;
	return false;
}

/*
 * After a start byte, it may count a whole request before it looks for the terminator.
 * And if that is a line end, it may read a line before it looks for the start byte.
 */
static void feed_terminated(struct parser *parser, uint8_t byte)
{
	const uint8_t end = parser->end.data[parser->end.len - 1];
	const bool ends = byte == end;

	if (is_start(parser, byte))
		parser->owed = parser->usual;
	else if (parser->owed > 1)
		parser->owed--;
	else if (ends || !parser->starts.len || end == '\r' || end == '\n')
		parser->owed = !ends;
}

/* It may believe any length. */
static void feed_counted(struct parser *parser, uint8_t byte)
{
	parser->owed -= !!parser->owed;
	if (!parser->starts.len) {
		parser->owed = max_t(size_t, parser->owed, byte);
	} else if (is_start(parser, byte)) {
		parser->header = parser->usual;
		parser->owed = max_t(size_t, parser->owed, byte + parser->usual);
	} else if (parser->header) {
		parser->owed = max_t(size_t, parser->owed, byte + parser->header--);
	}
}

void stream_lose_track(struct stream *stream)
{
	const size_t most = CLOSING_MAX_MS * stream->wire->baud / (1000 * WIRE_BITS_PER_BYTE);

	for (size_t i = 0; i < stream->n_parsers; i++) {
		struct parser *parser = stream->parsers[i];

		if (parser->end.len)
			parser->owed = parser->starts.len ? parser->usual : 1;
		else
			parser->owed = min_t(size_t, UINT8_MAX + parser->usual, most);
	}
}

/* Whether a frame with a correct checksum would end within @more, other than all of that. */
static bool completes(const struct parser *parser, const struct draft *draft, size_t more)
{
	uint8_t room[PANEL_PAYLOAD_MAX];

	for (size_t at = draft->len - min_t(size_t, draft->len, parser->longest);
	     at < draft->len + more; at++) {
		struct panel_frame frame;

		if (!parser->opens[draft->bytes[at]])
			continue;
		frame = panel_codec_scan_sent(parser->codec,
					      panel_span(draft->bytes + at, draft->len + more - at),
					      room);
		if (frame.kind > PANEL_FRAME_BAD && at + frame.len > draft->len &&
		    (at != draft->len || frame.len != more))
			return true;
	}
	return false;
}

static void write_draft(struct stream *stream, struct draft *draft)
{
	if (draft->len > draft->written)
		wire_write(stream->wire, draft->bytes + draft->written,
			   draft->len - draft->written);
	draft->len = draft->written = wire_recall(stream->wire, draft->bytes, PANEL_FRAME_MAX);
}

/* Appends @bytes if that is safe. They are a whole frame to the protocol of @own, if any. */
static bool append(struct stream *stream, struct draft *draft, struct panel_span bytes,
		   const struct parser *own)
{
	if (draft->len + bytes.len > sizeof(draft->bytes))
		write_draft(stream, draft);
	panel_span_put(draft->bytes + draft->len, bytes);
	for (size_t i = 0; i < stream->n_parsers; i++)
		if (stream->parsers[i]->codec->checksummed &&
		    completes(stream->parsers[i], draft, bytes.len))
			return false;
	draft->len += bytes.len;
	for (size_t i = 0; i < stream->n_parsers; i++) {
		struct parser *parser = stream->parsers[i];

		if (own && same_protocol(own->codec, parser->codec)) {
			parser->owed = parser->header = 0;
			continue;
		}
		for (size_t j = 0; j < bytes.len; j++)
			(parser->end.len ? feed_terminated : feed_counted)(parser, bytes.data[j]);
	}
	return true;
}

static void append_filler(struct stream *stream, struct draft *draft, const struct parser *parser)
{
	static const uint8_t zero;

	if (append(stream, draft, parser->end.len ? parser->end : panel_span(&zero, 1), NULL))
		return;
	for (uint8_t byte = SPOILER; byte < SPOILER + SHIFTS_MAX; byte++)
		if (append(stream, draft, panel_span(&byte, 1), NULL))
			return;
}

static void append_closing(struct stream *stream, struct draft *draft, const struct parser *parser)
{
	/* A framing file may make its own filler start a frame. */
	for (size_t i = 0; parser->owed && i < 2 * PANEL_FRAME_MAX; i++)
		append_filler(stream, draft, parser);
}

void stream_close(struct stream *stream, struct parser *parser)
{
	struct draft draft = {};

	write_draft(stream, &draft);
	append_closing(stream, &draft, parser);
	write_draft(stream, &draft);
}

void stream_send(struct stream *stream, struct parser *parser, struct panel_span frame)
{
	struct draft draft = {};

	write_draft(stream, &draft);
	for (int shifts = 0; frame.len && shifts < SHIFTS_MAX; shifts++) {
		append_closing(stream, &draft, parser);
		write_draft(stream, &draft);
		if (append(stream, &draft, frame, parser))
			break;
		append_filler(stream, &draft, parser);
	}
	write_draft(stream, &draft);
}
