// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>

#include "login.h"

#define STEP_MS 4000
/* For a call to log in, where only some displays make one. */
#define CALL_MS 2000
#define CREDENTIALS_CHECK_MS 1000

#define NO_GREETING \
	"no greeting: check the port and the display's network control, and that no other controller is connected"
#define NO_TLS "the display asks for TLS, but does not complete it"
#define NO_VERDICT "the display does not say whether the PIN is right"
#define NO_FILE "the display wants a password: name a credentials file"
#define HUNG_UP "the display hangs up when it gets the password: check the credentials file"

void login_start(struct link *link)
{
	struct session *session = &link->connection.session;

	session->credentials = link->credentials_path ? &link->credentials : NULL;
	session->memory = &link->memory;
	if (link_scheme(link)->wrong_greeting)
		link_enter(link, LINK_GREETING, STEP_MS);
	else if (link->expects_login)
		link_enter(link, LINK_PROBATION, CALL_MS);
	else if (link->released)
		link_come_up(link);
	else
		link_enter(link, LINK_PROBATION, LINK_PROBATION_MS);
}

static void deny(struct link *link, const char *why)
{
	/* Where nothing was tried, looking again costs the display nothing. */
	const int64_t pause_ms = link->connection.session.tried ? DENIED_RETRY_MS :
								  BACK_OFF_LAST_MS;

	link_hang_up(link);
	link->memory = (struct session_memory){ 0 };
	link->unjudged = 0;
	link->starts_over = false;
	link->denied_ms = link->now_ms;
	if (link->credentials_path)
		link_enter(link, LINK_DENIED, CREDENTIALS_CHECK_MS);
	else
		link_enter(link, LINK_IDLE, pause_ms);
	link_set_carrier(link, PANEL_CARRIER_DENIED, why);
}

static void pin_is_refused(struct link *link, bool locked)
{
	char why[NET_WHY_SIZE];
	struct credentials fresh;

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
		link_set_carrier(link, PANEL_CARRIER_DENIED, why);
		return false;
	}
	/* A PIN that was refused does not load. */
	changed = link->wants_pin || memcmp(&fresh, &link->credentials, sizeof(fresh));
	link->credentials = fresh;
	explicit_bzero(&fresh, sizeof(fresh));
	return changed;
}

bool login_may_retry(struct link *link)
{
	if (reload_credentials(link) || link->now_ms - link->denied_ms >= DENIED_RETRY_MS)
		return true;
	link_enter(link, LINK_DENIED, CREDENTIALS_CHECK_MS);
	return false;
}

static void greeted(struct link *link)
{
	struct session *session = &link->connection.session;
	const char *test = link_scheme(link)->login_test;

	if (session->wants_password && !session->credentials)
		deny(link, NO_FILE);
	else if (!session->wants_password || link->carrier == PANEL_CARRIER_UP)
		link_come_up(link);
	else if (link_transmit(link, test, strlen(test)) < 0)
		link_failed(link, "the display closed the connection");
	else
		link_enter(link, LINK_LOGIN, STEP_MS);
}

static void start_tls(struct link *link)
{
	char why[NET_WHY_SIZE];

	if (link->load_credentials(link, &link->credentials, why)) {
		deny(link, why);
	} else if (link->habit.tally.requests) {
		/* Ours went ahead in the clear. That was not obeyed, and spoils the handshake. */
		link_start_over(link);
	} else {
		link->connection.tls = tls_new(why);
		if (link->connection.tls)
			link_enter(link, LINK_HANDSHAKE, NET_TLS_STEP_MS);
		else
			link_go_down(link, why);
	}
}

void login_continue_tls(struct link *link)
{
	const char *pin = link->credentials.password;

	if (link->state != LINK_HANDSHAKE || !tls_is_established(link->connection.tls))
		return;
	tls_write(link->connection.tls, pin, strlen(pin));
	link->unjudged++;
	link_enter(link, LINK_LOGIN, NET_TLS_STEP_MS);
}

static void say(struct link *link)
{
	const struct session *session = &link->connection.session;

	/* A request that went ahead has been taken for a part of the login. */
	if (link->habit.tally.requests)
		link_start_over(link);
	else if (connection_send(&link->connection, session->frame, session->frame_len) < 0)
		link_failed(link, "the display closed the connection");
	else
		link_enter(link, LINK_LOGIN, STEP_MS);
}

void login_take(struct link *link, enum session_event event)
{
	struct session *session = &link->connection.session;
	char why[NET_WHY_SIZE];

	if (event == SESSION_GREETED || event == SESSION_SAY || event == SESSION_WANTS_TLS) {
		link->expects_login = session->greeted = true;
		link->wants_pin = event == SESSION_WANTS_TLS || link->connection.tls;
		session->greeting_len = 0;
	}
	switch (event) {
	case SESSION_GREETED:
		greeted(link);
		break;
	case SESSION_SAY:
		say(link);
		break;
	case SESSION_WANTS_TLS:
		start_tls(link);
		break;
	case SESSION_START_OVER:
		link_start_over(link);
		break;
	case SESSION_WRONG_PASSWORD:
	case SESSION_LOCKED:
		if (link->connection.tls)
			pin_is_refused(link, event == SESSION_LOCKED);
		else
			deny(link, session->credentials ? link_scheme(link)->refusal : NO_FILE);
		break;
	case SESSION_TURNED_AWAY:
		link_failed(link, link_scheme(link)->held);
		break;
	case SESSION_FOREIGN:
		link_go_down(link,
			     session_complaint(session, link_scheme(link)->wrong_greeting, why));
		break;
	default:
		break;
	}
}

/* Returns whether the scheme knows what to make of it. */
static bool take_silence(struct link *link, bool closed)
{
	const struct scheme *scheme = link_scheme(link);
	enum session_event event = SESSION_NOTHING;

	if (link->state == LINK_LOGIN && scheme->unanswered)
		event = scheme->unanswered(&link->connection.session, closed);
	login_take(link, event);
	return event != SESSION_NOTHING;
}

void login_closed(struct link *link)
{
	const struct session *session = &link->connection.session;
	char why[NET_WHY_SIZE];

	if (link->connection.tls)
		link_failed(link, link->state == LINK_LOGIN ? NO_VERDICT : NO_TLS);
	else if (take_silence(link, true))
		return;
	else if (!session->tried || link->memory.proven)
		link_failed(link, session_complaint(session, link_scheme(link)->held, why));
	else if (++link->unjudged < UNJUDGED_MAX)
		link_failed(link, session->credentials ? HUNG_UP : NO_FILE);
	else
		deny(link, session->credentials ? HUNG_UP : NO_FILE);
}

void login_timed_out(struct link *link)
{
	char why[NET_WHY_SIZE];

	if (link->state == LINK_PROBATION)
		link_come_up(link);
	else if (link->state == LINK_GREETING)
		link_go_down(link, session_complaint(&link->connection.session, NO_GREETING, why));
	else if (link->connection.tls)
		link_go_down(link, link->state == LINK_LOGIN ? NO_VERDICT : NO_TLS);
	else if (!take_silence(link, false))
		link_go_down(link, "the display greets but does not answer");
}
