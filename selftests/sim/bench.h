/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One simulated line in virtual time. Bytes are written as text: hex if they are binary, and
 * otherwise with '<' and '>' for the protocol's first and last byte and '~' for one that
 * cannot be printed.
 */
#ifndef SELFTESTS_SIM_BENCH_H
#define SELFTESTS_SIM_BENCH_H

#include "sim.h"

struct bench {
	struct sim_line *line;
	uint64_t now;
	/* Of the last bench_run(): the pieces, their bytes, and when the last one came. */
	unsigned int pieces;
	size_t len;
	uint8_t bytes[4096];
	uint64_t last_at;
};

extern struct bench bench;

/* These end the test if the simulator refuses them. */
void bench_start(const char *model, const char *ids);
const char *bench_control(const char *command);

void bench_send(const char *request);
/* Lets @ms pass, and returns what came. */
const char *bench_run(unsigned int ms);
/* Sends, and lets more time pass than any timing rule asks for. */
const char *bench_ask(const char *request);

#define ASK(request, reply) EXPECT_STREQ(reply, bench_ask(request))
#define TELL(command) bench_control(command)
#define SHOWS(command, result) EXPECT_STREQ(result, bench_control(command))

#endif
