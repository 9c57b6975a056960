// SPDX-License-Identifier: GPL-2.0
/* Jobs entering and leaving the queue: checks, limits, and sharing a result. */

#include "queue.h"

#define TRANSACT_FLAGS                                                                      \
	(PANEL_CMD_QUERY | PANEL_CMD_ABSOLUTE | PANEL_CMD_NEEDS_POWER |                     \
	 PANEL_CMD_NO_SETTLE_BEFORE | PANEL_CMD_NO_SETTLE_AFTER | PANEL_CMD_SHORT_ADDRESS | \
	 PANEL_CMD_CHECKED | PANEL_CMD_VOLATILE | PANEL_CMD_OPTIONAL | PANEL_CMD_TIMEOUT |  \
	 PANEL_CMD_UPKEEP)

/* A write that has waited this many exchanges no longer gives up its place. */
#define MOVE_LIMIT 4

static bool is_models_query(const struct panel_model *model, struct panel_span payload)
{
	for (size_t prop = 0; prop < PANEL_PROP_COUNT; prop++)
		if (panel_prop_reading(model->props[prop], payload))
			return true;
	for (size_t i = 0; i < model->n_queries; i++)
		if (panel_span_equal(payload, panel_span_of(&model->queries[i])))
			return true;
	return false;
}

/*
 * Whether a caller who may only read may send it. The rules of a loaded table
 * are not enough for that: a pattern for queries may fit a command too.
 */
bool panel_sched_only_reads(const struct panel_model *model, const struct panel_transact *transact)
{
	const struct panel_span payload = panel_payload_of(transact);
	const enum panel_payload_class class = panel_codec_classify(model->codec, payload);

	if (class == PANEL_PAYLOAD_QUERY && model->codec == panel_codec_find(model->codec->name))
		return true;
	return class & PANEL_PAYLOAD_QUERY && is_models_query(model, payload);
}

static int check_transact(struct panel_job *job)
{
	const struct panel_model *model = job->display->bus->model;
	struct panel_transact *transact = job->transact;
	const enum panel_payload_class class = panel_codec_classify(model->codec,
								    panel_payload_of(transact));

	if (class == PANEL_PAYLOAD_INVALID || transact->flags & ~TRANSACT_FLAGS ||
	    !panel_bytes_valid(&transact->expect[0]) || !panel_bytes_valid(&transact->expect[1]))
		return -EINVAL;
	if (class == PANEL_PAYLOAD_COMMAND && transact->flags & PANEL_CMD_QUERY)
		return -EINVAL;

	if (transact->flags & PANEL_CMD_TIMEOUT ?
		    !transact->timeout_ms || transact->timeout_ms > PANEL_TIMING_MAX_MS :
		    transact->timeout_ms)
		return -EINVAL;

	job->flags = transact->flags;
	if (class == PANEL_PAYLOAD_QUERY || panel_sched_only_reads(model, transact))
		job->flags |= PANEL_CMD_QUERY;
	if (job->flags & PANEL_CMD_OPTIONAL && !panel_job_reads(job))
		return -EINVAL;
	if (panel_is_broadcast(job->display) && (panel_job_reads(job) || !model->codec->broadcasts))
		return -EOPNOTSUPP;
	job->once = !(job->flags & (PANEL_CMD_QUERY | PANEL_CMD_ABSOLUTE));

	transact->reply_flags = 0;
	transact->reply_len = 0;
	memset(transact->reply, 0, sizeof(transact->reply));
	return 0;
}

static int check_prop(struct panel_job *job)
{
	const int id = job->display->id;
	const struct panel_prop_spec *desc = panel_prop_find(job->display->bus->model, id,
							     job->prop);
	const u32 access = desc ? panel_prop_access(desc, id) : 0;

	if (job->kind == PANEL_JOB_GET) {
		if (!(access & PANEL_ACCESS_READ))
			return -EOPNOTSUPP;
		job->flags = desc->get_flags | PANEL_CMD_QUERY;
		return 0;
	}

	if (!(access & PANEL_ACCESS_WRITE))
		return -EOPNOTSUPP;
	job->flags = desc->set_flags | PANEL_CMD_ABSOLUTE;
	if (job->kind == PANEL_JOB_SET)
		return panel_prop_accepts(desc, job->value);

	if (desc->n_choices && (!panel_prop_is_switch(job->prop) || job->value != 1 ||
				panel_prop_accepts(desc, 0) || panel_prop_accepts(desc, 1)))
		return -EINVAL;
	job->once = true;
	return access & PANEL_ACCESS_READ && desc->own.query.len ? 0 : -EOPNOTSUPP;
}

static bool has_room(const struct panel_bus *bus, u32 owner)
{
	const struct panel_job *job, *follower;
	size_t all = 0, own = 0;

	list_for_each_entry(job, &bus->queue, node) {
		if (job->kind == PANEL_JOB_GET)
			continue;
		all++;
		own += job->owner == owner;
		list_for_each_entry(follower, &job->followers, node) {
			all++;
			own += follower->owner == owner;
		}
	}
	return all < PANEL_QUEUE_MAX && own < PANEL_QUEUE_OWNER_MAX;
}

static bool is_write_for(const struct panel_job *job, const struct panel_display *display)
{
	return !panel_job_reads(job) &&
	       (panel_reaches(job->display, display) || panel_reaches(display, job->display));
}

