// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding displays and following hotplug. */
#include <errno.h>
#include <libudev.h>
#include <linux/panel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disp_cleanup.h"
#include "disp_text.h"
#include "libdisp.h"

#define SUBSYSTEM "panel"
/* Room for the events of a few full chains that arrive at once. */
#define MONITOR_BUFFER (4 * 1024 * 1024)

struct found {
	char name[PANEL_NAME_SIZE];
	char path[32];
	/* The caller has been told that it is there. */
	bool told;
	/* It no longer is, and the caller is yet to hear. */
	bool gone;
};

struct disp_finder {
	struct udev *udev;
	struct udev_monitor *monitor;
	struct found *all;
	size_t n;
	struct found last;
};

static struct found *lookup(struct disp_finder *finder, const struct found *wanted)
{
	for (size_t i = 0; i < finder->n; i++)
		if (!strcmp(finder->all[i].path, wanted->path) &&
		    !strcmp(finder->all[i].name, wanted->name))
			return &finder->all[i];
	return NULL;
}

static int note(struct disp_finder *finder, struct udev_device *device, bool gone)
{
	const char *name = udev_device_get_property_value(device, "PANEL_NAME");
	const char *path = udev_device_get_devnode(device);
	struct found fresh = { 0 }, *known;

	if (!name || !path)
		return 0;
	snprintf(fresh.name, sizeof(fresh.name), "%s", name);
	snprintf(fresh.path, sizeof(fresh.path), "%s", path);
	known = lookup(finder, &fresh);
	if (known)
		known->gone = gone;
	if (known || gone)
		return 0;
	known = reallocarray(finder->all, finder->n + 1, sizeof(*known));
	if (!known)
		return disp_no_memory();
	finder->all = known;
	known[finder->n++] = fresh;
	return 0;
}

static int compare_found(const void *a, const void *b)
{
	return strverscmp(((const struct found *)a)->name, ((const struct found *)b)->name);
}

static int scan(struct disp_finder *finder)
{
	struct udev_enumerate *list __free(udev_enumerate_unref) = udev_enumerate_new(finder->udev);
	struct udev_list_entry *entry;
	int err;

	if (!list)
		return disp_no_memory();
	err = udev_enumerate_add_match_subsystem(list, SUBSYSTEM);
	if (err >= 0)
		err = udev_enumerate_scan_devices(list);
	if (err < 0)
		return disp_fail(err, "cannot list the displays: %s; is /sys mounted?",
				 strerror(-err));
	for (size_t i = 0; i < finder->n; i++)
		finder->all[i].gone = true;
	err = 0;
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(list)) {
		struct udev_device *device __free(udev_device_unref) =
			udev_device_new_from_syspath(finder->udev, udev_list_entry_get_name(entry));

		/* A follower hears of the others once udev has given them their permissions. */
		if (!err && device &&
		    (!finder->monitor || udev_device_get_is_initialized(device) > 0))
			err = note(finder, device, false);
	}
	if (finder->n)
		qsort(finder->all, finder->n, sizeof(*finder->all), compare_found);
	return err;
}

static int follow(struct disp_finder *finder)
{
	int err;

	finder->monitor = udev_monitor_new_from_netlink(finder->udev, "udev");
	if (!finder->monitor)
		return disp_fail(-errno, "cannot follow hotplug: %m");
	udev_monitor_set_receive_buffer_size(finder->monitor, MONITOR_BUFFER);
	err = udev_monitor_filter_add_match_subsystem_devtype(finder->monitor, SUBSYSTEM, NULL);
	if (err >= 0)
		err = udev_monitor_enable_receiving(finder->monitor);
	return err < 0 ? disp_fail(err, "cannot follow hotplug: %s", strerror(-err)) : 0;
}

int disp_finder_new(unsigned int flags, struct disp_finder **finder)
{
	struct disp_finder *made;
	int err = 0;

	if (flags & ~DISP_FINDER_FOLLOW)
		return disp_fail(-EINVAL, "unknown flags %#x", flags);
	made = calloc(1, sizeof(*made));
	if (!made)
		return disp_no_memory();
	made->udev = udev_new();
	if (!made->udev)
		err = disp_no_memory();
	/* Listen first, so that nothing falls between the list and the events. */
	if (!err && flags & DISP_FINDER_FOLLOW)
		err = follow(made);
	if (!err)
		err = scan(made);
	if (err) {
		disp_finder_free(made);
		return err;
	}
	*finder = made;
	return 0;
}

void disp_finder_free(struct disp_finder *finder)
{
	if (!finder)
		return;
	udev_monitor_unref(finder->monitor);
	udev_unref(finder->udev);
	free(finder->all);
	free(finder);
}

int disp_finder_get_fd(const struct disp_finder *finder)
{
	if (!finder->monitor)
		return disp_fail(-EINVAL, "the finder was made without DISP_FINDER_FOLLOW");
	return udev_monitor_get_fd(finder->monitor);
}

/* Removals go first: another display may have taken the name or the node. */
static enum disp_finder_change take_change(struct disp_finder *finder)
{
	for (size_t i = finder->n; i--;) {
		if (!finder->all[i].gone)
			continue;
		finder->last = finder->all[i];
		finder->n--;
		memmove(&finder->all[i], &finder->all[i + 1],
			(finder->n - i) * sizeof(*finder->all));
		if (finder->last.told)
			return DISP_FINDER_REMOVED;
	}
	for (size_t i = 0; i < finder->n; i++) {
		if (finder->all[i].told)
			continue;
		finder->all[i].told = true;
		finder->last = finder->all[i];
		return DISP_FINDER_ADDED;
	}
	return DISP_FINDER_NONE;
}

/* Returns 1 after an event, 0 if none waits, or a negative errno. */
static int receive(struct disp_finder *finder)
{
	struct udev_device *device __free(udev_device_unref) =
		udev_monitor_receive_device(finder->monitor);
	const char *action;

	if (!device && errno != ENOBUFS)
		return 0;
	/* Events were dropped, so look at what is there now. */
	if (!device)
		return scan(finder) ?: 1;
	action = udev_device_get_action(device);
	return note(finder, device, action && !strcmp(action, "remove")) ?: 1;
}

int disp_finder_next(struct disp_finder *finder, const char **name, const char **path)
{
	enum disp_finder_change change = take_change(finder);

	while (change == DISP_FINDER_NONE) {
		int got = finder->monitor ? receive(finder) : 0;

		if (got <= 0)
			return got;
		change = take_change(finder);
	}
	if (name)
		*name = finder->last.name;
	if (path)
		*path = finder->last.path;
	return (int)change;
}
