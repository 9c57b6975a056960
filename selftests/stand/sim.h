/* SPDX-License-Identifier: GPL-2.0 */
/* A panel-sim process, its control channel and its log. Failures end the test. */
#ifndef STAND_SIM_H
#define STAND_SIM_H

#include <stdio.h>
#include <sys/types.h>

struct sim {
	pid_t pid, holder;
	FILE *control;
	FILE *log;
	char dir[32];
	/* The pty of line 0. */
	char tty[48];
	char answer[4096];
};

/*
 * @options are panel-sim's, apart from the control channel and the log. Unless
 * they name a --tty, line N is on the pty DIR/N.
 */
void sim_start(struct sim *sim, const char *options);
void sim_stop(struct sim *sim);

/* Has "panelctl attach" hold line 0, with these @options, until sim_unhold() or sim_stop(). */
void sim_hold(struct sim *sim, const char *options);
void sim_unhold(struct sim *sim);

/* Sends a control command. The result lasts until the next call. */
const char *sim_do(struct sim *sim, const char *format, ...) __attribute__((format(printf, 2, 3)));
long sim_count(struct sim *sim, const char *counter);
long sim_volume(struct sim *sim, int id);
void sim_wait(struct sim *sim, const char *counter, long count);

/*
 * Every byte that the displays got since the last call. Frames of a6 are in
 * hex, with a semicolon after each; in others 02 and 03 are < and >, and 0F and
 * 0D are [ and ].
 */
const char *sim_heard(struct sim *sim);

/*
 * Returns @frames if sim_heard() gives just those, else what it gives. Each may
 * be followed by one query that checks it: on a loaded machine a reply can seem
 * too quick to be a new one, and the driver then makes sure.
 */
const char *sim_heard_as(struct sim *sim, const char *frames);

#endif
