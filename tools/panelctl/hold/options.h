/* SPDX-License-Identifier: GPL-2.0 */
/* A section from a command line, for attach and bind. */
#ifndef PANELCTL_LINE_OPTIONS_H
#define PANELCTL_LINE_OPTIONS_H

#include "../config/config.h"
#include "../verb.h"

/* Each is the configuration key of the same name. */
/* clang-format off */
#define LINE_OPTIONS \
	{ "model", "MODEL", "a model's name or file, or auto (the default) to detect it" }, \
	{ "ids", "LIST", "the displays' IDs, such as 1-4,7" }, \
	{ "baud", "RATE", "the line's speed, if it is not the model's" }, \
	{ "pacing", "line|display", "what the gap between commands applies to" }, \
	{ "poll-ms", "MS", "refresh the values in the background this often" }, \
	{ "max-age-ms", "MS", "how old a value may be (default 1000)" }, \
	{ "verify", NULL, "read every write back, and every value twice" }, \
	{ "credentials", "FILE", "holds user:password, for panasonic://" }
/* clang-format on */

/*
 * Fills in @section, which is to be freed either way. @name may be NULL. Gives
 * an exit status, after saying what is wrong.
 */
int section_from_options(struct config_section *section, const struct invocation *call,
			 const char *device, const char *name);

#endif
