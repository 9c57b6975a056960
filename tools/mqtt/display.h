/* SPDX-License-Identifier: GPL-2.0 */
/* The displays that are attached, and what has been published of each. */
#ifndef MQTT_DISPLAY_H
#define MQTT_DISPLAY_H

#include "base.h"

#define N_PROPS (DISP_PROP_TEMPERATURE + 1)
/* The link is published as if it were one more property. */
#define STATE_LINK N_PROPS
#define N_STATES (N_PROPS + 1)
#define STATE_SIZE 32

struct display {
	const char *name;
	/* For events, and for calls that do not wait. */
	struct disp_panel *panel;
	/* The list of displays, and each thread that waits for this one. */
	unsigned int users;
	bool gone;

	LIST_ENTRY(display) entry;

	/* Bit (1 << state) for each that it has, and for each that has been read. */
	unsigned int readable, known;
	/* Empty where the display gives no value. */
	char states[N_STATES][STATE_SIZE];

	/* write.c */
	struct disp_panel *writer;

	STAILQ_HEAD(, write) writes;
	struct write *last_write;
	unsigned int n_writes;
	/* @write_job has been started and has not ended. */
	bool writing;
	struct job write_job;

	/* poll.c */
	struct line *line;

	TAILQ_ENTRY(display) on_line;
	/* On CLOCK_MONOTONIC; 0 for as soon as possible. */
	int64_t due_ms;
	/* The power at the start of the last reading. */
	int32_t polled_power;
};

LIST_HEAD(display_list, display);
extern struct display_list displays;

#define for_each_display(display) LIST_FOREACH(display, &displays, entry)

/* display.c */

/* Starts to follow the node at @path, whose descriptor goes into @epoll. */
void display_add(const char *path, int epoll);
/* For when that descriptor is ready. It may free the display. */
void display_take_events(struct display *display, int epoll);
/* NULL if none of that name is attached. */
struct display *display_find(const char *name);
void display_put(struct display *display);

static inline bool display_is_broadcast(const struct display *display)
{
	return disp_panel_get_id(display->panel) == DISP_ID_ALL;
}

/* state.c */

const char *state_name(unsigned int state);
/* "panel/NODE/NAME/LEAF", to be freed. */
char *state_topic(const char *name, const char *leaf);
/* Publishes @text if it is news. */
void state_show(struct display *display, unsigned int state, const char *text);
/* The same for the driver's value, if it has one. */
void state_show_cached(struct display *display, enum disp_prop prop);
/* Publishes all that there is to say of a display, news or not. */
void state_announce(struct display *display);
/* Says that a display is offline, and erases its values. */
void state_withdraw(const char *name);

/* discovery.c */

void discovery_announce(struct display *display);
/* Makes Home Assistant delete the device. */
void discovery_erase(const char *name);

/* poll.c */

void poll_add(struct display *display);
void poll_remove(struct display *display);
/* Reads the display again without waiting for its turn. */
void poll_soon(struct display *display);

/* write.c */

/* Checks a value, which is NULL for an action without one, and queues it. */
void write_submit(struct display *display, const char *setting, const char *value);
/* Publishes why a write failed. @setting and @value are text or NULL. */
void write_fail(const char *name, const char *setting, const char *value, int err,
		const char *message);

#endif
