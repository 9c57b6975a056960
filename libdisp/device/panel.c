// SPDX-License-Identifier: LGPL-2.1-or-later
/* Opening a display. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "device.h"

#define CLASS "/sys/class/panel"
#define NAMES_SUGGESTED 8

_Static_assert((int)DISP_LINK_GARBLED == (int)PANEL_LINK_GARBLED, "link states");

int disp_panel_ioctl(struct disp_panel *panel, unsigned long request, void *arg)
{
	return ioctl(panel->fd, request, arg) < 0 ? -errno : 0;
}

static int open_node(struct disp_panel *panel, const char *path, int mode)
{
	int err;

	panel->fd = open(path, mode | O_CLOEXEC | O_NOCTTY);
	if (panel->fd < 0)
		return errno == ENXIO || errno == ENODEV ? -ENOENT : -errno;
	err = disp_panel_ioctl(panel, PANEL_IOC_INFO, &panel->info);
	if (err)
		close(panel->fd);
	else /* A driver that lacks this has no further words to give. */
		disp_panel_ioctl(panel, PANEL_IOC_ALL_WORDS, NULL);
	return err;
}

/* A link outlives its display for a moment, and a container's /dev/panelN may be another's. */
static int open_named(struct disp_panel *panel, const char *path, const char *name, int mode)
{
	const int err = open_node(panel, path, mode);

	if (err || !strcmp(panel->info.name, name))
		return err;
	close(panel->fd);
	return -ENOENT;
}

/* Looks before it opens: opening another device, such as a tty, may disturb it. */
static int open_path(struct disp_panel *panel, const char *path, int mode)
{
	char link[PATH_MAX], target[PATH_MAX];
	struct stat st;
	int err;

	if (stat(path, &st))
		return -errno;
	if (S_ISCHR(st.st_mode))
		snprintf(link, sizeof(link), "/sys/dev/char/%u:%u/subsystem", major(st.st_rdev),
			 minor(st.st_rdev));
	else
		snprintf(link, sizeof(link), "%s/subsystem", path);
	if (!realpath(link, target) || strcmp(target, CLASS) != 0)
		return -ENOTTY;
	if (S_ISCHR(st.st_mode))
		return open_node(panel, path, mode);
	if (!realpath(path, target))
		return -errno;
	snprintf(link, sizeof(link), "/dev%s", strrchr(target, '/'));
	err = open_node(panel, link, mode);
	if (err || panel->info.number == strtoul(link + strlen("/dev/panel"), NULL, 10))
		return err;
	close(panel->fd);
	return -ENOENT;
}

/* Without udev's link, the name is in sysfs alone. The others serve as suggestions. */
static int open_by_search(struct disp_panel *panel, const char *name, int mode, char *near,
			  size_t size)
{
	char seen[PANEL_DISPLAYS_MAX][PANEL_NAME_SIZE];
	const char *names[PANEL_DISPLAYS_MAX], *found, *path;
	struct disp_finder *finder;
	int err = -ENOENT;
	size_t n = 0;

	if (disp_finder_new(0, &finder))
		return err;
	while (err == -ENOENT && disp_finder_next(finder, &found, &path) > 0) {
		if (!strcasecmp(found, name)) {
			err = open_named(panel, path, found, mode);
		} else if (n < DISP_COUNT(names)) {
			snprintf(seen[n], sizeof(seen[n]), "%s", found);
			names[n] = seen[n];
			n++;
		}
	}
	disp_finder_free(finder);
	disp_suggest(name, names, n, NAMES_SUGGESTED, near, size);
	return err;
}

static int open_name(struct disp_panel *panel, const char *name, int mode, char *near, size_t size)
{
	const size_t prefix = strlen("panel");
	char path[PATH_MAX];
	int err = -ENOENT;

	if (!disp_check_name(name, "-", PANEL_NAME_SIZE - 1)) {
		snprintf(path, sizeof(path), "/dev/panel/%s", name);
		err = open_named(panel, path, name, mode);
	}
	if (err == -ENOENT && !strncmp(name, "panel", prefix) && name[prefix] &&
	    !name[prefix + strspn(name + prefix, "0123456789")]) {
		snprintf(path, sizeof(path), "/dev/%s", name);
		err = open_node(panel, path, mode);
	}
	return err == -ENOENT ? open_by_search(panel, name, mode, near, size) : err;
}

