// SPDX-License-Identifier: GPL-2.0
/* Runs the named measurements. Each prints rows of a Markdown table. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"

static const struct {
	const char *name;
	void (*run)(void);
} measurements[] = {
	{ "exchange", bench_exchange },	      { "table", bench_table },
	{ "cached", bench_cached },	      { "readers", bench_readers },
	{ "writers", bench_writers },	      { "chain", bench_chain },
	{ "chain-gaps", bench_chain_gaps },   { "chain-dead", bench_chain_dead },
	{ "chain-write", bench_chain_write }, { "lines", bench_lines },
	{ "memory", bench_memory },	      { "get", bench_get },
	{ "status", bench_status },	      { "samsung", bench_samsung },
	{ "confirm", bench_confirm },	      { "idle", bench_idle },
	{ "detect", bench_detect },	      { "mqtt", bench_mqtt },
};

static const char *verdict(double value, double target)
{
	return value <= target ? "met" : "**missed**";
}

void report_ratio(const struct row *row)
{
	const double ratio = row->ours / row->base;

	printf("| %s | %.2f %s | %s: %.2f %s | ", row->work, row->ours, row->unit, row->base_name,
	       row->base, row->unit);
	if (row->pyserial > 0)
		printf("%.2f %s ", row->pyserial, row->unit);
	printf("| %.3f | ", ratio);
	if (row->target > 0)
		printf("%.2f | %s |\n", row->target, verdict(ratio, row->target));
	else
		printf("| |\n");
}

void report_amount(const char *work, double ours, const char *unit, double target, const char *base)
{
	printf("| %s | %.4g %s | %s | | | %g | %s |\n", work, ours, unit, base, target,
	       verdict(ours, target));
}

void report_note(const char *work, double ours, const char *unit)
{
	printf("| %s | %.1f %s | | | | | |\n", work, ours, unit);
}

static int compare(const void *a, const void *b)
{
	const double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

double median(double *samples, size_t count)
{
	qsort(samples, count, sizeof(*samples), compare);
	return (samples[(count - 1) / 2] + samples[count / 2]) / 2;
}

void gate_init(struct gate *gate)
{
	CHECK(!pipe2(gate->pipe, O_CLOEXEC));
}

int gate_wait(const struct gate *gate)
{
	char byte;

	close(gate->pipe[1]);
	return (int)read(gate->pipe[0], &byte, 1);
}

void gate_open(const struct gate *gate)
{
	close(gate->pipe[1]);
	close(gate->pipe[0]);
}

int main(int argc, char **argv)
{
	setlinebuf(stdout);
	for (int i = 1; i < argc; i++) {
		size_t which = 0;

		while (which < COUNT(measurements) &&
		       strcmp(argv[i], measurements[which].name) != 0)
			which++;
		if (which == COUNT(measurements)) {
			fprintf(stderr, "bench: no measurement is called %s\n", argv[i]);
			return 2;
		}
		measurements[which].run();
	}
	return 0;
}
