// SPDX-License-Identifier: GPL-2.0
/* The command list of the Panasonic TH-55LFV5. */
#include "line.h"

static const struct sim_row rows[] = {
	POWER("0x18", "0x19", "001|002"),
	ROW("0x44", "0x45", "000~100", "020", .key = "volume"),
	ROW("0xAC", "0xAD", "01000000|03000000|09010000|09000000|05000000", "09000000",
	    .flags = ROW_INPUT, .key = "input"),
	ROW("0x3A", "0x3B", "000~003", "000", .key = "aspect"),
};

static const struct sim_input inputs[] = {
	{ "video", "01000000" }, { "component", "03000000" }, { "dvi", "09010000" },
	{ "hdmi1", "09000000" }, { "vga", "05000000" },	      { NULL, NULL },
};

SIM_MODEL(th55lfv5) = {
	.name = "th-55lfv5",
	.protocol = &sim_a6,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 26,
	.timeout_ms = 500,
	.power_codes = { "001", "002" },
	.quirks = QUIRK_INPUT_QUERY | QUIRK_WIDE_VOLUME | QUIRK_ASCII_ERROR,
};
