/* SPDX-License-Identifier: GPL-2.0 */
/* The lines of a trace, whether the bytes come from a probe or from the driver. */
#ifndef PANELCTL_TRACE_H
#define PANELCTL_TRACE_H

#include <stdio.h>

#include <disp_model.h>

/* The reading of all settings ends after so many in a row got no usable answer. */
#define SURVEY_SILENCES_MAX 5

/* "   0.781 sent      02 51 50 57 03  |.QPW.|" */
void trace_bytes(FILE *trace, int64_t ms, const char *what, const uint8_t *bytes, size_t len);
/* "         power = on", under the bytes that it was read from. */
void trace_setting(FILE *trace, const struct disp_setting *setting, const char *value);

#endif /* PANELCTL_TRACE_H */
