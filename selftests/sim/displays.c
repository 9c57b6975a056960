// SPDX-License-Identifier: GPL-2.0
/* Addressing, standby, warm-up, memories, timers, and the view from the control channel. */
#include <errno.h>

#include "bench.h"
#include "kselftest_harness.h"

TEST(chain_of_a_hundred)
{
	bench_start("th-55lfv9", "1-100");
	ASK("<AD94;RAD:100;AVL:033>", "<AD94;RAD:100;AVL>");
	ASK("<RAD:100;QAV><RAD:099;QAV>", "<RAD:100;QAV:033><RAD:099;QAV:020>");
	ASK("<AD94;RAD:001;XYZ><RAD:001;XYZ>", "<AD94;RAD:001;ER401><RAD:001;ER401>");
	ASK("<AD94;RAD:101;QPW>", "");
	ASK("<AD94;RAD:005;MDC:EXQ103031005>", "<AD94;RAD:005;ER401>");
	ASK("<RAD:005;MDC:EXQ103031005>", "<RAD:005;MDC>");
	ASK("<QPW>", "~~~~~~~");
	TELL("dead 7");
	ASK("<RAD:007;QPW><RAD:000;AVL:001>", "");
	SHOWS("get 100 volume", "1");
	TELL("alive 7");
	ASK("<RAD:007;QAV>", "<RAD:007;QAV:020>");
}

TEST(stx_variants)
{
	bench_start("th-55lfv9", "1,2");
	TELL("option quirk answer-broadcast");
	ASK("<AD94;RAD:000;AMT:1>", "<AD94;RAD:000;AMT>");
	TELL("option quirk full-echo,no-colon,bare-error");
	ASK("<AD94;RAD:002;IMS:HM1>", "<AD94;RAD002;IMS:HM1>");
	ASK("<AD94;RAD:002;IMS:HM9>", "<ER401>");
	TELL("option quirk no-full-echo,no-no-colon,silent-same,silent-unknown");
	ASK("<RAD:002;IMS:HM1><RAD:002;XYZ><RAD:002;IMS:HM2>", "<RAD:002;IMS>");
}

TEST(serial_id_function)
{
	bench_start("th-32ef1", NULL);
	ASK("<AD94;RAD:001;QPW><AD94;RAD:000;AVL:001><QAV>", "<ER401><QAV:020>");
	ASK("<SIF:1015><AD94;RAD:001;QPW><AD94;RAD:015;QPW>", "<SIF><AD94;RAD:015;QPW:1>");
	ASK("<RAD:015;QPW>", "<ER401>");
	ASK("<AD94;RAD:000;AVL:002><QAV>", "<QAV:002>");
	ASK("<AD94;RAD:015;SIF:1000>", "<AD94;RAD:015;SIF>");
	ASK("<AD94;RAD:077;AVL:003><QAV>", "<QAV:003>");
}

TEST(standby)
{
	bench_start("th-55lfv9", NULL);
	ASK("<POF><POF><QPW><QAV><VPC:BLT001>", "<POF><POF><QPW:0><ER401><ER401>");
	ASK("<QPC:BLT><QRV><PON>", "<QPC:BLT070><QRV:1.0000 LFV9><PON>");
	TELL("option eco low");
	ASK("<POF><POF><QPW><QRV><XYZ><PON>", "<POF>");
	ASK("<QPW>", "<QPW:1>");

	bench_start("th-32ef1", NULL);
	ASK("<POF><POF><QPW><QPC:BLT><QID><QMN>", "<POF><ER401><QPW:0><ER401><ER401><QMN:32F16>");
}

static void warm_up(const char *mode)
{
	bench_start("th-32ef1", NULL);
	TELL("option warmup 3000");
	TELL("option power-lag 1000");
	TELL(mode);
	TELL("set 1 power off");
}

