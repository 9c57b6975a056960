// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <sys/param.h>

#include "plan.h"

#define RAMP_DELAY_MS 400
#define RAMP_PERIOD_MS 100
/* The most steps that one command of a ramp may carry. */
#define RAMP_STEPS_MAX 5
/* After a display has kept us waiting, an old key would only surprise. */
#define STALE_STEP_MS 3000
#define STALE_KEY_MS 40000
#define WAKE_PERIOD_MS 1000
#define IDLE_RETRY_MS 5000

static struct job *last_job(struct plan *plan)
{
	return plan->queued ? &plan->queue[plan->queued - 1] : NULL;
}

static void enqueue(struct plan *plan, struct job job)
{
	if (plan->queued < PLAN_QUEUE_MAX)
		plan->queue[plan->queued++] = job;
}

static void stay_awake(struct plan *plan, int64_t now_ms)
{
	plan->asleep = false;
	plan->idle_due_ms = now_ms + plan->idle_ms;
}

static void wake(struct plan *plan, enum job_kind kind, int64_t now_ms)
{
	const struct job *last = last_job(plan);

	if (!plan->idle_ms || now_ms < plan->next_wake_ms || (last && last->kind != JOB_KEY))
		return;
	plan->next_wake_ms = now_ms + WAKE_PERIOD_MS;
	enqueue(plan, (struct job){ .kind = kind, .queued_ms = now_ms });
}

void plan_device_added(struct plan *plan, int64_t now_ms)
{
	plan->devices++;
	stay_awake(plan, now_ms);
}

void plan_device_removed(struct plan *plan, const void *device)
{
	plan->devices--;
	plan_release(plan, plan->held, device);
}

void plan_activity(struct plan *plan, bool wakes, int64_t now_ms)
{
	stay_awake(plan, now_ms);
	if (wakes)
		wake(plan, JOB_WAKE, now_ms);
}

void plan_press(struct plan *plan, const struct binding *binding, const void *device,
		int64_t now_ms)
{
	struct job *last;

	stay_awake(plan, now_ms);
	/* Waking first would make the power key turn the display on and off again. */
	if (!strcmp(binding->name, "power"))
		plan->next_wake_ms = 0;
	else
		wake(plan, JOB_WAKE_QUICK, now_ms);

	last = last_job(plan);
	if (binding->kind != BINDING_VALUE && last && last->binding == binding) {
		last->amount += binding->step;
		last->queued_ms = now_ms;
	} else {
		enqueue(plan, (struct job){ JOB_KEY, binding, binding->step, now_ms });
	}
	plan->held = binding->kind == BINDING_STEP ? binding : NULL;
	plan->held_on = device;
	plan->ramp_ms = now_ms + RAMP_DELAY_MS;
}

void plan_release(struct plan *plan, const struct binding *binding, const void *device)
{
	if (plan->held == binding && plan->held_on == device)
		plan->held = NULL;
}

int64_t plan_due(const struct plan *plan)
{
	if (plan->busy)
		return PLAN_NEVER;
	if (plan->queued)
		return 0;
	if (plan->held)
		return plan->ramp_ms;
	return plan->idle_ms && plan->devices ? plan->idle_due_ms : PLAN_NEVER;
}

static bool is_stale(const struct job *job, int64_t now_ms)
{
	bool step = job->binding && job->binding->kind == BINDING_STEP;

	return now_ms - job->queued_ms > (step ? STALE_STEP_MS : STALE_KEY_MS);
}

static struct job dequeue(struct plan *plan)
{
	struct job job = plan->queue[0];

	memmove(plan->queue, plan->queue + 1, --plan->queued * sizeof(job));
	return job;
}

static struct job ramp(struct plan *plan, int64_t now_ms)
{
	int64_t earned = (now_ms - plan->ramp_ms) / RAMP_PERIOD_MS + 1;

	plan->ramp_ms += earned * RAMP_PERIOD_MS;
	stay_awake(plan, now_ms);
	return (struct job){ JOB_KEY, plan->held,
			     (int32_t)MIN(earned, RAMP_STEPS_MAX) * plan->held->step, now_ms };
}

static struct job idle(struct plan *plan, int64_t now_ms)
{
	struct job job = { .kind = plan->asleep ? JOB_CHECK_OFF : JOB_IDLE_OFF };

	plan->asleep = true;
	plan->next_wake_ms = 0;
	plan->idle_due_ms = now_ms + plan->idle_ms;
	return job;
}

const struct job *plan_next(struct plan *plan, int64_t now_ms)
{
	while (plan->queued && is_stale(&plan->queue[0], now_ms))
		dequeue(plan);
	if (now_ms < plan_due(plan))
		return NULL;
	if (plan->queued)
		plan->running = dequeue(plan);
	else
		plan->running = plan->held ? ramp(plan, now_ms) : idle(plan, now_ms);
	plan->busy = true;
	return &plan->running;
}

void plan_done(struct plan *plan, int result, int64_t now_ms)
{
	const struct job *job = &plan->running;

	plan->busy = false;
	switch (job->kind) {
	case JOB_KEY:
		/* This also ends the ramp of a key that is stuck. */
		if (result && job->binding == plan->held)
			plan->held = NULL;
		break;
	case JOB_WAKE:
	case JOB_WAKE_QUICK:
		/* A warm-up does not count as idle time. */
		stay_awake(plan, now_ms);
		break;
	case JOB_IDLE_OFF:
		if (result < 0 && plan->asleep) {
			plan->asleep = false;
			plan->idle_due_ms = now_ms + MIN(plan->idle_ms, IDLE_RETRY_MS);
		}
		break;
	case JOB_CHECK_OFF:
		if (result == JOB_FOUND_ON)
			stay_awake(plan, now_ms);
		break;
	}
}
