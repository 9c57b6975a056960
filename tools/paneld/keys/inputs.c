// SPDX-License-Identifier: GPL-2.0
/* The input devices that were named, as they come and go. */
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libudev.h>
#include <string.h>
#include <unistd.h>

#include "cli/output.h"
#include "cli/small.h"
#include "keys.h"

#define LOGIND_SEATS "/run/systemd/seats"

static bool all_keys_are_mapped(const struct keymap *map, const struct libevdev *evdev)
{
	for (unsigned int code = 1; code <= KEY_MAX; code++)
		if (libevdev_has_event_code(evdev, EV_KEY, code) && !keymap_find(map, code))
			return false;
	return true;
}

static bool grab(struct input *input)
{
	if (!input->grabbed && !host_needs_device(input->evdev))
		input->grabbed = !libevdev_grab(input->evdev, LIBEVDEV_GRAB);
	return input->grabbed;
}

/*
 * The lock silences this computer's own power button too, so it goes once the
 * udev rule has taken over. Without that rule it stays, to cover a replug.
 */
static void drop_needless_inhibitor(struct inputs *inputs)
{
	if (inputs->inhibitor < 0 || !inputs->configured)
		return;
	for (size_t i = 0; i < INPUTS_MAX; i++)
		if (inputs->input[i].exposed)
			return;
	close(inputs->inhibitor);
	inputs->inhibitor = -1;
}

static int protect_host(struct inputs *inputs, struct input *input, struct udev_device *device)
{
	int fd;

	input->exposed = host_key_is_mapped(inputs->map, input->evdev) &&
			 (!udev_device_get_is_initialized(device) ||
			  udev_device_has_current_tag(device, "power-switch"));
	if (!input->exposed) {
		drop_needless_inhibitor(inputs);
		return 0;
	}
	/* logind passes over the lock of a session that is not in front; a grab always holds. */
	if (!inputs->configured && all_keys_are_mapped(inputs->map, input->evdev))
		grab(input);
	if (inputs->inhibitor >= 0)
		return 0;
	fd = host_inhibit(inputs->map);
	if (fd >= 0)
		inputs->inhibitor = fd;
	if (fd >= 0 || access(LOGIND_SEATS, F_OK) || grab(input))
		return 0;
	note("%s: its power key would turn this computer off, and logind gives no lock (%s); run as root, or map KEY_POWER:none",
	     udev_device_get_devnode(device), strerror(-fd));
	return fd;
}

static void close_input(struct inputs *inputs, struct input *input)
{
	int fd = libevdev_get_fd(input->evdev);

	plan_device_removed(inputs->plan, input);
	libevdev_free(input->evdev);
	close(fd);
	*input = (struct input){ 0 };
	drop_needless_inhibitor(inputs);
}

static int open_input(struct inputs *inputs, struct input *input, struct udev_device *device)
{
	const char *node = udev_device_get_devnode(device);
	int fd = open(node, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	int err = fd < 0 ? -errno : libevdev_new_from_fd(fd, &input->evdev);

	if (err) {
		note("%s: %s%s", node, strerror(-err),
		     err == -EACCES ? "; run as root, or join the group input" : "");
		if (fd >= 0)
			close(fd);
		return err;
	}
	input->number = udev_device_get_devnum(device);
	plan_device_added(inputs->plan, clock_ms(CLOCK_MONOTONIC));
	if (inputs->grab && !grab(input))
		note("%s: not grabbed: %s", node,
		     host_needs_device(input->evdev) ? "it is a keyboard, touch screen or mouse" :
						       "another program has it");
	err = protect_host(inputs, input, device);
	/* The section is newer than the device, so have the udev rule look at it again. */
	if (input->exposed && inputs->configured && !udev_device_get_action(device))
		udev_device_set_sysattr_value(device, "uevent", "change");
	if (err)
		close_input(inputs, input);
	else
		note("%s: following %s", node, libevdev_get_name(input->evdev));
	return err;
}

/* The number in such a name goes to whichever device is plugged in next. */
static bool is_bare_node(const char *pattern)
{
	return !config_is_glob(pattern) && !fnmatch("/dev/input/event[0-9]*", pattern, 0);
}

static bool matches(const char *pattern, struct udev_device *device)
{
	return !strncmp(udev_device_get_sysname(device), "event", strlen("event")) &&
	       udev_device_get_devnode(device) && config_path_matches(pattern, device);
}

static int add(struct inputs *inputs, struct udev_device *device)
{
	struct input *free_slot = NULL;

	for (struct input *input = inputs->input; input < inputs->input + INPUTS_MAX; input++) {
		if (!input->evdev)
			free_slot = input;
		else if (input->number == udev_device_get_devnum(device))
			return protect_host(inputs, input, device);
	}
	if (free_slot)
		return open_input(inputs, free_slot, device);
	note("%s: left out: at most %d input devices", udev_device_get_devnode(device), INPUTS_MAX);
	return -EMFILE;
}

/* Returns how many devices match, or the error of one that cannot be used. */
static int scan(struct inputs *inputs, const char *pattern)
{
	struct udev_enumerate *list __free(udev_enumerate_unref) = udev_enumerate_new(inputs->udev);
	struct udev_list_entry *entry;
	int count = 0, err = 0;

	udev_enumerate_add_match_subsystem(list, "input");
	udev_enumerate_scan_devices(list);
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(list)) {
		struct udev_device *device __free(udev_device_unref) =
			udev_device_new_from_syspath(inputs->udev, udev_list_entry_get_name(entry));

		if (device && matches(pattern, device)) {
			int own = add(inputs, device);

			err = err ? err : own;
			count++;
		}
	}
	return err ? err : count;
}

