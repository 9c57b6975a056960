// SPDX-License-Identifier: GPL-2.0
/* Which addresses one pass of the search asks, and in what order. */
#include "cli/output.h"
#include "prober.h"

/* A frame that a query starts in another protocol counts against that protocol's gap. */
static struct dialect *find_victim(struct prober *prober, const struct dialect *dialect, int id)
{
	uint8_t room[PANEL_FRAME_MAX];
	const struct panel_span frame = dialect_frame(dialect, id, &dialect->query, room);

	for_each_dialect(other, prober)
		if (other->slow && !same_protocol(other->codec, dialect->codec) &&
		    parser_is_started_by(&other->parser, frame))
			return other;
	return NULL;
}

static void add(struct prober *prober, struct dialect *dialect, int id, enum pace pace)
{
	if (!dialect->in_pass ||
	    (id == PANEL_ID_NONE ? !dialect->codec->unaddressed :
				   id < dialect->id_min || id > dialect->id_max))
		return;
	APPEND(prober->turns, prober->n_turns,
	       ((struct turn){
		       .dialect = dialect,
		       .victim = find_victim(prober, dialect, id),
		       .id = id,
		       .pace = pace,
	       }));
	dialect->turns_left++;
}

static bool has_ids(const struct prober *prober, const struct dialect *dialect)
{
	return dialect->codec->max_id && !prober->request->lone_protocol;
}

/* Displays are delivered with ID 1, or with 0 where that is an ID. */
static int last_likely(const struct dialect *dialect)
{
	return max_t(int, dialect->id_min, 1);
}

/* An address first, since a chain should not be asked without one. */
static void plan_likely(struct prober *prober, struct dialect *dialect, enum reach reach)
{
	const struct probe_request *request = prober->request;

	if (!has_ids(prober, dialect)) {
		/* A sleeping display may lose the first frame. */
		if (reach == REACH_LOW)
			add(prober, dialect, PANEL_ID_NONE, PACE_PATIENT);
	} else if (request->n_ids) {
		add(prober, dialect, request->ids[0], PACE_PATIENT);
	} else if (dialect->codec->unaddressed) {
		add(prober, dialect, dialect->id_min + (reach == REACH_AGAIN), PACE_PATIENT);
	} else {
		for (int id = dialect->id_min; id <= last_likely(dialect); id++)
			add(prober, dialect, id, PACE_PATIENT);
	}
	add(prober, dialect, PANEL_ID_NONE, PACE_PATIENT);
}

/* Where a lone display answers without an address, there is no need to try them all. */
static void plan_range(struct prober *prober, struct dialect *dialect, int last, enum pace pace)
{
	if (!has_ids(prober, dialect) || dialect->codec->unaddressed || prober->request->n_ids)
		return;
	last = min_t(int, last, dialect->search_to);
	if (dialect->slow)
		last = min_t(int, last, LOW_IDS);
	for (int id = dialect->id_min; id <= last; id++)
		add(prober, dialect, id, pace);
}

static void plan_given(struct prober *prober)
{
	for (size_t i = 1; i < prober->request->n_ids; i++)
		for_each_dialect(dialect, prober)
			if (has_ids(prober, dialect))
				add(prober, dialect, prober->request->ids[i], PACE_PATIENT);
}

/*
 * Those with a long gap take longest, so they start. A protocol for the network
 * alone may expect a connection without stray bytes. Those without a start byte or
 * a terminator are the hardest to get back in step.
 */
static int urgency(const struct dialect *dialect)
{
	if (dialect->slow || dialect->network_only)
		return 2;
	return !dialect->parser.starts.len && !dialect->parser.end.len;
}

void prober_plan(struct prober *prober, enum reach reach)
{
	prober->n_turns = 0;
	for_each_dialect(dialect, prober)
		dialect->turns_left = 0;
	if (reach == REACH_ALL) {
		plan_given(prober);
		for_each_dialect(dialect, prober)
			plan_range(prober, dialect, UINT8_MAX, PACE_STREAM);
		return;
	}
	for (int level = 2; level >= 0; level--)
		for_each_dialect(dialect, prober)
			if (urgency(dialect) == level)
				plan_likely(prober, dialect, reach);
	if (reach == REACH_LOW)
		for_each_dialect(dialect, prober)
			plan_range(prober, dialect, LOW_IDS, PACE_SPACED);
}
