/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Internal: a model file as loaded. docs/programming/model-files.md describes the format. */
#ifndef DISP_MODEL_H
#define DISP_MODEL_H

#include <codec/codec.h>
#include <linux/panel.h>
#include <stdbool.h>

#include "disp_text.h"
#include "libdisp.h"

#define DISP_MODEL_FORMAT 1
#define DISP_MODEL_SUFFIX ".model"
#define DISP_PROPS (PANEL_PROP_TEMPERATURE + 1)
#define DISP_FIELDS_MAX 12
/* Of one field. */
#define DISP_WORDS_MAX 128

struct disp_payload {
	size_t len;
	uint8_t data[PANEL_PAYLOAD_MAX];
};

enum disp_field_type {
	/* One of its words. */
	DISP_FIELD_CHOICE,
	/* A number, or one of its words. */
	DISP_FIELD_NUMBER,
	DISP_FIELD_TEXT,
	/* 08:00 */
	DISP_FIELD_TIME,
	/* 2026-03-01 08:00, or now */
	DISP_FIELD_DATETIME,
	/* 192.168.0.8 */
	DISP_FIELD_ADDRESS,
};

struct disp_word {
	const char *name;
	/* Empty if it is only reported. */
	struct panel_bytes set;
	/* The first is empty if it is never reported; the second is another spelling. */
	struct panel_bytes reply[2];
};

struct disp_field {
	const char *name;
	enum disp_field_type type;
	/* Of a number, of a text's length, or of a date's year. */
	long min, max;
	long step;
	const long *except;
	size_t n_except;
	/* Bytes on the wire. If @other_width is not 0, displays use either. */
	unsigned int width, other_width;
	/* Digits after a point, which is on the wire too. @min and @max are scaled. */
	unsigned int decimals;
	enum panel_encoding encoding;
	/* A code, which people read in hex too. */
	bool show_hex;
	/* It switches the display, so its off is also called standby. */
	bool is_power;
	const char *unit;
	/* The characters of a text, as in "A-Z0-9"; NULL for all printable ASCII. */
	const char *charset;
	const struct disp_word *words;
	size_t n_words;
};

enum disp_part_type {
	DISP_PART_BYTES,
	DISP_PART_FIELD,
	/* Whatever is left of a reply. */
	DISP_PART_REST,
};

struct disp_part {
	enum disp_part_type type;
	const uint8_t *bytes;
	size_t len;
	/* Index into the setting's fields. */
	size_t field;
};

/* The shape of a payload. It has no parts if there is no such payload. */
struct disp_pattern {
	const struct disp_part *parts;
	size_t n_parts;
	/* The first part of an optional tail, or @n_parts. */
	size_t tail;
};

/* What dump and restore do with a setting. All but the first can be read and written. */
enum disp_group {
	DISP_GROUP_NONE,
	DISP_GROUP_SETUP,
	DISP_GROUP_NETWORK,
	DISP_GROUP_ID,
};

struct disp_setting {
	const struct disp_model *model;
	const char *name;
	/* Of one of a numbered family, "timer" and "3" for timer_3; else NULL. */
	const char *family, *index;
	/* Never NULL. */
	const char *help, *syntax;
	/* Why it is DISP_SETTING_INFERRED, else NULL. */
	const char *inferred;
	const char *command, *query;
	unsigned int line;
	/* DISP_SETTING_* */
	unsigned int flags;
	/* With DISP_SETTING_CORE. */
	enum panel_prop prop;

	enum disp_group group;
	/* Restore writes the lowest first, and equals in the file's order. */
	int order;
	/* The display may refuse it unless @needs has one of @needs_values. */
	const struct disp_setting *needs;
	const char *const *needs_values;
	size_t n_needs_values;

	const struct disp_field *fields;
	size_t n_fields;
	/* The fields before the optional tail; @n_fields if there is none. */
	size_t n_required;
	/* If not NULL, the tail is there just when the field before it has this value. */
	const char *tail_when;
	/* How a read-only value is put in words, or NULL. */
	const char *show;

	struct disp_pattern set;
	/* The query, and one to try if that is refused. */
	struct disp_pattern get[2];
	struct disp_pattern reply[2];
	/* PANEL_CMD_* */
	uint32_t set_flags, get_flags;
	bool get_optional;
};

/* A read-only query whose answer tells this model from others. */
struct disp_ident {
	struct disp_payload query;
	/* A glob over the reply as disp_payload_format() writes it. */
	const char *answer;
	/* The manual says that it is answered in standby. */
	bool standby;
};

