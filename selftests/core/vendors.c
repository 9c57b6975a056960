// SPDX-License-Identifier: GPL-2.0
/*
 * Other vendors' protocols as framing files, against the bytes in their
 * documents and captures; a few replies are made up from a description. Those that no model uses yet are in framings/.
 */

#include "kselftest_harness.h"
#include <disp_framing.h>
#include <libdisp.h>

#define T(literal)                                         \
	{                                                  \
		(const u8 *)(literal), sizeof(literal) - 1 \
	}
#define NONE PANEL_ID_NONE
#define ALL PANEL_ID_ALL
#define NEC(header, body, bcc) T("\001" header "\002" body "\003" bcc "\r")

static u8 room[PANEL_PAYLOAD_MAX];

static const struct request {
	const char *protocol;
	int id;
	struct panel_span payload, frame;
} requests[] = {
	{ "mdc", 1, T("\x11\x01"), T("\xaa\x11\x01\x01\x01\x14") },
	{ "mdc", ALL, T("\x11\x00"), T("\xaa\x11\xfe\x01\x00\x10") },
	{ "mdc", 0, T("\x00"), T("\xaa\x00\x00\x00\x00") },
	{ "mdc", 0, T("\x83"), T("\xaa\x83\x00\x00\x83") },
	{ "lg", 0, T("ka FF"), T("ka 00 FF\r") },
	{ "lg", 1, T("sn 0c ff"), T("sn 01 0c ff\r") },
	{ "lg", 1, T("xb ff"), T("xb 01 ff\r") },
	{ "lg", 10, T("ka 01"), T("ka 0a 01\r") },
	{ "nec", 1, T("A01D6"), NEC("0A0A06", "01D6", "\x74") },
	{ "nec", 1, T("E00620032"), NEC("0A0E0A", "00620032", "\x71") },
	{ "nec", 1, T("C0060"), NEC("0A0C06", "0060", "\x03") },
	{ "nec", 1, T("E008D0002"), NEC("0A0E0A", "008D0002", "\x0a") },
	{ "nec", ALL, T("A01D6"), NEC("0*0A06", "01D6", "\x1f") },
	{ "sicp", 1, T("\x19"), T("\x05\x01\x00\x19\x1d") },
	{ "sicp", 1, T("\xac\x0d\x09\x01\x00"), T("\x09\x01\x00\xac\x0d\x09\x01\x00\xa1") },
	{ "sicp-old", 1, T("\x19"), T("\x04\x01\x19\x1c") },
	{ "sony", NONE, T("\x00\x01"), T("\x8c\x00\x00\x02\x01\x8f") },
	{ "sony", NONE, T("\x02\x04\x01"), T("\x8c\x00\x02\x03\x04\x01\x96") },
	{ "sony", NONE, T("\x00"), T("\x83\x00\x00\xff\xff\x81") },
	{ "sony-ip", NONE, T("EINPT"), T("*SEINPT################\n") },
	{ "sony-ip", NONE, T("CVOLU0000000000000029"), T("*SCVOLU0000000000000029\n") },
	{ "sharp-pn", NONE, T("VOLM0030"), T("VOLM0030\r") },
	{ "sharp-pn", NONE, T("MPOS010097"), T("MPOS010097\r") },
	{ "sharp-aquos", NONE, T("POWR?   "), T("POWR?   \r") },
	{ "pjlink", NONE, T("1POWR ?"), T("%1POWR ?\r") },
	{ "viewsonic", 1, T("s!001"), T("801s!001\r") },
	{ "viewsonic", ALL, T("s5050"), T("899s5050\r") },
	{ "benq", 1, T("gl000"), T("801gl000\r") },
	{ "epson", NONE, T("PWR ON"), T("PWR ON\r") },
	{ "optoma", 0, T("124 1"), T("~00124 1\r") },
};

