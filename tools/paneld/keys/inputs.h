/* SPDX-License-Identifier: GPL-2.0 */
/* The input devices that were named, as they come and go. */
#ifndef PANELCTL_KEYS_INPUTS_H
#define PANELCTL_KEYS_INPUTS_H

#include <libevdev/libevdev.h>
#include <sys/types.h>

#include "plan.h"

#define INPUTS_MAX 64

struct input {
	/* NULL: this slot is free. */
	struct libevdev *evdev;
	dev_t number;
	bool grabbed;
	/* logind watches it, and would act on a key that is mapped. */
	bool exposed;
};

struct inputs {
	/* The owner fills these in. */
	char **patterns;
	size_t n_patterns;
	const struct keymap *map;
	struct plan *plan;
	bool grab;
	/* The patterns stand in the configuration, so our udev rule knows them too. */
	bool configured;

	struct udev *udev;
	struct udev_monitor *monitor;
	struct input input[INPUTS_MAX];
	int inhibitor;
	/* Whether a device can return under one of the patterns. */
	bool follows;
};

/* Says why it fails. Devices named on the command line must be there. */
int inputs_start(struct inputs *inputs, int64_t now_ms);
int inputs_hotplug_fd(const struct inputs *inputs);
void inputs_hotplug(struct inputs *inputs, int64_t now_ms);
/* Passes what @input has to tell on to the plan, and drops it if it is gone. */
void inputs_read(struct inputs *inputs, struct input *input, int64_t now_ms);

#endif
