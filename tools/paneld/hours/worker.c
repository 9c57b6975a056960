// SPDX-License-Identifier: GPL-2.0
/* One display: events and the time go to its keeper, whose steps are carried out. */
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

#include <disp_panel.h>

#include "cli/output.h"
#include "cli/small.h"
#include "keeper.h"
#include "worker.h"

/* A thousand threads must fit a 32-bit address space. */
#define STACK_SIZE ((size_t)512 * 1024)

struct worker {
	struct disp_panel *panel;
	int socket;
	struct goals goals;
	struct keeper keeper;
	/* The overrides differ from those on disk; saving them has failed before. */
	bool unsaved, cannot_save;
	/* What the last look found. */
	char found[DISP_VALUE_SIZE];
};

static int64_t now_ms(void)
{
	return clock_ms(CLOCK_BOOTTIME);
}

static void override(struct worker *worker, size_t index, const char *value, int64_t time)
{
	struct goals *goals = &worker->goals;
	struct goal *goal = &goals->goal[index];
	const bool had_one = goal->override;

	goals_override(goals, goal, value, time);
	worker->unsaved = true;
	/* Only the first is logged, so that the log is no record of key presses. */
	if (goal->override && !had_one)
		note("%s: %s=%s was written, and stands until %s'panelctl resume'", goals->panel,
		     goal->kept.name, goal->override,
		     goals->next_change == CALENDAR_NEVER ? "" :
		     goals->open			  ? "closing time or " :
							    "opening time or ");
}

/* Whether a command whose effect is not known may have been meant to change @goal. */
static bool may_touch(const struct disp_event *event, const struct goal *goal)
{
	const struct disp_setting *setting = event->setting;

	if (!setting)
		return true;
	/* A display is off for a moment as it restarts, too. */
	if (goal->prop == DISP_PROP_POWER)
		return setting->flags & DISP_SETTING_ACTION &&
		       (strstr(setting->name, "power") || strstr(event->text, "power"));
	return setting->flags & DISP_SETTING_ACTION;
}

static bool names(const struct disp_event *event, const struct goal *goal)
{
	const struct disp_setting *setting = event->setting;

	if (!strcmp(event->name, goal->kept.name))
		return true;
	/* One command may hold several settings. */
	return setting && goal->setting && setting->reads_first && setting->command &&
	       goal->setting->command && !strcmp(setting->command, goal->setting->command);
}

static void take_write(struct worker *worker, const struct disp_event *event)
{
	const int64_t written_ms = (int64_t)(disp_event_get_time_ns(event) / 1000000);
	const int64_t time = worker->goals.now - (now_ms() - written_ms) / 1000;

	for (size_t i = 0; written_ms >= worker->goals.resumed_ms && i < worker->goals.count; i++) {
		const struct goal *goal = &worker->goals.goal[i];
		/* A word for a number, such as default, is known only once it is read back. */
		const bool is_plain = !event->raw.len || goal->setting;

		if (!goal->kept.value)
			continue;
		if (!strcmp(event->name, goal->kept.name) && is_plain && *event->text &&
		    !disp_event_get_error(event)) {
			override(worker, i, event->text, time);
			keeper_meant(&worker->keeper, i, now_ms());
		} else if (names(event, goal) || (event->raw.len && may_touch(event, goal))) {
			keeper_touched(&worker->keeper, i, event->raw.len && names(event, goal),
				       now_ms());
		}
	}
}

static void take_resume(struct worker *worker)
{
	if (!goals_take_resume(&worker->goals))
		return;
	note("%s: resumed", worker->goals.panel);
	keeper_restart(&worker->keeper, now_ms());
	worker->unsaved = true;
}

static void take_event(struct worker *worker, const struct disp_event *event)
{
	const enum disp_event_type type = disp_event_get_type(event);

	if (disp_event_get_lost(event)) {
		goals_catch_up(&worker->goals, worker->panel);
		keeper_doubt(&worker->keeper, now_ms());
		worker->unsaved = true;
	}
	if (type == DISP_EVENT_WRITE) {
		take_resume(worker);
		take_write(worker, event);
	}
	if (type == DISP_EVENT_LINK)
		keeper_changed(&worker->keeper, GOAL_POWER, now_ms());
	if (type != DISP_EVENT_PROP)
		return;
	/* It may be on again by the time of the look, with other settings. */
	if (disp_event_get_prop(event) == DISP_PROP_POWER &&
	    disp_event_get_value(event) != DISP_POWER_ON &&
	    disp_event_get_value(event) != DISP_POWER_SLEEP && worker->keeper.power == KEEPER_ON)
		keeper_saw_power(&worker->keeper, KEEPER_OFF, now_ms());
	for (size_t i = 0; i < worker->goals.count; i++)
		if (worker->goals.goal[i].prop == (int)disp_event_get_prop(event))
			keeper_changed(&worker->keeper, i, now_ms());
}

static void save(struct worker *worker)
{
	int err;

	worker->goals.noted_ms = now_ms();
	worker->unsaved = false;
	err = goals_save(&worker->goals);
	if (err && !worker->cannot_save)
		note("%s: overrides will not outlast a restart, since %s cannot be written: %s",
		     worker->goals.panel, goals_folder(), strerror(-err));
	worker->cannot_save = err;
}

