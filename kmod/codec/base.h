/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * All that the codecs and the scheduler may use. They do no I/O, read no clock
 * and allocate nothing, so they also run in user space and in virtual time.
 */
#ifndef PANEL_BASE_H
#define PANEL_BASE_H

#ifdef __KERNEL__
#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/list.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>
#else
#include "kshim.h"
#endif

#include "../uapi/linux/panel.h"

/* Bytes that someone else owns. */
struct panel_span {
	const u8 *data;
	size_t len;
};

static inline struct panel_span panel_span(const void *data, size_t len)
{
	return (struct panel_span){ .data = data, .len = len };
}

#define PANEL_TEXT(literal) panel_span(literal, sizeof(literal) - 1)

/* Of a struct panel_bytes or a struct panel_string. */
#define panel_span_of(counted)                   \
	({                                       \
		typeof(counted) of_ = (counted); \
		panel_span(of_->data, of_->len); \
	})

static inline bool panel_span_starts(struct panel_span span, struct panel_span head)
{
	return span.len >= head.len && !memcmp(span.data, head.data, head.len);
}

static inline bool panel_span_equal(struct panel_span a, struct panel_span b)
{
	return a.len == b.len && panel_span_starts(a, b);
}

/* Takes @head off the front of @span, if it is there. */
static inline bool panel_span_take(struct panel_span *span, struct panel_span head)
{
	if (!panel_span_starts(*span, head))
		return false;
	span->data += head.len;
	span->len -= head.len;
	return true;
}

/* Not isprint(): the kernel's takes Latin-1 too. */
static inline bool panel_is_printable(u8 byte)
{
	return byte >= 0x20 && byte <= 0x7e;
}

static inline bool panel_is_text(struct panel_span span)
{
	for (size_t i = 0; i < span.len; i++)
		if (!panel_is_printable(span.data[i]))
			return false;
	return true;
}

static inline u8 panel_upper(u8 byte)
{
	return byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte;
}

/* A result of 16 or more is no digit of any text encoding. */
static inline u32 panel_digit_value(u8 byte)
{
	if (byte >= '0' && byte <= '9')
		return byte - '0';
	byte |= 0x20;
	return byte >= 'a' ? byte - 'a' + 10 : 16;
}

static inline u32 panel_encoding_base(enum panel_encoding encoding)
{
	if (encoding == PANEL_ENCODING_BINARY)
		return 256;
	return encoding == PANEL_ENCODING_HEX ? 16 : 10;
}

static inline bool panel_bytes_valid(const struct panel_bytes *bytes)
{
	return bytes->len <= PANEL_BYTES_MAX &&
	       !memchr_inv(bytes->data + bytes->len, 0, PANEL_BYTES_MAX - bytes->len);
}

/* Copies @span to @out and returns where it ends. */
static inline u8 *panel_span_put(u8 *out, struct panel_span span)
{
	memcpy(out, span.data, span.len);
	return out + span.len;
}

/* Of a valid enum panel_prop. */
static inline const char *panel_prop_name(u32 prop)
{
	static const char *const names[] = {
		[PANEL_PROP_POWER] = "power",
		[PANEL_PROP_INPUT] = "input",
		[PANEL_PROP_VOLUME] = "volume",
		[PANEL_PROP_MUTE] = "mute",
		[PANEL_PROP_VIDEO_MUTE] = "video_mute",
		[PANEL_PROP_BACKLIGHT] = "backlight",
		[PANEL_PROP_ASPECT] = "aspect",
		[PANEL_PROP_SIGNAL] = "signal",
		[PANEL_PROP_TEMPERATURE] = "temperature",
	};

	return names[prop];
}

#endif
