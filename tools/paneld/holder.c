// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <systemd/sd-daemon.h>

#include "cli/interrupt.h"
#include "cli/output.h"
#include "holder.h"
#include "line/nodes.h"
#include "line/options.h"
#include "line/port.h"
#include "module.h"

#define RETRY_MAX_S 10
#define WAKE_EVERY_MS 1000
#define LOOK_EVERY_MS 500

/* A display that shares the computer's power switch may take minutes to answer. */
static const int glob_retries_s[] = { 20, 60, 180 };

struct holder {
	struct line line;
	struct udev_device *port;
	/* Of the device's node, or 0. An adapter that takes over the name gets another. */
	ino_t inode;
	bool by_glob;
	/* Tries since the line was last attached. */
	unsigned int failures;
	char name[PANEL_NAME_SIZE];
	char said[LINE_WHY_SIZE];
};

static int holder_init(struct holder *holder, const struct config_section *section,
		       const char *device)
{
	line_init(&holder->line, section, device);
	memcpy(holder->name, section->name, sizeof(holder->name));
	/* Whoever waited for the ready line may have closed the pipe. */
	signal(SIGPIPE, SIG_IGN);
	holder->line.cancel_fd = interrupt_defer();
	if (holder->line.cancel_fd < 0)
		return fail("cannot wait for signals: %s", strerror(errno));
	return EXIT_SUCCESS;
}

static bool is_replaced(const struct holder *holder)
{
	return port_inode(holder->line.device) != holder->inode;
}

/* Waits for a hangup, or for @timeout_ms. False if told to stop. */
static bool holder_wait(const struct holder *holder, int timeout_ms)
{
	struct pollfd fds[] = {
		{ .fd = holder->line.cancel_fd, .events = POLLIN },
		{ .fd = holder->line.fd },
	};

	TEMP_FAILURE_RETRY(poll(fds, ARRAY_SIZE(fds), timeout_ms));
	return !fds[0].revents;
}

/* The same without a time-out. Meanwhile it wakes the display whenever the driver asks. */
static bool holder_attend(const struct holder *holder)
{
	struct pollfd fds[] = {
		{ .fd = holder->line.cancel_fd, .events = POLLIN },
		{ .fd = holder->line.fd, .events = holder->line.bridge ? POLLPRI : 0 },
	};

	for (;;) {
		TEMP_FAILURE_RETRY(poll(fds, ARRAY_SIZE(fds), -1));
		if (fds[0].revents || fds[1].revents != POLLPRI)
			return !fds[0].revents;
		net_bridge_wake(holder->line.bridge);
		holder_wait(holder, WAKE_EVERY_MS);
	}
}

static void notify(const char *status)
{
	char *plain __free(free) = escape(status, strlen(status));

	sd_notifyf(0, "READY=1\nSTATUS=%s", plain);
}

static void announce(const struct holder *holder)
{
	char *text __free(free) = NULL;
	const struct line *line = &holder->line;

	if (line->ids.count > 1)
		text = xasprintf("%s, %zu of %s on %s", holder->name, line->ids.count, line->model,
				 line->device);
	else
		text = xasprintf("%s, %s on %s", holder->name, line->model, line->device);
	print_line("ready: %s", text);
	fflush(stdout);
	notify(text);
}

static void choose_name(struct holder *holder)
{
	const char *model = holder->line.model, *slash = strrchr(model, '/');
	struct config_section named;
	char why[CONFIG_WHY_SIZE];

	if (holder->by_glob)
		port_line_name(holder->line.section->name, holder->port, holder->name);
	else if (!holder->name[0])
		snprintf(holder->name, sizeof(holder->name), "%s",
			 slash || config_set_name(&named, model, why) ? "display" : named.name);
}

static void report_search(const char *text)
{
	sd_notifyf(0, "STATUS=searching for displays %s", text);
}

/* A search always ends, but that of a long chain takes more than systemd allows a start. */
static int search(struct holder *holder)
{
	sd_notify(0, "EXTEND_TIMEOUT_USEC=86400000000");
	holder->line.report = holder->said[0] ? NULL : report_search;
	return line_probe(&holder->line, true);
}

/* Returns 0 once the line has been attached and has ended. The port is closed either way. */
static int hold(struct holder *holder, int ldisc)
{
	struct line *line = &holder->line;
	struct nodes_watch watch = {};
	int err = line_open(line);
	bool ready, hung_up = false;

	/* Another adapter may have taken the name meanwhile, and must be sent nothing. */
	if (!err && holder->port && is_replaced(holder))
		err = -ENODEV;
	if (!err && (!line->model || holder->by_glob))
		err = search(holder);
	else if (!err && !line->ids.count)
		line_find_factory_id(line);
	if (!err) {
		choose_name(holder);
		nodes_watch_start(&watch);
		err = line_attach(line, ldisc, holder->name);
	}
	ready = !err && nodes_wait(&watch, line, holder->name);
	nodes_watch_stop(&watch);
	if (ready) {
		announce(holder);
		hung_up = holder_attend(holder);
	}
	if (hung_up && line->bridge) {
		snprintf(line->why, LINE_WHY_SIZE, "the process that talks to %s has died",
			 line->device);
		err = -EPIPE;
		holder->said[0] = '\0';
		holder->failures = 0;
	} else if (hung_up) {
		note("%s: %s has hung up", holder->name, line->device);
	}
	line_close(line);
	return err;
}

