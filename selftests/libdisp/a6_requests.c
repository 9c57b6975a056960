// SPDX-License-Identifier: GPL-2.0
/*
 * Prints every request of the TH-55LFV5 as libdisp and the module's codec build
 * it: "ID NAME VALUE FRAME", with "?" for a query.
 */
#include <err.h>
#include <stdio.h>

#include "disp_model.h"

static void print_request(int id, const struct disp_setting *setting, const char *value)
{
	struct disp_payload payload;
	u8 bytes[PANEL_FRAME_MAX];
	struct panel_frame frame;

	if (*value == '?' ? disp_setting_encode_query(setting, &payload) :
			    disp_setting_encode(setting, value, &payload))
		errx(1, "%s", disp_error_message());
	frame = panel_codec_build(&panel_codec_a6, bytes, id ? id : PANEL_ID_ALL, 0,
				  panel_span(payload.data, payload.len));
	printf("%d %s %s ", id, setting->name, value);
	for (size_t i = 0; i < frame.len; i++)
		printf("%02x", bytes[i]);
	printf("\n");
}

static void print_setting(int id, const struct disp_setting *setting)
{
	const struct disp_field *field = setting->fields;
	char number[PANEL_WORD_SIZE];

	print_request(id, setting, "?");
	for (size_t i = 0; i < field->n_words; i++)
		print_request(id, setting, field->words[i].name);
	for (long n = field->min; field->type == DISP_FIELD_NUMBER && n <= field->max; n++) {
		snprintf(number, sizeof(number), "%ld", n);
		print_request(id, setting, number);
	}
}

int main(void)
{
	struct disp_model *model;

	if (disp_model_load("th-55lfv5", &model))
		errx(1, "%s", disp_error_message());
	for (unsigned int id = 0; id <= model->id_max; id++)
		for (size_t i = 0; i < model->n_settings; i++)
			print_setting((int)id, &model->settings[i]);
	disp_model_free(model);
	return 0;
}
