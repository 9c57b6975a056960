// SPDX-License-Identifier: GPL-2.0
/* A caller's job: handing it to the scheduler, and waiting for it. */

#include <linux/completion.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "n_panel.h"

/**
 * struct panel_request - a job that may outlive its caller
 * @job: the job
 * @done: completed for a caller who waits
 * @detached: nobody waits, so its end frees it. Under the line's lock.
 * @client: the open file that wants its result as an event, or 0
 * @cookie: for that event
 * @transact: one, for a transact
 */
struct panel_request {
	struct panel_job job;
	struct completion done;
	bool detached;
	u64 client;
	u32 cookie;
	struct panel_transact transact[];
};

static struct panel_request *request_new(struct panel_node *node, enum panel_job_kind kind)
{
	struct panel_request *request;

	request = kzalloc(struct_size(request, transact, kind == PANEL_JOB_TRANSACT ? 1 : 0),
			  GFP_KERNEL_ACCOUNT);
	if (!request)
		return NULL;
	init_completion(&request->done);
	request->job.display = node->display;
	request->job.kind = kind;
	request->job.owner = task_tgid_nr(current);
	return request;
}

void panel_request_done(struct panel_job *job)
{
	struct panel_request *request = container_of(job, struct panel_request, job);

	if (request->client)
		panel_events_result(job, request->client, request->cookie);
	if (request->detached)
		kfree(request);
	else
		complete(&request->done);
}

/* Frees the request if that fails. */
static int request_submit(struct panel_line *line, struct panel_request *request)
{
	int err;

	mutex_lock(&line->lock);
	err = panel_sched_submit(&request->job);
	if (!err)
		panel_line_run(line);
	mutex_unlock(&line->lock);

	if (err)
		kfree(request);
	return err;
}

/*
 * A signal has come. Returns 0 if the request is done after all, -EBUSY if the
 * caller has to stay, or -ERESTARTSYS once it is rid of the request.
 */
static int request_leave(struct panel_line *line, struct panel_request *request, bool dying)
{
	int err = -ERESTARTSYS;

	mutex_lock(&line->lock);
	if (completion_done(&request->done)) {
		err = 0;
	} else if (panel_sched_cancel(&request->job)) {
		kfree(request);
		panel_line_run(line);
	} else if (request->job.once && !dying) {
		/* The restarted call would toggle or step a second time. */
		err = -EBUSY;
	} else {
		request->detached = true;
	}
	mutex_unlock(&line->lock);
	return err;
}

/* Returns 0 if the request is done and still the caller's; else it is gone. */
static int request_run(struct panel_line *line, struct panel_request *request)
{
	int err = request_submit(line, request);

	if (err || !wait_for_completion_interruptible(&request->done))
		return err;
	err = request_leave(line, request, false);
	if (err != -EBUSY)
		return err;
	return wait_for_completion_killable(&request->done) ? request_leave(line, request, true) :
							      0;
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
	const struct panel_prop_desc *desc = panel_node_prop(node, get->prop);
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
	if (get->flags & PANEL_GET_CACHED)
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
	if (err != -ENODATA || get->flags & PANEL_GET_CACHED)
		return err;

	request = request_new(node, PANEL_JOB_GET);
	if (!request)
		return -ENOMEM;
	request->job.prop = get->prop;
	request->job.max_age_ms = max_age_ms;
	err = request_run(node->line, request);
	if (err)
		return err;
	give_value(get, request->job.value, panel_now() - request->job.value_at);
	return request_end(request);
}

/* @client gets the result of a set that does not wait. */
int panel_request_set(struct panel_node *node, struct panel_set *set, u64 client)
{
	struct panel_request *request;
	int err;

	request = request_new(node,
			      set->flags & PANEL_SET_RELATIVE ? PANEL_JOB_STEP : PANEL_JOB_SET);
	if (!request)
		return -ENOMEM;
	request->job.prop = set->prop;
	request->job.value = set->value;

	if (set->flags & PANEL_SET_NOWAIT) {
		request->job.nowait = true;
		request->detached = true;
		request->client = client;
		request->cookie = set->cookie;
		return request_submit(node->line, request);
	}

	err = request_run(node->line, request);
	if (err)
		return err;
	set->value = request->job.value;
	return request_end(request);
}

int panel_request_transact(struct panel_node *node, struct panel_transact *transact)
{
	struct panel_request *request = request_new(node, PANEL_JOB_TRANSACT);
	int err;

	if (!request)
		return -ENOMEM;
	request->transact[0] = *transact;
	request->job.transact = request->transact;
	err = request_run(node->line, request);
	if (err)
		return err;
	*transact = request->transact[0];
	return request_end(request);
}
