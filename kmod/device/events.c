// SPDX-License-Identifier: GPL-2.0
/* Each open file's queue of events, and who hears of what. */

#include <linux/fs.h>
#include <linux/poll.h>
#include <linux/uaccess.h>

#include "n_panel.h"

/* Holds the results of as many sets as one process may queue. */
#define RING_BYTES 8192
#define DEFAULT_TYPES                                                              \
	(BIT(PANEL_EVENT_PROP) | BIT(PANEL_EVENT_LINK) | BIT(PANEL_EVENT_RESULT) | \
	 BIT(PANEL_EVENT_NOTICE))

int panel_events_open(struct panel_client *client)
{
	struct panel_line *line = client->node->line;
	int err = kfifo_alloc(&client->events, RING_BYTES, GFP_KERNEL_ACCOUNT);

	if (err)
		return err;
	mutex_init(&client->read_lock);
	init_waitqueue_head(&client->wait);
	client->types = DEFAULT_TYPES;

	mutex_lock(&line->lock);
	if (line->sched.bus.stopped) {
		err = -ENODEV;
	} else {
		client->serial = ++line->last_client;
		list_add_tail(&client->entry, &line->clients);
	}
	mutex_unlock(&line->lock);

	if (err)
		kfifo_free(&client->events);
	return err;
}

void panel_events_close(struct panel_client *client)
{
	struct panel_line *line = client->node->line;

	mutex_lock(&line->lock);
	list_del(&client->entry);
	mutex_unlock(&line->lock);
	mutex_destroy(&client->read_lock);
	kfifo_free(&client->events);
}

/* The oldest events make room, since the newest tell how things stand. */
static void push(struct panel_client *client, struct panel_event *event)
{
	const unsigned int size = event->len ? offsetof(struct panel_event, data) + event->len :
					       offsetofend(struct panel_event, flags);

	event->seq = client->seq++;
	while (!kfifo_in(&client->events, (const u8 *)event, size))
		kfifo_skip(&client->events);
	wake_up_interruptible_poll(&client->wait, EPOLLIN | EPOLLRDNORM);
}

static void fill(struct panel_event *event, const struct panel_report *report)
{
	memset(event, 0, sizeof(*event));
	event->time_ns = panel_now();
	event->type = report->type;
	event->id = report->id;
	event->prop = report->prop;
	event->value = report->value;
	event->error = -report->error;
	event->len = min_t(size_t, report->data.len, sizeof(event->data));
	if (event->len)
		memcpy(event->data, report->data.data, event->len);
	if (report->payload.len) {
		event->payload_at = report->payload.data - report->data.data;
		event->payload_len = report->payload.len;
	}
	if (report->name)
		strscpy(event->name, report->name, sizeof(event->name));
}

void panel_events_report(struct panel_display *display, const struct panel_report *report)
{
	struct panel_line *line = panel_line_of(display);
	struct panel_node *node = line->nodes[display - line->sched.bus.displays];
	struct panel_client *client;
	struct panel_event event;
	bool filled = false;

	list_for_each_entry(client, &line->clients, entry) {
		if (!(client->types & BIT(report->type)) ||
		    (report->type != PANEL_EVENT_TRAFFIC && client->node->display != display))
			continue;
		if (!filled)
			fill(&event, report);
		filled = true;
		if (report->type == PANEL_EVENT_PROP || report->type == PANEL_EVENT_WRITE)
			event.value = panel_client_value(client, report->prop, report->value);
		/* To any other program the field is still reserved. */
		event.flags = report->written && client->types & BIT(PANEL_EVENT_WRITE) ?
				      PANEL_EVENT_WRITTEN :
				      0;
		push(client, &event);
	}

	if (!node || report->type == PANEL_EVENT_TRAFFIC || report->type == PANEL_EVENT_WRITE)
		return;
	if (report->type == PANEL_EVENT_NOTICE)
		panel_node_notice(node, report);
	else
		panel_sysfs_notify(node, report);
}

/* Whoever polls the sysfs file reads it anew. An open file needs the value in an event. */
bool panel_events_stale(struct panel_display *display, enum panel_prop prop)
{
	const struct panel_report report = { .type = PANEL_EVENT_PROP, .prop = prop };
	const struct panel_line *line = panel_line_of(display);
	struct panel_node *node = line->nodes[display - line->sched.bus.displays];
	const struct panel_client *client;

	if (node)
		panel_sysfs_notify(node, &report);
	list_for_each_entry(client, &line->clients, entry)
		if (client->node->display == display && client->types & BIT(PANEL_EVENT_PROP))
			return true;
	return false;
}

