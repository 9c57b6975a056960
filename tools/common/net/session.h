/* SPDX-License-Identifier: GPL-2.0 */
/* What has been said on one connection. A new session is zeroed but for what the link sets. */
#ifndef PANELCTL_NET_SESSION_H
#define PANELCTL_NET_SESSION_H

#include "lan.h"
#include "mdc.h"
#include "pjlink.h"
#include "prompt.h"
#include "tcp.h"

/* What one connection's login leaves for the next. It is zeroed when the password is refused. */
struct session_memory {
	/* The display has accepted the password, and not refused it since. */
	bool proven;
	struct pjlink_memory pjlink;
};

struct session {
	/* The link sets these. @credentials is NULL if no file is named. */
	const struct credentials *credentials;
	struct session_memory *memory;

	/* The scheme sets these with its events. */
	bool wants_password;
	/* A password, or something made from it, has gone out. */
	bool tried;
	const uint8_t *frame;
	size_t frame_len;
	/* The scheme's own. */
	struct lan lan;
	struct mdc mdc;
	struct prompt prompt;
	struct pjlink pjlink;
	struct tcp_start start;

	bool greeted;
	/* What came before the first request, unless it was the scheme's greeting. */
	uint8_t greeting[FOREIGN_GREETING_MAX];
	size_t greeting_len;
};

void session_keep_greeting(struct session *session, const uint8_t *data, size_t len);
/* Why the other end is of no use: in its own words if it has said any, else @otherwise. */
const char *session_complaint(const struct session *session, const char *otherwise,
			      char why[NET_WHY_SIZE]);

#endif
