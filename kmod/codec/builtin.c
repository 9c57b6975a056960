// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The tables that an attach call may name without bringing them. A test holds
 * them equal to a6.framing and gpo.framing, which explain them.
 */

#include "table.h"

/* clang-format off */
#define FIXED(kind, text) { .type = (kind), .bytes = { sizeof(text) - 1, { text } } }
#define LITERAL(text) FIXED(PANEL_PART_LITERAL, text)
#define PAYLOAD(least, most) { .type = PANEL_PART_PAYLOAD, .min = (least), .max = (most) }
#define RAW(kind, plus) \
	{ .type = (kind), .encoding = PANEL_ENCODING_BINARY, .min = 1, .max = 1, .offset = (plus) }

#define IS(byte) (PANEL_CELL_BYTE | (byte))
#define SAME(place) (PANEL_CELL_REQUEST | (place))
#define ANY PANEL_CELL_ANY
#define REST PANEL_CELL_REST

#define A6_FORM(start, zeros) { { \
	LITERAL(start), RAW(PANEL_PART_ADDRESS, 0), LITERAL(zeros), RAW(PANEL_PART_LENGTH, 2), \
	LITERAL("\x01"), PAYLOAD(1, 37), RAW(PANEL_PART_XOR, 0) } }

static const struct panel_framing a6_table = {
	.flags = PANEL_FRAMING_BINARY | PANEL_FRAMING_BROADCAST,
	.min_id = 1,
	.max_id = 255,
	.requests = { A6_FORM("\xa6", "\0\0\0") },
	.replies = { A6_FORM("\x21", "\0\0"), { { FIXED(PANEL_PART_KEYWORD, "ERROR") } } },
	.rules = {
		{ PANEL_RULE_DONE, .reply = { IS(0), IS(0) } },
		{ PANEL_RULE_REFUSED, .reply = { IS(0), IS(1) } },
		{ PANEL_RULE_REFUSED, .reply = { IS(0), IS(2) } },
		{ PANEL_RULE_RESEND, .reply = { IS(0), IS(4) } },
		{ PANEL_RULE_REFUSED, .reply = { IS(0), ANY } },
		{ PANEL_RULE_REFUSED, .reply = { IS('E'), IS('R'), IS('R'), IS('O'), IS('R') } },
		{ PANEL_RULE_ANSWER, .reply = { SAME(0), REST } },
	},
};

#define GPO_FORM { { \
	LITERAL("\x0f"), { .type = PANEL_PART_ADDRESS, .min = 3, .max = 3 }, PAYLOAD(8, 8), \
	FIXED(PANEL_PART_END, "\r") } }
#define GPO_MODE(mode) { ANY, ANY, ANY, IS(mode), REST }
#define GPO_REPLY(...) { SAME(0), SAME(1), SAME(2), IS('#'), __VA_ARGS__ }

static const struct panel_framing gpo_table = {
	.flags = PANEL_FRAMING_BROADCAST,
	.min_id = 1,
	.max_id = 100,
	.requests = { GPO_FORM },
	.replies = { GPO_FORM },
	.rules = {
		{ PANEL_RULE_QUERY, .request = GPO_MODE('R') },
		{ PANEL_RULE_COMMAND, .request = GPO_MODE('W') },
		{ PANEL_RULE_INVALID, .request = { REST } },
		{ PANEL_RULE_REFUSED, .reply = GPO_MODE('E') },
		{ PANEL_RULE_ANSWER, .request = GPO_MODE('R'), .reply = GPO_REPLY(REST) },
		{ PANEL_RULE_ANSWER, .reply = GPO_REPLY(SAME(4), SAME(5), SAME(6), IS('#')) },
		{ PANEL_RULE_ANSWER, .reply = GPO_REPLY(SAME(4), SAME(5), SAME(6), SAME(7)) },
	},
};
/* clang-format on */

const struct panel_codec panel_codec_a6 = {
	.name = "a6",
	.ops = &panel_codec_table_ops,
	.table = &a6_table,
	.min_id = 1,
	.max_id = 255,
	.shared_id = PANEL_ID_NONE,
	.broadcasts = true,
	.binary = true,
	.checksummed = true,
	.payload_max = 37,
	.name_len = 1,
};

const struct panel_codec panel_codec_gpo = {
	.name = "gpo",
	.ops = &panel_codec_table_ops,
	.table = &gpo_table,
	.min_id = 1,
	.max_id = 100,
	.shared_id = PANEL_ID_NONE,
	.broadcasts = true,
	.payload_len = 8,
	.payload_max = 8,
	.name_len = 3,
};
