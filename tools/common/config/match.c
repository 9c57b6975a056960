// SPDX-License-Identifier: GPL-2.0
/* Which section names a device. */
#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <disp_cleanup.h>
#include <libudev.h>

#include "cli/small.h"
#include "line/port.h"
#include "net/net.h"
#include "config.h"

bool config_is_glob(const char *device)
{
	return !net_is_address(device) && strpbrk(device, "*?[");
}

void config_tidy_path(char *path)
{
	const char *in = path;
	char *out = path;

	while (*in) {
		size_t len;

		in += strspn(in, "/");
		len = strcspn(in, "/");
		if (len == 2 && !strncmp(in, "..", 2)) {
			while (out > path && *--out != '/')
				;
		} else if (len > 1 || (len == 1 && *in != '.')) {
			*out++ = '/';
			memmove(out, in, len);
			out += len;
		}
		in += len;
	}
	if (out == path)
		*out++ = '/';
	*out = '\0';
}

static bool name_matches(const char *pattern, const char *name)
{
	/* udev writes odd bytes of a link as \x20, so a backslash is no escape. */
	return !strcmp(pattern, name) || !fnmatch(pattern, name, FNM_PATHNAME | FNM_NOESCAPE);
}

static bool has_name(const char *pattern, struct udev_device *device)
{
	struct udev_list_entry *entry = udev_device_get_devlinks_list_entry(device);

	for (; entry; entry = udev_list_entry_get_next(entry))
		if (name_matches(pattern, udev_list_entry_get_name(entry)))
			return true;
	return name_matches(pattern, udev_device_get_devnode(device));
}

bool config_follow_link(char path[PATH_MAX])
{
	char target[PATH_MAX];
	ssize_t len = readlink(path, target, sizeof(target));
	size_t keep;

	if (len <= 0)
		return false;
	keep = target[0] == '/' ? 0 : (size_t)(strrchr(path, '/') + 1 - path);
	if (keep + len >= PATH_MAX)
		return false;
	memcpy(path + keep, target, len);
	path[keep + len] = '\0';
	config_tidy_path(path);
	return true;
}

bool config_is_hotplugged(const char *device)
{
	char path[PATH_MAX];
	struct stat st;

	if (net_is_address(device))
		return false;
	if (config_is_glob(device))
		return true;
	if (!stat(device, &st))
		return S_ISCHR(st.st_mode) && !port_is_pty(st.st_rdev);
	/* Any other name may yet become a link to a pty, even /dev/ttyUSB0. */
	snprintf(path, sizeof(path), "%s", device);
	for (int hop = 0; hop < CONFIG_LINK_HOPS_MAX && config_follow_link(path); hop++)
		;
	return starts_with(path, "/dev/serial/");
}

/* A link at a time, since its target may be a udev link that is yet to be made. */
static bool leads_to(const char *start, struct udev_device *device)
{
	char path[PATH_MAX];
	struct stat st;

	if (start[0] != '/' || snprintf(path, sizeof(path), "%s", start) >= (int)sizeof(path))
		return false;
	for (int hop = 0; hop < CONFIG_LINK_HOPS_MAX; hop++) {
		if (has_name(path, device))
			return true;
		/* The device does not claim this link of udev's: it is left from another. */
		if (starts_with(path, "/dev/serial/") || starts_with(path, "/dev/input/by-"))
			return false;
		if (!config_follow_link(path))
			break;
	}
	return !lstat(path, &st) && S_ISCHR(st.st_mode) &&
	       st.st_rdev == udev_device_get_devnum(device);
}

bool config_path_matches(const char *pattern, struct udev_device *device)
{
	glob_t paths __cleanup(globfree) = {};

	if (!udev_device_get_devnode(device) || net_is_address(pattern))
		return false;
	if (!config_is_glob(pattern))
		return leads_to(pattern, device);
	if (has_name(pattern, device))
		return true;
	glob(pattern, GLOB_NOESCAPE | GLOB_NOSORT, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc; i++)
		if (leads_to(paths.gl_pathv[i], device))
			return true;
	return false;
}

static const struct config_section *match_among(const struct config_section *sections, size_t count,
						struct udev_device *device)
{
	const struct config_section *by_glob = NULL;

	for (size_t i = 0; i < count; i++) {
		const struct config_section *section = &sections[i];

		if (!section->device || !config_path_matches(section->device, device))
			continue;
		if (!config_is_glob(section->device))
			return section;
		if (!by_glob)
			by_glob = section;
	}
	return by_glob;
}

const struct config_section *config_match_disabled(const struct config *config,
						   struct udev_device *device)
{
	return match_among(config->disabled, config->n_disabled, device);
}

const struct config_section *config_match(const struct config *config, struct udev_device *device)
{
	const struct config_section *section, *disabled;

	section = match_among(config->sections, config->n_sections, device);
	if (!section || !config_is_glob(section->device))
		return section;
	/* A mistake in a port's own section must not hand it to a glob, under another name. */
	disabled = config_match_disabled(config, device);
	return disabled && !config_is_glob(disabled->device) ? NULL : section;
}
