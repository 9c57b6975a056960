// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The check of a table. The codec trusts every length, place and type that has
 * passed it. Each function returns what is wrong, or NULL.
 */

#include "table.h"

#define FRAMING_FLAGS                                                              \
	(PANEL_FRAMING_BINARY | PANEL_FRAMING_EIGHT_BIT | PANEL_FRAMING_ANY_CASE | \
	 PANEL_FRAMING_BROADCAST | PANEL_FRAMING_ALTERNATIVES)
#define DIGITS_MAX 4
#define RAW_BYTES_MAX 2

/* Whether a list of @size bytes holds nothing from @from on. */
static bool is_empty_from(const void *list, size_t size, const void *from)
{
	return !memchr_inv(from, 0, (const u8 *)list + size - (const u8 *)from);
}

static bool has_room(const struct panel_part *part, u32 number)
{
	for (size_t i = 0; i < part->max; i++)
		number /= panel_encoding_base(part->encoding);
	return !number;
}

static const char *check_number(const struct panel_part *part)
{
	const bool raw = part->encoding == PANEL_ENCODING_BINARY;

	if (part->encoding > PANEL_ENCODING_BINARY || part->bytes.len ||
	    part->flags & ~(part->encoding == PANEL_ENCODING_HEX ? PANEL_PART_LOWER : 0))
		return "a number has an option that does not suit it";
	if (!part->min || part->max > (raw ? RAW_BYTES_MAX : DIGITS_MAX))
		return "a number has 1 to 4 digits, or 1 or 2 bytes";
	if (panel_part_slack(part) && (raw || part->type != PANEL_PART_ADDRESS))
		return "only the digits of an ID may vary in number";
	if (panel_part_is_checksum(part) && !has_room(part, U8_MAX))
		return "the checksum has too few digits";
	return NULL;
}

static const char *check_part(const struct panel_part *part, bool request)
{
	if (part->type > PANEL_PART_NEGATED_SUM || !panel_bytes_valid(&part->bytes) ||
	    part->min > part->max || memchr_inv(part->reserved, 0, sizeof(part->reserved)))
		return "a part is malformed";
	if (part->type > PANEL_PART_PAYLOAD)
		return check_number(part);
	if (part->encoding || part->offset)
		return "only a number has an encoding or an offset";
	if (panel_part_is_fixed(part))
		return !part->bytes.len || part->max || part->flags ? "fixed bytes are malformed" :
								      NULL;
	if (part->flags & ~(request ? 0 : PANEL_PART_UPPER | PANEL_PART_PADDED))
		return "only a reply's payload can be upper or padded";
	return part->max ? NULL : "a part of the payload is always empty";
}

static const char *check_address(const struct panel_framing *table, const struct panel_part *part,
				 const struct panel_part *end)
{
	const struct panel_part *next = part + 1;

	if (!has_room(part, table->max_id + part->offset) || !has_room(part, table->broadcast))
		return "the highest ID or the broadcast address does not fit";
	/* Else a payload could add digits to it, and reach another display. */
	if (panel_part_slack(part) &&
	    (next == end || !panel_part_is_fixed(next) || next->type == PANEL_PART_ANY ||
	     panel_digit_value(next->bytes.data[0]) < 16))
		return "an ID of varying width must be followed by a fixed byte that is no digit";
	return NULL;
}

static bool may_hold(const struct panel_part *part, u8 byte)
{
	if (panel_part_is_fixed(part))
		return memchr(part->bytes.data, byte, part->bytes.len);
	return part->encoding == PANEL_ENCODING_BINARY || panel_digit_value(byte) < 16;
}

