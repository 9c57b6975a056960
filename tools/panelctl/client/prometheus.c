// SPDX-License-Identifier: GPL-2.0
/*
 * status in Prometheus's text format. Labels need no quoting, since the driver
 * allows only a-z 0-9 _ - : and . in names.
 */
#include <string.h>

#include "wanted.h"

enum shape {
	/* The value itself. */
	SHAPE_NUMBER,
	/* 1 if the value is the metric's word, else 0. */
	SHAPE_EQUALS,
	/* 1, with the value in a label named by the metric's word. */
	SHAPE_LABEL,
};

static const struct gauge {
	const char *name, *help, *word;
	enum disp_prop prop;
	enum shape shape;
} gauges[] = {
	{ "power_on", "Whether the display is on.", "on", DISP_PROP_POWER, SHAPE_EQUALS },
	{ "input_info", "The selected input.", "input", DISP_PROP_INPUT, SHAPE_LABEL },
	{ "volume", "Volume in the display's own units.", NULL, DISP_PROP_VOLUME, SHAPE_NUMBER },
	{ "mute", "Whether the sound is muted.", NULL, DISP_PROP_MUTE, SHAPE_NUMBER },
	{ "video_mute", "Whether the picture is muted.", NULL, DISP_PROP_VIDEO_MUTE, SHAPE_NUMBER },
	{ "backlight", "Backlight from 0 to 100.", NULL, DISP_PROP_BACKLIGHT, SHAPE_NUMBER },
	{ "aspect_info", "The selected aspect.", "aspect", DISP_PROP_ASPECT, SHAPE_LABEL },
	{ "signal_present", "Whether the input has a signal.", "present", DISP_PROP_SIGNAL,
	  SHAPE_EQUALS },
	{ "temperature_celsius", "Temperature inside the display.", NULL, DISP_PROP_TEMPERATURE,
	  SHAPE_NUMBER },
};

/* The files in the driver's statistics folder. */
static const struct counter {
	const char *file, *name, *help;
} counters[] = {
	{ "statistics/tx_frames", "tx_frames_total", "Frames sent." },
	{ "statistics/rx_frames", "rx_frames_total", "Frames received." },
	{ "statistics/retries", "retries_total", "Requests sent again." },
	{ "statistics/timeouts", "timeouts_total", "Requests that got no reply." },
	{ "statistics/refused", "refused_total", "Requests that the display refused." },
	{ "statistics/bad_frames", "bad_frames_total", "Frames that were damaged." },
	{ "statistics/skipped_bytes", "skipped_bytes_total", "Bytes received outside any frame." },
};

static void describe(const char *name, const char *type, const char *help)
{
	print_line("# HELP panel_%s %s", name, help);
	print_line("# TYPE panel_%s %s", name, type);
}

static void print_gauge(const struct gauge *gauge, const struct target *target)
{
	const char *value = outcome_value(target, gauge->prop);

	if (!value || !strcmp(value, "unknown"))
		return;
	if (gauge->shape == SHAPE_LABEL) {
		print_line("panel_%s{panel=\"%s\",%s=\"%s\"} 1", gauge->name, target->name,
			   gauge->word, value);
		return;
	}
	if (gauge->shape == SHAPE_EQUALS)
		value = strcmp(value, gauge->word) ? "0" : "1";
	print_line("panel_%s{panel=\"%s\"} %s", gauge->name, target->name, value);
}

static void print_counter(const struct counter *counter, const struct target *target)
{
	char *value __free(free) = panels_read_sysfs(disp_panel_get_path(target->panel),
						     counter->file);

	if (value)
		print_line("panel_%s{panel=\"%s\"} %s", counter->name, target->name, value);
}

/* -1 for a display that has no such sample. */
static int wants_power(const struct standing *standing)
{
	const char *power = goal_wanted(&standing->goals.goal[GOAL_POWER]);

	return power ? !strcmp(power, "on") : -1;
}

static int differs(const struct standing *standing)
{
	return standing->any_differs;
}

static int is_overridden(const struct standing *standing)
{
	return goals_have_override(&standing->goals);
}

static const struct wish_gauge {
	const char *name, *help;
	int (*value)(const struct standing *standing);
} wish_gauges[] = {
	{ "power_wanted", "Whether the display should be on.", wants_power },
	{ "differs", "Whether the display differs from its hours or kept settings.", differs },
	{ "overridden", "Whether a write stands in place of what is configured.", is_overridden },
};

static void print_wishes(const struct selection *selection)
{
	const struct target *target, *end = selection->targets + selection->count;

	for (size_t g = 0; g < ARRAY_SIZE(wish_gauges); g++) {
		describe(wish_gauges[g].name, "gauge", wish_gauges[g].help);
		for (target = selection->targets; target < end; target++)
			if (target->standing && wish_gauges[g].value(target->standing) >= 0)
				print_line("panel_%s{panel=\"%s\"} %d", wish_gauges[g].name,
					   target->name, wish_gauges[g].value(target->standing));
	}
	describe("setting_differs", "gauge", "Whether a setting differs from what is wanted.");
	for (target = selection->targets; target < end; target++)
		for (size_t i = 0; target->standing && i < target->standing->goals.count; i++)
			if (goal_wanted(&target->standing->goals.goal[i]))
				print_line("panel_setting_differs{panel=\"%s\",setting=\"%s\"} %d",
					   target->name, target->standing->goals.goal[i].kept.name,
					   target->standing->differs[i]);
}

void report_prometheus(const struct selection *selection)
{
	const struct target *targets = selection->targets;

	describe("info", "gauge", "An attached display.");
	for (size_t i = 0; i < selection->count; i++)
		print_line("panel_info{panel=\"%s\",model=\"%s\",line=\"%s\"} 1", targets[i].name,
			   disp_panel_get_model_name(targets[i].panel),
			   disp_panel_get_line(targets[i].panel));
	describe("up", "gauge", "Whether the display answers.");
	for (size_t i = 0; i < selection->count; i++)
		print_line("panel_up{panel=\"%s\"} %d", targets[i].name,
			   disp_panel_get_link(targets[i].panel) == DISP_LINK_OK);
	for (size_t g = 0; g < ARRAY_SIZE(gauges); g++) {
		describe(gauges[g].name, "gauge", gauges[g].help);
		for (size_t i = 0; i < selection->count; i++)
			print_gauge(&gauges[g], &targets[i]);
	}
	for (size_t i = 0; i < selection->count; i++) {
		if (targets[i].standing) {
			print_wishes(selection);
			break;
		}
	}
	for (size_t c = 0; c < ARRAY_SIZE(counters); c++) {
		describe(counters[c].name, "counter", counters[c].help);
		for (size_t i = 0; i < selection->count; i++)
			print_counter(&counters[c], &targets[i]);
	}
}
