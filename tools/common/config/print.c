// SPDX-License-Identifier: GPL-2.0
/* A section in its canonical form, and as JSON. */

#include <json.h>

#include <disp_ini.h>

#include "cli/output.h"
#include "config.h"

static void print_text(FILE *out, enum config_key key, const char *text)
{
	char quoted[2 * DISP_INI_LINE_MAX + 3];

	if (text)
		fprint_line(out, "%s = %s", config_key_names[key],
			    disp_ini_quote(text, quoted, sizeof(quoted)));
}

static void print_number(FILE *out, enum config_key key, uint32_t number, uint32_t usual)
{
	if (number != usual)
		fprintf(out, "%s = %u\n", config_key_names[key], number);
}

static void print_list(FILE *out, enum config_key key, const struct config_list *list)
{
	char text[DISP_INI_LINE_MAX + 1];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));

	for (size_t i = 0; i < list->count; i++)
		disp_buf_add(&buf, "%s%s", i ? "," : "", list->item[i]);
	print_text(out, key, list->count ? text : NULL);
}

char *config_wish_text(const struct config_section *section, enum config_key key)
{
	char text[2 * DISP_INI_LINE_MAX];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));

	if (key == CONFIG_HOURS)
		hours_format(&section->calendar, &buf);
	else if (key == CONFIG_CLOSED)
		closed_format(&section->calendar, &buf);
	else
		keep_format(&section->keep, &buf);
	return buf.len ? xstrdup(text) : NULL;
}

void config_section_print_line(const struct config_section *section, FILE *out)
{
	char ids[DISP_IDS_SIZE], mac[MAC_TEXT_SIZE];

	fprintf(out, "[%s]\n", section->name);
	print_text(out, CONFIG_DEVICE, section->device);
	print_text(out, CONFIG_MODEL, section->model ? section->model : "auto");
	if (section->ids.count)
		print_text(out, CONFIG_IDS,
			   disp_format_ids(section->ids.id, section->ids.count, ids));
	print_number(out, CONFIG_BAUD, section->baud, 0);
	print_text(out, CONFIG_PACING, section->pace_display ? "display" : NULL);
	print_number(out, CONFIG_POLL_MS, section->poll_ms, 0);
	print_number(out, CONFIG_MAX_AGE_MS, section->max_age_ms, CONFIG_DEFAULT_MAX_AGE_MS);
	print_text(out, CONFIG_VERIFY, section->verify ? "yes" : NULL);
	print_text(out, CONFIG_CREDENTIALS, section->credentials);
	print_text(out, CONFIG_MAC, mac_format(&section->mac, mac));
	print_list(out, CONFIG_KEYS, &section->keys);
	print_list(out, CONFIG_KEYMAP, &section->keymap);
	print_text(out, CONFIG_KEYS_REMOTE, section->keys_remote ? "yes" : NULL);
	print_text(out, CONFIG_KEYS_GRAB, section->keys_grab ? "yes" : NULL);
	print_number(out, CONFIG_IDLE_OFF, section->idle_off, 0);
}

void config_section_print(const struct config_section *section, FILE *out)
{
	config_section_print_line(section, out);
	for (enum config_key key = CONFIG_HOURS; key < CONFIG_KEY_COUNT; key++) {
		char *text __free(free) = config_wish_text(section, key);

		print_text(out, key, text);
	}
}

static struct json_object *list_json(const struct config_list *list)
{
	struct json_object *array = json_object_new_array();

	for (size_t i = 0; i < list->count; i++)
		json_object_array_add(array, json_text(list->item[i]));
	return array;
}

struct json_object *config_section_json(const struct config_section *section)
{
	struct json_object *object = json_object_new_object(), *ids = json_object_new_array();
	const char *const *names = config_key_names;
	char mac[MAC_TEXT_SIZE];

	for (size_t i = 0; i < section->ids.count; i++)
		json_object_array_add(ids, json_object_new_int(section->ids.id[i]));
	json_add_text(object, "name", section->name);
	json_add_text(object, "file", section->file);
	json_add_int(object, "line", section->line);
	json_add_text(object, names[CONFIG_DEVICE], section->device);
	json_add_text(object, names[CONFIG_MODEL], section->model ? section->model : "auto");
	json_object_object_add(object, names[CONFIG_IDS], ids);
	json_object_object_add(object, names[CONFIG_BAUD],
			       section->baud ? json_object_new_int64(section->baud) : NULL);
	json_add_text(object, names[CONFIG_PACING], section->pace_display ? "display" : "line");
	json_add_int(object, names[CONFIG_POLL_MS], section->poll_ms);
	json_add_int(object, names[CONFIG_MAX_AGE_MS], section->max_age_ms);
	json_add_bool(object, names[CONFIG_VERIFY], section->verify);
	json_add_text(object, names[CONFIG_CREDENTIALS], section->credentials);
	json_add_text(object, names[CONFIG_MAC], mac_format(&section->mac, mac));
	json_object_object_add(object, names[CONFIG_KEYS], list_json(&section->keys));
	json_object_object_add(object, names[CONFIG_KEYMAP], list_json(&section->keymap));
	json_add_bool(object, names[CONFIG_KEYS_REMOTE], section->keys_remote);
	json_add_bool(object, names[CONFIG_KEYS_GRAB], section->keys_grab);
	json_add_int(object, names[CONFIG_IDLE_OFF], section->idle_off);
	for (enum config_key key = CONFIG_HOURS; key < CONFIG_KEY_COUNT; key++) {
		char *text __free(free) = config_wish_text(section, key);

		json_add_text(object, names[key], text);
	}
	return object;
}
