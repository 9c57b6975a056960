// SPDX-License-Identifier: GPL-2.0
/* The commands of Samsung's signage displays, in hex. */
#include <string.h>

#include "line.h"

#define QUIRK_SHORT_TIMERS OWN_QUIRK(0)
#define QUIRK_EPAPER OWN_QUIRK(1)

#define SWITCH "00|01"
#define PERCENT "$00~64"
#define BYTE "$00~FF"
#define ADDRESS BYTE " " BYTE " " BYTE " " BYTE
/* Hour, minute, and 01 for the morning. */
#define TIME "$01~0C $00~3B " SWITCH
#define TIME_24 "$00~17 $00~3B"
#define WEEKDAYS "$00~7F"
#define TURN "$00~03"
#define SOURCES "04|08|0C|0D|0E|14|18|1E|20|21|23|25|26|27|30|31|33|40|50|55|56|60|62|63|64|65|66"
#define ANY_SOURCE SOURCES "|61"
#define DIVIDER "00|$11~FF"
#define SUMMER_DAY "$00~0B $00~04 $00~06 " TIME_24
#define TIMER_HEAD TIME " " SWITCH " " TIME " " SWITCH " $00~05 " WEEKDAYS
#define TIMER_TAIL " " PERCENT " " SOURCES " $00~03"
#define KEYS                                                                                  \
	"01|02|$04~12|14|15|16|1A|1F|23|24|2D|30|$45~48|4A|4B|58|5B|60|61|62|65|68|6C|77|79|" \
	"98|9F"
#define HOLIDAYS 20
#define HOLIDAY_LEN 8

struct holidays {
	unsigned int count;
	char days[HOLIDAYS][HOLIDAY_LEN + 1];
};

static bool is_off(const struct sim_display *display)
{
	return sim_power_reported(display) == SIM_OFF;
}

static void read_mute(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%s", is_off(display) ? "01" : sim_value(display, "13"));
}

static void read_input(struct sim_display *display, const struct sim_command *command, char *value)
{
	int code = sim_hex_byte(sim_value(display, "14"));

	/* The code after each HDMI input's is the same socket with a computer on it. */
	if ((display->line->quirks & QUIRK_PC_INPUTS) &&
	    (code == 0x21 || code == 0x23 || code == 0x31 || code == 0x33))
		code++;
	sim_print(value, "%02X", code);
}

static void read_status(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_read_rows(display, "11 12 13 14 15 =0000", value);
}

static void read_video(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_read_rows(display, "24 25 26 27 28 3E 3F =00", value);
}

static void read_rgb(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_read_rows(display, "37 38 3E 3F =00323232", value);
}

static void read_faults(struct sim_display *display, const struct sim_command *command, char *value)
{
	/* In standby, old units report a lamp and a fan fault that they do not have. */
	sim_print(value, "%02X0002%02X%s%02X", is_off(display), display->signal != SIM_PRESENT,
		  sim_value(display, "temperature"), is_off(display));
}

static void read_lamp(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%s", is_off(display) ? "FF" : sim_value(display, "58"));
}

static void step_volume(struct sim_display *display, const struct sim_command *command)
{
	sim_volume_step(display, "12", strcmp(command->value, "00") ? -1 : 1);
}

static void press_key(struct sim_display *display, const struct sim_command *command)
{
	const int key = sim_hex_byte(command->value);

	sim_store(display, command, command->value);
	if (key == 0x07 || key == 0x0b)
		sim_volume_step(display, "12", key == 0x07 ? 1 : -1);
	else if (key == 0x0f)
		sim_toggle(display, "13");
	else if (key == 0x02 || key == 0x98)
		sim_power_set(display, SIM_OFF);
}

static bool in_wall(struct sim_display *display, const struct sim_command *command)
{
	return command->query || !strcmp(sim_value(display, "84"), "01");
}

static bool not_in_wall(struct sim_display *display, const struct sim_command *command)
{
	return command->query || !in_wall(display, command);
}

/* Of 89 and of 8B, which has two bytes before the divider. */
static bool fits_wall(struct sim_display *display, const struct sim_command *command)
{
	const char *layout = command->value + (strlen(command->value) > 4 ? 4 : 0);
	const int divider = sim_hex_byte(layout), place = sim_hex_byte(layout + 2);

	return !divider || (place >= 1 && place <= (divider >> 4) * (divider & 15));
}

static void write_layout(struct sim_display *display, const struct sim_command *command)
{
	sim_store(display, command, command->value);
	if (!sim_hex_byte(command->value))
		sim_store_named(display, "84", "00");
}

static void write_wall(struct sim_display *display, const struct sim_command *command)
{
	sim_write_rows(display, "84 5C 89 14", command->value);
}

static void read_wall(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_read_rows(display, "84 5C 89 14", value);
}

/* Written one kind of message at a time, and read as a mask of all five. */
static void write_messages(struct sim_display *display, const struct sim_command *command)
{
	const int bit = 1 << sim_hex_byte(command->value);
	const int mask = sim_hex_byte(sim_value(display, "A3"));
	char value[SIM_VALUE_MAX];

	sim_print(value, "%02X", sim_hex_byte(command->value + 2) ? mask | bit : mask & ~bit);
	sim_store(display, command, value);
}

