/* SPDX-License-Identifier: GPL-2.0 */
#ifndef PANELCTL_STATUS_H
#define PANELCTL_STATUS_H

#include "panels.h"

/* The value that status read, or NULL. */
const char *status_value(const struct target *target, enum disp_prop prop);
void status_print_prometheus(const struct selection *selection);

#endif
