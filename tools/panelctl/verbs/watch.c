// SPDX-License-Identifier: GPL-2.0
/* panelctl watch. */
#include "client/follow.h"

static void print_json(const struct follower *follower, struct disp_panel *panel,
		       const struct disp_event *event)
{
	static const char *const kinds[] = {
		[DISP_EVENT_PROP] = "setting",
		[DISP_EVENT_LINK] = "link",
		[DISP_EVENT_NOTICE] = "notice",
	};
	const char *name = disp_event_get_name(event), *text = disp_event_get_text(event);
	enum disp_event_type type = disp_event_get_type(event);
	struct json_object *row = follow_json(follower, panel, disp_event_get_time_ns(event),
					      kinds[type]);

	json_add_text(row, "name", name);
	if (type == DISP_EVENT_PROP)
		json_add_value(row, "value", panel, name, text);
	else
		json_add_text(row, "value", text);
	if (disp_event_get_origin(event))
		json_add_text(row, "origin",
			      disp_event_get_origin(event) == DISP_ORIGIN_WRITTEN ? "written" :
										    "found");
	json_print_line(row);
}

static void print_event(const struct follower *follower, struct disp_panel *panel,
			const struct disp_event *event)
{
	char clock[FOLLOW_CLOCK_SIZE];

	follow_clock(disp_event_get_time_ns(event), clock);
	if (follower->call->json)
		print_json(follower, panel, event);
	else
		print_line("%s %s: %s%s=%s", clock, disp_panel_get_name(panel),
			   disp_event_get_type(event) == DISP_EVENT_NOTICE ? "notice " : "",
			   disp_event_get_name(event), disp_event_get_text(event));
}

static int run_watch(const struct invocation *call)
{
	struct follower follower = {
		.call = call,
		.types = 1U << DISP_EVENT_PROP | 1U << DISP_EVENT_LINK | 1U << DISP_EVENT_NOTICE |
			 1U << DISP_EVENT_WRITE,
		.print = print_event,
	};

	return follow(&follower, call->n_args ? call->args[0] : "all");
}

static const struct verb_option watch_options[] = {
	{ "count", "N", "Stop after N changes and messages" },
	{ 0 },
};

VERB(watch) = {
	.name = "watch",
	.usage = "[PANEL]",
	.summary = "Print changes and the displays' own messages as they happen",
	.help = "Nothing is sent, so a change by remote control shows only once the setting is\n"
		"read. Set poll_ms, in the configuration or in sysfs, to have the driver do that.\n"
		"A pattern follows displays as they are plugged and unplugged; a name ends with\n"
		"its display. Ctrl-C stops it.\n",
	.options = watch_options,
	.max_args = 1,
	.json = true,
	.run = run_watch,
};
