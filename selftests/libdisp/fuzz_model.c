// SPDX-License-Identifier: GPL-2.0
/*
 * The reader of model files. The kernel must take whatever it takes, and the
 * file's last comment is then tried as a value, a request and a reply.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel_check.h"
#include "model/value.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len);

static void require(bool holds, const char *what)
{
	if (holds)
		return;
	fprintf(stderr, "%s (%s)\n", what, disp_error_message());
	abort();
}

/* Each reply is tried with the sample behind its head, which is where values are. */
static void try_replies(const struct disp_setting *setting, const char *sample)
{
	char text[DISP_VALUE_SIZE];
	struct disp_value value;

	for (const struct disp_pattern *step = setting->reply; step && step->n_parts;
	     step = step->next) {
		struct disp_payload reply = { 0 };

		disp_payload_add(&reply, step->parts[0].bytes, disp_pattern_head_len(step));
		if (!setting->model->protocol->binary || !disp_payload_add_hex(&reply, sample))
			disp_payload_add(&reply, sample, strlen(sample));
		if (!disp_value_decode_reply(setting, step, reply.data, reply.len, &value) &&
		    disp_value_decode_unlisted(setting, step, reply.data, reply.len, &value))
			return;
		disp_value_format(setting, &value, text, sizeof(text));
	}
}

static void try_value(const struct disp_setting *setting, const char *value)
{
	char once[DISP_VALUE_SIZE], twice[DISP_VALUE_SIZE];
	struct disp_payload payload;

	try_replies(setting, value);
	disp_setting_decode(setting, value, strlen(value), once, sizeof(once));
	if (disp_setting_check(setting, value, once, sizeof(once)))
		return;
	require(!disp_setting_check(setting, once, twice, sizeof(twice)) && !strcmp(once, twice),
		"a canonical value is not its own");
	require(!disp_setting_encode(setting, once, &payload), "a good value has no payload");
	for (size_t i = 0; i < payload.len && !setting->model->protocol->binary; i++)
		require(payload.data[i] >= ' ' && payload.data[i] <= '~', "a control byte is sent");
	disp_model_describe(setting->model, true, payload.data, payload.len, once, sizeof(once));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	const uint8_t *last = len ? memrchr(data, '#', len) : NULL;
	char sample[DISP_VALUE_SIZE] = "", words[DISP_VALUE_SIZE];
	struct disp_model *model;

	if (disp_model_parse("fuzz.model", data, len, &model)) {
		require(!strncmp(disp_error_message(), "fuzz.model:", strlen("fuzz.model:")),
			"the message names no file");
		return 0;
	}
	require(!*kernel_objection(model), kernel_objection(model));
	if (last)
		snprintf(sample, sizeof(sample), "%.*s", (int)(data + len - last - 1), last + 1);
	sample[strcspn(sample, "\n")] = '\0';
	for (size_t i = 0; i < model->n_settings; i++)
		try_value(&model->settings[i], sample);
	disp_model_describe(model, true, sample, strlen(sample), words, sizeof(words));
	disp_model_describe(model, false, sample, strlen(sample), words, sizeof(words));
	disp_model_tile(model, 2, 3, 5, sample, words, sizeof(words));
	disp_model_free(model);
	return 0;
}
