// SPDX-License-Identifier: GPL-2.0
/* What the model files say about asking, and asking at the pace that they demand. */
#include <stdlib.h>

#include <disp_framing.h>

#include "net/net.h"
#include "prober.h"

/* The manuals ask for more than their gap, and an adapter may send late. */
#define GAP_MARGIN_MS 25
/* How long the displays of a chain get to answer one after another. */
#define CROWD_QUIET_MS 150
#define LATENCY_FLOOR_MS 200
/* No query takes longer than this, whatever a model allows for its commands. */
#define TIMEOUT_MAX_MS 3000
/* A gap up to this long is the rest that a display needs after it has answered. */
#define SHORT_GAP_MS 100

struct panel_span dialect_frame(const struct dialect *dialect, int id,
				const struct disp_payload *query, uint8_t room[PANEL_FRAME_MAX])
{
	const struct panel_span payload = panel_span(query->data, query->len);

	if (!(panel_codec_classify(dialect->codec, payload) & PANEL_PAYLOAD_QUERY))
		return PANEL_TEXT("");
	return panel_span(room, panel_codec_build(dialect->codec, room, id, 0, payload).len);
}

int dialect_no_id(const struct dialect *dialect)
{
	return dialect->codec->max_id ? PANEL_ID_ALL : PANEL_ID_NONE;
}

static bool serves(const struct dialect *dialect, const struct disp_model *model)
{
	struct disp_payload query;

	return same_protocol(dialect->codec, model->protocol) &&
	       !disp_setting_encode_query(model->core[PANEL_PROP_POWER], &query) &&
	       payload_equal(&query, &dialect->query);
}

bool dialect_reads_power(const struct dialect *dialect, const struct disp_model *model,
			 const struct tally *power, bool *standby)
{
	char value[DISP_VALUE_SIZE];

	if (!power->answers || power->refused || !serves(dialect, model) ||
	    disp_setting_decode(model->core[PANEL_PROP_POWER], power->reply.data, power->reply.len,
				value, sizeof(value)) ||
	    !strcmp(value, "unknown"))
		return false;
	*standby = !strcmp(value, "off");
	return true;
}

enum interest dialect_interest(const struct prober *prober, const struct dialect *dialect,
			       unsigned int baud)
{
	enum interest interest = INTEREST_NONE;

	for (size_t i = 0; i < prober->n_models; i++) {
		const struct disp_model *model = prober->models[i];

		if (!serves(dialect, model))
			continue;
		if (model->port && model->port == prober->request->port)
			return INTEREST_PORT;
		if (model->baud == baud || model->other_bauds[0] == baud)
			interest = INTEREST_EARLY;
		for (size_t j = 0; !interest && j < model->n_other_bauds; j++)
			if (model->other_bauds[j] == baud)
				interest = INTEREST_LISTED;
	}
	return interest;
}

static bool add_dialect(struct prober *prober, const struct disp_model *model,
			const struct panel_codec *codec)
{
	struct dialect fresh = { .codec = codec, .id_min = codec->max_id };
	uint8_t room[PANEL_FRAME_MAX];
	struct panel_span sample;

	if (disp_setting_encode_query(model->core[PANEL_PROP_POWER], &fresh.query))
		return false;
	sample = dialect_frame(&fresh, codec->max_id ? codec->min_id : PANEL_ID_NONE, &fresh.query,
			       room);
	if (!sample.len)
		return false;
	for_each_dialect(dialect, prober)
		if (serves(dialect, model) && dialect->codec->form == codec->form)
			return true;
	parser_init(&fresh.parser, codec, sample);
	fresh.network_only = model->network_only;
	fresh.last_id = dialect_no_id(&fresh);
	APPEND(prober->dialects, prober->n_dialects, fresh);
	return true;
}

static bool can_be_there(const struct probe_request *request, const struct disp_model *model)
{
	if (request->lone_protocol)
		return !strcmp(request->lone_protocol, model->protocol->name);
	if (!model->network_only || request->model)
		return true;
	/* Its greeting and its login take an address of their own kind. */
	for (enum net_scheme scheme = NET_TCP + 1; scheme < NET_SCHEMES; scheme++)
		if (!strcmp(net_scheme_protocol(scheme), model->protocol->name))
			return false;
	return request->latency_ms;
}

/* A broken model file must not keep the others from being found. */
static void add_model(struct prober *prober, const char *name)
{
	struct disp_model *model;

	if (disp_model_load(name, &model))
		return;
	if (!can_be_there(prober->request, model) || !add_dialect(prober, model, model->protocol)) {
		disp_model_free(model);
		return;
	}
	APPEND(prober->models, prober->n_models, model);
}

static void widen(struct dialect *dialect, const struct disp_model *model)
{
	if (!same_protocol(dialect->codec, model->protocol))
		return;
	dialect->id_min = min_t(int, dialect->id_min, model->id_min);
	dialect->id_max = max_t(int, dialect->id_max, model->id_max);
	dialect->search_to = model->framing->search_to ? (int)model->framing->search_to : ID_SLOTS;
	dialect->timeout = max_t(s64, dialect->timeout, model->timeout_ms);
	dialect->gap = max_t(s64, dialect->gap, model->gap_ms);
}

