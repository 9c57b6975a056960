/* SPDX-License-Identifier: GPL-2.0 */
/* What has been said on one connection. A zeroed session is a new one. */
#ifndef PANELCTL_NET_SESSION_H
#define PANELCTL_NET_SESSION_H

#include "lan.h"
#include "mdc.h"

struct session {
	/* The scheme sets these with its events. */
	bool wants_password;
	const uint8_t *frame;
	size_t frame_len;
	/* The scheme's own. */
	struct lan lan;
	struct mdc mdc;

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
