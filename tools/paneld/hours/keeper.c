// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <sys/param.h>

#include "keeper.h"

#define SECOND INT64_C(1000)
#define MINUTE (60 * SECOND)

/* So many writes in a row need no pause: a visitor may try the remote control twice. */
#define FREE_POWER_WRITES 3
#define FREE_WRITES 5
/* The first pause, which then doubles. */
#define POWER_PAUSE (15 * SECOND)
#define PAUSE (5 * SECOND)
#define PAUSE_MAX (30 * MINUTE)
/* Only a power-on can tell a silent standby from a power cut, so it is tried more often. */
#define SILENT_PAUSE_MAX MINUTE
/* Longer than a display waits for a signal. A value that lasts so long has held. */
#define HELD (60 * MINUTE)
/* A display may take so long to act on a command, or to undo one. */
#define EFFECT (3 * SECOND)

enum cause {
	CAUSE_PUT_RIGHT = 1 << 0,
	CAUSE_RELAPSE = 1 << 1,
	CAUSE_SILENCE = 1 << 2,
	CAUSE_REFUSAL = 1 << 3,
	CAUSE_OTHER = 1 << 4,
};

static int64_t pause_after(size_t index, unsigned int earlier)
{
	return MIN((index == GOAL_POWER ? POWER_PAUSE : PAUSE) << MIN(earlier, 16U), PAUSE_MAX);
}

static enum keeper_news say_once(struct keeper_item *item, enum cause cause, enum keeper_news news)
{
	const bool said = item->said & cause;

	item->said |= cause;
	return said ? KEEPER_NO_NEWS : news;
}

static void look_by(struct keeper_item *item, int64_t time)
{
	item->look_at = MIN(item->look_at, time);
}

struct keeper_step keeper_next(const struct keeper *keeper)
{
	const size_t count = keeper->power == KEEPER_ON && !keeper->wants_off ? keeper->count : 1;
	struct keeper_step step = { .at = KEEPER_NEVER };

	/* The look that has waited longest goes first, so that a slow line starves none. */
	for (size_t i = 0; i < count; i++) {
		const struct keeper_item *item = &keeper->item[i];

		if (item->kept && item->wrong)
			return (struct keeper_step){ .item = i, .writes = true };
		if ((item->kept || i == GOAL_POWER) && item->look_at < step.at)
			step = (struct keeper_step){ .at = item->look_at, .item = i };
	}
	return step;
}

static void look_at_settings(struct keeper *keeper, int64_t now)
{
	for (size_t i = GOAL_POWER + 1; i < keeper->count; i++) {
		keeper->item[i].wrong = false;
		keeper->item[i].look_at = now;
	}
}

static void forgive(struct keeper_item *item)
{
	item->write_at = 0;
	item->relapses = 0;
	item->failures = 0;
}

void keeper_saw_power(struct keeper *keeper, enum keeper_power power, int64_t now)
{
	struct keeper_item *item = &keeper->item[GOAL_POWER];

	if (keeper->power == KEEPER_SILENT && power != KEEPER_SILENT && item->failures &&
	    item->last_error != -EREMOTEIO)
		item->write_at = 0;
	if (keeper->power != KEEPER_ON && power == KEEPER_ON) {
		look_at_settings(keeper, now);
		for (size_t i = GOAL_POWER + 1; i < keeper->count; i++) {
			forgive(&keeper->item[i]);
			keeper->item[i].told = false;
			keeper->item[i].adopts_until = 0;
		}
	}
	keeper->power = power;
}

static enum keeper_news back_off(struct keeper *keeper, size_t index, int err, int64_t now)
{
	struct keeper_item *item = &keeper->item[index];
	const int64_t pause = pause_after(index, item->failures++);

	item->last_error = err;
	item->write_at = now + (err == -EREMOTEIO ? pause : MIN(pause, SILENT_PAUSE_MAX));
	item->look_at = item->watched ? MIN(item->write_at, now + keeper->watch_ms) :
					item->write_at;
	/* The power says why, and whether there is anything to keep. */
	if (index != GOAL_POWER && err != -EREMOTEIO)
		look_by(&keeper->item[GOAL_POWER], now);
	if (err == -EHOSTDOWN)
		return KEEPER_NO_NEWS;
	return say_once(item,
			err == -ETIMEDOUT ? CAUSE_SILENCE :
			err == -EREMOTEIO ? CAUSE_REFUSAL :
					    CAUSE_OTHER,
			KEEPER_FAILED);
}

