// SPDX-License-Identifier: LGPL-2.1-or-later
/* The reader of INI files. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "disp_ini.h"

#define BLANKS " \t"

struct reader {
	struct disp_ini *ini;
	char *rest;
	unsigned int line;
};

#define reader_fail(r, ...) disp_ini_fail((r)->ini, (r)->line, __VA_ARGS__)

static char *take_line(struct reader *r)
{
	char *line = r->rest, *end = line + strcspn(line, "\r\n");

	r->rest = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
	*end = '\0';
	r->line++;
	return line;
}

static bool is_comment(const char *text)
{
	return !*text || *text == '#' || *text == ';';
}

static int check_characters(struct reader *r, const char *text)
{
	size_t len = strlen(text), n;
	uint32_t c;

	for (size_t at = 0; at < len; at += n) {
		n = disp_utf8_decode((const uint8_t *)text + at, len - at, &c);
		if (!n)
			return reader_fail(r, "'%.64s' is not UTF-8; save the file as UTF-8", text);
		if ((c < 0x20 && c != '\t') || c == 0x7f)
			return reader_fail(r, "'%.64s' holds a control character; remove it", text);
	}
	return 0;
}

/* Takes the quotes and the comment off *@value, in place. */
static int clean_value(struct reader *r, char **value)
{
	char *in = *value + strspn(*value, BLANKS), *out = *value;
	char quote = *in;

	if (quote != '"' && quote != '\'') {
		for (in = *value; *in; in++)
			if (strchr(BLANKS, in[0]) && is_comment(in + 1))
				break;
		*in = '\0';
		*value = disp_trim(*value);
		return check_characters(r, *value);
	}
	for (in++; *in != quote; in++) {
		if (!*in)
			return reader_fail(r, "the closing %c is missing", quote);
		if (quote == '"' && *in == '\\' && (in[1] == '"' || in[1] == '\\'))
			in++;
		*out++ = *in;
	}
	in += 1 + strspn(in + 1, BLANKS);
	if (!is_comment(in))
		return reader_fail(
			r, "'%.64s' follows the closing quote; quote all of the value or none", in);
	*out = '\0';
	return check_characters(r, *value);
}

/* Brings a key or a section's name to its one spelling, in place. */
static int clean_name(struct reader *r, char *name, char blank)
{
	char *in = disp_lower(disp_trim(name)), *out = name;
	size_t len = strlen(in);

	if (len >= 2 && strchr("\"'", *in) && in[len - 1] == *in) {
		in[len - 1] = '\0';
		in = disp_trim(in + 1);
	}
	while (*in) {
		len = strspn(in, BLANKS);
		if (len || (*in == '-' && blank == '_'))
			*out++ = blank;
		else
			*out++ = *in;
		in += len + !len;
	}
	*out = '\0';
	if (!*name)
		return reader_fail(r, "a name is missing");
	if (strlen(name) > DISP_INI_NAME_MAX)
		return reader_fail(r, "the name '%.32s...' is longer than %d characters", name,
				   DISP_INI_NAME_MAX);
	return check_characters(r, name);
}

/* Makes room for one more in an array whose size is the next power of two. */
static void *grow(void *array, size_t n, size_t size)
{
	return n & (n - 1) ? array : reallocarray(array, n ? 2 * n : 1, size);
}

static int add_section(struct reader *r, const char *name)
{
	const struct disp_ini_section *twin = disp_ini_find_section(r->ini, name);
	struct disp_ini *ini = r->ini;
	struct disp_ini_section *all;

	if (twin)
		return reader_fail(r, "[%s] is already on line %u", name, twin->line);
	if (ini->n_sections == DISP_INI_ITEMS_MAX)
		return reader_fail(r, "more than %d sections", DISP_INI_ITEMS_MAX);
	all = grow(ini->sections, ini->n_sections, sizeof(*all));
	if (!all)
		return disp_no_memory();
	ini->sections = all;
	all += ini->n_sections++;
	*all = (struct disp_ini_section){ .name = strdup(name), .line = r->line };
	return all->name ? 0 : disp_no_memory();
}

