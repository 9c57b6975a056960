// SPDX-License-Identifier: GPL-2.0
/*
 * talk PATH REQUEST COUNT: sends REQUEST to a Unix socket or a tty, and copies COUNT bytes of
 * the reply to standard output. A tty is left in exclusive mode, as by a killed program.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	char byte;
	int fd;

	if (argc != 4)
		errx(2, "usage: talk PATH REQUEST COUNT");
	alarm(300);
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", argv[1]);
	fd = open(argv[1], O_RDWR | O_NOCTTY);
	if (fd >= 0) {
		ioctl(fd, TIOCEXCL);
	} else {
		fd = socket(AF_UNIX, SOCK_STREAM, 0);
		if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)))
			err(1, "%s", argv[1]);
	}
	if (write(fd, argv[2], strlen(argv[2])) < 0)
		err(1, "write");
	/* As netcat does at the end of its input. */
	shutdown(fd, SHUT_WR);
	for (long left = strtol(argv[3], NULL, 10); left; left--) {
		if (read(fd, &byte, 1) != 1)
			errx(1, "the reply is short");
		putchar(byte);
	}
	return 0;
}
