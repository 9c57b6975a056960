// SPDX-License-Identifier: LGPL-2.1-or-later
/* Payloads as text. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disp_framing.h"
#include "value.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"

bool disp_is_wide(const struct panel_codec *protocol, uint8_t byte)
{
	return byte >= 0x80 && protocol->table && protocol->table->flags & PANEL_FRAMING_EIGHT_BIT;
}

bool disp_payload_add(struct disp_payload *payload, const void *data, size_t len)
{
	if (len > sizeof(payload->data) - payload->len)
		return false;
	if (len)
		memcpy(payload->data + payload->len, data, len);
	payload->len += len;
	return true;
}

bool disp_payload_add_hex(struct disp_payload *payload, const char *text)
{
	for (;;) {
		size_t digits, step;

		text += strspn(text, " \t,:");
		if (!*text)
			return true;
		if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
			text += 2;
		digits = strspn(text, HEX_DIGITS);
		step = digits == 1 ? 1 : 2;
		if (!digits || digits % step)
			return false;
		for (; digits; digits -= step, text += step) {
			char pair[3] = { 0 };
			uint8_t byte;

			memcpy(pair, text, step);
			byte = (uint8_t)strtoul(pair, NULL, 16);
			if (!disp_payload_add(payload, &byte, 1))
				return false;
		}
	}
}

int disp_payload_parse(const struct panel_codec *protocol, const char *text,
		       struct disp_payload *payload)
{
	size_t len = strlen(text);

	payload->len = 0;
	if (protocol->binary) {
		if (!disp_payload_add_hex(payload, text) || !payload->len ||
		    payload->len > protocol->payload_max)
			return disp_fail(-EINVAL,
					 "'%.64s' is not 1 to %zu bytes in hex, such as '44 32'",
					 text, protocol->payload_max);
		return 0;
	}
	for (size_t i = 0; i < len; i++)
		if (!panel_is_printable((uint8_t)text[i]) &&
		    !disp_is_wide(protocol, (uint8_t)text[i]))
			return disp_fail(
				-EINVAL,
				"'%.64s' holds a byte that is not printable ASCII; the driver adds the framing",
				text);
	if (protocol->payload_len && len != protocol->payload_len)
		return disp_fail(-EINVAL, "'%.64s' has %zu characters; a %s payload has %zu", text,
				 len, protocol->name, protocol->payload_len);
	if (!len || !disp_payload_add(payload, text, len))
		return disp_fail(-EINVAL, "a payload has 1 to %d characters, not %zu",
				 PANEL_PAYLOAD_MAX, len);
	return 0;
}

char *disp_payload_format(const struct panel_codec *protocol, const void *data, size_t len,
			  char *out, size_t size)
{
	struct disp_buf buf = disp_buf_on(out, size);

	if (!protocol->binary)
		return disp_escape(data, len, out, size);
	for (size_t i = 0; i < len; i++)
		disp_buf_add(&buf, "%s%02X", i ? " " : "", ((const uint8_t *)data)[i]);
	return out;
}