/* The reply ends with whether there is a tuner. */
static void read_summer(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%s00", sim_value(display, "B6"));
}

static void write_holiday(struct sim_display *display, const struct sim_command *command)
{
	struct holidays *holidays = display->extra;
	const int action = sim_hex_byte(command->value);
	const char *days = command->value + 2;
	unsigned int kept = 0;

	for (unsigned int i = 0; action != 2 && i < holidays->count; i++)
		if (strcmp(holidays->days[i], days) != 0)
			memmove(holidays->days[kept++], holidays->days[i], HOLIDAY_LEN + 1);
	if (action == 0 && kept < HOLIDAYS)
		memcpy(holidays->days[kept++], days, HOLIDAY_LEN + 1);
	holidays->count = kept;
	sim_changed(display, "A8", command->value);
}

static bool has_holiday(struct sim_display *display, const struct sim_command *command)
{
	return command->slot < ((const struct holidays *)display->extra)->count;
}

static void read_holiday(struct sim_display *display, const struct sim_command *command,
			 char *value)
{
	const struct holidays *holidays = display->extra;

	if (*command->index)
		sim_print(value, "%s", holidays->days[command->slot]);
	else
		sim_print(value, "%02X00000000", holidays->count);
}

#define TIMER(code)                                                                                \
	SETTING(code, TIMER_HEAD " $00~05 " WEEKDAYS TIMER_TAIL, "0C0001000C000100000000000A2100", \
		.without = QUIRK_SHORT_TIMERS | QUIRK_EPAPER)
#define SHORT_TIMER(code)                                                  \
	SETTING(code, TIMER_HEAD TIMER_TAIL, "0C0001000C00010000000A2100", \
		.with = QUIRK_SHORT_TIMERS)

