// SPDX-License-Identifier: GPL-2.0
/* Panasonic's text protocol: STX, an optional ID prefix, the command, ETX. */
#include <stdio.h>
#include <string.h>

#include "line.h"

#define STX 0x02
#define ETX 0x03

static enum sim_framing stx_framing(const struct sim_bytes *frame)
{
	return frame->data[frame->len - 1] == ETX ? FRAME_COMPLETE : FRAME_MORE;
}

/* Returns the length of the prefix. A damaged one is left to fail as a command. */
static size_t take_prefix(const struct sim_line *line, const char *text,
			  struct sim_request *request)
{
	size_t at = strncmp(text, "AD94;", 5) ? 0 : 5;
	int id;

	if ((!at && !line->model->short_prefix) || strncmp(text + at, "RAD:", 4) != 0)
		return 0;
	id = sim_digits(text + at + 4, 3);
	if (id < 0 || text[at + 7] != ';')
		return 0;
	request->address = sim_zero_is_all(id);
	request->short_prefix = !at;
	return at + 8;
}

static bool stx_decode(const struct sim_line *line, const struct sim_bytes *frame,
		       struct sim_request *request)
{
	struct sim_command *command = &request->command;
	char text[SIM_FRAME_MAX] = "";
	size_t len = frame->len - 2, prefix;

	memcpy(text, frame->data + 1, len);
	prefix = take_prefix(line, text, request);
	memcpy(request->text, text + prefix, len - prefix);
	if (!sim_printable(frame->data + 1, len))
		request->result = SIM_MALFORMED;
	else
		request->result = sim_match(line, request->text, request->text[0] == 'Q', command);

	if (request->result == SIM_DONE && !command->query &&
	    (command->row->flags & ROW_SHORT_PREFIX) && prefix && !request->short_prefix)
		request->result = SIM_BAD_VALUE;
	return true;
}

static void start_frame(const struct sim_line *line, int address, bool short_prefix,
			struct sim_bytes *out)
{
	sim_append_byte(out, STX);
	if (address != SIM_UNADDRESSED)
		sim_append_text(out, "%sRAD%s%03d;", short_prefix ? "" : "AD94;",
				line->quirks & QUIRK_NO_COLON ? "" : ":", sim_all_is_zero(address));
}

static void stx_encode(const struct sim_line *line, const struct sim_request *request,
		       const struct sim_reply *reply, struct sim_bytes *out)
{
	bool bare = reply->result != SIM_DONE && (line->quirks & QUIRK_BARE_ERROR);
	const char *text = request->text;

	start_frame(line, bare ? SIM_UNADDRESSED : reply->address, request->short_prefix, out);
	if (reply->result != SIM_DONE)
		sim_append_text(out, "ER401");
	else if (request->command.query && (line->quirks & QUIRK_BARE_VALUES))
		sim_append_text(out, "%s%s", strcmp(text, "QPW") ? "" : "00", reply->value);
	else if (request->command.query)
		sim_append_text(out, "%s%s%s", text, strchr(text, ':') ? "" : ":", reply->value);
	else
		sim_append(out, text, line->quirks & QUIRK_FULL_ECHO ? strlen(text) : 3);
	sim_append_byte(out, ETX);
}

static bool stx_message(const struct sim_display *display, const char *payload,
			struct sim_bytes *out)
{
	const struct sim_line *line = display->line;
	bool addressed = line->model->id_function ? display->id_function : line->display_count > 1;

	if (strlen(payload) > SIM_FRAME_MAX)
		return false;
	start_frame(line, addressed ? display->id : SIM_UNADDRESSED, false, out);
	sim_append_text(out, "%s%c", payload, ETX);
	return true;
}

const struct sim_protocol sim_stx = {
	.start = STX,
	.restarts = true,
	.framing = stx_framing,
	.decode = stx_decode,
	.encode = stx_encode,
	.message = stx_message,
};

void sim_stx_power_on(struct sim_display *display, const struct sim_command *command)
{
	sim_power_set(display, SIM_ON);
}

void sim_stx_power_off(struct sim_display *display, const struct sim_command *command)
{
	sim_power_set(display, SIM_OFF);
}

void sim_stx_power(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%d", sim_power_reported(display) == SIM_ON);
}

void sim_stx_volume_up(struct sim_display *display, const struct sim_command *command)
{
	sim_volume_step(display, "AVL", 1);
}

void sim_stx_volume_down(struct sim_display *display, const struct sim_command *command)
{
	sim_volume_step(display, "AVL", -1);
}

bool sim_stx_on_pc(struct sim_display *display, const struct sim_command *command)
{
	return !strcmp(sim_value(display, "IMS"), "PC1");
}

/* Tiling's switch is the first field of its detailed setting. */
void sim_stx_tiling(struct sim_display *display, const char *name, char enabled)
{
	char value[SIM_VALUE_MAX];

	sim_print(value, "%c%s", enabled, sim_value(display, name) + 1);
	sim_store_named(display, name, value);
}
