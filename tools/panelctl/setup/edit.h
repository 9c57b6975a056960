/* SPDX-License-Identifier: GPL-2.0 */
/* Changing the configuration. A crash leaves each file as it was or as it should be. */
#ifndef PANELCTL_CONFIG_EDIT_H
#define PANELCTL_CONFIG_EDIT_H

#include "config/config.h"

/* These report their own failures, and give an exit status. */

/* Makes the folder, and keeps other editors out of it until the process ends. */
int config_lock(void);
/* Writes @section to a new file, and sets its @file. */
int config_add(struct config_section *section);
/* Takes the section @name out of the file @path. Every other line stays as it is. */
int config_remove(const char *path, const char *name);

#endif
