// SPDX-License-Identifier: LGPL-2.1-or-later
/* A model as the kernel takes it. */
#include <stdio.h>
#include <string.h>

#include "disp_framing.h"
#include "reader.h"

#define MAX_AGE_MS 1000
/* The kernel's limits on a number. */
#define NUMBER_MAX 1000000
#define WIDTH_MAX 7
#define KERNEL_FLAGS                                                                      \
	(PANEL_CMD_NEEDS_POWER | PANEL_CMD_NO_SETTLE_BEFORE | PANEL_CMD_NO_SETTLE_AFTER | \
	 PANEL_CMD_SHORT_ADDRESS)

/* A pattern as the kernel has it: fixed bytes on either side of the field. */
struct shape {
	struct panel_string head, tail;
	size_t skip;
	/* A command has a {keep} before its value. */
	bool keeps_before;
	bool is_open;
};

static int split(const struct disp_model *model, const struct disp_pattern *pattern,
		 struct shape *shape)
{
	const size_t most = model->format < 2 ? PANEL_BYTES_MAX : PANEL_STRING_MAX;
	struct panel_string *side = &shape->head;

	*shape = (struct shape){ 0 };
	for (size_t i = 0; i < pattern->n_parts; i++) {
		const struct disp_part *part = &pattern->parts[i];
		const bool is_last = i + 1 == pattern->n_parts;
		const bool meets_field = (!is_last && part[1].type == DISP_PART_FIELD) ||
					 (i && part[-1].type == DISP_PART_FIELD);

		if (part->type == DISP_PART_FIELD && !part->piece) {
			side = &shape->tail;
		} else if (part->type == DISP_PART_BYTES && part->len <= most) {
			side->len = (uint8_t)part->len;
			memcpy(side->data, part->bytes, part->len);
		} else if (part->type == DISP_PART_SKIP && side == &shape->head && meets_field &&
			   !shape->skip) {
			shape->skip = part->len;
		} else if ((part->type == DISP_PART_REST && model->format > 1) ||
			   (part->type == DISP_PART_KEEP && meets_field)) {
			shape->keeps_before |= side == &shape->head;
			shape->is_open = true;
		} else {
			return disp_fail(
				-EINVAL, "at most %zu fixed bytes may surround its value%s", most,
				model->format < 2 ?
					"" :
					", with one {skip} or {keep} just before it, and {*} or {keep} after");
		}
	}
	return 0;
}

static int describe_command(const struct disp_setting *setting, struct panel_prop_spec *desc)
{
	struct shape shape;

	if (split(setting->model, &setting->set, &shape))
		return -EINVAL;
	desc->set_head = shape.head;
	desc->set_tail = shape.tail;
	if (!shape.is_open)
		return 0;
	desc->flags |= PANEL_SPEC_MODIFY;
	if (shape.keeps_before != !!desc->own.skip || desc->own.tail.len || !desc->own.open_ended ||
	    setting->get_optional || setting->prop == PANEL_PROP_POWER ||
	    setting->fields->number_flags & PANEL_SPEC_NARROWS)
		return disp_fail(
			-EINVAL,
			"{keep} needs a reply that ends in {value}{*}, a fixed width and a query that is not optional; power cannot have it");
	return 0;
}

static const struct disp_pattern *last_step(const struct disp_pattern *pattern)
{
	return pattern->next ? last_step(pattern->next) : pattern;
}

static int describe_selection(const struct disp_setting *setting, struct panel_prop_spec *desc)
{
	struct shape query;

	if (!setting->get->next)
		return 0;
	for (size_t i = 0; i < setting->reply->n_parts; i++)
		if (setting->reply->parts[i].type == DISP_PART_FIELD)
			return disp_fail(-EINVAL, "its value must be in the second reply");
	if (split(setting->model, setting->get, &query))
		return -EINVAL;
	desc->flags |= PANEL_SPEC_SELECTS;
	desc->set_head = query.head;
	return 0;
}