/* Each answers @request, and not @other; either may be empty. */
static const struct reply {
	const char *protocol;
	struct panel_span frame;
	enum panel_frame_kind kind;
	int id;
	struct panel_span payload, request, other;
} replies[] = {
	{ "mdc", T("\xaa\xff\x00\x05\x41\x83\x00\x06\x86\x54"), PANEL_FRAME_REPLY, 0,
	  T("\x41\x83\x00\x06\x86"), T("\x83"), T("\x41") },
	{ "mdc", T("\xaa\xff\x03\x09\x41\x00\x01\x14\x00\x22\x01\x00\x00\x84"), PANEL_FRAME_REPLY,
	  3, T("\x41\x00\x01\x14\x00\x22\x01\x00\x00"), T("\x00"), T("\x11") },
	{ "mdc", T("\xaa\xff\x00\x03\x4e\x71\x01\xc2"), PANEL_FRAME_REFUSED, 0, T("\x4e\x71\x01"),
	  T("\x71\x01"), T("\x12\x01") },
	/* The start byte as data: a wall of 10 by 10. */
	{ "mdc", T("\xaa\xff\x01\x04\x41\x89\xaa\x01\x79"), PANEL_FRAME_REPLY, 1,
	  T("\x41\x89\xaa\x01"), T("\x89"), T("\x84") },
	{ "mdc", T("\xaa\xff\x00\x04\x41\xc7\x81\x04\x90"), PANEL_FRAME_REPLY, 0,
	  T("\x41\xc7\x81\x04"), T("\xc7\x81"), T("\xc7\x82") },
	{ "lg", T("a 00 OK01x"), PANEL_FRAME_REPLY, 0, T("a OK01"), T("ka FF"), T("ka 00") },
	{ "lg", T("x 01 OK01x"), PANEL_FRAME_REPLY, 1, T("x OK01"), T("dx ff"), T("xb ff") },
	{ "lg",
	  T("x 3e8 OK31303030x"),
	  PANEL_FRAME_REPLY,
	  1000,
	  T("x OK31303030"),
	  T("jx ff"),
	  {} },
	{ "lg", T("b 00 NGffx"), PANEL_FRAME_REFUSED, 0, T("b NGff"), T("xb ff"), T("kf ff") },
	{ "lg", T("n 01 OK0c05x"), PANEL_FRAME_REPLY, 1, T("n OK0c05"), T("sn 0C ff"),
	  T("sn a9 ff") },
	{ "lg", T("v 01 OK3735554835462d484ax"), PANEL_FRAME_REPLY, 1, T("v OK3735554835462d484a"),
	  T("fv ff"), T("sv 02 ff") },
	{ "lg",
	  T("n 01 OK82 192168000010 255255255000x"),
	  PANEL_FRAME_REPLY,
	  1,
	  T("n OK82 192168000010 255255255000"),
	  T("sn 82 ff"),
	  {} },
	{ "nec", NEC("00AD12", "0000D60000040001", "\x70"), PANEL_FRAME_REPLY, 1,
	  T("0000D60000040001"), T("C00D6"), T("C0060") },
	{ "nec", NEC("00AF12", "0000600000820012", "\x0a"), PANEL_FRAME_REPLY, 1,
	  T("0000600000820012"), T("E00600012"), T("E00620012") },
	/* The capture for HDMI with another value, whose checksum is CR. */
	{ "nec",
	  NEC("00AD12", "0000600000800015", "\r"),
	  PANEL_FRAME_REPLY,
	  1,
	  T("0000600000800015"),
	  T("C0060"),
	  {} },
	{ "nec", NEC("00AB0E", "00C203D60001", "\x76"), PANEL_FRAME_REPLY, 1, T("00C203D60001"),
	  T("AC203D60001"), T("AC203D60004") },
	{ "nec", NEC("00AB04", "BE", "\x01"), PANEL_FRAME_BUSY, 1, T("BE"), T("C00D6"), {} },
	{ "sicp", T("\x06\x01\x01\x19\x02\x1d"), PANEL_FRAME_REPLY, 1, T("\x19\x02"), T("\x19"),
	  T("\x45") },
	{ "sicp",
	  T("\x06\x01\x00\x00\x06\x01"),
	  PANEL_FRAME_DONE,
	  1,
	  T("\x00\x06"),
	  T("\x18\x02"),
	  {} },
	{ "sicp",
	  T("\x06\x01\x00\x00\x18\x1f"),
	  PANEL_FRAME_REFUSED,
	  1,
	  T("\x00\x18"),
	  T("\x45"),
	  {} },
	{ "sicp-old",
	  T("\x05\x01\x19\x02\x1f"),
	  PANEL_FRAME_REPLY,
	  1,
	  T("\x19\x02"),
	  T("\x19"),
	  {} },
	{ "sony", T("\x70\x00\x70"), PANEL_FRAME_REPLY, NONE, T("\x00"), T("\x00\x01"), T("\x00") },
	{ "sony", T("\x70\x01\x71"), PANEL_FRAME_REFUSED, NONE, T("\x01"), T("\x05\x01\xff"), {} },
	{ "sony", T("\x70\x03\x73"), PANEL_FRAME_REFUSED, NONE, T("\x03"), T("\x05"), {} },
	{ "sony", T("\x70\x04\x74"), PANEL_FRAME_RESEND, NONE, T("\x04"), T("\x05"), {} },
	{ "sony", T("\x70\x00\x03\x04\x01\x78"), PANEL_FRAME_REPLY, NONE, T("\x00\x04\x01"),
	  T("\x02"), T("\x02\x04\x01") },
	{ "sony-ip", T("*SAINPT0000000100000001\n"), PANEL_FRAME_REPLY, NONE,
	  T("AINPT0000000100000001"), T("EINPT"), T("EPOWR") },
	{ "sony-ip", T("*SAINPTFFFFFFFFFFFFFFFF\n"), PANEL_FRAME_REFUSED, NONE,
	  T("AINPTFFFFFFFFFFFFFFFF"), T("EINPT"), T("EPOWR") },
	{ "sony-ip",
	  T("*SNAMUT0000000000000001\n"),
	  PANEL_FRAME_REPLY,
	  NONE,
	  T("NAMUT0000000000000001"),
	  {},
	  T("EAMUT") },
	{ "sharp-pn", T("WAIT\r\n"), PANEL_FRAME_WAIT, NONE, T("WAIT"), T("POWR0001"), {} },
	{ "sharp-pn", T("OK 002\r\n"), PANEL_FRAME_DONE, NONE, T("OK"), T("POWR0001"), {} },
	{ "sharp-pn", T("1 001\r\n"), PANEL_FRAME_REPLY, NONE, T("1"), T("POWR   ?"),
	  T("POWR0001") },
	{ "sharp-pn", T("LOCKED\r\n"), PANEL_FRAME_REFUSED, NONE, T("LOCKED"), T("VOLM0030"), {} },
	{ "sharp-aquos", T("LE831E\r"), PANEL_FRAME_REPLY, NONE, T("LE831E"), T("MNRD1   "), {} },
	{ "sharp-aquos", T("ERR\r"), PANEL_FRAME_REFUSED, NONE, T("ERR"), T("VOLM?   "), {} },
	{ "pjlink", T("%1powr=0\r"), PANEL_FRAME_REPLY, NONE, T("1POWR=0"), T("1POWR ?"),
	  T("1POWR 1") },
	{ "pjlink", T("%1name=Optoma UHD\r"), PANEL_FRAME_REPLY, NONE, T("1NAME=Optoma UHD"),
	  T("1NAME ?"), T("1INF1 ?") },
	{ "pjlink",
	  T("%1NAME=Caf\xc3\xa9\r"),
	  PANEL_FRAME_REPLY,
	  NONE,
	  T("1NAME=Caf\xc3\xa9"),
	  T("1NAME ?"),
	  {} },
	{ "pjlink", T("%1POWR=OK\r"), PANEL_FRAME_DONE, NONE, T("1POWR=OK"), T("1POWR 1"),
	  T("1INPT 31") },
	{ "pjlink", T("%1INPT=ERR3\r"), PANEL_FRAME_BUSY, NONE, T("1INPT=ERR3"), T("1INPT 31"),
	  T("1POWR 1") },
	{ "viewsonic", T("401+\r"), PANEL_FRAME_DONE, 1, T("+"), T("s!001"), {} },
	{ "viewsonic", T("801rf050\r"), PANEL_FRAME_REPLY, 1, T("rf050"), T("gf000"), T("gl000") },
	{ "viewsonic",
	  T("201r4IFP6550\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\r"),
	  PANEL_FRAME_REPLY,
	  1,
	  T("r4IFP6550"),
	  T("g4000"),
	  {} },
	{ "benq", T("401-\r"), PANEL_FRAME_REFUSED, 1, T("-"), T("s!002"), {} },
	{ "benq", T("801r\261001\r"), PANEL_FRAME_REPLY, 1, T("r\261001"), T("g\261000"), {} },
	{ "epson", T(":"), PANEL_FRAME_DONE, NONE, T(":"), T("PWR ON"), {} },
	{ "epson", T("PWR=01\r:"), PANEL_FRAME_REPLY, NONE, T("PWR=01"), T("PWR?"), T("VOL?") },
	{ "epson", T("ERR\r:"), PANEL_FRAME_REFUSED, NONE, T("ERR"), T("VOL?"), {} },
	{ "optoma", T("P\r"), PANEL_FRAME_DONE, NONE, T("P"), T("00 1"), {} },
	{ "optoma", T("Ok1\r"), PANEL_FRAME_REPLY, NONE, T("Ok1"), T("124 1"), {} },
	{ "optoma", T("INFO1\r"), PANEL_FRAME_REPLY, NONE, T("INFO1"), {}, T("124 1") },
};

