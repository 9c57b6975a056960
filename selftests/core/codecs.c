// SPDX-License-Identifier: GPL-2.0
/* The codecs against the vendors' own examples and captures from displays. */

#include "kselftest_harness.h"
#include <codec/codec.h>

#define T(literal)                                         \
	{                                                  \
		(const u8 *)(literal), sizeof(literal) - 1 \
	}
#define STX (&panel_codec_stx)
#define A6 (&panel_codec_a6)
#define GPO (&panel_codec_gpo)
#define NONE PANEL_ID_NONE

static u8 room[PANEL_PAYLOAD_MAX];

static const struct {
	const struct panel_codec *codec;
	int id;
	u32 flags;
	struct panel_span payload, frame;
} requests[] = {
	{ STX, NONE, 0, T("PON"), T("\x02\x50\x4f\x4e\x03") },
	{ STX, NONE, 0, T("IMS:HM1"), T("\x02\x49\x4d\x53\x3a\x48\x4d\x31\x03") },
	{ STX, 1, 0, T("QPW"), T("\002AD94;RAD:001;QPW\003") },
	{ STX, 100, 0, T("PON"), T("\002AD94;RAD:100;PON\003") },
	{ STX, PANEL_ID_ALL, 0, T("PON"), T("\002AD94;RAD:000;PON\003") },
	{ STX, 15, PANEL_CMD_SHORT_ADDRESS, T("QPW"), T("\002RAD:015;QPW\003") },
	{ A6, 1, 0, T("\x19"), T("\xa6\x01\x00\x00\x00\x03\x01\x19\xbc") },
	{ A6, 1, 0, T("\x18\x02"), T("\xa6\x01\x00\x00\x00\x04\x01\x18\x02\xb8") },
	{ A6, 1, 0, T("\x44\x32"), T("\xa6\x01\x00\x00\x00\x04\x01\x44\x32\xd4") },
	{ A6, 1, 0, T("\xac\x09\x00\x00\x00"),
	  T("\xa6\x01\x00\x00\x00\x07\x01\xac\x09\x00\x00\x00\x04") },
	{ A6, PANEL_ID_ALL, 0, T("\x18\x02"), T("\xa6\x00\x00\x00\x00\x04\x01\x18\x02\xb9") },
	{ GPO, 1, 0, T("PWRWOFF0"), T("\017001PWRWOFF0\r") },
	{ GPO, PANEL_ID_ALL, 0, T("PWRW-ON0"), T("\017000PWRW-ON0\r") },
};

static const struct reply {
	const struct panel_codec *codec;
	struct panel_span frame;
	enum panel_frame_kind kind;
	int id;
	struct panel_span payload;
} replies[] = {
	{ STX, T("\002IMS\003"), PANEL_FRAME_REPLY, NONE, T("IMS") },
	{ STX, T("\002AD94;RAD:001;QPW:1\003"), PANEL_FRAME_REPLY, 1, T("QPW:1") },
	{ STX, T("\002AD94;RAD001;QPW:1\003"), PANEL_FRAME_REPLY, 1, T("QPW:1") },
	{ STX, T("\002RAD:042;MDC\003"), PANEL_FRAME_REPLY, 42, T("MDC") },
	{ STX, T("\002ER401\003"), PANEL_FRAME_REFUSED, NONE, T("ER401") },
	{ STX, T("\002RAD:001;ER499\003"), PANEL_FRAME_REFUSED, 1, T("ER499") },
	{ A6, T("\x21\x01\x00\x00\x04\x01\x00\x00\x25"), PANEL_FRAME_DONE, 1, T("\0\0") },
	{ A6, T("\x21\x01\x00\x00\x04\x01\x00\x03\x26"), PANEL_FRAME_REFUSED, 1, T("\0\3") },
	{ A6, T("\x21\x01\x00\x00\x04\x01\x00\x04\x21"), PANEL_FRAME_RESEND, 1, T("\0\4") },
	{ A6, T("\x21\x01\x00\x00\x04\x01\x19\x02\x3e"), PANEL_FRAME_REPLY, 1, T("\x19\x02") },
	{ A6, T("\x21\x01\x00\x00\x05\x01\x45\x16\x16\x61"), PANEL_FRAME_REPLY, 1,
	  T("\x45\x16\x16") },
	{ A6, T("\xa6\x01\x00\x00\x00\x03\x01\x19\xbc"), PANEL_FRAME_REQUEST, 1, T("\x19") },
	{ A6, T("ERROR"), PANEL_FRAME_REFUSED, NONE, T("ERROR") },
	{ GPO, T("\017001PWR#-ON#\r"), PANEL_FRAME_REPLY, 1, T("PWR#-ON#") },
	{ GPO, T("\017001LUX#0650\r"), PANEL_FRAME_REPLY, 1, T("LUX#0650") },
	{ GPO, T("\017001PWRERROR\r"), PANEL_FRAME_REFUSED, 1, T("PWRERROR") },
	{ GPO, T("\017001PWSR0000\r"), PANEL_FRAME_REQUEST, 1, T("PWSR0000") },
};

