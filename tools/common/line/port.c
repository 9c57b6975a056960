// SPDX-License-Identifier: GPL-2.0
/* Taking a serial port: checking that it is free, and setting it up. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include <linux/major.h>
#include <linux/serial.h>

#include "cli/small.h"
#include "port.h"

#define PTMX_MINOR 2

static speed_t speed_of(uint32_t baud)
{
	static const struct {
		uint32_t baud;
		speed_t speed;
	} speeds[] = {
		{ 1200, B1200 },   { 2400, B2400 },   { 4800, B4800 },	 { 9600, B9600 },
		{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 },
	};

	for (size_t i = 0; i < sizeof(speeds) / sizeof(speeds[0]); i++)
		if (speeds[i].baud == baud)
			return speeds[i].speed;
	return B0;
}

bool port_baud_is_valid(uint32_t baud)
{
	return speed_of(baud) != B0;
}

int port_set_baud(int fd, uint32_t baud)
{
	speed_t speed = speed_of(baud);
	struct termios mode;

	if (speed == B0)
		return -EINVAL;
	if (tcgetattr(fd, &mode))
		return -errno;
	/* Any of the defaults would eat bytes of a frame, or echo a reply to the display. */
	mode.c_iflag = IGNBRK | INPCK; /* or a UART hides its framing errors */
	mode.c_oflag = 0;
	mode.c_lflag = 0;
	mode.c_cflag = CS8 | CREAD | CLOCAL | (mode.c_cflag & HUPCL);
	mode.c_cc[VMIN] = 1;
	mode.c_cc[VTIME] = 0;
	if (cfsetspeed(&mode, speed) || tcsetattr(fd, TCSANOW, &mode) || tcgetattr(fd, &mode))
		return -errno;
	/* tcsetattr() succeeds if any part of the change does. */
	if (cfgetospeed(&mode) != speed)
		return -EINVAL;
	return tcflush(fd, TCIOFLUSH) ? -errno : 0;
}

static bool process_has(const char *pid, dev_t rdev)
{
	char path[NAME_MAX + 16], target[sizeof("/dev/") - 1];
	const struct dirent *entry;
	bool found = false;
	struct stat st;
	DIR *fds;

	snprintf(path, sizeof(path), "/proc/%s/fd", pid);
	fds = opendir(path);
	if (!fds)
		return false;
	while (!found && (entry = readdir(fds))) {
		ssize_t len = readlinkat(dirfd(fds), entry->d_name, target, sizeof(target));

		/* The name comes first, as stat() hangs on a file of a dead network mount. */
		found = len == sizeof(target) && !memcmp(target, "/dev/", sizeof(target)) &&
			!fstatat(dirfd(fds), entry->d_name, &st, 0) && S_ISCHR(st.st_mode) &&
			st.st_rdev == rdev;
	}
	closedir(fds);
	return found;
}

bool port_find_user(dev_t rdev, struct port_user *user)
{
	DIR *proc = opendir("/proc");
	const struct dirent *entry;
	bool found = false;
	char path[32];

	if (!proc)
		return false;
	while (!found && (entry = readdir(proc))) {
		user->pid = (pid_t)strtol(entry->d_name, NULL, 10);
		found = user->pid > 0 && user->pid != getpid() && process_has(entry->d_name, rdev);
		/* A simulator keeps both ends of its pty open. */
		if (found && port_is_pty(rdev))
			found = !process_has(entry->d_name, makedev(TTYAUX_MAJOR, PTMX_MINOR));
	}
	closedir(proc);
	if (found) {
		snprintf(path, sizeof(path), "/proc/%d/comm", user->pid);
		read_first_line(path, user->command, sizeof(user->command));
	}
	return found;
}

