// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "net/confined.h"
#include "prober.h"
#include "trace.h"

#define PROGRESS_MS 100
#define REPORT_MS 2000

void prober_progress(struct prober *prober, const char *format, ...)
{
	const struct probe_request *request = prober->request;
	char *text;

	if (wire_now() < prober->progress_at)
		return;
	prober->progress_at = wire_now() + PROGRESS_MS;
	text = xformat_args(format);
	if (request->progress)
		progress("Searching %s", text);
	if (request->report && wire_now() >= prober->report_at) {
		prober->report_at = wire_now() + REPORT_MS;
		request->report(text);
	}
	free(text);
}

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
	prober_search(prober);
	prober_conclude(prober, result);
	if (result->outcome == PROBE_FOUND && prober->request->trace)
		survey(prober);
	wire_forget(&prober->wire);
	if (prober->request->progress)
		progress_clear();
	return prober->wire.error;
}

/* Memory that a confined probe shares with its parent. Unused pages cost nothing. */
struct findings {
	struct prober *prober;
	int err;
	struct probe_result result;
	char trace[4 << 20];
};

static void run_child(void *arg, int channel)
{
	struct findings *findings = arg;
	struct prober *prober = findings->prober;
	struct probe_request request = *prober->request;

	request.cancel_fd = channel;
	request.report = NULL;
	if (request.trace)
		request.trace = fmemopen(findings->trace, sizeof(findings->trace), "w");
	prober->request = prober->wire.request = &request;
	findings->err = run(prober, &findings->result);
	if (request.trace)
		fclose(request.trace);
}

/* The child read what strangers sent, so its word is checked. Root will load that model. */
static int take_findings(struct findings *findings, FILE *trace, struct probe_result *result)
{
	char *line, *rest = findings->trace;

	findings->trace[sizeof(findings->trace) - 1] = '\0';
	while (trace && (line = strsep(&rest, "\n")) && rest)
		fprint_line(trace, "%s", line);
	*result = findings->result;
	result->protocol[PANEL_NAME_SIZE - 1] = result->model[PANEL_NAME_SIZE - 1] = '\0';
	result->cause[PROBE_TEXT_SIZE - 1] = result->remedy[PROBE_TEXT_SIZE - 1] = '\0';
	if (findings->err > 0 || result->outcome > PROBE_NO_MODEL ||
	    result->n_ids > PANEL_DISPLAYS_MAX || strchr(result->model, '/'))
		return -EPROTO;
	return findings->err;
}

/* The models are loaded by now: their files may be out of the child's reach. */
static int run_confined(struct prober *prober, struct probe_result *result)
{
	struct findings *findings = mmap(NULL, sizeof(*findings), PROT_READ | PROT_WRITE,
					 MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	const int cancel_fd = prober->request->cancel_fd;
	struct confined child;
	int err;

	if (findings == MAP_FAILED)
		return -errno;
	findings->prober = prober;
	findings->err = -ECHILD;
	err = confined_start(&child, prober->wire.fd, run_child, findings);
	if (!err) {
		struct pollfd ends[] = {
			{ .fd = child.channel, .events = POLLIN },
			{ .fd = cancel_fd > 0 ? cancel_fd : -1, .events = POLLIN },
		};

		TEMP_FAILURE_RETRY(poll(ends, 2, -1));
		confined_stop(&child);
		close(child.channel);
		err = take_findings(findings, prober->request->trace, result);
		/* A signal to the whole group of processes may have ended the child first. */
		if (ends[1].revents)
			err = -ECANCELED;
	}
	munmap(findings, sizeof(*findings));
	return err;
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
	err = dialects_load(prober);
	if (!err)
		err = request->confined ? run_confined(prober, result) : run(prober, result);
	dialects_free(prober);
	free(prober);
	return err;
}
