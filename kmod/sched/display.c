// SPDX-License-Identifier: GPL-2.0
/* What is known of one display: its values and its link. */

#include "display.h"

/*
 * Alone, a silent display holds up nobody, and the back-off only spares a run
 * of reads their time-outs. On a chain each probe takes the line from the rest.
 */
#define BACKOFF_ALONE_MS 1000
#define BACKOFF_FIRST_MS 2000
#define BACKOFF_LAST_MS 20000

static void report(struct panel_display *display, enum panel_event_type type, enum panel_prop prop,
		   s32 value, bool written)
{
	const struct panel_report event = {
		.type = type,
		.id = display->id,
		.prop = prop,
		.value = value,
		.written = written,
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

/* The same for a read that is not queued, and so comes after every write that is. */
const struct panel_value *panel_display_settled(const struct panel_display *display,
						enum panel_prop prop, u32 max_age_ms, u64 now)
{
	if (display->backlog.promised & BIT(prop))
		return NULL;
	return panel_display_fresh(display, prop, max_age_ms, now);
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

/* A command that may change @props is going out. */
void panel_display_drop(struct panel_display *display, u32 props)
{
	demote(display, props, PANEL_VALUE_DROPPED);
	demote(display, panel_prop_dependants(props), PANEL_VALUE_EXPIRED);
}

/* If @prop is next seen to have @value, that was written and not found. */
void panel_display_await(struct panel_display *display, enum panel_prop prop, s32 value)
{
	display->values[prop].awaited = true;
	display->values[prop].sent = value;
}

void panel_display_store(struct panel_display *display, enum panel_prop prop, s32 value, u64 now)
{
	struct panel_value *slot = &display->values[prop];
	const bool seen = slot->state != PANEL_VALUE_UNSEEN;
	const bool changed = !seen || slot->value != value;
	const bool dozes = prop == PANEL_PROP_POWER && value == PANEL_POWER_SLEEP;
	const bool written = slot->awaited &&
			     (slot->sent == value || (dozes && slot->sent == PANEL_POWER_ON));

	if (seen && changed)
		demote(display, panel_prop_dependants(1U << prop), PANEL_VALUE_EXPIRED);

	if (changed && prop == PANEL_PROP_POWER && value == PANEL_POWER_ON)
		display->opening_due = true;
	slot->value = value;
	slot->at = now;
	slot->state = PANEL_VALUE_CURRENT;
	slot->awaited = false;
	if (changed)
		report(display, PANEL_EVENT_PROP, prop, value, written);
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
	report(display, PANEL_EVENT_PROP, PANEL_PROP_POWER, PANEL_VALUE_UNKNOWN, false);
}

void panel_display_set_link(struct panel_display *display, enum panel_link link, u64 now)
{
	/* One that comes back may have been switched on, and nobody may ask. */
	display->opening_due |= panel_display_lost(display) && link <= PANEL_LINK_OK;
	if (display->link != link) {
		display->link = link;
		report(display, PANEL_EVENT_LINK, 0, link, false);
	}
	if (panel_display_lost(display)) {
		back_off(display, now);
	} else {
		display->backoff_ms = 0;
		display->power.to[PANEL_POWER_ON].present |= link == PANEL_LINK_OK;
		display->power.to[PANEL_POWER_OFF].present |= link == PANEL_LINK_OK;
	}
}
