// SPDX-License-Identifier: GPL-2.0
/*
 * A binary frame may hold the bytes that start another protocol's frames. A
 * display's parser may be stricter than ours, and wait for the whole length or
 * for the terminator, whatever comes. So it is led to the end of that frame.
 */
#include <codec/table.h>

#include "clash.h"

/* Where the last frame that begins with @start would begin, even if only part of that is there. */
static const uint8_t *find_start(struct panel_span start, struct panel_span ours)
{
	for (size_t at = ours.len; at--;)
		if (!memcmp(ours.data + at, start.data, min_t(size_t, start.len, ours.len - at)))
			return ours.data + at;
	return NULL;
}

/* Where all frames have one length, a parser may count to that. */
static void close_by_terminator(const struct panel_codec *victim, struct panel_span sample,
				struct panel_span begun, struct disp_payload *closer)
{
	const uint8_t end = sample.data[sample.len - 1];

	if (!memchr(begun.data, end, begun.len))
		closer->len = victim->payload_len && sample.len > begun.len ?
				      sample.len - begun.len :
				      1;
	closer->len = min_t(size_t, closer->len, sizeof(closer->data));
	memset(closer->data, end, closer->len);
}

/* Zeros keep a length short. A byte that would make the frame sound is replaced. */
static void close_by_length(const struct panel_codec *victim, struct panel_span begun,
			    struct disp_payload *closer)
{
	uint8_t frame[PANEL_FRAME_MAX] = { 0 }, room[PANEL_PAYLOAD_MAX];
	enum panel_frame_kind kind;
	size_t len = begun.len;

	panel_span_put(frame, begun);
	while ((kind = panel_codec_scan_sent(victim, panel_span(frame, len), room).kind) ==
	       PANEL_FRAME_PARTIAL)
		len++;
	if (len > begun.len && !panel_is_noise(kind))
		frame[len - 1] = UINT8_MAX;
	disp_payload_add(closer, frame + begun.len, len - begun.len);
}

bool clash_find(const struct panel_codec *victim, struct panel_span sample, struct panel_span ours,
		struct disp_payload *closer)
{
	const struct panel_form *form = victim->table ? victim->table->requests : NULL;
	const uint8_t *start;
	struct panel_span begun;

	if (form && form->parts[0].type != PANEL_PART_LITERAL)
		return false;
	start = find_start(panel_span(sample.data, form ? form->parts[0].bytes.len : 1), ours);
	if (!start)
		return false;
	begun = panel_span(start, ours.data + ours.len - start);
	closer->len = 0;
	if (form && !panel_form_find(form, PANEL_PART_END))
		close_by_length(victim, begun, closer);
	else
		close_by_terminator(victim, sample, begun, closer);
	return true;
}

struct panel_span clash_opener(const struct panel_codec *codec)
{
	const struct panel_form *form = codec->table ? codec->table->requests : NULL;
	const struct panel_part *end = form ? panel_form_find(form, PANEL_PART_END) : NULL;

	if (!end || form->parts[0].type == PANEL_PART_LITERAL)
		return PANEL_TEXT("");
	return panel_span_of(&end->bytes);
}
