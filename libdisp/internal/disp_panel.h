/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Internal: an open display. */
#ifndef DISP_PANEL_H
#define DISP_PANEL_H

#include "disp_model.h"

struct disp_event {
	struct panel_event raw;
	unsigned int lost;
	const char *name;
	char text[DISP_MESSAGE_SIZE];
	/* Of a frame, in one piece; empty without a model file. */
	struct disp_payload payload;
	enum disp_origin origin;
	/* Of a write by payload: its setting or action, if the model has it. */
	const struct disp_setting *setting;
};

/* As struct panel_prop_info, with all the names. */
struct disp_prop_info {
	uint32_t prop, access;
	int32_t min, max;
	uint32_t n_names;
	uint64_t settable;
	char names[PANEL_WORDS_MAX][PANEL_WORD_SIZE];
};

struct disp_panel {
	int fd;
	char path[32];
	/* As of opening, or of the last disp_panel_get_link(). */
	struct panel_info info;
	/* NULL until needed. */
	struct disp_model *model;
	/* How many displays share @model, changed atomically; NULL if it is this one's alone. */
	unsigned int *model_users;
	/* Those with their bit in @props_known have been fetched. */
	struct disp_prop_info props[DISP_PROPS];
	uint32_t props_known;
	/* Its writes have PANEL_SET_UPKEEP. */
	bool upkeep;
	bool hears_writes;
	int last_ticket;
	uint32_t next_seq;
	struct disp_event event;
	/* The payload of the last request among the events. */
	struct disp_payload last_sent;
};

bool disp_prop_is_switch(enum disp_prop prop);

int disp_panel_prop_info(struct disp_panel *panel, enum disp_prop prop,
			 const struct disp_prop_info **info);

/* As disp_panel_get_prop() with PANEL_GET_WRITTEN, but it sets no message. */
int disp_panel_get_written(struct disp_panel *panel, enum disp_prop prop, int32_t *value,
			   uint32_t *age_ms);

/* Sets the message "PANEL: WHAT: cause; remedy" for the driver's @err, and returns @err. */
int disp_panel_explain(struct disp_panel *panel, const char *what, int err);

/*
 * Asks again for a setting that read "unknown" or gave -ENODATA. Returns 1, with
 * a message that quotes the reply, if that is a value that the model does not
 * list; 0 if it is not; or the negative errno of the query.
 */
int disp_panel_find_unlisted(struct disp_panel *panel, const char *name);

/* A fresh value; -ENODATA, and soon, if the display ignores the query as its model may. */
int disp_panel_get_if_any(struct disp_panel *panel, const struct disp_setting *setting, char *value,
			  size_t size);

/* As disp_panel_check(), and that a reading can show whether the value is in force. */
int disp_panel_check_confirmable(struct disp_panel *panel, const char *name, const char *value);
/*
 * Asks whether a value that has passed that check is in force. Returns 1 if it is, 0 if
 * another is, -ENODATA if the display does not say, or the negative errno of the query.
 */
int disp_panel_holds(struct disp_panel *panel, const char *name, const char *value);

/* As disp_panel_transact(), but returns 0; @reply is filled in on -EREMOTEIO too. */
int disp_panel_raw(struct disp_panel *panel, const struct disp_payload *request,
		   struct disp_payload *reply);

#endif /* DISP_PANEL_H */
