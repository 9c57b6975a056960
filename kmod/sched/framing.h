/* SPDX-License-Identifier: GPL-2.0 */
#ifndef PANEL_FRAMING_H
#define PANEL_FRAMING_H

#include "display.h"

bool panel_framing_in_doubt(const struct panel_job *job, u64 now);
const struct panel_codec *panel_framing_of(const struct panel_job *job);
bool panel_framing_retry(struct panel_job *job, const struct panel_answer *answer);

#endif
