// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "session.h"

const struct scheme *scheme_of(const struct net_address *address)
{
	static const struct scheme *const schemes[] = {
		[NET_TCP] = &scheme_tcp,
		[NET_PANASONIC] = &scheme_panasonic,
		[NET_PJLINK] = &scheme_pjlink,
	};

	return schemes[address->scheme];
}

void session_keep_greeting(struct session *session, const uint8_t *data, size_t len)
{
	len = MIN(len, sizeof(session->greeting) - session->greeting_len);
	memcpy(session->greeting + session->greeting_len, data, len);
	session->greeting_len += len;
}

const char *session_complaint(const struct session *session, const char *otherwise,
			      char why[NET_WHY_SIZE])
{
	struct foreign foreign;

	if (!foreign_explain(session->greeting, session->greeting_len, &foreign))
		return otherwise;
	snprintf(why, NET_WHY_SIZE, "%s; %s", foreign.cause,
		 foreign.remedy ? foreign.remedy : otherwise);
	return why;
}
