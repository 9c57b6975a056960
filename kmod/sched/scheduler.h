/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The scheduler of one line. Jobs, received bytes and the time go in; results,
 * reports, bytes to send and a deadline come out. Times are in nanoseconds.
 *
 * The caller serialises every call, and follows each with panel_sched_run().
 */
#ifndef PANEL_SCHEDULER_H
#define PANEL_SCHEDULER_H

#include "props.h"

#define PANEL_NEVER U64_MAX

/* Writes and transacts. Reads of a property share jobs, which bounds them. */
#define PANEL_QUEUE_MAX 256
#define PANEL_QUEUE_OWNER_MAX 128

enum panel_job_kind {
	PANEL_JOB_GET,
	PANEL_JOB_SET,
	PANEL_JOB_STEP,
	PANEL_JOB_TRANSACT,
};

/* What a job's next exchange is for. */
enum panel_phase {
	/* Ask the power state before the request goes out. */
	PANEL_PHASE_PROBE,
	/* Read the value that a step starts from. */
	PANEL_PHASE_BASE,
	/* The request itself. */
	PANEL_PHASE_SEND,
	/* Read a write back. */
	PANEL_PHASE_CHECK,
	/* Ask the power state, to tell why the request failed. */
	PANEL_PHASE_EXPLAIN,
};

enum panel_ack {
	PANEL_ACK_NONE,
	/* The request's own bytes came back: an acknowledgment, or an echo. */
	PANEL_ACK_COPY,
	PANEL_ACK_REAL,
};

/* How far a job has come. */
struct panel_progress {
	enum panel_phase phase;
	enum panel_ack ack;
	u64 started_at;
	u64 paused_until;
	/* The value to write. */
	s32 target;
	/* A value that awaits a second reading. */
	s32 reading;
	/* What the job fails with if nothing better is found. */
	int error;
	u8 readings;
	u8 misses;
	u8 garbled;
	u8 refusals;
	u8 rounds;
	bool started;
	bool sent;
	bool retrying;
	bool explained;
	/* A power-on found the display on already. */
	bool was_on;
	/* A read-back has shown that a write was lost. */
	bool lost;
	/* The read-back went unanswered, and the display may lack it. */
	bool blind;
};

/**
 * struct panel_job - one call, which takes as many exchanges as it needs
 * @display: in: the addressee
 * @kind: in
 * @prop: in: unless a transact
 * @value: in: the value or the step; out: the value in force
 * @max_age_ms: in: of a get, how old a cached value may be
 * @transact: in and out: of a transact
 * @owner: in: the process, for its share of the queue
 * @result: out: 0 or a negative errno
 * @value_at: out: of a get, when the display gave the value
 * @once: out: submitting it a second time would apply it twice
 * @node: in the queue, or among another job's @followers
 * @followers: jobs that share this one's result
 * @following: whether this is such a job
 * @flags: PANEL_CMD_*
 * @turn: the lowest is served first
 * @queued_at: the line's count of exchanges when it was queued
 * @progress: see there
 */
struct panel_job {
	struct panel_display *display;
	enum panel_job_kind kind;
	enum panel_prop prop;
	s32 value;
	u32 max_age_ms;
	struct panel_transact *transact;
	u32 owner;

	int result;
	u64 value_at;
	bool once;

	struct list_head node;
	struct list_head followers;
	bool following;
	u32 flags;
	u64 turn;
	u64 queued_at;
	struct panel_progress progress;
};

enum panel_value_state {
	PANEL_VALUE_UNSEEN,
	/* A command may have changed it. It is kept only to tell a change. */
	PANEL_VALUE_DROPPED,
	/* The best that is known, but a read asks again. */
	PANEL_VALUE_EXPIRED,
	PANEL_VALUE_CURRENT,
};

struct panel_value {
	u64 at;
	s32 value;
	enum panel_value_state state;
	/* Of an optional query: whether it has ever worked, and how often not. */
	bool answered;
	u8 unanswered;
};

struct panel_stats {
	u64 tx_frames;
	u64 rx_frames;
	u64 retries;
	u64 timeouts;
	u64 refused;
	u64 bad_frames;
	u64 skipped_bytes;
};

enum panel_belief {
	PANEL_MAYBE,
	PANEL_NO,
	PANEL_YES,
};

/* The time after power-on in which an acknowledgment proves nothing. */
struct panel_warmup {
	u64 until;
	/* Failures are waited out: something is believed to be there. */
	bool patient;
	/* It was not known to be on before. */
	bool cold;
	/* It has not yet said that it is on. */
	bool waking;
};

/* One display, or the broadcast address. */
struct panel_display {
	struct panel_sched *sched;
	int id;
	u32 max_age_ms;
	u32 poll_ms;
	enum panel_link link;
	struct panel_stats stats;
	struct panel_value values[PANEL_PROP_COUNT];

