// SPDX-License-Identifier: GPL-2.0
/*
 * The search for a first answer. A full time-out for each address of each
 * protocol at each speed would take hours. But a display ignores what is not for
 * it, and an answer names its sender. So the protocols take turns in each other's
 * pauses, and the unlikely addresses are asked as fast as the line carries them.
 * Nothing is sent while an answer is coming in.
 */
#include "line/port.h"
#include "prober.h"

/* The likeliest addresses have the line to themselves for this long. */
#define ALONE_MS 80
/* The next in their protocol waits no longer than this, whatever its time-out. */
#define LIKELY_MS 500
/* The same in the quick look at other speeds; and the wait at the end of every pass. */
#define GLANCE_MS 300
/* Lets the answers of neighbours pass each other. */
#define SPACING_MS 11
/* A stream is written this far ahead, so that a busy machine leaves no holes in it. */
#define AHEAD_MS 20
#define YIELD_MAX_MS 100
/* More bytes than this without an answer in them: the speed is wrong, or it is no display. */
#define NOISE_MAX 64
/* Answers that do not come again, after which the search gives up. */
#define FALSE_ALARMS_MAX 3
/* Below this speed, asking every address takes too long. */
#define SWEEP_BAUD_MIN 4800

struct pass {
	struct prober *prober;
	/* The first turn that may not have been taken. */
	size_t next;
	/* How much had been heard at its start. */
	size_t heard;
	int64_t patience;
	bool rewound;
};

static struct tally tally_of(const struct prober *prober, const struct dialect *dialect)
{
	return wire_tally(&prober->wire, dialect->codec, dialect->last_id, &dialect->query);
}

static bool is_power(const struct prober *prober, const struct dialect *dialect,
		     const struct tally *tally)
{
	bool standby;

	for (size_t i = 0; i < prober->n_models; i++)
		if (dialect_reads_power(dialect, prober->models[i], tally, &standby))
			return true;
	return false;
}

/* Of the dialects that find an answer in what has come, the one that leaves the least over. */
static struct dialect *find_answered(struct prober *prober)
{
	struct dialect *best = NULL;
	size_t least = SIZE_MAX;
	bool chatter = false;

	for_each_dialect(dialect, prober) {
		const struct tally tally = tally_of(prober, dialect);

		/* In some protocols any line of text has the form of a reply. */
		if (tally.is_bare && !tally.refused && !is_power(prober, dialect, &tally)) {
			chatter = true;
		} else if ((tally.answers || tally.others) && tally.junk < least) {
			best = dialect;
			least = tally.junk;
		}
	}
	if (chatter && !best)
		wire_forget(&prober->wire);
	return best;
}

