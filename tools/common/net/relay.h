/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The confined half of a bridge, which runs a link behind the pty. What takes a
 * privilege, it asks of the other half, and it waits for each answer. Unasked,
 * that half sends only a struct mac: the display to wake.
 */
#ifndef PANELCTL_NET_RELAY_H
#define PANELCTL_NET_RELAY_H

#include "link.h"

struct relay {
	/* First, so that its callbacks can find the relay. */
	struct link link;
	int master, channel;
};

struct relay_request {
	enum {
		RELAY_SET_CARRIER,
		RELAY_SET_GREETING,
		RELAY_LOAD_PASSWORD,
		RELAY_LOAD_PIN,
		RELAY_PIN_WRONG,
		RELAY_PIN_LOCKED,
	} kind;
	enum panel_carrier carrier;
	struct mac neighbour;
	char why[NET_WHY_SIZE];
	/* The start of the connection that this is about. */
	uint8_t greeting[FOREIGN_GREETING_MAX];
	size_t greeting_len;
};

/* Of credentials_load(); all zero for the other requests. */
struct relay_answer {
	int err;
	struct credentials credentials;
	char why[NET_WHY_SIZE];
};

/* For confined_start(). @arg is a relay with its @master, and its link's address and credentials. */
void relay_run(void *arg, int channel);

#endif
