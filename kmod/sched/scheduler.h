/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The scheduler of one line. Jobs, received bytes and the time go in; results,
 * reports, bytes to send and a deadline come out.
 *
 * The caller serialises every call, and follows each with panel_sched_run().
 */
#ifndef PANEL_SCHEDULER_H
#define PANEL_SCHEDULER_H

#include "doubt.h"
#include "exchange.h"
#include "poll.h"
#include "queue.h"
#include "turn.h"

struct panel_sched {
	struct panel_bus bus;
	struct panel_frames frames;
	struct panel_doubt doubt;
	struct panel_exchange exchange;
	/* Whose exchange is open, or NULL. */
	struct panel_job *job;
	struct panel_rows rows;
};

void panel_sched_init(struct panel_sched *sched, const struct panel_sched_ops *ops,
		      const struct panel_model *model, struct panel_display *displays, u64 now);
void panel_sched_stop(struct panel_sched *sched);
void panel_sched_set_carrier(struct panel_sched *sched, enum panel_carrier carrier, u64 now);
bool panel_sched_wakes(const struct panel_sched *sched);
u64 panel_sched_run(struct panel_sched *sched, u64 now);

struct panel_span panel_sched_output(const struct panel_sched *sched);
u64 panel_sched_wrote(struct panel_sched *sched, size_t len, u64 now);
void panel_sched_receive(struct panel_sched *sched, struct panel_span bytes, u64 now);

#endif
