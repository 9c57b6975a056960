// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <strings.h>

#include <codec/table.h>
#include <disp_text.h>

#include "unframe.h"

#define TEXT_SIZE (8 * PANEL_PAYLOAD_MAX)
#define SPELLING_SIZE 16
#define ONE_AT_A_TIME "more follows a whole frame; send one at a time"

/* Ways to write a control byte. Each may also stand in brackets. */
enum style {
	LITERAL,
	C_HEX,
	C_OCTAL,
	C_SHORT_OCTAL,
	C_UNICODE,
	HEX_0X,
	HEX_DOLLAR,
	HEX_PERCENT,
	HEX_H,
	HEX,
	CARET,
	NAME,
	STYLES,
};

static const char *const brackets[][2] = {
	{ "", "" }, { "<", ">" }, { "[", "]" }, { "(", ")" }, { "{", "}" },
};

static const char *spell(uint8_t byte, enum style style, const char *const bracket[2],
			 char out[SPELLING_SIZE])
{
	static const char *const names[' '] = {
		[0x01] = "SOH", [0x02] = "STX", [0x03] = "ETX",
		[0x0a] = "LF",	[0x0d] = "CR",	[0x0f] = "SI",
	};
	static const struct {
		const char *before, *after;
	} marks[STYLES] = {
		[C_HEX] = { "\\x", "" },    [C_UNICODE] = { "\\u00", "" }, [HEX_0X] = { "0x", "" },
		[HEX_DOLLAR] = { "$", "" }, [HEX_PERCENT] = { "%", "" },   [HEX_H] = { "", "h" },
		[HEX] = { "", "" },
	};
	struct disp_buf buf = disp_buf_on(out, SPELLING_SIZE);

	disp_buf_add(&buf, "%s", bracket[0]);
	if (marks[style].before)
		disp_buf_add(&buf, "%s%02x%s", marks[style].before, byte, marks[style].after);
	else if (style == C_OCTAL || style == C_SHORT_OCTAL)
		disp_buf_add(&buf, "\\%0*o", style == C_OCTAL ? 3 : 1, byte);
	else if (style == CARET)
		disp_buf_add(&buf, "^%c", byte + '@');
	else if (style == NAME && byte < ' ' && names[byte])
		disp_buf_add(&buf, "%s", names[byte]);
	else
		disp_buf_add(&buf, "%c", byte);
	disp_buf_add(&buf, "%s", bracket[1]);
	return out;
}

static bool cut_end(char *text, const char *end)
{
	const size_t len = strlen(text), end_len = strlen(end);

	if (len < end_len || strcasecmp(text + len - end_len, end) != 0)
		return false;
	text[len - end_len] = '\0';
	return true;
}

static bool cut_return(char *text)
{
	return cut_end(text, "\\r") || cut_end(text, "\r") || cut_end(text, "<CR>") ||
	       cut_end(text, "[CR]");
}

/* The end is written as the start was, or the 03 of AVL:003 could pass for it. */
static bool cut_terminator(char *text, uint8_t end, enum style style, const char *const bracket[2])
{
	const bool needs_blank = style == HEX && !*bracket[0];
	char spelling[1 + SPELLING_SIZE] = " ";

	/* Terminal programs add a line end, which is no part of the frame. */
	if (!cut_end(text, "\\n") && !cut_end(text, "\n"))
		cut_end(text, "<LF>");
	if (cut_return(text) && end == '\r')
		return true;
	spell(end, style, bracket, spelling + needs_blank);
	return cut_end(text, spelling);
}

