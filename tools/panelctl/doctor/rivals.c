// SPDX-License-Identifier: GPL-2.0
/* Other programs that take serial ports. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <libudev.h>

#include "cli/small.h"
#include "line/port.h"
#include "doctor.h"

#define BRLTTY "brltty"
#define MODEM_MANAGER "ModemManager"

#define LEAVE_BRLTTY "leave brltty running, since someone may depend on it for braille; "
#define AFTER_BRLTTY ", and replug the adapter; or use an adapter of another make"

static const char brltty_config_remedy[] = LEAVE_BRLTTY
	"name the real braille display in 'braille-device' of /etc/brltty.conf, so that it stops searching" AFTER_BRLTTY;
static const char brltty_udev_remedy[] = LEAVE_BRLTTY
	"udev starts it for this adapter's USB ID, whatever its configuration says: copy /lib/udev/rules.d/85-brltty.rules to /etc/udev/rules.d/, delete the line with the ID that 'lsusb' shows, reboot" AFTER_BRLTTY;
static const char modem_manager_remedy[] =
	"'panelctl bind' marks the port with ID_MM_DEVICE_IGNORE, so that ModemManager leaves it alone; if it is bound already, replug the adapter";

/* Returns a process whose name starts so, or 0. */
static pid_t find_process(const char *command)
{
	glob_t files __cleanup(globfree) = {};
	char name[32];

	glob("/proc/[0-9]*/comm", GLOB_NOSORT, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		if (read_first_line(files.gl_pathv[i], name, sizeof(name)) &&
		    starts_with(name, command))
			return (pid_t)strtol(files.gl_pathv[i] + strlen("/proc/"), NULL, 10);
	return 0;
}

static bool has_variable(pid_t pid, const char *prefix)
{
	char *path __free(free) = xasprintf("/proc/%d/environ", pid);
	char *variable __free(free) = NULL;
	FILE *file = fopen(path, "re");
	bool has = false;
	size_t size = 0;

	if (!file)
		return false;
	while (!has && getdelim(&variable, &size, '\0', file) > 0)
		has = starts_with(variable, prefix);
	fclose(file);
	return has;
}

/* Ubuntu's rule hands it the device in the environment, which overrides brltty.conf. */
static const char *brltty_remedy(pid_t pid)
{
	if (has_variable(pid, "BRLTTY_BRAILLE_DEVICE=") ||
	    !access("/lib/udev/rules.d/85-brltty.rules", F_OK))
		return brltty_udev_remedy;
	return brltty_config_remedy;
}

/* brltty speaks USB itself, and takes a device from the kernel's driver to do so. */
static bool name_brltty_devices(struct doctor *doctor)
{
	glob_t nodes __cleanup(globfree) = {};
	bool any = false;

	glob("/dev/bus/usb/*/*", 0, NULL, &nodes);
	for (size_t i = 0; i < nodes.gl_pathc; i++) {
		struct port_user user;
		struct stat st;

		if (stat(nodes.gl_pathv[i], &st) || !port_find_user(st.st_rdev, &user) ||
		    !starts_with(user.command, BRLTTY))
			continue;
		found(doctor, LEVEL_PROBLEM, "brltty", nodes.gl_pathv[i], brltty_remedy(user.pid),
		      "brltty (process %d) has taken this USB device for a braille display; if it is the adapter, that is why it has no port",
		      user.pid);
		any = true;
	}
	return any;
}

void check_brltty(struct doctor *doctor)
{
	const pid_t pid = doctor->brltty_checked ? 0 : find_process(BRLTTY);

	if (pid && !name_brltty_devices(doctor))
		found(doctor, LEVEL_WARNING, "brltty", BRLTTY, brltty_remedy(pid),
		      "it is running, and takes some adapters for braille displays, whose ports then vanish");
	doctor->brltty_checked = true;
}

static void name_user(struct doctor *doctor, const char *subject, const char *device,
		      const struct port_user *user)
{
	const char *code = "port-busy";
	const char *remedy = "stop that program and keep it off this port, or use another port";

	if (starts_with(user->command, BRLTTY)) {
		code = "brltty";
		remedy = brltty_remedy(user->pid);
	} else if (starts_with(user->command, MODEM_MANAGER)) {
		code = "modem-manager";
		remedy = modem_manager_remedy;
	} else if (strstr(user->command, "getty")) {
		remedy =
			"it offers a login there: mask the port's serial-getty@ unit, or use another port";
	}
	found(doctor, LEVEL_PROBLEM, code, subject, remedy, "%s is held by %s (process %d)", device,
	      user->command, user->pid);
}

bool check_rivals(struct doctor *doctor, const char *subject, const char *device,
		  struct udev_device *port)
{
	char why[PORT_WHY_SIZE];
	struct port_user user;
	struct stat st;

	if (!port_stat(device, &st, why) && port_find_user(st.st_rdev, &user)) {
		name_user(doctor, subject, device, &user);
		return false;
	}
	if (port && !udev_device_get_property_value(port, "ID_MM_DEVICE_IGNORE") &&
	    find_process(MODEM_MANAGER))
		found(doctor, LEVEL_WARNING, "modem-manager", subject, modem_manager_remedy,
		      "ModemManager is running, and may hold %s for a while after each plugging",
		      device);
	return true;
}
