/* SPDX-License-Identifier: GPL-2.0 */
/* Command-line options that stand for the keys of a section. */
#ifndef PANELCTL_LINE_OPTIONS_H
#define PANELCTL_LINE_OPTIONS_H

#include "config/config.h"
#include "cli/verb.h"

/* All but --name are the keys of the same names. */
extern const struct verb_option line_options[], bind_options[];
extern const struct verb_option keys_options[];

/*
 * Fills in @section, which is to be freed either way. @name may be NULL. Gives
 * an exit status, after saying what is wrong.
 */
int section_from_options(struct config_section *section, const struct invocation *call,
			 const char *device, const char *name);

#endif
