// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/output.h"
#include "net/hosts.h"
#include "options.h"

/* clang-format off */
#define LINE_OPTIONS(...) { \
	__VA_ARGS__, \
	{ "model", "MODEL", "a model's name or file, or auto (the default) to detect it" }, \
	{ "ids", "LIST", "the displays' IDs, such as 1-4,7" }, \
	{ "baud", "RATE", "the line's speed, if it is not the model's" }, \
	{ "pacing", "line|display", "what the gap between commands applies to" }, \
	{ "poll-ms", "MS", "refresh the values in the background this often" }, \
	{ "max-age-ms", "MS", "how old a value may be (default 1000)" }, \
	{ "verify", NULL, "read every write back, and every value twice" }, \
	{ "credentials", "FILE", "holds user:password or a PIN" }, \
	{ "mac", "ADDRESS", "power=on wakes this network display with Wake-on-LAN" }, \
	{}, \
}
/* clang-format on */

const struct verb_option line_options[] = LINE_OPTIONS(
	{ "name", "NAME", "the name under /dev/panel/ and /run/panel/ (default: the model's)" });

const struct verb_option bind_options[] =
	LINE_OPTIONS({ "hours", "TIMES", "when the display is on, as in 'Mon-Fri 08:00-19:00'" },
		     { "closed", "DAYS", "days on which it stays off, as in '12-25, 2027-04-02'" },
		     { "keep", "LIST", "settings to hold, as in 'input=hdmi1, volume=20'" });

const struct verb_option keys_options[] = {
	{ "idle-off", "SECONDS", "turn off after this long without input, and on with it" },
	{ "map", "LIST", "change the map, as in KEY_F1:input=hdmi1,KEY_POWER:none" },
	{ "remote", NULL, "send arrows, enter, menu and back to the virtual remote" },
	{ "grab", NULL, "keep a remote control or button box from other programs" },
	{},
};

static bool is_relative_path(enum config_key key, const char *value)
{
	if (!*value || *value == '/')
		return false;
	if (key == CONFIG_MODEL)
		return strchr(value, '/');
	/* Something that is no file may be a password, which a message about a path would show. */
	return (key == CONFIG_DEVICE || key == CONFIG_CREDENTIALS) && !access(value, F_OK);
}

static int set(struct config_section *section, enum config_key key, const char *value,
	       char why[CONFIG_WHY_SIZE])
{
	char cwd[PATH_MAX], *path = NULL;
	int err;

	if (is_relative_path(key, value) && getcwd(cwd, sizeof(cwd)))
		path = xasprintf("%s/%s", cwd, value);
	err = config_set(section, key, path ? path : value, why);
	free(path);
	return err;
}

int section_from_options(struct config_section *section, const struct invocation *call,
			 const char *device, const char *name)
{
	char why[CONFIG_WHY_SIZE], option[PANEL_NAME_SIZE], *dash, url[NET_URL_SIZE];
	enum config_key key;

	config_section_init(section);
	if (name && config_set_name(section, name, why))
		return usage_error(call, "%s", why);
	if (call->verb->takes_host && *device && !is_relative_path(CONFIG_DEVICE, device) &&
	    host_to_address(device, url)) {
		section->any_scheme = host_lacks_port(url);
		device = url;
	}
	if (set(section, CONFIG_DEVICE, device, why))
		return usage_error(call, "DEVICE: %s", why);
	for (key = CONFIG_MODEL; key < CONFIG_KEY_COUNT; key++) {
		const char *value;

		snprintf(option, sizeof(option), "%s", config_key_names[key]);
		while ((dash = strchr(option, '_')))
			*dash = '-';
		value = option_value(call, option);
		if (value && set(section, key, key == CONFIG_VERIFY ? "yes" : value, why))
			return usage_error(call, "--%s: %s", option, why);
	}
	if (config_section_check(section, &key, why) || config_check_wishes(section, &key, why))
		return fail("%s: %s", config_key_names[key], why);
	return EXIT_SUCCESS;
}
