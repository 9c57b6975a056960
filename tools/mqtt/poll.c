// SPDX-License-Identifier: GPL-2.0
/*
 * Displays do not say when their remote control is used, so they are asked. Each
 * line has a thread for that. It asks one question at a time, on a descriptor of
 * its own, so a write waits for one exchange at most.
 */
#include <sys/param.h>

#include "display.h"

#define PERIOD_MS 10000

struct line {
	/* The thread ends when this is empty. */
	TAILQ_HEAD(, display) displays;
	pthread_cond_t changed;
	struct job job;
};

/* Those that one reply may hold stand together, so that they are taken while they are fresh. */
static const enum disp_prop order[N_PROPS] = {
	DISP_PROP_POWER,     DISP_PROP_INPUT,  DISP_PROP_VOLUME,
	DISP_PROP_MUTE,	     DISP_PROP_ASPECT, DISP_PROP_VIDEO_MUTE,
	DISP_PROP_BACKLIGHT, DISP_PROP_SIGNAL, DISP_PROP_TEMPERATURE,
};

/* Returns the link's state afterwards. */
static int read_prop(struct display *display, struct disp_panel *panel, enum disp_prop prop)
{
	int32_t value = DISP_VALUE_UNKNOWN;
	const int err = UNLOCKED(disp_panel_get_prop(panel, prop, 0, &value, NULL));

	if (prop == DISP_PROP_POWER)
		display->polled_power = value;
	if (err)
		state_show(display, prop, prop == DISP_PROP_POWER ? "unknown" : "");
	else if (value == DISP_VALUE_UNKNOWN)
		state_show(display, prop, "unknown");
	else /* Not @value: a write may have come since. */
		state_show_cached(display, prop);
	return disp_panel_get_link(panel);
}

/* Without @all, only the power and what had no value. */
static void read_display(struct display *display, bool all)
{
	struct disp_panel *panel;
	int link = DISP_LINK_UNKNOWN;

	if (disp_panel_open(disp_panel_get_path(display->panel), 0, &panel))
		return;
	disp_panel_subscribe(panel, 0);
	disp_panel_share_model(panel, display->panel);
	for (size_t i = 0; i < COUNT(order) && disp_panel_get_link(display->panel) >= 0; i++) {
		const enum disp_prop prop = order[i];

		/* Each further question would only cost a time-out. */
		if (link == DISP_LINK_SILENT || link == DISP_LINK_GARBLED)
			state_show(display, prop, "");
		else if (display->readable & 1U << prop && (all || !i || !display->states[prop][0]))
			link = read_prop(display, panel, prop);
	}
	if (link >= 0)
		state_show(display, STATE_LINK, disp_link_get_name(disp_panel_get_link(panel)));
	disp_panel_close(panel);
}

static struct display *next_due(struct line *line)
{
	struct display *first = TAILQ_FIRST(&line->displays);

	for (struct display *display = first; display; display = TAILQ_NEXT(display, on_line))
		if (display->due_ms < first->due_ms)
			first = display;
	return first;
}

static void take_turn(struct display *display, int64_t now)
{
	/* Where the driver polls, its events bring the changes. */
	const int poll_ms = disp_panel_get_poll_ms(display->panel);
	const bool all = !display->due_ms || !poll_ms;

	display->due_ms = now + MAX(poll_ms, PERIOD_MS);
	display->users++;
	read_display(display, all);
	display_put(display);
}

static void poll_line(void *arg)
{
	struct line *line = arg;
	struct display *display;
	int64_t rested_ms = 0;

	while ((display = next_due(line))) {
		const int64_t at = display->due_ms ? MAX(display->due_ms, rested_ms) : 0;
		const struct timespec until = { at / 1000, at % 1000 * 1000000 };
		const int64_t now = clock_ms(CLOCK_MONOTONIC);

		if (now < at) {
			pthread_cond_clockwait(&line->changed, &big_lock, CLOCK_MONOTONIC, &until);
			continue;
		}
		take_turn(display, now);
		/* A rest as long as the reading leaves half of a busy line to others. */
		rested_ms = 2 * clock_ms(CLOCK_MONOTONIC) - now;
	}
	pthread_cond_destroy(&line->changed);
	free(line);
}

void poll_add(struct display *display)
{
	const char *name = disp_panel_get_line(display->panel);
	struct display *other;

	for_each_display(other)
		if (other->line && !strcmp(name, disp_panel_get_line(other->panel)))
			break;
	if (other) {
		display->line = other->line;
	} else {
		struct line *line = checked(calloc(1, sizeof(*line)));

		TAILQ_INIT(&line->displays);
		pthread_cond_init(&line->changed, NULL);
		line->job = (struct job){ .run = poll_line, .arg = line };
		job_start(&line->job);
		display->line = line;
	}
	TAILQ_INSERT_TAIL(&display->line->displays, display, on_line);
	poll_soon(display);
}

void poll_remove(struct display *display)
{
	TAILQ_REMOVE(&display->line->displays, display, on_line);
	pthread_cond_signal(&display->line->changed);
}

void poll_soon(struct display *display)
{
	display->due_ms = 0;
	pthread_cond_signal(&display->line->changed);
}
