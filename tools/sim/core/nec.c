// SPDX-License-Identifier: GPL-2.0
/*
 * NEC's External Control: SOH, six characters of header, STX, a body in hex, ETX, an
 * XOR and CR. A parameter becomes the text "0062:32" for the table, and a command
 * "AC210:002003".
 */
#include <stdlib.h>
#include <string.h>

#include "line.h"

#define SOH 0x01
#define ADDRESS_AT 2
#define TYPE_AT 4
#define LENGTH_AT 5
#define STX_AT 7
#define ID_OFFSET 0x40
#define PERCENT "$00~64"
#define SIDE "$01~0A"
#define MUTE "01|02=00|00"
#define INPUTS "$01~07|0A|$0C~12|14|80|$83~88"

/* The manual's times, in which every request gets the null reply. */
#define QUIRK_BUSY OWN_QUIRK(0)
/* Input 04 is HDMI, a key's reply is longer, and the counters of minutes are missing. */
#define QUIRK_OLD OWN_QUIRK(1)
/* HDMI 3 is 13. */
#define QUIRK_E_SERIES OWN_QUIRK(2)
/* Replies have kind 01, and another maximum. */
#define QUIRK_OTHER_KIND OWN_QUIRK(3)
/* The volume stops at 50. */
#define QUIRK_LIMITED OWN_QUIRK(4)

struct state {
	uint64_t busy_until;
};

static uint8_t block_check(const uint8_t *frame, size_t len)
{
	uint8_t check = 0;

	for (size_t i = 1; i < len; i++)
		check ^= frame[i];
	return check;
}

static enum sim_framing nec_framing(const struct sim_bytes *frame)
{
	int len;

	if (frame->len > 1 && frame->data[1] != '0')
		return FRAME_BROKEN;
	if (frame->len <= STX_AT)
		return FRAME_MORE;
	len = sim_hex_byte((const char *)frame->data + LENGTH_AT);
	if (len < 2 || frame->data[STX_AT] != 0x02)
		return FRAME_BROKEN;
	return frame->len == STX_AT + len + 2U ? FRAME_COMPLETE : FRAME_MORE;
}

/* The null reply stands for SIM_MALFORMED. */
static bool nec_decode(const struct sim_line *line, const struct sim_bytes *frame,
		       struct sim_request *request)
{
	const uint8_t type = frame->data[TYPE_AT], address = frame->data[ADDRESS_AT];
	const size_t len = frame->len - STX_AT - 4;
	char body[SIM_VALUE_MAX], text[SIM_VALUE_MAX];
	int name;

	request->address = address == '*' ? SIM_BROADCAST : address - ID_OFFSET;
	request->result = SIM_MALFORMED;
	sim_print(body, "%.*s", (int)len, frame->data + STX_AT + 1);
	sim_print(request->text, "%c%s", type, body);
	if (block_check(frame->data, frame->len - 2) != frame->data[frame->len - 2] ||
	    frame->data[frame->len - 1] != '\r' || !sim_printable((const uint8_t *)body, len))
		return address == '*' || address > ID_OFFSET;

	if (type == 'C' && len == 4) {
		request->result = sim_match(line, body, true, &request->command);
	} else if (type == 'E' && len == 8) {
		sim_print(text, "%.4s:%s", body, body + (strncmp(body + 4, "00", 2) ? 4 : 6));
		request->result = sim_match(line, text, false, &request->command);
	} else if (type == 'A') {
		name = strncmp(body, "C203", 4) ? 4 : 6;
		sim_print(text, len > (size_t)name ? "A%.*s:%s" : "A%.*s", name, body, body + name);
		if (sim_match_either(line, text, text, &request->command) == SIM_DONE)
			request->result = SIM_DONE;
	}
	return address == '*' || address > ID_OFFSET;
}

static void frame_body(int id, char type, const char *body, struct sim_bytes *out)
{
	const size_t start = out->len;

	sim_append_text(out, "\00100%c%c%02zX\002%.253s\003", id + ID_OFFSET, type,
			strnlen(body, 253) + 2, body);
	sim_append_byte(out, block_check(out->data + start, out->len - start));
	sim_append_byte(out, '\r');
}

