// SPDX-License-Identifier: GPL-2.0
/* What panelctl raw makes of a whole frame. The frames are those of the manuals. */
#include <errno.h>

#include "kselftest_harness.h"

#include "client/unframe.h"

struct row {
	const char *model;
	int id;
	const char *text;
	/* The payload, or a part of the error. */
	const char *wanted;
};

#define STX(text, wanted)                               \
	{                                               \
		"th-32ef1", PANEL_ID_NONE, text, wanted \
	}
#define A6(text, wanted)                     \
	{                                    \
		"th-55lfv5", 1, text, wanted \
	}
#define GPO(text, wanted)                 \
	{                                 \
		"gpo-ts", 1, text, wanted \
	}

#define MDC(text, wanted)                      \
	{                                      \
		"samsung-mdc", 1, text, wanted \
	}
#define LG(text, wanted)                      \
	{                                     \
		"lg-signage", 1, text, wanted \
	}

static int parse(const struct row *row, char *out, size_t size)
{
	struct disp_payload payload;
	struct disp_model *model;
	int err = disp_model_load(row->model, &model);

	if (err)
		return err;
	err = unframe(model, row->id, row->text, &payload);
	if (err)
		snprintf(out, size, "%s", disp_error_message());
	else
		disp_payload_format(model->protocol, payload.data, payload.len, out, size);
	disp_model_free(model);
	return err;
}

TEST(the_payload_is_found_in_any_spelling)
{
	static const struct row rows[] = {
		A6("A6 01 00 00 00 04 01 18 01 BB", "18 01"),
		A6("a60100000004011801bb", "18 01"),
		{ "philips-sicp", 1, "06 01 00 18 02 1D", "18 02" },
		{ "philips-sicp", 1, "05 01 18 02 1E", "18 02" },
		{ "philips-sicp", 1, "04 01 19 1C", "19" },
		A6("0xA6, 0x01, 0x00, 0x00, 0x00, 0x04, 0x01, 0x18, 0x01, 0xBB", "18 01"),
		A6("b'\\xa6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x01\\xbb'", "18 01"),
		A6("A6h 01h 00h 00h 00h 04h 01h 18h 01h BBh", "18 01"),
		A6("$A6$01$00$00$00$04$01$18$01$BB$0D", "18 01"),
		A6("A6-01-00-00-00-04-01-18-01-BB", "18 01"),
		{ "th-55lfv5", PANEL_ID_ALL, "A6 00 00 00 00 04 01 18 01 BA", "18 01" },
		MDC("AA 11 01 01 01 14", "11 01"),
		{ "samsung-mdc", 0, "AA 00 00 00 00", "00" },
		{ "samsung-mdc", PANEL_ID_ALL, "AA 11 FE 01 00 10", "11 00" },
		LG("ka 01 ff", "ka ff"),
		LG("sn 01 0c ff", "sn 0c ff"),
		LG("zz 01 05\\r", "zz 05"),
		LG("zz 01 05<CR>", "zz 05"),
		LG("6B 61 20 30 31 20 30 30 0D", "ka 00"),
		{ "lg-signage", PANEL_ID_ALL, "ka 00 01", "ka 01" },
		STX("02 50 4F 4E 03", "PON"),
		STX("\002PON\003", "PON"),
		STX("\\x02AVL:003\\x03", "AVL:003"),
		STX("\\x02PON\\x03\\r\\n", "PON"),
		STX("\\002PON\\003", "PON"),
		STX("<STX>PON<ETX>", "PON"),
		STX("[stx] PON [etx]", "PON"),
		STX("STX PON ETX", "PON"),
		STX("(02)PON(03)", "PON"),
		STX("02 PON 03", "PON"),
		STX("0x02 PON 0x03", "PON"),
		STX("^BPON^C", "PON"),
		STX("<PON>", "PON"),
		{ "th-55lfv9", 1, "<STX>AD94;RAD:001;QPW<ETX>", "QPW" },
		{ "th-55lfv9", 1, "<RAD:001;QPW>", "QPW" },
		{ "th-55lfv9", 7, "<QPW>", "QPW" },
		GPO("0F 30 30 31 50 57 53 52 30 30 30 30 0D", "PWSR0000"),
		GPO("\\x0f001PWSR0000\\r", "PWSR0000"),
		GPO("\017001PWSR0000\r", "PWSR0000"),
		GPO("<0F>001PWSR0000<CR>", "PWSR0000"),
		/* These are payloads already. */
		A6("18 01", "18 01"),
		A6("A6 01", "A6 01"),
		MDC("11 01", "11 01"),
		LG("ka 01", "ka 01"),
		LG("dd 22", "dd 22"),
		LG("fx 01 1e 00", "fx 01 1e 00"),
		STX("ADC", "ADC"),
		STX("STX:1", "STX:1"),
		STX("SSU:LDN<02>", "SSU:LDN<02>"),
		GPO("SIGR0000", "SIGR0000"),
	};
	char got[DISP_MESSAGE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_EQ(0, parse(&rows[i], got, sizeof(got)));
		EXPECT_STREQ(rows[i].wanted, got)
		TH_LOG("from %s", rows[i].text);
	}
}

TEST(a_frame_that_cannot_be_meant_is_refused)
{
	static const struct row rows[] = {
		A6("A6 01 00 00 00 04 01 18 01 BC", "checksum"),
		A6("A6 01 00 00 00 04 01 18 01", "length"),
		A6("A6 01 00 00 04 01 18 01 BB", "header"),
		A6("A6 02 00 00 00 04 01 18 01 B8", "for ID 2, and this display has ID 1"),
		A6("A6 00 00 00 00 04 01 18 01 BA", "for all displays"),
		A6("21 01 00 00 04 01 45 14 74", "reply"),
		A6("A6 01 00 00 00 03 01 19 BC A6 01 00 00 00 03 01 19 BC", "one at a time"),
		A6("A6 01 00 00 00 0C 01 A6 01 00 00 00 04 01 18 01 BB AA", "within a frame"),
		A6("02 50 4F 4E 03", "whole stx frame"),
		{ "th-55lfv5", PANEL_ID_ALL, "A6 01 00 00 00 04 01 18 01 BB", "reaches all" },
		STX("A6 01 00 00 00 04 01 18 01 BB", "whole a6 frame"),
		STX("<AD94;RAD:002;POF>", "its payload alone is 'POF'"),
		STX("\\x02AVL:003", "lacks the end"),
		STX("02 AVL:003", "lacks the end"),
		MDC("AA 11 01 01 01 15", "checksum"),
		MDC("AA 11 00 01 00 12", "for ID 0, and this display has ID 1"),
		MDC("AA FF 01 03 41 11 01 56", "reply"),
		LG("ka 02 00", "for ID 2"),
		LG("ka 01 01\rka 02 00\r", "one at a time"),
		STX("02 50 4F 4E", "form"),
		STX("\002QPW\003\002POF\003", "one at a time"),
		STX("\\x02QPW\\x03\\x02POF\\x03", "one at a time"),
		STX("<STX>QPW<ETX><STX>POF<ETX>", "one at a time"),
		STX("<QPW><POF>", "one at a time"),
		GPO("\\x0f002PWSR0000\\x0d", "for ID 2"),
		GPO("\\x0f001PWSR000\\x0d", "form"),
	};
	char got[DISP_MESSAGE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_EQ(-EINVAL, parse(&rows[i], got, sizeof(got)));
		EXPECT_NE(NULL, strstr(got, rows[i].wanted))
		TH_LOG("from %s: %s", rows[i].text, got);
	}
}

TEST_HARNESS_MAIN
