// SPDX-License-Identifier: GPL-2.0

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "rig.h"

#define PATIENCE_MS 60000
#define POLL_MS 20
#define MAX_WORDS 64

static int complain(int err, const char *what)
{
	fprintf(stderr, "# rig: %s: %s\n", what, strerror(-err));
	return err;
}

/* For a peer that sends one line and then nothing. */
static int read_line(int fd, char *line, size_t size)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };
	size_t len = 0;

	while (!len || line[len - 1] != '\n') {
		int ready = poll(&input, 1, 2 * PATIENCE_MS);
		ssize_t got;

		if (ready < 0 && errno == EINTR)
			continue;
		if (ready <= 0)
			return -ETIMEDOUT;
		got = read(fd, line + len, size - len);
		if (got <= 0)
			return -EPIPE;
		len += got;
	}
	line[len - 1] = '\0';
	return 0;
}

/* Runs @command, which it cuts up, and waits for its first line of output. */
static int launch(pid_t *pid, char *command, char *line, size_t size)
{
	char *words[MAX_WORDS + 1] = {};
	int output[2], err;
	char *rest;

	words[0] = strtok_r(command, " ", &rest);
	for (int i = 1; i < MAX_WORDS; i++)
		words[i] = strtok_r(NULL, " ", &rest);
	if (pipe2(output, O_CLOEXEC))
		return complain(-errno, "pipe");

	*pid = fork();
	if (!*pid) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		dup2(output[1], STDOUT_FILENO);
		/* It must not keep open what the test means to close. */
		closefrom(STDERR_FILENO + 1);
		execvp(command, words);
		_exit(127);
	}
	err = *pid < 0 ? -errno : 0;
	close(output[1]);
	if (!err)
		err = read_line(output[0], line, size);
	close(output[0]);
	return err ? complain(err, command) : 0;
}

static int finish(pid_t *pid, int signal)
{
	int status = 0;

	if (*pid <= 0)
		return -ESRCH;
	kill(*pid, SIGCONT);
	kill(*pid, signal);
	TEMP_FAILURE_RETRY(waitpid(*pid, &status, 0));
	*pid = 0;
	return status;
}

int rig_start(struct rig *rig, const char *model, const char *options)
{
	char command[1024], line[4096];
	char *rest;
	int err;

	*rig = (struct rig){ .dir = "/tmp/rig.XXXXXX" };
	if (!mkdtemp(rig->dir) || chmod(rig->dir, 0755))
		return complain(-errno, rig->dir);
	snprintf(rig->model, sizeof(rig->model), "%s", model);
	snprintf(rig->log, sizeof(rig->log), "%s/log", rig->dir);
	snprintf(command, sizeof(command),
		 "panel-sim --control tcp:0 --log %s --model %s --pty %s/tty %s", rig->log, model,
		 rig->dir, options ?: "");
	err = launch(&rig->sim, command, line, sizeof(line));
	if (err)
		return err;

	/* ready PID HOST:PORT TTY */
	rest = strchr(line, ':');
	if (!rest)
		return complain(-EPROTO, line);
	rig->port = (int)strtol(rest + 1, &rest, 10);
	if (sscanf(rest, "%63s", rig->tty) != 1)
		return complain(-EPROTO, line);
	return 0;
}

int rig_attach(struct rig *rig, const char *name, const char *options)
{
	char command[1024], line[4096];

	snprintf(rig->node, sizeof(rig->node), "/dev/panel/%s", name);
	snprintf(rig->sysfs, sizeof(rig->sysfs), "/run/panel/%s", name);
	snprintf(command, sizeof(command), "panelctl attach %s --model %s --name %s %s", rig->tty,
		 rig->model, name, options ?: "");
	return launch(&rig->holder, command, line, sizeof(line));
}

int rig_detach(struct rig *rig, int signal)
{
	return finish(&rig->holder, signal);
}

void rig_stop(struct rig *rig)
{
	finish(&rig->holder, SIGTERM);
	finish(&rig->sim, SIGTERM);
	unlink(rig->log);
	rmdir(rig->dir);
}

int rig_control(struct rig *rig, const char *format, ...)
{
	const struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(rig->port),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	char command[512], line[sizeof(rig->reply)] = "";
	va_list args;
	int fd, err;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);

	fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return complain(-errno, "socket");
	if (connect(fd, (const struct sockaddr *)&address, sizeof(address)) ||
	    dprintf(fd, "%s\n", command) < 0)
		err = -errno;
	else
		err = read_line(fd, line, sizeof(line));
	close(fd);
	if (err)
		return complain(err, command);
	if (strncmp(line, "ok", 2) != 0) {
		fprintf(stderr, "# rig: %s: %s\n", command, line);
		return -EREMOTEIO;
	}
	snprintf(rig->reply, sizeof(rig->reply), "%s", line[2] ? line + 3 : "");
	return 0;
}

long rig_count(struct rig *rig, const char *counter)
{
	int err = rig_control(rig, "count %s", counter);

	return err ?: strtol(rig->reply, NULL, 10);
}

bool rig_logged(const struct rig *rig, const char *text)
{
	FILE *log = fopen(rig->log, "re");
	bool found = false;
	char *line = NULL;
	size_t size = 0;

	if (!log)
		return false;
	while (!found && getline(&line, &size, log) > 0)
		found = strstr(line, text);
	free(line);
	fclose(log);
	return found;
}

int rig_wait_path(const char *path, bool exists)
{
	for (int waited = 0; waited < PATIENCE_MS; waited += POLL_MS) {
		if (!access(path, F_OK) == exists)
			return 0;
		poll(NULL, 0, POLL_MS);
	}
	return complain(-ETIMEDOUT, path);
}
