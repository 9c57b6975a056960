// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "dial.h"

#define CONNECT_MS 3500
#define LOOK_UP_MS 60000
#define KEEPALIVE_IDLE_S 10
#define KEEPALIVE_INTERVAL_S 2
#define DEAD_AFTER_MS 16000

/* Owned by the thread that looks the name up, which may outlive the dial. */
struct look_up {
	struct net_address address;
	int fd;
};

static void *look_up_thread(void *arg)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	struct dial_peers peers = { 0 };
	struct look_up *job = arg;
	struct addrinfo *list;
	char port[8];

	snprintf(port, sizeof(port), "%u", job->address.port);
	peers.error = getaddrinfo(job->address.host, port, &hints, &list);
	if (!peers.error) {
		for (struct addrinfo *at = list; at && peers.count < DIAL_PEERS_MAX;
		     at = at->ai_next)
			if (at->ai_addrlen <= sizeof(peers.peer[0]))
				memcpy(&peers.peer[peers.count++], at->ai_addr, at->ai_addrlen);
		freeaddrinfo(list);
	}
	send(job->fd, &peers, sizeof(peers), MSG_NOSIGNAL);
	close(job->fd);
	free(job);
	return NULL;
}

static int start_look_up(struct dial *dial, int64_t now_ms)
{
	struct look_up *job = malloc(sizeof(*job));
	pthread_t thread;
	int pair[2], err;

	if (!job || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair)) {
		dial->why = strerror(errno);
		free(job);
		return -ENOTCONN;
	}
	*job = (struct look_up){ *dial->address, pair[1] };
	err = pthread_create(&thread, NULL, look_up_thread, job);
	if (err) {
		dial->why = strerror(err);
		close(pair[0]);
		close(pair[1]);
		free(job);
		return -ENOTCONN;
	}
	pthread_detach(thread);
	dial->resolving = true;
	dial->wait = (struct pollfd){ .fd = pair[0], .events = POLLIN };
	dial->deadline_ms = now_ms + LOOK_UP_MS;
	return -EINPROGRESS;
}

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

static void set_reset_on_close(int fd, bool on)
{
	const struct linger linger = { .l_onoff = on };

	setsockopt(fd, SOL_SOCKET, SO_LINGER, &linger, sizeof(linger));
}

static int open_socket(const struct sockaddr_in6 *peer, in_port_t port)
{
	const struct sockaddr_in6 own = { .sin6_family = peer->sin6_family, .sin6_port = port };
	int fd = socket(peer->sin6_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), err;

	if (fd < 0)
		return -errno;
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
	set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, DEAD_AFTER_MS);
	/* Even if this process is killed, TCP must not go on sending its commands. */
	set_reset_on_close(fd, true);
	if ((!port || !bind(fd, (const struct sockaddr *)&own, sizeof(own)) ||
	     errno == EADDRINUSE) &&
	    (!connect(fd, (const struct sockaddr *)peer, sizeof(*peer)) || errno == EINPROGRESS))
		return fd;
	err = -errno;
	close(fd);
	return err;
}

static void peer_failed(struct dial *dial, int err)
{
	dial->why = strerror(err);
	dial->failed++;
	dial->current++;
}

static int try_peers(struct dial *dial, int64_t now_ms)
{
	while (dial->failed < dial->peers.count) {
		int fd;

		dial->current %= dial->peers.count;
		fd = open_socket(&dial->peers.peer[dial->current],
				 dial->reclaiming ? dial->lost_port : 0);
		if (fd >= 0) {
			dial->wait = (struct pollfd){ .fd = fd, .events = POLLOUT };
			dial->deadline_ms = now_ms + CONNECT_MS;
			return -EINPROGRESS;
		}
		peer_failed(dial, -fd);
	}
	return -ENOTCONN;
}

int dial_start(struct dial *dial, bool look_up, int64_t now_ms)
{
	dial->failed = 0;
	/* In turns, since a firewall may drop a SYN for a connection that it thinks is open. */
	dial->reclaiming = dial->lost_port && !dial->reclaiming;
	if (look_up || !dial->peers.count)
		return start_look_up(dial, now_ms);
	return try_peers(dial, now_ms);
}

/* While the name server is away, the addresses that it gave last are tried. */
static void finish_look_up(struct dial *dial)
{
	struct dial_peers peers;

	if (recv(dial->wait.fd, &peers, sizeof(peers), MSG_DONTWAIT) != sizeof(peers))
		dial->why = gai_strerror(EAI_AGAIN);
	else if (!peers.count)
		dial->why = gai_strerror(peers.error ? peers.error : EAI_NONAME);
	else
		dial->peers = peers;
}

static int take_connection(struct dial *dial, int fd)
{
	struct sockaddr_in6 own = { 0 };
	socklen_t len = sizeof(own);

	if (getsockname(fd, (struct sockaddr *)&own, &len))
		return -errno;
	/* TCP lets a socket connect to itself, on a local port where nobody listens. */
	if (!memcmp(&own, &dial->peers.peer[dial->current], len))
		return -ECONNREFUSED;
	dial->port = own.sin6_port;
	if (dial->port == dial->lost_port)
		dial->lost_port = 0;
	return 0;
}

int dial_continue(struct dial *dial, bool ready, int64_t now_ms)
{
	int fd = dial->wait.fd, err = ETIMEDOUT;
	socklen_t len = sizeof(err);

	if (dial->resolving) {
		finish_look_up(dial);
	} else {
		if (ready)
			getsockopt(fd, SOL_SOCKET, SO_ERROR, &err, &len);
		if (!err)
			err = -take_connection(dial, fd);
		if (!err) {
			dial->wait.fd = -1;
			return fd;
		}
		peer_failed(dial, err);
	}
	dial_cancel(dial);
	return try_peers(dial, now_ms);
}

void dial_cancel(struct dial *dial)
{
	if (dial->wait.fd >= 0)
		close(dial->wait.fd);
	dial->wait.fd = -1;
	dial->resolving = false;
}

void dial_lost(struct dial *dial)
{
	dial->lost_port = dial->port;
	dial->reclaiming = false;
}

void dial_served(struct dial *dial)
{
	dial->lost_port = 0;
}

size_t socket_unacknowledged(int fd)
{
	int count = 0;

	return ioctl(fd, SIOCOUTQ, &count) ? 0 : (size_t)count;
}

void socket_close(int fd)
{
	if (!socket_unacknowledged(fd))
		set_reset_on_close(fd, false);
	close(fd);
}
