// SPDX-License-Identifier: GPL-2.0
/* panelctl attach, keys and hook. They are described and checked here, and paneld runs them. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "line/options.h"
#include "setup/setup.h"

static int hand_over(const struct invocation *call)
{
	const struct verb_option *options = call->verb->options;
	const char **argv = xcalloc(VERB_OPTIONS_MAX + call->n_args + 4, sizeof(*argv));
	size_t count = 0;

	argv[count++] = paneld_path();
	argv[count++] = call->verb->name;
	for (size_t i = 0; i < VERB_OPTIONS_MAX; i++)
		if (call->values[i])
			argv[count++] = xasprintf("--%s%s%s", options[i].name,
						  options[i].value ? "=" : "", call->values[i]);
	argv[count++] = "--";
	memcpy(argv + count, call->args, call->n_args * sizeof(*argv));
	execv(argv[0], (char *const *)argv);
	return fail("cannot run %s: %s; install panelctl again", argv[0], strerror(errno));
}

VERB(attach) = {
	.name = "attach",
	.usage = "DEVICE",
	.summary = "Make the displays on a port available until stopped",
	.help = "DEVICE is a serial port, tcp://HOST[:PORT], panasonic://HOST or pjlink://HOST.\n"
		"A line that starts with \"ready:\" is printed once the displays can be used.\n"
		"To attach a port whenever it is there, use 'panelctl bind'.\n",
	.options = line_options,
	.group = VERB_GROUP_SETUP,
	.min_args = 1,
	.max_args = 1,
	.run = hand_over,
};

VERB(keys) = {
	.name = "keys",
	.usage = "PANEL [EVDEV...]",
	.summary = "Drive a display from the keys of input devices",
	.help = "Stays in the foreground. Volume, mute, power, brightness and source keys work\n"
		"by default. Without EVDEV, the devices are those of 'keys =' in PANEL's section.\n",
	.options = keys_options,
	.group = VERB_GROUP_CONTROL,
	.min_args = 1,
	.max_args = VERB_ARGS_ANY,
	.run = hand_over,
};

/* Rules and units of release 1.0.0 call this, during an upgrade and as copies in /etc. */
VERB(hook) = {
	.name = "hook",
	.usage = "match | module | port DEVICE | line NAME | generate FOLDER",
	.summary = "Serve udev and systemd",
	.group = VERB_GROUP_HIDDEN,
	.min_args = 1,
	.max_args = 2,
	.run = hand_over,
};
