// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mount.h>

#include "bench.h"

static void set_events(const char *const *events, const char *state)
{
	char path[128];

	for (; *events; events++) {
		snprintf(path, sizeof(path), TRACEFS "events/%s/enable", *events);
		CHECK(!file_write(AT_FDCWD, path, state));
	}
}

void trace_mount(void)
{
	CHECK(!mount("none", TRACEFS, "tracefs", 0, NULL) || errno == EBUSY);
	CHECK(!file_write(AT_FDCWD, TRACEFS "buffer_size_kb", "4096"));
}

void trace_start(const char *const *events)
{
	FILE *trace = fopen(TRACEFS "trace", "we");

	CHECK(trace && !fclose(trace));
	set_events(events, "1");
}

long trace_stop(const char *const *events, void (*each)(const char *line))
{
	char line[512];
	long count = 0;
	FILE *trace;

	set_events(events, "0");
	CHECK(!file_number(TRACEFS "per_cpu/cpu0/stats", "overrun:"));
	trace = fopen(TRACEFS "trace", "re");
	CHECK(trace);
	while (fgets(line, sizeof(line), trace)) {
		count += !!strstr(line, "[n_panel]");
		if (each)
			each(line);
	}
	fclose(trace);
	return count;
}
