// SPDX-License-Identifier: GPL-2.0
/* Checks values, and then writes them to each selected display. */
#include <errno.h>
#include <stdlib.h>

#include <disp_panel.h>

#include "write.h"

bool write_check(const struct writing *writing, struct selection *selection, panel_call *check)
{
	for (size_t t = 0; t < selection->count; t++) {
		struct target *target = &selection->targets[t];

		for (size_t i = 0; i < writing->count; i++) {
			const struct assignment *item = &writing->assignments[i];
			int err = check(target->panel, item->name, item->value);

			if (err) {
				outcome_add(target, item->name, item->value, err);
				return false;
			}
		}
	}
	return true;
}

static void write_target(struct target *target, const void *context)
{
	const struct writing *writing = context;
	int err = 0;

	for (size_t i = 0; i < writing->count; i++) {
		const struct assignment *item = &writing->assignments[i];
		size_t left = writing->count - i - 1;

		/* A later value may depend on an earlier one, so a failure ends the list. */
		if (err) {
			outcome_add(target, item->name, item->value, -ECANCELED);
			continue;
		}
		err = writing->send(target->panel, item->name, item->value);
		if (err && left)
			disp_set_error("%s (%s %s not sent)", disp_error_message(), item[1].name,
				       left > 1 ? "and the rest were" : "was");
		outcome_add(target, item->name, item->value, err);
	}
}

int write_panels(const struct invocation *call, const struct writing *writing)
{
	struct selection selection __cleanup(panels_release) = {};

	if (panels_select(call->args[0], DISP_OPEN_WRITE, &selection))
		return EXIT_FAILURE;
	if (!write_check(writing, &selection, disp_panel_check))
		return report_outcomes(call, &selection);
	panels_run(&selection, write_target, writing);
	return report_writes(call, &selection);
}
