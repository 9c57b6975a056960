// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "server.h"

struct link way;
int64_t now;
int listener, peer;
char delivered[256], credentials_path[32];
unsigned int outages;
struct pin pin;

static void deliver(struct link *link, const uint8_t *data, size_t len)
{
	if (link == &way)
		strncat(delivered, (const char *)data, len);
}

static void report(struct link *link, enum panel_carrier carrier, const char *why)
{
	outages += link == &way && carrier != PANEL_CARRIER_UP && *why;
}

bool readable(int fd, int timeout_ms)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, timeout_ms) > 0;
}

void settle(void)
{
	for (;;) {
		struct pollfd wait;
		bool due = link_poll(&way, &wait) <= now;
		bool ready = poll(&wait, 1, way.state == LINK_DIALING && !due ? PATIENCE_MS : 0) >
			     0;

		if (!ready && !due)
			return;
		link_run(&way, ready, now);
	}
}

void advance(int64_t ms)
{
	int64_t end = now + ms;

	settle();
	while (now < end) {
		struct pollfd wait;

		now = MIN(link_poll(&way, &wait), end);
		settle();
	}
}

void submit(const char *text)
{
	link_submit(&way, (const uint8_t *)text, strlen(text), now);
}

bool server_accepts(void)
{
	settle();
	peer = readable(listener, PATIENCE_MS) ? accept(listener, NULL, NULL) : -1;
	return peer >= 0;
}

const char *server_hears(void)
{
	static char text[256];
	ssize_t len = readable(peer, PATIENCE_MS) ? read(peer, text, sizeof(text) - 1) : 0;

	text[MAX(len, 0)] = '\0';
	return text;
}

void server_says(const char *text)
{
	send(peer, text, strlen(text), MSG_NOSIGNAL);
	readable(way.connection.fd, PATIENCE_MS);
	settle();
}

void server_closes(void)
{
	close(peer);
	readable(way.connection.fd, PATIENCE_MS);
}

void write_credentials(const char *text)
{
	FILE *file = fopen(credentials_path, "w");

	fputs(text, file);
	fclose(file);
}

static int load(struct link *link, struct credentials *credentials, char text[NET_WHY_SIZE])
{
	if (link->wants_pin)
		return pin_load(&pin, &link->address, link->credentials_path, credentials, text);
	return credentials_load(link->credentials_path, credentials, text);
}

static void refused(struct link *link, bool locked)
{
	pin_refused(&pin, &link->address, locked);
}

bool start(const char *scheme, const char *credentials)
{
	struct sockaddr_in at = { .sin_family = AF_INET,
				  .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t len = sizeof(at);
	char text[NET_WHY_SIZE];
	const char *why;

	listener = socket(AF_INET, SOCK_STREAM, 0);
	if (bind(listener, &at, len) || listen(listener, 8) || getsockname(listener, &at, &len))
		return false;
	way = (struct link){
		.deliver = deliver, .report = report, .load_credentials = load, .refused = refused
	};
	/* No record can be written there, so the link must do without. */
	setenv("PANEL_STATE_DIR", "/dev/null", 1);
	snprintf(text, sizeof(text), "%s://127.0.0.1:%u", scheme, ntohs(at.sin_port));
	net_address_parse(text, &way.address, &why);
	if (credentials) {
		snprintf(credentials_path, sizeof(credentials_path), "/proc/self/fd/%d",
			 fileno(tmpfile()));
		write_credentials(credentials);
		way.credentials_path = credentials_path;
		credentials_load(credentials_path, &way.credentials, text);
	}
	link_start(&way);
	return server_accepts();
}

bool start_raw(void)
{
	if (!start("tcp", NULL))
		return false;
	advance(2000);
	return way.carrier == PANEL_CARRIER_UP;
}

bool exchange(const char *request, const char *reply)
{
	submit(request);
	settle();
	if (strcmp(server_hears(), request) != 0)
		return false;
	server_says(reply);
	return true;
}
