// SPDX-License-Identifier: GPL-2.0
/* The prompts of a Sharp PN or a Panasonic CQ1, which come even if no password is set. */
#include <string.h>

#include "port.h"

static void greet(struct port *port)
{
	lan_say(port, "\r\nLogin:");
}

static void take_line(struct port *port, char *text, size_t len)
{
	struct lan *lan = &port->lan;

	text[len - 1] = '\0';
	text += *text == '\n';
	if (lan->stage == LAN_GREETED) {
		len = strcspn(lan->credentials, ":");
		lan->wrong_user = strlen(text) != len || strncmp(text, lan->credentials, len) != 0;
		lan->stage = LAN_ASKED;
		lan_say(port, "Password:");
	} else if (lan->wrong_user || strcmp(text, lan_password(lan)) != 0) {
		lan_refuse(port, "Login incorrect\r\n");
	} else {
		lan->stage = LAN_TRANSPARENT;
		lan_say(port, "OK\r\n");
	}
}

const struct lan_login lan_prompts = { .greet = greet, .take_line = take_line };
