// SPDX-License-Identifier: GPL-2.0
/* Takes the place of the C library's: every name is 127.0.0.1, but for two. */
#include <dlfcn.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int getaddrinfo(const char *name, const char *service, const struct addrinfo *req,
		struct addrinfo **pai)
{
	__typeof__(getaddrinfo) *real = dlsym(RTLD_NEXT, "getaddrinfo");
	static int tries;

	fprintf(stderr, "looking up %s\n", name);
	while (!strcmp(name, "stuck.test"))
		pause();
	if (!strcmp(name, "late.test") && tries++ < 2)
		return EAI_AGAIN;
	return real("127.0.0.1", service, req, pai);
}
