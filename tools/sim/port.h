/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated line together with the pty, device or socket that carries it. */
#ifndef SIM_PORT_H
#define SIM_PORT_H

#include <sys/types.h>

#include "address.h"
#include "loop.h"

#define LAN_LINE_MAX 256
#define LAN_CHALLENGE_LEN 8
#define LAN_CLOSE_AFTER_REPLY UINT32_MAX

enum port_kind {
	PORT_NONE,
	PORT_PTY,
	PORT_TTY,
	PORT_UNIX,
	PORT_TCP,
};

struct lan_line {
	size_t len;
	char text[LAN_LINE_MAX];
};

struct lan {
	bool enabled;
	/* "user:password", or empty for none. */
	char credentials[LAN_LINE_MAX];
	const char *fixed_challenge;
	uint32_t close_ms;
	/* Protocol 2 leaves the name in a query's reply. */
	bool full_replies;

	/* Of the present connection. */
	int protocol;
	char hash[33];
	struct lan_line request, reply;
};

/* Samsung's secured protocol: a greeting, TLS, and a PIN. */
struct secure {
	/* Empty if the display wants none of it. */
	char pin[LAN_LINE_MAX];
	/* In a row, over all connections. */
	unsigned int wrong_pins;

	/* Of the present connection. */
	struct ssl_st *tls;
	bool admitted;
	size_t reply_len;
	uint8_t reply[2 * LAN_LINE_MAX];
};

struct wake {
	struct address address;
	struct watch socket;
	/* What a packet has to hold: six times FF, and the MAC address 16 times. */
	uint8_t magic[102];
	bool asleep;
};

/* What is said by something that is no display. @data is NULL if it was not given. */
struct port_text {
	char *data;
	size_t len;
};

struct port {
	unsigned int number;
	enum port_kind kind;
	char *path;
	uint32_t baud;
	struct sim_line *line;
	struct address address;
	struct watch data, listener;
	struct lan lan;
	struct secure secure;
	struct wake wake;
	struct port_text greeting, turn_away, answer;

	/* When the descriptor was last seen empty, and when it last had bytes. */
	uint64_t looked_at, heard_at;
	/* More may be readable, of which no edge will tell. */
	bool unread;
	uint64_t close_at;

	/* How many commands a connection is good for, or 0; and how many this one has had. */
	uint32_t serves, served;
	/* This connection stays open, and what comes on it is thrown away. */
	bool deaf;
	/* How long the network is away after a command has switched the power on, and off. */
	uint32_t away_on_ms, away_off_ms;
	/* The absence that starts with the next reply, and the end of one that has started. */
	uint32_t leaving_ms;
	uint64_t back_at;
	bool feeding;

	/* A pty's far side was last seen closed. */
	bool vacant;
	/* The next hangup is that of our own tidying. */
	bool tidied;
	uint64_t tidy_at;
};

/* port.c */
int port_open(struct port *port);
void port_close(struct port *port);
uint64_t port_serve(struct port *port, uint64_t now);
void port_feed(struct port *port, const void *bytes, size_t len);
void port_write(struct port *port, const void *bytes, size_t len);
void port_disconnect(struct port *port);
int port_network(struct port *port, bool up);
int port_watch(struct port *port, int fd);

/* terminal.c */
int tty_open(struct port *port);
int pty_open(struct port *port);
void pty_hung_up(struct port *port);
bool pty_vacant(struct port *port);
uint64_t pty_serve(struct port *port, uint64_t now);
void pty_unlink(const struct port *port);

/* secure.c */
int secure_setup(struct secure *secure, const char *path);
void secure_greet(struct port *port);
/* As read(), of what follows the right PIN. */
ssize_t secure_read(struct port *port, char *bytes, size_t size);
/* Keeps the start of a frame back while @more is to come. */
void secure_from_display(struct port *port, const char *bytes, size_t len, bool more);
void secure_end(struct secure *secure);

/* wake.c */
int wake_set_mac(struct wake *wake, const char *text);
int wake_open(struct port *port);
void wake_serve(struct port *port, uint64_t now);

/* lan.c */
int lan_read_credentials(struct lan *lan, const char *path);
void lan_greet(struct port *port);
void lan_from_host(struct port *port, const char *bytes, size_t len);
void lan_from_display(struct port *port, const char *bytes, size_t len);

#endif
