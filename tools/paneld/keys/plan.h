/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What to do next, from the keys that were pressed and the time. No I/O and no
 * clock. The caller runs one job at a time, so a held key can never get ahead of
 * the display: a slow display gets fewer and larger steps.
 */
#ifndef PANELCTL_KEYS_PLAN_H
#define PANELCTL_KEYS_PLAN_H

#include "config/keymap.h"

#define PLAN_NEVER INT64_MAX
#define PLAN_QUEUE_MAX 16

enum job_kind {
	JOB_KEY,
	/* Turn it on unless it is. The quick form goes by the cache, to hold up no key. */
	JOB_WAKE,
	JOB_WAKE_QUICK,
	JOB_IDLE_OFF,
	/* Its result is JOB_FOUND_ON if something else has turned it on. */
	JOB_CHECK_OFF,
};

#define JOB_FOUND_ON 1
/* The result of a step that has reached the end of its range. */
#define JOB_AT_END 2

struct job {
	enum job_kind kind;
	const struct binding *binding;
	/* Of a step or a cycle: how far. */
	int32_t amount;
	int64_t queued_ms;
};

struct plan {
	struct job queue[PLAN_QUEUE_MAX];
	size_t queued;
	bool busy;
	struct job running;

	/* The key that ramps, its device, and when its next step is earned. */
	const struct binding *held;
	const void *held_on;
	int64_t ramp_ms;

	/* 0: never turn the display off. */
	int64_t idle_ms;
	int64_t idle_due_ms, next_wake_ms;
	bool asleep;
	/* Without a device nothing could wake the display, so it is not turned off. */
	unsigned int devices;
};

void plan_device_added(struct plan *plan, int64_t now_ms);
void plan_device_removed(struct plan *plan, const void *device);
/* Somebody is there; with @wakes, that turns the display on. */
void plan_activity(struct plan *plan, bool wakes, int64_t now_ms);
void plan_press(struct plan *plan, const struct binding *binding, const void *device,
		int64_t now_ms);
void plan_release(struct plan *plan, const struct binding *binding, const void *device);

/* When plan_next() will have a job, unless something happens first. */
int64_t plan_due(const struct plan *plan);
/* The job to start now, or NULL. Its result goes to plan_done(). */
const struct job *plan_next(struct plan *plan, int64_t now_ms);
void plan_done(struct plan *plan, int result, int64_t now_ms);

#endif
