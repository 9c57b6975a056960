// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <string.h>

#include "session.h"

static_assert(LAN_LINE_SIZE <= SCHEME_REQUEST_MAX, "a wrapped request must fit");

static int tcp_wrap(struct session *session __attribute__((unused)),
		    const struct credentials *credentials __attribute__((unused)),
		    const uint8_t *request, size_t len, uint8_t out[SCHEME_REQUEST_MAX])
{
	memcpy(out, request, len);
	return (int)len;
}

static enum session_event panasonic_receive(struct session *session, const uint8_t **data,
					    const uint8_t *end __attribute__((unused)))
{
	const enum session_event event = lan_receive(&session->lan, *(*data)++);

	session->wants_password = session->lan.nonce[0];
	session->frame = session->lan.frame;
	session->frame_len = session->lan.frame_len;
	return event;
}

static int panasonic_wrap(struct session *session, const struct credentials *credentials,
			  const uint8_t *request, size_t len, uint8_t out[SCHEME_REQUEST_MAX])
{
	return lan_request(&session->lan, credentials, request, len, out);
}

const struct scheme *scheme_of(const struct net_address *address)
{
	static const struct scheme schemes[] = {
		[NET_TCP] = { .receive = mdc_receive, .wrap = tcp_wrap },
		[NET_PANASONIC] = {
			.wrong_greeting = "the greeting is not that of a Panasonic display: check the port",
			.login_test = "\002QPW\003",
			.first = LAN_STX,
			.last = LAN_ETX,
			.receive = panasonic_receive,
			.wrap = panasonic_wrap,
		},
	};

	return &schemes[address->scheme];
}
