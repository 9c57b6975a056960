// SPDX-License-Identifier: GPL-2.0
/*
 * n_panel: a line discipline that makes the commercial displays on a serial
 * line ordinary devices.
 *
 * TIOCSETD carries no parameters, so the discipline is inert until
 * PANEL_IOC_SETUP or _ATTACH has given it a line in tty->disc_data.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/tty.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "n_panel.h"

#define RECEIVE_ROOM 65536

static int ldisc = N_DEVELOPMENT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Line discipline number (default 29); it must be free");

/* Guards panel_lines, and with it the names in use, and serialises attaching. */
static DEFINE_MUTEX(panel_lines_lock);
static LIST_HEAD(panel_lines);

static struct panel_line *line_of(struct tty_struct *tty)
{
	/* Pairs with the release in panel_attach(). */
	return smp_load_acquire(&tty->disc_data);
}

static bool line_has_name(const struct panel_line *line, const char *name)
{
	for (size_t i = 0; i < panel_node_count(&line->model); i++)
		if (!strcmp(line->nodes[i]->name, name))
			return true;
	return !strcmp(line->model.config.name, name);
}

static bool names_are_free(const struct panel_line *line)
{
	const struct panel_line *other;
	char name[PANEL_NAME_SIZE];

	list_for_each_entry(other, &panel_lines, entry) {
		if (line_has_name(other, line->model.config.name))
			return false;
		for (size_t i = 0; i < panel_node_count(&line->model); i++) {
			panel_node_name(line, i, name);
			if (line_has_name(other, name))
				return false;
		}
	}
	return true;
}

static void panel_detach(struct panel_line *line)
{
	/* Removing sysfs files waits for their callers, so fail those first. */
	panel_line_stop(line);

	mutex_lock(&panel_lines_lock);
	panel_nodes_remove(line);
	list_del(&line->entry);
	mutex_unlock(&panel_lines_lock);
	panel_line_put(line);
}

static int panel_attach(struct tty_struct *tty, unsigned int cmd, const void __user *arg)
{
	struct panel_line *line = panel_line_create(cmd, arg, tty);
	int err;

	if (IS_ERR(line))
		return PTR_ERR(line);

	mutex_lock(&panel_lines_lock);
	if (tty->disc_data)
		err = -EBUSY;
	else if (!names_are_free(line))
		err = -EEXIST;
	else
		err = panel_nodes_add(line, tty->dev);

	if (err) {
		panel_line_stop(line);
		panel_nodes_remove(line);
		panel_line_put(line);
	} else {
		list_add(&line->entry, &panel_lines);
		/* The receive path may see the line at once, and must see all of it. */
		smp_store_release(&tty->disc_data, line);
		panel_line_start(line, tty);
	}
	mutex_unlock(&panel_lines_lock);
	return err;
}

static int panel_set_carrier(struct panel_line *line, const struct panel_set_carrier __user *arg)
{
	struct panel_set_carrier request;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	if (request.carrier > PANEL_CARRIER_WAKEABLE ||
	    memchr_inv(request.reserved, 0, sizeof(request.reserved)))
		return -EINVAL;
	if (!line)
		return -ENODEV;

	mutex_lock(&line->lock);
	panel_sched_set_carrier(&line->sched, request.carrier, panel_now());
	panel_line_run(line);
	mutex_unlock(&line->lock);
	return 0;
}

static bool changes_settings(unsigned int cmd)
{
	switch (cmd) {
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
	case TCSETA:
	case TCSETAW:
	case TCSETAF:
	case TIOCSSOFTCAR:
#ifdef TCSETS2
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
#endif
		return true;
	default:
		return false;
	}
}

