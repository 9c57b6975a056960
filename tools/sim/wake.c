// SPDX-License-Identifier: GPL-2.0
/* A display that leaves the network in standby, and listens only for Wake-on-LAN. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>

#include "port.h"

#define MAC_LEN 6

int wake_set_mac(struct wake *wake, const char *text)
{
	memset(wake->magic, 0xff, MAC_LEN);
	for (size_t i = 0; i < MAC_LEN; i++) {
		const char *pair = text + 3 * i;

		if (strspn(pair, "0123456789abcdefABCDEF") != 2 ||
		    pair[2] != (i + 1 < MAC_LEN ? ':' : '\0'))
			return complain(-EINVAL,
					"--mac takes an address such as 02:00:00:00:00:01");
		for (size_t at = MAC_LEN + i; at < sizeof(wake->magic); at += MAC_LEN)
			wake->magic[at] = (uint8_t)strtoul(pair, NULL, 16);
	}
	return 0;
}

static void packet_ready(void *owner, uint32_t events __attribute__((unused)))
{
	struct port *port = owner;
	struct wake *wake = &port->wake;
	char packet[1500];
	ssize_t len = recv(wake->socket.fd, packet, sizeof(packet), 0);

	if (len <= 0 || !memmem(packet, len, wake->magic, sizeof(wake->magic)))
		return;
	log_text(port->number, "wake");
	sim_counter_add(port->line, SIM_WAKES);
	if (wake->asleep)
		sim_set(port->line, loop_now(), SIM_ALL, "power", "on");
}

int wake_open(struct port *port)
{
	const struct address *address = &port->wake.address;
	const int on = 1;
	int fd;

	if (!address->len)
		return 0;
	fd = socket(address->socket.ss_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	port->wake.socket = (struct watch){ .fd = fd, .owner = port, .ready = packet_ready };
	/* Every display on a link hears a broadcast. */
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    bind(fd, (const struct sockaddr *)&address->socket, address->len))
		return complain(-errno, "cannot listen on %s", address->text);
	return loop_add(&port->wake.socket, EPOLLIN);
}

void wake_serve(struct port *port, uint64_t now)
{
	struct wake *wake = &port->wake;
	char power[SIM_VALUE_MAX];
	bool off;

	if (wake->socket.fd < 0)
		return;
	off = !sim_get(port->line, now, SIM_ALL, "power", power) && !strcmp(power, "off");
	/* It acknowledges the power-off first. */
	if (off == wake->asleep || (off && sim_line_deadline(port->line) < now + SIM_SECOND))
		return;
	wake->asleep = off;
	if (off)
		port_network(port, false);
	else
		port->back_at = now + port->away_on_ms * SIM_MS;
}
