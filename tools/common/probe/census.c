// SPDX-License-Identifier: GPL-2.0
/* Which addresses answer, once the protocol is known. */
#include "prober.h"

/* A chain is taken to end after this many unused addresses, which allows for 11, 12, 21, 22. */
#define MISSES_MAX 10
#define LOOK_MS 20
#define HASTY_MARGIN_MS 60
#define CONFIRM_TRIES 3
/* Where each question costs a long gap, no more displays than this are asked for their power. */
#define POWER_ASKED_MAX 4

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

static void mark_present(struct prober *prober, int id)
{
	prober->present[id] = true;
	prober->n_present++;
}

static void welcome(struct prober *prober, int id, const struct tally *power)
{
	struct identity identity;

	if (id != PANEL_ID_NONE)
		mark_present(prober, id);
	/* The one display that answered without an address has now shown its address. */
	if (prober->identified && prober->unaddressed && prober->n_present == 1)
		return;
	identity = prober_identify(prober, id, power);
	prober->any_on |= !identity.standby;
	prober->any_power_known |= identity.power_known;
	note_identity(prober, id, &identity);
}

/* How long to wait at an address that is probably unused. */
static int64_t patience_of(const struct dialect *dialect)
{
	return min_t(s64, dialect->timeout, PATIENCE_MS);
}

static bool is_wanted(const struct prober *prober, int id)
{
	const struct probe_request *request = prober->request;

	return id >= prober->dialect->id_min && id <= prober->dialect->id_max &&
	       !prober->present[id] &&
	       (!request->n_ids || memchr(request->ids, id, request->n_ids));
}

static struct tally ask(struct prober *prober, int id, const struct disp_payload *query,
			int64_t patience)
{
	prober_progress(prober, "at ID %d, %u found", id, prober->n_present);
	prober->dialect->asked[id] = true;
	prober->searched_to = max_t(int, prober->searched_to, id);
	return prober_ask(prober, id, query, patience);
}

static bool is_of_the_same_model(const struct identity *known, const struct tally *tally)
{
	if (tally->refused)
		return false;
	if (known->proof->is_fallback)
		return payload_equal(&known->reply, &tally->reply);
	return disp_ident_matches(known->model, known->proof, tally->reply.data, tally->reply.len);
}

/* In a long and slow chain, one question must show both that it is there and what it is. */
static struct tally call(struct prober *prober, int id, int64_t patience)
{
	const struct identity *known = &prober->identity;
	struct tally tally;

	if (prober->dialect->slow && known->proof &&
	    prober->n_present >= (prober->any_on ? 2 : POWER_ASKED_MAX)) {
		tally = ask(prober, id, &known->proof->query, patience);
		if (!tally.answers)
			return tally;
		if (is_of_the_same_model(known, &tally)) {
			mark_present(prober, id);
			return tally;
		}
	}
	tally = ask(prober, id, &prober->dialect->query, patience);
	if (tally.answers)
		welcome(prober, id, &tally);
	return tally;
}

static void visit(struct prober *prober, int id, int64_t patience)
{
	const struct tally tally = call(prober, id, patience);

	/* An answer that came too late for its own turn. */
	if (tally.others && is_wanted(prober, tally.other_id))
		call(prober, tally.other_id, prober->dialect->timeout);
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
	/* A reply may have come twice or amid noise, and a refusal be meant for others' bytes. */
	if (is_crowd(&tally) || tally.refused)
		tally = ask_everyone(prober);
	for (int i = 0; i < CONFIRM_TRIES && tally.is_bare && tally.refused; i++) {
		/* It has a refusal to make for each line that it was sent, and may be slow. */
		wire_settle(&prober->wire, PATIENCE_MS, prober->dialect->timeout);
		tally = ask_everyone(prober);
	}
	prober->unaddressed = tally.answers == 1 ||
			      (tally.answers && !prober->dialect->codec->max_id);
	prober->stranger = !tally.answers && met_stranger(prober);
	prober->crowded = is_crowd(&tally) && !prober->stranger && prober->dialect->codec->max_id;
	if (prober->unaddressed && !prober->n_present)
		welcome(prober, PANEL_ID_NONE, &tally);
}

