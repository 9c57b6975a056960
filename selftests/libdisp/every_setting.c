// SPDX-License-Identifier: GPL-2.0
/*
 * Every row of the manuals, through libdisp and the module to the simulator. The
 * bytes are checked in the simulator's log. All lines run side by side.
 */
#include <errno.h>
#include <fnmatch.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../stand/sim.h"
#include "disp_panel.h"
#include "kselftest.h"
#include "rows.h"

#define LINES_MAX 5

struct subject {
	const char *model;
	/* The bytes of a frame before its payload. One follows it. */
	size_t head;
	/* Where the address or the length interrupts the payload, and for how many bytes. */
	size_t gap_at, gap;
	bool binary;
	/* Further bytes after the payload, and what may fill its end, as the tables spell it. */
	size_t trailer;
	const char *fill;
	/* How the queries start that the driver sends by itself, after a notice. */
	char rereads;
	/* A model that waits between commands shares its rows among several lines. */
	size_t n_lines;
	struct rows *rows;
	/* The next row that nobody has taken; atomic. */
	size_t next;
	/* By row: whether it ran, and why it failed. */
	bool done[ROWS_MAX];
	char failures[ROWS_MAX][DISP_MESSAGE_SIZE];
};

struct line {
	struct subject *subject;
	char name[PANEL_NAME_SIZE];
	pthread_t thread;
	struct sim sim;
	struct disp_panel *panel;
	long violations;
};

static struct subject subjects[] = {
	{ .model = "th-55lfv9", .head = 1, .n_lines = LINES_MAX },
	{ .model = "th-32ef1", .head = 1, .n_lines = 1 },
	{ .model = "th-55lfv5", .head = 7, .binary = true, .n_lines = 1 },
	{ .model = "panasonic-th", .head = 1, .n_lines = 1 },
	{ .model = "panasonic-th-lfv8", .head = 1, .n_lines = 2 },
	{ .model = "iiyama", .head = 7, .binary = true, .n_lines = 1 },
	{ .model = "philips-sicp", .head = 3, .binary = true, .n_lines = 1 },
	{ .model = "philips-zero-bezel", .head = 3, .binary = true, .n_lines = 1 },
	{ .model = "gpo-ts", .head = 4, .n_lines = 1 },
	{ .model = "samsung-mdc", .head = 1, .gap_at = 2, .gap = 2, .binary = true, .n_lines = 1 },
	{ .model = "lg-signage", .gap_at = 2, .gap = 3, .n_lines = 1 },
	{ .model = "pjlink", .head = 1, .n_lines = 1 },
	{ .model = "sharp-pn", .n_lines = 1 },
	{ .model = "lg-tv", .gap_at = 2, .gap = 3, .n_lines = 1 },
	{ .model = "nec", .head = 4, .gap_at = 5, .gap = 3, .trailer = 2, .n_lines = 1 },
	{ .model = "sony-bravia",
	  .head = 2,
	  .gap_at = 3,
	  .gap = 1,
	  .binary = true,
	  .fill = " FF",
	  .n_lines = LINES_MAX },
	{ .model = "sony-bravia-ip", .head = 2, .fill = "#", .rereads = 'E', .n_lines = 1 },
	{ .model = "viewsonic", .head = 3, .n_lines = 1 },
};

/* A payload as the tables spell it, out of "... rx 02 41 55 55 03 |<AUU>|". */
static void payload_of(const struct subject *subject, char *hex, struct disp_buf *buf)
{
	size_t len = strcspn(hex, "|") / 3;

	for (size_t i = subject->head; i + 1 + subject->trailer < len; i++) {
		if (i >= subject->gap_at && i < subject->gap_at + subject->gap)
			continue;
		if (subject->binary)
			disp_buf_add(buf, "%s%.2s", i > subject->head ? " " : "", hex + 3 * i);
		else
			disp_buf_add(buf, "%c", (int)strtol(hex + 3 * i, NULL, 16));
	}
}

/* Whether the requests since the last call include @wanted; for NULL, whether there were none. */
static int expect_sent(struct line *line, const char *wanted)
{
	char text[2048], all[4 * DISP_VALUE_SIZE], one[DISP_VALUE_SIZE];
	struct disp_buf seen = disp_buf_on(all, sizeof(all));
	const char *due = wanted, *fill = line->subject->fill, *filling;

	/* A request is in the log before its reply is sent. */
	clearerr(line->sim.log);
	while (fgets(text, sizeof(text), line->sim.log)) {
		struct disp_buf payload = disp_buf_on(one, sizeof(one));
		char *rx = strstr(text, " 0 rx ");

		if (!rx)
			continue;
		payload_of(line->subject, rx + strlen(" 0 rx "), &payload);
		filling = fill ? strstr(one, fill) : NULL;
		if (filling && due && !strstr(due, fill))
			payload.len = (size_t)(filling - one);
		if (due && !strncmp(due, one, payload.len)) {
			if (!due[payload.len])
				due = NULL;
			else if (!strncmp(due + payload.len, " & ", 3))
				due += payload.len + 3;
		}
		if (wanted || *one != line->subject->rereads)
			disp_buf_add(&seen, " '%s'", one);
	}
	if (wanted ? !due : !seen.len)
		return 0;
	return disp_fail(-EIO, "wanted '%s' on the wire, saw%s", wanted ? wanted : "", all);
}