static int explain_open(const char *name, int err, const char *near)
{
	if (err == -ENOENT && *near)
		return disp_fail(err, "no display '%.64s'; use %s", name, near);
	if (err == -ENOENT)
		return disp_fail(err,
				 "no display '%.64s'; check its adapter, or run 'panelctl doctor'",
				 name);
	if (err == -EACCES || err == -EPERM)
		return disp_fail(
			err, "%.64s: permission denied; join the group 'panel' and log in again",
			name);
	if (err == -ENOTTY)
		return disp_fail(err,
				 "%.64s is not a display; 'panelctl list' shows those there are",
				 name);
	return disp_fail(err, "%.64s: %s", name, strerror(-err));
}

int disp_panel_open(const char *name, unsigned int flags, struct disp_panel **panel)
{
	int mode = flags & DISP_OPEN_WRITE ? O_RDWR : O_RDONLY;
	char near[DISP_VALUE_SIZE] = "";
	struct disp_panel *opened;
	int err;

	if (flags & ~DISP_OPEN_WRITE)
		return disp_fail(-EINVAL, "unknown flags %#x", flags);
	opened = calloc(1, sizeof(*opened));
	if (!opened)
		return disp_no_memory();
	if (strchr(name, '/'))
		err = open_path(opened, name, mode);
	else
		err = open_name(opened, name, mode, near, sizeof(near));
	if (err) {
		free(opened);
		return explain_open(name, err, near);
	}
	snprintf(opened->path, sizeof(opened->path), "/dev/panel%u", opened->info.number);
	*panel = opened;
	return 0;
}

void disp_panel_close(struct disp_panel *panel)
{
	if (!panel)
		return;
	close(panel->fd);
	if (!panel->model_users || !__atomic_sub_fetch(panel->model_users, 1, __ATOMIC_ACQ_REL)) {
		disp_model_free(panel->model);
		free(panel->model_users);
	}
	free(panel);
}

const char *disp_panel_get_name(const struct disp_panel *panel)
{
	return panel->info.name;
}

const char *disp_panel_get_path(const struct disp_panel *panel)
{
	return panel->path;
}

const char *disp_panel_get_model_name(const struct disp_panel *panel)
{
	return panel->info.model;
}

const char *disp_panel_get_line(const struct disp_panel *panel)
{
	return panel->info.line;
}

int disp_panel_get_id(const struct disp_panel *panel)
{
	return panel->info.id;
}

int disp_panel_get_fd(const struct disp_panel *panel)
{
	return panel->fd;
}

int disp_panel_get_link(struct disp_panel *panel)
{
	struct panel_info info = { 0 };
	int err = disp_panel_ioctl(panel, PANEL_IOC_INFO, &info);

	if (err)
		return disp_fail(err, "%s: it was unplugged; plug it in and open it again",
				 panel->info.name);
	panel->info = info;
	return (int)info.link;
}

int disp_panel_get_poll_ms(struct disp_panel *panel)
{
	const int link = disp_panel_get_link(panel);

	return link < 0 ? link : (int)panel->info.poll_ms;
}

const char *disp_link_get_name(enum disp_link link)
{
	static const char *const names[] = { "unknown", "ok", "silent", "garbled" };

	return names[(unsigned int)link < DISP_COUNT(names) ? link : 0];
}

int disp_panel_get_model(struct disp_panel *panel, const struct disp_model **model)
{
	if (!panel->model) {
		struct disp_model *loaded;
		int err = disp_model_load(panel->info.model, &loaded);

		if (err)
			return disp_fail(err, "%s: %s", panel->info.name, disp_error_message());
		panel->model = loaded;
	}
	if (strcmp(panel->model->protocol->name, panel->info.protocol) != 0)
		return disp_fail(-ESTALE,
				 "%s: %s now has another protocol; attach the display again",
				 panel->info.name, panel->model->path);
	*model = panel->model;
	return 0;
}

int disp_panel_share_model(struct disp_panel *panel, struct disp_panel *other)
{
	const struct disp_model *model;
	int err;

	if (strcmp(panel->info.model, other->info.model) != 0)
		return disp_fail(-EINVAL, "%s is a %s, but %s is a %s", panel->info.name,
				 panel->info.model, other->info.name, other->info.model);
	err = disp_panel_get_model(other, &model);
	if (err || panel->model == model)
		return err;
	if (panel->model)
		return disp_fail(-EBUSY, "%s has read its model already", panel->info.name);
	if (!other->model_users) {
		other->model_users = malloc(sizeof(*other->model_users));
		if (!other->model_users)
			return disp_no_memory();
		*other->model_users = 1;
	}
	__atomic_add_fetch(other->model_users, 1, __ATOMIC_RELAXED);
	panel->model_users = other->model_users;
	panel->model = other->model;
	return 0;
}
