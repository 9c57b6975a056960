// SPDX-License-Identifier: GPL-2.0
/* Text that is safe for a terminal: lines, errors, progress and tables. */
#include <json.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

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
	va_list args;
	char *text;

	va_start(args, format);
	text = xvasprintf(format, args);
	va_end(args);
	return text;
}

/* The length of the UTF-8 character at @at, or 0 if it is malformed. */
static size_t decode(const unsigned char *at, size_t left, uint32_t *code)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t len = at[0] >= 0xf0 ? 4 : at[0] >= 0xe0 ? 3 : 2;

	*code = at[0];
	if (at[0] < 0x80)
		return 1;
	if (at[0] < 0xc0 || at[0] > 0xf4 || len > left)
		return 0;
	*code &= 0x7fU >> len;
	for (size_t i = 1; i < len; i++) {
		if ((at[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (at[i] & 0x3f);
	}
	if (*code < least[len] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return len;
}

/* C0, DEL and C1, and the marks that reorder or break a line. */
static bool is_control(uint32_t code)
{
	return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
	       (code >= 0x2066 && code <= 0x2069);
}

static char *escape_bytes(const unsigned char *at, size_t left, bool keep_c0)
{
	char *text = xcalloc(left + 1, 4);
	char *out = text;

	while (left) {
		uint32_t code;
		size_t len = decode(at, left, &code);

		if (len && (!is_control(code) || (keep_c0 && code < 0x20))) {
			out = mempcpy(out, at, len);
		} else {
			out += snprintf(out, 5, "\\x%02x", *at);
			len = 1;
		}
		at += len;
		left -= len;
	}
	return text;
}

char *escape(const void *bytes, size_t len)
{
	return escape_bytes(bytes, len, false);
}

static PRINTF_LIKE(1, 0) char *format_escaped(const char *format, va_list args)
{
	char *raw = xvasprintf(format, args);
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

static void put_line(FILE *file, const char *prefix, const char *text)
{
	pthread_mutex_lock(&output_lock);
	erase_progress();
	/* Keep the order when both streams go to one pipe. */
	if (file == stderr)
		fflush(stdout);
	fprintf(file, "%s%s\n", prefix, text);
	pthread_mutex_unlock(&output_lock);
}

static PRINTF_LIKE(3, 0) void vput_line(FILE *file, const char *prefix, const char *format,
					va_list args)
{
	char *text = format_escaped(format, args);

	put_line(file, prefix, text);
	free(text);
}

void print_line(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vput_line(stdout, "", format, args);
	va_end(args);
}

void fprint_line(FILE *file, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vput_line(file, "", format, args);
	va_end(args);
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vput_line(stderr, "panelctl: ", format, args);
	va_end(args);
}

int fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vput_line(stderr, "panelctl: ", format, args);
	va_end(args);
	return EXIT_FAILURE;
}

void progress(const char *format, ...)
{
	struct winsize size;
	va_list args;
	char *text;

	if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size))
		return;
	va_start(args, format);
	text = format_escaped(format, args);
	va_end(args);
	pthread_mutex_lock(&output_lock);
	/* A line that wraps could not be erased. */
	fprintf(stderr, "\r%.*s\033[K", size.ws_col ? size.ws_col - 1 : 79, text);
	progress_shown = true;
	pthread_mutex_unlock(&output_lock);
	free(text);
}

void progress_clear(void)
{
	pthread_mutex_lock(&output_lock);
	erase_progress();
	pthread_mutex_unlock(&output_lock);
}

struct json_object *json_text(const char *text)
{
	struct json_object *value;
	char *valid;

	if (!text)
		return NULL;
	/* json-c escapes C0 itself, and passes everything else through. */
	valid = escape_bytes((const unsigned char *)text, strlen(text), true);
	value = checked(json_object_new_string(valid));
	free(valid);
	return value;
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

	put_line(stdout, "", checked((void *)text));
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
	va_list args;

	table->cells = xreallocarray(table->cells, table->count + 1, sizeof(*table->cells));
	va_start(args, format);
	table->cells[table->count++] = format_escaped(format, args);
	va_end(args);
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
