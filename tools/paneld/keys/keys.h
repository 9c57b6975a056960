/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of panelctl keys around its plan: input devices, logind, and the displays. */
#ifndef PANELD_KEYS_H
#define PANELD_KEYS_H

#include <libevdev/libevdev.h>
#include <sys/types.h>

#include "config/config.h"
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
int inputs_start(struct inputs *inputs);
void inputs_hotplug(struct inputs *inputs);
/* Passes what @input has to tell on to the plan, and drops it if it is gone. */
void inputs_read(struct inputs *inputs, struct input *input);

/* Whether @device has a key that logind acts on, and @map gives it to the display. */
bool host_key_is_mapped(const struct keymap *map, const struct libevdev *device);
/* A keyboard, touch screen or mouse. */
bool host_needs_device(const struct libevdev *device);
/* logind ignores @map's keys, from every device, until the returned descriptor is closed. */
int host_inhibit(const struct keymap *map);

/* Whether @panel is there and has all that the user put in @map. Says why not. */
int jobs_check(const char *panel, const struct keymap *map);

/*
 * Returns a socket that takes a struct job and gives back an int, its result.
 * The thread lasts as long as the process, and so must @panel and the bindings.
 */
int jobs_start(const char *panel);

/* With @remote, the virtual remote's keys are in it even if @section does not ask. */
void map_from_section(struct keymap *map, const struct config_section *section, bool remote);
/* For our udev rule: the units that want the input device @device, and whether to shield it. */
void keys_print_properties(const struct config *config, struct udev_device *device);

#endif
