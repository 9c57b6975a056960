// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "cli/output.h"
#include "prober.h"
#include "trace.h"

/* Reads one setting for the trace. False if the display said nothing. */
static bool survey_setting(struct prober *prober, int id, const struct disp_setting *setting,
			   const struct disp_payload *query)
{
	const struct tally tally = prober_ask(prober, id, query, prober->dialect->timeout);
	char value[DISP_VALUE_SIZE];
	const char *text = value;

	if (!tally.answers)
		text = "(no answer)";
	else if (tally.refused)
		text = "(refused)";
	else if (disp_setting_decode(setting, tally.reply.data, tally.reply.len, value,
				     sizeof(value)))
		text = "(not understood)";
	wire_forget(&prober->wire);
	trace_setting(prober->request->trace, setting, text);
	return tally.answers || tally.others;
}

static void survey(struct prober *prober)
{
	const struct disp_model *model = prober->identity.model;
	unsigned int silences = 0;

	for (size_t i = 0; i < model->n_settings && silences < SURVEY_SILENCES_MAX; i++) {
		const struct disp_setting *setting = &model->settings[i];
		struct disp_payload query;

		if (prober->wire.error || disp_setting_encode_query(setting, &query))
			continue;
		if (prober->request->progress)
			progress("Reading setting %zu of %zu", i + 1, model->n_settings);
		if (survey_setting(prober, prober->identity_id, setting, &query))
			silences = 0;
		else
			silences++;
	}
}

static int run(struct prober *prober, struct probe_result *result)
{
	struct tally tally;
	int id, err;

	err = dialects_load(prober);
	if (err)
		return err;
	prober_search(prober, &id, &tally);
	if (prober->dialect)
		prober_census(prober, id, &tally);
	prober_conclude(prober, result);
	if (prober->dialect && result->outcome == PROBE_FOUND && prober->request->survey &&
	    prober->request->trace)
		survey(prober);
	wire_forget(&prober->wire);
	return prober->wire.error;
}

int probe_line(int fd, const struct probe_request *request, struct probe_result *result)
{
	struct prober *prober;
	int err;

	if (request->n_ids > PANEL_DISPLAYS_MAX)
		return -EINVAL;
	prober = xcalloc(1, sizeof(*prober));
	prober->request = request;
	prober->latency = request->latency_ms;
	wire_init(&prober->wire, fd, request);
	err = run(prober, result);
	if (request->progress)
		progress_clear();
	dialects_free(prober);
	free(prober);
	return err;
}
