/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Internal: the one reader of model, configuration and dump files.
 *
 * It takes UTF-8 and UTF-16, any line ends, indentation, "key = value" or
 * "key: value", and comments from a '#' or ';' that starts a line or follows a
 * blank. Typographic blanks, quotes and dashes count as their ASCII twins. A
 * value in '...' is taken as it is; one in "..." may hold \" and \\.
 *
 * It refuses, as "FILE:LINE: cause": a key before any section, a repeated key or
 * section, control bytes, and anything past the limits below.
 */
#ifndef DISP_INI_H
#define DISP_INI_H

#include <errno.h>
#include <stddef.h>

#include "disp_cleanup.h"
#include "disp_text.h"

#define DISP_INI_FILE_MAX (1024 * 1024)
#define DISP_INI_LINE_MAX 4096
/* Of a key or a section's name. */
#define DISP_INI_NAME_MAX 48
/* Of sections in a file, and of keys in a section. */
#define DISP_INI_ITEMS_MAX 2048
#define DISP_INI_INCLUDED (2U * DISP_INI_FILE_MAX)

struct disp_ini_entry {
	/* In lower case, with '_' for '-' and for blanks. */
	char *key;
	/* Without quotes and comment; may be empty. */
	char *value;
	unsigned int line;
	/* Of a lenient key: what follows a semicolon as a comment, and its mistake; or NULL. */
	char *comment, *mistake;
};

struct disp_ini_section {
	/* In lower case, without quotes, with single blanks between words. */
	char *name;
	unsigned int line;
	struct disp_ini_entry *entries;
	size_t n_entries;
};

struct disp_ini {
	char *path;
	/* The file whose lines are numbered from DISP_INI_INCLUDED, or NULL. */
	char *included;
	/* In the file's order, empty ones too. */
	struct disp_ini_section *sections;
	size_t n_sections;
};

/* A malformed file gives -EINVAL. Pipes such as /dev/stdin work. */
int disp_ini_read(const char *path, struct disp_ini **ini);
/* The same from memory; @path is for messages. */
int disp_ini_parse(const char *path, const void *data, size_t len, struct disp_ini **ini);
/*
 * The same, but a mistake on the line of a key that is @lenient, or a line that cannot be
 * parsed just after it, is noted in its entry and spoils nothing else.
 */
int disp_ini_read_leniently(const char *path, bool (*lenient)(const char *key),
			    struct disp_ini **ini);
int disp_ini_parse_leniently(const char *path, const void *data, size_t len,
			     bool (*lenient)(const char *key), struct disp_ini **ini);
void disp_ini_free(struct disp_ini *ini);
DEFINE_FREE(disp_ini_free, struct disp_ini *)
/*
 * Puts the file at @path in front of @ini, once. Sections of one name are
 * joined, and of two keys of one name the value of @ini stands.
 */
int disp_ini_include(struct disp_ini *ini, const char *path);

/* NULL if there is none. */
const struct disp_ini_section *disp_ini_find_section(const struct disp_ini *ini, const char *name);
const struct disp_ini_entry *disp_ini_find(const struct disp_ini_section *section, const char *key);

/* Refuses the first key that is not among @keys, and names the nearest that are. */
int disp_ini_check_keys(const struct disp_ini *ini, const struct disp_ini_section *section,
			const char *const *keys, size_t n);

/* Sets the message "FILE:LINE: ...", as disp_fail() does, and is -EINVAL. */
#define disp_ini_fail(ini, line, format, ...)                             \
	disp_fail(-EINVAL, "%s:%u: " format, disp_ini_path_of(ini, line), \
		  (unsigned int)(line) % DISP_INI_INCLUDED, ##__VA_ARGS__)

static inline const char *disp_ini_path_of(const struct disp_ini *ini, unsigned int line)
{
	return line >= DISP_INI_INCLUDED ? ini->included : ini->path;
}

/* Writes @value so that it is read back unchanged: in quotes if need be. Returns @out. */
char *disp_ini_quote(const char *value, char *out, size_t size);

/* Where the high byte of each UTF-16 unit is, or -1 for text in bytes. */
int disp_ini_utf16_high(const uint8_t *s, size_t len);
/* For the reader: a file's bytes with UTF-16 turned to UTF-8. free() the result. */
int disp_ini_decode(const char *path, const void *data, size_t len, char **text);
/* For the reader: turns typographic characters in one line to ASCII, in place. */
void disp_ini_simplify(char *line);

#endif /* DISP_INI_H */
