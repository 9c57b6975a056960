// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <strings.h>

#include <codec/table.h>

#include "typed_reply.h"
#include "unframe.h"

/* The byte that *@text starts with, however it is spelled. */
static uint8_t take_byte(const char **text)
{
	static const struct {
		const char *spelling;
		uint8_t byte;
	} names[] = {
		{ "\\r", '\r' },  { "\\n", '\n' },  { "\\0", 0 },   { "\\\\", '\\' },
		{ "<CR>", '\r' }, { "<LF>", '\n' }, { "<NUL>", 0 }, { "<SOH>", 1 },
		{ "<STX>", 2 },	  { "<ETX>", 3 },
	};
	const unsigned char *at = (const unsigned char *)*text;

	if (at[0] == '\\' && at[1] == 'x' && isxdigit(at[2]) && isxdigit(at[3])) {
		*text += 4;
		return panel_digit_value(at[2]) << 4 | panel_digit_value(at[3]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strncasecmp(*text, names[i].spelling, strlen(names[i].spelling))) {
			*text += strlen(names[i].spelling);
			return names[i].byte;
		}
	}
	return *(*text)++;
}

static bool starts_whole(const struct panel_codec *codec, const uint8_t *bytes, size_t len)
{
	uint8_t room[PANEL_PAYLOAD_MAX];

	return panel_codec_scan(codec, panel_span(bytes, len), room).kind > PANEL_FRAME_BAD;
}

/* The same, after junk such as a prompt. */
static bool holds_whole(const struct panel_codec *codec, const uint8_t *bytes, size_t len)
{
	uint8_t room[PANEL_PAYLOAD_MAX];
	const struct panel_frame first = panel_codec_scan(codec, panel_span(bytes, len), room);
	const size_t junk = first.kind == PANEL_FRAME_JUNK ? first.len : 0;

	return starts_whole(codec, bytes + junk, len - junk);
}

static int read_as(struct typed_reply *reply, const struct panel_codec *codec, const char *text)
{
	static const char *const ends[] = { "", "\r", "\n", "\r\n" };
	struct disp_payload hex;
	const bool is_hex = unframe_hex(text, &hex);
	const bool has_blank = strchr(text, ' ');

	*reply = (struct typed_reply){ .codec = codec };
	if (!*text || strlen(text) + strlen("\r\n") > sizeof(reply->bytes))
		return disp_fail(-EINVAL, "the reply is %s", *text ? "too long" : "empty");
	if (!is_hex || !holds_whole(codec, hex.data, hex.len)) {
		while (*text)
			reply->bytes[reply->len++] = take_byte(&text);
		for (size_t i = 0; i < (codec->binary ? 1 : ARRAY_SIZE(ends)); i++) {
			const size_t len = reply->len + strlen(ends[i]);

			memcpy(reply->bytes + reply->len, ends[i], strlen(ends[i]));
			if (holds_whole(codec, reply->bytes, len) &&
			    !(is_hex && has_blank && hex.len > 2)) {
				reply->len = len;
				return 0;
			}
		}
		/* Neither fits. The complaint is about the one that was more likely meant. */
		if (!is_hex || (!codec->binary && !has_blank))
			return 0;
	}
	memcpy(reply->bytes, hex.data, hex.len);
	reply->len = hex.len;
	return 0;
}

int typed_reply_read(struct typed_reply *reply, const struct panel_codec *codec, const char *text)
{
	if (codec->other && !read_as(reply, codec->other, text) &&
	    starts_whole(codec->other, reply->bytes, reply->len) &&
	    !starts_whole(codec, reply->bytes, reply->len))
		return 0;
	return read_as(reply, codec, text);
}

/* The same protocol without its requests, and with one rule that takes any reply. */
static void loosen(const struct panel_codec *codec, struct panel_table_codec *loose)
{
	loose->codec = *codec;
	if (!codec->table)
		return;
	loose->table = *codec->table;
	loose->codec.table = &loose->table;
	memset(loose->table.requests, 0, sizeof(loose->table.requests));
	memset(loose->table.rules, 0, sizeof(loose->table.rules));
	loose->table.rules[0].kind = PANEL_RULE_ANSWER;
	loose->table.rules[0].reply[0] = PANEL_CELL_REST;
}

/* The only value of the byte @at with which @bytes are a frame, or -1. */
static int find_cure(const struct panel_codec *codec, uint8_t *bytes, size_t len, size_t at)
{
	const uint8_t seen = bytes[at];
	int cure = -1, cures = 0;

	for (int value = 0; value <= UINT8_MAX; value++) {
		bytes[at] = (uint8_t)value;
		if (starts_whole(codec, bytes, len) && !cures++)
			cure = value;
	}
	bytes[at] = seen;
	return cures == 1 ? cure : -1;
}

static int explain_misfit(struct typed_reply *reply)
{
	const size_t len = min_t(size_t, reply->len - reply->at, PANEL_FRAME_MAX);
	uint8_t *bytes = reply->bytes + reply->at;
	char shown[DISP_MESSAGE_SIZE];
	struct panel_table_codec loose;
	struct panel_frame frame;
	size_t n = 0;

	loosen(reply->codec, &loose);
	do
		frame = panel_codec_scan(&loose.codec, panel_span(bytes, ++n), reply->room);
	while (frame.kind == PANEL_FRAME_PARTIAL && n < len);
	if (frame.kind == PANEL_FRAME_PARTIAL)
		return disp_fail(
			-EBADMSG,
			"the reply's %zu bytes are only the start of a frame; check its length and its end",
			n);
	if (!panel_is_noise(frame.kind))
		return disp_fail(
			-EBADMSG,
			"the reply is a frame, but its payload '%s' fits no rule of [reply]",
			disp_payload_format(reply->codec, frame.payload.data, frame.payload.len,
					    shown, sizeof(shown)));

	/* The cause may be a length that stands earlier. */
	for (size_t at = n; at--;) {
		const int cure = find_cure(&loose.codec, bytes, len, at);

		if (cure >= 0)
			return disp_fail(
				-EBADMSG,
				"byte %zu of the reply is %02X, where the protocol %s wants %02X",
				at + 1, bytes[at], reply->codec->name, cure);
	}
	return disp_fail(-EBADMSG,
			 "byte %zu of the reply, %02X, has no place in a frame of the protocol %s",
			 n, bytes[n - 1], reply->codec->name);
}

int typed_reply_next(struct typed_reply *reply, struct panel_frame *frame, struct panel_span *bytes)
{
	*bytes = panel_span(reply->bytes + reply->at, reply->len - reply->at);
	*frame = panel_codec_scan(reply->codec, *bytes, reply->room);
	/* The driver passes over junk, so it is a mistake only in place of a frame. */
	if (!holds_whole(reply->codec, bytes->data, bytes->len) &&
	    !(frame->kind == PANEL_FRAME_JUNK && reply->at && frame->len == bytes->len))
		return explain_misfit(reply);
	bytes->len = frame->len;
	reply->at += frame->len;
	return 0;
}
