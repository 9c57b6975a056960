// SPDX-License-Identifier: LGPL-2.1-or-later
/* Where model files are found. */
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "reader.h"

#define DEFAULT_PATH "/etc/panel/models:" PANEL_DATADIR "/panel/models"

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
};

static int add_file(struct names *names, const char *file)
{
	const char *suffix = strrchr(file, '.');
	char name[NAME_MAX + 1], **all;

	if (!suffix || strcmp(suffix, DISP_MODEL_SUFFIX) != 0 || *file == '.')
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

int disp_model_list(char ***names)
{
	struct names found = { .all = (char **)calloc(1, sizeof(*found.all)) };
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

int disp_model_load(const char *name, struct disp_model **model)
{
	char folder[PATH_MAX], file[PATH_MAX + DISP_FIELD_SIZE], lower[PANEL_NAME_SIZE];
	const char *path = search_path();

	if (strchr(name, '/'))
		return disp_model_read(name, model);
	if (disp_copy_out(name, lower, sizeof(lower)))
		return refuse_unknown(name);
	disp_lower(lower);
	while (next_folder(&path, folder)) {
		snprintf(file, sizeof(file), "%s/%s%s", folder, lower, DISP_MODEL_SUFFIX);
		/* A file that is there but broken is an error, not a reason to use the next. */
		if (!access(file, F_OK))
			return disp_model_read(file, model);
	}
	return refuse_unknown(name);
}
