/* SPDX-License-Identifier: GPL-2.0 */
/* The values of the keys hours, closed and keep. */
#ifndef PANEL_WISHES_H
#define PANEL_WISHES_H

#include <disp_text.h>

#include "hours/calendar.h"

#define KEEP_MAX 32
#define HOURS_UNIT "panel-hours.service"

struct disp_model;
struct disp_setting;

struct kept {
	char *name, *value;
};

/* It owns its strings. */
struct keep {
	size_t count;
	struct kept *item;
};

/* These give -EINVAL and a message for disp_error_message(), and then leave their part empty. */
int hours_parse(const char *text, struct calendar *calendar);
int closed_parse(const char *text, struct calendar *calendar);
int keep_parse(const char *text, struct keep *keep);

/* The canonical forms. */
void hours_format(const struct calendar *calendar, struct disp_buf *buf);
void closed_format(const struct calendar *calendar, struct disp_buf *buf);
void keep_format(const struct keep *keep, struct disp_buf *buf);

/* The setting that @kept names, and its value without a family's index; or why it cannot be kept. */
int keep_resolve(const struct kept *kept, const struct disp_model *model,
		 const struct disp_setting **setting, const char **value);
const struct kept *keep_find(const struct keep *keep, const char *name);
void keep_remove(struct keep *keep, const struct kept *kept);
void keep_free(struct keep *keep);

#endif
