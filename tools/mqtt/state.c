// SPDX-License-Identifier: GPL-2.0
/* The retained topics of a display. */
#include "broker.h"
#include "config.h"
#include "display.h"

const char *state_name(unsigned int state)
{
	return state == STATE_LINK ? "link" : disp_prop_get_name(state);
}

char *state_topic(const char *name, const char *leaf)
{
	return text_of("panel/%s/%s/%s", config.node, name, leaf);
}

static void retain(const char *name, const char *leaf, const char *text)
{
	char *topic TEMPORARY = state_topic(name, leaf);

	broker_retain(topic, text);
}

void state_show(struct display *display, unsigned int state, const char *text)
{
	const unsigned int bit = 1U << state;

	if (display->gone || !(display->readable & bit) ||
	    (display->known & bit && !strcmp(display->states[state], text)))
		return;
	display->known |= bit;
	snprintf(display->states[state], STATE_SIZE, "%s", text);
	retain(display->name, state_name(state), text);
}

void state_show_cached(struct display *display, enum disp_prop prop)
{
	char text[STATE_SIZE];

	if (!disp_panel_get(display->panel, state_name(prop), DISP_GET_CACHED, text, sizeof(text)))
		state_show(display, prop, text);
}

void state_announce(struct display *display)
{
	discovery_announce(display);
	for (unsigned int state = 0; state < N_STATES; state++) {
		char *topic TEMPORARY = state_topic(display->name, state_name(state));

		if (display->known & 1U << state)
			broker_retain(topic, display->states[state]);
		/* A display of another model may have had this name. */
		else if (!(display->readable & 1U << state))
			broker_fetch(topic);
	}
	retain(display->name, "available", "online");
}

void state_withdraw(const char *name)
{
	retain(name, "available", "offline");
	for (unsigned int state = 0; state < N_STATES; state++)
		retain(name, state_name(state), "");
}
