// SPDX-License-Identifier: GPL-2.0
/* What the logins in lines of text share: the password, the challenge and the idle time. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "port.h"

int lan_read_credentials(struct lan *lan, const char *path)
{
	FILE *file = fopen(path, "re");
	char *text = lan->credentials;

	if (!file)
		return complain(-errno, "cannot read %s", path);
	if (!fgets(text, sizeof(lan->credentials), file))
		text[0] = '\0';
	fclose(file);
	/* Some editors start a file with a byte-order mark. */
	if (!strncmp(text, "\xef\xbb\xbf", 3))
		memmove(text, text + 3, strlen(text + 3) + 1);
	text[strcspn(text, "\r\n")] = '\0';
	if ((!strchr(text, ':') && (lan->login != &lan_pjlink || !*text)) ||
	    strlen(text) == sizeof(lan->credentials) - 1)
		return complain(-EINVAL, "%s must hold one short line, user:password", path);
	return 0;
}

const char *lan_password(const struct lan *lan)
{
	const char *colon = strchr(lan->credentials, ':');

	return colon ? colon + 1 : lan->credentials;
}

void lan_send(struct port *port, const char *bytes, size_t len)
{
	if (port->data.fd < 0)
		return;
	log_bytes(port->number, "lan-tx", bytes, len);
	port_write(port, bytes, len);
}

void lan_say(struct port *port, const char *text)
{
	lan_send(port, text, strlen(text));
}

void lan_challenge(struct port *port, const char *start)
{
	char text[LAN_LINE_MAX];

	snprintf(text, sizeof(text), port->lan.credentials[0] ? "%s1 %s\r" : "%s0\r", start,
		 port->lan.challenge);
	lan_say(port, text);
}

void lan_replied(struct port *port)
{
	if (port->lan.close_ms == LAN_CLOSE_AFTER_REPLY)
		port_disconnect(port);
}

void lan_refuse(struct port *port, const char *text)
{
	log_text(port->number, "login-failed");
	sim_counter_add(port->line, SIM_FAILED_LOGINS);
	lan_say(port, text);
	port_disconnect(port);
}

static void restart_idle_timer(struct port *port)
{
	uint32_t ms = port->lan.close_ms;

	if (ms && ms != LAN_CLOSE_AFTER_REPLY)
		port->close_at = loop_now() + ms * SIM_MS;
}

void lan_greet(struct port *port)
{
	struct lan *lan = &port->lan;

	lan->request.len = 0;
	lan->reply.len = 0;
	lan->stage = LAN_GREETED;
	if (lan->fixed_challenge)
		snprintf(lan->challenge, sizeof(lan->challenge), "%s", lan->fixed_challenge);
	else
		snprintf(lan->challenge, sizeof(lan->challenge), "%08x", arc4random());
	restart_idle_timer(port);
	lan->login->greet(port);
}

static void pass_through(struct port *port)
{
	port->lan.stage = LAN_TRANSPARENT;
}

/* For a display without a login that still closes its connections. */
const struct lan_login lan_none = { .greet = pass_through };

void lan_from_host(struct port *port, const char *bytes, size_t len)
{
	const struct lan_login *login = port->lan.login;
	struct lan_line *request = &port->lan.request;

	for (size_t i = 0; i < len && port->data.fd >= 0; i++) {
		if (port->lan.stage == LAN_TRANSPARENT) {
			restart_idle_timer(port);
			port_feed(port, bytes + i, len - i);
			return;
		}
		request->text[request->len++] = bytes[i];
		if (bytes[i] == '\r') {
			log_bytes(port->number, "lan-rx", request->text, request->len);
			restart_idle_timer(port);
			login->take_line(port, request->text, request->len);
			request->len = 0;
		} else if (request->len == sizeof(request->text)) {
			if (login->too_long)
				lan_say(port, login->too_long);
			port_disconnect(port);
		}
	}
}

void lan_from_display(struct port *port, const char *bytes, size_t len, bool more)
{
	if (port->lan.login->from_display) {
		port->lan.login->from_display(port, bytes, len);
		return;
	}
	port_write(port, bytes, len);
	if (!more)
		lan_replied(port);
}
