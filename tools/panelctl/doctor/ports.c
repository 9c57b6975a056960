// SPDX-License-Identifier: GPL-2.0
/* From a section to its ports, and the probing of those that are not attached. */
#include <errno.h>
#include <glob.h>
#include <libgen.h>
#include <string.h>
#include <unistd.h>

#include <disp_text.h>
#include <libudev.h>

#include "line/nodes.h"
#include "line/port.h"
#include "setup/setup.h"
#include "net/net.h"
#include "cli/interrupt.h"
#include "doctor.h"

/* One port or network display of a section. */
struct target {
	const struct config_section *section;
	const char *device;
	/* NULL for a network display and for a pty. */
	struct udev_device *port;
	/* The name that its line has or would have; empty if it is not configured. */
	char name[PANEL_NAME_SIZE];
	const char *subject;
	char unit[64];
};

char *describe_adapters(void)
{
	glob_t links __cleanup(globfree) = {};
	char text[DISP_MESSAGE_SIZE];
	struct disp_buf list = disp_buf_on(text, sizeof(text));

	if (glob("/dev/serial/by-id/*", 0, NULL, &links))
		return xstrdup("no USB-serial adapter is plugged in");
	for (size_t i = 0; i < links.gl_pathc; i++)
		disp_buf_add(&list, "%s%s", i ? ", " : "plugged in: ", links.gl_pathv[i]);
	return xstrdup(text);
}

static bool systemctl(const char *verb, const char *unit, bool wait)
{
	char output[1];

	return !run_program(WORDS("systemctl", verb, wait ? "--" : "--no-block", unit), output,
			    sizeof(output));
}

/* Until its first search has ended, a unit is only activating. */
static bool is_started(const char *unit)
{
	char state[32];

	return !run_program(WORDS("systemctl", "is-active", "--", unit), state, sizeof(state)) ||
	       !strcmp(state, "activating");
}

static int probe(struct doctor *doctor, const struct target *target,
		 const struct config_section *section, struct line *line, int cancel_fd)
{
	int err;

	line_init(line, section, target->device);
	line->cancel_fd = cancel_fd;
	line->trace = doctor->trace;
	line->one_speed = section->model && !config_is_glob(section->device);
	if (doctor->trace)
		fprint_line(doctor->trace, "== %s, probed on %s", target->subject, target->device);
	err = line_open(line);
	if (!err)
		err = line_probe(line, true);
	if (err && !line->probed && line->bridge &&
	    net_bridge_wait(line->bridge, line->why) == PANEL_CARRIER_DENIED)
		err = -EKEYREJECTED;
	line_free(line);
	return err;
}

static void describe(const struct probe_result *result, char text[DISP_MESSAGE_SIZE])
{
	struct disp_buf buf = disp_buf_on(text, DISP_MESSAGE_SIZE);
	char ids[DISP_IDS_SIZE];

	disp_buf_add(&buf, "%s answers", result->model);
	if (result->n_ids)
		disp_buf_add(&buf, " to ID %s", disp_format_ids(result->ids, result->n_ids, ids));
	if (result->standby)
		disp_buf_add(&buf, ", and is off");
}

/* The model or the IDs that were given may be wrong. True if a display answers without them. */
static bool try_without_claims(struct doctor *doctor, const struct target *target, int cancel_fd,
			       char text[DISP_MESSAGE_SIZE], unsigned int *baud)
{
	struct config_section open = *target->section;
	struct line line;

	if (!open.model && !open.ids.count && !open.baud)
		return false;
	open.model = NULL;
	open.ids.count = 0;
	open.baud = 0;
	if (probe(doctor, target, &open, &line, cancel_fd))
		return false;
	describe(&line.result, text);
	*baud = line.result.baud;
	return true;
}

static void cannot_probe(struct doctor *doctor, const struct target *target, int err, char *why)
{
	if (err == -EKEYREJECTED)
		found_denied(doctor, target->subject, why);
	else if (err == -EBUSY)
		found_failure(doctor, "port-busy", target->subject, why, NULL);
	else if (net_is_address(target->device))
		found_failure(doctor, "network", target->subject, why, NETWORK_REMEDY);
	else
		found_failure(doctor, err == -EACCES || err == -EPERM ? "needs-root" : "port-error",
			      target->subject, why, NULL);
}

/* True if the displays answer, and then without a finding. */
static bool examine(struct doctor *doctor, const struct target *target, struct line *line,
		    int cancel_fd)
{
	/* A glob is meant to cover ports with something else on them. */
	const enum level level = config_is_glob(target->section->device) ? LEVEL_WARNING :
									   LEVEL_PROBLEM;
	char other[DISP_MESSAGE_SIZE];
	unsigned int baud;
	int err;

	if (!check_rivals(doctor, target->subject, target->device, target->port))
		return false;
	err = probe(doctor, target, target->section, line, cancel_fd);
	if (!err || err == -ECANCELED)
		return !err;
	if (!line->probed) {
		cannot_probe(doctor, target, err, line->why);
		return false;
	}
	if (line->result.protocol[0] || line->result.outcome == PROBE_LOOPBACK ||
	    !try_without_claims(doctor, target, cancel_fd, other, &baud)) {
		found_outcome(doctor, level, target->subject, &line->result);
		return false;
	}
	/* It may be the right display after all, and have been starting up. */
	if (!probe(doctor, target, target->section, line, cancel_fd))
		return true;
	found(doctor, LEVEL_PROBLEM, "mismatch", target->subject,
	      "correct the model, the IDs or the baud rate, or leave them out to have them detected",
	      "nothing answers as given, but at %u baud %s", baud, other);
	return false;
}

