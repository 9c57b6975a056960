/* SPDX-License-Identifier: GPL-2.0 */
/* Every rule for when a reply, or the lack of one, is not to be believed. */
#ifndef PANEL_DOUBT_H
#define PANEL_DOUBT_H

#include "display.h"

/* What a line has shown of itself. */
struct panel_doubt {
	/* Whether it sends our own bytes back. */
	enum panel_belief echoes;
	/* Good exchanges to go until it is trusted again. */
	u8 probation;
	/* Non-zero while replies have been coming faster than the baud rate allows. */
	u8 outruns_wire;
	/* How long its displays take to answer when they are quick. */
	u64 usual_delay;
	/* The last frame, to tell a repeat of it. */
	u64 last_at;
	size_t last_len;
	u8 last[PANEL_FRAME_MAX];
};

/* A frame that has the form of an answer, and its timing. */
struct panel_candidate {
	const struct panel_display *asked;
	struct panel_span bytes;
	u64 asked_at;
	/* How long the display took to think: the round trip less the wire's part. */
	s64 delay;
};

/* What has happened on the line. */
void panel_doubt_note_trouble(struct panel_doubt *doubt);
void panel_doubt_note_frame(struct panel_doubt *doubt, struct panel_span bytes, u64 now);
void panel_doubt_note_answer(struct panel_doubt *doubt);
void panel_doubt_note_echo(struct panel_doubt *doubt, bool echoed);
void panel_doubt_note_timeout(struct panel_display *display, u64 now);

/* Whether a frame is the answer. */
bool panel_doubt_line_suspect(const struct panel_display *display, u64 now);
bool panel_doubt_is_same_as_last(const struct panel_doubt *doubt, struct panel_span bytes);
bool panel_doubt_is_repeat(const struct panel_candidate *reply);
bool panel_doubt_too_quick(const struct panel_candidate *reply);
bool panel_doubt_may_be_last_reply(const struct panel_candidate *reply,
				   const struct panel_question *question);
bool panel_doubt_own_bytes_answer(const struct panel_doubt *doubt, bool query);

/* What an answer proves to a job. */
bool panel_doubt_needs_second_reading(struct panel_job *job, const struct panel_answer *answer,
				      u64 now);
bool panel_doubt_off_acknowledged(const struct panel_job *job);
bool panel_doubt_may_lack_query(const struct panel_job *job);
bool panel_doubt_may_ignore_read(const struct panel_job *job, const struct panel_answer *answer,
				 enum panel_prop prop);
bool panel_doubt_may_be_ignored(const struct panel_job *job);
u32 panel_doubt_patience_ms(const struct panel_display *display, u32 timeout_ms);
void panel_doubt_note_query_failed(const struct panel_job *job, u64 now);
bool panel_doubt_rests_query(const struct panel_job *job, u64 now);
bool panel_doubt_can_read(const struct panel_job *job);
bool panel_doubt_unverifiable(const struct panel_job *job);
bool panel_doubt_tries_carrier(const struct panel_job *job, const struct panel_answer *answer);
u64 panel_doubt_unsteady_until(const struct panel_job *job, const struct panel_display *display);
u64 panel_doubt_busy_until(const struct panel_job *job);
u64 panel_doubt_gives_up_at(const struct panel_job *job);
u64 panel_doubt_excused_until(const struct panel_job *job);

static inline bool panel_doubt_excused(const struct panel_job *job, u64 now)
{
	return now < panel_doubt_excused_until(job);
}

#endif
