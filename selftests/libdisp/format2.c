// SPDX-License-Identifier: GPL-2.0
/* What format 2 of model files can say, and that format 1 means what it did. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "check.h"
#include "kernel_check.h"
#include "payloads.h"

/* Nine lines each, so that what a case adds starts on line 10. */
#define TEXT_IN(format)                                                   \
	"[model]\nformat = " format                                       \
	"\nprotocol = stx\n[setting power]\nset = PO{value}\nget = QPW\n" \
	"reply = QPW:{value}\nvalue = off=F>0, on=N>1\n\n"
#define TEXT TEXT_IN("2")
#define BYTES                                                                               \
	"[model]\nformat = 2\nprotocol = a6\n[setting power]\nset = 18 {value}\nget = 19\n" \
	"value = off=01, on=02\n\n\n"
#define T "[setting x]\nset = ABC:{value}\nget = QAB\nreply = QAB:{value}\nvalue = "
#define B "[setting x]\nset = 50 {value}\nget = 51\nvalue = "
#define R "[setting x]\nget = QAB\nreply = QAB:{value}\nvalue = "
#define HALVES "[setting x]\nget = 51 & 52\nreply = 51 {value.low} & 52 {value.high}\nvalue = "
#define RELEASED "selftests/abi/released/"

static struct disp_model *model;
static char text[DISP_VALUE_SIZE];

static int parse(const char *file)
{
	disp_model_free(model);
	model = NULL;
	return disp_model_parse("dir/m.model", file, strlen(file), &model);
}

static const char *wire(const char *name, const char *value)
{
	return payloads_write(model, name, value, text) ? disp_error_message() : text;
}

static const char *heard(const char *name, const char *replies)
{
	return payloads_read(model, name, replies, text);
}

