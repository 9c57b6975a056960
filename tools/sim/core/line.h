/* SPDX-License-Identifier: GPL-2.0 */
/* The inside of a line: framing, exchanges, faults and pacing. */
#ifndef SIM_LINE_H
#define SIM_LINE_H

#include "display.h"

#define SIM_FRAME_MAX 272
#define SIM_UNADDRESSED (-1)
#define SIM_BROADCAST (-2)
/* For this long after a fault, the host may rightly be out of step with the replies. */
#define SIM_TROUBLE (3 * SIM_SECOND)

/* Those that the shared parts or several models know; see OWN_QUIRK() for the others. */
enum sim_quirk {
	QUIRK_POWER_JUNK = 1 << 0,
	QUIRK_SILENT_SAME = 1 << 1,
	QUIRK_SILENT_UNKNOWN = 1 << 2,
	QUIRK_LOOPBACK = 1 << 3,
	QUIRK_WRONG_BAUD = 1 << 4,
	QUIRK_ANY_CONTEXT = 1 << 5,
	QUIRK_BUSY_WARMUP = 1 << 6,
	QUIRK_STANDBY_REFUSES = 1 << 7,
	QUIRK_DEAF_WARMUP = 1 << 8,
	QUIRK_DOUBLED = 1 << 9,
	QUIRK_FULL_ECHO = 1 << 10,
	QUIRK_NO_COLON = 1 << 11,
	QUIRK_BARE_ERROR = 1 << 12,
	QUIRK_ANSWER_BROADCAST = 1 << 13,
	QUIRK_WIDE_CLOCK = 1 << 14,
	QUIRK_INPUT_QUERY = 1 << 15,
	QUIRK_WIDE_VOLUME = 1 << 16,
	QUIRK_ASCII_ERROR = 1 << 17,
	QUIRK_FALLBACK_READS = 1 << 18,
	QUIRK_ALTERNATE_NAMES = 1 << 19,
	QUIRK_DOZES = 1 << 20,
	QUIRK_BARE_VALUES = 1 << 21,
	QUIRK_STRAY_ZERO = 1 << 22,
	QUIRK_PC_INPUTS = 1 << 23,
	QUIRK_OWN_BAUD = 1 << 24,
};

#define QUIRKS_ALL_MODELS ((QUIRK_FULL_ECHO - 1) | QUIRK_OWN_BAUD)
#define QUIRKS_STX (QUIRK_FULL_ECHO | QUIRK_NO_COLON | QUIRK_BARE_ERROR | QUIRK_BARE_VALUES)

enum sim_warmup_mode {
	WARMUP_REFUSE,
	WARMUP_IGNORE,
	WARMUP_LOSE,
	WARMUP_MIXED,
};

enum sim_timing {
	TIMING_LINE,
	TIMING_DISPLAY,
	TIMING_OFF,
};

/* Twice a frame's room, for the faults that join two. */
struct sim_bytes {
	size_t len;
	uint8_t data[2 * SIM_FRAME_MAX];
};

struct sim_request {
	int address;
	bool short_prefix;
	/* SIM_DONE if @command is filled in. */
	enum sim_result result;
	struct sim_command command;
	/* What a reply may repeat: the payload, or the command's name. */
	char text[SIM_VALUE_MAX];
};

struct sim_reply {
	int address;
	enum sim_result result;
	char value[SIM_VALUE_MAX];
	/* @value is as on the wire, and in hex where that is binary. */
	bool verbatim;
};

enum sim_framing {
	FRAME_MORE,
	FRAME_COMPLETE,
	FRAME_BROKEN,
};

struct sim_protocol {
	/* 0 where frames start in several ways, and @framing decides. */
	uint8_t start;
	/* Whether @start always opens a frame, since it cannot occur inside one. */
	bool restarts;
	enum sim_framing (*framing)(const struct sim_bytes *frame);
	/* Returns false for a frame that no display takes as its own. */
	bool (*decode)(const struct sim_line *line, const struct sim_bytes *frame,
		       struct sim_request *request);
	void (*encode)(const struct sim_line *line, const struct sim_request *request,
		       const struct sim_reply *reply, struct sim_bytes *out);
	/* Frames an unasked message. Returns false if @payload cannot be framed. */
	bool (*message)(const struct sim_display *display, const char *payload,
			struct sim_bytes *out);
	/* What is said at once to a slow command, ahead of its reply. */
	const char *interim;
};

extern const struct sim_protocol sim_stx, sim_a6, sim_gpo, sim_mdc, sim_lg;

/* Bytes on their way to the host. */
struct sim_piece {
	struct sim_piece *next;
	uint64_t start;
	uint64_t byte_time;
	size_t chunk;
	size_t sent;
	struct sim_bytes bytes;
};

struct sim_queue {
	struct sim_piece *head, *tail;
	unsigned int count;
};

/* When a request came. The two ends differ by what the caller could not know. */
struct sim_arrival {
	uint64_t seen;
	uint64_t start;
	uint64_t earliest_end;
	uint64_t end;
};

