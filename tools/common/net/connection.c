// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>

#include "connection.h"
#include "dial.h"

static int send_whole(int fd, const void *data, size_t len)
{
	const ssize_t sent = send(fd, data, len, MSG_NOSIGNAL | MSG_DONTWAIT);

	if (sent < 0)
		return -errno;
	return (size_t)sent == len ? (int)sent : -ENOBUFS;
}

int connection_send(const struct connection *connection, const void *data, size_t len)
{
	uint8_t records[2 * SCHEME_REQUEST_MAX];
	int total = 0;

	if (!connection->tls)
		return send_whole(connection->fd, data, len);
	if (data && !tls_write(connection->tls, data, len))
		return -EPROTO;
	while ((len = tls_to_socket(connection->tls, records, sizeof(records)))) {
		const int sent = send_whole(connection->fd, records, len);

		if (sent < 0)
			return sent;
		total += sent;
	}
	return total;
}

void connection_close(struct connection *connection)
{
	if (connection->fd >= 0)
		socket_close(connection->fd);
	tls_free(connection->tls);
	*connection = (struct connection){ .fd = -1, .acknowledge_ms = INT64_MAX };
}