static const struct sim_row rows[] = {
	POWER("11", "11", "$00~02"),
	REPORT("00", NULL, .flags = ROW_STANDBY, .without = QUIRK_EPAPER, .read = read_status),
	SETTING("12", PERCENT, "14", .key = "volume"),
	SETTING("13", SWITCH, "00", .flags = ROW_GET_IN_STANDBY, .key = "mute", .read = read_mute),
	SETTING("14", ANY_SOURCE, "21", .flags = ROW_INPUT, .key = "input", .read = read_input),
	SETTING("15", "10|18|20|21|22|00|01|04|05|06|09|$0B~0F|31|32", "01", .key = "aspect",
		.available = not_in_wall),
	SETTING("58", PERCENT, "46", .flags = ROW_GET_IN_STANDBY, .key = "backlight",
		.read = read_lamp),
	SETTING("F9", SWITCH, "00", .key = "video_mute"),
	REPORT("0D", NULL, .flags = ROW_STANDBY, .without = QUIRK_EPAPER, .read = read_faults),
	ROW("sensor", NULL, "$00~7D", "23", .key = "temperature"),

	REPORT("04", NULL, .read = read_video),
	REPORT("06", NULL, .read = read_rgb),
	/* SIM-SAMSUNG-001 and three bytes in reserve; T-KTM2ELAKUC-2330.0; QM55R-B. */
	REPORT("0B", "53494D2D53414D53554E472D303031000000"),
	REPORT("0E", "542D4B544D32454C414B55432D323333302E30"),
	REPORT("8A", "514D3535522D42", .without = QUIRK_EPAPER),
	REPORT("10", "027A01"),
	REPORT("19", "37"),
	REPORT("83", "000686", .without = QUIRK_EPAPER),

	SETTING("33", SWITCH, "01"),
	SETTING("4A", "$00~02", "02"),
	SETTING("92", "$00~04", "00"),
	SETTING("B5", SWITCH, "01"),
	SETTING("FE:51", "00|FF", "FF"),
	STEP("62", SWITCH, .write = step_volume),
	SETTING("72", "$00~06", "00"),
	STEP("61", SWITCH),
	SETTING("CA:81", SWITCH, "00"),
	SETTING("CA:82", SWITCH " 00|" ANY_SOURCE " 00|" ANY_SOURCE, "002123"),

	SETTING("18", "01|04|0B|31", "01"),
	SETTING("24", PERCENT, "32"),
	SETTING("25", PERCENT, "32"),
	SETTING("26", PERCENT, "32"),
	SETTING("27", PERCENT, "32"),
	SETTING("28", PERCENT, "32"),
	STEP("31", SWITCH),
	STEP("32", SWITCH),
	SETTING("37", PERCENT, "32"),
	SETTING("38", PERCENT, "32"),
	ACTION("3D", "00"),
	SETTING("3E", "$00~04|50", "02"),
	SETTING("3F", BYTE, "41"),
	SETTING("57", TIME " " PERCENT " " TIME " " PERCENT, "0800016408000032"),
	SETTING("5A", SWITCH, "00"),
	SETTING("71", "$00~05|$10~16|$20~27|30|50|90", "01"),

	ACTION("34", "00"),
	SETTING("63",
		SWITCH " " TIME " " TIME " $00~02|FF $00~02|FF " SWITCH
		       " $00~03 $00~02 $00~02 $00~07 $00~07 $03~05 $00~03 *478",
		"000C00010C000100000000000001000300"),
	SETTING("70", SWITCH, "01"),
	SETTING("A3", "$00~04 " SWITCH, "1F", .flags = ROW_ACK_READS, .write = write_messages),
	SETTING("C8:81", TURN, "00"),
	SETTING("C8:82", TURN, "00"),
	SETTING("C8:83", SWITCH, "00"),
	SETTING("C8:84", TURN, "00"),
	SETTING("C8:85", "$00~02", "00"),

	SETTING("36", SWITCH, "01", .flags = ROW_STANDBY),
	SETTING("5D", SWITCH, "00", .flags = ROW_STANDBY),
	SETTING("5F", SWITCH, "00"),
	SETTING("77", SWITCH, "00", .flags = ROW_STANDBY),
	STEP("B0", KEYS, .key = "key", .write = press_key),

	SETTING("84", SWITCH, "00"),
	SETTING("5C", SWITCH, "00", .available = in_wall),
	SETTING("89", DIVIDER " $00~E1", "0000", .valid = fits_wall, .write = write_layout),
	SETTING("8B", SWITCH " " SWITCH " " DIVIDER " $00~E1 " ANY_SOURCE, NULL, .valid = fits_wall,
		.write = write_wall, .read = read_wall),
	SETTING("B8", SWITCH, "01"),
	ACTION("B9", SWITCH),

	TIMER("A4"),
	SHORT_TIMER("A4"),
	TIMER("A5"),
	SHORT_TIMER("A5"),
	TIMER("A6"),
	SHORT_TIMER("A6"),
	TIMER("AB"),
	SHORT_TIMER("AB"),
	TIMER("AC"),
	SHORT_TIMER("AC"),
	TIMER("AD"),
	SHORT_TIMER("AD"),
	TIMER("AE"),
	SHORT_TIMER("AE"),
	SETTING("A7", "$01~1F $01~0C $00~3B $01~0C 07|08 " BYTE " " SWITCH, "010C000107E000"),
	SETTING("C5", "$01~1F $01~0C $00~3B $00~3B $01~0C 07|08 " BYTE " " SWITCH,
		"010C00000107E000", .without = QUIRK_EPAPER),
	ROW("A8", NULL, "$00~02 $00~0C $00~1F $00~0C $00~1F", NULL, .write = write_holiday),
	REPORT("A9", NULL, .read = read_holiday),
	REPORT("A9", NULL, .index = "$01~14", .available = has_holiday, .read = read_holiday),
	SETTING("B6", "$00~02 " SUMMER_DAY " " SUMMER_DAY " " SWITCH, "000204060200090406030000",
		.flags = ROW_ACK_READS, .read = read_summer),
	SETTING("1B:A2", WEEKDAYS " " TIME_24, "000300"),

	SETTING("1B:82", ADDRESS " " ADDRESS " " ADDRESS " " ADDRESS,
		"C0A8000AFFFFFF00C0A80001C0A80001"),
	SETTING("1B:85", SWITCH, "00"),
	ACTION("1B:8A", "00 *506"),
	SETTING("1D", SWITCH, "00"),
	SETTING("67", "*506", "53494D"),
	ACTION("9F", "$00~04"),
	ACTION("1C:81", BYTE " " BYTE),
	SETTING("1C:82", "*504", "687474703A2F2F6C6F63616C686F7374"),
	SETTING("1C:83", TURN, "00"),
	ACTION("C7:53", "80 *506"),
	SETTING("C7:81", "$00~02", "00"),
	SETTING("C7:82", "*504", "687474703A2F2F6C6F63616C686F7374"),
};

static const struct sim_input inputs[] = {
	{ "hdmi1", "21" },	  { "hdmi2", "23" },	    { "hdmi3", "31" },
	{ "hdmi4", "33" },	  { "hdmi1", "22" },	    { "hdmi2", "24" },
	{ "hdmi3", "32" },	  { "hdmi4", "34" },	    { "displayport", "25" },
	{ "displayport2", "26" }, { "displayport3", "27" }, { "dvi", "18" },
	{ "vga", "14" },	  { "component", "08" },    { "video", "0C" },
	{ "usb", "62" },	  { "hdbaset", "55" },	    { "slot", "50" },
	{ "browser", "65" },	  { "tv", "40" },	    { NULL, NULL },
};

SIM_MODEL(samsung) = {
	.name = "samsung-mdc",
	.protocol = &sim_mdc,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.max_id = 253,
	.timeout_ms = 1000,
	.power_codes = { "00", "01" },
	.quirks = QUIRK_STRAY_ZERO | QUIRK_PC_INPUTS,
	.own_quirks = { "short-timers", "e-paper" },
	.usual_quirks = QUIRK_DEAF_WARMUP,
	.hex = true,
	.zero_id = true,
	.extra_size = sizeof(struct holidays),
};
