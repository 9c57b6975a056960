// SPDX-License-Identifier: GPL-2.0
/*
 * LG's text protocol: two letters, the ID and the data bytes in hex with blanks between
 * them, and CR. A request becomes the text "sn:0C05" for the table.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"

static enum sim_framing lg_framing(const struct sim_bytes *frame)
{
	if (!islower(frame->data[0]))
		return FRAME_BROKEN;
	return frame->data[frame->len - 1] == '\r' ? FRAME_COMPLETE : FRAME_MORE;
}

/* Appends each " 0c" of @text to @hex. Returns false unless CR follows the last. */
static bool take_data(const char *text, char *hex)
{
	do {
		if (*text != ' ' || strspn(text + 1, HEX_DIGITS) != 2)
			return false;
		*hex++ = (char)toupper(text[1]);
		*hex++ = (char)toupper(text[2]);
		text += 3;
	} while (*text != '\r');
	return true;
}

static bool lg_decode(const struct sim_line *line, const struct sim_bytes *frame,
		      struct sim_request *request)
{
	char text[SIM_FRAME_MAX + 3] = "", query[SIM_VALUE_MAX];
	size_t digits, len;

	memcpy(text, frame->data, frame->len);
	digits = strspn(text + 3, HEX_DIGITS);
	if (!islower((unsigned char)text[1]) || text[2] != ' ' || digits < 2 || digits > 4 ||
	    text[3 + digits] != ' ')
		return false;
	request->address = sim_zero_is_all((int)strtol(text + 3, NULL, 16));
	sim_print(request->text, "%.2s:", text);
	if (!take_data(text + 3 + digits, request->text + 3)) {
		request->result = SIM_MALFORMED;
		return true;
	}
	/* A display tells its ID to whoever asks. */
	if (!strcmp(request->text, "jx:FF"))
		request->address = SIM_UNADDRESSED;

	sim_print(query, "%s", request->text);
	for (len = strlen(query); len > 3 && !strcmp(query + len - 2, "FF"); len -= 2)
		query[len - 2] = '\0';
	if (len == 3)
		query[2] = '\0';
	request->result = sim_match_either(line, strcmp(query, request->text) ? query : NULL,
					   request->text, &request->command);
	return true;
}

static void append_lower(struct sim_bytes *out, const char *hex, size_t len)
{
	for (size_t i = 0; i < len && hex[i]; i++)
		sim_append_byte(out, tolower((unsigned char)hex[i]));
}

static void lg_encode(const struct sim_line *line, const struct sim_request *request,
		      const struct sim_reply *reply, struct sim_bytes *out)
{
	const struct sim_command *command = &request->command;
	const int id = reply->address == SIM_UNADDRESSED ? line->displays[0].id :
							   sim_all_is_zero(reply->address);
	const char *data = request->text + 3;

	sim_append_text(out, "%c %02x %s", request->text[1], id,
			reply->result == SIM_DONE ? "OK" : "NG");
	if (reply->result == SIM_UNKNOWN || reply->result == SIM_MALFORMED) {
		sim_append_text(out, "00");
	} else if (reply->result != SIM_DONE || !command->query) {
		append_lower(out, data, SIZE_MAX);
	} else {
		/* A selector is repeated, with the input that may follow it. */
		if (strchr(command->row->query, ':'))
			append_lower(out, data, 2 + strlen(command->index));
		if (command->row->flags & ROW_TEXT)
			sim_append_text(out, "%s", reply->value);
		else
			append_lower(out, reply->value, SIZE_MAX);
	}
	sim_append_byte(out, 'x');
}

static bool lg_message(const struct sim_display *display, const char *payload,
		       struct sim_bytes *out)
{
	if (!*payload || strlen(payload) > SIM_FRAME_MAX)
		return false;
	sim_append_text(out, "%c %02x %sx", payload[0], display->id, payload + 1);
	return true;
}

const struct sim_protocol sim_lg = {
	.framing = lg_framing,
	.decode = lg_decode,
	.encode = lg_encode,
	.message = lg_message,
};