/* Attaches once, and holds the line until it hangs up. */
static int attach(const struct invocation *call)
{
	struct config_section section __cleanup(config_section_free) = {};
	int err = section_from_options(&section, call, call->args[0], option_value(call, "name"));
	char why[PORT_WHY_SIZE];
	struct holder holder = {};
	int ldisc;

	if (err)
		return err;
	if (geteuid())
		return fail("only root can attach a line; use sudo");
	ldisc = module_load(why);
	if (ldisc < 0)
		return fail("%s", why);
	if (holder_init(&holder, &section, section.device))
		return EXIT_FAILURE;
	err = hold(&holder, ldisc);
	line_free(&holder.line);
	return !err || err == -ECANCELED ? EXIT_SUCCESS : fail("%s", holder.line.why);
}

VERB(attach) = {
	.name = "attach",
	.usage = "DEVICE",
	.options = line_options,
	.min_args = 1,
	.max_args = 1,
	.run = attach,
};

static int try_to_hold(struct holder *holder)
{
	int ldisc = ldisc_find(PANEL_LDISC_NAME);
	char *why = holder->line.why;

	if (ldisc < 0) {
		snprintf(why, LINE_WHY_SIZE,
			 "the module n_panel is not loaded; run 'panelctl doctor'");
		return ldisc;
	}
	if (holder->port && !holder->by_glob && nodes_exist(holder->name)) {
		snprintf(
			why, LINE_WHY_SIZE,
			"the name is in use, so %s is left alone; if two adapters share a by-id name, use their names under /dev/serial/by-path/",
			holder->line.device);
		return -EEXIST;
	}
	return hold(holder, ldisc);
}

/* Seconds until the next try, or -1 if there is to be none. */
static int retry_delay(struct holder *holder, int err)
{
	unsigned int failures = holder->failures++;
	bool not_ours = err == -ETIMEDOUT || err == -EBUSY || err == -EIO;

	if (holder->by_glob && err == -EBADMSG)
		return -1;
	if (holder->by_glob && not_ours)
		return failures < ARRAY_SIZE(glob_retries_s) ? glob_retries_s[failures] : -1;
	return failures < RETRY_MAX_S ? (int)failures + 1 : RETRY_MAX_S;
}

/* Each cause is logged once, however long it lasts. Boot does not wait for its end. */
static void report(struct holder *holder, int err)
{
	char *status __free(free) = NULL;
	const char *why = holder->line.why;

	if (!err) {
		holder->said[0] = '\0';
		notify("waiting: the line has hung up");
		return;
	}
	if (!strcmp(holder->said, why))
		return;
	memcpy(holder->said, why, sizeof(holder->said));
	status = xasprintf("%s: %s", holder->by_glob ? "released" : "waiting", why);
	note("%s: %s", holder->line.section->name, status);
	notify(status);
}

/* Ends early if the device comes, goes or is replaced. False if told to stop. */
static bool holder_pause(const struct holder *holder, int left_ms)
{
	/* A port goes just after its hangup, so the first looks come quickly. */
	for (int step_ms = 10; left_ms > 0; step_ms = MIN(2 * step_ms, LOOK_EVERY_MS)) {
		if (is_replaced(holder))
			break;
		if (!holder_wait(holder, MIN(step_ms, left_ms)))
			return false;
		left_ms -= step_ms;
	}
	return true;
}

static bool is_ours(struct holder *holder, const char *device)
{
	if (holder->port)
		return !is_replaced(holder);
	holder->inode = port_inode(device);
	/* What has turned out to be a serial port has a unit of its own. */
	return !config_is_hotplugged(device);
}

int holder_serve(const struct config_section *section, struct udev_device *port, ino_t inode)
{
	const char *device = port ? udev_device_get_devnode(port) : section->device;
	struct holder holder = { .port = port, .inode = inode };

	if (holder_init(&holder, section, device))
		return EXIT_FAILURE;
	holder.by_glob = port && config_is_glob(section->device);
	while (is_ours(&holder, device)) {
		int err = try_to_hold(&holder), delay_s;

		if (!holder_wait(&holder, 0) || (port && is_replaced(&holder)))
			break;
		report(&holder, err);
		if (!err)
			holder.failures = 0;
		delay_s = retry_delay(&holder, err);
		if (delay_s < 0 || !holder_pause(&holder, delay_s * 1000))
			break;
	}
	line_free(&holder.line);
	return EXIT_SUCCESS;
}

int holder_decline(const struct config *config, const char *subject)
{
	config_report(config, NULL);
	note("%s: no section is in force for it", subject);
	return EXIT_SUCCESS;
}
