// SPDX-License-Identifier: GPL-2.0
/* Every row of the four command lists, with the bytes that the vendors give. */
#include "bench.h"
#include "kselftest_harness.h"

/* Values are separated by commas. */
struct setting {
	const char *set, *query, *taken, *refused;
};

#define ONOFF "1,0", "2,00,A"
#define LEVEL "000,100", "101,-01,50,0100,+50"
#define GAIN "0000,0255", "0256,-001,255"
#define BIAS "-127,0128,0000", "-128,0129,128"
#define TONE "-20,020,-05,000", "-21,021,+21,-5,-00"
#define PLACE "-100,0100,0000", "-101,0101,100"
#define INPUTS "HM1,HM2,DV1,PC1,VD1,UD1"
#define LABELS "DV1,DV2,DV3,BD1,BD2,BD3,CTV,VCR,STB,SKP,INP"
#define TIMES "00002359,23590000", "24000000,00000060,0000"

static const struct setting th32ef1[] = {
	{ "IMS:", "QMI", INPUTS ",HM1", "DP1,YP1,hm1,HM" },
	{ "AVL:", "QAV", LEVEL },
	{ "AMT:", "QAM", ONOFF },
	{ "VMT:", "QVM", ONOFF },
	{ "DAM:", "QAS", "FULL,NORM,ZOOM,ZOM2", "WISC,FUL" },
	{ "VPC:MEN", "QPC:MEN", "STD,DYN,CNM", "CLR" },
	{ "VPC:BLT", "QPC:BLT", LEVEL },
	{ "VPC:PIC", "QPC:PIC", LEVEL },
	{ "VPC:BLK", "QPC:BLK", LEVEL },
	{ "VPC:SHP", "QPC:SHP", LEVEL },
	{ "VPC:COL", "QPC:COL", LEVEL },
	{ "VPC:TIN", "QPC:TIN", LEVEL },
	{ "VPC:TMP", "QPC:TMP", "032,040,050,065,075,093,107,NTV,U01,U02", "033,U03" },
	{ "VWB:RGN", "QWB:RGN", GAIN },
	{ "VWB:GGN", "QWB:GGN", GAIN },
	{ "VWB:BGN", "QWB:BGN", GAIN },
	{ "VWB:RBS", "QWB:RBS", BIAS },
	{ "VWB:GBS", "QWB:GBS", BIAS },
	{ "VWB:BBS", "QWB:BBS", BIAS },
	{ "VWB:GMM", "QWB:GMM", "20,22,24,26", "21,28" },
	{ "VPC:DCO", "QPC:DCO", "00,10", "11,0" },
	{ "VPC:PAJ", "QPC:PAJ", ONOFF },
	{ "VPF:NAM06", "QPF:NAM06", "a, ~!:;,12345678901234567890", "123456789012345678901,\t" },
	{ "AAC:OUT", "QAC:OUT", "LNO,SPO", "OFF" },
	{ "AAC:MEN", "QAC:MEN", "STD,DYN,CLR", "CNM" },
	{ "AAC:BAS", "QAC:BAS", TONE },
	{ "AAC:TRE", "QAC:TRE", TONE },
	{ "AAC:BAL", "QAC:BAL", TONE },
	{ "AAC:SUR", "QAC:SUR", "MON,OFF", "ON" },
	{ "DGE:HPO", "QGE:HPO", PLACE },
	{ "DGE:HSZ", "QGE:HSZ", PLACE },
	{ "DGE:VPO", "QGE:VPO", PLACE },
	{ "DGE:VSZ", "QGE:VSZ", PLACE },
	{ "DGE:CLK", "QGE:CLK", "00,30", "31,030" },
	{ "DGE:DCL", "QGE:DCL", "-5,05", "-6,06,-05" },
	{ "DGE:DBD", "QGE:DBD", ONOFF },
	{ "DGE:OVS", "QGE:OVS", ONOFF },
	{ "DGE:PSZ", "QGE:PSZ", "-1000100-0010002", "0000000000000101,000000000000" },
	{ "OSP:WOB", "QSP:WOB", ONOFF },
	{ "SSU:NAO", "QSU:NAO", ONOFF },
	{ "SSU:LNG", "QSU:LNG", "ENG,DEU,FRA,ITL,ESP,USA,CHA,JPN,RUS", "NLD" },
	{ "SSU:ECS", "QSU:ECS", ONOFF },
	{ "SSU:AOF", "QSU:AOF", ONOFF },
	{ "SSU:DPM", "QSU:DPM", ONOFF },
	{ "SSU:DPD", "QSU:DPD", ONOFF },
	{ "SSU:D1V", "QSU:D1V", ONOFF },
	{ "SSU:D1H", "QSU:D1H", ONOFF },
	{ "SSU:D2H", "QSU:D2H", ONOFF },
	{ "SSU:ECO", "QSU:ECO", ONOFF },
	{ "SSU:DOR", "QSU:DOR", ONOFF },
	{ "SSU:OPS", "QSU:OPS", "1,9", "0,10" },
	{ "SSU:MDT", "QSU:MDT", "005,180", "000,185,007" },
	{ "SSU:MTL", "QSU:MTL", "000,100", "110,015" },
	{ "SSU:NET", "QSU:NET", "1920000020072552552550001920000020011",
	  "2560000020072552552550001920000020011,192000002007255255255000192000002001" },
	{ "SSU:LCP", "QSU:LCP", "01024,04351,04353,09999,10001,19999,20001,41793,41795,65535",
	  "01023,04352,10000,20000,41794,65536,1024" },
	{ "SSU:LDN", "QSU:LDN", "Lobby 12", "Lobby 123" },
	{ "SSU:ADD", "QSU:ADD", ONOFF },
	{ "SSU:CRV", "QSU:CRV", ONOFF },
	{ "SSG:YCS", "QSG:YCS", ONOFF },
	{ "SSG:COS", "QSG:COS", "NTS,PAL,SCM,4NT,MPA,NPA,AUT", "OFF" },
	{ "SSG:DCR", "QSG:DCR", ONOFF },
	{ "SSG:XGA", "QSG:XGA", "3,1", "0,2" },
	{ "SSG:NRS", "QSG:NRS", "OFF,AUT,LOW,MID,HIG", "MAX" },
	{ "SSG:MNR", "QSG:MNR", "OFF,LOW,MID,HIG", "AUT" },
	{ "SSG:HRC", "QSG:HRC", "VID,FUL,AUT", "OFF" },
	{ "SSU:DYR", "QSU:DYR", "YUV,RGB", "YBR" },
	{ "VWB:ILV", "QWB:ILV", "-16,016", "-17,017" },
	{ "OSP:SCR", "QSP:SCR", "5,0", "1" },
	{ "SSC:MOD", "QSC:MOD", "4,0", "5" },
	{ "SSC:INT", "QSC:INT", TIMES },
	{ "SSC:TIM", "QSC:TIM", TIMES },
	{ "SSC:AOF", "QSC:AOF", "0000,2359", "2400,0060" },
	{ "SSU:ILA", "QSU:ILA", LABELS, "PCN,HM1" },
	{ "SSU:ILAVD1", "QSU:ILAVD1", LABELS, "PCN" },
	{ "OSP:KFN6", "QSP:KFN6", INPUTS, "SIG" },
	{ "OSP:KGR", "QSP:KGR", "INP,MEM,ACT", "OFF" },
	{ "OSP:KFN1", "QSP:KFN1", "SIG,SSV,SUT,LNS,ECO,OSH", "HM1" },
	{ "OSP:KFG", "QSP:KFG", ONOFF },
	{ "MDC:EXP", "QDC:EXP", "10505100100025,00101000000001",
	  "10605100100025,10500100100025,10505101100025,10505100100026,10505100100000" },
	{ "TIM:PRG20", "QIM:PRG20", "1SUNPON0000HM1,1EVDPOF2359UD1,0",
	  "1,0SUNPON0000HM1,1SUNPON2400HM1,1SUNPON0000" },
	{ "TIM:DAT", "QIM:DAT", "201601010000,209912312359,202402290830",
	  "201512312359,210001010000,202302290830,202413010000,202401012400" },
	{ "SUS:UMP", "QUS:UMP", ONOFF },
	{ "SUS:RSP", "QUS:RSP", ONOFF },
	{ "SUS:SSD", "QUS:SSD", "010,600", "005,605,012" },
	{ "OSP:OSD", "QSP:OSD", ONOFF },
	{ "OSP:IIN", "QSP:IIN", INPUTS ",OFF", "NON" },
	{ "OSP:IVL", "QSP:IVL", "1100,0000", "1101,2000,1" },
	{ "OSP:MVL", "QSP:MVL", "1100,0000", "1101,2000,1" },
	{ "OSP:INL", "QSP:INL", INPUTS ",OFF", "NON" },
	{ "OSP:BTL", "QSP:BTL", "MEN,ALL,OFF", "MENU" },
	{ "OSP:RCM", "QSP:RCM", "3,0", "4" },
	{ "OSP:PAS", "QSP:PAS", ONOFF },
	{ "OSP:OFT", "QSP:OFT", ONOFF },
	{ "OSP:ISU", "QSP:ISU", "LST,PON,STB", "POF" },
	{ "SID:SID", "QID:SID", ONOFF },
	{ "SIF:", "QIF", "1100,0000", "1101,001" },
	{ "OSP:LPN", "QSP:LPN", "LP2,LP1", "LP3" },
	{ "OSP:POD", "QSP:POD", "AT,00,30", "31" },
	{ "OSP:CLK", "QSP:CLK", ONOFF },
	{ "OSP:NAP", "QSP:NAP", ONOFF },
	{ "OSP:PMM", "QSP:PMM", ONOFF },
	{ "ISH:FNC", "QSH:FNC", "OFF,ALL,PRI", "NON" },
	{ "ISH:PRI", "QSH:PRI", INPUTS ",NON", "OFF" },
	{ "ISH:SCI", "QSH:SCI", INPUTS ",NON", "OFF" },
	{ "SIT:NSW", "QIT:NSW", ONOFF },
	{ "SIT:SWT", "QIT:SWT", "01,60", "00,61" },
	{ "SIT:NSE", "QIT:NSE", ONOFF },
	{ "SIT:SET", "QIT:SET", "01,90", "00,91" },
	{ "DZM:", "QDZ", "1455,0111", "1555,1465,1406,1" },
	{ "IMS:", "QMI", "PC1", "PC2" },
	{ "SSG:SNC", "QSG:SNC", "HAV,GRN,HVS", "AUT" },
	{ "SSU:CMP", "QSU:CMP", "YBR,RGB", "YUV" },
	{ "SSU:ILA", "QSU:ILA", "VCR,PCN", "INP" },
	{ NULL, NULL, NULL, NULL },
};

