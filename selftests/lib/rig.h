/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A simulated display for tests in C: panel-sim on a pty, and panelctl holding
 * the other end. Both come from PATH and die with the thread that started them.
 * Calls return 0 or a negative errno, and say why on standard error.
 */
#ifndef SELFTESTS_RIG_H
#define SELFTESTS_RIG_H

#include <stdbool.h>
#include <sys/types.h>

struct rig {
	pid_t sim;
	pid_t holder;
	int port;
	char model[32];
	char dir[64];
	char log[80];
	char tty[64];
	/* Set by rig_attach(). On a chain, add "-ID" to each. */
	char node[64];
	char sysfs[64];
	/* The result of the last rig_control(). */
	char reply[512];
};

/* @options are further arguments, separated by blanks, or NULL. */
int rig_start(struct rig *rig, const char *model, const char *options);
int rig_attach(struct rig *rig, const char *name, const char *options);

/* Sends @signal to the holder and returns its wait status. */
int rig_detach(struct rig *rig, int signal);
void rig_stop(struct rig *rig);

/* One command of the simulator's control channel. */
int rig_control(struct rig *rig, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A counter of the simulator, or a negative errno. */
long rig_count(struct rig *rig, const char *counter);

/* Whether a line of the traffic log contains @text, such as "rx 02 50 4F 4E 03 |". */
bool rig_logged(const struct rig *rig, const char *text);

/* Waits up to a minute until @path exists, or until it does not. */
int rig_wait_path(const char *path, bool exists);

#endif
