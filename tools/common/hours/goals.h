/* SPDX-License-Identifier: GPL-2.0 */
/* What is wanted of one display: its section's wishes, and the writes that override them. */
#ifndef PANEL_GOALS_H
#define PANEL_GOALS_H

#include <libdisp.h>

#include "config/config.h"

#define GOALS_MAX (KEEP_MAX + 1)
/* Power is always the first goal, even where it is left alone. */
#define GOAL_POWER 0
#define GOALS_TOKEN_SIZE 64

struct goal {
	/* The value is NULL for a setting that is left alone. */
	struct kept kept;
	/* What was written in its place, or NULL; when, and whether that was in opening hours. */
	char *override;
	int64_t written;
	bool written_open;

	/* From goals_resolve(): the enum disp_prop or -1, and the setting unless it is a plain one. */
	int prop;
	const struct disp_setting *setting;
};

struct goals {
	char panel[PANEL_NAME_SIZE];
	struct calendar calendar;
	/* Of the wishes. An override is void once they are edited. */
	uint64_t digest;
	size_t count;
	struct goal goal[GOALS_MAX];

	/* As of goals_advance(), in seconds since the epoch. */
	int64_t now, next_change;
	bool open;

	/* On CLOCK_BOOTTIME: writes up to then are accounted for, and void up to then. */
	int64_t noted_ms, resumed_ms;
	/* Tells the last resume from any other. */
	char resumed[GOALS_TOKEN_SIZE];
};

enum verdict {
	VERDICT_MATCHES,
	VERDICT_DIFFERS,
	/* The display does not say. */
	VERDICT_UNSURE,
};

/* goals.c: no I/O and no clock. */

uint64_t goals_digest(const struct config_section *section);
void goals_init(struct goals *goals, const struct config_section *section, const char *panel);
void goals_free(struct goals *goals);
/* Ends the overrides of another period. True if @now lies in a new one. */
bool goals_advance(struct goals *goals, int64_t now);
/* @value was written at @time; NULL ends the override. */
void goals_override(struct goals *goals, struct goal *goal, const char *value, int64_t time);
bool goals_have_override(const struct goals *goals);

static inline const char *goal_wanted(const struct goal *goal)
{
	return goal->override ? goal->override : goal->kept.value;
}

/* store.c: overrides on disk. */

#define GOALS_RESUMED_SUFFIX ".resumed"

const char *goals_folder(void);
/* Takes the overrides that still stand. False if none were ever saved for these wishes. */
bool goals_load(struct goals *goals);
/* These give 0 or a negative errno. */
int goals_save(struct goals *goals);
int goals_resume(const char *panel);
/* Ends every override if goals_resume() has been called since the last look. */
bool goals_take_resume(struct goals *goals);
/* Removes what is stored for displays of which @config wishes nothing. */
void goals_prune(const struct config *config);

/* compare.c: against an open display. */

/* Spells @goal as the display does. If that cannot keep it, it is left alone, with a message. */
int goal_resolve(struct goal *goal, struct disp_panel *panel);
/* Takes the writes that the driver has seen and the service has not. */
void goals_catch_up(struct goals *goals, struct disp_panel *panel);
/* How what was read stands to what is wanted. */
enum verdict goal_judge(const struct goal *goal, const char *found);
/* Asks the display. Returns an enum verdict or a negative errno; @found may be left empty. */
int goal_look(const struct goal *goal, struct disp_panel *panel, char found[DISP_VALUE_SIZE]);
/* All that is wanted of @panel at @time, for a program that only shows it. @panel may be NULL. */
void goals_gather(struct goals *goals, const struct config_section *section, const char *name,
		  struct disp_panel *panel, int64_t time);

#endif
