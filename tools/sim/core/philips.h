/* SPDX-License-Identifier: GPL-2.0 */
/* How Philips displays differ. */
#ifndef SIM_PHILIPS_H
#define SIM_PHILIPS_H

#include "line.h"

/* The frame of SICP up to 1.85, and of a later display whose group is off. */
#define QUIRK_GROUP_OFF OWN_QUIRK(0)
/* The input codes of SICP up to 1.87, and none of the later commands. */
#define QUIRK_OLD_CODES OWN_QUIRK(1)
/* One byte of volume, one sensor, and two bytes of input. */
#define QUIRK_SHORT_REPORTS OWN_QUIRK(2)
#define QUIRK_VOLUME_60 OWN_QUIRK(3)
#define QUIRK_ZERO_BEZEL OWN_QUIRK(4)
/* NAV for an unknown command and NACK for all else, as clients have it. */
#define QUIRK_SWAPPED_REFUSALS OWN_QUIRK(5)

extern const struct sim_protocol sim_sicp;

#endif
