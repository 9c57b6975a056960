// SPDX-License-Identifier: GPL-2.0
/* The command list of the Panasonic TH-32EF1. */
#include <stdio.h>
#include <string.h>

#include "th32ef1.h"

#define INPUTS "HM1|HM2|DV1|PC1|VD1|UD1"
#define LABELLED_INPUTS "HM1|HM2|DV1|PC1|VD1"
#define LABELS "DV1|DV2|DV3|BD1|BD2|BD3|CTV|VCR|STB|SKP"
#define ACTIONS "SIG|SSV|SUT|LNS|ECO|OSH"
#define POSITION "-100~0100"
#define ADDRESS "000~255 000~255 000~255 000~255 "
#define AUTO_SETUP_SECONDS 2

static const struct sim_input inputs[] = {
	{ "hdmi1", "HM1" }, { "hdmi2", "HM2" }, { "dvi", "DV1" }, { "vga", "PC1" },
	{ "video", "VD1" }, { "usb", "UD1" },	{ NULL, NULL },
};

static bool is(struct sim_display *display, const char *name, const char *choices)
{
	char value[SIM_VALUE_MAX];

	return sim_format_check(choices, sim_value(display, name), value);
}

static bool on_speakers(struct sim_display *display, const struct sim_command *command)
{
	return is(display, "AAC:OUT", "SPO");
}

static bool on_digital(struct sim_display *display, const struct sim_command *command)
{
	return is(display, "IMS", "HM1|HM2|DV1");
}

static bool not_on_pc(struct sim_display *display, const struct sim_command *command)
{
	return !sim_stx_on_pc(display, command);
}

/* The lists say when these two can be adjusted, not that their queries are ever refused. */
static bool not_saving_power(struct sim_display *display, const struct sim_command *command)
{
	return command->query || is(display, "SSU:ECO", "0");
}

static bool on_user_white(struct sim_display *display, const struct sim_command *command)
{
	return command->query || is(display, "VPC:TMP", "U01|U02");
}

static bool playing(struct sim_display *display, const struct sim_command *command)
{
	return is(display, "IMS", "UD1") && is(display, "SUS:UMP", "1");
}

/* The command that sets the entry of @name with the same index as @command. */
static struct sim_command same_index(struct sim_display *display, const char *name,
				     const struct sim_command *command)
{
	struct sim_command other = *command;

	other.row = sim_row_find(display->line, name);
	return other;
}

static void mark_memory(struct sim_display *display, const struct sim_command *command, char mark)
{
	struct sim_command name = same_index(display, "VPF:NAM", command);
	char state[SIM_VALUE_MAX];

	sim_print(state, "%s", sim_value(display, "QPF:STA"));
	state[command->slot] = mark;
	sim_store_named(display, "QPF:STA", state);
	sim_store(display, &name, command->value);
}

static void copy_memory(struct sim_display *display, unsigned int slot, bool save)
{
	const struct sim_model *model = display->line->model;
	struct sim_ef1 *ef1 = display->extra;
	size_t kept = 0;

	for (const struct sim_row *row = model->rows; row < model->rows + model->row_count; row++) {
		char *memory;

		if (!(row->flags & ROW_PICTURE))
			continue;
		memory = ef1->memories[slot][kept++];
		if (save)
			snprintf(memory, sizeof(ef1->memories[0][0]), "%s",
				 sim_slot(display, row, 0));
		else
			sim_store_named(display, row->set, memory[0] ? memory : row->initial);
	}
}

static void save_memory(struct sim_display *display, const struct sim_command *command)
{
	copy_memory(display, command->slot, true);
	mark_memory(display, command, '0');
}

static void load_memory(struct sim_display *display, const struct sim_command *command)
{
	copy_memory(display, command->slot, false);
}

static void delete_memory(struct sim_display *display, const struct sim_command *command)
{
	mark_memory(display, command, '-');
}

static bool memory_used(struct sim_display *display, const struct sim_command *command)
{
	return sim_value(display, "QPF:STA")[command->slot] == '0';
}

static const char *const geometry[] = { "DGE:HPO", "DGE:HSZ", "DGE:VPO", "DGE:VSZ" };

static void write_geometry(struct sim_display *display, const struct sim_command *command)
{
	char field[SIM_VALUE_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(geometry); i++) {
		sim_print(field, "%.4s", command->value + 4 * i);
		sim_store_named(display, geometry[i], field);
	}
}

