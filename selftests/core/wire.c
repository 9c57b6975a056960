// SPDX-License-Identifier: GPL-2.0

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "shipped.h"
#include "wire.h"

/* Far beyond any warm-up and queue in the tests. */
#define HANG (600 * SIM_SECOND)

static void need(bool condition, const char *what)
{
	if (condition)
		return;
	warnx("%s", what);
	abort();
}

static struct wire *wire_of(struct panel_bus *bus)
{
	return container_of(bus, struct wire, sched.bus);
}

static void on_done(struct panel_job *job)
{
	struct call *call = container_of(job, struct call, job);
	struct wire *wire = wire_of(job->display->bus);

	need(!call->done, "a call ended twice");
	call->done = true;
	call->done_at = wire->now;
	if (wire->on_done)
		wire->on_done(wire, call);
}

static void log_payload(struct wire *wire, struct panel_span payload)
{
	size_t len = strlen(wire->log);

	if (len + 2 * payload.len + 2 > sizeof(wire->log))
		return;
	if (len)
		wire->log[len++] = ' ';
	for (size_t i = 0; i < payload.len; i++)
		len += snprintf(wire->log + len, 3, wire->model.codec->binary ? "%02X" : "%c",
				payload.data[i]);
}

/* With WIRE_TRACE set, shows all traffic. */
static void trace(const struct wire *wire, const struct panel_report *report)
{
	if (!getenv("WIRE_TRACE"))
		return;
	printf("# %.3f %c", (double)wire->now / SIM_SECOND, "><?"[report->value]);
	for (size_t i = 0; i < report->data.len; i++) {
		const bool text = panel_is_text(panel_span(report->data.data + i, 1));

		printf(text && !wire->model.codec->binary ? "%c" : " %02X", report->data.data[i]);
	}
	putchar('\n');
}

static void on_report(struct panel_display *display, const struct panel_report *report)
{
	struct wire *wire = wire_of(display->bus);

	if (report->type != PANEL_EVENT_TRAFFIC) {
		if (wire->n_reports < WIRE_REPORTS)
			wire->reports[wire->n_reports++] = *report;
		return;
	}
	trace(wire, report);
	if (report->value == PANEL_TRAFFIC_SENT) {
		wire->frames++;
		if (wire->on_sent)
			wire->on_sent(wire, report->payload);
		else
			log_payload(wire, report->payload);
	}
}

static bool on_stale(struct panel_display *display, enum panel_prop prop)
{
	struct wire *wire = wire_of(display->bus);
	const size_t index = display - wire->displays;

	need(wire->model.props[prop], "a property that the model lacks is stale");
	wire->n_stale++;
	return index < 32 && wire->watched & BIT(index);
}

static void on_discard(struct panel_sched *sched)
{
	wire_of(&sched->bus)->discards++;
}

void wire_load(struct wire *wire, const char *model, unsigned int displays)
{
	const struct shipped *shipped = shipped_model(model);
	char ids[16];

	memset(wire, 0, sizeof(*wire));
	wire->now = SIM_SECOND;
	wire->room = SIZE_MAX;
	wire->model = shipped->model;
	memcpy(wire->props, shipped->props, sizeof(wire->props));
	shipped_address(&wire->model, displays);

	snprintf(ids, sizeof(ids), "1-%u", displays);
	need(!sim_line_new(&wire->sim, model,
			   displays		    ? ids :
			   wire->model.config.n_ids ? "1" :
						      NULL,
			   wire->now),
	     "no simulator");
}

void wire_start(struct wire *wire)
{
	static const struct panel_sched_ops ops = {
		.done = on_done,
		.report = on_report,
		.stale = on_stale,
		.discard = on_discard,
	};
	const char *fault;
	const int err = panel_model_check(&wire->model, wire->props, &fault);

	need(!err, fault);
	panel_sched_init(&wire->sched, &ops, &wire->model, wire->displays, wire->now);
	wire_run(wire);
}

void wire_open(struct wire *wire, const char *model, unsigned int displays)
{
	wire_load(wire, model, displays);
	wire_start(wire);
	wire_pass(wire, 2 * SIM_SECOND);
}

void wire_close(struct wire *wire)
{
	sim_line_free(wire->sim);
}

void wire_run(struct wire *wire)
{
	struct panel_span output;

	wire->deadline = panel_sched_run(&wire->sched, wire->now);
	while (wire->room && (output = panel_sched_output(&wire->sched)).len) {
		const size_t len = min_t(size_t, output.len, wire->room);

		if (!wire->scripted)
			sim_line_input(wire->sim, wire->now, output.data, len);
		wire->deadline = panel_sched_wrote(&wire->sched, len, wire->now);
	}
}