TEST(warmup)
{
	warm_up("option warmup-mode refuse");
	ASK("<PON><QPW><IMS:HM2>", "<PON><QPW:0><ER401>");
	ASK("<PON><QPW><QMI>", "<PON><QPW:1><ER401>");
	SHOWS("get 1 warming", "1");
	bench_run(500);
	ASK("<IMS:HM2><QMI>", "<IMS><QMI:HM2>");

	warm_up("option warmup-mode ignore");
	ASK("<PON><IMS:HM2><QMI>", "<PON>");
	warm_up("option warmup-mode lose");
	ASK("<PON><IMS:HM2><QMI>", "<PON><IMS><QMI:HM1>");

	warm_up("option warmup-mode mixed");
	TELL("option warmup 100000");
	ASK("<PON>", "<PON>");
	TELL("reset");
	for (int i = 0; i < 60; i++)
		bench_ask("<IMS:HM2>");
	SHOWS("count writes", "0");
	EXPECT_GT(sim_counter(bench.line, SIM_REFUSED), 0U);
	EXPECT_GT(sim_counter(bench.line, SIM_REPLIES), sim_counter(bench.line, SIM_REFUSED));
	EXPECT_LT(sim_counter(bench.line, SIM_REPLIES), 60U);
}

TEST(conditions)
{
	bench_start("th-32ef1", NULL);
	ASK("<AAC:OUTLNO><AAC:BAS001><QAC:SUR>", "<AAC><ER401><ER401>");
	ASK("<SSU:CMPRGB><IMS:VD1><SSG:HRCAUT><QSU:DYR>", "<ER401><IMS><ER401><ER401>");
	ASK("<SSU:ILAVCR><QSU:ILAVD1><QSU:ILAHM1>", "<SSU><QSU:ILAVD1VCR><QSU:ILAHM1INP>");
	ASK("<OSP:KGRMEM><QSP:KFN1>", "<OSP><ER401>");
	TELL("option quirk any-context");
	ASK("<AAC:BAS001><SSU:CMPRGB>", "<AAC><SSU>");
}

TEST(picture_settings_have_their_conditions)
{
	bench_start("th-32ef1", NULL);
	ASK("<SSU:ECO1><VPC:BLT010><QPC:BLT>", "<SSU><ER401><QPC:BLT070>");
	ASK("<SSU:ECO0><VPC:BLT010>", "<SSU><VPC>");
	ASK("<VWB:RGN0001><VWB:BBS0001><VPC:TMPU02><VWB:RGN0001>", "<ER401><ER401><VPC><VWB>");
	ASK("<IMS:PC1><VPC:SHP010><VPC:COL010><VPC:TIN010>", "<IMS><ER401><ER401><ER401>");
	ASK("<VPC:PIC010><IMS:VD1><VPC:TIN010>", "<VPC><IMS><VPC>");
}

TEST(memories)
{
	bench_start("th-32ef1", NULL);
	ASK("<VPF:LOD02><VPF:SAV07x><VPC:TMPU01>", "<ER401><ER401><VPC>");
	ASK("<VPC:PIC085><VWB:BBS-100><VPC:PAJ1><VPF:SAV02Day>", "<VPC><VWB><VPC><VPF>");
	ASK("<VPC:PIC001><VWB:BBS0001><VPC:PAJ0><VPF:LOD02>", "<VPC><VWB><VPC><VPF>");
	ASK("<QPC:PIC><QWB:BBS><QPC:PAJ>", "<QPC:PIC085><QWB:BBS-100><QPC:PAJ1>");
	ASK("<QPF:STA><QPF:NAM02>", "<QPF:STA-0----><QPF:NAM02Day>");
	ASK("<VPF:DEL02><QPF:STA><QPF:NAM02>", "<VPF><QPF:STA------><QPF:NAM02>");
}

