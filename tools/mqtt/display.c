// SPDX-License-Identifier: GPL-2.0
/* Displays coming and going, and their events. */
#include <errno.h>
#include <search.h>
#include <sys/epoll.h>

#include "display.h"

/* So that a flood on one line leaves room for the others. */
#define EVENTS_PER_TURN 64

struct display_list displays;
/* The same displays, as a tree for tsearch(). */
static void *by_name;

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct display *)a)->name, ((const struct display *)b)->name);
}

struct display *display_find(const char *name)
{
	struct display key, **found;

	key.name = name;
	found = tfind(&key, &by_name, compare_names);
	return found ? *found : NULL;
}

void display_put(struct display *display)
{
	if (--display->users)
		return;
	disp_panel_close(display->writer);
	disp_panel_close(display->panel);
	free(display);
}

static void remove_display(struct display *display, int epoll)
{
	epoll_ctl(epoll, EPOLL_CTL_DEL, disp_panel_get_fd(display->panel), NULL);
	display->gone = true;
	tdelete(display, &by_name, compare_names);
	LIST_REMOVE(display, entry);
	if (!display_is_broadcast(display)) {
		poll_remove(display);
		state_withdraw(display->name);
	}
	display_put(display);
}

/* A model that cannot be read shows when a setting needs it. */
static void share_model(struct display *display)
{
	const char *model = disp_panel_get_model_name(display->panel);
	struct display *other;

	for_each_display(other)
		if (!strcmp(model, disp_panel_get_model_name(other->panel)))
			break;
	if (other)
		disp_panel_share_model(display->panel, other->panel);
	disp_panel_share_model(display->writer, display->panel);
}

static int open_display(struct display *display, const char *path)
{
	const unsigned int types = 1U << DISP_EVENT_PROP | 1U << DISP_EVENT_LINK;
	int err = disp_panel_open(path, 0, &display->panel)			   ?:
			  disp_panel_open(path, DISP_OPEN_WRITE, &display->writer) ?:
			  disp_panel_subscribe(display->writer, 0)		   ?:
			  disp_panel_subscribe(display->panel, types);

	/* If the first is still there, the second is no successor of it. */
	return err ?: disp_panel_get_link(display->panel);
}

void display_add(const char *path, int epoll)
{
	struct display *display = checked(calloc(1, sizeof(*display))), *old = NULL;
	struct epoll_event watch = { .events = EPOLLIN, .data.ptr = display };
	const int link = open_display(display, path);

	display->users = 1;
	if (link >= 0) {
		display->name = disp_panel_get_name(display->panel);
		old = display_find(display->name);
	} else if (link != -ENOENT && link != -ENODEV) {
		say("%s", disp_error_message());
	}
	/* After a quick replug, the news of one node can come twice, or before its elder's end. */
	if (link < 0 || (old && disp_panel_get_link(old->panel) >= 0)) {
		display_put(display);
		return;
	}
	if (old)
		remove_display(old, epoll);
	if (epoll_ctl(epoll, EPOLL_CTL_ADD, disp_panel_get_fd(display->panel), &watch))
		say("%s: cannot follow its events: %m", display->name);
	share_model(display);
	STAILQ_INIT(&display->writes);
	LIST_INSERT_HEAD(&displays, display, entry);
	checked(tsearch(display, &by_name, compare_names));
	if (display_is_broadcast(display))
		return;

	for (enum disp_prop prop = 0; prop < N_PROPS; prop++)
		if (disp_panel_get_access(display->panel, prop) & DISP_SETTING_READ)
			display->readable |= 1U << prop;
	display->readable |= 1U << STATE_LINK;
	state_show(display, STATE_LINK, disp_link_get_name(link));
	state_announce(display);
	poll_add(display);
}

static void take_event(struct display *display, const struct disp_event *event)
{
	const enum disp_prop prop = disp_event_get_prop(event);
	const int32_t value = disp_event_get_value(event);
	const bool is_number = prop == DISP_PROP_VOLUME || prop == DISP_PROP_BACKLIGHT ||
			       prop == DISP_PROP_TEMPERATURE;

	if (disp_event_get_lost(event))
		poll_soon(display);
	if (disp_event_get_type(event) == DISP_EVENT_LINK)
		state_show(display, STATE_LINK, disp_event_get_text(event));
	if (disp_event_get_type(event) != DISP_EVENT_PROP || prop >= N_PROPS)
		return;
	state_show(display, prop,
		   is_number && value == DISP_VALUE_UNKNOWN ? "" : disp_event_get_text(event));
	/* Which values a display gives depends on its power. */
	if (prop == DISP_PROP_POWER && value != DISP_VALUE_UNKNOWN &&
	    value != display->polled_power)
		poll_soon(display);
}

void display_take_events(struct display *display, int epoll)
{
	const struct disp_event *event;
	int got = 1;

	for (int i = 0; i < EVENTS_PER_TURN && got > 0; i++) {
		got = disp_panel_read_event(display->panel, 0, &event);
		if (got > 0 && !display_is_broadcast(display))
			take_event(display, event);
	}
	if (got == -ENODEV)
		remove_display(display, epoll);
}
