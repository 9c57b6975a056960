/* SPDX-License-Identifier: GPL-2.0 */
/* What a holder gives to PANEL_IOC_ATTACH. */
#ifndef STAND_MODEL_H
#define STAND_MODEL_H

#include <linux/panel.h>

#define N_PROPS (PANEL_PROP_TEMPERATURE + 1)

/* Long enough that a loaded machine causes no retry. */
#define SLOW_TIMEOUT_MS PANEL_TIMING_MAX_MS

struct model {
	struct panel_attach attach;
	struct panel_prop_desc props[N_PROPS];
	/* If not NULL, PANEL_IOC_SETUP takes this, with @attach in it and without @props. */
	struct panel_setup *setup;
};

/* The inputs of model_plain(). */
enum plain_input {
	HDMI1,
	HDMI2,
	DVI,
	N_PLAIN_INPUTS
};

/*
 * Part of the TH-32EF1, without any delay and owing nothing to the model files.
 * Its props[] are indexed by enum panel_prop, from power to backlight. Nothing
 * is cached.
 */
void model_plain(struct model *model);
/* An installed model file. The only user of libdisp, so left out of 32-bit programs. */
void model_shipped(struct model *model, const char *name);

/* Gives the line a name that no other has. */
void model_rename(struct model *model);
/* IDs 1 to @count. */
void model_chain(struct model *model, unsigned int count);

#define BYTES(text)                                   \
	{                                             \
		.len = sizeof(text) - 1, .data = text \
	}

#endif
