/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a tcp:// connection says: nothing but the line's bytes, unless it starts
 * with Samsung's call for TLS and a PIN. A zeroed struct mdc is a new connection.
 */
#ifndef PANELCTL_NET_MDC_H
#define PANELCTL_NET_MDC_H

#include "scheme.h"

struct mdc {
	enum {
		MDC_START,
		/* From here on, the bytes are those within TLS. */
		MDC_VERDICT,
		MDC_FRAMES,
	} stage;
	/* Held back, since it may become the greeting or the verdict on the PIN. */
	uint8_t held[32];
	size_t held_len;
};

/* As a scheme's receive(). */
enum session_event mdc_receive(struct session *session, const uint8_t **data, const uint8_t *end);

#endif
