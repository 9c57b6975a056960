// SPDX-License-Identifier: GPL-2.0
/* Endpoints that are terminals: a pty of our own, or an existing device. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "port.h"

#define OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)
/* Long enough not to get in the way of a program that closes and reopens at once. */
#define TIDY_AFTER (50 * SIM_MS)

static int make_raw(int fd, uint32_t baud)
{
	struct termios mode;

	if (tcgetattr(fd, &mode))
		return -errno;
	cfmakeraw(&mode);
	mode.c_iflag &= ~(IXOFF | IXANY);
	mode.c_cflag = (mode.c_cflag & ~(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
	if (cfsetspeed(&mode, baud ? baud : 9600) || tcsetattr(fd, TCSANOW, &mode))
		return -errno;
	return 0;
}

int tty_open(struct port *port)
{
	struct stat status;
	int fd, err;

	if (!stat(port->path, &status) && !S_ISCHR(status.st_mode))
		return complain(-EINVAL, "%s is not a character device", port->path);
	fd = open(port->path, OPEN_FLAGS);
	if (fd < 0)
		return complain(-errno, "cannot open %s", port->path);
	err = port_watch(port, fd);
	if (err)
		return complain(err, "cannot wait for input from %s", port->path);
	err = isatty(fd) ? make_raw(fd, port->baud) : 0;
	if (err)
		return complain(err, "cannot set %s to raw mode at this baud rate", port->path);
	snprintf(port->address.text, sizeof(port->address.text), "%s", port->path);
	return 0;
}

/* Replaces the link that a killed simulator left, but no other kind of file. */
static int link_pty(const struct port *port)
{
	struct stat status;

	if (!lstat(port->path, &status) && S_ISLNK(status.st_mode))
		unlink(port->path);
	if (symlink(port->address.text, port->path))
		return complain(-errno, "cannot make the link %s", port->path);
	return 0;
}

int pty_open(struct port *port)
{
	int fd = posix_openpt(OPEN_FLAGS);
	int err = fd < 0 ? -errno : port_watch(port, fd);

	if (!err && (grantpt(fd) || unlockpt(fd) ||
		     ptsname_r(fd, port->address.text, sizeof(port->address.text))))
		err = -errno;
	if (!err)
		err = make_raw(fd, 0);
	return err ? complain(err, "cannot make a pty") : link_pty(port);
}

void pty_unlink(const struct port *port)
{
	char target[PATH_MAX] = "";

	if (readlink(port->path, target, sizeof(target) - 1) > 0 &&
	    !strcmp(target, port->address.text))
		unlink(port->path);
}

void pty_hung_up(struct port *port)
{
	port->vacant = true;
	if (!port->tidied)
		port->tidy_at = loop_now() + TIDY_AFTER;
}

/* Nothing tells when the far side is opened, so a pty that was vacant is asked again. */
bool pty_vacant(struct port *port)
{
	struct pollfd master = { .fd = port->data.fd };

	if (port->vacant)
		port->vacant = poll(&master, 1, 0) > 0 && (master.revents & POLLHUP);
	return port->vacant;
}

/*
 * The last close of a serial port ends its line discipline and its exclusive mode, and drops
 * unread input. A pty keeps all three while its master is open, so we do that work.
 */
static void tidy(struct port *port)
{
	int fd = open(port->address.text, OPEN_FLAGS);
	int discipline = N_TTY;

	if (fd >= 0) {
		ioctl(fd, TIOCSETD, &discipline);
		ioctl(fd, TIOCNXCL);
		tcflush(fd, TCIFLUSH);
		close(fd);
		port->tidied = true;
	} else if (errno == EBUSY) {
		/* Exclusive mode shuts out all but root, so only a new pty will do. */
		loop_close(&port->data);
		if (pty_open(port))
			loop_stop(EXIT_FAILURE);
	}
}

uint64_t pty_serve(struct port *port, uint64_t now)
{
	port->tidied = false;
	if (port->tidy_at > now)
		return port->tidy_at;
	port->tidy_at = SIM_NEVER;
	if (pty_vacant(port))
		tidy(port);
	/* Come again at once, to take our own hangup and no later one. */
	return now;
}
