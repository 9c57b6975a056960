// SPDX-License-Identifier: GPL-2.0
/*
 * Sony's Bravia by RS-232: 83 for a read or 8C for a write, 00, the function, any
 * length and data, and a sum. A write becomes the text "05:0114" for the table.
 */
#include <string.h>

#include "line.h"

#define READ 0x83
#define WRITE 0x8c
#define REPLY 0x70
#define FUNCTION_AT 2
#define LENGTH_AT 3
#define READ_LEN 6
#define WRITE_MAX 8
#define SWITCH "00|01"
#define PERCENT "$00~64"
#define DOZE_AFTER (3 * SIM_SECOND)

/* In standby it hears nothing, unless function 01 was switched on before. */
#define QUIRK_DEEP_STANDBY OWN_QUIRK(0)
/* In standby, the first frame after a pause loses its start. */
#define QUIRK_DROWSY OWN_QUIRK(1)
#define QUIRK_IGNORES_READS OWN_QUIRK(2)
/* It acknowledges the inputs past HDMI 2, which it lacks. */
#define QUIRK_FEW_INPUTS OWN_QUIRK(3)
/* An older monitor: function 01 is the input and 03 the mute. */
#define QUIRK_FWD OWN_QUIRK(4)

struct state {
	uint64_t awake_until;
	unsigned int dozes;
};

static uint8_t sum(const uint8_t *frame, size_t len)
{
	uint8_t total = 0;

	while (len--)
		total += frame[len];
	return total;
}

static enum sim_framing sony_framing(const struct sim_bytes *frame)
{
	size_t len = READ_LEN;

	if ((frame->data[0] != READ && frame->data[0] != WRITE) ||
	    (frame->len > 1 && frame->data[1]))
		return FRAME_BROKEN;
	if (frame->len <= LENGTH_AT)
		return FRAME_MORE;
	if (frame->data[0] == WRITE)
		len = LENGTH_AT + 1U + frame->data[LENGTH_AT];
	if (len < READ_LEN || len > WRITE_MAX)
		return FRAME_BROKEN;
	return frame->len == len ? FRAME_COMPLETE : FRAME_MORE;
}

static bool sony_decode(const struct sim_line *line, const struct sim_bytes *frame,
			struct sim_request *request)
{
	const bool query = frame->data[0] == READ;

	sim_print(request->text, query ? "%02X" : "%02X:", frame->data[FUNCTION_AT]);
	if (!query)
		sim_pack_hex(frame->data + LENGTH_AT + 1, frame->len - LENGTH_AT - 2,
			     request->text + 3);
	if (sum(frame->data, frame->len - 1) != frame->data[frame->len - 1])
		request->result = SIM_MALFORMED;
	else
		request->result = sim_match(line, request->text, query, &request->command);
	return true;
}

static void sony_encode(const struct sim_line *line, const struct sim_request *request,
			const struct sim_reply *reply, struct sim_bytes *out)
{
	static const uint8_t statuses[] = {
		[SIM_BAD_VALUE] = 1,
		[SIM_UNKNOWN] = 3,
		[SIM_UNAVAILABLE] = 3,
		[SIM_MALFORMED] = 4,
	};
	const struct sim_row *row = request->command.row;
	struct sim_bytes data = { 0 };

	sim_append_byte(out, REPLY);
	sim_append_byte(out, statuses[reply->result]);
	if (reply->result == SIM_DONE && request->command.query) {
		/* The 01 of a direct value comes back too. */
		if (row->set && row->set[2])
			sim_append_hex(&data, row->set + 3, 1);
		sim_append_hex(&data, reply->value, UINT8_MAX - 2);
		sim_append_byte(out, data.len + 1);
		sim_append(out, data.data, data.len);
	}
	sim_append_byte(out, sum(out->data, out->len));
}

/* It never speaks unasked. */
static bool sony_message(const struct sim_display *display, const char *payload,
			 struct sim_bytes *out)
{
	return false;
}

static const struct sim_protocol protocol = {
	.framing = sony_framing,
	.decode = sony_decode,
	.encode = sony_encode,
	.message = sony_message,
};

static bool admit(struct sim_display *display, const struct sim_request *request,
		  struct sim_reply *reply)
{
	const struct sim_line *line = display->line;
	struct state *state = display->extra;
	const bool dozing = (line->quirks & QUIRK_DROWSY) && line->now >= state->awake_until;

