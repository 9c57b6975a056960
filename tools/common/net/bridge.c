// SPDX-License-Identifier: GPL-2.0
/* The pty, and the thread that runs a link behind it. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "link.h"

#define FIRST_CONNECTION_S 5
/* What a display's network board may add to its time for a reply. */
#define LAN_REPLY_MS 1000

struct net_bridge {
	/* First, so that its callbacks can find the bridge. Only the thread uses it. */
	struct link link;
	/* The slave stays open, or the master would report a hangup between its users. */
	int master, slave, stop;
	char tty[32];
	pthread_t thread;

	/* Guards the rest, and keeps the kernel's carrier in step with @carrier. */
	pthread_mutex_t lock;
	pthread_cond_t reported;
	enum panel_carrier carrier;
	/* Empty until the first attempt has ended. */
	char why[NET_WHY_SIZE];
	/* The start of the connection that the last report was about. */
	uint8_t greeting[FOREIGN_GREETING_MAX];
	size_t greeting_len;
	int tty_fd;
};

/* This clock counts through a suspend, which no waiting request may outlast. */
static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void deliver(struct link *link, const uint8_t *data, size_t len)
{
	const struct net_bridge *bridge = (struct net_bridge *)link;

	/* What a full pty does not take is lost, as in a serial port's overrun. */
	while (write(bridge->master, data, len) < 0 && errno == EINTR)
		;
}

static void tell_kernel(const struct net_bridge *bridge)
{
	const struct panel_set_carrier set = { .carrier = bridge->carrier };

	if (bridge->tty_fd < 0)
		return;
	/* This fails only once the line is gone, which the holder learns by itself. */
	ioctl(bridge->tty_fd, PANEL_IOC_SET_CARRIER, &set);
	if (bridge->why[0])
		fprintf(stderr, "panelctl: %s\n", bridge->why);
}

static void report(struct link *link, enum panel_carrier carrier, const char *why)
{
	struct net_bridge *bridge = (struct net_bridge *)link;

	pthread_mutex_lock(&bridge->lock);
	/* Whatever is still in the pty was written for a request that has failed. */
	if (carrier == PANEL_CARRIER_UP)
		tcflush(bridge->master, TCIFLUSH);
	bridge->carrier = carrier;
	bridge->greeting_len = link->connection.lan.protocol ? 0 : link->connection.greeting_len;
	memcpy(bridge->greeting, link->connection.greeting, bridge->greeting_len);
	snprintf(bridge->why, sizeof(bridge->why), "%.100s: %s%.380s", link->address.url,
		 carrier == PANEL_CARRIER_DOWN ? "network down: " : "", why);
	tell_kernel(bridge);
	pthread_cond_broadcast(&bridge->reported);
	pthread_mutex_unlock(&bridge->lock);
}

static void *run(void *arg)
{
	struct net_bridge *bridge = arg;

	for (;;) {
		struct pollfd waits[3] = { { .fd = bridge->stop, .events = POLLIN },
					   { .fd = bridge->master, .events = POLLIN } };
		int64_t due_ms = link_poll(&bridge->link, &waits[2]), left_ms = due_ms - now_ms();
		uint8_t data[LINK_REQUEST_MAX];
		ssize_t len;

		poll(waits, 3, due_ms == LINK_NEVER ? -1 : (int)MAX(left_ms, 0));
		if (waits[0].revents)
			return NULL;
		link_run(&bridge->link, waits[2].revents, now_ms());
		if (!waits[1].revents)
			continue;
		len = read(bridge->master, data, sizeof(data));
		if (len > 0)
			link_submit(&bridge->link, data, (size_t)len, now_ms());
		else if (!len || errno != EAGAIN)
			return NULL;
	}
}

static int open_pty(struct net_bridge *bridge)
{
	struct termios raw;

	bridge->master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
	if (bridge->master < 0 || unlockpt(bridge->master) ||
	    ptsname_r(bridge->master, bridge->tty, sizeof(bridge->tty)))
		return -errno;
	bridge->slave = open(bridge->tty, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (bridge->slave < 0 || tcgetattr(bridge->slave, &raw))
		return -errno;
	cfmakeraw(&raw);
	return tcsetattr(bridge->slave, TCSANOW, &raw) ? -errno : 0;
}

static int start_thread(struct net_bridge *bridge)
{
	sigset_t all, saved;
	int err;

	bridge->stop = eventfd(0, EFD_CLOEXEC);
	if (bridge->stop < 0)
		return -errno;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &saved);
	err = pthread_create(&bridge->thread, NULL, run, bridge);
	pthread_sigmask(SIG_SETMASK, &saved, NULL);
	return -err;
}