/* The first whole frame in @bytes, taking what is unfinished as cut short. */
static struct panel_frame first_frame(const struct panel_codec *codec, struct panel_span bytes)
{
	while (bytes.len) {
		const struct panel_frame frame = panel_codec_scan(codec, bytes, room);
		const size_t skip = frame.len ? frame.len : 1;

		if (frame.kind > PANEL_FRAME_BAD)
			return frame;
		bytes = panel_span(bytes.data + skip, bytes.len - skip);
	}
	return panel_no_frame(PANEL_FRAME_JUNK, 0);
}

static bool is_reply(const struct reply *reply, struct panel_frame frame)
{
	return frame.kind == reply->kind && frame.id == reply->id &&
	       frame.len == reply->frame.len && panel_span_equal(frame.payload, reply->payload);
}

TEST(requests_are_the_manuals)
{
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++) {
		u8 out[PANEL_FRAME_MAX];
		const struct panel_frame frame =
			panel_codec_build(requests[i].codec, out, requests[i].id, requests[i].flags,
					  requests[i].payload);

		EXPECT_TRUE(panel_span_equal(panel_span(out, frame.len), requests[i].frame))
		TH_LOG("request %zu", i);
		EXPECT_TRUE(panel_span_equal(frame.payload, requests[i].payload));
	}
}

TEST(replies_are_understood_only_when_whole)
{
	for (const struct reply *r = replies; r < replies + ARRAY_SIZE(replies); r++) {
		EXPECT_TRUE(is_reply(r, panel_codec_scan(r->codec, r->frame, room)))
		TH_LOG("reply %td", r - replies);
		for (size_t len = 1; len < r->frame.len; len++)
			EXPECT_EQ(PANEL_FRAME_PARTIAL,
				  panel_codec_scan(r->codec, panel_span(r->frame.data, len), room)
					  .kind);
	}
}

TEST(a_reply_is_found_after_junk_and_a_cut_frame)
{
	for (const struct reply *r = replies; r < replies + ARRAY_SIZE(replies); r++) {
		for (size_t cut = 0; cut < r->frame.len - 1; cut++) {
			u8 bytes[128];
			u8 *end = panel_span_put(bytes, PANEL_TEXT("\x80\x80\x00\xff"));

			end = panel_span_put(end, panel_span(r->frame.data, cut));
			end = panel_span_put(end, r->frame);
			EXPECT_TRUE(
				is_reply(r, first_frame(r->codec, panel_span(bytes, end - bytes))))
			TH_LOG("reply %td cut at %zu", r - replies, cut);
		}
	}
}

TEST(no_flipped_bit_passes_the_a6_checksum)
{
	for (size_t bit = 0; bit < 72; bit++) {
		u8 bytes[] = { 0x21, 0x01, 0x00, 0x00, 0x04, 0x01, 0x45, 0x32, 0x52 };

		bytes[bit / 8] ^= BIT(bit % 8);
		EXPECT_EQ(0, first_frame(A6, panel_span(bytes, sizeof(bytes))).len);
	}
}

