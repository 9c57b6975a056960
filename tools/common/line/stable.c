// SPDX-License-Identifier: GPL-2.0
/* Names of a serial port that do not depend on the order of plugging. */
#include <stdio.h>
#include <string.h>

#include <disp_cleanup.h>
#include <libudev.h>

#include "config/config.h"
#include "port.h"

/* Of several, the first in the alphabet: udev lists them in no fixed order. */
static const char *link_under(struct udev_device *device, const char *folder)
{
	struct udev_list_entry *entry = udev_device_get_devlinks_list_entry(device);
	const char *best = NULL;

	for (; entry; entry = udev_list_entry_get_next(entry)) {
		const char *link = udev_list_entry_get_name(entry);

		if (!strncmp(link, folder, strlen(folder)) && (!best || strcmp(link, best) < 0))
			best = link;
	}
	return best;
}

/* Cloned adapters all carry the same serial number. */
static bool is_shared(struct udev_device *device, const char *link)
{
	struct udev *udev = udev_device_get_udev(device);
	struct udev_enumerate *search __free(udev_enumerate_unref) = udev_enumerate_new(udev);
	struct udev_list_entry *entry;

	if (!search)
		return false;
	udev_enumerate_add_match_subsystem(search, "tty");
	udev_enumerate_add_match_property(search, "ID_SERIAL_SHORT", "?*");
	udev_enumerate_scan_devices(search);
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(search)) {
		struct udev_device *other __free(udev_device_unref) =
			udev_device_new_from_syspath(udev, udev_list_entry_get_name(entry));
		const char *its = other ? link_under(other, "/dev/serial/by-id/") : NULL;

		if (its && !strcmp(its, link) &&
		    udev_device_get_devnum(other) != udev_device_get_devnum(device))
			return true;
	}
	return false;
}

void port_stable_path(struct udev_device *device, char path[PATH_MAX])
{
	const char *link = NULL;

	if (udev_device_get_property_value(device, "ID_SERIAL_SHORT"))
		link = link_under(device, "/dev/serial/by-id/");
	if (!link || is_shared(device, link))
		link = link_under(device, "/dev/serial/by-path/");
	snprintf(path, PATH_MAX, "%s", link ? link : udev_device_get_devnode(device));
}

void port_line_name(const char *section, struct udev_device *device, char name[PANEL_NAME_SIZE])
{
	/* FNV-1a, folded to 24 bits. Users' scripts hold these names: never change it. */
	uint32_t hash = 2166136261U;
	char path[PATH_MAX];

	port_stable_path(device, path);
	for (const char *c = path; *c; c++)
		hash = (hash ^ (uint8_t)*c) * 16777619U;
	snprintf(name, PANEL_NAME_SIZE, "%.*s-%06x", CONFIG_GLOB_NAME_MAX, section,
		 (hash >> 24) ^ (hash & 0xffffff));
}
