/* SPDX-License-Identifier: GPL-2.0 */
/* The model that a holder has loaded: values to payloads and back. */
#ifndef PANEL_PROPS_H
#define PANEL_PROPS_H

#include "../codec/codec.h"

#define PANEL_PROP_COUNT (PANEL_PROP_TEMPERATURE + 1)
#define PANEL_ALL_PROPS ((1U << PANEL_PROP_COUNT) - 1)
#define PANEL_WIDTH_MAX 7
/* A head, a value and a tail. */
#define PANEL_PROP_PAYLOAD_MAX (3 * PANEL_STRING_MAX)

/**
 * struct panel_model - a checked attach request; constant from then on
 * @config: the request
 * @opening: as in struct panel_setup
 * @opening_flags: likewise
 * @queries: likewise
 * @n_queries: likewise
 * @codec: its protocol
 * @props: by enum panel_prop; NULL where the model lacks one
 */
struct panel_model {
	struct panel_attach config;
	struct panel_string opening;
	u32 opening_flags;
	const struct panel_bytes *queries;
	size_t n_queries;
	const struct panel_codec *codec;
	const struct panel_prop_spec *props[PANEL_PROP_COUNT];
};

/* What a reply says of a property. */
enum panel_finding {
	/* It is not the reply to this query, or ends too soon. */
	PANEL_FOUND_NOTHING,
	PANEL_FOUND_VALUE,
	/* Power is on its way to the value. */
	PANEL_FOUND_CHANGING,
	/* A word that the model lacks. */
	PANEL_FOUND_UNLISTED,
	/* A number outside the range, or the code for "not available". */
	PANEL_FOUND_UNAVAILABLE,
};

int panel_prop_upgrade(const struct panel_prop_desc *desc, struct panel_prop_spec *spec);
int panel_model_check(struct panel_model *model, const struct panel_prop_spec *descs,
		      const char **fault);

const struct panel_prop_spec *panel_prop_find(const struct panel_model *model, int id, u32 prop);
u32 panel_prop_access(const struct panel_prop_spec *desc, int id);
int panel_prop_accepts(const struct panel_prop_spec *desc, s32 value);
struct panel_span panel_prop_encode(const struct panel_prop_spec *desc, s32 value, u8 *out);
bool panel_prop_is_unsure(const struct panel_prop_spec *desc, s32 value);
struct panel_span panel_prop_fallback(const struct panel_prop_spec *desc, s32 value, u8 *out);
struct panel_span panel_prop_follow(const struct panel_prop_spec *desc, s32 value,
				    struct panel_span reply, u8 *out);
struct panel_span panel_prop_modify(const struct panel_prop_spec *desc, s32 value,
				    struct panel_span others, u8 *out);
const struct panel_reading *panel_prop_reading(const struct panel_prop_spec *desc,
					       struct panel_span query);
enum panel_finding panel_prop_decode(const struct panel_model *model,
				     const struct panel_prop_spec *desc,
				     const struct panel_reading *reading, struct panel_span reply,
				     s32 *value);

static inline bool panel_is_chain(const struct panel_model *model)
{
	return model->config.n_ids > 1;
}

static inline size_t panel_node_count(const struct panel_model *model)
{
	return panel_is_chain(model) ? model->config.n_ids + 1 : 1;
}

static inline u64 panel_ms(u32 ms)
{
	return (u64)ms * NSEC_PER_MSEC;
}

/* In nanoseconds, at a start bit, eight data bits and a stop bit for each byte. */
static inline u64 panel_wire_time(const struct panel_model *model, size_t bytes)
{
	const u32 baud = model->config.baud;

	return baud ? (u64)bytes * (u32)(10 * USEC_PER_SEC / baud) * NSEC_PER_USEC : 0;
}

static inline s32 panel_prop_step(const struct panel_prop_spec *desc, s32 from, s32 step)
{
	return (s32)clamp_t(s64, (s64)from + step, desc->min, desc->max);
}

/* What may change along with @props: displays keep settings for each input. */
static inline u32 panel_prop_dependants(u32 props)
{
	if (props & (BIT(PANEL_PROP_POWER) | BIT(PANEL_PROP_INPUT)))
		return PANEL_ALL_PROPS & ~(1U << PANEL_PROP_POWER);
	return 0;
}

/* Whether its values start with "off" and "on". */
static inline bool panel_prop_is_switch(enum panel_prop prop)
{
	return prop == PANEL_PROP_POWER || prop == PANEL_PROP_MUTE || prop == PANEL_PROP_VIDEO_MUTE;
}

#endif