static const struct setting th55lfv9[] = {
	{ "IMS:", "QMI", INPUTS ",DP1,YP1", "HM3" },
	{ "AVL:", "QAV", "000,060", "061,60" },
	{ "AMT:", "QAM", ONOFF },
	{ "VMT:", "QVM", ONOFF },
	{ "DAM:", "QAS", "AUZM,MOEX,WISC,UNSC,NM43", "FULL" },
	{ "VPC:BLT", "QPC:BLT", LEVEL },
	{ "AAC:AOV", "QAC:AOV", "000,060", "061" },
	{ "MDC:EXQ", "QDC:EXQ", "110101100,001010001", "111101100,110103100,110101101,100101100" },
	{ NULL, NULL, NULL, NULL },
};

static void check_values(struct __test_metadata *_metadata, const struct setting *setting,
			 bool taken)
{
	char values[256], request[128], reply[128], *rest = values, *value;

	snprintf(values, sizeof(values), "%s", taken ? setting->taken : setting->refused);
	while ((value = strsep(&rest, ","))) {
		snprintf(request, sizeof(request), "<%s%s>", setting->set, value);
		snprintf(reply, sizeof(reply), "<%.3s>", setting->set);
		ASK(request, taken ? reply : "<ER401>")
		TH_LOG("for %s", request);
		if (!taken)
			continue;
		snprintf(request, sizeof(request), "<%s>", setting->query);
		snprintf(reply, sizeof(reply), "<%s%s%s>", setting->query,
			 strchr(setting->query, ':') ? "" : ":", value);
		ASK(request, reply);
	}
}

