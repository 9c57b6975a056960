// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

struct bench bench;

static bool binary;
static uint8_t first, last;

static void give_up(const char *what, const char *why)
{
	printf("# %s: %s\n", what, why);
	fflush(stdout);
	abort();
}

void bench_start(const char *model, const char *ids)
{
	bool gpo = !strcmp(model, "gpo-ts");

	sim_line_free(bench.line);
	if (sim_line_new(&bench.line, model, ids, bench.now))
		give_up(model, "refused");
	binary = !strcmp(model, "th-55lfv5") || !strcmp(model, "samsung-mdc");
	first = gpo ? 0x0f : 0x02;
	last = gpo || !strncmp(model, "lg-", 3) ? 0x0d : 0x03;
}

const char *bench_control(const char *command)
{
	static char answer[SIM_ANSWER_MAX];

	if (sim_line_control(bench.line, bench.now, command, answer))
		give_up(command, answer);
	return answer;
}

void bench_send(const char *request)
{
	uint8_t bytes[512];
	size_t len = 0;
	char *end;

	for (; binary && *request; request = end)
		bytes[len++] = strtoul(request, &end, 16);
	for (; *request; request++) {
		bytes[len] = *request == '<' ? first : (uint8_t)*request;
		if (*request == '>')
			bytes[len] = last;
		len++;
	}
	sim_line_input(bench.line, bench.now, bytes, len);
}

static const char *as_text(void)
{
	static char text[3 * sizeof(bench.bytes) + 1];

	memset(text, 0, bench.len + 1);
	for (size_t i = 0; i < bench.len; i++) {
		uint8_t byte = bench.bytes[i];

		if (binary)
			snprintf(text + 3 * i, 4, i + 1 < bench.len ? "%02X " : "%02X", byte);
		else if (byte == first || byte == last)
			text[i] = byte == first ? '<' : '>';
		else
			text[i] = (char)(byte < 0x20 || byte > 0x7e ? '~' : byte);
	}
	return text;
}

const char *bench_run(unsigned int ms)
{
	uint64_t end = bench.now + ms * SIM_MS, deadline;

	bench.pieces = 0;
	bench.len = 0;
	while ((deadline = sim_line_deadline(bench.line)) <= end) {
		size_t len;

		if (bench.len == sizeof(bench.bytes))
			give_up("bench_run", "too many bytes");
		if (deadline > bench.now)
			bench.now = deadline;
		len = sim_line_output(bench.line, bench.now, bench.bytes + bench.len,
				      sizeof(bench.bytes) - bench.len);
		bench.len += len;
		bench.pieces += len > 0;
		if (len)
			bench.last_at = bench.now;
	}
	bench.now = end;
	return as_text();
}

const char *bench_ask(const char *request)
{
	bench_send(request);
	return bench_run(1300);
}
