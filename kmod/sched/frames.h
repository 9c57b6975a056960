/* SPDX-License-Identifier: GPL-2.0 */
/* Received bytes, cut into frames. */
#ifndef PANEL_FRAMES_H
#define PANEL_FRAMES_H

#include "props.h"

struct panel_frames {
	const struct panel_model *model;
	/* That of the last request. */
	const struct panel_codec *codec;
	/* When an unfinished frame will count as cut short. */
	u64 quiet_at;
	size_t len;
	/* Bytes that were there before the request went out. */
	size_t stale;
	/* Bytes of the frame that was given out last. */
	size_t given;
	u8 bytes[PANEL_FRAME_MAX];
	u8 payload[PANEL_PAYLOAD_MAX];
};

/* A frame or a run of junk. It lasts until the next is asked for. */
struct panel_heard {
	struct panel_frame frame;
	struct panel_span bytes;
	/* It began before the request went out. */
	bool stale;
};

void panel_frames_feed(struct panel_frames *frames, struct panel_span *bytes, u64 now);
bool panel_frames_next(struct panel_frames *frames, u64 now, struct panel_heard *heard);

#endif
