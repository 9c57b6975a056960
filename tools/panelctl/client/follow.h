/* SPDX-License-Identifier: GPL-2.0 */
/* The event loop behind watch and monitor. */
#ifndef PANELCTL_FOLLOW_H
#define PANELCTL_FOLLOW_H

#include "panels.h"

struct follower {
	const struct invocation *call;
	/* For disp_panel_subscribe(). */
	unsigned int types;
	/* One display stands for its whole line, and is reported by the line's name. */
	bool by_line;
	void (*print)(const struct follower *follower, struct disp_panel *panel,
		      const struct disp_event *event);
	/* The time of the event before this one; 0 if there was none. */
	uint64_t previous_ns;
};

/* Runs until a signal or --count ends it, and returns the exit status. */
int follow(struct follower *follower, const char *word);

#define FOLLOW_CLOCK_SIZE 32

/* An event's time as the local time of day. Returns @text. */
const char *follow_clock(uint64_t time_ns, char text[FOLLOW_CLOCK_SIZE]);
/* The members that every line of the JSON stream has. */
struct json_object *follow_json(const struct follower *follower, const struct disp_panel *panel,
				uint64_t time_ns, const char *event);

#endif
