// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>

#include "session.h"

static enum session_event answer(struct session *session, const char *text)
{
	struct prompt *prompt = &session->prompt;

	prompt->line_len = 0;
	session->frame = (const uint8_t *)prompt->answer;
	session->frame_len = (size_t)snprintf(prompt->answer, sizeof(prompt->answer), "%s\r", text);
	return SESSION_SAY;
}

enum session_event prompt_start(struct session *session)
{
	session->prompt.stage = PROMPT_USER_SENT;
	return answer(session, session->credentials ? session->credentials->user : "");
}

bool prompt_wants(const struct prompt *prompt, uint8_t byte)
{
	return prompt->stage != PROMPT_ADMITTED || byte == '\r' || byte == '\n';
}

enum session_event prompt_receive(struct session *session, uint8_t byte)
{
	struct prompt *prompt = &session->prompt;
	char *line = prompt->line;

	if (byte == '\r' || byte == '\n')
		prompt->line_len = 0;
	else if (prompt->line_len < sizeof(prompt->line) - 1 &&
		 (byte > ' ' || (byte && prompt->line_len)))
		line[prompt->line_len++] = (char)byte;
	line[prompt->line_len] = '\0';

	if (prompt->stage == PROMPT_USER_SENT && strstr(line, "Password:")) {
		prompt->stage = PROMPT_PASSWORD_SENT;
		session->tried = true;
		return answer(session, session->credentials ? session->credentials->password : "");
	}
	if (prompt->stage == PROMPT_PASSWORD_SENT && !strcmp(line, "OK")) {
		prompt->stage = PROMPT_ADMITTED;
		session->memory->proven = true;
		return SESSION_GREETED;
	}
	if (!strcasestr(line, "incorrect") && !strcasestr(line, "mismatch") &&
	    !strstr(line, PROMPT_CALL))
		return SESSION_NOTHING;
	session->tried = true;
	return SESSION_WRONG_PASSWORD;
}

/* No source says that a CQ1 gives a verdict, so one that stays connected is taken to agree. */
enum session_event prompt_unanswered(struct session *session, bool closed)
{
	if (closed || session->prompt.stage != PROMPT_PASSWORD_SENT)
		return SESSION_NOTHING;
	session->prompt.stage = PROMPT_ADMITTED;
	return SESSION_GREETED;
}
