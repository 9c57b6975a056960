// SPDX-License-Identifier: LGPL-2.1-or-later
/* The forms of a table: payloads into frames, and back. Each is one pass over the parts. */

#include "table.h"

static bool is_allowed(const struct panel_framing *table, const struct panel_part *part,
		       struct panel_span piece)
{
	for (size_t i = 0; i < piece.len; i++) {
		const u8 byte = piece.data[i];

		if (memchr(part->bytes.data, byte, part->bytes.len))
			return false;
		if (!(table->flags & PANEL_FRAMING_BINARY) && !panel_is_printable(byte) &&
		    !(table->flags & PANEL_FRAMING_EIGHT_BIT && byte >= 0x80))
			return false;
	}
	return true;
}

static u8 checksum(const struct panel_part *part, const u8 *frame, size_t len)
{
	u8 sum = 0;

	for (size_t i = part->offset; i < len; i++)
		sum = part->type == PANEL_PART_XOR ? sum ^ frame[i] : sum + frame[i];
	return part->type == PANEL_PART_NEGATED_SUM ? -sum : sum;
}

/* Cuts the bytes that belong to @part off a payload with @extra more than the least. */
static struct panel_span cut_piece(const struct panel_part *part, struct panel_span *payload,
				   size_t extra)
{
	const size_t len = panel_part_min(part) + (panel_part_slack(part) ? extra : 0);
	const struct panel_span piece = panel_span(payload->data, len);

	*payload = panel_span(payload->data + len, payload->len - len);
	return piece;
}

static bool fits(const struct panel_framing *table, const struct panel_form *form,
		 struct panel_span payload)
{
	const struct panel_part *end = panel_form_find(form, PANEL_PART_END);
	const size_t least = panel_form_payload_min(form), extra = payload.len - least;

	if (payload.len < least || payload.len > panel_form_payload_max(form))
		return false;
	/* The display would take what follows for a second request. */
	if (end && memchr(payload.data, end->bytes.data[0], payload.len))
		return false;
	for (size_t i = 0; i < PANEL_PARTS_MAX; i++) {
		const struct panel_part *part = &form->parts[i];

		if (part->type == PANEL_PART_KEYWORD &&
		    !panel_span_take(&payload, panel_span_of(&part->bytes)))
			return false;
		if (part->type == PANEL_PART_PAYLOAD &&
		    !is_allowed(table, part, cut_piece(part, &payload, extra)))
			return false;
	}
	return true;
}

static bool uses_form(const struct panel_codec *codec, const struct panel_form *forms, size_t i)
{
	return i < PANEL_FORMS_MAX && forms[i].parts[0].type && (!codec->other || i == codec->form);
}

static const struct panel_form *choose_form(const struct panel_codec *codec,
					    struct panel_span payload)
{
	const struct panel_framing *table = codec->table;

	for (size_t i = codec->form; uses_form(codec, table->requests, i); i++)
		if (fits(table, &table->requests[i], payload))
			return &table->requests[i];
	return NULL;
}

static enum panel_payload_class table_classify(const struct panel_codec *codec,
					       struct panel_span payload)
{
	if (!choose_form(codec, payload))
		return PANEL_PAYLOAD_INVALID;
	return panel_codec_rules_class(codec->table, payload);
}

static u8 *put_number(u8 *out, const struct panel_part *part, u32 number)
{
	const char *digits = part->flags & PANEL_PART_LOWER ? "0123456789abcdef" :
							      "0123456789ABCDEF";
	const u32 base = panel_encoding_base(part->encoding);
	size_t width = 0;

	for (u32 rest = number; rest || width < part->min; rest /= base)
		width++;
	for (size_t i = width; i--; number /= base)
		out[i] = part->encoding == PANEL_ENCODING_BINARY ? (u8)number :
								   digits[number % base];
	return out + width;
}

static struct panel_frame table_build(const struct panel_codec *codec, u8 *out, int id, u32 flags,
				      struct panel_span payload)
{
	const struct panel_framing *table = codec->table;
	const struct panel_form *form = choose_form(codec, payload);
	const size_t extra = payload.len - panel_form_payload_min(form);
	const struct panel_part *end = panel_form_end(form);
	struct panel_frame frame = panel_frame(PANEL_FRAME_REQUEST, 0, id, payload);
	u8 *at = out, *first = NULL;