static void check_list(struct __test_metadata *_metadata, const char *model,
		       const struct setting *setting)
{
	bench_start(model, NULL);
	for (; setting->set; setting++) {
		check_values(_metadata, setting, true);
		check_values(_metadata, setting, false);
	}
	SHOWS("count violations", "0");
}

TEST(th32ef1_settings)
{
	check_list(_metadata, "th-32ef1", th32ef1);
}

TEST(th55lfv9_settings)
{
	check_list(_metadata, "th-55lfv9", th55lfv9);
}

TEST(stx_bytes)
{
	static const uint8_t hdmi1[] = { 0x02, 0x49, 0x4d, 0x53, 0x3a, 0x48, 0x4d, 0x31, 0x03 };
	static const uint8_t reply[] = { 0x02, 0x49, 0x4d, 0x53, 0x03 };

	bench_start("th-55lfv9", NULL);
	sim_line_input(bench.line, bench.now, hdmi1, sizeof(hdmi1));
	bench_run(1300);
	ASSERT_EQ(sizeof(reply), bench.len);
	EXPECT_EQ(0, memcmp(reply, bench.bytes, sizeof(reply)));
	ASK("<PON>\r\n", "<PON>");
	SHOWS("last", "02 50 4F 4E 03");
	SHOWS("count stray", "2");
	ASK("<PON:>", "<ER401>");
	ASK("<QPW:1>", "<ER401>");
	ASK("<AD94:RAD:001:PON>", "<ER401>");
	ASK("<>", "<ER401>");
	ASK("<QP<QPW>", "<QPW:1>");
}

