/* SPDX-License-Identifier: GPL-2.0 */
/* Bringing udev and the units in line with a configuration that has just changed. */
#ifndef PANELCTL_UNITS_H
#define PANELCTL_UNITS_H

#include "config/config.h"

/* Whether systemd runs, and the configuration in use is the one that it reads. */
bool units_are_live(void);

/* These report their own failures, and give an exit status. */

/* Starts afresh or stops whatever holds @device, the device of the section @name. */
int units_refresh(const char *name, const char *device);
int units_refresh_all(void);
/* Makes a glob's holder let go of @port, or take it again. */
int units_control_port(const char *verb, struct udev_device *port);

#endif
