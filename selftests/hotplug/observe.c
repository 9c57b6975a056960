// SPDX-License-Identifier: GPL-2.0
/*
 * What a shell cannot see. Each mode prints "watching" once it is.
 *
 *	observe hangup NODE	waits for POLLHUP, then tries an ioctl
 *	observe opens FOLDER	lists the files that are opened, by anyone
 *	observe link LINK FILE	opens FILE for writing the moment that LINK exists
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/panel.h>

static int hangup(const char *node)
{
	struct pollfd panel = { .fd = open(node, O_RDONLY) };
	struct panel_get get = {};

	if (panel.fd < 0)
		err(1, "%s", node);
	puts("watching");
	if (poll(&panel, 1, -1) != 1 || !(panel.revents & POLLHUP))
		errx(1, "poll gave %#x", panel.revents);
	if (!ioctl(panel.fd, PANEL_IOC_GET, &get) || errno != ENODEV)
		err(1, "wanted ENODEV");
	return 0;
}

static int watch(const char *folder, uint32_t mask)
{
	int fd = inotify_init();

	if (fd < 0 || inotify_add_watch(fd, folder, mask) < 0)
		err(1, "%s", folder);
	puts("watching");
	return fd;
}

static const char *next_name(int fd)
{
	static char buffer[4096] __attribute__((aligned(8)));
	static ssize_t len, at;
	const struct inotify_event *event;

	if (at == len) {
		at = 0;
		len = read(fd, buffer, sizeof(buffer));
		if (len <= 0)
			err(1, "inotify");
	}
	event = (const struct inotify_event *)(buffer + at);
	if (event->mask & IN_Q_OVERFLOW)
		errx(1, "events were lost");
	at += (ssize_t)(sizeof(*event) + event->len);
	return event->len ? event->name : "";
}

static int opens(const char *folder)
{
	int fd = watch(folder, IN_OPEN);

	while (puts(next_name(fd)) >= 0)
		;
	return 1;
}

static int first_use(const char *link, const char *file)
{
	char folder[PATH_MAX];
	int fd;

	snprintf(folder, sizeof(folder), "%s", link);
	fd = watch(dirname(folder), IN_CREATE | IN_MOVED_TO);
	while (access(link, F_OK))
		next_name(fd);
	if (open(file, O_WRONLY) < 0)
		err(1, "%s", file);
	return 0;
}

int main(int argc, char **argv)
{
	setlinebuf(stdout);
	if (argc == 3 && !strcmp(argv[1], "hangup"))
		return hangup(argv[2]);
	if (argc == 3 && !strcmp(argv[1], "opens"))
		return opens(argv[2]);
	if (argc == 4 && !strcmp(argv[1], "link"))
		return first_use(argv[2], argv[3]);
	errx(2, "wrong usage");
}