struct disp_model {
	const char *name, *path, *title;
	const struct panel_codec *protocol;
	/* All zero unless the protocol came from a file. */
	const struct disp_framing *framing;
	/* "straight" or "crossed"; NULL if the file does not say. */
	const char *cable;
	/* What to check when it is silent, and when it is so only to its ID; or NULL. */
	const char *silence_hint, *id_hint;
	/* What is inferred of the model as a whole, or NULL. */
	const char *inferred;
	unsigned int baud, id_min, id_max;
	unsigned int timeout_ms, gap_ms, settle_ms, warmup_ms, cooldown_ms, retries;
	bool silent_standby;

	struct disp_setting *settings;
	size_t n_settings;
	/* By enum panel_prop; NULL where the model lacks it. Power is always there. */
	const struct disp_setting *core[DISP_PROPS];
	/* A reply that fits any of them names the model. There may be none. */
	struct disp_ident *idents;
	size_t n_idents;
	struct panel_notice notices[PANEL_NOTICES_MAX];
	size_t n_notices;

	/* @setting is NULL if the model cannot tile. */
	struct {
		const struct disp_setting *setting;
		const char *value;
		unsigned int stride;
	} wall;

	/* Everything above is allocated from here. */
	struct disp_block *blocks;
};

/* The enum panel_prop of a setting's name, or -1. */
int disp_prop_by_name(const char *name);

/* As disp_model_load(), from memory. The model is named after @path. */
int disp_model_parse(const char *path, const void *data, size_t len, struct disp_model **model);

/*
 * Fills in all of @attach but name, ids, n_ids and poll_ms, which it zeroes, and
 * points it at @props. max_age_ms is 1000.
 */
void disp_model_fill_attach(const struct disp_model *model, struct panel_attach *attach,
			    struct panel_prop_desc props[DISP_PROPS]);

/*
 * As disp_model_find_setting(), but also takes a family with the index as the
 * first field ("timer", "3,off"), and then moves *@value past the index.
 */
int disp_model_resolve(const struct disp_model *model, const char *name, const char **value,
		       const struct disp_setting **setting);

/*
 * Whether what was @read shows that @wanted is in force. A word that is only sent
 * fits anything in @wanted; once that has been @written, it does in @read too.
 */
bool disp_setting_agrees(const struct disp_setting *setting, const char *wanted, const char *read,
			 bool written);

/* The payload that writes @value. */
int disp_setting_encode(const struct disp_setting *setting, const char *value,
			struct disp_payload *payload);
/* The payload that asks for it. -EOPNOTSUPP if there is none. */
int disp_setting_encode_query(const struct disp_setting *setting, struct disp_payload *payload);
/* The value in a reply's payload, or -EBADMSG. */
int disp_setting_decode(const struct disp_setting *setting, const void *reply, size_t len,
			char *value, size_t size);

/* Appends; false if it does not fit. */
bool disp_payload_add(struct disp_payload *payload, const void *data, size_t len);
/* Appends the bytes that @text spells in hex; false if it does not. */
bool disp_payload_add_hex(struct disp_payload *payload, const char *text);
/* A payload as people type it: "QPC:PIC", or "44 32" and "0x44,0x32" if binary. */
int disp_payload_parse(const struct panel_codec *protocol, const char *text,
		       struct disp_payload *payload);
/* The reverse, safe to print: "QPC:PIC100" or "45 32". Returns @out. */
char *disp_payload_format(const struct panel_codec *protocol, const void *data, size_t len,
			  char *out, size_t size);

bool disp_ident_matches(const struct disp_model *model, const struct disp_ident *ident,
			const void *reply, size_t len);

/* The setting that a request writes or asks for, or NULL; and its PANEL_CMD_*, or 0. */
const struct disp_setting *disp_model_match(const struct disp_model *model, const void *payload,
					    size_t len, uint32_t *flags);
/*
 * A payload seen on the wire, in words: "set volume=50", "get volume", "do
 * volume_up", "volume=50", "ok", "refused"; empty if unknown. Returns @out.
 */
char *disp_model_describe(const struct disp_model *model, bool sent, const void *payload,
			  size_t len, char *out, size_t size);
/* The same for a reply, knowing the request that went before it. */
char *disp_model_describe_reply(const struct disp_model *model, struct panel_span request,
				struct panel_span reply, char *out, size_t size);

/*
 * The value of model->wall.setting for tile @index, counted from 0 along the rows.
 * Bezel adjustments are kept from @current, the value in force, unless it is NULL.
 * -EOPNOTSUPP if the model cannot tile, -ERANGE if the wall is too big for it.
 */
int disp_model_tile(const struct disp_model *model, unsigned int columns, unsigned int rows,
		    unsigned int index, const char *current, char *value, size_t size);

#endif /* DISP_MODEL_H */
