/* SPDX-License-Identifier: GPL-2.0 */
/* The wishes of /etc/panel.d, for the verbs that show them. */
#ifndef PANELCTL_WANTED_H
#define PANELCTL_WANTED_H

#include "hours/goals.h"
#include "panels.h"

/* How an attached display stands to what is wanted of it. */
struct standing {
	struct goals goals;
	bool differs[GOALS_MAX];
	bool any_differs;
};

/* Fills in @target->standing if @config wishes anything of it. @power is as read, or NULL. */
void standing_read(struct target *target, const struct config *config, const char *power);
void standing_free(struct standing *standing);

/*
 * The displays that @word stands for, attached or not; with NULL, all that have wishes.
 * Returns 0, or EXIT_FAILURE after saying why. Each name is to be freed, and the list.
 */
int wanted_select(const struct config *config, const char *word, struct config_list *names);
void wanted_release(struct config_list *names);

#endif