static int expect_read(struct line *line, const struct row *row, const char *glob)
{
	char value[DISP_VALUE_SIZE];
	int err = disp_panel_get(line->panel, row->name, DISP_GET_FRESH, value, sizeof(value));

	if (err)
		return err;
	if (fnmatch(glob, value, 0))
		return disp_fail(-EIO, "read '%s', wanted '%s'", value, glob);
	/* Whether further queries are needed may depend on the answer. */
	snprintf(value, sizeof(value), "%.*s", (int)strcspn(row->query, "&"), row->query);
	return expect_sent(line, disp_trim(value));
}

static int expect_refusal(struct line *line, const struct row *row, const char *value)
{
	int prop = disp_prop_by_name(row->name);
	int err;

	expect_sent(line, NULL);
	/* As text this is a step down. */
	if (prop >= 0 && !strcmp(value, "-1"))
		err = disp_panel_set_prop(line->panel, (enum disp_prop)prop, 0, -1);
	else
		err = disp_panel_set(line->panel, row->name, value);
	if (err != -EINVAL && err != -ERANGE)
		return disp_fail(-EIO, "it gave %d, not EINVAL or ERANGE", err);
	return expect_sent(line, NULL);
}

static int run_step(struct line *line, const struct row *row, const struct step *step)
{
	char name[DISP_VALUE_SIZE], *value = name;
	int err;

	switch (step->kind) {
	case STEP_WRITE:
		err = disp_panel_set(line->panel, row->name, step->text);
		if (!err)
			err = expect_sent(line, step->payload);
		if (err || !row->query)
			return err;
		return expect_read(line, row, step->read ? step->read : step->text);
	case STEP_REFUSE:
		return expect_refusal(line, row, step->text);
	case STEP_READ:
		return expect_read(line, row, step->text);
	case STEP_DECODE:
		return 0;
	case STEP_LACKED:
		if (disp_panel_get(line->panel, row->name, 0, name, sizeof(name)) != -EREMOTEIO)
			return disp_fail(-EIO, "the query was not refused");
		return 0;
	case STEP_PREPARE:
		snprintf(name, sizeof(name), "%s", step->text);
		strsep(&value, "=");
		return disp_panel_set(line->panel, name, value);
	default:
		sim_do(&line->sim, "%s", step->text);
		return 0;
	}
}

static void run_rows(struct line *line)
{
	struct subject *subject = line->subject;

	for (;;) {
		size_t n = __atomic_fetch_add(&subject->next, 1, __ATOMIC_RELAXED);
		const struct row *row;

		if (n >= subject->rows->n)
			return;
		row = &subject->rows->all[n];
		subject->done[n] = true;
		for (size_t i = 0; i < row->n_steps && !subject->failures[n][0]; i++) {
			if (run_step(line, row, &row->steps[i]))
				snprintf(subject->failures[n], sizeof(subject->failures[n]),
					 "%c %s: %s", row->steps[i].kind, row->steps[i].text,
					 disp_error_message());
			if (row->steps[i].kind == STEP_LACKED)
				break;
		}
	}
}

static void *run_line(void *context)
{
	struct line *line = context;
	char options[128];

	snprintf(options, sizeof(options), "--model %s --baud 0 --latency 0%s",
		 line->subject->model, line->subject->gap ? " --ids 1" : "");
	sim_start(&line->sim, options);
	snprintf(options, sizeof(options), "--model %s --name %s", line->subject->model,
		 line->name);
	sim_hold(&line->sim, options);
	line->violations = -1;
	if (!disp_panel_open(line->name, DISP_OPEN_WRITE, &line->panel)) {
		run_rows(line);
		line->violations = sim_count(&line->sim, "violations");
	}
	disp_panel_close(line->panel);
	sim_stop(&line->sim);
	return NULL;
}

static void report(const struct subject *subject)
{
	for (size_t i = 0; i < subject->rows->n; i++) {
		if (subject->failures[i][0])
			ksft_print_msg("%s\n", subject->failures[i]);
		ksft_test_result(subject->done[i] && !subject->failures[i][0], "%s %s\n",
				 subject->model, subject->rows->all[i].name);
	}
}

int main(void)
{
	static struct line lines[DISP_COUNT(subjects) * LINES_MAX];
	size_t n_lines = 0, n_rows = 0;

	ksft_print_header();
	for (struct subject *s = subjects; s < subjects + DISP_COUNT(subjects); s++) {
		s->rows = rows_load(s->model);
		n_rows += s->rows->n;
		for (size_t i = 0; i < s->n_lines; i++) {
			struct line *line = &lines[n_lines++];

			line->subject = s;
			snprintf(line->name, sizeof(line->name), "every%zu", n_lines);
			if (pthread_create(&line->thread, NULL, run_line, line))
				ksft_exit_fail_msg("no thread\n");
		}
	}
	ksft_set_plan((unsigned int)(n_rows + n_lines));
	for (size_t i = 0; i < n_lines; i++) {
		pthread_join(lines[i].thread, NULL);
		ksft_test_result(!lines[i].violations, "line %zu, a %s, kept the timing rules\n", i,
				 lines[i].subject->model);
	}
	for (size_t i = 0; i < DISP_COUNT(subjects); i++)
		report(&subjects[i]);
	ksft_finished();
}
