// SPDX-License-Identifier: GPL-2.0
/* Property values to payloads and back, as a checked model describes them. */

#include "props.h"

/* The property as the node with address @id has it, or NULL. */
const struct panel_prop_spec *panel_prop_find(const struct panel_model *model, int id, u32 prop)
{
	const struct panel_prop_spec *desc = prop < PANEL_PROP_COUNT ? model->props[prop] : NULL;

	if (id == PANEL_ID_ALL && !model->codec->broadcasts)
		return NULL;
	return desc && panel_prop_access(desc, id) ? desc : NULL;
}

u32 panel_prop_access(const struct panel_prop_spec *desc, int id)
{
	u32 access = 0;

	if (id == PANEL_ID_ALL)
		return desc->flags & PANEL_DESC_BROADCAST ? PANEL_ACCESS_WRITE : 0;
	if (desc->own.query.len || desc->flags & PANEL_DESC_QUERY_OPTIONAL)
		access |= PANEL_ACCESS_READ;
	if (desc->flags & PANEL_DESC_WRITABLE)
		access |= PANEL_ACCESS_WRITE;
	return access;
}

int panel_prop_accepts(const struct panel_prop_spec *desc, s32 value)
{
	if (!desc->n_choices)
		return value < desc->min || value > desc->max ? -ERANGE : 0;
	if (value < 0 || value >= desc->n_choices || !desc->choices[value].set.len)
		return -EINVAL;
	return 0;
}

static u8 *put_number(u8 *out, const struct panel_prop_spec *desc, s32 value)
{
	const char *digits = desc->flags & PANEL_SPEC_SMALL_HEX ? "0123456789abcdef" :
								  "0123456789ABCDEF";
	const u32 base = panel_encoding_base(desc->encoding);
	u32 rest = (u32)value * desc->scale;
	size_t width = desc->flags & PANEL_SPEC_UNPADDED ? 1 : desc->width;

	for (u32 higher = rest / base; higher && width < desc->width; higher /= base)
		width++;
	for (size_t i = width; i--; rest /= base)
		out[i] = desc->encoding == PANEL_ENCODING_BINARY ? rest % base :
								   (u8)digits[rest % base];
	return out + width;
}

/* Only numbers from 0 up can be written. */
static u8 *put_value(u8 *out, const struct panel_prop_spec *desc, s32 value)
{
	if (desc->n_choices)
		return panel_span_put(out, panel_span_of(&desc->choices[value].set));
	return put_number(out, desc, value);
}

static struct panel_span enclose(const struct panel_prop_spec *desc, struct panel_span value,
				 u8 *out)
{
	u8 *at = panel_span_put(panel_span_put(out, panel_span_of(&desc->set_head)), value);

	return panel_span(out, panel_span_put(at, panel_span_of(&desc->set_tail)) - out);
}

/* The command for an accepted @value, in PANEL_PROP_PAYLOAD_MAX bytes at @out. */
struct panel_span panel_prop_encode(const struct panel_prop_spec *desc, s32 value, u8 *out)
{
	u8 wire[PANEL_BYTES_MAX];

	return enclose(desc, panel_span(wire, put_value(wire, desc, value) - wire), out);
}

static const struct panel_bytes *find_code(const struct panel_prop_spec *desc,
					   enum panel_meaning meaning, s32 value)
{
	for (size_t i = 0; i < desc->n_codes; i++)
		if (desc->codes[i].meaning == meaning && desc->codes[i].value == value)
			return &desc->codes[i].reply;
	return NULL;
}

/* The same once the display has refused that command. Most values have no other. */
struct panel_span panel_prop_fallback(const struct panel_prop_spec *desc, s32 value, u8 *out)
{
	const struct panel_bytes *code = find_code(desc, PANEL_MEANS_FALLBACK, value);

	return code ? enclose(desc, panel_span_of(code), out) : panel_prop_encode(desc, value, out);
}

/*
 * The same for PANEL_SPEC_FOLLOWS, spelled like what followed the head of a reply.
 * Empty if such a display has no spelling for the value.
 */
struct panel_span panel_prop_follow(const struct panel_prop_spec *desc, s32 value,
				    struct panel_span reply, u8 *out)
{
	const struct panel_bytes *code = find_code(desc, PANEL_MEANS_OLDER, 0);
	u8 wire[PANEL_WIDTH_MAX];
	size_t zeros = 0;

	if (code && panel_span_starts(reply, panel_span_of(code))) {
		code = find_code(desc, PANEL_MEANS_FALLBACK, value);
		return code ? enclose(desc, panel_span_of(code), out) : PANEL_TEXT("");
	}
	if (desc->n_choices)
		return panel_prop_encode(desc, value, out);
	put_number(wire, desc, value);
	while (desc->width - zeros > max_t(size_t, reply.len, 1) && wire[zeros] == '0')
		zeros++;
	return enclose(desc, panel_span(wire + zeros, desc->width - zeros), out);
}

/*
 * The same for PANEL_SPEC_MODIFY, out of what followed the head of a reply.
 * Empty if that has no place for the value.
 */
struct panel_span panel_prop_modify(const struct panel_prop_spec *desc, s32 value,
				    struct panel_span others, u8 *out)
{
	const size_t width = desc->n_choices ? desc->choices[value].set.len : desc->width;
	u8 *body, *end;

