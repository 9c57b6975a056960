// SPDX-License-Identifier: GPL-2.0
/* Follows one display until it goes, or all that match a pattern as they come and go. */
#include <errno.h>
#include <json.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "follow.h"
#include "cli/interrupt.h"

#define NS_PER_SECOND 1000000000LL
#define NS_PER_MS 1000000
/* So that a flooded line leaves room for the others, and for Ctrl-C. */
#define EVENTS_PER_TURN 64

/* The descriptors that come before the displays' in poll(). */
enum {
	FD_SIGNALS,
	FD_HOTPLUG,
	FD_PANELS
};

struct loop {
	struct follower *follower;
	const char *word;
	/* NULL when one display is named. */
	struct disp_finder *finder;
	struct disp_panel **panels;
	size_t count;
	int signals;
	/* Events still to print; negative for no limit. */
	long left;
};

static int64_t now_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

static const char *format_time(uint64_t time_ns, bool utc, char text[FOLLOW_CLOCK_SIZE])
{
	int64_t real_ns = (int64_t)time_ns + now_ns(CLOCK_REALTIME) - now_ns(CLOCK_BOOTTIME);
	time_t seconds = (time_t)(real_ns / NS_PER_SECOND);
	struct tm parts;
	size_t len = utc ? strftime(text, FOLLOW_CLOCK_SIZE, "%FT%T", gmtime_r(&seconds, &parts)) :
			   strftime(text, FOLLOW_CLOCK_SIZE, "%T", localtime_r(&seconds, &parts));

	snprintf(text + len, FOLLOW_CLOCK_SIZE - len, ".%03d%s",
		 (int)(real_ns % NS_PER_SECOND / NS_PER_MS), utc ? "Z" : "");
	return text;
}

const char *follow_clock(uint64_t time_ns, char text[FOLLOW_CLOCK_SIZE])
{
	return format_time(time_ns, false, text);
}

static const char *subject(const struct follower *follower, const struct disp_panel *panel)
{
	return follower->by_line ? disp_panel_get_line(panel) : disp_panel_get_name(panel);
}

struct json_object *follow_json(const struct follower *follower, const struct disp_panel *panel,
				uint64_t time_ns, const char *event)
{
	struct json_object *row = json_object_new_object();
	char time[FOLLOW_CLOCK_SIZE];

	json_add_text(row, "time", format_time(time_ns, true, time));
	json_add_int(row, "boottime_ns", (int64_t)time_ns);
	json_add_text(row, follower->by_line ? "line" : "panel", subject(follower, panel));
	json_add_text(row, "event", event);
	return row;
}

/* What happens to a display or to its events, as against in them. */
static void announce(const struct follower *follower, const struct disp_panel *panel,
		     const char *event, unsigned int lost)
{
	uint64_t now = now_ns(CLOCK_BOOTTIME);
	char clock[FOLLOW_CLOCK_SIZE];

	if (follower->call->json) {
		struct json_object *row = follow_json(follower, panel, now, event);

		if (lost)
			json_add_int(row, "count", lost);
		json_print_line(row);
	} else if (lost) {
		print_line("%s %s: %u events were lost", follow_clock(now, clock),
			   subject(follower, panel), lost);
	} else {
		print_line("%s %s: %s", follow_clock(now, clock), subject(follower, panel), event);
	}
}

/* A display that has gone may still be in the list when its successor comes. */
static bool is_followed(const struct loop *loop, const struct disp_panel *panel)
{
	const struct follower *follower = loop->follower;

	for (size_t i = 0; i < loop->count; i++)
		if (!strcmp(subject(follower, loop->panels[i]), subject(follower, panel)) &&
		    disp_panel_get_link(loop->panels[i]) >= 0)
			return true;
	return false;
}

static int add_panel(struct loop *loop, const char *name)
{
	struct disp_panel *panel;
	int err = disp_panel_open(name, 0, &panel);

	if (err)
		return err;
	if (disp_panel_get_id(panel) == DISP_ID_ALL && !loop->finder && !loop->follower->by_line)
		err = disp_fail(-EOPNOTSUPP, "%s is a broadcast node and has no events; use '%s-*'",
				disp_panel_get_name(panel), disp_panel_get_line(panel));
	else
		err = disp_panel_subscribe(panel, loop->follower->types);
	/* The module of an earlier release may still be loaded. */
	if (err == -EINVAL)
		err = disp_panel_subscribe(panel,
					   loop->follower->types & ~(1U << DISP_EVENT_WRITE));
	if (err || (loop->finder && disp_panel_get_id(panel) == DISP_ID_ALL) ||
	    is_followed(loop, panel)) {
		disp_panel_close(panel);
		return err;
	}
	APPEND(loop->panels, loop->count, panel);
	announce(loop->follower, panel, "attached", 0);
	return 0;
}

