/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Internal: a framing file as loaded. docs/programming/framing-files.md describes the format. */
#ifndef DISP_FRAMING_H
#define DISP_FRAMING_H

#include <codec/table.h>

#include "disp_ini.h"

#define DISP_FRAMING_FORMAT 1
#define DISP_FRAMING_SUFFIX ".framing"

/* It points into itself, so it must not be copied. */
struct disp_framing {
	struct panel_table_codec loaded;
	/* Detection tries no higher ID unasked; 0 for no limit. */
	unsigned int search_to;
	/* By rule: the words that follow the point in its key, or nothing. */
	char labels[PANEL_RULES_MAX][DISP_INI_NAME_MAX];
	/* A bit for each rule whose refusal any request would get. */
	uint32_t blocking;
};

/* If @reply says that the display refuses everything: why, as in "its lock is on". Else NULL. */
const char *disp_framing_blockage(const struct disp_framing *framing, struct panel_span reply);

/* The protocol is named after the file. Fails with file, line and cause. */
int disp_read_framing(const struct disp_ini *ini, struct disp_framing *framing);

/*
 * Finds a protocol for the model file at @model_path: a framing file, which is
 * read into @room, or else one that is built in. -ENOENT if there is neither.
 */
int disp_protocol_load(const char *name, const char *model_path, struct disp_framing *room,
		       const struct panel_codec **protocol);
/* The table that the module must be given; NULL if it knows the protocol by name. */
const struct panel_framing *disp_protocol_table(const struct panel_codec *protocol);

/* Whether @byte is beyond ASCII, in a protocol whose text may be. */
bool disp_is_wide(const struct panel_codec *protocol, uint8_t byte);

/* For the reader. These fail with the bare cause. */

int disp_read_form(const char *text, struct panel_form *form);
/* Appends a rule of @kind for each alternative in @text to the *@n that @rules has. */
int disp_read_rules(const char *text, enum panel_rule_kind kind, struct panel_rule *rules,
		    size_t *n);
/* A number in decimal, or in hex after 0x. */
int disp_read_code(const char *text, long max, long *value);

#endif /* DISP_FRAMING_H */
