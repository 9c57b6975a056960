/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Private to the library: what the parts of an open display share. */
#ifndef DISP_DEVICE_H
#define DISP_DEVICE_H

#include "disp_panel.h"
#include "model/value.h"

/* 0 or a negative errno, without a message. */
int disp_panel_ioctl(struct disp_panel *panel, unsigned long request, void *arg);
/* Sets the message for DISP_GET_CACHED without a value, and returns -ENODATA. */
int disp_panel_not_remembered(struct disp_panel *panel, const char *what);

/* After a refusal: why the display refuses everything, if it says so. Else NULL. */
const char *disp_panel_blockage(struct disp_panel *panel);

/* A core property as text. Reading a word or a step out of text sends nothing. */
int disp_prop_parse(struct disp_panel *panel, enum disp_prop prop, const char *text, int32_t *value,
		    unsigned int *flags);

/* Any setting through PANEL_IOC_TRANSACT. An unlisted value leaves a message with its code. */
int disp_panel_ask(struct disp_panel *panel, const struct disp_setting *setting,
		   struct disp_value *value);
/* The same, but -ENODATA, and soon, if the display ignores a query as its model may. */
int disp_panel_ask_if_any(struct disp_panel *panel, const struct disp_setting *setting,
			  struct disp_value *value);
int disp_panel_tell(struct disp_panel *panel, const struct disp_setting *setting,
		    struct disp_value *value);

#endif /* DISP_DEVICE_H */
