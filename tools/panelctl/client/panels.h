/* SPDX-License-Identifier: GPL-2.0 */
/* The displays that a PANEL argument stands for, and what came of the work on each. */
#ifndef PANELCTL_PANELS_H
#define PANELCTL_PANELS_H

#include <disp_text.h>
#include <libdisp.h>

#include "cli/output.h"
#include "cli/verb.h"

/* What came of reading or writing one setting. */
struct outcome {
	const char *setting;
	/* NULL if there is none. */
	char *value;
	/* 0 or a negative errno, which @message then explains. With 0, @message is a remark or NULL. */
	int err;
	char *message;
};

struct target {
	struct disp_panel *panel;
	const char *name;
	struct outcome *outcomes;
	size_t n_outcomes;
	/* Of status, which frees it: NULL unless the configuration wishes something of it. */
	struct standing *standing;
};

struct selection {
	/* In the order of their names: wall-2 before wall-10. */
	struct target *targets;
	size_t count;
	/* PANEL was "all" or a glob, however many displays it matched. */
	bool pattern;
};

/* Accept a pattern that matches nothing. Beside DISP_OPEN_*. */
#define SELECT_MAY_BE_EMPTY (1U << 31)

bool panels_is_pattern(const char *word);
bool panels_match(const char *pattern, const char *name);
/* Lifts the soft limit on descriptors, which 1,024 displays would pass. */
void panels_allow_many(void);

/* Opens the displays. Returns 0, or EXIT_FAILURE after saying why. Release them either way. */
int panels_select(const char *word, unsigned int flags, struct selection *selection);
/* The same for the displays on the line of @node, without its broadcast node. */
int panels_select_line(const struct disp_panel *node, unsigned int flags,
		       struct selection *selection);
void panels_release(struct selection *selection);

/* Calls @work for all targets side by side, and returns when all are done. */
void panels_run(struct selection *selection, void (*work)(struct target *, const void *),
		const void *context);

/* For a display whose power reads unknown: 0 if it answers, else an errno and its message. */
int panels_explain_silence(struct disp_panel *panel);
/* Asks whether it is on. If not: a negative errno, with disp_error_message() set. */
int panels_require_on(const struct target *target);

/* A file of the sysfs folder of the node at @path, without its newline; or NULL. free() it. */
char *panels_read_sysfs(const char *path, const char *file);

/* Records the result of a libdisp call, with that call's message if it failed. Returns @err. */
int outcome_add(struct target *target, const char *setting, const char *value, int err);
/* The target's first failure, or NULL. */
const struct outcome *outcome_failure(const struct target *target);
/* The value that was read for @prop, or NULL. */
const char *outcome_value(const struct target *target, enum disp_prop prop);

/* A number where the setting is one, else a string; null for NULL. */
void json_add_value(struct json_object *object, const char *key, struct disp_panel *panel,
		    const char *setting, const char *value);
/* null for a negative @id, which stands for none or for all. */
void json_add_id(struct json_object *object, long id);
void json_add_error(struct json_object *object, int err, const char *message);
struct json_object *json_outcome(const struct target *target, const struct outcome *outcome);

/* Prints each failure and remark on stderr, and returns the exit status. */
int report_failures(const struct selection *selection);
/* The same, after printing every outcome if JSON is asked for. */
int report_outcomes(const struct invocation *call, const struct selection *selection);
/* After writing: JSON if asked for, else a line for each display of a pattern. */
int report_writes(const struct invocation *call, const struct selection *selection);
/* After status has read the displays. */
void report_prometheus(const struct selection *selection);

#endif
