// SPDX-License-Identifier: GPL-2.0
/* One request: who obeys it, who answers, and what. */
#include <string.h>

#include "line.h"

/* Where 0 is no address, a display that is set to it obeys all and answers none. */
static bool hears_every_id(const struct sim_display *display)
{
	return !display->id && !display->line->model->zero_id;
}

bool sim_addressed(const struct sim_display *display, const struct sim_request *request)
{
	/* With its ID function off, a display takes the prefix for a command of its own. */
	return request->address < 0 || !display->id_function || hears_every_id(display) ||
	       request->address == display->id;
}

static bool may_answer(const struct sim_display *display, const struct sim_request *request)
{
	const struct sim_line *line = display->line;

	if (request->address == SIM_BROADCAST)
		return (line->quirks & QUIRK_ANSWER_BROADCAST) && display == line->displays;
	return request->address == SIM_UNADDRESSED || !display->id_function ||
	       !hears_every_id(display);
}

static enum sim_result check(struct sim_display *display, const struct sim_request *request)
{
	const struct sim_command *command = &request->command;
	const struct sim_row *row = command->row;

	if (request->address != SIM_UNADDRESSED && !display->id_function)
		return SIM_UNKNOWN;
	if (request->result != SIM_DONE)
		return request->result;
	if (display->power == SIM_OFF &&
	    !(row->flags & (command->query ? ROW_GET_IN_STANDBY : ROW_SET_IN_STANDBY)))
		return SIM_UNAVAILABLE;
	if (command->query && (display->line->quirks & QUIRK_STANDBY_REFUSES) &&
	    sim_power_reported(display) == SIM_OFF)
		return SIM_UNAVAILABLE;
	if (row->available && !(display->line->quirks & QUIRK_ANY_CONTEXT) &&
	    !row->available(display, command))
		return SIM_UNAVAILABLE;
	if (!command->query && row->valid && !row->valid(display, command))
		return SIM_BAD_VALUE;
	return SIM_DONE;
}

/* Returns whether the setting was in force already. */
static bool apply(struct sim_display *display, const struct sim_command *command)
{
	struct sim_line *line = display->line;
	unsigned int flags = command->row->flags;
	bool relative = command->toggle || (flags & ROW_RELATIVE);
	unsigned int changes = display->changes;
	enum sim_power power = display->power;

	line->counters[SIM_WRITES]++;
	line->counters[SIM_TOGGLES] += relative;
	if (flags & ROW_INTERIM && !(display->power == SIM_OFF && line->low_power)) {
		struct sim_bytes interim = { 0 };

		sim_append_text(&interim, "%s", line->model->protocol->interim);
		sim_send(line, line->arrival.end + line->latency, &interim);
	}
	sim_write(display, command);
	sim_tick_display(display);
	/* Later replies queue up behind the slow one. */
	if (display->power != power && line->power_latency) {
		line->tx_free = sim_later(line->tx_free, line->arrival.end + line->power_latency);
		line->trouble_ends = line->tx_free + SIM_TROUBLE;
	}
	if (flags & ROW_INPUT)
		display->settle_ends = line->arrival.earliest_end + line->model->settle_ms * SIM_MS;
	return display->changes == changes && !relative && !(flags & ROW_ACTION);
}

/* Whether a warm-up or a cool-down is in the command's way. */
static bool is_busy(const struct sim_display *display, const struct sim_command *command)
{
	if (display->line->now >= display->steady_at)
		return false;
	if (!(command->row->flags & ROW_POWER))
		return true;
	return !command->query &&
	       (display->power == SIM_OFF || (display->line->quirks & QUIRK_BUSY_WARMUP));
}

static void read_value(struct sim_display *display, const struct sim_command *command,
		       struct sim_reply *reply)
{
	reply->verbatim = command->row == display->odd_row;
	if (reply->verbatim)
		sim_print(reply->value, "%s", display->odd_code);
	else
		sim_read(display, command, reply->value);
}

