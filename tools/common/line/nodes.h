/* SPDX-License-Identifier: GPL-2.0 */
/* Waiting until udev has given a line's nodes their links and permissions. */
#ifndef PANELCTL_NODES_H
#define PANELCTL_NODES_H

#include "line.h"

struct nodes_watch {
	struct udev *udev;
	/* NULL where udev does not run. */
	struct udev_monitor *monitor;
	/* Events up to this one concern earlier displays, perhaps of the same name. */
	unsigned long long seqnum;
};

/* Before attaching. */
void nodes_watch_start(struct nodes_watch *watch);
/* After it. Gives up on a hangup and on the line's @cancel_fd, with false. */
bool nodes_wait(struct nodes_watch *watch, const struct line *line, const char *name);
void nodes_watch_stop(struct nodes_watch *watch);

/* Whether a line of this name has its links. */
bool nodes_exist(const char *name);

#endif
