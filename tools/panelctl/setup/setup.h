/* SPDX-License-Identifier: GPL-2.0 */
/* Changing the machine. Unless it says otherwise, each reports its failure and gives an exit status. */
#ifndef PANELCTL_SETUP_H
#define PANELCTL_SETUP_H

#include "cli/output.h"
#include "config/config.h"

/* edit.c: the configuration. A crash leaves each file as it was or as it should be. */

/* Makes the folder, and keeps other editors out of it until the process ends. */
int config_lock(void);
/* Writes @section to a new file, and sets its @file. */
int config_add(struct config_section *section);
/* Takes the section @name out of the file @path. Every other line stays as it is. */
int config_remove(const char *path, const char *name);

/* lasting.c: refusing what the services would not find after a reboot. */

/* Also gives a serial port its lasting name, and sets *@port. */
int lasting_check(struct config_section *section, struct udev *udev, struct udev_device **port);
/* The part of that which concerns the model's files. @name may be NULL. */
int lasting_check_model(const char *name);

/* units.c: bringing udev and the units in line with a configuration that has just changed. */

/* Whether the configuration in use is the one that the services read. */
bool config_is_system(void);
/* Whether it is, and systemd runs. */
bool units_are_live(void);
/* Starts afresh or stops whatever holds @device, the device of the section @name. */
int units_refresh(const char *name, const char *device);
int units_refresh_all(void);
/* Makes a glob's holder let go of @port, or take it again. */
int units_control_port(const char *verb, struct udev_device *port);

/* run.c: running paneld and the system's own tools, without a shell. It reports nothing. */

#define WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/*
 * Runs @argv and waits for it. Its stdout and stderr go to @output, cut to
 * @size and without the last line end. Gives its exit status or a negative errno.
 */
int run_program(const char *const argv[], char *output, size_t size);
/* Where the services' program is that belongs to this panelctl. */
const char *paneld_path(void);

#endif
