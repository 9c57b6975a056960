// SPDX-License-Identifier: GPL-2.0
/*
 * The check of an attach request. Nothing else looks at a length or an index
 * in a model, so all of them are checked here. Each part returns what is wrong,
 * or NULL.
 */

#include "props.h"

#define LINE_FLAGS                                                                 \
	(PANEL_LINE_PACE_DISPLAY | PANEL_LINE_SILENT_STANDBY | PANEL_LINE_VERIFY | \
	 PANEL_LINE_IGNORES_READS)
#define DESC_FLAGS (PANEL_DESC_WRITABLE | PANEL_DESC_BROADCAST | PANEL_DESC_QUERY_OPTIONAL)
#define NUMBER_FLAGS \
	(PANEL_SPEC_NARROWS | PANEL_SPEC_SIGNED | PANEL_SPEC_SMALL_HEX | PANEL_SPEC_UNPADDED)
#define READS_FIRST (PANEL_SPEC_MODIFY | PANEL_SPEC_FOLLOWS)
#define SPEC_FLAGS                                                                             \
	(DESC_FLAGS | NUMBER_FLAGS | READS_FIRST | PANEL_SPEC_READ_BACK | PANEL_SPEC_SELECTS | \
	 PANEL_SPEC_LIST)
#define DESC_CMD_FLAGS                                                                    \
	(PANEL_CMD_NEEDS_POWER | PANEL_CMD_NO_SETTLE_BEFORE | PANEL_CMD_NO_SETTLE_AFTER | \
	 PANEL_CMD_SHORT_ADDRESS)

#define NUMBER_PROPS \
	(BIT(PANEL_PROP_VOLUME) | BIT(PANEL_PROP_BACKLIGHT) | BIT(PANEL_PROP_TEMPERATURE))
#define SENSOR_PROPS (BIT(PANEL_PROP_SIGNAL) | BIT(PANEL_PROP_TEMPERATURE))

#define BAUD_MIN 50
#define BAUD_MAX 4000000
/* Keeps sums of values, and millidegrees, within 32 bits. */
#define NUMBER_MAX 1000000
#define SCALE_MAX 1000

#define NAME_CHARS "abcdefghijklmnopqrstuvwxyz0123456789_-"
#define WORD_CHARS NAME_CHARS ":."

static bool is_zero(const void *start, size_t len)
{
	return !memchr_inv(start, 0, len);
}

/* These reach sysfs, uevents and paths, hence the few characters. */
static bool is_word(const char *text, size_t size, const char *allowed)
{
	const size_t len = strnlen(text, size);

	return len && len < size && strspn(text, allowed) == len;
}

static bool string_valid(const struct panel_string *string)
{
	return string->len <= PANEL_STRING_MAX &&
	       is_zero(string->data + string->len, PANEL_STRING_MAX - string->len);
}

static bool widen(struct panel_string *string, const struct panel_bytes *bytes)
{
	string->len = bytes->len;
	memcpy(string->data, bytes->data, sizeof(bytes->data));
	return panel_bytes_valid(bytes);
}

/* Puts a property of PANEL_IOC_ATTACH into the zeroed @spec, which is still to be checked. */
int panel_prop_upgrade(const struct panel_prop_desc *desc, struct panel_prop_spec *spec)
{
	if (desc->flags & ~DESC_FLAGS || desc->get_flags & ~DESC_CMD_FLAGS ||
	    !is_zero(desc->reserved, sizeof(desc->reserved)) ||
	    (desc->query.len && !desc->reply_head.len))
		return -EINVAL;
	if (!widen(&spec->set_head, &desc->set_head) || !widen(&spec->set_tail, &desc->set_tail) ||
	    !widen(&spec->own.query, &desc->query) || !widen(&spec->own.head, &desc->reply_head) ||
	    !widen(&spec->own.tail, &desc->reply_tail))
		return -EINVAL;

	spec->prop = desc->prop;
	spec->flags = desc->flags;
	spec->set_flags = desc->set_flags;
	spec->get_flags = desc->get_flags;
	spec->min = desc->min;
	spec->max = desc->max;
	spec->scale = !desc->n_choices;
	spec->encoding = desc->encoding;
	spec->width = desc->width;
	spec->n_choices = desc->n_choices;
	spec->own.skip = desc->reply_skip;
	memcpy(spec->choices, desc->choices, sizeof(desc->choices));
	return 0;
}

