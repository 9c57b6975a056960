// SPDX-License-Identifier: GPL-2.0
/* Whether what a section names will be there for the services after a reboot. */
#include <glob.h>
#include <libgen.h>
#include <unistd.h>

#include <disp_framing.h>
#include <disp_ini.h>
#include <disp_model.h>

#include "cli/small.h"
#include "line/port.h"
#include "setup.h"

#define MODELS "/etc/panel/models/"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* No boot reads another folder, so there the cause is only a warning. */
static int refuse(const char *path, const char *cause, const char *remedy)
{
	note("%s %s; %s", path, cause, remedy);
	return config_is_system() ? EXIT_FAILURE : EXIT_SUCCESS;
}

static bool is_under(const char *path, const char *const folders[])
{
	while (*folders && !starts_with(path, *folders))
		folders++;
	return *folders;
}

/* By its folder, since files in an overlay have the numbers of its layers. */
static bool is_on_system_disk(const char *path)
{
	static const char *const mounts[] = { "/",	    "/boot", "/boot/firmware", "/etc",
					      "/home",	    "/opt",  "/srv",	       "/usr",
					      "/usr/local", "/var" };
	char *copy __free(free) = xstrdup(path);
	struct stat folder, mount;

	if (stat(dirname(copy), &folder))
		return false;
	for (size_t i = 0; i < DISP_COUNT(mounts); i++)
		if (!stat(mounts[i], &mount) && mount.st_dev == folder.st_dev)
			return true;
	return false;
}

static const char *fault_of_place(const char *path, bool home_will_do)
{
	if (is_under(path, WORDS("/tmp/", "/var/tmp/", "/run/", "/dev/", "/proc/")))
		return "is in a temporary folder, which a reboot may empty";
	if (!home_will_do && is_under(path, WORDS("/home/", "/root/")))
		return "is in a home folder, which the services may not read";
	return is_on_system_disk(path) ? NULL : "is on a disk that may not be mounted at boot";
}

/* Every link on the way must last, too. */
static int check_file(const char *file, bool home_will_do, const char *remedy)
{
	const char *fault = NULL;
	char path[PATH_MAX];
	int hop = 0;

	snprintf(path, sizeof(path), "%s", file);
	do
		fault = fault_of_place(path, home_will_do);
	while (!fault && hop++ < CONFIG_LINK_HOPS_MAX && config_follow_link(path));
	if (!fault && realpath(file, path))
		fault = fault_of_place(path, home_will_do);
	return fault ? refuse(path, fault, remedy) : EXIT_SUCCESS;
}

/* A model brings these files from its own folder, or else from the search path. */
static int check_companion(const char *model, const char *name, const char *suffix)
{
	char *file __free(free) = disp_lower(xasprintf("%s%s", name, suffix));
	char *beside __free(free) = xasprintf("%.*s/%s", (int)(strrchr(model, '/') - model), model,
					      file);
	char *installed __free(free) = xasprintf(MODELS "%s", file);
	const char *path = access(beside, F_OK) ? installed : beside;

	return !access(path, F_OK) && check_file(path, false, "copy it to " MODELS);
}

int lasting_check_model(const char *name)
{
	struct disp_model *model __free(disp_model_free) = NULL;
	struct disp_ini *ini __free(disp_ini_free) = NULL;
	const struct disp_ini_entry *include;

	/* Another folder may go with another PANEL_MODEL_PATH. */
	if (!name || (!config_is_system() && *name != '/'))
		return EXIT_SUCCESS;
	if (disp_model_load(name, &model) || disp_ini_read(model->path, &ini))
		return fail("%s", disp_error_message());
	include = disp_ini_find(disp_ini_find_section(ini, "model"), "include");
	return check_file(model->path, false,
			  "copy it to " MODELS
			  " with the files that it needs, and give its name") ||
	       check_companion(model->path, model->protocol->name, DISP_FRAMING_SUFFIX) ||
	       (include && check_companion(model->path, include->value, ".common"));
}

