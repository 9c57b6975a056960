/* SPDX-License-Identifier: GPL-2.0 */
/* The bytes of a probe, framed and parsed by the driver's own codecs. Times are in ms. */
#ifndef PANELCTL_WIRE_H
#define PANELCTL_WIRE_H

#include <disp_model.h>

#include "cli/small.h"
#include "evidence.h"

#define WIRE_BITS_PER_BYTE 10
#define WIRE_HEARD_SIZE 1024
#define WIRE_SAID_SIZE 4096
/* An adapter may hand over one reply in pieces this far apart. */
#define WIRE_PIECE_MS 20

struct wire {
	int fd;
	const struct probe_request *request;
	/* The first failure. From then on nothing is sent and nothing is waited for. */
	int error;
	unsigned int baud;
	int64_t started_at;
	/* When the last byte that was written will have left, and when the last one came. */
	int64_t sent_at, heard_at;
	/* @sent_at in microseconds, since rounding would leave holes in a stream. */
	int64_t sent_at_us;

	/* What has come since wire_forget(). */
	uint8_t heard[WIRE_HEARD_SIZE];
	size_t n_heard;
	/* How much of that is in the trace. */
	size_t n_traced;
	/* What is written now is not worth a line of the trace. */
	bool untraced;

	/* The rest starts afresh at each speed. */
	struct evidence evidence;
	/* A ring of the last bytes that were written. */
	uint8_t said[WIRE_SAID_SIZE];
	size_t total_said, total_heard;
	/* Nothing has come but what was sent. */
	bool mirror;
};

/* What one codec makes of the bytes heard, as answers to one query. */
struct tally {
	/* Replies and refusals from the address asked. */
	unsigned int answers;
	/* The first of them. */
	bool refused;
	/* It is plain text without an address, as any device might send. */
	bool is_bare;
	struct disp_payload reply;
	/* Those from other addresses, and the first such address. */
	unsigned int others;
	int other_id;
	/* Bytes that are no frame of this protocol. */
	size_t junk;
};

/* Each model has its own copy of a framing file. */
static inline bool same_protocol(const struct panel_codec *a, const struct panel_codec *b)
{
	return !strcmp(a->name, b->name);
}

static inline bool payload_equal(const struct disp_payload *a, const struct disp_payload *b)
{
	return panel_span_equal(panel_span(a->data, a->len), panel_span(b->data, b->len));
}

/* An addressed query was answered without an address, as by a display that takes none. */
static inline bool tally_is_anonymous(const struct tally *tally)
{
	return tally->others && tally->other_id == PANEL_ID_NONE;
}

#define wire_now() clock_ms(CLOCK_MONOTONIC)
void wire_init(struct wire *wire, int fd, const struct probe_request *request);
void wire_set_baud(struct wire *wire, unsigned int baud);
void wire_write(struct wire *wire, const uint8_t *bytes, size_t len);
/* Copies the last bytes that were written, up to @most. Returns their number. */
size_t wire_recall(const struct wire *wire, uint8_t *out, size_t most);
/* Waits for more bytes. False once @deadline has passed, or the wire has failed. */
bool wire_listen(struct wire *wire, int64_t deadline);
/* Listens until nothing has come for @quiet, but for @most at most. */
void wire_settle(struct wire *wire, int64_t quiet, int64_t most);
void wire_forget(struct wire *wire);
struct tally wire_tally(const struct wire *wire, const struct panel_codec *codec, int id,
			const struct disp_payload *query);

#endif /* PANELCTL_WIRE_H */
