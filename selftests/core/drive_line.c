// SPDX-License-Identifier: GPL-2.0
/*
 * What must hold of the scheduler for any calls and any replies: every call
 * ends once, a toggle goes out once, values are in range, and the gap is kept.
 */

#include <stdlib.h>

#include "fuzz.h"

#define CALLS 16
/* More exchanges than any queue of CALLS needs, even in the longest warm-up. */
#define DRAIN_STEPS 100000

struct fuzz_call {
	struct panel_job job;
	struct panel_transact transact;
	unsigned int sent;
	size_t slot;
};

static struct panel_sched sched;
static struct fuzz_call *calls[CALLS];
static struct panel_span script;
static u64 now, deadline, last_sent_at;
static size_t room;

static u8 next_byte(void)
{
	if (!script.len)
		return 0;
	script.len--;
	return *script.data++;
}

static struct panel_span next_bytes(void)
{
	const size_t wanted = next_byte();
	const struct panel_span bytes = panel_span(script.data, min_t(size_t, wanted, script.len));

	panel_span_take(&script, bytes);
	return bytes;
}

/* Freed at once, so that any later use shows. */
static void drop(struct fuzz_call *call)
{
	calls[call->slot] = NULL;
	free(call);
}

static void check_value(enum panel_prop prop, s32 value)
{
	const struct panel_prop_spec *desc = sched.bus.model->props[prop];
	const s32 max = desc->n_choices ? desc->n_choices - 1 : desc->max;

	assert(value == PANEL_VALUE_UNKNOWN || (value >= desc->min && value <= max));
}

static void on_done(struct panel_job *job)
{
	assert(job->result <= 0);
	if (!job->result && job->kind != PANEL_JOB_TRANSACT)
		check_value(job->prop, job->value);
	drop(container_of(job, struct fuzz_call, job));
}

static void on_sent(void)
{
	const struct panel_attach *config = &sched.bus.model->config;
	struct panel_job *job = sched.job;

	if (last_sent_at && !(config->flags & PANEL_LINE_PACE_DISPLAY))
		assert(now - last_sent_at >= (u64)config->gap_ms * NSEC_PER_MSEC);
	last_sent_at = now;
	if (job->kind == PANEL_JOB_TRANSACT && job->once && !sched.exchange.question.reads &&
	    !job->progress.in_prelude) {
		struct fuzz_call *call = container_of(job, struct fuzz_call, job);

		call->sent++;
		assert(call->sent == 1);
	}
}

/* A display that says that it is busy has not obeyed, and may get a toggle again. */
static void on_received(struct panel_span bytes)
{
	u8 payload[PANEL_PAYLOAD_MAX];

	if (sched.job && sched.job->kind == PANEL_JOB_TRANSACT && sched.job->once &&
	    panel_codec_scan(sched.bus.model->codec, bytes, payload).kind == PANEL_FRAME_BUSY)
		container_of(sched.job, struct fuzz_call, job)->sent = 0;
}

static void on_report(struct panel_display *display, const struct panel_report *report)
{
	assert((size_t)(display - sched.bus.displays) < panel_node_count(sched.bus.model));
	assert(report->data.len <= PANEL_EVENT_DATA_MAX);
	if (report->type == PANEL_EVENT_PROP)
		check_value(report->prop, report->value);
	if (report->type == PANEL_EVENT_TRAFFIC && report->value == PANEL_TRAFFIC_SENT)
		on_sent();
	if (report->type == PANEL_EVENT_TRAFFIC && report->value == PANEL_TRAFFIC_RECEIVED)
		on_received(report->data);
}

static bool on_stale(struct panel_display *display, enum panel_prop prop)
{
	return (display->id + prop) % 2;
}

static void on_discard(struct panel_sched *line)
{
	assert(line == &sched);
}

static void run(void)
{
	size_t len;

	deadline = panel_sched_run(&sched, now);
	len = min_t(size_t, panel_sched_output(&sched).len, room);
	if (len)
		deadline = panel_sched_wrote(&sched, len, now);
}

static struct panel_display *next_display(size_t among)
{
	return &sched.bus.displays[next_byte() % among];
}

