/* SPDX-License-Identifier: GPL-2.0 */
/* PJLink's greeting and digests. Its requests and replies pass as they are. */
#ifndef PANELCTL_NET_PJLINK_H
#define PANELCTL_NET_PJLINK_H

#include "scheme.h"

#define PJLINK_TOKEN_LEN 8
#define PJLINK_NONCE_SIZE 16

struct pjlink_memory {
	enum {
		/* Version 2.10: SHA-256 of two nonces, if the device knows of that. */
		PJLINK_NEGOTIATE,
		/* These two are of the greeting's token. */
		PJLINK_MD5,
		PJLINK_SHA256,
	} digest;
	/* The other of those two has been refused. */
	bool other_refused;
};

struct pjlink {
	enum {
		PJLINK_GREETING,
		PJLINK_INQUIRED,
		PJLINK_READY,
	} stage;
	char token[PJLINK_TOKEN_LEN + 1];
	uint8_t their_nonce[PJLINK_NONCE_SIZE], our_nonce[PJLINK_NONCE_SIZE];
	/* The line so far, with room for its CR. One that fills it is dropped. */
	char line[PANEL_PAYLOAD_MAX];
	size_t line_len;
};

#endif
