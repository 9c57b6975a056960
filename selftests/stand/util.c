// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "util.h"

void die(const char *format, ...)
{
	const int error = errno;
	char text[512];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fflush(stdout);
	fprintf(stderr, "# stand: %s (last error: %s)\n", text, strerror(error));
	abort();
}

int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

void nap_ms(unsigned int ms)
{
	poll(NULL, 0, (int)ms);
}

void *shared_alloc(size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (memory == MAP_FAILED)
		die("mmap");
	return memory;
}

int fork_tied(void)
{
	pid_t pid;

	fflush(stdout);
	pid = fork();
	if (pid < 0)
		die("fork");
	if (!pid)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	return pid;
}

int shell(char *output, size_t size, const char *format, ...)
{
	char command[512];
	va_list args;
	FILE *pipe;
	size_t len;
	int status;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	pipe = popen(command, "re"); /* NOLINT(cert-env33-c): the tests' own commands */
	if (!pipe)
		die("%s", command);
	len = fread(output, 1, size - 1, pipe);
	output[len && output[len - 1] == '\n' ? len - 1 : len] = '\0';
	status = pclose(pipe);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int xioctl(int fd, unsigned long request, void *arg)
{
	const int ret = ioctl(fd, request, arg);

	return ret < 0 ? -errno : ret;
}

int file_read(int dir, const char *path, char *text, size_t size)
{
	const int fd = openat(dir, path, O_RDONLY | O_CLOEXEC);
	ssize_t len;

	text[0] = '\0';
	if (fd < 0)
		return -errno;
	len = read(fd, text, size - 1);
	if (len < 0)
		len = -errno;
	else
		text[len] = '\0';
	close(fd);
	return (int)len;
}

int file_write(int dir, const char *path, const char *text)
{
	const int fd = openat(dir, path, O_WRONLY | O_CLOEXEC);
	ssize_t len;
	int ret = 0;

	if (fd < 0)
		return -errno;
	len = write(fd, text, strlen(text));
	if (len < 0)
		ret = -errno;
	else if ((size_t)len != strlen(text))
		ret = -EMSGSIZE;
	close(fd);
	return ret;
}

long file_number(const char *path, const char *key)
{
	char text[4096];
	const char *at;

	file_read(AT_FDCWD, path, text, sizeof(text));
	at = strstr(text, key);
	if (!at)
		die("no %s in %s", key, path);
	return strtol(at + strlen(key), NULL, 10);
}

unsigned int env_number(const char *name, unsigned int fallback)
{
	const char *text = getenv(name);

	return text && *text ? strtoul(text, NULL, 10) : fallback;
}

int poll_one(int fd, short events, int timeout_ms)
{
	struct pollfd entry = { .fd = fd, .events = events };

	return poll(&entry, 1, timeout_ms) > 0 ? entry.revents : 0;
}
