/* SPDX-License-Identifier: GPL-2.0 */
/* Brings one display into line with a dump. */
#ifndef PANELCTL_APPLY_H
#define PANELCTL_APPLY_H

#include "dump_file.h"
#include "panels.h"

enum step_result {
	/* The work ended before its turn. */
	STEP_NOT_TRIED,
	STEP_SAME,
	/* Of a dry run. */
	STEP_DIFFERS,
	/* Written, and read back. */
	STEP_CHANGED,
	/* Acknowledged, after which the display no longer answered at its old address. */
	STEP_UNCONFIRMED,
	/* An ID or network setting that was not asked for. */
	STEP_SKIPPED,
	STEP_FAILED,
};

/* What came of one of the dump's entries. */
struct step {
	const struct dump_entry *entry;
	enum step_result result;
	/* What the display had when first asked, or NULL if it would not say. */
	char *before;
	bool asked, written;
	/* With STEP_FAILED. */
	int err;
	char *message;
};

struct plan {
	struct dump dump;
	bool dry_run, network, id;
	/* One for each entry, once apply_plan() has run. */
	struct step *steps;
};

/* A failure that ends the work, such as standby, becomes an outcome of @target. */
void apply_plan(struct target *target, struct plan *plan);
void plan_free(struct plan *plan);

#endif
