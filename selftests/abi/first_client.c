// SPDX-License-Identifier: GPL-2.0
/*
 * A program as it might have been written against the first <linux/panel.h>: it
 * prints a display's input, and then each change, by indexing the table of names.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "released/linux/panel.h"

static void show(const struct panel_prop_info *info, __s32 value)
{
	if (value == PANEL_VALUE_UNKNOWN)
		puts("unknown");
	else if (value < 0 || value > info->max || info->max >= PANEL_CHOICES_MAX)
		errx(1, "%d is past the names", value);
	else
		puts(info->names[value]);
}

int main(int argc, char **argv)
{
	struct panel_prop_info info = { .prop = PANEL_PROP_INPUT };
	struct panel_get get = { .prop = PANEL_PROP_INPUT };
	const int fd = argc == 2 ? open(argv[1], O_RDONLY | O_CLOEXEC) : -1;
	struct panel_event event;

	setvbuf(stdout, NULL, _IOLBF, 0);
	if (fd < 0 || ioctl(fd, PANEL_IOC_PROP_INFO, &info) || ioctl(fd, PANEL_IOC_GET, &get))
		err(1, "first_client NODE");
	show(&info, get.value);
	while (read(fd, &event, sizeof(event)) == sizeof(event))
		if (event.type == PANEL_EVENT_PROP && event.prop == PANEL_PROP_INPUT)
			show(&info, event.value);
	return 0;
}
