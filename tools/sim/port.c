// SPDX-License-Identifier: GPL-2.0
/* Moving bytes between a descriptor and its line. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <termios.h>
#include <unistd.h>

#include "port.h"

/*
 * We may be woken late, so bytes are known only to have come since our last look. For a while
 * after traffic we look often; then we sleep, and assume that waking took no longer than this.
 */
#define LOOK_EVERY (50 * SIM_MS)
#define LOOK_FOR (10 * SIM_SECOND)
#define WAKING (250 * SIM_MS)
/* How long a client that has shut its sending side may wait for its reply. */
#define LINGER SIM_SECOND
/* No two pieces of a reply are further apart. */
#define REPLY_PAUSE (100 * SIM_MS)

static bool is_socket(const struct port *port)
{
	return port->kind == PORT_UNIX || port->kind == PORT_TCP;
}

static bool is_looking(const struct port *port)
{
	return port->data.fd >= 0 && port->looked_at < port->heard_at + LOOK_FOR &&
	       sim_line_checks_timing(port->line);
}

void port_feed(struct port *port, const void *bytes, size_t len)
{
	uint64_t now = loop_now();
	uint64_t earliest = port->looked_at;

	if (!is_looking(port) && earliest + WAKING < now)
		earliest = now - WAKING;
	port->feeding = true;
	sim_line_input_since(port->line, earliest, now, bytes, len);
	port->feeding = false;
}

/* What the host does not take at once is lost, as on a wire without flow control. */
void port_write(struct port *port, const void *bytes, size_t len)
{
	log_flush();
	if (port->data.fd < 0 || pty_vacant(port))
		return;
	if (write(port->data.fd, bytes, len) < 0 && errno != EAGAIN && is_socket(port))
		port_disconnect(port);
}

void port_disconnect(struct port *port)
{
	port->close_at = SIM_NEVER;
	if (port->data.fd < 0)
		return;
	log_text(port->number, "disconnect");
	log_flush();
	secure_end(&port->secure);
	loop_close(&port->data);
	sim_line_flush(port->line);
}

static void input_ended(struct port *port, uint64_t now)
{
	if (is_socket(port)) {
		if (sim_line_deadline(port->line) < now + LINGER)
			port->close_at = sooner(port->close_at, now + LINGER);
		else
			port_disconnect(port);
	} else if (port->kind == PORT_TTY && !isatty(port->data.fd) && errno == EIO) {
		/* Other devices, such as a virtio-serial port, only lack their far end for now. */
		complain(-EIO, "%s has hung up", port->path);
		loop_stop(EXIT_FAILURE);
	}
}

/* A pty carries bytes at any speed, but its master sees which one the host has set. */
static bool is_at_another_speed(const struct port *port)
{
	struct termios host, own = {};

	return port->kind == PORT_PTY && sim_line_keeps_baud(port->line) &&
	       !tcgetattr(port->data.fd, &host) &&
	       !cfsetspeed(&own, port->baud ? port->baud : 9600) &&
	       cfgetospeed(&host) != cfgetospeed(&own);
}

static void receive(struct port *port)
{
	uint64_t before = loop_now();
	char bytes[1024];
	ssize_t len = port->secure.tls ? secure_read(port, bytes, sizeof(bytes)) :
					 read(port->data.fd, bytes, sizeof(bytes));

	/* TLS gives one record at a time. */
	port->unread = port->secure.tls ? len > 0 : len == sizeof(bytes);
	if (len > 0) {
		if (port->deaf || is_at_another_speed(port))
			log_bytes(port->number, "unheard", bytes, len);
		else if (port->answer.data)
			port_write(port, port->answer.data, port->answer.len);
		else if (port->lan.login)
			lan_from_host(port, bytes, len);
		else
			port_feed(port, bytes, len);
		port->heard_at = before;
	} else if (!len || errno != EAGAIN) {
		input_ended(port, before);
	}
	if (!port->unread)
		port->looked_at = before;
}

static void data_ready(void *owner, uint32_t events)
{
	struct port *port = owner;

	receive(port);
	if (events & EPOLLRDHUP)
		port->unread = true;
	if (port->kind == PORT_PTY && (events & EPOLLHUP))
		pty_hung_up(port);
}

/* Edge-triggered, since a pty or virtio port without its far end reports a hangup for ever. */
int port_watch(struct port *port, int fd)
{
	port->data = (struct watch){ .fd = fd, .owner = port, .ready = data_ready };
	port->looked_at = loop_now();
	port->heard_at = port->looked_at;
	return loop_add(&port->data, EPOLLIN | EPOLLRDHUP | EPOLLET);
}

