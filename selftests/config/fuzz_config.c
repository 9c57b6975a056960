// SPDX-License-Identifier: GPL-2.0
/* Any bytes as a configuration file: what is accepted must survive its canonical form. */
#include <stdlib.h>
#include <string.h>

#include <disp_ini.h>

#include "config/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char *canonical(const struct config *config)
{
	char *text = NULL;
	size_t len = 0;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		abort();
	for (size_t i = 0; i < config->n_sections; i++)
		config_section_print(&config->sections[i], out);
	fclose(out);
	return text;
}

/* Printing escapes what a terminal must not see, and quoting may outgrow a line. */
static bool is_exact(const char *text)
{
	return !strstr(text, "\\x") && strlen(text) < DISP_INI_LINE_MAX;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct config first, second;
	char *once, *twice;

	config_load_text(&first, "fuzz.conf", data, size);
	for (size_t i = 0; i < first.n_problems; i++)
		if (strcmp(first.problems[i].file, "fuzz.conf") != 0 || !*first.problems[i].cause)
			abort();
	once = canonical(&first);
	config_load_text(&second, "again.conf", once, strlen(once));
	twice = canonical(&second);
	if (is_exact(once) && (second.n_problems || strcmp(once, twice) != 0))
		abort();
	free(once);
	free(twice);
	config_free(&first);
	config_free(&second);
	return 0;
}
