/* SPDX-License-Identifier: GPL-2.0 */
/* Unix and TCP stream sockets. Calls return 0, a descriptor or a negative errno. */
#ifndef SIM_ADDRESS_H
#define SIM_ADDRESS_H

#include <sys/socket.h>

#define ADDRESS_TEXT_MAX 128

struct address {
	struct sockaddr_storage socket;
	socklen_t len;
	/* As given; for TCP, after address_listen(), as bound. */
	char text[ADDRESS_TEXT_MAX];
};

int address_unix(struct address *address, const char *path);
int address_tcp(struct address *address, const char *text);
int address_listen(struct address *address);
int address_accept(int listener);
int address_connect(const struct address *address);
void address_unlink(const struct address *address);

#endif
