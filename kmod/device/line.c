// SPDX-License-Identifier: GPL-2.0
/* A line's life, and the terminal and clock that drive its scheduler. */

#include <linux/slab.h>
#include <linux/string.h>

#include "compat.h"
#include "request.h"

/* Returns the scheduler's deadline, which a write moves. */
static u64 transmit(struct panel_line *line, u64 deadline)
{
	const struct panel_span output = panel_sched_output(&line->sched);
	struct tty_struct *tty = line->tty;
	ssize_t taken;

	/* The last close shuts the port down before it closes the discipline. */
	if (!output.len || tty_io_error(tty))
		return deadline;

	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	taken = tty->ops->write(tty, output.data, output.len);
	if (taken <= 0)
		return deadline;
	if ((size_t)taken >= output.len)
		clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	return panel_sched_wrote(&line->sched, min_t(size_t, taken, output.len), panel_now());
}

/*
 * Runs in whichever context has something new, a caller's or the receive
 * path's, so that no request waits for a worker to be scheduled.
 */
void panel_line_run(struct panel_line *line)
{
	u64 deadline;

	lockdep_assert_held(&line->lock);
	if (!line->tty)
		return;

	deadline = transmit(line, panel_sched_run(&line->sched, panel_now()));
	if (panel_sched_wakes(&line->sched))
		wake_up_interruptible(&line->tty->read_wait);
	if (deadline == PANEL_NEVER)
		hrtimer_try_to_cancel(&line->timer);
	else if (!hrtimer_is_queued(&line->timer) ||
		 hrtimer_get_expires(&line->timer) != ns_to_ktime(deadline))
		hrtimer_start(&line->timer, ns_to_ktime(deadline), HRTIMER_MODE_ABS);
}

static void line_work(struct work_struct *work)
{
	struct panel_line *line = container_of(work, struct panel_line, work);

	mutex_lock(&line->lock);
	panel_line_run(line);
	mutex_unlock(&line->lock);
}

/* Freezable, so that no poll or retry is sent to a suspended adapter. */
void panel_line_kick(struct panel_line *line)
{
	queue_work(system_freezable_wq, &line->work);
}

static enum hrtimer_restart line_timer(struct hrtimer *timer)
{
	panel_line_kick(container_of(timer, struct panel_line, timer));
	return HRTIMER_NORESTART;
}

/*
 * usb-serial has no flush_buffer, and sends what a stalled adapter has not taken
 * whenever that wakes up. Only shutting the port down takes it back.
 */
static void restart_port(struct tty_struct *tty)
{
	struct tty_port *port = tty->port;

	if (!port || !port->ops || !port->ops->shutdown || !port->ops->activate)
		return;
	mutex_lock(&port->mutex);
	if (tty_port_initialized(port)) {
		port->ops->shutdown(port);
		if (port->ops->activate(port, tty)) {
			tty_port_set_initialized(port, false);
			set_bit(TTY_IO_ERROR, &tty->flags);
			tty_hangup(tty);
		} else if (C_BAUD(tty)) {
			/* Some adapters and converters draw their power from these. */
			tty_port_raise_dtr_rts(port);
		}
	}
	mutex_unlock(&port->mutex);
}

static void line_discard(struct panel_sched *sched)
{
	struct tty_struct *tty = container_of(sched, struct panel_line, sched)->tty;

	if (!tty || tty_io_error(tty) || !tty_chars_in_buffer(tty))
		return;
	if (tty->ops->flush_buffer)
		tty_driver_flush_buffer(tty);
	else
		restart_port(tty);
}

static const struct panel_sched_ops line_ops = {
	.done = panel_request_done,
	.report = panel_events_report,
	.stale = panel_events_stale,
	.discard = line_discard,
};

static void line_release(struct kref *ref)
{
	struct panel_line *line = container_of(ref, struct panel_line, ref);

	mutex_destroy(&line->lock);
	kvfree(line->sched.bus.displays);
	kvfree(line->descs);
	kvfree(line->model.queries);
	kfree(line->framing);
	kfree(line);
}

void panel_line_put(struct panel_line *line)
{
	kref_put(&line->ref, line_release);
}

/* A line that queues requests, but sends nothing until it is started. */
struct panel_line *panel_line_create(unsigned int cmd, const void __user *arg,
				     struct tty_struct *tty)
{
	struct panel_line *line = kzalloc(sizeof(*line), GFP_KERNEL);
	struct panel_display *displays;
	int err;

	if (!line)
		return ERR_PTR(-ENOMEM);
	kref_init(&line->ref);
	mutex_init(&line->lock);
	INIT_LIST_HEAD(&line->clients);
	INIT_LIST_HEAD(&line->parked);
	strscpy(line->tty_name, tty_name(tty), sizeof(line->tty_name));

	err = panel_line_load(line, cmd, arg);
	if (err)
		goto put;
	displays = kvcalloc(panel_node_count(&line->model), sizeof(*displays), GFP_KERNEL);
	if (!displays) {
		err = -ENOMEM;
		goto put;
	}

	panel_sched_init(&line->sched, &line_ops, &line->model, displays, panel_now());
	INIT_WORK(&line->work, line_work);
	panel_hrtimer_setup(&line->timer, line_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	return line;

put:
	panel_line_put(line);
	return ERR_PTR(err);
}

void panel_line_start(struct panel_line *line, struct tty_struct *tty)
{
	mutex_lock(&line->lock);
	line->tty = tty;
	panel_line_run(line);
	mutex_unlock(&line->lock);
}

/* Fails every caller. Once this returns, nothing touches the terminal. */
void panel_line_stop(struct panel_line *line)
{
	mutex_lock(&line->lock);
	line->tty = NULL;
	panel_sched_stop(&line->sched);
	panel_requests_forget(line);
	panel_events_hangup(line);
	mutex_unlock(&line->lock);

	/* Without a terminal the work arms no timer, so this order ends both. */
	hrtimer_cancel(&line->timer);
	cancel_work_sync(&line->work);
}
