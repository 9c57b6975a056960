// SPDX-License-Identifier: GPL-2.0
/* Broadcasts values, reads each display back, and sets alone those that missed one. */
#include <errno.h>
#include <stdlib.h>

#include <disp_panel.h>

#include "write.h"

/* A value that has been broadcast. */
struct round {
	const struct assignment *item;
	/* It is a power-off, of a model that may then answer nothing. */
	bool silences;
};

static bool silences(struct disp_panel *all, const struct assignment *item)
{
	const struct disp_setting *setting;
	const struct disp_model *model;

	return !disp_panel_get_model(all, &model) && model->silent_standby &&
	       !disp_model_find_setting(model, item->name, &setting) &&
	       setting == model->core[DISP_PROP_POWER] &&
	       disp_setting_agrees(setting, item->value, "off", false);
}

/* It has failed to take the value once, so its acknowledgment is not enough. */
static int set_alone(const struct target *target, const struct assignment *item)
{
	int err = disp_panel_set(target->panel, item->name, item->value);

	if (err || disp_panel_holds(target->panel, item->name, item->value))
		return err;
	return disp_fail(
		-EREMOTEIO,
		"%s: %s: the display kept another value; check that its input, mode and locks allow this",
		target->name, item->name);
}

static void confirm_target(struct target *target, const void *context)
{
	const struct round *round = context;
	const struct assignment *item = round->item;
	const bool was_silent = target->panel->info.link == PANEL_LINK_SILENT;
	const int held = disp_panel_holds(target->panel, item->name, item->value);
	const bool silent = disp_panel_get_link(target->panel) == DISP_LINK_SILENT;
	const bool gone_off = round->silences && silent && !was_silent &&
			      target->panel->info.carrier != PANEL_CARRIER_DENIED;

	outcome_add(target, item->name, item->value,
		    held > 0 || gone_off ? 0 : set_alone(target, item));
	if (gone_off)
		target->outcomes[target->n_outcomes - 1].message = xasprintf(
			"%s: power: no answer, which this model may give in standby; taken as off",
			target->name);
}

static void confirm_all(struct disp_panel *all, const struct writing *writing,
			struct selection *chain)
{
	int err = 0;

	/* Else the driver would read each display back for us as well. */
	for (size_t t = 0; t < chain->count; t++)
		disp_panel_subscribe(chain->targets[t].panel, 0);
	for (size_t i = 0; i < writing->count; i++) {
		const struct assignment *item = &writing->assignments[i];

		err = err ? -ECANCELED : disp_panel_set(all, item->name, item->value);
		if (!err)
			panels_run(chain, confirm_target,
				   &(struct round){ item, silences(all, item) });
		for (size_t t = 0; err && t < chain->count; t++)
			outcome_add(&chain->targets[t], item->name, item->value, err);
	}
}

int write_confirmed(const struct invocation *call, const struct writing *writing)
{
	struct selection node __cleanup(panels_release) = {};
	struct selection chain __cleanup(panels_release) = {};
	struct target *all;

	if (panels_is_pattern(call->args[0]))
		return usage_error(
			call,
			"a pattern never broadcasts; --confirm needs a chain's node, such as wall-all");
	if (panels_select(call->args[0], DISP_OPEN_WRITE, &node))
		return EXIT_FAILURE;
	all = node.targets;
	if (disp_panel_get_id(all->panel) != DISP_ID_ALL)
		return fail(
			"%s is no broadcast node, and confirms its own writes; leave out --confirm",
			all->name);
	if (!write_check(writing, &node, disp_panel_check_confirmable))
		return report_outcomes(call, &node);
	if (panels_select_line(all->panel, DISP_OPEN_WRITE, &chain))
		return EXIT_FAILURE;
	confirm_all(all->panel, writing, &chain);
	return report_writes(call, &chain);
}
