/* SPDX-License-Identifier: GPL-2.0 */
/* A setting's payloads as text, with " & " between several. Needs no display. */
#ifndef SELFTESTS_PAYLOADS_H
#define SELFTESTS_PAYLOADS_H

#include "model/value.h"

/* Returns @out. */
const char *payloads_of(const struct disp_setting *setting, const struct disp_pattern *pattern,
			const struct disp_value *value, char out[DISP_VALUE_SIZE]);
/* Those that write @value. Fails as libdisp does. */
int payloads_write(const struct disp_model *model, const char *name, const char *value,
		   char out[DISP_VALUE_SIZE]);
/* The value in @replies; or "(unavailable)", "(unlisted)" or "(refused)". */
const char *payloads_read(const struct disp_model *model, const char *name, const char *replies,
			  char out[DISP_VALUE_SIZE]);

#endif
