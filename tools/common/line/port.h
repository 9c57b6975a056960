/* SPDX-License-Identifier: GPL-2.0 */
/* Serial ports, and the line discipline on them. Nothing here prints. */
#ifndef PANELCTL_PORT_H
#define PANELCTL_PORT_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/types.h>

#include <linux/panel.h>

#define PORT_DEFAULT_BAUD 9600
#define PORT_WHY_SIZE 512
/* Writes cause and remedy into @why, and is @err. */
#define port_fail(why, err, ...) (snprintf(why, PORT_WHY_SIZE, __VA_ARGS__), (err))

/*
 * Opens the terminal @path for this process alone: non-blocking, raw, 8N1, no
 * flow control, flushed. Returns the descriptor, or a negative errno with cause
 * and remedy in @why. -EBUSY: another program has it, and it was left as it is.
 */
int port_open(const char *path, uint32_t baud, char why[PORT_WHY_SIZE]);
/* stat(), and a failure like those above unless it is a serial port or a pty. */
int port_stat(const char *path, struct stat *st, char why[PORT_WHY_SIZE]);
/* Tells a node from an earlier one of the same name. 0 if there is none. */
ino_t port_inode(const char *path);
int port_set_baud(int fd, uint32_t baud);
bool port_baud_is_valid(uint32_t baud);
bool port_is_pty(dev_t rdev);
/* Takes the line discipline off, ends the exclusive use and closes. */
void port_close(int fd);

struct port_user {
	pid_t pid;
	char command[32];
};

/* Whether another process has the device @rdev open. Only root sees them all. */
bool port_find_user(dev_t rdev, struct port_user *user);

struct udev_device;

/*
 * The name of the terminal @device that survives a replug: by-id if it has a
 * serial number of its own, else by-path, else the node.
 */
void port_stable_path(struct udev_device *device, char path[PATH_MAX]);

/* The name of the line on @device under the glob section @section: it follows from that path. */
void port_line_name(const char *section, struct udev_device *device, char name[PANEL_NAME_SIZE]);

/* The number under which the line discipline @name is registered, or -ENOENT. */
int ldisc_find(const char *name);
/* Whether a discipline has @number, and which. */
bool ldisc_owner(int number, char owner[PANEL_NAME_SIZE]);

#endif
