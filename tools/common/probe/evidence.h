/* SPDX-License-Identifier: GPL-2.0 */
/* What the traffic on a line shows, when it holds no answer. */
#ifndef PANELCTL_EVIDENCE_H
#define PANELCTL_EVIDENCE_H

#include <codec/codec.h>

#include "net/foreign.h"
#include "probe.h"

#define EVIDENCE_SIZE 8192

/* The start of what went one way. */
struct record {
	uint8_t data[EVIDENCE_SIZE];
	size_t len;
};

struct evidence {
	struct record said, heard;
	/* Their protocols are looked for, besides those that are built in. */
	const struct disp_model *const *models;
	size_t n_models;
};

struct verdict {
	/* Any but PROBE_FOUND and PROBE_UNCERTAIN. */
	enum probe_outcome outcome;
	/* The speed at which it came; 0 if there was only one. */
	unsigned int baud;
	/* With PROBE_GARBAGE: frames show through it, so the baud rate is right. */
	bool framed;
	/* With PROBE_FOREIGN. */
	struct foreign foreign;
	/* With PROBE_NO_MODEL: the last sound frame that is no refusal, if there is one. */
	const char *protocol;
	char frame[FOREIGN_QUOTE_SIZE];
};

/* Whether @frame, which starts at @bytes, is a line of text without an address. */
bool frame_is_bare(const struct panel_frame *frame, const uint8_t *bytes);
void record_add(struct record *record, const uint8_t *bytes, size_t len);
struct verdict evidence_weigh(const struct evidence *evidence);

#endif /* PANELCTL_EVIDENCE_H */
