// SPDX-License-Identifier: GPL-2.0
/* The services. Only panelctl, udev and systemd run this, so it is no public interface. */
#include "cli/output.h"
#include "cli/verb.h"

int main(int argc, char **argv)
{
	struct invocation call = { .verb = argc > 1 ? verb_find(argv[1]) : NULL };

	if (!call.verb)
		return usage_error(&call, "paneld is for panelctl, udev and systemd to run");
	return output_finish(verb_run(&call, argc, argv, 1));
}
