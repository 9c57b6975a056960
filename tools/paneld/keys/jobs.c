// SPDX-License-Identifier: GPL-2.0
/* Carries jobs out in a thread, since a display may take seconds and a release must be seen. */
#include <errno.h>
#include <glob.h>
#include <pthread.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "disp_panel.h"
#include "keys.h"
#include "cli/output.h"

/* How long a touch trusts that nobody has used the display's own remote control. */
#define POWER_TRUSTED_MS 5000

/* Opened anew for each job, which is all that following their hotplug takes. */
struct targets {
	size_t count;
	struct disp_panel *panel[PANEL_DISPLAYS_MAX];
};

struct worker {
	const char *panel;
	int fd;
	char complaint[DISP_MESSAGE_SIZE];
};

static void open_matching(struct targets *targets, const char *pattern, const char *line)
{
	char *path __free(free) = xasprintf("/dev/panel/%s%s", pattern, line ? "-*" : "");
	glob_t found __cleanup(globfree) = {};

	glob(path, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && targets->count < PANEL_DISPLAYS_MAX; i++) {
		struct disp_panel *panel;

		if (disp_panel_open(found.gl_pathv[i], DISP_OPEN_WRITE, &panel))
			continue;
		if (disp_panel_get_id(panel) == DISP_ID_ALL ||
		    (line && strcmp(disp_panel_get_line(panel), line) != 0))
			disp_panel_close(panel);
		else
			targets->panel[targets->count++] = panel;
	}
}

static int open_targets(struct targets *targets, const char *name)
{
	int err;

	if (!strcmp(name, "all") || strpbrk(name, "*?[")) {
		open_matching(targets, strcmp(name, "all") ? name : "*", NULL);
		return targets->count ? 0 : disp_fail(-ENOENT, "%s: no display matches", name);
	}
	err = disp_panel_open(name, DISP_OPEN_WRITE, &targets->panel[0]);
	if (err)
		open_matching(targets, name, name);
	else
		targets->count = 1;
	return targets->count ? 0 : err;
}

static void close_targets(struct targets *targets)
{
	while (targets->count)
		disp_panel_close(targets->panel[--targets->count]);
}

static int step(struct disp_panel *panel, enum disp_prop prop, int32_t amount)
{
	int err = disp_panel_set_prop(panel, prop, DISP_SET_STEP, amount);
	int32_t min, max, value;

	if (err || disp_panel_get_range(panel, prop, &min, &max) ||
	    disp_panel_get_prop(panel, prop, DISP_GET_CACHED, &value, NULL))
		return err;
	return value == (amount < 0 ? min : max) ? JOB_AT_END : 0;
}

/* The word that lies @amount places on from the value in force. */
static int cycle(struct disp_panel *panel, enum disp_prop prop, int32_t amount,
		 char word[DISP_VALUE_SIZE])
{
	const struct disp_prop_info *info;
	int32_t value, count, direction = amount < 0 ? -1 : 1;
	int err = disp_panel_get_prop(panel, prop, 0, &value, NULL);

	if (!err)
		err = disp_panel_prop_info(panel, prop, &info);
	if (err)
		return err;
	if (!info->settable)
		return disp_fail(-EOPNOTSUPP, "%s cannot be written", disp_prop_get_name(prop));

	count = info->max + 1;
	if (value == DISP_VALUE_UNKNOWN)
		value = amount < 0 ? 0 : count - 1;
	while (amount) {
		value = (value + direction + count) % count;
		if (info->settable >> value & 1)
			amount -= direction;
	}
	return disp_panel_format_value(panel, prop, value, word, DISP_VALUE_SIZE);
}

/* Leaves the new state in @word, if it can be read. */
static int toggle(struct disp_panel *panel, const char *name, char word[DISP_VALUE_SIZE])
{
	unsigned int flags = disp_prop_by_name(name) < 0 ? 0 : DISP_GET_CACHED;
	int err = disp_panel_set(panel, name, "toggle");

	if (err || disp_panel_get(panel, name, flags, word, DISP_VALUE_SIZE) ||
	    !strcmp(word, "unknown"))
		*word = '\0';
	else if (!strcmp(word, "sleep"))
		disp_copy_out("on", word, DISP_VALUE_SIZE);
	return err;
}