static void client_ready(void *owner, uint32_t events __attribute__((unused)))
{
	struct port *port = owner;
	int fd = address_accept(port->listener.fd);

	if (fd < 0)
		return;
	/* The last client may have sent a command just before it left. */
	if (port->data.fd >= 0)
		receive(port);
	if (port->exclusive && port->data.fd >= 0) {
		log_text(port->number, "turned-away");
		close(fd);
		return;
	}
	port_disconnect(port);
	if (port_watch(port, fd)) {
		loop_close(&port->data);
		return;
	}
	/* Its first bytes may have been waiting while we had not yet accepted it. */
	port->looked_at -= WAKING;
	port->served = 0;
	port->deaf = false;
	log_text(port->number, "connect");
	sim_counter_add(port->line, SIM_CONNECTIONS);
	if (port->greeting.data)
		port_write(port, port->greeting.data, port->greeting.len);
	if (port->turn_away.data) {
		port_write(port, port->turn_away.data, port->turn_away.len);
		port_disconnect(port);
	} else if (port->lan.login) {
		lan_greet(port);
	} else if (port->secure.pin[0]) {
		secure_greet(port);
	}
}

int port_network(struct port *port, bool up)
{
	int fd;

	port->back_at = SIM_NEVER;
	if (up == (port->listener.fd >= 0))
		return 0;
	if (!up) {
		loop_close(&port->listener);
		address_unlink(&port->address);
		port_disconnect(port);
		return 0;
	}
	fd = address_listen(&port->address);
	if (fd < 0)
		return fd;
	port->listener = (struct watch){ .fd = fd, .owner = port, .ready = client_ready };
	return loop_add(&port->listener, EPOLLIN);
}

static void observe(void *context, const struct sim_event *event)
{
	struct port *port = context;

	log_event(port->number, event);
	if (event->type == SIM_EVENT_RX && ++port->served == port->serves)
		port->deaf = true;
	if (event->type == SIM_EVENT_STATE && port->feeding && !strcmp(event->name, "power"))
		port->leaving_ms = strcmp(event->text, "off") ? port->away_on_ms :
								port->away_off_ms;
}

static void leave_network(struct port *port, uint64_t now)
{
	port_network(port, false);
	port->back_at = now + port->leaving_ms * SIM_MS;
	port->leaving_ms = 0;
}

int port_open(struct port *port)
{
	int err;

	sim_line_observe(port->line, observe, port);
	if (!is_socket(port))
		return port->kind == PORT_PTY ? pty_open(port) : tty_open(port);
	err = port_network(port, true);
	return err ? complain(err, "cannot listen on %s", port->address.text) : wake_open(port);
}

void port_close(struct port *port)
{
	if (is_socket(port))
		port_network(port, false);
	else if (port->kind == PORT_PTY && port->data.fd >= 0)
		pty_unlink(port);
	loop_close(&port->data);
	loop_close(&port->wake.socket);
	sim_line_free(port->line);
	free(port->path);
	free(port->greeting.data);
	free(port->turn_away.data);
	free(port->answer.data);
}

/* On a common grid, so that many quiet lines share their wake-ups. */
static uint64_t next_look(const struct port *port)
{
	if (port->data.fd >= 0 && port->unread)
		return 0;
	if (!is_looking(port))
		return SIM_NEVER;
	return (port->looked_at + LOOK_EVERY + LOOK_EVERY / 2) / LOOK_EVERY * LOOK_EVERY;
}

/* Does what is due, and returns when to come again. */
uint64_t port_serve(struct port *port, uint64_t now)
{
	uint64_t deadline = pty_serve(port, now);

	if (next_look(port) <= now)
		receive(port);
	while (sim_line_deadline(port->line) <= now) {
		char bytes[LAN_LINE_MAX];
		size_t len = sim_line_output(port->line, now, bytes, sizeof(bytes));
		bool more;

		if (!len)
			break;
		more = sim_line_deadline(port->line) <= now + REPLY_PAUSE;
		if (port->lan.login)
			lan_from_display(port, bytes, len, more);
		else if (port->secure.pin[0])
			secure_from_display(port, bytes, len, more);
		else
			port_write(port, bytes, len);
		if (port->leaving_ms && !more)
			leave_network(port, now);
	}
	wake_serve(port, now);
	if (port->close_at <= now)
		port_disconnect(port);
	if (port->back_at <= now && port_network(port, true)) {
		complain(-EIO, "cannot listen on %s again", port->address.text);
		loop_stop(EXIT_FAILURE);
	}
	deadline = sooner(deadline, port->back_at);
	deadline = sooner(deadline, sooner(port->close_at, next_look(port)));
	return sooner(deadline, sim_line_deadline(port->line));
}