/* Upkeep would undo such a write, or even take its place. */
static bool is_write_queued(const struct panel_display *display)
{
	const struct panel_job *job;

	list_for_each_entry(job, &display->bus->queue, node)
		if (is_write_for(job, display) && !panel_job_is_poll(job) &&
		    (!job->upkeep || !list_empty(&job->followers)))
			return true;
	return false;
}

/* A read shares a query, even one that is on the line, unless a write follows it. */
static struct panel_job *share_read(const struct panel_job *job)
{
	struct panel_job *other;

	list_for_each_entry_reverse(other, &job->display->bus->queue, node) {
		if (!(panel_job_props(other) & panel_job_props(job)))
			continue;
		if (is_write_for(other, job->display))
			break;
		if (other->kind == PANEL_JOB_GET && other->display == job->display &&
		    !panel_job_is_poll(other)) {
			other->max_age_ms = min_t(u32, other->max_age_ms, job->max_age_ms);
			return other;
		}
	}
	return NULL;
}

/* Folds @job into the earlier write @old, if one write can do for both. */
static bool fold(struct panel_job *old, const struct panel_job *job, bool overtaken)
{
	const struct panel_prop_spec *desc = panel_job_desc(job);
	struct panel_bus *bus = job->display->bus;

	if (old->progress.started)
		return false;

	if (job->kind == PANEL_JOB_SET) {
		if (overtaken && bus->exchanges - old->queued_at > MOVE_LIMIT)
			return false;
		if (overtaken)
			list_move_tail(&old->node, &bus->queue);
		old->kind = PANEL_JOB_SET;
		old->value = job->value;
		return true;
	}

	/* Steps stop at the ends, so only those of one sign add up. */
	if (overtaken || desc->n_choices ||
	    (old->kind == PANEL_JOB_STEP && (old->value < 0) != (job->value < 0)))
		return false;
	if (old->kind == PANEL_JOB_SET)
		old->value = panel_prop_step(desc, old->value, job->value);
	else
		old->value = (s32)clamp_t(s64, (s64)old->value + job->value, -desc->max, desc->max);
	return true;
}

static struct panel_job *share_write(const struct panel_job *job)
{
	struct panel_job *old;
	bool overtaken = false;

	list_for_each_entry_reverse(old, &job->display->bus->queue, node) {
		if (!is_write_for(old, job->display))
			continue;
		if (old->display != job->display || old->kind == PANEL_JOB_TRANSACT)
			break;
		if (old->prop == job->prop)
			return fold(old, job, overtaken) ? old : NULL;
		/* The writes on either side of a change of power depend on it. */
		if (old->prop == PANEL_PROP_POWER || job->prop == PANEL_PROP_POWER)
			break;
		overtaken = true;
	}
	return NULL;
}

/* Queues a checked job, or lets it follow another. */
void panel_queue_add(struct panel_job *job)
{
	struct panel_bus *bus = job->display->bus;
	struct panel_job *leader = NULL;

	INIT_LIST_HEAD(&job->followers);
	memset(&job->progress, 0, sizeof(job->progress));
	job->turn = bus->turns++;
	job->queued_at = bus->exchanges;

	if (job->kind != PANEL_JOB_TRANSACT && !panel_job_is_poll(job))
		leader = job->kind == PANEL_JOB_GET ? share_read(job) : share_write(job);
	if (leader)
		leader->nowait |= job->nowait;
	job->following = leader;
	list_add_tail(&job->node, leader ? &leader->followers : &bus->queue);
}

/**
 * panel_sched_submit() - queue a job
 * @job: zeroed but for its inputs
 *
 * Return: 0, and the job is the scheduler's until it is done or cancelled; or a
 * negative errno, and nothing is sent.
 */
int panel_sched_submit(struct panel_job *job)
{
	const struct panel_bus *bus = job->display->bus;
	int err;

	if (bus->stopped)
		return -ENODEV;
	err = job->kind == PANEL_JOB_TRANSACT ? check_transact(job) : check_prop(job);
	if (err)
		return err;
	if (job->kind != PANEL_JOB_GET && !has_room(bus, job->owner))
		return -EBUSY;
	if (job->upkeep && !panel_job_reads(job) && is_write_queued(job->display))
		return -EAGAIN;
	panel_queue_add(job);
	return 0;
}

/**
 * panel_sched_cancel() - take back a job that is not done
 * @job: the job
 *
 * Return: true if it is the caller's again, and may be submitted anew without
 * being applied twice. Otherwise it runs to its end.
 */
bool panel_sched_cancel(struct panel_job *job)
{
	if (job->following) {
		if (job->once)
			return false;
	} else if (job->progress.on_line || !list_empty(&job->followers) ||
		   (job->progress.sent && !panel_job_reads(job))) {
		return false;
	}
	list_del_init(&job->node);
	return true;
}

void panel_queue_finish(struct panel_job *job, int result)
{
	const struct panel_sched_ops *ops = job->display->bus->ops;
	const s32 value = job->value;
	const u64 value_at = job->value_at;
	struct panel_job *each, *next;
	struct list_head done;

	INIT_LIST_HEAD(&done);
	if (panel_job_is_poll(job)) {
		job->display->opened |= job->kind == PANEL_JOB_TRANSACT && !result;
		list_del_init(&job->node);
		return;
	}

	/* Results go out in the order of the calls, and each frees its job. */
	list_move_tail(&job->node, &done);
	list_for_each_entry_safe(each, next, &job->followers, node)
		list_move_tail(&each->node, &done);
	list_for_each_entry_safe(each, next, &done, node) {
		list_del_init(&each->node);
		each->result = result;
		each->value = value;
		each->value_at = value_at;
		ops->done(each);
	}
}
