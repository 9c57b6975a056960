// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <termios.h>
#include <unistd.h>

#include "cli/small.h"
#include "relay.h"

/* This clock counts through a suspend, which no waiting request may outlast. */
#define now_ms() clock_ms(CLOCK_BOOTTIME)

static struct relay_answer ask(const struct link *link, struct relay_request *request)
{
	const struct relay *relay = (const struct relay *)link;
	struct relay_answer answer = { .err = -EPIPE };

	request->greeting_len = link->connection.session.greeting_len;
	memcpy(request->greeting, link->connection.session.greeting, request->greeting_len);
	send(relay->channel, request, sizeof(*request), MSG_NOSIGNAL);
	/* A call to wake the display is repeated, so one may be passed over. */
	while (TEMP_FAILURE_RETRY(recv(relay->channel, &answer, sizeof(answer), 0)) ==
	       sizeof(struct mac))
		answer = (struct relay_answer){ .err = -EPIPE };
	return answer;
}

static void deliver(struct link *link, const uint8_t *data, size_t len)
{
	const struct relay *relay = (struct relay *)link;

	/* The terminal is flushed before a probe, so a late greeting would be lost. */
	if (!link->habit.tally.requests)
		ask(link, &(struct relay_request){ .kind = RELAY_SET_GREETING });
	/* What a full pty does not take is lost, as in a serial port's overrun. */
	while (write(relay->master, data, len) < 0 && errno == EINTR)
		;
}

static void report(struct link *link, enum panel_carrier carrier, const char *why)
{
	struct relay_request request = { .kind = RELAY_SET_CARRIER, .carrier = carrier };

	snprintf(request.why, sizeof(request.why), "%s", why);
	/* Whatever is still in the pty was written for a request that has failed. */
	if (carrier == PANEL_CARRIER_UP) {
		tcflush(((struct relay *)link)->master, TCIFLUSH);
		mac_of_neighbour(&link->dial.peers.peer[link->dial.current], &request.neighbour);
	}
	ask(link, &request);
}

static int load_credentials(struct link *link, struct credentials *credentials,
			    char why[NET_WHY_SIZE])
{
	struct relay_request request = { .kind = link->wants_pin ? RELAY_LOAD_PIN :
								   RELAY_LOAD_PASSWORD };
	const struct relay_answer answer = ask(link, &request);

	*credentials = answer.credentials;
	memcpy(why, answer.why, NET_WHY_SIZE);
	return answer.err;
}

static void refused(struct link *link, bool locked)
{
	ask(link, &(struct relay_request){ .kind = locked ? RELAY_PIN_LOCKED : RELAY_PIN_WRONG });
}

/* False once the other half has gone. */
static bool take_wake(struct relay *relay)
{
	const struct dial_peers *peers = &relay->link.dial.peers;
	struct mac mac;

	if (recv(relay->channel, &mac, sizeof(mac), 0) != sizeof(mac))
		return false;
	if (relay->link.carrier == PANEL_CARRIER_DOWN) {
		wake_send(&mac, peers->peer, peers->count);
		link_hurry(&relay->link);
	}
	return true;
}

void relay_run(void *arg, int channel)
{
	struct relay *relay = arg;

	/* It may be root's terminal, which can be read as well. */
	if (!freopen("/dev/null", "w", stderr))
		close(STDERR_FILENO);
	relay->channel = channel;
	relay->link.deliver = deliver;
	relay->link.report = report;
	relay->link.load_credentials = load_credentials;
	relay->link.refused = refused;
	link_start(&relay->link);
	for (;;) {
		struct pollfd waits[3] = { { .fd = channel, .events = POLLIN },
					   { .fd = relay->master, .events = POLLIN } };
		int64_t due_ms = link_poll(&relay->link, &waits[2]), left_ms = due_ms - now_ms();
		uint8_t data[SCHEME_REQUEST_MAX];
		ssize_t len;

		poll(waits, 3, due_ms == LINK_NEVER ? -1 : (int)MAX(left_ms, 0));
		if (waits[0].revents && !take_wake(relay))
			break;
		link_run(&relay->link, waits[2].revents, now_ms());
		if (!waits[1].revents)
			continue;
		len = read(relay->master, data, sizeof(data));
		if (len > 0)
			link_submit(&relay->link, data, (size_t)len, now_ms());
		else if (!len || errno != EAGAIN)
			break;
	}
	link_stop(&relay->link);
}
