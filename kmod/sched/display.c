// SPDX-License-Identifier: GPL-2.0
/* What is known of one display: its values, its link and its warm-up. */

#include "display.h"

/*
 * Alone, a silent display holds up nobody, and the back-off only spares a run
 * of reads their time-outs. On a chain each probe takes the line from the rest.
 */
#define BACKOFF_ALONE_MS 1000
#define BACKOFF_FIRST_MS 2000
#define BACKOFF_LAST_MS 20000

static void report(struct panel_display *display, enum panel_event_type type, enum panel_prop prop,
		   s32 value)
{
	const struct panel_report event = {
		.type = type,
		.id = display->id,
		.prop = prop,
		.value = value,
	};

	display->bus->ops->report(display, &event);
}

/* The cached value, however old, or NULL. */
const struct panel_value *panel_display_known(const struct panel_display *display,
					      enum panel_prop prop)
{
	const struct panel_value *slot = &display->values[prop];

	return slot->state >= PANEL_VALUE_EXPIRED ? slot : NULL;
}

/* The cached value if a read may have it, or NULL. */
const struct panel_value *panel_display_fresh(const struct panel_display *display,
					      enum panel_prop prop, u32 max_age_ms, u64 now)
{
	const struct panel_value *slot = &display->values[prop];

	if (slot->state != PANEL_VALUE_CURRENT || now - slot->at >= panel_ms(max_age_ms))
		return NULL;
	return slot;
}

static void demote(struct panel_display *display, u32 props, enum panel_value_state state)
{
	for (size_t prop = 0; prop < PANEL_PROP_COUNT; prop++)
		if (props & BIT(prop) && display->values[prop].state > state)
			display->values[prop].state = state;
}

void panel_display_expire(struct panel_display *display)
{
	demote(display, PANEL_ALL_PROPS, PANEL_VALUE_EXPIRED);
}

/* Displays keep settings for each input, and start up with their own. */
static void expire_dependants(struct panel_display *display, u32 props)
{
	if (props & (BIT(PANEL_PROP_POWER) | BIT(PANEL_PROP_INPUT)))
		demote(display, PANEL_ALL_PROPS & ~(1U << PANEL_PROP_POWER), PANEL_VALUE_EXPIRED);
}

/* A command that may change @props is going out. */
void panel_display_drop(struct panel_display *display, u32 props)
{
	demote(display, props, PANEL_VALUE_DROPPED);
	expire_dependants(display, props);
}

bool panel_display_warming(const struct panel_display *display, u64 now)
{
	return now < display->warmup.until;
}

/* A warm-up starts. */
void panel_display_wake(struct panel_display *display, bool cold, u64 now)
{
	const struct panel_attach *config = panel_config(display);

	display->warmup = (struct panel_warmup){
		.until = now + panel_ms(config->warmup_ms),
		.present = config->flags & PANEL_LINE_SILENT_STANDBY ||
			   display->powered == PANEL_NO || !panel_display_lost(display),
		.cold = cold || (panel_display_warming(display, now) && display->warmup.cold),
		.waking = true,
	};
	display->powered = PANEL_MAYBE;
	display->backoff_until = 0;
}

static void note_power(struct panel_display *display, enum panel_power state, u64 now)
{
	const struct panel_value *before = &display->values[PANEL_PROP_POWER];

	if (state == PANEL_POWER_OFF) {
		/* The power query lags behind a power-on. */
		if (display->warmup.waking && panel_display_warming(display, now))
			return;
		display->warmup.until = 0;
		display->powered = PANEL_NO;
		return;
	}

	/* It was off a moment ago, so someone has just switched it on. */
	if (display->powered == PANEL_NO &&
	    now - before->at < panel_ms(panel_config(display)->warmup_ms))
		panel_display_wake(display, true, now);
	display->warmup.waking = false;
	display->powered = PANEL_YES;
}

void panel_display_store(struct panel_display *display, enum panel_prop prop, s32 value, u64 now)
{
	struct panel_value *slot = &display->values[prop];
	const bool seen = slot->state != PANEL_VALUE_UNSEEN;
	const bool changed = !seen || slot->value != value;

	if (prop == PANEL_PROP_POWER)
		note_power(display, value, now);
	if (seen && changed)
		expire_dependants(display, 1U << prop);

	slot->value = value;
	slot->at = now;
	slot->state = PANEL_VALUE_CURRENT;
	if (changed)
		report(display, PANEL_EVENT_PROP, prop, value);
}

bool panel_display_lost(const struct panel_display *display)
{
	return display->link == PANEL_LINK_SILENT || display->link == PANEL_LINK_GARBLED;
}

static void back_off(struct panel_display *display, u64 now)
{
	struct panel_value *power = &display->values[PANEL_PROP_POWER];

	if (panel_is_chain(display->bus->model))
		display->backoff_ms = clamp_t(u32, 2 * display->backoff_ms, BACKOFF_FIRST_MS,
					      BACKOFF_LAST_MS);
	else
		display->backoff_ms = BACKOFF_ALONE_MS;
	display->backoff_until = now + panel_ms(display->backoff_ms);

	panel_display_expire(display);
	if (power->state == PANEL_VALUE_UNSEEN || power->value == PANEL_VALUE_UNKNOWN)
		return;
	power->state = PANEL_VALUE_DROPPED;
	power->value = PANEL_VALUE_UNKNOWN;
	report(display, PANEL_EVENT_PROP, PANEL_PROP_POWER, PANEL_VALUE_UNKNOWN);
}

void panel_display_set_link(struct panel_display *display, enum panel_link link, u64 now)
{
	if (display->link != link) {
		display->link = link;
		report(display, PANEL_EVENT_LINK, 0, link);
	}
	if (panel_display_lost(display)) {
		back_off(display, now);
	} else {
		display->backoff_ms = 0;
		display->warmup.present |= link == PANEL_LINK_OK;
	}
}
