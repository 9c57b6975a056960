/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the other end does with a connection, as learnt from its answers, and so
 * whether the next request may use the present one. No I/O and no clock.
 *
 * Learning may cost the second request of a connection. The kernel sees to it
 * that this is one which it can repeat.
 */
#ifndef PANELCTL_NET_HABIT_H
#define PANELCTL_NET_HABIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The present connection. */
struct habit_tally {
	/* Requests sent, and how many of them were followed by an answer. */
	unsigned int requests, answers;
	/* Requests that have timed out since anything was heard, the last one aside. */
	unsigned int misses;
	int64_t heard_ms;
	/* The last request: its digest, when it was sent, and when it has timed out. */
	uint32_t last;
	int64_t sent_ms, overdue_ms;
	bool awaiting;
};

struct habit {
	/* How many requests a connection is good for. */
	enum {
		HABIT_UNKNOWN,
		HABIT_ONE,
		HABIT_MANY,
	} serves;
	/* The last connection answered once, and then ignored the request with this digest. */
	bool suspect;
	uint32_t ignored;
	struct habit_tally tally;
};

void habit_sent(struct habit *habit, const uint8_t *request, size_t len, int64_t now_ms,
		int64_t overdue_ms);
void habit_heard(struct habit *habit, int64_t now_ms);
/* The other end has closed. habit_hung_up() follows, as it does any end of a connection. */
void habit_closed(struct habit *habit, int64_t now_ms);
void habit_hung_up(struct habit *habit);

/* Until then the next request waits, */
int64_t habit_ready_ms(const struct habit *habit);
/* and then, if this is true, needs a new connection. */
bool habit_spent(const struct habit *habit, int64_t now_ms);

#endif
