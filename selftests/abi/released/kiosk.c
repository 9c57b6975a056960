// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * A kiosk: switches a display on, shows HDMI 1, and reports what happens to it.
 *
 *	cc kiosk.c $(pkg-config --cflags --libs libdisp) -o kiosk && ./kiosk lobby
 */
#include <libdisp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

/* Returns when the display is unplugged. */
static void serve(const char *path)
{
	const struct disp_event *event;
	struct disp_panel *panel = NULL;

	if (disp_panel_open(path, DISP_OPEN_WRITE, &panel) < 0 ||
	    disp_panel_set(panel, "power", "on") < 0 || disp_panel_set(panel, "input", "hdmi1") < 0)
		fprintf(stderr, "kiosk: %s\n", disp_error_message());
	else
		printf("showing on %s\n", disp_panel_get_name(panel));

	while (panel && disp_panel_read_event(panel, -1, &event) > 0)
		printf("%s: %s\n", disp_event_get_name(event), disp_event_get_text(event));
	disp_panel_close(panel);
}

int main(int argc, char **argv)
{
	struct disp_finder *finder;
	const char *name, *path;
	int change = 0;

	if (argc != 2) {
		fprintf(stderr, "usage: kiosk NAME\n");
		return 2;
	}
	setvbuf(stdout, NULL, _IOLBF, 0);
	if (disp_finder_new(DISP_FINDER_FOLLOW, &finder) == 0) {
		struct pollfd hotplug = { .fd = disp_finder_get_fd(finder), .events = POLLIN };

		while (change >= 0) {
			change = disp_finder_next(finder, &name, &path);
			if (change == DISP_FINDER_NONE)
				poll(&hotplug, 1, -1);
			else if (change == DISP_FINDER_ADDED && !strcmp(name, argv[1]))
				serve(path);
		}
		disp_finder_free(finder);
	}
	fprintf(stderr, "kiosk: %s\n", disp_error_message());
	return 1;
}
