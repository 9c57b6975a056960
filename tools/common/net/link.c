// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "link.h"

#define BACK_OFF_FIRST_MS 250
#define BACK_OFF_LAST_MS 8000
/* A display may close its port while it warms up, and callers wait for it to be back. */
#define EAGER_FOR_MS 120000
#define EAGER_BACK_OFF_MS 1000
/* A display that has just closed may need a moment before it listens again. */
#define QUICK_RETRIES 3
#define QUICK_RETRY_MS 80
#define GREETING_MS 4000
#define TLS_GREETING_MS 2000
/* A PIN that gets no verdict may yet have been counted as wrong. */
#define UNJUDGED_MAX 3
#define PROBATION_MS 100
#define CREDENTIALS_CHECK_MS 1000
#define DENIED_RETRY_MS 900000

#define NO_ANSWER "the network does not answer"
#define NO_GREETING "no greeting: check the port, and the display's network control"
#define NO_TLS "the display asks for TLS, but does not complete it"
#define NO_VERDICT "the display does not say whether the PIN is right"
#define CLOSED_AT_ONCE "the connection is closed at once; " FOREIGN_HELD

static const struct scheme *scheme(const struct link *link)
{
	return scheme_of(&link->address);
}

static int64_t back_off(unsigned int count)
{
	return MIN((int64_t)BACK_OFF_FIRST_MS << MIN(count, 16), BACK_OFF_LAST_MS);
}

static void enter(struct link *link, enum link_state state, int64_t delay_ms)
{
	link->state = state;
	link->due_ms = delay_ms == LINK_NEVER ? LINK_NEVER : link->now_ms + delay_ms;
}

static void set_carrier(struct link *link, enum panel_carrier carrier, const char *why)
{
	if (carrier != PANEL_CARRIER_UP)
		link->request.len = 0;
	if (carrier == link->carrier && !strcmp(why, link->why))
		return;
	link->carrier = carrier;
	snprintf(link->why, sizeof(link->why), "%s", why);
	link->report(link, carrier, why);
}

static void hang_up(struct link *link)
{
	dial_cancel(&link->dial);
	if (link->connection.fd >= 0)
		socket_close(link->connection.fd);
	tls_free(link->connection.tls);
	link->connection = (struct link_connection){ .fd = -1, .acknowledge_ms = LINK_NEVER };
	link->released = false;
	habit_hung_up(&link->habit);
	if (link->request.sent)
		link->request.len = link->request.sent = 0;
}

/* The socket goes first: once callers are told of a failure, nothing may be in flight. */
static void go_down(struct link *link, const char *why)
{
	const bool unjudged = link->state == LINK_LOGIN && link->unjudged >= UNJUDGED_MAX;
	int64_t pause_ms;

	hang_up(link);
	if (link->carrier == PANEL_CARRIER_UP) {
		link->failures = 0;
		link->eager_ms = link->now_ms + EAGER_FOR_MS;
	}
	pause_ms = back_off(link->failures++);
	if (link->now_ms < link->eager_ms)
		pause_ms = MIN(pause_ms, EAGER_BACK_OFF_MS);
	enter(link, LINK_IDLE, unjudged ? DENIED_RETRY_MS : pause_ms);
	set_carrier(link, PANEL_CARRIER_DOWN, why);
}

static void connection_failed(struct link *link, const char *why)
{
	if (link->carrier != PANEL_CARRIER_UP || link->failures >= QUICK_RETRIES ||
	    link->unjudged >= UNJUDGED_MAX) {
		go_down(link, why);
		return;
	}
	hang_up(link);
	enter(link, LINK_IDLE, QUICK_RETRY_MS << link->failures++);
}

static void deny(struct link *link, const char *why)
{
	hang_up(link);
	link->denied_ms = link->now_ms;
	if (link->credentials_path)
		enter(link, LINK_DENIED, CREDENTIALS_CHECK_MS);
	else
		enter(link, LINK_IDLE, BACK_OFF_LAST_MS);
	set_carrier(link, PANEL_CARRIER_DENIED, why);
}