	(void)flags;
	for (const struct panel_part *part = form->parts; part < end; part++) {
		if (panel_part_is_payload(part)) {
			first = first ? first : at;
			at = panel_span_put(at, cut_piece(part, &payload, extra));
			frame.body = panel_span(first, at - first);
		} else if (panel_part_is_fixed(part)) {
			at = panel_span_put(at, panel_span_of(&part->bytes));
		} else if (part->type == PANEL_PART_ADDRESS) {
			at = put_number(at, part,
					id == PANEL_ID_ALL ? table->broadcast : id + part->offset);
		} else if (part->type == PANEL_PART_LENGTH) {
			at = put_number(at, part,
					panel_form_find(form, PANEL_PART_PAYLOAD)->min + extra +
						part->offset);
		} else {
			at = put_number(at, part, checksum(part, out, at - out));
		}
	}
	frame.len = at - out;
	return frame;
}

/**
 * struct reading - bytes being read as one form
 * @table: the protocol
 * @form: the form
 * @bytes: all that has arrived
 * @room: where the payload is joined
 * @frame: what is known so far; its length is the next byte to read
 * @extra: by how much the length says that the payload exceeds its least
 */
struct reading {
	const struct panel_framing *table;
	const struct panel_form *form;
	struct panel_span bytes;
	u8 *room;
	struct panel_frame frame;
	size_t extra;
};

/* Reading a part gives this, or PANEL_FRAME_PARTIAL, _JUNK or _BAD. */
#define PART_READ PANEL_FRAME_REPLY

/* As much of the next @len bytes as has arrived. */
static struct panel_span peek(const struct reading *r, size_t len)
{
	return panel_span(r->bytes.data + r->frame.len,
			  min_t(size_t, len, r->bytes.len - r->frame.len));
}

/* Adds @piece to the payload. It took @len bytes of the frame. */
static void keep(struct reading *r, const struct panel_part *part, struct panel_span piece,
		 size_t len)
{
	struct panel_frame *frame = &r->frame;

	for (size_t i = 0; i < piece.len; i++)
		r->room[frame->payload.len++] = part->flags & PANEL_PART_UPPER ?
							panel_upper(piece.data[i]) :
							piece.data[i];
	if (!frame->body.len)
		frame->body.data = piece.data;
	frame->body.len = piece.data + len - frame->body.data;
}

static enum panel_frame_kind read_fixed(struct reading *r, const struct panel_part *part)
{
	const struct panel_span seen = peek(r, part->bytes.len);

	if (part->type != PANEL_PART_ANY && !panel_span_starts(panel_span_of(&part->bytes), seen))
		return PANEL_FRAME_JUNK;
	if (seen.len < part->bytes.len)
		return PANEL_FRAME_PARTIAL;
	if (part->type == PANEL_PART_KEYWORD)
		keep(r, part, seen, seen.len);
	r->frame.len += seen.len;
	return PART_READ;
}

/*
 * The length of a payload part that the terminator ends. If that has not come,
 * sets @unfinished and gives as much as is sure to be payload.
 */
static size_t measure(const struct reading *r, const struct panel_part *part, bool *unfinished)
{
	const struct panel_span rest = peek(r, PANEL_FRAME_MAX);
	size_t between = 0, len;
	const u8 *end;

	while ((++part)->type != PANEL_PART_END)
		between += panel_part_min(part);
	end = memchr(rest.data, part->bytes.data[0], rest.len);
	*unfinished = !end;
	len = end ? (size_t)(end - rest.data) : rest.len;
	return len - min_t(size_t, len, between);
}

static enum panel_frame_kind read_payload(struct reading *r, const struct panel_part *part)
{
	size_t len = part->min;
	bool unfinished = false;
	struct panel_span piece;

	if (panel_part_slack(part))
		len = panel_form_find(r->form, PANEL_PART_LENGTH) ? len + r->extra :
								    measure(r, part, &unfinished);
	piece = peek(r, len);
	unfinished |= piece.len < len;
	while (part->flags & PANEL_PART_PADDED && piece.len && !piece.data[piece.len - 1])
		piece.len--;
	if (len > part->max || (len < part->min && !unfinished) ||
	    !is_allowed(r->table, part, piece))
		return PANEL_FRAME_JUNK;
	if (unfinished)
		return PANEL_FRAME_PARTIAL;
	keep(r, part, piece, len);
	r->frame.len += len;
	return PART_READ;
}

static bool note_address(struct reading *r, const struct panel_part *part, int number)
{
	const struct panel_framing *table = r->table;
	const int id = number - part->offset;

	/* Where requests have no address, the sender's number says nothing. */
	if (!table->max_id)
		return true;
	if (table->flags & PANEL_FRAMING_BROADCAST && number == table->broadcast &&
	    (id < table->min_id || id > table->max_id)) {
		r->frame.id = PANEL_ID_ALL;
		return true;
	}
	r->frame.id = id;
	return id >= 0;
}

static bool note_length(struct reading *r, const struct panel_part *part, u32 number)
{
	const struct panel_part *counted = panel_form_find(r->form, PANEL_PART_PAYLOAD);
	const u32 least = counted->min + part->offset;

	r->extra = number - least;
	return number >= least && r->extra <= panel_part_slack(counted);
}

