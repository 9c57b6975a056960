// SPDX-License-Identifier: GPL-2.0
/* A caller's job: handing it to the scheduler, and waiting for it. */

#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "request.h"

static struct panel_request *request_new(struct panel_node *node, enum panel_job_kind kind,
					 u32 prop, s32 value)
{
	struct panel_request *request;

	request = kzalloc(struct_size(request, transact, kind == PANEL_JOB_TRANSACT ? 1 : 0),
			  GFP_KERNEL_ACCOUNT);
	if (!request)
		return NULL;
	init_completion(&request->done);
	INIT_LIST_HEAD(&request->parked);
	request->call.thread_start = current->start_time;
	request->call.display = node->display;
	request->call.thread = task_pid_nr(current);
	request->call.kind = kind;
	request->call.prop = prop;
	request->call.value = value;
	request->job.display = node->display;
	request->job.kind = kind;
	request->job.prop = prop;
	request->job.owner = task_tgid_nr(current);
	return request;
}

void panel_request_done(struct panel_job *job)
{
	struct panel_request *request = container_of(job, struct panel_request, job);

	if (!panel_job_reads(job) && !job->upkeep)
		panel_events_write(job);
	if (request->client)
		panel_events_result(job, request->client, request->cookie);
	if (request->detached)
		kfree(request);
	else
		complete_all(&request->done);
}

/* Returns the request to wait for, which may be another. On failure it is freed. */
static struct panel_request *request_submit(struct panel_line *line, struct panel_request *request)
{
	struct panel_request *resumed;
	int err = 0;

	mutex_lock(&line->lock);
	resumed = panel_request_resume(line, request);
	if (!resumed)
		err = panel_sched_submit(&request->job);
	if (!resumed && !err)
		panel_line_run(line);
	mutex_unlock(&line->lock);

	if (!resumed && !err)
		return request;
	kfree(request);
	return err ? ERR_PTR(err) : resumed;
}

/* Takes @request. Returns the one that has the result, which is the caller's. */
static struct panel_request *request_run(struct panel_line *line, struct panel_request *request)
{
	request = request_submit(line, request);
	if (IS_ERR(request) || !wait_for_completion_interruptible(&request->done))
		return request;

	mutex_lock(&line->lock);
	if (!completion_done(&request->done)) {
		request = ERR_PTR(panel_request_leave(line, request));
		panel_line_run(line);
	}
	mutex_unlock(&line->lock);
	return request;
}

static int request_end(struct panel_request *request)
{
	const int result = request->job.result;

	kfree(request);
	return result;
}

static void give_value(struct panel_get *get, s32 value, u64 age)
{
	get->value = value;
	get->age_ms = min_t(u64, div_u64(age, NSEC_PER_MSEC), U32_MAX);
}

/* Returns -ENODATA if the cache will not do, and how old a value may be. */
static int get_cached(struct panel_node *node, struct panel_get *get, u32 *max_age_ms)
{
	const struct panel_prop_spec *desc = panel_node_prop(node, get->prop);
	const struct panel_display *display = node->display;
	struct panel_line *line = node->line;
	const struct panel_value *cached;
	int err = -ENODATA;
	u64 now;

	if (!desc || !(panel_prop_access(desc, display->id) & PANEL_ACCESS_READ))
		return -EOPNOTSUPP;

	mutex_lock(&line->lock);
	now = panel_now();
	*max_age_ms = get->flags & PANEL_GET_FRESH ? 0 : display->max_age_ms;
	if (get->flags & PANEL_GET_WRITTEN)
		cached = display->written[desc->prop].at ? &display->written[desc->prop] : NULL;
	else if (get->flags & PANEL_GET_CACHED)
		cached = panel_display_known(display, desc->prop);
	else
		cached = panel_display_settled(display, desc->prop, *max_age_ms, now);

	if (line->sched.bus.stopped) {
		err = -ENODEV;
	} else if (cached) {
		give_value(get, cached->value, now - cached->at);
		err = 0;
	}
	mutex_unlock(&line->lock);
	return err;
}

int panel_request_get(struct panel_node *node, struct panel_get *get)
{
	struct panel_request *request;
	u32 max_age_ms = 0;
	int err;

	err = get_cached(node, get, &max_age_ms);
	if (err != -ENODATA || get->flags & (PANEL_GET_CACHED | PANEL_GET_WRITTEN))
		return err;

	request = request_new(node, PANEL_JOB_GET, get->prop, (s32)max_age_ms);
	if (!request)
		return -ENOMEM;
	request->job.max_age_ms = max_age_ms;
	request = request_run(node->line, request);
	if (IS_ERR(request))
		return PTR_ERR(request);
	give_value(get, request->job.value, panel_now() - request->job.value_at);
	return request_end(request);
}

/* @client gets the result of a set that does not wait. */
int panel_request_set(struct panel_node *node, struct panel_set *set, u64 client)
{
	struct panel_request *request;

	request = request_new(node,
			      set->flags & PANEL_SET_RELATIVE ? PANEL_JOB_STEP : PANEL_JOB_SET,
			      set->prop, set->value);
	if (!request)
		return -ENOMEM;
	request->job.value = set->value;
	request->job.upkeep = set->flags & PANEL_SET_UPKEEP;

	if (set->flags & PANEL_SET_NOWAIT) {
		request->job.nowait = true;
		request->detached = true;
		request->client = client;
		request->cookie = set->cookie;
		return PTR_ERR_OR_ZERO(request_submit(node->line, request));
	}

	request = request_run(node->line, request);
	if (IS_ERR(request))
		return PTR_ERR(request);
	set->value = request->job.value;
	return request_end(request);
}

int panel_request_transact(struct panel_node *node, struct panel_transact *transact)
{
	struct panel_request *request = request_new(node, PANEL_JOB_TRANSACT, 0, 0);

	if (!request)
		return -ENOMEM;
	request->transact[0] = *transact;
	request->job.transact = request->transact;
	request->job.upkeep = transact->flags & PANEL_CMD_UPKEEP;
	request = request_run(node->line, request);
	if (IS_ERR(request))
		return PTR_ERR(request);
	*transact = request->transact[0];
	return request_end(request);
}
