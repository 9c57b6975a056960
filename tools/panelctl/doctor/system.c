// SPDX-License-Identifier: GPL-2.0
/* What every display depends on: the module, its number, and the group. */
#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "line/port.h"
#include "setup/setup.h"
#include "doctor.h"

#define MODULE PANEL_LDISC_NAME
#define GROUP "panel"
/* NR_LDISCS of the oldest kernel. */
#define LDISCS 30
/* The keys that DKMS signs with. */
#define DEBIAN_KEY "/var/lib/dkms/mok.pub"
#define UBUNTU_KEY "/var/lib/shim-signed/mok/MOK.der"
#define ENROLL(key)                                                                                   \
	"the kernel takes only signed modules, as under Secure Boot: run 'sudo mokutil --import " key \
	"', reboot and confirm the key at the console"

static void module_missing(struct doctor *doctor)
{
	char *headers __free(free) = NULL;
	char *remedy __free(free) = NULL;
	struct utsname system;

	uname(&system);
	headers = xasprintf("/lib/modules/%s/build", system.release);
	if (access(headers, F_OK))
		remedy = xasprintf(
			"install linux-headers-%s and panel-dkms, which then builds it; 'make install-deb' in the source does both",
			system.release);
	else
		remedy = xstrdup(
			"install panel-dkms and run 'sudo dkms autoinstall', which shows why a build fails; or run 'make install' in the source");
	found(doctor, LEVEL_PROBLEM, "module-missing", "module", remedy,
	      MODULE " is not installed for the running kernel, %s", system.release);
}

static void number_taken(struct doctor *doctor, int number, const char *owner, bool loaded)
{
	char *remedy __free(free) =
		xasprintf("stop using %s and unload it; or put 'options " MODULE
			  " ldisc=N' in /etc/modprobe.d/" MODULE
			  ".conf, with an N below %d that /proc/tty/ldiscs does not list; then %s",
			  owner, LDISCS, loaded ? "reboot" : "run this again");

	found(doctor, LEVEL_PROBLEM, "ldisc-taken", "module", remedy,
	      "line discipline number %d is taken by %s", number, owner);
}

/* libkmod brings OpenSSL along, which would slow every verb down, so paneld is asked. */
static int ask_paneld(const char *hook, char *output, size_t size)
{
	return run_program(WORDS(paneld_path(), "hook", hook), output, size);
}

static const char *rejection_remedy(int error)
{
	if (error == EKEYREJECTED || error == ENOKEY || error == EKEYEXPIRED ||
	    error == EKEYREVOKED)
		return access(UBUNTU_KEY, F_OK) ? ENROLL(DEBIAN_KEY) : ENROLL(UBUNTU_KEY);
	if (error == EPERM)
		return "the kernel is locked down or kernel.modules_disabled is set: sign the module, or list it in /etc/modules-load.d/ so that it loads early, and reboot";
	return "it is damaged or was built for another kernel, and 'dmesg' tells more: run 'sudo dpkg-reconfigure panel-dkms', or 'make install' in the source";
}

/* Only a try shows whether the kernel takes it. The first display would load it anyway. */
static bool try_loading(struct doctor *doctor)
{
	char output[256];
	const int error = ask_paneld("module-insert", output, sizeof(output));

	if (ldisc_find(MODULE) >= 0)
		return true;
	if (error > 0 && !*output)
		snprintf(output, sizeof(output), "%s", strerror(error));
	output[strcspn(output, "\n")] = '\0';
	found(doctor, LEVEL_PROBLEM, "module-rejected", "module", rejection_remedy(error),
	      MODULE " is installed, but was rejected (%s)",
	      *output ? output : "a rule in /etc/modprobe.d keeps it from loading");
	return false;
}

static bool check_unregistered(struct doctor *doctor)
{
	const bool loaded = !access("/sys/module/" MODULE "/initstate", F_OK);
	char owner[PANEL_NAME_SIZE], output[1];
	const int number = ask_paneld("module-number", output, sizeof(output));

	if (ldisc_owner(number, owner))
		number_taken(doctor, number, owner, loaded);
	else if (loaded)
		found(doctor, LEVEL_PROBLEM, "ldisc-taken", "module",
		      "keep the other line discipline from loading, or give " MODULE
		      " another number with its parameter ldisc; then reboot",
		      MODULE " is loaded, but another line discipline has displaced it");
	else if (number == UINT8_MAX)
		module_missing(doctor);
	else if (geteuid())
		found(doctor, LEVEL_WARNING, "needs-root", "module",
		      "run 'sudo panelctl doctor' to see whether it loads",
		      MODULE " is installed, but not loaded");
	else
		return try_loading(doctor);
	return false;
}

void check_module(struct doctor *doctor)
{
	doctor->no_module = ldisc_find(MODULE) < 0 && !check_unregistered(doctor);
	if (!doctor->no_module)
		found(doctor, LEVEL_OK, "module", "module", NULL,
		      MODULE " is loaded, as line discipline %d", ldisc_find(MODULE));
}

static bool is_listed(const struct passwd *user, const struct group *group)
{
	for (char *const *member = group->gr_mem; *member; member++)
		if (!strcmp(*member, user->pw_name))
			return true;
	return user->pw_gid == group->gr_gid;
}

static void not_in_group(struct doctor *doctor, enum level level, const char *name)
{
	char *remedy __free(free) =
		xasprintf("run 'sudo usermod -aG " GROUP " %s', then log in again", name);

	found(doctor, level, "not-in-group", "group", remedy,
	      "%s is not in the group " GROUP ", and so cannot use displays", name);
}

void check_group(struct doctor *doctor)
{
	const struct group *group = getgrnam(GROUP);
	const char *sudoer = geteuid() ? NULL : getenv("SUDO_USER");
	const struct passwd *user = sudoer ? getpwnam(sudoer) : getpwuid(geteuid());
	const char *name = user ? user->pw_name : "USER";
	const bool listed = user && group && (!user->pw_uid || is_listed(user, group));

	if (!group)
		found(doctor, LEVEL_PROBLEM, "group-missing", "group",
		      "run 'sudo systemd-sysusers'",
		      "there is no group " GROUP ", so only root can use displays");
	else if (geteuid() ? getegid() == group->gr_gid || group_member(group->gr_gid) : listed)
		found(doctor, LEVEL_OK, "group", "group", NULL, "%s may use displays", name);
	else if (listed)
		found(doctor, LEVEL_PROBLEM, "not-in-group", "group",
		      "log in again, or restart the service that this runs in",
		      "%s joined the group " GROUP " after this session began", name);
	else
		not_in_group(doctor, geteuid() ? LEVEL_PROBLEM : LEVEL_WARNING, name);
}
