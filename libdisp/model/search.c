// SPDX-License-Identifier: LGPL-2.1-or-later
/* Where model and framing files are found. */
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "disp_framing.h"
#include "reader.h"

#define DEFAULT_PATH "/etc/panel/models:" PANEL_DATADIR "/panel/models"
#define COMMON_SUFFIX ".common"
#define FILE_SIZE (PATH_MAX + DISP_FIELD_SIZE)
#define PROTOCOLS_SHOWN 64

static const char *search_path(void)
{
	const char *path = secure_getenv("PANEL_MODEL_PATH");

	return path && *path ? path : DEFAULT_PATH;
}

static bool next_folder(const char **path, char folder[PATH_MAX])
{
	size_t len;

	*path += strspn(*path, ":");
	len = strcspn(*path, ":");
	snprintf(folder, PATH_MAX, "%.*s", (int)len, *path);
	*path += len;
	return len > 0;
}

struct names {
	/* Ends in NULL. */
	char **all;
	size_t n;
	const char *suffix;
};

static int add_file(struct names *names, const char *file)
{
	const char *suffix = strrchr(file, '.');
	char name[NAME_MAX + 1], **all;

	if (!suffix || strcmp(suffix, names->suffix) != 0 || *file == '.')
		return 0;
	snprintf(name, sizeof(name), "%.*s", (int)(suffix - file), file);
	if (disp_check_name(name, "-.", PANEL_NAME_SIZE - 1))
		return 0;
	for (size_t i = 0; i < names->n; i++)
		if (!strcmp(names->all[i], name))
			return 0;
	all = (char **)reallocarray((void *)names->all, names->n + 2, sizeof(*all));
	if (!all)
		return disp_no_memory();
	names->all = all;
	all[names->n + 1] = NULL;
	all[names->n] = strdup(name);
	return all[names->n++] ? 0 : disp_no_memory();
}

static int add_folder(struct names *names, const char *folder)
{
	DIR *dir = opendir(folder);
	int err = 0;

	if (!dir)
		return 0;
	for (struct dirent *entry = readdir(dir); entry && !err; entry = readdir(dir))
		err = add_file(names, entry->d_name);
	closedir(dir);
	return err;
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(*(char *const *)a, *(char *const *)b);
}

static int list(const char *suffix, char ***names)
{
	struct names found = { .all = (char **)calloc(1, sizeof(*found.all)), .suffix = suffix };
	const char *path = search_path();
	char folder[PATH_MAX];

	if (!found.all)
		return disp_no_memory();
	while (next_folder(&path, folder)) {
		if (add_folder(&found, folder)) {
			disp_model_list_free(found.all);
			return -ENOMEM;
		}
	}
	qsort((void *)found.all, found.n, sizeof(*found.all), compare_names);
	*names = found.all;
	return (int)found.n;
}

int disp_model_list(char ***names)
{
	return list(DISP_MODEL_SUFFIX, names);
}

void disp_model_list_free(char **names)
{
	for (size_t i = 0; names && names[i]; i++)
		free(names[i]);
	free((void *)names);
}

static int refuse_unknown(const char *name)
{
	char near[DISP_VALUE_SIZE], **names;
	int n = disp_model_list(&names);

	if (n < 0)
		return n;
	disp_suggest(name, (const char *const *)names, (size_t)n, SIZE_MAX, near, sizeof(near));
	disp_model_list_free(names);
	if (!n)
		return disp_fail(-ENOENT, "no model '%.64s': there is no *%s file in %s", name,
				 DISP_MODEL_SUFFIX, search_path());
	return disp_fail(-ENOENT, "no model '%.64s'; use %s", name, near);
}

/* A file that is there but broken is an error, not a reason to use the next. */
static bool locate(const char *name, const char *suffix, char file[FILE_SIZE])
{
	const char *path = search_path();
	char folder[PATH_MAX];

	while (next_folder(&path, folder)) {
		snprintf(file, FILE_SIZE, "%s/%s%s", folder, name, suffix);
		if (!access(file, F_OK))
			return true;
	}
	return false;
}

