// SPDX-License-Identifier: GPL-2.0
/* A chain of 25 displays. They answer without delay, so that wire time is all that is owed. */
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define DEAD_ID 13
/* How long the back-off takes to reach its longest, and then one whole period of it. */
#define BACKING_OFF_S 38
#define BACKED_OFF_S 22

/* A display's status, as properties and as the queries for them. */
static const enum panel_prop props[] = { PANEL_PROP_POWER, PANEL_PROP_INPUT, PANEL_PROP_VOLUME };
static const char *const queries[] = { "QPW", "QMI", "QAV" };

struct chain {
	struct stand stand;
	struct node nodes[CHAIN];
};

double wire_ms(struct sim *sim)
{
	const long bytes = sim_count(sim, "rx_bytes") + sim_count(sim, "tx_bytes");

	/* A start bit, eight data bits and a stop bit. */
	return (double)bytes * 10 * 1000 / 9600;
}

/* The simulator has two more such lines, for the contenders. */
static void chain_start(struct chain *chain, const char *model)
{
	model_shipped(&chain->stand.model, model);
	model_chain(&chain->stand.model, CHAIN);
	stand_start(&chain->stand, "--model %s --ids 1-%d --latency 0 --count 3", model, CHAIN);
	for (int i = 0; i < CHAIN; i++)
		node_open(&chain->nodes[i], &chain->stand.model, i + 1);
}

static void chain_stop(struct chain *chain)
{
	CHECK(!sim_count(&chain->stand.sim, "violations"));
	for (int i = 0; i < CHAIN; i++)
		node_close(&chain->nodes[i]);
	stand_stop(&chain->stand);
}

/* Reads the first @depth properties of each display. Returns how many reads had an answer. */
static int sweep(const struct chain *chain, size_t depth)
{
	int answers = 0;

	for (int i = 0; i < CHAIN; i++)
		for (size_t prop = 0; prop < depth; prop++)
			answers += node_get(&chain->nodes[i], props[prop], 0) >= 0;
	return answers;
}

static const char *sweep_payloads(size_t depth)
{
	static char text[CHAIN * COUNT(queries) * sizeof("AD94;RAD:001;QPW") + 1];
	size_t len = 0;

	for (int id = 1; id <= CHAIN; id++)
		for (size_t prop = 0; prop < depth; prop++)
			len += snprintf(text + len, sizeof(text) - len, "AD94;RAD:%03d;%s ", id,
					queries[prop]);
	return text;
}

static void bare_sweep(int tty, size_t depth, unsigned int gap_ms)
{
	char *payloads = strdup(sweep_payloads(depth));
	char *rest;

	CHECK(payloads);
	for (const char *at = strtok_r(payloads, " ", &rest); at; at = strtok_r(NULL, " ", &rest)) {
		if (at != payloads && gap_ms)
			nap_ms(gap_ms);
		bare_exchange(tty, at);
	}
	free(payloads);
}

static void report_sweep(struct row *row, const char *against_bare, double bare)
{
	row->unit = "ms";
	row->target = 1.10;
	report_ratio(row);
	report_ratio(&(struct row){ against_bare, "ms", row->ours, "bare loop", bare, 0, 0 });
}

void bench_chain(void)
{
	struct row row = { .work = "status of 25 TH-32EF1", .base_name = "wire time" };
	double ours[3], bare[COUNT(ours)], pyserial[COUNT(ours)];
	const size_t depth = COUNT(props), rounds = COUNT(ours);
	struct script script;
	struct chain chain;
	int tty;

	chain_start(&chain, "th-32ef1");
	tty = tty_open(sim_line(&chain.stand.sim, 1));
	script_start(&script, &chain.stand.sim, 2, 1);
	for (size_t round = 0; round < rounds; round++) {
		ours[round] = TIMED(CHECK(sweep(&chain, depth) == (int)depth * CHAIN));
		bare[round] = TIMED(bare_sweep(tty, depth, 0));
		pyserial[round] = script_run(&script, 0, sweep_payloads(depth));
	}
	/* No spare frame of ours has passed for wire time. */
	CHECK(sim_count(&chain.stand.sim, "frames") == (long)(rounds * depth * CHAIN));
	row.ours = median(ours, rounds);
	row.base = wire_ms(&chain.stand.sim) / (double)rounds;
	row.pyserial = median(pyserial, rounds);
	report_sweep(&row, "the same", median(bare, rounds));
	script_stop(&script);
	close(tty);
	chain_stop(&chain);
}

