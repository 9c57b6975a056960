// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <disp_model.h>

#include "net/hosts.h"
#include "cli/output.h"
#include "line.h"
#include "port.h"

/* A whole search takes long, and a display that gets its power meanwhile has to wait for it. */
#define QUICK_SEARCHES 3

#define line_fail(line, err, ...) (snprintf((line)->why, LINE_WHY_SIZE, __VA_ARGS__), (err))

void line_init(struct line *line, const struct config_section *section, const char *device)
{
	*line = (struct line){
		.section = section,
		.device = device,
		.model = section->model,
		.ids = section->ids,
		.baud = section->baud,
		.fd = -1,
	};
}

static uint32_t baud_of(const struct line *line)
{
	uint32_t baud = line->baud;
	struct disp_model *model;

	if (!baud && line->model && !disp_model_load(line->model, &model)) {
		baud = model->baud;
		disp_model_free(model);
	}
	return baud ? baud : PORT_DEFAULT_BAUD;
}

int line_open(struct line *line)
{
	int err;

	line->model = line->section->model;
	line->ids = line->section->ids;
	line->baud = line->section->baud;
	if (host_lacks_port(line->device))
		return 0;
	if (!line->bridge && net_is_address(line->device)) {
		err = net_bridge_start(line->device, line->section->credentials, &line->bridge,
				       line->why);
		if (err)
			return err;
	}
	/* The model's own speed is set when it is needed, to spare reading its file twice. */
	line->fd = port_open(line->bridge ? net_bridge_tty(line->bridge) : line->device,
			     line->section->baud ? line->section->baud : PORT_DEFAULT_BAUD,
			     line->why);
	return line->fd < 0 ? line->fd : 0;
}

static int take_result(struct line *line, const struct probe_result *result)
{
	static const int errors[] = {
		[PROBE_UNCERTAIN] = -ENODATA, [PROBE_SILENT] = -ETIMEDOUT,
		[PROBE_GARBAGE] = -EBADMSG,   [PROBE_LOOPBACK] = -EBADMSG,
		[PROBE_FOREIGN] = -EBADMSG,   [PROBE_NO_MODEL] = -EBADMSG,
	};

	if (result->outcome != PROBE_FOUND)
		return line_fail(line, errors[result->outcome], "%s: %s; %s", line->device,
				 result->cause, result->remedy);
	if (!line->model)
		line->model = result->model;
	if (!line->bridge && result->baud != baud_of(line))
		line->baud = result->baud;
	/* A display that the section lists keeps its node though it is silent now. */
	if (!line->ids.count) {
		line->ids.count = result->n_ids;
		memcpy(line->ids.id, result->ids, result->n_ids);
	}
	return 0;
}

static uint16_t port_of(const struct line *line)
{
	struct net_address address;
	const char *why;

	return net_address_parse(line->device, &address, &why) ? 0 : address.port;
}

static int probe_device(struct line *line, bool show_progress)
{
	uint8_t greeting[FOREIGN_GREETING_MAX];
	struct probe_request request = {
		.greeting = greeting,
		.model = line->model,
		.ids = line->ids.count ? line->ids.id : NULL,
		.n_ids = line->ids.count,
		.baud = baud_of(line),
		.other_speeds = !line->baud && !line->bridge && !line->one_speed,
		.quick = line->silences % (QUICK_SEARCHES + 1),
		.latency_ms = line->bridge ? NET_DELAY_MS : 0,
		.port = port_of(line),
		.confined = line->bridge != NULL,
		.cancel_fd = line->cancel_fd,
		.progress = show_progress,
		.report = line->report,
		.lone_protocol = line->bridge ? net_bridge_protocol(line->bridge) : NULL,
		.trace = line->trace,
	};
	int err;

	line->probed = false;
	if (line->bridge && net_bridge_wait(line->bridge, line->why) != PANEL_CARRIER_UP)
		return -ETIMEDOUT;
	err = port_set_baud(line->fd, request.baud);
	if (line->bridge)
		request.greeting_len = net_bridge_greeting(line->bridge, greeting);
	if (!err)
		err = probe_line(line->fd, &request, &line->result);
	if (err)
		return line_fail(line, err, "cannot probe %s: %s; run 'panelctl doctor'",
				 line->device, strerror(-err));
	/* A connection that was lost meanwhile explains the silence better. */
	if (line->result.outcome == PROBE_SILENT && line->bridge &&
	    net_bridge_wait(line->bridge, line->why) != PANEL_CARRIER_UP)
		return -ETIMEDOUT;
	line->probed = true;
	return take_result(line, &line->result);
}

void line_find_factory_id(struct line *line)
{
	struct disp_model *model;
	bool is_open;

	if (disp_model_load(line->model, &model))
		return;
	is_open = !model->id_min && !model->protocol->unaddressed &&
		  model->protocol->shared_id != 0;
	disp_model_free(model);

	line->one_speed = true;
	/* One that answers neither is attached all the same, as any other would be. */
	for (int id = 1; is_open && id >= 0; id--) {
		line->ids = (struct config_ids){ .count = 1, .id = { (uint8_t)id } };
		if (!probe_device(line, false))
			return;
		line->ids.count = 0;
	}
}

/* Whether the last probe has met a display, be it one that turned us away. */
static bool has_met_display(struct line *line)
{
	char why[NET_WHY_SIZE];

	if (line->probed)
		return line->result.protocol[0];
	return line->bridge && net_bridge_wait(line->bridge, why) == PANEL_CARRIER_DENIED;
}

