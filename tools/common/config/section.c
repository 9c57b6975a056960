// SPDX-License-Identifier: GPL-2.0
/* One section: the meaning of each key, and whether they fit together. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <disp_model.h>

#include "line/port.h"
#include "keymap.h"
#include "net/hosts.h"
#include "cli/output.h"
#include "config.h"

const char *const config_key_names[CONFIG_KEY_COUNT] = {
	[CONFIG_FORMAT_VERSION] = "version",
	[CONFIG_DEVICE] = "device",
	[CONFIG_MODEL] = "model",
	[CONFIG_IDS] = "ids",
	[CONFIG_BAUD] = "baud",
	[CONFIG_PACING] = "pacing",
	[CONFIG_POLL_MS] = "poll_ms",
	[CONFIG_MAX_AGE_MS] = "max_age_ms",
	[CONFIG_VERIFY] = "verify",
	[CONFIG_CREDENTIALS] = "credentials",
	[CONFIG_MAC] = "mac",
	[CONFIG_KEYS] = "keys",
	[CONFIG_KEYMAP] = "keymap",
	[CONFIG_KEYS_REMOTE] = "keys_remote",
	[CONFIG_KEYS_GRAB] = "keys_grab",
	[CONFIG_IDLE_OFF] = "idle_off",
	[CONFIG_HOURS] = "hours",
	[CONFIG_CLOSED] = "closed",
	[CONFIG_KEEP] = "keep",
};

static PRINTF_LIKE(2, 3) int refuse(char why[CONFIG_WHY_SIZE], const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(why, CONFIG_WHY_SIZE, format, args);
	va_end(args);
	return -EINVAL;
}

void config_section_init(struct config_section *section)
{
	*section = (struct config_section){ .max_age_ms = CONFIG_DEFAULT_MAX_AGE_MS };
}

static void list_free(struct config_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->item[i]);
	free(list->item);
}

void config_section_free(struct config_section *section)
{
	free(section->file);
	free(section->device);
	free(section->model);
	free(section->credentials);
	list_free(&section->keys);
	list_free(&section->keymap);
	keep_free(&section->keep);
	config_section_init(section);
}

static bool is_reserved(const char *name)
{
	static const char node[] = "panel";
	const char *number;

	if (strncmp(name, node, strlen(node)) != 0)
		return !strcmp(name, "all");
	number = name + strlen(node);
	return *number && !number[strspn(number, "0123456789")];
}

int config_set_name(struct config_section *section, const char *name, char why[CONFIG_WHY_SIZE])
{
	size_t len = strlen(name);

	if (name[0] < 'a' || name[0] > 'z' || len > PANEL_LINE_NAME_MAX ||
	    strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_-") != len)
		return refuse(
			why,
			"'%.64s' is not a name; use 1 to %d of a-z 0-9 _ -, starting with a letter",
			name, PANEL_LINE_NAME_MAX);
	if (is_reserved(name))
		return refuse(why,
			      "the name '%s' already means something to panelctl; choose another",
			      name);
	memcpy(section->name, name, len + 1);
	return 0;
}

static void replace(char **field, const char *text)
{
	free(*field);
	*field = text ? xstrdup(text) : NULL;
}

static int set_path(char **field, const char *value, char why[CONFIG_WHY_SIZE])
{
	if (value[0] != '/')
		return refuse(why, "'%.200s' is not a full path; start it with /", value);
	if (strlen(value) >= PATH_MAX / 2)
		return refuse(why, "the path is over %d bytes long", PATH_MAX / 2 - 1);
	/* Only a command line can hold these, and they could not be written to a file. */
	for (const char *c = value; *c; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			return refuse(why, "the path has a control character in it");
	replace(field, value);
	config_tidy_path(*field);
	return 0;
}

static int set_device(struct config_section *section, const char *value, char why[CONFIG_WHY_SIZE])
{
	struct net_address address;
	const char *cause;

	if (net_is_address(value)) {
		if (net_address_parse(value, &address, &cause))
			return refuse(why, "%s", cause);
		replace(&section->device, address.url);
		return 0;
	}
	/* Not quoted back: a mistyped address may hold a password. */
	if (value[0] != '/')
		return refuse(
			why,
			"give a full path such as /dev/ttyS0, or tcp://HOST:PORT, or panasonic://HOST, or pjlink://HOST");
	return set_path(&section->device, value, why);
}

static int set_model(struct config_section *section, const char *value, char why[CONFIG_WHY_SIZE])
{
	if (strchr(value, '/'))
		return set_path(&section->model, value, why);
	replace(&section->model, disp_same_word(value, "auto") ? NULL : value);
	if (section->model)
		disp_lower(section->model);
	return 0;
}

static int set_mac(struct config_section *section, const char *value, char why[CONFIG_WHY_SIZE])
{
	const char *cause = mac_parse(value, &section->mac);

	return cause ? refuse(why, "'%.64s': %s", value, cause) : 0;
}