static int panel_ldisc_ioctl(PANEL_IOCTL_TTY, unsigned int cmd, unsigned long arg)
{
	/* Another speed would silence the displays, with nothing to show why. */
	if (line_of(tty) && changes_settings(cmd))
		return -EBUSY;
	if (cmd != PANEL_IOC_ATTACH && cmd != PANEL_IOC_SETUP && cmd != PANEL_IOC_SET_CARRIER)
		return panel_tty_mode_ioctl(tty, cmd, arg);
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (cmd != PANEL_IOC_SET_CARRIER)
		return panel_attach(tty, cmd, (const void __user *)arg);
	return panel_set_carrier(line_of(tty), (const void __user *)arg);
}

static int panel_ldisc_open(struct tty_struct *tty)
{
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!tty->ops->write)
		return -EOPNOTSUPP;
	tty->disc_data = NULL;
	tty->receive_room = RECEIVE_ROOM;
	return 0;
}

/* No other operation of the discipline runs beside this one. */
static void panel_ldisc_close(struct tty_struct *tty)
{
	struct panel_line *line = tty->disc_data;

	tty->disc_data = NULL;
	if (line)
		panel_detach(line);
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
}

/* The holder has nothing to read, and waits here for the hangup, or a display to wake. */
static __poll_t panel_ldisc_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	struct panel_line *line = line_of(tty);
	bool wakes;

	poll_wait(file, &tty->read_wait, wait);
	if (tty_hung_up_p(file) || test_bit(TTY_OTHER_CLOSED, &tty->flags))
		return EPOLLHUP;
	if (!line)
		return 0;

	mutex_lock(&line->lock);
	wakes = panel_sched_wakes(&line->sched);
	mutex_unlock(&line->lock);
	return wakes ? EPOLLPRI : 0;
}

static void panel_ldisc_receive(struct tty_struct *tty, const u8 *bytes, const PANEL_RX_FLAG *flags,
				PANEL_RX_COUNT count)
{
	struct panel_line *line = line_of(tty);
	size_t from = 0;
	u64 now;

	if (!line)
		return;

	mutex_lock(&line->lock);
	now = panel_now();
	for (size_t i = 0; flags && i < (size_t)count; i++) {
		if (flags[i] == TTY_NORMAL)
			continue;
		/* A byte that the UART distrusts must spoil its frame. */
		panel_sched_receive(&line->sched, panel_span(bytes + from, i - from), now);
		panel_sched_receive(&line->sched, PANEL_TEXT("\xff"), now);
		from = i + 1;
	}
	panel_sched_receive(&line->sched, panel_span(bytes + from, count - from), now);
	panel_line_run(line);
	mutex_unlock(&line->lock);
}

/* Called in any context, and from within our own write. */
static void panel_ldisc_write_wakeup(struct tty_struct *tty)
{
	struct panel_line *line = line_of(tty);

	if (line)
		panel_line_kick(line);
}

static struct tty_ldisc_ops panel_ldisc = {
	.owner = THIS_MODULE,
	.name = PANEL_LDISC_NAME,
	.open = panel_ldisc_open,
	.close = panel_ldisc_close,
	.ioctl = panel_ldisc_ioctl,
	.poll = panel_ldisc_poll,
	.receive_buf = panel_ldisc_receive,
	.write_wakeup = panel_ldisc_write_wakeup,
};

static int __init panel_init(void)
{
	int err;

	/* Registering replaces whoever has the number, and the core needs these. */
	if (ldisc <= N_TTY || ldisc >= NR_LDISCS || ldisc == N_NULL) {
		pr_err("line discipline %d cannot be used\n", ldisc);
		return -EINVAL;
	}

	err = panel_nodes_init();
	if (err)
		return err;
	panel_ldisc.num = ldisc;
	err = tty_register_ldisc(&panel_ldisc);
	if (err)
		panel_nodes_exit();
	return err;
}
module_init(panel_init);

static void __exit panel_exit(void)
{
	tty_unregister_ldisc(&panel_ldisc);
	panel_nodes_exit();
}
module_exit(panel_exit);

MODULE_DESCRIPTION("Line discipline for commercial displays on RS-232");
MODULE_LICENSE("GPL");