/* Returns 1 with a frame in @bytes, 0 if @text starts as none, or -EINVAL. */
static int read_spelled(char *text, struct panel_span sample, struct disp_payload *bytes)
{
	const uint8_t start = sample.data[0], end = sample.data[sample.len - 1];
	char spelling[SPELLING_SIZE], *inside = NULL;
	bool several = false;

	for (size_t i = 0; !inside && i < STYLES * ARRAY_SIZE(brackets); i++) {
		const char *const *bracket = brackets[i / STYLES];
		const enum style style = i % STYLES;
		const size_t len = strlen(spell(start, style, bracket, spelling));

		if (strncasecmp(text, spelling, len) != 0)
			continue;
		/* A command may begin with the letters of a name. */
		if (style == NAME && !*bracket[0] && !strpbrk(text, " ") &&
		    !strcasestr(text + len, spell(end, style, bracket, spelling)))
			return 0;
		if (!cut_terminator(text + len, end, style, bracket))
			return disp_fail(-EINVAL,
					 "it starts as a whole frame, but lacks the end, %s",
					 spell(end, style, bracket, spelling));
		inside = text + len;
		/* Bare digits and letters may be part of the payload. */
		several = (*bracket[0] || (style != HEX && style != NAME)) &&
			  strcasestr(inside, spell(end, style, bracket, spelling));
	}
	/* The short form of logs and manuals. */
	if (!inside && text[0] == '<' && cut_end(text, ">")) {
		inside = text + 1;
		several = strstr(inside, "><") || strstr(inside, "> <");
	}
	if (several)
		return disp_fail(-EINVAL, ONE_AT_A_TIME);
	if (!inside)
		return 0;
	inside = disp_trim(inside);
	bytes->len = 0;
	if (!disp_payload_add(bytes, &start, 1) ||
	    !disp_payload_add(bytes, inside, strlen(inside)) || !disp_payload_add(bytes, &end, 1))
		return disp_fail(-EINVAL, "it is too long");
	return 1;
}

bool unframe_hex(const char *text, struct disp_payload *bytes)
{
	char plain[TEXT_SIZE];
	size_t len = 0;

	for (; *text && len < sizeof(plain) - 1; text++) {
		const bool escape = text[0] == '\\' && text[1] == 'x';

		plain[len++] = escape || strchr("$%#hH-;<>[](){}\"'\r\n", *text) ? ' ' : *text;
		text += escape;
	}
	plain[len] = '\0';
	bytes->len = 0;
	return !*text && disp_payload_add_hex(bytes, plain) && bytes->len;
}

static bool is_whole_frame(const struct panel_codec *codec, struct panel_span bytes)
{
	uint8_t room[PANEL_PAYLOAD_MAX];
	const struct panel_frame frame = panel_codec_scan(codec, bytes, room);

	return frame.kind > PANEL_FRAME_BAD && frame.len == bytes.len && !panel_is_text(bytes);
}

static int check_address(int framed, int id)
{
	if (framed == id || framed == PANEL_ID_NONE)
		return 0;
	if (framed == PANEL_ID_ALL)
		return disp_fail(-EINVAL, "it is a frame for all displays, and this is one");
	if (id == PANEL_ID_NONE)
		return disp_fail(
			-EINVAL,
			"it is a frame for ID %d, and this display is attached without an ID",
			framed);
	if (id == PANEL_ID_ALL)
		return disp_fail(-EINVAL,
				 "it is a frame for ID %d, and this node reaches all displays",
				 framed);
	return disp_fail(-EINVAL, "it is a frame for ID %d, and this display has ID %d", framed,
			 id);
}

static int take_payload(const struct panel_codec *codec, int id, struct panel_span bytes,
			struct disp_payload *payload)
{
	uint8_t room[PANEL_PAYLOAD_MAX];
	struct panel_frame frame = panel_codec_scan_sent(codec, bytes, room);
	char shown[3 * PANEL_PAYLOAD_MAX + 1];

	/* In some protocols a request has the form of a reply. */
	if (frame.kind > PANEL_FRAME_REPLY ||
	    (frame.kind <= PANEL_FRAME_BAD &&
	     panel_codec_scan(codec, bytes, room).kind >= PANEL_FRAME_REPLY))
		return disp_fail(-EINVAL, "it is a display's reply, not a request");
	if (frame.kind <= PANEL_FRAME_BAD)
		return disp_fail(-EINVAL, "it looks like a whole %s frame, but its %s is wrong",
				 codec->name,
				 !codec->checksummed		   ? "form" :
				 frame.kind == PANEL_FRAME_BAD	   ? "checksum" :
				 frame.kind == PANEL_FRAME_PARTIAL ? "length" :
								     "header");
	for (size_t at = frame.len; at < bytes.len; at++)
		if (bytes.data[at] != '\r' && bytes.data[at] != '\n')
			return disp_fail(-EINVAL, ONE_AT_A_TIME);
	if (is_whole_frame(codec, frame.payload))
		return disp_fail(-EINVAL, "it is a frame within a frame");
	if (id == PANEL_ID_ALL && frame.id == codec->shared_id && frame.id != PANEL_ID_NONE)
		frame.id = id;
	if (check_address(frame.id, id))
		return disp_fail(-EINVAL, "%s; its payload alone is '%s'", disp_error_message(),
				 disp_payload_format(codec, frame.payload.data, frame.payload.len,
						     shown, sizeof(shown)));
	payload->len = 0;
	disp_payload_add(payload, frame.payload.data, frame.payload.len);
	return 1;
}

