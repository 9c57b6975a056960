// SPDX-License-Identifier: GPL-2.0
/* The commands of Philips displays, in hex, and of the iiyama displays that took them over. */
#include <string.h>

#include "philips.h"

#define SWITCH "00|01"
#define PERCENT "$00~64"
#define BYTE "$00~FF"
#define PICTURE "backlight color contrast sharpness tint black_level gamma"
/* Each old code, and the new one for the same socket. */
#define OLD_INPUTS                                                                         \
	"0100=01|0101=02|0300=03|0500=05|0501=06|0600=07|0601=08|0700=09|0701=0A|0800=0B|" \
	"0801=0C|0900=0D|0901=0E"

/* A value that only a longer command reads and writes. */
#define PART(name, format, initial, ...) SETTING(name, format, initial, .key = name, __VA_ARGS__)
/* An iiyama is a model of its own, so this has no name. */
#define QUIRK_IIYAMA OWN_QUIRK(6)
#define IIYAMA .with = QUIRK_IIYAMA
#define NOT_IIYAMA .without = QUIRK_IIYAMA
#define NEWER .without = (QUIRK_OLD_CODES | QUIRK_IIYAMA)

static bool has(const struct sim_display *display, uint64_t quirk)
{
	return display->line->quirks & quirk;
}

static int number(struct sim_display *display, const char *name)
{
	return sim_hex_byte(sim_value(display, name));
}

static void write_input(struct sim_display *display, const struct sim_command *command)
{
	sim_write_rows(display, "input", command->value);
}

static void read_input(struct sim_display *display, const struct sim_command *command, char *value)
{
	/* By the new code. */
	static const uint8_t old_numbers[] = {
		0xff, 0x01, 0x02, 0x06, 0x07, 0x08, 0x09, 0x11,
		0x10, 0x0c, 0x0d, 0x0e, 0x0f, 0x0a, 0x0b,
	};
	const size_t code = number(display, "input");

	if (has(display, QUIRK_OLD_CODES))
		sim_print(value, "FD%02X0100", old_numbers[code < sizeof(old_numbers) ? code : 0]);
	else
		sim_read_rows(display, "input =000100", value);
	if (has(display, QUIRK_SHORT_REPORTS))
		value[4] = '\0';
}

static const char *volumes(const struct sim_display *display)
{
	return has(display, QUIRK_SHORT_REPORTS) ? "volume" : "volume audio_out_volume";
}

static bool fits_volumes(struct sim_display *display, const struct sim_command *command)
{
	return strlen(command->value) == (has(display, QUIRK_SHORT_REPORTS) ? 2 : 4);
}

/* Too high a level is acknowledged, and changes nothing. */
static void write_volumes(struct sim_display *display, const struct sim_command *command)
{
	const int most = has(display, QUIRK_VOLUME_60) ? 60 : 100;

	if (sim_hex_byte(command->value) > most || sim_hex_byte(command->value + 2) > most)
		return;
	sim_write_rows(display, volumes(display), command->value);
	if (display->odd_row == sim_row_find(display->line, "volume"))
		display->odd_row = NULL;
}

static void read_volumes(struct sim_display *display, const struct sim_command *command,
			 char *value)
{
	sim_read_rows(display, volumes(display), value);
}

static void step_volumes(struct sim_display *display, const struct sim_command *command)
{
	static const int steps[] = { -1, 1, 0 };

	sim_volume_step(display, "volume", steps[sim_hex_byte(command->value)]);
	sim_volume_step(display, "audio_out_volume", steps[sim_hex_byte(command->value + 2)]);
}

/* The sources from the browser on are Android's. */
static bool shows_socket(struct sim_display *display, const struct sim_command *command)
{
	return number(display, "input") < 0x10 || number(display, "input") > 0x18;
}

static void write_picture(struct sim_display *display, const struct sim_command *command)
{
	sim_write_rows(display, PICTURE, command->value);
}

static void read_picture(struct sim_display *display, const struct sim_command *command,
			 char *value)
{
	sim_read_rows(display, PICTURE, value);
}

