// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "payloads.h"

const char *payloads_of(const struct disp_setting *setting, const struct disp_pattern *pattern,
			const struct disp_value *value, char out[DISP_VALUE_SIZE])
{
	struct disp_buf buf = disp_buf_on(out, DISP_VALUE_SIZE);
	char one[DISP_VALUE_SIZE];
	struct disp_payload payload;

	for (; pattern; pattern = pattern->next) {
		disp_value_encode(setting, pattern, value, &payload);
		disp_payload_format(setting->model->protocol, payload.data, payload.len, one,
				    sizeof(one));
		if (payload.len)
			disp_buf_add(&buf, "%s%s", buf.len ? " & " : "", one);
	}
	return out;
}

int payloads_write(const struct disp_model *model, const char *name, const char *value,
		   char out[DISP_VALUE_SIZE])
{
	const struct disp_setting *setting;
	struct disp_value parsed;
	int err = disp_model_resolve(model, name, &value, &setting);

	if (!err)
		err = disp_setting_check(setting, value, NULL, 0);
	if (!err)
		err = disp_value_parse(setting, value, &parsed);
	if (!err)
		payloads_of(setting, &setting->set, &parsed, out);
	return err;
}

const char *payloads_read(const struct disp_model *model, const char *name, const char *replies,
			  char out[DISP_VALUE_SIZE])
{
	char copy[DISP_VALUE_SIZE], *rest = copy;
	const struct disp_setting *setting;
	const struct disp_pattern *step;
	struct disp_payload reply;
	struct disp_value value;

	snprintf(copy, sizeof(copy), "%s", replies);
	if (disp_model_find_setting(model, name, &setting))
		return disp_error_message();
	for (step = setting->reply; step && rest; step = step->next) {
		int err;

		if (disp_payload_parse(model->protocol, disp_trim(strsep(&rest, "&")), &reply))
			return disp_error_message();
		if (disp_value_decode_reply(setting, step, reply.data, reply.len, &value))
			continue;
		err = disp_value_decode_unlisted(setting, step, reply.data, reply.len, &value);
		if (err == -ENODATA)
			return value.unavailable ? "(unavailable)" : "(unlisted)";
		if (err)
			return "(refused)";
	}
	if (rest || (step && disp_value_wants(setting, step, &value)))
		return "(too many or too few)";
	return disp_value_format(setting, &value, out, DISP_VALUE_SIZE) ? disp_error_message() :
									  out;
}