static int take_hotplug(struct loop *loop)
{
	const char *name, *path;
	int change;

	while ((change = disp_finder_next(loop->finder, &name, &path)) > 0) {
		int err = 0;

		/* A removal shows on the display's own descriptor, after its last events. */
		if (change == DISP_FINDER_ADDED && panels_match(loop->word, name))
			err = add_panel(loop, path);
		if (err && err != -ENOENT && err != -ENODEV && err != -ENXIO)
			return err;
	}
	return change;
}

static int take_events(struct loop *loop, struct disp_panel *panel)
{
	struct follower *follower = loop->follower;

	for (int i = 0; i < EVENTS_PER_TURN && loop->left; i++) {
		const struct disp_event *event;
		int got = disp_panel_read_event(panel, 0, &event);

		if (got <= 0)
			return got == -EINTR ? 0 : got;
		if (disp_event_get_lost(event))
			announce(follower, panel, "lost", disp_event_get_lost(event));
		/* Subscribed to only for the origin of changes. */
		if (disp_event_get_type(event) == DISP_EVENT_WRITE)
			continue;
		follower->print(follower, panel, event);
		follower->previous_ns = disp_event_get_time_ns(event);
		if (loop->left > 0)
			loop->left--;
	}
	return 0;
}

static int serve_panels(struct loop *loop, const struct pollfd *fds)
{
	size_t kept = 0;
	int result = 0;

	for (size_t i = 0; i < loop->count; i++) {
		struct disp_panel *panel = loop->panels[i];
		int err = fds[i].revents && !result ? take_events(loop, panel) : 0;

		if (err != -ENODEV || !loop->finder)
			result = result ? result : err;
		if (err == -ENODEV) {
			announce(loop->follower, panel, "detached", 0);
			disp_panel_close(panel);
		} else {
			loop->panels[kept++] = panel;
		}
	}
	loop->count = kept;
	return result;
}

static int take_turn(struct loop *loop)
{
	size_t n_fds = FD_PANELS + loop->count;
	struct pollfd *fds __free(free) = xcalloc(n_fds, sizeof(*fds));
	int err;

	fds[FD_SIGNALS].fd = loop->signals;
	fds[FD_HOTPLUG].fd = loop->finder ? disp_finder_get_fd(loop->finder) : -1;
	for (size_t i = 0; i < loop->count; i++)
		fds[FD_PANELS + i].fd = disp_panel_get_fd(loop->panels[i]);
	for (size_t i = 0; i < n_fds; i++)
		fds[i].events = POLLIN;
	if (poll(fds, n_fds, -1) < 0 && errno != EINTR)
		return disp_fail(-EIO, "cannot wait for events: %s", strerror(errno));
	err = serve_panels(loop, fds + FD_PANELS);
	if (!err && fds[FD_HOTPLUG].revents)
		err = take_hotplug(loop);
	if (fds[FD_SIGNALS].revents)
		loop->left = 0;
	return err;
}

static int start(struct loop *loop)
{
	int err;

	loop->signals = interrupt_defer();
	if (loop->signals < 0)
		return disp_fail(-EIO, "cannot watch for signals: %s", strerror(errno));
	if (!panels_is_pattern(loop->word))
		return add_panel(loop, loop->word);
	panels_allow_many();
	err = disp_finder_new(DISP_FINDER_FOLLOW, &loop->finder);
	if (!err)
		err = take_hotplug(loop);
	if (!err && !loop->count)
		note("no display matches '%s' yet; waiting for one", loop->word);
	return err;
}

int follow(struct follower *follower, const char *word)
{
	struct loop loop = { .follower = follower, .word = word, .left = -1 };
	int err;

	if (option_number(follower->call, "count", 1, INT_MAX, &loop.left))
		return EXIT_USAGE;
	err = start(&loop);
	/* main() reports output that cannot be written. */
	while (!err && loop.left && !fflush(stdout) && !ferror(stdout))
		err = take_turn(&loop);
	if (err)
		note("%s", disp_error_message());
	for (size_t i = 0; i < loop.count; i++)
		disp_panel_close(loop.panels[i]);
	free(loop.panels);
	disp_finder_free(loop.finder);
	if (loop.signals >= 0)
		close(loop.signals);
	return err ? EXIT_FAILURE : EXIT_SUCCESS;
}
