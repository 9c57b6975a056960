/* SPDX-License-Identifier: GPL-2.0 */
/* Wake-on-LAN: hardware addresses, and the magic packet. None of it takes a privilege. */
#ifndef PANELCTL_NET_WAKE_H
#define PANELCTL_NET_WAKE_H

#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAC_TEXT_SIZE sizeof("00:00:00:00:00:00")

/* All zero if there is none. */
struct mac {
	uint8_t byte[6];
};

/* Whether it is the address of one device. */
bool mac_is_valid(const struct mac *mac);
/* Returns NULL, or what is wrong with @text. */
const char *mac_parse(const char *text, struct mac *mac);
/* Returns @text, or NULL if there is no address. */
const char *mac_format(const struct mac *mac, char text[MAC_TEXT_SIZE]);
/* Leaves @mac alone unless @peer, of either family, is in the neighbour table. */
void mac_of_neighbour(const struct sockaddr_in6 *peer, struct mac *mac);

/* Sends the packet to each of @peers and to all on its link; without any, on every link. */
void wake_send(const struct mac *mac, const struct sockaddr_in6 *peers, size_t count);

#endif
