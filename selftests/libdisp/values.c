// SPDX-License-Identifier: GPL-2.0
/* Values to payloads and back, with the shipped models and no display. */
#include <stdlib.h>
#include <time.h>

#include "check.h"
#include "model/value.h"
#include "payloads.h"
#include "rows.h"

static struct disp_model *model;
static char text[DISP_VALUE_SIZE];

static int load(const char *name)
{
	disp_model_free(model);
	model = NULL;
	return disp_model_load(name, &model);
}

/* Leaves the payload in @text. */
static int encode(const char *name, const char *value)
{
	return payloads_write(model, name, value, text);
}

static const char *wire(const char *name, const char *value)
{
	return encode(name, value) ? disp_error_message() : text;
}

static const char *decode(const char *name, const char *reply)
{
	const struct disp_setting *setting;

	if (disp_model_find_setting(model, name, &setting) ||
	    disp_setting_decode(setting, reply, strlen(reply), text, sizeof(text)))
		return "(refused)";
	return text;
}

static const char *describe(bool sent, const char *typed)
{
	struct disp_payload payload;

	if (disp_payload_parse(model->protocol, typed, &payload))
		return disp_error_message();
	return disp_model_describe(model, sent, payload.data, payload.len, text, sizeof(text));
}

static const char *describe_after(struct panel_span request, struct panel_span reply)
{
	return disp_model_describe_reply(model, request, reply, text, sizeof(text));
}

static uint32_t flags_of(const char *payload)
{
	uint32_t flags;

	disp_model_match(model, payload, strlen(payload), &flags);
	return flags;
}

static void check_row(struct __test_metadata *_metadata, const struct row *row)
{
	const struct disp_setting *setting;

	ASSERT_OK(disp_model_find_setting(model, row->name, &setting));
	ASSERT_STREQ(row->name, setting->name);
	EXPECT_STREQ(row->query ? row->query : "", payloads_of(setting, setting->get, NULL, text));
	for (const struct step *step = row->steps; step < row->steps + row->n_steps; step++) {
		/* After a change of the simulator, a payload may depend on its reply. */
		if (step->kind == STEP_CONTROL)
			break;
		if (step->kind == STEP_WRITE)
			EXPECT_STREQ(step->payload, wire(row->name, step->text));
		if (step->kind == STEP_DECODE)
			EXPECT_STREQ(step->text,
				     payloads_read(model, row->name, step->payload, text));
		if (step->kind == STEP_REFUSE)
			EXPECT_NE(0, encode(row->name, step->text))
		TH_LOG("%s took '%s'", row->name, step->text);
	}
}

TEST(the_models_have_just_the_rows_of_the_manuals)
{
	char **names;

	ASSERT_LE(4, disp_model_list(&names));
	for (char **name = names; *name; name++) {
		struct rows *rows = rows_load(*name);

		ASSERT_OK(load(*name));
		EXPECT_EQ(rows->n, model->n_settings);
		for (size_t i = 0; i < rows->n; i++) {
			check_row(_metadata, &rows->all[i]);
			for (size_t j = 0; j < i; j++)
				EXPECT_STRNE(rows->all[i].name, rows->all[j].name);
		}
		free(rows);
	}
	disp_model_list_free(names);
}

TEST(values_are_taken_as_people_type_them)
{
	ASSERT_OK(load("TH-32EF1"));
	EXPECT_STREQ("VPC:MENCNM", wire("Picture-Mode", " Cinema "));
	EXPECT_STREQ("SSU:LNGUSA", wire("language", "English US"));
	EXPECT_STREQ("DGE:OVS1", wire("overscan", "yes"));
	EXPECT_STREQ("DGE:OVS0", wire("overscan", "0"));
	EXPECT_STREQ("VPC:PIC008", wire("contrast", "008"));
	EXPECT_STREQ("AAC:BAS000", wire("bass", "-0"));
	EXPECT_STREQ("SSU:MDT030", wire("menu_duration", "30 s"));
	EXPECT_STREQ("SSU:MTL040", wire("menu_transparency", "40%"));
	EXPECT_STREQ("TIM:DAT202603010805", wire("clock", "2026-03-01T08:05"));
	EXPECT_STREQ("TIM:DAT202603010805", wire("clock", "2026,3,1,8,5"));
	EXPECT_STREQ("TIM:PRG031MONPON0800HM1", wire("timer_3", "on, Mon, on, 8:00, HDMI1"));
	EXPECT_STREQ("TIM:PRG030", wire("timer", "03,off"));
	EXPECT_STREQ("SSU:ILAPC1VCR", wire("input_label", "vga,vcr"));
	EXPECT_STREQ("VPF:NAM02 a,b ", wire("memory_name", "2, a,b "));
}

