// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The binary protocol whose requests start with 0xA6:
 *
 *	request  A6 id 00 00 00 LEN 01 cmd data... XOR
 *	reply    21 id 00 00    LEN 01 cmd data... XOR
 *
 * LEN counts the bytes after it. Nothing is escaped, so a start byte may stand
 * anywhere, and only the fixed bytes and the checksum tell a frame from noise.
 */

#include "codec.h"

#define A6_REQUEST 0xa6
#define A6_REPLY 0x21
#define A6_CONTROL 0x01
#define A6_REQUEST_LEN_AT 5
#define A6_REPLY_LEN_AT 4
/* What LEN counts beside the payload: the control byte and the checksum. */
#define A6_TRIM 2
#define A6_PAYLOAD_MAX 37

/* A reply with this command byte holds a status and names no command. */
#define A6_STATUS 0x00
#define A6_STATUS_DONE 0x00
#define A6_STATUS_RESEND 0x04

#define A6_ERROR_WORD PANEL_TEXT("ERROR")

static u8 a6_checksum(const u8 *bytes, size_t len)
{
	u8 sum = 0;

	while (len--)
		sum ^= *bytes++;
	return sum;
}

static enum panel_payload_class a6_classify(struct panel_span payload)
{
	/* An opcode that reads on one model writes on another. */
	(void)payload;
	return PANEL_PAYLOAD_EITHER;
}

static struct panel_frame a6_build(u8 *out, int id, u32 flags, struct panel_span payload)
{
	const u8 head[] = {
		A6_REQUEST, id == PANEL_ID_ALL ? 0 : id, 0, 0, 0, payload.len + A6_TRIM, A6_CONTROL,
	};
	u8 *at = panel_span_put(out, panel_span(head, sizeof(head)));
	u8 *end = panel_span_put(at, payload);

	(void)flags;
	*end = a6_checksum(out, end - out);
	return panel_frame(PANEL_FRAME_REQUEST, end + 1 - out, id, panel_span(at, payload.len));
}

/* Whether as much of a header as has arrived is in order. */
static bool a6_header_fits(struct panel_span bytes, size_t len_at)
{
	for (size_t i = 2; i < bytes.len && i < len_at; i++)
		if (bytes.data[i])
			return false;
	if (bytes.len > len_at &&
	    (bytes.data[len_at] <= A6_TRIM || bytes.data[len_at] > A6_PAYLOAD_MAX + A6_TRIM))
		return false;
	return bytes.len <= len_at + 1 || bytes.data[len_at + 1] == A6_CONTROL;
}

static enum panel_frame_kind a6_reply_kind(struct panel_span payload)
{
	if (payload.len != 2 || payload.data[0] != A6_STATUS)
		return PANEL_FRAME_REPLY;
	if (payload.data[1] == A6_STATUS_DONE)
		return PANEL_FRAME_DONE;
	return payload.data[1] == A6_STATUS_RESEND ? PANEL_FRAME_RESEND : PANEL_FRAME_REFUSED;
}

static struct panel_frame a6_scan_frame(struct panel_span bytes)
{
	const bool request = bytes.data[0] == A6_REQUEST;
	const size_t len_at = request ? A6_REQUEST_LEN_AT : A6_REPLY_LEN_AT;
	struct panel_span payload;
	size_t len;

	if (!a6_header_fits(bytes, len_at))
		return panel_no_frame(PANEL_FRAME_JUNK, 1);
	if (bytes.len <= len_at)
		return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
	len = len_at + 1 + bytes.data[len_at];
	if (bytes.len < len)
		return panel_no_frame(PANEL_FRAME_PARTIAL, 0);
	/* Give up only the start byte: a good frame may begin inside a cut one. */
	if (a6_checksum(bytes.data, len))
		return panel_no_frame(PANEL_FRAME_BAD, 1);

	payload = panel_span(bytes.data + len_at + 2, bytes.data[len_at] - A6_TRIM);
	return panel_frame(request ? PANEL_FRAME_REQUEST : a6_reply_kind(payload), len,
			   bytes.data[1] ? bytes.data[1] : PANEL_ID_ALL, payload);
}

static bool a6_may_start(u8 byte)
{
	return byte == A6_REPLY || byte == A6_REQUEST || byte == A6_ERROR_WORD.data[0];
}

static struct panel_frame a6_scan(struct panel_span bytes)
{
	const struct panel_span word = A6_ERROR_WORD;
	size_t junk = 1;

	if (bytes.data[0] == A6_REPLY || bytes.data[0] == A6_REQUEST)
		return a6_scan_frame(bytes);
	if (panel_span_starts(bytes, word))
		return panel_frame(PANEL_FRAME_REFUSED, word.len, PANEL_ID_NONE,
				   panel_span(bytes.data, word.len));
	if (panel_span_starts(word, bytes))
		return panel_no_frame(PANEL_FRAME_PARTIAL, 0);

	while (junk < bytes.len && !a6_may_start(bytes.data[junk]))
		junk++;
	return panel_no_frame(PANEL_FRAME_JUNK, junk);
}

static bool a6_answers(struct panel_span request, struct panel_span reply)
{
	return reply.data[0] == request.data[0];
}

const struct panel_codec panel_codec_a6 = {
	.name = "a6",
	.min_id = 1,
	.max_id = 255,
	.binary = true,
	.checksummed = true,
	.payload_max = A6_PAYLOAD_MAX,
	.name_len = 1,
	.classify = a6_classify,
	.build = a6_build,
	.scan = a6_scan,
	.answers = a6_answers,
};
