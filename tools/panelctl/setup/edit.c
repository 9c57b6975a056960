// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <disp_ini.h>
#include <libdisp.h>

#include "setup.h"

/* A file's bytes. Lines are cut out undecoded, so that the encoding stays. */
struct text {
	uint8_t *bytes;
	size_t len;
	/* The size of a code unit, where in it an ASCII character is, and the byte-order mark's size. */
	size_t unit, low, mark;
};

static int cannot(const char *verb, const char *path)
{
	bool denied = errno == EACCES || errno == EPERM;

	return fail("cannot %s %s: %s%s", verb, path, strerror(errno),
		    denied ? "; run this as root" : "");
}

int config_lock(void)
{
	const char *dir = config_dir();
	int fd;

	if ((mkdir(dir, 0755) && errno != EEXIST) || access(dir, W_OK))
		return cannot("write to", dir);
	fd = open(dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0 || flock(fd, LOCK_EX))
		return cannot("lock", dir);
	return EXIT_SUCCESS;
}

static void sync_folder_of(const char *path)
{
	char *copy __free(free) = xstrdup(path);
	int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

/* Replaces @path if @old describes it; else creates it, or gives -EEXIST. */
static int write_whole(const char *path, const void *bytes, size_t len, const struct stat *old)
{
	char *draft __free(free) = xasprintf("%s.XXXXXX", path);
	int fd = mkostemp(draft, O_CLOEXEC), err = 0;

	if (fd < 0)
		return -errno;
	/* A short write sets none. */
	errno = ENOSPC;
	if (write(fd, bytes, len) != (ssize_t)len ||
	    (old && fchown(fd, old->st_uid, old->st_gid)) ||
	    fchmod(fd, old ? old->st_mode & 07777 : 0644) || fsync(fd) ||
	    renameat2(AT_FDCWD, draft, AT_FDCWD, path, old ? 0 : RENAME_NOREPLACE))
		err = -errno;
	close(fd);
	if (err)
		unlink(draft);
	else
		sync_folder_of(path);
	return err;
}

int config_add(struct config_section *section)
{
	struct config check __cleanup(config_free) = {};
	char *text __free(free) = NULL;
	int err = -EEXIST;
	size_t len = 0;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		return fail("out of memory");
	config_section_print(section, out);
	fclose(out);
	/* The reader turns typographic characters into ASCII, which would make another path. */
	config_load_text(&check, section->name, text, len);
	if (!check.n_sections || strcmp(check.sections[0].device, section->device) != 0)
		return fail(
			"%s cannot be written in a configuration file; use a plainer link to it",
			section->device);

	/* A file that is there is the user's, whatever it is called. */
	for (unsigned int n = 1; err == -EEXIST; n++) {
		free(section->file);
		section->file = n == 1 ? xasprintf("%s/%s.conf", config_dir(), section->name) :
					 xasprintf("%s/%s.%u.conf", config_dir(), section->name, n);
		err = write_whole(section->file, text, len, NULL);
	}
	errno = -err;
	return err ? cannot("write", section->file) : EXIT_SUCCESS;
}

static void find_encoding(struct text *text)
{
	const int high = disp_ini_utf16_high(text->bytes, text->len);

	text->unit = high < 0 ? 1 : 2;
	text->low = !high;
	if (text->len >= 3 && !memcmp(text->bytes, "\xef\xbb\xbf", 3))
		text->mark = 3;
	else if (high >= 0 && text->bytes[high] == 0xfe)
		text->mark = 2;
}

static bool is_at(const struct text *text, size_t at, uint8_t c)
{
	return at + text->unit <= text->len && text->bytes[at + text->low] == c &&
	       (text->unit == 1 || !text->bytes[at + !text->low]);
}

static size_t next_line(const struct text *text, size_t at)
{
	for (; at < text->len; at += text->unit)
		if (is_at(text, at, '\n') ||
		    (is_at(text, at, '\r') && !is_at(text, at + text->unit, '\n')))
			return at + text->unit;
	return text->len;
}

static bool is_line_of(const struct disp_ini_section *section, unsigned int line)
{
	for (size_t i = 0; i < section->n_entries; i++)
		if (section->entries[i].line == line)
			return true;
	return section->line == line;
}

static void cut_section(struct text *text, const struct disp_ini_section *section)
{
	size_t kept = text->mark;
	unsigned int line = 1;

	for (size_t at = text->mark, end; at < text->len; at = end, line++) {
		end = next_line(text, at);
		if (is_line_of(section, line))
			continue;
		memmove(text->bytes + kept, text->bytes + at, end - at);
		kept += end - at;
	}
	text->len = kept;
}

static bool is_blank(const struct text *text)
{
	for (size_t at = text->mark; at < text->len; at++)
		if (!strchr(" \t\r\n", text->bytes[at]))
			return false;
	return true;
}

static size_t count_entries(const struct disp_ini *ini)
{
	size_t count = ini->n_sections;

	for (size_t i = 0; i < ini->n_sections; i++)
		count += ini->sections[i].n_entries;
	return count;
}

/* Edits @text, and reads it again to be sure that the section went and nothing else did. */
static int cut_and_check(struct text *text, const char *path, const char *name)
{
	struct disp_ini *before __free(disp_ini_free) = NULL;
	struct disp_ini *after __free(disp_ini_free) = NULL;
	const struct disp_ini_section *section;

	if (disp_ini_parse(path, text->bytes, text->len, &before))
		return fail("%s", disp_error_message());
	section = disp_ini_find_section(before, name);
	if (section)
		cut_section(text, section);
	if (!section || disp_ini_parse(path, text->bytes, text->len, &after) ||
	    disp_ini_find_section(after, name) ||
	    count_entries(after) + 1 + section->n_entries != count_entries(before))
		return fail("%s: cannot take [%s] out safely; use an editor", path, name);
	return EXIT_SUCCESS;
}

static int read_whole(const char *path, struct text *text, struct stat *st)
{
	FILE *file = fopen(path, "re");
	bool failed;

	if (!file)
		return cannot("read", path);
	text->len = fread(text->bytes, 1, DISP_INI_FILE_MAX + 1, file);
	failed = ferror(file) || fstat(fileno(file), st);
	fclose(file);
	find_encoding(text);
	return failed ? cannot("read", path) : EXIT_SUCCESS;
}

static int save(const char *path, const char *target, const struct text *text,
		const struct stat *old)
{
	struct stat st;

	if (is_blank(text) && !lstat(path, &st) && !S_ISLNK(st.st_mode)) {
		if (unlink(path))
			return cannot("remove", path);
		sync_folder_of(path);
		return EXIT_SUCCESS;
	}
	errno = -write_whole(target, text->bytes, text->len, old);
	return errno ? cannot("write", target) : EXIT_SUCCESS;
}

int config_remove(const char *path, const char *name)
{
	uint8_t *bytes __free(free) = xcalloc(DISP_INI_FILE_MAX + 1, 1);
	/* A link stays a link. */
	char *target __free(free) = realpath(path, NULL);
	struct text text = { .bytes = bytes };
	struct stat st = {};

	if (!target)
		return cannot("read", path);
	if (read_whole(target, &text, &st) || cut_and_check(&text, path, name))
		return EXIT_FAILURE;
	return save(path, target, &text, &st);
}
