// SPDX-License-Identifier: GPL-2.0
#include <signal.h>
#include <stddef.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "interrupt.h"

static sigset_t ending_signals(void)
{
	struct sigaction hangup;
	sigset_t signals;

	sigemptyset(&signals);
	/* A blocked signal is delivered even if it is ignored, which would defeat nohup. */
	if (sigaction(SIGHUP, NULL, &hangup) || hangup.sa_handler != SIG_IGN)
		sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	return signals;
}

int interrupt_defer(void)
{
	const sigset_t signals = ending_signals();
	const int fd = signalfd(-1, &signals, SFD_CLOEXEC);

	if (fd >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);
	return fd;
}

void interrupt_allow(int fd)
{
	const sigset_t signals = ending_signals();

	if (fd >= 0)
		close(fd);
	sigprocmask(SIG_UNBLOCK, &signals, NULL);
}
