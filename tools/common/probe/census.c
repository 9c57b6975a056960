// SPDX-License-Identifier: GPL-2.0
/* Which addresses answer, once the protocol is known. */
#include "cli/output.h"
#include "prober.h"

/* A chain is taken to end after this many unused addresses, which allows for 11, 12, 21, 22. */
#define MISSES_MAX 10
/* The time for finding a display and for looking beside it, and what one such look takes. */
#define LONE_MS 3200
#define LOOK_MS 200
#define HASTY_MARGIN_MS 60
#define CONFIRM_TRIES 3

static void note_identity(struct prober *prober, int id, const struct identity *identity)
{
	const struct disp_model *known = prober->identity.model;

	if (!prober->identified || (!known && prober->identity.standby)) {
		prober->identity = *identity;
		prober->identity_id = id;
		prober->identified = true;
	} else if (identity->model != known && (identity->model || !identity->standby)) {
		prober->odd = *identity;
		prober->odd_id = id;
		prober->mixed = true;
	}
}

static void welcome(struct prober *prober, int id, const struct tally *power)
{
	struct identity identity;

	if (id != PANEL_ID_NONE) {
		prober->present[id] = true;
		prober->n_present++;
	}
	/* The one display that answered without an address has now shown its address. */
	if (prober->identified && prober->unaddressed && prober->n_present == 1)
		return;
	identity = prober_identify(prober, id, power);
	prober->any_on |= !identity.standby;
	prober->any_power_known |= identity.power_known;
	note_identity(prober, id, &identity);
}

static bool is_wanted(const struct prober *prober, int id)
{
	const struct probe_request *request = prober->request;

	return id >= prober->dialect->id_min && id <= prober->dialect->id_max &&
	       !prober->present[id] &&
	       (!request->n_ids || memchr(request->ids, id, request->n_ids));
}

static struct tally ask_power(struct prober *prober, int id, int64_t patience)
{
	struct tally tally;

	if (prober->request->progress)
		progress("Looking for displays: ID %d, %u found", id, prober->n_present);
	tally = prober_ask(prober, id, &prober->dialect->query, patience);
	prober->dialect->asked[id] = true;
	prober->searched_to = max_t(int, prober->searched_to, id);
	if (tally.answers)
		welcome(prober, id, &tally);
	return tally;
}

static void visit(struct prober *prober, int id, int64_t patience)
{
	const struct tally tally = ask_power(prober, id, patience);

	/* An answer that came too late for its own turn. */
	if (tally.others && is_wanted(prober, tally.other_id))
		ask_power(prober, tally.other_id, prober->dialect->timeout);
}

static struct tally ask_everyone(struct prober *prober)
{
	prober_ask(prober, PANEL_ID_NONE, &prober->dialect->query, prober->dialect->timeout);
	return prober_hear_crowd(prober);
}

static bool is_crowd(const struct tally *tally)
{
	return tally->answers > 1 || (!tally->answers && tally->junk);
}

/* Text, or a frame that answers nothing, has just come. No address will do better. */
static bool met_stranger(const struct prober *prober)
{
	const enum probe_outcome outcome = evidence_weigh(&prober->wire.evidence).outcome;

	return !prober->identified && prober->wire.n_heard &&
	       (outcome == PROBE_FOREIGN || outcome == PROBE_NO_MODEL);
}

static void take_unaddressed(struct prober *prober, struct tally tally)
{
	/* A reply that came twice, or a burst of noise, is not worth a search of all addresses. */
	if (is_crowd(&tally))
		tally = ask_everyone(prober);
	prober->unaddressed = tally.answers == 1;
	prober->stranger = !tally.answers && met_stranger(prober);
	prober->crowded = is_crowd(&tally) && !prober->stranger;
	if (prober->unaddressed && !prober->n_present)
		welcome(prober, PANEL_ID_NONE, &tally);
}

