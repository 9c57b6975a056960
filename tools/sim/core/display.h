/* SPDX-License-Identifier: GPL-2.0 */
/* A model's command table, and one display's state. */
#ifndef SIM_DISPLAY_H
#define SIM_DISPLAY_H

#include "../sim.h"

/* A row's hooks share their signatures, and few need every argument. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a) (sizeof(a) / sizeof((a)[0]))
#endif

#define OWN_QUIRKS 16
#define OWN_QUIRK(number) (UINT64_C(1) << (32 + (number)))

struct sim_display;
struct sim_command;
struct sim_protocol;
struct sim_reply;
struct sim_request;

enum sim_result {
	SIM_DONE,
	SIM_BAD_VALUE,
	SIM_UNKNOWN,
	SIM_UNAVAILABLE,
	SIM_MALFORMED,
};

enum sim_row_flag {
	ROW_SET_IN_STANDBY = 1 << 0,
	ROW_GET_IN_STANDBY = 1 << 1,
	ROW_POWER = 1 << 2, /* works during warm-up */
	ROW_TOGGLE = 1 << 3, /* without parameters, moves to the next value */
	ROW_RELATIVE = 1 << 4, /* a step or a key: twice is not the same as once */
	ROW_ACTION = 1 << 5, /* is never "already in force" */
	ROW_SETTLE = 1 << 6, /* must wait after an input change */
	ROW_INPUT = 1 << 7,
	ROW_SHORT_PREFIX = 1 << 8, /* addressed with RAD: alone */
	ROW_PICTURE = 1 << 9, /* kept in a picture memory */
	ROW_NETWORK = 1 << 10, /* restored by the network reset */
	ROW_REVERSED = 1 << 11, /* a switch whose code for on is 0 */
	ROW_TEXT = 1 << 12, /* plain text, where other values are in hex */
	ROW_ACK_READS = 1 << 13, /* a write is answered as a query is, and not by an echo */
	ROW_INTERIM = 1 << 14, /* a write gets the protocol's interim reply first */
};

#define ROW_STANDBY (ROW_SET_IN_STANDBY | ROW_GET_IN_STANDBY)

/* One row of a command list. See format.c for the notation of @index and @format. */
struct sim_row {
	const char *set;
	const char *query;
	const char *format;
	/* NULL where the row stores nothing of its own. */
	const char *initial;
	unsigned int flags;
	/* The control channel's name for it, where it has one beside the command's. */
	const char *key;
	const char *index;
	/* The row exists only with, or only without, these quirks. */
	uint64_t with, without;
	/* Whether the display's present state allows the command. */
	bool (*available)(struct sim_display *display, const struct sim_command *command);
	/* A check of the value that @format cannot express. */
	bool (*valid)(struct sim_display *display, const struct sim_command *command);
	/* These replace plain storing and loading. */
	void (*write)(struct sim_display *display, const struct sim_command *command);
	void (*read)(struct sim_display *display, const struct sim_command *command, char *value);
};

/* The columns that every row has; the others follow by name. */
#define ROW(set_, query_, format_, initial_, ...)                                             \
	{                                                                                     \
		.set = (set_), .query = (query_), .format = (format_), .initial = (initial_), \
		__VA_ARGS__                                                                   \
	}

/* Several rows under one name, for tables that share them. */
#define ROWS(...) __VA_ARGS__

/* Rows whose query and command have one code. */
#define SETTING(code, format, initial, ...) ROW(code, code, format, initial, __VA_ARGS__)
#define REPORT(code, initial, ...) ROW(NULL, code, "*100", initial, __VA_ARGS__)
#define ACTION(code, format, ...) ROW(code, NULL, format, "none", .flags = ROW_ACTION, __VA_ARGS__)
#define STEP(code, format, ...) ROW(code, NULL, format, "none", .flags = ROW_RELATIVE, __VA_ARGS__)
/* Power, in the model's power_codes. */
#define POWER(set, query, format)                                                                 \
	ROW(set, query, format, NULL, .flags = ROW_POWER | ROW_STANDBY, .write = sim_power_write, \
	    .read = sim_power_read)

/* A request matched to its row. */
struct sim_command {
	const struct sim_row *row;
	bool query;
	bool toggle;
	unsigned int slot;
	char index[4];
	char value[SIM_VALUE_MAX];
};

struct sim_input {
	const char *name;
	const char *code;
};

