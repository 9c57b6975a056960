// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "login.h"

/* A connection that is closed after this long without a word was closed for being idle. */
#define IDLE_MS 10000

#define NO_ANSWER "the network does not answer"

static void take_event(struct link *link, enum session_event event)
{
	const struct session *session = &link->connection.session;

	if (event == SESSION_REPLY) {
		if (link->habit.tally.awaiting) {
			link->failures = link->unused = 0;
			dial_served(&link->dial);
		}
		habit_heard(&link->habit, link->now_ms);
		if (link->state == LINK_LOGIN)
			link_come_up(link);
		else if (link->state == LINK_OPEN)
			link->deliver(link, session->frame, session->frame_len);
	} else if (event == SESSION_UNASKED) {
		link->deliver(link, session->frame, session->frame_len);
	} else {
		login_take(link, event);
	}
}

static void closed_by_peer(struct link *link, int err)
{
	const int64_t age_ms = link->now_ms - link->connection.opened_ms;
	const struct habit_tally was = link->habit.tally;
	const bool broken = err && err != ECONNRESET && err != EPIPE;

	/*
	 * The other end's FIN acknowledges all that it had received. A request
	 * that it does not cover came too late and can be sent anew. After a
	 * reset nobody knows, and the decision is the kernel's.
	 */
	if (!err && was.awaiting &&
	    socket_unacknowledged(link->connection.fd) >= link->request.sent)
		link->request.sent = 0;
	if (broken)
		dial_lost(&link->dial);
	habit_closed(&link->habit, link->now_ms);

	if (link->state != LINK_OPEN || (!was.answers && age_ms < LINK_PROBATION_MS)) {
		login_closed(link);
		return;
	}
	link_hang_up(link);
	link->failures = 0;
	link->released = !err;
	/* Connecting without a request shows an outage early; the pause keeps it from spinning. */
	if (link_scheme(link)->shared && !broken &&
	    MIN(age_ms, link->now_ms - MAX(was.heard_ms, was.sent_ms)) >= IDLE_MS)
		link_enter(link, LINK_IDLE, LINK_NEVER);
	else
		link_enter(link, LINK_IDLE,
			   was.answers ? 0 : link_back_off(++link->unused) - age_ms);
}

/* Stops early if the connection ends, or turns to TLS. */
static void take_bytes(struct link *link, const uint8_t *data, size_t len)
{
	struct connection *connection = &link->connection;
	const struct tls *tls = connection->tls;

	for (const uint8_t *at = data;
	     at < data + len && connection->fd >= 0 && connection->tls == tls;)
		take_event(link, link_scheme(link)->receive(&connection->session, &at, data + len));
}

static void run_tls(struct link *link)
{
	struct connection *connection = &link->connection;
	char why[NET_WHY_SIZE];
	uint8_t data[1024];

	while (connection->tls) {
		const int len = tls_read(connection->tls, data, sizeof(data), why);

		login_continue_tls(link);
		/* A socket that fails here says so when it is read next. */
		connection_send(connection, NULL, 0);
		if (len == -EAGAIN)
			return;
		if (len > 0)
			take_bytes(link, data, (size_t)len);
		else if (len)
			link_failed(link, why);
		else
			closed_by_peer(link, 0);
	}
}

static void receive(struct link *link)
{
	struct session *session = &link->connection.session;
	uint8_t data[1024];
	ssize_t len = recv(link->connection.fd, data, sizeof(data), MSG_DONTWAIT);

	if (len <= 0) {
		if (!len || errno != EAGAIN)
			closed_by_peer(link, len ? errno : 0);
		return;
	}
	if (link->connection.tls) {
		tls_from_socket(link->connection.tls, data, (size_t)len);
	} else {
		if (!session->greeted && !link->habit.tally.requests)
			session_keep_greeting(session, data, (size_t)len);
		take_bytes(link, data, (size_t)len);
	}
	run_tls(link);
}

static void dialed(struct link *link, int result)
{
	if (result == -EINPROGRESS) {
		link_enter(link, LINK_DIALING, link->dial.deadline_ms - link->now_ms);
		return;
	}
	if (result < 0) {
		link_failed(link, link->dial.why);
		return;
	}
	link->connection.fd = result;
	link->connection.opened_ms = link->now_ms;
	login_start(link);
}

static void dial(struct link *link)
{
	dialed(link, dial_start(&link->dial, link->carrier != PANEL_CARRIER_UP, link->now_ms));
}

