// SPDX-License-Identifier: GPL-2.0
/*
 * device NAME CODE...: an input device with those keys and axes. It prints its
 * node, then answers each line of standard input with one line:
 *
 *	CODE VALUE [CODE VALUE]...	send these, each in a report of its own
 *	flood CODE			more events than a reader's queue holds
 *	grabbed				whether another program has it: yes or no
 */
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct libevdev_uinput *device;

static void emit(const char *name, int value)
{
	if (libevdev_uinput_write_event(device, libevdev_event_type_from_code_name(name),
					libevdev_event_code_from_code_name(name), value) ||
	    libevdev_uinput_write_event(device, EV_SYN, SYN_REPORT, 0))
		exit(EXIT_FAILURE);
}

static const char *obey(char *line)
{
	const char *word = strtok(line, "\n ");

	if (!strcmp(word, "grabbed")) {
		int fd = open(libevdev_uinput_get_devnode(device), O_RDONLY);
		int taken = ioctl(fd, EVIOCGRAB, 1);

		close(fd);
		return taken ? "yes" : "no";
	}
	if (!strcmp(word, "flood")) {
		word = strtok(NULL, "\n ");
		for (int i = 1; i <= 1000; i++)
			emit(word, i % 2);
		return "ok";
	}
	for (; word; word = strtok(NULL, "\n "))
		emit(word, (int)strtol(strtok(NULL, "\n "), NULL, 10));
	return "ok";
}

int main(int argc, char **argv)
{
	static const struct input_absinfo axis = { .maximum = 4095 };
	struct libevdev *shape = libevdev_new();
	char line[1024];

	libevdev_set_name(shape, argv[1]);
	for (int i = 2; i < argc; i++) {
		int type = libevdev_event_type_from_code_name(argv[i]);

		libevdev_enable_event_code(shape, type, libevdev_event_code_from_code_name(argv[i]),
					   type == EV_ABS ? &axis : NULL);
	}
	if (libevdev_uinput_create_from_device(shape, LIBEVDEV_UINPUT_OPEN_MANAGED, &device)) {
		perror("uinput");
		return EXIT_FAILURE;
	}
	setlinebuf(stdout);
	puts(libevdev_uinput_get_devnode(device));
	while (fgets(line, sizeof(line), stdin))
		puts(obey(line));
	return EXIT_SUCCESS;
}
