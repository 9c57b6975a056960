// SPDX-License-Identifier: GPL-2.0
/*
 * The manuals' timing rules. Each wait runs from the earliest time at which the last command
 * can have ended to the latest at which this one can have started, so a report is never owed
 * to the simulator's own delay.
 */
#include "line.h"

static void report(struct sim_line *line, enum sim_counter rule, const char *text)
{
	const struct sim_event event = {
		.type = SIM_EVENT_VIOLATION,
		.name = sim_counter_name(rule),
		.text = text,
	};

	line->counters[rule]++;
	line->counters[SIM_VIOLATIONS]++;
	sim_notify(line, event);
}

static void check_wait(struct sim_line *line, enum sim_counter rule, uint64_t ends,
		       unsigned int needed_ms, const char *since)
{
	uint64_t start = line->arrival.start;
	char text[SIM_VALUE_MAX];

	if (!needed_ms || start + line->slack >= ends)
		return;
	sim_print(text, "%d ms after %s, needs %u",
		  (int)needed_ms - (int)((ends - start + SIM_MS - 1) / SIM_MS), since, needed_ms);
	report(line, rule, text);
}

bool sim_line_checks_timing(const struct sim_line *line)
{
	return line->timing != TIMING_OFF;
}

void sim_timing_check(struct sim_line *line, const struct sim_bytes *frame)
{
	const struct sim_model *model = line->model;
	const struct sim_arrival *arrival = &line->arrival;
	uint64_t next_gap_ends = arrival->earliest_end + model->gap_ms * SIM_MS;
	uint64_t gap_ends = line->timing == TIMING_LINE ? line->gap_ends : 0;
	struct sim_request request = { .address = SIM_UNADDRESSED };
	uint64_t settle_ends = 0;

	if (!sim_line_checks_timing(line))
		return;
	if (model->gap_ms && model->protocol->decode(line, frame, &request)) {
		bool settles = request.command.row && (request.command.row->flags & ROW_SETTLE);

		for (size_t i = 0; i < line->display_count; i++) {
			struct sim_display *display = &line->displays[i];

			if (!sim_addressed(display, &request))
				continue;
			gap_ends = sim_later(gap_ends, display->gap_ends);
			display->gap_ends = next_gap_ends;
			if (settles)
				settle_ends = sim_later(settle_ends, display->settle_ends);
		}
	}
	check_wait(line, SIM_GAP_VIOLATIONS, gap_ends, model->gap_ms, "the last command");
	check_wait(line, SIM_SETTLE_VIOLATIONS, settle_ends, model->settle_ms, "an input change");
	if (arrival->seen < line->reply_ends && arrival->seen + line->slack < line->timeout_ends &&
	    arrival->seen >= line->trouble_ends)
		report(line, SIM_OVERLAP_VIOLATIONS, "sent before the last reply was complete");

	line->gap_ends = next_gap_ends;
	line->timeout_ends = arrival->earliest_end + model->timeout_ms * SIM_MS;
	line->reply_ends = 0;
}
