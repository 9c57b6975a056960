// SPDX-License-Identifier: LGPL-2.1-or-later
/* Numbers, switches and lists as people type them. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "disp_text.h"

#define DIGITS "0123456789"

int disp_parse_int(const char *text, long min, long max, long *value)
{
	const char *digits = text + (*text == '+' || *text == '-');
	long number;

	if (!*digits || digits[strspn(digits, DIGITS)])
		return disp_fail(-EINVAL, "'%.64s' is not a whole number; use %ld to %ld", text,
				 min, max);
	errno = 0;
	number = strtol(text, NULL, 10);
	if (errno || number < min || number > max)
		return disp_fail(-ERANGE, "%.64s is out of range; use %ld to %ld", text, min, max);
	*value = number;
	return 0;
}

int disp_parse_bool(const char *text, bool *value)
{
	static const char *const words[] = { "no", "yes", "off", "on", "false", "true", "0", "1" };

	for (size_t i = 0; i < DISP_COUNT(words); i++) {
		if (disp_same_word(text, words[i])) {
			*value = i % 2;
			return 0;
		}
	}
	return disp_fail(-EINVAL, "'%.64s' is neither yes nor no", text);
}

int disp_check_name(const char *name, const char *extra, size_t max)
{
	size_t len = 0;

	while (name[len] && (strchr("abcdefghijklmnopqrstuvwxyz0123456789_", name[len]) ||
			     strchr(extra, name[len])))
		len++;
	if (!len || len > max || name[len])
		return disp_fail(-EINVAL, "'%.64s' is not a name: 1 to %zu of a-z 0-9 _%s", name,
				 max, extra);
	return 0;
}

/* Reads "3", "3-5" or "3 .. 5" and moves past it. */
static bool take_span(const char **at, unsigned long *first, unsigned long *last)
{
	char *end;

	if (!strspn(*at, DIGITS))
		return false;
	*first = strtoul(*at, &end, 10);
	*last = *first;
	end += strspn(end, " \t");
	if (*end == '-' || !strncmp(end, "..", 2)) {
		end += *end == '-' ? 1 : 2;
		end += strspn(end, " \t");
		if (!strspn(end, DIGITS))
			return false;
		*last = strtoul(end, &end, 10);
	}
	*at = end;
	return true;
}

int disp_parse_ids(const char *text, unsigned int min, unsigned int max, uint8_t *ids, size_t size)
{
	static const char between[] = " \t,;[]\"'";
	bool seen[UINT8_MAX + 1] = { false };
	const char *at = text + strspn(text, between);
	unsigned long first, last;
	size_t n = 0;

	do {
		if (!take_span(&at, &first, &last))
			return disp_fail(-EINVAL, "'%.64s' is not a list of IDs such as 1-4,7",
					 text);
		if (first > last)
			return disp_fail(-EINVAL, "the IDs %lu-%lu run backwards", first, last);
		if (first < min || last > max || last > UINT8_MAX)
			return disp_fail(-ERANGE, "ID %lu is out of range; use %u to %u",
					 first < min ? first : last, min, max);
		for (; first <= last; first++) {
			if (seen[first])
				return disp_fail(-EINVAL, "ID %lu is listed twice", first);
			seen[first] = true;
		}
		at += strspn(at, between);
	} while (*at);

	for (size_t id = 0; id < DISP_COUNT(seen); id++) {
		if (!seen[id])
			continue;
		if (n == size)
			return disp_fail(-ERANGE, "too many IDs; the limit is %zu", size);
		ids[n++] = (uint8_t)id;
	}
	return (int)n;
}

char *disp_format_ids(const uint8_t *ids, size_t n_ids, char text[DISP_IDS_SIZE])
{
	struct disp_buf list = disp_buf_on(text, DISP_IDS_SIZE);

	for (size_t first = 0, last = 0; first < n_ids; first = ++last) {
		while (last + 1 < n_ids && ids[last + 1] == ids[last] + 1)
			last++;
		disp_buf_add(&list, "%s%u", first ? "," : "", ids[first]);
		if (last > first)
			disp_buf_add(&list, "-%u", ids[last]);
	}
	return text;
}
