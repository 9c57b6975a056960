/* SPDX-License-Identifier: GPL-2.0 */
/* The module's scheduler on a line to simulated displays, in virtual time. */
#ifndef WIRE_H
#define WIRE_H

#include "../../kmod/sched/scheduler.h"
#include "sim.h"

#define MS SIM_MS
#define WIRE_LOG_SIZE 8192
#define WIRE_REPORTS 64

struct call {
	struct panel_job job;
	struct panel_transact transact;
	u64 submitted_at, done_at;
	bool done;
};

struct wire {
	struct panel_sched sched;
	struct panel_model model;
	struct panel_prop_spec props[PANEL_PROP_COUNT];
	struct panel_display displays[PANEL_DISPLAYS_MAX + 1];
	struct sim_line *sim;
	u64 now, deadline;
	/* The terminal takes at most this many bytes at a time. */
	size_t room;
	/* What is sent goes nowhere, and the test plays the display. */
	bool scripted;
	void (*on_done)(struct wire *wire, struct call *call);
	void (*on_sent)(struct wire *wire, struct panel_span payload);

	/* The payloads sent, in hex if binary, with a space between them. */
	char log[WIRE_LOG_SIZE];
	size_t frames, discards, n_stale;
	/* The displays whose events someone listens to, a bit each. */
	u32 watched;
	/* All but traffic, without their bytes. */
	struct panel_report reports[WIRE_REPORTS];
	size_t n_reports;
};

/* Loads a shipped model, so that a test can change it before wire_start(). */
void wire_load(struct wire *wire, const char *model, unsigned int displays);
void wire_start(struct wire *wire);
/* Both, then lets the first gap pass. With 0 displays an stx line is unaddressed. */
void wire_open(struct wire *wire, const char *model, unsigned int displays);
void wire_close(struct wire *wire);

/* Runs to the next event, but not past @limit. False if there is none before it. */
bool wire_step(struct wire *wire, u64 limit);
void wire_pass(struct wire *wire, u64 time);
void wire_run(struct wire *wire);
void wire_inject(struct wire *wire, struct panel_span bytes);
void wire_forget(struct wire *wire);

/* A control command of the simulator; aborts if that fails. */
const char *wire_sim(struct wire *wire, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
s32 wire_choice(const struct wire *wire, enum panel_prop prop, const char *name);

/* These prepare a call to the display at @index; wire_submit() starts it. */
struct call wire_read(struct wire *wire, size_t index, enum panel_prop prop);
struct call wire_write(struct wire *wire, size_t index, enum panel_prop prop, s32 value);
struct call wire_stepping(struct wire *wire, size_t index, enum panel_prop prop, s32 step);
struct call wire_raw(struct wire *wire, size_t index, struct panel_span payload, u32 flags);
int wire_submit(struct wire *wire, struct call *call);
/* The call's result. Aborts if it hangs. */
int wire_wait(struct wire *wire, struct call *call);
int wire_call(struct wire *wire, struct call *call);

/* The value, freshly read, or a negative errno. */
int wire_get(struct wire *wire, size_t index, enum panel_prop prop);
int wire_set(struct wire *wire, size_t index, enum panel_prop prop, s32 value);
int wire_send(struct wire *wire, size_t index, struct panel_span payload, u32 flags);

#endif
