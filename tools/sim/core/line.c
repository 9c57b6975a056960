// SPDX-License-Identifier: GPL-2.0
/* A line's life, its time and its counters. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "line.h"

const char *sim_model_name(size_t n)
{
	return n < (size_t)(sim_models_end - sim_models) ? sim_models[n]->name : NULL;
}

static const struct sim_model *find_model(const char *name)
{
	for (size_t i = 0; sim_model_name(i); i++)
		if (!strcasecmp(sim_model_name(i), name))
			return sim_models[i];
	return NULL;
}

static long parse_id(const char **text)
{
	size_t len;
	long id;

	*text += strspn(*text, " ");
	len = strspn(*text, "0123456789");
	id = len && len <= 4 ? sim_digits(*text, len) : -1;
	*text += len + strspn(*text + len, " ");
	return id;
}

static int add_displays(struct sim_line *line, const char *ids)
{
	do {
		long first = parse_id(&ids), last = first;

		if (*ids == '-') {
			ids++;
			last = parse_id(&ids);
		}
		if (first < line->model->min_id || last < first || last > line->model->max_id ||
		    (*ids && *ids != ','))
			return -EINVAL;
		for (int id = (int)first; id <= last; id++) {
			if (line->display_count == SIM_MAX_DISPLAYS || sim_display_find(line, id))
				return -EINVAL;
			if (sim_display_init(&line->displays[line->display_count++], line, id))
				return -ENOMEM;
		}
	} while (*ids++);
	return 0;
}

static int populate(struct sim_line *line, const char *ids)
{
	const struct sim_model *model = line->model;
	int err;

	line->displays = calloc(ids ? SIM_MAX_DISPLAYS : 1, sizeof(*line->displays));
	line->first_slot = calloc(model->row_count + 1, sizeof(*line->first_slot));
	if (!line->displays || !line->first_slot)
		return -ENOMEM;
	for (size_t i = 0; i < model->row_count; i++) {
		const struct sim_row *row = &model->rows[i];
		unsigned int slots = row->index ? sim_format_slots(row->index) : 1;

		line->first_slot[i + 1] = line->first_slot[i] + (row->initial ? slots : 0);
	}
	err = add_displays(line, ids ? ids : model->zero_id ? "0" : "1");
	if (!ids && model->id_function)
		line->displays[0].id_function = false;
	return err;
}

int sim_line_new(struct sim_line **result, const char *name, const char *ids, uint64_t now)
{
	const struct sim_model *model = find_model(name);
	struct sim_line *line;
	int err;

	*result = NULL;
	if (!model)
		return -ENOENT;
	line = malloc(sizeof(*line));
	if (!line)
		return -ENOMEM;
	*line = (struct sim_line){
		.model = model,
		.born = now,
		.now = now,
		.next_tick = SIM_NEVER,
		.byte_time = 10 * SIM_SECOND / 9600,
		.latency = 10 * SIM_MS,
		.frame_timeout = 300 * SIM_MS,
		.late = 1500 * SIM_MS,
		.chunk = 32,
		.random = 1,
		.quirks = model->usual_quirks,
	};
	err = populate(line, ids);
	if (err)
		sim_line_free(line);
	else
		*result = line;
	return err;
}

void sim_line_free(struct sim_line *line)
{
	if (!line)
		return;
	sim_line_flush(line);
	for (size_t i = 0; i < line->display_count; i++)
		sim_display_release(&line->displays[i]);
	free(line->displays);
	free(line->first_slot);
	free(line->captures);
	free(line);
}

void sim_line_flush(struct sim_line *line)
{
	sim_queue_clear(&line->out);
	sim_queue_clear(&line->held);
	line->sent.len = 0;
	line->heard.len = 0;
	line->delayed.len = 0;
	line->tx_free = 0;
	line->reply_ends = 0;
}

struct sim_display *sim_display_find(struct sim_line *line, int label)
{
	for (size_t i = 0; i < line->display_count; i++)
		if (line->displays[i].label == label)
			return &line->displays[i];
	return NULL;
}

static void await_signal(struct sim_display *display)
{
	struct sim_line *line = display->line;

	if (!line->no_signal_off || display->power == SIM_OFF || display->signal == SIM_PRESENT) {
		display->gives_up_at = 0;
		return;
	}
	if (!display->gives_up_at)
		display->gives_up_at = line->now + line->no_signal_off;
	if (line->now < display->gives_up_at) {
		line->next_tick = sim_sooner(line->next_tick, display->gives_up_at);
		return;
	}
	display->gives_up_at = 0;
	sim_power_set(display, SIM_OFF);
}

/* Runs a display's timers: after any change, and each second while one is armed. */
void sim_tick_display(struct sim_display *display)
{
	struct sim_line *line = display->line;

	await_signal(display);
	if (line->model->tick && line->model->tick(display))
		line->next_tick = sim_sooner(line->next_tick, line->now + SIM_SECOND);
}

void sim_tick(struct sim_line *line)
{
	line->next_tick = SIM_NEVER;
	for (size_t i = 0; i < line->display_count; i++)
		sim_tick_display(&line->displays[i]);
}

void sim_advance(struct sim_line *line, uint64_t now)
{
	line->now = sim_later(line->now, now);
	if (line->next_tick <= line->now)
		sim_tick(line);
}

void sim_line_observe(struct sim_line *line, sim_observer *observer, void *context)
{
	line->observer = observer;
	line->context = context;
}

void sim_notify(struct sim_line *line, struct sim_event event)
{
	event.time = line->now;
	if (line->observer)
		line->observer(line->context, &event);
}

void sim_notify_bytes(struct sim_line *line, enum sim_event_type type,
		      const struct sim_bytes *bytes)
{
	const struct sim_event event = { .type = type, .bytes = bytes->data, .len = bytes->len };

	sim_notify(line, event);
}

uint64_t sim_counter(const struct sim_line *line, enum sim_counter counter)
{
	return line->counters[counter];
}

void sim_counter_add(struct sim_line *line, enum sim_counter counter)
{
	line->counters[counter]++;
}

static const char *const counter_names[SIM_COUNTER_COUNT] = {
	[SIM_FRAMES] = "frames",
	[SIM_REPLIES] = "replies",
	[SIM_QUERIES] = "queries",
	[SIM_WRITES] = "writes",
	[SIM_TOGGLES] = "toggles",
	[SIM_REFUSED] = "refused",
	[SIM_STRAY] = "stray",
	[SIM_VIOLATIONS] = "violations",
	[SIM_GAP_VIOLATIONS] = "gap",
	[SIM_SETTLE_VIOLATIONS] = "settle",
	[SIM_OVERLAP_VIOLATIONS] = "overlap",
	[SIM_FAULTS] = "faults",
	[SIM_HELD] = "held",
	[SIM_UNASKED] = "unasked",
	[SIM_RX_BYTES] = "rx_bytes",
	[SIM_TX_BYTES] = "tx_bytes",
	[SIM_CONNECTIONS] = "connections",
	[SIM_FAILED_LOGINS] = "failed_logins",
	[SIM_REPLAYED] = "replayed",
	[SIM_WAKES] = "wakes",
};

const char *sim_counter_name(enum sim_counter counter)
{
	return counter_names[counter];
}

int sim_counter_find(const char *name)
{
	for (int counter = 0; counter < SIM_COUNTER_COUNT; counter++)
		if (!strcmp(counter_names[counter], name))
			return counter;
	return -ENOENT;
}
