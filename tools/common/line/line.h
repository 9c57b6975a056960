/* SPDX-License-Identifier: GPL-2.0 */
/* A section's line, over a cable or the network, from opening to attaching. */
#ifndef PANELCTL_LINE_H
#define PANELCTL_LINE_H

#include "config/config.h"
#include "net/net.h"
#include "probe/probe.h"

#define LINE_WHY_SIZE 1920

struct line {
	const struct config_section *section;
	/* What is opened: the section's own device may be a glob, or a link to another port. */
	const char *device;
	/* What @device becomes once line_probe() has found the port of a host. */
	char address[NET_URL_SIZE];
	/* Readable once the work is to end; 0 for never. */
	int cancel_fd;
	/* If given, a probe asks all that it may, and writes the traffic here. */
	FILE *trace;
	/* If given, a probe of a serial port says here now and then how far it has got. */
	void (*report)(const char *text);
	/* A probe keeps to the speed at which the section's model would be attached. */
	bool one_speed;

	/* The section's, until line_probe() knows better. NULL: unknown. */
	const char *model;
	struct config_ids ids;
	/* 0 for the model's own. */
	uint32_t baud;
	/* Of the last line_probe(), if it got as far as @probed. */
	struct probe_result result;
	bool probed;
	/* How many in a row have met no display. */
	unsigned int silences;

	/* NULL for a serial port. It outlives line_close(), and with it its back-off. */
	struct net_bridge *bridge;
	int fd;
	bool attached;
	/* Cause and remedy of the last failure. */
	char why[LINE_WHY_SIZE];
};

void line_init(struct line *line, const struct config_section *section, const char *device);
int line_open(struct line *line);
/*
 * Asks what is there. -ETIMEDOUT: nothing answers. -EBADMSG: something does that
 * is no display. -ENODATA: a display does, but its model is in doubt.
 */
int line_probe(struct line *line, bool show_progress);
/* For a named model without IDs, whose displays come with ID 0 or 1: asks which. */
void line_find_factory_id(struct line *line);
/* Hands the line to the discipline number @ldisc. Sets @ids to those in force. */
int line_attach(struct line *line, int ldisc, const char *name);
/* The nodes go. It may be opened again. */
void line_close(struct line *line);
void line_free(struct line *line);

#endif
