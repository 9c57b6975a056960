// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fnmatch.h>
#include <md5.h>
#include <sha2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "session.h"

#define INQUIRY "PJLINK 2\r"
#define NONCE_LEN (2 * (size_t)PJLINK_NONCE_SIZE)
/* Our nonce, a digest and a NUL. */
#define PROOF_SIZE (NONCE_LEN + SHA256_DIGEST_STRING_LENGTH)

static bool says(const char *line, const char *pattern)
{
	return !fnmatch(pattern, line, FNM_CASEFOLD | FNM_EXTMATCH);
}

static enum session_event take_greeting(struct session *session, const char *line)
{
	struct pjlink *pjlink = &session->pjlink;

	if (says(line, "PJLINK ERR?"))
		return SESSION_TURNED_AWAY;
	session->wants_password = says(line, "PJLINK 1 ????????*( )");
	if (!session->wants_password && !says(line, "PJLINK 0?( *)"))
		return SESSION_FOREIGN;
	pjlink->stage = PJLINK_READY;
	if (!session->wants_password)
		return SESSION_GREETED;
	memcpy(pjlink->token, line + strlen("PJLINK 1 "), PJLINK_TOKEN_LEN);
	if (!session->credentials || session->memory->pjlink.digest != PJLINK_NEGOTIATE)
		return SESSION_GREETED;
	pjlink->stage = PJLINK_INQUIRED;
	session->frame = (const uint8_t *)INQUIRY;
	session->frame_len = strlen(INQUIRY);
	return SESSION_SAY;
}

/* An old device has taken the inquiry for a bad digest, so this connection is spoilt. */
static enum session_event fall_back(struct session *session)
{
	*session->memory = (struct session_memory){ .pjlink.digest = PJLINK_MD5 };
	return SESSION_START_OVER;
}

static enum session_event take_nonce(struct session *session, const char *line)
{
	struct pjlink *pjlink = &session->pjlink;
	const char *hex = line + strlen("PJLINK 2 ");

	if (!says(line, "PJLINK 2 *") || strspn(hex, "0123456789abcdefABCDEF") != NONCE_LEN ||
	    getrandom(pjlink->our_nonce, PJLINK_NONCE_SIZE, 0) != PJLINK_NONCE_SIZE)
		return fall_back(session);
	for (size_t i = 0; i < PJLINK_NONCE_SIZE; i++, hex += 2)
		pjlink->their_nonce[i] = (uint8_t)strtoul((char[]){ hex[0], hex[1], 0 }, NULL, 16);
	pjlink->stage = PJLINK_READY;
	return SESSION_GREETED;
}

static void swap_digest(struct pjlink_memory *memory)
{
	memory->digest = memory->digest == PJLINK_MD5 ? PJLINK_SHA256 : PJLINK_MD5;
}

static enum session_event take_refusal(struct session *session)
{
	struct session_memory *memory = session->memory;

	/* Another controller's connection can void our digest. */
	if (memory->proven) {
		memory->proven = false;
		return SESSION_START_OVER;
	}
	if (memory->pjlink.digest == PJLINK_NEGOTIATE || memory->pjlink.other_refused)
		return SESSION_WRONG_PASSWORD;
	memory->pjlink.other_refused = true;
	swap_digest(&memory->pjlink);
	return SESSION_START_OVER;
}

static enum session_event take_line(struct session *session, char *line, size_t len)
{
	if (session->pjlink.stage == PJLINK_GREETING)
		return take_greeting(session, line);
	if (session->pjlink.stage == PJLINK_INQUIRED)
		return take_nonce(session, line);
	if (says(line, "PJLINK ERRA*( )"))
		return take_refusal(session);
	if (line[0] != '%')
		return SESSION_NOTHING;
	session->memory->proven = true;
	session->memory->pjlink.other_refused = false;
	line[len] = '\r';
	session->frame = (const uint8_t *)line;
	session->frame_len = len + 1;
	return SESSION_REPLY;
}

static enum session_event pjlink_receive(struct session *session, const uint8_t **data,
					 const uint8_t *end __attribute__((unused)))
{
	struct pjlink *pjlink = &session->pjlink;
	const size_t len = pjlink->line_len;
	const uint8_t byte = *(*data)++;

	if (byte == '\r' || byte == '\n') {
		pjlink->line_len = 0;
		if (!len || len == sizeof(pjlink->line))
			return SESSION_NOTHING;
		pjlink->line[len] = '\0';
		return take_line(session, pjlink->line, len);
	}
	if (len == sizeof(pjlink->line))
		return pjlink->stage == PJLINK_GREETING ? SESSION_FOREIGN : SESSION_NOTHING;
	/* Some devices pad with NULs, and a name may hold whatever its owner typed. */
	if (byte)
		pjlink->line[pjlink->line_len++] = (char)(byte < ' ' || byte == 0x7f ? '?' : byte);
	return SESSION_NOTHING;
}

static void prove(const struct session *session, char proof[PROOF_SIZE])
{
	const struct pjlink_memory *memory = &session->memory->pjlink;
	const struct pjlink *pjlink = &session->pjlink;
	char text[NONCE_LEN + CREDENTIAL_SIZE], *at = text;

	if (memory->digest != PJLINK_NEGOTIATE)
		at = stpcpy(at, pjlink->token);
	for (size_t i = 0; memory->digest == PJLINK_NEGOTIATE && i < PJLINK_NONCE_SIZE; i++) {
		proof += sprintf(proof, "%02x", pjlink->our_nonce[i]);
		at += sprintf(at, "%02x", pjlink->our_nonce[i] ^ pjlink->their_nonce[i]);
	}
	at = stpcpy(at, session->credentials->password);
	if (memory->digest == PJLINK_MD5)
		MD5Data((const uint8_t *)text, (size_t)(at - text), proof);
	else
		SHA256Data((const uint8_t *)text, (size_t)(at - text), proof);
	explicit_bzero(text, sizeof(text));
}

static int pjlink_wrap(struct session *session, const uint8_t *request, size_t len,
		       uint8_t out[SCHEME_REQUEST_MAX])
{
	char proof[PROOF_SIZE] = "";
	size_t proof_len;

	if (!len || len > PANEL_PAYLOAD_MAX || request[0] != '%' ||
	    memchr(request, '\r', len) != request + len - 1)
		return -EINVAL;
	if (session->wants_password && !session->tried)
		prove(session, proof);
	session->tried = session->wants_password;
	proof_len = strlen(proof);
	memcpy(mempcpy(out, proof, proof_len), request, len);
	return (int)(proof_len + len);
}

static enum session_event pjlink_unanswered(struct session *session, bool closed)
{
	struct session_memory *memory = session->memory;

	/* What has worked is not given up for silence. */
	if (memory->proven)
		return SESSION_NOTHING;
	if (session->pjlink.stage == PJLINK_INQUIRED)
		return fall_back(session);
	if (closed && memory->pjlink.digest != PJLINK_NEGOTIATE)
		swap_digest(&memory->pjlink);
	return SESSION_NOTHING;
}

const struct scheme scheme_pjlink = {
	.wrong_greeting = "the greeting is not PJLink's: check the port",
	.refusal = "wrong password: correct the credentials file",
	.held = "the connection is turned away: many PJLink devices take one controller at a time",
	.login_test = "%1POWR ?\r",
	.first = '%',
	.last = '\r',
	.shared = true,
	.receive = pjlink_receive,
	.wrap = pjlink_wrap,
	.unanswered = pjlink_unanswered,
};
