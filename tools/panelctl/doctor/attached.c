// SPDX-License-Identifier: GPL-2.0
/* Lines that are attached. They are asked through the driver, so their users go on undisturbed. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include <disp_panel.h>

#include "../hold/nodes.h"
#include "doctor.h"

#define TRAFFIC_SIZE 1024

/* What the displays of one line said to the question whether they are on. */
struct round {
	struct config_ids answered, unanswered;
	/* The first that answered, or better the first that is on. */
	struct disp_panel *witness;
	bool witness_on;
	bool garbled, looped, refused;
};

struct traffic {
	uint8_t data[TRAFFIC_SIZE];
	size_t len;
};

void nodes_open(struct doctor *doctor)
{
	struct disp_finder *finder;
	const char *path;

	if (disp_finder_new(0, &finder))
		return;
	while (disp_finder_next(finder, NULL, &path) == DISP_FINDER_ADDED) {
		struct node node = {};
		const int err = disp_panel_open(path, DISP_OPEN_WRITE, &node.panel);

		doctor->shut_out |= err == -EACCES;
		if (err)
			continue;
		doctor->nodes = xreallocarray(doctor->nodes, doctor->n_nodes + 1, sizeof(node));
		doctor->nodes[doctor->n_nodes++] = node;
	}
	disp_finder_free(finder);
}

void nodes_close(struct doctor *doctor)
{
	for (size_t i = 0; i < doctor->n_nodes; i++)
		disp_panel_close(doctor->nodes[i].panel);
	free(doctor->nodes);
}

const char *nodes_line_on(const struct doctor *doctor, const char *device)
{
	static const char dev[] = "/dev/";
	char path[PATH_MAX], *name = path + strlen(dev), *slash;

	if (!realpath(device, path) || strncmp(path, dev, strlen(dev)) != 0)
		return NULL;
	/* The kernel's name for /dev/pts/3 is pts3. */
	slash = strchr(name, '/');
	if (slash)
		memmove(slash, slash + 1, strlen(slash));
	for (size_t i = 0; i < doctor->n_nodes; i++)
		if (!strcmp(doctor->nodes[i].panel->info.tty, name))
			return doctor->nodes[i].panel->info.line;
	return NULL;
}

/* Whether what came in since the subscription is what went out, and not just a scrap of it. */
static bool saw_loopback(struct disp_panel *panel)
{
	struct traffic sent = {}, received = {};
	const struct disp_event *event;

	while (disp_panel_read_event(panel, 0, &event) > 0) {
		struct traffic *side = event->raw.value == PANEL_TRAFFIC_SENT ? &sent : &received;

		if (event->raw.type != PANEL_EVENT_TRAFFIC ||
		    side->len + event->raw.len > TRAFFIC_SIZE)
			continue;
		memcpy(side->data + side->len, event->raw.data, event->raw.len);
		side->len += event->raw.len;
	}
	return 2 * received.len > sent.len &&
	       memmem(sent.data, sent.len, received.data, received.len);
}

static void ask_power(struct disp_panel *panel, const struct disp_model *model, struct round *round)
{
	const struct disp_setting *power = model->core[PANEL_PROP_POWER];
	struct disp_payload query, reply;
	struct config_ids *ids = &round->unanswered;
	char value[DISP_VALUE_SIZE];
	int err;

	progress("Asking %s", panel->info.name);
	disp_panel_subscribe(panel, 1U << DISP_EVENT_TRAFFIC);
	err = disp_setting_encode_query(power, &query);
	if (!err)
		err = disp_panel_raw(panel, &query, &reply);
	if (!err)
		err = disp_setting_decode(power, reply.data, reply.len, value, sizeof(value));
	round->looped |= saw_loopback(panel);
	disp_panel_subscribe(panel, 0);
	round->garbled |= err == -EBADMSG;
	round->refused |= err == -EREMOTEIO;
	if (!err && !round->witness_on) {
		round->witness_on = strcmp(value, "off") != 0;
		round->witness = round->witness && !round->witness_on ? round->witness : panel;
	}
	if (!err)
		ids = &round->answered;
	if (panel->info.id >= 0)
		ids->id[ids->count++] = panel->info.id;
}