/* A whole chain would answer the ID that is also the broadcast, so it is asked only if named. */
static void confine(struct dialect *dialect, const struct probe_request *request)
{
	const struct panel_codec *codec = dialect->codec;

	dialect->id_min = max_t(int, dialect->id_min, codec->min_id);
	dialect->id_max = min_t(int, dialect->id_max, codec->max_id);
	if (request->n_ids != 1) {
		dialect->id_min += dialect->id_min == codec->shared_id;
		dialect->id_max -= dialect->id_max == codec->shared_id;
	}
	dialect->slow = dialect->gap > SHORT_GAP_MS;
	dialect->timeout = min_t(s64, dialect->timeout, TIMEOUT_MAX_MS);
}

int dialects_load(struct prober *prober)
{
	char **names;

	if (prober->request->model) {
		add_model(prober, prober->request->model);
	} else if (disp_model_list(&names) >= 0) {
		for (char **name = names; *name; name++)
			add_model(prober, *name);
		disp_model_list_free(names);
	}
	/* Last, since a display that takes only the second form may refuse the first aloud. */
	for (size_t i = 0; i < prober->n_models; i++)
		if (prober->models[i]->protocol->other)
			add_dialect(prober, prober->models[i], prober->models[i]->protocol->other);
	prober->stream.wire = &prober->wire;
	for_each_dialect(dialect, prober) {
		APPEND(prober->stream.parsers, prober->stream.n_parsers, &dialect->parser);
		for (size_t j = 0; j < prober->n_models; j++)
			widen(dialect, prober->models[j]);
		confine(dialect, prober->request);
		/* Somebody else may have just used the cable. */
		if (!dialect->network_only)
			dialect_pause(prober, dialect, prober->wire.started_at);
	}
	prober->wire.evidence.models = (const struct disp_model *const *)prober->models;
	prober->wire.evidence.n_models = prober->n_models;
	return prober->n_models ? 0 : -ENOENT;
}

void dialects_free(struct prober *prober)
{
	for (size_t i = 0; i < prober->n_models; i++)
		disp_model_free(prober->models[i]);
	free(prober->models);
	free(prober->dialects);
	free(prober->stream.parsers);
	free(prober->turns);
}

void dialect_pause(struct prober *prober, const struct dialect *dialect, int64_t last)
{
	for_each_dialect(other, prober)
		if (dialect->gap && same_protocol(other->codec, dialect->codec))
			other->ready_at = max_t(s64, other->ready_at,
						last + dialect->gap + GAP_MARGIN_MS);
}

void prober_rest(struct prober *prober)
{
	struct wire *wire = &prober->wire;

	stream_close(&prober->stream, &prober->dialect->parser);
	while (wire_listen(wire, max_t(s64, prober->dialect->ready_at, wire->sent_at)))
		;
	/* A refusal that came twice would pass for the next answer. */
	wire_settle(wire, WIRE_PIECE_MS, CROWD_QUIET_MS);
	wire_forget(wire);
}

bool prober_send(struct prober *prober, int id, const struct disp_payload *query)
{
	uint8_t room[PANEL_FRAME_MAX];
	const struct panel_span frame = dialect_frame(prober->dialect, id, query, room);

	if (frame.len)
		stream_send(&prober->stream, &prober->dialect->parser, frame);
	return frame.len;
}

static bool is_final(const struct tally *tally)
{
	return tally->answers || tally_is_anonymous(tally);
}

static struct tally ask_once(struct prober *prober, int id, const struct disp_payload *query,
			     int64_t patience)
{
	const struct dialect *dialect = prober->dialect;
	struct wire *wire = &prober->wire;
	struct tally tally = {};

	prober_rest(prober);
	if (!prober_send(prober, id, query))
		return tally;
	while (!is_final(&tally) && wire_listen(wire, wire->sent_at + patience + prober->latency))
		tally = wire_tally(wire, dialect->codec, id, query);
	if (tally.answers) {
		prober->round_trip = max_t(s64, prober->round_trip, wire->heard_at - wire->sent_at);
		prober->latency = min_t(s64, prober->latency,
					2 * prober->round_trip + LATENCY_FLOOR_MS);
	}
	dialect_pause(prober, dialect, max_t(s64, wire->sent_at, wire->heard_at));
	return tally;
}

void prober_try_connection(struct prober *prober, int id)
{
	const struct dialect *dialect = prober->dialect;
	const struct tally tally = ask_once(prober, id, &dialect->query, dialect->timeout);

	if (!is_final(&tally))
		ask_once(prober, id, &dialect->query, dialect->timeout);
	/* The bridge holds a second request back, which says nothing about the display. */
	prober->round_trip = 0;
}

struct tally prober_hear_crowd(struct prober *prober)
{
	const struct dialect *dialect = prober->dialect;

	wire_settle(&prober->wire, CROWD_QUIET_MS, dialect->timeout);
	dialect_pause(prober, dialect, prober->wire.heard_at);
	return wire_tally(&prober->wire, dialect->codec, PANEL_ID_NONE, &dialect->query);
}

struct tally prober_ask(struct prober *prober, int id, const struct disp_payload *query,
			int64_t patience)
{
	struct tally tally = ask_once(prober, id, query, patience);

	return !tally.answers && tally.junk ? ask_once(prober, id, query, patience) : tally;
}
