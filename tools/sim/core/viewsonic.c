// SPDX-License-Identifier: GPL-2.0
/*
 * ViewSonic's displays: a length digit, two digits of ID, a type, a code, three
 * characters and CR. A command becomes the text "s5:050" for the table.
 */
#include <string.h>

#include "line.h"

#define REQUEST_LEN 9
#define LONG_REPLY_LEN 32
#define ALL 99
#define SWITCH "000|001"
#define PERCENT "000~100"

/* Older displays put no signal digit before the input, and lack the later commands. */
#define QUIRK_OLD OWN_QUIRK(0)

static enum sim_framing viewsonic_framing(const struct sim_bytes *frame)
{
	const bool ended = frame->data[frame->len - 1] == '\r';

	if (frame->len < REQUEST_LEN)
		return ended ? FRAME_BROKEN : FRAME_MORE;
	return ended ? FRAME_COMPLETE : FRAME_BROKEN;
}

static bool viewsonic_decode(const struct sim_line *line, const struct sim_bytes *frame,
			     struct sim_request *request)
{
	const char *text = (const char *)frame->data;
	const bool query = text[3] == 'g' || text[3] == 'a';
	const int id = sim_digits(text + 1, 2);

	request->address = id == ALL ? SIM_BROADCAST : id;
	sim_print(request->text, query ? "%.2s" : "%.2s:%.3s", text + 3, text + 5);
	if (!sim_printable(frame->data, REQUEST_LEN - 1) || (query && sim_digits(text + 5, 3)))
		request->result = SIM_MALFORMED;
	else
		request->result = sim_match(line, request->text, query, &request->command);
	return id > 0 && !(query && id == ALL);
}

static void append_reply(struct sim_bytes *out, int id, const char *payload)
{
	const bool is_long = strlen(payload) > 5;

	sim_append_text(out, "%zu%02d%s", is_long ? 2 : 3 + strlen(payload), id, payload);
	while (is_long && out->len < LONG_REPLY_LEN - 1)
		sim_append_byte(out, 0);
	sim_append_byte(out, '\r');
}

static void viewsonic_encode(const struct sim_line *line, const struct sim_request *request,
			     const struct sim_reply *reply, struct sim_bytes *out)
{
	char payload[SIM_VALUE_MAX];

	if (reply->result == SIM_DONE && request->command.query)
		sim_print(payload, "r%c%s", request->text[1], reply->value);
	else
		sim_print(payload, "%c", reply->result == SIM_DONE ? '+' : '-');
	append_reply(out, reply->address < 0 ? line->displays[0].id : reply->address, payload);
}

static bool viewsonic_message(const struct sim_display *display, const char *payload,
			      struct sim_bytes *out)
{
	append_reply(out, display->id, payload);
	return *payload && out->len <= LONG_REPLY_LEN;
}

static const struct sim_protocol protocol = {
	.start = '8',
	.framing = viewsonic_framing,
	.decode = viewsonic_decode,
	.encode = viewsonic_encode,
	.message = viewsonic_message,
};

static void read_input(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%d%s",
		  display->signal == SIM_PRESENT && !(display->line->quirks & QUIRK_OLD),
		  sim_value(display, "input") + 1);
}

static void step_volume(struct sim_display *display, const struct sim_command *command)
{
	sim_volume_step(display, "volume", strcmp(command->value, "900") ? 1 : -1);
}

static const struct sim_row rows[] = {
	POWER("s!", "gl", SWITCH),
	ROW("s\"", NULL, "000~009|00A|014|024|034|016|026|019|029|039", "004", .flags = ROW_INPUT,
	    .key = "input"),
	REPORT("gj", NULL, .read = read_input),
	ROW("s5", "gf", PERCENT, "020", .key = "volume"),
	ROW("s5", NULL, "900|901", NULL, .flags = ROW_RELATIVE, .write = step_volume),
	ROW("s6", "gg", "000~001", "000", .key = "mute"),
	ROW("s(", "gh", "000~001", "001", .flags = ROW_REVERSED, .key = "video_mute",
	    .without = QUIRK_OLD),
	ROW("AB", "aB", PERCENT, "070", .key = "backlight", .without = QUIRK_OLD),
	ROW("s1", NULL, "000|001|002", "000", .key = "aspect"),
	ROW(NULL, "g0", "-99~100", "035", .key = "temperature"),
	ROW("s#", "ga", PERCENT, "050"),
	ROW("s$", "gb", PERCENT, "050"),
	ROW("s%", "gc", PERCENT, "050"),
	ROW("s&", "gd", PERCENT, "050"),
	ROW("s'", "ge", PERCENT, "050"),
	ROW("s*", "gi", SWITCH, "000", .without = QUIRK_OLD),
	STEP("sA", "000~007"),
	STEP("s@", "000~009"),
	ROW("sB", "gn", "000~002", "001"),
	ROW("s4", "go", SWITCH, "000"),
	ROW("s8", "gp", SWITCH, "000"),
	ROW("s>", "gq", SWITCH, "000"),
	ROW("sP", "gv", SWITCH, "000"),
	ROW("sQ", "gw", SWITCH, "000"),
	ROW("sR", "gx", "0 1~9 1~9", "011"),
	ROW("sS", "gy", "001~025", "001"),
	REPORT("gz", "000", .flags = ROW_STANDBY),
	REPORT("g1", "001234", .without = QUIRK_OLD),
	/* There, the same query gives the first entry of a log. */
	REPORT("g1", "1AC", .with = QUIRK_OLD),
	REPORT("g4", "CDE6520", .without = QUIRK_OLD),
	REPORT("g7", "SIMVS0000001", .without = QUIRK_OLD),
	REPORT("g8", "3.02.001", .without = QUIRK_OLD),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "004" }, { "hdmi2", "014" },	      { "hdmi3", "024" },
	{ "hdmi4", "034" }, { "displayport", "009" }, { "dvi", "005" },
	{ "vga", "006" },   { "component", "003" },   { NULL, NULL },
};

SIM_MODEL(viewsonic) = {
	.name = "viewsonic",
	.protocol = &protocol,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 98,
	.timeout_ms = 1000,
	.power_codes = { "000", "001" },
	.quirks = QUIRK_ANSWER_BROADCAST,
	.usual_quirks = QUIRK_ANSWER_BROADCAST,
	.own_quirks = { "old" },
	.idle_message = "rb050",
};