/* A reader must be able to tell where the payload ends. */
static const char *check_extent(const struct panel_form *form)
{
	const struct panel_part *last = panel_form_find(form, PANEL_PART_PAYLOAD);
	const struct panel_part *length = panel_form_find(form, PANEL_PART_LENGTH);
	const struct panel_part *end = panel_form_find(form, PANEL_PART_END);

	if (length) {
		if (!last || last < length)
			return "the length must stand before the payload that it counts";
		return has_room(length, last->max + length->offset) ?
			       NULL :
			       "the longest payload does not fit the length";
	}
	if (!last || !panel_part_slack(last))
		return NULL;
	if (!end || end < last)
		return "a payload that varies needs a length before it or an end after it";
	while (++last < end)
		if (may_hold(last, end->bytes.data[0]) || panel_part_slack(last))
			return "a part after the payload may look like the end, or varies; add a length";
	return NULL;
}

/* @at is the least that a frame holds before @part. */
static const char *check_place(const struct panel_framing *table, const struct panel_form *form,
			       const struct panel_part *part, size_t at)
{
	const bool is_last = part == panel_form_find(form, part->type);

	if (part->type == PANEL_PART_PAYLOAD)
		return panel_part_slack(part) && !is_last ?
			       "only the last part of the payload may vary in length" :
			       NULL;
	if (!is_last && (part->type == PANEL_PART_END || !panel_part_is_fixed(part)))
		return "an ID, length, checksum or end is there twice";
	if (part->type == PANEL_PART_ADDRESS)
		return check_address(table, part, panel_form_end(form));
	if (panel_part_is_checksum(part) && part->offset >= at)
		return "the checksum covers no bytes";
	return NULL;
}

static const char *check_form(const struct panel_framing *table, const struct panel_form *form,
			      bool request)
{
	const struct panel_part *end = panel_form_end(form), *part;
	const char *fault = NULL;
	size_t least = 0, slack = 0;

	if (!is_empty_from(form, sizeof(*form), end))
		return "unused parts are not zero";
	for (part = form->parts; part < end && !fault; part++)
		fault = check_part(part, request);
	for (part = form->parts; part < end && !fault; part++) {
		fault = check_place(table, form, part, least);
		least += panel_part_min(part);
		slack += panel_part_slack(part);
	}
	if (fault)
		return fault;
	if (!panel_form_payload_min(form))
		return "the payload can be empty";
	if (panel_form_payload_max(form) > PANEL_PAYLOAD_MAX || least + slack > PANEL_FRAME_MAX)
		return "a payload has at most 272 bytes, and a frame 296";
	if (request && !panel_form_find(form, PANEL_PART_ADDRESS) != !table->max_id)
		return table->max_id ? "there are IDs, but this request has none" :
				       "this request has an ID, but no range of IDs is given";
	return check_extent(form);
}

static const char *check_forms(const struct panel_framing *table, bool request, const void **where)
{
	const struct panel_form *forms = request ? table->requests : table->replies;
	const size_t n = panel_count_forms(forms);
	const char *fault = NULL;

	*where = table;
	if (!n)
		return request ? "requests have no frame" : "replies have no frame";
	if (table->flags & PANEL_FRAMING_ALTERNATIVES && n != 2)
		return "alternatives need two frames for requests and two for replies";
	if (!is_empty_from(forms, sizeof(table->requests), forms + n))
		return "unused forms are not zero";
	for (size_t i = 0; i < n && !fault; i++) {
		*where = &forms[i];
		fault = check_form(table, &forms[i], request);
	}
	return fault;
}

static bool is_pattern(const u16 *cells, bool may_repeat)
{
	unsigned int rests = 0;

	for (size_t i = 0; i < PANEL_CELLS_MAX; i++) {
		const u16 type = cells[i] & ~PANEL_CELL_VALUE;

		if (!cells[i])
			return is_empty_from(cells, PANEL_CELLS_MAX * sizeof(*cells),
					     cells + i + 1);
		if (cells[i] == PANEL_CELL_REST && !rests++)
			continue;
		if (type != PANEL_CELL_BYTE && cells[i] != PANEL_CELL_ANY &&
		    (type != PANEL_CELL_REQUEST || !may_repeat))
			return false;
	}
	return true;
}

