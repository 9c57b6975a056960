// SPDX-License-Identifier: GPL-2.0
/*
 * A PJLink projector of class 2, behind its greeting: %, the class, four letters, a
 * blank, the parameter and CR. A request becomes the text "1INPT:31" for the table.
 */
#include <ctype.h>
#include <string.h>

#include "line.h"

#define NAME_LEN 5
#define SWITCH "0|1"
#define INPUTS "11|21|31|32|41|59"

#define QUIRK_CLASS_1 OWN_QUIRK(0)
/* An Optoma answers "%1powr=0", and "Class 1" in place of the digit. */
#define QUIRK_LOWER_CASE OWN_QUIRK(1)
#define QUIRK_CLASS_WORD OWN_QUIRK(2)
#define QUIRK_NULS OWN_QUIRK(3)
/* Old NECs and some Epsons do not even give their names while off. */
#define QUIRK_DUMB_STANDBY OWN_QUIRK(4)
/* It says that it is off while it still cools down. */
#define QUIRK_RESTS OWN_QUIRK(5)
#define QUIRK_JOINT_MUTE OWN_QUIRK(6)
#define QUIRK_LAMPLESS OWN_QUIRK(7)
#define QUIRK_BROKEN OWN_QUIRK(8)

static enum sim_framing pjlink_framing(const struct sim_bytes *frame)
{
	return frame->data[frame->len - 1] == '\r' ? FRAME_COMPLETE : FRAME_MORE;
}

static bool pjlink_decode(const struct sim_line *line, const struct sim_bytes *frame,
			  struct sim_request *request)
{
	const char *name = (const char *)frame->data + 1, *parameter = name + NAME_LEN + 1;
	const int len = (int)frame->len - NAME_LEN - 3;
	bool query;

	if (len < 1 || name[NAME_LEN] != ' ' || !isdigit(frame->data[1]) ||
	    !sim_printable(frame->data, frame->len - 1))
		return false;
	query = *parameter == '?';
	sim_print(request->text, "%.*s%s%.*s", NAME_LEN, name, len > query ? ":" : "", len - query,
		  parameter + query);
	for (size_t i = 0; i < NAME_LEN; i++)
		request->text[i] = (char)toupper((unsigned char)name[i]);
	if (line->quirks & QUIRK_BROKEN && strcmp(request->text, "1ERST") != 0)
		request->result = SIM_MALFORMED;
	else if (line->quirks & QUIRK_CLASS_1 && *name != '1')
		request->result = SIM_UNKNOWN;
	else
		request->result = sim_match(line, request->text, query, &request->command);
	return true;
}

static void pjlink_encode(const struct sim_line *line, const struct sim_request *request,
			  const struct sim_reply *reply, struct sim_bytes *out)
{
	static const char *const results[] = {
		[SIM_DONE] = "OK",	    [SIM_UNKNOWN] = "ERR1",   [SIM_BAD_VALUE] = "ERR2",
		[SIM_UNAVAILABLE] = "ERR3", [SIM_MALFORMED] = "ERR4",
	};
	const bool has_value = reply->result == SIM_DONE && request->command.query;

	sim_append_byte(out, '%');
	for (size_t i = 0; i < NAME_LEN; i++)
		sim_append_byte(out, line->quirks & QUIRK_LOWER_CASE ? tolower(request->text[i]) :
								       request->text[i]);
	sim_append_text(out, "=%s", has_value ? reply->value : results[reply->result]);
	if (line->quirks & QUIRK_NULS)
		sim_append(out, "\0\0\r\0", 4);
	else
		sim_append_byte(out, '\r');
}

static bool pjlink_message(const struct sim_display *display, const char *payload,
			   struct sim_bytes *out)
{
	if (!*payload || strlen(payload) > SIM_FRAME_MAX)
		return false;
	sim_append_text(out, "%%%s\r", payload);
	return true;
}

static const struct sim_protocol protocol = {
	.start = '%',
	.restarts = true,
	.framing = pjlink_framing,
	.decode = pjlink_decode,
	.encode = pjlink_encode,
	.message = pjlink_message,
};

static void read_power(struct sim_display *display, const struct sim_command *command, char *value)
{
	const bool on = display->power != SIM_OFF;
	const bool changing = display->line->now < display->steady_at &&
			      (on || !(display->line->quirks & QUIRK_RESTS));

	if (sim_power_reported(display) != display->power)
		sim_print(value, "%d", !on);
	else
		sim_print(value, "%d", on + 2 * changing);
}

static void read_input(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%s", sim_value(display, "2INPT"));
}

static void write_input(struct sim_display *display, const struct sim_command *command)
{
	sim_store_named(display, "2INPT", command->value);
}