/* A @sent of NULL is for a reply alone. */
static const struct {
	const char *file, *value, *sent, *reply;
} forms[] = {
	{ TEXT T "0..100, width up to 4", "30", "ABC:0030", "QAB:30" },
	{ TEXT T "0..100, width up to 4", "7", "ABC:0007", "QAB:0007" },
	{ TEXT T "-50..50, width up to 4", "-9", "ABC:-009", "QAB:-9" },
	{ TEXT T "0..100, width up to 4", "(unlisted)", NULL, "QAB:00030" },
	{ TEXT T "0..100, width up to 4", "(unlisted)", NULL, "QAB:3x" },
	{ TEXT T "0..100, unpadded", "0", "ABC:0", "QAB:0" },
	{ TEXT T "-50..100, unpadded", "-7", "ABC:-7", "QAB:-07" },
	{ TEXT T "0..255, hex small", "171", "ABC:ab", "QAB:AB" },
	{ TEXT T "-55..127, hex, width 4, signed, divide 2", "-2", "ABC:FFFC", "QAB:FFFB" },
	{ TEXT T "-55..127, hex, width 4, signed, divide 2", "41", "ABC:0052", "QAB:0053" },
	{ TEXT T "0..50, divide 10", "12", "ABC:120", "QAB:129" },
	{ TEXT T "text, hex", "LG-1", "ABC:4C472D31", "QAB:4c472d3100FF" },
	{ TEXT T "text, hex", "(unlisted)", NULL, "QAB:4C4" },
	{ TEXT T "text, hex", "(unlisted)", NULL, "QAB:4C1B" },
	{ TEXT T "a=1/2/3/4, b=5", "a", "ABC:1", "QAB:4" },
	{ TEXT T "a=x y", "a", "ABC:x y", "QAB:x y" },
	{ TEXT T "a=1, b=2, unavailable N", "(unavailable)", NULL, "QAB:N" },
	{ TEXT T "0..200, unavailable 126", "(unavailable)", NULL, "QAB:126" },
	{ TEXT T "bits a b c, hex", "a+c", "ABC:05", "QAB:85" },
	{ TEXT T "0.00..655.35, hex", "59.94", "ABC:176A", "QAB:176A" },
	{ TEXT R "ok=00, a=10, b=01, list", "ok", NULL, "QAB:0000" },
	{ TEXT R "ok=00, a=10, b=01, list", "b+77+a", NULL, "QAB:01007710" },
	{ TEXT R "ok=00, a=10, b=01, list", "(unlisted)", NULL, "QAB:011" },
	{ BYTES HALVES "0..6000, divide 10", "25", NULL, "51 02 & 52 01" },
	{ BYTES HALVES "0..6000, divide 10", "(unlisted)", NULL, "51 FF & 52 FF" },
	{ BYTES B "-128..127, signed", "-128", "50 80", "51 80" },
	{ BYTES B "-129..127, signed", "-2", "50 FF FE", "51 FF FE" },
	{ BYTES B "0..70000, width up to 4", "258", "50 00 00 01 02", "51 01 02" },
	{ BYTES B "0..100000000, width 4", "(unlisted)", NULL, "51 FF FF FF FF" },
	{ BYTES B "address", "10.0.0.255", "50 0A 00 00 FF", "51 0A 00 00 FF" },
	{ BYTES B "address", "(unlisted)", NULL, "51 0A 00 00" },
	{ BYTES B "text 0..9, counted", "ab", "50 02 61 62", "51 02 61 62 63" },
	{ BYTES B "text 0..9, counted", "(unlisted)", NULL, "51 03 61 62" },
	{ BYTES B "bits a b", "none", "50 00", "51 00" },
	{ TEXT "[setting x]\nget = QAB\nreply = {value}\nvalue = 0..100, width up to 3", "7", NULL,
	  "7" },
	{ TEXT "[setting x]\nget = QAB\nreply = QAB{skip 3}{value}{*}\nvalue = 0..9", "4", NULL,
	  "QAB12345" },
	{ TEXT "[setting x]\nset = ABC{b} & DEF{a}\nget = QAB & QDE\nreply = QAB{a} & QDE{b}\n"
	       "field.a = 0..9\nfield.b = 0..9",
	  "1,2", "ABC2 & DEF1", "QAB1 & QDE2" },
	{ TEXT
	  "[setting x]\nset = ABC{value.day}.{value.month}.{value.year} {value.hour}:{value.minute}\n"
	  "get = QAB\nreply = QAB{value.years}{value.month}{value.day}{value.am}{value.hour12}{value.minute}\n"
	  "value = datetime 2000..2099",
	  "2028-02-29 12:30", "ABC29.02.2028 12:30", "QAB280229001230" },
};

TEST(each_form_of_field_crosses_the_wire)
{
	for (size_t i = 0; i < DISP_COUNT(forms); i++) {
		ASSERT_OK(parse(forms[i].file));
		if (forms[i].sent)
			EXPECT_STREQ(forms[i].sent, wire("x", forms[i].value));
		EXPECT_STREQ(forms[i].value, heard("x", forms[i].reply))
		TH_LOG("%s", forms[i].reply);
	}
}

TEST(every_hour_survives_the_twelve_hour_clock)
{
	char time[16], reply[DISP_VALUE_SIZE];

	ASSERT_OK(parse(BYTES
			"[setting x]\nset = 50 {value.hour12}{value.minute}{value.am}\nget = 50\n"
			"reply = 50 {value.hour12}{value.minute}{value.am}\nvalue = time"));
	EXPECT_STREQ("50 0C 00 01", wire("x", "00:00"));
	EXPECT_STREQ("50 0B 3B 01", wire("x", "11:59"));
	EXPECT_STREQ("50 0C 00 00", wire("x", "12:00"));
	for (int hour = 0; hour < 24; hour++) {
		snprintf(time, sizeof(time), "%02d:30", hour);
		snprintf(reply, sizeof(reply), "%s", wire("x", time));
		EXPECT_STREQ(time, heard("x", reply));
	}
	EXPECT_STREQ("(unlisted)", heard("x", "50 FF FF 00"));
}

