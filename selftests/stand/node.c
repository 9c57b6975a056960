// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "node.h"

#define CLASS "/sys/class/panel"

static int open_if_named(struct node *node, int class, const char *entry, const char *name)
{
	int ret = -ENOENT;

	node->dir = openat(class, entry, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (node->dir < 0)
		return ret;
	if (!strcmp(attr_read(node, "name"), name)) {
		snprintf(node->path, sizeof(node->path), "/dev/%.20s", entry);
		node->fd = open(node->path, O_RDWR | O_CLOEXEC);
		if (node->fd >= 0)
			return 0;
		ret = -errno;
	}
	close(node->dir);
	return ret;
}

int node_find(struct node *node, const char *name)
{
	DIR *class = opendir(CLASS);
	const struct dirent *entry;
	int ret = -ENOENT;

	if (!class)
		return -errno;
	while (ret == -ENOENT && (entry = readdir(class)))
		if (entry->d_name[0] != '.')
			ret = open_if_named(node, dirfd(class), entry->d_name, name);
	closedir(class);
	return ret;
}

void node_open(struct node *node, const struct model *model, int id)
{
	char name[2 * PANEL_NAME_SIZE];

	if (model->attach.n_ids < 2)
		snprintf(name, sizeof(name), "%s", model->attach.name);
	else if (id == PANEL_ID_ALL)
		snprintf(name, sizeof(name), "%s-all", model->attach.name);
	else
		snprintf(name, sizeof(name), "%s-%d", model->attach.name, id);
	errno = -node_find(node, name);
	if (errno)
		die("opening %s", name);
}

void node_close(struct node *node)
{
	close(node->fd);
	close(node->dir);
}

int node_enter_hwmon(struct node *node)
{
	glob_t found;

	if (fchdir(node->dir) || glob("hwmon[0-9]*", 0, NULL, &found))
		return -ENOENT;
	close(node->dir);
	node->dir = open(found.gl_pathv[0], O_PATH | O_CLOEXEC);
	globfree(&found);
	return 0;
}

int node_count(void)
{
	DIR *class = opendir(CLASS);
	const struct dirent *entry;
	int count = 0;

	if (!class)
		return -errno;
	while ((entry = readdir(class)))
		count += entry->d_name[0] != '.';
	closedir(class);
	return count;
}

int node_get(const struct node *node, enum panel_prop prop, uint32_t flags)
{
	struct panel_get get = { .prop = prop, .flags = flags };

	return xioctl(node->fd, PANEL_IOC_GET, &get) ?: get.value;
}

int node_set(const struct node *node, enum panel_prop prop, int32_t value)
{
	struct panel_set set = { .prop = prop, .value = value };

	return xioctl(node->fd, PANEL_IOC_SET, &set);
}

int node_step(const struct node *node, enum panel_prop prop, int32_t step)
{
	struct panel_set set = { .prop = prop, .flags = PANEL_SET_RELATIVE, .value = step };

	return xioctl(node->fd, PANEL_IOC_SET, &set) ?: set.value;
}

int node_queue(const struct node *node, enum panel_prop prop, int32_t value, uint32_t cookie)
{
	struct panel_set set = {
		.prop = prop,
		.flags = PANEL_SET_NOWAIT,
		.value = value,
		.cookie = cookie,
	};

	return xioctl(node->fd, PANEL_IOC_SET, &set);
}

int node_send(struct node *node, uint32_t flags, const char *payload)
{
	struct panel_transact transact = { .flags = flags, .len = strlen(payload) };
	int ret;

	memcpy(transact.payload, payload, transact.len);
	ret = xioctl(node->fd, PANEL_IOC_TRANSACT, &transact);
	snprintf(node->text, sizeof(node->text), "%.*s", (int)transact.reply_len, transact.reply);
	return ret;
}

int node_value(const struct node *node, enum panel_prop prop, const char *name)
{
	struct panel_prop_info info = { .prop = prop };
	const int ret = xioctl(node->fd, PANEL_IOC_PROP_INFO, &info);

	for (uint32_t i = 0; i < info.n_names; i++)
		if (!strcmp(info.names[i], name))
			return (int)i;
	return ret ?: -ENOENT;
}

int node_subscribe(const struct node *node, uint32_t types)
{
	struct panel_subscribe subscribe = { .types = types };

	return xioctl(node->fd, PANEL_IOC_SUBSCRIBE, &subscribe);
}

int node_event(const struct node *node, struct panel_event *event, int timeout_ms)
{
	ssize_t len;

	memset(event, 0xff, sizeof(*event));
	if (!poll_one(node->fd, POLLIN, timeout_ms))
		return -ETIME;
	len = read(node->fd, event, sizeof(*event));
	if (len < 0)
		return -errno;
	return len == sizeof(*event) ? 0 : -EMSGSIZE;
}

int node_await(const struct node *node, enum panel_event_type type, struct panel_event *event)
{
	int ret;

	do
		ret = node_event(node, event, PATIENCE_MS);
	while (!ret && event->type != type);
	return ret;
}

const char *attr_read(struct node *node, const char *file)
{
	const int len = file_read(node->dir, file, node->text, sizeof(node->text));

	if (len < 0)
		return strerrorname_np(-len) ?: "an unknown errno";
	if (!len || node->text[len - 1] != '\n')
		return "no newline";
	node->text[len - 1] = '\0';
	return node->text;
}

long attr_number(struct node *node, const char *file)
{
	const char *text = attr_read(node, file);
	char *end;
	const long number = strtol(text, &end, 10);

	if (end == text || *end)
		die("%s gave %s", file, text);
	return number;
}

int attr_write(const struct node *node, const char *file, const char *text)
{
	return file_write(node->dir, file, text);
}

int attr_mode(const struct node *node, const char *file)
{
	struct stat status;

	if (fstatat(node->dir, file, &status, 0))
		return -errno;
	return S_ISREG(status.st_mode) ? (int)(status.st_mode & 07777) : -EISDIR;
}
