// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <disp_text.h>

#include "setup.h"

const char *paneld_path(void)
{
	/* Installed, wherever the tree has been moved to; and in the build folder. */
	static const char *const places[] = { PANELD_FROM_BINDIR, "paneld" };
	static char path[2 * PATH_MAX];
	const ssize_t len = readlink("/proc/self/exe", path, PATH_MAX);
	char *slash = len > 0 ? memrchr(path, '/', len) : NULL;

	for (size_t i = 0; slash && i < DISP_COUNT(places); i++) {
		snprintf(slash + 1, PATH_MAX, "%s", places[i]);
		if (!access(path, X_OK))
			return path;
	}
	return PANELD;
}

/* Not $PATH, which is the user's under a plain "su". */
static bool find_program(const char *name, char path[PATH_MAX])
{
	static const char *const folders[] = { "/usr/sbin/", "/usr/bin/", "/sbin/", "/bin/" };

	for (size_t i = 0; i < DISP_COUNT(folders); i++) {
		snprintf(path, PATH_MAX, "%s%s", *name == '/' ? "" : folders[i], name);
		if (!access(path, X_OK))
			return true;
	}
	return false;
}

static int spawn(const char *const argv[], int out, pid_t *pid)
{
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	char path[PATH_MAX];
	sigset_t none;
	int err;

	if (!find_program(argv[0], path))
		return -ENOENT;
	sigemptyset(&none);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, out, STDERR_FILENO);
	err = posix_spawn(pid, path, &actions, &attributes, (char *const *)argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);
	return -err;
}

/* What does not fit is read too, or the program would stall. */
static void collect(int fd, char *output, size_t size)
{
	struct disp_buf text = disp_buf_on(output, size);
	char chunk[512];
	ssize_t len;

	while ((len = TEMP_FAILURE_RETRY(read(fd, chunk, sizeof(chunk)))) > 0)
		disp_buf_add(&text, "%.*s", (int)len, chunk);
	if (text.len && output[text.len - 1] == '\n')
		output[text.len - 1] = '\0';
}

int run_program(const char *const argv[], char *output, size_t size)
{
	int ends[2], status, err;
	pid_t pid;

	output[0] = '\0';
	if (pipe2(ends, O_CLOEXEC))
		return -errno;
	err = spawn(argv, ends[1], &pid);
	close(ends[1]);
	collect(ends[0], output, size);
	close(ends[0]);
	if (err) {
		snprintf(output, size, "cannot run %s: %s", argv[0], strerror(-err));
		return err;
	}
	if (TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)) < 0)
		return -errno;
	return WIFEXITED(status) ? WEXITSTATUS(status) : -EINTR;
}