static void answer_parameter(const struct sim_line *line, const struct sim_request *request,
			     const struct sim_reply *reply, char *body)
{
	const struct sim_row *row = request->command.row;
	const bool other = line->quirks & QUIRK_OTHER_KIND;
	const char *value = *reply->value ? reply->value : request->text + 5, *top;
	long most = 0xffff;

	if (reply->result != SIM_DONE) {
		sim_print(body, "01%.4s0000000000", request->text + 1);
		return;
	}
	top = strrchr(row->format, '~');
	if (top)
		most = strtol(top + 1, NULL, 16) + 2L * (other && (row->flags & ROW_INPUT));
	if (!strcmp(row->format, MUTE)) {
		most = 2;
		value = strcmp(value, "00") ? value : "02";
	}
	sim_print(body, "00%.4s%02X%04lX%04lX", request->text + 1, other, most,
		  strtol(value, NULL, 16) & 0xffff);
}

static void answer_command(const struct sim_line *line, const struct sim_request *request,
			   const struct sim_reply *reply, char *body)
{
	const char *asked = request->text + 1;
	const int result = reply->result != SIM_DONE;

	if (!strcmp(asked, "01D6"))
		sim_print(body, "02%02XD6000004%s", result, result ? "0000" : reply->value);
	else if (!strncmp(asked, "CA02", 4))
		sim_print(body, "CB02%02X%s%s", result, asked + 4, reply->value);
	else if (!strncmp(asked, "C210", 4) && !result && !(line->quirks & QUIRK_OLD))
		sim_print(body, "C310%.4s", asked + 4);
	else if (!strncmp(asked, "C203", 4) || !strncmp(asked, "C210", 4) ||
		 (!request->command.query && !result))
		sim_print(body, "%02X%s", result, asked);
	else if (result)
		sim_print(body, "BE");
	else if (asked[0] == 'C')
		sim_print(body, "C3%s%s", asked + 2, reply->value);
	else
		sim_print(body, "%s%s", asked[0] == 'B' ? "A1" : "4E", reply->value);
}

static void nec_encode(const struct sim_line *line, const struct sim_request *request,
		       const struct sim_reply *reply, struct sim_bytes *out)
{
	const bool null = reply->result == SIM_MALFORMED;
	const char type = request->text[0];
	char body[SIM_VALUE_MAX] = "BE";

	if (!null && type == 'A')
		answer_command(line, request, reply, body);
	else if (!null)
		answer_parameter(line, request, reply, body);
	frame_body(reply->address < 0 ? line->displays[0].id : reply->address,
		   (char)(null ? 'B' : type + 1), body, out);
}

static bool nec_message(const struct sim_display *display, const char *payload,
			struct sim_bytes *out)
{
	frame_body(display->id, 'B', payload, out);
	return *payload && out->len <= SIM_FRAME_MAX;
}

static const struct sim_protocol protocol = {
	.start = SOH,
	.framing = nec_framing,
	.decode = nec_decode,
	.encode = nec_encode,
	.message = nec_message,
};

static bool admit(struct sim_display *display, const struct sim_request *request,
		  struct sim_reply *reply)
{
	const struct state *state = display->extra;

	if (display->line->now < state->busy_until)
		reply->result = SIM_MALFORMED;
	return true;
}

static void changed(struct sim_display *display, const char *name)
{
	const bool power = !strcmp(name, "power");
	struct state *state = display->extra;

	if ((display->line->quirks & QUIRK_BUSY) && (power || !strcmp(name, "0060")))
		state->busy_until = display->line->now + (power ? 15 : 10) * SIM_SECOND;
	if (power)
		sim_store_named(display, "0278", "00");
}

static void write_input(struct sim_display *display, const struct sim_command *command)
{
	const bool is_hdmi = (display->line->quirks & QUIRK_OLD) && !strcmp(command->value, "04");

	sim_store(display, command, is_hdmi ? "11" : command->value);
}

static void write_volume(struct sim_display *display, const struct sim_command *command)
{
	const bool stops = (display->line->quirks & QUIRK_LIMITED) &&
			   sim_hex_byte(command->value) > 50;

	sim_store(display, command, stops ? "32" : command->value);
}

static void write_id(struct sim_display *display, const struct sim_command *command)
{
	display->id = sim_hex_byte(command->value);
	sim_changed(display, "023E", command->value);
}

static void read_id(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%02X", display->id);
}

static void press_key(struct sim_display *display, const struct sim_command *command)
{
	const int key = sim_hex_byte(command->value + 2);

	sim_store(display, command, command->value);
	if (key == 0x03 || key == 0x52 || key == 0x4e)
		sim_power_set(display, key == 0x52 || (key == 0x03 && display->power == SIM_OFF) ?
					       SIM_ON :
					       SIM_OFF);
	else if (display->power == SIM_OFF)
		return;
	else if (key == 0x17 || key == 0x16)
		sim_volume_step(display, "volume", key == 0x17 ? 1 : -1);
	else if (key == 0x1b)
		sim_store_named(display, "mute",
				sim_hex_byte(sim_value(display, "mute")) ? "00" : "01");
}

