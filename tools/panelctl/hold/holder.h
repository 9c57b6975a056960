/* SPDX-License-Identifier: GPL-2.0 */
/* The process that keeps a line attached. */
#ifndef PANELCTL_HOLDER_H
#define PANELCTL_HOLDER_H

#include "../config/config.h"

/*
 * Opens @device, a terminal or a network address, finds what @section leaves
 * open, attaches the line, and holds it until a hangup, SIGTERM or SIGINT, which
 * all give 0. It reports its own failures on stderr.
 */
int holder_run(const struct config_section *section, const char *device);

#endif
