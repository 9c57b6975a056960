/* SPDX-License-Identifier: GPL-2.0 */
/* What the scheduler's tests share. Each runs in a process of its own. */
#ifndef FIXTURE_H
#define FIXTURE_H

#include "kselftest_harness.h"
#include "wire.h"

#define POWER PANEL_PROP_POWER
#define INPUT PANEL_PROP_INPUT
#define VOLUME PANEL_PROP_VOLUME
#define MUTE PANEL_PROP_MUTE
#define BACKLIGHT PANEL_PROP_BACKLIGHT
#define ON PANEL_POWER_ON
#define OFF PANEL_POWER_OFF

static struct wire the_wire;
static struct wire *const w = &the_wire;

#define EXPECT_SENT(payloads) EXPECT_STREQ(payloads, w->log)
#define EXPECT_SIM(value, ...) EXPECT_STREQ(value, wire_sim(w, __VA_ARGS__))

static inline void start(struct call *call, struct call prepared)
{
	*call = prepared;
	if (wire_submit(w, call))
		abort();
}

static inline int set_input(size_t index, const char *name)
{
	return wire_set(w, index, INPUT, wire_choice(w, INPUT, name));
}

static inline size_t count_reports(enum panel_event_type type)
{
	size_t n = 0;

	for (size_t i = 0; i < w->n_reports; i++)
		n += w->reports[i].type == type;
	return n;
}

#endif