int disp_model_load(const char *name, struct disp_model **model)
{
	char file[FILE_SIZE], lower[PANEL_NAME_SIZE];

	if (strchr(name, '/'))
		return disp_model_read(name, model);
	if (disp_copy_out(name, lower, sizeof(lower)) ||
	    !locate(disp_lower(lower), DISP_MODEL_SUFFIX, file))
		return refuse_unknown(name);
	return disp_model_read(file, model);
}

/* A model from outside the search path brings the files that it has beside it. */
static bool locate_beside(const char *name, const char *suffix, const char *model_path,
			  char file[FILE_SIZE])
{
	const char *slash = strrchr(model_path, '/'), *path = search_path();
	const size_t len = slash ? (size_t)(slash - model_path) : PATH_MAX;
	char folder[PATH_MAX];

	if (len >= PATH_MAX)
		return false;
	while (next_folder(&path, folder))
		if (strlen(folder) == len && !memcmp(folder, model_path, len))
			return false;
	snprintf(file, FILE_SIZE, "%.*s/%s%s", (int)len, model_path, name, suffix);
	return !access(file, F_OK);
}

int disp_model_include(struct disp_ini *ini, const struct disp_ini_entry *entry)
{
	char file[FILE_SIZE], name[DISP_FIELD_SIZE];

	snprintf(name, sizeof(name), "%s", entry->value);
	if (disp_check_name(disp_lower(name), "-", PANEL_NAME_SIZE - 1))
		return disp_ini_fail(ini, entry->line, "include: %s", disp_error_message());
	if (!locate_beside(name, COMMON_SUFFIX, ini->path, file) &&
	    !locate(name, COMMON_SUFFIX, file))
		return disp_ini_fail(ini, entry->line, "include: there is no %s%s here or in %s",
				     name, COMMON_SUFFIX, search_path());
	return disp_ini_include(ini, file);
}

static int refuse_protocol(const char *name)
{
	const char *known[PANEL_CODECS + PROTOCOLS_SHOWN];
	char near[DISP_VALUE_SIZE], **files;
	size_t n;

	if (list(DISP_FRAMING_SUFFIX, &files) < 0)
		return -ENOMEM;
	for (n = 0; n < PANEL_CODECS; n++)
		known[n] = panel_codec_list[n]->name;
	for (char **file = files; *file && n < DISP_COUNT(known); file++)
		if (!panel_codec_find(*file))
			known[n++] = *file;
	disp_suggest(name, known, n, SIZE_MAX, near, sizeof(near));
	disp_model_list_free(files);
	return disp_fail(-ENOENT, "unknown protocol '%.64s'; use %s, or write a %s file", name,
			 near, DISP_FRAMING_SUFFIX);
}

int disp_protocol_load(const char *name, const char *model_path, struct disp_framing *room,
		       const struct panel_codec **protocol)
{
	char file[FILE_SIZE], lower[PANEL_NAME_SIZE];
	struct disp_ini *ini;
	int err;

	if (disp_copy_out(name, lower, sizeof(lower)) ||
	    disp_check_name(disp_lower(lower), "-.", sizeof(lower) - 1))
		return refuse_protocol(name);
	*protocol = panel_codec_find(lower);
	if (*protocol && !(*protocol)->table)
		return 0;
	if (!locate_beside(lower, DISP_FRAMING_SUFFIX, model_path, file) &&
	    !locate(lower, DISP_FRAMING_SUFFIX, file))
		return *protocol ? 0 : refuse_protocol(name);

	err = disp_ini_read(file, &ini);
	if (err)
		return err;
	err = disp_read_framing(ini, room);
	disp_ini_free(ini);
	*protocol = &room->loaded.codec;
	return err;
}
