// SPDX-License-Identifier: LGPL-2.1-or-later
/* From payloads seen on the wire back to the model's names. */
#include <fnmatch.h>
#include <string.h>

#include "value.h"

bool disp_ident_matches(const struct disp_model *model, const struct disp_ident *ident,
			const void *reply, size_t len)
{
	char text[DISP_MESSAGE_SIZE];

	disp_payload_format(model->protocol, reply, len, text, sizeof(text));
	return !fnmatch(ident->answer, text, FNM_CASEFOLD);
}

static const struct disp_setting *match_request(const struct disp_model *model, const uint8_t *data,
						size_t len, bool *is_query,
						struct disp_value *value)
{
	for (size_t i = 0; i < model->n_settings; i++) {
		const struct disp_setting *setting = &model->settings[i];

		*is_query = disp_value_decode(setting, &setting->get[0], data, len, value) ||
			    disp_value_decode(setting, &setting->get[1], data, len, value);
		if (*is_query || disp_value_decode(setting, &setting->set, data, len, value))
			return setting;
	}
	return NULL;
}

const struct disp_setting *disp_model_match(const struct disp_model *model, const void *payload,
					    size_t len, uint32_t *flags)
{
	struct disp_value value;
	bool is_query = false;
	const struct disp_setting *setting = match_request(model, payload, len, &is_query, &value);

	*flags = !setting ? 0 : is_query ? setting->get_flags : setting->set_flags;
	return setting;
}

static void add_setting(struct disp_buf *buf, const struct disp_setting *setting,
			const struct disp_value *value)
{
	char text[DISP_VALUE_SIZE];

	disp_buf_add(buf, "%s", setting->name);
	if (value->n && !disp_value_format(setting, value, text, sizeof(text)))
		disp_buf_add(buf, "%c%s", setting->flags & DISP_SETTING_ACTION ? ' ' : '=', text);
}

static void describe_request(const struct disp_model *model, const uint8_t *data, size_t len,
			     struct disp_buf *buf)
{
	struct disp_value value;
	bool is_query = false;
	const struct disp_setting *setting = match_request(model, data, len, &is_query, &value);

	if (!setting)
		return;
	disp_buf_add(buf, is_query			       ? "get " :
			  setting->flags & DISP_SETTING_ACTION ? "do " :
								 "set ");
	add_setting(buf, setting, &value);
}

/* Whether a text reply repeats the first three letters of one of the model's commands. */
static bool names_a_command(const struct disp_model *model, const uint8_t *data, size_t len)
{
	const size_t name_len = 3;
	struct disp_value value;
	bool is_query = false;

	if (len < name_len)
		return false;
	if (match_request(model, data, len, &is_query, &value))
		return !is_query;
	if (len != (model->protocol->payload_len ? model->protocol->payload_len : name_len))
		return false;
	for (size_t i = 0; i < model->n_settings; i++) {
		const struct disp_pattern *set = &model->settings[i].set;

		if (disp_pattern_head_len(set) >= name_len &&
		    !memcmp(set->parts[0].bytes, data, name_len))
			return true;
	}
	return false;
}

static const char *describe_status(const struct disp_model *model, const uint8_t *data, size_t len)
{
	static const char *const codes[] = { "ok", "refused: above its range",
					     "refused: below its range", "refused",
					     "not understood" };

	if (memmem(data, len, "ERROR", 5) || (len == 5 && !memcmp(data, "ER4", 3)))
		return "refused";
	if (!model->protocol->binary)
		return names_a_command(model, data, len) ? "ok" : "";
	return len == 2 && !data[0] && data[1] < DISP_COUNT(codes) ? codes[data[1]] : "";
}

static void describe_reply(const struct disp_model *model, const uint8_t *data, size_t len,
			   struct disp_buf *buf)
{
	size_t most = 0;
	struct disp_value value;

	/* Of two settings that share a reply, the one with more fields says more. */
	for (size_t i = 0; i < model->n_settings; i++) {
		const struct disp_setting *setting = &model->settings[i];

		if (setting->n_fields > most &&
		    disp_value_decode_reply(setting, data, len, &value)) {
			most = setting->n_fields;
			*buf = disp_buf_on(buf->text, buf->size);
			add_setting(buf, setting, &value);
		}
	}
	if (!most)
		disp_buf_add(buf, "%s", describe_status(model, data, len));
}

char *disp_model_describe(const struct disp_model *model, bool sent, const void *payload,
			  size_t len, char *out, size_t size)
{
	struct disp_buf buf = disp_buf_on(out, size);

	if (sent)
		describe_request(model, payload, len, &buf);
	else
		describe_reply(model, payload, len, &buf);
	return out;
}