/* Carries the request out on one display. Returns whether there is anything to say. */
static bool obey(struct sim_display *display, const struct sim_request *request,
		 struct sim_reply *reply)
{
	const struct sim_command *command = &request->command;
	struct sim_line *line = display->line;
	bool mute = display->power == SIM_OFF && line->low_power && line->now >= display->admits_at;
	bool lost = false;

	if ((line->quirks & QUIRK_DEAF_WARMUP) && display->power != SIM_OFF &&
	    line->now < display->steady_at)
		return false;
	reply->address = display->id_function ? request->address : SIM_UNADDRESSED;
	reply->result = check(display, request);
	reply->value[0] = '\0';
	reply->verbatim = false;
	if (line->model->admit && !line->model->admit(display, request, reply))
		return false;
	if (reply->result == SIM_DONE && sim_inject(line, SIM_FAULT_REFUSE))
		reply->result = SIM_UNAVAILABLE;
	if (reply->result == SIM_DONE && is_busy(display, command)) {
		enum sim_warmup_mode mode = line->warmup_mode;

		if (mode == WARMUP_MIXED)
			mode = (enum sim_warmup_mode)sim_random(line, WARMUP_MIXED);
		if (mode == WARMUP_IGNORE)
			return false;
		if (mode == WARMUP_REFUSE)
			reply->result = SIM_UNAVAILABLE;
		lost = true;
	}

	if (reply->result == SIM_UNKNOWN && (line->quirks & QUIRK_SILENT_UNKNOWN))
		return false;
	if (reply->result != SIM_DONE)
		return !mute;
	if (command->query)
		read_value(display, command, reply);
	else if (!lost && !sim_inject(line, SIM_FAULT_LOSE) && apply(display, command) &&
		 (line->quirks & QUIRK_SILENT_SAME))
		return false;
	if (!command->query && (command->row->flags & ROW_ACK_READS))
		read_value(display, command, reply);
	return !mute;
}

static void misaddress(struct sim_line *line, const struct sim_request *request,
		       struct sim_reply *reply)
{
	int id = reply->address >= 0 ? reply->address : 1;

	reply->address = id % line->model->max_id + 1;
	if (reply->result == SIM_DONE && request->command.query && !reply->verbatim)
		sim_format_next(request->command.row->format, reply->value);
}

static void answer(struct sim_line *line, const struct sim_request *request,
		   struct sim_reply *reply, unsigned int speakers)
{
	struct sim_bytes frame = { 0 };

	line->counters[SIM_REPLIES]++;
	if (reply->result != SIM_DONE)
		line->counters[SIM_REFUSED]++;
	else if (request->command.query)
		line->counters[SIM_QUERIES]++;
	if (line->model->max_id > 1 && sim_inject(line, SIM_FAULT_WRONG_ID))
		misaddress(line, request, reply);
	line->model->protocol->encode(line, request, reply, &frame);

	/* Displays that talk at once, a bit time apart, leave nothing readable. */
	for (size_t i = 0; speakers > 1 && i < frame.len; i++)
		frame.data[i] = (frame.data[i] & (frame.data[i] >> 1)) | 0x80;
	sim_fault_reply(line, &frame);
}

void sim_exchange(struct sim_line *line, const struct sim_bytes *frame)
{
	struct sim_request request = { .address = SIM_UNADDRESSED };
	struct sim_reply first, reply;
	unsigned int speakers = 0;

	if (!line->model->protocol->decode(line, frame, &request))
		return;
	for (size_t i = 0; i < line->display_count; i++) {
		struct sim_display *display = &line->displays[i];
		/* Decided first, since the command may change the display's ID. */
		bool speaks = may_answer(display, &request);

		if (display->dead || !sim_addressed(display, &request))
			continue;
		if (obey(display, &request, &reply) && speaks && !speakers++)
			first = reply;
	}
	if (speakers)
		answer(line, &request, &first, speakers);
	sim_send_afterword(line);
}
