// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <signal.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

#include "loop.h"

#define BATCH 128

static int epoll_fd;
static sigset_t waiting_mask;
static volatile sig_atomic_t stopped;
static int exit_status;

static void on_signal(int number __attribute__((unused)))
{
	stopped = 1;
}

/* The signals that end the program are taken only while it waits, so none is missed. */
int loop_init(void)
{
	static const int signals[] = { SIGTERM, SIGINT, SIGHUP };
	const struct sigaction action = { .sa_handler = on_signal };
	sigset_t blocked;

	sigemptyset(&blocked);
	sigemptyset(&waiting_mask);
	for (size_t i = 0; i < sizeof(signals) / sizeof(signals[0]); i++) {
		sigaddset(&blocked, signals[i]);
		sigaction(signals[i], &action, NULL);
	}
	sigprocmask(SIG_BLOCK, &blocked, NULL);
	signal(SIGPIPE, SIG_IGN);
	epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	return epoll_fd < 0 ? complain(-errno, "epoll") : 0;
}

uint64_t loop_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * SIM_SECOND + now.tv_nsec;
}

int loop_add(struct watch *watch, uint32_t events)
{
	struct epoll_event event = { .events = events, .data.ptr = watch };

	return epoll_ctl(epoll_fd, EPOLL_CTL_ADD, watch->fd, &event) ? -errno : 0;
}

void loop_remove(struct watch *watch)
{
	epoll_ctl(epoll_fd, EPOLL_CTL_DEL, watch->fd, NULL);
}

void loop_close(struct watch *watch)
{
	if (watch->fd < 0)
		return;
	loop_remove(watch);
	close(watch->fd);
	watch->fd = -1;
}

static int wait_events(struct epoll_event *events, uint64_t deadline)
{
	static bool coarse;
	uint64_t now = loop_now();
	uint64_t left = deadline > now ? deadline - now : 0;
	const struct timespec timeout = { .tv_sec = (time_t)(left / SIM_SECOND),
					  .tv_nsec = (long)(left % SIM_SECOND) };
	bool forever = deadline == SIM_NEVER;

	if (!coarse) {
		int count = epoll_pwait2(epoll_fd, events, BATCH, forever ? NULL : &timeout,
					 &waiting_mask);

		/* Kernels before 5.11, and some containers, can wait only whole milliseconds. */
		coarse = count < 0 && (errno == ENOSYS || errno == EPERM);
		if (!coarse)
			return count;
	}
	return epoll_pwait(epoll_fd, events, BATCH,
			   forever ? -1 : (int)((left + SIM_MS - 1) / SIM_MS), &waiting_mask);
}

/* Waits for events or @deadline. A handler may close any watch, but must free none. */
int loop_wait(uint64_t deadline)
{
	struct epoll_event events[BATCH];
	int count = wait_events(events, deadline);

	if (count < 0)
		return errno == EINTR ? 0 : complain(-errno, "epoll");
	for (int i = 0; i < count; i++) {
		struct watch *watch = events[i].data.ptr;

		if (watch->fd >= 0)
			watch->ready(watch->owner, events[i].events);
	}
	return 0;
}

void loop_stop(int status)
{
	stopped = 1;
	exit_status = status;
}

bool loop_stopped(int *status)
{
	*status = exit_status;
	return stopped;
}
