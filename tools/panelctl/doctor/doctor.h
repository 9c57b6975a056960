/* SPDX-License-Identifier: GPL-2.0 */
/* The checks of panelctl doctor, and what they find. */
#ifndef PANELCTL_DOCTOR_H
#define PANELCTL_DOCTOR_H

#include "config/config.h"
#include "cli/output.h"
#include "probe/probe.h"

#define NETWORK_REMEDY \
	"check the address and port, the network cable, and that network control is on in the display's menu"

struct disp_panel;

enum level {
	LEVEL_OK,
	LEVEL_WARNING,
	LEVEL_PROBLEM,
};

/* A node of the driver that this user can open. */
struct node {
	struct disp_panel *panel;
	bool examined;
};

struct doctor {
	struct config config;
	struct node *nodes;
	size_t n_nodes;
	/* There are nodes that this user cannot open. */
	bool shut_out;
	/* Nothing can be attached until a finding about the module is dealt with. */
	bool no_module;
	bool brltty_checked;

	/* The findings so far if they are wanted as JSON; else they are printed at once. */
	struct json_object *findings;
	unsigned int problems;
	/* With --report, else NULL. */
	FILE *trace;
};

/* @code is for programs, and listed in the manual. @remedy may be NULL. */
void found(struct doctor *doctor, enum level level, const char *code, const char *subject,
	   const char *remedy, const char *cause, ...) PRINTF_LIKE(6, 7);
/* The finding for an outcome other than PROBE_FOUND. */
void found_outcome(struct doctor *doctor, enum level level, const char *subject,
		   const struct probe_result *result);
/* For a network display that rejects the login. */
void found_denied(struct doctor *doctor, const char *subject, const char *cause);
/* For a message "CAUSE; REMEDY", which is cut in two. @remedy stands in if it has none. */
void found_failure(struct doctor *doctor, const char *code, const char *subject, char *why,
		   const char *remedy);
/* For the silent displays of a chain on which others answer. */
void found_absentees(struct doctor *doctor, const char *subject, const struct config_ids *ids);

void check_module(struct doctor *doctor);
void check_group(struct doctor *doctor);

/* The ports that a section names. The section may come from the command line. */
void check_section(struct doctor *doctor, const struct config_section *section);
/* Says which USB adapters there are, without opening any. To be freed. */
char *describe_adapters(void);

/* For when an adapter has no port: brltty may have taken it from its driver. */
void check_brltty(struct doctor *doctor);
/* @port may be NULL. False after a finding that another program has @device. */
bool check_rivals(struct doctor *doctor, const char *subject, const char *device,
		  struct udev_device *port);

void nodes_open(struct doctor *doctor);
void nodes_close(struct doctor *doctor);
/* The name of the line that is attached on the terminal @device, or NULL. */
const char *nodes_line_on(const struct doctor *doctor, const char *device);
/* Asks the displays of an attached line, unless that is done. False if there is no such line. */
bool check_attached(struct doctor *doctor, const char *line);

/* The parts of a report. */
void report_system(struct doctor *doctor);
void report_display(struct doctor *doctor, struct disp_panel *panel);

#endif /* PANELCTL_DOCTOR_H */
