/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A simulated line, attached, with its first display open. The test is the holder, so
 * it needs no udev and can load any model. For the real holder see sim_hold().
 */
#ifndef STAND_STAND_H
#define STAND_STAND_H

#include "call.h"
#include "line.h"
#include "model.h"
#include "node.h"
#include "sim.h"
#include "util.h"

/* The simulator's options for a display that answers at once, and for model_plain(). */
#define UNPACED "--baud 0 --latency 0 --frame-timeout 0"
#define PLAIN_SIM "--model th-32ef1 " UNPACED

struct stand {
	struct model model;
	struct sim sim;
	struct node node;
	int tty;
};

/* Fill in @stand->model first. @format gives the simulator's options. */
void stand_start(struct stand *stand, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
void stand_start_plain(struct stand *stand);
/* Attaches anew, with what @stand->model now holds. The display keeps its state. */
void stand_reattach(struct stand *stand);
/* Attaches anew with a time-out that a test can afford to wait for. */
void stand_hurry(struct stand *stand);
long stand_timeouts(struct stand *stand);
/* Keeps the line busy: returns once the display holds back its reply to @call. */
void stand_stall(struct stand *stand, struct call *call);
/* Ends that, and returns the call's result: 0 if all went well. */
int stand_resume(struct stand *stand, struct call *call);
void stand_stop(struct stand *stand);

#endif