static bool has_sensor(struct sim_display *display, const struct sim_command *command)
{
	return sim_hex_byte(sim_value(display, "0278"));
}

/* In half degrees. Each further sensor is five degrees warmer. */
static void read_sensor(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%04X",
		  2 * sim_hex_byte(sim_value(display, "temperature")) +
			  10 * (sim_hex_byte(sim_value(display, "0278")) - 1));
}

static void read_faults(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%s%s", sim_value(display, "faults"),
		  display->signal == SIM_PRESENT ? "" : "B0");
	if (!*value)
		sim_print(value, "00");
}

static void read_timing(struct sim_display *display, const struct sim_command *command, char *value)
{
	static const char *const reports[] = { "031A5E1770", "0000000000", "C000000000" };

	sim_print(value, "%s", reports[display->signal]);
}

static const struct sim_row rows[] = {
	POWER("AC203D6", "A01D6", "0001|0004"),
	ROW(NULL, "00D6", "$01~04", NULL, .flags = ROW_POWER | ROW_STANDBY, .read = sim_power_read),
	SETTING("0060", "82|" INPUTS, "11", .flags = ROW_INPUT, .key = "input",
		.write = write_input, .without = QUIRK_E_SERIES),
	SETTING("0060", "13|" INPUTS, "11", .flags = ROW_INPUT, .key = "input",
		.with = QUIRK_E_SERIES),
	SETTING("0062", PERCENT, "14", .flags = ROW_ACK_READS, .key = "volume",
		.write = write_volume),
	SETTING("008D", MUTE, "00", .key = "mute"),
	SETTING("10B6", MUTE, "00", .key = "video_mute"),
	SETTING("0010", PERCENT, "46", .key = "backlight"),
	SETTING("0092", PERCENT, "32"),
	SETTING("0270", "$01~07", "02", .key = "aspect"),
	SETTING("10D3", "$01~02", "02"),
	SETTING("023F", "$01~04", "01"),
	SETTING("00FB", "$00~01", "00"),
	SETTING("023E", "$01~64", NULL, .write = write_id, .read = read_id),
	SETTING("02D0", SIDE, "01"),
	SETTING("02D1", SIDE, "01"),
	SETTING("02D2", "$01~64", "01"),
	SETTING("02D3", "$01~03", "01"),
	SETTING("02D5", "$01~02", "01"),
	ROW("AC210", NULL, "00 $00~FF $00~FF", "none", .flags = ROW_RELATIVE | ROW_STANDBY,
	    .key = "key", .write = press_key),
	ACTION("A0C", ""),

	/* No request names these two. */
	ROW("temperature", NULL, "$00~7F", "23", .key = "temperature"),
	ROW("faults", NULL, "*40", ""),
	SETTING("0278", "$01~03", "00"),
	REPORT("0279", NULL, .available = has_sensor, .read = read_sensor),
	REPORT("AB1", NULL, .flags = ROW_STANDBY, .read = read_faults),
	REPORT("A07", NULL, .read = read_timing),
	/* 1234 hours on, and 2000 in all. */
	REPORT("00FF", "09A4"),
	REPORT("00FA", "0FA0"),
	REPORT("11FE", "0001", .without = QUIRK_OLD),
	REPORT("11FF", "2138", .without = QUIRK_OLD),
	REPORT("11FA", "0001", .without = QUIRK_OLD),
	REPORT("11FB", "D4C0", .without = QUIRK_OLD),
	/* P554, and SIMNEC0001. */
	REPORT("AC217", "5035353400", .flags = ROW_STANDBY),
	REPORT("AC216", "53494D4E45433030303100", .flags = ROW_STANDBY),
	REPORT("ACA02", "R1.600", .flags = ROW_STANDBY, .index = "00~04"),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "11" }, { "hdmi2", "12" },	    { "hdmi3", "82" },
	{ "hdmi3", "13" }, { "displayport", "0F" }, { "dvi", "03" },
	{ "vga", "01" },   { "component", "0C" },   { NULL, NULL },
};

SIM_MODEL(nec) = {
	.name = "nec",
	.protocol = &protocol,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 100,
	.timeout_ms = 1000,
	.power_codes = { "0004", "0001", "0002" },
	.quirks = QUIRK_ANSWER_BROADCAST,
	.usual_quirks = QUIRK_ANSWER_BROADCAST,
	.own_quirks = { "busy", "old", "e-series", "other-kind", "limited" },
	.hex = true,
	.can_sleep = true,
	.extra_size = sizeof(struct state),
	.admit = admit,
	.changed = changed,
};