/* It lasts until the next call. */
static const struct panel_codec *load(const char *name)
{
	static struct disp_framing framing;
	const struct panel_codec *codec;

	/* Stands for the second of that protocol's two framings. */
	if (!strcmp(name, "sicp-old"))
		return load("sicp")->other;
	if (!disp_protocol_load(name, "selftests/core/framings/any.model", &framing, &codec))
		return codec;
	fprintf(stderr, "# %s\n", disp_error_message());
	exit(1);
}

static bool is_reply(const struct reply *reply, struct panel_frame frame)
{
	return frame.kind == reply->kind && frame.id == reply->id &&
	       frame.len == reply->frame.len && panel_span_equal(frame.payload, reply->payload);
}

/* Whether @reply is among the frames in @bytes, taking what is unfinished as cut short. */
static bool holds(const struct panel_codec *codec, struct panel_span bytes,
		  const struct reply *reply)
{
	while (bytes.len) {
		const struct panel_frame frame = panel_codec_scan(codec, bytes, room);
		const size_t skip = frame.len ? frame.len : 1;

		if (is_reply(reply, frame))
			return true;
		bytes = panel_span(bytes.data + skip, bytes.len - skip);
	}
	return false;
}

TEST(requests_are_the_vendors)
{
	for (const struct request *r = requests; r < requests + ARRAY_SIZE(requests); r++) {
		const struct panel_codec *codec = load(r->protocol);
		u8 out[PANEL_FRAME_MAX];
		struct panel_frame frame = panel_codec_build(codec, out, r->id, 0, r->payload);

		EXPECT_TRUE(panel_span_equal(panel_span(out, frame.len), r->frame))
		TH_LOG("request %td, %s", r - requests, r->protocol);
		frame = panel_codec_scan_sent(codec, r->frame, room);
		EXPECT_TRUE(frame.id == r->id && panel_span_equal(frame.payload, r->payload))
		TH_LOG("request %td, %s", r - requests, r->protocol);
	}
}

