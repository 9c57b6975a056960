// SPDX-License-Identifier: GPL-2.0
#include "habit.h"

/* How long after its first answer a display may yet close the connection. */
#define CLOSING_MS 500
/* For TCP to acknowledge a broadcast, which hanging up would else call back. */
#define BROADCAST_MS 250
/* One lost reply is no reason to hang up, and a request's third try is its last. */
#define MISSES_MAX 2

/* FNV-1a */
static uint32_t digest(const uint8_t *data, size_t len)
{
	uint32_t hash = 0x811c9dc5;

	while (len--)
		hash = (hash ^ *data++) * 0x01000193;
	return hash;
}

/* A request that the next one follows sooner than this was a broadcast. */
static unsigned int misses(const struct habit_tally *tally, int64_t now_ms)
{
	return tally->misses + (tally->awaiting && now_ms >= tally->overdue_ms);
}

void habit_sent(struct habit *habit, const uint8_t *request, size_t len, int64_t now_ms,
		int64_t overdue_ms)
{
	struct habit_tally *tally = &habit->tally;

	tally->misses = misses(tally, now_ms);
	tally->requests++;
	tally->last = digest(request, len);
	tally->sent_ms = now_ms;
	tally->overdue_ms = overdue_ms;
	tally->awaiting = true;
}

void habit_heard(struct habit *habit, int64_t now_ms)
{
	struct habit_tally *tally = &habit->tally;

	tally->heard_ms = now_ms;
	if (!tally->awaiting)
		return;
	tally->awaiting = false;
	tally->misses = 0;
	if (++tally->answers > 1)
		habit->serves = HABIT_MANY;
	/* Had the display been the cause, the same request would have gone unanswered again. */
	else if (tally->requests == 1 && habit->suspect && tally->last == habit->ignored)
		habit->serves = HABIT_ONE;
}

void habit_closed(struct habit *habit, int64_t now_ms)
{
	const struct habit_tally *tally = &habit->tally;

	if (habit->serves == HABIT_MANY && tally->answers == 1 &&
	    (tally->awaiting || now_ms - tally->heard_ms < CLOSING_MS))
		habit->serves = HABIT_UNKNOWN;
}

void habit_hung_up(struct habit *habit)
{
	const struct habit_tally *tally = &habit->tally;

	if (tally->requests) {
		habit->suspect = tally->answers == 1 && tally->awaiting;
		habit->ignored = tally->last;
	}
	habit->tally = (struct habit_tally){ 0 };
}

int64_t habit_ready_ms(const struct habit *habit)
{
	const struct habit_tally *tally = &habit->tally;

	if (habit->serves == HABIT_ONE && tally->awaiting)
		return tally->sent_ms + BROADCAST_MS;
	if (habit->serves == HABIT_UNKNOWN && tally->answers == 1 && tally->requests == 1)
		return tally->heard_ms + CLOSING_MS;
	return 0;
}

bool habit_spent(const struct habit *habit, int64_t now_ms)
{
	if (habit->serves == HABIT_ONE)
		return habit->tally.requests;
	return misses(&habit->tally, now_ms) >= (habit->serves == HABIT_MANY ? MISSES_MAX : 1);
}
