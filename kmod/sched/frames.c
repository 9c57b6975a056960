// SPDX-License-Identifier: GPL-2.0
/* Received bytes, cut into frames. */

#include "frames.h"

/* After this long without a byte, the rest of a frame is not coming. */
#define QUIET_NS (200ULL * NSEC_PER_MSEC)

/* Takes as many of @bytes as fit. Then call panel_frames_next() until it has no more. */
void panel_frames_feed(struct panel_frames *frames, struct panel_span *bytes, u64 now)
{
	const size_t len = min_t(size_t, bytes->len, sizeof(frames->bytes) - frames->len);

	memcpy(frames->bytes + frames->len, bytes->data, len);
	frames->len += len;
	frames->quiet_at = now + QUIET_NS + panel_wire_time(frames->model, 1);
	bytes->data += len;
	bytes->len -= len;
}

bool panel_frames_next(struct panel_frames *frames, u64 now, struct panel_heard *heard)
{
	struct panel_frame frame;

	frames->len -= frames->given;
	frames->stale -= min_t(size_t, frames->stale, frames->given);
	memmove(frames->bytes, frames->bytes + frames->given, frames->len);
	frames->given = 0;
	if (!frames->len)
		return false;

	frame = panel_codec_scan(frames->codec, panel_span(frames->bytes, frames->len),
				 frames->payload);
	if (frame.kind == PANEL_FRAME_PARTIAL) {
		if (now < frames->quiet_at)
			return false;
		frame = panel_no_frame(PANEL_FRAME_BAD, 1);
	}
	frames->given = frame.len;
	heard->frame = frame;
	heard->bytes = panel_span(frames->bytes, frame.len);
	heard->stale = frames->stale;
	return true;
}
