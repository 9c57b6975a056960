// SPDX-License-Identifier: GPL-2.0
/* The commands that Panasonic's other TH series share. Without a quirk, it is an SF2H. */
#include "line.h"

#define QUIRK_EQ2 OWN_QUIRK(0)
#define QUIRK_CQ1 OWN_QUIRK(1)
#define QUIRK_LF50 OWN_QUIRK(2)
#define QUIRK_LFB70 OWN_QUIRK(3)
#define QUIRK_PLASMA OWN_QUIRK(4)
#define QUIRK_VF1H OWN_QUIRK(5)
/* The LFV8 is a model of its own, so this has no name. */
#define QUIRK_LFV8 OWN_QUIRK(6)
#define SERIES \
	(QUIRK_LFV8 | QUIRK_EQ2 | QUIRK_CQ1 | QUIRK_LF50 | QUIRK_LFB70 | QUIRK_PLASMA | QUIRK_VF1H)
#define TWO_DIGITS (QUIRK_LFB70 | QUIRK_PLASMA)

#define STORED(set, query, format, initial, name, ...) \
	ROW(set, query, format, initial, .flags = ROW_GET_IN_STANDBY, .key = name, __VA_ARGS__)
#define INPUT(format, initial, ...)                                                 \
	ROW("IMS", "QMI", format, initial, .flags = ROW_INPUT | ROW_GET_IN_STANDBY, \
	    .key = "input", __VA_ARGS__)
#define VOLUME(format, initial, ...) STORED("AVL", "QAV", format, initial, "volume", __VA_ARGS__)
#define ASPECT(format, ...) \
	ROW("DAM", "QAS", "FULL|NORM|ZOOM|" format, "FULL", .key = "aspect", __VA_ARGS__)
#define BACKLIGHT(format, ...) \
	ROW("VPC:BLT", "QPC:BLT", format, "040", .key = "backlight", __VA_ARGS__)
#define IDENTITY(query, text, ...) REPORT(query, text, .flags = ROW_STANDBY, __VA_ARGS__)

static const struct sim_row rows[] = {
	ROW("PON", NULL, "", NULL, .flags = ROW_POWER | ROW_STANDBY, .write = sim_stx_power_on),
	ROW("POF", NULL, "", NULL, .flags = ROW_POWER | ROW_STANDBY, .write = sim_stx_power_off),
	ROW(NULL, "QPW", "0|1", NULL, .flags = ROW_POWER | ROW_STANDBY, .read = sim_stx_power),
	ROW("AMT", "QAM", "0|1", "0", .flags = ROW_TOGGLE | ROW_GET_IN_STANDBY, .key = "mute"),
	STORED("VMT", "QVM", "0|1", "0", "video_mute"),
	ROW("OSP:LPN", NULL, "LP1|LP2", "LP2"),
	INPUT("HM1|HM2|DV1|PC1|VD1|UD1|DL1|MV1", "HM1", .without = SERIES),
	INPUT("HM1|HM2|HM3|UC1|SL1|PC1|NW1|UD1|MV1|WB1", "HM1", .with = QUIRK_EQ2),
	INPUT("HM1|HM2|PC1|UD1|TV1", "HM1", .with = QUIRK_CQ1),
	INPUT("SL1|S1A|S1B|AV1|AV2|HM1|DV1|PC1", "HM1", .with = QUIRK_LF50),
	INPUT("HM1|HM2|SL1|VD1|YP1|PC1|DV1|DL1|MG1|NW1|MV1|WB1", "HM1", .with = QUIRK_LFB70),
	INPUT("SL1A|SL1B|SL2A|SL2B|SL1|SL2|SL3|PC1", "PC1", .with = QUIRK_PLASMA),
	INPUT("HM1|DP1|DL1|DV1|DV2|PC1|YP1|VD1|UD1", "HM1", .with = QUIRK_VF1H),
	VOLUME("000~100", "020", .without = TWO_DIGITS | QUIRK_LFV8),
	VOLUME("00~63", "20", .with = QUIRK_LFB70),
	VOLUME("00~63", "20", .with = QUIRK_PLASMA),
	BACKLIGHT("000~100", .without = QUIRK_CQ1 | QUIRK_PLASMA | QUIRK_VF1H | QUIRK_LFV8),
	BACKLIGHT("000~050", .with = QUIRK_CQ1),
	ASPECT("ZOM2", .without = TWO_DIGITS | QUIRK_EQ2 | QUIRK_CQ1 | QUIRK_LFV8),
	ASPECT("ZOM2|NATV|HFIT|VFIT", .with = QUIRK_EQ2),
	ASPECT("NATV", .with = QUIRK_CQ1),
	ASPECT("ZOM2|JUST|ZOM3|SJST|SNOM|SFUL|14:9", .with = QUIRK_LFB70),
	ASPECT("JUST|SELF|SJST|SNOM|SFUL", .with = QUIRK_PLASMA),
	ROW(NULL, "QST:TO", "0|1", "0", .without = SERIES & ~QUIRK_LFB70),
	IDENTITY("QRV", "1.0000SF2H", .without = SERIES),
	IDENTITY("QRV", "1.0000-LFB70", .with = QUIRK_LFB70),
	IDENTITY("QRV", "1.0000", .without = QUIRK_LF50 | QUIRK_PLASMA | QUIRK_LFV8),
	IDENTITY("QID", "70.SF2H.J", .without = SERIES),
	IDENTITY("QID", "55.CQ1", .with = QUIRK_CQ1),
	IDENTITY("QMN", "70F17", .without = SERIES),
	IDENTITY("QMN", "80F10", .with = QUIRK_LF50),
	IDENTITY("QSN", "SIM-70SF2H", .without = SERIES),
	INPUT("HM1|HM2|DP1|DV1|PC1|YP1|VD1|UD1", "HM1", .with = QUIRK_LFV8),
	VOLUME("000~060", "020", .with = QUIRK_LFV8),
	IDENTITY("QRV", "1.0000 LFV8", .with = QUIRK_LFV8),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "HM1" }, { "hdmi2", "HM2" },	    { "displayport", "DP1" }, { "dvi", "DV1" },
	{ "vga", "PC1" },   { "component", "YP1" }, { "component", "AV2" },   { "video", "VD1" },
	{ "video", "AV1" }, { "usb", "UD1" },	    { "slot", "SL1" },	      { NULL, NULL },
};

#define DISPLAY(name_)                                                                    \
	.name = name_, .protocol = &sim_stx, .rows = rows, .row_count = ARRAY_SIZE(rows), \
	.inputs = inputs, .min_id = 1, .max_id = 100, .quirks = QUIRKS_STX

SIM_MODEL(panasonic_th) = {
	DISPLAY("panasonic-th"),
	.timeout_ms = 1000,
	.own_quirks = { "eq2", "cq1", "lf50", "lfb70", "plasma", "vf1h" },
	.idle_message = "QST:TO0",
};

SIM_MODEL(panasonic_lfv8) = {
	DISPLAY("panasonic-th-lfv8"),
	.usual_quirks = QUIRK_LFV8,
	.gap_ms = 750,
	.timeout_ms = 750,
};