/* Listens until @deadline, or a little longer while bytes are coming. True on an answer. */
static bool hear_answer(struct prober *prober, int64_t deadline)
{
	struct wire *wire = &prober->wire;
	int64_t until = deadline = max_t(s64, deadline, wire_now());

	while (!prober->dialect && wire_listen(wire, until)) {
		if (wire->mirror)
			continue;
		prober->dialect = find_answered(prober);
		until = clamp_t(s64, wire->heard_at + WIRE_PIECE_MS, deadline,
				deadline + YIELD_MAX_MS);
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
	for_each_dialect(dialect, prober) {
		if (dialect->last_id != PANEL_ID_NONE || !dialect->codec->max_id ||
		    prober->wire.heard_at > dialect->patient_until + YIELD_MAX_MS)
			continue;
		if (!hear_answer(prober, wire_now() + ALONE_MS))
			prober->dialect = dialect;
		return true;
	}
	return false;
}

/* Hands an answer to the census. True if that ends the search. */
static bool follow_up(struct prober *prober)
{
	struct dialect *dialect = prober->dialect;
	struct wire *wire = &prober->wire;
	const int id = dialect->last_id;
	const struct tally tally = id == PANEL_ID_NONE ? prober_hear_crowd(prober) :
							 tally_of(prober, dialect);

	/* The answer was slow, and those to the queries after it may be on their way. */
	if (!tally.answers) {
		while (wire_listen(wire, wire->sent_at))
			;
		wire_settle(wire, ALONE_MS, dialect->timeout);
	}
	dialect_pause(prober, dialect, wire->heard_at);
	if (prober->request->latency_ms && (tally.answers || tally.others))
		prober_try_connection(prober, tally.other_id > 0 ? tally.other_id : id);
	if (prober_census(prober, id, &tally) || ++prober->false_alarms == FALSE_ALARMS_MAX)
		return true;
	wire_forget(wire);
	prober->dialect = NULL;
	return false;
}

/* Listens until @deadline. True if the search is over. */
static bool attend(struct prober *prober, int64_t deadline)
{
	return (hear(prober, deadline) && follow_up(prober)) || prober->wire.error;
}

static int64_t due_at(const struct turn *turn)
{
	const int64_t at = max_t(s64, turn->dialect->ready_at, turn->dialect->patient_until);

	return turn->victim ? max_t(s64, at, turn->victim->ready_at) : at;
}

/* The first turn that is due, or else the one that will be soonest. NULL once all are taken. */
static struct turn *choose(struct pass *pass)
{
	const struct prober *prober = pass->prober;
	const int64_t now = max_t(s64, wire_now(), prober->wire.sent_at);
	const bool noisy = !prober->wire.mirror &&
			   prober->wire.total_heard - pass->heard > NOISE_MAX;
	struct turn *best = NULL;

	while (pass->next < prober->n_turns && prober->turns[pass->next].taken_at)
		pass->next++;
	for (size_t i = pass->next; i < prober->n_turns && (!best || due_at(best) > now); i++) {
		struct turn *turn = &prober->turns[i];

		if (!turn->taken_at && (!noisy || turn->pace == PACE_PATIENT) &&
		    (!best || due_at(turn) < due_at(best)))
			best = turn;
	}
	return best;
}

/* Returns until when the line is to be left alone. */
static int64_t take_turn(struct pass *pass, struct turn *turn)
{
	static const int64_t holds[] = {
		[PACE_PATIENT] = ALONE_MS,
		[PACE_SPACED] = SPACING_MS,
		[PACE_STREAM] = -AHEAD_MS,
	};
	struct prober *prober = pass->prober;
	struct dialect *dialect = turn->dialect;
	struct wire *wire = &prober->wire;
	uint8_t room[PANEL_FRAME_MAX];

	wire->untraced = turn->pace == PACE_STREAM;
	stream_send(&prober->stream, &dialect->parser,
		    dialect_frame(dialect, turn->id, &dialect->query, room));
	wire->untraced = false;
	turn->taken_at = wire->sent_at;
	dialect->last_id = turn->id;
	dialect->turns_left--;
	if (dialect->slow)
		dialect_pause(prober, dialect, wire->sent_at);
	if (turn->pace == PACE_PATIENT) {
		const int64_t patience = prober->n_dialects == 1 && prober->request->n_ids ?
						 dialect->timeout :
						 min_t(s64, dialect->timeout, pass->patience);

		dialect->patient_until = wire->sent_at + max_t(s64, dialect->gap, patience) +
					 prober->latency;
		if (turn->id != PANEL_ID_NONE)
			dialect->asked[turn->id] = true;
	}
	if (turn->victim && turn->victim->turns_left > 0) {
		stream_close(&prober->stream, &turn->victim->parser);
		dialect_pause(prober, turn->victim, wire->sent_at);
	}
	return wire->sent_at + holds[turn->pace];
}

/* In a stream, the answers of a chain run into each other. So that stretch is asked again. */
static void rewind_stream(struct pass *pass)
{
	struct prober *prober = pass->prober;
	const int64_t since = prober->wire.heard_at - LIKELY_MS;

	pass->rewound = true;
	if (hear(prober, wire_now() + GLANCE_MS))
		return;
	pass->heard = prober->wire.total_heard;
	pass->next = 0;
	for (struct turn *turn = prober->turns; turn < prober->turns + prober->n_turns; turn++) {
		if (turn->taken_at <= since)
			continue;
		turn->taken_at = 0;
		turn->pace = PACE_SPACED;
	}
}

/* Of all speeds, the one at which the most sense came back is reported. */
static void keep_verdict(struct prober *prober)
{
	struct verdict verdict = evidence_weigh(&prober->wire.evidence);

	verdict.baud = prober->wire.baud;
	if (verdict.outcome > prober->verdict.outcome)
		prober->verdict = verdict;
}

static void set_speed(struct prober *prober, unsigned int baud)
{
	if (baud == prober->wire.baud)
		return;
	keep_verdict(prober);
	wire_set_baud(&prober->wire, baud);
	stream_lose_track(&prober->stream);
	for_each_dialect(dialect, prober) {
		memset(dialect->asked, 0, sizeof(dialect->asked));
		dialect->last_id = dialect_no_id(dialect);
	}
}

/* Asks the dialects whose interest in @baud is at least @interest. True if the search is over. */
static bool run_pass(struct prober *prober, unsigned int baud, enum interest interest,
		     enum reach reach)
{
	struct wire *wire = &prober->wire;
	struct pass pass = {
		.prober = prober,
		.patience = prober->request->n_ids && !interest ? PATIENCE_MS :
			    reach == REACH_LIKELY		? GLANCE_MS :
								  LIKELY_MS,
	};
	int64_t until = 0;
	struct turn *turn;

	for_each_dialect(dialect, prober)
		dialect->in_pass = dialect_interest(prober, dialect, baud) >= interest;
	prober_plan(prober, reach);
	if (!prober->n_turns)
		return false;
	set_speed(prober, baud);
	pass.heard = wire->total_heard;
	for (size_t n = 1; (turn = choose(&pass)); n++) {
		const bool was_clean = wire->mirror;

		prober_progress(prober, "at %u baud: query %zu of %zu", baud,
				min_t(size_t, n, prober->n_turns), prober->n_turns);
		if (due_at(turn) > wire->sent_at && attend(prober, due_at(turn)))
			return true;
		if (attend(prober, take_turn(&pass, turn)))
			return true;
		if (turn->pace == PACE_STREAM && was_clean && !wire->mirror && !pass.rewound)
			rewind_stream(&pass);
	}
	for_each_dialect(dialect, prober)
		until = max_t(s64, until, dialect->patient_until);
	return attend(prober, max_t(s64, until, wire->sent_at + GLANCE_MS + prober->latency));
}

/* A sound frame or a text that we know shows that the speed is right. A plug echoes any. */
static bool is_speed_open(struct prober *prober)
{
	const struct verdict *verdict = &prober->verdict;

	keep_verdict(prober);
	return prober->request->other_speeds &&
	       (verdict->outcome < PROBE_LOOPBACK ||
		(verdict->outcome == PROBE_FOREIGN && !verdict->foreign.remedy));
}

/* One pass at each speed but the first. */
static bool run_elsewhere(struct prober *prober, enum interest interest, enum reach reach)
{
	static const unsigned int speeds[] = {
		9600, 38400, 115200, 19200, 57600, 4800, 2400, 1200
	};

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		const unsigned int baud = speeds[i];

		if (baud == prober->first_baud || (reach == REACH_ALL && baud < SWEEP_BAUD_MIN))
			continue;
		/* A faster line costs little, so any display is looked for there. */
		if (run_pass(prober, baud,
			     reach == REACH_LOW && baud >= PORT_DEFAULT_BAUD ? INTEREST_NONE :
									       interest,
			     reach))
			return true;
	}
	return false;
}

