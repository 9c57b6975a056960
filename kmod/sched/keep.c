// SPDX-License-Identifier: GPL-2.0
/* What is kept of a reply: the property that was asked for, and any others that it holds. */

#include "keep.h"

static void keep_value(struct panel_display *display, enum panel_prop prop,
		       enum panel_finding finding, s32 value, u64 now)
{
	display->values[prop].answered = true;
	if (prop == PANEL_PROP_POWER)
		panel_power_seen(&display->power, panel_config(display), value, now);
	if (finding == PANEL_FOUND_CHANGING)
		panel_power_seen_changing(&display->power, panel_config(display),
					  panel_power_side(value), now);
	if (finding == PANEL_FOUND_UNAVAILABLE)
		panel_display_drop(display, 1U << prop);
	else
		panel_display_store(display, prop, value, now);
}

/* Keeps what a reply says of a property that was not asked for, unless that is in doubt. */
static void keep_other(struct panel_display *display, const struct panel_prop_spec *desc,
		       const struct panel_answer *answer, bool confirmed, u64 now)
{
	const struct panel_reading *reading =
		panel_prop_reading(desc, panel_span_of(&answer->reading->query));
	const struct panel_value *known;
	enum panel_finding finding;
	s32 value;

	if (!reading || (desc->get_flags & PANEL_CMD_NEEDS_POWER && display->power.on == PANEL_NO))
		return;
	finding = panel_prop_decode(display->bus->model, desc, reading, answer->payload, &value);
	if (!finding ||
	    (desc->prop == PANEL_PROP_POWER && panel_power_outdated(&display->power, value, now)))
		return;
	if (finding >= PANEL_FOUND_UNLISTED && !display->bus->model->codec->checksummed)
		return;
	known = panel_display_known(display, desc->prop);
	if (confirmed || (known && known->value == value))
		keep_value(display, desc->prop, finding, value, now);
}

/* Power and input come first, since a change of either puts the rest out of date. */
void panel_keep_reading(struct panel_display *display, const struct panel_answer *answer,
			bool confirmed, u64 now)
{
	display->values[answer->read->prop].reply_len = answer->payload.len;
	for (u32 prop = 0; prop < PANEL_PROP_COUNT; prop++) {
		if (prop == answer->read->prop)
			keep_value(display, prop, answer->finding, answer->value, now);
		else
			keep_other(display, display->bus->model->props[prop], answer, confirmed,
				   now);
	}
}

/* Keeps the other values of a command. False if they make none. */
bool panel_keep_others(struct panel_job *job, const struct panel_answer *answer)
{
	const size_t head = answer->reading->head.len, len = answer->payload.len - head;
	struct panel_string *others = &job->progress.others;
	u8 command[PANEL_PROP_PAYLOAD_MAX];

	if (len > sizeof(others->data))
		return false;
	others->len = len;
	memcpy(others->data, answer->payload.data + head, len);
	return panel_codec_classify(job->display->bus->model->codec,
				    panel_job_command(job, command)) &
	       PANEL_PAYLOAD_COMMAND;
}