TEST(th32ef1_other_spellings)
{
	bench_start("th-32ef1", NULL);
	ASK("<AAC:BAS+20><QAC:BAS>", "<AAC><QAC:BAS020>");
	ASK("<AAC:MENDYN><AAC:MENAUT><QAC:MEN>", "<AAC><AAC><QAC:MENSTD>");
	ASK("<SSU:LNGITA><QSU:LNG>", "<SSU><QSU:LNGITL>");
	ASK("<VPC:PIC085><VPC:PICDEF><QPC:PIC>", "<VPC><VPC><QPC:PIC050>");
	ASK("<VWB:BGJ0001><QSP:WOB1><QSU:WOB><AVL:DEF>", "<ER401><ER401><ER401><ER401>");
	ASK("<TIM:PRG000><TIM:PRG210><QIM:PRG><QSP:KFN7>", "<ER401><ER401><ER401><ER401>");
	TELL("option quirk wide-clock");
	ASK("<DGE:CLK30><DGE:CLK030><QGE:CLK>", "<ER401><DGE><QGE:CLK030>");
	ASK("<DGE:DCL-05><QGE:DCL>", "<DGE><QGE:DCL-05>");
}

TEST(th32ef1_actions)
{
	bench_start("th-32ef1", NULL);
	ASK("<IMS><QMI><AMT><QAM><VMT><QVM><DAM>", "<IMS><QMI:HM2><AMT><QAM:1><VMT><QVM:1><ER401>");
	ASK("<AUU><AUU><AUD><QAV>", "<AUU><AUU><AUD><QAV:021>");
	SHOWS("count toggles", "6");
	ASK("<AOC:0><QAM><DDS><VDO>", "<AOC><QAM:0><DDS><VDO>");
	ASK("<ZOT:90><ZOT:91><ZOT:00>", "<ZOT><ER401><ZOT>");
	ASK("<RCM:1><RCM:01><RCM:2><RCM:111>", "<RCM><RCM><ER401><ER401>");
	ASK("<MDC:1><QDC:EXP>", "<MDC><QDC:EXP10101000000001>");
	ASK("<DGE:PSZ0001-0020003-004><QGE:HSZ><QGE:VPO>", "<DGE><QGE:HSZ-002><QGE:VPO0003>");
	ASK("<SSU:LCP02000><SSU:LRT><QSU:LCP>", "<SSU><SSU><QSU:LCP01024>");
	ASK("<UMP:NXT><IMS:UD1><UMP:NXT><UMP:PRE><UMP:RPY>", "<ER401><IMS><UMP><UMP><UMP>");
	ASK("<QGE:ASU><IMS:PC1><DGE:ASU1><QGE:ASU>", "<QGE:ASUOF><IMS><DGE><QGE:ASUNW>");
	bench_run(1000);
	ASK("<QGE:ASU>", "<QGE:ASUOK>");
}

TEST(th32ef1_reports)
{
	bench_start("th-32ef1", NULL);
	ASK("<QMN><QID><QRV>", "<QMN:32F16><QID:32.EF1.E><QRV:1.0000 EF1>");
	ASK("<QRV:STB><QRV:EEP><QSN>", "<QRV:STB01.00><QRV:EEP01.00><QSN:SIM-32EF1>");
	ASK("<QSS><QSS:STS><QID:DID>", "<QSS:00.00.00.00.00.00><QSS:STSNON><QID:DID001>");
	ASK("<QFR><QSF>", "<QFR:H067.50V060.00><QSF:1080p/60>");
	ASK("<QST:NSW><QST:NSE>", "<QST:NSW0><QST:NSE0>");
	ASK("<TIM:DAT201705260830><QIM:DAY><QIM:NOW>", "<TIM><QIM:DAYFRI><QIM:NOW00830>");
}

