// SPDX-License-Identifier: GPL-2.0
/* What a probe has found, and what to do about it, in words. */
#include "line/port.h"
#include "prober.h"

#define WHAT_TO_SEND \
	"to have it added, send the n_panel project its make, its model and the output of 'panelctl doctor --report' for this port"

const char *probe_outcome_name(enum probe_outcome outcome)
{
	static const char *const names[] = {
		[PROBE_FOUND] = "found",       [PROBE_UNCERTAIN] = "uncertain",
		[PROBE_SILENT] = "silent",     [PROBE_GARBAGE] = "garbage",
		[PROBE_LOOPBACK] = "loopback", [PROBE_FOREIGN] = "foreign",
		[PROBE_NO_MODEL] = "no-model",
	};

	return names[outcome];
}

static bool has_cable(const struct disp_model *model, const char *kind)
{
	return model->cable && !strcmp(model->cable, kind);
}

static void name_cables(struct disp_buf *remedy, const struct disp_model *const *models,
			size_t n_models)
{
	static const char *const kinds[] = { "straight", "crossed" };
	const char *joint = "; the cable must be";

	for (size_t k = 0; k < ARRAY_SIZE(kinds); k++) {
		size_t left = 0;

		for (size_t i = 0; i < n_models; i++)
			left += has_cable(models[i], kinds[k]);
		if (!left)
			continue;
		disp_buf_add(remedy, "%s %s%s for ", joint, kinds[k], k ? " (null modem)" : "");
		joint = ", but";
		for (size_t i = 0; left; i++) {
			if (!has_cable(models[i], kinds[k]))
				continue;
			left--;
			disp_buf_add(remedy, "%s%s", models[i]->name,
				     left > 1 ? ", " :
				     left     ? " and " :
						"");
		}
	}
}

static void name_speed(struct disp_buf *remedy, const struct probe_request *request,
		       const struct disp_model *model)
{
	if (request->baud && request->baud != model->baud)
		disp_buf_add(remedy, "; the line is set to %u baud, but %s normally uses %u",
			     request->baud, model->name, model->baud);
}

/* A hint is a sentence, and becomes a clause here. Half of one would be no use. */
static void add_hint(struct disp_buf *remedy, const struct disp_model *model, const char *hint)
{
	const size_t len = hint ? strlen(hint) : 0;

	if (len && remedy->len + strlen(model->name) + len + sizeof("; : ") <= remedy->size)
		disp_buf_add(remedy, "; %s: %.*s", model->name, (int)len - (hint[len - 1] == '.'),
			     hint);
}

static void advise_silence(const struct probe_request *request,
			   const struct disp_model *const *models, size_t n_models,
			   struct disp_buf *cause, struct disp_buf *remedy)
{
	char ids[DISP_IDS_SIZE];

	disp_buf_add(cause, "no display answers");
	if (request->lone_protocol) {
		disp_buf_add(cause, ", though its LAN port greets");
		disp_buf_add(remedy, "check that network control is on in the display's menu");
		return;
	}
	disp_buf_add(remedy, "check that it has mains power");
	name_cables(remedy, models, n_models);
	if (request->n_ids) {
		disp_buf_add(cause, " to ID %s",
			     disp_format_ids(request->ids, request->n_ids, ids));
		disp_buf_add(remedy, "; compare the ID in the display's menu");
	}
	if (n_models == 1) {
		name_speed(remedy, request, models[0]);
		if (request->n_ids)
			add_hint(remedy, models[0], models[0]->id_hint);
		add_hint(remedy, models[0], models[0]->silence_hint);
		return;
	}
	/* The hints of all models would bury the remedy. These explain the commonest silence. */
	disp_buf_add(remedy, "; --model gives the hints for one model");
	for (size_t i = 0; i < n_models; i++)
		if (models[i]->silent_standby)
			add_hint(remedy, models[i], models[i]->silence_hint);
}

static void advise_address(const struct probe_request *request, const struct disp_model *model,
			   struct disp_buf *cause, struct disp_buf *remedy)
{
	char ids[DISP_IDS_SIZE];