TEST(replies_are_understood_only_when_whole)
{
	for (const struct reply *r = replies; r < replies + ARRAY_SIZE(replies); r++) {
		const struct panel_codec *codec = load(r->protocol);

		EXPECT_TRUE(is_reply(r, panel_codec_scan(codec, r->frame, room)))
		TH_LOG("reply %td, %s", r - replies, r->protocol);
		for (size_t len = 1; len < r->frame.len; len++) {
			EXPECT_EQ(
				PANEL_FRAME_PARTIAL,
				panel_codec_scan(codec, panel_span(r->frame.data, len), room).kind)
			TH_LOG("reply %td, %s", r - replies, r->protocol);
		}
	}
}

TEST(replies_pair_with_their_own_request)
{
	for (const struct reply *r = replies; r < replies + ARRAY_SIZE(replies); r++) {
		const struct panel_codec *codec = load(r->protocol);

		EXPECT_TRUE(!r->request.len || panel_codec_answers(codec, r->request, r->payload))
		TH_LOG("reply %td, %s", r - replies, r->protocol);
		EXPECT_FALSE(r->other.len && panel_codec_answers(codec, r->other, r->payload))
		TH_LOG("reply %td, %s", r - replies, r->protocol);
	}
}

TEST(a_reply_is_found_after_a_stray_byte_and_after_an_echo)
{
	for (const struct reply *r = replies; r < replies + ARRAY_SIZE(replies); r++) {
		const struct panel_codec *codec = load(r->protocol);
		u8 bytes[2 * PANEL_FRAME_MAX] = { 0 };
		size_t len = 1;

		/* An echo and Epson's bare prompt make one reply, as nothing can show. */
		for (int round = 0; round < (r->frame.len == 1 ? 1 : 2); round++) {
			panel_span_put(bytes + len, r->frame);
			EXPECT_TRUE(holds(codec, panel_span(bytes, len + r->frame.len), r))
			TH_LOG("reply %td, %s, round %d", r - replies, r->protocol, round);
			len = panel_codec_build(codec, bytes, codec->unaddressed ? NONE : 1, 0,
						r->request)
				      .len;
		}
	}
}

