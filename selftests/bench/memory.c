// SPDX-License-Identifier: GPL-2.0
/* Kernel memory: what the module allocates itself, and all that its devices cost. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"

#define LINES_MAX 10

static const char *const events[] = { "kmem/kmalloc", "kmem/kfree", NULL };

static struct {
	unsigned long long address;
	long size;
} live[4096];
static size_t n_live;

static void note_allocation(const char *line)
{
	const char *address = strstr(line, "ptr="), *size = strstr(line, "bytes_alloc=");
	unsigned long long value;

	/* While attaching, only the module calls kvmalloc(), which hides its caller. */
	if (!strstr(line, "[n_panel]") && !strstr(line, "kvmalloc"))
		return;
	CHECK(address && n_live < COUNT(live));
	value = strtoull(address + strlen("ptr="), NULL, 16);
	for (size_t i = 0; i < n_live; i++)
		if (live[i].address == value)
			live[i] = live[--n_live];
	if (size) {
		live[n_live].address = value;
		live[n_live++].size = strtol(size + strlen("bytes_alloc="), NULL, 10);
	}
}

/* Keeps the trace short: the allocations of sysfs outnumber ours by far. */
static void filter_on_module(void)
{
	char modules[4096], range[80], filter[160];
	unsigned long long start, size;
	const char *entry;

	file_read(AT_FDCWD, "/proc/modules", modules, sizeof(modules));
	entry = strstr(modules, "n_panel ");
	CHECK(entry);
	size = strtoull(entry + strlen("n_panel "), NULL, 10);
	start = strtoull(strstr(entry, "0x"), NULL, 16);
	snprintf(range, sizeof(range), "call_site >= %#llx && call_site < %#llx", start,
		 start + size);
	snprintf(filter, sizeof(filter), "common_pid == %d && (bytes_req >= 1024 || (%s))",
		 getpid(), range);
	CHECK(!file_write(AT_FDCWD, TRACEFS "events/kmem/kfree/filter", range));
	CHECK(!file_write(AT_FDCWD, TRACEFS "events/kmem/kmalloc/filter", filter));
}

/* Returns the KiB that the module holds for these lines. @slab gets the growth of all slabs. */
static double measure(unsigned int lines, unsigned int displays, double *slab)
{
	int ttys[LINES_MAX], masters[LINES_MAX];
	struct model model;
	long before, own = 0;

	model_shipped(&model, "th-32ef1");
	model_chain(&model, displays);
	for (unsigned int i = 0; i < lines; i++) {
		ttys[i] = pty_open(&masters[i]);
		CHECK(!ldisc_set(ttys[i], ldisc_number()));
	}
	before = file_number("/proc/meminfo", "Slab:");
	trace_start(events);
	for (unsigned int i = 0; i < lines; i++) {
		model_rename(&model);
		CHECK(!line_try(ttys[i], &model));
	}
	n_live = 0;
	CHECK(trace_stop(events, note_allocation) > 0);
	*slab = (double)(file_number("/proc/meminfo", "Slab:") - before);
	for (size_t i = 0; i < n_live; i++)
		own += live[i].size;
	for (unsigned int i = 0; i < lines; i++) {
		line_close(ttys[i]);
		close(masters[i]);
	}
	return (double)own / 1024;
}

void bench_memory(void)
{
	double ten, hundred, thousand, display, slab;

	trace_mount();
	filter_on_module();
	ten = measure(1, 10, &slab);
	hundred = measure(1, 100, &slab);
	thousand = measure(LINES_MAX, 100, &slab);
	display = (hundred - ten) / 90;
	report_note("own memory, 10 displays", ten, "KiB");
	report_note("own memory, 100 displays", hundred, "KiB");
	report_ratio(&(struct row){ "own memory, 1,000 displays on 10 lines", "KiB", thousand,
				    "10 times 100", 10 * hundred, 0, 1 });
	report_amount("own memory for a display", display, "KiB", 4, "");
	report_amount("own memory for a line", ten - 10 * display, "KiB", 32, "");
	report_note("all slab memory for each of 1,000, with sysfs", slab / 1000, "KiB");
}
