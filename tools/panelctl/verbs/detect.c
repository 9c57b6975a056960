// SPDX-License-Identifier: GPL-2.0
/* panelctl detect: says what is on a port, and changes nothing. */
#include <stdlib.h>

#include <json.h>

#include "disp_text.h"
#include "line/line.h"
#include "line/options.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "probe/probe.h"

static const char *or_null(const char *text)
{
	return *text ? text : NULL;
}

/* Behind a device server, the speed is the server's business. */
static bool has_speed(const char *device, const struct probe_result *result)
{
	return *result->protocol && !net_is_address(device);
}

static void print_json(const char *device, const struct probe_result *result)
{
	struct json_object *object = json_object_new_object(), *ids = json_object_new_array();

	for (size_t i = 0; i < result->n_ids; i++)
		json_object_array_add(ids, json_object_new_int(result->ids[i]));
	if (result->own_id)
		json_object_array_add(ids, json_object_new_int((int)result->own_id));
	json_add_text(object, "device", device);
	json_add_text(object, "outcome", probe_outcome_name(result->outcome));
	json_add_text(object, "protocol", or_null(result->protocol));
	json_add_text(object, "model", or_null(result->model));
	json_add_bool(object, "by_exclusion", result->by_exclusion);
	if (has_speed(device, result))
		json_add_int(object, "baud", result->baud);
	json_object_object_add(object, "ids", ids);
	json_add_bool(object, "unaddressed", result->unaddressed && !result->n_ids);
	json_add_int(object, "searched_to", result->searched_to);
	json_add_bool(object, "standby", result->standby);
	json_add_text(object, "cause", or_null(result->cause));
	json_add_text(object, "remedy", or_null(result->remedy));
	json_print(object);
}

static void print_ids(const struct probe_result *result, bool ids_given)
{
	char ids[DISP_IDS_SIZE];

	disp_format_ids(result->ids, result->n_ids, ids);
	if (result->own_id)
		print_line("ids:      %u (alone on the line, so it needs none)", result->own_id);
	else if (!result->n_ids)
		print_line("ids:      none (alone on the line, so it needs none)");
	else if (ids_given)
		print_line("ids:      %s", ids);
	else
		print_line("ids:      %s (searched up to %u; --ids searches others)", ids,
			   result->searched_to);
}

static void print_text(const struct line *line)
{
	const struct config_section *section = line->section;
	const struct probe_result *result = &line->result;

	if (result->outcome != PROBE_FOUND && result->outcome != PROBE_UNCERTAIN)
		return;
	if (section->any_scheme || line->device != section->device)
		print_line("device:   %s", line->device);
	print_line("protocol: %s", result->protocol);
	if (result->outcome == PROBE_UNCERTAIN)
		print_line("model:    uncertain");
	else if (section->model)
		print_line("model:    %s (as given)", result->model);
	else if (result->by_exclusion)
		print_line("model:    %s (it does not state its model; no other file fits)",
			   result->model);
	else
		print_line("model:    %s", result->model);
	if (has_speed(line->device, result))
		print_line("baud:     %u", result->baud);
	print_ids(result, section->ids.count);
	print_line("power:    %s", result->power_unknown ? "unknown" :
				   result->standby	 ? "off" :
							   "on");
}

static int detect(const struct config_section *section, bool json)
{
	struct line line;
	int err;

	line_init(&line, section, section->device);
	line.cancel_fd = interrupt_defer();
	err = line_open(&line);
	if (!err)
		err = line_probe(&line, true);
	line_free(&line);
	interrupt_allow(line.cancel_fd);

	if (line.probed && json)
		print_json(line.device, &line.result);
	else if (line.probed)
		print_text(&line);
	return err ? fail("%s", line.why) : EXIT_SUCCESS;
}

static int run(const struct invocation *call)
{
	struct config_section section;
	int status = section_from_options(&section, call, call->args[0], NULL);

	if (!status)
		status = detect(&section, call->json);
	config_section_free(&section);
	return status;
}

static const struct verb_option options[] = {
	{ "ids", "LIST", "ask just these IDs, each with the full time-out, such as 1-100" },
	{ "model", "MODEL", "speak this model's protocol alone, and look only for IDs" },
	{ "baud", "RATE", "try this speed alone" },
	{ "credentials", "FILE", "holds user:password or a PIN" },
	{},
};

VERB(detect) = {
	.name = "detect",
	.usage = "DEVICE",
	.summary = "Find the protocol, model and IDs of the displays on a port",
	.help = "Only read-only queries are sent, and the module is not needed. A display as it\n"
		"was delivered takes a few seconds; trying all IDs and speeds takes up to a minute.\n"
		"A chain is searched until 10 IDs in a row are unused. The status is 1 if nothing\n"
		"answers or the model is uncertain. DEVICE may be a bare HOST, on which the\n"
		"models' ports are tried.\n",
	.options = options,
	.group = VERB_GROUP_SETUP,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.takes_host = true,
	.run = run,
};