/* The first display settles @word, so that a toggle leaves a wall in one state. */
static int press(struct disp_panel *panel, const struct job *job, char word[DISP_VALUE_SIZE])
{
	const struct binding *binding = job->binding;
	enum disp_prop prop = (enum disp_prop)disp_prop_by_name(binding->name);
	int err;

	if (*word)
		return disp_panel_set(panel, binding->name, word);
	if (binding->kind == BINDING_STEP)
		return step(panel, prop, job->amount);
	if (binding->kind == BINDING_VALUE && disp_same_word(binding->value, "toggle"))
		return toggle(panel, binding->name, word);
	if (binding->kind == BINDING_VALUE)
		return disp_panel_set(panel, binding->name, binding->value);
	if (disp_prop_is_switch(prop))
		return job->amount % 2 ? toggle(panel, binding->name, word) : 0;
	err = cycle(panel, prop, job->amount, word);
	return err ? err : disp_panel_set(panel, binding->name, word);
}

static int wake(struct disp_panel *panel, bool quick)
{
	uint32_t age_ms;
	int32_t power;
	int err = disp_panel_get_prop(panel, DISP_PROP_POWER, DISP_GET_CACHED, &power, &age_ms);

	if (!err && power == DISP_POWER_ON && !quick && age_ms > POWER_TRUSTED_MS)
		err = disp_panel_get_prop(panel, DISP_PROP_POWER, 0, &power, NULL);
	if (!err && (power == DISP_POWER_ON || power == DISP_POWER_SLEEP))
		return 0;
	return disp_panel_set_prop(panel, DISP_PROP_POWER, 0, DISP_POWER_ON);
}

static int run_on(struct disp_panel *panel, const struct job *job, char word[DISP_VALUE_SIZE])
{
	int32_t power;

	switch (job->kind) {
	case JOB_KEY:
		return press(panel, job, word);
	case JOB_WAKE:
	case JOB_WAKE_QUICK:
		return wake(panel, job->kind == JOB_WAKE_QUICK);
	case JOB_IDLE_OFF:
		return disp_panel_set_prop(panel, DISP_PROP_POWER, 0, DISP_POWER_OFF);
	case JOB_CHECK_OFF:
		if (!disp_panel_get_prop(panel, DISP_PROP_POWER, 0, &power, NULL) &&
		    power == DISP_POWER_ON)
			return JOB_FOUND_ON;
	}
	return 0;
}

/* A fault is logged when it first shows, so that the log is no record of key presses. */
static void complain(struct worker *worker, const struct job *job, int err)
{
	if (err == -EHOSTDOWN || (err == -EOPNOTSUPP && job->binding && job->binding->built_in) ||
	    !strcmp(worker->complaint, disp_error_message()))
		return;
	snprintf(worker->complaint, sizeof(worker->complaint), "%s", disp_error_message());
	note("%s", worker->complaint);
}

static int run_job(struct worker *worker, const struct job *job)
{
	char word[DISP_VALUE_SIZE] = "";
	struct targets targets __cleanup(close_targets) = {};
	int result = open_targets(&targets, worker->panel);

	if (result)
		complain(worker, job, result);
	for (size_t i = 0; i < targets.count; i++) {
		int own = run_on(targets.panel[i], job, word);

		if (own < 0)
			complain(worker, job, own);
		if (!i || result < 0 || own == JOB_FOUND_ON)
			result = own;
	}
	return result;
}

static void *work(void *arg)
{
	struct worker *worker = arg;
	struct job job;

	while (recv(worker->fd, &job, sizeof(job), 0) == sizeof(job)) {
		int result = run_job(worker, &job);

		send(worker->fd, &result, sizeof(result), MSG_NOSIGNAL);
	}
	return NULL;
}

int jobs_start(const char *panel)
{
	static struct worker worker;
	pthread_t thread;
	int pair[2], err;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair))
		return -errno;
	worker = (struct worker){ .panel = panel, .fd = pair[1] };
	err = pthread_create(&thread, NULL, work, &worker);
	if (!err)
		return pair[0];
	close(pair[0]);
	close(pair[1]);
	return -err;
}

static int check_binding(struct disp_panel *panel, const struct binding *binding)
{
	int32_t min, max;

	if (binding->kind == BINDING_VALUE)
		return disp_panel_check(panel, binding->name,
					binding->value[0] ? binding->value : NULL);
	return disp_panel_get_range(panel, (enum disp_prop)disp_prop_by_name(binding->name), &min,
				    &max);
}

int jobs_check(const char *panel, const struct keymap *map)
{
	struct targets targets __cleanup(close_targets) = {};
	int err = open_targets(&targets, panel);

	for (size_t i = 0; i < map->count && !err; i++)
		if (!map->bindings[i].built_in)
			err = check_binding(targets.panel[0], &map->bindings[i]);
	if (err)
		note("%s", disp_error_message());
	return err;
}
