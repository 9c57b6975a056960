// SPDX-License-Identifier: GPL-2.0
/* What is believed of a display's power, which takes time to change either way. */

#include "power.h"

/* Even a display without a warm-up takes a while to join the network. */
#define WAKE_MIN_MS 15000

static u64 length(const struct panel_attach *config, enum panel_power to)
{
	return panel_ms(to == PANEL_POWER_ON ? config->warmup_ms : config->cooldown_ms);
}

/* A command to switch may have been heard, by a display that is @lost or not. */
void panel_power_switched(struct panel_power_state *power, const struct panel_attach *config,
			  enum panel_power to, bool real, bool lost, u64 now)
{
	const bool silent_standby = config->flags & PANEL_LINE_SILENT_STANDBY;
	struct panel_period *period = &power->to[to];

	period->real = real || (period->real && now < period->until);
	period->until = now + length(config, to);
	period->lagging = true;

	/* Standby explains silence: a power-on may end it, and a power-off will not. */
	if (to == PANEL_POWER_ON) {
		period->present = !lost || silent_standby || power->on == PANEL_NO;
		power->on = PANEL_MAYBE;
	} else {
		period->present = !lost && !(silent_standby && power->on == PANEL_NO);
	}
}

/* It is being woken over the network. That may leave it in standby, so "off" is believed. */
void panel_power_woken(struct panel_power_state *power, const struct panel_attach *config, u64 now)
{
	power->to[PANEL_POWER_ON] = (struct panel_period){
		.until = now + panel_ms(max_t(u32, config->warmup_ms, WAKE_MIN_MS)),
		.present = true,
		.real = true,
	};
	power->on = PANEL_MAYBE;
}

/* It has taken a power-off, though it may not say so yet. */
void panel_power_gone_off(struct panel_power_state *power, u64 now)
{
	power->on = PANEL_NO;
	power->seen_at = now;
	power->to[PANEL_POWER_ON].until = 0;
}

/* The display has reported @value. */
void panel_power_seen(struct panel_power_state *power, const struct panel_attach *config, s32 value,
		      u64 now)
{
	const enum panel_power side = panel_power_side(value);
	const enum panel_belief before = power->on;

	if (panel_power_outdated(power, value, now))
		return;
	if (value == PANEL_VALUE_UNKNOWN) {
		power->on = PANEL_MAYBE;
		return;
	}

	/* It was in the other state a moment ago, so someone has just switched it. */
	if (before == (side == PANEL_POWER_ON ? PANEL_NO : PANEL_YES) &&
	    now - power->seen_at < length(config, side) && !panel_power_lagging(power, side, now))
		panel_power_switched(power, config, side, true, false, now);
	power->on = side == PANEL_POWER_ON ? PANEL_YES : PANEL_NO;
	power->seen_at = now;
	power->to[side].lagging = false;
	power->to[!side].until = 0;
}

/* After panel_power_seen(): the display has said that it is still on its way there. */
void panel_power_seen_changing(struct panel_power_state *power, const struct panel_attach *config,
			       enum panel_power to, u64 now)
{
	if (!panel_power_changing(power, to, now))
		power->to[to].until = now + length(config, to);
	power->to[to].present = true;
	power->to[to].real = true;
	power->to[to].lagging = true;
}
