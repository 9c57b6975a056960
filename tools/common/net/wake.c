// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "wake.h"

#define DISCARD_PORT 9
#define MAGIC_COPIES 16

union peer {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

bool mac_is_valid(const struct mac *mac)
{
	return !(mac->byte[0] & 1) && memcmp(mac, &(struct mac){}, sizeof(*mac)) != 0;
}

/* In @count groups, as in 0:1b:2c:3d:4e:5f, 001b.2c3d.4e5f, 001b2c-3d4e5f or 001B2C3D4E5F. */
static bool parse_groups(const char *text, size_t count, struct mac *mac)
{
	const size_t bytes = sizeof(mac->byte) / count;

	for (size_t group = 0; group < count; group++) {
		const size_t len = strspn(text, "0123456789abcdefABCDEF");
		unsigned long long value = strtoull(text, NULL, 16);

		if (len != 2 * bytes && (bytes != 1 || len != 1))
			return false;
		text += len;
		if (group + 1 < count ? !*text || !strchr(":-. ", *text++) : *text)
			return false;
		for (size_t i = bytes; i--; value >>= 8)
			mac->byte[group * bytes + i] = (uint8_t)value;
	}
	return true;
}

const char *mac_parse(const char *text, struct mac *mac)
{
	if (!parse_groups(text, 6, mac) && !parse_groups(text, 3, mac) &&
	    !parse_groups(text, 2, mac) && !parse_groups(text, 1, mac))
		return "a MAC address is six pairs of hex digits, as in 00:1b:2c:3d:4e:5f";
	return mac_is_valid(mac) ? NULL :
				   "no device has that address; see the display's network menu";
}

const char *mac_format(const struct mac *mac, char text[MAC_TEXT_SIZE])
{
	const uint8_t *b = mac->byte;

	snprintf(text, MAC_TEXT_SIZE, "%02x:%02x:%02x:%02x:%02x:%02x", b[0], b[1], b[2], b[3], b[4],
		 b[5]);
	return mac_is_valid(mac) ? text : NULL;
}

static size_t ip_size(const union peer *peer)
{
	return peer->any.sa_family == AF_INET ? sizeof(struct in_addr) : sizeof(struct in6_addr);
}

static const uint8_t *ip_of(const union peer *peer)
{
	return peer->any.sa_family == AF_INET ? (const uint8_t *)&peer->v4.sin_addr :
						peer->v6.sin6_addr.s6_addr;
}

static void take_neighbour(const struct nlmsghdr *message, const union peer *peer, struct mac *mac)
{
	const struct ndmsg *entry = NLMSG_DATA(message);
	const struct rtattr *attr = (const struct rtattr *)(entry + 1);
	int left = (int)NLMSG_PAYLOAD(message, sizeof(*entry));
	struct mac found = {};
	bool same = false;

	for (; RTA_OK(attr, left); attr = RTA_NEXT(attr, left)) {
		if (attr->rta_type == NDA_DST && RTA_PAYLOAD(attr) == ip_size(peer))
			same = !memcmp(RTA_DATA(attr), ip_of(peer), ip_size(peer));
		if (attr->rta_type == NDA_LLADDR && RTA_PAYLOAD(attr) == sizeof(found))
			memcpy(&found, RTA_DATA(attr), sizeof(found));
	}
	if (same && !(entry->ndm_state & NUD_NOARP) && mac_is_valid(&found))
		*mac = found;
}

void mac_of_neighbour(const struct sockaddr_in6 *peer, struct mac *mac)
{
	const struct {
		struct nlmsghdr header;
		struct ndmsg body;
	} request = {
		{ sizeof(request), RTM_GETNEIGH, NLM_F_REQUEST | NLM_F_DUMP, 0, 0 },
		{ .ndm_family = (uint8_t)peer->sin6_family },
	};
	const int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	struct nlmsghdr reply[512];
	bool more;

	if (fd < 0)
		return;
	more = send(fd, &request, sizeof(request), 0) > 0;
	while (more) {
		ssize_t len = recv(fd, reply, sizeof(reply), MSG_DONTWAIT);

		more = len > 0;
		for (struct nlmsghdr *at = reply; more && NLMSG_OK(at, len);
		     at = NLMSG_NEXT(at, len)) {
			more = at->nlmsg_type == RTM_NEWNEIGH;
			if (more)
				take_neighbour(at, &(union peer){ .v6 = *peer }, mac);
		}
	}
	close(fd);
}

static void send_packet(const struct mac *mac, union peer to)
{
	const int fd = socket(to.any.sa_family, SOCK_DGRAM | SOCK_CLOEXEC, 0), on = 1;
	struct mac packet[1 + MAGIC_COPIES];

	if (fd < 0)
		return;
	memset(packet, 0xff, sizeof(packet[0]));
	for (size_t i = 1; i <= MAGIC_COPIES; i++)
		packet[i] = *mac;
	/* Both families keep it in the same place. */
	to.v4.sin_port = htons(DISCARD_PORT);
	setsockopt(fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof(on));
	sendto(fd, packet, sizeof(packet), MSG_DONTWAIT, &to.any, sizeof(to));
	close(fd);
}

static bool is_on_link(const struct ifaddrs *own, const union peer *peer)
{
	const union peer *address = (void *)own->ifa_addr, *mask = (void *)own->ifa_netmask;

	if (address->any.sa_family != peer->any.sa_family ||
	    (peer->any.sa_family == AF_INET6 &&
	     peer->v6.sin6_scope_id != address->v6.sin6_scope_id))
		return false;
	for (size_t i = 0; i < ip_size(peer); i++)
		if ((ip_of(address)[i] ^ ip_of(peer)[i]) & ip_of(mask)[i])
			return false;
	return true;
}

/* Not 255.255.255.255, which leaves by the default route, and displays often have another. */
static union peer everyone_on(const struct ifaddrs *own)
{
	const struct sockaddr_in *mask = (void *)own->ifa_netmask;
	union peer all = { .any.sa_family = own->ifa_addr->sa_family };

	if (all.any.sa_family == AF_INET) {
		memcpy(&all.v4, own->ifa_addr, sizeof(all.v4));
		all.v4.sin_addr.s_addr |= ~mask->sin_addr.s_addr;
	} else {
		inet_pton(AF_INET6, "ff02::1", &all.v6.sin6_addr);
		all.v6.sin6_scope_id = if_nametoindex(own->ifa_name);
	}
	return all;
}

/* Only a broadcast reaches a display that ignores ARP, and only the other kind is routed. */
void wake_send(const struct mac *mac, const struct sockaddr_in6 *peers, size_t count)
{
	struct ifaddrs *list;

	for (size_t i = 0; i < count; i++)
		send_packet(mac, (union peer){ .v6 = peers[i] });
	if (getifaddrs(&list))
		return;
	for (const struct ifaddrs *own = list; own; own = own->ifa_next) {
		bool wanted;

		if (!own->ifa_addr || !own->ifa_netmask)
			continue;
		/* A display that announces its own name has none while it sleeps. */
		wanted = !count && own->ifa_addr->sa_family == AF_INET &&
			 own->ifa_flags & IFF_BROADCAST;
		for (size_t i = 0; i < count; i++)
			wanted |= is_on_link(own, &(union peer){ .v6 = peers[i] });
		if (wanted)
			send_packet(mac, everyone_on(own));
	}
	freeifaddrs(list);
}