TEST(a_command_keeps_what_the_reply_passed_over)
{
	const struct disp_setting *setting;
	struct disp_value now, wanted;

	ASSERT_OK(parse(BYTES
			"[defaults]\nbroadcast = yes\n[setting x]\nset = 32 {keep}{value}{keep}\n"
			"get = 33\nreply = 33 {skip 2}{value}{*}\nvalue = 0..100"));
	ASSERT_OK(disp_model_find_setting(model, "x", &setting));
	EXPECT_TRUE(setting->reads_first);
	EXPECT_FALSE(setting->flags & DISP_SETTING_BROADCAST);
	ASSERT_TRUE(disp_value_decode(setting, setting->reply, (const uint8_t *)"\x33\1\2\3\4\5", 6,
				      &now));
	ASSERT_OK(disp_value_parse(setting, "100", &wanted));
	wanted.kept = now.kept;
	EXPECT_STREQ("32 01 02 64 04 05", payloads_of(setting, &setting->set, &wanted, text));
}

static const char *const broken[][2] = {
	{ TEXT_IN("1") T "0..9, divide 2", "14: value: divide needs 'format = 2'" },
	{ TEXT_IN("1") T "0..9, width up to 2", "14: value: 'width up to' needs 'format = 2'" },
	{ TEXT_IN("1") T "0..9\nalias = y", "15: alias: it needs 'format = 2'" },
	{ "[model]\nformat = 1\nprotocol = stx\nport = 23", "4: port: it needs 'format = 2'" },
	{ "[model]\nformat = 2\nprotocol = stx\nport = 65536", "4: port: 65536 is out" },
	{ "[model]\nformat = 2\nprotocol = stx\nevidence = hearsay",
	  "4: evidence: 'hearsay' is not" },
	{ "[model]\nformat = 2\nprotocol = stx\nids = 0-9", "4: ids: ID 0 is out" },
	{ "[model]\nformat = 2\ninclude = nothing", "3: include: there is no nothing.common" },
	{ "[model]\nformat = 2\ninclude = ../lg", "3: include: '../lg' is not a name" },
	{ TEXT T "a=0/1/2/3/4/5/6/7/8/9", "14: value: a word has at most 9 spellings" },
	{ TEXT T "0..99, hex, unpadded", "14: value: unpadded is for decimal digits" },
	{ TEXT T "0..99, width 2 or 3, unpadded", "14: value: unpadded is for decimal digits" },
	{ TEXT T "else 1, a=2", "14: value: 'else CODE' must follow a word that is sent" },
	{ TEXT T "a=1, else 2, else 3", "14: value: 'else CODE' must follow a word that is sent" },
	{ TEXT T "a=1, else 2", "10: 'else' is only for the words of an input" },
	{ TEXT T "unsure, a=1", "14: value: 'unsure' must follow a word that is sent" },
	{ TEXT T "a=1, unsure", "10: 'else' is only for the words of an input" },
	{ TEXT T "a=1, b=2, list", "11: set: a list, or a number in pieces, can only be read" },
	{ TEXT R "a=1, b=22, list", "13: value: a list has only words" },
	{ TEXT R "0..9, list", "13: value: a list has only words" },
	{ TEXT R "0..9\notherwise = x", "14: otherwise: name an earlier setting" },
	{ TEXT R "0..9\notherwise = power", "14: otherwise: name an earlier setting" },
	{ BYTES HALVES "0..9", "12: reply: a number in pieces is a plain range" },
	{ BYTES "[setting input]\nget = 50\nvalue = a=01, list",
	  "10: input is a core property: it cannot be a list" },
	{ BYTES "[setting temperature]\nget = 50 & 51\nreply = 50 {value} & 51\nvalue = 0..9",
	  "10: temperature is a core property: its value must be in the second reply" },
	{ BYTES "[setting volume]\nget = 50 & 51\nreply = 50 & 51 {value}\nvalue = 0..9",
	  "10: volume is a core property: it must take one command, and one query" },
	{ TEXT T "a=1/2, b=3/2", "14: value: 'a' and 'b' are the same on the wire" },
	{ TEXT T "-9..9, signed", "14: value: 'signed' is for a number in hex or bytes" },
	{ TEXT T "0..999999999, divide 2", "14: value: a divided number" },
	{ TEXT T "text, counted", "14: value: 'counted' needs a protocol of bytes" },
	{ TEXT T "bits a a", "14: value: bits: give up to 8 different names" },
	{ TEXT T "0..9, unavailable", "14: value: 'unavailable' lacks its bytes" },
	{ TEXT T "0..9\nalias = power", "10: 'power' is already on line 4" },
	{ TEXT T "0..9\nalias = y\n[action y]\nset = ABD", "16: 'y' is already on line 10" },
	{ TEXT T "0..9\nalias = a/b", "10: 'a/b' is not a name" },
	{ BYTES B "0..16, nibble", "13: value: a nibble is a plain range" },
	{ BYTES B "0..15, nibble", "11: set: a nibble needs another beside it" },
	{ BYTES B "1..5, paired", "11: set: a nibble needs another beside it" },
	{ BYTES "[action x]\nset = 50 {a}{b}\nfield.a = 1..5, paired\nfield.b = 1..5, nibble",
	  "11: set: a nibble needs another beside it" },
	{ BYTES B "a=01, older", "13: value: 'older' lacks its bytes" },
	{ BYTES B "a=01, older FD", "10: 'else' is only for the words of an input" },
	{ BYTES "[setting input]\nset = 50 {value}\nvalue = a=01, else 02, older FD",
	  "10: input is a core property: two widths, and 'older', need" },
	{ BYTES "[setting volume]\nset = 50 {value}\nget = 51\nvalue = 0..9, width 1 or 2",
	  "10: volume is a core property: two widths, and 'older', need" },
	{ BYTES B "time", "11: set: in hex or bytes, give {value} in pieces" },
	{ BYTES "[action x]\nset = 50 {value.hour}\nvalue = time",
	  "11: set: a piece of {value} is missing" },
	{ BYTES "[action x]\nset = 50 {value.day}\nvalue = time", "11: set: 'day' is not a piece" },
	{ BYTES "[action x]\nset = 50 {value}{value}\nvalue = 0..9",
	  "11: set: {value} is given twice" },
	{ BYTES "[action x]\nset = 50 &", "11: set: it can be empty" },
	{ BYTES "[action x]\nset = 1&2&3&4&5&6&7&8&9", "11: set: it has more than 8 payloads" },
	{ BYTES "[action x]\nset = 50 {b}[{a}]\nfield.a = 0..9\nfield.b = 0..9",
	  "11: set: [...] must hold the last fields only" },
	{ BYTES "[setting x]\nget = 50 & 51\nreply = 50 {value}\nvalue = 0..9",
	  "10: 'get' and 'reply' differ in their number of &" },
	{ BYTES "[setting x]\nset = 50 {value}{keep}\nget = 51\nvalue = 0..9",
	  "10: 'set' needs a {keep} for each" },
	{ BYTES "[setting x]\nset = 50 {value} | 52 {value}\nget = 51\nvalue = 0..9",
	  "10: a second 'set' needs a second, shorter 'reply'" },
	{ BYTES "[setting volume]\nset = 50 {value} & 52\nvalue = 0..9",
	  "10: volume is a core property: it must take one command" },
	{ BYTES "[setting volume]\nget = 50 | 52\nvalue = 0..9",
	  "10: volume is a core property: a second query and a second reply go together" },
	{ BYTES "[setting volume]\nget = 50\nreply = 50 {skip 1} 00 {value}\nvalue = 0..9",
	  "10: volume is a core property: at most 31 fixed bytes" },
	{ "[model]\nformat = 2\nprotocol = a6\non_attach = power=maybe\n[setting power]\n"
	  "set = 18 {value}\nget = 19\nvalue = off=01, on=02",
	  "4: on_attach: power: 'maybe' is not one" },
	{ "[model]\nformat = 2\nprotocol = a6\n[setting power]\nset = 18 {value}\nget = 19\n"
	  "value = off=01, on=02, warming=03",
	  "4: power is a core property: 'warming' is only reported" },
};

