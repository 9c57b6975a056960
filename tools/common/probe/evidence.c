// SPDX-License-Identifier: GPL-2.0
/* What was heard is sorted into echoes, sound frames and the rest, which is text or garbage. */
#include <disp_model.h>

#include "evidence.h"

#define STX 0x02
#define ETX 0x03
/* A shorter match with what was sent may be chance. */
#define ECHO_MIN 4
/* Plugging a cable in, or switching a display, makes up to this many bytes. */
#define GLITCH_MAX 2

struct sorting {
	size_t echoed, framed;
	unsigned int frames, damaged;
	struct record rest;
	uint8_t room[PANEL_PAYLOAD_MAX];
};

void record_add(struct record *record, const uint8_t *bytes, size_t len)
{
	len = min_t(size_t, len, sizeof(record->data) - record->len);
	if (len)
		memcpy(record->data + record->len, bytes, len);
	record->len += len;
}

bool frame_is_bare(const struct panel_frame *frame, const uint8_t *bytes)
{
	size_t len = frame->len;

	while (len && (bytes[len - 1] == '\r' || bytes[len - 1] == '\n'))
		len--;
	return frame->id == PANEL_ID_NONE && panel_is_text(panel_span(bytes, len));
}

static bool holds(const struct record *record, const uint8_t *bytes, size_t len)
{
	return memmem(record->data, record->len, bytes, len);
}

static size_t echo_len(const struct record *said, struct panel_span bytes)
{
	size_t len = ECHO_MIN;

	/* A terminal echoes a control character as ^B. */
	if (bytes.len > 1 && bytes.data[0] == '^' && bytes.data[1] >= '@' && bytes.data[1] <= '_')
		return holds(said, &(uint8_t){ bytes.data[1] - '@' }, 1) ? 2 : 0;
	while (len <= bytes.len && holds(said, bytes.data, len))
		len++;
	return len > ECHO_MIN ? len - 1 : 0;
}

/* A wrong speed yields so few different bytes that a length and a checksum often fit. */
static bool is_easily_faked(const struct panel_codec *codec)
{
	return codec->binary && codec->table->replies[0].parts[0].type != PANEL_PART_LITERAL;
}

/* The frame that @bytes start with, in any protocol; else one of no bytes. */
static struct panel_frame find_frame(const struct evidence *evidence, struct panel_span bytes,
				     const struct panel_codec **codec, struct sorting *sorting)
{
	struct panel_frame frame;

	for (size_t i = 0; i < PANEL_CODECS + evidence->n_models; i++) {
		*codec = i < PANEL_CODECS ? panel_codec_list[i] :
					    evidence->models[i - PANEL_CODECS]->protocol;
		if (evidence->n_models > 1 && is_easily_faked(*codec))
			continue;
		/* The first byte rules most out, where a scan would run on to the end of the junk. */
		frame = panel_codec_scan(*codec, panel_span(bytes.data, 1), sorting->room);
		if (frame.kind == PANEL_FRAME_PARTIAL)
			frame = panel_codec_scan(*codec, bytes, sorting->room);
		/* Without a start byte, "HTTP/1.1 400 Bad Request" ends in a sound request. */
		if (frame.kind == PANEL_FRAME_REQUEST && panel_is_printable(bytes.data[0]))
			continue;
		/* A modem says ERROR too, so a bare word proves no protocol. */
		if (frame.kind > PANEL_FRAME_BAD && !frame_is_bare(&frame, bytes.data))
			return frame;
		/* Among many protocols, one would take garbage for its own damaged frames. */
		if (i < PANEL_CODECS || evidence->n_models == 1)
			sorting->damaged += frame.kind == PANEL_FRAME_BAD && (*codec)->checksummed;
	}
	/* A projector's reply may be one or two characters, which is too short for the codec. */
	*codec = panel_codec_find("stx");
	for (size_t len = 3; len <= 4 && len <= bytes.len; len++)
		if (bytes.data[0] == STX && bytes.data[len - 1] == ETX &&
		    panel_is_text(panel_span(bytes.data + 1, len - 2)))
			return panel_no_frame(PANEL_FRAME_REPLY, len);
	return panel_no_frame(PANEL_FRAME_JUNK, 0);
}

/* Text between two control bytes is shown as <text>, a binary frame in hex, and others as they are. */
static void show_frame(struct verdict *verdict, const struct panel_codec *codec,
		       struct panel_span frame)
{
	verdict->protocol = codec->name;
	if (codec->binary || panel_is_printable(frame.data[0]))
		disp_payload_format(codec, frame.data, frame.len, verdict->frame,
				    sizeof(verdict->frame));
	else
		snprintf(verdict->frame, sizeof(verdict->frame), "<%.*s>",
			 (int)min_t(size_t, frame.len - 2, sizeof(verdict->frame) - 3),
			 frame.data + 1);
}

static void sort(const struct evidence *evidence, struct sorting *sorting, struct verdict *verdict)
{
	const struct record *heard = &evidence->heard;

	for (size_t at = 0, len; at < heard->len; at += len) {
		const struct panel_span bytes = panel_span(heard->data + at, heard->len - at);
		const struct panel_codec *codec;
		const struct panel_frame frame = find_frame(evidence, bytes, &codec, sorting);

		len = frame.len ? frame.len : echo_len(&evidence->said, bytes);
		if (!len) {
			record_add(&sorting->rest, bytes.data, ++len);
		} else if (!frame.len || holds(&evidence->said, bytes.data, len)) {
			sorting->echoed += len;
		} else {
			sorting->framed += len;
			if (!sorting->frames++ || frame.kind != PANEL_FRAME_REFUSED)
				show_frame(verdict, codec, panel_span(bytes.data, len));
		}
	}
}

/* A greeting may reach us by two ways, or with each connection. */
static struct panel_span without_repeats(const struct record *record)
{
	const uint8_t *data = record->data;

	for (size_t period = ECHO_MIN; 2 * period <= record->len; period++) {
		size_t at = 0;

		while (at + 2 * period <= record->len &&
		       !memcmp(data + at, data + at + period, period))
			at += period;
		/* A run of one byte is no greeting. */
		if (at && memcmp(data, data + 1, period) != 0)
			return panel_span(data + at, record->len - at);
	}
	return panel_span(data, record->len);
}

struct verdict evidence_weigh(const struct evidence *evidence)
{
	const struct record *said = &evidence->said, *heard = &evidence->heard;
	struct verdict verdict = {};
	struct sorting sorting = {};
	struct panel_span rest;
	bool text;

	if (holds(said, heard->data, heard->len))
		sorting.echoed = heard->len;
	else
		sort(evidence, &sorting, &verdict);
	rest = without_repeats(&sorting.rest);
	text = foreign_explain(rest.data, rest.len, &verdict.foreign);
	/* Garbage may hold one frame by chance. */
	verdict.framed = sorting.frames > 1 || sorting.damaged;

	if (sorting.frames && (text || sorting.framed >= sorting.rest.len))
		verdict.outcome = PROBE_NO_MODEL;
	else if (sorting.rest.len > GLITCH_MAX)
		verdict.outcome = text ? PROBE_FOREIGN : PROBE_GARBAGE;
	else
		/* The end of the last query may still be on its way back. */
		verdict.outcome = 2 * sorting.echoed > said->len ? PROBE_LOOPBACK : PROBE_SILENT;
	return verdict;
}
