/* SPDX-License-Identifier: GPL-2.0 */
/* A call made by another process, so that a test can act while it blocks. */
#ifndef STAND_CALL_H
#define STAND_CALL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <sys/types.h>

struct call_state {
	atomic_bool begun;
	atomic_bool ended;
	atomic_int result;
};

struct call {
	pid_t pid;
	struct call_state *state;
};

/* Evaluates @expression in a new process, which catches SIGUSR1 with SA_RESTART. */
#define CALL_START(which, expression)                 \
	do {                                          \
		struct call *call_ = (which);         \
		if (call_fork(call_))                 \
			call_exit(call_, expression); \
	} while (0)

/* Likewise, and returns once the process is asleep in it. */
#define CALL_BLOCK(which, expression)             \
	do {                                      \
		struct call *blocked_ = (which);  \
		CALL_START(blocked_, expression); \
		call_await_sleep(blocked_);       \
	} while (0)

bool call_fork(struct call *call);
_Noreturn void call_exit(struct call *call, int result);
void call_await_sleep(const struct call *call);

/* Waits for the expression's value; -ESRCH if the process was killed first. */
int call_finish(struct call *call);
/* Sends SIGKILL, then as call_finish(). */
int call_kill(struct call *call);

#endif
