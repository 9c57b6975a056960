/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The steps of a probe: a search for any answer in every protocol, then a census
 * of the addresses in the one that was answered, which asks each for its model.
 */
#ifndef PANELCTL_PROBER_H
#define PANELCTL_PROBER_H

#include "cli/output.h"
#include "stream.h"

/* An array of this size takes any address as its index. */
#define ID_SLOTS (UINT8_MAX + 1)
/* Most displays that have been given an address have one up to this. */
#define LOW_IDS 10
/* A time-out allows for the slowest command. The power query takes no longer than this. */
#define PATIENCE_MS 1000

/* One way to ask "are you on?", which several models may share. */
struct dialect {
	const struct panel_codec *codec;
	struct disp_payload query;
	struct parser parser;
	/* The widest range and the longest times of all models of the protocol. */
	int id_min, id_max;
	int64_t timeout, gap;
	/* The gap is so long that it must be kept after an unanswered query too. */
	bool slow;
	bool network_only;
	/* The highest address that the search tries unasked. */
	int search_to;

	/* Nothing that the protocol's displays would take for a frame goes out before this. */
	int64_t ready_at;
	/* Addresses that need not be asked again. */
	bool asked[ID_SLOTS];

	/* It takes part in this pass of the search, which still has so many queries for it. */
	bool in_pass;
	int turns_left;
	/* The last query of the search, which is not given up before @patient_until. */
	int last_id;
	int64_t patient_until;
};

#define for_each_dialect(pos, prober)                  \
	for (struct dialect *pos = (prober)->dialects; \
	     pos < (prober)->dialects + (prober)->n_dialects; pos++)

/* What the model files of a dialect say about a speed. */
enum interest {
	INTEREST_NONE,
	INTEREST_LISTED,
	/* Displays are delivered with it. */
	INTEREST_EARLY,
	/* Speed is no matter, since this is their own TCP port. */
	INTEREST_PORT,
};

/* The addresses of one pass of the search. */
enum reach {
	/* Those that displays are delivered with. */
	REACH_LIKELY,
	/* Those, once more. */
	REACH_AGAIN,
	/* Those, and the others up to LOW_IDS. */
	REACH_LOW,
	REACH_ALL,
};

enum pace {
	/* Its answer is waited for. */
	PACE_PATIENT,
	/* The next query follows shortly, or at once. */
	PACE_SPACED,
	PACE_STREAM,
};

/* One query of the search. */
struct turn {
	struct dialect *dialect;
	/* A dialect with a long gap, to whose displays the query looks like a frame; or NULL. */
	struct dialect *victim;
	int id;
	enum pace pace;
	/* 0 until it is. */
	int64_t taken_at;
};

/* What is known of one display's model. */
struct identity {
	/* NULL if none fits. */
	const struct disp_model *model;
	/* Another that fits as well, or NULL. */
	const struct disp_model *rival;
	/* What named it is no statement of a model, but only unlike all others. */
	bool by_exclusion;
	bool standby, power_known;
	/* The line of [identify] that named it, or NULL; and the reply that did. */
	const struct disp_ident *proof;
	struct disp_payload reply;
	/* It gave a reply that is no known state of power. */
	bool spoke;
	/* What it was asked, and what came of each question. */
	char said[240];
};

struct prober {
	const struct probe_request *request;
	struct wire wire;
	/* Starts as the request's, and shrinks once an answer has been timed. */
	int64_t latency;
	/* The slowest answer so far. */
	int64_t round_trip;

	struct disp_model **models;
	size_t n_models;
	struct dialect *dialects;
	size_t n_dialects;
	struct stream stream;

	/* The present pass of the search. */
	struct turn *turns;
	size_t n_turns;
	unsigned int first_baud, false_alarms;
	/* What has come, if nobody has answered. */
	struct verdict verdict;
	int64_t progress_at, report_at;

	/* The one that was answered. */
	struct dialect *dialect;
	bool present[ID_SLOTS];
	unsigned int n_present;
	int searched_to;
	/* Exactly one display answered a query without an address; or several did at once. */
	bool unaddressed, crowded;
	/* What answered such a query is no display that we know. */
	bool stranger;
	bool any_on, any_power_known;

	/* Of the first display that gave its model; until then, of the first of all. */
	struct identity identity;
	int identity_id;
	bool identified;
	/* Of one that is on and is not of that model, if @mixed. */
	struct identity odd;
	int odd_id;
	bool mixed;
};

/* Loads the models that the request allows. -ENOENT if there is none. */
int dialects_load(struct prober *prober);
void dialects_free(struct prober *prober);
/* Frames @query. Empty unless that is a payload which, as far as can be seen, only reads. */
struct panel_span dialect_frame(const struct dialect *dialect, int id,
				const struct disp_payload *query, uint8_t room[PANEL_FRAME_MAX]);
/* What @last_id is before the first query. */
int dialect_no_id(const struct dialect *dialect);
enum interest dialect_interest(const struct prober *prober, const struct dialect *dialect,
			       unsigned int baud);
/* Whether @model is asked for its power this way, and lists this answer. If so, sets *@standby. */
bool dialect_reads_power(const struct dialect *dialect, const struct disp_model *model,
			 const struct tally *power, bool *standby);
/* Keeps the protocol of @dialect quiet until its gap has passed after @last. */
void dialect_pause(struct prober *prober, const struct dialect *dialect, int64_t last);
/* Sends a query in the dialect that was answered. False if it is not one. */
bool prober_send(struct prober *prober, int id, const struct disp_payload *query);
/* Waits for the gap, and forgets what has come. */
void prober_rest(struct prober *prober);
/* One query in the dialect that was answered. It is repeated once after garbage. */
struct tally prober_ask(struct prober *prober, int id, const struct disp_payload *query,
			int64_t patience);

/*
 * Asks again what has just been answered. A peer that serves one command a connection
 * then ignores no query that matters, and the bridge learns what it is.
 */
void prober_try_connection(struct prober *prober, int id);
/* After a query without an address: waits for all who answer it. */
struct tally prober_hear_crowd(struct prober *prober);

/* The text goes on from "Searching". */
void prober_progress(struct prober *prober, const char *format, ...) PRINTF_LIKE(2, 3);
/* Fills in @turns for the dialects that are in the pass. */
void prober_plan(struct prober *prober, enum reach reach);
/* Goes on to the census, and so ends with @identified or with @verdict. */
void prober_search(struct prober *prober);
/* @tally is about @id, the address last asked. False if nothing answers after all. */
bool prober_census(struct prober *prober, int id, const struct tally *tally);
/* @power is the display's answer to the dialect's query. */
struct identity prober_identify(struct prober *prober, int id, const struct tally *power);
void prober_conclude(const struct prober *prober, struct probe_result *result);

#endif /* PANELCTL_PROBER_H */
