/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. */
#ifndef SIM_ARGS_H
#define SIM_ARGS_H

#include "port.h"

struct args {
	bool help, version, background;
	const char *control;
	const char *log;
	/* For --send: the command's words, with @control as their address. */
	char **send;
	/* Ready to be opened. To be closed and freed even if parsing failed. */
	struct port *ports;
	size_t port_count;
};

/* Says what is wrong, and returns -EINVAL for wrong usage or another negative errno. */
int args_parse(struct args *args, int argc, char **argv);

#endif