TEST(clock_and_timers)
{
	bench_start("th-32ef1", NULL);
	ASK("<TIM:DAT202402282359>", "<TIM>");
	bench_run(60000);
	ASK("<QIM:DAT><QIM:DAY>", "<QIM:DAT202402290000><QIM:DAYTHU>");
	EXPECT_EQ(SIM_NEVER, sim_line_deadline(bench.line));

	ASK("<TIM:PRG011EVDPOF0002HM1><TIM:PRG021FRIPON0800DV1>", "<TIM><TIM>");
	bench_run(120000);
	SHOWS("get 1 power", "off");
	TELL("skip 86400");
	SHOWS("get 1 power", "off");
	TELL("skip 28800");
	ASK("<QPW><QMI><ZOT:02>", "<QPW:1><QMI:DV1><ZOT>");
	bench_run(110000);
	SHOWS("get 1 power", "on");
	bench_run(10000);
	SHOWS("get 1 power", "off");
}

TEST(unasked_messages)
{
	bench_start("th-32ef1", NULL);
	ASK("<SIT:NSW1><SIT:SWT01><SIT:NSE1><SIT:SET02>", "<SIT><SIT><SIT><SIT>");
	TELL("set 1 signal absent");
	EXPECT_STREQ("", bench_run(58000));
	EXPECT_STREQ("<QST:NSW1>", bench_run(4000));
	EXPECT_STREQ("<QST:NSE1>", bench_run(60000));
	ASK("<QST:NSW><QFR>", "<QST:NSW1><QFR:H000.00V000.00>");
	TELL("set 1 signal present");
	EXPECT_STREQ("<QST:NSW0><QST:NSE0>", bench_run(100));

	TELL("set 1 sos 2a");
	ASK("<RCM:11>", "<RCM>");
	TELL("set 1 sos 10");
	EXPECT_STREQ("<QSS:02.2A.10.00.00.00><QSS:STSERR>", bench_run(100));
	TELL("set 1 sos 00");
	ASK("<QSS:STS>", "<QSS:STSEXT>");

	bench_start("th-32ef1", "4");
	TELL("say 4 QST:NSW1");
	EXPECT_STREQ("<AD94;RAD:004;QST:NSW1>", bench_run(100));
	bench_start("th-55lfv5", NULL);
	TELL("say 1 19 02");
	EXPECT_STREQ("21 01 00 00 04 01 19 02 3E", bench_run(100));
}

TEST(state_from_outside)
{
	bench_start("th-32ef1", NULL);
	TELL("set all input vga");
	TELL("set 1 backlight 5");
	TELL("set 1 VPF:NAM03 two words");
	ASK("<QMI><QPC:BLT><QPF:NAM03>", "<QMI:PC1><QPC:BLT005><QPF:NAM03two words>");
	ASK("<TIM:PRG031SUNPON0800HM1><DAM:ZOOM>", "<TIM><DAM>");
	SHOWS("get 1 TIM:PRG03", "1SUNPON0800HM1");
	SHOWS("get 1 aspect", "ZOOM");
	SHOWS("get 1 SIF", "0001");
}

TEST(bad_commands)
{
	static const char *const commands[] = {
		"",
		"get 2 power",
		"get 1 PON",
		"get 1 power now",
		"set 1 volume 101",
		"set 1 volume -1",
		"set 1 input displayport",
		"set 1 power sleep",
		"set 1 SSU:LDN a\003b",
		"set 1 QIM:NOW 00800",
		"arm gremlin",
		"emit 0",
		"option baud fast",
		"option fault late=2",
		"option quirk ascii-error",
		"count sheep",
	};
	static const char *const ids[] = { "", "1,", "1,1", "3-2", "0", "27", "1 2", "x" };
	char answer[SIM_ANSWER_MAX];
	struct sim_line *line;

	bench_start("th-32ef1", NULL);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		EXPECT_GT(0, sim_line_control(bench.line, bench.now, commands[i], answer))
		TH_LOG("for %s", commands[i]);
		EXPECT_STRNE("", answer);
	}
	for (size_t i = 0; i < ARRAY_SIZE(ids); i++)
		EXPECT_EQ(-EINVAL, sim_line_new(&line, "th-55lfv5", ids[i], 0));
	EXPECT_EQ(-EINVAL, sim_line_new(&line, "th-32ef1", "0-100", 0));
	EXPECT_EQ(-ENOENT, sim_line_new(&line, "th-1", NULL, 0));
}

TEST_HARNESS_MAIN
