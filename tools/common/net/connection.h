/* SPDX-License-Identifier: GPL-2.0 */
/* What lasts as long as one socket, and sending on it. */
#ifndef PANELCTL_NET_CONNECTION_H
#define PANELCTL_NET_CONNECTION_H

#include "session.h"
#include "tls.h"

struct connection {
	int fd;
	struct session session;
	/* NULL unless the other end has asked for it. */
	struct tls *tls;
	int64_t opened_ms;
	/* By then all that was sent must have been acknowledged. */
	int64_t acknowledge_ms;
};

/*
 * Sends all of @data, through TLS if there is any; without @data, only what TLS has
 * to say for itself. Returns the number of bytes on the socket, or a negative errno.
 */
int connection_send(const struct connection *connection, const void *data, size_t len);
/* Leaves it with nothing open, whether or not anything was. */
void connection_close(struct connection *connection);

#endif