	disp_buf_add(cause, "the display answers without an ID, but not to ID %s",
		     disp_format_ids(request->ids, request->n_ids, ids));
	disp_buf_add(remedy,
		     "give no IDs if it is alone on the line, or compare the ID in its menu");
	if (model)
		add_hint(remedy, model, model->id_hint);
}

static void advise_garbage(const struct probe_request *request, const struct disp_model *model,
			   bool framed, struct disp_buf *cause, struct disp_buf *remedy)
{
	if (framed) {
		disp_buf_add(cause, "frames come back, but damaged or amid garbage");
	} else if (request->latency_ms) {
		disp_buf_add(cause, "only garbage comes back, as at a wrong baud rate");
		disp_buf_add(
			remedy,
			"set the device server's serial port and the display to %u baud, 8N1; ",
			model ? model->baud : PORT_DEFAULT_BAUD);
	} else {
		disp_buf_add(cause, "only garbage comes back, as at a wrong baud rate");
		disp_buf_add(remedy,
			     "set the display to %u baud, 8N1, or the line to the display's rate",
			     request->baud ? request->baud : PORT_DEFAULT_BAUD);
		if (model)
			name_speed(remedy, request, model);
		disp_buf_add(remedy, "; ");
	}
	disp_buf_add(remedy, "check the ground wire (pin 5), that no two displays share an ID, "
			     "and that the device is a display");
	if (model && request->n_ids > 1)
		add_hint(remedy, model, model->id_hint);
}

void probe_advise(const struct probe_request *request, const struct disp_model *const *models,
		  size_t n_models, const struct verdict *verdict, struct probe_result *result)
{
	struct disp_buf cause = disp_buf_on(result->cause, sizeof(result->cause));
	struct disp_buf remedy = disp_buf_on(result->remedy, sizeof(result->remedy));
	const struct disp_model *model = n_models == 1 ? models[0] : NULL;

	result->outcome = verdict->outcome;
	switch (verdict->outcome) {
	case PROBE_LOOPBACK:
		disp_buf_add(&cause,
			     "all that is sent comes back unchanged, as from a loopback plug");
		disp_buf_add(&remedy,
			     "take the plug off, or look for a short between pins 2 and 3");
		name_cables(&remedy, models, n_models);
		break;
	case PROBE_GARBAGE:
		advise_garbage(request, model, verdict->framed, &cause, &remedy);
		break;
	case PROBE_FOREIGN:
		disp_buf_add(&cause, "no display answers, but %s", verdict->foreign.cause);
		if (verdict->foreign.remedy)
			disp_buf_add(&remedy, "%s", verdict->foreign.remedy);
		else
			disp_buf_add(
				&remedy,
				"check that this port leads to the display%s; if a display says this, no model speaks its protocol: " WHAT_TO_SEND,
				request->latency_ms ?
					"; if that is only a device server's banner, check the display's mains power and cable" :
					"");
		break;
	case PROBE_NO_MODEL:
		disp_buf_add(&cause, "a sound %s frame comes back, %s, but ", verdict->protocol,
			     verdict->frame);
		if (model)
			disp_buf_add(&cause, "it is no answer of the model %s", model->name);
		else
			disp_buf_add(&cause, "no model fits it");
		disp_buf_add(
			&remedy,
			"the line works, so check which device this is: a projector, or a display of another series; write a model file for it (see panel-model(5)); " WHAT_TO_SEND);
		break;
	default:
		if (result->unaddressed)
			advise_address(request, model, &cause, &remedy);
		else
			advise_silence(request, models, n_models, &cause, &remedy);
	}
	if (verdict->outcome >= PROBE_FOREIGN && verdict->baud && verdict->baud != request->baud)
		disp_buf_add(&cause, " (at %u baud)", verdict->baud);
}

static const char *name_of(const struct identity *identity)
{
	return identity->model ? identity->model->name : "an unknown model";
}

