// SPDX-License-Identifier: GPL-2.0
/*
 * The search for a first answer. A full time-out for each address of each
 * protocol would take minutes. But to a display, the queries of other protocols
 * are bytes outside any frame, so the protocols take turns in each other's
 * pauses; and where a protocol demands no gap, an address gets only about the
 * time that a prompt answer takes. A slower answer still counts, as it names its
 * sender. Nothing is sent while one is coming in.
 */
#include "cli/output.h"
#include "clash.h"
#include "prober.h"

/* The likeliest addresses have the line to themselves for this long. */
#define ALONE_MS 80
/* The next in their protocol waits no longer than this, whatever its time-out. */
#define LIKELY_MS 500
/* A protocol with a long gap is asked for as many addresses as fit into this time. */
#define GAPS_MS 3000
/* A sweep spreads over this time, unless its exchanges need longer. */
#define SWEEP_MS 1500
#define TURNAROUND_MS 11
/* An adapter may hand over one reply in pieces this far apart. */
#define PIECE_MS 20
#define YIELD_MAX_MS 100
/* Garbage slows the search. It is given up at this time. */
#define GARBAGE_MS 4500

/* A frame that a query starts in another protocol counts against that protocol's gap. */
struct clash {
	struct dialect *victim;
	struct disp_payload closer;
};

static struct clash find_clash(struct prober *prober, const struct dialect *dialect, int id)
{
	uint8_t ours[PANEL_FRAME_MAX], theirs[PANEL_FRAME_MAX];
	const size_t len = dialect_frame(dialect, id, &dialect->query, ours);
	struct clash clash = {};

	for (size_t i = 0; i < prober->n_dialects && !clash.victim; i++) {
		struct dialect *other = &prober->dialects[i];
		const size_t whole = dialect_sample(other, theirs);

		if (!same_protocol(other->codec, dialect->codec) &&
		    clash_find(other->codec, panel_span(theirs, whole), panel_span(ours, len),
			       &clash.closer))
			clash.victim = other;
	}
	return clash;
}

/* Displays are delivered with ID 1, or with 0 where that is an ID. */
static int last_likely(const struct dialect *dialect)
{
	return max_t(int, dialect->id_min, 1);
}

static void plan(struct dialect *dialect, int id)
{
	if (id == PANEL_ID_NONE ? dialect->codec->unaddressed :
				  id >= dialect->id_min && id <= dialect->id_max)
		dialect->plan[dialect->n_plan++] = id;
}

/* Addresses whose query clashes come last, when most displays have been ruled out. */
static void plan_sweep(struct prober *prober, struct dialect *dialect)
{
	const int first = last_likely(dialect) + 1;
	int last = min_t(int, dialect->id_max, dialect->search_to);

	if (dialect->slow)
		last = min_t(s64, last, first + GAPS_MS / dialect_spacing(dialect));
	for (int late = 0; late <= 1; late++)
		for (int id = first; id <= last; id++)
			if (!!find_clash(prober, dialect, id).victim == late)
				plan(dialect, id);
}

static void make_plan(struct prober *prober, struct dialect *dialect)
{
	const struct probe_request *request = prober->request;

	if (request->lone_protocol || !dialect->codec->max_id) {
		plan(dialect, PANEL_ID_NONE);
		plan(dialect, PANEL_ID_NONE);
	} else if (request->n_ids) {
		for (size_t i = 0; i < request->n_ids; i++)
			plan(dialect, request->ids[i]);
		plan(dialect, PANEL_ID_NONE);
		plan(dialect, request->ids[0]);
	} else {
		/* An address first, since a chain should not be asked without one. */
		for (int id = dialect->id_min; id <= last_likely(dialect); id++)
			plan(dialect, id);
		plan(dialect, PANEL_ID_NONE);
		if (dialect->codec->unaddressed)
			plan(dialect, dialect->id_min + 1);
		else
			plan_sweep(prober, dialect);
		/* The first try may have met a parser that noise had left within a frame. */
		plan(dialect, dialect->codec->unaddressed ? PANEL_ID_NONE : dialect->id_min);
	}
}

static bool is_likely(const struct prober *prober, const struct dialect *dialect, int id)
{
	return prober->request->n_ids || id <= last_likely(dialect);
}

static int64_t free_at(const struct dialect *dialect)
{
	return max_t(s64, dialect->ready_at, dialect->patient_until);
}

static int64_t next_turn(struct prober *prober, const struct dialect *dialect)
{
	const struct clash clash = find_clash(prober, dialect, dialect->plan[dialect->n_done]);
	const int64_t at = free_at(dialect);

	return clash.victim ? max_t(s64, at, free_at(clash.victim)) : at;
}

/* The dialect that is to ask next, and when; NULL once all are through. */
static struct dialect *choose(struct prober *prober, int64_t *turn)
{
	struct dialect *first = NULL;

	for (size_t i = 0; i < prober->n_dialects; i++) {
		struct dialect *dialect = &prober->dialects[i];
		int64_t at;

		if (dialect->n_done == dialect->n_plan)
			continue;
		at = next_turn(prober, dialect);
		/* One that waits for another's pause goes first, or it would wait for them all. */
		if (!first || at < *turn || (at == *turn && at > free_at(dialect))) {
			first = dialect;
			*turn = at;
		}
	}
	return first;
}

static int last_asked(const struct dialect *dialect)
{
	return dialect->n_done ? dialect->plan[dialect->n_done - 1] : PANEL_ID_ALL;
}

static struct tally tally_of(const struct prober *prober, const struct dialect *dialect)
{
	return wire_tally(&prober->wire, dialect->codec, last_asked(dialect), &dialect->query);
}

/* Of the dialects that find an answer in what has come, the one that leaves the least over. */
static struct dialect *find_answered(struct prober *prober)
{
	struct dialect *best = NULL;
	size_t least = SIZE_MAX;

