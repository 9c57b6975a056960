// SPDX-License-Identifier: GPL-2.0
/*
 * A Sharp PN in S-format: four capitals, four characters and CR. A request becomes the
 * text "VOLM:0030" for the table, and a reply is the bare value.
 */
#include <ctype.h>
#include <string.h>

#include "line.h"

#define NAME_LEN 4
#define REQUEST_LEN 9
#define SWITCH "0000~0001"
#define OTHER_INPUTS "0001~0004|0014|0016|0021|0024|0027"

#define QUIRK_ID_SUFFIX OWN_QUIRK(0)
#define QUIRK_LOCKED OWN_QUIRK(1)
#define QUIRK_UNSELECTED OWN_QUIRK(2)
/* Its menu has each HDMI socket set up for video, and not for a PC. */
#define QUIRK_AV_INPUTS OWN_QUIRK(3)
#define QUIRK_VOLUME_100 OWN_QUIRK(4)
/* The television that looks alike: no LF, no name under INF1, and MUTE0 toggles. */
#define QUIRK_AQUOS OWN_QUIRK(5)

static enum sim_framing sharp_framing(const struct sim_bytes *frame)
{
	if (frame->data[0] == '\n' || frame->data[0] == '\r')
		return FRAME_BROKEN;
	return frame->data[frame->len - 1] == '\r' ? FRAME_COMPLETE : FRAME_MORE;
}

static bool sharp_decode(const struct sim_line *line, const struct sim_bytes *frame,
			 struct sim_request *request)
{
	const char *text = (const char *)frame->data, *parameter = text + NAME_LEN;
	bool query;

	request->result = SIM_MALFORMED;
	if (frame->len != REQUEST_LEN || !sim_printable(frame->data, REQUEST_LEN - 1) ||
	    line->quirks & (QUIRK_LOCKED | QUIRK_UNSELECTED))
		return true;
	query = !strncmp(parameter, "????", 4) || !strncmp(parameter, "   ?", 4);
	sim_print(request->text, query ? "%.4s" : "%.4s:%.4s", text, parameter);
	for (char *at = request->text + NAME_LEN + 1; !query && *at == ' '; at++)
		*at = '0';
	request->result = sim_match(line, request->text, query, &request->command);
	return !islower(frame->data[0]);
}

static void append_line(const struct sim_line *line, const char *text, struct sim_bytes *out)
{
	sim_append_text(out, "%s%s\r%s", text, line->quirks & QUIRK_ID_SUFFIX ? " 001" : "",
			line->quirks & QUIRK_AQUOS ? "" : "\n");
}

static void sharp_encode(const struct sim_line *line, const struct sim_request *request,
			 const struct sim_reply *reply, struct sim_bytes *out)
{
	const char *text = reply->result == SIM_DONE ? "OK" : "ERR";

	if (line->quirks & (QUIRK_LOCKED | QUIRK_UNSELECTED))
		text = line->quirks & QUIRK_LOCKED ? "LOCKED" : "UNSELECTED";
	else if (reply->result == SIM_DONE && request->command.query)
		for (text = reply->value; text[0] == '0' && isdigit((unsigned char)text[1]);)
			text++;
	append_line(line, text, out);
}

static bool sharp_message(const struct sim_display *display, const char *payload,
			  struct sim_bytes *out)
{
	if (!*payload || strlen(payload) > SIM_FRAME_MAX)
		return false;
	append_line(display->line, payload, out);
	return true;
}

static const struct sim_protocol protocol = {
	.framing = sharp_framing,
	.decode = sharp_decode,
	.encode = sharp_encode,
	.message = sharp_message,
	.interim = "WAIT\r\n",
};

static void read_power(struct sim_display *display, const struct sim_command *command, char *value)
{
	const enum sim_power power = sim_power_reported(display);

	sim_print(value, "%d",
		  power == SIM_ON && display->signal != SIM_PRESENT ? SIM_SLEEP : power);
}

/* Of each socket's two codes, the one for a PC is the higher. */
static bool is_chosen(struct sim_display *display, const struct sim_command *command)
{
	const char *others = display->line->quirks & QUIRK_AV_INPUTS ? "0010 0013 0018" :
								       "0009 0012 0017";

	return command->query || !strstr(others, command->value);
}

static bool is_in_range(struct sim_display *display, const struct sim_command *command)
{
	return display->line->quirks & QUIRK_VOLUME_100 || sim_digits(command->value, 4) <= 31;
}

static void next_input(struct sim_display *display, const struct sim_command *command)
{
	sim_toggle(display, "INPS");
}

static void toggle_mute(struct sim_display *display, const struct sim_command *command)
{
	sim_toggle(display, "mute");
}

static const struct sim_row rows[] = {
	SETTING("POWR", SWITCH, NULL, .flags = ROW_POWER | ROW_STANDBY | ROW_INTERIM,
		.write = sim_power_write, .read = read_power, .without = QUIRK_AQUOS),
	POWER("POWR", "POWR", SWITCH),
	SETTING("INPS", OTHER_INPUTS "|0009|0010|0012|0013|0017|0018", "0010",
		.flags = ROW_INPUT | ROW_INTERIM, .key = "input", .available = is_chosen,
		.without = QUIRK_AQUOS),
	ROW("INPS", NULL, "0000", NULL, .flags = ROW_RELATIVE | ROW_INTERIM, .write = next_input,
	    .without = QUIRK_AQUOS),
	SETTING("VOLM", "0000~0100", "0020", .key = "volume", .valid = is_in_range),
	ROW("MUTE", NULL, "0000", NULL, .flags = ROW_RELATIVE, .write = toggle_mute,
	    .with = QUIRK_AQUOS),
	SETTING("MUTE", SWITCH, "0000", .key = "mute"),
	SETTING("VLMP", "0000~0031", "0025", .key = "backlight"),
	SETTING("WIDE", "0001~0005", "0001", .flags = ROW_INTERIM, .key = "aspect"),
	SETTING("STBM", SWITCH, "0000"),
	SETTING("EMAG", "0000~0004", "0000", .flags = ROW_INTERIM),
	SETTING("EPHV", "00 1~5 1~5", "0011"),
	REPORT("PXCK", "1920, 1080"),
	REPORT("ERRT", "35,37,126"),
	REPORT("DSTA", "0", .flags = ROW_STANDBY),
	REPORT("STCA", "3", .flags = ROW_STANDBY),
	REPORT("INF1", "PN-E802", .flags = ROW_STANDBY, .without = QUIRK_AQUOS),
	REPORT("SRNO", "SIMPN0001", .flags = ROW_STANDBY, .without = QUIRK_AQUOS),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "0010" }, { "hdmi2", "0013" },	{ "hdmi1", "0009" },
	{ "hdmi2", "0012" }, { "displayport", "0014" }, { "dvi", "0001" },
	{ "vga", "0002" },   { "component", "0003" },	{ NULL, NULL },
};

SIM_MODEL(sharp_pn) = {
	.name = "sharp-pn",
	.protocol = &protocol,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 1,
	.gap_ms = 100,
	.timeout_ms = 10000,
	.can_sleep = true,
	.power_codes = { "0000", "0001", "0002" },
	.own_quirks = { "id-suffix", "locked", "unselected", "av-inputs", "volume-100", "aquos" },
};
