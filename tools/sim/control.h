/* SPDX-License-Identifier: GPL-2.0 */
/* The control channel: its server, and the client behind --send. */
#ifndef SIM_CONTROL_H
#define SIM_CONTROL_H

#include "port.h"

/* A `wait` or `await` that has not been answered. */
struct pending {
	/* NULL while there is none. */
	struct port *port;
	uint64_t until;
	/* An enum sim_counter, or -1 for a value. */
	int counter;
	uint32_t count;
	int id;
	char key[SIM_VALUE_MAX];
	char value[SIM_VALUE_MAX];
};

/* control.c */
int control_address(struct address *address, const char *where);
int control_open(const char *where, struct port *ports, size_t count);
const char *control_name(void);
uint64_t control_serve(uint64_t now);
void control_close(void);

/* dispatch.c: these return 0 or a negative errno with @answer, or 1 while @pending waits. */
int dispatch(struct port *ports, size_t count, char *command, struct pending *pending,
	     char *answer);
int dispatch_pending(struct pending *pending, uint64_t now, char *answer);

/* send.c */
int send_command(const char *where, char **words);

#endif
