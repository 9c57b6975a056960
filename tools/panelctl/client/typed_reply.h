/* SPDX-License-Identifier: GPL-2.0 */
/* A display's replies as a person copies them from a manual or a log. */
#ifndef PANELCTL_TYPED_REPLY_H
#define PANELCTL_TYPED_REPLY_H

#include <disp_model.h>

struct typed_reply {
	/* Of a protocol with two framings, the one that the reply is in. */
	const struct panel_codec *codec;
	uint8_t bytes[DISP_STEPS_MAX * PANEL_FRAME_MAX];
	/* Those from @at to @len are not taken yet. */
	size_t at, len;
	uint8_t room[PANEL_PAYLOAD_MAX];
};

/* These return 0, or a negative errno with disp_error_message() set. */

/* Reads hex bytes, or text with \r, \xNN and <CR>. A missing line end is added. */
int typed_reply_read(struct typed_reply *reply, const struct panel_codec *codec, const char *text);
/* Takes the next frame, or says where the bytes part from the protocol. */
int typed_reply_next(struct typed_reply *reply, struct panel_frame *frame,
		     struct panel_span *bytes);

#endif
