// SPDX-License-Identifier: GPL-2.0
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <libudev.h>

#include "cli/small.h"
#include "cli/output.h"
#include "nodes.h"

/* Below systemd's time-out for a start. */
#define UDEV_PATIENCE_S 60

/* The names whose event is still to come. */
struct pending {
	size_t count;
	char name[PANEL_DISPLAYS_MAX + 1][PANEL_NAME_SIZE];
};

static bool has_links(const char *name, const char *suffix)
{
	char node[96], folder[96];
	struct stat st;

	snprintf(node, sizeof(node), "/dev/panel/%s%s", name, suffix);
	snprintf(folder, sizeof(folder), "/run/panel/%s%s", name, suffix);
	/* Not access(), which a unit's device policy refuses. */
	return !stat(node, &st) && !stat(folder, &st);
}

bool nodes_exist(const char *name)
{
	return has_links(name, "") || has_links(name, "-all");
}

void nodes_watch_start(struct nodes_watch *watch)
{
	char text[32];

	*watch = (struct nodes_watch){};
	if (access("/run/udev/control", F_OK))
		return;
	watch->udev = udev_new();
	watch->monitor = udev_monitor_new_from_netlink(watch->udev, "udev");
	if (!watch->monitor)
		return;
	udev_monitor_filter_add_match_subsystem_devtype(watch->monitor, "panel", NULL);
	udev_monitor_enable_receiving(watch->monitor);
	if (read_first_line("/sys/kernel/uevent_seqnum", text, sizeof(text)))
		watch->seqnum = strtoull(text, NULL, 10);
}

void nodes_watch_stop(struct nodes_watch *watch)
{
	udev_monitor_unref(watch->monitor);
	udev_unref(watch->udev);
	*watch = (struct nodes_watch){};
}

static void expect(struct pending *pending, const char *name, const struct config_ids *ids)
{
	bool chain = ids->count > 1;

	pending->count = 0;
	for (size_t i = 0; chain && i < ids->count; i++)
		snprintf(pending->name[pending->count++], PANEL_NAME_SIZE, "%.24s-%u", name,
			 ids->id[i]);
	snprintf(pending->name[pending->count++], PANEL_NAME_SIZE, "%.24s%s", name,
		 chain ? "-all" : "");
}

static void take_event(const struct nodes_watch *watch, struct pending *pending)
{
	struct udev_device *device __free(udev_device_unref) =
		udev_monitor_receive_device(watch->monitor);
	const char *name = device ? udev_device_get_property_value(device, "PANEL_NAME") : NULL;

	if (!name || udev_device_get_seqnum(device) <= watch->seqnum ||
	    strcmp(udev_device_get_action(device), "add") != 0)
		return;
	for (size_t i = 0; i < pending->count; i++)
		if (!strcmp(pending->name[i], name))
			memmove(pending->name[i], pending->name[--pending->count], PANEL_NAME_SIZE);
}

/* The socket loses events when many chains start at once. */
static bool udev_has_finished(const struct pending *pending)
{
	if (!access("/run/udev/queue", F_OK))
		return false;
	for (size_t i = 0; i < pending->count; i++)
		if (!has_links(pending->name[i], ""))
			return false;
	return true;
}

bool nodes_wait(struct nodes_watch *watch, const struct line *line, const char *name)
{
	struct pollfd fds[] = {
		{ .fd = watch->monitor ? udev_monitor_get_fd(watch->monitor) : -1,
		  .events = POLLIN },
		{ .fd = line->cancel_fd, .events = POLLIN },
		{ .fd = line->fd },
	};
	struct pending pending;
	int idle_s = 0;

	expect(&pending, name, &line->ids);
	while (watch->monitor && pending.count && idle_s < UDEV_PATIENCE_S) {
		int ready = poll(fds, sizeof(fds) / sizeof(fds[0]), 1000);

		if (fds[1].revents || fds[2].revents)
			return false;
		if (ready > 0) {
			take_event(watch, &pending);
			continue;
		}
		if (udev_has_finished(&pending))
			break;
		idle_s++;
	}
	if (!nodes_exist(name))
		note("%s: udev has made no links, so only root can use it, as /dev/panelN; run 'panelctl doctor'",
		     name);
	return true;
}