/* What was written has been undone: by a visitor, or by a display that has its reasons. */
static enum keeper_news relapse(struct keeper_item *item, size_t index, int64_t now)
{
	const unsigned int free_writes = index == GOAL_POWER ? FREE_POWER_WRITES : FREE_WRITES;

	if (now - item->wrote_at >= HELD) {
		forgive(item);
		item->said = 0;
	} else {
		item->relapses++;
	}
	item->wrote_at = 0;
	if (item->relapses < free_writes)
		return KEEPER_NO_NEWS;
	item->write_at = now + pause_after(index, item->relapses - free_writes);
	return say_once(item, CAUSE_RELAPSE, KEEPER_BACKS_OFF);
}

enum keeper_news keeper_looked(struct keeper *keeper, size_t index, int result, bool has_value,
			       int64_t now)
{
	struct keeper_item *item = &keeper->item[index];
	enum keeper_news news = KEEPER_NO_NEWS;
	const bool adopts = item->adopts_until;

	if (result < 0)
		return back_off(keeper, index, result, now);
	item->look_at = item->watched ? now + keeper->watch_ms : KEEPER_NEVER;
	if (now >= item->adopts_until)
		item->adopts_until = 0;
	else
		look_by(item, item->adopts_until);

	if (result == VERDICT_MATCHES) {
		item->failures = 0;
		item->write_at = 0;
	}
	if (result == VERDICT_MATCHES || (result == VERDICT_UNSURE && item->told))
		return KEEPER_NO_NEWS;
	if (adopts && has_value && result == VERDICT_DIFFERS) {
		forgive(item);
		item->wrote_at = 0;
		return KEEPER_ADOPT;
	}
	if (item->wrote_at && result == VERDICT_DIFFERS)
		news = relapse(item, index, now);
	item->wrong = now >= item->write_at;
	if (!item->wrong)
		look_by(item, item->write_at);
	return news;
}

enum keeper_news keeper_wrote(struct keeper *keeper, size_t index, int err, int64_t now)
{
	struct keeper_item *item = &keeper->item[index];

	item->wrong = false;
	/* Someone else is writing. */
	if (err == -EAGAIN || err == -EBUSY) {
		item->look_at = now + SECOND;
		return KEEPER_NO_NEWS;
	}
	if (err)
		return back_off(keeper, index, err, now);

	item->failures = 0;
	item->told = true;
	item->wrote_at = now;
	if (index == GOAL_POWER) {
		item->look_at = now + keeper->watch_ms;
		keeper_saw_power(keeper, keeper->wants_off ? KEEPER_OFF : KEEPER_ON, now);
	} else {
		/* A display that is still starting may acknowledge a command and lose it. */
		item->look_at = now + (item->watched ? EFFECT : KEEPER_WATCH_MS);
		/* A short power cut or a swap between two looks shows in nothing else. */
		for (size_t i = GOAL_POWER + 1; item->watched && i < keeper->count; i++)
			if (!keeper->item[i].watched && keeper->item[i].look_at == KEEPER_NEVER)
				keeper->item[i].look_at = now;
	}
	return say_once(item, CAUSE_PUT_RIGHT, KEEPER_PUT_RIGHT);
}

void keeper_doubt(struct keeper *keeper, int64_t now)
{
	keeper->item[GOAL_POWER].wrong = false;
	keeper->item[GOAL_POWER].look_at = now;
	look_at_settings(keeper, now);
}

void keeper_restart(struct keeper *keeper, int64_t now)
{
	for (struct keeper_item *item = keeper->item; item < keeper->item + keeper->count; item++)
		*item = (struct keeper_item){ item->kept, item->watched, .look_at = now };
}

void keeper_changed(struct keeper *keeper, size_t index, int64_t now)
{
	look_by(&keeper->item[index], now);
}

void keeper_meant(struct keeper *keeper, size_t index, int64_t now)
{
	struct keeper_item *item = &keeper->item[index];

	forgive(item);
	item->wrong = false;
	item->told = true;
	item->wrote_at = 0;
	item->adopts_until = 0;
	/* A broadcast may have been missed, and a write of ours may have crossed this one. */
	item->look_at = item->watched ? now : now + EFFECT;
}

void keeper_touched(struct keeper *keeper, size_t index, bool named, int64_t now)
{
	struct keeper_item *item = &keeper->item[index];

	/* What was wrong before is not this command's doing. */
	if (!named && (!item->watched || item->wrong || now < item->write_at))
		return;
	item->wrong = false;
	item->told |= named;
	item->adopts_until = now + EFFECT;
	item->look_at = now + SECOND;
}
