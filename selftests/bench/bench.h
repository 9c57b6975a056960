/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BENCH_H
#define BENCH_H

#include "../stand/stand.h"

#define MS(ns) ((double)(ns) / 1e6)

/* The time that @statement takes, in milliseconds. */
#define TIMED(statement)                         \
	({                                       \
		const int64_t start_ = now_ns(); \
		statement;                       \
		MS(now_ns() - start_);           \
	})

/* A figure that came of wrong answers is worth nothing. */
#define CHECK(condition) ((condition) ? (void)0 : die("%s:%d: %s", __FILE__, __LINE__, #condition))

/* main.c */

struct row {
	const char *work;
	const char *unit;
	double ours;
	/* What it is held against. */
	const char *base_name;
	double base;
	/* 0 if not measured. */
	double pyserial;
	/* The highest ratio that meets the target; 0 if there is no target. */
	double target;
};

void report_ratio(const struct row *row);
/* For a target that is an amount. @base is what to show beside it. */
void report_amount(const char *work, double ours, const char *unit, double target,
		   const char *base);
void report_note(const char *work, double ours, const char *unit);
/* Sorts @samples. */
double median(double *samples, size_t count);

/* Starts processes that all begin when the gate opens. */
struct gate {
	int pipe[2];
};

void gate_init(struct gate *gate);
/* In each process. Returns 0. */
int gate_wait(const struct gate *gate);
void gate_open(const struct gate *gate);

/* contenders.c */

/* The pty of line @index, of a simulator started with --count. Lasts until the next call. */
const char *sim_line(const struct sim *sim, unsigned int index);

/* The floor: sends STX, @payload and ETX, and blocks until ETX. Returns the reply's length. */
int bare_exchange(int tty, const char *payload);

/* The same in Samsung's MDC: @command, with one byte of data unless @value is negative. */
void bare_mdc(int tty, uint8_t id, uint8_t command, int value);

/* A running baseline.py. */
struct script {
	pid_t pid;
	FILE *channel;
};

/* It opens @count lines, from @first on. */
void script_start(struct script *script, const struct sim *sim, unsigned int first,
		  unsigned int count);
/* Has each line exchange the blank-separated @payloads. Returns the milliseconds taken. */
double script_run(struct script *script, unsigned int gap_ms, const char *payloads);
void script_stop(struct script *script);

/* trace.c: the kernel's trace events */

#define TRACEFS "/sys/kernel/tracing/"

void trace_mount(void);
void trace_start(const char *const *events);
/* Stops, and calls @each on every line unless it is NULL. Returns how many name the module. */
long trace_stop(const char *const *events, void (*each)(const char *line));

/* The measurements */

void bench_exchange(void);
void bench_table(void);
void bench_cached(void);
void bench_lines(void);
void bench_readers(void);
void bench_writers(void);
void bench_chain(void);
void bench_chain_gaps(void);
void bench_chain_dead(void);
void bench_chain_write(void);
void bench_get(void);
void bench_status(void);
void bench_samsung(void);
void bench_confirm(void);
void bench_idle(void);
void bench_detect(void);
void bench_memory(void);
void bench_mqtt(void);

/* chain.c */

#define CHAIN 25
/* What the simulator's counters say that the bytes so far took at 9600 baud, in milliseconds. */
double wire_ms(struct sim *sim);

#endif