struct sim_line {
	const struct sim_model *model;
	struct sim_display *displays;
	size_t display_count;
	/* For each row, where its values start in a display's array; then their number. */
	uint16_t *first_slot;
	uint64_t born, now, skipped;
	uint64_t next_tick;

	uint64_t byte_time, latency, slack, frame_timeout, late, flood;
	uint64_t warmup, power_lag, cooldown, off_lag, power_latency, no_signal_off;
	size_t chunk;
	bool low_power;
	enum sim_warmup_mode warmup_mode;
	enum sim_timing timing;
	uint64_t quirks;

	/* What the host sent, and what is left of it for the displays after the faults. */
	struct sim_bytes sent, heard;
	struct sim_bytes stray, last;
	struct sim_arrival arrival;
	uint64_t gap_ends, reply_ends, timeout_ends, trouble_ends;

	struct sim_queue out, held;
	/* Unasked messages about a change, which follow the reply to its command. */
	struct sim_bytes afterword;
	struct sim_bytes delayed;
	uint64_t delayed_until, tx_free, flood_ends;
	bool holding;

	struct sim_capture *captures;
	size_t capture_count;

	uint64_t random;
	double rates[SIM_FAULT_COUNT];
	unsigned int armed[SIM_FAULT_COUNT];
	/* Drawn for this exchange; injected and not yet taken. */
	uint32_t drawn, injected;

	uint64_t counters[SIM_COUNTER_COUNT];
	sim_observer *observer;
	void *context;
};

static inline uint64_t sim_later(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

static inline uint64_t sim_sooner(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* For the protocols in which ID 0 addresses every display. */
static inline int sim_zero_is_all(int id)
{
	return id ? id : SIM_BROADCAST;
}

static inline int sim_all_is_zero(int address)
{
	return address == SIM_BROADCAST ? 0 : address;
}

/* line.c */
void sim_notify(struct sim_line *line, struct sim_event event);
void sim_notify_bytes(struct sim_line *line, enum sim_event_type type,
		      const struct sim_bytes *bytes);
void sim_advance(struct sim_line *line, uint64_t now);
void sim_tick_display(struct sim_display *display);
void sim_tick(struct sim_line *line);
struct sim_display *sim_display_find(struct sim_line *line, int label);

/* bytes.c */
void sim_append(struct sim_bytes *bytes, const void *data, size_t len);
void sim_append_byte(struct sim_bytes *bytes, uint8_t byte);
void sim_append_text(struct sim_bytes *bytes, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
void sim_append_hex(struct sim_bytes *bytes, const char *hex, size_t most);
uint8_t sim_xor(const struct sim_bytes *bytes);
void sim_pack_hex(const uint8_t *data, size_t len, char *hex);
bool sim_parse_hex(const char *text, struct sim_bytes *bytes);
bool sim_printable(const uint8_t *data, size_t len);

/* table.c */
void sim_match_bytes(const struct sim_line *line, const uint8_t *payload, size_t len,
		     struct sim_request *request);

/* exchange.c */
bool sim_addressed(const struct sim_display *display, const struct sim_request *request);
void sim_exchange(struct sim_line *line, const struct sim_bytes *frame);

/* replay.c */
struct sim_capture *sim_replay_find(const struct sim_line *line, const struct sim_bytes *frame);
bool sim_replay(struct sim_line *line, const struct sim_bytes *frame);

/* timing.c */
void sim_timing_check(struct sim_line *line, const struct sim_bytes *frame);

/* transmit.c */
void sim_send(struct sim_line *line, uint64_t when, const struct sim_bytes *bytes);
void sim_send_reply(struct sim_line *line, const struct sim_bytes *bytes, size_t chunk);
void sim_send_later(struct sim_line *line, const struct sim_bytes *bytes);
void sim_send_delayed(struct sim_line *line, uint64_t when);
void sim_send_afterword(struct sim_line *line);
void sim_release(struct sim_line *line);
void sim_queue_clear(struct sim_queue *queue);

/* fault.c */
uint32_t sim_random(struct sim_line *line, uint32_t below);
void sim_faults_draw(struct sim_line *line);
bool sim_inject(struct sim_line *line, enum sim_fault fault);
void sim_fault_request(struct sim_line *line, struct sim_bytes *frame);
void sim_fault_reply(struct sim_line *line, struct sim_bytes *reply);
void sim_send_junk(struct sim_line *line, uint64_t when);
int sim_fault_find(const char *name);
void sim_calm(struct sim_line *line);

/* stx.c: rows that the two Panasonic lists share */
void sim_stx_power_on(struct sim_display *display, const struct sim_command *command);
void sim_stx_power_off(struct sim_display *display, const struct sim_command *command);
void sim_stx_power(struct sim_display *display, const struct sim_command *command, char *value);
void sim_stx_volume_up(struct sim_display *display, const struct sim_command *command);
void sim_stx_volume_down(struct sim_display *display, const struct sim_command *command);
bool sim_stx_on_pc(struct sim_display *display, const struct sim_command *command);
void sim_stx_tiling(struct sim_display *display, const char *name, char enabled);

#endif