static void read_geometry(struct sim_display *display, const struct sim_command *command,
			  char *value)
{
	sim_print(value, "%s%s%s%s", sim_value(display, geometry[0]),
		  sim_value(display, geometry[1]), sim_value(display, geometry[2]),
		  sim_value(display, geometry[3]));
}

static void start_auto_setup(struct sim_display *display, const struct sim_command *command)
{
	bool works = sim_stx_on_pc(display, command) && display->signal == SIM_PRESENT;
	struct sim_ef1 *ef1 = display->extra;

	ef1->adjusted_at = sim_uptime(display) + AUTO_SETUP_SECONDS;
	sim_store(display, command, works ? "OK" : "NG");
}

static void read_auto_setup(struct sim_display *display, const struct sim_command *command,
			    char *value)
{
	const struct sim_ef1 *ef1 = display->extra;

	sim_print(value, "%s",
		  sim_uptime(display) < ef1->adjusted_at ? "NW" : sim_value(display, "DGE:ASU"));
}

static void reset_network(struct sim_display *display, const struct sim_command *command)
{
	const struct sim_model *model = display->line->model;

	for (const struct sim_row *row = model->rows; row < model->rows + model->row_count; row++)
		if (row->flags & ROW_NETWORK)
			sim_store_named(display, row->set, row->initial);
}

/* The query for the present input's label. Its row is NULL on USB, which has no label. */
static struct sim_command present_label(struct sim_display *display)
{
	struct sim_command label;
	char text[SIM_VALUE_MAX];

	sim_print(text, "QSU:ILA%s", sim_value(display, "IMS"));
	sim_match(display->line, text, true, &label);
	return label;
}

/* The PC input's label is reset with PCN, the others' with INP. */
static bool label_fits(struct sim_display *display, const struct sim_command *command)
{
	return present_label(display).row &&
	       strcmp(command->value, sim_stx_on_pc(display, command) ? "INP" : "PCN") != 0;
}

static void write_label(struct sim_display *display, const struct sim_command *command)
{
	struct sim_command label = present_label(display);

	if (label.row)
		sim_store(display, &label, strcmp(command->value, "PCN") ? command->value : "INP");
}

static void read_label(struct sim_display *display, const struct sim_command *command, char *value)
{
	struct sim_command label = present_label(display);

	sim_print(value, "%s", label.row ? sim_slot(display, label.row, label.slot) : "INP");
	if (!strcmp(value, "INP") && sim_stx_on_pc(display, command))
		sim_print(value, "PCN");
}

static bool key_fits_group(struct sim_display *display, const struct sim_command *command)
{
	char value[SIM_VALUE_MAX];

	if (is(display, "OSP:KGR", "MEM"))
		return false;
	return command->query || sim_format_check(is(display, "OSP:KGR", "ACT") ? ACTIONS : INPUTS,
						  command->value, value);
}

static void write_key(struct sim_display *display, const struct sim_command *command)
{
	struct sim_ef1 *ef1 = display->extra;
	char name[SIM_VALUE_MAX];

	if (!is(display, "OSP:KGR", "ACT")) {
		sim_store(display, command, command->value);
		return;
	}
	memcpy(ef1->action_keys[command->slot], command->value, 3);
	sim_print(name, "OSP:KFN%s", command->index);
	sim_changed(display, name, command->value);
}

static void read_key(struct sim_display *display, const struct sim_command *command, char *value)
{
	const struct sim_ef1 *ef1 = display->extra;
	const char *action = ef1->action_keys[command->slot];

	if (is(display, "OSP:KGR", "ACT"))
		sim_print(value, "%s", action[0] ? action : "SIG");
	else
		sim_print(value, "%s", sim_slot(display, command->row, command->slot));
}

static void write_tiling_switch(struct sim_display *display, const struct sim_command *command)
{
	sim_stx_tiling(display, "MDC:EXP", command->value[0]);
}

static void write_mute(struct sim_display *display, const struct sim_command *command)
{
	sim_store_named(display, "AMT", command->value);
}

static void write_messages(struct sim_display *display, const struct sim_command *command)
{
	char value[SIM_VALUE_MAX];

	sim_print(value, "%s%s", command->value,
		  sim_value(display, "RCM") + strlen(command->value));
	sim_store(display, command, value);
}

static void read_id_setup(struct sim_display *display, const struct sim_command *command,
			  char *value)
{
	sim_print(value, "%d%03d", display->id_function, display->id);
}

