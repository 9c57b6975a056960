/* SPDX-License-Identifier: GPL-2.0 */
#ifndef PANELCTL_KEYS_SECTION_H
#define PANELCTL_KEYS_SECTION_H

#include "config/config.h"
#include "config/keymap.h"

/* With @remote, the virtual remote's keys are in it even if @section does not ask. */
void map_from_section(struct keymap *map, const struct config_section *section, bool remote);
/* For our udev rule: the units that want the input device @device, and whether to shield it. */
void keys_print_properties(const struct config *config, struct udev_device *device);

#endif
