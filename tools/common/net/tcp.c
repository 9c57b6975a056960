// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "session.h"

static enum session_event pass(struct session *session, const void *data, size_t len)
{
	session->start.stage = TCP_FRAMES;
	session->frame = data;
	session->frame_len = len;
	return SESSION_REPLY;
}

/* Holds @byte if that leaves the start of a call. Only a prompt may follow line ends. */
static bool hold(struct tcp_start *start, uint8_t byte)
{
	const char *text;

	if (!byte || start->held_len == sizeof(start->held) - 1)
		return false;
	start->held[start->held_len] = (char)byte;
	text = start->held + strspn(start->held, "\r\n");
	if (strncmp(start->held, MDC_CALL, start->held_len + 1) != 0 &&
	    strncmp(text, PROMPT_CALL, strlen(text)) != 0)
		return false;
	start->held_len++;
	return true;
}

static enum session_event take_start(struct session *session, const uint8_t **data)
{
	struct tcp_start *start = &session->start;

	if (!hold(start, **data)) {
		start->stage = TCP_FRAMES;
		return start->held_len ? pass(session, start->held, start->held_len) :
					 SESSION_NOTHING;
	}
	++*data;
	if (!strcmp(start->held, MDC_CALL)) {
		start->stage = TCP_PIN;
		return SESSION_WANTS_TLS;
	}
	if (!strstr(start->held, PROMPT_CALL))
		return SESSION_NOTHING;
	start->stage = TCP_PROMPTS;
	return prompt_start(session);
}

static enum session_event tcp_receive(struct session *session, const uint8_t **data,
				      const uint8_t *end)
{
	const uint8_t *first = *data;
	enum session_event event;

	if (session->start.stage == TCP_UNDECIDED)
		return take_start(session, data);
	if (session->start.stage == TCP_PIN) {
		event = mdc_take_verdict(&session->mdc, *(*data)++);
		if (event == SESSION_GREETED)
			session->start.stage = TCP_FRAMES;
		return event;
	}
	if (session->start.stage == TCP_PROMPTS && prompt_wants(&session->prompt, *first))
		return prompt_receive(session, *(*data)++);
	*data = end;
	return pass(session, first, (size_t)(end - first));
}

static int tcp_wrap(struct session *session __attribute__((unused)), const uint8_t *request,
		    size_t len, uint8_t out[SCHEME_REQUEST_MAX])
{
	memcpy(out, request, len);
	return (int)len;
}

const struct scheme scheme_tcp = {
	.refusal =
		"wrong password or user: correct the credentials file, which holds user:password",
	.held = "the connection is closed at once; " FOREIGN_HELD,
	.receive = tcp_receive,
	.wrap = tcp_wrap,
	.unanswered = prompt_unanswered,
};
