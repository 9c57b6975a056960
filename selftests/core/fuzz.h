/* SPDX-License-Identifier: GPL-2.0 */
#ifndef FUZZ_H
#define FUZZ_H

#include <assert.h>

#include "../../kmod/sched/scheduler.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Takes @input as received bytes, and as a payload to frame. */
void fuzz_codec(const struct panel_codec *codec, struct panel_span input);
/* Takes @input as a script of calls, replies, noise and waits on a checked model. */
void fuzz_line(const struct panel_model *model, struct panel_span input);

#endif