TEST(a_payload_cannot_hold_a_second_command)
{
	static const struct panel_span stx[] = {
		T("SSU:LDNa\003\002POF"),
		T("PON\r"),
		T("PON\n"),
		T("PON\0"),
		T("PON\x80"),
		T("RAD:002;POF"),
		T("AD94;RAD:002;POF"),
		T("PO"),
		T(""),
	};
	static const struct panel_span gpo[] = {
		T("PWRW\r\01700"),
		T("PWRWOFF"),
		T("PWRWOFF00"),
		T("PWR#OFF#"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(stx); i++)
		EXPECT_EQ(PANEL_PAYLOAD_INVALID, panel_codec_classify(STX, stx[i]));
	for (size_t i = 0; i < ARRAY_SIZE(gpo); i++)
		EXPECT_EQ(PANEL_PAYLOAD_INVALID, panel_codec_classify(GPO, gpo[i]));
	EXPECT_EQ(PANEL_PAYLOAD_COMMAND, panel_codec_classify(STX, PANEL_TEXT("SSU:LDNa;b:c")));
}

TEST(replies_pair_with_their_own_request)
{
	EXPECT_TRUE(panel_codec_answers(STX, PANEL_TEXT("VPC:PIC100"), PANEL_TEXT("VPC")));
	EXPECT_TRUE(panel_codec_answers(STX, PANEL_TEXT("VPC:PIC100"), PANEL_TEXT("VPC:PIC100")));
	EXPECT_FALSE(panel_codec_answers(STX, PANEL_TEXT("VPC:PIC100"), PANEL_TEXT("VPC:PIC050")));
	EXPECT_TRUE(panel_codec_answers(STX, PANEL_TEXT("QPC:PIC"), PANEL_TEXT("QPC:PIC100")));
	EXPECT_FALSE(panel_codec_answers(STX, PANEL_TEXT("QPC:PIC"), PANEL_TEXT("QPC:BLT100")));
	EXPECT_FALSE(panel_codec_answers(A6, PANEL_TEXT("\x45"), PANEL_TEXT("\x19\x02")));
	EXPECT_TRUE(panel_codec_answers(GPO, PANEL_TEXT("VOLW1000"), PANEL_TEXT("VOL#100#")));
	EXPECT_FALSE(panel_codec_answers(GPO, PANEL_TEXT("VOLW1000"), PANEL_TEXT("VOL#050#")));
	EXPECT_TRUE(panel_codec_answers(GPO, PANEL_TEXT("AMAW0400"), PANEL_TEXT("AMA#0400")));
	EXPECT_FALSE(panel_codec_answers(GPO, PANEL_TEXT("AMAW0400"), PANEL_TEXT("AMA#0401")));
}

/* A codec that returns whatever the test wants. */
static struct panel_frame lie;

static struct panel_frame scan_lie(const struct panel_codec *codec, struct panel_span bytes,
				   bool sent, u8 *to)
{
	(void)codec, (void)bytes, (void)sent, (void)to;
	return lie;
}

static struct panel_frame build_lie(const struct panel_codec *codec, u8 *out, int id, u32 flags,
				    struct panel_span payload)
{
	(void)codec, (void)out, (void)id, (void)flags, (void)payload;
	return lie;
}

TEST(a_bad_codec_is_not_believed)
{
	static u8 memory[3 * PANEL_FRAME_MAX];
	u8 *const at = memory + PANEL_FRAME_MAX;
	const struct {
		size_t arrived;
		struct panel_frame frame;
	} lies[] = {
		{ PANEL_FRAME_MAX, { PANEL_FRAME_PARTIAL, 0, 1, { at, 1 }, {} } },
		{ 9, { PANEL_FRAME_JUNK, 0, 1, { at, 1 }, {} } },
		{ 9, { PANEL_FRAME_BAD, 10, 1, { at, 1 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 0, 1, { at, 1 }, {} } },
		{ 9, { PANEL_FRAME_REPLY, 10, 1, { at, 1 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { at, 0 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { at - 1, 2 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { at + 4, 2 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { at + 6, 1 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { NULL, 1 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { at + 1, SIZE_MAX }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, -3, { at, 1 }, {} } },
		{ 9, { PANEL_FRAME_LAST + 1, 5, 1, { at, 1 }, {} } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { room, 2 }, { at + 4, 2 } } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { room + 1, PANEL_PAYLOAD_MAX }, { at, 2 } } },
		{ 9, { PANEL_FRAME_REQUEST, 5, 1, { room, 2 }, {} } },
		{ 290, { PANEL_FRAME_REQUEST, 290, 1, { at, PANEL_PAYLOAD_MAX + 1 }, {} } },
		{ 400, { PANEL_FRAME_REQUEST, PANEL_FRAME_MAX + 1, 1, { at, 1 }, {} } },
	};
	struct panel_codec_ops ops = *STX->ops;
	struct panel_codec liar = *STX;
	struct panel_frame seen;

	ops.scan = scan_lie;
	ops.build = build_lie;
	liar.ops = &ops;
	for (size_t i = 0; i < ARRAY_SIZE(lies); i++) {
		lie = lies[i].frame;
		seen = panel_codec_scan(&liar, panel_span(at, lies[i].arrived), room);
		EXPECT_TRUE(seen.kind == PANEL_FRAME_BAD && seen.len == 1 && !seen.payload.len)
		TH_LOG("scan, lie %zu", i);
		seen = panel_codec_build(&liar, at, 1, 0, PANEL_TEXT("PON"));
		EXPECT_TRUE(seen.kind == PANEL_FRAME_BAD && !seen.len)
		TH_LOG("build, lie %zu", i);
	}

	/* Junk has no payload, whatever the codec says. */
	lie = panel_frame(PANEL_FRAME_JUNK, 3, 1, panel_span(NULL, 999));
	EXPECT_EQ(0, panel_codec_scan(&liar, panel_span(at, 9), room).payload.len);
	lie = panel_frame(PANEL_FRAME_REQUEST, 5, 1, panel_span(at + 1, 4));
	EXPECT_EQ(5, panel_codec_scan(&liar, panel_span(at, 9), room).len);
	EXPECT_EQ(5, panel_codec_build(&liar, at, 1, 0, PANEL_TEXT("PON")).len);
	EXPECT_EQ(0, panel_codec_build(&liar, at, 1, 0, PANEL_TEXT("PON\003")).len);
}

TEST_HARNESS_MAIN
