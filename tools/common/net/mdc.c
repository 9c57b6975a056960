// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "session.h"

#define GREETING "MDCSTART<<TLS>>"
#define PASS "MDCAUTH<<PASS>>"
#define FAIL "MDCAUTH<<FAIL"
#define LOCKED FAIL ":0x02>>"

/* Whether what is held agrees with @text, as far as both go. */
static bool agrees(const struct mdc *mdc, const char *text)
{
	return !memcmp(mdc->held, text, strnlen(text, mdc->held_len));
}

static bool holds(const struct mdc *mdc, const char *text)
{
	return mdc->held_len >= strlen(text) && agrees(mdc, text);
}

static enum session_event take_verdict(struct mdc *mdc, uint8_t byte)
{
	if (mdc->held_len < sizeof(mdc->held))
		mdc->held[mdc->held_len++] = byte;
	if (holds(mdc, PASS)) {
		mdc->stage = MDC_FRAMES;
		return SESSION_GREETED;
	}
	if (holds(mdc, LOCKED))
		return SESSION_LOCKED;
	/* A code that nobody has seen yet is a refusal all the same. */
	if (holds(mdc, FAIL))
		return agrees(mdc, LOCKED) ? SESSION_NOTHING : SESSION_WRONG_PASSWORD;
	/* What is no verdict is passed over. */
	if (!agrees(mdc, PASS) && !agrees(mdc, FAIL)) {
		mdc->held[0] = byte;
		mdc->held_len = byte == PASS[0];
	}
	return SESSION_NOTHING;
}

enum session_event mdc_receive(struct session *session, const uint8_t **data, const uint8_t *end)
{
	struct mdc *mdc = &session->mdc;

	if (mdc->stage == MDC_VERDICT)
		return take_verdict(mdc, *(*data)++);
	if (mdc->stage == MDC_START && **data == (uint8_t)GREETING[mdc->held_len]) {
		mdc->held[mdc->held_len++] = *(*data)++;
		if (!holds(mdc, GREETING))
			return SESSION_NOTHING;
		*mdc = (struct mdc){ .stage = MDC_VERDICT };
		return SESSION_WANTS_TLS;
	}
	if (mdc->stage == MDC_START && mdc->held_len) {
		session->frame = mdc->held;
		session->frame_len = mdc->held_len;
	} else {
		session->frame = *data;
		session->frame_len = (size_t)(end - *data);
		*data = end;
	}
	mdc->stage = MDC_FRAMES;
	return SESSION_REPLY;
}
