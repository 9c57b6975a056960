// SPDX-License-Identifier: GPL-2.0
/* What a job is about, by its display's model. */

#include "display.h"

bool panel_job_is_poll(const struct panel_job *job)
{
	return job == &job->display->poll;
}

/* NULL for a transact. */
const struct panel_prop_spec *panel_job_desc(const struct panel_job *job)
{
	return job->kind == PANEL_JOB_TRANSACT ? NULL : job->display->bus->model->props[job->prop];
}

bool panel_job_reads_first(const struct panel_job *job)
{
	return (job->kind == PANEL_JOB_SET || job->kind == PANEL_JOB_STEP) &&
	       panel_job_desc(job)->flags & (PANEL_SPEC_MODIFY | PANEL_SPEC_FOLLOWS);
}

/* What a write of a property sends, in PANEL_PROP_PAYLOAD_MAX bytes at @out. */
struct panel_span panel_job_command(const struct panel_job *job, u8 *out)
{
	const struct panel_prop_spec *desc = panel_job_desc(job);
	const struct panel_progress *progress = &job->progress;
	const struct panel_span others = panel_span_of(&progress->others);

	if (desc->flags & PANEL_SPEC_MODIFY)
		return panel_prop_modify(desc, progress->target, others, out);
	if (desc->flags & PANEL_SPEC_FOLLOWS)
		return panel_prop_follow(desc, progress->target, others, out);
	if (progress->falls_back)
		return panel_prop_fallback(desc, progress->target, out);
	return panel_prop_encode(desc, progress->target, out);
}

/* Whether @job switches the power to @state, by property or by raw payload. */
bool panel_job_switches(const struct panel_job *job, enum panel_power state)
{
	const struct panel_prop_spec *power = job->display->bus->model->props[PANEL_PROP_POWER];
	u8 payload[PANEL_PROP_PAYLOAD_MAX];

	if (job->kind != PANEL_JOB_TRANSACT)
		return job->kind == PANEL_JOB_SET && job->prop == PANEL_PROP_POWER &&
		       job->value == (s32)state;
	return !panel_prop_accepts(power, state) &&
	       panel_span_equal(panel_prop_encode(power, state, payload),
				panel_payload_of(job->transact));
}

/* Whether @job switches the power, and which way. */
bool panel_job_direction(const struct panel_job *job, enum panel_power *to)
{
	*to = panel_job_switches(job, PANEL_POWER_ON) ? PANEL_POWER_ON : PANEL_POWER_OFF;
	return panel_job_switches(job, *to);
}

/* Whether a write is known to set a property, as a raw payload that switches the power is too. */
bool panel_job_sets(const struct panel_job *job, enum panel_prop *prop, s32 *value)
{
	enum panel_power to;
	const bool switches = panel_job_direction(job, &to);

	*prop = switches ? PANEL_PROP_POWER : job->prop;
	if (switches)
		*value = to;
	return switches || job->kind != PANEL_JOB_TRANSACT;
}