static void check_model(struct doctor *doctor, struct disp_panel *panel,
			const struct disp_model *model)
{
	char said[DISP_VALUE_SIZE] = "";
	struct disp_payload reply;

	for (size_t i = 0; i < model->n_idents; i++) {
		if (disp_panel_raw(panel, &model->idents[i].query, &reply))
			continue;
		if (disp_ident_matches(model, &model->idents[i], reply.data, reply.len))
			return;
		disp_payload_format(model->protocol, reply.data, reply.len, said, sizeof(said));
	}
	if (*said)
		found(doctor, LEVEL_WARNING, "mismatch", panel->info.line,
		      "if it is another model, correct 'model', or leave it out to have it detected",
		      "it is attached as %s, but says \"%s\"", model->name, said);
}

static void some_answer(struct doctor *doctor, const struct disp_model *model,
			const struct round *round)
{
	const struct panel_info *info = &round->witness->info;
	char ids[DISP_IDS_SIZE];

	found(doctor, LEVEL_OK, "display", info->line, NULL, "%s answers%s%s%s", model->name,
	      round->answered.count ? " to ID " : "",
	      disp_format_ids(round->answered.id, round->answered.count, ids),
	      round->witness_on ? "" : ", and is off");
	if (round->unanswered.count)
		found_absentees(doctor, info->line, &round->unanswered);
	if (round->witness_on)
		check_model(doctor, round->witness, model);
}

static void none_answers(struct doctor *doctor, const struct panel_info *info,
			 const struct disp_model *model, const struct round *round)
{
	const struct probe_request request = {
		.ids = round->unanswered.id,
		.n_ids = round->unanswered.count,
		.baud = info->baud,
	};
	struct probe_result result = { .outcome = PROBE_SILENT };

	if (round->looped)
		result.outcome = PROBE_LOOPBACK;
	else if (round->garbled)
		result.outcome = PROBE_GARBAGE;
	/* Every display can say whether it is on, so it is the address that is refused. */
	result.unaddressed = round->refused && request.n_ids && model->protocol->unaddressed;
	probe_advise(&request, &model, 1, &result);
	found_outcome(doctor, LEVEL_PROBLEM, info->line, &result);
}

static bool check_carrier(struct doctor *doctor, struct disp_panel *panel)
{
	const struct panel_info *info = &panel->info;

	disp_panel_get_link(panel);
	if (info->carrier == PANEL_CARRIER_DENIED)
		found_unreachable(doctor, info->line, true,
				  "the display does not accept the password");
	else if (info->carrier != PANEL_CARRIER_UP)
		found_unreachable(doctor, info->line, false,
				  "the display cannot be reached over the network");
	return info->carrier == PANEL_CARRIER_UP;
}

static void check_links(struct doctor *doctor, const char *line)
{
	if (!nodes_exist(line))
		found(doctor, LEVEL_PROBLEM, "no-links", line,
		      "see that udev runs and that 70-panel.rules is installed, then run 'sudo udevadm control --reload' and 'sudo udevadm trigger -s panel'",
		      "udev has not made its links under /dev/panel and /run/panel");
}

static bool is_display_of(const struct node *node, const char *line)
{
	return !strcmp(node->panel->info.line, line) && node->panel->info.id != PANEL_ID_ALL;
}

static void examine(struct doctor *doctor, struct disp_panel *first)
{
	const struct disp_model *model;
	struct round round = {};

	if (disp_panel_get_model(first, &model)) {
		found(doctor, LEVEL_PROBLEM, "model-error", first->info.line,
		      "restore or mend the model file", "%s", disp_error_message());
		return;
	}
	for (size_t i = 0; i < doctor->n_nodes; i++)
		if (is_display_of(&doctor->nodes[i], first->info.line))
			ask_power(doctor->nodes[i].panel, model, &round);
	if (round.witness)
		some_answer(doctor, model, &round);
	else if (check_carrier(doctor, first))
		none_answers(doctor, &first->info, model, &round);
	check_links(doctor, first->info.line);
	if (doctor->trace)
		report_display(doctor, round.witness ? round.witness : first);
	progress_clear();
}

bool check_attached(struct doctor *doctor, const char *line)
{
	for (size_t i = 0; i < doctor->n_nodes; i++) {
		struct node *node = &doctor->nodes[i];

		if (!is_display_of(node, line))
			continue;
		if (!node->examined)
			examine(doctor, node->panel);
		node->examined = true;
		return true;
	}
	return false;
}