TEST(samsung_and_lg_replies_are_found_after_a_cut_frame)
{
	for (const struct reply *r = replies; r < replies + ARRAY_SIZE(replies); r++) {
		if (strcmp(r->protocol, "mdc") != 0 && strcmp(r->protocol, "lg") != 0)
			continue;
		for (size_t cut = 1; cut < r->frame.len - 1; cut++) {
			u8 bytes[2 * PANEL_FRAME_MAX];
			u8 *end = panel_span_put(bytes, panel_span(r->frame.data, cut));

			/* Here the cut one may go on with a blank, or ends at the next one's x. */
			if (memmem(r->frame.data, cut, "OK82", 4))
				continue;
			if (r->frame.data[0] == 'x' && cut > (size_t)strlen("x 01 O"))
				continue;
			end = panel_span_put(end, r->frame);
			EXPECT_TRUE(holds(load(r->protocol), panel_span(bytes, end - bytes), r))
			TH_LOG("reply %td cut at %zu", r - replies, cut);
		}
	}
}

TEST(no_flipped_bit_passes_a_checksum)
{
	for (const struct reply *r = replies; r < replies + ARRAY_SIZE(replies); r++) {
		const struct panel_codec *codec = load(r->protocol);

		for (size_t bit = 0; codec->checksummed && bit < 8 * r->frame.len; bit++) {
			u8 bytes[PANEL_FRAME_MAX];

			panel_span_put(bytes, r->frame);
			bytes[bit / 8] ^= BIT(bit % 8);
			EXPECT_GE(
				PANEL_FRAME_BAD,
				panel_codec_scan(codec, panel_span(bytes, r->frame.len), room).kind)
			TH_LOG("reply %td, bit %zu", r - replies, bit);
		}
	}
	EXPECT_TRUE(load("mdc")->checksummed);
	EXPECT_FALSE(load("lg")->checksummed);
}

TEST(a_payload_cannot_end_its_frame_or_change_its_address)
{
	static const struct request refused[] = {
		{ "lg", 1, T("ka 01\rka 02 00"), {} },
		{ "lg", 1, T("ka1 00"), {} },
		{ "lg", 1, T("ka"), {} },
		{ "lg", NONE, T("ka 01"), {} },
		{ "mdc", 1, T("\xff\x41\x11"), {} },
		{ "mdc", 254, T("\x11\x00"), {} },
		{ "sony-ip", NONE, T("CVOLU000000000000002\n"), {} },
		{ "pjlink", NONE, T("1POWR ?\r%1POWR 0"), {} },
		{ "pjlink", 1, T("1POWR ?"), {} },
		{ "optoma", 1, T("00 1~0200 0"), {} },
		{ "benq", ALL, T("s!001"), {} },
	};

	for (const struct request *r = refused; r < refused + ARRAY_SIZE(refused); r++) {
		u8 out[PANEL_FRAME_MAX];

		EXPECT_EQ(0, panel_codec_build(load(r->protocol), out, r->id, 0, r->payload).len)
		TH_LOG("request %td", r - refused);
	}
}

TEST_HARNESS_MAIN