/* A format that does not suit the source is acknowledged and ignored: here, 21:9 on VGA. */
static void write_aspect(struct sim_display *display, const struct sim_command *command)
{
	if (number(display, "input") != 0x05 || sim_hex_byte(command->value) != 0x04)
		sim_store(display, command, command->value);
}

static void press_key(struct sim_display *display, const struct sim_command *command)
{
	const int key = sim_hex_byte(command->value);

	sim_write_rows(display, "key", command->value);
	if (key == 0x10 || key == 0x11 || key == 0xa3 || key == 0xa4)
		sim_volume_step(display, "volume", key == 0x10 || key == 0xa3 ? 1 : -1);
	else if (key == 0x0d || key == 0xa5)
		sim_toggle(display, "mute");
	else if (key == 0xbe || key == 0xbf || key == 0xa0)
		sim_power_set(display, key != 0xbf && (key == 0xbe || !display->power));
}

static bool fits_wall(struct sim_display *display, const struct sim_command *command)
{
	const int most = has(display, QUIRK_ZERO_BEZEL) ? 150 : 25;

	return sim_hex_byte(command->value + 4) <= most && sim_hex_byte(command->value + 6) <= most;
}

static void write_wall(struct sim_display *display, const struct sim_command *command)
{
	/* For each byte, the code that leaves it as it is. */
	static const char keeps[] = "--020000";
	char value[SIM_VALUE_MAX];

	sim_print(value, "%s", sim_value(display, "22"));
	for (size_t i = 0; keeps[i]; i += 2)
		if (strncmp(command->value + i, keeps + i, 2) != 0)
			memcpy(value + i, command->value + i, 2);
	sim_store(display, command, value);
}

static void write_id(struct sim_display *display, const struct sim_command *command)
{
	display->id = sim_hex_byte(command->value);
	sim_changed(display, "69", command->value);
}

static void read_signal(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%02X", display->signal == SIM_PRESENT);
}

static void read_sensors(struct sim_display *display, const struct sim_command *command,
			 char *value)
{
	sim_read_rows(display,
		      has(display, QUIRK_SHORT_REPORTS) ? "temperature" : "temperature =FF", value);
}

static void read_text(struct sim_display *display, const struct sim_command *command, char *value)
{
	const char *text = sim_slot(display, command->row, 0);

	sim_pack_hex((const uint8_t *)text, strlen(text), value);
}

#define TEXT(code, text, ...) ROW(NULL, code, "*35", text, .read = read_text, __VA_ARGS__)