static void name_absentees(struct doctor *doctor, const struct target *target,
			   const struct probe_result *result)
{
	const struct config_ids *wanted = &target->section->ids;
	struct config_ids absent = {};

	for (size_t i = 0; i < wanted->count; i++)
		if (!memchr(result->ids, wanted->id[i], result->n_ids))
			absent.id[absent.count++] = wanted->id[i];
	if (absent.count)
		found_absentees(doctor, target->subject, &absent);
}

static void answers(struct doctor *doctor, const struct target *target,
		    const struct probe_result *result)
{
	char *restart __free(free) =
		xasprintf("run 'sudo systemctl restart %s'; 'journalctl -u %s' tells why it fails",
			  target->unit, target->unit);
	char text[DISP_MESSAGE_SIZE];

	describe(result, text);
	if (!target->name[0] || nodes_exist(target->name))
		found(doctor, LEVEL_OK, "display", target->subject, NULL, "%s", text);
	else
		found(doctor, LEVEL_PROBLEM, "not-attached", target->subject,
		      doctor->no_module ? "see to the module first" : restart,
		      "%s, but is not attached", text);
	name_absentees(doctor, target, result);
}

static void check_unattached(struct doctor *doctor, const struct target *target)
{
	/* A holder that is still searching has no users yet, so it can step aside. */
	const bool held = target->name[0] && units_are_live() && is_started(target->unit);
	struct line line;
	int cancel_fd;
	bool good;

	if (held && geteuid()) {
		found(doctor, LEVEL_PROBLEM, "needs-root", target->subject,
		      "run 'sudo panelctl doctor'",
		      "it is not attached, and only root can ask why");
		return;
	}
	cancel_fd = interrupt_defer();
	if (held)
		systemctl("stop", target->unit, true);
	good = examine(doctor, target, &line, cancel_fd);
	if (held)
		systemctl("start", target->unit, good);
	interrupt_allow(cancel_fd);
	if (good)
		answers(doctor, target, &line.result);
}

static void check_target(struct doctor *doctor, const struct config_section *section,
			 struct udev_device *port)
{
	struct target target = { .section = section, .device = section->device, .port = port };
	const char *line;

	memcpy(target.name, section->name, sizeof(target.name));
	if (port)
		target.device = udev_device_get_devnode(port);
	if (port && target.name[0] && config_is_glob(section->device))
		port_line_name(section->name, port, target.name);
	target.subject = target.name[0] ? target.name : target.device;
	snprintf(target.unit, sizeof(target.unit), "panel-%s@%s.service", port ? "port" : "line",
		 port ? udev_device_get_sysname(port) : section->name);

	line = nodes_line_on(doctor, target.device);
	if (check_attached(doctor, line ? line : target.name))
		return;
	if (doctor->shut_out && (!target.name[0] || nodes_exist(target.name)))
		found(doctor, LEVEL_WARNING, "needs-root", target.subject,
		      "run 'sudo panelctl doctor'", "this user may not ask the displays");
	else
		check_unattached(doctor, &target);
}

static bool owns(const struct doctor *doctor, const struct config_section *section,
		 struct udev_device *port)
{
	return section->file ? config_match(&doctor->config, port) == section :
			       config_path_matches(section->device, port);
}

/* A port that the command line names is checked as its section has it, if it has one. */
static const struct config_section *as_configured(const struct doctor *doctor,
						  const struct config_section *section,
						  struct udev_device *port)
{
	const struct config_section *own;

	if (section->file || section->given != 1U << CONFIG_DEVICE)
		return section;
	own = config_match(&doctor->config, port);
	return own ? own : section;
}

static size_t check_ports(struct doctor *doctor, const struct config_section *section)
{
	struct udev *udev __free(udev_unref) = udev_new();
	glob_t links __cleanup(globfree) = {};
	size_t count = 0;

	/* Only a terminal with hardware behind it has this link. */
	glob("/sys/class/tty/*/device", 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc; i++) {
		struct udev_device *port __free(udev_device_unref) =
			udev_device_new_from_syspath(udev, dirname(links.gl_pathv[i]));

		if (port && owns(doctor, section, port)) {
			check_target(doctor, as_configured(doctor, section, port), port);
			count++;
		}
	}
	return count;
}

void check_section(struct doctor *doctor, const struct config_section *section)
{
	char *adapters __free(free) = NULL;
	const bool network = net_is_address(section->device);

	if (!network && check_ports(doctor, section))
		return;
	if (network || !access(section->device, F_OK)) {
		check_target(doctor, section, NULL);
		return;
	}
	adapters = describe_adapters();
	found(doctor, LEVEL_PROBLEM, "adapter-absent",
	      section->name[0] ? section->name : section->device,
	      "plug the adapter in; a by-path name also needs the same USB socket; if the adapter was replaced, run 'panelctl bind' with the new one",
	      "the adapter is absent: there is no %s (%s)", section->device, adapters);
	check_brltty(doctor);
}
