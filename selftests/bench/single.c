// SPDX-License-Identifier: GPL-2.0
/* One display: what a call costs, and what many callers cost. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"

#define ROUNDS 301
#define MDC_VOLUME 0x12

enum contender {
	BARE,
	IOCTL,
	SYSFS,
	PYSERIAL,
	N_CONTENDERS
};

struct field {
	struct stand stand;
	/* The protocol is Samsung's, which the script does not speak. */
	bool mdc;
	struct script script;
	int bare;
};

static double timed_read(struct field *field, enum contender who)
{
	struct node *node = &field->stand.node;

	switch (who) {
	case BARE:
		return field->mdc ? TIMED(bare_mdc(field->bare, 1, MDC_VOLUME, -1)) :
				    TIMED(bare_exchange(field->bare, "QAV"));
	case IOCTL:
		return TIMED(CHECK(node_get(node, PANEL_PROP_VOLUME, PANEL_GET_FRESH) >= 0));
	case SYSFS:
		return TIMED(attr_number(node, "volume"));
	default:
		return field->mdc ? 0 : script_run(&field->script, 0, "QAV");
	}
}

static double timed_write(struct field *field, enum contender who)
{
	const struct node *node = &field->stand.node;

	switch (who) {
	case BARE:
		return field->mdc ? TIMED(bare_mdc(field->bare, 1, MDC_VOLUME, 30)) :
				    TIMED(bare_exchange(field->bare, "AVL:030"));
	case IOCTL:
		return TIMED(CHECK(!node_set(node, PANEL_PROP_VOLUME, 31)));
	case SYSFS:
		return TIMED(CHECK(!attr_write(node, "volume", "32\n")));
	default:
		return field->mdc ? 0 : script_run(&field->script, 0, "AVL:033");
	}
}

static void contest(struct field *field, double (*timed)(struct field *, enum contender),
		    const char *by_ioctl, const char *by_sysfs)
{
	struct row row = { .unit = "ms", .base_name = "bare loop", .target = 1.05 };
	enum contender order[N_CONTENDERS] = { BARE, IOCTL, SYSFS, PYSERIAL };
	double samples[N_CONTENDERS][ROUNDS];
	unsigned int seed = 1;

	sim_do(&field->stand.sim, "reset");
	for (int round = 0; round < ROUNDS; round++) {
		/* Shuffled, since each contender inherits the caches of the one before. */
		for (int left = N_CONTENDERS; left > 0; left--) {
			const int pick = rand_r(&seed) % left;
			const enum contender who = order[pick];

			order[pick] = order[left - 1];
			order[left - 1] = who;
			samples[who][round] = timed(field, who);
		}
	}
	/* None of ours came from the cache. */
	CHECK(sim_count(&field->stand.sim, "frames") >= 2L * ROUNDS);
	row.base = median(samples[BARE], ROUNDS);
	row.pyserial = median(samples[PYSERIAL], ROUNDS);
	row.work = by_ioctl;
	row.ours = median(samples[IOCTL], ROUNDS);
	report_ratio(&row);
	row.work = by_sysfs;
	row.ours = median(samples[SYSFS], ROUNDS);
	report_ratio(&row);
}

void bench_exchange(void)
{
	struct field field = { .mdc = false };

	model_shipped(&field.stand.model, "th-32ef1");
	stand_start(&field.stand, "--model th-32ef1 --count 3");
	field.bare = tty_open(sim_line(&field.stand.sim, 1));
	script_start(&field.script, &field.stand.sim, 2, 1);
	contest(&field, timed_read, "fresh read, ioctl", "fresh read, sysfs");
	contest(&field, timed_write, "write, ioctl", "write, sysfs");
	script_stop(&field.script);
	close(field.bare);
	stand_stop(&field.stand);
}

void bench_table(void)
{
	struct field field = { .mdc = true };

	model_shipped(&field.stand.model, "samsung-mdc");
	stand_start(&field.stand, "--model samsung-mdc --ids 1 --count 2");
	field.bare = tty_open(sim_line(&field.stand.sim, 1));
	contest(&field, timed_read, "fresh read through a table, ioctl",
		"fresh read through a table, sysfs");
	contest(&field, timed_write, "write through a table, ioctl",
		"write through a table, sysfs");
	close(field.bare);
	stand_stop(&field.stand);
}

