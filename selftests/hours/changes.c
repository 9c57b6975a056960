// SPDX-License-Identifier: GPL-2.0
/* changes HOURS CLOSED FROM TO: the state at FROM and each change before TO, in the zone $TZ. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <libdisp.h>

#include "config/wishes.h"

int main(int argc, char **argv)
{
	struct calendar calendar = {};
	int64_t next;

	if (argc != 5 || hours_parse(argv[1], &calendar) ||
	    (*argv[2] && closed_parse(argv[2], &calendar))) {
		fprintf(stderr, "%s\n", disp_error_message());
		return 2;
	}
	for (int64_t time = atoll(argv[3]); time < atoll(argv[4]); time = next) {
		const bool open = calendar_is_open(&calendar, time);

		next = calendar_next_change(&calendar, time);
		printf("%" PRId64 " %s\n", time, open ? "on" : "off");
		if (next != CALENDAR_NEVER && (calendar_is_open(&calendar, next - 1) != open ||
					       !calendar_same_period(&calendar, next - 1, time) ||
					       calendar_same_period(&calendar, next, time)))
			return 1;
	}
	return 0;
}