static bool run_passes(struct prober *prober)
{
	const struct probe_request *request = prober->request;
	const unsigned int baud = prober->first_baud;

	if (run_pass(prober, baud, INTEREST_PORT, REACH_LIKELY) ||
	    run_pass(prober, baud, INTEREST_NONE, REACH_LOW) ||
	    (is_speed_open(prober) && run_elsewhere(prober, INTEREST_EARLY, REACH_LIKELY)))
		return true;
	if (request->quick)
		return false;
	/* The first try may have been lost, or the display may have got its power since. */
	if (run_pass(prober, baud, INTEREST_NONE, REACH_ALL) ||
	    run_pass(prober, baud, INTEREST_NONE, REACH_AGAIN))
		return true;
	return is_speed_open(prober) &&
	       (run_elsewhere(prober, INTEREST_LISTED, REACH_LOW) ||
		(!request->n_ids && run_elsewhere(prober, INTEREST_LISTED, REACH_ALL)));
}

/* The ID whose query in @dialect ends in @byte, or PANEL_ID_NONE. */
static int find_ending(const struct dialect *dialect, uint8_t byte)
{
	uint8_t room[PANEL_FRAME_MAX];

	for (int id = dialect->id_min; id <= dialect->id_max; id++) {
		const struct panel_span frame = dialect_frame(dialect, id, &dialect->query, room);

		if (frame.len && frame.data[frame.len - 1] == byte)
			return id;
	}
	return PANEL_ID_NONE;
}

/*
 * A display that was silent may still be attached. What ends one protocol's frame
 * starts one where any byte does, so the last word is a frame that suits both.
 */
static void leave_in_step(struct prober *prober)
{
	struct dialect *counted = NULL, *terminated = NULL;
	uint8_t room[PANEL_FRAME_MAX];
	int id = PANEL_ID_NONE;

	for_each_dialect(dialect, prober) {
		if (dialect->parser.starts.len)
			stream_close(&prober->stream, &dialect->parser);
		else if (dialect->parser.end.len)
			terminated = dialect;
		else if (!counted)
			counted = dialect;
	}
	if (counted && terminated && terminated->parser.end.len == 1)
		id = find_ending(counted, terminated->parser.end.data[0]);
	if (id != PANEL_ID_NONE && !prober->request->n_ids)
		stream_send(&prober->stream, &counted->parser,
			    dialect_frame(counted, id, &counted->query, room));
	else if (counted)
		stream_close(&prober->stream, &counted->parser);
	if (terminated)
		stream_close(&prober->stream, &terminated->parser);
}

void prober_search(struct prober *prober)
{
	struct wire *wire = &prober->wire;
	int64_t until = 0;

	prober->first_baud = wire->baud;
	prober->verdict = (struct verdict){ .outcome = PROBE_SILENT, .baud = wire->baud };
	if (!run_passes(prober)) {
		set_speed(prober, prober->first_baud);
		leave_in_step(prober);
		/* However short the search was, its first query gets the whole time-out. */
		for_each_dialect(dialect, prober)
			until = max_t(s64, until,
				      wire->started_at + dialect->timeout + prober->latency);
		attend(prober, max_t(s64, until, wire->sent_at + ALONE_MS));
	}
	if (!prober->identified)
		keep_verdict(prober);
}
