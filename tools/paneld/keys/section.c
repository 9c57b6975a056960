// SPDX-License-Identifier: GPL-2.0
/* What a section says about keys, and the question that our udev rule asks about that. */
#include <fcntl.h>
#include <libudev.h>
#include <stdio.h>
#include <unistd.h>

#include "keys.h"

/* The configuration's reader reports bad entries; here they are passed over. */
void map_from_section(struct keymap *map, const struct config_section *section, bool remote)
{
	keymap_init(map, remote || section->keys_remote);
	for (size_t i = 0; i < section->keymap.count; i++)
		keymap_parse(map, section->keymap.item[i], NULL, 0);
}

static bool names_device(const struct config_section *section, struct udev_device *device)
{
	for (size_t i = 0; i < section->keys.count; i++)
		if (config_path_matches(section->keys.item[i], device))
			return true;
	return false;
}

static bool takes_host_key(const struct config_section *section, struct udev_device *device)
{
	int fd = open(udev_device_get_devnode(device), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	struct libevdev *evdev = NULL;
	struct keymap map;
	bool takes;

	map_from_section(&map, section, false);
	/* In doubt, the computer stays on. */
	takes = fd < 0 || libevdev_new_from_fd(fd, &evdev) || host_key_is_mapped(&map, evdev);
	libevdev_free(evdev);
	if (fd >= 0)
		close(fd);
	return takes;
}

/* Adds the units of those @sections that name @device. True if one of them maps a host key. */
static bool print_units(const struct config_section *sections, size_t count,
			struct udev_device *device)
{
	bool host_key = false;

	for (const struct config_section *section = sections; count--; section++) {
		if (!names_device(section, device))
			continue;
		if (section->name[0])
			printf(" panel-keys@%s.service", section->name);
		host_key |= takes_host_key(section, device);
	}
	return host_key;
}

void keys_print_properties(const struct config *config, struct udev_device *device)
{
	bool host_key;

	fputs("PANEL_KEYS_UNITS=", stdout);
	host_key = print_units(config->sections, config->n_sections, device);
	/* A typing mistake must not let a remote control turn the computer off. Its unit logs it. */
	host_key |= print_units(config->disabled, config->n_disabled, device);
	printf("\nPANEL_KEYS_POWER=%s\n", host_key ? "1" : "");
}
