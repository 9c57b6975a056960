/* SPDX-License-Identifier: GPL-2.0 */
/* A job as the kernel keeps it, which may outlive its caller. */
#ifndef PANEL_REQUEST_H
#define PANEL_REQUEST_H

#include <linux/completion.h>

#include "n_panel.h"

/* Who has asked for what. It tells a restarted call from a new one, and is compared whole. */
struct panel_call {
	u64 thread_start;
	const struct panel_display *display;
	pid_t thread;
	enum panel_job_kind kind;
	u32 prop;
	/* Of a get, the age that it allows. */
	s32 value;
};

/**
 * struct panel_request - a job and its caller; all under the line's lock
 * @job: the job
 * @call: what the caller asked for; the job's own fields change as it runs
 * @done: completed once the job is no longer the scheduler's, unless @detached
 * @detached: nobody waits, so its end frees it
 * @client: the open file that wants its result as an event, or 0
 * @cookie: for that event
 * @parked: among the line's parked requests, while its caller serves a signal
 * @parked_at: since when, in jiffies
 * @cancelled: it was taken back before it had a result
 * @restarted: its caller has come back after a signal, and will do so again
 * @transact: one, for a transact
 */
struct panel_request {
	struct panel_job job;
	struct panel_call call;
	struct completion done;
	bool detached;
	u64 client;
	u32 cookie;
	struct list_head parked;
	unsigned long parked_at;
	bool cancelled;
	bool restarted;
	struct panel_transact transact[];
};

/* restart.c */
int panel_request_leave(struct panel_line *line, struct panel_request *request);
struct panel_request *panel_request_resume(struct panel_line *line, struct panel_request *request);
void panel_requests_forget(struct panel_line *line);

#endif