/* Asks upwards until @most addresses in a row are unused. */
static void scan(struct prober *prober, int most)
{
	const struct dialect *dialect = prober->dialect;
	int misses = 0;

	for (int id = dialect->id_min; id <= dialect->id_max && misses < most; id++) {
		if (!dialect->asked[id] && is_wanted(prober, id) && !prober->wire.error)
			visit(prober, id, dialect->patience);
		/* Unused addresses below one that is in use are not the end of the chain. */
		misses = memchr(prober->present + id, true, ID_SLOTS - id) ? 0 : misses + 1;
	}
}

/* Several displays are known to be there, so the search goes on until two are found. */
static void find_crowd(struct prober *prober)
{
	const struct dialect *dialect = prober->dialect;

	for (int id = dialect->id_min; id <= dialect->id_max && prober->n_present < 2; id++)
		if (!dialect->asked[id] && !prober->wire.error)
			visit(prober, id, dialect->patience);
}

/*
 * Whether a display has neighbours must be settled within the 5 s. So an address
 * gets a few times what the first display needed, and stays open for a proper
 * scan. With a gap to keep there is time for one such try alone.
 */
static void look_for_second(struct prober *prober)
{
	struct dialect *dialect = prober->dialect;
	const int64_t hasty = 3 * prober->round_trip + HASTY_MARGIN_MS;
	/* By the plan and not by the clock, so that a busy machine finds the same displays. */
	const int64_t left = dialect->slow ?
				     0 :
				     LONE_MS + prober->request->latency_ms - dialect->planned;
	const int64_t most = clamp_t(s64, left / LOOK_MS, 1, MISSES_MAX);
	int misses = 0;

	for (int id = dialect->id_min; id <= dialect->id_max && prober->n_present < 2; id++) {
		if (dialect->asked[id] || prober->wire.error)
			continue;
		visit(prober, id, min_t(s64, hasty, dialect->timeout));
		dialect->asked[id] = prober->present[id];
		if (!prober->present[id] && ++misses == most)
			return;
	}
}

/* Makes what it can of the answer that ended the search. */
static void take_first(struct prober *prober, int id, const struct tally *tally)
{
	struct dialect *dialect = prober->dialect;
	const int first = tally->others && tally->other_id >= 0 ? tally->other_id : id;

	/* From there on, the search may not have waited for the answers. */
	for (int i = first; first >= 0 && i <= dialect->id_max; i++)
		dialect->asked[i] = false;
	if (id == PANEL_ID_NONE && first == id) {
		take_unaddressed(prober, *tally);
	} else if (first == id && tally->answers && dialect->slow) {
		dialect->asked[id] = true;
		prober->searched_to = id;
		welcome(prober, id, tally);
	} else if (first >= 0 && tally_is_anonymous(tally)) {
		dialect->asked[first] = true;
	} else {
		/* It has answered once, so one lost frame must not rule it out. */
		for (int i = 0; i < CONFIRM_TRIES && is_wanted(prober, first); i++)
			visit(prober, first, dialect->timeout);
	}
}

void prober_census(struct prober *prober, int id, const struct tally *tally)
{
	const bool can_go_without = prober->dialect->codec->unaddressed;

	take_first(prober, id, tally);
	if (prober->request->lone_protocol)
		return;
	if (prober->request->n_ids) {
		scan(prober, ID_SLOTS);
		if (can_go_without && !prober->identified)
			take_unaddressed(prober, ask_everyone(prober));
		return;
	}
	if (!prober->crowded && prober->identified)
		look_for_second(prober);
	if (can_go_without && prober->n_present < 2 && !prober->unaddressed && !prober->crowded)
		take_unaddressed(prober, ask_everyone(prober));
	if (prober->stranger)
		return;
	if (prober->crowded)
		find_crowd(prober);
	if (prober->n_present > 1 || !(can_go_without ? prober->unaddressed : prober->n_present))
		scan(prober, MISSES_MAX);
}
