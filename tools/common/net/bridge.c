// SPDX-License-Identifier: GPL-2.0
/* The privileged half of a bridge: it makes the pty, starts the relay and answers it. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "cli/output.h"
#include "confined.h"
#include "pin.h"
#include "relay.h"

#define FIRST_CONNECTION_S 5
/* What a display's network board may add to its time for a reply. */
#define LAN_REPLY_MS 1000

struct net_bridge {
	/* As the child got it. */
	struct relay relay;
	struct confined child;
	/* It stays open, or the master would report a hangup between its users. */
	int slave;
	char tty[32];
	pthread_t thread;
	/* The thread's own. */
	struct pin pin;

	/* Guards the rest, and keeps the kernel's carrier in step with @carrier. */
	pthread_mutex_t lock;
	pthread_cond_t reported;
	enum panel_carrier carrier;
	/* Empty until the first attempt has ended. */
	char why[NET_WHY_SIZE];
	/* The start of the connection that the last report was about. */
	uint8_t greeting[FOREIGN_GREETING_MAX];
	size_t greeting_len;
	struct mac neighbour;
	int tty_fd;
	/* Of the display to wake, if any. */
	struct mac mac;
};

static void tell_kernel(const struct net_bridge *bridge)
{
	const bool wakeable = bridge->carrier == PANEL_CARRIER_DOWN && mac_is_valid(&bridge->mac);
	const struct panel_set_carrier set = {
		.carrier = wakeable ? PANEL_CARRIER_WAKEABLE : bridge->carrier,
	};

	if (bridge->tty_fd < 0)
		return;
	/* This fails only once the line is gone, which the holder learns by itself. */
	ioctl(bridge->tty_fd, PANEL_IOC_SET_CARRIER, &set);
	if (bridge->why[0])
		note("%s", bridge->why);
}

/* The relay reads what strangers send, so nothing that it says is relied on. */
static void take_report(struct net_bridge *bridge, const struct relay_request *request)
{
	pthread_mutex_lock(&bridge->lock);
	bridge->greeting_len = MIN(request->greeting_len, sizeof(bridge->greeting));
	memcpy(bridge->greeting, request->greeting, bridge->greeting_len);
	if (request->kind == RELAY_SET_CARRIER) {
		bridge->carrier = request->carrier;
		bridge->neighbour = request->neighbour;
		snprintf(bridge->why, sizeof(bridge->why), "%.100s: %s%.380s",
			 bridge->relay.link.address.url,
			 request->carrier == PANEL_CARRIER_DOWN ? "network down: " : "",
			 request->why);
		tell_kernel(bridge);
		pthread_cond_broadcast(&bridge->reported);
	}
	pthread_mutex_unlock(&bridge->lock);
}

static void load_for_relay(struct net_bridge *bridge, bool pin, struct relay_answer *answer)
{
	const struct link *link = &bridge->relay.link;
	const char *path = link->credentials_path;

	if (pin)
		answer->err = pin_load(&bridge->pin, &link->address, path, &answer->credentials,
				       answer->why);
	else if (path)
		answer->err = credentials_load(path, &answer->credentials, answer->why);
}

static void record_refusal(struct net_bridge *bridge, bool locked)
{
	const int err = pin_refused(&bridge->pin, &bridge->relay.link.address, locked);

	if (err)
		note("cannot record that the PIN was refused, so another run would send it again: %s",
		     strerror(-err));
}

static void *serve_relay(void *arg)
{
	struct net_bridge *bridge = arg;
	const int channel = bridge->child.channel;
	struct relay_request request;

	while (TEMP_FAILURE_RETRY(recv(channel, &request, sizeof(request), 0)) == sizeof(request)) {
		struct relay_answer answer = {};

		if (request.kind == RELAY_LOAD_PASSWORD || request.kind == RELAY_LOAD_PIN)
			load_for_relay(bridge, request.kind == RELAY_LOAD_PIN, &answer);
		else if (request.kind == RELAY_PIN_WRONG || request.kind == RELAY_PIN_LOCKED)
			record_refusal(bridge, request.kind == RELAY_PIN_LOCKED);
		else
			take_report(bridge, &request);
		send(channel, &answer, sizeof(answer), MSG_NOSIGNAL);
		explicit_bzero(&answer, sizeof(answer));
	}
	shutdown(channel, SHUT_RDWR);
	return NULL;
}

