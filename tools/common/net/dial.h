/* SPDX-License-Identifier: GPL-2.0 */
/* From a host's name to a connected socket, without ever blocking. */
#ifndef PANELCTL_NET_DIAL_H
#define PANELCTL_NET_DIAL_H

#include <netinet/in.h>
#include <poll.h>

#include "net.h"

#define DIAL_PEERS_MAX 8

struct dial_peers {
	/* Of getaddrinfo(). */
	int error;
	unsigned int count;
	struct sockaddr_in6 peer[DIAL_PEERS_MAX];
};

struct dial {
	const struct net_address *address;
	struct dial_peers peers;
	/* The peer in use, and how many have failed since dial_start(). */
	unsigned int current, failed;
	bool resolving;
	/* Our port in the last connection, and in one that the other end may still hold, or 0. */
	in_port_t port, lost_port;
	/* This attempt is made from @lost_port. */
	bool reclaiming;
	/* Call dial_continue() when this is ready, or at @deadline_ms. */
	struct pollfd wait;
	int64_t deadline_ms;
	const char *why;
};

/* Both return a connected socket, -EINPROGRESS, or -ENOTCONN with @why set. */
int dial_start(struct dial *dial, bool look_up, int64_t now_ms);
int dial_continue(struct dial *dial, bool ready, int64_t now_ms);
void dial_cancel(struct dial *dial);
/*
 * The last connection has ended, and the other end may never hear of it. A device
 * server would then turn us away for hours. So we dial from the same port: the
 * server answers that SYN from its old connection, our TCP resets that, and the
 * next SYN gets through (RFC 9293, 3.5.1). None of the old data is sent again.
 */
void dial_lost(struct dial *dial);
/* The other end has answered a request, so nothing that it may hold is in our way. */
void dial_served(struct dial *dial);

/* How many bytes the other end has not acknowledged. */
size_t socket_unacknowledged(int fd);
/* Closes it so that none of those bytes is sent later. */
void socket_close(int fd);

#endif
