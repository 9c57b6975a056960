/* SPDX-License-Identifier: GPL-2.0 */
/* The process that keeps a line attached. SIGTERM, SIGINT and SIGHUP end it with success. */
#ifndef PANELCTL_HOLDER_H
#define PANELCTL_HOLDER_H

#include "config/config.h"

/*
 * For a unit: waits out whatever is in the way, and attaches again after a
 * hangup. It ends when @port has gone, or has turned out not to be a glob's.
 * @port is NULL for a section that udev knows nothing of. Gives an exit status.
 */
int holder_serve(const struct config_section *section, struct udev_device *port);

#endif
