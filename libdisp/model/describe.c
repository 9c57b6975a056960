// SPDX-License-Identifier: LGPL-2.1-or-later
/* From payloads seen on the wire back to the model's names. */
#include <string.h>

#include "disp_framing.h"
#include "value.h"

static const struct disp_setting *match_request(const struct disp_model *model, const uint8_t *data,
						size_t len, bool *is_query,
						struct disp_value *value)
{
	for (size_t i = 0; i < model->n_settings; i++) {
		const struct disp_setting *setting = &model->settings[i];

		*is_query = disp_value_decode(setting, &setting->get[0], data, len, value) ||
			    disp_value_decode(setting, &setting->get[1], data, len, value);
		for (const struct disp_pattern *later = setting->get[0].next; later;
		     later = later->next)
			*is_query |= disp_value_decode(setting, later, data, len, value);
		if (*is_query || disp_value_decode(setting, &setting->set, data, len, value) ||
		    disp_value_decode(setting, &setting->other_set, data, len, value))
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

const struct disp_setting *disp_model_read_command(const struct disp_model *model,
						   const void *payload, size_t len, char *out,
						   size_t size)
{
	struct disp_value value;
	bool is_query = false;
	const struct disp_setting *setting = match_request(model, payload, len, &is_query, &value);

	if (!setting || setting->set.next || disp_value_format(setting, &value, out, size))
		*out = '\0';
	for (size_t i = 0; i < model->n_settings && !setting; i++)
		for (const struct disp_pattern *later = model->settings[i].set.next; later;
		     later = later->next)
			if (disp_value_decode(&model->settings[i], later, payload, len, &value))
				setting = &model->settings[i];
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

static const char *label_of(const struct disp_model *model, struct panel_span reply)
{
	const struct panel_framing *table = model->protocol->table;
	const struct panel_rule *rule = table ? panel_codec_find_rule(table, reply) : NULL;

	return rule ? model->framing->labels[rule - table->rules] : "";
}

static void describe_status(const struct disp_model *model, enum panel_frame_kind kind,
			    struct panel_span reply, struct disp_buf *buf)
{
	static const char *const words[PANEL_FRAME_LAST + 1] = {
		[PANEL_FRAME_DONE] = "ok",
		[PANEL_FRAME_REFUSED] = "refused",
		[PANEL_FRAME_RESEND] = "not understood",
		[PANEL_FRAME_BUSY] = "busy",
		[PANEL_FRAME_WAIT] = "wait",
	};
	const char *label = label_of(model, reply);

	disp_buf_add(buf, "%s%s%s", words[kind], *label ? ": " : "", label);
}

static bool starts_alike(const struct disp_pattern *pattern, struct panel_span name)
{
	return disp_pattern_head_len(pattern) >= name.len &&
	       (!name.len || !memcmp(pattern->parts[0].bytes, name.data, name.len));
}

/* Words the value of a setting that has a request starting with @name. False if none fits. */
static bool describe_value(const struct disp_model *model, struct panel_span name,
			   struct panel_span reply, struct disp_buf *buf)
{
	struct disp_value value;
	size_t most = 0;

	/* Of two settings that share a reply, the one with more fields says more. */
	for (size_t i = 0; i < model->n_settings; i++) {
		const struct disp_setting *setting = &model->settings[i];

		if (setting->n_fields > most &&
		    (name.len || disp_pattern_head_len(setting->reply)) &&
		    (starts_alike(&setting->set, name) || starts_alike(&setting->get[0], name) ||
		     starts_alike(&setting->get[1], name)) &&
		    disp_value_decode_reply(setting, setting->reply, reply.data, reply.len,
					    &value)) {
			most = setting->n_fields;
			*buf = disp_buf_on(buf->text, buf->size);
			add_setting(buf, setting, &value);
		}
	}
	return most;
}

char *disp_model_describe_reply(const struct disp_model *model, struct panel_span request,
				struct panel_span reply, char *out, size_t size)
{
	const struct panel_codec *codec = model->protocol;
	const enum panel_frame_kind kind = panel_codec_reply_kind(codec, reply);
	const bool paired = panel_codec_classify(codec, request) &&
			    panel_codec_answers(codec, request, reply);
	/* A reply may name only part of its command, so the request says which is meant. */
	const struct panel_span name =
		panel_span(request.data, paired ? min_t(size_t, codec->name_len, request.len) : 0);
	struct disp_buf buf = disp_buf_on(out, size);
	uint32_t flags = 0;
	const bool acknowledges = paired &&
				  disp_model_match(model, request.data, request.len, &flags) &&
				  !(flags & PANEL_CMD_QUERY);

	if (kind > PANEL_FRAME_REPLY)
		describe_status(model, kind, reply, &buf);
	else if (acknowledges && !strcmp(label_of(model, reply), "done"))
		disp_buf_add(&buf, "ok");
	else if (!describe_value(model, name, reply, &buf) &&
		 (acknowledges ||
		  (!codec->binary && names_a_command(model, reply.data, reply.len))))
		disp_buf_add(&buf, "ok");
	return out;
}

char *disp_model_describe(const struct disp_model *model, bool sent, const void *payload,
			  size_t len, char *out, size_t size)
{
	struct disp_buf buf = disp_buf_on(out, size);

	if (!sent)
		return disp_model_describe_reply(model, PANEL_TEXT(""), panel_span(payload, len),
						 out, size);
	describe_request(model, payload, len, &buf);
	return out;
}
