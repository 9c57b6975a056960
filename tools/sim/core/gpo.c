// SPDX-License-Identifier: GPL-2.0
/* GPO's protocol: 0x0F, three digits of ID, a name, R or W, four characters, 0x0D. */
#include <string.h>

#include "line.h"

#define START 0x0f
#define END 0x0d
#define FRAME_LEN 13
#define NAME_AT 4
#define MODE_AT 7
#define DATA_AT 8

/* The reads that the manual spells in two ways: its heading's name, then its example's. */
static const char *const two_names[][2] = { { "FAS", "FAN" }, { "AMS", "AMA" }, { "ANS", "ANA" } };

static bool among(const char *names, const char *name)
{
	for (; *names; names += 4)
		if (!strncmp(names, name, 3))
			return true;
	return false;
}

static const char *other_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(two_names); i++)
		for (int side = 0; side < 2; side++)
			if (!strcmp(two_names[i][side], name))
				return two_names[i][!side];
	return name;
}

static enum sim_framing gpo_framing(const struct sim_bytes *frame)
{
	if (frame->data[frame->len - 1] == END)
		return frame->len > MODE_AT ? FRAME_COMPLETE : FRAME_BROKEN;
	return frame->len < FRAME_LEN ? FRAME_MORE : FRAME_BROKEN;
}

static enum sim_result match_read(const struct sim_line *line, const char *name, const char *data,
				  struct sim_command *command)
{
	enum sim_result result;

	if ((line->quirks & QUIRK_FALLBACK_READS) || among("FAN AMA ANA ", name))
		name = other_name(name);
	result = sim_match(line, name, true, command);
	if (result == SIM_DONE && strncmp(data, "0000", 4) != 0 &&
	    !among("PWS MIS SGS VOS TPS TAS THS ", name) &&
	    (strncmp(data, "000", 3) != 0 || !strcmp(name, "LUX")))
		return SIM_BAD_VALUE;
	return result;
}

static enum sim_result match_write(const struct sim_line *line, const char *name, const char *data,
				   struct sim_command *command)
{
	char text[SIM_VALUE_MAX];

	/* The last character is a digit of the value, a fixed 0, or of no account. */
	if (among("PWR MIN RMT ", name) && data[3] != '0')
		return SIM_BAD_VALUE;
	sim_print(text, "%s:%.*s", name, among("AMA ANA ", name) ? 4 : 3, data);
	return sim_match(line, text, false, command);
}

static bool gpo_decode(const struct sim_line *line, const struct sim_bytes *frame,
		       struct sim_request *request)
{
	const char *text = (const char *)frame->data;
	const char *name = request->text;

	request->address = sim_digits(text + 1, 3);
	if (request->address < 0 || !sim_printable(frame->data + 1, frame->len - 2))
		return false;
	request->address = sim_zero_is_all(request->address);
	memcpy(request->text, text + NAME_AT, 3);
	if (frame->len == FRAME_LEN && text[MODE_AT] == 'R')
		request->result = match_read(line, name, text + DATA_AT, &request->command);
	else if (frame->len == FRAME_LEN && text[MODE_AT] == 'W')
		request->result = match_write(line, name, text + DATA_AT, &request->command);
	else
		request->result = SIM_MALFORMED;
	return request->address != SIM_BROADCAST || !strcmp(name, "PWR");
}

static void gpo_encode(const struct sim_line *line, const struct sim_request *request,
		       const struct sim_reply *reply, struct sim_bytes *out)
{
	const struct sim_command *command = &request->command;
	const char *value = command->query ? reply->value : command->value;
	const char *name = request->text;

	if (reply->result != SIM_DONE) {
		sim_append_text(out, "%c%03d%sERROR%c", START, reply->address, name, END);
		return;
	}
	if (command->query && (line->quirks & QUIRK_ALTERNATE_NAMES))
		name = strcmp(name, "ADS") ? other_name(name) : "ADC";
	sim_append_text(out, "%c%03d%s#%s%s%c", START, reply->address, name, value,
			strlen(value) == 3 ? "#" : "", END);
}

static bool gpo_message(const struct sim_display *display, const char *payload,
			struct sim_bytes *out)
{
	if (strlen(payload) != FRAME_LEN - NAME_AT - 1)
		return false;
	sim_append_text(out, "%c%03d%s%c", START, display->id, payload, END);
	return true;
}

const struct sim_protocol sim_gpo = {
	.start = START,
	.restarts = true,
	.framing = gpo_framing,
	.decode = gpo_decode,
	.encode = gpo_encode,
	.message = gpo_message,
};