static int set_ids(const char *text, struct config_ids *ids, char why[CONFIG_WHY_SIZE])
{
	int count = disp_parse_ids(text, 0, UINT8_MAX, ids->id, PANEL_DISPLAYS_MAX);

	if (count < 0)
		return refuse(why, "%s", disp_error_message());
	ids->count = count;
	return 0;
}

static int set_number(uint32_t *field, const char *value, long min, long max,
		      char why[CONFIG_WHY_SIZE])
{
	long number;

	if (disp_parse_int(value, min, max, &number))
		return refuse(why, "%s", disp_error_message());
	*field = number;
	return 0;
}

static int set_flag(bool *field, const char *value, char why[CONFIG_WHY_SIZE])
{
	return disp_parse_bool(value, field) ? refuse(why, "%s", disp_error_message()) : 0;
}

static int check_version(const char *value, char why[CONFIG_WHY_SIZE])
{
	uint32_t version = 0;

	if (set_number(&version, value, 1, INT_MAX, why))
		return -EINVAL;
	if (version > CONFIG_VERSION)
		return refuse(why, "%u is newer than this panelctl, which reads %d; upgrade it",
			      version, CONFIG_VERSION);
	return 0;
}

static int set_baud(struct config_section *section, const char *value, char why[CONFIG_WHY_SIZE])
{
	if (set_number(&section->baud, value, 0, INT_MAX, why) ||
	    !port_baud_is_valid(section->baud))
		return refuse(
			why,
			"'%.64s' is not one of 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200",
			value);
	return 0;
}

static int set_pacing(struct config_section *section, const char *value, char why[CONFIG_WHY_SIZE])
{
	section->pace_display = disp_same_word(value, "display");
	if (!section->pace_display && !disp_same_word(value, "line"))
		return refuse(why, "'%.64s' is not one of line, display", value);
	return 0;
}

/* Takes blanks and a pair of @open and @close off the ends of @text. */
static char *unwrap(char *text, char open, char close)
{
	size_t len;

	text = disp_trim(text);
	len = strlen(text);
	if (len < 2 || text[0] != open || text[len - 1] != close)
		return text;
	text[len - 1] = '\0';
	return disp_trim(text + 1);
}

static int set_item(char **item, enum config_key key, const char *text, char why[CONFIG_WHY_SIZE])
{
	if (strpbrk(text, "\"'"))
		return refuse(why, "stray quote in %.200s", text);
	if (key == CONFIG_KEYS)
		return set_path(item, text, why);
	replace(item, text);
	return keymap_check(text, why, CONFIG_WHY_SIZE);
}

static int add_item(struct config_list *list, enum config_key key, const char *text,
		    char why[CONFIG_WHY_SIZE])
{
	char *joined;
	int err;

	if (key == CONFIG_KEYS || !list->count || !keymap_check(text, why, CONFIG_WHY_SIZE)) {
		list->item = xreallocarray(list->item, list->count + 1, sizeof(*list->item));
		list->item[list->count] = NULL;
		err = set_item(&list->item[list->count], key, text, why);
		list->count += list->item[list->count] != NULL;
		return err;
	}
	/* What is no entry by itself may be a further field of the last one's value. */
	joined = xasprintf("%s,%s", list->item[list->count - 1], text);
	err = set_item(&list->item[list->count - 1], key, joined, why);
	free(joined);
	return err;
}

static int set_list(struct config_list *list, enum config_key key, const char *value,
		    char why[CONFIG_WHY_SIZE])
{
	char *copy = xstrdup(value), *rest = unwrap(copy, '[', ']'), *text;
	int err = 0;

	while (!err && (text = strsep(&rest, key == CONFIG_KEYS ? ", \t" : ","))) {
		text = unwrap(unwrap(text, '"', '"'), '\'', '\'');
		if (!*text)
			continue;
		err = add_item(list, key, text, why);
	}
	free(copy);
	return err || list->count ? err : refuse(why, "the list is empty");
}

static int take_message(int err, char why[CONFIG_WHY_SIZE])
{
	return err ? refuse(why, "%s", disp_error_message()) : 0;
}

int config_set(struct config_section *section, enum config_key key, const char *value,
	       char why[CONFIG_WHY_SIZE])
{
	section->given |= 1U << key;
	if (!*value)
		return refuse(why, "it has no value");
	switch (key) {
	case CONFIG_FORMAT_VERSION:
		return check_version(value, why);
	case CONFIG_DEVICE:
		return set_device(section, value, why);
	case CONFIG_MODEL:
		return set_model(section, value, why);
	case CONFIG_IDS:
		return set_ids(value, &section->ids, why);
	case CONFIG_BAUD:
		return set_baud(section, value, why);
	case CONFIG_PACING:
		return set_pacing(section, value, why);
	case CONFIG_POLL_MS:
		return set_number(&section->poll_ms, value, 0, PANEL_INTERVAL_MAX_MS, why);
	case CONFIG_MAX_AGE_MS:
		return set_number(&section->max_age_ms, value, 0, PANEL_INTERVAL_MAX_MS, why);
	case CONFIG_VERIFY:
		return set_flag(&section->verify, value, why);
	case CONFIG_CREDENTIALS:
		/* Not quoted back: it may be the password itself. */
		if (value[0] != '/')
			return refuse(
				why, "give the full path of a file that holds the password or PIN");
		return set_path(&section->credentials, value, why);
	case CONFIG_MAC:
		return set_mac(section, value, why);
	case CONFIG_KEYS:
		return set_list(&section->keys, key, value, why);
	case CONFIG_KEYMAP:
		return set_list(&section->keymap, key, value, why);
	case CONFIG_KEYS_REMOTE:
		return set_flag(&section->keys_remote, value, why);
	case CONFIG_KEYS_GRAB:
		return set_flag(&section->keys_grab, value, why);
	case CONFIG_IDLE_OFF:
		return set_number(&section->idle_off, value, 0, CONFIG_IDLE_OFF_MAX_S, why);
	case CONFIG_HOURS:
		return take_message(hours_parse(value, &section->calendar), why);
	case CONFIG_CLOSED:
		return take_message(closed_parse(value, &section->calendar), why);
	case CONFIG_KEEP:
		return take_message(keep_parse(value, &section->keep), why);
	case CONFIG_KEY_COUNT:
		break;
	}
	return refuse(why, "no such key");
}

