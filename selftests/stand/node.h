/* SPDX-License-Identifier: GPL-2.0 */
/* The client's side: a display's node and sysfs folder. Failures are negative errnos. */
#ifndef STAND_NODE_H
#define STAND_NODE_H

#include <linux/panel.h>

#include "model.h"
#include "util.h"

struct node {
	int fd;
	int dir;
	char path[32];
	/* What attr_read() and node_send() last gave. */
	char text[PANEL_PAYLOAD_MAX + 1];
};

/* Opens the node called @name for reading and writing. */
int node_find(struct node *node, const char *name);
/* The node with address @id on an attached line, which must exist. */
void node_open(struct node *node, const struct model *model, int id);
void node_close(struct node *node);
/* Moves @node->dir to the folder of its sensor. */
int node_enter_hwmon(struct node *node);
/* How many nodes there are, on all lines. */
int node_count(void);

/* Returns the value. */
int node_get(const struct node *node, enum panel_prop prop, uint32_t flags);
int node_set(const struct node *node, enum panel_prop prop, int32_t value);
/* Returns the value in force. */
int node_step(const struct node *node, enum panel_prop prop, int32_t step);
int node_queue(const struct node *node, enum panel_prop prop, int32_t value, uint32_t cookie);
/* Transacts; the reply goes to @node->text. */
int node_send(struct node *node, uint32_t flags, const char *payload);
/* The number that stands for a name such as "hdmi1". */
int node_value(const struct node *node, enum panel_prop prop, const char *name);

int node_subscribe(const struct node *node, uint32_t types);
/* Reads one event; -ETIME if none comes. */
int node_event(const struct node *node, struct panel_event *event, int timeout_ms);
/* Passes over events until one of @type comes. */
int node_await(const struct node *node, enum panel_event_type type, struct panel_event *event);

/* The file's text less its newline, or the name of the errno. */
const char *attr_read(struct node *node, const char *file);
long attr_number(struct node *node, const char *file);
int attr_write(const struct node *node, const char *file, const char *text);
/* The file's permission bits. */
int attr_mode(const struct node *node, const char *file);

#endif
