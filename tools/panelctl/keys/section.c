// SPDX-License-Identifier: GPL-2.0
/* What a section says about keys, and the question that our udev rule asks about that. */
#include <fcntl.h>
#include <libudev.h>
#include <stdlib.h>
#include <unistd.h>

#include "host.h"
#include "output.h"
#include "section.h"
#include "verb.h"

/* The configuration's reader has checked each entry. */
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

static void print_properties(const struct config *config, struct udev_device *device)
{
	const char *separator = "";
	bool host_key = false;

	fputs("PANEL_KEYS_UNITS=", stdout);
	for (size_t i = 0; i < config->n_sections; i++) {
		const struct config_section *section = &config->sections[i];

		if (!names_device(section, device))
			continue;
		printf("%spanel-keys@%s.service", separator, section->name);
		separator = " ";
		host_key |= takes_host_key(section, device);
	}
	printf("\nPANEL_KEYS_POWER=%s\n", host_key ? "1" : "");
}

static int run_udev_keys(const struct invocation *call)
{
	struct udev *udev = udev_new();
	struct udev_device *device = udev_device_new_from_environment(udev);
	struct config config = { 0 };
	int status = EXIT_SUCCESS;

	if (!device || !udev_device_get_devnode(device))
		status = usage_error(call, "this is for a udev rule to run");
	else if (config_load(&config, NULL))
		status = fail("out of memory");
	else
		print_properties(&config, device);
	config_free(&config);
	udev_device_unref(device);
	udev_unref(udev);
	return status;
}

VERB(udev_keys) = {
	.name = "udev-keys",
	.usage = "",
	.summary = "Tell udev which sections name the input device in the environment",
	.group = VERB_GROUP_HIDDEN,
	.run = run_udev_keys,
};
