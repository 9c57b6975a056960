// SPDX-License-Identifier: GPL-2.0
/* The control channel's clients. Each has one command in hand at a time. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "control.h"

/* Some values change with time alone, so an `await` looks this often. */
#define AWAIT_EVERY (20 * SIM_MS)

struct client {
	struct client *next;
	struct watch watch;
	int out;
	bool watched;
	bool ended;
	/* The rest of a line that was too long is being dropped. */
	bool skipping;
	struct pending pending;
	size_t len;
	char text[SIM_ANSWER_MAX];
};

static struct {
	struct port *ports;
	size_t count;
	struct address address;
	struct watch listener;
	struct client *clients;
} control = { .address.text = "none", .listener.fd = -1 };

static void reply(struct client *client, int err, char *answer)
{
	defuse(answer);
	log_flush();
	if (dprintf(client->out, "%s%s%s\n", err ? "error" : "ok", *answer ? " " : "", answer) < 0)
		client->ended = true;
}

static void client_ready(void *owner, uint32_t events __attribute__((unused)))
{
	struct client *client = owner;
	ssize_t len = read(client->watch.fd, client->text + client->len,
			   sizeof(client->text) - client->len);

	if (len > 0) {
		client->len += len;
	} else if (!len || errno != EAGAIN) {
		client->ended = true;
		if (client->len)
			client->text[client->len++] = '\n';
	}
}

static int add_client(int in, int out)
{
	struct client *client = calloc(1, sizeof(*client));

	if (!client)
		return -ENOMEM;
	client->watch = (struct watch){ .fd = in, .owner = client, .ready = client_ready };
	client->out = out;
	client->next = control.clients;
	control.clients = client;
	return 0;
}

static void listener_ready(void *owner __attribute__((unused)),
			   uint32_t events __attribute__((unused)))
{
	int fd = address_accept(control.listener.fd);

	if (fd >= 0 && add_client(fd, fd))
		close(fd);
}

/* Takes a path, "tcp:PORT", or a TCP address as the ready line gives it. */
int control_address(struct address *address, const char *where)
{
	static const char loopback[] = "127.0.0.1:";
	uint32_t port;

	if (!strncmp(where, "tcp:", 4))
		where += 4;
	else if (!strncmp(where, loopback, strlen(loopback)))
		where += strlen(loopback);
	else
		return address_unix(address, where);
	if (!sim_number(where, UINT16_MAX, &port))
		return complain(-EINVAL, "'%s' is not a port; control is on loopback only", where);
	return address_tcp(address, where);
}

int control_open(const char *where, struct port *ports, size_t count)
{
	int fd;

	control.ports = ports;
	control.count = count;
	if (!strcmp(where, "-")) {
		snprintf(control.address.text, sizeof(control.address.text), "-");
		return add_client(STDIN_FILENO, STDOUT_FILENO);
	}
	if (control_address(&control.address, where))
		return -EINVAL;
	fd = address_listen(&control.address);
	if (fd < 0)
		return complain(fd, "cannot listen on %s", where);
	control.listener = (struct watch){ .fd = fd, .ready = listener_ready };
	return loop_add(&control.listener, EPOLLIN);
}

const char *control_name(void)
{
	return control.address.text;
}

/* Returns whether there was a whole line. */
static bool run_line(struct client *client)
{
	char *end = memchr(client->text, '\n', client->len);
	char answer[SIM_ANSWER_MAX] = "the command is too long";
	int result = -E2BIG;

	if (!end) {
		if (client->len == sizeof(client->text)) {
			client->skipping = true;
			client->len = 0;
		}
		return false;
	}
	*end = '\0';
	if (end > client->text && end[-1] == '\r')
		end[-1] = '\0';
	if (!client->skipping)
		result = dispatch(control.ports, control.count, client->text, &client->pending,
				  answer);
	if (result <= 0)
		reply(client, result, answer);
	client->skipping = false;
	client->len -= end + 1 - client->text;
	memmove(client->text, end + 1, client->len);
	return true;
}

static uint64_t serve_client(struct client *client, uint64_t now)
{
	struct pending *pending = &client->pending;
	char answer[SIM_ANSWER_MAX];

	if (pending->port) {
		int result = dispatch_pending(pending, now, answer);

		if (result <= 0)
			reply(client, result, answer);
	}
	/* One command a round, so that the lines act on it before the next. */
	if (!pending->port && run_line(client))
		return now;

	if (pending->port) {
		if (client->watched)
			loop_remove(&client->watch);
		client->watched = false;
		return sooner(pending->until, pending->counter < 0 ? now + AWAIT_EVERY : SIM_NEVER);
	}
	if (!client->watched && !client->ended) {
		client->watched = !loop_add(&client->watch, EPOLLIN);
		/* A regular file cannot be waited for, and need not be. */
		if (!client->watched) {
			client_ready(client, EPOLLIN);
			return now;
		}
	}
	return SIM_NEVER;
}

static void drop(struct client **link)
{
	struct client *client = *link;

	*link = client->next;
	loop_close(&client->watch);
	free(client);
}

/* Does what is due, and returns when to come again. */
uint64_t control_serve(uint64_t now)
{
	uint64_t deadline = SIM_NEVER;

	for (struct client **link = &control.clients; *link;) {
		struct client *client = *link;
		uint64_t next = serve_client(client, now);

		if (client->ended && next == SIM_NEVER) {
			if (client->out != client->watch.fd)
				loop_stop(EXIT_SUCCESS);
			drop(link);
		} else {
			link = &client->next;
		}
		deadline = sooner(deadline, next);
	}
	return deadline;
}

void control_close(void)
{
	if (control.listener.fd >= 0)
		address_unlink(&control.address);
	loop_close(&control.listener);
	while (control.clients)
		drop(&control.clients);
}