static int take_port(struct config_section *section, const struct disp_model *model,
		     char why[CONFIG_WHY_SIZE])
{
	struct net_address address;
	const char *cause;

	if (net_address_parse(section->device, &address, &cause))
		return 0;
	if (!host_fit_model(&address, model, section->any_scheme))
		return refuse(why, "a %s has no TCP port of its own; give one, as in %s:4001",
			      model->name, address.url);
	replace(&section->device, address.url);
	return 0;
}

static int check_model(struct config_section *section, enum config_key *key,
		       char why[CONFIG_WHY_SIZE])
{
	const struct config_ids *ids = &section->ids;
	struct disp_model *model;
	struct stat st;
	int err = 0;

	*key = CONFIG_MODEL;
	/* A FIFO would stall udev. */
	if (section->model[0] == '/' && !stat(section->model, &st) && !S_ISREG(st.st_mode))
		return refuse(why, "%.200s is not a regular file", section->model);
	if (disp_model_load(section->model, &model))
		return refuse(why, "%s", disp_error_message());
	if (ids->count && !model->id_max) {
		*key = CONFIG_IDS;
		err = refuse(why, "a %s takes no IDs", model->name);
	} else if (ids->count > 1 && model->protocol->shared_id >= 0 &&
		   memchr(ids->id, model->protocol->shared_id, ids->count)) {
		*key = CONFIG_IDS;
		err = refuse(why,
			     "ID %d reaches every %s on the line, so it cannot be one of a chain",
			     model->protocol->shared_id, model->name);
	} else if (ids->count &&
		   (ids->id[0] < model->id_min || ids->id[ids->count - 1] > model->id_max)) {
		*key = CONFIG_IDS;
		err = refuse(why, "a %s takes IDs from %u to %u", model->name, model->id_min,
			     model->id_max);
	} else {
		*key = CONFIG_DEVICE;
		err = take_port(section, model, why);
	}
	disp_model_free(model);
	return err;
}

static int check_network(const struct config_section *section, enum config_key *key,
			 char why[CONFIG_WHY_SIZE])
{
	struct net_address address;
	const char *cause;
	bool lan = net_is_address(section->device) &&
		   !net_address_parse(section->device, &address, &cause) &&
		   net_scheme_protocol(address.scheme);

	*key = CONFIG_MAC;
	if (mac_is_valid(&section->mac) && !net_is_address(section->device))
		return refuse(why, "only a display on the network can be woken");
	*key = CONFIG_CREDENTIALS;
	if (section->credentials && !net_is_address(section->device))
		return refuse(why, "only a device on the network takes a password or PIN");
	*key = CONFIG_IDS;
	if (section->ids.count && lan)
		return refuse(why, "a %s device has no IDs", net_scheme_prefix(address.scheme));
	return 0;
}

int config_section_check(struct config_section *section, enum config_key *key,
			 char why[CONFIG_WHY_SIZE])
{
	*key = CONFIG_DEVICE;
	if (!section->device)
		return refuse(why, "it is missing; add 'device = /dev/...' to [%s]", section->name);
	if (config_is_glob(section->device) && strlen(section->name) > CONFIG_GLOB_NAME_MAX)
		return refuse(why, "with a glob, the section's name may have %d characters at most",
			      CONFIG_GLOB_NAME_MAX);
	for (*key = CONFIG_KEYMAP; *key <= CONFIG_IDLE_OFF; ++*key)
		if (!section->keys.count && section->given & 1U << *key)
			return refuse(why, "it needs 'keys = /dev/input/...' in the same section");
	if (section->model && check_model(section, key, why))
		return -EINVAL;
	return check_network(section, key, why);
}

bool config_covers(const struct config_section *section, const char *device)
{
	struct host_addresses list = {};

	if (host_lacks_port(section->device))
		host_list_addresses(section->device, section->any_scheme, &list);
	for (size_t i = 0; i < list.count; i++)
		if (!strcmp(list.url[i], device))
			return true;
	return !strcmp(section->device, device);
}
