// SPDX-License-Identifier: GPL-2.0
/* /dev/panelN: opening it, and its ioctls. */

#include <linux/build_bug.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "n_panel.h"

#define ALL_EVENT_TYPES (BIT(PANEL_EVENT_WRITE + 1) - 1)

static_assert(sizeof(struct panel_info) == 256);
static_assert(sizeof(struct panel_prop_info) == 432);
static_assert(sizeof(struct panel_get) == 32);
static_assert(sizeof(struct panel_set) == 32);
static_assert(sizeof(struct panel_transact) == 608);
static_assert(sizeof(struct panel_event) == 384);
static_assert(sizeof(struct panel_subscribe) == 16);
static_assert(sizeof(struct panel_word) == 48);
static_assert(sizeof(struct panel_set_carrier) == 16);

union panel_argument {
	struct panel_info info;
	struct panel_prop_info prop_info;
	struct panel_word word;
	struct panel_get get;
	struct panel_set set;
	struct panel_transact transact;
	struct panel_subscribe subscribe;
};

static bool any_set(const u32 *reserved, size_t size)
{
	return memchr_inv(reserved, 0, size);
}

static int ioctl_info(struct file *file, union panel_argument *arg)
{
	const struct panel_client *client = file->private_data;
	const struct panel_node *node = client->node;
	struct panel_line *line = node->line;
	const struct panel_attach *config = &line->model.config;
	struct panel_info *info = &arg->info;

	memset(info, 0, sizeof(*info));
	strscpy_pad(info->name, node->name, sizeof(info->name));
	strscpy_pad(info->model, config->model, sizeof(info->model));
	strscpy_pad(info->protocol, config->protocol, sizeof(info->protocol));
	strscpy_pad(info->line, config->name, sizeof(info->line));
	strscpy_pad(info->tty, line->tty_name, sizeof(info->tty));
	info->number = node->dev.id;
	info->id = node->display->id;
	info->baud = config->baud;
	for (u32 prop = 0; prop < PANEL_PROP_COUNT; prop++)
		if (panel_node_prop(node, prop))
			info->props |= BIT(prop);

	mutex_lock(&line->lock);
	info->link = node->display->link;
	info->carrier = line->sched.bus.carrier;
	info->max_age_ms = node->display->max_age_ms;
	info->poll_ms = node->display->poll_ms;
	mutex_unlock(&line->lock);
	return 0;
}

static int ioctl_prop_info(struct file *file, union panel_argument *arg)
{
	const struct panel_client *client = file->private_data;
	struct panel_prop_info *info = &arg->prop_info;
	const struct panel_prop_spec *desc = panel_node_prop(client->node, info->prop);

	if (any_set(info->reserved, sizeof(info->reserved)))
		return -EINVAL;
	if (!desc)
		return -EOPNOTSUPP;

	memset(info, 0, sizeof(*info));
	info->prop = desc->prop;
	info->access = panel_prop_access(desc, client->node->display->id);
	info->min = desc->min;
	info->n_names = min_t(u32, desc->n_choices, PANEL_CHOICES_MAX);
	info->max = info->n_names ? (s32)info->n_names - 1 : desc->max;
	for (s32 i = 0; i < (s32)info->n_names; i++) {
		strscpy_pad(info->names[i], desc->choices[i].name, sizeof(info->names[i]));
		if (info->access & PANEL_ACCESS_WRITE && !panel_prop_accepts(desc, i))
			info->settable |= BIT(i);
	}
	return 0;
}

static int ioctl_word(struct file *file, union panel_argument *arg)
{
	const struct panel_client *client = file->private_data;
	struct panel_word *word = &arg->word;
	const struct panel_prop_spec *desc = panel_node_prop(client->node, word->prop);

	if (any_set(word->reserved, sizeof(word->reserved)))
		return -EINVAL;
	if (!desc)
		return -EOPNOTSUPP;
	if (word->value < 0 || word->value >= desc->n_choices)
		return -ERANGE;

	word->access = 0;
	if (!panel_prop_accepts(desc, word->value))
		word->access = panel_prop_access(desc, client->node->display->id) &
			       PANEL_ACCESS_WRITE;
	strscpy_pad(word->name, desc->choices[word->value].name, sizeof(word->name));
	return 0;
}

static int ioctl_all_words(struct file *file, union panel_argument *arg)
{
	struct panel_client *client = file->private_data;

	WRITE_ONCE(client->all_words, true);
	return 0;
}

static int ioctl_get(struct file *file, union panel_argument *arg)
{
	const struct panel_client *client = file->private_data;
	struct panel_get *get = &arg->get;
	int err;

	if (get->flags > PANEL_GET_WRITTEN || get->flags & (get->flags - 1) ||
	    any_set(get->reserved, sizeof(get->reserved)))
		return -EINVAL;
	err = panel_request_get(client->node, get);
	get->value = panel_client_value(client, get->prop, get->value);
	return err;
}