/* The first digit has a bit for the picture and one for the sound. */
static void read_mutes(struct sim_display *display, const struct sim_command *command, char *value)
{
	const int muted = (*sim_value(display, "video_mute") == '1') |
			  (*sim_value(display, "mute") == '1') << 1;

	sim_print(value, "%d%d", muted ? muted : 3, !!muted);
}

static void write_mutes(struct sim_display *display, const struct sim_command *command)
{
	if (command->value[0] != '2')
		sim_store_named(display, "video_mute", command->value + 1);
	if (command->value[0] != '1')
		sim_store_named(display, "mute", command->value + 1);
}

static void step_volume(struct sim_display *display, const struct sim_command *command)
{
	sim_volume_step(display, "volume", command->value[0] == '1' ? 1 : -1);
}

static void read_signal(struct sim_display *display, const struct sim_command *command, char *value)
{
	static const char *const words[] = { "1920x1080", "-", "*" };

	sim_print(value, "%s", words[display->signal]);
}

static void read_class(struct sim_display *display, const struct sim_command *command, char *value)
{
	const uint64_t quirks = display->line->quirks;

	sim_print(value, "%s%d", quirks & QUIRK_CLASS_WORD ? "Class " : "",
		  quirks & QUIRK_CLASS_1 ? 1 : 2);
}

static bool is_awake(struct sim_display *display, const struct sim_command *command)
{
	return display->power != SIM_OFF || !(display->line->quirks & QUIRK_DUMB_STANDBY);
}

#define FACT(code, initial, ...) \
	REPORT(code, initial, .flags = ROW_STANDBY, .available = is_awake, __VA_ARGS__)
/* State that only the control channel reaches by this name. */
#define STATE(name, format, initial) ROW(name, NULL, format, initial, .key = name)

static const struct sim_row rows[] = {
	SETTING("1POWR", SWITCH, NULL, .flags = ROW_POWER | ROW_STANDBY, .write = sim_power_write,
		.read = read_power),
	SETTING("1INPT", INPUTS, NULL, .flags = ROW_INPUT, .key = "input", .write = write_input,
		.read = read_input),
	SETTING("2INPT", INPUTS "|3A|61", "31"),
	SETTING("1AVMT", "1~3 0~1", NULL, .without = QUIRK_JOINT_MUTE, .write = write_mutes,
		.read = read_mutes),
	SETTING("1AVMT", "30|31", NULL, .with = QUIRK_JOINT_MUTE, .write = write_mutes,
		.read = read_mutes),
	STATE("mute", "0~1", "0"),
	STATE("video_mute", "0~1", "0"),
	STATE("volume", "000~100", "020"),
	STEP("2SVOL", SWITCH, .write = step_volume),
	STEP("2MVOL", SWITCH),
	SETTING("2FREZ", SWITCH, "0"),
	REPORT("2IRES", NULL, .read = read_signal),
	FACT("2RRES", "1920x1200"),
	FACT("1INST", "11 21 31 32 41 59"),
	FACT("2INST", "11 21 31 32 3A 41 59 61"),
	FACT("2INNM:11", "Computer"),
	FACT("2INNM:21", "Video"),
	FACT("2INNM:31", "HDMI 1"),
	FACT("2INNM:32", "HDMI 2"),
	FACT("1ERST", "000000"),
	FACT("1LAMP", "1234 1 56 0", .without = QUIRK_LAMPLESS),
	FACT("2FILT", "321"),
	FACT("2RLMP", "SIM-LAMP"),
	FACT("2RFIL", "SIM-FILTER"),
	FACT("1NAME", "H\303\266rsaal \"2\""),
	FACT("1INF1", "panel-sim"),
	FACT("1INF2", "SIM-PJ2"),
	FACT("1INFO", ""),
	FACT("2SNUM", "SIMPJ0000001"),
	FACT("2SVER", "1.02"),
	FACT("1CLSS", NULL, .read = read_class),
};

static const struct sim_input inputs[] = {
	{ "rgb1", "11" },     { "video1", "21" },   { "digital1", "31" }, { "digital2", "32" },
	{ "storage1", "41" }, { "network9", "59" }, { NULL, NULL },
};

SIM_MODEL(pjlink) = {
	.name = "pjlink",
	.protocol = &protocol,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 1,
	.timeout_ms = 2000,
	.power_codes = { "0", "1" },
	.usual_quirks = QUIRK_BUSY_WARMUP,
	.own_quirks = { "class-1", "lower-case", "class-word", "nuls", "dumb-standby", "rests",
			"joint-mute", "lampless", "broken" },
};