#define BATCH 100

/* Microseconds for one read, of a descriptor that stays open. */
static double timed_pread(int fd)
{
	const int64_t start = now_ns();
	char text[32];

	for (int i = 0; i < BATCH; i++)
		CHECK(pread(fd, text, sizeof(text), 0) > 0);
	return MS(now_ns() - start) * 1000 / BATCH;
}

static double timed_ioctl(const struct node *node)
{
	const int64_t start = now_ns();

	for (int i = 0; i < BATCH; i++)
		CHECK(node_get(node, PANEL_PROP_VOLUME, 0) == 20);
	return MS(now_ns() - start) * 1000 / BATCH;
}

void bench_cached(void)
{
	struct row row = { .unit = "us", .base_name = "static sysfs file", .target = 2 };
	double samples[N_CONTENDERS][ROUNDS];
	struct stand stand;
	int fixed, volume;

	model_shipped(&stand.model, "th-32ef1");
	stand.model.attach.max_age_ms = PANEL_INTERVAL_MAX_MS;
	stand_start(&stand, "--model th-32ef1");
	CHECK(attr_number(&stand.node, "volume") == 20);
	/* The driver core's own file in the same folder. */
	fixed = openat(stand.node.dir, "dev", O_RDONLY | O_CLOEXEC);
	volume = openat(stand.node.dir, "volume", O_RDONLY | O_CLOEXEC);
	for (int round = 0; round < ROUNDS; round++) {
		samples[BARE][round] = timed_pread(fixed);
		samples[SYSFS][round] = timed_pread(volume);
		samples[IOCTL][round] = timed_ioctl(&stand.node);
	}
	CHECK(sim_count(&stand.sim, "frames") == 1);
	row.base = median(samples[BARE], ROUNDS);
	row.work = "cached read, ioctl";
	row.ours = median(samples[IOCTL], ROUNDS);
	report_ratio(&row);
	row.work = "cached read, sysfs";
	row.ours = median(samples[SYSFS], ROUNDS);
	report_ratio(&row);
	close(fixed);
	close(volume);
	stand_stop(&stand);
}

#define READERS 32

void bench_readers(void)
{
	struct call calls[READERS];
	struct stand stand;
	struct gate gate;

	model_shipped(&stand.model, "th-32ef1");
	stand.model.attach.max_age_ms = 1000;
	stand_start(&stand, "--model th-32ef1");
	gate_init(&gate);
	for (int i = 0; i < READERS; i++)
		CALL_BLOCK(&calls[i], gate_wait(&gate) ?: (int)attr_number(&stand.node, "volume"));
	gate_open(&gate);
	for (int i = 0; i < READERS; i++)
		CHECK(call_finish(&calls[i]) == 20);
	report_amount("32 readers of one property at once", (double)sim_count(&stand.sim, "frames"),
		      "query", 1, "");
	stand_stop(&stand);
}

#define WRITERS 50

void bench_writers(void)
{
	struct call calls[WRITERS - 1];
	struct stand stand;
	struct gate gate;

	model_shipped(&stand.model, "th-55lfv9");
	stand_start(&stand, "--model th-55lfv9");
	gate_init(&gate);
	for (int i = 0; i < WRITERS - 1; i++)
		CALL_BLOCK(&calls[i],
			   gate_wait(&gate) ?: node_set(&stand.node, PANEL_PROP_VOLUME, i));
	/* Past the gap that follows attach, which would gather them all into one frame. */
	nap_ms(stand.model.attach.gap_ms);
	gate_open(&gate);
	/* One of them has to be known to come last. */
	for (int i = 0; i < WRITERS - 1; i++)
		call_await_sleep(&calls[i]);
	CHECK(!node_set(&stand.node, PANEL_PROP_VOLUME, 60));
	for (int i = 0; i < WRITERS - 1; i++)
		CHECK(!call_finish(&calls[i]));
	CHECK(sim_volume(&stand.sim, 1) == 60);
	CHECK(!sim_count(&stand.sim, "violations"));
	report_amount("50 volume writes at once, TH-55LFV9",
		      (double)sim_count(&stand.sim, "frames"), "frames", 3, "last value in force");
	stand_stop(&stand);
}
