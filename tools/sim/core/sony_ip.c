// SPDX-License-Identifier: GPL-2.0
/*
 * Sony's Simple IP control: *S, a type, four letters, sixteen characters and LF. A write
 * becomes the text "VOLU:029" for the table, without the zeros that every value has.
 */
#include <string.h>

#include "line.h"

#define FRAME_LEN 24
#define TYPE_AT 2
#define VALUE_AT 7
#define VALUE_LEN 16
#define SWITCH "000|001"
#define ZEROS "0000000000000000"

/* It acknowledges the inputs past HDMI 2, which it lacks. */
#define QUIRK_FEW_INPUTS OWN_QUIRK(0)

static enum sim_framing ip_framing(const struct sim_bytes *frame)
{
	const bool ended = frame->data[frame->len - 1] == '\n';

	if (frame->len < FRAME_LEN)
		return ended ? FRAME_BROKEN : FRAME_MORE;
	return ended && frame->data[1] == 'S' ? FRAME_COMPLETE : FRAME_BROKEN;
}

static bool ip_decode(const struct sim_line *line, const struct sim_bytes *frame,
		      struct sim_request *request)
{
	const char *text = (const char *)frame->data, *value = text + VALUE_AT;
	const bool query = text[TYPE_AT] == 'E';
	const int zeros = (int)sim_sooner(strspn(value, "0"), VALUE_LEN - 3);
	const int len = (int)strcspn(value + zeros, "#\n");

	sim_print(request->text, len ? "%.4s:%.*s" : "%.4s", text + TYPE_AT + 1, len,
		  value + zeros);
	request->result = sim_match(line, request->text, query, &request->command);
	return (query || text[TYPE_AT] == 'C') && sim_printable(frame->data, FRAME_LEN - 1);
}

/* A number is filled on the left, and a text on the right. */
static void append_frame(struct sim_bytes *out, char type, const char *name, const char *value,
			 bool is_text)
{
	const int fill = VALUE_LEN - (int)strnlen(value, VALUE_LEN);

	sim_append_text(out, "*S%c%.4s%.*s%.16s%.*s\n", type, name, is_text ? 0 : fill, ZEROS,
			value, is_text ? fill : 0, "################");
}

static void ip_encode(const struct sim_line *line, const struct sim_request *request,
		      const struct sim_reply *reply, struct sim_bytes *out)
{
	if (reply->result != SIM_DONE)
		append_frame(out, 'A', request->text, "FFFFFFFFFFFFFFFF", false);
	else
		append_frame(out, 'A', request->text, reply->value,
			     request->command.row->flags & ROW_TEXT);
}

/* As in "VOLU29". */
static bool ip_message(const struct sim_display *display, const char *payload,
		       struct sim_bytes *out)
{
	if (strlen(payload) < 4)
		return false;
	append_frame(out, 'N', payload, payload + 4, false);
	return true;
}

static const struct sim_protocol protocol = {
	.start = '*',
	.restarts = true,
	.framing = ip_framing,
	.decode = ip_decode,
	.encode = ip_encode,
	.message = ip_message,
};

static void changed(struct sim_display *display, const char *name)
{
	struct sim_bytes *out = &display->line->afterword;

	if (display->dead || !strcmp(name, "IRCC") || !strcmp(name, "signal"))
		return;
	if (!strcmp(name, "power")) {
		append_frame(out, 'N', "POWR", display->power == SIM_OFF ? "0" : "1", false);
		return;
	}
	if (!strcmp(name, "AMUT"))
		append_frame(out, 'N', "VOLU",
			     strcmp(sim_value(display, name), "001") ? sim_value(display, "VOLU") :
								       "0",
			     false);
	append_frame(out, 'N', name, sim_value(display, name), false);
}

static void write_input(struct sim_display *display, const struct sim_command *command)
{
	if (!(display->line->quirks & QUIRK_FEW_INPUTS) || strcmp(command->value, "100000002") <= 0)
		sim_store(display, command, command->value);
}

static void toggle_power(struct sim_display *display, const struct sim_command *command)
{
	sim_power_set(display, display->power == SIM_OFF ? SIM_ON : SIM_OFF);
}

static void toggle_picture(struct sim_display *display, const struct sim_command *command)
{
	sim_toggle(display, "PMUT");
}

static void press_key(struct sim_display *display, const struct sim_command *command)
{
	const int key = sim_digits(command->value, 3);

	sim_store(display, command, command->value);
	if (key == 98)
		toggle_power(display, command);
	else if (display->power == SIM_OFF)
		return;
	else if (key == 30 || key == 31)
		sim_volume_step(display, "VOLU", key == 30 ? 1 : -1);
	else if (key == 32)
		sim_toggle(display, "AMUT");
}

static const struct sim_row rows[] = {
	POWER("POWR", "POWR", SWITCH),
	ROW("TPOW", NULL, "", NULL, .flags = ROW_RELATIVE | ROW_STANDBY, .write = toggle_power),
	SETTING("INPT", "1|3|4|5 0000000 1~4", "100000001", .flags = ROW_INPUT, .key = "input",
		.write = write_input),
	SETTING("VOLU", "000~100", "020", .key = "volume"),
	SETTING("AMUT", "000|001|000~001", "000", .key = "mute"),
	SETTING("PMUT", "000|001|000~001", "000", .key = "video_mute"),
	ROW("TPMU", NULL, "", NULL, .flags = ROW_RELATIVE, .write = toggle_picture),
	ROW("IRCC", NULL, "000~130", "none", .flags = ROW_RELATIVE | ROW_STANDBY,
	    .write = press_key),
	REPORT("MADR:eth0", "02005E005301", .flags = ROW_TEXT | ROW_STANDBY),
	REPORT("BADR:eth0", "192.0.2.255", .flags = ROW_TEXT | ROW_STANDBY),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "100000001" }, { "hdmi2", "100000002" },	{ "hdmi3", "100000003" },
	{ "hdmi4", "100000004" }, { "component", "400000001" }, { "video", "300000001" },
	{ NULL, NULL },
};

SIM_MODEL(sony_ip) = {
	.name = "sony-bravia-ip",
	.protocol = &protocol,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 1,
	.timeout_ms = 1000,
	.power_codes = { "000", "001" },
	.own_quirks = { "few-inputs" },
	.idle_message = "VOLU0",
	.changed = changed,
};
