// SPDX-License-Identifier: GPL-2.0
/* What the driver is compared with: a bare loop in C, and a pyserial script. */
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define STX 0x02
#define ETX 0x03

const char *sim_line(const struct sim *sim, unsigned int index)
{
	static char path[sizeof(sim->tty)];

	snprintf(path, sizeof(path), "%s/%u", sim->dir, index);
	return path;
}

int bare_exchange(int tty, const char *payload)
{
	char frame[64];
	ssize_t len = snprintf(frame, sizeof(frame), "%c%s%c", STX, payload, ETX);

	CHECK(write(tty, frame, len) == len);
	for (len = 0; !len || frame[len - 1] != ETX;) {
		const ssize_t got = read(tty, frame + len, sizeof(frame) - len);

		CHECK(got > 0);
		len += got;
	}
	/* ER401 */
	CHECK(len < 6 || frame[len - 6] != 'E' || frame[len - 5] != 'R');
	return (int)len;
}

void bare_mdc(int tty, uint8_t id, uint8_t command, int value)
{
	uint8_t frame[64] = { 0xAA, command, id, value >= 0, (uint8_t)value };
	ssize_t len = 4 + frame[3];

	frame[len] = 0;
	for (ssize_t i = 1; i < len; i++)
		frame[len] += frame[i];
	len++;
	CHECK(write(tty, frame, len) == len);
	/* AA FF, the ID, a length, that many bytes and a sum. */
	for (len = 0; len < 4 || len < 5 + frame[3];) {
		const ssize_t got = read(tty, frame + len, sizeof(frame) - len);

		CHECK(got > 0);
		len += got;
	}
	CHECK(frame[2] == id && frame[4] == 'A' && frame[5] == command);
}

void script_start(struct script *script, const struct sim *sim, unsigned int first,
		  unsigned int count)
{
	int pair[2];

	CHECK(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair));
	script->pid = fork_tied();
	if (!script->pid) {
		dup2(pair[1], STDIN_FILENO);
		dup2(pair[1], STDOUT_FILENO);
		closefrom(STDERR_FILENO + 1);
		execlp("python3", "python3", "selftests/bench/baseline.py", NULL);
		die("python3");
	}
	close(pair[1]);
	script->channel = fdopen(pair[0], "r");
	CHECK(script->channel);
	for (unsigned int i = 0; i < count; i++)
		dprintf(pair[0], "%s ", sim_line(sim, first + i));
	dprintf(pair[0], "\n");
	/* Wait until it has started. */
	script_run(script, 0, "");
}

double script_run(struct script *script, unsigned int gap_ms, const char *payloads)
{
	char answer[64];

	dprintf(fileno(script->channel), "%u %s\n", gap_ms, payloads);
	CHECK(fgets(answer, sizeof(answer), script->channel));
	return strtod(answer, NULL);
}

void script_stop(struct script *script)
{
	shutdown(fileno(script->channel), SHUT_WR);
	fclose(script->channel);
	waitpid(script->pid, NULL, 0);
}
