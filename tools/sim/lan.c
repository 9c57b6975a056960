// SPDX-License-Identifier: GPL-2.0
/* Panasonic's LAN protocols 1 and 2, as a wrapping around the serial commands. */
#include <errno.h>
#include <md5.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "port.h"

#define STX 0x02
#define ETX 0x03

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
	if (!strchr(text, ':') || strlen(text) == sizeof(lan->credentials) - 1)
		return complain(-EINVAL, "%s must hold one short line, user:password", path);
	return 0;
}

static void send_line(struct port *port, const char *start, const char *text, size_t len)
{
	char line[2 * LAN_LINE_MAX];
	size_t used = snprintf(line, sizeof(line), "%s", start);

	if (port->data.fd < 0)
		return;
	memcpy(line + used, text, len);
	used += len;
	line[used++] = '\r';
	log_bytes(port->number, "lan-tx", line, used);
	port_write(port, line, used);
}

static void restart_idle_timer(struct port *port)
{
	uint32_t ms = port->lan.close_ms;

	if (ms && ms != LAN_CLOSE_AFTER_REPLY)
		port->close_at = loop_now() + ms * SIM_MS;
}

static void expect_hash(struct lan *lan, const char *challenge)
{
	char text[LAN_LINE_MAX + SIM_VALUE_MAX];

	if (lan->protocol == 1)
		snprintf(text, sizeof(text), "%s%s", challenge, strchr(lan->credentials, ':') + 1);
	else
		snprintf(text, sizeof(text), "%s:%s", lan->credentials, challenge);
	MD5Data((const uint8_t *)text, strlen(text), lan->hash);
}

void lan_greet(struct port *port)
{
	struct lan *lan = &port->lan;
	char text[SIM_VALUE_MAX];

	/* The display's own setting decides, so a command can change it for the next client. */
	sim_get(port->line, loop_now(), SIM_ALL, "OSP:LPN", text);
	lan->protocol = strcmp(text, "LP1") ? 2 : 1;
	lan->request.len = 0;
	lan->reply.len = 0;
	if (!lan->credentials[0]) {
		snprintf(text, sizeof(text), "0");
	} else {
		if (lan->fixed_challenge)
			snprintf(text, sizeof(text), "1 %s", lan->fixed_challenge);
		else
			snprintf(text, sizeof(text), "1 %08x", arc4random());
		expect_hash(lan, text + 2);
	}
	restart_idle_timer(port);
	send_line(port, lan->protocol == 1 ? "PDPCONTROL " : "NTCONTROL ", text, strlen(text));
}

static void send_reply(struct port *port, const char *start, const char *text, size_t len)
{
	send_line(port, start, text, len);
	if (port->lan.close_ms == LAN_CLOSE_AFTER_REPLY)
		port_disconnect(port);
}

static void refuse_login(struct port *port)
{
	log_text(port->number, "login-failed");
	sim_counter_add(port->line, SIM_FAILED_LOGINS);
	send_line(port, port->lan.protocol == 1 ? "PDPCONTROL " : "", "ERRA", 4);
	port_disconnect(port);
}

/* Turns a request, less its hash and CR, into one serial frame. */
static bool unwrap(int protocol, char **text, size_t *len)
{
	char *frame = *text;

	if (*len < 2)
		return false;
	if (protocol == 2) {
		if (frame[0] != '0' || frame[1] != '0')
			return false;
		/* The frame fits where the second zero and the CR were. */
		frame = ++*text;
		frame[0] = STX;
		frame[*len - 1] = ETX;
	}
	return memrchr(frame, STX, *len) == frame && memchr(frame, ETX, *len) == frame + *len - 1;
}

static void take_request(struct port *port, char *text, size_t len)
{
	const struct lan *lan = &port->lan;
	size_t hash_len = strlen(lan->hash);

	log_bytes(port->number, "lan-rx", text, len);
	restart_idle_timer(port);
	if (len <= hash_len || memcmp(text, lan->hash, hash_len) != 0) {
		refuse_login(port);
		return;
	}
	text += hash_len;
	len -= hash_len + 1;
	if (unwrap(lan->protocol, &text, &len))
		port_feed(port, text, len);
	else
		send_reply(port, "", "ERR1", 4);
}

void lan_from_host(struct port *port, const char *bytes, size_t len)
{
	struct lan_line *request = &port->lan.request;

	for (size_t i = 0; i < len && port->data.fd >= 0; i++) {
		request->text[request->len++] = bytes[i];
		if (bytes[i] == '\r') {
			take_request(port, request->text, request->len);
			request->len = 0;
		} else if (request->len == sizeof(request->text)) {
			send_line(port, "", "ERR5", 4);
			port_disconnect(port);
		}
	}
}

static void wrap(struct port *port, const char *frame, size_t len)
{
	size_t dropped = len >= 6 && frame[1] == 'Q' && !port->lan.full_replies ? 4 : 0;

	if (port->lan.protocol == 1)
		send_reply(port, "", frame, len);
	else
		send_reply(port, strncmp(frame + 1, "ER4", 3) ? "00" : "", frame + 1 + dropped,
			   len - 2 - dropped);
}

void lan_from_display(struct port *port, const char *bytes, size_t len)
{
	struct lan_line *reply = &port->lan.reply;

	/* Junk, and what `emit` sends, go out as they are. */
	if (!reply->len && bytes[0] != STX) {
		log_bytes(port->number, "lan-tx", bytes, len);
		port_write(port, bytes, len);
		return;
	}
	for (size_t i = 0; i < len; i++) {
		if (bytes[i] == STX || reply->len == sizeof(reply->text))
			reply->len = 0;
		if (bytes[i] == STX || reply->len)
			reply->text[reply->len++] = bytes[i];
		if (bytes[i] == ETX && reply->len) {
			wrap(port, reply->text, reply->len);
			reply->len = 0;
		}
	}
}
