/* SPDX-License-Identifier: GPL-2.0 */
/* Small things that the C library lacks. */
#ifndef PANELCTL_SMALL_H
#define PANELCTL_SMALL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static inline int64_t clock_ms(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * INT64_C(1000) + now.tv_nsec / 1000000;
}

static inline bool starts_with(const char *text, const char *head)
{
	return !strncmp(text, head, strlen(head));
}

/* A file's first line without its end, as of /proc and /sys. On false, @text is empty. */
static inline bool read_first_line(const char *path, char *text, int size)
{
	FILE *file = fopen(path, "re");
	const bool got = file && fgets(text, size, file);

	if (file)
		fclose(file);
	text[got ? strcspn(text, "\n") : 0] = '\0';
	return got;
}

#endif
