/* SPDX-License-Identifier: GPL-2.0 */
/* What the TH-32EF1's table shares with its clock and timers. */
#ifndef SIM_TH32EF1_H
#define SIM_TH32EF1_H

#include "line.h"

#define EF1_MEMORIES 6
#define EF1_PICTURE_ROWS 17
#define EF1_FUNCTION_KEYS 6

/* Times are the display's uptime in seconds. */
struct sim_ef1 {
	char memories[EF1_MEMORIES][EF1_PICTURE_ROWS][5];
	/* The function keys of the action group; the table holds those of the input group. */
	char action_keys[EF1_FUNCTION_KEYS][4];
	uint64_t adjusted_at;
	int64_t clock_offset;
	/* The timer programs have run up to this minute of the clock; 0 while none is on. */
	int64_t minute;
	uint64_t off_at;
	bool no_signal;
	uint64_t no_signal_since;
};

bool sim_ef1_date_valid(struct sim_display *display, const struct sim_command *command);
void sim_ef1_write_date(struct sim_display *display, const struct sim_command *command);
void sim_ef1_read_date(struct sim_display *display, const struct sim_command *command, char *value);
void sim_ef1_read_time(struct sim_display *display, const struct sim_command *command, char *value);
void sim_ef1_read_day(struct sim_display *display, const struct sim_command *command, char *value);
void sim_ef1_write_off_timer(struct sim_display *display, const struct sim_command *command);
bool sim_ef1_tick(struct sim_display *display);
int sim_ef1_raise_sos(struct sim_display *display, const char *code);

#endif
