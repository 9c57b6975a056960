// SPDX-License-Identifier: GPL-2.0
/* Many lines at once, each with a process of its own that reads all the time. */
#include <unistd.h>

#include "bench.h"

#define LINES 64
#define READS 20
#define ROUNDS 5

static struct node nodes[LINES];
static int bare[LINES];

static int read_bare(unsigned int line)
{
	return bare_exchange(bare[line], "QAV");
}

static int read_ours(unsigned int line)
{
	return node_get(&nodes[line], PANEL_PROP_VOLUME, PANEL_GET_FRESH);
}

/* Stays until all have ended, since an exit would take processor time from the others. */
static int reader(int (*read_one)(unsigned int), unsigned int line, int64_t *end)
{
	for (int i = 0; i < READS; i++)
		CHECK(read_one(line) >= 0);
	*end = now_ns();
	return pause();
}

static double timed_round(int (*read_one)(unsigned int), volatile int64_t *ends)
{
	struct call calls[LINES];
	int64_t start, last = 0;
	struct gate gate;

	gate_init(&gate);
	for (unsigned int i = 0; i < LINES; i++) {
		ends[i] = 0;
		CALL_START(&calls[i], gate_wait(&gate) ?: reader(read_one, i, (int64_t *)&ends[i]));
	}
	call_await_sleep(&calls[LINES - 1]);
	start = now_ns();
	gate_open(&gate);
	for (unsigned int i = 0; i < LINES; i++) {
		while (!ends[i]) {
			CHECK(MS(now_ns() - start) < PATIENCE_MS);
			nap_ms(100);
		}
		last = ends[i] > last ? ends[i] : last;
	}
	for (unsigned int i = 0; i < LINES; i++)
		call_kill(&calls[i]);
	return MS(last - start);
}

void bench_lines(void)
{
	double ours[ROUNDS], floor[ROUNDS], pyserial[ROUNDS];
	int64_t *ends = shared_alloc(LINES * sizeof(*ends));
	char payloads[READS * 4 + 1];
	struct script script;
	struct model model;
	int ttys[LINES];
	struct sim sim;

	for (size_t i = 0; i < READS; i++)
		snprintf(payloads + 4 * i, sizeof(payloads) - 4 * i, "QAV ");
	sim_start(&sim, "--model th-32ef1 --timing off --count 192");
	script_start(&script, &sim, 2 * LINES, LINES);
	model_shipped(&model, "th-32ef1");
	for (unsigned int i = 0; i < LINES; i++) {
		model_rename(&model);
		ttys[i] = line_attach(tty_open(sim_line(&sim, i)), &model);
		node_open(&nodes[i], &model, 0);
		bare[i] = tty_open(sim_line(&sim, LINES + i));
	}
	for (int round = 0; round < ROUNDS; round++) {
		floor[round] = timed_round(read_bare, ends);
		ours[round] = timed_round(read_ours, ends);
		pyserial[round] = script_run(&script, 0, payloads);
	}
	report_ratio(&(struct row){
		.work = "64 lines at once, 20 reads each",
		.unit = "ms",
		.ours = median(ours, ROUNDS),
		.base_name = "64 bare loops",
		.base = median(floor, ROUNDS),
		.pyserial = median(pyserial, ROUNDS),
		.target = 1.10,
	});
	script_stop(&script);
	for (unsigned int i = 0; i < LINES; i++) {
		node_close(&nodes[i]);
		line_close(ttys[i]);
		close(bare[i]);
	}
	sim_stop(&sim);
}