TEST(th55lfv9_actions)
{
	bench_start("th-55lfv9", NULL);
	ASK("<IMS:DV1><IMS><QMI><IMS><IMS><QMI>", "<IMS><IMS><QMI:YP1><IMS><IMS><QMI:PC1>");
	ASK("<DGE:ASU1><IMS><QMI><DGE:ASU1>", "<DGE><IMS><QMI:UD1><ER401>");
	ASK("<DAM:NM43><DAM><QAS>", "<DAM><DAM><QAS:AUZM>");
	ASK("<AVL:060><AUU><QAV><AVL:000><AUD><QAV>", "<AVL><AUU><QAV:060><AVL><AUD><QAV:000>");
	ASK("<VPC:BLT001><VPC:BLTDEF><QPC:BLT>", "<VPC><VPC><QPC:BLT070>");
	ASK("<MDC:EXQ103031005><MDC:EXQ102022004>", "<MDC><MDC>");
	ASK("<MDC:0><QDC:EXQ>", "<MDC><QDC:EXQ002021004>");
	ASK("<QRV><QSN><QST:SGS>", "<QRV:1.0000 LFV9><QSN:SIM-55LFV9><QST:SGS0>");
	TELL("set 1 signal absent");
	ASK("<QST:SGS>", "<QST:SGS1>");
}

#define A6_DONE "21 01 00 00 04 01 00 00 25"
#define A6_RANGE "21 01 00 00 04 01 00 01 24"
#define A6_REFUSED "21 01 00 00 04 01 00 03 26"

TEST(th55lfv5)
{
	static const char *const inputs[][3] = {
		{ "A6 01 00 00 00 07 01 AC 01 00 00 00 0C", "video", "01 75" },
		{ "A6 01 00 00 00 07 01 AC 03 00 00 00 0E", "component", "06 72" },
		{ "A6 01 00 00 00 07 01 AC 09 01 00 00 05", "dvi", "0B 7F" },
		{ "A6 01 00 00 00 07 01 AC 09 00 00 00 04", "hdmi1", "0A 7E" },
		{ "A6 01 00 00 00 07 01 AC 05 00 00 00 08", "vga", "08 7C" },
	};
	char reply[64];

	bench_start("th-55lfv5", NULL);
	ASK("A6 01 00 00 00 03 01 19 BC", "21 01 00 00 04 01 19 02 3E");
	ASK("A6 01 00 00 00 04 01 44 32 D4", A6_DONE);
	ASK("A6 01 00 00 00 03 01 45 E0", "21 01 00 00 04 01 45 32 52");
	ASK("A6 01 00 00 00 04 01 44 65 83", A6_RANGE);
	ASK("A6 01 00 00 00 03 01 3B 9E", "21 01 00 00 04 01 3B 00 1E");
	ASK("A6 01 00 00 00 04 01 3A 03 9B", A6_DONE);
	ASK("A6 01 00 00 00 04 01 3A 04 9C", A6_RANGE);
	SHOWS("get 1 aspect", "3");
	ASK("A6 01 00 00 00 03 01 19 BD", "21 01 00 00 04 01 00 04 21");
	ASK("A6 02 00 00 00 03 01 19 BF", "");
	ASK("A6 01 00 00 00 03 01 AD 08", A6_REFUSED);

	TELL("option quirk input-query,wide-volume");
	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++) {
		ASK(inputs[i][0], A6_DONE);
		SHOWS("get 1 input", inputs[i][1]);
		snprintf(reply, sizeof(reply), "21 01 00 00 05 01 AD FD %s", inputs[i][2]);
		ASK("A6 01 00 00 00 03 01 AD 08", reply);
	}
	TELL("set 1 volume 22");
	ASK("A6 01 00 00 00 03 01 45 E0", "21 01 00 00 05 01 45 16 16 61");

	ASK("A6 00 00 00 00 04 01 18 01 BA", "");
	ASK("A6 01 00 00 00 03 01 19 BC", "21 01 00 00 04 01 19 01 3D");
	ASK("A6 01 00 00 00 03 01 45 E0", A6_REFUSED);
	TELL("option quirk ascii-error");
	ASK("A6 01 00 00 00 03 01 45 E0", "45 52 52 4F 52");
	ASK("A6 01 00 00 00 04 01 18 02 B8", A6_DONE);
	SHOWS("get 1 power", "on");
}

