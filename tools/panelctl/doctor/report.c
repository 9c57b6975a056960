// SPDX-License-Identifier: GPL-2.0
/*
 * What doctor --report adds for a bug report. The login of a network display
 * happens in the bridge, beyond what is traced, and its file is never read here.
 */
#include <errno.h>
#include <string.h>
#include <sys/utsname.h>

#include <disp_panel.h>

#include "probe/trace.h"
#include "doctor.h"

#define NS_PER_MS 1000000

void report_system(struct doctor *doctor)
{
	struct utsname system;

	uname(&system);
	fprint_line(doctor->trace, "== panelctl %s on Linux %s, %s", PANEL_VERSION, system.release,
		    system.machine);
}

static void trace_traffic(FILE *trace, struct disp_panel *panel, uint64_t *start_ns)
{
	const struct disp_event *event;

	while (disp_panel_read_event(panel, 0, &event) > 0) {
		const struct panel_event *raw = &event->raw;

		if (raw->type != PANEL_EVENT_TRAFFIC)
			continue;
		if (!*start_ns)
			*start_ns = raw->time_ns;
		if (disp_event_get_lost(event))
			fprint_line(trace, "(%u events were lost)", disp_event_get_lost(event));
		trace_bytes(trace, (int64_t)((raw->time_ns - *start_ns) / NS_PER_MS),
			    disp_event_get_name(event), raw->data, raw->len);
	}
}

static const char *failure_text(int err)
{
	switch (err) {
	case -ETIMEDOUT:
		return "(no answer)";
	case -EREMOTEIO:
		return "(refused)";
	case -EHOSTDOWN:
		return "(the display is off)";
	case -EBADMSG:
		return "(not understood)";
	default:
		return strerror(-err);
	}
}

void report_display(struct doctor *doctor, struct disp_panel *panel)
{
	const struct disp_model *model;
	unsigned int failures = 0;
	uint64_t start_ns = 0;

	if (disp_panel_get_model(panel, &model))
		return;
	fprint_line(doctor->trace, "== %s, attached as %s on %s at %u baud", panel->info.name,
		    model->name, panel->info.tty, panel->info.baud);
	disp_panel_subscribe(panel, 1U << DISP_EVENT_TRAFFIC);
	for (size_t i = 0; i < model->n_settings && failures < SURVEY_SILENCES_MAX; i++) {
		const struct disp_setting *setting = &model->settings[i];
		char value[DISP_VALUE_SIZE];
		int err;

		if (!(setting->flags & DISP_SETTING_READ))
			continue;
		progress("Reading setting %zu of %zu", i + 1, model->n_settings);
		err = disp_panel_get(panel, setting->name, DISP_GET_FRESH, value, sizeof(value));
		trace_traffic(doctor->trace, panel, &start_ns);
		trace_setting(doctor->trace, setting, err < 0 ? failure_text(err) : value);
		failures = err == -ETIMEDOUT || err == -EBADMSG || err == -ENODEV ? failures + 1 :
										    0;
	}
	disp_panel_subscribe(panel, 0);
}
