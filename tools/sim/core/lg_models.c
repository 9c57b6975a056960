// SPDX-License-Identifier: GPL-2.0
/* The commands of LG's signage displays and televisions, in hex. */
#include <stdio.h>
#include <string.h>

#include "line.h"

#define SWITCH "00|01"
#define PERCENT "$00~64"
#define BYTE "$00~FE"
#define KEYS "$00~03|$06~09|0B|$10~19|28|40|41|43|44|5B|7C|8E|8F|AA|B0|B1|BA|C4|C5|CC|CE|DA|E9"
#define TIMERS 7
#define TIMER_LEN 6

/* The times at which it goes on, and off. */
struct timers {
	char entries[2][TIMERS][TIMER_LEN + 1];
};

static void read_input(struct sim_display *display, const struct sim_command *command, char *value)
{
	int code = sim_hex_byte(sim_value(display, "xb"));

	/* An input's form for a computer is 10 further on; DVI's is 10 back. */
	if (display->line->quirks & QUIRK_PC_INPUTS) {
		if (code >> 4 == 0x9 || code >> 4 == 0xc)
			code += 0x10;
		else if (code == 0x80)
			code = 0x70;
	}
	sim_print(value, "%02X", code);
}

static void read_signal(struct sim_display *display, const struct sim_command *command, char *value)
{
	const bool present = display->signal == SIM_PRESENT;

	sim_print(value, "%02X", command->row->query[0] == 'k' ? !present : present);
}

static void read_id(struct sim_display *display, const struct sim_command *command, char *value)
{
	char digits[sizeof("-2147483648")];

	sim_pack_hex((const uint8_t *)digits, snprintf(digits, sizeof(digits), "%d", display->id),
		     value);
}

static bool backlight_is_free(struct sim_display *display, const struct sim_command *command)
{
	const int saving = sim_hex_byte(sim_value(display, "jq"));

	return command->query || (saving != 3 && saving != 4);
}

static void press_key(struct sim_display *display, const struct sim_command *command)
{
	const int key = sim_hex_byte(command->value);

	sim_store(display, command, command->value);
	if (key == 0x02 || key == 0x03)
		sim_volume_step(display, "kf", key == 0x02 ? 1 : -1);
	else if (key == 0x09)
		sim_toggle(display, "ke");
	else if (key == 0x08 || key == 0xc5)
		sim_power_set(display, SIM_OFF);
}

static void read_tiling(struct sim_display *display, const struct sim_command *command, char *value)
{
	const int mode = sim_hex_byte(sim_value(display, "dd"));
	const int columns = mode >> 4, rows = mode & 15;

	sim_print(value, "%02X%02X%02X", columns * rows > 1, rows, columns);
}

static bool fits_wall(struct sim_display *display, const struct sim_command *command)
{
	const int mode = sim_hex_byte(sim_value(display, "dd"));

	return sim_hex_byte(command->value) <= (mode >> 4) * (mode & 15);
}

static char *timer(struct sim_display *display, const struct sim_command *command, size_t index)
{
	struct timers *timers = display->extra;

	return timers->entries[sim_row_name(command->row)[1] == 'e'][index];
}

static bool has_room(struct sim_display *display, const struct sim_command *command)
{
	return command->value[0] == 'E' || !*timer(display, command, TIMERS - 1);
}

/* Adds an entry, or deletes the one that E1 to E7 names, or with E0 all. */
static void write_timer(struct sim_display *display, const struct sim_command *command)
{
	const bool deletes = command->value[0] == 'E';
	const size_t number = command->value[1] - '0';
	size_t kept = 0;

	for (size_t i = 0; i < TIMERS; i++) {
		const char *entry = timer(display, command, i);

		if (*entry && (!deletes || (number && number != i + 1)))
			memmove(timer(display, command, kept++), entry, TIMER_LEN + 1);
	}
	if (!deletes)
		memcpy(timer(display, command, kept++), command->value, TIMER_LEN + 1);
	while (kept < TIMERS)
		*timer(display, command, kept++) = '\0';
	sim_changed(display, command->row->set, command->value);
}

static void read_timer(struct sim_display *display, const struct sim_command *command, char *value)
{
	const char *entry = timer(display, command, command->slot);

	sim_print(value, "%s", *entry ? entry : "FFFFFF");
}

#define TIMER_EDIT(code)                                                               \
	ROW(code, NULL, "$02~0C $00~17 $00~3B;$E0~E7 FFFF", NULL, .flags = ROW_ACTION, \
	    .valid = has_room, .write = write_timer)
#define TIMER_ENTRY(code) REPORT(code, NULL, .index = "$F1~F7", .read = read_timer)
/* clang-format off */
#define COMMON_ROWS ROWS( \
	SETTING("kf", PERCENT, "14", .key = "volume"), \
	SETTING("ke", SWITCH, "01", .flags = ROW_REVERSED, .key = "mute"), \
	SETTING("mg", PERCENT, "46", .key = "backlight", .available = backlight_is_free), \
	SETTING("kg", PERCENT, "32"), \
	SETTING("kh", PERCENT, "32"), \
	SETTING("ki", PERCENT, "32"), \
	SETTING("kj", PERCENT, "32"), \
	SETTING("kk", PERCENT, "19"), \
	SETTING("xu", BYTE, "32"), \
	SETTING("jq", "$00~05", "01"), \
	SETTING("km", SWITCH, "00"), \
	SETTING("kl", SWITCH, "01"), \
	ROW("mc", NULL, KEYS, "none", .flags = ROW_RELATIVE, .key = "key", .write = press_key))