static void pin_is_refused(struct link *link, bool locked)
{
	char why[NET_WHY_SIZE];
	struct credentials fresh;

	link->unjudged = 0;
	link->refused(link, locked);
	/* The record has the words for it. */
	if (!link->load_credentials(link, &fresh, why))
		snprintf(why, sizeof(why), "the PIN was refused, and the file has changed since");
	explicit_bzero(&fresh, sizeof(fresh));
	deny(link, why);
}

/* Returns whether they are worth a try. A file that has become unfit changes nothing. */
static bool reload_credentials(struct link *link)
{
	struct credentials fresh;
	char why[NET_WHY_SIZE];
	bool changed;

	if (link->load_credentials(link, &fresh, why)) {
		set_carrier(link, PANEL_CARRIER_DENIED, why);
		return false;
	}
	/* A PIN that was refused does not load. */
	changed = link->expects_tls || memcmp(&fresh, &link->credentials, sizeof(fresh));
	link->credentials = fresh;
	explicit_bzero(&fresh, sizeof(fresh));
	return changed;
}

static void come_up(struct link *link)
{
	const struct session *session = &link->connection.session;
	char why[NET_WHY_SIZE] = "connected";
	struct foreign foreign;

	if (foreign_explain(session->greeting, session->greeting_len, &foreign))
		snprintf(why, sizeof(why), "connected, and %s", foreign.cause);
	link->expects_tls = link->connection.tls;
	link->unjudged = 0;
	enter(link, LINK_OPEN, LINK_NEVER);
	if (link->carrier != PANEL_CARRIER_UP)
		set_carrier(link, PANEL_CARRIER_UP, why);
}

/* These three return the number of bytes on the socket, or a negative errno. */
static int send_whole(int fd, const void *data, size_t len)
{
	const ssize_t sent = send(fd, data, len, MSG_NOSIGNAL | MSG_DONTWAIT);

	if (sent < 0)
		return -errno;
	return (size_t)sent == len ? (int)sent : -ENOBUFS;
}

/* Without @data, it sends only what TLS has to say for itself. */
static int send_secured(const struct link_connection *connection, const void *data, size_t len)
{
	uint8_t records[2 * SCHEME_REQUEST_MAX];
	int total = 0;

	if (data && !tls_write(connection->tls, data, len))
		return -EPROTO;
	while ((len = tls_to_socket(connection->tls, records, sizeof(records)))) {
		const int sent = send_whole(connection->fd, records, len);

		if (sent < 0)
			return sent;
		total += sent;
	}
	return total;
}

static int transmit(struct link *link, const void *data, size_t len)
{
	struct link_connection *connection = &link->connection;
	uint8_t wrapped[SCHEME_REQUEST_MAX];
	int size = scheme(link)->wrap(&connection->session, &link->credentials, data, len, wrapped);

	if (size < 0)
		return size;
	size = connection->tls ? send_secured(connection, wrapped, (size_t)size) :
				 send_whole(connection->fd, wrapped, (size_t)size);
	if (size >= 0)
		habit_sent(&link->habit, data, len, link->now_ms, link->request.expires_ms);
	return size;
}

static void greeted(struct link *link)
{
	struct session *session = &link->connection.session;
	const char *test = scheme(link)->login_test;

	session->greeted = true;
	session->greeting_len = 0;
	if (session->wants_password && !link->credentials_path)
		deny(link, "the display wants a password: name a credentials file");
	else if (!session->wants_password || link->carrier == PANEL_CARRIER_UP)
		come_up(link);
	else if (transmit(link, test, strlen(test)) < 0)
		connection_failed(link, "the display closed the connection");
	else
		enter(link, LINK_LOGIN, GREETING_MS);
}

static void start_tls(struct link *link)
{
	struct link_connection *connection = &link->connection;
	char why[NET_WHY_SIZE];

	link->expects_tls = true;
	connection->session.greeting_len = 0;
	if (link->load_credentials(link, &link->credentials, why)) {
		deny(link, why);
	} else if (link->habit.tally.requests) {
		/* Ours went ahead in the clear. That was not obeyed, and spoils the handshake. */
		if (link->now_ms < link->request.expires_ms)
			link->request.sent = 0;
		hang_up(link);
		enter(link, LINK_IDLE, 0);
	} else {
		connection->tls = tls_new(why);
		if (connection->tls)
			enter(link, LINK_HANDSHAKE, NET_TLS_STEP_MS);
		else
			go_down(link, why);
	}
}

