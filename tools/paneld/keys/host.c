// SPDX-License-Identifier: GPL-2.0
/* Keys that logind takes as meant for this computer, and keeping it from that. */
#include <errno.h>
#include <fcntl.h>
#include <systemd/sd-bus.h>
#include <unistd.h>

#include "disp_cleanup.h"
#include "disp_text.h"
#include "keys.h"

static const struct {
	uint16_t code;
	const char *lock;
} host_keys[] = {
	{ KEY_POWER, "handle-power-key" },	 { KEY_POWER2, "handle-power-key" },
	{ KEY_RESTART, "handle-reboot-key" },	 { KEY_SLEEP, "handle-suspend-key" },
	{ KEY_SUSPEND, "handle-hibernate-key" },
};

bool host_key_is_mapped(const struct keymap *map, const struct libevdev *device)
{
	for (size_t i = 0; i < DISP_COUNT(host_keys); i++)
		if (keymap_find(map, host_keys[i].code) &&
		    libevdev_has_event_code(device, EV_KEY, host_keys[i].code))
			return true;
	return false;
}

bool host_needs_device(const struct libevdev *device)
{
	return libevdev_has_event_type(device, EV_ABS) ||
	       libevdev_has_event_code(device, EV_KEY, BTN_TOUCH) ||
	       libevdev_has_event_code(device, EV_KEY, BTN_LEFT) ||
	       libevdev_has_event_code(device, EV_KEY, KEY_A) ||
	       libevdev_has_event_code(device, EV_KEY, KEY_KP0);
}

int host_inhibit(const struct keymap *map)
{
	char text[128];
	struct disp_buf locks = disp_buf_on(text, sizeof(text));
	struct sd_bus *bus __cleanup(sd_bus_flush_close_unrefp) = NULL;
	struct sd_bus_message *reply __cleanup(sd_bus_message_unrefp) = NULL;
	int result, fd;

	for (size_t i = 0; i < DISP_COUNT(host_keys); i++)
		if (keymap_find(map, host_keys[i].code))
			disp_buf_add(&locks, "%s%s", locks.len ? ":" : "", host_keys[i].lock);

	result = sd_bus_open_system(&bus);
	if (result >= 0)
		result = sd_bus_call_method(bus, "org.freedesktop.login1",
					    "/org/freedesktop/login1",
					    "org.freedesktop.login1.Manager", "Inhibit", NULL,
					    &reply, "ssss", text, "panelctl keys",
					    "The key controls a display", "block");
	if (result >= 0)
		result = sd_bus_message_read_basic(reply, SD_BUS_TYPE_UNIX_FD, &fd);
	if (result < 0)
		return result;
	fd = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	return fd < 0 ? -errno : fd;
}