static void time_is_up(struct link *link)
{
	switch (link->state) {
	case LINK_IDLE:
		dial(link);
		break;
	case LINK_DIALING:
		dialed(link, dial_continue(&link->dial, false, link->now_ms));
		break;
	case LINK_GREETING:
	case LINK_HANDSHAKE:
	case LINK_LOGIN:
	case LINK_PROBATION:
		login_timed_out(link);
		break;
	case LINK_DENIED:
		if (login_may_retry(link))
			dial(link);
		break;
	case LINK_OPEN:
		break;
	}
}

/* When the waiting request can take its next step. */
static int64_t request_due(const struct link *link)
{
	if (link->request.sent || !request_is_whole(&link->request, link_scheme(link)))
		return LINK_NEVER;
	if (link->state == LINK_IDLE && !link->failures)
		return 0;
	return link->state == LINK_OPEN ? habit_ready_ms(&link->habit) : LINK_NEVER;
}

/* The waiting request is kept for the new connection. */
static void redial(struct link *link)
{
	/* The network may have failed just now, unknown to us. */
	if (!link->dial.lost_port)
		dial_lost(&link->dial);
	link_hang_up(link);
	link->failures = 0;
	dial(link);
}

static void send_request(struct link *link)
{
	struct connection *connection = &link->connection;
	bool drained = !socket_unacknowledged(connection->fd);
	int sent = link_transmit(link, link->request.data, link->request.len);

	if (sent == -EINVAL) {
		link->request.len = 0;
	} else if (sent == -EBUSY) {
		redial(link);
	} else if (sent == -ENOBUFS) {
		dial_lost(&link->dial);
		link_go_down(link, "the other end takes no data");
	} else if (sent < 0) {
		dial_lost(&link->dial);
		link_failed(link, strerror(-sent));
	} else {
		link->request.sent = (size_t)sent;
		if (drained)
			connection->acknowledge_ms = link->request.expires_ms;
	}
}

/* The kernel is about to give up on the request, so it must not arrive after this. */
static void enforce_deadlines(struct link *link)
{
	struct connection *connection = &link->connection;

	if (link->now_ms >= connection->acknowledge_ms) {
		connection->acknowledge_ms = LINK_NEVER;
		if (socket_unacknowledged(connection->fd)) {
			dial_lost(&link->dial);
			link_go_down(link, NO_ANSWER);
		}
	}
	if (request_waits(&link->request) && link->now_ms >= link->request.expires_ms) {
		link->request.len = 0;
		/* Once connected, a slow greeting is not yet an outage. */
		if (connection->fd < 0)
			link_go_down(link, NO_ANSWER);
	}
}

void link_run(struct link *link, bool ready, int64_t now_ms)
{
	link->now_ms = now_ms;
	if (ready && link->state == LINK_DIALING)
		dialed(link, dial_continue(&link->dial, true, now_ms));
	else if (ready)
		receive(link);
	if (now_ms >= link->due_ms)
		time_is_up(link);
	enforce_deadlines(link);
	if (now_ms < request_due(link))
		return;
	if (link->state == LINK_IDLE)
		dial(link);
	else if (habit_spent(&link->habit, now_ms))
		redial(link);
	else
		send_request(link);
}

int64_t link_poll(const struct link *link, struct pollfd *wait)
{
	int64_t due_ms = MIN(link->due_ms, link->connection.acknowledge_ms);

	if (link->state == LINK_DIALING)
		*wait = link->dial.wait;
	else
		*wait = (struct pollfd){ .fd = link->connection.fd, .events = POLLIN };
	if (request_waits(&link->request))
		due_ms = MIN(due_ms, MIN(link->request.expires_ms, request_due(link)));
	return due_ms;
}

void link_submit(struct link *link, const uint8_t *data, size_t len, int64_t now_ms)
{
	for (size_t i = 0; i < len && link->carrier == PANEL_CARRIER_UP; i++)
		request_add(&link->request, link_scheme(link), data[i], now_ms);
}

void link_hurry(struct link *link)
{
	if (link->state == LINK_IDLE)
		link->due_ms = 0;
}

void link_start(struct link *link)
{
	link->carrier = PANEL_CARRIER_DOWN;
	link->dial = (struct dial){ .address = &link->address, .wait.fd = -1 };
	link->connection = (struct connection){ .fd = -1 };
	link->expects_login = link->address.scheme == NET_TCP && link->credentials_path;
	link_hang_up(link);
	link_enter(link, LINK_IDLE, 0);
}

void link_stop(struct link *link)
{
	link_hang_up(link);
	explicit_bzero(&link->credentials, sizeof(link->credentials));
}