TEST(words_are_taken_as_they_are_printed_on_a_display)
{
	ASSERT_OK(load("th-32ef1"));
	EXPECT_STREQ("OSP:IINHM1", wire("initial_input", "HDMI 1"));
	EXPECT_STREQ("OSP:INLHM2", wire("input_lock", "HDMI-2"));
	EXPECT_STREQ("ISH:PRIDV1", wire("input_search_first", "DVI-D"));
	EXPECT_STREQ("VPC:TMP065", wire("color_temperature", "6500 K"));
	EXPECT_STREQ("SSU:ILAHM2BD1", wire("input_label", "HDMI 2, Blu-ray 1"));
	EXPECT_STREQ("TIM:PRG011MONPOF2200DV1", wire("timer_1", "on,mon,standby,22:00,DVI-D"));
	EXPECT_STREQ("POF", wire("power", "Standby"));
	EXPECT_STREQ("OSP:ISUSTB", wire("initial_power", "standby"));
	EXPECT_FAILS(EINVAL, "not one of its values", encode("overscan", "standby"));
	EXPECT_FAILS(EINVAL, "not one of its values", encode("initial_input", "DP"));
	EXPECT_FAILS(EINVAL, "not one of its values", encode("initial_input", "HDMI 3"));
	/* A dump cannot hold it: it is no state. */
	EXPECT_FAILS(EINVAL, "not one of its values", encode("overscan", "toggle"));
	ASSERT_OK(load("th-55lfv9"));
	EXPECT_STREQ("IMS:DP1", wire("input", "DP"));
}

TEST(a_percentage_is_a_share_of_the_range)
{
	ASSERT_OK(load("th-32ef1"));
	EXPECT_STREQ("AAC:BAS-20", wire("bass", "0%"));
	EXPECT_STREQ("AAC:BAS-06", wire("bass", "35 %"));
	EXPECT_STREQ("VWB:RGN0255", wire("red_gain", "100%"));
	EXPECT_STREQ("SSU:MDT065", wire("menu_duration", "35%"));
	EXPECT_STREQ("OSP:MVL1080", wire("volume_limit", "on,80%"));
	EXPECT_FAILS(EINVAL, "between two steps", encode("menu_transparency", "35%"));
	EXPECT_FAILS(ERANGE, "0% to 100%", encode("bass", "101%"));
	EXPECT_FAILS(EINVAL, "0% to 100%", encode("bass", "3.5%"));
	EXPECT_FAILS(EINVAL, "is a step", encode("bass", "-50%"));
	ASSERT_OK(load("th-55lfv9"));
	EXPECT_STREQ("AAC:AOV021", wire("audio_out_volume", "35%"));
}

TEST(now_is_the_local_time)
{
	char before[32], after[32];
	time_t now = time(NULL) + 9L * 3600;

	ASSERT_OK(load("th-32ef1"));
	setenv("TZ", "JST-9", 1);
	strftime(before, sizeof(before), "TIM:DAT%Y%m%d%H%M", gmtime(&now));
	ASSERT_OK(encode("clock", "now"));
	now = time(NULL) + 9L * 3600;
	strftime(after, sizeof(after), "TIM:DAT%Y%m%d%H%M", gmtime(&now));
	EXPECT_TRUE(!strcmp(text, before) || !strcmp(text, after));
}