	for (size_t i = 0; i < prober->n_dialects; i++) {
		const struct tally tally = tally_of(prober, &prober->dialects[i]);

		if ((tally.answers || tally.others) && tally.junk < least) {
			best = &prober->dialects[i];
			least = tally.junk;
		}
	}
	return best;
}

/* Listens until @deadline, or a little longer while bytes are coming. True on an answer. */
static bool hear_answer(struct prober *prober, int64_t deadline)
{
	struct wire *wire = &prober->wire;
	int64_t until = deadline;

	while (!prober->dialect && wire_listen(wire, until)) {
		if (wire->mirror)
			continue;
		prober->dialect = find_answered(prober);
		until = clamp_t(s64, wire->heard_at + PIECE_MS, deadline, deadline + YIELD_MAX_MS);
	}
	return prober->dialect;
}

/*
 * The same; but displays that answer all at once drown each other. That shows as
 * garbage after a query without an address, on a line that was clean until then.
 */
static bool hear(struct prober *prober, int64_t deadline)
{
	const bool was_clean = prober->wire.mirror;

	if (hear_answer(prober, deadline))
		return true;
	if (!was_clean || prober->wire.mirror)
		return false;
	for (size_t i = 0; i < prober->n_dialects; i++) {
		struct dialect *dialect = &prober->dialects[i];

		if (last_asked(dialect) != PANEL_ID_NONE || !dialect->codec->max_id)
			continue;
		if (!hear_answer(prober, wire_now() + ALONE_MS))
			prober->dialect = dialect;
		return true;
	}
	return false;
}

/* How long after a query of @len bytes the next one in its dialect has to wait. */
static int64_t patience_for(const struct prober *prober, const struct dialect *dialect, int id,
			    size_t len)
{
	const int64_t on_wire = wire_time(&prober->wire, len);

	if (prober->request->n_ids || prober->request->lone_protocol)
		return (prober->n_dialects == 1 ? dialect->timeout : dialect->patience) +
		       prober->latency;
	if (is_likely(prober, dialect, id) || dialect->codec->unaddressed)
		return max_t(s64, dialect->gap, min_t(s64, dialect->timeout, LIKELY_MS)) +
		       prober->latency;
	return max_t(s64, on_wire + TURNAROUND_MS, SWEEP_MS / dialect->n_plan - on_wire);
}

static void take_turn(struct prober *prober, struct dialect *dialect)
{
	const int id = dialect->plan[dialect->n_done++];
	const struct clash clash = find_clash(prober, dialect, id);
	struct wire *wire = &prober->wire;
	uint8_t frame[PANEL_FRAME_MAX];
	const size_t len = dialect_frame(dialect, id, &dialect->query, frame);
	const int64_t patience = patience_for(prober, dialect, id, len);

	dialect_send(prober, dialect, frame, len);
	dialect->patient_until = wire->sent_at + patience;
	dialect->planned += wire_time(wire, len) + patience;
	if (dialect->slow)
		dialect_pause(prober, dialect, wire->sent_at);
	if (id != PANEL_ID_NONE)
		dialect->asked[id] = true;
	if (is_likely(prober, dialect, id) && dialect->n_done <= 2)
		hear(prober, wire->sent_at + ALONE_MS);
	if (!clash.victim)
		return;
	if (clash.closer.len) {
		hear(prober, min_t(s64, dialect->patient_until, wire->sent_at + ALONE_MS));
		if (prober->dialect != dialect)
			wire_write(wire, clash.closer.data, clash.closer.len);
	}
	dialect_pause(prober, clash.victim, wire->sent_at);
}

static void show_progress(const struct prober *prober)
{
	size_t done = 0, all = 0;

	for (size_t i = 0; i < prober->n_dialects; i++) {
		done += prober->dialects[i].n_done;
		all += prober->dialects[i].n_plan;
	}
	if (prober->request->progress)
		progress("Looking for a display: query %zu of %zu", done, all);
}

static bool is_hopeless(const struct prober *prober)
{
	return prober->wire.error ||
	       (!prober->wire.mirror && !prober->request->n_ids &&
		wire_now() - prober->wire.started_at > GARBAGE_MS + prober->latency);
}

static void sweep(struct prober *prober)
{
	struct wire *wire = &prober->wire;
	struct dialect *dialect;
	int64_t turn = 0;

	while ((dialect = choose(prober, &turn))) {
		if (hear(prober, max_t(s64, turn, wire->sent_at)) || is_hopeless(prober))
			return;
		take_turn(prober, dialect);
		show_progress(prober);
	}
	for (size_t i = 0; i < prober->n_dialects; i++) {
		dialect = &prober->dialects[i];
		hear(prober, dialect->patient_until);
		/* However short the search was, its first query gets the whole time-out. */
		hear(prober, wire->started_at + dialect->timeout + prober->latency);
	}
}

void prober_search(struct prober *prober, int *id, struct tally *tally)
{
	for (size_t i = 0; i < prober->n_dialects; i++)
		make_plan(prober, &prober->dialects[i]);
	sweep(prober);
	if (!prober->dialect)
		return;
	*id = last_asked(prober->dialect);
	*tally = *id == PANEL_ID_NONE ? prober_hear_crowd(prober) :
					tally_of(prober, prober->dialect);
	/* The answer was slow, and those to the queries after it may be on their way. */
	if (!tally->answers)
		wire_settle(&prober->wire, ALONE_MS, prober->dialect->timeout);
	dialect_pause(prober, prober->dialect, prober->wire.heard_at);
	if (prober->request->latency_ms && (tally->answers || tally->others))
		prober_try_connection(prober, tally->other_id > 0 ? tally->other_id : *id);
}
