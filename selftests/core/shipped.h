/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIPPED_H
#define SHIPPED_H

#include "../../kmod/sched/props.h"

struct shipped {
	/* Not yet checked, so without its properties. */
	struct panel_model model;
	/* Both stay, as the codec and the queries point into them. */
	struct disp_model *file;
	struct disp_setup *setup;
	struct panel_prop_spec props[PANEL_PROP_COUNT];
};

size_t shipped_count(void);
/* A shipped model as a holder would attach it, named "test"; aborts if there is none. */
const struct shipped *shipped_model(const char *name);
/* The same by any number. */
const struct shipped *shipped_nth(size_t n);
/* The same, or now and then a model that has all that format 2 can ask of the kernel. */
const struct shipped *shipped_or_newer(size_t n);
/* Gives it IDs from 1. With 0 displays, or a protocol without IDs, the line stays unaddressed. */
void shipped_address(struct panel_model *model, unsigned int displays);

#endif
