// SPDX-License-Identifier: GPL-2.0
/* The first byte picks the line. Each line of the rest is sent, or is a command after '!'. */
#include <stdlib.h>
#include <string.h>

#include "sim.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void take(struct sim_line *line, uint64_t now, const uint8_t *data, size_t len)
{
	char command[256] = "", answer[SIM_ANSWER_MAX];

	if (!len || data[0] != '!' || len > sizeof(command)) {
		sim_line_input(line, now, data, len);
		return;
	}
	memcpy(command, data + 1, len - 1);
	/* A long skip is slow, and finds no more than a short one. */
	if (!strstr(command, "skip") || strlen(command) < sizeof("skip 9999"))
		sim_line_control(line, now, command, answer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct sim_line *line;
	uint64_t now = 0;
	uint8_t out[64];

	if (size < 2 || !sim_model_name(data[1] % 32))
		return 0;
	if (sim_line_new(&line, sim_model_name(data[1] % 32), data[0] & 8 ? "1-3" : NULL, now))
		return 0;
	for (size_t at = 2; at < size;) {
		const uint8_t *end = memchr(data + at, '\n', size - at);
		size_t len = end ? (size_t)(end - data) - at : size - at;

		take(line, now, data + at, len);
		at += len + 1;
		now += (data[0] >> 4) * 200 * SIM_MS;
		while (sim_line_output(line, now, out, sizeof(out)))
			;
	}
	sim_line_free(line);
	return 0;
}