/* A caller's write has ended. A failure counts only if it leaves the outcome open. */
void panel_events_write(const struct panel_job *job)
{
	struct panel_report report = {
		.type = PANEL_EVENT_WRITE,
		.value = job->value,
		.error = job->result,
	};
	struct panel_display *display;

	if (job->result && (job->result != -ETIMEDOUT || !job->progress.sent))
		return;
	if (!panel_job_sets(job, &report.prop, &report.value))
		report.data = panel_payload_of(job->transact);
	else if (job->result && job->kind == PANEL_JOB_STEP)
		report.value = job->progress.target;

	panel_for_each_reached(display, job->display) {
		if (!report.data.len && !report.error) {
			display->written[report.prop].value = report.value;
			display->written[report.prop].at = panel_now();
		}
		report.id = display->id;
		panel_events_report(display, &report);
	}
}

void panel_events_result(const struct panel_job *job, u64 serial, u32 cookie)
{
	const struct panel_report report = {
		.type = PANEL_EVENT_RESULT,
		.id = job->display->id,
		.prop = job->prop,
		.value = job->value,
		.error = job->result,
	};
	struct panel_client *client;
	struct panel_event event;

	list_for_each_entry(client, &panel_line_of(job->display)->clients, entry) {
		if (client->serial != serial || !(client->types & BIT(report.type)))
			continue;
		fill(&event, &report);
		event.value = panel_client_value(client, job->prop, job->value);
		event.cookie = cookie;
		push(client, &event);
	}
}

void panel_events_hangup(struct panel_line *line)
{
	struct panel_client *client;

	list_for_each_entry(client, &line->clients, entry)
		wake_up_all(&client->wait);
}

/* Returns 0 with the oldest event, which stays queued, or why there is none. */
static int peek(struct panel_client *client, struct panel_event *event)
{
	struct panel_line *line = client->node->line;
	int err = 0;

	memset(event, 0, sizeof(*event));
	mutex_lock(&line->lock);
	if (!kfifo_out_peek(&client->events, (u8 *)event, sizeof(*event)))
		err = line->sched.bus.stopped ? -ENODEV : -EAGAIN;
	mutex_unlock(&line->lock);
	return err;
}

/* Drops the event numbered @seq, unless newer ones have pushed it out. */
static void consume(struct panel_client *client, u32 seq)
{
	struct panel_line *line = client->node->line;
	struct panel_event oldest;

	mutex_lock(&line->lock);
	if (kfifo_out_peek(&client->events, (u8 *)&oldest, sizeof(oldest)) && oldest.seq == seq)
		kfifo_skip(&client->events);
	mutex_unlock(&line->lock);
}

/* Copies outside the line's lock: a page fault must not stall the line. */
static ssize_t copy_events(struct panel_client *client, char __user *buf, size_t count)
{
	struct panel_event event;
	size_t copied = 0;
	int err = 0;

	if (mutex_lock_interruptible(&client->read_lock))
		return -ERESTARTSYS;
	while (count - copied >= sizeof(event)) {
		err = peek(client, &event);
		if (!err && copy_to_user(buf + copied, &event, sizeof(event)))
			err = -EFAULT;
		if (err)
			break;
		consume(client, event.seq);
		copied += sizeof(event);
	}
	mutex_unlock(&client->read_lock);
	return copied ? (ssize_t)copied : err;
}

/* Without the lock: a stale answer is followed by a wake-up or a second look. */
static __poll_t readiness(struct panel_client *client)
{
	__poll_t mask = kfifo_is_empty(&client->events) ? 0 : EPOLLIN | EPOLLRDNORM;

	if (READ_ONCE(client->node->line->sched.bus.stopped))
		mask |= EPOLLHUP | EPOLLERR;
	return mask;
}

ssize_t panel_events_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct panel_client *client = file->private_data;

	if (count < sizeof(struct panel_event))
		return -EINVAL;

	for (;;) {
		const ssize_t copied = copy_events(client, buf, count);

		if (copied != -EAGAIN || file->f_flags & O_NONBLOCK)
			return copied;
		if (wait_event_interruptible(client->wait, readiness(client)))
			return -ERESTARTSYS;
	}
}

__poll_t panel_events_poll(struct file *file, struct poll_table_struct *wait)
{
	struct panel_client *client = file->private_data;

	poll_wait(file, &client->wait, wait);
	return readiness(client);
}