static const char *check_choices(const struct panel_prop_spec *desc)
{
	static const char *const states[] = { "off", "on", "sleep" };
	const size_t n = desc->n_choices;

	if (!n || n > PANEL_WORDS_MAX)
		return "a property has no values, or too many";
	if (desc->min || desc->max || desc->encoding || desc->width || desc->scale ||
	    desc->flags & NUMBER_FLAGS)
		return "a property with names has a number's fields";

	for (size_t i = 0; i < n; i++) {
		const struct panel_choice *choice = &desc->choices[i];

		if (!is_word(choice->name, sizeof(choice->name), WORD_CHARS) ||
		    !panel_bytes_valid(&choice->set) || !panel_bytes_valid(&choice->reply))
			return "a value's name or bytes are malformed";
		for (size_t j = 0; j < i; j++)
			if (!strcmp(choice->name, desc->choices[j].name))
				return "two values have one name";
	}

	if (!panel_prop_is_switch(desc->prop))
		return NULL;
	if (n < 2 || n > (desc->prop == PANEL_PROP_POWER ? ARRAY_SIZE(states) : 2))
		return "a switch has the wrong number of values";
	for (size_t i = 0; i < n; i++)
		if (strcmp(desc->choices[i].name, states[i]) != 0)
			return "a switch's values are not off, on";
	return NULL;
}

static const char *check_number(const struct panel_codec *codec, const struct panel_prop_spec *desc)
{
	const bool is_signed = desc->flags & PANEL_SPEC_SIGNED;
	s64 room = 1;

	if (desc->n_choices)
		return "a number has named values";
	if (desc->encoding > PANEL_ENCODING_BINARY ||
	    (desc->encoding == PANEL_ENCODING_BINARY && !codec->binary))
		return "a number's encoding does not suit the protocol";
	if (!desc->width || desc->width > PANEL_WIDTH_MAX)
		return "a number's width is out of range";
	if (desc->min > desc->max || desc->min < -NUMBER_MAX || desc->max > NUMBER_MAX ||
	    !desc->scale || desc->scale > SCALE_MAX)
		return "a number's range is empty or too large";
	if (is_signed && desc->encoding == PANEL_ENCODING_DECIMAL)
		return "a decimal number is in two's complement";
	/* In sysfs a minus sign means a step. */
	if (desc->min < 0 && (desc->prop != PANEL_PROP_TEMPERATURE ||
			      (desc->encoding != PANEL_ENCODING_DECIMAL && !is_signed)))
		return "only a decimal or signed temperature may be negative";

	for (size_t i = 0; i < desc->width; i++)
		room *= panel_encoding_base(desc->encoding);
	if (is_signed)
		room /= 2;
	if ((s64)desc->max * desc->scale >= room ||
	    (s64)-desc->min * desc->scale * (is_signed ? 1 : 10) >= room + is_signed)
		return "a number's range does not fit its width";
	return NULL;
}

static const char *check_codes(const struct panel_prop_spec *desc)
{
	const s32 max = desc->n_choices ? desc->n_choices - 1 : desc->max;
	const size_t n = desc->n_codes;

	if (n > PANEL_CODES_MAX ||
	    !is_zero(desc->codes + n, (PANEL_CODES_MAX - n) * sizeof(desc->codes[0])))
		return "too many codes";
	for (const struct panel_code *code = desc->codes; code < desc->codes + n; code++) {
		const bool is_power = desc->prop == PANEL_PROP_POWER;
		bool valid = code->value >= desc->min && code->value <= max;

		if (code->meaning == PANEL_MEANS_UNAVAILABLE)
			valid = !code->value && !is_power;
		else if (code->meaning == PANEL_MEANS_FALLBACK ||
			 code->meaning == PANEL_MEANS_UNSURE)
			valid &= desc->prop == PANEL_PROP_INPUT &&
				 !(desc->flags & PANEL_SPEC_MODIFY);
		else if (code->meaning == PANEL_MEANS_OLDER)
			valid = !code->value && desc->n_choices && desc->flags & PANEL_SPEC_FOLLOWS;
		else if (code->meaning != PANEL_MEANS_VALUE)
			valid &= code->meaning == PANEL_MEANS_CHANGING && is_power;
		if (!valid || !code->reply.len || !panel_bytes_valid(&code->reply))
			return "a code is malformed";
	}
	return NULL;
}

static bool is_command(const struct panel_codec *codec, const struct panel_prop_spec *desc,
		       s32 value)
{
	u8 payload[PANEL_PROP_PAYLOAD_MAX];

	if (!(panel_codec_classify(codec, panel_prop_fallback(desc, value, payload)) &
	      PANEL_PAYLOAD_COMMAND))
		return false;
	return panel_codec_classify(codec, panel_prop_encode(desc, value, payload)) &
	       PANEL_PAYLOAD_COMMAND;
}