/* The line stays with the first port that has a display. */
static int probe_host(struct line *line, bool show_progress)
{
	char ports[NET_WHY_SIZE], why[LINE_WHY_SIZE] = "no model has a port";
	struct disp_buf tried = disp_buf_on(ports, sizeof(ports));
	const char *host = line->device;
	struct host_addresses list;
	bool connected = false;

	host_list_addresses(host, line->section->any_scheme, &list);
	for (size_t i = 0; i < list.count; i++) {
		int err;

		line->device = memcpy(line->address, list.url[i], NET_URL_SIZE);
		line->probed = false;
		err = line_open(line);
		if (err)
			return err;
		err = probe_device(line, show_progress);
		if (err == -ECANCELED || has_met_display(line))
			return err;
		/* A port that is open tells more than those that are not. */
		if (!connected)
			memcpy(why, line->why, sizeof(why));
		connected |= line->probed;
		disp_buf_add(&tried, "%s%s", i ? ", " : "", strrchr(line->device, ':') + 1);
		line_free(line);
	}
	line->device = host;
	line->probed = false;
	return line_fail(line, -ETIMEDOUT, "no display answers on ports %s of %s; %.1000s", ports,
			 strstr(host, "//") + 2, why);
}

int line_probe(struct line *line, bool show_progress)
{
	const int err = host_lacks_port(line->device) ? probe_host(line, show_progress) :
							probe_device(line, show_progress);

	line->silences = line->probed && !line->result.protocol[0] ? line->silences + 1 : 0;
	return err;
}

static void describe(struct line *line, const struct disp_model *model, const char *name,
		     struct panel_attach *attach)
{
	const struct config_section *section = line->section;

	if (!line->ids.count && !model->protocol->unaddressed)
		line->ids = (struct config_ids){ .count = 1, .id = { 1 } };
	snprintf(attach->name, sizeof(attach->name), "%s", name);
	attach->n_ids = line->ids.count;
	memcpy(attach->ids, line->ids.id, line->ids.count);
	if (line->baud)
		attach->baud = line->baud;
	if (section->pace_display)
		attach->flags |= PANEL_LINE_PACE_DISPLAY;
	if (section->verify)
		attach->flags |= PANEL_LINE_VERIFY;
	attach->poll_ms = section->poll_ms;
	attach->max_age_ms = section->max_age_ms;
}

static int explain_attach(struct line *line, const struct panel_attach *attach, int err)
{
	switch (err) {
	case -EPERM:
		return line_fail(line, err, "attaching takes CAP_SYS_ADMIN; run this as root");
	case -EEXIST:
		return line_fail(line, err,
				 "the name %s is in use; see 'panelctl list', and choose another",
				 attach->name);
	case -ENOTTY:
	case -E2BIG:
		return line_fail(
			line, err,
			"the n_panel that is loaded is older than panelctl; reload it, or reboot");
	case -EINVAL:
	case -ERANGE:
	case -EPROTONOSUPPORT:
		return line_fail(
			line, err,
			"the driver refuses the model %s or its IDs: %s; check the model file, and that n_panel is of the same release as panelctl",
			attach->model, strerror(-err));
	default:
		return line_fail(line, err, "cannot attach %s: %s; run 'panelctl doctor'",
				 line->device, strerror(-err));
	}
}

/* The driver keeps only a model's name, and by that programs look for its other settings. */
static void warn_unless_installed(const struct disp_model *model)
{
	struct disp_model *installed = NULL;
	struct stat ours, theirs;

	if (disp_model_load(model->name, &installed) || stat(model->path, &ours) ||
	    stat(installed->path, &theirs) || ours.st_dev != theirs.st_dev ||
	    ours.st_ino != theirs.st_ino)
		note("%s serves the core properties alone; for its other settings, copy it to /etc/panel/models/",
		     model->path);
	disp_model_free(installed);
}

int line_attach(struct line *line, int ldisc, const char *name)
{
	struct disp_setup setup;
	struct panel_attach *attach = &setup.call.line;
	struct disp_model *model;
	int err;

	err = disp_model_load(line->model, &model);
	if (err)
		return line_fail(line, err, "%s", disp_error_message());
	if (strchr(line->model, '/'))
		warn_unless_installed(model);
	disp_model_fill_setup(model, &setup);
	describe(line, model, name, attach);
	disp_model_free(model);

	if (line->bridge) {
		err = net_bridge_tune(line->bridge, attach, line->why);
		if (err)
			return err;
	} else {
		err = port_set_baud(line->fd, attach->baud);
		if (err)
			return line_fail(line, err, "cannot set %s to %u baud: %s", line->device,
					 attach->baud, strerror(-err));
	}
	if (ioctl(line->fd, TIOCSETD, &ldisc) || ioctl(line->fd, PANEL_IOC_SETUP, &setup.call))
		return explain_attach(line, attach, -errno);
	if (line->bridge)
		net_bridge_attached(line->bridge, line->fd, &line->section->mac);
	line->attached = true;
	return 0;
}

static void stop_bridge(struct line *line)
{
	net_bridge_stop(line->bridge);
	line->bridge = NULL;
}

void line_close(struct line *line)
{
	/* The bridge of an attached line uses its descriptor. */
	if (line->attached || (line->bridge && net_bridge_has_ended(line->bridge)))
		stop_bridge(line);
	if (line->fd >= 0)
		port_close(line->fd);
	line->fd = -1;
	line->attached = false;
}

void line_free(struct line *line)
{
	line_close(line);
	stop_bridge(line);
}
