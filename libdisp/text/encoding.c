// SPDX-License-Identifier: LGPL-2.1-or-later
/* Text files as editors and word processors save them. */
#include <stdlib.h>
#include <string.h>

#include "disp_ini.h"

static char *put_utf8(char *out, uint32_t c)
{
	static const uint8_t lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);

	*out++ = (char)(lead[more] | c >> (6 * more));
	while (more--)
		*out++ = (char)(0x80 | ((c >> (6 * more)) & 0x3f));
	return out;
}

int disp_ini_utf16_high(const uint8_t *s, size_t len)
{
	if (len < 2)
		return -1;
	if (s[0] == 0xff && s[1] == 0xfe)
		return 1;
	if (s[0] == 0xfe && s[1] == 0xff)
		return 0;
	/* Without a mark: a file of ours starts with ASCII. */
	if (len >= 4 && s[0] && !s[1] && s[2] && !s[3])
		return 1;
	if (len >= 4 && !s[0] && s[1] && !s[2] && s[3])
		return 0;
	return -1;
}

static uint32_t unit_at(const uint8_t *s, int high)
{
	return (uint32_t)s[high] << 8 | s[!high];
}

/* A lone surrogate passes through as bad UTF-8, to be refused with its line. */
static char *from_utf16(char *out, const uint8_t *s, size_t len, int high)
{
	for (size_t at = 0; at + 1 < len; at += 2) {
		uint32_t c = unit_at(s + at, high);
		uint32_t next = at + 3 < len ? unit_at(s + at + 2, high) : 0;

		if ((c & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
			c = 0x10000 + ((c & 0x3ff) << 10 | (next & 0x3ff));
			at += 2;
		}
		out = put_utf8(out, c);
	}
	return out;
}

static unsigned int count_lines(const char *text)
{
	unsigned int lines = 1;

	for (; *text; text++)
		lines += *text == '\n' || (*text == '\r' && text[1] != '\n');
	return lines;
}

int disp_ini_decode(const char *path, const void *data, size_t len, char **text)
{
	int high = disp_ini_utf16_high(data, len);
	char *out = calloc(2 * len + 1, 1), *end = out;
	const char *cause = NULL;

	if (!out)
		return disp_no_memory();
	if (high >= 0)
		end = from_utf16(out, data, len, high);
	else if (len)
		end = mempcpy(out, data, len);

	/* DOS tools end a file with Ctrl-Z. */
	if (end > out && end[-1] == 0x1a)
		*--end = '\0';
	if (out + strlen(out) != end)
		cause = "a NUL byte: this is not a text file";
	else if (high >= 0 && len % 2)
		cause = "the UTF-16 text ends in mid-character";
	if (cause) {
		disp_set_error("%s:%u: %s; save it as UTF-8", path, count_lines(out), cause);
		free(out);
		return -EINVAL;
	}
	*text = out;
	return 0;
}

/* NULL if there is none. A lone byte is taken to be of Windows-1252. */
static const char *plain_twin(uint32_t c, bool is_byte)
{
	static const struct {
		uint32_t first, last;
		uint8_t legacy_first, legacy_last;
		const char *twin;
	} twins[] = {
		{ 0x00a0, 0x00a0, 0xa0, 0xa0, " " },  { 0x2000, 0x200a, 0, 0, " " },
		{ 0x202f, 0x202f, 0, 0, " " },	      { 0x3000, 0x3000, 0, 0, " " },
		{ 0x200b, 0x200b, 0, 0, "" },	      { 0x200e, 0x200f, 0, 0, "" },
		{ 0xfeff, 0xfeff, 0, 0, "" },	      { 0x2010, 0x2015, 0x96, 0x97, "-" },
		{ 0x2212, 0x2212, 0, 0, "-" },	      { 0x2018, 0x201b, 0x91, 0x92, "'" },
		{ 0x201c, 0x201f, 0x93, 0x94, "\"" },
	};

	for (size_t i = 0; i < DISP_COUNT(twins); i++)
		if (is_byte ? c >= twins[i].legacy_first && c <= twins[i].legacy_last :
			      c >= twins[i].first && c <= twins[i].last)
			return twins[i].twin;
	return NULL;
}

void disp_ini_simplify(char *line)
{
	const uint8_t *in = (const uint8_t *)line, *end = in + strlen(line);

	while (in < end) {
		uint32_t c = *in;
		size_t n = disp_utf8_decode(in, (size_t)(end - in), &c);
		const char *twin = c < 0x80 ? NULL : plain_twin(c, !n);

		n += !n;
		if (!twin) {
			memmove(line, in, n);
			line += n;
		} else if (*twin) {
			*line++ = *twin;
		}
		in += n;
	}
	*line = '\0';
}