static int describe_reading(const struct disp_setting *setting, size_t n,
			    struct panel_reading *reading)
{
	struct shape query, reply;

	if (split(setting->model, last_step(&setting->get[n]), &query) ||
	    split(setting->model, last_step(&setting->reply[n]), &reply))
		return -EINVAL;
	reading->query = query.head;
	reading->head = reply.head;
	reading->tail = reply.tail;
	reading->skip = (uint8_t)reply.skip;
	reading->open_ended = reply.is_open;
	return 0;
}

static int add_code(struct panel_prop_spec *desc, enum panel_meaning meaning, int32_t value,
		    const struct panel_bytes *reply)
{
	if (!reply->len)
		return 0;
	if (desc->n_codes == PANEL_CODES_MAX)
		return disp_fail(-EINVAL, "it can have at most %d further spellings",
				 PANEL_CODES_MAX);
	desc->codes[desc->n_codes++] = (struct panel_code){ meaning, value, *reply };
	return 0;
}

/* A word's spellings, from the one numbered @first. */
static int add_codes(struct panel_prop_spec *desc, enum panel_meaning meaning, int32_t value,
		     const struct disp_word *word, size_t first)
{
	for (size_t i = first; i < DISP_COUNT(word->reply); i++)
		if (add_code(desc, meaning, value, &word->reply[i]))
			return -EINVAL;
	return 0;
}

static int describe_number(const struct disp_field *field, struct panel_prop_spec *desc)
{
	if (field->type != DISP_FIELD_NUMBER || field->step != 1 || field->n_except ||
	    field->decimals || field->show_hex || field->is_nibble)
		return disp_fail(-EINVAL, "its value must be a plain range of whole numbers");
	if (field->min < -NUMBER_MAX || field->max > NUMBER_MAX || field->width > WIDTH_MAX ||
	    field->other_width > WIDTH_MAX)
		return disp_fail(-EINVAL, "its numbers can reach %d, and its width %d", NUMBER_MAX,
				 WIDTH_MAX);
	if (desc->prop == PANEL_PROP_BACKLIGHT && (field->min < 0 || field->max > 100))
		return disp_fail(-EINVAL, "its range must lie within 0..100");
	if (desc->prop == PANEL_PROP_VOLUME && field->min < 0)
		return disp_fail(-EINVAL, "it cannot be below 0, where a number is a step");
	for (size_t i = 0; i < field->n_words; i++)
		if (field->words[i].reply[0].len)
			return disp_fail(-EINVAL,
					 "the word '%s' must be one that is only sent: end it in >",
					 field->words[i].name);
	desc->flags |= field->number_flags;
	desc->scale = (uint32_t)field->scale;
	desc->min = (int32_t)field->min;
	desc->max = (int32_t)field->max;
	desc->encoding = (uint8_t)field->encoding;
	desc->width = (uint8_t)field->width;
	if (field->other_width) {
		desc->flags |= PANEL_SPEC_NARROWS;
		desc->width = (uint8_t)max_t(unsigned int, field->width, field->other_width);
	}
	return 0;
}

static int add_choice(const struct disp_setting *setting, const struct disp_word *word,
		      struct panel_prop_spec *desc)
{
	struct panel_choice *choice = &desc->choices[desc->n_choices++];

	if (word->reply[1].len && setting->model->format < 2)
		return disp_fail(-EINVAL, "'%s' can have only one spelling in replies", word->name);
	snprintf(choice->name, sizeof(choice->name), "%s", word->name);
	if (setting->flags & DISP_SETTING_WRITE)
		choice->set = word->set;
	if (setting->flags & DISP_SETTING_READ)
		choice->reply = word->reply[0];
	if (!choice->set.len && !choice->reply.len)
		return disp_fail(-EINVAL, "'%s' is neither sent nor reported", word->name);
	if (choice->set.len &&
	    add_code(desc, PANEL_MEANS_FALLBACK, desc->n_choices - 1, &word->fallback))
		return -EINVAL;
	if (word->is_unsure &&
	    add_code(desc, PANEL_MEANS_UNSURE, desc->n_choices - 1, &choice->set))
		return -EINVAL;
	return add_codes(desc, PANEL_MEANS_VALUE, desc->n_choices - 1, word, 1);
}