TEST(a_mistake_gets_its_line_and_cause)
{
	for (size_t i = 0; i < DISP_COUNT(broken); i++) {
		char wanted[DISP_MESSAGE_SIZE];

		snprintf(wanted, sizeof(wanted), "dir/m.model:%s", broken[i][1]);
		EXPECT_FAILS(EINVAL, wanted, parse(broken[i][0]));
	}
}

TEST(format_1_keeps_its_meaning)
{
	ASSERT_OK(
		parse(TEXT_IN("1") "[setting x]\nset = abc &{value}\nget = QAB\nvalue = a=1/2/3"));
	EXPECT_STREQ("ABC&1", wire("x", "a"));
	EXPECT_STREQ("a", heard("x", "QAB2/3"));
}

TEST(a_core_property_takes_up_to_64_words)
{
	char file[2048];
	struct disp_buf buf = disp_buf_on(file, sizeof(file));

	disp_buf_add(&buf, BYTES "[setting input]\nset = AC {value}\nget = AD\nvalue = ");
	for (int i = 0; i < PANEL_WORDS_MAX; i++)
		disp_buf_add(&buf, "in%d=%02X,", i, i);
	ASSERT_OK(parse(file));
	EXPECT_STREQ("", kernel_objection(model));
	disp_buf_add(&buf, "more=FF");
	EXPECT_FAILS(EINVAL, "up to 64 words", parse(file));
}

