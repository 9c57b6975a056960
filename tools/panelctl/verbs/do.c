// SPDX-License-Identifier: GPL-2.0
/* panelctl do. */
#include "client/write.h"

static int run_do(const struct invocation *call)
{
	struct assignment action = { call->args[1], call->args[2] };

	return write_panels(call, &(struct writing){ &action, 1, disp_panel_do });
}

VERB(do) = {
	.name = "do",
	.usage = "PANEL ACTION [VALUE]",
	.summary = "Run an action, such as a toggle or a remote key",
	.help = "An action is sent once and never repeated, even if its reply is lost.\n"
		"'panelctl settings PANEL' lists the actions.\n\n"
		"  panelctl do lobby next_input\n"
		"  panelctl do kiosk key menu\n",
	.min_args = 2,
	.max_args = 3,
	.json = true,
	.run = run_do,
};