static int configure(struct link *link, const char *device, const char *credentials,
		     char why[NET_WHY_SIZE])
{
	const char *cause;

	if (net_address_parse(device, &link->address, &cause)) {
		snprintf(why, NET_WHY_SIZE, "%s", cause);
		return -EINVAL;
	}
	if (!credentials)
		return 0;
	if (link->address.scheme != NET_PANASONIC) {
		snprintf(why, NET_WHY_SIZE, "credentials are for panasonic:// addresses only");
		return -EINVAL;
	}
	link->credentials_path = strdup(credentials);
	if (!link->credentials_path)
		return -ENOMEM;
	return credentials_load(credentials, &link->credentials, why);
}

static void release(struct net_bridge *bridge)
{
	const int fds[] = { bridge->master, bridge->slave, bridge->stop };

	link_stop(&bridge->link);
	for (size_t i = 0; i < sizeof(fds) / sizeof(fds[0]); i++)
		if (fds[i] >= 0)
			close(fds[i]);
	free(bridge->link.credentials_path);
	free(bridge);
}

int net_bridge_start(const char *device, const char *credentials, struct net_bridge **started,
		     char why[NET_WHY_SIZE])
{
	struct net_bridge *bridge = malloc(sizeof(*bridge));
	int err;

	*started = NULL;
	snprintf(why, NET_WHY_SIZE, "out of memory");
	if (!bridge)
		return -ENOMEM;
	*bridge = (struct net_bridge){
		.link = { .deliver = deliver, .report = report },
		.master = -1,
		.slave = -1,
		.stop = -1,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.reported = PTHREAD_COND_INITIALIZER,
		.carrier = PANEL_CARRIER_DOWN,
		.tty_fd = -1,
	};
	link_start(&bridge->link);
	err = configure(&bridge->link, device, credentials, why);
	if (!err) {
		err = open_pty(bridge);
		if (!err)
			err = start_thread(bridge);
		if (err)
			snprintf(why, NET_WHY_SIZE, "cannot set up a pty: %s", strerror(-err));
	}
	if (err)
		release(bridge);
	else
		*started = bridge;
	return err;
}

const char *net_bridge_tty(const struct net_bridge *bridge)
{
	return bridge->tty;
}

const char *net_bridge_protocol(const struct net_bridge *bridge)
{
	return bridge->link.address.scheme == NET_PANASONIC ? "stx" : NULL;
}

enum panel_carrier net_bridge_wait(struct net_bridge *bridge, char why[NET_WHY_SIZE])
{
	enum panel_carrier carrier;
	struct timespec until;

	clock_gettime(CLOCK_MONOTONIC, &until);
	until.tv_sec += FIRST_CONNECTION_S;
	pthread_mutex_lock(&bridge->lock);
	while (!bridge->why[0] &&
	       !pthread_cond_clockwait(&bridge->reported, &bridge->lock, CLOCK_MONOTONIC, &until))
		;
	carrier = bridge->carrier;
	if (bridge->why[0])
		memcpy(why, bridge->why, NET_WHY_SIZE);
	else
		snprintf(why, NET_WHY_SIZE, "%s: network down: no connection yet",
			 bridge->link.address.url);
	pthread_mutex_unlock(&bridge->lock);
	return carrier;
}

size_t net_bridge_greeting(struct net_bridge *bridge, uint8_t greeting[FOREIGN_GREETING_MAX])
{
	size_t len;

	pthread_mutex_lock(&bridge->lock);
	len = bridge->greeting_len;
	memcpy(greeting, bridge->greeting, len);
	pthread_mutex_unlock(&bridge->lock);
	return len;
}

int net_bridge_tune(struct net_bridge *bridge, struct panel_attach *line, char why[NET_WHY_SIZE])
{
	const char *protocol = net_bridge_protocol(bridge);
	uint32_t extra_ms = NET_DELAY_MS;

	if (protocol && strcmp(line->protocol, protocol) != 0) {
		snprintf(why, NET_WHY_SIZE, "%s does not speak panasonic://; use tcp://HOST:PORT",
			 line->model);
		return -EINVAL;
	}
	if (protocol && line->n_ids) {
		snprintf(why, NET_WHY_SIZE, "panasonic:// reaches one display and takes no ids");
		return -EINVAL;
	}
	if (protocol) {
		line->baud = 0;
		extra_ms += LAN_REPLY_MS;
	}
	line->timeout_ms = MIN(line->timeout_ms + extra_ms, PANEL_TIMING_MAX_MS);
	/* So that a display which is there works from the moment that its node appears. */
	net_bridge_wait(bridge, why);
	return 0;
}

void net_bridge_attached(struct net_bridge *bridge, int tty_fd)
{
	pthread_mutex_lock(&bridge->lock);
	bridge->tty_fd = tty_fd;
	tell_kernel(bridge);
	pthread_mutex_unlock(&bridge->lock);
}

void net_bridge_stop(struct net_bridge *bridge)
{
	if (!bridge)
		return;
	eventfd_write(bridge->stop, 1);
	pthread_join(bridge->thread, NULL);
	release(bridge);
}
