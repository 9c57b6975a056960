// SPDX-License-Identifier: GPL-2.0
/* Small buffers of bytes, and text that stands for bytes or numbers. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

void sim_append(struct sim_bytes *bytes, const void *data, size_t len)
{
	len = sim_sooner(len, sizeof(bytes->data) - bytes->len);
	memcpy(bytes->data + bytes->len, data, len);
	bytes->len += len;
}

void sim_append_byte(struct sim_bytes *bytes, uint8_t byte)
{
	sim_append(bytes, &byte, 1);
}

void sim_append_text(struct sim_bytes *bytes, const char *format, ...)
{
	char text[sizeof(bytes->data)];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	sim_append(bytes, text, strlen(text));
}

/* Appends up to @most bytes that @hex spells without blanks. */
void sim_append_hex(struct sim_bytes *bytes, const char *hex, size_t most)
{
	for (; most && sim_hex_byte(hex) >= 0; most--, hex += 2)
		sim_append_byte(bytes, sim_hex_byte(hex));
}

uint8_t sim_xor(const struct sim_bytes *bytes)
{
	uint8_t sum = 0;

	for (size_t i = 0; i < bytes->len; i++)
		sum ^= bytes->data[i];
	return sum;
}

void sim_pack_hex(const uint8_t *data, size_t len, char *hex)
{
	*hex = '\0';
	for (size_t i = 0; i < len; i++)
		sim_hex(data + i, 1, hex + 2 * i);
}

bool sim_parse_hex(const char *text, struct sim_bytes *bytes)
{
	bytes->len = 0;
	for (text += strspn(text, " "); *text; text += 2 + strspn(text + 2, " ")) {
		const char pair[3] = { text[0], text[1] };

		if (!isxdigit((unsigned char)pair[0]) || !isxdigit((unsigned char)pair[1]) ||
		    bytes->len == sizeof(bytes->data))
			return false;
		sim_append_byte(bytes, strtoul(pair, NULL, 16));
	}
	return bytes->len;
}

bool sim_printable(const uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (data[i] < 0x20 || data[i] > 0x7e)
			return false;
	return true;
}

void sim_hex(const uint8_t *bytes, size_t len, char *text)
{
	static const char digits[] = "0123456789ABCDEF";

	for (size_t i = 0; i < len; i++) {
		if (i)
			*text++ = ' ';
		*text++ = digits[bytes[i] >> 4];
		*text++ = digits[bytes[i] & 15];
	}
	*text = '\0';
}

bool sim_number(const char *text, uint32_t max, uint32_t *number)
{
	size_t len = strspn(text, "0123456789");
	unsigned long long value = strtoull(text, NULL, 10);

	if (!len || text[len] || value > max)
		return false;
	*number = value;
	return true;
}

char *sim_word(char **text)
{
	char *word = *text + strspn(*text, " \t");
	char *end = word + strcspn(word, " \t");

	*text = *end ? end + 1 : end;
	*end = '\0';
	return word;
}
