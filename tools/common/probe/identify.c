// SPDX-License-Identifier: GPL-2.0
/* Which model one display is. docs/programming/model-files.md gives the rules. */
#include <limits.h>
#include <stdlib.h>

#include <disp_framing.h>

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
	/* The first is the power query, and the last has no query. */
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
	size_t most = 2;

	for (size_t i = 0; i < prober->n_models; i++)
		most += prober->models[i]->n_idents;
	talk->claims = xcalloc(most, sizeof(*talk->claims));
	talk->questions = xcalloc(most, sizeof(*talk->questions));
	talk->questions[0] = (struct question){ &prober->dialect->query, *power, UINT_MAX };
	for (size_t i = 0; i < prober->n_models; i++) {
		const struct disp_model *model = prober->models[i];

		for (size_t j = 0; speaks(talk, model) && j < model->n_idents; j++)
			add_claim(talk, model, &model->idents[j]);
	}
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

static void transcribe(const struct interview *talk, const struct question *question,
		       struct disp_buf *said)
{
	const struct prober *prober = talk->prober;
	const struct panel_codec *codec = prober->dialect->codec;
	const struct disp_payload *query = question->query, *reply = &question->tally.reply;
	char text[FOREIGN_QUOTE_SIZE];
	const char *why = NULL;

	disp_buf_add(said, "%s%s ", said->len ? ", " : "",
		     disp_payload_format(codec, query->data, query->len, text, sizeof(text)));
	if (has_reply(question))
		disp_buf_add(said, "gives \"%s\"",
			     disp_payload_format(codec, reply->data, reply->len, text,
						 sizeof(text)));
	else
		disp_buf_add(said, "is %s", question->tally.refused ? "refused" : "ignored");
	for (size_t i = 0; question->tally.refused && !why && i < prober->n_models; i++)
		if (speaks(talk, prober->models[i]))
			why = disp_framing_blockage(prober->models[i]->framing,
						    panel_span(reply->data, reply->len));
	if (why)
		disp_buf_add(said, " as %s", why);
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
			talk->identity.spoke |= has_reply(question) && !claim->ident->is_fallback;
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
	struct disp_buf said = disp_buf_on(identity->said, sizeof(identity->said));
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
	if (identity->model && talk->best) {
		identity->proof = talk->best->ident;
		identity->reply = talk->best->question->tally.reply;
	}
	identity->spoke |= has_reply(talk->questions) && !identity->power_known;
	for (const struct question *question = talk->questions; question->query; question++)
		if (question->tries)
			transcribe(talk, question, &said);
}

struct identity prober_identify(struct prober *prober, int id, const struct tally *power)
{
	struct interview talk = { .prober = prober, .id = id };
	struct identity *identity = &talk.identity;

	list_claims(&talk, power);
	for (size_t i = 0; i < prober->n_models; i++) {
		if (!dialect_reads_power(prober->dialect, prober->models[i], power,
					 &identity->standby))
			continue;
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
