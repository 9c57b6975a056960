/* SPDX-License-Identifier: GPL-2.0 */
/* Keys that logind takes as meant for this computer, and keeping it from that. */
#ifndef PANELCTL_KEYS_HOST_H
#define PANELCTL_KEYS_HOST_H

#include <libevdev/libevdev.h>

#include "config/keymap.h"

/* Whether @device has such a key, and @map gives it to the display. */
bool host_key_is_mapped(const struct keymap *map, const struct libevdev *device);
/* A keyboard, touch screen or mouse. */
bool host_needs_device(const struct libevdev *device);
bool host_has_logind(void);
/* logind ignores @map's keys, from every device, until the returned descriptor is closed. */
int host_inhibit(const struct keymap *map);

#endif
