// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "call.h"
#include "util.h"

static void interrupt(int number)
{
	(void)number;
}

bool call_fork(struct call *call)
{
	const struct sigaction action = { .sa_handler = interrupt, .sa_flags = SA_RESTART };

	call->state = shared_alloc(sizeof(*call->state));
	call->state->result = -ESRCH;
	call->pid = fork_tied();
	if (call->pid)
		return false;
	sigaction(SIGUSR1, &action, NULL);
	call->state->begun = true;
	return true;
}

void call_exit(struct call *call, int result)
{
	call->state->result = result;
	call->state->ended = true;
	fflush(stdout);
	_exit(0);
}

/* A wait for a lock or a page looks like any other, but does not last. */
static bool stays_asleep(const struct call *call, int *looks)
{
	char path[32], text[128];
	const char *state;

	snprintf(path, sizeof(path), "/proc/%d/stat", call->pid);
	file_read(AT_FDCWD, path, text, sizeof(text));
	state = strstr(text, ") ");
	*looks = state && strchr("SD", state[2]) ? *looks + 1 : 0;
	return *looks == 3;
}

void call_await_sleep(const struct call *call)
{
	int looks = 0;

	if (!EVENTUALLY(call->state->ended || (call->state->begun && stays_asleep(call, &looks))))
		die("process %d does not sleep", call->pid);
}

int call_finish(struct call *call)
{
	int result;

	/* The harness's time limit catches a process that is stuck. */
	waitpid(call->pid, NULL, 0);
	result = call->state->result;
	munmap(call->state, sizeof(*call->state));
	return result;
}

int call_kill(struct call *call)
{
	kill(call->pid, SIGKILL);
	return call_finish(call);
}