TEST(gpo_ts)
{
	bench_start("gpo-ts", NULL);
	ASK("<001PWRWOFF0><001PWSR0000><001SGSR0000>", "<001PWR#OFF#><001PWS#OFF#><001SGS#000#>");
	ASK("<001VOSR0000><001PWRW0FF0><001PWRWOF0>", "<001VOSERROR><001PWRERROR><001PWRERROR>");
	ASK("<001PWRW-ON0><001PWSR0000><001SGSR0000>", "<001PWR#-ON#><001PWS#-ON#><001SGS#001#>");
	ASK("<001MINW-PC0><001MINWDVI0><001MINWHD20>", "<001MIN#-PC#><001MIN#DVI#><001MIN#HD2#>");
	ASK("<001MINWHD10><001MISR0000><001MINWHD30>", "<001MIN#HD1#><001MIS#HD1#><001MINERROR>");
	ASK("<001VOLW1000><001VOSR0000><001VOLW1010>", "<001VOL#100#><001VOS#100#><001VOLERROR>");
	ASK("<001RMTWSOU0><001RMTWLEF0><001RMTR0000>", "<001RMT#SOU#><001RMT#LEF#><001RMTERROR>");
	ASK("<001MISR0000><001VOSR0000><001RMTWRIG0>", "<001MIS#HD2#><001VOS#099#><001RMT#RIG#>");
	ASK("<001RMTWMEN0><001RMTWENT0><001RMTW-UP0>", "<001RMT#MEN#><001RMT#ENT#><001RMT#-UP#>");
	ASK("<001RMTWDOW0><001RMTWEXI0><001RMTWEXI1>", "<001RMT#DOW#><001RMT#EXI#><001RMTERROR>");
	SHOWS("get 1 key", "EXI");
	SHOWS("count toggles", "8");
	TELL("set 1 temperature 50");
	ASK("<001TPSR0000><001LUXR0000><001TPSW0500>", "<001TPS#050#><001LUX#0650><001TPSERROR>");
	ASK("<001FANW-ON0><001FANWAUT0><001FASR0000>", "<001FAN#-ON#><001FAN#AUT#><001FAS#AUT#>");
	ASK("<001TATW0510><001TASR0000><001TATW1010>", "<001TAT#051#><001TAS#051#><001TATERROR>");
	ASK("<001THYW0040><001THSR0000><001THYW1010>", "<001THY#004#><001THS#004#><001THYERROR>");
	ASK("<001DIMW1000><001DISR0000><001DIMW1010>", "<001DIM#100#><001DIS#100#><001DIMERROR>");
	ASK("<001ADCW-ON0><001ADSR0000><001ADCWAUT0>", "<001ADC#-ON#><001ADS#-ON#><001ADCERROR>");
	ASK("<001AMAW3000><001AMSR0000><001AMAW3001>", "<001AMA#3000><001AMS#3000><001AMAERROR>");
	ASK("<001ANAW0000><001ANSR0000><001ANAW3001>", "<001ANA#0000><001ANS#0000><001ANAERROR>");
	ASK("<001FANR0000><001DISR1000><002PWSR0000>", "<001FAN#AUT#><001DISERROR>");

	TELL("option quirk fallback-reads");
	ASK("<001FASR0000><001AMSR0000><001ANSR0000>", "<001FASERROR><001AMSERROR><001ANSERROR>");
	TELL("option quirk alternate-names");
	ASK("<001AMAR0000><001ANAR0000><001ADSR0000>", "<001AMS#3000><001ANS#0000><001ADC#-ON#>");
	TELL("set 1 power sleep");
	ASK("<001PWSR0000><001SGSR0000>", "<001PWS#DPM#><001SGS#003#>");
	ASK("<000VOLW0050><001VOSR0000>", "<001VOS#100#>");
	ASK("<000PWRWOFF0>", "");
	SHOWS("get 1 power", "off");
}

TEST_HARNESS_MAIN