static int open_pty(struct net_bridge *bridge)
{
	const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
	struct termios raw;

	bridge->relay.master = master;
	if (master < 0 || unlockpt(master) || ptsname_r(master, bridge->tty, sizeof(bridge->tty)))
		return -errno;
	bridge->slave = open(bridge->tty, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (bridge->slave < 0 || tcgetattr(bridge->slave, &raw))
		return -errno;
	cfmakeraw(&raw);
	return tcsetattr(bridge->slave, TCSANOW, &raw) ? -errno : 0;
}

static int start_relay(struct net_bridge *bridge)
{
	sigset_t all, saved;
	int err;

	err = confined_start(&bridge->child, bridge->relay.master, relay_run, &bridge->relay);
	if (err)
		return err;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &saved);
	err = pthread_create(&bridge->thread, NULL, serve_relay, bridge);
	pthread_sigmask(SIG_SETMASK, &saved, NULL);
	if (err) {
		confined_stop(&bridge->child);
		close(bridge->child.channel);
	}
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
	link->credentials_path = xstrdup(credentials);
	return credentials_load(credentials, &link->credentials, why);
}

static void release(struct net_bridge *bridge)
{
	if (bridge->slave >= 0)
		close(bridge->slave);
	free(bridge->relay.link.credentials_path);
	free(bridge);
}

int net_bridge_start(const char *device, const char *credentials, struct net_bridge **started,
		     char why[NET_WHY_SIZE])
{
	struct net_bridge *bridge = xcalloc(1, sizeof(*bridge));
	int err;

	*bridge = (struct net_bridge){
		.relay.master = -1,
		.slave = -1,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.reported = PTHREAD_COND_INITIALIZER,
		.carrier = PANEL_CARRIER_DOWN,
		.tty_fd = -1,
	};
	err = configure(&bridge->relay.link, device, credentials, why);
	if (!err) {
		const char *step = "set up a pty";

		err = open_pty(bridge);
		if (!err) {
			step = "start a process without privileges";
			err = start_relay(bridge);
		}
		if (err)
			snprintf(why, NET_WHY_SIZE, "cannot %s: %s", step, strerror(-err));
	}
	/* Only the relay keeps the master, so that its end hangs the line up. */
	if (bridge->relay.master >= 0)
		close(bridge->relay.master);
	explicit_bzero(&bridge->relay.link.credentials, sizeof(struct credentials));
	*started = err ? NULL : bridge;
	if (err)
		release(bridge);
	return err;
}

bool net_bridge_has_ended(const struct net_bridge *bridge)
{
	return poll(&(struct pollfd){ .fd = bridge->child.channel }, 1, 0) > 0;
}

const char *net_bridge_tty(const struct net_bridge *bridge)
{
	return bridge->tty;
}

const char *net_bridge_protocol(const struct net_bridge *bridge)
{
	return net_scheme_protocol(bridge->relay.link.address.scheme);
}

enum panel_carrier net_bridge_wait(struct net_bridge *bridge, char why[NET_WHY_SIZE])
{
	enum panel_carrier carrier;
	struct timespec until;

	clock_gettime(CLOCK_MONOTONIC, &until);
	until.tv_sec += FIRST_CONNECTION_S;
	/* A login takes several steps, and leaving before a PIN's verdict leaves that unrecorded. */
	if (bridge->relay.link.credentials_path)
		until.tv_sec += 2 * NET_TLS_STEP_MS / 1000;
	pthread_mutex_lock(&bridge->lock);
	while (!bridge->why[0] &&
	       !pthread_cond_clockwait(&bridge->reported, &bridge->lock, CLOCK_MONOTONIC, &until))
		;
	carrier = bridge->carrier;
	if (bridge->why[0])
		memcpy(why, bridge->why, NET_WHY_SIZE);
	else
		snprintf(why, NET_WHY_SIZE, "%s: network down: no connection yet",
			 bridge->relay.link.address.url);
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
	const char *prefix = net_scheme_prefix(bridge->relay.link.address.scheme);
	uint32_t extra_ms = NET_DELAY_MS;

	if (protocol && strcmp(line->protocol, protocol) != 0) {
		snprintf(why, NET_WHY_SIZE, "%s does not speak %s; use tcp://HOST:PORT",
			 line->model, prefix);
		return -EINVAL;
	}
	if (protocol && line->n_ids) {
		snprintf(why, NET_WHY_SIZE, "%s reaches one display and takes no ids", prefix);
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

void net_bridge_attached(struct net_bridge *bridge, int tty_fd, const struct mac *mac)
{
	pthread_mutex_lock(&bridge->lock);
	bridge->mac = *mac;
	bridge->tty_fd = tty_fd;
	tell_kernel(bridge);
	pthread_mutex_unlock(&bridge->lock);
}

void net_bridge_wake(struct net_bridge *bridge)
{
	send(bridge->child.channel, &bridge->mac, sizeof(bridge->mac), MSG_NOSIGNAL | MSG_DONTWAIT);
}

struct mac net_bridge_neighbour(struct net_bridge *bridge)
{
	struct mac mac;

	pthread_mutex_lock(&bridge->lock);
	mac = bridge->neighbour;
	pthread_mutex_unlock(&bridge->lock);
	return mac;
}

void net_bridge_stop(struct net_bridge *bridge)
{
	if (!bridge)
		return;
	confined_stop(&bridge->child);
	pthread_join(bridge->thread, NULL);
	close(bridge->child.channel);
	release(bridge);
}
