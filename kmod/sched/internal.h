/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of the scheduler ask of each other. */
#ifndef PANEL_INTERNAL_H
#define PANEL_INTERNAL_H

#include "scheduler.h"

#define PANEL_ALL_PROPS ((1U << PANEL_PROP_COUNT) - 1)
/* How many replies at the speed of a wire outweigh one that was faster. */
#define PANEL_FAST_EXCHANGES 16

enum panel_outcome {
	PANEL_ANSWERED,
	PANEL_REFUSED,
	PANEL_SILENT,
	PANEL_GARBLED,
};

/* How an exchange ended. */
struct panel_answer {
	enum panel_outcome outcome;
	struct panel_span payload;
	/* The property that was read, if any, and its value. */
	const struct panel_prop_desc *read;
	s32 value;
	/* The line has shown trouble lately. */
	bool wary;
	/* This very reply may not be the display's answer. */
	bool doubtful;
	/* It is the request's own bytes. */
	bool copy;
};

static inline u64 panel_ms(u32 ms)
{
	return (u64)ms * NSEC_PER_MSEC;
}

static inline const struct panel_attach *panel_config(const struct panel_display *display)
{
	return &display->sched->model->config;
}

static inline bool panel_is_broadcast(const struct panel_display *display)
{
	return display->id == PANEL_ID_ALL;
}

/* Whether a frame addressed to @target is acted on by @display. */
static inline bool panel_reaches(const struct panel_display *target,
				 const struct panel_display *display)
{
	return target == display || panel_is_broadcast(target);
}

static inline bool panel_job_reads(const struct panel_job *job)
{
	return job->flags & PANEL_CMD_QUERY;
}

static inline bool panel_job_is_poll(const struct panel_job *job)
{
	return job == &job->display->poll;
}

/* The properties that a job has to do with. A transact may be about any. */
static inline u32 panel_job_props(const struct panel_job *job)
{
	return job->kind == PANEL_JOB_TRANSACT ? PANEL_ALL_PROPS : 1U << job->prop;
}

static inline bool panel_job_about_power(const struct panel_job *job)
{
	return panel_job_props(job) == BIT(PANEL_PROP_POWER);
}

static inline struct panel_span panel_payload_of(const struct panel_transact *transact)
{
	return panel_span(transact->payload, transact->len);
}

/* NULL for a transact. */
static inline const struct panel_prop_desc *panel_job_desc(const struct panel_job *job)
{
	return job->kind == PANEL_JOB_TRANSACT ? NULL :
						 job->display->sched->model->props[job->prop];
}

static inline s32 panel_step(const struct panel_prop_desc *desc, s32 from, s32 step)
{
	return (s32)clamp_t(s64, (s64)from + step, desc->min, desc->max);
}

/* display.c */
void panel_display_store(struct panel_display *display, enum panel_prop prop, s32 value, u64 now);
void panel_display_drop(struct panel_display *display, u32 props);
void panel_display_expire(struct panel_display *display);
void panel_display_set_link(struct panel_display *display, enum panel_link link, u64 now);
bool panel_display_lost(const struct panel_display *display);
bool panel_display_wary(const struct panel_display *display, u64 now);
bool panel_display_warming(const struct panel_display *display, u64 now);
void panel_display_wake(struct panel_display *display, bool cold, u64 now);

/* queue.c */
void panel_queue_add(struct panel_job *job);
void panel_queue_finish(struct panel_job *job, int result);

/* plan.c */
bool panel_job_switches(const struct panel_job *job, enum panel_power state);
bool panel_job_can_ask(const struct panel_job *job);
bool panel_job_may_lack_query(const struct panel_job *job);
bool panel_job_patient(const struct panel_job *job, u64 now);
void panel_job_begin(struct panel_job *job, u64 now);
void panel_job_fail_link(struct panel_job *job, u64 now);
bool panel_job_plan(struct panel_job *job, u64 now);
u64 panel_job_ready_at(const struct panel_job *job);
void panel_job_ask(struct panel_job *job, struct panel_question *question, u64 now);

/* job.c */
void panel_job_answer(struct panel_job *job, const struct panel_answer *answer, u64 now);

/* exchange.c */
u64 panel_wire_time(const struct panel_sched *sched, size_t bytes);
void panel_exchange_start(struct panel_job *job, u64 now);
void panel_exchange_end(struct panel_sched *sched, struct panel_answer *answer, u64 now);
void panel_exchange_abort(struct panel_sched *sched);
void panel_exchange_expire(struct panel_sched *sched, u64 now);
void panel_report_traffic(struct panel_sched *sched, enum panel_traffic way, const u8 *bytes,
			  const struct panel_frame *frame);

/* receive.c */
void panel_receive_trouble(struct panel_sched *sched);
u64 panel_receive_quiet_at(const struct panel_sched *sched);
void panel_receive_flush(struct panel_sched *sched, u64 now);

#endif
