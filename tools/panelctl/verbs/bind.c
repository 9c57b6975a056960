// SPDX-License-Identifier: GPL-2.0
/* panelctl bind: from a port and a name to a display that is there at every boot. */
#include <disp_model.h>

#include "line/nodes.h"
#include "line/options.h"
#include "net/hosts.h"
#include "setup/setup.h"

struct binding {
	struct config_section section;
	struct config config;
	/* NULL for a glob, a pty and the network. */
	struct udev_device *port;
	/* "--model auto" was typed: a display that is silent now is for the holder to find. */
	bool may_stay_unknown;
};

static int check_clash(const struct binding *binding)
{
	const struct config_section *section = &binding->section;
	char why[CONFIG_WHY_SIZE];
	enum config_key key;

	if (config_check_clash(&binding->config, section, &key, why))
		return fail("%s; 'panelctl unbind' takes that section out", why);
	for (size_t i = 0; i < binding->config.n_problems; i++) {
		const struct config_problem *problem = &binding->config.problems[i];

		if (problem->name && !strcmp(problem->name, section->name))
			return fail(
				"[%s] is in %s already, with a mistake; see 'panelctl config', or unbind it",
				section->name, problem->file);
	}
	if (units_are_live() && nodes_exist(section->name))
		return fail("the name %s is in use; see 'panelctl list', and choose another",
			    section->name);
	return EXIT_SUCCESS;
}

/* On any port but the display's own, the other end is a device server. */
static void learn_mac(struct config_section *section, struct line *line)
{
	struct disp_model *model __free(disp_model_free) = NULL;
	struct net_address address;
	const char *why;

	if (mac_is_valid(&section->mac) || !line->bridge || !section->model ||
	    net_address_parse(section->device, &address, &why) ||
	    disp_model_load(section->model, &model))
		return;
	if ((address.scheme != NET_TCP || address.port == model->port) &&
	    net_bridge_wait(line->bridge, line->why) == PANEL_CARRIER_UP)
		section->mac = net_bridge_neighbour(line->bridge);
}

static int detect(struct binding *binding)
{
	struct config_section *section = &binding->section;
	bool can_wait = section->model || (binding->may_stay_unknown && !section->any_scheme);
	struct line line __cleanup(line_free);
	int err = 0;

	line_init(&line, section, section->device);
	if (line_open(&line))
		return fail("%s", line.why);
	if (!section->model || !section->ids.count)
		err = line_probe(&line, true);
	if (err && !can_wait)
		return fail("%s (or bind it unseen with --model)", line.why);
	if (err)
		note("%s (bound all the same)", line.why);
	else
		section->ids = line.ids;
	section->baud = line.baud;
	if (!err && !section->model) {
		section->model = xstrdup(line.model);
		if (lasting_check_model(section->model))
			return EXIT_FAILURE;
	}
	if (line.device != section->device) {
		free(section->device);
		section->device = xstrdup(line.device);
	}
	learn_mac(section, &line);
	return EXIT_SUCCESS;
}

static int detect_and_add(struct binding *binding)
{
	bool borrowed = binding->port && units_are_live() &&
			config_match(&binding->config, binding->port);
	int status = EXIT_SUCCESS;
	char why[CONFIG_WHY_SIZE];
	enum config_key key;

	/* Only a glob can match here: a section of its own would have clashed. */
	if (borrowed)
		status = units_control_port("stop", binding->port);
	if (!status && !config_is_glob(binding->section.device))
		status = detect(binding);
	if (!status && config_check_wishes(&binding->section, &key, why))
		status = fail("%s: %s", config_key_names[key], why);
	/* The IDs that were found bring names of their own. */
	if (!status)
		status = check_clash(binding) || config_add(&binding->section);
	if (status && borrowed)
		units_control_port("start", binding->port);
	return status;
}

static int take_effect(const struct config_section *section)
{
	if (!units_are_live()) {
		note("%s is written but not in effect: systemd is not running, or does not read that folder",
		     section->file);
		return EXIT_SUCCESS;
	}
	if (units_refresh(section->name, section->device))
		return EXIT_FAILURE;
	if (section->model && !config_is_glob(section->device) && !nodes_exist(section->name))
		return fail("%s is written, but %s is not attached yet; run 'panelctl doctor'",
			    section->file, section->name);
	return EXIT_SUCCESS;
}

static void print_result(const struct config_section *section, bool json)
{
	if (json) {
		json_print(config_section_json(section));
		return;
	}
	print_line("# %s", section->file);
	config_section_print(section, stdout);
	fflush(stdout);
}

/* Binding again what is bound already changes nothing, so that a script can be rerun. */
static const struct config_section *find_same(const struct binding *binding)
{
	const struct config_section *new = &binding->section;
	const struct config_section *old = config_find(&binding->config, new->name);
	const uint32_t compared = 1U << CONFIG_DEVICE | 1U << CONFIG_MODEL | 1U << CONFIG_IDS |
				  1U << CONFIG_MAC | ~0U << CONFIG_HOURS;

	if (!old || new->given & ~compared || !config_covers(new, old->device))
		return NULL;
	if (config_has_wishes(new) && !config_same_wishes(new, old))
		return NULL;
	if (mac_is_valid(&new->mac) && memcmp(&old->mac, &new->mac, sizeof(new->mac)) != 0)
		return NULL;
	if (new->model && (!old->model || strcmp(old->model, new->model) != 0))
		return NULL;
	if (new->ids.count && (old->ids.count != new->ids.count ||
			       memcmp(old->ids.id, new->ids.id, new->ids.count) != 0))
		return NULL;
	return old;
}

static void binding_free(struct binding *binding)
{
	config_section_free(&binding->section);
	config_free(&binding->config);
	udev_device_unref(binding->port);
}

static int run(const struct invocation *call)
{
	struct udev *udev __free(udev_unref) = udev_new();
	struct binding binding __cleanup(binding_free) = {};
	const struct config_section *same;
	int status;

	if (config_is_system() && getenv("PANEL_MODEL_PATH")) {
		note("PANEL_MODEL_PATH is ignored, as the services do not have it; they look in /etc/panel/models/");
		unsetenv("PANEL_MODEL_PATH");
	}
	status = section_from_options(&binding.section, call, call->args[0], call->args[1]);
	if (status || config_lock() || lasting_check(&binding.section, udev, &binding.port))
		return status ? status : EXIT_FAILURE;
	binding.may_stay_unknown = option_given(call, "model");
	config_load(&binding.config, NULL);
	same = find_same(&binding);
	if (!same && (check_clash(&binding) || detect_and_add(&binding)))
		return EXIT_FAILURE;
	print_result(same ? same : &binding.section, call->json);
	if (same && units_are_live() && nodes_exist(same->name))
		return EXIT_SUCCESS;
	return take_effect(same ? same : &binding.section);
}

VERB(bind) = {
	.name = "bind",
	.usage = "DEVICE NAME",
	.summary = "Detect the displays on a port, and attach them from now on",
	.help = "Writes /etc/panel.d/NAME.conf with the port's stable path and the model and IDs\n"
		"that were found. With --model, a display that does not answer is bound too.\n"
		"DEVICE may be a bare HOST, on which the models' ports are tried.\n",
	.options = bind_options,
	.group = VERB_GROUP_SETUP,
	.min_args = 2,
	.max_args = 2,
	.json = true,
	.takes_host = true,
	.run = run,
};
