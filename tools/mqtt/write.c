// SPDX-License-Identifier: GPL-2.0
/* Each display's queue of writes, which a thread works off while there are any. */
#include <errno.h>
#include <json.h>

#include "broker.h"
#include "display.h"

#define WRITES_MAX 64

struct write {
	char *setting;
	char *value;

	STAILQ_ENTRY(write) entry;
};

/* In the form of panelctl's JSON. */
void write_fail(const char *name, const char *setting, const char *value, int err,
		const char *message)
{
	struct json_object *report = checked(json_object_new_object()), *error;

	char *topic TEMPORARY = state_topic(name, "error");

	say("%s", message);
	json_add_text(report, "panel", name);
	json_add_text(report, "setting", setting);
	json_add_text(report, "value", value);
	error = json_add_object(report, "error");
	json_add_text(error, "code", strerrorname_np(-err));
	json_add_text(error, "message", message);
	broker_publish_json(topic, report, false);
}

static void send_write(struct display *display, const struct write *write)
{
	const int err = UNLOCKED(disp_panel_set(display->writer, write->setting, write->value));

	if (err) {
		write_fail(display->name, write->setting, write->value, err, disp_error_message());
		return;
	}
	/* There is no event for a value that the driver had before its topic was erased. */
	for (enum disp_prop prop = 0; prop < N_PROPS; prop++)
		if (!strcasecmp(write->setting, state_name(prop)))
			state_show_cached(display, prop);
}

static void send_writes(void *arg)
{
	struct display *display = arg;
	struct write *write;

	while ((write = STAILQ_FIRST(&display->writes))) {
		STAILQ_REMOVE_HEAD(&display->writes, entry);
		display->n_writes--;
		send_write(display, write);
		free(write->setting);
		free(write->value);
		free(write);
	}
	display->writing = false;
	display_put(display);
}

/* A slider sends values faster than a display takes them, and only its last one counts. */
static bool replaces(const struct write *waiting, const char *setting, const char *value)
{
	return !strcmp(waiting->setting, setting) && value && *value >= '0' && *value <= '9' &&
	       (!strcmp(setting, "volume") || !strcmp(setting, "backlight"));
}

void write_submit(struct display *display, const char *setting, const char *value)
{
	const int err = disp_panel_check(display->panel, setting, value);
	struct write *write = display->last_write;

	if (err) {
		write_fail(display->name, setting, value, err, disp_error_message());
		return;
	}
	if (display->n_writes && replaces(write, setting, value)) {
		free(write->value);
	} else if (display->n_writes < WRITES_MAX) {
		write = checked(calloc(1, sizeof(*write)));
		write->setting = checked(strdup(setting));
		STAILQ_INSERT_TAIL(&display->writes, write, entry);
		display->last_write = write;
		display->n_writes++;
	} else {
		char *message TEMPORARY = text_of("%s: %d writes are waiting; send fewer at once",
						  display->name, WRITES_MAX);

		write_fail(display->name, setting, value, -EBUSY, message);
		return;
	}
	write->value = value ? checked(strdup(value)) : NULL;
	if (display->writing)
		return;
	display->writing = true;
	display->users++;
	display->write_job = (struct job){ .run = send_writes, .arg = display };
	job_start(&display->write_job);
}