	if (others.len < desc->own.skip + width || others.len > PANEL_STRING_MAX)
		return PANEL_TEXT("");
	body = panel_span_put(out, panel_span_of(&desc->set_head));
	end = panel_span_put(panel_span_put(body, others), panel_span_of(&desc->set_tail));
	put_value(body + desc->own.skip, desc, value);
	return panel_span(out, end - out);
}

/* Whether a display may acknowledge @value and not take it. */
bool panel_prop_is_unsure(const struct panel_prop_spec *desc, s32 value)
{
	return desc->flags & PANEL_SPEC_READ_BACK || find_code(desc, PANEL_MEANS_UNSURE, value);
}

/* Where the reply to @query has the property, or NULL if it does not. */
const struct panel_reading *panel_prop_reading(const struct panel_prop_spec *desc,
					       struct panel_span query)
{
	if (desc && panel_span_equal(query, panel_span_of(&desc->own.query)))
		return &desc->own;
	if (desc && panel_span_equal(query, panel_span_of(&desc->shared.query)))
		return &desc->shared;
	return NULL;
}

static bool take_number(struct panel_span *span, const struct panel_prop_spec *desc, s32 *value)
{
	const u32 base = panel_encoding_base(desc->encoding);
	const bool has_sign = desc->encoding == PANEL_ENCODING_DECIMAL && desc->width > 1 &&
			      (*span->data == '-' || *span->data == '+');
	s64 number = 0, room = 1;
	size_t len;

	for (len = has_sign; len < desc->width && len < span->len; len++) {
		const u8 byte = span->data[len];
		const u32 digit = desc->encoding == PANEL_ENCODING_BINARY ? byte :
									    panel_digit_value(byte);

		if (digit >= base)
			break;
		number = number * base + digit;
		room *= base;
	}
	if (room == 1 || (len < desc->width && !(desc->flags & PANEL_SPEC_NARROWS)))
		return false;
	if (has_sign && *span->data == '-')
		number = -number;
	if (desc->flags & PANEL_SPEC_SIGNED && number >= room / 2)
		number -= room;
	if (number != (s32)number)
		return false;

	*span = panel_span(span->data + len, span->len - len);
	*value = (s32)number / (s32)desc->scale;
	return *value >= desc->min && *value <= desc->max;
}

/* Without a checksum, a byte too many is the only sign that one was damaged. */
static bool is_tail(const struct panel_model *model, const struct panel_reading *reading,
		    struct panel_span rest)
{
	return panel_codec_take(model->codec, &rest, panel_span_of(&reading->tail)) &&
	       (!rest.len || reading->open_ended || model->codec->checksummed);
}

static bool says(const struct panel_model *model, const struct panel_reading *reading,
		 struct panel_span rest, const struct panel_bytes *code)
{
	return code->len && panel_codec_take(model->codec, &rest, panel_span_of(code)) &&
	       is_tail(model, reading, rest);
}

static s32 find_in_list(const struct panel_model *model, const struct panel_prop_spec *desc,
			struct panel_span list)
{
	for (size_t at = 0; at < list.len; at += desc->choices[0].reply.len) {
		for (s32 i = 1; i < desc->n_choices; i++) {
			const struct panel_span code = panel_span_of(&desc->choices[i].reply);
			struct panel_span rest = panel_span(list.data + at, list.len - at);

			if (code.len && panel_codec_take(model->codec, &rest, code))
				return i;
		}
	}
	return 0;
}

/* *@value is PANEL_VALUE_UNKNOWN unless the reply gives one. */
enum panel_finding panel_prop_decode(const struct panel_model *model,
				     const struct panel_prop_spec *desc,
				     const struct panel_reading *reading, struct panel_span reply,
				     s32 *value)
{
	s32 number;

	*value = PANEL_VALUE_UNKNOWN;
	if (!panel_codec_take(model->codec, &reply, panel_span_of(&reading->head)) ||
	    reply.len <= reading->skip)
		return PANEL_FOUND_NOTHING;
	reply = panel_span(reply.data + reading->skip, reply.len - reading->skip);
	if (desc->flags & PANEL_SPEC_LIST) {
		*value = find_in_list(model, desc, reply);
		return PANEL_FOUND_VALUE;
	}

	for (const struct panel_code *code = desc->codes; code < desc->codes + desc->n_codes;
	     code++) {
		if (code->meaning > PANEL_MEANS_CHANGING ||
		    !says(model, reading, reply, &code->reply))
			continue;
		if (code->meaning == PANEL_MEANS_UNAVAILABLE)
			return PANEL_FOUND_UNAVAILABLE;
		*value = code->value;
		return code->meaning == PANEL_MEANS_CHANGING ? PANEL_FOUND_CHANGING :
							       PANEL_FOUND_VALUE;
	}
	for (s32 i = 0; i < desc->n_choices; i++) {
		if (says(model, reading, reply, &desc->choices[i].reply)) {
			*value = i;
			return PANEL_FOUND_VALUE;
		}
	}
	if (desc->n_choices)
		return PANEL_FOUND_UNLISTED;
	if (!take_number(&reply, desc, &number) || !is_tail(model, reading, reply))
		return PANEL_FOUND_UNAVAILABLE;
	*value = number;
	return PANEL_FOUND_VALUE;
}
