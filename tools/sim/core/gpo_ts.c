// SPDX-License-Identifier: GPL-2.0
/* The command list of the GPO TS series. */
#include <string.h>

#include "line.h"

static void read_signal(struct sim_display *display, const struct sim_command *command, char *value)
{
	static const char *const codes[] = { "001", "002", "004" };

	if (display->power == SIM_ON)
		sim_print(value, "%s", codes[display->signal]);
	else
		sim_print(value, display->power == SIM_OFF ? "000" : "003");
}

static void press_key(struct sim_display *display, const struct sim_command *command)
{
	sim_store(display, command, command->value);
	if (!strcmp(command->value, "SOU"))
		sim_toggle(display, "MIN");
	else if (!strcmp(command->value, "LEF"))
		sim_volume_step(display, "VOL", -1);
	else if (!strcmp(command->value, "RIG"))
		sim_volume_step(display, "VOL", 1);
}

static const struct sim_row rows[] = {
	POWER("PWR", "PWS", "-ON|OFF"),
	ROW("MIN", "MIS", "-PC|HD1|HD2|DVI", "HD1", .flags = ROW_INPUT, .key = "input"),
	ROW("RMT", NULL, "MEN|SOU|LEF|RIG|ENT|-UP|DOW|EXI", "none", .flags = ROW_RELATIVE,
	    .key = "key", .write = press_key),
	ROW(NULL, "SGS", "000|001|002|003|004", NULL, .flags = ROW_STANDBY, .read = read_signal),
	ROW("VOL", "VOS", "000~100", "020", .key = "volume"),
	ROW(NULL, "TPS", "000~999", "035", .key = "temperature"),
	ROW("FAN", "FAS", "AUT|-ON|OFF", "AUT"),
	ROW("TAT", "TAS", "000~100", "050"),
	ROW("THY", "THS", "000~100", "003"),
	ROW("DIM", "DIS", "000~100", "070", .key = "backlight"),
	ROW("ADC", "ADS", "-ON|OFF", "OFF"),
	ROW("AMA", "AMS", "0000~3000", "0400"),
	ROW("ANA", "ANS", "0000~3000", "0200"),
	ROW(NULL, "LUX", "0000~9999", "0650", .key = "lux"),
};

static const struct sim_input inputs[] = {
	{ "vga", "-PC" }, { "hdmi1", "HD1" }, { "hdmi2", "HD2" }, { "dvi", "DVI" }, { NULL, NULL },
};

SIM_MODEL(gpo_ts) = {
	.name = "gpo-ts",
	.protocol = &sim_gpo,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.min_id = 1,
	.max_id = 100,
	.timeout_ms = 1000,
	.power_codes = { "OFF", "-ON", "DPM" },
	.quirks = QUIRK_FALLBACK_READS | QUIRK_ALTERNATE_NAMES | QUIRK_DOZES,
	.can_sleep = true,
};