TEST(a_bad_value_gets_its_cause_and_the_good_ones)
{
	ASSERT_OK(load("th-32ef1"));
	EXPECT_FAILS(EINVAL, "use cinema, ", encode("picture_mode", "cinmea"));
	EXPECT_FAILS(EOPNOTSUPP, "nearest are contrast, ", encode("contrsat", "1"));
	EXPECT_FAILS(EOPNOTSUPP, "nearest are red_gain, blue_gain, green_gain",
		     encode("gain", "1"));
	EXPECT_FAILS(ERANGE, "bass: '21' is out of range; use -20..20", encode("bass", "21"));
	EXPECT_FAILS(ERANGE, "out of range", encode("bass", "4294967297"));
	EXPECT_FAILS(EINVAL, "not a whole number", encode("bass", "1.5"));
	EXPECT_FAILS(EINVAL, "not a whole number", encode("bass", ""));
	EXPECT_FAILS(EINVAL, "is a step", encode("contrast", "+5"));
	EXPECT_FAILS(EINVAL, "in steps of 5", encode("menu_duration", "7"));
	EXPECT_FAILS(EINVAL, "is excluded", encode("network_port", "10000"));
	EXPECT_FAILS(EINVAL, "not a time", encode("screensaver_duration", "8:5"));
	EXPECT_FAILS(EINVAL, "not a date", encode("clock", "01/02/2026 08:00"));
	EXPECT_FAILS(ERANGE, "tiling: rows: '6'", encode("tiling", "on,1,6,0,0,1"));
	EXPECT_FAILS(EINVAL, "day is missing", encode("timer_1", "on"));
	EXPECT_FAILS(EINVAL, "timer_1 to timer_20", encode("timer", "21,off"));
	EXPECT_FAILS(EINVAL, "needs a value", encode("memory_load", NULL));
	EXPECT_FAILS(EOPNOTSUPP, "only be read", encode("firmware", "2"));
}

TEST(text_holds_printable_ascii_only)
{
	struct disp_payload payload;

	ASSERT_OK(load("th-32ef1"));
	for (int c = 1; c <= UINT8_MAX; c++) {
		const char name[] = { 'a', (char)c, 'b', '\0' };
		int wanted = c >= 0x20 && c <= 0x7e ? 0 : -EINVAL;

		EXPECT_EQ(wanted, encode("network_name", name));
		EXPECT_EQ(wanted, encode("memory_name_1", name));
		EXPECT_EQ(wanted, disp_payload_parse(model->protocol, name, &payload));
	}
	EXPECT_FAILS(EINVAL, "'\\x03\\x02POF'", encode("memory_save", "1,\003\002POF"));
}

TEST(replies_are_read_in_every_form_and_no_other)
{
	ASSERT_OK(load("th-32ef1"));
	EXPECT_STREQ("20", decode("bass", "QAC:BAS+20"));
	EXPECT_STREQ("-5", decode("dot_clock", "QGE:DCL-05"));
	EXPECT_STREQ("standard", decode("sound_mode", "QAC:MENAUT"));
	EXPECT_STREQ("italian", decode("language", "QSU:LNGITA"));
	EXPECT_STREQ("count 12, codes 0x1A 0x2B 0x00 0x00 0xFF",
		     decode("sos_history", "QSS:0C.1A.2B.00.00.FF"));
	EXPECT_STREQ("1", decode("mute", "QAM:1"));
	EXPECT_STREQ("off", decode("timer_2", "QIM:PRG020SUNPON0000HM1"));
	EXPECT_STREQ("2000-01-01 00:00", decode("clock", "QIM:DAT200001010000"));
	EXPECT_STREQ("(refused)", decode("bass", "QAC:BAS021"));
	EXPECT_STREQ("(refused)", decode("bass", "QAC:BAS02"));
	EXPECT_STREQ("(refused)", decode("bass", "QAC:BAS0200"));
	EXPECT_STREQ("(refused)", decode("bass", "QAC:TRE010"));
	EXPECT_STREQ("(refused)", decode("contrast", "QPC:PICDEF"));
	EXPECT_STREQ("(refused)", decode("timer_2", "QIM:PRG021"));
	EXPECT_STREQ("(refused)", decode("timer_2", "QIM:PRG030"));
	EXPECT_STREQ("(refused)", decode("time", "QIM:NOW02460"));
	EXPECT_STREQ("(refused)", decode("sos_history", "QSS:STSERR"));
	EXPECT_STREQ("(refused)", decode("firmware", "QRV:STB01.00"));
	EXPECT_STREQ("(refused)", decode("serial_number", "QSN:\033[2J"));
}

TEST(a_code_that_is_only_sent_may_come_back)
{
	const struct disp_setting *tiling;

	ASSERT_OK(load("th-55lfv9"));
	EXPECT_STREQ("on,2,2,unchanged,3", decode("tiling", "QDC:EXQ102022003"));
	EXPECT_STREQ("(refused)", decode("power", "QPW:PON"));
	ASSERT_OK(disp_model_find_setting(model, "tiling", &tiling));
	EXPECT_TRUE(disp_setting_agrees(tiling, "on,2,2,unchanged,3", "on,2,2,off,3", false));
	EXPECT_FALSE(disp_setting_agrees(tiling, "on,2,2,unchanged,3", "on,2,2,off,4", true));
	EXPECT_FALSE(disp_setting_agrees(tiling, "on,2,2,on,3", "on,2,2,unchanged,3", false));
	EXPECT_TRUE(disp_setting_agrees(tiling, "on,2,2,on,3", "on,2,2,unchanged,3", true));
}

