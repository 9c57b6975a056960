// SPDX-License-Identifier: GPL-2.0
/* paneld hours: gives each display with wishes a worker, and tells them of the world. */
#include <errno.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <systemd/sd-daemon.h>

#include "cli/output.h"
#include "cli/small.h"
#include "cli/verb.h"
#include "hours/goals.h"
#include "worker.h"

#define EVENTS (1U << DISP_EVENT_PROP | 1U << DISP_EVENT_LINK | 1U << DISP_EVENT_WRITE)
/* An editor may save in several steps. */
#define SAVE_MS 500
#define FILE_CHANGES (IN_CREATE | IN_MOVE | IN_CLOSE_WRITE | IN_DELETE | IN_ATTRIB)

enum {
	WAIT_HOTPLUG,
	WAIT_FILES,
	WAIT_CLOCK,
	WAITS
};

struct display {
	char name[PANEL_NAME_SIZE];
	/* To its worker, or -1; and the digest of the wishes that this has. */
	int socket;
	uint64_t digest;
};

struct service {
	struct disp_finder *finder;
	struct display *displays;
	size_t count;
	struct pollfd waits[WAITS];
	/* The watch on the configuration, and whether that has changed since it was read. */
	int config_watch;
	bool edited;
};

static void stop_worker(struct display *display)
{
	if (display->socket >= 0)
		close(display->socket);
	display->socket = -1;
}

static bool has_work(const struct config_section *section)
{
	return section && (section->calendar.n_spans || section->keep.count);
}

/* A worker whose wishes are the same goes on, so that it forgets no pause. */
static void look_after(struct display *display, const struct config *config)
{
	const struct config_section *section = config_find_display(config, display->name);
	struct disp_panel *panel __free(disp_panel_close) = NULL;
	int err;

	if (has_work(section) && display->socket >= 0 && display->digest == goals_digest(section))
		return;
	stop_worker(display);
	if (!has_work(section))
		return;
	err = disp_panel_open(display->name, DISP_OPEN_WRITE, &panel);
	if (err && err != -ENOENT && err != -ENODEV && err != -ENXIO)
		note("%s", disp_error_message());
	if (err || disp_panel_get_id(panel) == DISP_ID_ALL ||
	    config_find_line(config, disp_panel_get_line(panel)) != section)
		return;
	if (disp_panel_subscribe(panel, EVENTS) == -EINVAL) {
		note("%s: the module of an earlier release is loaded; restart the computer",
		     display->name);
		return;
	}
	display->digest = goals_digest(section);
	display->socket = worker_start(panel, section);
	panel = NULL;
	if (display->socket < 0)
		note("%s: cannot look after it: %s", display->name, strerror(-display->socket));
}

/* A new display gets the files as they are now, as its holder did. */
static void take_hotplug(struct service *service)
{
	struct config config __cleanup(config_free) = {};
	bool loaded = false;
	const char *name;
	int change;

	while ((change = disp_finder_next(service->finder, &name, NULL)) > 0) {
		struct display added = { .socket = -1 };

		for (size_t i = service->count; i--;) {
			if (strcmp(service->displays[i].name, name) != 0)
				continue;
			stop_worker(&service->displays[i]);
			service->displays[i] = service->displays[--service->count];
		}
		if (change != DISP_FINDER_ADDED)
			continue;
		if (!loaded)
			config_load(&config, NULL);
		loaded = true;
		snprintf(added.name, sizeof(added.name), "%s", name);
		look_after(&added, &config);
		APPEND(service->displays, service->count, added);
	}
}

/* Whether a section or a file with a mistake may be the one for the display @name. */
static bool may_be_disabled(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->n_problems; i++)
		if (!config->problems[i].minor &&
		    (!config->problems[i].name || starts_with(name, config->problems[i].name)))
			return !config_find_display(config, name);
	return false;
}

