// SPDX-License-Identifier: GPL-2.0
/* Property values to payloads and back, as a checked model describes them. */

#include "props.h"

/* The property as the node with address @id has it, or NULL. */
const struct panel_prop_desc *panel_prop_find(const struct panel_model *model, int id, u32 prop)
{
	const struct panel_prop_desc *desc = prop < PANEL_PROP_COUNT ? model->props[prop] : NULL;

	return desc && panel_prop_access(desc, id) ? desc : NULL;
}

u32 panel_prop_access(const struct panel_prop_desc *desc, int id)
{
	u32 access = 0;

	if (id == PANEL_ID_ALL)
		return desc->flags & PANEL_DESC_BROADCAST ? PANEL_ACCESS_WRITE : 0;
	if (desc->query.len || desc->flags & PANEL_DESC_QUERY_OPTIONAL)
		access |= PANEL_ACCESS_READ;
	if (desc->flags & PANEL_DESC_WRITABLE)
		access |= PANEL_ACCESS_WRITE;
	return access;
}

int panel_prop_accepts(const struct panel_prop_desc *desc, s32 value)
{
	if (!desc->n_choices)
		return value < desc->min || value > desc->max ? -ERANGE : 0;
	if (value < 0 || value >= desc->n_choices || !desc->choices[value].set.len)
		return -EINVAL;
	return 0;
}

static u8 *put_number(u8 *out, const struct panel_prop_desc *desc, s32 value)
{
	const u32 base = panel_encoding_base(desc->encoding);
	u32 rest = value < 0 ? -(u32)value : (u32)value;

	for (size_t i = desc->width; i--; rest /= base) {
		const u8 digit = rest % base;

		out[i] = desc->encoding == PANEL_ENCODING_BINARY ? digit :
								   "0123456789ABCDEF"[digit];
	}
	if (value < 0)
		out[0] = '-';
	return out + desc->width;
}

/* The command for an accepted @value, in PANEL_PROP_PAYLOAD_MAX bytes at @out. */
struct panel_span panel_prop_encode(const struct panel_prop_desc *desc, s32 value, u8 *out)
{
	u8 *at = panel_span_put(out, panel_span_of(&desc->set_head));

	if (desc->n_choices)
		at = panel_span_put(at, panel_span_of(&desc->choices[value].set));
	else
		at = put_number(at, desc, value);
	at = panel_span_put(at, panel_span_of(&desc->set_tail));
	return panel_span(out, at - out);
}

static bool take_number(struct panel_span *span, const struct panel_prop_desc *desc, s32 *value)
{
	const u32 base = panel_encoding_base(desc->encoding);
	const u8 *at = span->data;
	bool negative = false;
	s64 number = 0;

	if (span->len < desc->width)
		return false;
	span->data += desc->width;
	span->len -= desc->width;

	if (desc->encoding == PANEL_ENCODING_DECIMAL && desc->width > 1 &&
	    (*at == '-' || *at == '+'))
		negative = *at++ == '-';
	for (; at < span->data; at++) {
		const u32 digit = desc->encoding == PANEL_ENCODING_BINARY ? *at :
									    panel_digit_value(*at);

		if (digit >= base)
			return false;
		number = number * base + digit;
	}
	if (negative)
		number = -number;
	if (number < desc->min || number > desc->max)
		return false;
	*value = (s32)number;
	return true;
}

/* Without a checksum, a byte too many is the only sign that one was damaged. */
static bool is_tail(const struct panel_model *model, const struct panel_prop_desc *desc,
		    struct panel_span rest)
{
	return panel_span_take(&rest, panel_span_of(&desc->reply_tail)) &&
	       (!rest.len || model->codec->checksummed);
}

bool panel_prop_decode(const struct panel_model *model, const struct panel_prop_desc *desc,
		       struct panel_span reply, s32 *value)
{
	if (!panel_span_take(&reply, panel_span_of(&desc->reply_head)) ||
	    reply.len < desc->reply_skip)
		return false;
	reply.data += desc->reply_skip;
	reply.len -= desc->reply_skip;

	if (!desc->n_choices)
		return take_number(&reply, desc, value) && is_tail(model, desc, reply);

	for (s32 i = 0; i < desc->n_choices; i++) {
		const struct panel_span code = panel_span_of(&desc->choices[i].reply);
		struct panel_span rest = reply;

		if (code.len && panel_span_take(&rest, code) && is_tail(model, desc, rest)) {
			*value = i;
			return true;
		}
	}
	return false;
}
