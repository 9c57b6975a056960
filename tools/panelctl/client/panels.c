// SPDX-License-Identifier: GPL-2.0
/* From a PANEL argument to open displays, and work on all of them at once. */
#include <errno.h>
#include <fnmatch.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/resource.h>

#include <disp_panel.h>

#include "cli/small.h"
#include "panels.h"

/* A thousand threads must fit a 32-bit address space. */
#define WORKER_STACK_SIZE ((size_t)512 * 1024)

struct job {
	void (*work)(struct target *target, const void *context);
	const void *context;
	size_t count;
	atomic_size_t done;
};

struct worker {
	struct job *job;
	struct target *target;
	pthread_t thread;
	bool started;
};

bool panels_is_pattern(const char *word)
{
	return !strcasecmp(word, "all") || (strpbrk(word, "*?[") && !strchr(word, '/'));
}

bool panels_match(const char *pattern, const char *name)
{
	return !strcasecmp(pattern, "all") || !fnmatch(pattern, name, FNM_CASEFOLD);
}

void panels_allow_many(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}

static void add_target(struct selection *selection, struct disp_panel *panel)
{
	APPEND(selection->targets, selection->count,
	       (struct target){ .panel = panel, .name = disp_panel_get_name(panel) });
}

static int add_match(struct selection *selection, const char *path, unsigned int flags)
{
	struct disp_panel *panel;
	int err = disp_panel_open(path, flags, &panel);

	/* It was unplugged since it was listed. */
	if (err == -ENOENT || err == -ENODEV || err == -ENXIO)
		return 0;
	if (err)
		return err;
	if (disp_panel_get_id(panel) == DISP_ID_ALL)
		disp_panel_close(panel);
	else
		add_target(selection, panel);
	return 0;
}

static int select_pattern(const char *pattern, unsigned int flags, struct selection *selection)
{
	struct disp_finder *finder __free(disp_finder_free) = NULL;
	const char *name, *path;
	int err = disp_finder_new(0, &finder);

	if (err)
		return err;
	panels_allow_many();
	while ((err = disp_finder_next(finder, &name, &path)) > 0) {
		err = panels_match(pattern, name) ? add_match(selection, path, flags) : 0;
		if (err)
			break;
	}
	return err;
}

int panels_select(const char *word, unsigned int flags, struct selection *selection)
{
	struct disp_panel *panel;

	*selection = (struct selection){ .pattern = panels_is_pattern(word) };
	if (!selection->pattern) {
		if (disp_panel_open(word, flags & DISP_OPEN_WRITE, &panel))
			return fail("%s", disp_error_message());
		add_target(selection, panel);
		return 0;
	}
	if (select_pattern(word, flags & DISP_OPEN_WRITE, selection))
		return fail("%s", disp_error_message());
	if (selection->count || (flags & SELECT_MAY_BE_EMPTY))
		return 0;
	if (!strcasecmp(word, "all"))
		return fail("no display is attached; run 'panelctl doctor' to find out why");
	return fail("no display matches '%s'; 'panelctl list' shows their names", word);
}

int panels_select_line(const struct disp_panel *node, unsigned int flags,
		       struct selection *selection)
{
	char *pattern __free(free) = xasprintf("%s-[0-9]*", disp_panel_get_line(node));
	const char *line = disp_panel_get_line(node);
	size_t kept = 0;

	if (panels_select(pattern, flags, selection))
		return EXIT_FAILURE;
	/* Another line may be named like a display of this one. */
	for (size_t i = 0; i < selection->count; i++) {
		if (strcmp(disp_panel_get_line(selection->targets[i].panel), line) != 0)
			disp_panel_close(selection->targets[i].panel);
		else
			selection->targets[kept++] = selection->targets[i];
	}
	selection->count = kept;
	return kept ? 0 : fail("%s: its displays are gone", line);
}

void panels_release(struct selection *selection)
{
	for (size_t i = 0; i < selection->count; i++) {
		struct target *target = &selection->targets[i];

		for (size_t j = 0; j < target->n_outcomes; j++) {
			free(target->outcomes[j].value);
			free(target->outcomes[j].message);
		}
		free(target->outcomes);
		disp_panel_close(target->panel);
	}
	free(selection->targets);
	*selection = (struct selection){ 0 };
}

static void *run_worker(void *argument)
{
	struct worker *worker = argument;
	struct job *job = worker->job;

	job->work(worker->target, job->context);
	progress("%zu of %zu displays done", atomic_fetch_add(&job->done, 1) + 1, job->count);
	return NULL;
}

/*
 * A thread for each display, not each line: the driver takes a chain's requests
 * in turn, and its displays then warm up and settle at the same time.
 */
void panels_run(struct selection *selection, void (*work)(struct target *, const void *),
		const void *context)
{
	struct job job = { .work = work, .context = context, .count = selection->count };
	struct worker *workers;
	pthread_attr_t attributes;

	if (selection->count == 1) {
		work(selection->targets, context);
		return;
	}
	workers = xcalloc(job.count, sizeof(*workers));
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, WORKER_STACK_SIZE);
	progress("0 of %zu displays done", job.count);
	for (size_t i = 0; i < job.count; i++) {
		struct worker *worker = &workers[i];

		*worker = (struct worker){ .job = &job, .target = &selection->targets[i] };
		worker->started = !pthread_create(&worker->thread, &attributes, run_worker, worker);
		if (!worker->started)
			run_worker(worker);
	}
	for (size_t i = 0; i < job.count; i++)
		if (workers[i].started)
			pthread_join(workers[i].thread, NULL);
	progress_clear();
	pthread_attr_destroy(&attributes);
	free(workers);
}

int panels_explain_silence(struct disp_panel *panel)
{
	int link = disp_panel_get_link(panel);

	if (link == DISP_LINK_OK)
		return 0;
	return disp_panel_explain(panel, "power",
				  link == DISP_LINK_GARBLED ? -EBADMSG : -ETIMEDOUT);
}

int panels_require_on(const struct target *target)
{
	int32_t power;
	int err;

	if (disp_panel_get_id(target->panel) == DISP_ID_ALL)
		return disp_panel_explain(target->panel, "set-up", -EOPNOTSUPP);
	err = disp_panel_get_prop(target->panel, DISP_PROP_POWER, DISP_GET_FRESH, &power, NULL);
	if (err)
		return err;
	if (power == DISP_VALUE_UNKNOWN) {
		/* Displays that refuse the power query do so in standby. */
		if (disp_panel_find_unlisted(target->panel, "power") == -EREMOTEIO)
			return disp_fail(
				-EHOSTDOWN,
				"%s: it refuses to say whether it is on; switch it on first: panelctl set %s power=on",
				target->name, target->name);
		return panels_explain_silence(target->panel);
	}
	return power == DISP_POWER_OFF ? disp_panel_explain(target->panel, "power", -EHOSTDOWN) : 0;
}

char *panels_read_sysfs(const char *path, const char *file)
{
	char *name __free(free) = xasprintf("/sys/class/panel/%s/%s", basename(path), file);
	char line[64];

	return read_first_line(name, line, sizeof(line)) ? xstrdup(disp_trim(line)) : NULL;
}