int inputs_start(struct inputs *inputs)
{
	inputs->inhibitor = -1;
	inputs->udev = udev_new();
	inputs->monitor = udev_monitor_new_from_netlink(inputs->udev, "udev");
	if (!inputs->monitor ||
	    udev_monitor_filter_add_match_subsystem_devtype(inputs->monitor, "input", NULL) < 0 ||
	    udev_monitor_enable_receiving(inputs->monitor) < 0) {
		note("cannot listen to udev");
		return -EIO;
	}
	for (size_t i = 0; i < inputs->n_patterns; i++) {
		const char *pattern = inputs->patterns[i];
		int count = scan(inputs, pattern);

		inputs->follows |= inputs->configured || !is_bare_node(pattern);
		if (count > 0 || inputs->configured)
			continue;
		if (!count)
			note("%s: %s; name an event device, as under /dev/input/by-id/", pattern,
			     access(pattern, F_OK) ? "no such input device" :
						     "not an event device");
		return count ? count : -ENOENT;
	}
	return 0;
}

void inputs_hotplug(struct inputs *inputs)
{
	struct udev_device *device __free(udev_device_unref) =
		udev_monitor_receive_device(inputs->monitor);
	bool lost = !device && errno == ENOBUFS;
	bool arrived = device && strcmp(udev_device_get_action(device), "remove") != 0;

	for (size_t i = 0; i < inputs->n_patterns; i++) {
		const char *pattern = inputs->patterns[i];

		if (!inputs->configured && is_bare_node(pattern))
			continue;
		if (lost)
			scan(inputs, pattern);
		else if (arrived && matches(pattern, device))
			add(inputs, device);
	}
}

static void take_event(struct inputs *inputs, struct input *input, const struct input_event *event)
{
	const int64_t now_ms = clock_ms(CLOCK_MONOTONIC);
	const struct binding *binding = event->type == EV_KEY ?
						keymap_find(inputs->map, event->code) :
						NULL;

	if (binding && event->value == 1)
		plan_press(inputs->plan, binding, input, now_ms);
	else if (binding && !event->value)
		plan_release(inputs->plan, binding, input);

	if (event->type == EV_KEY)
		plan_activity(inputs->plan, !binding && event->value == 1, now_ms);
	else if ((event->type == EV_ABS || event->type == EV_REL) &&
		 !libevdev_has_property(input->evdev, INPUT_PROP_ACCELEROMETER))
		plan_activity(inputs->plan, true, now_ms);
	else if (event->type == EV_SYN && event->code == SYN_DROPPED)
		plan_activity(inputs->plan, true, now_ms);
}

void inputs_read(struct inputs *inputs, struct input *input)
{
	bool syncing = false;

	for (;;) {
		struct input_event event;
		int status = libevdev_next_event(input->evdev,
						 syncing ? LIBEVDEV_READ_FLAG_SYNC :
							   LIBEVDEV_READ_FLAG_NORMAL,
						 &event);

		if (status >= 0) {
			/* After SYN_DROPPED come the changes that were lost, a release above all. */
			syncing = status == LIBEVDEV_READ_STATUS_SYNC;
			take_event(inputs, input, &event);
		} else if (status != -EAGAIN) {
			note("%s is gone", libevdev_get_name(input->evdev));
			close_input(inputs, input);
			return;
		} else if (syncing) {
			syncing = false;
		} else {
			return;
		}
	}
}