static const char *check_commands(const struct panel_codec *codec,
				  const struct panel_prop_spec *desc)
{
	bool valid;

	if (BIT(desc->prop) & SENSOR_PROPS)
		return "a sensor is writable";
	if (desc->flags & READS_FIRST &&
	    (!desc->own.query.len || desc->prop == PANEL_PROP_POWER ||
	     desc->flags & (PANEL_DESC_BROADCAST | PANEL_DESC_QUERY_OPTIONAL)))
		return "a property that is modified cannot be read first";
	/* Such a command is checked once the display has given the rest of it. */
	if (desc->flags & PANEL_SPEC_MODIFY)
		return desc->flags & (PANEL_SPEC_NARROWS | PANEL_SPEC_FOLLOWS) ?
			       "a property that is modified has no fixed width" :
			       NULL;
	if (desc->flags & PANEL_SPEC_FOLLOWS &&
	    (desc->own.skip || desc->own.tail.len || desc->encoding == PANEL_ENCODING_BINARY ||
	     desc->flags & PANEL_SPEC_UNPADDED))
		return "a property that follows its reply has more in it, or no width in digits";

	valid = desc->n_choices ||
		(is_command(codec, desc, desc->min) && is_command(codec, desc, desc->max));
	for (s32 i = 0; i < desc->n_choices; i++)
		if (desc->choices[i].set.len && !is_command(codec, desc, i))
			valid = false;
	return valid ? NULL : "a command is not one of the protocol's";
}

static bool reading_valid(const struct panel_codec *codec, const struct panel_reading *reading)
{
	if (!string_valid(&reading->query) || !string_valid(&reading->head) ||
	    !string_valid(&reading->tail) || reading->open_ended > 1 ||
	    !is_zero(reading->reserved, sizeof(reading->reserved)))
		return false;
	return !reading->query.len ||
	       panel_codec_classify(codec, panel_span_of(&reading->query)) & PANEL_PAYLOAD_QUERY;
}

static const char *check_queries(const struct panel_codec *codec,
				 const struct panel_prop_spec *desc)
{
	const bool reliable = desc->own.query.len && !(desc->flags & PANEL_DESC_QUERY_OPTIONAL);

	if (!reading_valid(codec, &desc->own) || !reading_valid(codec, &desc->shared))
		return "a query is malformed, or not one of the protocol's";
	if (desc->prop == PANEL_PROP_POWER &&
	    (!reliable || desc->get_flags & (PANEL_CMD_NEEDS_POWER | PANEL_CMD_OPTIONAL)))
		return "power needs a query that works in standby";
	if (desc->shared.query.len && !reliable)
		return "a shared query has none to fall back on";
	if (!desc->own.query.len && !(desc->flags & PANEL_DESC_WRITABLE))
		return "a property has no command";
	if (desc->flags & PANEL_SPEC_SELECTS &&
	    !(BIT(desc->prop) & SENSOR_PROPS &&
	      panel_codec_classify(codec, panel_span_of(&desc->set_head)) & PANEL_PAYLOAD_QUERY))
		return "only a sensor is selected, and by a query";
	if (desc->flags & PANEL_SPEC_LIST &&
	    (desc->prop != PANEL_PROP_SIGNAL || !desc->choices[0].reply.len))
		return "only the signal is read from a list, by the length of its first code";
	return NULL;
}

static const char *check_prop(const struct panel_model *model, const struct panel_prop_spec *desc)
{
	const char *fault;

	if (desc->prop >= PANEL_PROP_COUNT || model->props[desc->prop])
		return "a property is unknown or given twice";
	if (desc->flags & ~SPEC_FLAGS || desc->set_flags & ~DESC_CMD_FLAGS ||
	    desc->get_flags & ~(DESC_CMD_FLAGS | PANEL_CMD_OPTIONAL))
		return "a property has unknown flags";
	if (desc->flags & (PANEL_DESC_BROADCAST | READS_FIRST) &&
	    !(desc->flags & PANEL_DESC_WRITABLE))
		return "a property that is broadcast or modified is not writable";
	if (!string_valid(&desc->set_head) || !string_valid(&desc->set_tail))
		return "a property's bytes are malformed";
	if (desc->set_timeout_ms > PANEL_TIMING_MAX_MS ||
	    desc->get_timeout_ms > PANEL_TIMING_MAX_MS)
		return "a property's time-out is out of range";

	fault = BIT(desc->prop) & NUMBER_PROPS ? check_number(model->codec, desc) :
						 check_choices(desc);
	if (fault)
		return fault;
	if (!is_zero(desc->choices + desc->n_choices,
		     (PANEL_WORDS_MAX - desc->n_choices) * sizeof(desc->choices[0])))
		return "unused values are not zero";
	fault = check_codes(desc);
	if (!fault && desc->flags & PANEL_DESC_WRITABLE)
		fault = check_commands(model->codec, desc);
	return fault ? fault : check_queries(model->codec, desc);
}

static const char *check_opening(const struct panel_model *model)
{
	const struct panel_string *opening = &model->opening;

	if (!string_valid(opening) || model->opening_flags & ~DESC_CMD_FLAGS ||
	    (opening->len &&
	     !(panel_codec_classify(model->codec, panel_span_of(opening)) & PANEL_PAYLOAD_COMMAND)))
		return "the opening command is malformed";
	return NULL;
}

