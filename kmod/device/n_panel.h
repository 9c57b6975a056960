/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The scheduler's surroundings in the kernel: a terminal, a clock and devices.
 *
 * An open file holds its node, and a node holds its line, so all three outlive
 * the terminal. Locks nest as: the terminal's own, panel_lines_lock, a client's
 * read_lock, the line's lock.
 */
#ifndef PANEL_N_PANEL_H
#define PANEL_N_PANEL_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/tty.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../sched/scheduler.h"

#define PANEL_MINORS (1U << MINORBITS)
#define PANEL_UNFINISHED_MAX 64
#define PANEL_ID_SIZE sizeof("none")

/**
 * struct panel_line - an attached terminal
 * @ref: one for the terminal and one for each node
 * @entry: in the list of lines, under panel_lines_lock
 * @model: constant
 * @descs: the properties that @model points into
 * @framing: the codec that @model points to, unless that is built in
 * @tty_name: constant
 * @nodes: those that are in sysfs, in the order of the scheduler's displays.
 *	Changed under both panel_lines_lock and @lock.
 * @timer: queues @work at the scheduler's deadline
 * @work: runs the scheduler where it may sleep
 * @lock: guards all that follows, the scheduler's displays and jobs, and each
 *	client's events
 * @tty: NULL until the line has started, and once it has stopped
 * @sched: the scheduler
 * @clients: the open files of all nodes
 * @last_client: the serial number of the newest
 * @unfinished: processes whose last value came without a line end, or 0
 * @parked: requests whose callers are serving a signal, the newest first
 */
struct panel_line {
	struct kref ref;
	struct list_head entry;
	struct panel_model model;
	struct panel_prop_spec *descs;
	struct panel_table_codec *framing;
	char tty_name[PANEL_NAME_SIZE];
	struct panel_node *nodes[PANEL_DISPLAYS_MAX + 1];
	struct hrtimer timer;
	struct work_struct work;

	struct mutex lock; /* see above */
	struct tty_struct *tty;
	struct panel_sched sched;
	struct list_head clients;
	u64 last_client;
	pid_t unfinished[PANEL_UNFINISHED_MAX];
	struct list_head parked;
};

/**
 * struct panel_node - /dev/panelN and its folder in sysfs
 * @dev: its release frees the node; its id is the N
 * @line: the line that it is on
 * @display: its state in the line's scheduler
 * @sensor: its temperature sensor, or NULL
 * @uevents: keeps a chattering display from flooding udev
 * @name: the stable name
 */
struct panel_node {
	struct device dev;
	struct panel_line *line;
	struct panel_display *display;
	struct panel_sensor *sensor;
	struct ratelimit_state uevents;
	char name[PANEL_NAME_SIZE];
};

/**
 * struct panel_client - an open file
 * @entry: among the line's clients
 * @node: what it has open
 * @serial: names it to requests that may outlive it; never 0
 * @read_lock: keeps two readers from taking one event
 * @wait: woken for events and when the line stops
 * @types: the events that it wants, a bit each
 * @all_words: it takes values past PANEL_CHOICES_MAX
 * @seq: the number of its next event
 * @events: each a struct panel_event less its unused end
 */
struct panel_client {
	struct list_head entry;
	struct panel_node *node;
	u64 serial;
	struct mutex read_lock; /* see above */
	wait_queue_head_t wait;
	u32 types;
	bool all_words;
	u32 seq;
	struct kfifo_rec_ptr_2 events;
};

static inline struct panel_node *to_panel_node(struct device *dev)
{
	return container_of(dev, struct panel_node, dev);
}

static inline struct panel_line *panel_line_of(const struct panel_display *display)
{
	return container_of(display->bus, struct panel_line, sched.bus);
}

static inline const struct panel_prop_spec *panel_node_prop(const struct panel_node *node, u32 prop)
{
	return panel_prop_find(&node->line->model, node->display->id, prop);
}

/* Time spent suspended counts, so that cached values age through it. */
static inline u64 panel_now(void)
{
	return ktime_get_boottime_ns();
}

/* A program that knows of 16 names only may use a value to index them. */
static inline s32 panel_client_value(const struct panel_client *client, u32 prop, s32 value)
{
	const struct panel_prop_spec *desc = panel_node_prop(client->node, prop);

	if (desc && desc->n_choices && value >= PANEL_CHOICES_MAX && !READ_ONCE(client->all_words))
		return PANEL_VALUE_UNKNOWN;
	return value;
}

/* line.c */
struct panel_line *panel_line_create(unsigned int cmd, const void __user *arg,
				     struct tty_struct *tty);
void panel_line_start(struct panel_line *line, struct tty_struct *tty);
void panel_line_stop(struct panel_line *line);
void panel_line_put(struct panel_line *line);
void panel_line_run(struct panel_line *line);
void panel_line_kick(struct panel_line *line);

/* load.c */
int panel_line_load(struct panel_line *line, unsigned int cmd, const void __user *arg);

/* node.c */
int panel_nodes_init(void);
void panel_nodes_exit(void);
void panel_node_name(const struct panel_line *line, size_t index, char name[PANEL_NAME_SIZE]);
void panel_node_id(const struct panel_node *node, char id[PANEL_ID_SIZE]);
int panel_nodes_add(struct panel_line *line, struct device *parent);
void panel_nodes_remove(struct panel_line *line);
void panel_node_notice(struct panel_node *node, const struct panel_report *report);

/* number.c */
int panel_number_take(struct panel_node *node, unsigned int major);
void panel_number_drop(struct panel_node *node);
struct panel_node *panel_number_get(unsigned int minor);
void panel_numbers_exit(void);

/* request.c */
int panel_request_get(struct panel_node *node, struct panel_get *get);
int panel_request_set(struct panel_node *node, struct panel_set *set, u64 client);
int panel_request_transact(struct panel_node *node, struct panel_transact *transact);
void panel_request_done(struct panel_job *job);

/* events.c */
int panel_events_open(struct panel_client *client);
void panel_events_close(struct panel_client *client);
ssize_t panel_events_read(struct file *file, char __user *buf, size_t count, loff_t *pos);
__poll_t panel_events_poll(struct file *file, struct poll_table_struct *wait);
void panel_events_report(struct panel_display *display, const struct panel_report *report);
bool panel_events_stale(struct panel_display *display, enum panel_prop prop);
void panel_events_write(const struct panel_job *job);
void panel_events_result(const struct panel_job *job, u64 serial, u32 cookie);
void panel_events_hangup(struct panel_line *line);

/* chardev.c */
extern const struct file_operations panel_fops;

/* sysfs.c */
extern const struct attribute_group *panel_groups[];
void panel_sysfs_notify(struct panel_node *node, const struct panel_report *report);

/* hwmon.c */
int panel_hwmon_add(struct panel_node *node);
void panel_hwmon_remove(struct panel_node *node);

#endif
