// SPDX-License-Identifier: GPL-2.0
/* Results are kept until every display is done, and then reported in order. */
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include <disp_model.h>

#include "panels.h"

int outcome_add(struct target *target, const char *setting, const char *value, int err)
{
	const struct outcome outcome = {
		.setting = setting,
		.value = value ? xstrdup(value) : NULL,
		.err = err,
		.message = err ? xstrdup(disp_error_message()) : NULL,
	};

	APPEND(target->outcomes, target->n_outcomes, outcome);
	return err;
}

const struct outcome *outcome_failure(const struct target *target)
{
	for (size_t i = 0; i < target->n_outcomes; i++)
		if (target->outcomes[i].err)
			return &target->outcomes[i];
	return NULL;
}

const char *outcome_value(const struct target *target, enum disp_prop prop)
{
	for (size_t i = 0; i < target->n_outcomes; i++)
		if (!strcmp(target->outcomes[i].setting, disp_prop_get_name(prop)))
			return target->outcomes[i].value;
	return NULL;
}

static bool is_numeric(struct disp_panel *panel, const char *name)
{
	const struct disp_setting *setting;
	const struct disp_model *model;

	/* Core properties must not cost the reading of a model file. */
	switch (disp_prop_by_name(name)) {
	case DISP_PROP_VOLUME:
	case DISP_PROP_MUTE:
	case DISP_PROP_VIDEO_MUTE:
	case DISP_PROP_BACKLIGHT:
	case DISP_PROP_TEMPERATURE:
		return true;
	case -1:
		return !disp_panel_get_model(panel, &model) &&
		       !disp_model_find_setting(model, name, &setting) && setting->n_fields == 1 &&
		       setting->fields[0].type == DISP_FIELD_NUMBER;
	default:
		return false;
	}
}

void json_add_value(struct json_object *object, const char *key, struct disp_panel *panel,
		    const char *setting, const char *value)
{
	long number;

	/* "+5" is a step, and would lose that meaning as a number. */
	if (value && *value != '+' && is_numeric(panel, setting) &&
	    !disp_parse_int(value, INT32_MIN, INT32_MAX, &number))
		json_add_int(object, key, number);
	else
		json_add_text(object, key, value);
}

void json_add_id(struct json_object *object, long id)
{
	json_object_object_add(object, "id", id < 0 ? NULL : json_object_new_int64(id));
}

void json_add_error(struct json_object *object, int err, const char *message)
{
	struct json_object *error = err ? json_object_new_object() : NULL;

	if (error) {
		json_add_text(error, "code", strerrorname_np(-err));
		json_add_text(error, "message", message);
	}
	json_object_object_add(object, "error", error);
}

struct json_object *json_outcome(const struct target *target, const struct outcome *outcome)
{
	struct json_object *row = json_object_new_object();

	json_add_text(row, "panel", target->name);
	json_add_text(row, "setting", outcome->setting);
	json_add_value(row, "value", target->panel, outcome->setting, outcome->value);
	json_add_error(row, outcome->err, outcome->message);
	return row;
}

static bool repeats_failure(const struct target *target, size_t index)
{
	for (size_t i = 0; i < index; i++)
		if (target->outcomes[i].err &&
		    !strcmp(target->outcomes[i].message, target->outcomes[index].message))
			return true;
	return false;
}

int report_failures(const struct selection *selection)
{
	int status = EXIT_SUCCESS;

	for (size_t i = 0; i < selection->count; i++) {
		const struct target *target = &selection->targets[i];

		for (size_t j = 0; j < target->n_outcomes; j++) {
			const struct outcome *outcome = &target->outcomes[j];

			if (!outcome->err && outcome->message)
				note("%s", outcome->message);
			else if (outcome->err && !repeats_failure(target, j))
				status = fail("%s", outcome->message);
		}
	}
	return status;
}

int report_outcomes(const struct invocation *call, const struct selection *selection)
{
	struct json_object *rows = call->json ? json_object_new_array() : NULL;

	for (size_t i = 0; rows && i < selection->count; i++) {
		const struct target *target = &selection->targets[i];

		for (size_t j = 0; j < target->n_outcomes; j++)
			json_object_array_add(rows, json_outcome(target, &target->outcomes[j]));
	}
	if (rows)
		json_print(rows);
	return report_failures(selection);
}

int report_writes(const struct invocation *call, const struct selection *selection)
{
	for (size_t i = 0; !call->json && selection->pattern && i < selection->count; i++) {
		const struct target *target = &selection->targets[i];

		print_line("%s: %s", target->name, outcome_failure(target) ? "failed" : "ok");
	}
	return report_outcomes(call, selection);
}
