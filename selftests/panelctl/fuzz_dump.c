// SPDX-License-Identifier: GPL-2.0
/* Whatever the dump reader accepts must be sendable, and must survive being written out. */
#include <stdlib.h>
#include <string.h>

#include "client/dump_file.h"

#define MODELS_MAX 32

static struct disp_model *models[MODELS_MAX];
static int n_models;

static void require(bool condition)
{
	if (condition)
		return;
	fprintf(stderr, "last message: %s\n", disp_error_message());
	abort();
}

static void load_models(void)
{
	char **names;

	setenv("PANEL_MODEL_PATH", "libdisp/models", 0);
	n_models = disp_model_list(&names);
	require(n_models > 0 && n_models <= MODELS_MAX);
	for (int i = 0; i < n_models; i++)
		require(!disp_model_load(names[i], &models[i]));
	disp_model_list_free(names);
}

static void check_round_trip(const struct dump *dump)
{
	struct disp_ini *ini;
	struct dump again;
	size_t len;
	char *text;
	FILE *file = open_memstream(&text, &len);

	dump_write(dump, file);
	fclose(file);
	require(!disp_ini_parse("again", text, len, &ini));
	require(!dump_read(ini, dump->model, &again));
	require(again.count == dump->count);
	for (size_t i = 0; i < dump->count; i++) {
		const struct dump_entry *entry = &dump->entries[i];
		struct disp_payload payload;

		require(again.entries[i].setting == entry->setting);
		require(!strcmp(again.entries[i].value, entry->value));
		require(!disp_setting_encode(entry->setting, entry->value, &payload));
	}
	dump_free(&again);
	disp_ini_free(ini);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct disp_ini *ini;

	if (!n_models)
		load_models();
	if (disp_ini_parse("input", data, size, &ini))
		return 0;
	for (int i = 0; i < n_models; i++) {
		struct dump dump;

		if (dump_read(ini, models[i], &dump)) {
			require(!strncmp(disp_error_message(), "input:", strlen("input:")));
			continue;
		}
		check_round_trip(&dump);
		dump_free(&dump);
	}
	disp_ini_free(ini);
	return 0;
}