/* Takes the switch alone, or the switch and the ID. */
static void write_id_setup(struct sim_display *display, const struct sim_command *command)
{
	char before[SIM_VALUE_MAX], after[SIM_VALUE_MAX];

	read_id_setup(display, command, before);
	display->id_function = command->value[0] == '1';
	if (command->value[1])
		display->id = sim_digits(command->value + 1, 3);
	read_id_setup(display, command, after);
	if (strcmp(before, after) != 0)
		sim_changed(display, "SIF", after);
}

static void read_id(struct sim_display *display, const struct sim_command *command, char *value)
{
	sim_print(value, "%03d", display->id);
}

static void read_id_function(struct sim_display *display, const struct sim_command *command,
			     char *value)
{
	sim_print(value, "%d", display->id_function);
}

static void read_frequency(struct sim_display *display, const struct sim_command *command,
			   char *value)
{
	sim_print(value, "%s",
		  display->signal == SIM_PRESENT ? sim_value(display, "QFR") : "H000.00V000.00");
}

static void read_signal_format(struct sim_display *display, const struct sim_command *command,
			       char *value)
{
	sim_print(value, "%s",
		  display->signal == SIM_PRESENT ? sim_value(display, "QSF") : "NO SIGNAL");
}

#define SWITCH(set, query, ...) ROW(set, query, "0|1", "0", __VA_ARGS__)
#define PICTURE(set, query, format, initial) ROW(set, query, format, initial, .flags = ROW_PICTURE)
#define LEVEL(set, query) PICTURE(set, query, "000~100|DEF=050", "050")
#define VIDEO_LEVEL(set, query) \
	ROW(set, query, "000~100|DEF=050", "050", .flags = ROW_PICTURE, .available = not_on_pc)
#define WHITE(set, query, format, initial) \
	ROW(set, query, format, initial, .flags = ROW_PICTURE, .available = on_user_white)
#define SOUND(set, query, format, initial) \
	ROW(set, query, format, initial, .available = on_speakers)
#define MEMORY(set, format, ...) \
	ROW(set, NULL, format, NULL, .flags = ROW_ACTION, .index = "01~06", __VA_ARGS__)
#define PLAYER(set) ROW(set, NULL, "", NULL, .flags = ROW_RELATIVE, .available = playing)

