// SPDX-License-Identifier: GPL-2.0
/*
 * The input is what a display sends, with our requests between pairs of 0xff.
 * It goes to each scheme, and is also tried as an address and as a credentials file.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "net/session.h"

static void check_frame(const struct lan *lan)
{
	assert(lan->frame_len >= 2 && lan->frame_len <= PANEL_PAYLOAD_MAX + 2);
	assert(lan->frame[0] == LAN_STX && lan->frame[lan->frame_len - 1] == LAN_ETX);
	for (size_t i = 1; i < lan->frame_len - 1; i++)
		assert(lan->frame[i] >= ' ' && lan->frame[i] <= '~');
}

static bool request(struct lan *lan, const uint8_t *frame, size_t len)
{
	static const struct credentials credentials = { "admin1", "panasonic" };
	uint8_t line[LAN_LINE_SIZE];
	int made = lan_request(lan, &credentials, frame, len, line);

	if (made < 0)
		return false;
	/* One frame makes one line, whatever is in it. */
	assert(made < LAN_LINE_SIZE && memchr(line, '\r', (size_t)made) == line + made - 1);
	return true;
}

static void converse(const uint8_t *data, const uint8_t *end)
{
	bool greeted = false, asked = false;
	struct lan lan = { 0 };

	for (; data < end; data++) {
		const uint8_t *stop = *data == 0xff ?
					      memchr(data + 1, 0xff, (size_t)(end - data - 1)) :
					      NULL;
		enum session_event event;

		if (stop) {
			if (request(&lan, data + 1, (size_t)(stop - data - 1))) {
				assert(greeted && !asked);
				asked = true;
			}
			data = stop;
			continue;
		}
		event = lan_receive(&lan, *data);
		if (event == SESSION_GREETED) {
			assert(!greeted);
			greeted = true;
		}
		if (event == SESSION_REPLY) {
			assert(asked);
			asked = false;
		}
		if (event == SESSION_REPLY || event == SESSION_UNASKED)
			check_frame(&lan);
	}
}

/* Whatever comes, a scheme moves on, says little, and lets one request make one line. */
static void log_in(const struct scheme *scheme, const uint8_t *data, const uint8_t *end)
{
	static const struct credentials credentials = { "admin", "secret" };
	struct session_memory memory = {};
	const struct session fresh = { .credentials = &credentials, .memory = &memory };
	struct session session = fresh;
	unsigned int said = 0, stalls = 0, restarts = 0;

	while (data < end) {
		const uint8_t *before = data;
		uint8_t line[SCHEME_REQUEST_MAX];
		enum session_event event = scheme->receive(&session, &data, end);

		if (*before == 0xfe && event == SESSION_NOTHING)
			event = scheme->unanswered(&session, false);
		stalls = data == before ? stalls + 1 : 0;
		assert(data <= end && stalls < 2);
		if (event == SESSION_SAY || (event == SESSION_REPLY && scheme->last))
			assert(memchr(session.frame, '\r', session.frame_len) ==
			       session.frame + session.frame_len - 1);
		said += event == SESSION_SAY;
		restarts = event == SESSION_REPLY ? 0 : restarts + (event == SESSION_START_OVER);
		assert(said <= 2 && restarts <= 3);
		if (event == SESSION_GREETED) {
			const int len = scheme->wrap(&session, (const uint8_t *)"%1POWR ?\r", 9,
						     line);

			assert(len >= 9 && memchr(line, '\r', (size_t)len) == line + len - 1);
			assert(!memmem(line, (size_t)len, "secret", 6));
		}
		if (event == SESSION_WRONG_PASSWORD || event == SESSION_LOCKED)
			return;
		if (event == SESSION_START_OVER) {
			session = fresh;
			said = 0;
		}
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	struct net_address address, again;
	struct credentials credentials;
	const char *why;

	converse(data, data + size);
	log_in(&scheme_tcp, data, data + size);
	log_in(&scheme_pjlink, data, data + size);
	if (!credentials_parse((const char *)data, size, &credentials, &why))
		assert(strlen(credentials.password) < CREDENTIAL_SIZE);
	if (text && !net_address_parse(text, &address, &why)) {
		int err = net_address_parse(address.url, &again, &why);

		assert(!err && !strcmp(address.url, again.url));
	}
	free(text);
	return 0;
}
