// SPDX-License-Identifier: GPL-2.0
/* In a new network namespace: makes ::1 a neighbour with the address 02:00:00:00:00:a9. */
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#define MAC "\x02\x00\x00\x00\x00\xa9"

int main(void)
{
	const struct {
		struct nlmsghdr header;
		struct ndmsg entry;
		struct rtattr ip_head;
		struct in6_addr ip;
		struct rtattr mac_head;
		char mac[8];
	} add = {
		{ sizeof(add), RTM_NEWNEIGH, NLM_F_REQUEST | NLM_F_CREATE | NLM_F_REPLACE, 0, 0 },
		{ .ndm_family = AF_INET6, .ndm_ifindex = 1, .ndm_state = NUD_PERMANENT },
		{ RTA_LENGTH(sizeof(add.ip)), NDA_DST },
		IN6ADDR_LOOPBACK_INIT,
		{ RTA_LENGTH(6), NDA_LLADDR },
		MAC,
	};
	/* Without it the loopback would drop the frames, as meant for another. */
	struct ifreq own = { .ifr_name = "lo", .ifr_hwaddr = { ARPHRD_LOOPBACK, MAC } };
	struct ifreq up = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	const int fd = socket(AF_NETLINK, SOCK_RAW, NETLINK_ROUTE);

	if (!ioctl(fd, SIOCSIFHWADDR, &own) && !ioctl(fd, SIOCSIFFLAGS, &up) &&
	    send(fd, &add, sizeof(add), 0) > 0)
		return EXIT_SUCCESS;
	perror("lo");
	return EXIT_FAILURE;
}