static enum panel_frame_kind read_number(struct reading *r, const struct panel_part *part)
{
	const u32 base = panel_encoding_base(part->encoding);
	const struct panel_span seen = peek(r, part->max);
	const size_t at = r->frame.len;
	u32 number = 0;
	size_t width;

	for (width = 0; width < seen.len; width++) {
		const u8 byte = seen.data[width];
		const u32 digit = part->encoding == PANEL_ENCODING_BINARY ? byte :
									    panel_digit_value(byte);

		if (digit >= base)
			break;
		number = number * base + digit;
	}
	if (width == seen.len && width < part->max)
		return PANEL_FRAME_PARTIAL;
	if (width < part->min)
		return PANEL_FRAME_JUNK;

	r->frame.len += width;
	if (part->type == PANEL_PART_ADDRESS)
		return note_address(r, part, (int)number) ? PART_READ : PANEL_FRAME_JUNK;
	if (part->type == PANEL_PART_LENGTH)
		return note_length(r, part, number) ? PART_READ : PANEL_FRAME_JUNK;
	return number == checksum(part, r->bytes.data, at) ? PART_READ : PANEL_FRAME_BAD;
}

static enum panel_frame_kind read_form(struct reading *r)
{
	const struct panel_part *first = r->form->parts, *end;

	/* Junk is tried at every byte, so most of it should end here. */
	if (first->type != PANEL_PART_ANY && panel_part_is_fixed(first) &&
	    first->bytes.data[0] != r->bytes.data[0])
		return PANEL_FRAME_JUNK;
	end = panel_form_end(r->form);
	r->frame = panel_frame(PANEL_FRAME_REPLY, 0, PANEL_ID_NONE, panel_span(r->room, 0));
	for (const struct panel_part *part = first; part < end; part++) {
		enum panel_frame_kind result;

		if (panel_part_is_fixed(part))
			result = read_fixed(r, part);
		else if (part->type == PANEL_PART_PAYLOAD)
			result = read_payload(r, part);
		else
			result = read_number(r, part);
		/* Without a checksum, a start that leads to no frame is the sign of damage. */
		if (result == PANEL_FRAME_JUNK && part != first &&
		    first->type == PANEL_PART_LITERAL && !panel_form_has_checksum(r->form))
			return PANEL_FRAME_BAD;
		if (result != PART_READ)
			return result;
	}
	return PART_READ;
}

/* The first form that the bytes do not rule out decides, however they came in pieces. */
static enum panel_frame_kind read_frame(const struct panel_codec *codec, struct reading *r,
					bool request)
{
	const struct panel_form *forms = request ? r->table->requests : r->table->replies;
	enum panel_frame_kind failure = PANEL_FRAME_JUNK;

	for (size_t i = codec->form; uses_form(codec, forms, i); i++) {
		enum panel_frame_kind kind;

		r->form = &forms[i];
		kind = read_form(r);
		if (kind == PART_READ && !request)
			kind = panel_codec_rules_kind(codec, r->frame.payload);
		else if (kind == PART_READ)
			kind = table_classify(codec, r->frame.payload) ? PANEL_FRAME_REQUEST :
									 PANEL_FRAME_BAD;
		if (!panel_is_noise(kind))
			return kind;
		if (kind == PANEL_FRAME_BAD)
			failure = kind;
	}
	return failure;
}

static enum panel_frame_kind read_any(const struct panel_codec *codec, struct reading *r, bool sent)
{
	const enum panel_frame_kind reply = sent ? PANEL_FRAME_JUNK : read_frame(codec, r, false);
	enum panel_frame_kind request;

	if (!panel_is_noise(reply))
		return reply;
	request = read_frame(codec, r, true);
	return request == PANEL_FRAME_JUNK ? reply : request;
}

static struct panel_frame table_scan(const struct panel_codec *codec, struct panel_span bytes,
				     bool sent, u8 *room)
{
	struct reading r = { .table = codec->table, .bytes = bytes };
	enum panel_frame_kind kind;

	r.room = room;
	kind = read_any(codec, &r, sent);
	r.frame.kind = kind;
	if (!panel_is_noise(kind))
		return r.frame;

	/* Give up no byte that may start a frame: a good one may begin inside a cut one. */
	do
		r.bytes = panel_span(r.bytes.data + 1, r.bytes.len - 1);
	while (r.bytes.len && read_any(codec, &r, sent) == PANEL_FRAME_JUNK);
	return panel_no_frame(kind, bytes.len - r.bytes.len);
}

const struct panel_codec_ops panel_codec_table_ops = {
	.classify = table_classify,
	.build = table_build,
	.scan = table_scan,
	.reply_kind = panel_codec_rules_kind,
	.answers = panel_codec_rules_pair,
};
