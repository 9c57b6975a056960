/* SPDX-License-Identifier: GPL-2.0 */
/* The one request that a link holds, gathered from the line's bytes. */
#ifndef PANELCTL_NET_REQUEST_H
#define PANELCTL_NET_REQUEST_H

#include "scheme.h"

struct request {
	uint8_t data[SCHEME_REQUEST_MAX];
	size_t len;
	/* Its length on the socket once sent, else 0. */
	size_t sent;
	int64_t expires_ms;
};

static inline bool request_waits(const struct request *request)
{
	return request->len && !request->sent;
}

static inline bool request_is_whole(const struct request *request, const struct scheme *scheme)
{
	return request->len && (!scheme->last || request->data[request->len - 1] == scheme->last);
}

static inline void request_add(struct request *request, const struct scheme *scheme, uint8_t byte,
			       int64_t now_ms)
{
	const bool starts = scheme->first && byte == scheme->first;

	if (request->sent || starts)
		request->len = request->sent = 0;
	if (!request->len)
		request->expires_ms = now_ms + NET_DELAY_MS;
	if (request->len < sizeof(request->data) && (request->len || starts || !scheme->first))
		request->data[request->len++] = byte;
}

#endif
