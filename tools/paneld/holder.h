/* SPDX-License-Identifier: GPL-2.0 */
/* The process that keeps a line attached. SIGTERM, SIGINT and SIGHUP end it with success. */
#ifndef PANELCTL_HOLDER_H
#define PANELCTL_HOLDER_H

#include <sys/types.h>

#include "config/config.h"

/* Each gives an exit status. */

/*
 * For a unit: waits out whatever is in the way, and attaches again after a hangup.
 * It ends when @port's node no longer has @inode, or has turned out not to be a
 * glob's. @port is NULL for a section that udev knows nothing of.
 */
int holder_serve(const struct config_section *section, struct udev_device *port, ino_t inode);
/* For a unit whose section has a mistake, or has gone. That is no failure to restart after. */
int holder_decline(const struct config *config, const char *subject);

/* For udev's rule: fails unless a section names @port, and else prints the port's properties. */
int plug_match(const struct config *config, struct udev_device *port);
/* The whole life of the unit of the port @node. */
int plug_serve(const struct config *config, const char *node);

#endif
