// SPDX-License-Identifier: GPL-2.0
/* Text that is safe for a terminal: lines, errors, progress and tables. */
#include <errno.h>
#include <json.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "disp_text.h"
#include "output.h"

/* Guards progress_shown, and keeps lines of different threads apart. */
static pthread_mutex_t output_lock = PTHREAD_MUTEX_INITIALIZER;
static bool progress_shown;

static void *checked(void *memory)
{
	if (!memory) {
		fputs("panelctl: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return checked(calloc(count ? count : 1, size));
}

void *xreallocarray(void *old, size_t count, size_t size)
{
	return checked(reallocarray(old, count ? count : 1, size));
}

char *xstrdup(const char *text)
{
	return checked(strdup(text));
}

char *xvasprintf(const char *format, va_list args)
{
	char *text;

	return checked(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *xasprintf(const char *format, ...)
{
	return xformat_args(format);
}

char *escape(const void *bytes, size_t len)
{
	const size_t size = len * strlen("\\xNN") + 1;

	return disp_escape(bytes, len, xcalloc(size, 1), size);
}

/* json-c escapes C0 itself, and passes everything else through. */
static char *escape_for_json(const char *text)
{
	const size_t size = strlen(text) * strlen("\\xNN") + 1;
	struct disp_buf buf = disp_buf_on(xcalloc(size, 1), size);

	while (*text) {
		size_t len = 0;

		while ((unsigned char)text[len] >= ' ')
			len++;
		disp_buf_escape(&buf, text, len);
		text += len;
		if (*text)
			disp_buf_add(&buf, "%c", *text++);
	}
	return buf.text;
}

static char *escape_and_free(char *raw)
{
	char *text = escape(raw, strlen(raw));

	free(raw);
	return text;
}

static void erase_progress(void)
{
	if (progress_shown)
		fputs("\r\033[K", stderr);
	progress_shown = false;
}

static void put_line(FILE *file, const char *text)
{
	pthread_mutex_lock(&output_lock);
	erase_progress();
	/* Keep the order when both streams go to one pipe. */
	if (file == stderr)
		fflush(stdout);
	fprintf(file, "%s\n", text);
	pthread_mutex_unlock(&output_lock);
}

void fprint_line(FILE *file, const char *format, ...)
{
	char *text __free(free) = escape_and_free(xformat_args(format));

	put_line(file, text);
}

void progress(const char *format, ...)
{
	char *text __free(free) = escape_and_free(xformat_args(format));
	struct winsize size;

	if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size))
		return;
	pthread_mutex_lock(&output_lock);
	/* A line that wraps could not be erased. */
	fprintf(stderr, "\r%.*s\033[K", size.ws_col ? size.ws_col - 1 : 79, text);
	progress_shown = true;
	pthread_mutex_unlock(&output_lock);
}

void progress_clear(void)
{
	pthread_mutex_lock(&output_lock);
	erase_progress();
	pthread_mutex_unlock(&output_lock);
}

int output_finish(int status)
{
	progress_clear();
	/* A dump cut short by a full disk must not pass for a good one. */
	if (fflush(stdout))
		return fail("cannot write the output: %s", strerror(errno));
	if (ferror(stdout))
		return fail("cannot write the output");
	return status;
}

struct json_object *json_text(const char *text)
{
	char *valid __free(free) = text ? escape_for_json(text) : NULL;

	return valid ? checked(json_object_new_string(valid)) : NULL;
}

void json_add_text(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, json_text(text));
}

void json_add_int(struct json_object *object, const char *key, int64_t number)
{
	json_object_object_add(object, key, checked(json_object_new_int64(number)));
}

void json_add_bool(struct json_object *object, const char *key, bool flag)
{
	json_object_object_add(object, key, checked(json_object_new_boolean(flag)));
}

static void put_json(struct json_object *value, int style)
{
	const char *text = json_object_to_json_string_ext(value,
							  style | JSON_C_TO_STRING_NOSLASHESCAPE);

	put_line(stdout, checked((void *)text));
	json_object_put(value);
}

void json_print(struct json_object *value)
{
	put_json(value, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED);
}

void json_print_line(struct json_object *value)
{
	put_json(value, JSON_C_TO_STRING_PLAIN);
	fflush(stdout);
}

void table_add(struct table *table, const char *format, ...)
{
	APPEND(table->cells, table->count, escape_and_free(xformat_args(format)));
}

void table_print(struct table *table)
{
	size_t *widths = xcalloc(table->columns, sizeof(*widths));
	size_t pad = 0;

	progress_clear();
	for (size_t i = 0; i < table->count; i++)
		if (strlen(table->cells[i]) > widths[i % table->columns])
			widths[i % table->columns] = strlen(table->cells[i]);
	for (size_t i = 0; i < table->count; i++) {
		char *cell = table->cells[i];

		/* Padding waits for the next text, so that no line ends in blanks. */
		if (*cell) {
			printf("%*s%s", (int)pad, "", cell);
			pad = 0;
		}
		pad += widths[i % table->columns] - strlen(cell) + 2;
		if ((i + 1) % table->columns == 0) {
			putchar('\n');
			pad = 0;
		}
		free(cell);
	}
	free(widths);
	free(table->cells);
	*table = (struct table){ .columns = table->columns };
}