static void write_file(const char *folder, const char *name, const char *content)
{
	FILE *file;

	snprintf(text, sizeof(text), "%s/%s", folder, name);
	file = fopen(text, "we");
	if (!file || fputs(content, file) < 0 || fclose(file))
		abort();
}

TEST(an_included_file_is_joined_with_the_model)
{
	char folder[] = "/tmp/format2-XXXXXX", path[64];

	ASSERT_NE(NULL, mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/m.model", folder);
	write_file(folder, "m.model",
		   "[model]\nformat = 2\ninclude = base\ngap_ms = 7\n[lists]\nlevel = 0..9\n"
		   "[setting y]\nset = ABD:{value}\n[action z]\nset = ABE");
	write_file(folder, "base.common",
		   TEXT T "@level\n[setting y]\nset = ABC{value}\nvalue = 0..99");
	ASSERT_OK(disp_model_load(path, &model));
	EXPECT_EQ(7, model->gap_ms);
	EXPECT_STREQ("ABC:9", wire("x", "9"));
	EXPECT_STREQ("ABD:09", wire("y", "9"));
	EXPECT_STREQ("z", model->settings[3].name);

	write_file(folder, "base.common", TEXT T "9..0");
	EXPECT_FAILS(EINVAL, "/base.common:14: value: the range runs",
		     disp_model_load(path, &model));
	EXPECT_EQ(0, unlink(text) | unlink(path) | rmdir(folder));
}

TEST(an_alias_finds_its_setting)
{
	ASSERT_OK(disp_model_load("samsung-mdc", &model));
	EXPECT_STREQ("14 21", wire("Input-Source", "hdmi1"));
	EXPECT_STREQ("A5 07 1E 01 01 07 00 00 01 02 00 02 00 14 21 01",
		     wire("timer_15",
			  "2,07:30,on,19:00,on,mon_fri,none,mon_fri,none,20,hdmi1,both"));
}

/* The registry of vgavro/samsung-mdc 1.18.0, the most used client. */
TEST(samsung_has_every_command_under_its_usual_name)
{
	char list[] =
		"00 status 04 video 06 rgb 0B serial_number 0D error_status 0E software_version "
		"10 model_number 19 screen_size 83 panel_on_time 8A model_name 11 power 33 auto_power "
		"4A standby 92 energy_saving B5 network_standby F9 panel FE screen_mute 12 volume "
		"13 mute 62 volume_change 72 sound_mode 14 input_source 61 channel_change "
		"CA auto_source_switch CA auto_source 15 picture_aspect 18 screen_mode 24 contrast "
		"25 brightness 26 sharpness 27 color 28 tint 31 h_position 32 v_position "
		"37 rgb_contrast 38 rgb_brightness 3D auto_adjustment_on 3E color_tone "
		"3F color_temperature 57 auto_lamp 58 manual_lamp 5A inverse 71 picture_mode "
		"34 clear_menu 63 ticker 70 osd A3 osd_type C8 osd_menu_orientation "
		"C8 osd_source_content_orientation C8 osd_aspect_ratio C8 osd_pip_orientation "
		"C8 osd_menu_size 36 ir_state 5D safety_lock 5F panel_lock 77 all_keys_lock "
		"B0 virtual_remote 5C video_wall_mode 84 video_wall_state 89 video_wall_model "
		"B8 auto_id_setting B9 display_id A4 timer_13 A4 timer_15 A7 clock_m C5 clock_s "
		"A8 holiday_set A9 holiday_get B6 dst 1B weekly_restart 1B network_configuration "
		"1B network_mode 1B network_ap_config 1D mdc_connection 67 device_name 9F reset "
		"1C magicinfo_channel 1C magicinfo_server 1C magicinfo_content_orientation "
		"C7 set_content_download C7 launcher_play_via C7 launcher_url_address";
	int count = 0;

	ASSERT_OK(disp_model_load("samsung-mdc", &model));
	for (char *rest = list; rest; count++) {
		const char *code = strsep(&rest, " "), *name = strsep(&rest, " "), *index = "1";
		const struct disp_setting *setting;

		ASSERT_OK(disp_model_resolve(model, name, &index, &setting));
		EXPECT_STREQ(code, (setting->command ? setting->command : setting->query) + 2);
	}
	EXPECT_EQ(82, count);
}

TEST(walls_count_columns_first)
{
	ASSERT_OK(disp_model_load("samsung-mdc", &model));
	ASSERT_OK(disp_model_tile(model, 3, 2, 4, NULL, text, sizeof(text)));
	EXPECT_STREQ("on,3,2,5", text);
	ASSERT_OK(disp_model_tile(model, 1, 1, 0, NULL, text, sizeof(text)));
	EXPECT_STREQ("off", text);
	EXPECT_FAILS(ERANGE, "cannot tile 16x1",
		     disp_model_tile(model, 16, 1, 0, NULL, text, sizeof(text)));
}

TEST(the_released_model_files_send_what_they_did)
{
	static const struct {
		const char *file, *name, *value, *sent, *reply;
		size_t n_settings;
	} released[] = {
		{ RELEASED "th-32ef1.model", "timer_3", "on,mon,on,08:00,hdmi1",
		  "TIM:PRG031MONPON0800HM1", "QIM:PRG031MONPON0800HM1", 180 },
		{ RELEASED "th-55lfv9.model", "tiling", "on,3,2,on,5", "MDC:EXQ103021005",
		  "QDC:EXQ103021005", 20 },
		{ RELEASED "th-55lfv5.model", "input", "dvi", "AC 09 01 00 00", "AD FD 0B", 4 },
		{ RELEASED "gpo-ts.model", "volume", "50", "VOLW0500", "VOS#050#", 14 },
	};

	for (size_t i = 0; i < DISP_COUNT(released); i++) {
		disp_model_free(model);
		ASSERT_OK(disp_model_load(released[i].file, &model));
		EXPECT_EQ(1, model->format);
		EXPECT_EQ(released[i].n_settings, model->n_settings);
		EXPECT_STREQ("", kernel_objection(model));
		EXPECT_STREQ(released[i].sent, wire(released[i].name, released[i].value));
		EXPECT_STREQ(released[i].value, heard(released[i].name, released[i].reply));
	}
}

TEST_HARNESS_MAIN
