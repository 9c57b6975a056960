/* SPDX-License-Identifier: GPL-2.0 */
/* What is believed of a display's power, which takes time to change either way. */
#ifndef PANEL_POWER_H
#define PANEL_POWER_H

#include "props.h"

enum panel_belief {
	PANEL_MAYBE,
	PANEL_NO,
	PANEL_YES,
};

/* A warm-up or a cool-down, in which an acknowledgment proves nothing. */
struct panel_period {
	u64 until;
	/* Failures are waited out: something is believed to be there. */
	bool present;
	/* The display was not known to be in the new state already. */
	bool real;
	/* It has not yet reported the new state. */
	bool lagging;
};

struct panel_power_state {
	/* Unlike the cached value, this outlasts silence and guesses at broadcasts. */
	enum panel_belief on;
	u64 seen_at;
	/* By the state that it leads to: PANEL_POWER_OFF or PANEL_POWER_ON. */
	struct panel_period to[2];
	/* The last command, a power-off, has been acknowledged after its time-out. */
	bool late_ack;
	/* The network went away in the cool-down. */
	bool left;
};

/* Sleep counts as powered. */
static inline enum panel_power panel_power_side(s32 value)
{
	return value == PANEL_POWER_OFF ? PANEL_POWER_OFF : PANEL_POWER_ON;
}

static inline bool panel_power_changing(const struct panel_power_state *power, enum panel_power to,
					u64 now)
{
	return now < power->to[to].until;
}

static inline bool panel_power_lagging(const struct panel_power_state *power, enum panel_power to,
				       u64 now)
{
	return power->to[to].lagging && panel_power_changing(power, to, now);
}

/* Whether a reading of the power is the old state, and so proves nothing. */
static inline bool panel_power_outdated(const struct panel_power_state *power, s32 value, u64 now)
{
	return value != PANEL_VALUE_UNKNOWN &&
	       panel_power_lagging(power, !panel_power_side(value), now);
}

void panel_power_switched(struct panel_power_state *power, const struct panel_attach *config,
			  enum panel_power to, bool real, bool lost, u64 now);
void panel_power_woken(struct panel_power_state *power, const struct panel_attach *config, u64 now);
void panel_power_gone_off(struct panel_power_state *power, u64 now);
void panel_power_seen(struct panel_power_state *power, const struct panel_attach *config, s32 value,
		      u64 now);
void panel_power_seen_changing(struct panel_power_state *power, const struct panel_attach *config,
			       enum panel_power to, u64 now);

#endif
