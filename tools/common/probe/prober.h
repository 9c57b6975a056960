/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The steps of a probe: a search for any answer in every protocol, then a census
 * of the addresses in the one that was answered, which asks each for its model.
 */
#ifndef PANELCTL_PROBER_H
#define PANELCTL_PROBER_H

#include "wire.h"

/* An array of this size takes any address as its index. */
#define ID_SLOTS (UINT8_MAX + 1)

/* One way to ask "are you on?", which several models may share. */
struct dialect {
	const struct panel_codec *codec;
	struct disp_payload query;
	/* The widest range and the longest times of all models of the protocol. */
	int id_min, id_max;
	int64_t timeout, gap;
	/* The gap is so long that it must be kept after an unanswered query too. */
	bool slow;
	/* The highest address that the search tries unasked. */
	int search_to;
	/* How long to wait at an address that is probably unused. */
	int64_t patience;

	/* Nothing that the protocol's displays would take for a frame goes out before this. */
	int64_t ready_at;
	/* Addresses that need not be asked again. */
	bool asked[ID_SLOTS];

	/* The search's addresses, in order, and how many of them have been asked. */
	int plan[2 * ID_SLOTS];
	size_t n_plan, n_done;
	/* The last query of the search is not given up before this. */
	int64_t patient_until;
	/* The time that the search has allowed for its queries so far. */
	int64_t planned;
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
	/* Its first answer about its model, else a power state that none lists; or empty. */
	char said[64];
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
/* Frames @query. Returns 0 unless that is a payload which, as far as can be seen, only reads. */
size_t dialect_frame(const struct dialect *dialect, int id, const struct disp_payload *query,
		     uint8_t frame[PANEL_FRAME_MAX]);
/* Frames the dialect's own query, as any display would get it. */
size_t dialect_sample(const struct dialect *dialect, uint8_t frame[PANEL_FRAME_MAX]);
/* Sends a frame, and before it what the protocol needs after the bytes of another. */
void dialect_send(struct prober *prober, const struct dialect *dialect, const uint8_t *frame,
		  size_t len);
/* The least time from one exchange to the next. */
int64_t dialect_spacing(const struct dialect *dialect);
/* Keeps the protocol of @dialect quiet until its gap has passed after @last. */
void dialect_pause(struct prober *prober, const struct dialect *dialect, int64_t last);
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

/* Sets @dialect if anything answered. *@tally is about *@id, the address last asked in it. */
void prober_search(struct prober *prober, int *id, struct tally *tally);
void prober_census(struct prober *prober, int id, const struct tally *tally);
/* @power is the display's answer to the dialect's query. */
struct identity prober_identify(struct prober *prober, int id, const struct tally *power);
void prober_conclude(const struct prober *prober, struct probe_result *result);

#endif /* PANELCTL_PROBER_H */
