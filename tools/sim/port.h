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

struct port;

/* One kind of login in lines that end in CR. */
struct lan_login {
	void (*greet)(struct port *port);
	/* @text has its CR, and no NUL after it. */
	void (*take_line)(struct port *port, char *text, size_t len);
	/* NULL where replies pass as they are. */
	void (*from_display)(struct port *port, const char *bytes, size_t len);
	/* What is said, if anything, before hanging up on a line without an end. */
	const char *too_long;
};

extern const struct lan_login lan_panasonic, lan_pjlink, lan_prompts, lan_none;

/* A PJLink device's, and what one that has only MD5 makes of the question for SHA-256. */
enum lan_digest {
	DIGEST_MD5,
	DIGEST_MD5_ECHO,
	DIGEST_MD5_SILENT,
	DIGEST_SHA256,
	DIGEST_SHA256_SWAP,
};

struct lan {
	/* NULL if the socket carries the bytes of the cable. */
	const struct lan_login *login;
	/* "user:password", a PJLink password alone, or empty for none. */
	char credentials[LAN_LINE_MAX];
	const char *fixed_challenge;
	uint32_t close_ms;
	/* Panasonic's, and whether its protocol 2 leaves the name in a query's reply. */
	int protocol;
	bool full_replies;
	enum lan_digest digest;
	/* PJLink's next request is refused, as if another controller had voided the digest. */
	bool revoked;

	/* Of the present connection. */
	enum {
		LAN_GREETED,
		/* We have sent a nonce, or asked for the password. */
		LAN_ASKED,
		LAN_ADMITTED,
		/* The same, and requests need not be lines. */
		LAN_TRANSPARENT,
	} stage;
	bool wrong_user;
	char challenge[LAN_CHALLENGE_LEN + 1];
	/* Panasonic's hash, or PJLink's nonce. */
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
	/* A second client is turned away, and does not replace the first. */
	bool exclusive;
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
void lan_from_display(struct port *port, const char *bytes, size_t len, bool more);
/* For the logins. */
const char *lan_password(const struct lan *lan);
void lan_send(struct port *port, const char *bytes, size_t len);
void lan_say(struct port *port, const char *text);
/* Greets with @start and then 0, or if there is a password, 1 and the challenge. */
void lan_challenge(struct port *port, const char *start);
void lan_replied(struct port *port);
/* Counts a failed login, says @text and hangs up. */
void lan_refuse(struct port *port, const char *text);

#endif
