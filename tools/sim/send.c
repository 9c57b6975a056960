// SPDX-License-Identifier: GPL-2.0
/* panel-sim --send: one command to a running simulator. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "control.h"

static int join(char **words, char *command, size_t size)
{
	size_t used = 0;

	for (; *words; words++) {
		used += snprintf(command + used, size - used, "%s%c", *words,
				 words[1] ? ' ' : '\n');
		if (used >= size || strchr(*words, '\n'))
			return complain(-EINVAL, "a command is one line of under %zu bytes", size);
	}
	return 0;
}

/* Reads to the end, which after `quit` comes only when the links and sockets are gone. */
static int exchange(int fd, const char *command, char *answer, size_t size)
{
	size_t used = 0;
	ssize_t len;

	if (write(fd, command, strlen(command)) < 0 || shutdown(fd, SHUT_WR))
		return -errno;
	while ((len = read(fd, answer + used, size - 1 - used)) > 0)
		used += len;
	if (!used || answer[used - 1] != '\n')
		return -ECONNRESET;
	answer[used - 1] = '\0';
	return 0;
}

int send_command(const char *where, char **words)
{
	char command[SIM_ANSWER_MAX], answer[2 * SIM_ANSWER_MAX], *result = answer;
	struct address address;
	int fd, err;

	if (join(words, command, sizeof(command)) || control_address(&address, where))
		return -EINVAL;
	signal(SIGPIPE, SIG_IGN);
	fd = address_connect(&address);
	if (fd < 0)
		return complain(fd, "no simulator answers on %s", where);
	err = exchange(fd, command, answer, sizeof(answer));
	close(fd);
	if (err)
		return complain(err, "no answer from %s", where);

	if (strcmp(sim_word(&result), "ok") != 0) {
		complain(-EINVAL, "%s", result);
		return -EREMOTEIO;
	}
	if (*result)
		puts(result);
	return 0;
}
