// SPDX-License-Identifier: LGPL-2.1-or-later
/* Text for people: buffers, escaping and suggestions. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disp_text.h"

/* Words are compared on this many characters. */
#define COMPARED 48

struct disp_buf disp_buf_on(char *text, size_t size)
{
	if (size)
		text[0] = '\0';
	return (struct disp_buf){ .text = text, .size = size, .cut = !size };
}

void disp_buf_add(struct disp_buf *buf, const char *format, ...)
{
	size_t room = buf->size - buf->len;
	va_list args;
	int len;

	if (buf->cut)
		return;
	va_start(args, format);
	len = vsnprintf(buf->text + buf->len, room, format, args);
	va_end(args);
	buf->cut = len < 0 || (size_t)len >= room;
	buf->len += buf->cut ? room - 1 : (size_t)len;
}

size_t disp_utf8_decode(const uint8_t *s, size_t len, uint32_t *code)
{
	static const uint32_t lowest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	uint32_t c;
	size_t n;

	if (!len)
		return 0;
	if (s[0] < 0x80) {
		*code = s[0];
		return 1;
	}
	n = s[0] >= 0xf0 ? 4 : s[0] >= 0xe0 ? 3 : 2;
	if (s[0] < 0xc2 || s[0] > 0xf4 || len < n)
		return 0;
	c = s[0] & (0x7fU >> n);
	for (size_t i = 1; i < n; i++) {
		if ((s[i] & 0xc0) != 0x80)
			return 0;
		c = c << 6 | (s[i] & 0x3f);
	}
	if (c < lowest[n] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		return 0;
	*code = c;
	return n;
}

/* Not a control, a line separator, or one that reverses the text around it. */
static bool is_printable(uint32_t c)
{
	return c >= 0x20 && !(c >= 0x7f && c < 0xa0) && !(c >= 0x2028 && c <= 0x202e) &&
	       !(c >= 0x2066 && c <= 0x2069);
}

void disp_buf_escape(struct disp_buf *buf, const void *data, size_t len)
{
	const uint8_t *s = data;

	for (size_t at = 0; at < len && !buf->cut;) {
		uint32_t code;
		size_t n = disp_utf8_decode(s + at, len - at, &code);

		if (!n || !is_printable(code)) {
			disp_buf_add(buf, "\\x%02x", s[at++]);
		} else if (buf->len + n < buf->size) {
			disp_buf_add(buf, "%.*s", (int)n, (const char *)s + at);
			at += n;
		} else {
			buf->cut = true;
		}
	}
}

char *disp_escape(const void *data, size_t len, char *out, size_t size)
{
	struct disp_buf buf = disp_buf_on(out, size);

	disp_buf_escape(&buf, data, len);
	return out;
}

int disp_copy_out(const char *text, char *out, size_t size)
{
	size_t needed = strlen(text) + 1;

	if (needed > size)
		return disp_fail(-ENOBUFS, "the value needs a buffer of %zu bytes, not %zu", needed,
				 size);
	memcpy(out, text, needed);
	return 0;
}

char *disp_trim(char *text)
{
	size_t len;

	text += strspn(text, " \t\r\n");
	len = strlen(text);
	while (len && strchr(" \t\r\n", text[len - 1]))
		len--;
	text[len] = '\0';
	return text;
}

static int lower(int c)
{
	return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

char *disp_lower(char *text)
{
	for (char *c = text; *c; c++)
		*c = (char)lower(*c);
	return text;
}

static int fold(int c)
{
	return c == '-' || c == ' ' ? '_' : lower(c);
}

bool disp_same_word(const char *a, const char *b)
{
	while (*a && fold(*a) == fold(*b)) {
		a++;
		b++;
	}
	return !*a && !*b;
}

static size_t least(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* Edits from one word to the other, where swapping two neighbours is one edit. */
static size_t edits(const char *a, const char *b)
{
	size_t na = strnlen(a, COMPARED), nb = strnlen(b, COMPARED);
	uint8_t d[COMPARED + 1][COMPARED + 1] = { { 0 } };

	for (size_t i = 0; i <= na; i++) {
		for (size_t j = 0; j <= nb; j++) {
			size_t best = i + j;

			if (i && j) {
				best = d[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
				best = least(best, least(d[i - 1][j], d[i][j - 1]) + 1);
			}
			if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
			    fold(a[i - 2]) == fold(b[j - 1]))
				best = least(best, d[i - 2][j - 2] + 1U);
			d[i][j] = (uint8_t)best;
		}
	}
	return d[na][nb];
}

/* A word that holds what was typed comes right after those that are one slip away. */
static size_t distance(const char *typed, const char *word)
{
	size_t n = edits(typed, word);

	if (n > 1 && strlen(typed) > 1 && strcasestr(word, typed))
		return COMPARED + n;
	return n * COMPARED;
}

char *disp_suggest(const char *typed, const char *const *words, size_t n, size_t most, char *out,
		   size_t size)
{
	struct disp_buf buf = disp_buf_on(out, size);
	size_t *far = calloc(n + 1, sizeof(*far));

	if (!far)
		return out;
	for (size_t i = 0; i < n; i++)
		far[i] = distance(typed, words[i]);
	for (size_t done = 0; done < least(n, most); done++) {
		size_t best = 0;

		for (size_t i = 1; i < n; i++)
			if (far[i] < far[best])
				best = i;
		disp_buf_add(&buf, "%s%s", done ? ", " : "", words[best]);
		far[best] = SIZE_MAX;
	}
	free(far);
	return out;
}

int disp_expand(const char *text, struct disp_buf *buf,
		int (*fill)(const char *name, const void *context, struct disp_buf *buf),
		const void *context)
{
	for (;;) {
		size_t len = strcspn(text, "{");
		char name[COMPARED];
		int err;

		disp_buf_add(buf, "%.*s", (int)len, text);
		text += len;
		if (!*text)
			return 0;
		len = strcspn(++text, "}");
		if (!text[len])
			return disp_fail(-EINVAL, "a closing } is missing");
		snprintf(name, sizeof(name), "%.*s", (int)len, text);
		err = fill(disp_trim(name), context, buf);
		if (err)
			return err;
		text += len + 1;
	}
}
