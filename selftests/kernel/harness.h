/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's harness, with two additions: a way to run tests side by
 * side, since most of them only wait, and shorthands for a struct stand.
 */
#ifndef KERNEL_HARNESS_H
#define KERNEL_HARNESS_H

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>

#include <kselftest_harness.h>

#include "../stand/stand.h"

#define JOBS_MAX 128

/* Within a test whose fixture has a struct stand. */
#define STAND (&self->stand)
#define SIM (&self->stand.sim)
#define NODE (&self->stand.node)
#define MODEL (&self->stand.model)

/* Where a busy machine can make the driver doubt a reply, it may confirm it. */
#define IS_STEADY(attach) (!(attach).baud && (attach).timeout_ms == SLOW_TIMEOUT_MS)
#define EXPECT_HEARD(frames) \
	EXPECT_STREQ(frames, IS_STEADY(MODEL->attach) ? sim_heard(SIM) : sim_heard_as(SIM, frames))
#define EXPECT_ATTR(text, file) EXPECT_STREQ(text, attr_read(NODE, file))

/*
 * For a line with a short time-out. A busy machine may keep the simulator from
 * answering any of a call's attempts. Failing is then right, so call again.
 */
#define UNHURRIED(stand, call)                                                    \
	({                                                                        \
		long before_;                                                     \
		int ret_;                                                         \
		EVENTUALLY((before_ = stand_timeouts(stand), ret_ = (call),       \
			    ret_ >= 0 || stand_timeouts(stand) - before_ <=       \
						 (stand)->model.attach.retries)); \
		ret_;                                                             \
	})

struct job {
	struct __fixture_metadata *fixture;
	struct __fixture_variant_metadata *variant;
	struct __test_metadata *test;
	pid_t pid;
	int output;
};

static void job_start(struct job *job, unsigned int index)
{
	struct __test_metadata *test;

	job->output = memfd_create("tap", MFD_CLOEXEC);
	if (job->output < 0 || fcntl(job->output, F_SETFL, O_APPEND))
		die("memfd_create");
	job->pid = fork_tied();
	if (job->pid)
		return;
	dup2(job->output, STDOUT_FILENO);
	dup2(job->output, STDERR_FILENO);
	/* The variants of a test would otherwise share one record. */
	test = shared_alloc(sizeof(*test));
	*test = *job->test;
	test->results = shared_alloc(sizeof(*test->results));
	ksft_cnt.ksft_pass = index;
	__run_test(job->fixture, job->variant, test);
	fflush(stdout);
	_exit(!__test_passed(test));
}

static bool job_finish(const struct job *job)
{
	char text[4096];
	int status = -1;
	ssize_t len;

	waitpid(job->pid, &status, 0);
	lseek(job->output, 0, SEEK_SET);
	while ((len = read(job->output, text, sizeof(text))) > 0)
		fwrite(text, 1, len, stdout);
	close(job->output);
	return !status;
}

static unsigned int jobs_list(int argc, char **argv, struct job *jobs)
{
	static struct __fixture_variant_metadata none = { .name = "" };
	unsigned int count = 0;
	struct job job = {};

	for (job.fixture = __fixture_list; job.fixture; job.fixture = job.fixture->next)
		for (job.variant = job.fixture->variant ?: &none; job.variant;
		     job.variant = job.variant->next)
			for (job.test = job.fixture->tests; job.test; job.test = job.test->next) {
				if (count == JOBS_MAX)
					die("too many tests");
				if (test_enabled(argc, argv, job.fixture, job.variant, job.test))
					jobs[count++] = job;
			}
	return count;
}

/* Runs up to @width tests at a time, and reports them in order. */
static inline int run_tests(int argc, char **argv, unsigned int width)
{
	struct job jobs[JOBS_MAX];
	unsigned int count, started = 0;
	int ret;

	ret = test_harness_argv_check(argc, argv);
	if (ret != KSFT_PASS)
		return ret;
	count = jobs_list(argc, argv, jobs);
	ksft_print_header();
	ksft_set_plan(count);
	for (unsigned int done = 0; done < count; done++) {
		for (; started < count && started < done + width; started++)
			job_start(&jobs[started], started);
		if (!job_finish(&jobs[done]))
			ret = KSFT_FAIL;
	}
	return count ? ret : KSFT_FAIL;
}

#endif