static const char *unlisted(const char *name, const char *reply)
{
	const struct disp_setting *setting;
	struct disp_value value;
	int err = disp_model_find_setting(model, name, &setting);

	if (!err)
		err = disp_value_decode_unlisted(setting, setting->reply, (const uint8_t *)reply,
						 strlen(reply), &value);
	if (!err)
		err = disp_value_format(setting, &value, text, sizeof(text));
	return err ? strerrorname_np(-err) : text;
}

TEST(an_unlisted_value_is_an_answer_but_another_reply_is_none)
{
	ASSERT_OK(load("th-32ef1"));
	EXPECT_STREQ("unknown", unlisted("picture_mode", "QPC:MENVIV"));
	EXPECT_STREQ("unknown", unlisted("picture_mode", "QPC:MENSTD2"));
	EXPECT_STREQ("unknown", unlisted("mute", "QAM:2"));
	EXPECT_STREQ("unknown", unlisted("tiling_enabled", "QDC:EXP20202000000006"));
	EXPECT_STREQ("on,unknown,on,08:00,hdmi1", unlisted("timer_1", "QIM:PRG011WKDPON0800HM1"));
	EXPECT_STREQ("ENODATA", unlisted("bass", "QAC:BAS021"));
	EXPECT_STREQ("ENODATA", unlisted("contrast", "QPC:PIC---"));
	EXPECT_STREQ("ENODATA", unlisted("time", "QIM:NOW02460"));
	EXPECT_STREQ("EBADMSG", unlisted("picture_mode", "QPC:MEN"));
	EXPECT_STREQ("EBADMSG", unlisted("bass", "QAC:TRE010"));
	EXPECT_STREQ("EBADMSG", unlisted("sos_history", "QSS:STSERR"));
	ASSERT_OK(load("gpo-ts"));
	EXPECT_STREQ("unknown", unlisted("fan", "FAN#LOW#"));
	EXPECT_STREQ("ENODATA", unlisted("fan_temperature", "TAS#255#"));
}

TEST(traffic_is_put_in_words)
{
	ASSERT_OK(load("th-32ef1"));
	EXPECT_STREQ("set bass=-5", describe(true, "AAC:BAS-05"));
	EXPECT_STREQ("set power=on", describe(true, "PON"));
	EXPECT_STREQ("get timer_7", describe(true, "QIM:PRG07"));
	EXPECT_STREQ("do next_input", describe(true, "IMS"));
	EXPECT_STREQ("do memory_load 2", describe(true, "VPF:LOD02"));
	EXPECT_STREQ("", describe(true, "XYZ"));
	EXPECT_STREQ("volume=50", describe(false, "QAV:050"));
	EXPECT_STREQ("tiling=on,2,2,0,0,6", describe(false, "QDC:EXP10202000000006"));
	EXPECT_STREQ("ok", describe(false, "AVL"));
	EXPECT_STREQ("ok", describe(false, "PON"));
	EXPECT_STREQ("refused", describe(false, "ER401"));
	ASSERT_OK(load("th-55lfv5"));
	EXPECT_STREQ("set volume=50", describe(true, "0x44,0x32"));
	EXPECT_STREQ("input=dvi", describe(false, "adfd0b0000"));
	EXPECT_STREQ("ok", describe(false, "00 00"));
	EXPECT_STREQ("refused", describe(false, "00 03"));
	EXPECT_STREQ("refused: above its range", describe(false, "00 01"));
	EXPECT_STREQ("not understood", describe(false, "00 04"));
	ASSERT_OK(load("gpo-ts"));
	EXPECT_STREQ("get fan", describe(true, "FANR0000"));
	EXPECT_STREQ("ok", describe(false, "VOL#100#"));
	EXPECT_STREQ("refused", describe(false, "PWRERROR"));
}

#define AFTER(request, reply) describe_after(PANEL_TEXT(request), PANEL_TEXT(reply))

