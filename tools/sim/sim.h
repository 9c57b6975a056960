/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The simulator's core: one serial line and the displays on it.
 *
 * It does no I/O and reads no clock. Every time is in nanoseconds on a clock of
 * the caller's choice that never runs backwards. A line is for one thread.
 * Options, keys, faults and counters are described in docs/programming/simulator.md.
 */
#ifndef SIM_H
#define SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SIM_MS 1000000ULL
#define SIM_SECOND (1000 * SIM_MS)
#define SIM_NEVER UINT64_MAX

#define SIM_MAX_DISPLAYS 100
#define SIM_MAX_ID 1000
/* Room for any value, with its terminator. */
#define SIM_VALUE_MAX 528
/* Room for any answer of sim_line_control(). */
#define SIM_ANSWER_MAX 1024
/* In place of an ID: the first display when reading, every display when changing. */
#define SIM_ALL (-1)

enum sim_fault {
	SIM_FAULT_SPLIT,
	SIM_FAULT_MERGE,
	SIM_FAULT_DUPLICATE,
	SIM_FAULT_STALE,
	SIM_FAULT_LATE,
	SIM_FAULT_JUNK,
	SIM_FAULT_ECHO,
	SIM_FAULT_SILENT,
	SIM_FAULT_IGNORE,
	SIM_FAULT_REFUSE,
	SIM_FAULT_LOSE,
	SIM_FAULT_DROP_REQUEST,
	SIM_FAULT_DROP_REPLY,
	SIM_FAULT_CORRUPT_REQUEST,
	SIM_FAULT_CORRUPT_REPLY,
	SIM_FAULT_WRONG_ID,
	SIM_FAULT_FLOOD,
	SIM_FAULT_COUNT
};

#define SIM_FAULT_BIT(fault) (UINT32_C(1) << (fault))

enum sim_counter {
	SIM_FRAMES,
	SIM_REPLIES,
	SIM_QUERIES,
	SIM_WRITES,
	SIM_TOGGLES,
	SIM_REFUSED,
	SIM_STRAY,
	SIM_VIOLATIONS,
	SIM_GAP_VIOLATIONS,
	SIM_SETTLE_VIOLATIONS,
	SIM_OVERLAP_VIOLATIONS,
	SIM_FAULTS,
	SIM_HELD,
	SIM_UNASKED,
	SIM_RX_BYTES,
	SIM_TX_BYTES,
	SIM_CONNECTIONS,
	SIM_FAILED_LOGINS,
	SIM_REPLAYED,
	SIM_WAKES,
	SIM_COUNTER_COUNT
};

enum sim_event_type {
	SIM_EVENT_RX, /* bytes: a request, as the host sent it */
	SIM_EVENT_TX, /* bytes: what the host was given */
	SIM_EVENT_STRAY, /* bytes: received outside any frame */
	SIM_EVENT_STATE, /* id, name, text: a key took this value */
	SIM_EVENT_FAULT, /* name: injected in the current exchange */
	SIM_EVENT_VIOLATION, /* name, text: a broken timing rule */
};

/* Valid during the call of the observer, which may read the line but not change it. */
struct sim_event {
	enum sim_event_type type;
	uint64_t time;
	const uint8_t *bytes;
	size_t len;
	int id;
	const char *name;
	const char *text;
};

struct sim_line;

typedef void sim_observer(void *context, const struct sim_event *event);

/* Of each model in turn, and then NULL. */
const char *sim_model_name(size_t n);
/* The quirks that model @n has beyond those of every model, each after a blank. */
void sim_model_quirks(size_t n, char names[SIM_VALUE_MAX]);

/*
 * @ids is a list such as "1-9,12", or NULL for one display as it leaves the factory.
 * Returns 0, -ENOENT (model), -EINVAL (ids) or -ENOMEM. The displays are on and warm.
 */
int sim_line_new(struct sim_line **result, const char *name, const char *ids, uint64_t now);
void sim_line_free(struct sim_line *line);
void sim_line_observe(struct sim_line *line, sim_observer *observer, void *context);

/* A line option without its dashes: ("warmup", "500"). Returns 0, -ENOENT or -EINVAL. */
int sim_line_option(struct sim_line *line, const char *name, const char *value);

/* Takes one line of a capture file. Returns 0, -EINVAL or -ENOMEM. */
int sim_replay_add(struct sim_line *line, const char *text);

/* The host starts to send @bytes at @now. They take their wire time from then. */
void sim_line_input(struct sim_line *line, uint64_t now, const void *bytes, size_t len);
/* The same, for a caller who knows only that they came between @earliest and @now. */
void sim_line_input_since(struct sim_line *line, uint64_t earliest, uint64_t now, const void *bytes,
			  size_t len);
/* Gives the next piece that has reached the host by @now. Call it until it returns 0. */
size_t sim_line_output(struct sim_line *line, uint64_t now, void *buf, size_t size);
/* Whether any timing rule is checked, so that it is worth keeping @earliest close to @now. */
bool sim_line_checks_timing(const struct sim_line *line);
/* Whether what the host sends at another speed is to be kept from the line. */
bool sim_line_keeps_baud(const struct sim_line *line);
/* When sim_line_output() must be called next, or SIM_NEVER. Ask again after any other call. */
uint64_t sim_line_deadline(const struct sim_line *line);
/* Forgets half-received requests and unsent replies, as a pulled cable does. */
void sim_line_flush(struct sim_line *line);

/* Return 0, -ENODEV (ID), -ENOENT (key) or -EINVAL (value). */
int sim_get(struct sim_line *line, uint64_t now, int id, const char *key,
	    char value[SIM_VALUE_MAX]);
int sim_set(struct sim_line *line, uint64_t now, int id, const char *key, const char *value);

/* @rate is the share of exchanges, 0 to 1. */
void sim_fault_rate(struct sim_line *line, enum sim_fault fault, double rate);
/* Injects @fault in each of the next @exchanges. */
void sim_fault_arm(struct sim_line *line, enum sim_fault fault, unsigned int exchanges);
/* The SIM_FAULT_BIT()s of all that was injected since the last call. */
uint32_t sim_faults_take(struct sim_line *line);
const char *sim_fault_name(enum sim_fault fault);

uint64_t sim_counter(const struct sim_line *line, enum sim_counter counter);
const char *sim_counter_name(enum sim_counter counter);
/* Returns an enum sim_counter or -ENOENT. */
int sim_counter_find(const char *name);
/* For what only the owner of the I/O sees: connections, failed logins and wakes. */
void sim_counter_add(struct sim_line *line, enum sim_counter counter);

/*
 * Runs a control command (any but wait, await, disconnect, stall, revoke, network and quit,
 * which need I/O). Returns 0 with the result in @answer, or a negative errno with the cause there.
 */
int sim_line_control(struct sim_line *line, uint64_t now, const char *command,
		     char answer[SIM_ANSWER_MAX]);

/* Writes "02 50 4F" into @text, which has room for 3 * @len + 1. */
void sim_hex(const uint8_t *bytes, size_t len, char *text);
/* Whether all of @text is a decimal number of at most @max. */
bool sim_number(const char *text, uint32_t max, uint32_t *number);
/* Cuts the next word off *@text, with one blank after it. Returns "" at the end. */
char *sim_word(char **text);

#endif
