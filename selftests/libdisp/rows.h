/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The tables in manuals/: what the vendors' command lists say of each setting.
 * A row is "NAME | QUERY | STEP | STEP...", with "-" if there is no query:
 *
 *	VALUE > PAYLOAD		writing VALUE sends PAYLOAD, and VALUE is read back
 *	VALUE > PAYLOAD > GLOB	the same, but what is read back fits GLOB
 *	! VALUE			it is refused, and nothing is sent
 *	= GLOB			what is read fits GLOB
 *	< REPLY > VALUE		this reply means VALUE; tried without a display
 *	~			the simulator lacks it, and must refuse its query;
 *				what follows is tried without a display
 *	@ NAME=VALUE		another setting is written first
 *	: COMMAND		for the simulator's control channel
 *
 * Where a setting takes several payloads, " & " stands between them.
 */
#ifndef SELFTESTS_ROWS_H
#define SELFTESTS_ROWS_H

#include <stdbool.h>
#include <stddef.h>

#define ROWS_MAX 256
#define STEPS_MAX 48

enum step_kind {
	STEP_WRITE = '>',
	STEP_REFUSE = '!',
	STEP_READ = '=',
	STEP_DECODE = '<',
	STEP_LACKED = '~',
	STEP_PREPARE = '@',
	STEP_CONTROL = ':',
};

struct step {
	enum step_kind kind;
	const char *text;
	/* Of STEP_WRITE and STEP_DECODE. @read is NULL if it is @text. */
	const char *payload, *read;
};

struct row {
	const char *name;
	/* NULL if it cannot be read. */
	const char *query;
	struct step steps[STEPS_MAX];
	size_t n_steps;
};

struct rows {
	char text[65536];
	struct row all[ROWS_MAX];
	size_t n;
};

/* Ends the program if the table is missing or malformed. free() the result. */
struct rows *rows_load(const char *model);

#endif