	/* Unlike the cached value, this outlasts silence and guesses at broadcasts. */
	enum panel_belief powered;
	struct panel_warmup warmup;
	u64 free_at;
	u64 settled_at;
	/* Until then a reply to a request that timed out may still come. */
	u64 late_until;
	u64 backoff_until;
	u32 backoff_ms;

	struct panel_job poll;
	u64 poll_at;
	/* The property that the poll under way looks at next; 0 between polls. */
	u32 poll_next;
	/* While the queue is walked: properties with an earlier write. */
	u32 pending;
};

/* What a job wants sent next. */
struct panel_question {
	struct panel_span payload;
	u32 flags;
	/* The property that it reads, if it reads one. */
	const struct panel_prop_desc *reads;
	/* Two heads that the reply may have, or NULL for the codec's rule. */
	const struct panel_bytes *expect;
	u8 buffer[PANEL_PROP_PAYLOAD_MAX];
};

/* The request that is on the line, or was last. */
struct panel_exchange {
	/* NULL when the line is idle. */
	struct panel_job *job;
	struct panel_display *display;
	struct panel_question question;
	struct panel_frame frame;
	size_t written;
	u64 started_at;
	/* When its last byte will have left. */
	u64 sent_at;
	u64 deadline;
	/* Its own bytes have come back, and whether that will do as the answer. */
	bool copied;
	bool copy_answers;
	bool noise;
	bool repeat_ignored;
	u8 bytes[PANEL_FRAME_MAX];
};

struct panel_receiver {
	/* The last byte's arrival. */
	u64 at;
	size_t len;
	/* Bytes that were there before the request went out. */
	size_t stale;
	u8 bytes[PANEL_FRAME_MAX];
	/* The last frame, to tell a repeat of it. */
	u64 last_at;
	size_t last_len;
	u8 last[PANEL_FRAME_MAX];
};

/* The makings of a struct panel_event. */
struct panel_report {
	enum panel_event_type type;
	int id;
	enum panel_prop prop;
	s32 value;
	const char *name;
	struct panel_span data;
	/* Within @data, or empty. */
	struct panel_span payload;
};

/**
 * struct panel_sched_ops - the scheduler's way out; none may call back in
 * @done: a submitted job has its result and is the caller's again
 * @report: something has happened to @display, or for traffic on its line
 * @discard: an exchange has failed: drop any of its bytes that are still unsent
 */
struct panel_sched_ops {
	void (*done)(struct panel_job *job);
	void (*report)(struct panel_display *display, const struct panel_report *report);
	void (*discard)(struct panel_sched *sched);
};

struct panel_sched {
	const struct panel_sched_ops *ops;
	const struct panel_model *model;
	/* On a chain, the broadcast address follows the displays. */
	struct panel_display *displays;
	size_t n_displays;
	enum panel_carrier carrier;
	bool stopped;

	struct list_head queue;
	u64 turns;
	u64 exchanges;
	/* Exchanges given to a class while a lower one waited. */
	u8 writes_in_row;
	u8 reads_in_row;

	u64 free_at;
	struct panel_exchange exchange;
	struct panel_receiver rx;
	/* Whether the line sends our own bytes back. */
	enum panel_belief echoes;
	/* Clean exchanges to go until the line is trusted again. */
	u8 wary;
	/* Non-zero while replies have been outrunning the baud rate. */
	u8 fast;
	/* How long the displays take to answer when they are quick. */
	u64 latency;
};

#define panel_for_each_display(display, sched)                                                   \
	for ((display) = (sched)->displays; (display) < (sched)->displays + (sched)->n_displays; \
	     (display)++)

static inline bool panel_is_chain(const struct panel_model *model)
{
	return model->config.n_ids > 1;
}

static inline size_t panel_node_count(const struct panel_model *model)
{
	return panel_is_chain(model) ? model->config.n_ids + 1 : 1;
}

void panel_sched_init(struct panel_sched *sched, const struct panel_sched_ops *ops,
		      const struct panel_model *model, struct panel_display *displays, u64 now);
void panel_sched_stop(struct panel_sched *sched);
void panel_sched_set_carrier(struct panel_sched *sched, enum panel_carrier carrier, u64 now);
void panel_sched_set_poll(struct panel_display *display, u32 poll_ms);
u64 panel_sched_run(struct panel_sched *sched, u64 now);

int panel_sched_submit(struct panel_job *job);
bool panel_sched_cancel(struct panel_job *job);
bool panel_sched_only_reads(const struct panel_model *model, const struct panel_transact *transact);

struct panel_span panel_sched_output(const struct panel_sched *sched);
u64 panel_sched_wrote(struct panel_sched *sched, size_t len, u64 now);
void panel_sched_receive(struct panel_sched *sched, struct panel_span bytes, u64 now);

const struct panel_value *panel_display_known(const struct panel_display *display,
					      enum panel_prop prop);
const struct panel_value *panel_display_fresh(const struct panel_display *display,
					      enum panel_prop prop, u32 max_age_ms, u64 now);

#endif
