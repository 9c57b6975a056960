// SPDX-License-Identifier: GPL-2.0
/* Lines that are attached. They are asked through the driver, so their users go on undisturbed. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include <disp_panel.h>

#include "line/nodes.h"
#include "net/net.h"
#include "probe/evidence.h"
#include "doctor.h"

/* What the displays of one line said to the question whether they are on. */
struct round {
	struct config_ids answered, unanswered;
	/* The first that answered, or better the first that is on. */
	struct disp_panel *witness;
	enum {
		WITNESS_UNKNOWN,
		WITNESS_OFF,
		WITNESS_ON
	} witness_state;
	/* A question with an ID was refused without one. */
	bool id_ignored;
	/* All the traffic, to explain it if none answers. */
	struct evidence evidence;
};

void nodes_open(struct doctor *doctor)
{
	struct disp_finder *finder __free(disp_finder_free) = NULL;
	const char *path;

	if (disp_finder_new(0, &finder))
		return;
	while (disp_finder_next(finder, NULL, &path) == DISP_FINDER_ADDED) {
		struct node node = {};
		const int err = disp_panel_open(path, DISP_OPEN_WRITE, &node.panel);

		doctor->shut_out |= err == -EACCES;
		if (!err)
			APPEND(doctor->nodes, doctor->n_nodes, node);
	}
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

/* Takes the traffic since the subscription. True if it held a refusal without an ID. */
static bool gather(struct disp_panel *panel, const struct panel_codec *codec,
		   struct evidence *evidence)
{
	const struct disp_event *event;
	uint8_t room[PANEL_PAYLOAD_MAX];
	bool anonymous = false;

	while (disp_panel_read_event(panel, 0, &event) > 0) {
		const struct panel_event *raw = &event->raw;
		struct panel_frame frame;

		if (raw->type != PANEL_EVENT_TRAFFIC)
			continue;
		record_add(raw->value == PANEL_TRAFFIC_SENT ? &evidence->said : &evidence->heard,
			   raw->data, raw->len);
		frame = panel_codec_scan(codec, panel_span(raw->data, raw->len), room);
		anonymous |= frame.kind == PANEL_FRAME_REFUSED && frame.id == PANEL_ID_NONE;
	}
	return anonymous;
}

/* A refusal is an answer too, and so is a value that the model does not list. */
static void take_answer(struct doctor *doctor, struct disp_panel *panel,
			const struct disp_model *model, const struct disp_payload *reply,
			bool refused, struct round *round)
{
	char value[DISP_VALUE_SIZE];
	unsigned int state = WITNESS_UNKNOWN;

	if (!refused &&
	    !disp_setting_decode(model->core[PANEL_PROP_POWER], reply->data, reply->len, value,
				 sizeof(value)) &&
	    strcmp(value, "unknown") != 0)
		state = strcmp(value, "off") ? WITNESS_ON : WITNESS_OFF;
	else
		found(doctor, LEVEL_WARNING, "unlisted", panel->info.name,
		      refused ?
			      "some displays do so in standby or while they warm up: switch it on, and try again" :
			      "check 'model'; if that is right, add the value to a copy of its file in /etc/panel/models/",
		      "it answers the power query with \"%s\", which is %s",
		      disp_payload_format(model->protocol, reply->data, reply->len, value,
					  sizeof(value)),
		      refused ? "a refusal" : "not in the model file");
	if (!round->witness || state > round->witness_state) {
		round->witness = panel;
		round->witness_state = state;
	}
}

static void ask_power(struct doctor *doctor, struct disp_panel *panel,
		      const struct disp_model *model, struct round *round)
{
	struct disp_payload query, reply = {};
	struct config_ids *ids = &round->unanswered;
	bool anonymous;
	int err;

	progress("Asking %s", panel->info.name);
	disp_panel_subscribe(panel, 1U << DISP_EVENT_TRAFFIC);
	err = disp_setting_encode_query(model->core[PANEL_PROP_POWER], &query);
	if (!err)
		err = disp_panel_raw(panel, &query, &reply);
	anonymous = gather(panel, model->protocol, &round->evidence);
	disp_panel_subscribe(panel, 0);
	if (err == -EREMOTEIO && anonymous && panel->info.id >= 0 && model->protocol->unaddressed) {
		round->id_ignored = true;
	} else if (!err || err == -EREMOTEIO) {
		take_answer(doctor, panel, model, &reply, err, round);
		ids = &round->answered;
	}
	if (panel->info.id >= 0)
		ids->id[ids->count++] = panel->info.id;
}

/* The first line of [identify] that @reply fits, or NULL. */
static const struct disp_ident *find_fit(const struct disp_model *model,
					 const struct disp_setting *setting,
					 const struct disp_payload *reply)
{
	for (size_t i = 0; i < model->n_idents; i++)
		if (model->idents[i].setting == setting &&
		    disp_ident_matches(model, &model->idents[i], reply->data, reply->len))
			return &model->idents[i];
	return NULL;
}

static void check_model(struct doctor *doctor, struct disp_panel *panel,
			const struct disp_model *model)
{
	char said[DISP_VALUE_SIZE] = "";
	struct disp_payload reply;
	bool doubtful = false;

	for (size_t i = 0; i < model->n_idents; i++) {
		const struct disp_ident *ident = &model->idents[i], *fit;
		int err;

		if (ident->is_fallback || (i && ident->setting == ident[-1].setting))
			continue;
		err = disp_panel_raw(panel, &ident->query, &reply);
		/* The driver drops a reply of another form, so a fallback excuses only refusals. */
		doubtful |= err && err != -EREMOTEIO;
		if (err)
			continue;
		fit = find_fit(model, ident->setting, &reply);
		if (fit && !fit->is_fallback)
			return;
		doubtful |= !fit;
		disp_payload_format(model->protocol, reply.data, reply.len, said, sizeof(said));
	}
	if (doubtful && *said)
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
	      round->witness_state == WITNESS_OFF ? ", and is off" : "");
	if (round->unanswered.count)
		found_absentees(doctor, info->line, &round->unanswered);
	if (round->witness_state != WITNESS_OFF)
		check_model(doctor, round->witness, model);
}

