/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Displays on the network. A bridge makes one look like a serial port: it owns
 * a pty, and a process without privileges carries requests between that and a
 * socket.
 */
#ifndef PANELCTL_NET_H
#define PANELCTL_NET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <linux/panel.h>

#include "foreign.h"
#include "wake.h"

#define NET_HOST_SIZE 256
#define NET_URL_SIZE (NET_HOST_SIZE + 32)
#define NET_WHY_SIZE 512

/* What to add to any time-out that was chosen for a cable. */
#define NET_DELAY_MS 1500
/* What a display gets for the TLS handshake, and again for its verdict on the PIN. */
#define NET_TLS_STEP_MS 15000

enum net_scheme {
	NET_TCP,
	NET_PANASONIC,
	NET_PJLINK,
	NET_SCHEMES
};

struct net_address {
	enum net_scheme scheme;
	/* 0 if it is left to the model. */
	uint16_t port;
	char host[NET_HOST_SIZE];
	/* The canonical form: lower case, and with the port if that is known. */
	char url[NET_URL_SIZE];
};

/* Whether @device has the form SCHEME://..., valid or not. */
bool net_is_address(const char *device);
/* On -EINVAL, *@why is a constant. Never print @device then: it may hold a password. */
int net_address_parse(const char *device, struct net_address *address, const char **why);
/* To another place on the same host. A @port of 0 is the scheme's own. */
void net_address_move(struct net_address *address, enum net_scheme scheme, uint16_t port);
/* The only protocol that @scheme carries, and that without IDs; NULL if it carries any. */
const char *net_scheme_protocol(enum net_scheme scheme);
/* As in "tcp://". */
const char *net_scheme_prefix(enum net_scheme scheme);

/* Whether a tcp:// display that wants a PIN would get none from the file @path, or NULL. */
bool net_pin_is_unfit(const char *device, const char *path, char why[NET_WHY_SIZE]);

struct net_bridge;

/* Returns without waiting for the network. @credentials names a file, or is NULL. */
int net_bridge_start(const char *device, const char *credentials, struct net_bridge **started,
		     char why[NET_WHY_SIZE]);
/* Whether that process has died, after which the bridge can only be stopped. */
bool net_bridge_has_ended(const struct net_bridge *bridge);
/* The terminal to open in place of the device. It may be closed and opened again. */
const char *net_bridge_tty(const struct net_bridge *bridge);
/* The only protocol that this bridge can carry, or NULL if it carries any. */
const char *net_bridge_protocol(const struct net_bridge *bridge);
/* Waits a few seconds at most for the first connection; @why is set unless it is up. */
enum panel_carrier net_bridge_wait(struct net_bridge *bridge, char why[NET_WHY_SIZE]);
/* What the other end said before the first request, which the terminal may have missed. */
size_t net_bridge_greeting(struct net_bridge *bridge, uint8_t greeting[FOREIGN_GREETING_MAX]);
/* Before PANEL_IOC_ATTACH: fits the line to the network, or says why it cannot be. */
int net_bridge_tune(struct net_bridge *bridge, struct panel_attach *line, char why[NET_WHY_SIZE]);
/* After it: from now on the carrier is reported on @tty_fd, and its changes are logged. */
void net_bridge_attached(struct net_bridge *bridge, int tty_fd, const struct mac *mac);
/* Sends Wake-on-LAN once to that @mac, and dials without further pause. */
void net_bridge_wake(struct net_bridge *bridge);
/* The hardware address of the other end, if that has been reached, and on the local link. */
struct mac net_bridge_neighbour(struct net_bridge *bridge);
/* Takes NULL. Call it before closing @tty_fd. */
void net_bridge_stop(struct net_bridge *bridge);

#endif
