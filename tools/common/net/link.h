/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The way to one display: a series of connections, and a carrier that stays up
 * from one to the next. A request reaches the display within NET_DELAY_MS or
 * never, and at most once. One thread uses a link.
 */
#ifndef PANELCTL_NET_LINK_H
#define PANELCTL_NET_LINK_H

#include "connection.h"
#include "dial.h"
#include "habit.h"
#include "request.h"

#define LINK_NEVER INT64_MAX
#define LINK_PROBATION_MS 100

enum link_state {
	/* No connection. The next is due at @due_ms, or for a request if the carrier is up. */
	LINK_IDLE,
	LINK_DIALING,
	/* Until @due_ms, for the greeting, for TLS, and for the next step of a login. */
	LINK_GREETING,
	LINK_HANDSHAKE,
	LINK_LOGIN,
	/* A busy device server accepts and closes at once, so that is waited for, as is a login. */
	LINK_PROBATION,
	LINK_OPEN,
	/* The credentials file is watched, since another password is worth a try. */
	LINK_DENIED,
};

struct link {
	/* The owner fills these in before link_start(). */
	struct net_address address;
	char *credentials_path;
	struct credentials credentials;
	void (*deliver)(struct link *link, const uint8_t *data, size_t len);
	/* On every change of the carrier or of the reason for it. */
	void (*report)(struct link *link, enum panel_carrier carrier, const char *why);
	/* As credentials_load(), or pin_load() if @wants_pin, which the link may lack the right to call. */
	int (*load_credentials)(struct link *link, struct credentials *credentials,
				char why[NET_WHY_SIZE]);
	/* As pin_refused(). */
	void (*refused)(struct link *link, bool locked);

	enum link_state state;
	enum panel_carrier carrier;
	char why[NET_WHY_SIZE];
	int64_t now_ms, due_ms, denied_ms;
	/* Until then an outage is young, and the pauses between attempts stay short. */
	int64_t eager_ms;
	/* In a row: failed connections, and those that were closed unused. */
	unsigned int failures, unused;
	/* The other end closed the last connection itself, so it is free for the next. */
	bool released;
	/* We have hung up in order to log in anew, and the other end may be slow to let go. */
	bool starts_over;
	/* The next connection is likely to ask for a login, so no request goes ahead of that. */
	bool expects_login;
	/* The last one that asked for any wanted TLS and a PIN. */
	bool wants_pin;
	/* PINs and passwords sent since the last verdict. */
	unsigned int unjudged;
	struct session_memory memory;
	struct habit habit;
	struct dial dial;
	struct connection connection;
	struct request request;
};

void link_start(struct link *link);
void link_stop(struct link *link);
/* What to wait for, and until when. Then link_run(), with whether it became ready. */
int64_t link_poll(const struct link *link, struct pollfd *wait);
void link_run(struct link *link, bool ready, int64_t now_ms);
/* Takes bytes from the line. They go out in a later link_run(). */
void link_submit(struct link *link, const uint8_t *data, size_t len, int64_t now_ms);
/* Ends the pause before the next attempt to connect. */
void link_hurry(struct link *link);

#endif
