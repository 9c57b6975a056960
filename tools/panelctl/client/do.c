// SPDX-License-Identifier: GPL-2.0
/* panelctl do. */
#include <stdlib.h>

#include "panels.h"

static bool check_all(const struct invocation *call, struct selection *selection)
{
	for (size_t i = 0; i < selection->count; i++) {
		struct target *target = &selection->targets[i];
		int err = disp_panel_check(target->panel, call->args[1], call->args[2]);

		if (err)
			return !outcome_add(target, call->args[1], call->args[2], err);
	}
	return true;
}

static void act(struct target *target, const void *context)
{
	const struct invocation *call = context;

	outcome_add(target, call->args[1], call->args[2],
		    disp_panel_do(target->panel, call->args[1], call->args[2]));
}

static int run_do(const struct invocation *call)
{
	struct selection selection;
	int status;

	if (panels_select(call->args[0], DISP_OPEN_WRITE, &selection))
		return EXIT_FAILURE;
	if (check_all(call, &selection)) {
		panels_run(&selection, act, call);
		status = report_writes(call, &selection);
	} else {
		status = call->json ? report_json(&selection) : report_failures(&selection);
	}
	panels_release(&selection);
	return status;
}

VERB(do) = {
	.name = "do",
	.usage = "PANEL ACTION [VALUE]",
	.summary = "Run an action, such as a toggle or a remote key",
	.help = "An action is sent once and never repeated, even if its reply is lost.\n"
		"'panelctl settings PANEL' lists the actions.\n\n"
		"  panelctl do lobby next_input\n"
		"  panelctl do kiosk remote_key menu\n",
	.min_args = 2,
	.max_args = 3,
	.json = true,
	.run = run_do,
};