static const struct sim_row rows[] = {
	ROW("PON", NULL, "", NULL, .flags = ROW_POWER | ROW_STANDBY, .write = sim_stx_power_on),
	ROW("POF", NULL, "", NULL, .flags = ROW_POWER, .write = sim_stx_power_off),
	ROW(NULL, "QPW", "0|1", NULL, .flags = ROW_POWER | ROW_STANDBY, .read = sim_stx_power),
	ROW("IMS", "QMI", INPUTS, "HM1", .flags = ROW_INPUT | ROW_TOGGLE, .key = "input"),
	ROW("AVL", "QAV", "000~100", "020", .key = "volume"),
	ROW("AUU", NULL, "", NULL, .flags = ROW_RELATIVE, .write = sim_stx_volume_up),
	ROW("AUD", NULL, "", NULL, .flags = ROW_RELATIVE, .write = sim_stx_volume_down),
	SWITCH("AMT", "QAM", .flags = ROW_TOGGLE, .key = "mute"),
	SWITCH("VMT", "QVM", .flags = ROW_TOGGLE, .key = "video_mute"),
	ROW("DAM", "QAS", "FULL|NORM|ZOOM|ZOM2", "FULL", .key = "aspect"),

	PICTURE("VPC:MEN", "QPC:MEN", "STD|DYN|CNM", "STD"),
	ROW("VPC:BLT", "QPC:BLT", "000~100|DEF=070", "070", .flags = ROW_PICTURE,
	    .key = "backlight", .available = not_saving_power),
	LEVEL("VPC:PIC", "QPC:PIC"),
	LEVEL("VPC:BLK", "QPC:BLK"),
	VIDEO_LEVEL("VPC:SHP", "QPC:SHP"),
	VIDEO_LEVEL("VPC:COL", "QPC:COL"),
	VIDEO_LEVEL("VPC:TIN", "QPC:TIN"),
	PICTURE("VPC:TMP", "QPC:TMP", "032|040|050|065|075|093|107|NTV|U01|U02", "065"),
	WHITE("VWB:RGN", "QWB:RGN", "0000~0255", "0255"),
	WHITE("VWB:GGN", "QWB:GGN", "0000~0255", "0255"),
	WHITE("VWB:BGN", "QWB:BGN", "0000~0255", "0255"),
	WHITE("VWB:RBS", "QWB:RBS", "-127~0128", "0000"),
	WHITE("VWB:GBS", "QWB:GBS", "-127~0128", "0000"),
	WHITE("VWB:BBS", "QWB:BBS", "-127~0128", "0000"),
	PICTURE("VWB:GMM", "QWB:GMM", "20|22|24|26", "22"),
	PICTURE("VPC:DCO", "QPC:DCO", "00~10", "00"),
	PICTURE("VPC:PAJ", "QPC:PAJ", "0|1", "0"),
	MEMORY("VPF:DEL", "", .write = delete_memory),
	MEMORY("VPF:LOD", "", .write = load_memory, .available = memory_used),
	MEMORY("VPF:SAV", "*20", .write = save_memory),
	ROW("VPF:NAM", "QPF:NAM", "*20", "", .index = "01~06"),
	ROW(NULL, "QPF:STA", "-|0 -|0 -|0 -|0 -|0 -|0", "------"),

	ROW("AAC:OUT", "QAC:OUT", "SPO|LNO", "SPO"),
	SOUND("AAC:MEN", "QAC:MEN", "STD|DYN|CLR|AUT=STD", "STD"),
	SOUND("AAC:BAS", "QAC:BAS", "-20~020", "000"),
	SOUND("AAC:TRE", "QAC:TRE", "-20~020", "000"),
	SOUND("AAC:BAL", "QAC:BAL", "-20~020", "000"),
	SOUND("AAC:SUR", "QAC:SUR", "MON|OFF", "OFF"),

	ROW("DGE:HPO", "QGE:HPO", POSITION, "0000"),
	ROW("DGE:HSZ", "QGE:HSZ", POSITION, "0000"),
	ROW("DGE:VPO", "QGE:VPO", POSITION, "0000"),
	ROW("DGE:VSZ", "QGE:VSZ", POSITION, "0000"),
	ROW("DGE:CLK", "QGE:CLK", "00~30", "00", .without = QUIRK_WIDE_CLOCK),
	ROW("DGE:DCL", "QGE:DCL", "-5~05", "00", .without = QUIRK_WIDE_CLOCK),
	ROW("DGE:CLK", "QGE:CLK", "000~030", "000", .with = QUIRK_WIDE_CLOCK),
	ROW("DGE:DCL", "QGE:DCL", "-05~005", "000", .with = QUIRK_WIDE_CLOCK),
	SWITCH("DGE:DBD", "QGE:DBD"),
	SWITCH("DGE:OVS", "QGE:OVS"),
	ROW("DGE:PSZ", "QGE:PSZ", POSITION " " POSITION " " POSITION " " POSITION, NULL,
	    .write = write_geometry, .read = read_geometry),
	ROW("DGE:ASU", "QGE:ASU", "1", "OF", .flags = ROW_ACTION, .write = start_auto_setup,
	    .read = read_auto_setup),

	SWITCH("OSP:WOB", "QSP:WOB"),
	SWITCH("SSU:NAO", "QSU:NAO"),
	ROW("SSU:LNG", "QSU:LNG", "ENG|DEU|FRA|ITL|ITA=ITL|ESP|USA|CHA|JPN|RUS", "ENG"),
	SWITCH("SSU:ECS", "QSU:ECS"),
	SWITCH("SSU:AOF", "QSU:AOF"),
	SWITCH("SSU:DPM", "QSU:DPM"),
	SWITCH("SSU:DPD", "QSU:DPD"),
	SWITCH("SSU:D1V", "QSU:D1V"),
	SWITCH("SSU:D1H", "QSU:D1H"),
	SWITCH("SSU:D2H", "QSU:D2H"),
	SWITCH("SSU:ECO", "QSU:ECO"),
	SWITCH("SSU:DOR", "QSU:DOR"),
	ROW("SSU:OPS", "QSU:OPS", "1~9", "1"),
	ROW("SSU:MDT", "QSU:MDT", "005~180/5", "060"),
	ROW("SSU:MTL", "QSU:MTL", "000~100/10", "020"),

	ROW("SSU:NET", "QSU:NET", ADDRESS ADDRESS ADDRESS "0|1",
	    "1921680000082552552550001921680000010", .flags = ROW_NETWORK),
	ROW("SSU:LCP", "QSU:LCP", "01024~04351|04353~09999|10001~19999|20001~41793|41795~65535",
	    "01024", .flags = ROW_NETWORK),
	ROW("SSU:LDN", "QSU:LDN", "*8", "Display", .flags = ROW_NETWORK),
	SWITCH("SSU:ADD", "QSU:ADD", .flags = ROW_NETWORK),
	SWITCH("SSU:CRV", "QSU:CRV", .flags = ROW_NETWORK),
	ROW("SSU:LRT", NULL, "", NULL, .flags = ROW_ACTION, .write = reset_network),

	SWITCH("SSG:YCS", "QSG:YCS"),
	ROW("SSG:COS", "QSG:COS", "NTS|PAL|SCM|4NT|MPA|NPA|AUT", "AUT"),
	ROW("SSG:SNC", "QSG:SNC", "HAV|GRN|HVS", "HAV", .available = sim_stx_on_pc),
	SWITCH("SSG:DCR", "QSG:DCR"),
	ROW("SSG:XGA", "QSG:XGA", "1|3", "1"),
	ROW("SSG:NRS", "QSG:NRS", "OFF|AUT|LOW|MID|HIG", "OFF"),
	ROW("SSG:MNR", "QSG:MNR", "OFF|LOW|MID|HIG", "OFF"),
	ROW("SSG:HRC", "QSG:HRC", "VID|FUL|AUT", "AUT", .available = on_digital),
	ROW("SSU:CMP", "QSU:CMP", "YBR|RGB", "RGB", .available = sim_stx_on_pc),
	ROW("SSU:DYR", "QSU:DYR", "YUV|RGB", "RGB", .available = on_digital),
	ROW("VWB:ILV", "QWB:ILV", "-16~016", "000"),

	ROW("OSP:SCR", "QSP:SCR", "0|5", "0"),
	ROW("SSC:MOD", "QSC:MOD", "0~4", "0"),
	ROW("SSC:INT", "QSC:INT", "hhmm hhmm", "00000000"),
	ROW("SSC:TIM", "QSC:TIM", "hhmm hhmm", "00000000"),
	ROW("SSC:AOF", "QSC:AOF", "hhmm", "0000"),

	ROW("SSU:ILA", "QSU:ILA", "INP|PCN|" LABELS, NULL, .available = label_fits,
	    .write = write_label, .read = read_label),
	ROW("SSU:ILA", "QSU:ILA", "INP|" LABELS, "INP", .index = LABELLED_INPUTS),
	ROW("OSP:KGR", "QSP:KGR", "INP|MEM|ACT", "INP"),
	ROW("OSP:KFN", "QSP:KFN", ACTIONS "|" INPUTS, "HM1", .index = "1~6",
	    .available = key_fits_group, .write = write_key, .read = read_key),
	SWITCH("OSP:KFG", "QSP:KFG"),

	ROW("MDC", NULL, "0|1", NULL, .write = write_tiling_switch),
	ROW("MDC:EXP", "QDC:EXP", "0|1 01~05 01~05 000~100 000~100 001~025", "00101000000001"),

	ROW("TIM:PRG", "QIM:PRG", "0;1 SUN|MON|TUE|WED|THU|FRI|SAT|EVD PON|POF hhmm " INPUTS, "0",
	    .index = "01~20"),
	ROW(NULL, "QIM:DAY", NULL, NULL, .read = sim_ef1_read_day),
	ROW(NULL, "QIM:NOW", NULL, NULL, .read = sim_ef1_read_time),
	ROW("TIM:DAT", "QIM:DAT", "2016~2099 01~12 01~31 hhmm", NULL, .valid = sim_ef1_date_valid,
	    .write = sim_ef1_write_date, .read = sim_ef1_read_date),

	ROW("SUS:UMP", "QUS:UMP", "0|1", "1"),
	SWITCH("SUS:RSP", "QUS:RSP"),
	ROW("SUS:SSD", "QUS:SSD", "010~600/5", "010"),

	ROW("OSP:OSD", "QSP:OSD", "0|1", "1"),
	ROW("OSP:IIN", "QSP:IIN", "OFF|" INPUTS, "OFF"),
	ROW("OSP:IVL", "QSP:IVL", "0|1 000~100", "0020"),
	ROW("OSP:MVL", "QSP:MVL", "0|1 000~100", "0100"),
	ROW("OSP:INL", "QSP:INL", "OFF|" INPUTS, "OFF"),
	ROW("OSP:BTL", "QSP:BTL", "OFF|MEN|ALL", "OFF"),
	ROW("OSP:RCM", "QSP:RCM", "0~3", "0"),
	SWITCH("OSP:PAS", "QSP:PAS"),
	ROW("OSP:OFT", "QSP:OFT", "0|1", "1"),
	ROW("OSP:ISU", "QSP:ISU", "LST|PON|STB", "LST"),
	ROW(NULL, "QID:DID", NULL, NULL, .read = read_id),
	ROW("SID:SID", "QID:SID", "0|1", NULL, .write = write_id_setup, .read = read_id_function),
	ROW("SIF", "QIF", "0|1 000~100", NULL, .write = write_id_setup, .read = read_id_setup),
	ROW("OSP:LPN", "QSP:LPN", "LP1|LP2", "LP1"),
	ROW("OSP:POD", "QSP:POD", "AT|00~30", "00"),
	SWITCH("OSP:CLK", "QSP:CLK"),
	SWITCH("OSP:NAP", "QSP:NAP"),
	SWITCH("OSP:PMM", "QSP:PMM"),

	ROW("ISH:FNC", "QSH:FNC", "OFF|ALL|PRI", "OFF"),
	ROW("ISH:PRI", "QSH:PRI", "NON|" INPUTS, "NON"),
	ROW("ISH:SCI", "QSH:SCI", "NON|" INPUTS, "NON"),

	SWITCH("SIT:NSW", "QIT:NSW"),
	ROW("SIT:SWT", "QIT:SWT", "01~60", "05"),
	SWITCH(NULL, "QST:NSW"),
	SWITCH("SIT:NSE", "QIT:NSE"),
	ROW("SIT:SET", "QIT:SET", "01~90", "10"),
	SWITCH(NULL, "QST:NSE"),

	ROW("DDS", NULL, "", NULL, .flags = ROW_RELATIVE),
	ROW("AOC", NULL, "0|1", NULL, .write = write_mute),
	ROW("VDO", NULL, "", NULL, .flags = ROW_ACTION),
	ROW("DZM", "QDZ", "0|1 1~4 1~5 1~5", "0133"),
	ROW("ZOT", NULL, "00~90", "00", .flags = ROW_ACTION, .write = sim_ef1_write_off_timer),
	PLAYER("UMP:NXT"),
	PLAYER("UMP:PRE"),
	PLAYER("UMP:RPY"),
	ROW(NULL, "QFR", "H 000~999 . 00~99 V 000~999 . 00~99", "H067.50V060.00",
	    .read = read_frequency),
	ROW(NULL, "QSF", "*21", "1080p/60", .read = read_signal_format),
	ROW("RCM", NULL, "0|1;0|1 0|1", "00", .write = write_messages),
	ROW(NULL, "QMN", "*20", "32F16", .flags = ROW_STANDBY),
	ROW(NULL, "QID", "*20", "32.EF1.E"),
	ROW(NULL, "QRV", "*20", "1.0000 EF1", .flags = ROW_STANDBY),
	ROW(NULL, "QRV:STB", "*5", "01.00", .flags = ROW_STANDBY),
	ROW(NULL, "QRV:EEP", "*5", "01.00", .flags = ROW_STANDBY),
	ROW(NULL, "QSN", "*15", "SIM-32EF1", .flags = ROW_STANDBY),
	ROW(NULL, "QSS", NULL, "00.00.00.00.00.00", .flags = ROW_STANDBY),
	ROW(NULL, "QSS:STS", "NON|ERR|EXT", "NON", .flags = ROW_STANDBY),
};

SIM_MODEL(th32ef1) = {
	.name = "th-32ef1",
	.protocol = &sim_stx,
	.rows = rows,
	.row_count = ARRAY_SIZE(rows),
	.inputs = inputs,
	.max_id = 100,
	.timeout_ms = 750,
	.quirks = QUIRKS_STX | QUIRK_WIDE_CLOCK,
	.id_function = true,
	.idle_message = "QST:NSW0",
	.extra_size = sizeof(struct sim_ef1),
	.tick = sim_ef1_tick,
	.raise_sos = sim_ef1_raise_sos,
};
