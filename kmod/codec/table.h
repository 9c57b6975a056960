/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The codec that runs a struct panel_framing. Only the check takes an unchecked table. */
#ifndef PANEL_TABLE_H
#define PANEL_TABLE_H

#include "../uapi/linux/panel_framing.h"
#include "codec.h"

/* A codec with its table and name, in one piece of memory. */
struct panel_table_codec {
	struct panel_codec codec, other;
	struct panel_framing table;
	char name[PANEL_NAME_SIZE];
};

const char *panel_codec_from_table(struct panel_table_codec *loaded, const void **where);
const struct panel_rule *panel_codec_find_rule(const struct panel_framing *table,
					       struct panel_span reply);

/* Between the table codec's own files. */

extern const struct panel_codec_ops panel_codec_table_ops;

enum panel_payload_class panel_codec_rules_class(const struct panel_framing *table,
						 struct panel_span request);
enum panel_frame_kind panel_codec_rules_kind(const struct panel_codec *codec,
					     struct panel_span reply);
bool panel_codec_rules_pair(const struct panel_codec *codec, struct panel_span request,
			    struct panel_span reply);

static inline size_t panel_count_forms(const struct panel_form *forms)
{
	size_t n = 0;

	while (n < PANEL_FORMS_MAX && forms[n].parts[0].type)
		n++;
	return n;
}

/* Just past the last part. */
static inline const struct panel_part *panel_form_end(const struct panel_form *form)
{
	size_t n = 0;

	while (n < PANEL_PARTS_MAX && form->parts[n].type)
		n++;
	return form->parts + n;
}

/* The last part of that type, or NULL. */
static inline const struct panel_part *panel_form_find(const struct panel_form *form,
						       enum panel_part_type type)
{
	for (size_t i = PANEL_PARTS_MAX; i--;)
		if (form->parts[i].type == type)
			return &form->parts[i];
	return NULL;
}

static inline bool panel_part_is_fixed(const struct panel_part *part)
{
	return part->type < PANEL_PART_PAYLOAD;
}

static inline bool panel_part_is_payload(const struct panel_part *part)
{
	return part->type == PANEL_PART_KEYWORD || part->type == PANEL_PART_PAYLOAD;
}

static inline bool panel_part_is_checksum(const struct panel_part *part)
{
	return part->type >= PANEL_PART_XOR;
}

static inline bool panel_form_has_checksum(const struct panel_form *form)
{
	for (size_t i = 0; i < PANEL_PARTS_MAX; i++)
		if (panel_part_is_checksum(&form->parts[i]))
			return true;
	return false;
}

/* The fewest bytes that a part takes. */
static inline size_t panel_part_min(const struct panel_part *part)
{
	return panel_part_is_fixed(part) ? part->bytes.len : part->min;
}

/* How many bytes it may take beyond those. */
static inline size_t panel_part_slack(const struct panel_part *part)
{
	return part->max - part->min;
}

static inline size_t panel_form_payload_min(const struct panel_form *form)
{
	size_t len = 0;

	for (size_t i = 0; i < PANEL_PARTS_MAX; i++)
		if (panel_part_is_payload(&form->parts[i]))
			len += panel_part_min(&form->parts[i]);
	return len;
}

static inline size_t panel_form_payload_max(const struct panel_form *form)
{
	const struct panel_part *last = panel_form_find(form, PANEL_PART_PAYLOAD);

	return panel_form_payload_min(form) + (last ? panel_part_slack(last) : 0);
}

#endif
