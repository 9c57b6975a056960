// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "mdc.h"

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

enum session_event mdc_take_verdict(struct mdc *mdc, uint8_t byte)
{
	if (mdc->held_len < sizeof(mdc->held))
		mdc->held[mdc->held_len++] = byte;
	if (holds(mdc, PASS))
		return SESSION_GREETED;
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
