/* SPDX-License-Identifier: GPL-2.0 */
/* Running paneld and the system's own tools, without a shell. */
#ifndef PANELCTL_RUN_H
#define PANELCTL_RUN_H

#include <stddef.h>

#define WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/*
 * Runs @argv and waits for it. Its stdout and stderr go to @output, cut to
 * @size and without the last line end. Gives its exit status or a negative errno.
 */
int run_program(const char *const argv[], char *output, size_t size);
/* Where the services' program is that belongs to this panelctl. */
const char *paneld_path(void);

#endif
