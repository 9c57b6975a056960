// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <fnmatch.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim.h"
#include "util.h"

/* Starts a command, and returns its output once a first line of that says that it is ready. */
static FILE *launch(pid_t *pid, const char *command)
{
	char line[4096];
	FILE *output;
	int pair[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair))
		die("socketpair");
	*pid = fork_tied();
	if (!*pid) {
		char *argv[48] = { NULL };
		char *rest;

		snprintf(line, sizeof(line), "%s", command);
		for (size_t i = 0; i < COUNT(argv) - 1; i++)
			argv[i] = strtok_r(i ? NULL : line, " ", &rest);
		dup2(pair[1], STDIN_FILENO);
		dup2(pair[1], STDOUT_FILENO);
		/* A copy of a holder's descriptor would keep its line attached. */
		closefrom(STDERR_FILENO + 1);
		execvp(line, argv);
		die("%s", command);
	}
	close(pair[1]);
	output = fdopen(pair[0], "r");
	if (!output || !fgets(line, sizeof(line), output))
		die("%s did not start", command);
	return output;
}

static void finish(pid_t *pid)
{
	if (!*pid)
		return;
	kill(*pid, SIGTERM);
	waitpid(*pid, NULL, 0);
	*pid = 0;
}

void sim_start(struct sim *sim, const char *options)
{
	char command[512], log[sizeof(sim->dir) + 8];
	int len;

	*sim = (struct sim){ .dir = "/dev/shm/sim.XXXXXX" };
	if (!mkdtemp(sim->dir))
		die("mkdtemp");
	snprintf(log, sizeof(log), "%s/log", sim->dir);
	len = snprintf(command, sizeof(command), "panel-sim --control - --log %s %s", log, options);
	if (!strstr(options, "--tty"))
		snprintf(command + len, sizeof(command) - len, " --pty %s/%s", sim->dir,
			 strstr(options, "--count") ? "%d" : "0");
	sim->control = launch(&sim->pid, command);
	snprintf(sim->tty, sizeof(sim->tty), "%s/0", sim->dir);
	sim->log = fopen(log, "re");
	if (!sim->log)
		die("%s", log);
	unlink(log);
}

void sim_hold(struct sim *sim, const char *options)
{
	char command[512];

	snprintf(command, sizeof(command), "panelctl attach %s %s", sim->tty, options);
	fclose(launch(&sim->holder, command));
}

void sim_unhold(struct sim *sim)
{
	finish(&sim->holder);
}

void sim_stop(struct sim *sim)
{
	finish(&sim->holder);
	finish(&sim->pid);
	fclose(sim->control);
	fclose(sim->log);
	rmdir(sim->dir);
}

const char *sim_do(struct sim *sim, const char *format, ...)
{
	char command[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	dprintf(fileno(sim->control), "%s\n", command);
	if (!fgets(sim->answer, sizeof(sim->answer), sim->control))
		die("panel-sim ended at \"%s\"", command);
	sim->answer[strcspn(sim->answer, "\n")] = '\0';
	if (strncmp(sim->answer, "ok", 2) != 0)
		die("panel-sim answered \"%s\" with \"%s\"", command, sim->answer);
	return sim->answer + (sim->answer[2] ? 3 : 2);
}

long sim_count(struct sim *sim, const char *counter)
{
	return strtol(sim_do(sim, "count %s", counter), NULL, 10);
}

long sim_volume(struct sim *sim, int id)
{
	return strtol(sim_do(sim, "get %d volume", id), NULL, 10);
}

void sim_wait(struct sim *sim, const char *counter, long count)
{
	sim_do(sim, "wait %s %ld %d", counter, count, PATIENCE_MS);
}

static void print_frame(FILE *out, const char *hex)
{
	static const char marks[' '] = { [0x02] = '<', [0x03] = '>', [0x0f] = '[', [0x0d] = ']' };

	if (!strncmp(hex, "A6", 2)) {
		fprintf(out, "%.*s;", (int)strcspn(hex, "|") - 1, hex);
		return;
	}
	for (;;) {
		char *end;
		const unsigned long byte = strtoul(hex, &end, 16);

		if (end == hex)
			return;
		if (byte < sizeof(marks) && marks[byte])
			fputc(marks[byte], out);
		else if (byte < ' ' || byte > '~' || strchr("<>[]", (int)byte))
			fprintf(out, "\\x%02lx", byte);
		else
			fputc((int)byte, out);
		hex = end;
	}
}

const char *sim_heard(struct sim *sim)
{
	char line[2048];
	FILE *out;

	/* The answer to any command shows that the log is up to date. */
	sim_count(sim, "frames");
	sim->answer[0] = '\0';
	out = fmemopen(sim->answer, sizeof(sim->answer), "w");
	if (!out)
		die("fmemopen");
	clearerr(sim->log);
	while (fgets(line, sizeof(line), sim->log)) {
		char kind[16];
		int at = 0;

		if (sscanf(line, "%*s %*s %15s %n", kind, &at) == 1 &&
		    (!strcmp(kind, "rx") || !strcmp(kind, "stray")))
			print_frame(out, line + at);
	}
	fclose(out);
	return sim->answer;
}

static size_t frame_len(const char *frames)
{
	const size_t len = strcspn(frames, *frames == '<' ? ">" : "];");

	return len + !!frames[len];
}

static bool is_query(const char *frame)
{
	static const char *const patterns[] = {
		"<Q*",
		"<AD94;RAD:???;Q*",
		"\\[??????R*",
		"A6 ?? 00 00 00 03 *",
	};

	for (size_t i = 0; i < COUNT(patterns); i++)
		if (!fnmatch(patterns[i], frame, 0))
			return true;
	return false;
}

const char *sim_heard_as(struct sim *sim, const char *frames)
{
	const char *heard = sim_heard(sim), *wanted = frames, *last = "";
	int unchecked = 0;

	for (size_t len; *heard; heard += len) {
		len = frame_len(heard);
		if (!strncmp(heard, wanted, len)) {
			/* In a run of equal queries, the checks cannot be told from the rest. */
			unchecked = is_query(heard) && !strncmp(heard, last, len) ? unchecked + 1 :
										    1;
			last = heard;
			wanted += len;
		} else if (unchecked && is_query(heard) &&
			   (!is_query(last) || !strncmp(heard, last, len))) {
			unchecked--;
		} else {
			return sim->answer;
		}
	}
	return *wanted ? sim->answer : frames;
}
