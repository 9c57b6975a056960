// SPDX-License-Identifier: GPL-2.0
/* panelctl monitor. */

#include <disp_panel.h>

#include "client/follow.h"

/* Enough for every byte of an event as \xNN. */
#define BYTES_TEXT_SIZE (PANEL_EVENT_DATA_MAX * 4 + 1)

struct frame {
	char bytes[BYTES_TEXT_SIZE];
	/* Both are empty for junk, and without a model file. */
	char payload[BYTES_TEXT_SIZE];
	const char *meaning;
};

static void print_json(const struct follower *follower, const struct disp_panel *panel,
		       const struct disp_event *event, const struct frame *frame)
{
	struct json_object *row = follow_json(follower, panel, event->raw.time_ns, event->name);

	json_add_id(row, event->raw.id);
	json_add_bool(row, "broadcast", event->raw.id == PANEL_ID_ALL);
	json_add_text(row, "bytes", frame->bytes);
	json_add_text(row, "payload", *frame->payload ? frame->payload : NULL);
	json_add_text(row, "meaning", *frame->meaning ? frame->meaning : NULL);
	json_print_line(row);
}

static void print_text(const struct follower *follower, const struct disp_panel *panel,
		       const struct disp_event *event, const struct frame *frame)
{
	const struct panel_event *raw = &event->raw;
	bool whole = option_given(follower->call, "hex") || !*frame->payload;
	int64_t pause_ns = follower->previous_ns ? (int64_t)(raw->time_ns - follower->previous_ns) :
						   0;
	char clock[FOLLOW_CLOCK_SIZE];
	char id[16] = "";

	if (raw->id == PANEL_ID_ALL)
		snprintf(id, sizeof(id), " all");
	else if (raw->id >= 0)
		snprintf(id, sizeof(id), " #%d", raw->id);
	print_line("%s %+8.3f %s%s %-8s %-*s%s%s", follow_clock(raw->time_ns, clock),
		   (double)pause_ns / 1e9, disp_panel_get_line(panel), id, event->name,
		   *frame->meaning ? 16 : 0, whole ? frame->bytes : frame->payload,
		   *frame->meaning ? "  " : "", frame->meaning);
}

static void print_traffic(const struct follower *follower, struct disp_panel *panel,
			  const struct disp_event *event)
{
	struct frame frame = { .meaning = event->text };
	struct disp_buf bytes = disp_buf_on(frame.bytes, sizeof(frame.bytes));

	for (uint32_t i = 0; i < event->raw.len; i++)
		disp_buf_add(&bytes, i ? " %02X" : "%02X", event->raw.data[i]);
	if (event->payload.len)
		disp_payload_format(panel->model->protocol, event->payload.data, event->payload.len,
				    frame.payload, sizeof(frame.payload));
	if (follower->call->json)
		print_json(follower, panel, event, &frame);
	else
		print_text(follower, panel, event, &frame);
}

static int run_monitor(const struct invocation *call)
{
	struct follower follower = {
		.call = call,
		.types = 1U << DISP_EVENT_TRAFFIC,
		.by_line = true,
		.print = print_traffic,
	};

	return follow(&follower, call->args[0]);
}

static const struct verb_option monitor_options[] = {
	{ "hex", NULL, "Show whole frames in hex, not their payloads" },
	{ "count", "N", "Stop after N frames" },
	{ 0 },
};

VERB(monitor) = {
	.name = "monitor",
	.usage = "PANEL",
	.summary = "Print the traffic on a display's line, timed and decoded",
	.help = "It shows what every program sends to every display of the line, and sends\n"
		"nothing itself. The second column is the seconds since the frame before.\n"
		"Ctrl-C stops it.\n",
	.options = monitor_options,
	.group = VERB_GROUP_DIAGNOSE,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.run = run_monitor,
};
