// SPDX-License-Identifier: LGPL-2.1-or-later
/* The INI reader for other programs: one section with known keys. */
#include <string.h>

#include "disp_ini.h"

struct disp_config {
	struct disp_ini *ini;
};

static int check(const struct disp_ini *ini, const char *section, const char *const *keys)
{
	size_t n_keys = 0;

	if (!ini->n_sections)
		return disp_ini_fail(ini, 1, "the section [%s] is missing", section);
	for (size_t i = 0; i < ini->n_sections; i++)
		if (strcmp(ini->sections[i].name, section) != 0)
			return disp_ini_fail(ini, ini->sections[i].line,
					     "unknown section [%s]; use [%s]",
					     ini->sections[i].name, section);
	while (keys[n_keys])
		n_keys++;
	return disp_ini_check_keys(ini, ini->sections, keys, n_keys);
}

int disp_config_read(const char *path, const char *section, const char *const *keys,
		     struct disp_config **config)
{
	struct disp_config *made = calloc(1, sizeof(*made));
	int err = made ? disp_ini_read(path, &made->ini) : disp_no_memory();

	if (!err)
		err = check(made->ini, section, keys);
	if (err)
		disp_config_free(made);
	else
		*config = made;
	return err;
}

void disp_config_free(struct disp_config *config)
{
	if (config)
		disp_ini_free(config->ini);
	free(config);
}

const char *disp_config_get(const struct disp_config *config, const char *key)
{
	const struct disp_ini_entry *entry = disp_ini_find(config->ini->sections, key);

	return entry ? entry->value : NULL;
}

unsigned int disp_config_get_line(const struct disp_config *config, const char *key)
{
	const struct disp_ini_entry *entry = disp_ini_find(config->ini->sections, key);

	return entry ? entry->line : config->ini->sections->line;
}