static const char *check_listed_queries(const struct panel_model *model)
{
	for (size_t i = 0; i < model->n_queries; i++)
		if (!panel_bytes_valid(&model->queries[i]) ||
		    !(panel_codec_classify(model->codec, panel_span_of(&model->queries[i])) &
		      PANEL_PAYLOAD_QUERY))
			return "a listed query is not one of the protocol's";
	return NULL;
}

static const char *check_ids(const struct panel_codec *codec, const struct panel_attach *config)
{
	const size_t n = config->n_ids;

	if (n > PANEL_DISPLAYS_MAX || !is_zero(config->ids + n, PANEL_DISPLAYS_MAX - n))
		return "too many IDs";
	if (!n && !codec->unaddressed)
		return "the protocol needs an ID";
	for (size_t i = 0; i < n; i++) {
		if (config->ids[i] < codec->min_id || config->ids[i] > codec->max_id)
			return "an ID is out of range";
		if (memchr(config->ids, config->ids[i], i))
			return "an ID is given twice";
		if (n > 1 && config->ids[i] == codec->shared_id)
			return "an ID of the chain is the broadcast address";
	}
	return NULL;
}

static const char *check_notices(const struct panel_attach *config)
{
	const size_t n = config->n_notices;

	if (n > PANEL_NOTICES_MAX ||
	    !is_zero(config->notices + n, (PANEL_NOTICES_MAX - n) * sizeof(config->notices[0])))
		return "too many notices";
	for (size_t i = 0; i < n; i++) {
		const struct panel_notice *notice = &config->notices[i];

		if (!is_word(notice->name, sizeof(notice->name), WORD_CHARS) || !notice->head.len ||
		    !panel_bytes_valid(&notice->head))
			return "a notice is malformed";
	}
	return NULL;
}

static const char *check_line(const struct panel_attach *config)
{
	if (config->flags & ~LINE_FLAGS || !is_zero(config->reserved, sizeof(config->reserved)))
		return "unknown flags or reserved bits";
	if (!is_word(config->name, PANEL_LINE_NAME_MAX + 1, NAME_CHARS) || config->name[0] < 'a')
		return "the name is malformed";
	if (!is_word(config->model, sizeof(config->model), WORD_CHARS) ||
	    !is_word(config->protocol, sizeof(config->protocol), WORD_CHARS))
		return "the model's or the protocol's name is malformed";
	if (config->baud && (config->baud < BAUD_MIN || config->baud > BAUD_MAX))
		return "the baud rate is out of range";
	if (!config->timeout_ms || config->timeout_ms > PANEL_TIMING_MAX_MS ||
	    config->gap_ms > PANEL_TIMING_MAX_MS || config->settle_ms > PANEL_TIMING_MAX_MS ||
	    config->warmup_ms > PANEL_TIMING_MAX_MS || config->cooldown_ms > PANEL_TIMING_MAX_MS ||
	    config->busy_ms > PANEL_TIMING_MAX_MS || config->retries > PANEL_RETRIES_MAX ||
	    config->max_age_ms > PANEL_INTERVAL_MAX_MS || config->poll_ms > PANEL_INTERVAL_MAX_MS)
		return "a time or the number of retries is out of range";
	return check_notices(config);
}

static const char *check_props(struct panel_model *model, const struct panel_prop_spec *descs)
{
	if (model->config.n_props > PANEL_PROP_COUNT)
		return "too many properties";
	for (size_t i = 0; i < model->config.n_props; i++) {
		const char *fault = check_prop(model, &descs[i]);

		if (fault)
			return fault;
		model->props[descs[i].prop] = &descs[i];
	}
	return model->props[PANEL_PROP_POWER] ? NULL : "power is missing";
}

/**
 * panel_model_check() - check a model and complete it
 * @model: zeroed but for its config, its opening, its queries and any codec of its own
 * @descs: its properties, which must outlive it; not read if there are too many
 * @fault: set to what is wrong
 *
 * Return: 0, -EINVAL or -EPROTONOSUPPORT.
 */
int panel_model_check(struct panel_model *model, const struct panel_prop_spec *descs,
		      const char **fault)
{
	*fault = check_line(&model->config);
	if (*fault)
		return -EINVAL;

	if (!model->codec)
		model->codec = panel_codec_find(model->config.protocol);
	if (!model->codec) {
		*fault = "the protocol is unknown";
		return -EPROTONOSUPPORT;
	}

	*fault = check_ids(model->codec, &model->config);
	if (!*fault)
		*fault = check_opening(model);
	if (!*fault)
		*fault = check_listed_queries(model);
	if (!*fault)
		*fault = check_props(model, descs);
	return *fault ? -EINVAL : 0;
}
