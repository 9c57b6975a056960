/* SPDX-License-Identifier: GPL-2.0 */
/* The model that a holder has loaded: values to payloads and back. */
#ifndef PANEL_PROPS_H
#define PANEL_PROPS_H

#include "../codec/codec.h"

#define PANEL_PROP_COUNT (PANEL_PROP_TEMPERATURE + 1)
#define PANEL_WIDTH_MAX 7
/* A head, a value and a tail. */
#define PANEL_PROP_PAYLOAD_MAX (3 * PANEL_BYTES_MAX)

/**
 * struct panel_model - a checked attach request; constant from then on
 * @config: the request
 * @codec: its protocol
 * @props: by enum panel_prop; NULL where the model lacks one
 */
struct panel_model {
	struct panel_attach config;
	const struct panel_codec *codec;
	const struct panel_prop_desc *props[PANEL_PROP_COUNT];
};

int panel_model_check(struct panel_model *model, const struct panel_prop_desc *descs,
		      const char **fault);
bool panel_bytes_valid(const struct panel_bytes *bytes);

const struct panel_prop_desc *panel_prop_find(const struct panel_model *model, int id, u32 prop);
u32 panel_prop_access(const struct panel_prop_desc *desc, int id);
int panel_prop_accepts(const struct panel_prop_desc *desc, s32 value);
struct panel_span panel_prop_encode(const struct panel_prop_desc *desc, s32 value, u8 *out);
bool panel_prop_decode(const struct panel_model *model, const struct panel_prop_desc *desc,
		       struct panel_span reply, s32 *value);

/* Whether its values start with "off" and "on". */
static inline bool panel_prop_is_switch(enum panel_prop prop)
{
	return prop == PANEL_PROP_POWER || prop == PANEL_PROP_MUTE || prop == PANEL_PROP_VIDEO_MUTE;
}

static inline u32 panel_encoding_base(enum panel_encoding encoding)
{
	if (encoding == PANEL_ENCODING_BINARY)
		return 256;
	return encoding == PANEL_ENCODING_HEX ? 16 : 10;
}

#endif