static int ioctl_set(struct file *file, union panel_argument *arg)
{
	const struct panel_client *client = file->private_data;
	struct panel_set *set = &arg->set;
	int err;

	if (set->flags & ~(PANEL_SET_RELATIVE | PANEL_SET_NOWAIT | PANEL_SET_UPKEEP) ||
	    any_set(set->reserved, sizeof(set->reserved)))
		return -EINVAL;
	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (panel_client_value(client, set->prop, set->value) != set->value)
		return -EINVAL;
	err = panel_request_set(client->node, set, client->serial);
	/* A later write may have taken its place. */
	set->value = panel_client_value(client, set->prop, set->value);
	return err;
}

static int ioctl_transact(struct file *file, union panel_argument *arg)
{
	const struct panel_client *client = file->private_data;
	struct panel_transact *transact = &arg->transact;

	if (any_set(transact->reserved + 1,
		    sizeof(transact->reserved) - sizeof(transact->timeout_ms)))
		return -EINVAL;
	if (!(file->f_mode & FMODE_WRITE) &&
	    !panel_sched_only_reads(&client->node->line->model, transact))
		return -EBADF;
	return panel_request_transact(client->node, transact);
}

static int ioctl_subscribe(struct file *file, union panel_argument *arg)
{
	struct panel_client *client = file->private_data;
	const struct panel_subscribe *subscribe = &arg->subscribe;
	struct panel_line *line = client->node->line;

	if (subscribe->types & ~ALL_EVENT_TYPES ||
	    any_set(subscribe->reserved, sizeof(subscribe->reserved)))
		return -EINVAL;
	mutex_lock(&line->lock);
	client->types = subscribe->types;
	mutex_unlock(&line->lock);
	return 0;
}

static const struct panel_ioctl {
	unsigned int cmd;
	int (*handle)(struct file *file, union panel_argument *arg);
} panel_ioctls[] = {
	{ PANEL_IOC_GET, ioctl_get },		{ PANEL_IOC_SET, ioctl_set },
	{ PANEL_IOC_INFO, ioctl_info },		{ PANEL_IOC_PROP_INFO, ioctl_prop_info },
	{ PANEL_IOC_TRANSACT, ioctl_transact }, { PANEL_IOC_SUBSCRIBE, ioctl_subscribe },
	{ PANEL_IOC_WORD, ioctl_word },		{ PANEL_IOC_ALL_WORDS, ioctl_all_words },
};

static int call(const struct panel_ioctl *ioctl, struct file *file, void __user *user)
{
	const size_t size = min_t(size_t, _IOC_SIZE(ioctl->cmd), sizeof(union panel_argument));
	union panel_argument arg;
	int err;

	if (_IOC_DIR(ioctl->cmd) & _IOC_WRITE && copy_from_user(&arg, user, size))
		return -EFAULT;
	err = ioctl->handle(file, &arg);
	/* A refusal comes with the display's own words, and silence with flags. */
	if (err && err != -EREMOTEIO && err != -ETIMEDOUT)
		return err;
	if (_IOC_DIR(ioctl->cmd) & _IOC_READ && copy_to_user(user, &arg, size))
		return -EFAULT;
	return err;
}

static long panel_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	const struct panel_client *client = file->private_data;

	if (READ_ONCE(client->node->line->sched.bus.stopped))
		return -ENODEV;
	for (size_t i = 0; i < ARRAY_SIZE(panel_ioctls); i++)
		if (panel_ioctls[i].cmd == cmd)
			return call(&panel_ioctls[i], file, (void __user *)arg);
	return -ENOTTY;
}

static void client_free(struct panel_client *client)
{
	if (client->node)
		put_device(&client->node->dev);
	kfree(client);
}

static int panel_open(struct inode *inode, struct file *file)
{
	struct panel_client *client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);
	int err;

	if (!client)
		return -ENOMEM;
	client->node = panel_number_get(iminor(inode));
	err = client->node ? panel_events_open(client) : -ENXIO;
	if (err) {
		client_free(client);
		return err;
	}
	file->private_data = client;
	return stream_open(inode, file);
}

static int panel_release(struct inode *inode, struct file *file)
{
	panel_events_close(file->private_data);
	client_free(file->private_data);
	return 0;
}

const struct file_operations panel_fops = {
	.owner = THIS_MODULE,
	.open = panel_open,
	.release = panel_release,
	.read = panel_events_read,
	.poll = panel_events_poll,
	.unlocked_ioctl = panel_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
