// SPDX-License-Identifier: GPL-2.0
/* Which model one display is. */
#include <stdlib.h>

#include "cli/output.h"
#include "prober.h"

struct question {
	const struct disp_payload *query;
	struct tally tally;
};

/* Models share questions, and each costs a gap, so none is put twice. */
struct interview {
	struct prober *prober;
	int id;
	struct question *questions;
	size_t n_questions;
	struct identity identity;
};

/* The reply, or NULL after a refusal or silence. It lasts until the next call. */
static const struct disp_payload *put(struct interview *talk, const struct disp_payload *query)
{
	struct question *question = NULL;

	for (size_t i = 0; i < talk->n_questions && !question; i++)
		if (payload_equal(talk->questions[i].query, query))
			question = &talk->questions[i];
	if (!question) {
		talk->questions = xreallocarray(talk->questions, talk->n_questions + 1,
						sizeof(*question));
		question = &talk->questions[talk->n_questions++];
		question->query = query;
		question->tally = prober_ask(talk->prober, talk->id, query,
					     talk->prober->dialect->timeout);
	}
	return question->tally.answers && !question->tally.refused ? &question->tally.reply : NULL;
}

static bool speaks(const struct prober *prober, const struct disp_model *model)
{
	return !strcmp(model->protocol->name, prober->dialect->codec->name);
}

/* Whether @model would be asked for its power this way, and could give this answer. */
static bool read_power(const struct prober *prober, const struct disp_model *model,
		       const struct tally *power, char value[DISP_VALUE_SIZE])
{
	const struct disp_setting *setting = model->core[PANEL_PROP_POWER];
	struct disp_payload query;

	return speaks(prober, model) && !power->refused &&
	       !disp_setting_encode_query(setting, &query) &&
	       payload_equal(&query, &prober->dialect->query) &&
	       !disp_setting_decode(setting, power->reply.data, power->reply.len, value,
				    DISP_VALUE_SIZE) &&
	       strcmp(value, "unknown") != 0;
}

static void nominate(struct identity *identity, const struct disp_model *model)
{
	if (identity->model)
		identity->rival = model;
	else
		identity->model = model;
}

/* Puts each model's question number @round. False if none has that many. */
static bool ask_round(struct interview *talk, size_t round)
{
	struct identity *identity = &talk->identity;
	bool any = false;

	for (size_t i = 0; i < talk->prober->n_models; i++) {
		const struct disp_model *model = talk->prober->models[i];
		const struct disp_payload *reply;
		const struct disp_ident *ident;

		if (!speaks(talk->prober, model) || round >= model->n_idents)
			continue;
		any = true;
		ident = &model->idents[round];
		reply = identity->standby && !ident->standby ? NULL : put(talk, &ident->query);
		if (reply && !identity->said[0])
			disp_payload_format(model->protocol, reply->data, reply->len,
					    identity->said, sizeof(identity->said));
		if (reply && disp_ident_matches(model, ident, reply->data, reply->len))
			nominate(identity, model);
	}
	return any;
}

struct identity prober_identify(struct prober *prober, int id, const struct tally *power)
{
	struct interview talk = { .prober = prober, .id = id };
	struct identity *identity = &talk.identity;
	char value[DISP_VALUE_SIZE];
	size_t rounds = 0;

	for (size_t i = 0; i < prober->n_models; i++) {
		if (!read_power(prober, prober->models[i], power, value))
			continue;
		identity->standby = !strcmp(value, "off");
		identity->power_known = true;
	}
	if (prober->request->model)
		identity->model = prober->models[0];
	while (!identity->model && ask_round(&talk, rounds))
		rounds++;
	free(talk.questions);
	if (!identity->said[0] && !identity->power_known && !power->refused)
		disp_payload_format(prober->dialect->codec, power->reply.data, power->reply.len,
				    identity->said, sizeof(identity->said));

	/* A model that cannot be asked is what is left; but standby rules no other out. */
	if (identity->model || (rounds && identity->standby))
		return *identity;
	for (size_t i = 0; i < prober->n_models; i++)
		if (!prober->models[i]->n_idents &&
		    read_power(prober, prober->models[i], power, value))
			nominate(identity, prober->models[i]);
	return *identity;
}
