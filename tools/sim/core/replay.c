// SPDX-License-Identifier: GPL-2.0
/* Captured requests that get their captured replies, whatever the model would say. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

struct sim_capture {
	struct sim_bytes request, reply;
	bool used;
};

static enum sim_framing endless(const struct sim_bytes *frame)
{
	return FRAME_MORE;
}

static bool not_ours(const struct sim_line *line, const struct sim_bytes *frame,
		     struct sim_request *request)
{
	return false;
}

static bool no_message(const struct sim_display *display, const char *payload,
		       struct sim_bytes *out)
{
	return false;
}

/* A display that knows nothing but its captures. */
SIM_MODEL(none) = {
	.name = "none",
	.protocol = &(const struct sim_protocol){ .framing = endless,
						  .decode = not_ours,
						  .message = no_message },
	.rows = (const struct sim_row[]){ ROW("none", NULL, "", "none") },
	.row_count = 1,
	.max_id = SIM_MAX_ID,
};

int sim_replay_add(struct sim_line *line, const char *text)
{
	char copy[SIM_ANSWER_MAX], *rest = copy;
	struct sim_capture *captures;
	struct sim_bytes bytes;
	const char *kind;

	text += strspn(text, " \t0123456789.");
	if (strcspn(text, "|\r\n") >= sizeof(copy))
		return -EINVAL;
	*(char *)mempcpy(copy, text, strcspn(text, "|\r\n")) = '\0';
	kind = sim_word(&rest);
	if (strcmp(kind, "sent") != 0 && strcmp(kind, "received") != 0 && strcmp(kind, "junk") != 0)
		return 0;
	if (!sim_parse_hex(rest, &bytes))
		return -EINVAL;

	if (strcmp(kind, "sent") != 0) {
		/* What came before the first request answers nothing. */
		if (line->capture_count)
			sim_append(&line->captures[line->capture_count - 1].reply, bytes.data,
				   bytes.len);
		return 0;
	}
	captures = reallocarray(line->captures, line->capture_count + 1, sizeof(*captures));
	if (!captures)
		return -ENOMEM;
	line->captures = captures;
	captures[line->capture_count++] = (struct sim_capture){ .request = bytes };
	return 0;
}

/* The first unused capture of this request, else the last, else NULL. */
struct sim_capture *sim_replay_find(const struct sim_line *line, const struct sim_bytes *frame)
{
	struct sim_capture *found = NULL;

	for (size_t i = 0; i < line->capture_count && (!found || found->used); i++)
		if (line->captures[i].request.len == frame->len &&
		    !memcmp(line->captures[i].request.data, frame->data, frame->len))
			found = &line->captures[i];
	return found;
}

/* Returns false if @frame was not captured. */
bool sim_replay(struct sim_line *line, const struct sim_bytes *frame)
{
	struct sim_capture *capture = sim_replay_find(line, frame);
	struct sim_bytes reply;

	if (!capture)
		return false;
	line->counters[SIM_REPLAYED] += !capture->used;
	capture->used = true;
	reply = capture->reply;
	if (reply.len)
		sim_fault_reply(line, &reply);
	return true;
}