/* False if there is nothing left to do. */
static bool configure(struct service *service)
{
	struct config config __cleanup(config_free) = {};
	bool any = false;

	service->edited = false;
	config_load(&config, NULL);
	for (size_t i = 0; i < service->count; i++) {
		/* A slip of the editor elsewhere in the file leaves a line attached, too. */
		if (!may_be_disabled(&config, service->displays[i].name))
			look_after(&service->displays[i], &config);
		any |= service->displays[i].socket >= 0;
	}
	if (!config_report(&config, NULL))
		goals_prune(&config);
	for (size_t i = 0; i < config.n_sections; i++)
		any |= config_has_wishes(&config.sections[i]);
	return any;
}

/* With @file, only the display whose file that is. */
static void tell(const struct service *service, const char *file, enum worker_news news)
{
	const uint8_t byte = news;

	for (size_t i = 0; i < service->count; i++) {
		const struct display *display = &service->displays[i];

		if (display->socket >= 0 &&
		    (!file || (starts_with(file, display->name) &&
			       !strcmp(file + strlen(display->name), GOALS_RESUMED_SUFFIX))))
			send(display->socket, &byte, 1, MSG_DONTWAIT | MSG_NOSIGNAL);
	}
}

static void take_files(struct service *service)
{
	char buffer[4096] __attribute__((aligned(__alignof__(struct inotify_event))));
	const ssize_t len = read(service->waits[WAIT_FILES].fd, buffer, sizeof(buffer));

	for (ssize_t at = 0; at < len;) {
		const struct inotify_event *event = (const void *)(buffer + at);

		if (event->wd == service->config_watch)
			service->edited = true;
		else if (!event->len || !strcmp(event->name, "localtime"))
			tell(service, NULL, WORKER_CLOCK);
		else
			tell(service, event->name, WORKER_RESUMED);
		at += (ssize_t)(sizeof(*event) + event->len);
	}
}

/* The timer never runs out. Setting the clock cancels it, and so does the end of a suspend. */
static void watch_clock(int fd)
{
	const time_t far = sizeof(time_t) > 4 ? (time_t)UINT32_MAX : INT32_MAX;
	uint64_t count;

	(void)!read(fd, &count, sizeof(count));
	timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET,
			&(struct itimerspec){ .it_value.tv_sec = far }, NULL);
}

static int start(struct service *service)
{
	struct pollfd *waits = service->waits;

	if (disp_finder_new(DISP_FINDER_FOLLOW, &service->finder))
		return fail("%s", disp_error_message());
	waits[WAIT_HOTPLUG].fd = disp_finder_get_fd(service->finder);
	waits[WAIT_FILES].fd = inotify_init1(IN_CLOEXEC);
	waits[WAIT_CLOCK].fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	for (size_t i = 0; i < WAITS; i++) {
		if (waits[i].fd < 0)
			return fail("cannot start: %s", strerror(errno));
		waits[i].events = POLLIN;
	}
	service->config_watch = inotify_add_watch(waits[WAIT_FILES].fd, config_dir(), FILE_CHANGES);
	inotify_add_watch(waits[WAIT_FILES].fd, "/etc", FILE_CHANGES);
	inotify_add_watch(waits[WAIT_FILES].fd, goals_folder(), IN_MOVED_TO);
	watch_clock(waits[WAIT_CLOCK].fd);
	return EXIT_SUCCESS;
}

static int run_hours(const struct invocation *call)
{
	/* A signal may end it anywhere: a file is replaced in one step. */
	static struct service service;
	const struct pollfd *waits = service.waits;
	bool wanted;

	(void)call;
	if (start(&service))
		return EXIT_FAILURE;
	wanted = configure(&service);
	take_hotplug(&service);
	sd_notify(0, "READY=1");
	while (wanted) {
		const bool quiet = !poll(service.waits, WAITS, service.edited ? SAVE_MS : -1);

		if (waits[WAIT_FILES].revents)
			take_files(&service);
		if (service.edited && (quiet || waits[WAIT_HOTPLUG].revents))
			wanted = configure(&service);
		if (waits[WAIT_HOTPLUG].revents)
			take_hotplug(&service);
		if (waits[WAIT_CLOCK].revents) {
			watch_clock(waits[WAIT_CLOCK].fd);
			tell(&service, NULL, WORKER_CLOCK);
		}
	}
	return EXIT_SUCCESS;
}

VERB(hours) = { .name = "hours", .usage = "", .run = run_hours };