/* clang-format on */

static const struct sim_row signage_rows[] = {
	POWER("ka", "ka", "$00~02"),
	SETTING("xb", "20|40|60|70|80|$90~92|$95~99|$A0~A2|$A5~A9|$C0~C3|$D0~D3|$E0~E3", "90",
		.flags = ROW_INPUT, .key = "input", .read = read_input),
	SETTING("kd", SWITCH, "00", .key = "video_mute"),
	SETTING("kc", "01|02|04|06|09|$10~1F|21|30|31", "02", .key = "aspect"),
	COMMON_ROWS,

	REPORT("sv:02", NULL, .read = read_signal),
	REPORT("kz", NULL, .read = read_signal),
	REPORT("sv:03", "00"),
	REPORT("sv:10", "07"),
	ROW(NULL, "dn", BYTE, "23", .key = "temperature"),
	/* 75UH5F-HJ */
	REPORT("fv", "3735554835462D484A"),
	REPORT("fy", "SIMLG00000001", .flags = ROW_TEXT),
	REPORT("fz", "031250"),
	REPORT("dl", "4D2"),
	REPORT("dw", "02"),
	REPORT("jx", NULL, .read = read_id),

	SETTING("sn:0C", "$00~05", "05"),
	SETTING("sn:0B", SWITCH, "00"),
	SETTING("sn:90", SWITCH, "00"),
	SETTING("sn:A3", SWITCH, "01"),
	SETTING("sn:A5", PERCENT, "00"),
	SETTING("sn:A9", SWITCH, "00"),
	SETTING("sn:AD", "$00~03", "01"),
	SETTING("sn:AE", "$00~02", "00"),
	SETTING("sn:AF", SWITCH, "00", .index = "$70~D3"),
	SETTING("sn:B0", SWITCH, "00"),
	REPORT("sn:82", "01 192000002008 255255255000 192000002001 192000002001",
	       .flags = ROW_TEXT),

	ROW("dd", NULL, "$00~FF", "00"),
	REPORT("dz", NULL, .read = read_tiling),
	SETTING("di", "$01~E1", "01", .valid = fits_wall),
	SETTING("dj", SWITCH, "00"),
	SETTING("de", PERCENT, "00"),
	SETTING("df", PERCENT, "00"),
	SETTING("dg", PERCENT, "00"),
	SETTING("dh", PERCENT, "00"),

	SETTING("dx", "$00~06|08|11|12", "01"),
	SETTING("kt", PERCENT, "32"),
	SETTING("dy", "$01~05|07", "01"),
	SETTING("to", "$00~02", "00"),
	SETTING("tr", "$00~02", "00"),
	SETTING("fg", SWITCH, "01"),
	SETTING("mn", SWITCH, "00"),
	SETTING("fj", "$00~07", "00"),
	SETTING("fw", SWITCH, "01"),
	SETTING("mi", "$00~02", "00"),
	SETTING("fi", "$00~20", "02"),
	SETTING("fa", BYTE " $01~0C $01~1F", "060101"),
	SETTING("fx", "$00~17 $00~3B $00~3B", "0C0000"),
	TIMER_EDIT("fd"),
	TIMER_ENTRY("fd"),
	TIMER_EDIT("fe"),
	TIMER_ENTRY("fe"),
};

static const struct sim_row tv_rows[] = {
	POWER("ka", "ka", SWITCH),
	SETTING("xb", "00|01|10|11|20|21|$40~42|60|$90~93", "90", .flags = ROW_INPUT,
		.key = "input"),
	SETTING("kb", "$00~05|$07~09", "08"),
	SETTING("kd", "00|01|10", "00", .key = "video_mute"),
	SETTING("kc", "01|02|$04~07|09|0B|$10~1F", "02", .key = "aspect"),
	COMMON_ROWS,
};

static const struct sim_input signage_inputs[] = {
	{ "hdmi1", "90" }, { "hdmi2", "91" },	  { "displayport", "C0" }, { "dvi", "80" },
	{ "hdmi1", "A0" }, { "hdmi2", "A1" },	  { "displayport", "D0" }, { "dvi", "70" },
	{ "vga", "60" },   { "component", "40" }, { "video", "20" },	   { NULL, NULL },
};

static const struct sim_input tv_inputs[] = {
	{ "hdmi1", "90" }, { "hdmi2", "91" }, { "hdmi3", "92" },
	{ "hdmi4", "93" }, { "vga", "60" },   { "component", "40" },
	{ "video", "20" }, { "tv", "00" },    { NULL, NULL },
};

SIM_MODEL(lg_signage) = {
	.name = "lg-signage",
	.protocol = &sim_lg,
	.rows = signage_rows,
	.row_count = ARRAY_SIZE(signage_rows),
	.inputs = signage_inputs,
	.min_id = 1,
	.max_id = 1000,
	.timeout_ms = 1000,
	.power_codes = { "00", "01" },
	.quirks = QUIRK_PC_INPUTS | QUIRK_ANSWER_BROADCAST,
	.hex = true,
	.extra_size = sizeof(struct timers),
};

SIM_MODEL(lg_tv) = {
	.name = "lg-tv",
	.protocol = &sim_lg,
	.rows = tv_rows,
	.row_count = ARRAY_SIZE(tv_rows),
	.inputs = tv_inputs,
	.min_id = 1,
	.max_id = 99,
	.timeout_ms = 1000,
	.power_codes = { "00", "01" },
	.quirks = QUIRK_ANSWER_BROADCAST,
	.usual_quirks = QUIRK_ANSWER_BROADCAST,
	.hex = true,
};