static int add_entry(struct reader *r, const char *key, const char *value)
{
	const struct disp_ini_entry *twin;
	struct disp_ini_section *section;
	struct disp_ini_entry *all;

	if (!r->ini->n_sections)
		return reader_fail(r, "'%s' comes before any [section]", key);
	section = &r->ini->sections[r->ini->n_sections - 1];
	twin = disp_ini_find(section, key);
	if (twin)
		return reader_fail(r, "'%s' is already set on line %u", key, twin->line);
	if (section->n_entries == DISP_INI_ITEMS_MAX)
		return reader_fail(r, "more than %d keys in a section", DISP_INI_ITEMS_MAX);
	all = grow(section->entries, section->n_entries, sizeof(*all));
	if (!all)
		return disp_no_memory();
	section->entries = all;
	all += section->n_entries++;
	*all = (struct disp_ini_entry){ strdup(key), strdup(value), r->line };
	return all->key && all->value ? 0 : disp_no_memory();
}

static int read_section(struct reader *r, char *line)
{
	char *end = strchr(line, ']');
	int err;

	if (!end)
		return reader_fail(r, "the ] that closes '%.64s' is missing", line);
	if (!is_comment(end + 1 + strspn(end + 1, BLANKS)))
		return reader_fail(r, "'%.64s' follows the section's name; give it its own line",
				   disp_trim(end + 1));
	*end = '\0';
	err = clean_name(r, line + 1, ' ');
	if (err)
		return err;
	if (strpbrk(line + 1, "#;"))
		return reader_fail(r, "a section's name cannot hold # or ;");
	return add_section(r, line + 1);
}

static int read_key(struct reader *r, char *line)
{
	char *end = line + strcspn(line, "=:#;"), *value;
	int err;

	if (*end != '=' && *end != ':')
		return reader_fail(r, "'%.64s' is neither 'key = value' nor '[section]'", line);
	*end = '\0';
	value = end + 1;
	err = clean_name(r, line, '_');
	if (err)
		return err;
	if (*line == '[')
		return reader_fail(r, "a key cannot start with [");
	err = clean_value(r, &value);
	return err ? err : add_entry(r, line, value);
}

static int read_line(struct reader *r, char *line)
{
	disp_ini_simplify(line);
	line = disp_trim(line);
	if (is_comment(line))
		return 0;
	if (strlen(line) > DISP_INI_LINE_MAX)
		return reader_fail(r, "the line is longer than %d bytes", DISP_INI_LINE_MAX);
	return *line == '[' ? read_section(r, line) : read_key(r, line);
}

int disp_ini_parse(const char *path, const void *data, size_t len, struct disp_ini **ini)
{
	struct reader r = { 0 };
	char *text = NULL;
	int err;

	if (len > DISP_INI_FILE_MAX)
		return disp_fail(-EFBIG, "%s: the file is larger than %d KiB; is it the right one?",
				 path, DISP_INI_FILE_MAX / 1024);
	r.ini = calloc(1, sizeof(*r.ini));
	if (!r.ini)
		return disp_no_memory();
	r.ini->path = strdup(path);
	err = r.ini->path ? disp_ini_decode(path, data, len, &text) : disp_no_memory();
	r.rest = text;
	while (!err && *r.rest)
		err = read_line(&r, take_line(&r));
	free(text);
	if (err) {
		disp_ini_free(r.ini);
		return err;
	}
	*ini = r.ini;
	return 0;
}

/* Returns how much was read: all of the file, or @size bytes. */
static ssize_t read_file(const char *path, char *data, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	ssize_t len = 0, got;

	if (fd < 0)
		return -errno;
	do {
		got = read(fd, data + len, size - (size_t)len);
		if (got >= 0)
			len += got;
		else if (errno != EINTR)
			len = -errno;
	} while (got && len >= 0 && (size_t)len < size);
	close(fd);
	return len;
}

int disp_ini_read(const char *path, struct disp_ini **ini)
{
	char *data = malloc(DISP_INI_FILE_MAX + 1);
	ssize_t len;
	int err;

	if (!data)
		return disp_no_memory();
	len = read_file(path, data, DISP_INI_FILE_MAX + 1);
	if (len < 0)
		err = disp_fail((int)len, "%s: %s", path, strerror((int)-len));
	else
		err = disp_ini_parse(path, data, (size_t)len, ini);
	free(data);
	return err;
}
