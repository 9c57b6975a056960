// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "carrier.h"

#define BACK_OFF_FIRST_MS 250
/* A display may close its port while it warms up, and callers wait for it to be back. */
#define EAGER_FOR_MS 120000
#define EAGER_BACK_OFF_MS 1000
/* A display that has just closed may need a moment before it listens again. */
#define QUICK_RETRIES 3
#define QUICK_RETRY_MS 80

int64_t link_back_off(unsigned int count)
{
	return MIN((int64_t)BACK_OFF_FIRST_MS << MIN(count, 16), BACK_OFF_LAST_MS);
}

void link_enter(struct link *link, enum link_state state, int64_t delay_ms)
{
	link->state = state;
	link->due_ms = delay_ms == LINK_NEVER ? LINK_NEVER : link->now_ms + delay_ms;
}

void link_set_carrier(struct link *link, enum panel_carrier carrier, const char *why)
{
	if (carrier != PANEL_CARRIER_UP)
		link->request.len = 0;
	if (carrier == link->carrier && !strcmp(why, link->why))
		return;
	link->carrier = carrier;
	snprintf(link->why, sizeof(link->why), "%s", why);
	link->report(link, carrier, why);
}

void link_hang_up(struct link *link)
{
	dial_cancel(&link->dial);
	connection_close(&link->connection);
	link->released = false;
	habit_hung_up(&link->habit);
	if (link->request.sent)
		link->request.len = link->request.sent = 0;
}

void link_come_up(struct link *link)
{
	const struct session *session = &link->connection.session;
	char why[NET_WHY_SIZE] = "connected";
	struct foreign foreign;

	if (foreign_explain(session->greeting, session->greeting_len, &foreign))
		snprintf(why, sizeof(why), "connected, and %s", foreign.cause);
	link->expects_login = session->greeted;
	link->unjudged = 0;
	link->starts_over = false;
	link_enter(link, LINK_OPEN, LINK_NEVER);
	if (link->carrier != PANEL_CARRIER_UP)
		link_set_carrier(link, PANEL_CARRIER_UP, why);
}

/* The socket goes first: once callers are told of a failure, nothing may be in flight. */
void link_go_down(struct link *link, const char *why)
{
	const bool unjudged = link->state == LINK_LOGIN && link->unjudged >= UNJUDGED_MAX;
	int64_t pause_ms;

	link_hang_up(link);
	link->starts_over = false;
	if (link->carrier == PANEL_CARRIER_UP) {
		link->failures = 0;
		link->eager_ms = link->now_ms + EAGER_FOR_MS;
	}
	pause_ms = link_back_off(link->failures++);
	if (link->now_ms < link->eager_ms)
		pause_ms = MIN(pause_ms, EAGER_BACK_OFF_MS);
	link_enter(link, LINK_IDLE, unjudged ? DENIED_RETRY_MS : pause_ms);
	link_set_carrier(link, PANEL_CARRIER_DOWN, why);
}

void link_failed(struct link *link, const char *why)
{
	const bool was_there = link->carrier == PANEL_CARRIER_UP || link->starts_over;

	if (!was_there || link->failures >= QUICK_RETRIES || link->unjudged >= UNJUDGED_MAX) {
		link_go_down(link, why);
		return;
	}
	link_hang_up(link);
	link_enter(link, LINK_IDLE, QUICK_RETRY_MS << link->failures++);
}

void link_start_over(struct link *link)
{
	if (link->habit.tally.awaiting && link->now_ms < link->request.expires_ms)
		link->request.sent = 0;
	link_hang_up(link);
	link->failures = 0;
	link->starts_over = true;
	link_enter(link, LINK_IDLE, 0);
}

int link_transmit(struct link *link, const void *data, size_t len)
{
	struct connection *connection = &link->connection;
	uint8_t wrapped[SCHEME_REQUEST_MAX];
	int size = link_scheme(link)->wrap(&connection->session, data, len, wrapped);

	if (size >= 0)
		size = connection_send(connection, wrapped, (size_t)size);
	if (size >= 0)
		habit_sent(&link->habit, data, len, link->now_ms, link->request.expires_ms);
	return size;
}
