// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "address.h"
#include "loop.h"

static const int on = 1;

int address_unix(struct address *address, const char *path)
{
	struct sockaddr_un local = { .sun_family = AF_UNIX };

	if (!*path || strlen(path) >= sizeof(local.sun_path))
		return complain(-EINVAL, "a socket's path has 1 to %zu bytes: '%s'",
				sizeof(local.sun_path) - 1, path);
	memcpy(local.sun_path, path, strlen(path));
	memcpy(&address->socket, &local, sizeof(local));
	address->len = sizeof(local);
	snprintf(address->text, sizeof(address->text), "%s", path);
	return 0;
}

/* Takes PORT, HOST:PORT or [IPV6]:PORT. */
int address_tcp(struct address *address, const char *text)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	const char *colon = strrchr(text, ':');
	const char *port = colon ? colon + 1 : text;
	char host[NI_MAXHOST] = "127.0.0.1";
	struct addrinfo *found;
	uint32_t number;
	int err;

	if (!sim_number(port, UINT16_MAX, &number))
		return complain(-EINVAL, "'%s' is not [HOST:]PORT with a port up to 65535", text);
	if (colon && colon != text) {
		int brackets = text[0] == '[' && colon[-1] == ']';

		snprintf(host, sizeof(host), "%.*s", (int)(colon - text) - 2 * brackets,
			 text + brackets);
	}
	err = getaddrinfo(host, port, &hints, &found);
	if (err)
		return complain(-EINVAL, "%s: %s", host, gai_strerror(err));
	memcpy(&address->socket, found->ai_addr, found->ai_addrlen);
	address->len = found->ai_addrlen;
	freeaddrinfo(found);
	snprintf(address->text, sizeof(address->text), "%s", text);
	return 0;
}

static int give_up(int fd)
{
	int err = -errno;

	close(fd);
	return err;
}

int address_connect(const struct address *address)
{
	int fd = socket(address->socket.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	return connect(fd, (const struct sockaddr *)&address->socket, address->len) ? give_up(fd) :
										      fd;
}

/* Removes a socket that a killed simulator left, and nothing else. */
static void remove_stale(const struct address *address)
{
	struct stat status;
	int fd;

	if (lstat(address->text, &status) || !S_ISSOCK(status.st_mode))
		return;
	/* A datagram socket learns whether anyone listens without becoming its client. */
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	if (connect(fd, (const struct sockaddr *)&address->socket, address->len) &&
	    errno == ECONNREFUSED)
		unlink(address->text);
	close(fd);
}

static void note_bound(struct address *address, int fd)
{
	struct sockaddr *bound = (struct sockaddr *)&address->socket;
	char host[64], port[8];

	if (!getsockname(fd, bound, &address->len) &&
	    !getnameinfo(bound, address->len, host, sizeof(host), port, sizeof(port),
			 NI_NUMERICHOST | NI_NUMERICSERV))
		snprintf(address->text, sizeof(address->text),
			 bound->sa_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

int address_listen(struct address *address)
{
	int family = address->socket.ss_family;
	int fd = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	if (family == AF_UNIX)
		remove_stale(address);
	else
		setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	if (bind(fd, (const struct sockaddr *)&address->socket, address->len) ||
	    listen(fd, SOMAXCONN))
		return give_up(fd);
	if (family != AF_UNIX)
		note_bound(address, fd);
	return fd;
}

int address_accept(int listener)
{
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd < 0)
		return -errno;
	/* The pace is ours to set. A Unix socket has no such option, and needs none. */
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	return fd;
}

void address_unlink(const struct address *address)
{
	if (address->socket.ss_family == AF_UNIX)
		unlink(address->text);
}