static int lowest_present(const struct prober *prober)
{
	const bool *lowest = memchr(prober->present, true, ID_SLOTS);

	return lowest ? (int)(lowest - prober->present) : prober->dialect->id_min;
}

/* Asks from the lowest address in use, by @step, until @most in a row are unused. */
static void scan_towards(struct prober *prober, int step, int most)
{
	const struct dialect *dialect = prober->dialect;
	int misses = 0;

	for (int id = lowest_present(prober);
	     id >= dialect->id_min && id <= dialect->id_max && misses < most; id += step) {
		if (!dialect->asked[id] && is_wanted(prober, id) && !prober->wire.error)
			visit(prober, id, patience_of(dialect));
		/* Unused addresses between two that are in use are not the end of the chain. */
		if (prober->present[id] ||
		    (step > 0 && memchr(prober->present + id, true, ID_SLOTS - id)))
			misses = 0;
		else
			misses++;
	}
}

/* The first display that was heard need not be the first of its chain. */
static void scan(struct prober *prober, int most)
{
	scan_towards(prober, -1, most);
	scan_towards(prober, 1, most);
}

/* Several displays are known to be there, so the search goes on until two are found. */
static void find_crowd(struct prober *prober)
{
	const struct dialect *dialect = prober->dialect;

	for (int id = dialect->id_min; id <= dialect->id_max && prober->n_present < 2; id++)
		if (!dialect->asked[id] && !prober->wire.error)
			visit(prober, id, patience_of(dialect));
}

/* Asks these addresses in quick succession. True if anything at all comes of it. */
static bool is_anyone_else(struct prober *prober, int first, int last, int64_t patience)
{
	const struct dialect *dialect = prober->dialect;
	struct wire *wire = &prober->wire;
	struct tally tally;

	prober_rest(prober);
	for (int id = first; id <= last; id++) {
		if (dialect->asked[id])
			continue;
		prober_send(prober, id, &dialect->query);
		while (wire_listen(wire, wire->sent_at + LOOK_MS))
			;
	}
	while (wire_listen(wire, wire->sent_at + patience + prober->latency))
		;
	prober->searched_to = max_t(int, prober->searched_to, last);
	dialect_pause(prober, dialect, wire->heard_at);
	tally = wire_tally(wire, dialect->codec, PANEL_ID_ALL, &dialect->query);
	return tally.others || tally.junk;
}

/*
 * Whether a display has neighbours must be settled quickly. So an address gets a
 * few times what the first display needed, and stays open for a proper scan. With
 * a gap to keep there is time for one such try alone.
 */
static void look_for_second(struct prober *prober)
{
	struct dialect *dialect = prober->dialect;
	const int64_t hasty = min_t(s64, 3 * prober->round_trip + HASTY_MARGIN_MS,
				    dialect->timeout);
	const int first = max_t(int, lowest_present(prober) - MISSES_MAX, dialect->id_min);
	const int last = min_t(int, lowest_present(prober) + MISSES_MAX, dialect->id_max);

	if (!dialect->slow && !is_anyone_else(prober, first, last, hasty))
		return;
	for (int id = first; id <= last && prober->n_present < 2; id++) {
		if (dialect->asked[id] || prober->wire.error)
			continue;
		visit(prober, id, hasty);
		dialect->asked[id] = prober->present[id];
		if (dialect->slow)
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
	} else if (first == id && tally->answers && !tally->refused && dialect->slow) {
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

static void take_census(struct prober *prober, int id, const struct tally *tally)
{
	const bool can_go_without = prober->dialect->codec->unaddressed;

	take_first(prober, id, tally);
	if (prober->request->lone_protocol || !prober->dialect->codec->max_id)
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
	if (prober->n_present > 1 || (prober->n_present && can_go_without && !prober->unaddressed))
		scan(prober, MISSES_MAX);
}

bool prober_census(struct prober *prober, int id, const struct tally *tally)
{
	take_census(prober, id, tally);
	return prober->identified || prober->stranger || prober->crowded;
}
