// SPDX-License-Identifier: GPL-2.0
/* Panasonic's LAN protocols 1 and 2, as a wrapping around the serial commands. */
#include <md5.h>
#include <stdio.h>
#include <string.h>

#include "port.h"

#define STX 0x02
#define ETX 0x03

static void expect_hash(struct lan *lan, const char *challenge)
{
	char text[LAN_LINE_MAX + SIM_VALUE_MAX];

	if (lan->protocol == 1)
		snprintf(text, sizeof(text), "%s%s", challenge, lan_password(lan));
	else
		snprintf(text, sizeof(text), "%s:%s", lan->credentials, challenge);
	MD5Data((const uint8_t *)text, strlen(text), lan->hash);
}

static void greet(struct port *port)
{
	struct lan *lan = &port->lan;
	char text[SIM_VALUE_MAX];

	/* The display's own setting decides, so a command can change it for the next client. */
	if (!sim_get(port->line, loop_now(), SIM_ALL, "OSP:LPN", text))
		lan->protocol = strcmp(text, "LP1") ? 2 : 1;
	if (lan->credentials[0])
		expect_hash(lan, lan->challenge);
	lan_challenge(port, lan->protocol == 1 ? "PDPCONTROL " : "NTCONTROL ");
}

static void send_reply(struct port *port, const char *start, const char *text, size_t len)
{
	char line[2 * LAN_LINE_MAX], *end = mempcpy(stpcpy(line, start), text, len);

	*end++ = '\r';
	lan_send(port, line, (size_t)(end - line));
	lan_replied(port);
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

	if (len <= hash_len || memcmp(text, lan->hash, hash_len) != 0) {
		lan_refuse(port, lan->protocol == 1 ? "PDPCONTROL ERRA\r" : "ERRA\r");
		return;
	}
	text += hash_len;
	len -= hash_len + 1;
	if (unwrap(lan->protocol, &text, &len))
		port_feed(port, text, len);
	else
		send_reply(port, "", "ERR1", 4);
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

static void from_display(struct port *port, const char *bytes, size_t len)
{
	struct lan_line *reply = &port->lan.reply;

	/* Junk, and what `emit` sends, go out as they are. */
	if (!reply->len && bytes[0] != STX) {
		lan_send(port, bytes, len);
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

const struct lan_login lan_panasonic = {
	.greet = greet,
	.take_line = take_request,
	.from_display = from_display,
	.too_long = "ERR5\r",
};
