/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything that panelctl prints. Text from users, files and displays passes
 * through here so that it cannot steer a terminal or break a JSON parser.
 * Any thread may call these.
 */
#ifndef PANELCTL_OUTPUT_H
#define PANELCTL_OUTPUT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <disp_cleanup.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* These end the program when memory runs out. */
void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *old, size_t count, size_t size);
char *xstrdup(const char *text);
char *xasprintf(const char *format, ...) PRINTF_LIKE(1, 2);
char *xvasprintf(const char *format, va_list args) PRINTF_LIKE(1, 0);
/* The same for the "..." of the calling function, which follows its parameter @format. */
#define xformat_args(format)                       \
	({                                         \
		va_list args_;                     \
		char *text_;                       \
		va_start(args_, format);           \
		text_ = xvasprintf(format, args_); \
		va_end(args_);                     \
		text_;                             \
	})
/* Grows @array, which has @count items, and stores one more at its end. */
#define APPEND(array, count, ...)                                              \
	do {                                                                   \
		(array) = xreallocarray(array, (count) + 1, sizeof(*(array))); \
		(array)[(count)++] = (__VA_ARGS__);                            \
	} while (0)

/* A copy, to be freed, with control characters and bytes that are not UTF-8 as \xNN. */
char *escape(const void *bytes, size_t len);

/* Prints the escaped text and then a newline, so @format holds none. */
void fprint_line(FILE *file, const char *format, ...) PRINTF_LIKE(2, 3);
#define print_line(...) fprint_line(stdout, __VA_ARGS__)

/* One escaped line on stderr, "panelctl: SUBJECT: CAUSE; REMEDY" by custom. */
#define note(...) fprint_line(stderr, "panelctl: " __VA_ARGS__)
/* The same, with the value EXIT_FAILURE. */
#define fail(...)                  \
	({                         \
		note(__VA_ARGS__); \
		EXIT_FAILURE;      \
	})

/* A line on stderr that the next one replaces. Nothing unless stderr is a terminal. */
void progress(const char *format, ...) PRINTF_LIKE(1, 2);
/* The functions above do this themselves. */
void progress_clear(void);
/* Flushes stdout. Gives @status, or EXIT_FAILURE if output was lost. */
int output_finish(int status);

/* Objects and arrays are json-c's. A NULL @text is null; bytes that are not UTF-8 become \xNN. */
struct json_object;

struct json_object *json_text(const char *text);
void json_add_text(struct json_object *object, const char *key, const char *text);
void json_add_int(struct json_object *object, const char *key, int64_t number);
void json_add_bool(struct json_object *object, const char *key, bool flag);
/* These print and free @value: indented, or as one flushed line of a stream. */
void json_print(struct json_object *value);
void json_print_line(struct json_object *value);

/* Columns, as wide as their widest cell. Start from { .columns = N }. */
struct table {
	size_t columns;
	size_t count;
	char **cells;
};

/* Adds the next cell, row by row. */
void table_add(struct table *table, const char *format, ...) PRINTF_LIKE(2, 3);
/* Prints it and frees the cells. */
void table_print(struct table *table);

#endif