static void answered(struct link *link)
{
	if (link->habit.tally.awaiting) {
		link->failures = link->unused = 0;
		dial_served(&link->dial);
	}
	habit_heard(&link->habit, link->now_ms);
}

static void take_event(struct link *link, enum session_event event)
{
	const struct session *session = &link->connection.session;
	char why[NET_WHY_SIZE];

	switch (event) {
	case SESSION_GREETED:
		greeted(link);
		break;
	case SESSION_REPLY:
		answered(link);
		if (link->state == LINK_LOGIN)
			come_up(link);
		else if (link->state == LINK_OPEN)
			link->deliver(link, session->frame, session->frame_len);
		break;
	case SESSION_UNASKED:
		link->deliver(link, session->frame, session->frame_len);
		break;
	case SESSION_WANTS_TLS:
		start_tls(link);
		break;
	case SESSION_WRONG_PASSWORD:
	case SESSION_LOCKED:
		if (link->connection.tls)
			pin_is_refused(link, event == SESSION_LOCKED);
		else
			deny(link, "wrong password or user: correct the credentials file");
		break;
	case SESSION_FOREIGN:
		go_down(link, session_complaint(session, scheme(link)->wrong_greeting, why));
		break;
	case SESSION_NOTHING:
		break;
	}
}

static void closed_by_peer(struct link *link, int err)
{
	const int64_t age_ms = link->now_ms - link->connection.opened_ms;
	const struct habit_tally was = link->habit.tally;
	char why[NET_WHY_SIZE];

	/*
	 * The other end's FIN acknowledges all that it had received. A request
	 * that it does not cover came too late and can be sent anew. After a
	 * reset nobody knows, and the decision is the kernel's.
	 */
	if (!err && was.awaiting &&
	    socket_unacknowledged(link->connection.fd) >= link->request.sent)
		link->request.sent = 0;
	if (err && err != ECONNRESET && err != EPIPE)
		dial_lost(&link->dial);
	habit_closed(&link->habit, link->now_ms);

	if (link->state != LINK_OPEN && link->connection.tls) {
		connection_failed(link, link->state == LINK_LOGIN ? NO_VERDICT : NO_TLS);
		return;
	}
	if (link->state != LINK_OPEN || (!was.answers && age_ms < PROBATION_MS)) {
		connection_failed(link, session_complaint(&link->connection.session, CLOSED_AT_ONCE,
							  why));
		return;
	}
	hang_up(link);
	link->failures = 0;
	link->released = !err;
	/* Connecting without a request shows an outage early; the pause keeps it from spinning. */
	enter(link, LINK_IDLE, was.answers ? 0 : back_off(++link->unused) - age_ms);
}

/* Stops early if the connection ends, or turns to TLS. */
static void take_bytes(struct link *link, const uint8_t *data, size_t len)
{
	struct link_connection *connection = &link->connection;
	const struct tls *tls = connection->tls;

	for (const uint8_t *at = data;
	     at < data + len && connection->fd >= 0 && connection->tls == tls;)
		take_event(link, scheme(link)->receive(&connection->session, &at, data + len));
}

