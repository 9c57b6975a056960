/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What differs between the kinds of address: the greeting, the login, and how
 * the line's frames are wrapped. A scheme does no I/O and reads no clock.
 */
#ifndef PANELCTL_NET_SCHEME_H
#define PANELCTL_NET_SCHEME_H

#include "credentials.h"

/* Room for a request, wrapped or not. */
#define SCHEME_REQUEST_MAX 1024

enum session_event {
	SESSION_NOTHING,
	/* Requests may be sent from now on. */
	SESSION_GREETED,
	/* @frame answers the request. */
	SESSION_REPLY,
	/* @frame answers nothing. */
	SESSION_UNASKED,
	/* @frame is our next step of the login, to be sent as it is. */
	SESSION_SAY,
	/* The login needs a new connection, and any request on this one was not obeyed. */
	SESSION_START_OVER,
	/* It takes no further client now. */
	SESSION_TURNED_AWAY,
	/* The other end wants TLS on this socket, and then a PIN. */
	SESSION_WANTS_TLS,
	SESSION_WRONG_PASSWORD,
	/* After too many wrong ones, it takes no PIN at all. */
	SESSION_LOCKED,
	/* The other end speaks something else. */
	SESSION_FOREIGN,
};

struct session;

struct scheme {
	/* If the other end speaks first: what to say when the greeting is another's. */
	const char *wrong_greeting;
	/* What to say when it refuses the password, and when it turns a connection away. */
	const char *refusal, *held;
	/* A harmless request, which shows whether the password is right. */
	const char *login_test;
	/* The first and last byte of each request, if it has to be whole. */
	uint8_t first, last;
	/* Other controllers need its one connection, so an idle one that it closes stays closed. */
	bool shared;

	/* Takes one or more bytes from *@data, which it advances. */
	enum session_event (*receive)(struct session *session, const uint8_t **data,
				      const uint8_t *end);
	/*
	 * Returns the length in @out; -EINVAL for a request that it cannot carry; or
	 * -EBUSY if a late reply on this connection could pass for this request's.
	 */
	int (*wrap)(struct session *session, const uint8_t *request, size_t len,
		    uint8_t out[SCHEME_REQUEST_MAX]);
	/* If given: a step of the login has got silence, or the other end has @closed. */
	enum session_event (*unanswered)(struct session *session, bool closed);
};

extern const struct scheme scheme_tcp, scheme_panasonic, scheme_pjlink;

const struct scheme *scheme_of(const struct net_address *address);

#endif
