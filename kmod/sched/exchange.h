/* SPDX-License-Identifier: GPL-2.0 */
/* One request on the line: frames and the time go in, its outcome comes out. */
#ifndef PANEL_EXCHANGE_H
#define PANEL_EXCHANGE_H

#include "display.h"
#include "frames.h"

/* The request that is on the line, or was last. */
struct panel_exchange {
	struct panel_display *display;
	struct panel_frame frame;
	bool open;
	size_t written;
	u64 started_at;
	/* When its last byte will have left. */
	u64 sent_at;
	u64 deadline;
	/* Its own bytes have come back, and whether that will do as the answer. */
	bool own_bytes_seen;
	bool own_bytes_answer;
	bool noise;
	/* How often the display has said that its reply is to follow. */
	u8 waits;
	u8 bytes[PANEL_FRAME_MAX];
	struct panel_question question;
};

/* exchange.c: sending, time-outs and gaps */
void panel_exchange_start(struct panel_exchange *exchange, struct panel_display *display, u64 now);
void panel_exchange_wrote(struct panel_exchange *exchange, size_t len, u64 now);
bool panel_exchange_overdue(struct panel_exchange *exchange, const struct panel_frames *frames,
			    u64 now);
void panel_exchange_expire(struct panel_exchange *exchange, struct panel_answer *answer, u64 now);
void panel_exchange_end(struct panel_exchange *exchange, struct panel_answer *answer, u64 now);
void panel_exchange_report(const struct panel_exchange *exchange, enum panel_traffic way,
			   const u8 *bytes, const struct panel_frame *frame);

/* match.c: telling the answer from all else that arrives */
bool panel_exchange_hear(struct panel_exchange *exchange, const struct panel_heard *heard,
			 struct panel_answer *answer, u64 now);

#endif
