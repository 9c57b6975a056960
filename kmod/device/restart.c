// SPDX-License-Identifier: GPL-2.0
/*
 * Calls that a signal interrupts.
 *
 * Every wait gives way to a signal at once, and so to the freezer too. Freezing
 * in place would not do: a writer holds its sysfs file, and resuming an adapter
 * may have to remove that.
 *
 * But a call that began anew after each signal might never end, or might toggle
 * twice. So its request is parked and goes on, and the same call from the same
 * thread takes it up again, whether the kernel restarts it or a loop on EINTR.
 */

#include <linux/jiffies.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "request.h"

/* A caller who is away for longer has given up, or is due a newer result. */
#define AWAY_MAX HZ
/* Threads that were killed while away never come for their results. */
#define UNCLAIMED_MAX 1024

/* Its caller must get this result, however late: asking anew would apply it twice. */
static bool is_owed(const struct panel_request *request)
{
	return request->job.once && !request->cancelled;
}

static void abandon(struct panel_request *request)
{
	list_del_init(&request->parked);
	if (completion_done(&request->done))
		kfree(request);
	else
		request->detached = true;
}

/**
 * panel_request_leave() - a signal has come
 * @line: locked
 * @request: not done; no longer the caller's afterwards
 *
 * Return: the call's result.
 */
int panel_request_leave(struct panel_line *line, struct panel_request *request)
{
	const bool dying = fatal_signal_pending(current);

	/* A first signal may be Ctrl-C, after which nothing should be sent. */
	if ((dying || !request->restarted) && panel_sched_cancel(&request->job)) {
		request->cancelled = true;
		complete_all(&request->done);
	}
	if (dying) {
		abandon(request);
		return -ERESTARTSYS;
	}
	request->parked_at = jiffies;
	list_add(&request->parked, &line->parked);
	/* EINTR would leave it open whether the next such call is a second toggle. */
	return is_owed(request) ? -ERESTARTNOINTR : -ERESTARTSYS;
}

static bool same_thread(const struct panel_request *a, const struct panel_request *b)
{
	return a->call.thread == b->call.thread && a->call.thread_start == b->call.thread_start;
}

static bool same_call(const struct panel_request *a, const struct panel_request *b)
{
	const struct panel_transact *one = a->transact, *other = b->transact;

	if (memcmp(&a->call, &b->call, sizeof(a->call)))
		return false;
	return a->call.kind != PANEL_JOB_TRANSACT ||
	       (one->flags == other->flags && one->len == other->len &&
		!memcmp(one->expect, other->expect, sizeof(one->expect)) &&
		!memcmp(one->payload, other->payload, sizeof(one->payload)));
}

static bool has_lapsed(struct panel_request *old)
{
	return !is_owed(old) && completion_done(&old->done) &&
	       time_after(jiffies, old->parked_at + AWAY_MAX);
}

/* Whether the new @request replaces @old, or @old's result could hide what it does. */
static bool is_outdated_by(struct panel_request *old, const struct panel_request *request)
{
	if (old->cancelled)
		return same_call(old, request);
	if (is_owed(old) || request->call.kind == PANEL_JOB_GET)
		return false;
	return completion_done(&old->done) || same_thread(old, request);
}

/**
 * panel_request_resume() - find what a call had under way before a signal
 * @line: locked
 * @request: the call's new request, not yet submitted
 *
 * Return: the request to wait for in its place, or NULL if it has to be submitted.
 */
struct panel_request *panel_request_resume(struct panel_line *line, struct panel_request *request)
{
	struct panel_request *old, *next;
	size_t owed = 0;

	list_for_each_entry(old, &line->parked, parked) {
		if (request->detached || !same_call(old, request) || has_lapsed(old))
			continue;
		if (old->cancelled) {
			request->restarted = true;
			break;
		}
		list_del_init(&old->parked);
		old->restarted = true;
		return old;
	}

	list_for_each_entry_safe(old, next, &line->parked, parked)
		if (has_lapsed(old) || is_outdated_by(old, request) ||
		    (is_owed(old) && ++owed > UNCLAIMED_MAX))
			abandon(old);
	return NULL;
}

/* The line has stopped. */
void panel_requests_forget(struct panel_line *line)
{
	struct panel_request *old, *next;

	list_for_each_entry_safe(old, next, &line->parked, parked)
		abandon(old);
}