static void none_answers(struct doctor *doctor, const struct panel_info *info, bool network,
			 const struct disp_model *model, const struct round *round)
{
	const struct probe_request request = {
		.ids = round->unanswered.id,
		.n_ids = round->unanswered.count,
		.baud = info->baud,
		/* Only a display's own LAN port has no baud rate. */
		.lone_protocol = info->baud ? NULL : model->protocol->name,
		.latency_ms = network ? NET_DELAY_MS : 0,
	};
	struct probe_result result = { .unaddressed = round->id_ignored };
	struct verdict verdict = { .outcome = PROBE_SILENT };
	struct evidence evidence = round->evidence;

	evidence.models = &model;
	evidence.n_models = 1;
	if (!round->id_ignored)
		verdict = evidence_weigh(&evidence);
	probe_advise(&request, &model, 1, &verdict, &result);
	found_outcome(doctor, LEVEL_PROBLEM, info->line, &result);
}

/*
 * The driver knows only that the carrier is down. As the holder has no connection
 * then, one of our own disturbs nobody and shows why. It sends nothing.
 */
static bool dial_for_cause(const char *address, char why[NET_WHY_SIZE])
{
	struct net_bridge *bridge;
	bool down;

	if (!address || net_bridge_start(address, NULL, &bridge, why))
		return false;
	down = net_bridge_wait(bridge, why) == PANEL_CARRIER_DOWN;
	net_bridge_stop(bridge);
	return down;
}

/* Told without dialling, since one more wrong PIN may lock the display. */
static void explain_denial(struct doctor *doctor, const struct panel_info *info)
{
	const char *line = info->line;
	const struct config_section *section = config_find(&doctor->config, line);
	char why[NET_WHY_SIZE];

	if (section && !strcmp(info->protocol, "mdc") &&
	    net_pin_is_unfit(section->device, section->credentials, why))
		found_denied(doctor, line, why);
	else
		found_denied(doctor, line, "the display does not accept the password or PIN");
}

static bool check_carrier(struct doctor *doctor, struct disp_panel *panel, const char *address)
{
	const struct panel_info *info = &panel->info;
	char why[NET_WHY_SIZE];

	disp_panel_get_link(panel);
	if (info->carrier == PANEL_CARRIER_UP)
		return true;
	if (info->carrier == PANEL_CARRIER_DENIED)
		explain_denial(doctor, info);
	else if (dial_for_cause(address, why))
		found_failure(doctor, "network", info->line, why, NETWORK_REMEDY);
	else
		found(doctor, LEVEL_PROBLEM, "network", info->line,
		      NETWORK_REMEDY
		      "; the holder's log has the cause; if it is turned away, " FOREIGN_HELD,
		      "the display cannot be reached over the network");
	return false;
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

static void examine(struct doctor *doctor, struct disp_panel *first, const char *address)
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
			ask_power(doctor, doctor->nodes[i].panel, model, &round);
	if (round.witness)
		some_answer(doctor, model, &round);
	else if (check_carrier(doctor, first, address))
		none_answers(doctor, &first->info, address, model, &round);
	check_links(doctor, first->info.line);
	if (doctor->trace)
		report_display(doctor, round.witness ? round.witness : first);
	progress_clear();
}

bool check_attached(struct doctor *doctor, const char *line)
{
	const struct config_section *section = config_find(&doctor->config, line);
	const char *address = section && net_is_address(section->device) ? section->device : NULL;

	for (size_t i = 0; i < doctor->n_nodes; i++) {
		struct node *node = &doctor->nodes[i];

		if (!is_display_of(node, line))
			continue;
		if (!node->examined)
			examine(doctor, node->panel, address);
		node->examined = true;
		return true;
	}
	return false;
}
