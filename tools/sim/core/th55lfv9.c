// SPDX-License-Identifier: GPL-2.0
/* The command list of the Panasonic TH-55LFV9. */
#include "line.h"

#define FRAME_COMPENSATION_AT 5

static void write_tiling_switch(struct sim_display *display, const struct sim_command *command)
{
	sim_stx_tiling(display, "MDC:EXQ", command->value[0]);
}

static void write_tiling(struct sim_display *display, const struct sim_command *command)
{
	char value[SIM_VALUE_MAX];

	sim_print(value, "%s", command->value);
	/* 2 leaves the frame compensation as it is. */
	if (value[FRAME_COMPENSATION_AT] == '2')
		value[FRAME_COMPENSATION_AT] = sim_value(display, "MDC:EXQ")[FRAME_COMPENSATION_AT];
	sim_store(display, command, value);
}

static void read_signal(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%d", display->signal != SIM_PRESENT);
}

static const struct sim_row rows[] = {
	ROW("PON", NULL, "", NULL, .flags = ROW_POWER | ROW_STANDBY, .write = sim_stx_power_on),
	ROW("POF", NULL, "", NULL, .flags = ROW_POWER | ROW_STANDBY, .write = sim_stx_power_off),
	ROW(NULL, "QPW", "0|1", NULL, .flags = ROW_POWER | ROW_STANDBY, .read = sim_stx_power),
	ROW("IMS", "QMI", "UD1|HM1|HM2|DP1|DV1|YP1|VD1|PC1", "HM1", .flags = ROW_INPUT | ROW_TOGGLE,
	    .key = "input"),
	ROW("AVL", "QAV", "000~060", "020", .key = "volume"),
	ROW("AUU", NULL, "", NULL, .flags = ROW_RELATIVE, .write = sim_stx_volume_up),
	ROW("AUD", NULL, "", NULL, .flags = ROW_RELATIVE, .write = sim_stx_volume_down),
	ROW("AMT", "QAM", "0|1", "0", .flags = ROW_TOGGLE, .key = "mute"),
	ROW("VMT", "QVM", "0|1", "0", .flags = ROW_TOGGLE, .key = "video_mute"),
	ROW("DAM", "QAS", "AUZM|MOEX|WISC|UNSC|NM43", "WISC", .flags = ROW_TOGGLE | ROW_SETTLE,
	    .key = "aspect"),
	ROW("VPC:BLT", "QPC:BLT", "000~100|DEF=070", "070",
	    .flags = ROW_SETTLE | ROW_GET_IN_STANDBY, .key = "backlight"),
	ROW("AAC:AOV", "QAC:AOV", "000~060", "030"),
	ROW("MDC", NULL, "0|1", NULL, .write = write_tiling_switch),
	ROW("MDC:EXQ", "QDC:EXQ", "0|1 01~10 01~10 0~2 001~100", "001010001",
	    .flags = ROW_SHORT_PREFIX, .write = write_tiling),
	ROW("DGE:ASU", NULL, "1", NULL, .flags = ROW_SETTLE | ROW_ACTION,
	    .available = sim_stx_on_pc),
	ROW(NULL, "QRV", "*20", "1.0000 LFV9", .flags = ROW_STANDBY),
	ROW(NULL, "QSN", "*14", "SIM-55LFV9", .flags = ROW_STANDBY),
	ROW(NULL, "QST:SGS", "0|1", NULL, .flags = ROW_SETTLE, .read = read_signal),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "HM1" }, { "hdmi2", "HM2" }, { "displayport", "DP1" },
	{ "dvi", "DV1" },   { "vga", "PC1" },	{ "component", "YP1" },
	{ "video", "VD1" }, { "usb", "UD1" },	{ NULL, NULL },
};

SIM_MODEL(th55lfv9) = {
	.name = "th-55lfv9",
	.protocol = &sim_stx,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 100,
	.gap_ms = 750,
	.settle_ms = 1200,
	.timeout_ms = 750,
	.quirks = QUIRKS_STX | QUIRK_ANSWER_BROADCAST,
	.short_prefix = true,
};
