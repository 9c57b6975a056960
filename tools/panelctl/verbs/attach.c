// SPDX-License-Identifier: GPL-2.0
/* panelctl attach: holds one line in the foreground, without a configuration. */
#include "holder.h"
#include "line/options.h"

static int run(const struct invocation *call)
{
	struct config_section section;
	int status;

	status = section_from_options(&section, call, call->args[0], option_value(call, "name"));
	if (!status)
		status = holder_run(&section);
	config_section_free(&section);
	return status;
}

VERB(attach) = {
	.name = "attach",
	.usage = "DEVICE",
	.summary = "Make the displays on a port available until stopped",
	.help = "DEVICE is a serial port, tcp://HOST:PORT or panasonic://HOST. A line that starts\n"
		"with \"ready:\" is printed once the displays can be used. To attach a port\n"
		"whenever it is there, use 'panelctl bind'.\n",
	.options = line_options,
	.group = VERB_GROUP_SETUP,
	.min_args = 1,
	.max_args = 1,
	.run = run,
};
