// SPDX-License-Identifier: GPL-2.0
/*
 * Run by udev for each display: does what a rule cannot. It gives the writable
 * sysfs files to the group, keeps /run/panel/NAME and names the device unit. It runs
 * a hundred times for a long chain, hence a program of its own that needs nothing but libc.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <linux/panel.h>

#include "cli/small.h"

#define LINK_DIR "/run/panel"
#define LOCK_FILE "/run/udev/panel.lock"
#define GROUP "panel"

static int complain(const char *what)
{
	int err = errno;

	fprintf(stderr, "panel-node: %s: %s\n", what, strerror(err));
	return -err;
}

/* Events are handled late and out of order: by now the number may be another display's. */
static bool is_display(const char *folder, const char *name)
{
	char path[PATH_MAX], text[PANEL_NAME_SIZE + 1];

	return snprintf(path, sizeof(path), "%s/name", folder) < (int)sizeof(path) &&
	       read_first_line(path, text, sizeof(text)) && !strcmp(text, name);
}

static int share(int at, const char *file, gid_t gid)
{
	struct stat st;

	if (fstatat(at, file, &st, AT_SYMLINK_NOFOLLOW))
		return complain(file);
	if (S_ISDIR(st.st_mode) || S_ISLNK(st.st_mode) || !(st.st_mode & 0200))
		return 0;
	/* The group gets what the owner has. */
	if (fchownat(at, file, (uid_t)-1, gid, 0) ||
	    fchmodat(at, file, (st.st_mode & 0777) | ((st.st_mode & 0600) >> 3), 0))
		return complain(file);
	return 0;
}

static int share_display(const char *folder, const char *node)
{
	const struct group *group = getgrnam(GROUP);
	const struct dirent *entry;
	int err = 0;
	DIR *dir;

	if (!group) {
		fputs("panel-node: there is no group " GROUP "; run systemd-sysusers\n", stderr);
		return -ENOENT;
	}
	dir = opendir(folder);
	if (!dir)
		return complain(folder);
	while (!err && (entry = readdir(dir))) {
		/* Writing to uevent makes root run rules. */
		if (strcmp(entry->d_name, "uevent") != 0)
			err = share(dirfd(dir), entry->d_name, group->gr_gid);
	}
	closedir(dir);
	/* udev would get to the node only after our link had appeared. */
	return err ? err : share(AT_FDCWD, node, group->gr_gid);
}

/* Enters the folder, and locks it against the runs for other events until this one exits. */
static int enter_links(void)
{
	int lock;

	umask(022);
	if (mkdir(LINK_DIR, 0755) && errno != EEXIST)
		return complain(LINK_DIR);
	/* Not the folder itself, which any user could lock for good. */
	lock = open(LOCK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	if (lock < 0 || flock(lock, LOCK_EX))
		return complain(LOCK_FILE);
	return chdir(LINK_DIR) ? complain(LINK_DIR) : 0;
}

static int add_link(const char *name, const char *folder)
{
	/* A late event of a display that has gone must not take its successor's link. */
	if (!is_display(folder, name))
		return 0;
	unlink(".new");
	return symlink(folder, ".new") || rename(".new", name) ? complain(name) : 0;
}

static int remove_link(const char *name)
{
	return !is_display(name, name) && unlink(name) && errno != ENOENT ? complain(name) : 0;
}

/*
 * systemd calls the link of wall-1 dev-panel-wall\x2d1.device. This gives the name
 * dev-panel-wall-1.device as well, which is what people type.
 */
static void print_alias(const char *name)
{
	if (!strchr(name, '-') || strstr(name, "--") || name[strlen(name) - 1] == '-')
		return;
	fputs("SYSTEMD_ALIAS=/dev/panel/", stdout);
	for (; *name; name++)
		putchar(*name == '-' ? '/' : *name);
	putchar('\n');
}

int main(void)
{
	const char *action = getenv("ACTION"), *devpath = getenv("DEVPATH");
	const char *name = getenv("PANEL_NAME"), *node = getenv("DEVNAME");
	char folder[PATH_MAX];
	int shared;

	if (!action || !devpath || !node || !name || !*name ||
	    name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_-")] ||
	    snprintf(folder, sizeof(folder), "/sys%s", devpath) >= (int)sizeof(folder)) {
		fputs("panel-node: this program is for udev to run on a display\n", stderr);
		return 2;
	}
	if (!strcmp(action, "remove"))
		return enter_links() || remove_link(name) ? EXIT_FAILURE : EXIT_SUCCESS;
	print_alias(name);
	if (!is_display(folder, name))
		return EXIT_SUCCESS;
	/* Without the group, root can still use the link. */
	shared = share_display(folder, node);
	return enter_links() || add_link(name, folder) || shared ? EXIT_FAILURE : EXIT_SUCCESS;
}
