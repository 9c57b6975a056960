/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Internal: error messages, and text to and from people. */
#ifndef DISP_TEXT_H
#define DISP_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DISP_PRINTF(f, a) __attribute__((format(printf, f, a)))
#define DISP_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define DISP_MESSAGE_SIZE 1024

/*
 * Sets disp_error_message(), with control bytes escaped. That message may be one
 * of the arguments, to put context before it.
 */
void disp_set_error(const char *format, ...) DISP_PRINTF(1, 2);
/* The same, with the value @err. A macro, so that static analysis sees that value. */
#define disp_fail(err, ...) (disp_set_error(__VA_ARGS__), (err))
#define disp_no_memory() disp_fail(-ENOMEM, "out of memory")

/* Text in a caller's buffer. What does not fit is cut off, and @cut says so. */
struct disp_buf {
	char *text;
	size_t size;
	size_t len;
	bool cut;
};

struct disp_buf disp_buf_on(char *text, size_t size);
void disp_buf_add(struct disp_buf *buf, const char *format, ...) DISP_PRINTF(2, 3);
/* Printable ASCII and UTF-8 stay; all else becomes \xNN. */
void disp_buf_escape(struct disp_buf *buf, const void *data, size_t len);
/* The same into @out, which it returns. */
char *disp_escape(const void *data, size_t len, char *out, size_t size);
/* Copies a result to a caller of the library: 0, or -ENOBUFS. */
int disp_copy_out(const char *text, char *out, size_t size);

/* The length of the UTF-8 character at @s, or 0 if there is none. */
size_t disp_utf8_decode(const uint8_t *s, size_t len, uint32_t *code);

/* Cuts blanks off both ends, in place. */
char *disp_trim(char *text);
/* Lowers ASCII letters in place, whatever the locale. */
char *disp_lower(char *text);
/* Equal but for letter case, and for '-' or ' ' in place of '_'. */
bool disp_same_word(const char *a, const char *b);

/* Writes "a, b, c": up to @most of @words, the nearest to @typed first. Returns @out. */
char *disp_suggest(const char *typed, const char *const *words, size_t n, size_t most, char *out,
		   size_t size);

/* Copies @text to @buf, and has @fill write what stands for each {name}. */
int disp_expand(const char *text, struct disp_buf *buf,
		int (*fill)(const char *name, const void *context, struct disp_buf *buf),
		const void *context);

/* These fail with -EINVAL or -ERANGE, and a message that quotes the text. */

/* Decimal, also with leading zeros or a sign. */
int disp_parse_int(const char *text, long min, long max, long *value);
/* 1 to @max of a-z 0-9 _ and @extra. */
int disp_check_name(const char *name, const char *extra, size_t max);
/* yes/no, on/off, true/false, 1/0. */
int disp_parse_bool(const char *text, bool *value);
/*
 * "1-9", "1, 2, 5..7", "[1 2 3]": IDs within @min..@max (at most 255), none
 * twice, at most @size. Returns their number; @ids is sorted.
 */
int disp_parse_ids(const char *text, unsigned int min, unsigned int max, uint8_t *ids, size_t size);

/* Holds any list of IDs. */
#define DISP_IDS_SIZE 1024
/* The reverse, for sorted @ids: "1-4,7". Returns @text. */
char *disp_format_ids(const uint8_t *ids, size_t n_ids, char text[DISP_IDS_SIZE]);

#endif /* DISP_TEXT_H */
