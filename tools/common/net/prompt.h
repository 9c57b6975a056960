/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The prompts "Login:" and "Password:" of a Sharp PN or a Panasonic CQ1. No line end
 * follows them, and a display that has no password set wants empty lines.
 */
#ifndef PANELCTL_NET_PROMPT_H
#define PANELCTL_NET_PROMPT_H

#include "scheme.h"

/* A console says "login:", after its name, and must not get the password. */
#define PROMPT_CALL "Login:"

struct prompt {
	enum {
		PROMPT_NONE,
		PROMPT_USER_SENT,
		PROMPT_PASSWORD_SENT,
		PROMPT_ADMITTED,
	} stage;
	/* The start of the present line, without blanks before it. */
	char line[64];
	size_t line_len;
	char answer[CREDENTIAL_SIZE + 1];
};

/* PROMPT_CALL has come. */
enum session_event prompt_start(struct session *session);
/* Whether @byte still belongs to the login, and so to prompt_receive(). */
bool prompt_wants(const struct prompt *prompt, uint8_t byte);
enum session_event prompt_receive(struct session *session, uint8_t byte);
/* As a scheme's unanswered(). */
enum session_event prompt_unanswered(struct session *session, bool closed);

#endif
