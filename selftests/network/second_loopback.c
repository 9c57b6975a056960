// SPDX-License-Identifier: GPL-2.0
/*
 * Gives the guest's loopback the address 127.0.0.2 too. ser2net resolves with
 * AI_ADDRCONFIG, which finds nothing on a machine that has only 127.0.0.1.
 */
#include <arpa/inet.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

int main(void)
{
	const struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK + 1),
	};
	struct ifreq request = { .ifr_name = "lo:1" };

	memcpy(&request.ifr_addr, &address, sizeof(address));
	if (!ioctl(socket(AF_INET, SOCK_DGRAM, 0), SIOCSIFADDR, &request))
		return EXIT_SUCCESS;
	perror("lo:1");
	return EXIT_FAILURE;
}
