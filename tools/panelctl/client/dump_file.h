/* SPDX-License-Identifier: GPL-2.0 */
/* The text file that dump writes and restore reads. */
#ifndef PANELCTL_DUMP_FILE_H
#define PANELCTL_DUMP_FILE_H

#include <disp_ini.h>
#include <disp_model.h>
#include <stdio.h>

#define DUMP_FORMAT 1

struct dump_entry {
	const struct disp_setting *setting;
	/* As libdisp spells it; empty if @unread. */
	char value[DISP_VALUE_SIZE];
	/* Why a display did not give it, or NULL. */
	const char *unread;
};

struct dump {
	const struct disp_model *model;
	/* In the order that restore writes them: set-up, then network, then ID. */
	struct dump_entry *entries;
	size_t count;
};

/* These return 0, or a negative errno with disp_error_message() set. */

/* An entry without a value for everything that @model's dumps hold. */
int dump_new(const struct disp_model *model, struct dump *dump);
/* Checks all of @ini against @model, and gives the entries that it has. */
int dump_read(const struct disp_ini *ini, const struct disp_model *model, struct dump *dump);

void dump_write(const struct dump *dump, FILE *file);
void dump_free(struct dump *dump);

#endif
