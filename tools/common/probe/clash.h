/* SPDX-License-Identifier: GPL-2.0 */
/* What the bytes of one protocol do to the parser of another, as far as its framing shows. */
#ifndef PANELCTL_CLASH_H
#define PANELCTL_CLASH_H

#include <disp_model.h>

/*
 * Whether @ours would start a frame in the protocol @victim, of which @sample is
 * a request. If so, @closer gets the bytes that end that frame without making it
 * a sound one; none if @ours ends it itself.
 */
bool clash_find(const struct panel_codec *victim, struct panel_span sample, struct panel_span ours,
		struct disp_payload *closer);

/*
 * The terminator of a protocol whose requests have no start byte, so that all
 * bytes since the last terminator count as part of one. Empty for the others.
 */
struct panel_span clash_opener(const struct panel_codec *codec);

#endif /* PANELCTL_CLASH_H */
