// SPDX-License-Identifier: GPL-2.0
/* panelctl raw. */
#include <argz.h>
#include <json.h>
#include <stdlib.h>

#include <disp_panel.h>

#include "client/panels.h"
#include "client/unframe.h"

/* Enough for every byte of a payload as \xNN. */
#define PAYLOAD_TEXT_SIZE (PANEL_PAYLOAD_MAX * 4 + 1)

static int parse_for(struct target *target, const char *text, struct disp_payload *request)
{
	const struct disp_model *model;
	int err = disp_panel_get_model(target->panel, &model);

	return err ? err : unframe(model, disp_panel_get_id(target->panel), text, request);
}

static void exchange(struct target *target, const void *context)
{
	struct disp_payload request, reply = { 0 };
	char text[PAYLOAD_TEXT_SIZE];
	int err = parse_for(target, context, &request);

	if (!err)
		err = disp_panel_raw(target->panel, &request, &reply);
	if (reply.len)
		disp_payload_format(target->panel->model->protocol, reply.data, reply.len, text,
				    sizeof(text));
	outcome_add(target, context, reply.len ? text : NULL, err);
}

static void print_replies(const struct invocation *call, const struct selection *selection)
{
	struct json_object *rows = call->json ? json_object_new_array() : NULL;

	for (size_t i = 0; i < selection->count; i++) {
		const struct target *target = &selection->targets[i];
		const struct outcome *outcome = target->outcomes;

		if (rows) {
			struct json_object *row = json_object_new_object();

			json_add_text(row, "panel", target->name);
			json_add_text(row, "request", outcome->setting);
			json_add_text(row, "reply", outcome->value);
			json_add_error(row, outcome->err, outcome->message);
			json_object_array_add(rows, row);
		} else if (outcome->value && selection->pattern) {
			print_line("%s: %s", target->name, outcome->value);
		} else if (outcome->value) {
			print_line("%s", outcome->value);
		}
	}
	if (rows)
		json_print(rows);
}

static int run_raw(const struct invocation *call)
{
	struct selection selection __cleanup(panels_release) = {};
	char *text __free(free) = NULL;
	struct disp_payload request;
	size_t size;

	if (argz_create(call->args + 1, &text, &size))
		return fail("out of memory");
	argz_stringify(text, size, ' ');
	if (panels_select(call->args[0], DISP_OPEN_WRITE, &selection))
		return EXIT_FAILURE;
	for (size_t i = 0; i < selection.count; i++)
		if (parse_for(&selection.targets[i], text, &request))
			return fail("%s: %s", selection.targets[i].name, disp_error_message());
	panels_run(&selection, exchange, text);
	print_replies(call, &selection);
	return report_failures(&selection);
}

VERB(raw) = {
	.name = "raw",
	.usage = "PANEL PAYLOAD",
	.summary = "Send a command from the display's manual and print the reply",
	.help = "The driver adds framing, address and checksum, and keeps the line's timing.\n"
		"PAYLOAD is text, or hex bytes from the command on where the protocol is binary.\n"
		"A whole frame for this display is recognised, and goes out as one frame.\n\n"
		"  panelctl raw lobby QPC:PIC\n"
		"  panelctl raw hall 44 32\n",
	.group = VERB_GROUP_DIAGNOSE,
	.min_args = 2,
	.max_args = VERB_ARGS_ANY,
	.json = true,
	.run = run_raw,
};
