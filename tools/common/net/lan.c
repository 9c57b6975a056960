// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <errno.h>
#include <fnmatch.h>
#include <md5.h>
#include <stdio.h>
#include <string.h>

#include "session.h"

#define FACTORY_USER "admin1"

static const char *after(const char *text, const char *prefix)
{
	size_t len = strlen(prefix);

	return strncmp(text, prefix, len) ? NULL : text + len;
}

static bool is_payload(const char *text, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (text[i] < ' ' || text[i] > '~')
			return false;
	return len <= PANEL_PAYLOAD_MAX;
}

static enum session_event take_greeting(struct lan *lan)
{
	const char *first = after(lan->line, "PDPCONTROL ");
	const char *mode = first ? first : after(lan->line, "NTCONTROL "), *nonce;

	if (!mode)
		return SESSION_FOREIGN;
	nonce = after(mode, "1 ");
	if (nonce && strlen(nonce) == LAN_NONCE_LEN && is_payload(nonce, LAN_NONCE_LEN))
		memcpy(lan->nonce, nonce, LAN_NONCE_LEN);
	else if (strcmp(mode, "0") != 0 && !after(mode, "0 "))
		return SESSION_FOREIGN;
	lan->protocol = first ? LAN_PROTOCOL_1 : LAN_PROTOCOL_2;
	return SESSION_GREETED;
}

static bool is_refusal(const char *text)
{
	return !fnmatch("ERR[1-5]", text, 0) || !fnmatch("ER4[0-9][0-9]", text, 0);
}

static enum session_event take_payload(struct lan *lan, const char *payload)
{
	const bool notice = after(payload, "QST:") || after(payload, "QSS:");
	const bool unasked = !lan->asked[0] || (notice && !after(payload, lan->asked));
	char head[sizeof("QPW:")] = "";

	if (unasked && !notice)
		return SESSION_NOTHING;
	if (is_refusal(payload)) {
		/* The serial protocol has one word for the LAN's five. */
		if (after(payload, "ERR"))
			payload = "ER401";
	} else if (lan->protocol == LAN_PROTOCOL_2 && lan->asked[0] == 'Q' && !notice) {
		/* Panasonic's document leaves the name out of a query's reply. Some displays do not. */
		snprintf(head, sizeof(head), "%.3s:", lan->asked);
		if (after(payload, head))
			payload += strlen(head);
	}
	if (!is_payload(payload, strlen(payload)) ||
	    strlen(head) + strlen(payload) > PANEL_PAYLOAD_MAX)
		return SESSION_NOTHING;

	lan->frame_len = (size_t)snprintf((char *)lan->frame, sizeof(lan->frame), "%c%s%s%c",
					  LAN_STX, head, payload, LAN_ETX);
	if (unasked)
		return SESSION_UNASKED;
	lan->asked[0] = '\0';
	return SESSION_REPLY;
}

static enum session_event take_line(struct lan *lan, size_t len)
{
	char *line = lan->line;
	const char *rest;

	if (!lan->protocol)
		return take_greeting(lan);
	if (!strcmp(line, "PDPCONTROL ERRA") || !strcmp(line, "ERRA") || !strcmp(line, "00ERRA"))
		return SESSION_WRONG_PASSWORD;
	if (lan->protocol == LAN_PROTOCOL_1 && line[0] == LAN_STX && line[len - 1] == LAN_ETX) {
		line[len - 1] = '\0';
		return take_payload(lan, line + 1);
	}
	rest = after(line, "00");
	if (rest && (lan->protocol == LAN_PROTOCOL_2 || after(rest, "ER")))
		return take_payload(lan, rest);
	return is_refusal(line) ? take_payload(lan, line) : SESSION_NOTHING;
}

enum session_event lan_receive(struct lan *lan, uint8_t byte)
{
	size_t len = lan->line_len;

	if (byte != '\r' && byte != '\n') {
		if (len == sizeof(lan->line))
			return lan->protocol ? SESSION_NOTHING : SESSION_FOREIGN;
		/* Some network boards pad their lines with NULs. */
		if (byte || len)
			lan->line[lan->line_len++] = (char)byte;
		return SESSION_NOTHING;
	}
	lan->line_len = 0;
	if (!len || len == sizeof(lan->line) || memchr(lan->line, 0, len))
		return SESSION_NOTHING;
	lan->line[len] = '\0';
	return take_line(lan, len);
}

static void hash(const struct lan *lan, const struct credentials *credentials,
		 char digest[MD5_DIGEST_STRING_LENGTH])
{
	char text[2 * CREDENTIAL_SIZE + LAN_NONCE_LEN + 1];

	if (lan->protocol == LAN_PROTOCOL_1)
		snprintf(text, sizeof(text), "%s%s", lan->nonce, credentials->password);
	else
		snprintf(text, sizeof(text), "%s:%s:%s",
			 credentials->user[0] ? credentials->user : FACTORY_USER,
			 credentials->password, lan->nonce);
	MD5Data((const uint8_t *)text, strlen(text), digest);
	explicit_bzero(text, sizeof(text));
}

int lan_request(struct lan *lan, const struct credentials *credentials, const uint8_t *frame,
		size_t len, uint8_t line[LAN_LINE_SIZE])
{
	const char *payload = (const char *)frame + 1;
	char digest[MD5_DIGEST_STRING_LENGTH] = "";
	bool first = lan->protocol == LAN_PROTOCOL_1;

	if (len < 3 || frame[0] != LAN_STX || frame[len - 1] != LAN_ETX ||
	    !is_payload(payload, len - 2))
		return -EINVAL;
	if (!lan->protocol)
		return -ENOTCONN;
	/* A reply of protocol 2 does not name its request, so two must never be out. */
	if (lan->asked[0])
		return -EBUSY;
	if (lan->nonce[0] && !credentials)
		return -EACCES;
	if (lan->nonce[0])
		hash(lan, credentials, digest);

	len -= 2;
	snprintf(lan->asked, sizeof(lan->asked), "%.*s", (int)len, payload);
	return snprintf((char *)line, LAN_LINE_SIZE, "%s%s%.*s%s\r", digest, first ? "\002" : "00",
			(int)len, payload, first ? "\003" : "");
}

static enum session_event panasonic_receive(struct session *session, const uint8_t **data,
					    const uint8_t *end __attribute__((unused)))
{
	const enum session_event event = lan_receive(&session->lan, *(*data)++);

	session->wants_password = session->lan.nonce[0];
	session->memory->proven |= event == SESSION_REPLY;
	session->frame = session->lan.frame;
	session->frame_len = session->lan.frame_len;
	return event;
}

static int panasonic_wrap(struct session *session, const uint8_t *request, size_t len,
			  uint8_t out[SCHEME_REQUEST_MAX])
{
	static_assert(LAN_LINE_SIZE <= SCHEME_REQUEST_MAX, "a wrapped request must fit");

	session->tried = session->wants_password;
	return lan_request(&session->lan, session->credentials, request, len, out);
}

const struct scheme scheme_panasonic = {
	.wrong_greeting = "the greeting is not that of a Panasonic display: check the port",
	.refusal = "wrong password or user: correct the credentials file",
	.held = "the connection is closed at once; " FOREIGN_HELD,
	.login_test = "\002QPW\003",
	.first = LAN_STX,
	.last = LAN_ETX,
	.receive = panasonic_receive,
	.wrap = panasonic_wrap,
};
