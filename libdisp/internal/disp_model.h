/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Internal: a model file as loaded. docs/programming/model-files.md describes the format. */
#ifndef DISP_MODEL_H
#define DISP_MODEL_H

#include <codec/codec.h>
#include <linux/panel.h>
#include <linux/panel_framing.h>
#include <stdbool.h>

#include "disp_text.h"
#include "libdisp.h"

#define DISP_MODEL_FORMAT 2
#define DISP_MODEL_SUFFIX ".model"
#define DISP_PROPS (PANEL_PROP_TEMPERATURE + 1)
#define DISP_FIELDS_MAX 16
#define DISP_OTHER_BAUDS_MAX 8
#define DISP_SPELLINGS_MAX 9
/* Of the commands or queries of one setting. */
#define DISP_STEPS_MAX 8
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
	/* mon+tue, or none */
	DISP_FIELD_BITS,
};

struct disp_word {
	const char *name;
	/* Empty if it is only reported. */
	struct panel_bytes set;
	/* What is sent once the display has refused @set, or empty. */
	struct panel_bytes fallback;
	/* A display may acknowledge it without obeying. */
	bool is_unsure;
	/* The first is empty if it is never reported; the rest are other spellings. */
	struct panel_bytes reply[DISP_SPELLINGS_MAX];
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
	/* The wire has a number times this. */
	long scale;
	/* Of a text: PANEL_ENCODING_HEX if each character is two hex digits. */
	enum panel_encoding encoding;
	/* PANEL_SPEC_NARROWS, _SIGNED, _SMALL_HEX and _UNPADDED. */
	uint32_t number_flags;
	/* Half a byte, which it shares with the field before or after it. */
	bool is_nibble;
	/* Likewise, but the byte counts their combinations, with the second running fastest. */
	bool is_paired;
	/* A text's length stands before it, in one byte. */
	bool is_counted;
	/* Any number of its words' codes fill the rest of the reply. */
	bool is_list;
	/* What a reply has in its place when there is no value; may be empty. */
	struct panel_bytes unavailable;
	/* How a display that takes only the words' fallbacks starts its value; may be empty. */
	struct panel_bytes older;
	/* The names of its bits, from the lowest. */
	const char *const *bits;
	size_t n_bits;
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

/* A time, a date or a number may cross the wire in pieces, in any order. */
enum disp_piece {
	DISP_PIECE_WHOLE,
	DISP_PIECE_YEAR,
	/* Counted from the start of the field's range. */
	DISP_PIECE_YEARS,
	DISP_PIECE_MONTH,
	DISP_PIECE_DAY,
	DISP_PIECE_HOUR,
	DISP_PIECE_HOUR12,
	/* 1 before noon, else 0. */
	DISP_PIECE_AM,
	DISP_PIECE_MINUTE,
	DISP_PIECE_SECOND,
	/* The halves of a number. */
	DISP_PIECE_HIGH,
	DISP_PIECE_LOW,
	DISP_PIECES,
};

enum disp_part_type {
	DISP_PART_BYTES,
	DISP_PART_FIELD,
	/* Whatever is left of a reply. */
	DISP_PART_REST,
	/* So many bytes of a reply, whatever they are. */
	DISP_PART_SKIP,
	/* In a command: what the next of those two was, when the setting was read. */
	DISP_PART_KEEP,
};

struct disp_part {
	enum disp_part_type type;
	const uint8_t *bytes;
	size_t len;
	/* Indexes into the setting's fields. They differ if two share this place. */
	size_t field, twin;
	enum disp_piece piece;
	/* No piece of the field follows. */
	bool completes;
	/* Of a nibble: the second of its byte. */
	bool is_low;
};

enum disp_pattern_kind {
	DISP_PATTERN_SET,
	DISP_PATTERN_GET,
	DISP_PATTERN_REPLY,
};

/* The shape of a payload. It has no parts if there is no such payload. */
struct disp_pattern {
	enum disp_pattern_kind kind;
	const struct disp_part *parts;
	size_t n_parts;
	/* The first part of an optional tail, or @n_parts. */
	size_t tail;
	/* The length of its shortest payload. */
	size_t least;
	/* Of a setting that takes several payloads: the next one, and whether this is one. */
	const struct disp_pattern *next;
	bool continues;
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
	/* Other names for it, or for its family, between commas; or NULL. */
	const char *aliases;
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
	/* The command for a display that gives the second form of reply; may be empty. */
	struct disp_pattern other_set;
	/* A write needs something of the reply to its query. */
	bool reads_first;
	/* The query, and one to try if that is refused; of a core property, a shared one. */
	struct disp_pattern get[2];
	struct disp_pattern reply[2];
	/* PANEL_CMD_* */
	uint32_t set_flags, get_flags;
	/* 0 for the model's. */
	unsigned int set_timeout_ms, get_timeout_ms;
	bool get_optional;
	/* An acknowledgment does not prove a write. */
	bool read_back;
	/* What is read in its place if the display refuses the query, or NULL. */
	const struct disp_setting *otherwise;
};

/* A read-only query whose answer tells this model from others. */
struct disp_ident {
	const struct disp_setting *setting;
	struct disp_payload query;
	/* A glob over the reply as disp_payload_format() writes it; NULL for a refusal. */
	const char *answer;
	/* How many characters the glob fixes. Of two models that fit, the more specific wins. */
	unsigned int detail;
	/* It names the model only once all others are ruled out. */
	bool is_fallback;
};

struct disp_model {
	const char *name, *path, *title;
	unsigned int format;
	/* "captured", "documented" or "inferred". */
	const char *evidence;
	/* Its TCP port, or 0. */
	unsigned int port;
	const struct panel_codec *protocol;
	/* All zero unless the protocol came from a file. */
	const struct disp_framing *framing;
	/* "straight" or "crossed"; NULL if the file does not say. */
	const char *cable;
	/* Its protocol has no serial form. */
	bool network_only;
	/* What to check when it is silent, and when it is so only to its ID; or NULL. */
	const char *silence_hint, *id_hint;
	/* What is inferred of the model as a whole, or NULL. */
	const char *inferred;
	unsigned int baud, id_min, id_max;
	/* The speeds that a display may have besides @baud, the likeliest first. */
	unsigned int other_bauds[DISP_OTHER_BAUDS_MAX];
	size_t n_other_bauds;
	unsigned int timeout_ms, gap_ms, settle_ms, warmup_ms, cooldown_ms, busy_ms, retries;
	bool silent_standby;
	/* A display may be silent on a query that it lacks. */
	bool ignores_unknown;
	/* Or on every query, and still obey commands. */
	bool ignores_reads;
	/* The command that is sent once at attach, which may be empty, and its PANEL_CMD_*. */
	struct panel_string opening;
	uint32_t opening_flags;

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
		/* The value for a wall of one, or NULL. */
		const char *off;
		unsigned int stride;
	} wall;

	/* Everything above is allocated from here. */
	struct disp_block *blocks;
};

/* The enum panel_prop of a setting's name, or -1. */
int disp_prop_by_name(const char *name);

/* As disp_model_load(), from memory. The model is named after @path. */
int disp_model_parse(const char *path, const void *data, size_t len, struct disp_model **model);

/* The argument of PANEL_IOC_SETUP is @call, which points at the rest: do not copy it. */
struct disp_setup {
	struct panel_setup call;
	struct panel_prop_spec props[DISP_PROPS];
	struct panel_framing framing;
	struct panel_bytes queries[PANEL_QUERIES_MAX];
};

/* Fills in all but the line's name, ids, n_ids and poll_ms, which it zeroes. max_age_ms is 1000. */
void disp_model_fill_setup(const struct disp_model *model, struct disp_setup *setup);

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

/* The payload that writes @value; the first, if it takes several. */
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
 * The setting or action that a command is for, or NULL. @out gets the value, or nothing
 * if this payload does not hold all of it.
 */
const struct disp_setting *disp_model_read_command(const struct disp_model *model,
						   const void *payload, size_t len, char *out,
						   size_t size);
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
