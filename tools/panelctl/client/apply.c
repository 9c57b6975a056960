// SPDX-License-Identifier: GPL-2.0
/*
 * Settings act on each other: a picture mode brings its own contrast, and a lock
 * that is still on refuses an input. So each one is read just before it is written,
 * and the list is gone through again until a pass finds nothing to write.
 */
#include <stdlib.h>

#include "apply.h"

/* Two that write, and one that only reads back. */
#define PASSES 3

struct work {
	struct target *target;
	struct plan *plan;
	unsigned int pass;
	/* Whether the last step changed anything on the display. */
	bool wrote;
};

static int read_value(const struct work *work, const struct disp_setting *setting,
		      char value[DISP_VALUE_SIZE])
{
	return disp_panel_get(work->target->panel, setting->name, DISP_GET_FRESH, value,
			      DISP_VALUE_SIZE);
}

/* Returns a negative errno if there is no use in going on. */
static int step_failed(struct work *work, struct step *step, int err)
{
	step->result = STEP_FAILED;
	step->err = err;
	free(step->message);
	step->message = xstrdup(disp_error_message());
	if (err == -ETIMEDOUT || err == -EBADMSG)
		return panels_require_on(work->target);
	return err == -EHOSTDOWN || err == -ENODEV ? err : 0;
}

static int take_step(struct work *work, struct step *step, bool may_write)
{
	const struct dump_entry *entry = step->entry;
	char value[DISP_VALUE_SIZE];
	int err = read_value(work, entry->setting, value);

	work->wrote = false;
	if (!step->asked && !err)
		step->before = xstrdup(value);
	step->asked = true;
	if (err && err != -EREMOTEIO && err != -ENODATA)
		return step_failed(work, step, err);
	if (!err && disp_setting_agrees(entry->setting, entry->value, value, step->written)) {
		step->result = step->written ? STEP_CHANGED : STEP_SAME;
		return 0;
	}
	if (work->plan->dry_run) {
		step->result = STEP_DIFFERS;
		return 0;
	}
	if (!may_write && step->result == STEP_FAILED)
		return 0;
	if (!may_write && !err)
		err = disp_fail(
			-EIO, "%s: %s: reads back as '%s', not '%s'; another setting may limit it",
			work->target->name, entry->setting->name, value, entry->value);
	if (may_write)
		err = disp_panel_set(work->target->panel, entry->setting->name, entry->value);
	if (err)
		return step_failed(work, step, err);
	step->result = STEP_UNCONFIRMED;
	step->written = true;
	work->wrote = true;
	return 0;
}

static void show_progress(const struct work *work, size_t index, size_t count)
{
	const char *doing = work->plan->dry_run ? "comparing" : "restoring";

	progress("%s: %s %zu of %zu: %s", work->target->name, work->pass ? "reading back" : doing,
		 index + 1, count, work->plan->steps[index].entry->setting->name);
}

static int apply_setup(struct work *work, size_t total)
{
	size_t count = total;

	for (work->pass = 0; count && work->pass < PASSES; work->pass++) {
		/* What was found right after the last write need not be read again. */
		size_t again = 0;

		for (size_t i = 0; i < count; i++) {
			int err;

			show_progress(work, i, count);
			err = take_step(work, &work->plan->steps[i], work->pass < PASSES - 1);
			if (err)
				return err;
			if (work->wrote)
				again = work->pass ? total : i + 1;
		}
		count = again;
	}
	return 0;
}

/* These come last, since the display may be out of reach afterwards. */
static int apply_address(struct work *work, struct step *step)
{
	const struct dump_entry *entry = step->entry;
	char value[DISP_VALUE_SIZE];
	int err = take_step(work, step, true);

	if (err || !work->wrote || read_value(work, entry->setting, value))
		return err;
	return take_step(work, step, false);
}

void apply_plan(struct target *target, struct plan *plan)
{
	struct work work = { .target = target, .plan = plan };
	size_t count = plan->dump.count, n_setup = 0;
	int err;

	plan->steps = xcalloc(count, sizeof(*plan->steps));
	for (size_t i = 0; i < count; i++) {
		enum disp_group group = plan->dump.entries[i].setting->group;

		plan->steps[i].entry = &plan->dump.entries[i];
		if (group == DISP_GROUP_SETUP)
			n_setup++;
		else if (!(group == DISP_GROUP_ID ? plan->id : plan->network))
			plan->steps[i].result = STEP_SKIPPED;
	}
	err = panels_require_on(target);
	if (!err)
		err = apply_setup(&work, n_setup);
	work.pass = 0;
	for (size_t i = n_setup; !err && i < count; i++) {
		if (plan->steps[i].result == STEP_SKIPPED)
			continue;
		show_progress(&work, i, count);
		err = apply_address(&work, &plan->steps[i]);
	}
	if (err)
		outcome_add(target, "power", NULL, err);
}

void plan_free(struct plan *plan)
{
	for (size_t i = 0; plan->steps && i < plan->dump.count; i++) {
		free(plan->steps[i].before);
		free(plan->steps[i].message);
	}
	free(plan->steps);
	dump_free(&plan->dump);
}