TEST(a_reply_is_read_in_the_light_of_its_request)
{
	ASSERT_OK(load("lg-signage"));
	EXPECT_STREQ("set volume=50", describe(true, "kf 32"));
	EXPECT_STREQ("contrast=50", AFTER("kg ff", "g OK32"));
	EXPECT_STREQ("backlight=50", AFTER("mg ff", "g OK32"));
	EXPECT_STREQ("ok", AFTER("mc 02", "c OK02"));
	EXPECT_STREQ("refused", AFTER("xb ff", "b NGff"));
	ASSERT_OK(load("samsung-mdc"));
	EXPECT_STREQ("set power=on", describe(true, "11 01"));
	EXPECT_STREQ("power=off", AFTER("\x11", "\x41\x11\x00"));
	EXPECT_STREQ("ok", AFTER("\xb0\x1a", "\x41\xb0\x1a"));
	EXPECT_STREQ("refused", AFTER("\x71", "\x4e\x71\x01"));
}

TEST(a_payload_gets_the_rules_of_its_command)
{
	const uint32_t unsettled = PANEL_CMD_NO_SETTLE_BEFORE | PANEL_CMD_NO_SETTLE_AFTER;
	const uint32_t write = PANEL_CMD_ABSOLUTE | PANEL_CMD_NEEDS_POWER;

	ASSERT_OK(load("th-55lfv9"));
	EXPECT_EQ(write | unsettled, flags_of("AVL:030"));
	EXPECT_EQ(write | PANEL_CMD_NO_SETTLE_BEFORE, flags_of("IMS:HM1"));
	EXPECT_EQ(write | PANEL_CMD_NO_SETTLE_AFTER, flags_of("DAM:WISC"));
	EXPECT_EQ(write | unsettled | PANEL_CMD_SHORT_ADDRESS, flags_of("MDC:EXQ103032005"));
	EXPECT_EQ(PANEL_CMD_NEEDS_POWER | unsettled, flags_of("AUU"));
	EXPECT_EQ(PANEL_CMD_NEEDS_POWER | PANEL_CMD_NO_SETTLE_BEFORE, flags_of("IMS"));
	EXPECT_EQ(PANEL_CMD_QUERY | PANEL_CMD_NO_SETTLE_AFTER, flags_of("QPC:BLT"));
	EXPECT_EQ(0, flags_of("XYZ"));
}

TEST(walls_are_tiled)
{
	ASSERT_OK(load("th-55lfv9"));
	ASSERT_OK(disp_model_tile(model, 3, 2, 4, NULL, text, sizeof(text)));
	EXPECT_STREQ("on,3,2,unchanged,5", text);
	ASSERT_OK(load("th-32ef1"));
	ASSERT_OK(disp_model_tile(model, 3, 2, 4, "off,1,1,10,20,1", text, sizeof(text)));
	EXPECT_STREQ("on,3,2,10,20,7", text);
	ASSERT_OK(disp_model_tile(model, 1, 1, 0, NULL, text, sizeof(text)));
	EXPECT_STREQ("off,1,1,0,0,1", text);
	EXPECT_FAILS(ERANGE, "6x1", disp_model_tile(model, 6, 1, 0, NULL, text, sizeof(text)));
	EXPECT_FAILS(ERANGE, "no tile 5",
		     disp_model_tile(model, 2, 2, 4, NULL, text, sizeof(text)));
	ASSERT_OK(load("gpo-ts"));
	EXPECT_FAILS(EOPNOTSUPP, "cannot",
		     disp_model_tile(model, 2, 2, 0, NULL, text, sizeof(text)));
}

TEST(a_model_is_told_by_its_firmware)
{
	ASSERT_OK(load("th-55lfv9"));
	ASSERT_EQ(1, model->n_idents);
	EXPECT_EQ(0, memcmp("QRV", model->idents->query.data, model->idents->query.len));
	EXPECT_TRUE(disp_ident_matches(model, model->idents, "QRV:1.0000 LFV9", 15));
	EXPECT_FALSE(disp_ident_matches(model, model->idents, "QRV:1.0000 EF1", 14));
}

TEST(zeros_acknowledge_a_write_of_simple_ip_and_answer_its_read)
{
	ASSERT_OK(load("sony-bravia-ip"));
	EXPECT_STREQ("ok", AFTER("CVOLU0000000000000029", "AVOLU0000000000000000"));
	EXPECT_STREQ("volume=0", AFTER("EVOLU", "AVOLU0000000000000000"));
}

TEST_HARNESS_MAIN