/* Returns how many of the two words the power has. */
static int add_changes(const struct disp_setting *setting, struct panel_prop_spec *desc)
{
	static const char *const names[] = {
		[PANEL_POWER_OFF] = "cooling", [PANEL_POWER_ON] = "warming"
	};
	int n = 0;

	for (int32_t to = 0; to < (int32_t)DISP_COUNT(names); to++) {
		const struct disp_word *word = disp_field_find_word(setting->fields, names[to]);

		if (!word)
			continue;
		if (word->set.len)
			return disp_fail(-EINVAL, "'%s' is only reported: write %s=>CODE",
					 word->name, word->name);
		if (add_codes(desc, PANEL_MEANS_CHANGING, to, word, 0))
			return -EINVAL;
		n++;
	}
	return n;
}

/* The kernel gives these their numbers, whatever order the file has them in. */
static int describe_switch(const struct disp_setting *setting, struct panel_prop_spec *desc)
{
	static const char *const names[] = { "off", "on", "sleep" };
	const struct disp_field *field = setting->fields;
	bool is_power = setting->prop == PANEL_PROP_POWER;
	int changes = is_power && setting->model->format > 1 ? add_changes(setting, desc) : 0;

	if (changes < 0)
		return changes;
	for (size_t i = 0; i + (size_t)changes < field->n_words || i < 2; i++) {
		const struct disp_word *word = i < 2U + is_power ?
						       disp_field_find_word(field, names[i]) :
						       NULL;

		if (!word)
			return disp_fail(-EINVAL, "its words must be off and on%s",
					 is_power ? ", and perhaps sleep, warming and cooling" :
						    "");
		if (i < 2 && setting->flags & DISP_SETTING_WRITE && !word->set.len)
			return disp_fail(-EINVAL, "'%s' must be one that can be sent", word->name);
		if (add_choice(setting, word, desc))
			return -EINVAL;
	}
	return 0;
}

static int describe_values(const struct disp_setting *setting, struct panel_prop_spec *desc)
{
	const size_t most = setting->model->format < 2 ? PANEL_CHOICES_MAX : PANEL_WORDS_MAX;
	const struct disp_field *field = setting->fields;

	if (field->is_list && setting->prop != PANEL_PROP_SIGNAL)
		return disp_fail(-EINVAL, "it cannot be a list");
	desc->flags |= field->is_list ? PANEL_SPEC_LIST : 0;
	if (field->unavailable.len && setting->prop == PANEL_PROP_POWER)
		return disp_fail(-EINVAL, "it cannot be unavailable");
	add_code(desc, PANEL_MEANS_UNAVAILABLE, 0, &field->unavailable);
	add_code(desc, PANEL_MEANS_OLDER, 0, &field->older);
	if (setting->prop == PANEL_PROP_VOLUME || setting->prop == PANEL_PROP_BACKLIGHT ||
	    setting->prop == PANEL_PROP_TEMPERATURE)
		return describe_number(field, desc);
	if (field->type != DISP_FIELD_CHOICE || field->n_words > most)
		return disp_fail(-EINVAL, "its value must be up to %zu words", most);
	if (setting->prop == PANEL_PROP_POWER || setting->prop == PANEL_PROP_MUTE ||
	    setting->prop == PANEL_PROP_VIDEO_MUTE)
		return describe_switch(setting, desc);
	for (size_t i = 0; i < field->n_words; i++)
		if (add_choice(setting, &field->words[i], desc))
			return -EINVAL;
	return 0;
}