static const char *check_rules(const struct panel_framing *table, const void **where)
{
	const struct panel_rule *rule = table->rules;
	bool any_reply = false;

	for (; rule < table->rules + PANEL_RULES_MAX && rule->kind; rule++) {
		const bool of_replies = rule->kind >= PANEL_RULE_ANSWER;

		*where = rule;
		if (rule->kind > PANEL_RULE_UNASKED || rule->reserved ||
		    (of_replies ? !rule->reply[0] : !rule->request[0] || rule->reply[0]))
			return "a rule is malformed";
		if (!is_pattern(rule->request, false) || !is_pattern(rule->reply, true))
			return "a pattern has two rests, or a request repeats itself";
		any_reply |= of_replies;
	}
	*where = table;
	if (!is_empty_from(table->rules, sizeof(table->rules), rule))
		return "unused rules are not zero";
	return any_reply ? NULL : "no rule says what a reply means";
}

static const char *check_header(const struct panel_framing *table)
{
	if (table->flags & ~FRAMING_FLAGS ||
	    memchr_inv(table->reserved, 0, sizeof(table->reserved)))
		return "the framing has unknown flags or reserved bits";
	if (table->min_id > table->max_id)
		return "the range of IDs is empty";
	if (table->flags & PANEL_FRAMING_BROADCAST ? !table->max_id : table->broadcast)
		return "a broadcast address needs IDs and its flag";
	return NULL;
}

static void summarise(struct panel_codec *codec, const struct panel_form *forms)
{
	for (size_t i = 0; i < panel_count_forms(forms); i++) {
		const struct panel_form *form = &forms[i];
		const size_t most = panel_form_payload_max(form);

		if (panel_form_payload_min(form) != codec->payload_len ||
		    most != codec->payload_len)
			codec->payload_len = 0;
		codec->payload_max = max_t(size_t, codec->payload_max, most);
		/* A fixed word is its own proof. */
		if (forms == codec->table->replies && panel_form_find(form, PANEL_PART_PAYLOAD))
			codec->checksummed &= panel_form_has_checksum(form);
	}
}

/* The ID that is written like the broadcast address, or PANEL_ID_NONE. */
static int shared_id(const struct panel_framing *table)
{
	int id;

	if (!(table->flags & PANEL_FRAMING_BROADCAST))
		return PANEL_ID_NONE;
	for (size_t i = 0; i < panel_count_forms(table->requests); i++) {
		id = table->broadcast -
		     panel_form_find(&table->requests[i], PANEL_PART_ADDRESS)->offset;
		if (id >= table->min_id && id <= table->max_id)
			return id;
	}
	return PANEL_ID_NONE;
}

/**
 * panel_codec_from_table() - check a table and make a codec of it
 * @loaded: with its table and name filled in; it must not move afterwards
 * @where: set to the form or rule that is wrong, or else to the table
 *
 * Return: what is wrong, or NULL.
 */
const char *panel_codec_from_table(struct panel_table_codec *loaded, const void **where)
{
	const struct panel_framing *table = &loaded->table;
	const char *fault = check_header(table);

	*where = table;
	if (!fault)
		fault = check_forms(table, true, where);
	if (!fault)
		fault = check_forms(table, false, where);
	if (!fault)
		fault = check_rules(table, where);
	if (fault)
		return fault;

	loaded->codec = (struct panel_codec){
		.name = loaded->name,
		.ops = &panel_codec_table_ops,
		.table = table,
		.min_id = table->max_id ? table->min_id : 1,
		.max_id = table->max_id,
		.shared_id = shared_id(table),
		.unaddressed = !table->max_id,
		.broadcasts = table->flags & PANEL_FRAMING_BROADCAST,
		.binary = table->flags & PANEL_FRAMING_BINARY,
		.any_case = table->flags & PANEL_FRAMING_ANY_CASE,
		.checksummed = true,
		.payload_len = panel_form_payload_min(table->requests),
	};
	summarise(&loaded->codec, table->requests);
	summarise(&loaded->codec, table->replies);
	if (table->flags & PANEL_FRAMING_ALTERNATIVES) {
		loaded->other = loaded->codec;
		loaded->other.form = 1;
		loaded->other.other = &loaded->codec;
		loaded->codec.other = &loaded->other;
	}
	return NULL;
}
