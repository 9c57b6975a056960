/* SPDX-License-Identifier: GPL-2.0 */
/* A host that is named without a port, and the addresses at which a display may be on it. */
#ifndef PANELCTL_NET_HOSTS_H
#define PANELCTL_NET_HOSTS_H

#include "net.h"

#define HOST_ADDRESSES_MAX 32

struct disp_model;

struct host_addresses {
	size_t count;
	char url[HOST_ADDRESSES_MAX][NET_URL_SIZE];
};

/* Makes a tcp:// address of HOST or HOST:PORT. False if @word may be meant for a serial port. */
bool host_to_address(const char *word, char url[NET_URL_SIZE]);
/* Whether @word is a host's name and cannot be a slip for a display's. Asks no name server. */
bool host_is_certain(const char *word);
/* Whether @device is tcp://HOST. */
bool host_lacks_port(const char *device);
/* For such a @device: each model's own address. With @any_scheme, also those of no model's port. */
void host_list_addresses(const char *device, bool any_scheme, struct host_addresses *list);
/*
 * Gives a tcp:// @address the port of @model if it has none, and the scheme that the model's
 * own port speaks. False if that leaves it without a port.
 */
bool host_fit_model(struct net_address *address, const struct disp_model *model, bool any_scheme);

#endif