struct sim_model {
	const char *name;
	const struct sim_protocol *protocol;
	const struct sim_row *rows;
	size_t row_count;
	/* Ends with an empty entry. */
	const struct sim_input *inputs;
	int min_id, max_id;
	unsigned int gap_ms, settle_ms, timeout_ms;
	/* By enum sim_power. Sleep reads as on unless it has a code; any other code restarts. */
	const char *power_codes[3];
	/* The shared quirks that it can have, and all that it has unless told otherwise. */
	uint64_t quirks, usual_quirks;
	/* The names of the quirks that it alone has, by their OWN_QUIRK() numbers. */
	const char *own_quirks[OWN_QUIRKS];
	/* The table's values are in hex. */
	bool hex;
	/* 0 is an address like any other, and the one that it comes with. */
	bool zero_id;
	bool short_prefix;
	bool id_function;
	bool can_sleep;
	/* A message that the display may send unasked at any time, or NULL. */
	const char *idle_message;
	/* Bytes of state beyond the table, found at display->extra. */
	size_t extra_size;
	/* May turn a request's result into a refusal. Returns false if it goes unheard. */
	bool (*admit)(struct sim_display *display, const struct sim_request *request,
		      struct sim_reply *reply);
	/* The row of this name, "power" or "signal" has a new value. */
	void (*changed)(struct sim_display *display, const char *name);
	/* Runs the timers. Returns whether any is still armed. */
	bool (*tick)(struct sim_display *display);
	/* Returns 0 or -EINVAL. */
	int (*raise_sos)(struct sim_display *display, const char *code);
};

enum sim_power {
	SIM_OFF,
	SIM_ON,
	SIM_SLEEP,
};

enum sim_signal {
	SIM_PRESENT,
	SIM_ABSENT,
	SIM_ABNORMAL,
};

struct sim_display {
	struct sim_line *line;
	/* The ID it started with, which names it on the control channel for good. */
	int label;
	int id;
	bool id_function;
	bool dead;
	enum sim_power power;
	enum sim_signal signal;
	char sos[3];
	/* When the warm-up or the cool-down ends, and when the power query catches up. */
	uint64_t steady_at, admits_at;
	/* When it will switch itself off for want of a signal, or 0. */
	uint64_t gives_up_at;
	/* A row that reports @odd_code in place of its value, until it is written. */
	const struct sim_row *odd_row;
	char odd_code[SIM_VALUE_MAX];
	/* The earliest times at which the manual allows the next command; 0 for any time. */
	uint64_t gap_ends, settle_ends;
	unsigned int changes;
	/* NULL where a value is still the initial one. */
	char **values;
	void *extra;
};

/* The linker gathers the models, so that a new one is a new file. */
#define SIM_MODEL(id)                                                       \
	static const struct sim_model model_##id;                           \
	static const struct sim_model *const model_entry_##id               \
		__attribute__((used, section("sim_models"))) = &model_##id; \
	static const struct sim_model model_##id

extern const struct sim_model *const sim_models[] __asm__("__start_sim_models");
extern const struct sim_model *const sim_models_end[] __asm__("__stop_sim_models");

/* format.c */
bool sim_format_check(const char *format, const char *text, char *canonical);
unsigned int sim_format_slots(const char *index);
size_t sim_format_index(const char *index, const char *text, unsigned int *slot);
void sim_format_next(const char *format, char *value);
int sim_digits(const char *text, size_t count);
int sim_hex_byte(const char *text);

/* table.c */
enum sim_result sim_match(const struct sim_line *line, const char *text, bool query,
			  struct sim_command *command);
enum sim_result sim_match_either(const struct sim_line *line, const char *query, const char *set,
				 struct sim_command *command);
const struct sim_row *sim_row_find(const struct sim_line *line, const char *name);
const char *sim_row_name(const struct sim_row *row);
int sim_display_init(struct sim_display *display, struct sim_line *line, int id);
void sim_display_release(struct sim_display *display);
const char *sim_slot(struct sim_display *display, const struct sim_row *row, unsigned int slot);
const char *sim_value(struct sim_display *display, const char *name);
void sim_store(struct sim_display *display, const struct sim_command *command, const char *value);
void sim_store_named(struct sim_display *display, const char *name, const char *value);
void sim_changed(struct sim_display *display, const char *name, const char *value);

/* display.c */
void sim_read(struct sim_display *display, const struct sim_command *command, char *value);
void sim_write(struct sim_display *display, const struct sim_command *command);
void sim_read_rows(struct sim_display *display, const char *names, char *value);
void sim_write_rows(struct sim_display *display, const char *names, const char *value);
void sim_power_set(struct sim_display *display, enum sim_power power);
enum sim_power sim_power_reported(const struct sim_display *display);
void sim_power_write(struct sim_display *display, const struct sim_command *command);
void sim_power_read(struct sim_display *display, const struct sim_command *command, char *value);
const char *sim_power_name(enum sim_power power);
void sim_volume_step(struct sim_display *display, const char *name, int step);
void sim_toggle(struct sim_display *display, const char *name);
uint64_t sim_uptime(const struct sim_display *display);
void sim_say(struct sim_display *display, const char *payload);
void sim_print(char *value, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
