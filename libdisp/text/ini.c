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
	/* Of the value that was read last, or NULL. */
	const char *comment;
	bool (*lenient)(const char *key);
	/* The lenient key on this line or the one before, or NULL. */
	const char *blamed;
};

/* Which file and line it is gets added in one place. */
#define reader_fail(...) disp_fail(-EINVAL, __VA_ARGS__)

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

static int check_characters(const char *text)
{
	size_t len = strlen(text), n;
	uint32_t c;

	for (size_t at = 0; at < len; at += n) {
		n = disp_utf8_decode((const uint8_t *)text + at, len - at, &c);
		if (!n)
			return reader_fail("'%.64s' is not UTF-8; save the file as UTF-8", text);
		if ((c < 0x20 && c != '\t') || c == 0x7f)
			return reader_fail("'%.64s' holds a control character; remove it", text);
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
		r->comment = *in && in[1] == ';' ? in + 2 : NULL;
		*in = '\0';
		*value = disp_trim(*value);
		return check_characters(*value);
	}
	for (in++; *in != quote; in++) {
		if (!*in)
			return reader_fail("the closing %c is missing", quote);
		if (quote == '"' && *in == '\\' && (in[1] == '"' || in[1] == '\\'))
			in++;
		*out++ = *in;
	}
	in += 1 + strspn(in + 1, BLANKS);
	if (!is_comment(in))
		return reader_fail(
			"'%.64s' follows the closing quote; quote all of the value or none", in);
	*out = '\0';
	return check_characters(*value);
}

/* Brings a key or a section's name to its one spelling, in place. */
static int clean_name(char *name, char blank)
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
		return reader_fail("a name is missing");
	if (strlen(name) > DISP_INI_NAME_MAX)
		return reader_fail("the name '%.32s...' is longer than %d characters", name,
				   DISP_INI_NAME_MAX);
	return check_characters(name);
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
		return reader_fail("[%s] is already on line %u", name, twin->line);
	if (ini->n_sections == DISP_INI_ITEMS_MAX)
		return reader_fail("more than %d sections", DISP_INI_ITEMS_MAX);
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
		return reader_fail("'%s' comes before any [section]", key);
	section = &r->ini->sections[r->ini->n_sections - 1];
	twin = disp_ini_find(section, key);
	if (twin)
		return reader_fail("'%s' is already set on line %u", key, twin->line);
	if (section->n_entries == DISP_INI_ITEMS_MAX)
		return reader_fail("more than %d keys in a section", DISP_INI_ITEMS_MAX);
	all = grow(section->entries, section->n_entries, sizeof(*all));
	if (!all)
		return disp_no_memory();
	section->entries = all;
	all += section->n_entries++;
	*all = (struct disp_ini_entry){ strdup(key), strdup(value), .line = r->line };
	return all->key && all->value ? 0 : disp_no_memory();
}

static int read_section(struct reader *r, char *line)
{
	char *end = strchr(line, ']');
	int err;

	if (!end)
		return reader_fail("the ] that closes '%.64s' is missing", line);
	if (!is_comment(end + 1 + strspn(end + 1, BLANKS)))
		return reader_fail("'%.64s' follows the section's name; give it its own line",
				   disp_trim(end + 1));
	*end = '\0';
	err = clean_name(line + 1, ' ');
	if (err)
		return err;
	if (strpbrk(line + 1, "#;"))
		return reader_fail("a section's name cannot hold # or ;");
	return add_section(r, line + 1);
}

static void blame(struct reader *r, const char *key)
{
	r->blamed = r->lenient && r->ini->n_sections && r->lenient(key) ? key : NULL;
}

/* Notes the comment, or the mistake @err, in the entry of the lenient key. */
static int annotate(struct reader *r, int err)
{
	struct disp_ini_section *section = &r->ini->sections[r->ini->n_sections - 1];
	struct disp_ini_entry *entry;
	char **note;

	if (!disp_ini_find(section, r->blamed) && add_entry(r, r->blamed, ""))
		return err;
	for (entry = section->entries; strcmp(entry->key, r->blamed) != 0; entry++)
		;
	note = err ? &entry->mistake : &entry->comment;
	if (*note)
		return 0;
	entry->line = r->line;
	*note = strdup(err ? disp_error_message() : r->comment);
	return *note ? 0 : disp_no_memory();
}

static int read_key(struct reader *r, char *line)
{
	char *end = line + strcspn(line, "=:#;"), *value;
	int err;

	if (*end != '=' && *end != ':')
		return reader_fail("'%.64s' is neither 'key = value' nor '[section]'", line);
	*end = '\0';
	value = end + 1;
	err = clean_name(line, '_');
	if (err)
		return err;
	if (*line == '[')
		return reader_fail("a key cannot start with [");
	blame(r, line);
	err = clean_value(r, &value);
	return err ? err : add_entry(r, line, value);
}

static int read_line(struct reader *r, char *line)
{
	int err;

	disp_ini_simplify(line);
	line = disp_trim(line);
	r->comment = NULL;
	if (is_comment(line) || *line == '[')
		r->blamed = NULL;
	if (is_comment(line))
		return 0;
	if (strlen(line) > DISP_INI_LINE_MAX) {
		blame(r, disp_lower(strsep(&line, BLANKS "=:")));
		err = reader_fail("the line is longer than %d bytes", DISP_INI_LINE_MAX);
	} else {
		err = *line == '[' ? read_section(r, line) : read_key(r, line);
	}
	return r->blamed && (err ? err == -EINVAL : !!r->comment) ? annotate(r, err) : err;
}

int disp_ini_parse_leniently(const char *path, const void *data, size_t len,
			     bool (*lenient)(const char *key), struct disp_ini **ini)
{
	struct reader r = { .lenient = lenient };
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
	if (err == -EINVAL && r.line)
		disp_set_error("%s:%u: %s", path, r.line, disp_error_message());
	free(text);
	if (err) {
		disp_ini_free(r.ini);
		return err;
	}
	*ini = r.ini;
	return 0;
}

int disp_ini_parse(const char *path, const void *data, size_t len, struct disp_ini **ini)
{
	return disp_ini_parse_leniently(path, data, len, NULL, ini);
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

int disp_ini_read_leniently(const char *path, bool (*lenient)(const char *key),
			    struct disp_ini **ini)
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
		err = disp_ini_parse_leniently(path, data, (size_t)len, lenient, ini);
	free(data);
	return err;
}

int disp_ini_read(const char *path, struct disp_ini **ini)
{
	return disp_ini_read_leniently(path, NULL, ini);
}
