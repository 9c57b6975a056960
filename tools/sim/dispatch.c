// SPDX-License-Identifier: GPL-2.0
/* The control commands that need I/O or a clock. The core has the others. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "control.h"

#define WAIT_DEFAULT_MS 10000
#define WAIT_MAX_MS (24 * 3600 * 1000)

static int refuse(char *answer, int err, const char *cause)
{
	snprintf(answer, SIM_ANSWER_MAX, "%s", cause);
	return err;
}

int dispatch_pending(struct pending *pending, uint64_t now, char *answer)
{
	struct sim_line *line = pending->port->line;
	char value[SIM_VALUE_MAX];
	int err = 0;
	bool met;

	answer[0] = '\0';
	if (pending->counter >= 0) {
		met = sim_counter(line, (enum sim_counter)pending->counter) >= pending->count;
	} else {
		err = sim_get(line, now, pending->id, pending->key, value);
		met = !err && !strcmp(value, pending->value);
	}
	if (!err && !met && now < pending->until)
		return 1;
	pending->port = NULL;
	if (err)
		return refuse(answer, err,
			      err == -ENODEV ? "no display has that ID" : "there is no such key");
	return met ? 0 : refuse(answer, -ETIMEDOUT, "timeout");
}

static bool take_timeout(char *args, struct pending *pending)
{
	const char *word = sim_word(&args);
	uint32_t ms = WAIT_DEFAULT_MS;

	if ((*word && !sim_number(word, WAIT_MAX_MS, &ms)) || *sim_word(&args))
		return false;
	pending->until = loop_now() + ms * SIM_MS;
	return true;
}

static int do_wait(struct port *port, char *args, struct pending *pending, char *answer)
{
	pending->counter = sim_counter_find(sim_word(&args));
	if (pending->counter < 0 || !sim_number(sim_word(&args), UINT32_MAX, &pending->count) ||
	    !take_timeout(args, pending))
		return refuse(answer, -EINVAL, "usage: wait COUNTER N [MS]");
	pending->port = port;
	return 1;
}

static int do_await(struct port *port, char *args, struct pending *pending, char *answer)
{
	const char *word = sim_word(&args);
	uint32_t id;

	pending->counter = -1;
	pending->id = sim_number(word, SIM_MAX_ID, &id) ? (int)id : SIM_ALL;
	snprintf(pending->key, sizeof(pending->key), "%s", sim_word(&args));
	snprintf(pending->value, sizeof(pending->value), "%s", sim_word(&args));
	if ((pending->id == SIM_ALL && strcmp(word, "all") != 0) || !pending->value[0] ||
	    !take_timeout(args, pending))
		return refuse(answer, -EINVAL, "usage: await ID KEY VALUE [MS]");
	pending->port = port;
	return 1;
}

static int do_network(struct port *port, const char *name, char *args, char *answer)
{
	const char *state = sim_word(&args);
	int err;

	if (port->kind != PORT_UNIX && port->kind != PORT_TCP)
		return refuse(answer, -ENOTSOCK, "this line is not on a socket");
	if (!strcmp(name, "disconnect")) {
		port_disconnect(port);
		return 0;
	}
	if (!strcmp(name, "stall")) {
		port->deaf = true;
		return 0;
	}
	if (!strcmp(name, "revoke")) {
		port->lan.revoked = true;
		return 0;
	}
	if (strcmp(state, "up") != 0 && strcmp(state, "down") != 0)
		return refuse(answer, -EINVAL, "usage: network down|up");
	err = port_network(port, !strcmp(state, "up"));
	return err ? refuse(answer, err, strerror(-err)) : 0;
}

int dispatch(struct port *ports, size_t count, char *command, struct pending *pending, char *answer)
{
	char copy[SIM_ANSWER_MAX], *args = copy;
	uint32_t number = 0;
	const char *name;

	answer[0] = '\0';
	command += strspn(command, " \t");
	if (command[0] == '@' && !sim_number(sim_word(&command) + 1, count - 1, &number))
		return refuse(answer, -ENODEV, "there is no such line");
	snprintf(copy, sizeof(copy), "%s", command);
	name = sim_word(&args);

	if (!strcmp(name, "wait"))
		return do_wait(&ports[number], args, pending, answer);
	if (!strcmp(name, "await"))
		return do_await(&ports[number], args, pending, answer);
	if (!strcmp(name, "disconnect") || !strcmp(name, "stall") || !strcmp(name, "revoke") ||
	    !strcmp(name, "network"))
		return do_network(&ports[number], name, args, answer);
	if (!strcmp(name, "quit")) {
		loop_stop(EXIT_SUCCESS);
		return 0;
	}
	return sim_line_control(ports[number].line, loop_now(), command, answer);
}
