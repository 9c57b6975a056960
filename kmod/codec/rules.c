// SPDX-License-Identifier: LGPL-2.1-or-later
/* The rules of a table: what a payload means, and which request a reply belongs to. */

#include "table.h"

static bool is_same(const struct panel_framing *table, u8 a, u8 b)
{
	return table->flags & PANEL_FRAMING_ANY_CASE ? panel_upper(a) == panel_upper(b) : a == b;
}

/* Without @request, the cells that repeat it stand for any byte. */
static bool matches(const struct panel_framing *table, const u16 *cells, struct panel_span payload,
		    const struct panel_span *request)
{
	size_t n = 0, at = 0;

	while (n < PANEL_CELLS_MAX && cells[n])
		n++;
	for (size_t i = 0; i < n; i++) {
		const u16 type = cells[i] & ~PANEL_CELL_VALUE;
		const u8 value = cells[i] & PANEL_CELL_VALUE;

		/* The cells after it are for the payload's end. */
		if (type == PANEL_CELL_REST && payload.len - at >= n - i - 1) {
			at = payload.len - (n - i - 1);
			continue;
		}
		if (type == PANEL_CELL_REST || at == payload.len)
			return false;
		if (type == PANEL_CELL_BYTE && !is_same(table, payload.data[at], value))
			return false;
		if (type == PANEL_CELL_REQUEST && request &&
		    (value >= request->len ||
		     !is_same(table, payload.data[at], request->data[value])))
			return false;
		at++;
	}
	return at == payload.len;
}

enum panel_payload_class panel_codec_rules_class(const struct panel_framing *table,
						 struct panel_span request)
{
	for (size_t i = 0; i < PANEL_RULES_MAX && table->rules[i].kind; i++) {
		const struct panel_rule *rule = &table->rules[i];

		if (rule->kind >= PANEL_RULE_ANSWER ||
		    !matches(table, rule->request, request, NULL))
			continue;
		if (rule->kind == PANEL_RULE_INVALID)
			return PANEL_PAYLOAD_INVALID;
		return rule->kind == PANEL_RULE_QUERY ? PANEL_PAYLOAD_QUERY : PANEL_PAYLOAD_COMMAND;
	}
	return PANEL_PAYLOAD_EITHER;
}

/* The first rule that @reply has the shape of, and that holds for @request if given. */
static const struct panel_rule *find(const struct panel_framing *table, struct panel_span reply,
				     const struct panel_span *request)
{
	for (size_t i = 0; i < PANEL_RULES_MAX && table->rules[i].kind; i++) {
		const struct panel_rule *rule = &table->rules[i];

		if (rule->kind >= PANEL_RULE_ANSWER && matches(table, rule->reply, reply, NULL) &&
		    (!request || !rule->request[0] ||
		     matches(table, rule->request, *request, NULL)))
			return rule;
	}
	return NULL;
}

/* The rule that gives @reply its kind, or NULL. */
const struct panel_rule *panel_codec_find_rule(const struct panel_framing *table,
					       struct panel_span reply)
{
	return reply.len ? find(table, reply, NULL) : NULL;
}

enum panel_frame_kind panel_codec_rules_kind(const struct panel_codec *codec,
					     struct panel_span reply)
{
	static const enum panel_frame_kind kinds[] = {
		[PANEL_RULE_ANSWER] = PANEL_FRAME_REPLY,
		[PANEL_RULE_DONE] = PANEL_FRAME_DONE,
		[PANEL_RULE_REFUSED] = PANEL_FRAME_REFUSED,
		[PANEL_RULE_RESEND] = PANEL_FRAME_RESEND,
		[PANEL_RULE_BUSY] = PANEL_FRAME_BUSY,
		[PANEL_RULE_WAIT] = PANEL_FRAME_WAIT,
		[PANEL_RULE_UNASKED] = PANEL_FRAME_REPLY,
	};
	const struct panel_rule *rule = panel_codec_find_rule(codec->table, reply);

	return rule ? kinds[rule->kind] : PANEL_FRAME_BAD;
}

bool panel_codec_rules_pair(const struct panel_codec *codec, struct panel_span request,
			    struct panel_span reply)
{
	const struct panel_rule *rule = find(codec->table, reply, &request);

	return rule && rule->kind != PANEL_RULE_UNASKED &&
	       matches(codec->table, rule->reply, reply, &request);
}
