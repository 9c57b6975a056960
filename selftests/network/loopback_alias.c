// SPDX-License-Identifier: GPL-2.0
/*
 * loopback_alias LABEL [ADDRESS]: gives the guest's loopback a further address, or takes
 * it away. Connections to it then lose every packet, and neither end is told.
 */
#include <arpa/inet.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

int main(int argc, char **argv)
{
	struct sockaddr_in address = { .sin_family = AF_INET };
	struct ifreq request = { 0 };

	if (argc < 2 || strncmp(argv[1], "lo:", 3) != 0 ||
	    (argc > 2 && !inet_aton(argv[2], &address.sin_addr))) {
		fputs("usage: loopback_alias lo:N [ADDRESS]\n", stderr);
		return EXIT_FAILURE;
	}
	snprintf(request.ifr_name, sizeof(request.ifr_name), "%s", argv[1]);
	if (argc > 2)
		memcpy(&request.ifr_addr, &address, sizeof(address));
	if (!ioctl(socket(AF_INET, SOCK_DGRAM, 0), argc > 2 ? SIOCSIFADDR : SIOCSIFFLAGS, &request))
		return EXIT_SUCCESS;
	perror(argv[1]);
	return EXIT_FAILURE;
}
