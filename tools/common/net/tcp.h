/* SPDX-License-Identifier: GPL-2.0 */
/* A tcp:// connection carries the line's bytes, unless its first ones call for a login. */
#ifndef PANELCTL_NET_TCP_H
#define PANELCTL_NET_TCP_H

#include "scheme.h"

struct tcp_start {
	enum {
		TCP_UNDECIDED,
		/* From here on, the bytes are those within TLS. */
		TCP_PIN,
		TCP_PROMPTS,
		TCP_FRAMES,
	} stage;
	/* Held back, since it may become such a call. */
	char held[32];
	size_t held_len;
};

#endif
