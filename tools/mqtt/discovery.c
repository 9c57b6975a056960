// SPDX-License-Identifier: GPL-2.0
/*
 * Home Assistant's discovery: a message for each entity, joined into one device
 * by their identifiers. It takes the word None for "no value", and anything else
 * that it does not expect for an error, so each entity has a template.
 */
#include <ctype.h>
#include <json.h>

#include "broker.h"
#include "config.h"
#include "display.h"

#define KNOWN_OR_NONE "{{ 'None' if value in ('', 'unknown') else value }}"

struct entity {
	unsigned int state;
	const char *name;
	const char *component;
	/* Adds what is particular to a control. NULL for a sensor. */
	void (*describe)(struct json_object *message, struct disp_panel *panel,
			 enum disp_prop prop);
	/* Further keys, each followed by its value. */
	const char *more[9];
};

static void describe_switch(struct json_object *message, struct disp_panel *panel,
			    enum disp_prop prop)
{
	(void)panel;
	json_add_text(message, "payload_on", prop == DISP_PROP_POWER ? "on" : "1");
	json_add_text(message, "payload_off", prop == DISP_PROP_POWER ? "off" : "0");
	/* A display that sleeps for want of a signal is switched on. */
	if (prop == DISP_PROP_POWER)
		json_add_text(
			message, "value_template",
			"{{ 'on' if value == 'sleep' else 'None' if value in ('', 'unknown') else value }}");
}

static void describe_number(struct json_object *message, struct disp_panel *panel,
			    enum disp_prop prop)
{
	int32_t min = 0, max = 0;

	disp_panel_get_range(panel, prop, &min, &max);
	json_object_object_add(message, "min", json_object_new_int(min));
	json_object_object_add(message, "max", json_object_new_int(max));
}

/* An input that is reported but cannot be chosen is no option, and shows as unknown. */
static void describe_select(struct json_object *message, struct disp_panel *panel,
			    enum disp_prop prop)
{
	struct json_object *options = checked(json_object_new_array());
	char word[STATE_SIZE], *template TEMPORARY = NULL;
	int32_t min = 0, max = -1;

	disp_panel_get_range(panel, prop, &min, &max);
	for (int32_t value = min; value <= max; value++)
		if (!disp_panel_format_value(panel, prop, value, word, sizeof(word)) &&
		    !disp_panel_check(panel, state_name(prop), word))
			json_object_array_add(options, json_object_new_string(word));
	template = text_of("{{ value if value in %s else 'None' }}",
			   json_object_to_json_string_ext(options, JSON_C_TO_STRING_PLAIN));
	json_add_text(message, "value_template", template);
	json_object_object_add(message, "options", options);
}

static const struct entity entities[] = {
	{ DISP_PROP_POWER, "Power", "switch", describe_switch, { "icon", "mdi:power" } },
	{ DISP_PROP_INPUT, "Input", "select", describe_select, { "icon", "mdi:import" } },
	{ DISP_PROP_VOLUME, "Volume", "number", describe_number, { "icon", "mdi:volume-high" } },
	{ DISP_PROP_MUTE, "Mute", "switch", describe_switch, { "icon", "mdi:volume-off" } },
	{ DISP_PROP_BACKLIGHT,
	  "Backlight",
	  "number",
	  describe_number,
	  { "icon", "mdi:brightness-6" } },
	{ DISP_PROP_TEMPERATURE,
	  "Temperature",
	  "sensor",
	  NULL,
	  { "device_class", "temperature", "state_class", "measurement", "unit_of_measurement",
	    "°C" } },
	{ DISP_PROP_SIGNAL, "Signal", "sensor", NULL, { "icon", "mdi:video-input-hdmi" } },
	{ STATE_LINK,
	  "Link",
	  "sensor",
	  NULL,
	  { "icon", "mdi:serial-port", "entity_category", "diagnostic" } },
};

/*
 * An ID may hold only letters, digits, _ and -. Any other byte of the node's name, and
 * _ itself, becomes _ and two hex digits, so that no two displays get the same ID.
 */
static char *device_id(const char *name)
{
	char *node TEMPORARY = checked(calloc(strlen(config.node) + 1, strlen("_xx")));
	char *end = node;

	for (const unsigned char *c = (const unsigned char *)config.node; *c; c++)
		end += sprintf(end, isalnum(*c) || *c == '-' ? "%c" : "_%02x", *c);
	return text_of("panel_%s__%s", node, name);
}

static char *config_topic(const char *id, const struct entity *entity)
{
	return text_of("homeassistant/%s/%s/%s/config", entity->component, id,
		       state_name(entity->state));
}

/* Frees @text. */
static void add_made(struct json_object *object, const char *key, char *text)
{
	json_add_text(object, key, text);
	free(text);
}

static void add_device(struct json_object *message, const struct display *display, const char *id)
{
	struct json_object *topics = checked(json_object_new_array());
	struct json_object *ids = checked(json_object_new_array());
	struct json_object *device = json_add_object(message, "device");
	struct json_object *origin = json_add_object(message, "origin");
	const struct disp_model *model;

	json_object_array_add(ids, json_object_new_string(id));
	json_object_object_add(device, "identifiers", ids);
	add_made(device, "name", text_of("%s (%s)", display->name, config.node));
	json_add_text(device, "model",
		      disp_panel_get_model(display->panel, &model) ?
			      disp_panel_get_model_name(display->panel) :
			      disp_model_get_title(model));
	json_add_text(origin, "name", "panel-mqtt");
	json_add_text(origin, "sw_version", PANEL_VERSION);

	add_made(json_add_object(topics, NULL), "topic", text_of("panel/%s/status", config.node));
	add_made(json_add_object(topics, NULL), "topic", state_topic(display->name, "available"));
	json_object_object_add(message, "availability", topics);
	json_add_text(message, "availability_mode", "all");
}

static struct json_object *describe(struct display *display, const char *id,
				    const struct entity *entity)
{
	struct json_object *message = checked(json_object_new_object());
	const char *leaf = state_name(entity->state);

	char *topic TEMPORARY = state_topic(display->name, leaf);

	json_add_text(message, "name", entity->name);
	add_made(message, "unique_id", text_of("%s_%s", id, leaf));
	/* Without this topic, Home Assistant shows what it last sent. */
	if (display->readable & 1U << entity->state)
		json_add_text(message, "state_topic", topic);
	json_add_text(message, "value_template", KNOWN_OR_NONE);
	if (entity->describe) {
		add_made(message, "command_topic", text_of("%s/set", topic));
		entity->describe(message, display->panel, entity->state);
	}
	for (const char *const *more = entity->more; *more; more += 2)
		json_add_text(message, more[0], more[1]);
	add_device(message, display, id);
	return message;
}

void discovery_announce(struct display *display)
{
	char *id TEMPORARY = device_id(display->name);

	for (const struct entity *entity = entities; entity < entities + COUNT(entities);
	     entity++) {
		char *topic TEMPORARY = config_topic(id, entity);

		if (entity->describe ? disp_panel_get_access(display->panel, entity->state) &
					       DISP_SETTING_WRITE :
				       display->readable & 1U << entity->state)
			broker_publish_json(topic, describe(display, id, entity), true);
		else /* A display of another model may have had this name. */
			broker_fetch(topic);
	}
}

void discovery_erase(const char *name)
{
	char *id TEMPORARY = device_id(name);

	for (size_t i = 0; i < COUNT(entities); i++) {
		char *topic TEMPORARY = config_topic(id, &entities[i]);

		broker_retain(topic, "");
	}
}
