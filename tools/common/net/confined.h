/* SPDX-License-Identifier: GPL-2.0 */
/* A child process without privileges, to read what comes from the network. */
#ifndef PANELCTL_NET_CONFINED_H
#define PANELCTL_NET_CONFINED_H

#include <sys/types.h>

struct confined {
	pid_t pid;
	/* One end of a SOCK_SEQPACKET pair. It shows when the other process has ended. */
	int channel;
};

/*
 * Calls @run in a child that has no capability and can gain none. Of the open
 * files it keeps @fd, stderr and its end of the channel, and it must return
 * once that is closed. Gives a negative errno if the child cannot be confined.
 */
int confined_start(struct confined *child, int fd, void (*run)(void *arg, int channel), void *arg);
/* Tells the child to end, and waits for that. The channel is left for the caller to close. */
void confined_stop(const struct confined *child);

#endif
