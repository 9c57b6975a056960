/* SPDX-License-Identifier: GPL-2.0 */
/* The displays of a line, and what is known of each. Times are in nanoseconds. */
#ifndef PANEL_DISPLAY_H
#define PANEL_DISPLAY_H

#include "job.h"
#include "power.h"

#define PANEL_NEVER U64_MAX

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
	/* Of the last reply to its query. */
	u16 reply_len;
	/* A command for the value @sent has gone out since the last reading. */
	bool awaited;
	s32 sent;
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

/* The writes that are queued for a display; while the queue is walked, the earlier ones. */
struct panel_backlog {
	bool writes;
	/* One of them is waiting for the display to get ready. */
	bool stalled;
	/* The properties whose reads wait for them, and those that the cache must not serve. */
	u32 awaited;
	u32 promised;
};

/* One display, or the broadcast address. */
struct panel_display {
	struct panel_bus *bus;
	int id;
	u32 max_age_ms;
	u32 poll_ms;
	enum panel_link link;
	/* Of a protocol with two framings: the one that it last answered in, or NULL. */
	const struct panel_codec *codec;
	struct panel_stats stats;
	struct panel_value values[PANEL_PROP_COUNT];
	/* What callers have last written, and when; upkeep aside. */
	struct panel_value written[PANEL_PROP_COUNT];

	struct panel_power_state power;
	u64 free_at;
	u64 settled_at;
	/* Until then an input change may be why it answers that it is busy. */
	u64 busy_until;
	/* Until then a reply to a request that timed out may still come. */
	u64 late_until;
	u64 backoff_until;
	u32 backoff_ms;
	/* Until then optional queries that have kept failing are not sent. */
	u64 optional_at;

	struct panel_job poll;
	u64 poll_at;
	/* The properties that are still to be polled, a bit each. */
	u32 due;
	/* The model's opening command is to be tried, and has been taken. */
	bool opening_due, opened;
	struct panel_backlog backlog;
};

/* The makings of a struct panel_event. */
struct panel_report {
	enum panel_event_type type;
	int id;
	enum panel_prop prop;
	s32 value;
	int error;
	/* The change is this computer's doing. */
	bool written;
	const char *name;
	struct panel_span data;
	/* Within @data, or empty. */
	struct panel_span payload;
};

struct panel_sched;

/**
 * struct panel_sched_ops - the scheduler's way out; none may call back in
 * @done: a submitted job has its result and is the caller's again
 * @report: something has happened to @display, or for traffic on its line
 * @stale: a broadcast may have changed a property. Returns whether to read it back.
 * @discard: an exchange has failed: drop any of its bytes that are still unsent
 */
struct panel_sched_ops {
	void (*done)(struct panel_job *job);
	void (*report)(struct panel_display *display, const struct panel_report *report);
	bool (*stale)(struct panel_display *display, enum panel_prop prop);
	void (*discard)(struct panel_sched *sched);
};

#define PANEL_CARRIER_TRIALS 2

/* What the displays on one line share. */
struct panel_bus {
	const struct panel_sched_ops *ops;
	const struct panel_model *model;
	/* On a chain, the broadcast address follows the displays. */
	struct panel_display *displays;
	size_t n_displays;
	enum panel_carrier carrier;
	/* The carrier is down, but the holder can wake the display. */
	bool wakeable;
	/* Probes still to be answered before a command is trusted to this carrier. */
	u8 trials;
	bool stopped;
	struct panel_doubt *doubt;
	u64 free_at;

	struct list_head queue;
	u64 turns;
	u64 exchanges;
	/* The model's opening command. Nobody reads the replies, so all displays share it. */
	struct panel_transact opening;
};

#define panel_for_each_display(display, bus)                                               \
	for ((display) = (bus)->displays; (display) < (bus)->displays + (bus)->n_displays; \
	     (display)++)

static inline const struct panel_attach *panel_config(const struct panel_display *display)
{
	return &display->bus->model->config;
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

static inline bool panel_display_warming(const struct panel_display *display, u64 now)
{
	return panel_power_changing(&display->power, PANEL_POWER_ON, now);
}

/* Each display that acts on a frame addressed to @target. */
#define panel_for_each_reached(display, target)                                           \
	for ((display) = panel_is_broadcast(target) ? (target)->bus->displays : (target); \
	     (display) < (target) + !panel_is_broadcast(target); (display)++)

const struct panel_value *panel_display_known(const struct panel_display *display,
					      enum panel_prop prop);
const struct panel_value *panel_display_fresh(const struct panel_display *display,
					      enum panel_prop prop, u32 max_age_ms, u64 now);
const struct panel_value *panel_display_settled(const struct panel_display *display,
						enum panel_prop prop, u32 max_age_ms, u64 now);
void panel_display_store(struct panel_display *display, enum panel_prop prop, s32 value, u64 now);
void panel_display_await(struct panel_display *display, enum panel_prop prop, s32 value);
void panel_display_drop(struct panel_display *display, u32 props);
void panel_display_expire(struct panel_display *display);
void panel_display_set_link(struct panel_display *display, enum panel_link link, u64 now);
bool panel_display_lost(const struct panel_display *display);

#endif