void wire_inject(struct wire *wire, struct panel_span bytes)
{
	panel_sched_receive(&wire->sched, bytes, wire->now);
	wire_run(wire);
}

bool wire_step(struct wire *wire, u64 limit)
{
	const u64 next = min_t(u64, wire->deadline, sim_line_deadline(wire->sim));
	u8 bytes[512];
	size_t len;

	if (next > limit || next == PANEL_NEVER)
		return false;
	wire->now = max_t(u64, wire->now, next);
	while ((len = sim_line_output(wire->sim, wire->now, bytes, sizeof(bytes))))
		wire_inject(wire, panel_span(bytes, len));
	if (wire->now >= wire->deadline) {
		wire_run(wire);
		need(wire->deadline > wire->now || wire->sched.job, "the scheduler spins");
	}
	return true;
}

void wire_pass(struct wire *wire, u64 time)
{
	const u64 until = wire->now + time;

	while (wire_step(wire, until))
		continue;
	wire->now = until;
}

void wire_forget(struct wire *wire)
{
	wire->log[0] = '\0';
	wire->frames = 0;
	wire->n_reports = 0;
}

const char *wire_sim(struct wire *wire, const char *format, ...)
{
	static char answer[SIM_ANSWER_MAX];
	char *command;
	va_list args;
	int len;

	va_start(args, format);
	len = vasprintf(&command, format, args);
	va_end(args);
	need(len >= 0, "out of memory");
	need(!sim_line_control(wire->sim, wire->now, command, answer), answer);
	free(command);
	return answer;
}

s32 wire_choice(const struct wire *wire, enum panel_prop prop, const char *name)
{
	const struct panel_prop_spec *desc = wire->model.props[prop];

	for (s32 i = 0; i < desc->n_choices; i++)
		if (!strcmp(desc->choices[i].name, name))
			return i;
	need(false, name);
	return -1;
}

struct call wire_write(struct wire *wire, size_t index, enum panel_prop prop, s32 value)
{
	const struct panel_job job = {
		.display = &wire->displays[index],
		.kind = PANEL_JOB_SET,
		.prop = prop,
		.value = value,
	};

	return (struct call){ .job = job };
}

struct call wire_read(struct wire *wire, size_t index, enum panel_prop prop)
{
	struct call call = wire_write(wire, index, prop, 0);

	call.job.kind = PANEL_JOB_GET;
	return call;
}

struct call wire_stepping(struct wire *wire, size_t index, enum panel_prop prop, s32 step)
{
	struct call call = wire_write(wire, index, prop, step);

	call.job.kind = PANEL_JOB_STEP;
	return call;
}

struct call wire_raw(struct wire *wire, size_t index, struct panel_span payload, u32 flags)
{
	struct call call = wire_write(wire, index, 0, 0);

	call.job.kind = PANEL_JOB_TRANSACT;
	call.transact.flags = flags;
	call.transact.len = payload.len;
	panel_span_put(call.transact.payload, payload);
	return call;
}

int wire_submit(struct wire *wire, struct call *call)
{
	int err;

	if (call->job.kind == PANEL_JOB_TRANSACT)
		call->job.transact = &call->transact;
	call->submitted_at = wire->now;
	err = panel_sched_submit(&call->job);
	if (!err)
		wire_run(wire);
	return err;
}

int wire_wait(struct wire *wire, struct call *call)
{
	while (!call->done)
		need(wire_step(wire, call->submitted_at + HANG), "a call hangs");
	return call->job.result;
}

int wire_call(struct wire *wire, struct call *call)
{
	const int err = wire_submit(wire, call);

	return err ? err : wire_wait(wire, call);
}

int wire_get(struct wire *wire, size_t index, enum panel_prop prop)
{
	struct call call = wire_read(wire, index, prop);
	const int err = wire_call(wire, &call);

	return err ? err : call.job.value;
}

int wire_set(struct wire *wire, size_t index, enum panel_prop prop, s32 value)
{
	struct call call = wire_write(wire, index, prop, value);

	return wire_call(wire, &call);
}

int wire_send(struct wire *wire, size_t index, struct panel_span payload, u32 flags)
{
	struct call call = wire_raw(wire, index, payload, flags);

	return wire_call(wire, &call);
}