static void advise_doubt(const struct prober *prober, struct probe_result *result)
{
	struct disp_buf cause = disp_buf_on(result->cause, sizeof(result->cause));
	struct disp_buf remedy = disp_buf_on(result->remedy, sizeof(result->remedy));
	const struct identity *identity = &prober->identity;
	const char *joint = " (";

	disp_buf_add(&cause, "a display answers in the %s protocol, but its model is uncertain: ",
		     result->protocol);
	if (prober->mixed) {
		disp_buf_add(&cause, "ID %d is %s and ID %d is %s", prober->identity_id,
			     name_of(identity), prober->odd_id, name_of(&prober->odd));
		disp_buf_add(&remedy, "give each model a line of its own, or ");
	} else if (identity->rival) {
		disp_buf_add(&cause, "both %s and %s fit", name_of(identity),
			     identity->rival->name);
	} else if (identity->spoke && !identity->standby) {
		disp_buf_add(&cause, "what it says fits no model file (%s)", identity->said);
		disp_buf_add(&remedy, "write a model file for it (see panel-model(5)), or ");
	} else {
		disp_buf_add(&cause, "it does not say%s (%s)",
			     identity->standby ? " while it is off" : "", identity->said);
		disp_buf_add(&remedy, "switch it on, let it warm up and try again, or ");
	}
	disp_buf_add(&remedy, "name the model with --model or 'model ='");
	for (size_t i = 0; i < prober->n_models; i++) {
		if (strcmp(prober->models[i]->protocol->name, result->protocol) != 0)
			continue;
		disp_buf_add(&remedy, "%s%s", joint, prober->models[i]->name);
		joint = ", ";
	}
	disp_buf_add(&remedy, ")");
	if (!identity->model && !identity->standby && !prober->mixed)
		disp_buf_add(&remedy, "; if it is none of those: " WHAT_TO_SEND);
}

static void list_ids(const struct prober *prober, struct probe_result *result)
{
	for (int id = 0; id < ID_SLOTS && result->n_ids < PANEL_DISPLAYS_MAX; id++)
		if (prober->present[id])
			result->ids[result->n_ids++] = id;
	/* The manuals' form for a lone display, which also serves its replacement. */
	if (result->n_ids == 1 && prober->unaddressed && !prober->request->n_ids) {
		result->own_id = result->ids[0];
		result->ids[--result->n_ids] = 0;
	}
	result->searched_to = prober->searched_to;
}

static struct verdict verdict_without_answer(const struct prober *prober)
{
	struct verdict verdict = prober->verdict;

	/* Displays that answered only together are there, but not at the addresses given. */
	if (prober->crowded && prober->request->n_ids)
		verdict.outcome = PROBE_SILENT;
	return verdict;
}

void prober_conclude(const struct prober *prober, struct probe_result *result)
{
	const struct identity *identity = &prober->identity;
	const struct disp_model *const *models = (const struct disp_model *const *)prober->models;

	*result = (struct probe_result){
		.unaddressed = prober->unaddressed,
		.baud = prober->identified ? prober->wire.baud : prober->verdict.baud,
	};
	if (!prober->identified) {
		const struct verdict verdict = verdict_without_answer(prober);

		probe_advise(prober->request, models, prober->n_models, &verdict, result);
		return;
	}
	snprintf(result->protocol, sizeof(result->protocol), "%s", prober->dialect->codec->name);
	result->standby = !prober->any_on;
	result->power_unknown = !prober->any_power_known;
	list_ids(prober, result);
	if (prober->request->n_ids && !result->n_ids && !prober->request->lone_protocol) {
		probe_advise(prober->request, &identity->model, !!identity->model,
			     &(struct verdict){ .outcome = PROBE_SILENT }, result);
	} else if (!identity->model || identity->rival || prober->mixed) {
		result->outcome = PROBE_UNCERTAIN;
		advise_doubt(prober, result);
	} else {
		result->outcome = PROBE_FOUND;
		result->by_exclusion = identity->by_exclusion;
		snprintf(result->model, sizeof(result->model), "%s", identity->model->name);
	}
}
