// SPDX-License-Identifier: GPL-2.0
/* Bytes on their way to the host, at the pace of the wire. */
#include <stdlib.h>
#include <string.h>

#include "line.h"

/* A host that never waits for replies loses them, as it would to a display's small buffer. */
#define QUEUE_MAX 256
#define FLOOD_PIECE 32
/* Even with pacing off, a flood and a split reply need some pace. */
#define FASTEST_BYTE (10 * SIM_SECOND / 115200)

static void push(struct sim_queue *queue, struct sim_piece *piece)
{
	if (queue->count == QUEUE_MAX) {
		free(piece);
		return;
	}
	piece->next = NULL;
	if (queue->head)
		queue->tail->next = piece;
	else
		queue->head = piece;
	queue->tail = piece;
	queue->count++;
}

static struct sim_piece *pop(struct sim_queue *queue)
{
	struct sim_piece *piece = queue->head;

	queue->head = piece->next;
	queue->count--;
	return piece;
}

void sim_queue_clear(struct sim_queue *queue)
{
	while (queue->head)
		free(pop(queue));
}

static struct sim_piece *new_piece(const struct sim_line *line, const struct sim_bytes *bytes,
				   size_t chunk)
{
	struct sim_piece *piece = bytes->len ? malloc(sizeof(*piece)) : NULL;

	if (piece)
		*piece = (struct sim_piece){
			.byte_time = sim_later(line->byte_time, chunk == 1 ? FASTEST_BYTE : 0),
			.chunk = chunk,
			.bytes = *bytes,
		};
	return piece;
}

static void schedule(struct sim_line *line, uint64_t when, struct sim_piece *piece)
{
	if (!piece)
		return;
	piece->start = sim_later(when, line->tx_free);
	if (line->out.count < QUEUE_MAX)
		line->tx_free = piece->start + piece->bytes.len * piece->byte_time;
	push(&line->out, piece);
}

void sim_send(struct sim_line *line, uint64_t when, const struct sim_bytes *bytes)
{
	if (line->now >= line->flood_ends)
		schedule(line, when, new_piece(line, bytes, line->chunk));
}

void sim_send_reply(struct sim_line *line, const struct sim_bytes *bytes, size_t chunk)
{
	struct sim_piece *piece = line->now < line->flood_ends ? NULL :
								 new_piece(line, bytes, chunk);

	if (!piece)
		return;
	if (line->holding) {
		line->counters[SIM_HELD]++;
		push(&line->held, piece);
		return;
	}
	schedule(line, line->arrival.end + line->latency, piece);
	line->reply_ends = line->tx_free;
}

void sim_send_afterword(struct sim_line *line)
{
	line->counters[SIM_UNASKED] += !!line->afterword.len;
	sim_send(line, line->now, &line->afterword);
	line->afterword.len = 0;
}

void sim_release(struct sim_line *line)
{
	line->holding = false;
	while (line->held.head) {
		line->trouble_ends = line->now + SIM_TROUBLE;
		schedule(line, sim_later(line->now, line->arrival.end), pop(&line->held));
	}
}

/* Keeps @bytes until the next request is out, or for the longest delay. */
void sim_send_later(struct sim_line *line, const struct sim_bytes *bytes)
{
	sim_append(&line->delayed, bytes->data, bytes->len);
	line->delayed_until = line->arrival.end + line->late;
}

void sim_send_delayed(struct sim_line *line, uint64_t when)
{
	if (!line->delayed.len)
		return;
	line->trouble_ends = when + SIM_TROUBLE;
	sim_send(line, when, &line->delayed);
	line->delayed.len = 0;
}

static void keep_flooding(struct sim_line *line)
{
	struct sim_bytes noise = { .len = FLOOD_PIECE };
	struct sim_piece *piece;

	if (line->out.head || line->now >= line->flood_ends)
		return;
	for (size_t i = 0; i < noise.len; i++)
		noise.data[i] = sim_random(line, 256);
	piece = new_piece(line, &noise, FLOOD_PIECE);
	if (piece)
		piece->byte_time = sim_later(piece->byte_time, FASTEST_BYTE);
	schedule(line, line->now, piece);
}

static size_t next_end(const struct sim_piece *piece)
{
	return sim_sooner(piece->sent + piece->chunk, piece->bytes.len);
}

static uint64_t due(const struct sim_piece *piece)
{
	return piece->start + next_end(piece) * piece->byte_time;
}

size_t sim_line_output(struct sim_line *line, uint64_t now, void *buf, size_t size)
{
	struct sim_piece *piece;
	size_t len;

	sim_advance(line, now);
	if (line->delayed_until <= now)
		sim_send_delayed(line, line->delayed_until);
	keep_flooding(line);
	piece = line->out.head;
	if (!piece || due(piece) > now)
		return 0;

	len = sim_sooner(next_end(piece) - piece->sent, size);
	memcpy(buf, piece->bytes.data + piece->sent, len);
	piece->sent += len;
	line->counters[SIM_TX_BYTES] += len;
	if (piece->sent == piece->bytes.len) {
		sim_notify_bytes(line, SIM_EVENT_TX, &piece->bytes);
		free(pop(&line->out));
	}
	return len;
}

uint64_t sim_line_deadline(const struct sim_line *line)
{
	uint64_t deadline = line->next_tick;

	if (line->delayed.len)
		deadline = sim_sooner(deadline, line->delayed_until);
	if (line->out.head)
		return sim_sooner(deadline, due(line->out.head));
	return line->now < line->flood_ends ? line->now : deadline;
}
