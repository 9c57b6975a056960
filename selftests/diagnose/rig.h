/* SPDX-License-Identifier: GPL-2.0 */
/* The real probe on a simulated cable, in virtual time. The linker diverts its system calls. */
#ifndef RIG_H
#define RIG_H

#include "probe/wire.h"
#include "sim.h"

#define RIG_LINES_MAX 4

/* One write of the probe. */
struct burst {
	uint8_t *bytes;
	size_t len;
	unsigned int baud;
	uint64_t starts_at;
};

struct rig {
	/* All hear the same bytes. If two talk at once, the host gets garbage. */
	struct sim_line *lines[RIG_LINES_MAX];
	size_t n_lines;
	/* Of the displays. */
	unsigned int baud;
	/* If given, the displays do not hear a write for which this is true. */
	bool (*loses)(struct panel_span bytes);
	/* What the host sends comes back to it, as on a two-wire bus. */
	bool echoes;
	/* What the host reads first. */
	const char *prelude;

	uint64_t now;
	struct burst *bursts;
	size_t n_bursts;
	struct probe_result result;
	/* Of the last rig_probe(). */
	unsigned int took_ms;
};

/* @options are the simulator's, without dashes, and its keys: "quirk=old latency=50 power=off". */
void rig_add(struct rig *rig, const char *model, const char *ids, const char *options);
/* As probe_line(). The port starts at the request's speed. */
int rig_probe(struct rig *rig, struct probe_request request);
/* The sum over all lines. */
uint64_t rig_count(const struct rig *rig, enum sim_counter counter);
void rig_free(struct rig *rig);

/*
 * What a UART at the speed @to makes of bytes that are sent back to back at @from.
 * It keeps those without a stop bit too. @out has room for 10 times @bytes.
 */
size_t resample(struct panel_span bytes, unsigned int from, unsigned int to, uint8_t *out);

#endif /* RIG_H */
