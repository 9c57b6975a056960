/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * A protocol as a table, which the holder of a terminal loads with the model.
 * Forms say which bytes make a frame, and rules say what its payload means.
 *
 * Each list ends at its first entry that is all zero, or when it is full. All
 * that follows, and every field that an entry does not use, must be zero.
 */
#ifndef _UAPI_LINUX_PANEL_FRAMING_H
#define _UAPI_LINUX_PANEL_FRAMING_H

#include "panel.h"

#define PANEL_FORMS_MAX 4
#define PANEL_PARTS_MAX 12
#define PANEL_RULES_MAX 24
#define PANEL_CELLS_MAX 16

enum panel_part_type {
	PANEL_PART_NONE = 0,
	/* @bytes. */
	PANEL_PART_LITERAL = 1,
	/* @bytes are sent, and any others of that length are accepted. */
	PANEL_PART_ANY = 2,
	/* @bytes, the terminator. No request's payload may hold the first of them. */
	PANEL_PART_END = 3,
	/* @bytes, which are part of the payload. */
	PANEL_PART_KEYWORD = 4,
	/*
	 * @min to @max bytes of the payload, none of them among @bytes. Only the
	 * last such part of a form may vary, and then it needs a length before it
	 * or a terminator after it.
	 */
	PANEL_PART_PAYLOAD = 5,
	/* The rest are numbers of @min to @max bytes. This one is the ID plus @offset. */
	PANEL_PART_ADDRESS = 6,
	/* The length of the last PANEL_PART_PAYLOAD plus @offset. */
	PANEL_PART_LENGTH = 7,
	/* Checksums of 8 bits, from the frame's byte number @offset up to themselves. */
	PANEL_PART_XOR = 8,
	PANEL_PART_SUM = 9,
	PANEL_PART_NEGATED_SUM = 10,
};

/* Of a hex number: send small letters. Either case is accepted. */
#define PANEL_PART_LOWER (1U << 0)
/* Of a reply's payload: turn small letters into capitals. */
#define PANEL_PART_UPPER (1U << 1)
/* Of a reply's payload: drop the NUL bytes at its end. */
#define PANEL_PART_PADDED (1U << 2)

/**
 * struct panel_part - a stretch of a frame
 * @type: enum panel_part_type
 * @flags: PANEL_PART_LOWER, _UPPER and _PADDED
 * @encoding: of a number: enum panel_encoding
 * @reserved: zero
 * @min: see the type
 * @max: see the type
 * @offset: see the type
 * @bytes: see the type
 */
struct panel_part {
	__u8 type;
	__u8 flags;
	__u8 encoding;
	__u8 reserved[3];
	__u16 min;
	__u16 max;
	__u16 offset;
	struct panel_bytes bytes;
};

/* One shape of frame. Its payload is its keywords and payload parts, joined. */
struct panel_form {
	struct panel_part parts[PANEL_PARTS_MAX];
};

/* The cells of a pattern. It matches a whole payload. */
#define PANEL_CELL_VALUE 0x00ff
/* Plus a byte: that byte. */
#define PANEL_CELL_BYTE 0x0100
/* Plus a place, from 0: the byte that the request's payload has there. */
#define PANEL_CELL_REQUEST 0x0200
#define PANEL_CELL_ANY 0x0300
/* Once in a pattern: any number of bytes, or none. */
#define PANEL_CELL_REST 0x0400

enum panel_rule_kind {
	PANEL_RULE_NONE = 0,
	/* Of requests. One that fits no rule may read or write. */
	PANEL_RULE_QUERY = 1,
	PANEL_RULE_COMMAND = 2,
	PANEL_RULE_INVALID = 3,
	/* Of replies. One that fits no rule is a bad frame. This one may hold a value. */
	PANEL_RULE_ANSWER = 4,
	/* It ends a command, but no query. */
	PANEL_RULE_DONE = 5,
	PANEL_RULE_REFUSED = 6,
	/* The request arrived damaged. */
	PANEL_RULE_RESEND = 7,
	/* The request was not carried out, but may be later. */
	PANEL_RULE_BUSY = 8,
	/* The real reply follows. */
	PANEL_RULE_WAIT = 9,
	/* It answers nothing, and may be one of the model's notices. */
	PANEL_RULE_UNASKED = 10,
};

/**
 * struct panel_rule - the meaning of some payloads
 * @kind: enum panel_rule_kind
 * @reserved: zero
 * @request: a pattern. A rule of replies may leave it empty, for any request.
 * @reply: a pattern; empty in a rule of requests
 *
 * The first rule whose @reply fits gives a reply its kind; for this,
 * PANEL_CELL_REQUEST stands for any byte. The first whose @request fits as well
 * says by those cells whether the reply belongs to that request.
 */
struct panel_rule {
	__u16 kind;
	__u16 reserved;
	__u16 request[PANEL_CELLS_MAX];
	__u16 reply[PANEL_CELLS_MAX];
};

/* A payload may hold any byte, and not just printable ASCII. */
#define PANEL_FRAMING_BINARY (1U << 0)
/* A payload is text, but may hold bytes from 0x80 up. */
#define PANEL_FRAMING_EIGHT_BIT (1U << 1)
/* Rules take capitals and small letters alike. */
#define PANEL_FRAMING_ANY_CASE (1U << 2)
/* There is an address for all displays. */
#define PANEL_FRAMING_BROADCAST (1U << 3)
/*
 * There are two forms of request and two of reply, and a display takes either the
 * first of each or the second. The driver finds out which with the power's query.
 */
#define PANEL_FRAMING_ALTERNATIVES (1U << 4)

/**
 * struct panel_framing - a protocol
 * @flags: PANEL_FRAMING_*
 * @broadcast: the address for all displays, as it is on the wire. If it is an ID
 *	too, only a lone display may be attached under that ID.
 * @min_id: the lowest ID; 0 if requests have no address
 * @max_id: the highest; likewise
 * @reserved: zero
 * @requests: a payload is sent in the first that it fits
 * @replies: what arrives is read as the first that it fits, else as an echo
 * @rules: in order
 */
struct panel_framing {
	__u32 flags;
	__u16 broadcast;
	__u8 min_id;
	__u8 max_id;
	__u32 reserved[6];
	struct panel_form requests[PANEL_FORMS_MAX];
	struct panel_form replies[PANEL_FORMS_MAX];
	struct panel_rule rules[PANEL_RULES_MAX];
};

#endif /* _UAPI_LINUX_PANEL_FRAMING_H */
