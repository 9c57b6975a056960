/* SPDX-License-Identifier: GPL-2.0 */
/*
 * When to look at a display and when to write to it. No I/O and no clock: the
 * caller takes one step at a time, and tells what came of it. Times are in
 * milliseconds, and items are numbered as the goals are.
 */
#ifndef PANELD_KEEPER_H
#define PANELD_KEEPER_H

#include "hours/goals.h"

#define KEEPER_NEVER INT64_MAX
#define KEEPER_WATCH_MS 10000

enum keeper_power {
	KEEPER_SILENT,
	KEEPER_OFF,
	KEEPER_ON,
};

struct keeper_item {
	/* Something is wanted of it; it is looked at all the time, not just after a power-on. */
	bool kept, watched;
	/* It is to be written, once @write_at has come. */
	bool wrong;
	/* It has been written since the display came on. */
	bool told;
	int64_t look_at, write_at, wrote_at;
	/* Until a look after this time, a difference is the effect of a command; or 0. */
	int64_t adopts_until;
	/* Writes that did not last, and writes or looks that have failed in a row. */
	unsigned int relapses, failures;
	int last_error;
	/* The causes that have been logged, a bit each. */
	unsigned int said;
};

struct keeper {
	/* The owner fills these in, and the items' first two fields. */
	size_t count;
	int64_t watch_ms;
	bool wants_off;

	enum keeper_power power;
	struct keeper_item item[GOALS_MAX];
};

struct keeper_step {
	/* It is not to be taken before then. */
	int64_t at;
	size_t item;
	bool writes;
};

/* What the caller is to do about an outcome. */
enum keeper_news {
	KEEPER_NO_NEWS,
	/* What was found is meant, and becomes an override. */
	KEEPER_ADOPT,
	/* These are to be logged. */
	KEEPER_PUT_RIGHT,
	KEEPER_FAILED,
	KEEPER_BACKS_OFF,
};

struct keeper_step keeper_next(const struct keeper *keeper);
/* @result is an enum verdict or a negative errno. Tell of the power itself first. */
void keeper_saw_power(struct keeper *keeper, enum keeper_power power, int64_t now);
enum keeper_news keeper_looked(struct keeper *keeper, size_t index, int result, bool has_value,
			       int64_t now);
enum keeper_news keeper_wrote(struct keeper *keeper, size_t index, int err, int64_t now);

/* A new period has begun, or a resume: all is looked at, and all is forgiven. */
void keeper_restart(struct keeper *keeper, int64_t now);
/* Anything may have happened unseen, as in a suspend. */
void keeper_doubt(struct keeper *keeper, int64_t now);
/* The driver has seen it change. */
void keeper_changed(struct keeper *keeper, size_t index, int64_t now);
/* Someone has written it, and that is wanted now. */
void keeper_meant(struct keeper *keeper, size_t index, int64_t now);
/* Someone has sent a command that may have changed it; if @named, one that was meant to. */
void keeper_touched(struct keeper *keeper, size_t index, bool named, int64_t now);

#endif
