// SPDX-License-Identifier: GPL-2.0
/* What the model files say about asking, and asking at the pace that they demand. */
#include <stdlib.h>

#include <disp_framing.h>

#include "cli/output.h"
#include "clash.h"
#include "prober.h"

/* The manuals ask for more than their gap, and an adapter may send late. */
#define GAP_MARGIN_MS 25
/* How long the displays of a chain get to answer one after another. */
#define CROWD_QUIET_MS 150
#define LATENCY_FLOOR_MS 200
/* A time-out allows for the slowest command. The power query takes no longer than this. */
#define PATIENCE_MS 1000
/* A gap up to this long is the rest that a display needs after it has answered. */
#define SHORT_GAP_MS 100

size_t dialect_frame(const struct dialect *dialect, int id, const struct disp_payload *query,
		     uint8_t frame[PANEL_FRAME_MAX])
{
	const struct panel_span payload = panel_span(query->data, query->len);

	if (!(panel_codec_classify(dialect->codec, payload) & PANEL_PAYLOAD_QUERY))
		return 0;
	return panel_codec_build(dialect->codec, frame, id, 0, payload).len;
}

size_t dialect_sample(const struct dialect *dialect, uint8_t frame[PANEL_FRAME_MAX])
{
	const struct panel_codec *codec = dialect->codec;

	return dialect_frame(dialect, codec->max_id ? codec->min_id : PANEL_ID_NONE,
			     &dialect->query, frame);
}

void dialect_send(struct prober *prober, const struct dialect *dialect, const uint8_t *frame,
		  size_t len)
{
	const struct panel_span opener = clash_opener(dialect->codec);
	struct wire *wire = &prober->wire;

	if (opener.len && wire->evidence.said.len && wire->last_said != opener.data[opener.len - 1])
		wire_write(wire, opener.data, opener.len);
	wire_write(wire, frame, len);
}

static bool add_dialect(struct prober *prober, const struct disp_model *model)
{
	struct dialect fresh = { .codec = model->protocol };
	uint8_t frame[PANEL_FRAME_MAX];

	if (disp_setting_encode_query(model->core[PANEL_PROP_POWER], &fresh.query) ||
	    !dialect_sample(&fresh, frame))
		return false;
	for (size_t i = 0; i < prober->n_dialects; i++)
		if (same_protocol(prober->dialects[i].codec, fresh.codec) &&
		    payload_equal(&prober->dialects[i].query, &fresh.query))
			return true;
	prober->dialects = xreallocarray(prober->dialects, prober->n_dialects + 1, sizeof(fresh));
	prober->dialects[prober->n_dialects++] = fresh;
	return true;
}

/* A broken model file must not keep the others from being found. */
static void add_model(struct prober *prober, const char *name)
{
	const char *only = prober->request->lone_protocol;
	struct disp_model *model;

	if (disp_model_load(name, &model))
		return;
	if ((only && strcmp(only, model->protocol->name) != 0) || !add_dialect(prober, model)) {
		disp_model_free(model);
		return;
	}
	prober->models = xreallocarray(prober->models, prober->n_models + 1, sizeof(void *));
	prober->models[prober->n_models++] = model;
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
	dialect->patience = min_t(s64, dialect->timeout, PATIENCE_MS);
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
	for (size_t i = 0; i < prober->n_dialects; i++) {
		struct dialect *dialect = &prober->dialects[i];

		dialect->id_min = dialect->codec->max_id;
		for (size_t j = 0; j < prober->n_models; j++)
			widen(dialect, prober->models[j]);
		confine(dialect, prober->request);
		/* Somebody else may have just used the line. */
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
}

int64_t dialect_spacing(const struct dialect *dialect)
{
	return dialect->gap ? dialect->gap + GAP_MARGIN_MS : 0;
}

void dialect_pause(struct prober *prober, const struct dialect *dialect, int64_t last)
{
	const int64_t until = last + dialect_spacing(dialect);

	for (size_t i = 0; i < prober->n_dialects; i++)
		if (same_protocol(prober->dialects[i].codec, dialect->codec))
			prober->dialects[i].ready_at = max_t(s64, prober->dialects[i].ready_at,
							     until);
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
	uint8_t frame[PANEL_FRAME_MAX];
	size_t len = dialect_frame(dialect, id, query, frame);
	struct tally tally = {};

	if (!len)
		return tally;
	while (wire_listen(wire, dialect->ready_at))
		;
	/* A refusal that came twice would pass for the next answer. */
	wire_settle(wire, WIRE_PIECE_MS, CROWD_QUIET_MS);
	wire_forget(wire);
	dialect_send(prober, dialect, frame, len);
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