static void submit(size_t slot)
{
	struct fuzz_call *call = calls[slot];
	struct panel_span payload;

	if (call) {
		if (panel_sched_cancel(&call->job))
			drop(call);
		return;
	}

	call = calloc(1, sizeof(*call));
	assert(call);
	calls[slot] = call;
	call->slot = slot;
	call->job.nowait = slot % 2;
	call->job.display = next_display(panel_node_count(sched.bus.model));
	call->job.kind = next_byte() % (PANEL_JOB_TRANSACT + 1);
	if (call->job.kind == PANEL_JOB_TRANSACT) {
		call->job.transact = &call->transact;
		call->transact.flags = next_byte() | (slot % 4 == 3 ? PANEL_CMD_OPTIONAL : 0);
		payload = next_bytes();
		call->transact.len = payload.len;
		panel_span_put(call->transact.payload, payload);
	} else {
		call->job.prop = next_byte() % (PANEL_PROP_COUNT + 1);
		call->job.value = next_byte() - 16;
		call->job.max_age_ms = (u32)call->job.value % 2 * 1000;
	}
	if (panel_sched_submit(&call->job))
		drop(call);
}

/* Frames a reply from the display that was asked, which random bytes rarely make. */
static void reply(struct panel_span payload)
{
	const struct panel_codec *codec = sched.bus.model->codec;
	u8 out[PANEL_FRAME_MAX];
	struct panel_frame frame;

	if (!payload.len || (codec == &panel_codec_gpo && payload.len != 8))
		return;
	frame = panel_codec_build(codec, out, sched.exchange.display->id, 0, payload);
	if (codec == &panel_codec_a6 && frame.len) {
		memmove(out + 2, out + 3, --frame.len - 2);
		out[frame.len - 1] ^= out[0] ^ 0x21;
		out[0] = 0x21;
	}
	panel_sched_receive(&sched, panel_span(out, frame.len), now);
}

static void reply_with_value(void)
{
	const struct panel_prop_spec *desc = sched.exchange.question.reads;
	u8 payload[PANEL_PROP_PAYLOAD_MAX];
	struct panel_prop_spec mirror;
	s32 value;

	if (!desc)
		return;
	mirror = *desc;
	mirror.set_head = sched.exchange.question.reading->head;
	mirror.set_head.len = min_t(size_t,
				    mirror.set_head.len + sched.exchange.question.reading->skip,
				    PANEL_STRING_MAX);
	mirror.set_tail = sched.exchange.question.reading->tail;
	value = desc->n_choices ? next_byte() % desc->n_choices : next_byte();
	if (desc->n_choices)
		mirror.choices[value].set = desc->choices[value].reply;
	reply(panel_prop_encode(&mirror, value, payload));
}

static void step(void)
{
	const u8 op = next_byte();
	struct panel_display *display;

	switch (op % 10) {
	case 0:
	case 1:
		submit(op / 10 % CALLS);
		break;
	case 2:
		panel_sched_receive(&sched, next_bytes(), now);
		break;
	case 3:
		reply(next_bytes());
		break;
	case 4:
		reply_with_value();
		break;
	case 5:
		panel_sched_receive(&sched,
				    panel_span(sched.exchange.bytes, sched.exchange.frame.len),
				    now);
		break;
	case 6:
		now += (u64)op * op * NSEC_PER_MSEC / 10;
		break;
	case 7:
		if (deadline != PANEL_NEVER)
			now = max_t(u64, now, deadline);
		break;
	case 8:
		display = next_display(sched.bus.n_displays);
		panel_sched_set_poll(display, op / 10 * 100);
		break;
	default:
		room = op & 0x80 ? op % 4 : SIZE_MAX;
		panel_sched_set_carrier(&sched, op == 9, now);
	}
}

/* With no more replies, every call must still come to an end. */
static void drain(void)
{
	struct panel_display *display;

	panel_for_each_display(display, &sched.bus)
		panel_sched_set_poll(display, 0);
	for (int steps = 0; run(), !list_empty(&sched.bus.queue); steps++) {
		assert(deadline != PANEL_NEVER && steps < DRAIN_STEPS);
		now = max_t(u64, now, deadline);
	}
}

void fuzz_line(const struct panel_model *model, struct panel_span input)
{
	static const struct panel_sched_ops ops = {
		.done = on_done,
		.report = on_report,
		.stale = on_stale,
		.discard = on_discard,
	};
	struct panel_display *displays = calloc(panel_node_count(model), sizeof(*displays));

	assert(displays);
	script = input;
	now = NSEC_PER_MSEC;
	last_sent_at = 0;
	room = SIZE_MAX;
	panel_sched_init(&sched, &ops, model, displays, now);
	while (run(), script.len)
		step();

	if (input.len % 2)
		drain();
	panel_sched_stop(&sched);
	assert(!memchr_inv(calls, 0, sizeof(calls)));
	free(displays);
}