static void run_tls(struct link *link)
{
	struct link_connection *connection = &link->connection;
	const char *pin = link->credentials.password;
	char why[NET_WHY_SIZE];
	uint8_t data[1024];

	while (connection->tls) {
		const int len = tls_read(connection->tls, data, sizeof(data), why);

		if (link->state == LINK_HANDSHAKE && tls_is_established(connection->tls)) {
			tls_write(connection->tls, pin, strlen(pin));
			link->unjudged++;
			enter(link, LINK_LOGIN, NET_TLS_STEP_MS);
		}
		/* A socket that fails here says so when it is read next. */
		send_secured(connection, NULL, 0);
		if (len == -EAGAIN)
			return;
		if (len > 0)
			take_bytes(link, data, (size_t)len);
		else if (len)
			connection_failed(link, why);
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
		enter(link, LINK_DIALING, link->dial.deadline_ms - link->now_ms);
		return;
	}
	if (result < 0) {
		connection_failed(link, link->dial.why);
		return;
	}
	link->connection.fd = result;
	link->connection.opened_ms = link->now_ms;
	if (scheme(link)->wrong_greeting)
		enter(link, LINK_GREETING, GREETING_MS);
	else if (link->expects_tls)
		enter(link, LINK_PROBATION, TLS_GREETING_MS);
	else if (link->released)
		come_up(link);
	else
		enter(link, LINK_PROBATION, PROBATION_MS);
}

static void dial(struct link *link)
{
	dialed(link, dial_start(&link->dial, link->carrier != PANEL_CARRIER_UP, link->now_ms));
}

static void time_is_up(struct link *link)
{
	char why[NET_WHY_SIZE];

	switch (link->state) {
	case LINK_IDLE:
		dial(link);
		break;
	case LINK_DIALING:
		dialed(link, dial_continue(&link->dial, false, link->now_ms));
		break;
	case LINK_GREETING:
		go_down(link, session_complaint(&link->connection.session, NO_GREETING, why));
		break;
	case LINK_HANDSHAKE:
		go_down(link, NO_TLS);
		break;
	case LINK_LOGIN:
		go_down(link, link->connection.tls ? NO_VERDICT :
						     "the display greets but does not answer");
		break;
	case LINK_PROBATION:
		come_up(link);
		break;
	case LINK_DENIED:
		if (reload_credentials(link) || link->now_ms - link->denied_ms >= DENIED_RETRY_MS)
			dial(link);
		else
			enter(link, LINK_DENIED, CREDENTIALS_CHECK_MS);
		break;
	case LINK_OPEN:
		break;
	}
}

/* When the waiting request can take its next step. */
static int64_t request_due(const struct link *link)
{
	if (link->request.sent || !request_is_whole(&link->request, scheme(link)))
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
	hang_up(link);
	link->failures = 0;
	dial(link);
}

static void send_request(struct link *link)
{
	struct link_connection *connection = &link->connection;
	bool drained = !socket_unacknowledged(connection->fd);
	int sent = transmit(link, link->request.data, link->request.len);

	if (sent == -EINVAL) {
		link->request.len = 0;
	} else if (sent == -EBUSY) {
		redial(link);
	} else if (sent == -ENOBUFS) {
		dial_lost(&link->dial);
		go_down(link, "the other end takes no data");
	} else if (sent < 0) {
		dial_lost(&link->dial);
		connection_failed(link, strerror(-sent));
	} else {
		link->request.sent = (size_t)sent;
		if (drained)
			connection->acknowledge_ms = link->request.expires_ms;
	}
}

/* The kernel is about to give up on the request, so it must not arrive after this. */
static void enforce_deadlines(struct link *link)
{
	struct link_connection *connection = &link->connection;

	if (link->now_ms >= connection->acknowledge_ms) {
		connection->acknowledge_ms = LINK_NEVER;
		if (socket_unacknowledged(connection->fd)) {
			dial_lost(&link->dial);
			go_down(link, NO_ANSWER);
		}
	}
	if (request_waits(&link->request) && link->now_ms >= link->request.expires_ms) {
		link->request.len = 0;
		/* Once connected, a slow greeting is not yet an outage. */
		if (connection->fd < 0)
			go_down(link, NO_ANSWER);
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
		request_add(&link->request, scheme(link), data[i], now_ms);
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
	link->connection = (struct link_connection){ .fd = -1 };
	link->expects_tls = link->address.scheme == NET_TCP && link->credentials_path;
	hang_up(link);
	enter(link, LINK_IDLE, 0);
}

void link_stop(struct link *link)
{
	hang_up(link);
	explicit_bzero(&link->credentials, sizeof(link->credentials));
}