/* Takes in all that has happened. False once the display is gone, or no longer ours. */
static bool catch_up(struct worker *worker)
{
	struct goals *goals = &worker->goals;
	const struct disp_event *event;
	const char *power;
	uint8_t news;
	ssize_t got;

	while ((got = recv(worker->socket, &news, 1, MSG_DONTWAIT)) > 0) {
		if (news == WORKER_CLOCK)
			keeper_doubt(&worker->keeper, now_ms());
		take_resume(worker);
	}
	if (!got)
		return false;
	tzset();
	if (goals_advance(goals, clock_ms(CLOCK_REALTIME) / 1000)) {
		keeper_restart(&worker->keeper, now_ms());
		worker->unsaved = true;
	}
	while ((got = disp_panel_read_event(worker->panel, 0, &event)) > 0)
		take_event(worker, event);
	if (worker->unsaved)
		save(worker);
	power = goal_wanted(&goals->goal[GOAL_POWER]);
	worker->keeper.wants_off = power && !strcmp(power, "off");
	/* With poll_ms the driver does the watching, and its events start the looks. */
	worker->keeper.watch_ms = MAX(disp_panel_get_poll_ms(worker->panel), KEEPER_WATCH_MS);
	return got != -ENODEV;
}

static enum keeper_news look(struct worker *worker, size_t index)
{
	const char *found = worker->found;
	int result = goal_look(&worker->goals.goal[index], worker->panel, worker->found);
	const bool has_value = result >= 0 && *found && strcmp(found, "unknown") != 0;

	if (index == GOAL_POWER)
		keeper_saw_power(&worker->keeper,
				 !has_value	      ? KEEPER_SILENT :
				 strcmp(found, "off") ? KEEPER_ON :
							KEEPER_OFF,
				 now_ms());
	return keeper_looked(&worker->keeper, index, result, has_value, now_ms());
}

static void take_step(struct worker *worker, const struct keeper_step *step)
{
	const struct goal *goal = &worker->goals.goal[step->item];
	const char *panel = worker->goals.panel, *name = goal->kept.name;
	const char *wanted = goal_wanted(goal);
	int err = step->writes ? disp_panel_set(worker->panel, name, wanted) : 0;

	switch (step->writes ? keeper_wrote(&worker->keeper, step->item, err, now_ms()) :
			       look(worker, step->item)) {
	case KEEPER_ADOPT:
		override(worker, step->item, worker->found, worker->goals.now);
		break;
	case KEEPER_PUT_RIGHT:
		note("%s: set %s=%s", panel, name, wanted);
		break;
	case KEEPER_FAILED:
		if (err != -ENODEV)
			note("%s (tried again after pauses)", disp_error_message());
		break;
	case KEEPER_BACKS_OFF:
		note("%s: %s=%s keeps being undone%s; the pauses before it is set again now grow",
		     panel, name, wanted,
		     step->item == GOAL_POWER && !worker->keeper.wants_off ?
			     ", perhaps for heat or for want of a signal" :
			     "");
		break;
	case KEEPER_NO_NEWS:
		break;
	}
}

static void wait_until(const struct worker *worker, int64_t time_ms)
{
	struct pollfd waits[] = {
		{ .fd = worker->socket, .events = POLLIN },
		{ .fd = disp_panel_get_fd(worker->panel), .events = POLLIN },
	};
	int64_t left_ms = MIN(time_ms - now_ms(), INT32_MAX);

	if (worker->goals.next_change != CALENDAR_NEVER)
		left_ms = MIN(left_ms, worker->goals.next_change * 1000 - clock_ms(CLOCK_REALTIME));
	poll(waits, DISP_COUNT(waits), (int)MAX(left_ms, 0));
}

static void prepare(struct worker *worker)
{
	struct goals *goals = &worker->goals;

	goals_advance(goals, clock_ms(CLOCK_REALTIME) / 1000);
	worker->keeper.count = goals->count;
	for (size_t i = 0; i < goals->count; i++) {
		if (goal_resolve(&goals->goal[i], worker->panel))
			note("%s (so it is not kept)", disp_error_message());
		worker->keeper.item[i].kept = goals->goal[i].kept.value;
		worker->keeper.item[i].watched = goals->goal[i].prop >= 0;
	}
	goals_load(goals);
	goals_catch_up(goals, worker->panel);
	worker->unsaved = true;
	keeper_restart(&worker->keeper, now_ms());
}

static void worker_free(struct worker *worker)
{
	if (worker->socket >= 0)
		close(worker->socket);
	goals_free(&worker->goals);
	disp_panel_close(worker->panel);
	free(worker);
}

static void *work(void *arg)
{
	struct worker *worker = arg;

	prepare(worker);
	while (catch_up(worker)) {
		const struct keeper_step step = keeper_next(&worker->keeper);

		if (step.at <= now_ms())
			take_step(worker, &step);
		else
			wait_until(worker, step.at);
	}
	worker_free(worker);
	return NULL;
}

int worker_start(struct disp_panel *panel, const struct config_section *section)
{
	struct worker *worker = xcalloc(1, sizeof(*worker));
	int pair[2] = { -1, -1 }, err;
	pthread_attr_t attributes;
	pthread_t thread;

	panel->upkeep = true;
	worker->panel = panel;
	goals_init(&worker->goals, section, disp_panel_get_name(panel));
	err = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) ? errno : 0;
	worker->socket = pair[1];
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	if (!err)
		err = pthread_create(&thread, &attributes, work, worker);
	pthread_attr_destroy(&attributes);
	if (!err)
		return pair[0];
	if (pair[0] >= 0)
		close(pair[0]);
	worker_free(worker);
	return -err;
}
