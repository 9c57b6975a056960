// SPDX-License-Identifier: GPL-2.0
/*
 * From an adapter's plug to its holder, and on to the next adapter of that name.
 *
 * systemd asks for the unit once, when udev announces the port. It drops that
 * request if the unit is running, or has a stop pending, as BindsTo= would give it.
 * So the unit is not bound to the port, but ends by itself and in two steps: see
 * leave(). Adapters that follow each other under one name differ in their node's inode.
 */
#include <errno.h>
#include <string.h>
#include <sysexits.h>
#include <unistd.h>

#include <systemd/sd-daemon.h>

#include "cli/output.h"
#include "holder.h"
#include "line/port.h"

#define INODE_PROPERTY "PANEL_INODE"

int plug_match(const struct config *config, struct udev_device *port)
{
	const struct config_section *section = config_match(config, port);
	const ino_t inode = port_inode(udev_device_get_devnode(port));

	/* For a disabled section the unit logs the mistake, and leaves the port closed. */
	if (!section)
		section = config_match_disabled(config, port);
	if (!section)
		return EXIT_FAILURE;
	print_line("PANEL_SECTION=%s", section->name);
	if (config_has_wishes(section))
		print_line("PANEL_HOURS=1");
	if (inode)
		print_line(INODE_PROPERTY "=%ju", (uintmax_t)inode);
	return EXIT_SUCCESS;
}

static struct udev_device *look_up(struct udev *udev, const char *node)
{
	struct stat st;

	return stat(node, &st) ? NULL : udev_device_new_from_devnum(udev, 'c', st.st_rdev);
}

/* The inode for which udev has asked for the unit, or 0. */
static ino_t announced(struct udev_device *port)
{
	const char *text = port ? udev_device_get_property_value(port, INODE_PROPERTY) : NULL;

	return text ? (ino_t)strtoull(text, NULL, 10) : 0;
}

/*
 * Once systemd knows that the unit is stopping, it keeps a new request until the
 * unit has ended. An earlier one shows in udev's database, and is made good by a
 * restart. @served is the inode that has had its turn.
 */
static int leave(struct udev *udev, const char *node, ino_t served)
{
	struct udev_device *port __free(udev_device_unref) = NULL;
	ino_t inode;

	sd_notify(0, "READY=1");
	sd_notify(0, "STOPPING=1");
	if (sd_notify_barrier(0, UINT64_MAX) < 0)
		return EX_TEMPFAIL;
	port = look_up(udev, node);
	inode = announced(port);
	return inode && inode != served && inode == port_inode(node) ? EX_TEMPFAIL : EXIT_SUCCESS;
}

int plug_serve(const struct config *config, const char *node)
{
	const ino_t inode = port_inode(node);
	struct udev *udev __free(udev_unref) = udev_new();
	struct udev_device *port __free(udev_device_unref) = look_up(udev, node);
	const ino_t known = announced(port);
	const struct config_section *section;

	/* The database may still describe the last adapter, and this one be a stranger's. */
	if (!port || !udev_device_get_is_initialized(port) || (known && known != inode))
		return leave(udev, node, 0);
	/* DeviceAllow= has no effect if the node was away when the unit started. */
	if (access(node, R_OK) && errno == EPERM) {
		note("%s: %s", node, strerror(EPERM));
		return leave(udev, node, 0);
	}
	section = config_match(config, port);
	if (section ? holder_serve(section, port, inode) : holder_decline(config, node))
		return EXIT_FAILURE;
	/* With neither, it was perhaps the last adapter that no section named. */
	return leave(udev, node, section || known ? inode : 0);
}
