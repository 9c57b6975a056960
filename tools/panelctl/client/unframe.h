/* SPDX-License-Identifier: GPL-2.0 */
/* Manuals and forums give commands as whole frames, and the driver takes payloads. */
#ifndef PANELCTL_UNFRAME_H
#define PANELCTL_UNFRAME_H

#include <disp_model.h>

/*
 * Reads @text as a payload, or as a whole request to the display with the address @id.
 * Returns 0, or -EINVAL with disp_error_message() set.
 */
int unframe(const struct disp_model *model, int id, const char *text, struct disp_payload *payload);
/* Reads hex bytes, however they are marked and set apart: \xA6, $A6, A6h, [A6], A6-01. */
bool unframe_hex(const char *text, struct disp_payload *bytes);

#endif