bool port_is_pty(dev_t rdev)
{
	return major(rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
	       major(rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

static bool is_console(const char *sysname)
{
	char active[256], *rest = active;
	const char *name;

	read_first_line("/sys/class/tty/console/active", active, sizeof(active));
	while ((name = strsep(&rest, " ")))
		if (!strcmp(name, sysname))
			return true;
	return false;
}

static int explain_busy(const char *path, const struct port_user *user, char why[PORT_WHY_SIZE])
{
	const char *remedy = "stop that program, or use another port";

	if (!user)
		return port_fail(why, -EBUSY, "%s is in use by another program; %s", path, remedy);
	/* A holder of release 1.0.0 is called panelctl, and outlives an upgrade. */
	if (!strcmp(user->command, "paneld") || !strcmp(user->command, "panelctl"))
		remedy = "it is attached already: see 'panelctl list'";
	else if (!strcmp(user->command, "ModemManager"))
		remedy = "wait until it has done probing; it leaves a bound port alone";
	else if (!strcmp(user->command, "brltty"))
		remedy = "someone may depend on it for braille, so use an adapter of another make";
	return port_fail(why, -EBUSY, "%s is in use by %s (process %d); %s", path, user->command,
			 user->pid, remedy);
}

static int explain(const char *path, int err, char why[PORT_WHY_SIZE])
{
	const char *remedy = "run 'panelctl doctor'";

	if (err == -EBUSY)
		return explain_busy(path, NULL, why);
	if (err == -ENOENT)
		remedy = "plug the adapter in, or see /dev/serial/ for its name";
	else if (err == -EACCES || err == -EPERM)
		remedy = "run this as root";
	else if (err == -EIO || err == -ENXIO || err == -ENODEV)
		remedy = "there is no hardware behind this port";
	else if (err == -EINVAL)
		remedy = "the port does not take this baud rate";
	return port_fail(why, err, "cannot open %s: %s; %s", path, strerror(-err), remedy);
}

/* The kernel's name of the serial port @rdev, or false if it is none. */
static bool serial_name(dev_t rdev, char name[NAME_MAX + 1])
{
	char path[64], target[PATH_MAX];
	const char *last;
	ssize_t len;

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u", major(rdev), minor(rdev));
	len = readlink(path, target, sizeof(target) - 1);
	if (len < 0)
		return false;
	target[len] = '\0';
	last = strrchr(target, '/');
	if (!last)
		return false;
	snprintf(name, NAME_MAX + 1, "%s", last + 1);
	/* A virtual console, and /dev/tty itself, is a terminal but no port. */
	return strstr(target, "/tty/") &&
	       (!strstr(target, "/virtual/") || major(rdev) > TTYAUX_MAJOR);
}

int port_stat(const char *path, struct stat *st, char why[PORT_WHY_SIZE])
{
	char name[NAME_MAX + 1];

	if (stat(path, st))
		return explain(path, -errno, why);
	if (S_ISCHR(st->st_mode) && (port_is_pty(st->st_rdev) || serial_name(st->st_rdev, name)))
		return 0;
	return port_fail(why, -ENOTTY,
			 "%s is not a serial port; see /dev/serial/by-id/ and /dev/ttyS*", path);
}

ino_t port_inode(const char *path)
{
	struct stat st;

	return path[0] != '/' || stat(path, &st) ? 0 : st.st_ino;
}

/* Opening alone raises DTR, starts a watchdog or rewinds a tape, so look first. */
static int check_free(const char *path, char why[PORT_WHY_SIZE])
{
	char name[NAME_MAX + 1];
	struct port_user user;
	struct stat st;
	int err = port_stat(path, &st, why);

	if (err)
		return err;
	if (serial_name(st.st_rdev, name) && is_console(name))
		return port_fail(
			why, -EBUSY,
			"%s is the kernel's console; take its console= off the kernel's command line",
			path);
	return port_find_user(st.st_rdev, &user) ? explain_busy(path, &user, why) : 0;
}

/* TIOCEXCL does not stop root, so the lock and the discipline have to tell. */
static int claim(int fd)
{
	const int plain = N_TTY;
	int ldisc;

	if (flock(fd, LOCK_EX | LOCK_NB))
		return errno == EWOULDBLOCK ? -EBUSY : -errno;
	if (ioctl(fd, TIOCGETD, &ldisc))
		return -errno;
	if (ldisc == N_TTY)
		return 0;
	/* Nobody has the lock, so this is what a killed holder leaves on a pty. */
	if (ldisc == ldisc_find(PANEL_LDISC_NAME))
		return ioctl(fd, TIOCSETD, &plain) ? -errno : 0;
	return -EBUSY;
}

/* An FTDI adapter otherwise sits on each reply for 16 ms. Not every driver has this. */
static void ask_low_latency(int fd)
{
	struct serial_struct serial = {};

	if (ioctl(fd, TIOCGSERIAL, &serial))
		return;
	serial.flags |= ASYNC_LOW_LATENCY;
	ioctl(fd, TIOCSSERIAL, &serial);
}

int port_open(const char *path, uint32_t baud, char why[PORT_WHY_SIZE])
{
	int fd, err;

	err = check_free(path, why);
	if (err)
		return err;
	fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return explain(path, -errno, why);
	err = claim(fd);
	if (!err)
		err = port_set_baud(fd, baud);
	if (!err && ioctl(fd, TIOCEXCL))
		err = -errno;
	if (err) {
		close(fd);
		return explain(path, err, why);
	}
	ask_low_latency(fd);
	return fd;
}

void port_close(int fd)
{
	const int ldisc = N_TTY;

	/* A pty keeps both past the close. After a hangup these fail, and are not needed. */
	ioctl(fd, TIOCSETD, &ldisc);
	ioctl(fd, TIOCNXCL);
	close(fd);
}
