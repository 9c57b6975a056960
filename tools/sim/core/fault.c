// SPDX-License-Identifier: GPL-2.0
/* What real lines do to an exchange, drawn from a seed. */
#include <errno.h>
#include <string.h>

#include "line.h"

static const char *const names[SIM_FAULT_COUNT] = {
	[SIM_FAULT_SPLIT] = "split",
	[SIM_FAULT_MERGE] = "merge",
	[SIM_FAULT_DUPLICATE] = "duplicate",
	[SIM_FAULT_STALE] = "stale",
	[SIM_FAULT_LATE] = "late",
	[SIM_FAULT_JUNK] = "junk",
	[SIM_FAULT_ECHO] = "echo",
	[SIM_FAULT_SILENT] = "silent",
	[SIM_FAULT_IGNORE] = "ignore",
	[SIM_FAULT_REFUSE] = "refuse",
	[SIM_FAULT_LOSE] = "lose",
	[SIM_FAULT_DROP_REQUEST] = "drop-request",
	[SIM_FAULT_DROP_REPLY] = "drop-reply",
	[SIM_FAULT_CORRUPT_REQUEST] = "corrupt-request",
	[SIM_FAULT_CORRUPT_REPLY] = "corrupt-reply",
	[SIM_FAULT_WRONG_ID] = "wrong-id",
	[SIM_FAULT_FLOOD] = "flood",
};

const char *sim_fault_name(enum sim_fault fault)
{
	return names[fault];
}

int sim_fault_find(const char *name)
{
	for (int fault = 0; fault < SIM_FAULT_COUNT; fault++)
		if (!strcmp(names[fault], name))
			return fault;
	return -ENOENT;
}

/* SplitMix64: a seed must give the same run with every C library. */
uint32_t sim_random(struct sim_line *line, uint32_t below)
{
	uint64_t z;

	line->random += UINT64_C(0x9e3779b97f4a7c15);
	z = line->random;
	z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
	z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
	return ((z ^ z >> 31) >> 32) * below >> 32;
}

void sim_fault_rate(struct sim_line *line, enum sim_fault fault, double rate)
{
	line->rates[fault] = rate;
}

void sim_fault_arm(struct sim_line *line, enum sim_fault fault, unsigned int exchanges)
{
	line->armed[fault] = exchanges;
}

uint32_t sim_faults_take(struct sim_line *line)
{
	uint32_t injected = line->injected;

	line->injected = 0;
	return injected;
}

void sim_calm(struct sim_line *line)
{
	memset(line->rates, 0, sizeof(line->rates));
	memset(line->armed, 0, sizeof(line->armed));
	line->flood_ends = 0;
}

void sim_faults_draw(struct sim_line *line)
{
	line->drawn = 0;
	for (int fault = 0; fault < SIM_FAULT_COUNT; fault++) {
		double rate = line->rates[fault];

		if (line->armed[fault])
			line->armed[fault]--;
		else if (rate <= 0 || sim_random(line, UINT32_MAX) >= rate * UINT32_MAX)
			continue;
		line->drawn |= SIM_FAULT_BIT(fault);
	}
}

/* Whether @fault was drawn. It is reported only here, where it finds something to spoil. */
bool sim_inject(struct sim_line *line, enum sim_fault fault)
{
	const struct sim_event event = { .type = SIM_EVENT_FAULT, .name = names[fault] };

	if (!(line->drawn & SIM_FAULT_BIT(fault)))
		return false;
	line->drawn &= ~SIM_FAULT_BIT(fault);
	line->injected |= SIM_FAULT_BIT(fault);
	line->counters[SIM_FAULTS]++;
	if (fault != SIM_FAULT_SPLIT)
		line->trouble_ends = line->now + SIM_TROUBLE;
	sim_notify(line, event);
	return true;
}

void sim_send_junk(struct sim_line *line, uint64_t when)
{
	static const uint8_t kinds[] = { 0x80, 0x00, 0xff };
	struct sim_bytes junk = { 0 };

	for (uint32_t runs = 1 + sim_random(line, 3); runs; runs--) {
		uint8_t byte = kinds[sim_random(line, sizeof(kinds))];

		for (uint32_t count = 1 + sim_random(line, 6); count; count--)
			sim_append_byte(&junk, byte);
	}
	sim_send(line, when, &junk);
}

static void damage(struct sim_line *line, struct sim_bytes *frame, enum sim_fault drop,
		   enum sim_fault corrupt)
{
	if (sim_inject(line, corrupt)) {
		size_t at = sim_random(line, frame->len);

		frame->data[at] ^= 1 << sim_random(line, 8);
	}
	if (sim_inject(line, drop)) {
		size_t at = sim_random(line, frame->len);

		frame->len--;
		memmove(frame->data + at, frame->data + at + 1, frame->len - at);
	}
}

void sim_fault_request(struct sim_line *line, struct sim_bytes *frame)
{
	if (sim_inject(line, SIM_FAULT_FLOOD))
		line->flood_ends = line->flood ? line->arrival.end + line->flood : SIM_NEVER;
	if (sim_inject(line, SIM_FAULT_ECHO))
		sim_send(line, line->arrival.start, frame);
	if (sim_inject(line, SIM_FAULT_JUNK))
		sim_send_junk(line, line->arrival.end);
	if (sim_inject(line, SIM_FAULT_IGNORE))
		frame->len = 0;
	else
		damage(line, frame, SIM_FAULT_DROP_REQUEST, SIM_FAULT_CORRUPT_REQUEST);
}

static void merge(struct sim_line *line, struct sim_bytes *reply)
{
	const struct sim_model *model = line->model;
	struct sim_bytes both = { 0 };

	if (model->idle_message)
		model->protocol->message(line->displays, model->idle_message, &both);
	else
		both = *reply;
	sim_append(&both, reply->data, reply->len);
	*reply = both;
}

/* Sends @reply, as far as the faults let it through. */
void sim_fault_reply(struct sim_line *line, struct sim_bytes *reply)
{
	size_t chunk = line->chunk;

	if (sim_inject(line, SIM_FAULT_SILENT))
		return;
	damage(line, reply, SIM_FAULT_DROP_REPLY, SIM_FAULT_CORRUPT_REPLY);
	if (sim_inject(line, SIM_FAULT_LATE)) {
		sim_send_later(line, reply);
		return;
	}
	if (sim_inject(line, SIM_FAULT_STALE))
		sim_send_later(line, reply);
	if (sim_inject(line, SIM_FAULT_MERGE)) {
		merge(line, reply);
		chunk = reply->len;
	} else if (sim_inject(line, SIM_FAULT_SPLIT)) {
		chunk = 1;
	}
	sim_send_reply(line, reply, chunk);
	if (sim_inject(line, SIM_FAULT_DUPLICATE) || (line->quirks & QUIRK_DOUBLED))
		sim_send_reply(line, reply, chunk);
}
