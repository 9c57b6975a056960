// SPDX-License-Identifier: GPL-2.0
/* Which model one display is. docs/programming/model-files.md gives the rules. */
#include <stdlib.h>

#include "cli/output.h"
#include "prober.h"

/* A display that ignores what it lacks must not cost the time-out of its slowest command. */
#define QUESTION_MS 500

/* How good a model's claim is. A line of [identify] adds its detail to the last. */
enum {
	RANK_NONE,
	RANK_FALLBACK,
	RANK_UNASKED,
	RANK_STATED,
};

struct question {
	const struct disp_payload *query;
	struct tally tally;
	unsigned int tries;
};

/* A line of [identify]. Models share questions, and each costs a gap. */
struct claim {
	const struct disp_model *model;
	const struct disp_ident *ident;
	unsigned int rank;
	struct question *question;
};

struct interview {
	struct prober *prober;
	int id;
	/* The best first. */
	struct claim *claims;
	size_t n_claims;
	/* The first is the power query. */
	struct question *questions;
	struct identity identity;
	/* Of the model named so far, and its line if it has one. */
	unsigned int rank;
	const struct claim *best;
};

static bool speaks(const struct interview *talk, const struct disp_model *model)
{
	return same_protocol(model->protocol, talk->prober->dialect->codec);
}

static bool has_reply(const struct question *question)
{
	return question->tally.answers && !question->tally.refused;
}

static void add_claim(struct interview *talk, const struct disp_model *model,
		      const struct disp_ident *ident)
{
	struct claim claim = {
		.model = model,
		.ident = ident,
		.rank = ident->is_fallback ? RANK_FALLBACK : RANK_STATED + ident->detail,
		.question = talk->questions,
	};
	size_t at = talk->n_claims++;

	while (claim.question->query && !payload_equal(claim.question->query, &ident->query))
		claim.question++;
	claim.question->query = &ident->query;
	for (; at && talk->claims[at - 1].rank < claim.rank; at--)
		talk->claims[at] = talk->claims[at - 1];
	talk->claims[at] = claim;
}

static void list_claims(struct interview *talk, const struct tally *power)
{
	const struct prober *prober = talk->prober;
	size_t most = 1;

	for (size_t i = 0; i < prober->n_models; i++)
		most += prober->models[i]->n_idents;
	talk->claims = xcalloc(most, sizeof(*talk->claims));
	talk->questions = xcalloc(most, sizeof(*talk->questions));
	talk->questions[0] = (struct question){ &prober->dialect->query, *power, 2 };
	for (size_t i = 0; i < prober->n_models; i++) {
		const struct disp_model *model = prober->models[i];

		for (size_t j = 0; speaks(talk, model) && j < model->n_idents; j++)
			add_claim(talk, model, &model->idents[j]);
	}
}

/* Whether @model would be asked for its power this way, and could give this answer. */
static bool read_power(const struct interview *talk, const struct disp_model *model,
		       char value[DISP_VALUE_SIZE])
{
	const struct disp_setting *setting = model->core[PANEL_PROP_POWER];
	const struct question *power = talk->questions;
	struct disp_payload query;

	return speaks(talk, model) && has_reply(power) &&
	       !disp_setting_encode_query(setting, &query) && payload_equal(&query, power->query) &&
	       !disp_setting_decode(setting, power->tally.reply.data, power->tally.reply.len, value,
				    DISP_VALUE_SIZE) &&
	       strcmp(value, "unknown") != 0;
}

static void nominate(struct interview *talk, const struct disp_model *model, unsigned int rank,
		     const struct claim *claim)
{
	struct identity *identity = &talk->identity;

	if (rank > talk->rank) {
		talk->rank = rank;
		talk->best = claim;
		identity->model = model;
		identity->rival = NULL;
		identity->by_exclusion = rank < RANK_STATED ||
					 (claim->question != talk->questions &&
					  claim->ident->setting->flags & DISP_SETTING_WRITE);
	} else if (rank == talk->rank && model != identity->model) {
		identity->rival = model;
	}
}

static void quote(struct interview *talk, const struct question *question)
{
	struct identity *identity = &talk->identity;

	if (has_reply(question) && !identity->said[0])
		disp_payload_format(talk->prober->dialect->codec, question->tally.reply.data,
				    question->tally.reply.len, identity->said,
				    sizeof(identity->said));
}

/* Puts the questions that could change the outcome, until each has had so many @tries. */
static void ask_round(struct interview *talk, unsigned int tries)
{
	struct prober *prober = talk->prober;

	for (const struct claim *claim = talk->claims; claim < talk->claims + talk->n_claims;
	     claim++) {
		struct question *question = claim->question;
		const struct disp_payload *reply = &question->tally.reply;

		if (claim->rank < talk->rank ||
		    (claim->rank == talk->rank && claim->model == talk->identity.model))
			continue;
		if (!has_reply(question) && question->tries < tries) {
			question->tries = tries;
			question->tally = prober_ask(prober, talk->id, question->query,
						     QUESTION_MS + prober->round_trip);
			if (!claim->ident->is_fallback)
				quote(talk, question);
		}
		if (has_reply(question) ? disp_ident_matches(claim->model, claim->ident,
							     reply->data, reply->len) :
					  question->tally.refused && !claim->ident->answer)
			nominate(talk, claim->model, claim->rank, claim);
	}
}

/* In standby, a display refuses what it knows as well as what it does not. */
static bool is_declined(const struct interview *talk, const struct question *question)
{
	const struct identity *identity = &talk->identity;

	return identity->power_known && !identity->standby &&
	       (question->tally.refused || identity->model->ignores_unknown);
}

/* Of a model that no line has named: all others are ruled out, and it is not. */
static bool is_what_is_left(const struct interview *talk)
{
	const struct identity *identity = &talk->identity;

	for (size_t i = 0; i < talk->n_claims; i++) {
		const struct claim *claim = &talk->claims[i];

		if (claim->rank < RANK_STATED)
			continue;
		if (claim->model == identity->model) {
			if (has_reply(claim->question) && claim->question != talk->best->question)
				return false;
		} else if (!has_reply(claim->question) && !is_declined(talk, claim->question)) {
			return false;
		}
	}
	return true;
}

static void interview(struct interview *talk)
{
	struct identity *identity = &talk->identity;
	unsigned int tries = 1, rank;

	ask_round(talk, tries);
	/* A question may have been lost, or refused in a warm-up that a later reply shows over. */
	do {
		rank = talk->rank;
		if (!identity->standby)
			ask_round(talk, ++tries);
	} while (rank != talk->rank);
	if (talk->rank && talk->rank < RANK_STATED && !is_what_is_left(talk))
		identity->model = identity->rival = NULL;
	if (!identity->power_known)
		quote(talk, talk->questions);
}

struct identity prober_identify(struct prober *prober, int id, const struct tally *power)
{
	struct interview talk = { .prober = prober, .id = id };
	struct identity *identity = &talk.identity;
	char value[DISP_VALUE_SIZE];

	list_claims(&talk, power);
	for (size_t i = 0; i < prober->n_models; i++) {
		if (!read_power(&talk, prober->models[i], value))
			continue;
		identity->standby = !strcmp(value, "off");
		identity->power_known = true;
		if (!prober->models[i]->n_idents && !prober->request->model)
			nominate(&talk, prober->models[i], RANK_UNASKED, NULL);
	}
	if (prober->request->model)
		identity->model = prober->models[0];
	else
		interview(&talk);
	free(talk.claims);
	free(talk.questions);
	return *identity;
}