	if ((line->quirks & QUIRK_IGNORES_READS) && !request->text[2])
		return false;
	if (display->power != SIM_OFF)
		return true;
	if ((line->quirks & QUIRK_DEEP_STANDBY) && strcmp(sim_value(display, "01"), "01") != 0)
		return false;
	state->awake_until = line->now + DOZE_AFTER;
	if (dozing)
		reply->result = SIM_MALFORMED;
	return !dozing || state->dozes++ % 2;
}

static void write_input(struct sim_display *display, const struct sim_command *command)
{
	if (!(display->line->quirks & QUIRK_FEW_INPUTS) || strcmp(command->value, "0402") <= 0)
		sim_store(display, command, command->value);
}

static void next_input(struct sim_display *display, const struct sim_command *command)
{
	sim_toggle(display, "input");
}

static void step_volume(struct sim_display *display, const struct sim_command *command)
{
	sim_volume_step(display, "volume", strcmp(command->value, "00") ? -1 : 1);
}

static void toggle(struct sim_display *display, const struct sim_command *command)
{
	sim_toggle(display, command->row->set[1] == '6' ? "mute" : "video_mute");
}

static void press_key(struct sim_display *display, const struct sim_command *command)
{
	sim_store(display, command, command->value);
	if (!strcmp(command->value, "0112") || !strcmp(command->value, "0113"))
		sim_volume_step(display, "volume", command->value[3] == '2' ? 1 : -1);
	else if (!strcmp(command->value, "0114"))
		sim_toggle(display, "mute");
	else if (!strcmp(command->value, "0115"))
		sim_power_set(display, SIM_OFF);
}

#define BRAVIA(...) ROW(__VA_ARGS__, .without = QUIRK_FWD)
#define RELATIVE(set, format, hook) \
	BRAVIA(set, NULL, format, NULL, .flags = ROW_RELATIVE, .write = (hook))

static const struct sim_row rows[] = {
	POWER("00", "00", SWITCH),
	BRAVIA("01", NULL, SWITCH, "00"),
	BRAVIA("02", "02", "0401|0402|0403|0404|0405|0501|0301|0302|0303|0201|0202|0203|0701|01",
	       "0401", .flags = ROW_INPUT, .key = "input", .write = write_input),
	RELATIVE("02", "00", next_input),
	BRAVIA("05:01", "05", PERCENT, "14", .key = "volume"),
	RELATIVE("05:00", SWITCH, step_volume),
	BRAVIA("06:01", "06", SWITCH, "00", .key = "mute"),
	RELATIVE("06", "00", toggle),
	BRAVIA("0D:01", NULL, SWITCH, "01", .flags = ROW_REVERSED, .key = "video_mute"),
	RELATIVE("0D", "00", toggle),
	BRAVIA("23:01", "23", PERCENT, "5A"),
	BRAVIA("24:01", "24", PERCENT, "19"),
	BRAVIA("44:01", "44", "$00~03|$05~07", "01", .key = "aspect"),
	BRAVIA("67", NULL, "01|97 $00~7F", "none", .flags = ROW_RELATIVE, .key = "key",
	       .write = press_key),
	BRAVIA(NULL, "6F", "*2", "BA"),
	/* KJ-43X, 8300D and nothing. */
	BRAVIA(NULL, "6E", "*12", "4B4A2D343358"),
	BRAVIA(NULL, "6D", "*12", "3833303044"),
	BRAVIA(NULL, "6C", "*12", ""),
	SETTING("01", "$00~FF", "08", .with = QUIRK_FWD),
	SETTING("03", SWITCH, "00", .with = QUIRK_FWD),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "0401" }, { "hdmi2", "0402" },     { "hdmi3", "0403" }, { "hdmi4", "0404" },
	{ "vga", "0501" },   { "component", "0301" }, { "video", "0201" }, { NULL, NULL },
};

SIM_MODEL(sony) = {
	.name = "sony-bravia",
	.protocol = &protocol,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 1,
	.gap_ms = 500,
	.timeout_ms = 1000,
	.power_codes = { "00", "01" },
	.own_quirks = { "deep-standby", "drowsy", "ignores-reads", "few-inputs", "fwd" },
	.hex = true,
	.extra_size = sizeof(struct state),
	.admit = admit,
};