static const struct sim_row rows[] = {
	POWER("18", "19", "01|02"),
	PART("input", BYTE, "0D", .flags = ROW_INPUT),
	PART("volume", PERCENT, "14"),
	PART("audio_out_volume", PERCENT, "1E"),
	PART("backlight", PERCENT, "46"),
	PART("color", PERCENT, "37"),
	PART("contrast", PERCENT, "32"),
	PART("sharpness", PERCENT, "0A"),
	PART("tint", PERCENT, "33"),
	PART("black_level", PERCENT, "34"),
	PART("gamma", "$01~05", "03"),
	PART("key", BYTE, "--"),
	ROW("44", "45", BYTE " " BYTE ";" BYTE, NULL, .valid = fits_volumes, .write = write_volumes,
	    .read = read_volumes),
	ROW("32", "33",
	    PERCENT " " PERCENT " " PERCENT " " PERCENT " " PERCENT " " PERCENT " $01~05", NULL,
	    .available = shows_socket, .write = write_picture, .read = read_picture),
	ROW("3A", "3B", "$00~06", "03", .key = "aspect", .write = write_aspect),
	ROW("A3", "A4", "$00~02", "02"),
	REPORT("0F:02", "04D2"),
	TEXT("15", "SIM00000000001"),
	TEXT("A1:01", "V1.05"),
	TEXT("A1:02", "2024-03-01"),
	ROW("AC", "AD", "$01~03|$05~13|$16~20|22|23|25 " BYTE " " BYTE " 00", NULL, NEWER,
	    .write = write_input, .read = read_input),
	ROW("AC", "AD", OLD_INPUTS " " BYTE " 00", NULL, .with = QUIRK_OLD_CODES,
	    .write = write_input, .read = read_input),
	STEP("41", "$00~02 $00~02", NEWER, .write = step_volumes),
	ROW("47", "46", SWITCH, "00", NEWER, .key = "mute"),
	ROW("72", "71", SWITCH, "00", NEWER, .key = "video_mute"),
	ROW("FE", NULL, "$00~0A|0D|$0F~11|38|40|54|$58~5C|BE|BF 00", NULL, NEWER,
	    .flags = ROW_RELATIVE | ROW_SET_IN_STANDBY, .write = press_key),
	ROW("22", "23", SWITCH " $00~02 " BYTE " " BYTE, "00000100", NOT_IIYAMA, .valid = fits_wall,
	    .write = write_wall),
	ROW("D0", "D1", "$00~03", "03", NOT_IIYAMA),
	ROW("64", "63", SWITCH, "01", NOT_IIYAMA),
	ROW("69", NULL, "$01~FF", NULL, NOT_IIYAMA, .write = write_id),
	ROW("5C", "5D", "$01~FE", "01", NOT_IIYAMA, .key = "group"),
	ACTION("57", "00", NEWER),
	REPORT("59", NULL, NEWER, .read = read_signal),
	PART("temperature", BYTE, "23", NOT_IIYAMA),
	REPORT("2F", NULL, NOT_IIYAMA, .read = read_sensors),
	TEXT("A1:00", "BDL4675XU", .with = QUIRK_ZERO_BEZEL),
	TEXT("A1:00", "55BDL4051D", NEWER),
	TEXT("A1:03", "FB03.07", NEWER),
	TEXT("A2:00", "V2.10", NEWER),
	TEXT("A2:00", "V1.85", NOT_IIYAMA),
	TEXT("A2:01", "Dragon", NOT_IIYAMA),
	ROW("AC", "AD", "$01~03|$05~13|$16~19 00 00 00", NULL, IIYAMA, .write = write_input,
	    .read = read_input),
	ROW("DB", NULL, "$00~09|$A0~A9|B1|B2|$C1~C4|D1|D2", NULL, IIYAMA,
	    .flags = ROW_RELATIVE | ROW_SET_IN_STANDBY, .write = press_key),
	PART("mute", SWITCH, "00", IIYAMA),
	TEXT("A1:00", "LH5554UHS-B1AG", IIYAMA),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "0D" },	 { "hdmi2", "06" },	   { "hdmi3", "0F" }, { "hdmi4", "19" },
	{ "displayport", "0A" }, { "displayport2", "07" }, { "dvi", "0E" },   { "dvi_card", "09" },
	{ "vga", "05" },	 { "component", "03" },	   { "video", "01" }, { "s_video", "02" },
	{ "usb", "0C" },	 { "usb2", "08" },	   { "slot", "0B" },  { "browser", "10" },
	{ "player", "16" },	 { NULL, NULL },
};

#define DISPLAY(name_, protocol_)                                                             \
	.name = name_, .protocol = &(protocol_), .rows = rows, .row_count = ARRAY_SIZE(rows), \
	.inputs = inputs, .min_id = 1, .max_id = 255, .timeout_ms = 500,                      \
	.power_codes = { "01", "02" }, .hex = true
#define PHILIPS(name)                                                                        \
	DISPLAY(name, sim_sicp), .own_quirks = { "group-off", "old-codes",  "short-reports", \
						 "volume-60", "zero-bezel", "swapped-refusals" }

SIM_MODEL(philips) = { PHILIPS("philips-sicp") };
SIM_MODEL(philips_zero_bezel) = { PHILIPS("philips-zero-bezel"), .usual_quirks = QUIRK_ZERO_BEZEL };
SIM_MODEL(iiyama) = { DISPLAY("iiyama", sim_a6), .usual_quirks = QUIRK_IIYAMA };