/* Whether the driver reads before it writes, to learn how this display spells the value. */
bool disp_prop_follows(const struct disp_setting *setting)
{
	return setting->flags & DISP_SETTING_CORE && setting->n_fields &&
	       (setting->fields->other_width || setting->fields->older.len);
}

/* A reply must hold nothing but the value, which is all that the driver looks at. */
static bool can_follow(const struct disp_setting *setting, const struct panel_prop_spec *desc)
{
	return setting->model->format > 1 && setting->flags & DISP_SETTING_WRITE &&
	       setting->flags & DISP_SETTING_READ && !setting->get_optional &&
	       !setting->reads_first && !desc->own.skip && !desc->own.tail.len &&
	       !(setting->fields->other_width &&
		 setting->fields->encoding == PANEL_ENCODING_BINARY);
}

static int check_shape(const struct disp_setting *setting)
{
	const bool is_sensor = setting->prop == PANEL_PROP_SIGNAL ||
			       setting->prop == PANEL_PROP_TEMPERATURE;
	const struct disp_pattern *second = setting->get->next;
	bool writable = setting->flags & DISP_SETTING_WRITE;

	if (setting->flags & DISP_SETTING_ACTION || setting->n_fields != 1)
		return disp_fail(-EINVAL, "it must be a [setting] with one field");
	if (setting->set.next || (second && (!is_sensor || second->next)) ||
	    setting->other_set.n_parts)
		return disp_fail(-EINVAL, "it must take one command, and one query%s",
				 is_sensor ? " after one that selects the sensor" : "");
	if ((setting->get[1].n_parts || setting->reply[1].n_parts) &&
	    (setting->model->format < 2 || setting->get_optional))
		return disp_fail(-EINVAL, "it can have only one query and one reply");
	if (!setting->get[1].n_parts != !setting->reply[1].n_parts)
		return disp_fail(-EINVAL, "a second query and a second reply go together");
	if (setting->prop == PANEL_PROP_POWER && !(writable && setting->flags & DISP_SETTING_READ))
		return disp_fail(-EINVAL, "it needs both 'set' and 'get'");
	if (setting->prop == PANEL_PROP_POWER &&
	    (setting->get_optional ||
	     (setting->get_flags | setting->set_flags) & PANEL_CMD_NEEDS_POWER))
		return disp_fail(-EINVAL,
				 "it must work in standby, and its query cannot be optional");
	if (writable && is_sensor)
		return disp_fail(-EINVAL, "it cannot have 'set'");
	return 0;
}

int disp_describe_prop(const struct disp_setting *setting, struct panel_prop_spec *desc)
{
	memset(desc, 0, sizeof(*desc));
	desc->prop = setting->prop;
	if (setting->flags & DISP_SETTING_WRITE) {
		desc->flags |= PANEL_DESC_WRITABLE;
		desc->set_flags = setting->set_flags & KERNEL_FLAGS;
		desc->set_timeout_ms = setting->set_timeout_ms;
	}
	if (setting->flags & DISP_SETTING_READ) {
		desc->get_flags = setting->get_flags & KERNEL_FLAGS;
		desc->get_timeout_ms = setting->get_timeout_ms;
		if (setting->model->ignores_unknown && setting->prop != PANEL_PROP_POWER)
			desc->get_flags |= PANEL_CMD_OPTIONAL;
	}
	if (setting->flags & DISP_SETTING_BROADCAST)
		desc->flags |= PANEL_DESC_BROADCAST;
	if (setting->get_optional)
		desc->flags |= PANEL_DESC_QUERY_OPTIONAL;
	if (setting->read_back)
		desc->flags |= PANEL_SPEC_READ_BACK;
	if (disp_prop_follows(setting))
		desc->flags |= PANEL_SPEC_FOLLOWS;

	if (check_shape(setting) || describe_reading(setting, 0, &desc->own) ||
	    describe_reading(setting, 1, &desc->shared) || describe_command(setting, desc) ||
	    describe_selection(setting, desc))
		return -EINVAL;
	if (disp_prop_follows(setting) && !can_follow(setting, desc))
		return disp_fail(
			-EINVAL,
			"two widths, and 'older', need format 2, 'set', and a reply that ends in the value, without {skip}; the widths count digits");
	return describe_values(setting, desc);
}