static int check_pty(const char *device)
{
	char path[PATH_MAX];
	int hop = 0;

	if (starts_with(device, "/dev/serial/"))
		return refuse(device, "is a pseudo-terminal among the names that udev looks after",
			      "put the link in another folder");
	snprintf(path, sizeof(path), "%s", device);
	while (!is_under(path, WORDS("/proc/", "/dev/fd/")) && hop < CONFIG_LINK_HOPS_MAX &&
	       config_follow_link(path))
		hop++;
	if (hop && !is_under(path, WORDS("/proc/", "/dev/fd/")))
		return EXIT_SUCCESS;
	return refuse(device, "is a pseudo-terminal, whose number changes",
		      "bind a link that its program makes, such as socat's link=");
}

/* Not /dev/char/, which goes by the order of plugging. */
static bool is_udev_link(struct udev_device *port, const char *path)
{
	return !starts_with(path, "/dev/char/") &&
	       udev_list_entry_get_by_name(udev_device_get_devlinks_list_entry(port), path);
}

/*
 * Follows @path to the name that udev or the kernel gives @port. True if the links
 * on the way will be there when udev next meets the port.
 */
static bool follow_to_port(struct udev_device *port, char path[PATH_MAX])
{
	bool lasts = true;

	for (int hop = 0; hop < CONFIG_LINK_HOPS_MAX && !is_udev_link(port, path); hop++) {
		const bool in_etc = starts_with(path, "/etc/");

		if (!config_follow_link(path))
			break;
		lasts &= in_etc;
	}
	return lasts;
}

static int choose_name(struct config_section *section, struct udev_device *port)
{
	const char *node = udev_device_get_devnode(port) + strlen("/dev/");
	char path[PATH_MAX], stable[PATH_MAX], why[CONFIG_WHY_SIZE];
	bool lasts;

	if (node[strspn(node, NAME_CHARACTERS)] &&
	    refuse(udev_device_get_devnode(port), "has a name that no unit can carry",
		   "use 'panelctl attach'"))
		return EXIT_FAILURE;
	snprintf(path, sizeof(path), "%s", section->device);
	lasts = follow_to_port(port, path);
	port_stable_path(port, stable);
	/* A by-id name is the adapter's own only if its serial number is. */
	if (is_udev_link(port, path) &&
	    (!starts_with(path, "/dev/serial/by-id/") || starts_with(stable, "/dev/serial/by-id/")))
		memcpy(stable, path, sizeof(stable));
	if (lasts && !strcmp(stable, path))
		return EXIT_SUCCESS;
	if (!lasts)
		note("%s may not lead to this port after a reboot, so %s is recorded",
		     section->device, stable);
	return config_set(section, CONFIG_DEVICE, stable, why) ? fail("%s", why) : EXIT_SUCCESS;
}

static int check_glob(const char *pattern, struct udev *udev)
{
	glob_t found __cleanup(globfree) = {};
	bool lasts = is_under(pattern, WORDS("/dev/", "/etc/")) &&
		     !is_under(pattern, WORDS("/dev/pts/", "/dev/shm/"));

	glob(pattern, GLOB_NOESCAPE, NULL, &found);
	for (size_t i = 0; lasts && i < found.gl_pathc; i++) {
		struct udev_device *port __free(udev_device_unref) = NULL;
		char path[PATH_MAX], why[PORT_WHY_SIZE];
		struct stat st;

		snprintf(path, sizeof(path), "%s", found.gl_pathv[i]);
		if (port_stat(path, &st, why))
			continue;
		port = udev_device_new_from_devnum(udev, 'c', st.st_rdev);
		lasts = port && follow_to_port(port, path);
	}
	return !lasts && refuse(pattern, "is a glob, which finds only names that udev gives",
				"bind a pseudo-terminal or a link of your own by its full name");
}

int lasting_check(struct config_section *section, struct udev *udev, struct udev_device **port)
{
	char why[PORT_WHY_SIZE];
	struct stat st;

	if (lasting_check_model(section->model) ||
	    (section->credentials &&
	     check_file(section->credentials, true, "move it to /etc/panel/")))
		return EXIT_FAILURE;
	if (section->device[0] != '/')
		return EXIT_SUCCESS;
	if (config_is_glob(section->device))
		return check_glob(section->device, udev);
	if (port_stat(section->device, &st, why))
		return fail("%s", why);
	if (port_is_pty(st.st_rdev))
		return check_pty(section->device);
	*port = udev_device_new_from_devnum(udev, 'c', st.st_rdev);
	return *port ? choose_name(section, *port) : EXIT_SUCCESS;
}