/* Takes off the quotes of 'text', "text" and Python's b'text'. */
static char *unquote(char *text)
{
	char *quote = text + (text[0] == 'b');

	if ((*quote == '\'' || *quote == '"') && cut_end(quote + 1, (const char[]){ *quote, '\0' }))
		return quote + 1;
	return text;
}

static bool is_known(const struct disp_model *model, struct panel_span payload)
{
	uint32_t flags;

	return disp_model_match(model, payload.data, payload.len, &flags);
}

/*
 * Text without a start byte is a frame if its terminator is spelled out. Manuals
 * leave that out, as in "ka 01 01"; then only the model can tell it from a payload.
 */
static bool read_unmarked(const struct disp_model *model, char *text, uint8_t end,
			  struct disp_payload *bytes)
{
	uint8_t room[PANEL_PAYLOAD_MAX];
	const bool ended = end == '\r' && cut_terminator(text, end, C_HEX, brackets[0]);
	struct panel_frame frame;

	bytes->len = 0;
	if (!disp_payload_add(bytes, text, strlen(text)) || !disp_payload_add(bytes, &end, 1))
		return false;
	frame = panel_codec_scan_sent(model->protocol, panel_span(bytes->data, bytes->len), room);
	return ended || (!is_known(model, panel_span(text, strlen(text))) &&
			 frame.kind == PANEL_FRAME_REQUEST && is_known(model, frame.payload));
}

/* A reply in one framing may pass for a request in the other, though for none of the model's. */
static bool is_in_other_framing(const struct disp_model *model, struct panel_span bytes)
{
	const struct panel_codec *other = model->protocol->other;
	uint8_t room[PANEL_PAYLOAD_MAX];
	struct panel_frame frame;

	if (!other)
		return false;
	frame = panel_codec_scan_sent(other, bytes, room);
	return frame.kind == PANEL_FRAME_REQUEST && is_known(model, frame.payload);
}

/* Returns 1 with the payload of a whole frame, 0 if @text is no frame, or -EINVAL. */
static int read_frame(const struct disp_model *model, int id, char *text,
		      struct disp_payload *payload)
{
	const struct panel_codec *codec = model->protocol;
	const bool marked = !codec->table ||
			    codec->table->requests[0].parts[0].type == PANEL_PART_LITERAL;
	struct disp_payload query, bytes;
	uint8_t built[PANEL_FRAME_MAX];
	struct panel_span sample = { .data = built }, given;
	int found;

	/* Any request shows how the protocol's frames start and end. */
	if (disp_setting_encode_query(model->core[PANEL_PROP_POWER], &query))
		return 0;
	sample.len = panel_codec_build(codec, built, codec->max_id ? codec->min_id : PANEL_ID_NONE,
				       0, panel_span(query.data, query.len))
			     .len;
	if (!sample.len)
		return 0;
	found = unframe_hex(text, &bytes);
	if (!marked && !codec->binary) {
		struct disp_payload line;

		if (read_unmarked(model, text, built[sample.len - 1], &line))
			return take_payload(codec, id, panel_span(line.data, line.len), payload);
	} else if (!found && !codec->binary) {
		found = read_spelled(text, sample, &bytes);
	}
	if (found <= 0)
		return found;
	given = panel_span(bytes.data, bytes.len);

	if (is_in_other_framing(model, given))
		return take_payload(codec->other, id, given, payload);
	/* In a binary protocol the start byte may be a command too, with a few bytes of data. */
	if (is_whole_frame(codec, given) ||
	    (marked && given.data[0] == built[0] && (!codec->binary || 2 * given.len > sample.len)))
		return take_payload(codec, id, given, payload);
	for (size_t i = 0; i < PANEL_CODECS; i++)
		if (is_whole_frame(panel_codec_list[i], given))
			return disp_fail(-EINVAL, "it is a whole %s frame, and %s speaks %s",
					 panel_codec_list[i]->name, model->name, codec->name);
	return 0;
}

int unframe(const struct disp_model *model, int id, const char *text, struct disp_payload *payload)
{
	char copy[TEXT_SIZE];
	int found;

	snprintf(copy, sizeof(copy), "%s", text + strspn(text, " \t"));
	while (cut_end(copy, " "))
		;
	found = read_frame(model, id, unquote(copy), payload);
	if (found < 0)
		return disp_fail(found, "'%.80s' was not sent: %s", text, disp_error_message());
	return found ? 0 : disp_payload_parse(model->protocol, text, payload);
}