/* Lists a query for read-only descriptors, unless the driver knows it for one by its form. */
static void list_query(const struct disp_setting *setting, const struct disp_pattern *query,
		       struct disp_setup *setup)
{
	struct disp_payload payload;
	struct panel_bytes *bytes;

	if (!query->n_parts || setup->call.n_queries == PANEL_QUERIES_MAX)
		return;
	disp_value_encode(setting, query, NULL, &payload);
	if (payload.len > PANEL_BYTES_MAX ||
	    (!setup->call.framing &&
	     panel_codec_classify(setting->model->protocol,
				  panel_span(payload.data, payload.len)) == PANEL_PAYLOAD_QUERY))
		return;
	bytes = &setup->queries[setup->call.n_queries++];
	*bytes = (struct panel_bytes){ .len = (uint8_t)payload.len };
	memcpy(bytes->data, payload.data, payload.len);
}

static void list_queries(const struct disp_setting *setting, const struct disp_pattern *first,
			 struct disp_setup *setup)
{
	for (const struct disp_pattern *query = first; query; query = query->next)
		list_query(setting, query, setup);
}

static void describe_protocol(const struct disp_model *model, struct disp_setup *setup)
{
	const struct panel_framing *table = disp_protocol_table(model->protocol);

	if (table) {
		setup->framing = *table;
		setup->call.framing = (uintptr_t)&setup->framing;
		setup->call.framing_size = sizeof(setup->framing);
	}
	setup->call.queries = (uintptr_t)setup->queries;
	for (size_t i = 0; i < model->n_settings; i++)
		for (size_t j = 0; j < DISP_COUNT(model->settings[i].get); j++)
			list_queries(&model->settings[i], &model->settings[i].get[j], setup);
}

void disp_model_fill_setup(const struct disp_model *model, struct disp_setup *setup)
{
	struct panel_attach *attach = &setup->call.line;
	struct panel_prop_spec *props = setup->props;

	setup->call = (struct panel_setup){
		.size = sizeof(setup->call),
		.prop_size = sizeof(*props),
		.opening_flags = model->opening_flags & KERNEL_FLAGS,
		.opening = model->opening,
	};
	describe_protocol(model, setup);
	snprintf(attach->model, sizeof(attach->model), "%s", model->name);
	snprintf(attach->protocol, sizeof(attach->protocol), "%s", model->protocol->name);
	attach->props = (uintptr_t)props;
	/* Each was described once before, when the file was read, and did not fail. */
	for (size_t i = 0; i < DISP_PROPS; i++)
		if (model->core[i])
			disp_describe_prop(model->core[i], &props[attach->n_props++]);
	attach->flags = (model->silent_standby ? PANEL_LINE_SILENT_STANDBY : 0) |
			(model->ignores_reads ? PANEL_LINE_IGNORES_READS : 0);
	attach->baud = model->baud;
	attach->timeout_ms = model->timeout_ms;
	attach->gap_ms = model->gap_ms;
	attach->settle_ms = model->settle_ms;
	attach->warmup_ms = model->warmup_ms;
	attach->cooldown_ms = model->cooldown_ms;
	attach->busy_ms = model->busy_ms;
	attach->retries = model->retries;
	attach->max_age_ms = MAX_AGE_MS;
	attach->n_notices = (uint32_t)model->n_notices;
	memcpy(attach->notices, model->notices, sizeof(attach->notices));
}
