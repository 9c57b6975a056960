/* SPDX-License-Identifier: GPL-2.0 */
/* The process that keeps a line attached. SIGTERM, SIGINT and SIGHUP end it with success. */
#ifndef PANELCTL_HOLDER_H
#define PANELCTL_HOLDER_H

#include "config/config.h"

/* These report their own failures, and give an exit status. */

/* Attaches once, and holds the line until it hangs up. A nameless one is named after its model. */
int holder_run(const struct config_section *section);
/*
 * For a unit: waits out whatever is in the way, and attaches again after a
 * hangup. It ends when @port has gone, or has turned out not to be a glob's.
 * @port is NULL for a section that udev knows nothing of.
 */
int holder_serve(const struct config_section *section, struct udev_device *port);

#endif
