/* SPDX-License-Identifier: GPL-2.0 */
/* Reading days and times out of text in lower case. Each moves *@at past what it takes. */
#ifndef PANEL_SCAN_H
#define PANEL_SCAN_H

#include <errno.h>
#include <string.h>

#include <disp_ini.h>

#define SCAN_LETTERS "abcdefghijklmnopqrstuvwxyz"
#define SCAN_DIGITS "0123456789"

#define scan_fail(...) disp_fail(-EINVAL, __VA_ARGS__)

/* A command line has not been through the reader of files. */
static inline int scan_prepare(const char *text, char copy[DISP_INI_LINE_MAX])
{
	if (disp_copy_out(text, copy, DISP_INI_LINE_MAX))
		return scan_fail("it is longer than %d bytes", DISP_INI_LINE_MAX - 1);
	disp_ini_simplify(copy);
	return 0;
}

static inline void scan_skip(const char **at, const char *characters)
{
	*at += strspn(*at, characters);
}

/* Takes blanks and one of @words, which have '|' between them. A longer word does not match. */
static inline bool scan_word(const char **at, const char *words)
{
	const char *start = *at + strspn(*at, " \t");

	while (*words) {
		const size_t len = strcspn(words, "|");

		if (!strncmp(start, words, len) &&
		    !(strchr(SCAN_LETTERS, words[len - 1]) && strspn(start + len, SCAN_LETTERS))) {
			*at = start + len;
			return true;
		}
		words += len + !!words[len];
	}
	return false;
}

/* Takes up to @most digits, and returns how many. */
static inline int scan_number(const char **at, int most, int *number)
{
	int digits = 0;

	for (*number = 0; digits < most && **at >= '0' && **at <= '9'; digits++)
		*number = *number * 10 + *(*at)++ - '0';
	return digits;
}

/* Takes at least @least letters that start one of @names. Returns its index, or -1. */
static inline int scan_name(const char **at, const char *const *names, size_t count, size_t least)
{
	const char *start = *at + strspn(*at, " \t");
	const size_t len = strspn(start, SCAN_LETTERS);

	for (size_t i = 0; i < count && len >= least; i++) {
		if (!strncasecmp(start, names[i], len)) {
			*at = start + len + (start[len] == '.' && start[len + 1] != '.');
			return (int)i;
		}
	}
	return -1;
}

#endif
