// SPDX-License-Identifier: GPL-2.0
/* PJLink's greeting, and the digest that goes before the first request. */
#include <md5.h>
#include <sha2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "port.h"

#define INQUIRY "PJLINK 2\r"
#define REFUSAL "PJLINK ERRA\r"
#define NONCE_LEN 32
#define HEX "0123456789abcdef"

static void greet(struct port *port)
{
	if (!port->lan.credentials[0])
		port->lan.stage = LAN_ADMITTED;
	lan_challenge(port, "PJLINK ");
}

static void answer_inquiry(struct port *port)
{
	struct lan *lan = &port->lan;
	char text[LAN_LINE_MAX];

	if (lan->digest == DIGEST_SHA256) {
		for (size_t i = 0; i < NONCE_LEN; i++)
			lan->hash[i] = HEX[arc4random_uniform(16)];
		lan->stage = LAN_ASKED;
		snprintf(text, sizeof(text), "PJLINK 2 %s\r", lan->hash);
		lan_say(port, text);
	} else if (lan->digest == DIGEST_MD5_ECHO) {
		lan_say(port, INQUIRY);
	} else if (lan->digest != DIGEST_MD5_SILENT) {
		lan_refuse(port, REFUSAL);
	}
}

/* The length of the right digest at the start of @text, which ends in CR; or 0. */
static size_t check_digest(const struct lan *lan, const char *text, size_t len)
{
	const size_t nonce_len = lan->stage == LAN_ASKED ? NONCE_LEN : 0;
	char salt[NONCE_LEN + 1] = "", salted[2 * LAN_LINE_MAX];
	char right[SHA256_DIGEST_STRING_LENGTH];

	if (strspn(text, HEX) < nonce_len || (lan->digest == DIGEST_SHA256 && !nonce_len))
		return 0;
	for (size_t i = 0; i < nonce_len; i++)
		salt[i] = HEX[(strchr(HEX, text[i]) - HEX) ^ (strchr(HEX, lan->hash[i]) - HEX)];
	snprintf(salted, sizeof(salted), "%s%s", nonce_len ? salt : lan->challenge,
		 lan_password(lan));
	if (lan->digest == DIGEST_SHA256 || lan->digest == DIGEST_SHA256_SWAP)
		SHA256Data((const uint8_t *)salted, strlen(salted), right);
	else
		MD5Data((const uint8_t *)salted, strlen(salted), right);
	if (len <= nonce_len + strlen(right) || memcmp(text + nonce_len, right, strlen(right)) != 0)
		return 0;
	return nonce_len + strlen(right);
}

static void take_line(struct port *port, char *text, size_t len)
{
	struct lan *lan = &port->lan;
	size_t digest_len = 0;

	if (lan->stage == LAN_GREETED && len == strlen(INQUIRY) && !memcmp(text, INQUIRY, len)) {
		answer_inquiry(port);
		return;
	}
	if (lan->credentials[0])
		digest_len = check_digest(lan, text, len);
	if (lan->revoked || (lan->stage != LAN_ADMITTED && !digest_len)) {
		lan->revoked = false;
		lan_refuse(port, REFUSAL);
		return;
	}
	lan->stage = LAN_ADMITTED;
	port_feed(port, text + digest_len, len - digest_len);
}

const struct lan_login lan_pjlink = { .greet = greet, .take_line = take_line };