/* The contenders mostly sleep, so they run at the same time. */
void bench_chain_gaps(void)
{
	struct row row = { .work = "power of 25 TH-55LFV9", .base_name = "wire time and gaps" };
	const unsigned int gap_ms = 750;
	struct call bare, pyserial;
	struct script script;
	struct chain chain;

	chain_start(&chain, "th-55lfv9");
	script_start(&script, &chain.stand.sim, 2, 1);
	nap_ms(gap_ms);
	CALL_START(&bare,
		   (int)TIMED(bare_sweep(tty_open(sim_line(&chain.stand.sim, 1)), 1, gap_ms)));
	CALL_START(&pyserial, (int)script_run(&script, gap_ms, sweep_payloads(1)));
	row.ours = TIMED(CHECK(sweep(&chain, 1) == CHAIN));
	CHECK(sim_count(&chain.stand.sim, "frames") == CHAIN);
	row.base = wire_ms(&chain.stand.sim) + (CHAIN - 1) * gap_ms;
	row.pyserial = call_finish(&pyserial);
	report_sweep(&row, "the same", call_finish(&bare));
	script_stop(&script);
	chain_stop(&chain);
}

/* Answers a second, over whole sweeps that take at least @seconds. */
static double answer_rate(const struct chain *chain, int seconds)
{
	const int64_t start = now_ns();
	int answers = 0;

	while (MS(now_ns() - start) < seconds * 1000)
		answers += sweep(chain, COUNT(props));
	return answers * 1000 / MS(now_ns() - start);
}

static int sweep_twice(const struct chain *chain, double *rates)
{
	rates[0] = answer_rate(chain, BACKING_OFF_S);
	rates[1] = answer_rate(chain, BACKED_OFF_S);
	return 0;
}

void bench_chain_dead(void)
{
	struct row row = { .unit = "ms", .base_name = "all alive" };
	double *alive_rates = shared_alloc(2 * sizeof(*alive_rates));
	struct chain alive, dead;
	double rates[2];
	struct call call;
	long timeouts;

	chain_start(&alive, "th-32ef1");
	chain_start(&dead, "th-32ef1");
	sim_do(&dead.stand.sim, "dead %d", DEAD_ID);
	CALL_START(&call, sweep_twice(&alive, alive_rates));
	rates[0] = answer_rate(&dead, BACKING_OFF_S);
	timeouts = attr_number(&dead.nodes[DEAD_ID - 1], "statistics/timeouts");
	rates[1] = answer_rate(&dead, BACKED_OFF_S);
	/* The span has paid for at least one try. */
	CHECK(attr_number(&dead.nodes[DEAD_ID - 1], "statistics/timeouts") > timeouts);
	CHECK(!call_finish(&call));

	row.work = "a read on that chain, one display just dead";
	row.ours = 1000 / rates[0];
	row.base = 1000 / alive_rates[0];
	report_ratio(&row);
	row.work = "the same, once backed off";
	row.ours = 1000 / rates[1];
	row.base = 1000 / alive_rates[1];
	row.target = 1.10;
	report_ratio(&row);
	chain_stop(&alive);
	chain_stop(&dead);
}

/* Queues a write, and counts the exchanges before its own: one in flight and any that follow. */
static int exchanges_ahead(const struct node *node, int volume, double *waited_ms)
{
	struct panel_event event;
	struct timespec now;
	int64_t queued;
	int ahead = 1;

	while (!node_event(node, &event, 0))
		;
	CHECK(!node_queue(node, PANEL_PROP_VOLUME, volume, 0));
	clock_gettime(CLOCK_BOOTTIME, &now);
	queued = now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
	for (;;) {
		CHECK(!node_await(node, PANEL_EVENT_TRAFFIC, &event));
		if (event.value != PANEL_TRAFFIC_SENT)
			continue;
		if (!strncmp((const char *)event.data + event.payload_at, "AVL:", 4))
			break;
		ahead += (int64_t)event.time_ns > queued;
	}
	*waited_ms = MS((int64_t)event.time_ns - queued);
	CHECK(!node_await(node, PANEL_EVENT_RESULT, &event) && !event.error);
	return ahead;
}

void bench_chain_write(void)
{
	struct chain chain;
	double waited[41];
	char note[64];
	int worst = 0;

	chain_start(&chain, "th-32ef1");
	for (int i = 0; i < CHAIN; i++)
		CHECK(!attr_write(&chain.nodes[i], "poll_ms", "100"));
	CHECK(!node_subscribe(&chain.stand.node,
			      1U << PANEL_EVENT_TRAFFIC | 1U << PANEL_EVENT_RESULT));
	for (unsigned int i = 0; i < COUNT(waited); i++) {
		int ahead;

		/* To meet the polls at every phase. */
		nap_ms(50 + i);
		ahead = exchanges_ahead(&chain.stand.node, (int)i, &waited[i]);
		worst = ahead > worst ? ahead : worst;
	}
	CHECK(sim_count(&chain.stand.sim, "queries") > (long)COUNT(waited));
	snprintf(note, sizeof(note), "median wait %.0f ms", median(waited, COUNT(waited)));
	report_amount("a write while that chain is polled waits for", worst, "exchange", 1, note);
	chain_stop(&chain);
}
