/* SPDX-License-Identifier: GPL-2.0 */
/* A job: one call, the questions that it puts to a display, and their answers. */
#ifndef PANEL_JOB_H
#define PANEL_JOB_H

#include "props.h"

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
	/* Read the value that a step starts from, or the others in its command. */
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
	PANEL_ACK_OWN_BYTES,
	PANEL_ACK_REAL,
};

/* How far a job has come. */
struct panel_progress {
	enum panel_phase phase;
	enum panel_ack ack;
	u64 started_at;
	u64 paused_until;
	/* When the gaps allow its next exchange; PANEL_NEVER while it waits for anything else. */
	u64 ready_at;
	/* What a power-on found: off, unless the display said that it was on or asleep. */
	enum panel_power found;
	/* The value to write. */
	s32 target;
	/* The digest of an answer that awaits a second reading. */
	u32 reading;
	/* What the job fails with if nothing better is found. */
	int error;
	u8 readings;
	u8 misses;
	u8 garbled;
	u8 refusals;
	u8 busy;
	u8 rounds;
	/* Exchanges that have started its gap or settle time anew. */
	u8 put_back;
	bool started;
	bool on_line;
	bool sent;
	bool retrying;
	bool explained;
	/* The first of the readings was of a value that the model does not list. */
	bool read_unlisted;
	/* The exchange has failed in the framing that the display is thought to take. */
	bool other_framing;
	/* It has started a warm-up or a cool-down. */
	bool switched;
	/* It has asked the holder to wake the display. */
	bool wakes;
	/* A read-back has shown that a write was lost. */
	bool lost;
	/* The display may lack the property's query, so the job does without. */
	bool skips_query;
	/* A shared query has failed, so the job keeps to the property's own. */
	bool unshared;
	/* Each refusal changes between a value's command and its fallback. */
	bool falls_back;
	/* What has to go just before the request is on the line, or has been. */
	bool in_prelude, after_prelude;
	/* Of a write that reads first: what followed the head of the reply. */
	struct panel_string others;
};

/**
 * struct panel_job - one call, which takes as many exchanges as it needs
 * @display: in: the addressee
 * @kind: in
 * @prop: in: unless a transact
 * @value: in: the value or the step, which for a switch is 1; out: the value in force
 * @max_age_ms: in: of a get, how old a cached value may be
 * @transact: in and out: of a transact
 * @owner: in: the process, for its share of the queue
 * @nowait: in: the caller goes on, so reads that come later must see this write
 * @upkeep: in: of a write, it gives way to any other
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
	bool nowait;
	bool upkeep;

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

/* What a job wants sent next. */
struct panel_question {
	const struct panel_codec *codec;
	struct panel_span payload;
	u32 flags;
	u32 timeout_ms;
	/* The property that it reads, if it reads one, and how. */
	const struct panel_prop_spec *reads;
	const struct panel_reading *reading;
	/* The property that it writes, if it writes one, and the value. */
	const struct panel_prop_spec *writes;
	s32 value;
	/* Two heads that the reply may have, or NULL. Without any, the codec's rule holds. */
	const struct panel_bytes *expect;
	u8 buffer[PANEL_PROP_PAYLOAD_MAX];
};

enum panel_outcome {
	PANEL_ANSWERED,
	PANEL_REFUSED,
	PANEL_SILENT,
	PANEL_GARBLED,
};

enum panel_trust {
	PANEL_TRUSTED,
	/* The line has shown trouble lately. */
	PANEL_SUSPECT_LINE,
	/* This very reply may not be the display's answer. */
	PANEL_SUSPECT_REPLY,
};

/* How an exchange ended. */
struct panel_answer {
	enum panel_outcome outcome;
	enum panel_trust trust;
	struct panel_span payload;
	/* The property that was read, if any, how, and what was found. */
	const struct panel_prop_spec *read;
	const struct panel_reading *reading;
	enum panel_finding finding;
	s32 value;
	/* The refusal is for now, and says that the request was not carried out. */
	bool busy;
	/* It is the request's own bytes. */
	bool own_bytes;
};

static inline struct panel_span panel_payload_of(const struct panel_transact *transact)
{
	return panel_span(transact->payload, transact->len);
}

/* The model does not list what was read, and its value is PANEL_VALUE_UNKNOWN. */
static inline bool panel_answer_unlisted(const struct panel_answer *answer)
{
	return answer->finding >= PANEL_FOUND_UNLISTED;
}

static inline bool panel_job_reads(const struct panel_job *job)
{
	return job->flags & PANEL_CMD_QUERY;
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

bool panel_job_is_poll(const struct panel_job *job);
const struct panel_prop_spec *panel_job_desc(const struct panel_job *job);
bool panel_job_reads_first(const struct panel_job *job);
struct panel_span panel_job_command(const struct panel_job *job, u8 *out);
bool panel_job_switches(const struct panel_job *job, enum panel_power state);
bool panel_job_direction(const struct panel_job *job, enum panel_power *to);
bool panel_job_sets(const struct panel_job *job, enum panel_prop *prop, s32 *value);

#endif
