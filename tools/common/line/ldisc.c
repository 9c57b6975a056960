// SPDX-License-Identifier: GPL-2.0
/* The kernel's table of line disciplines. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "port.h"

/* Looks for @name, or if that is empty for @number, whose name it then fills in. */
static int search(char name[PANEL_NAME_SIZE], int number)
{
	FILE *table = fopen("/proc/tty/ldiscs", "re");
	int found = -ENOENT;
	char line[128];

	if (!table)
		return -ENOENT;
	while (found < 0 && fgets(line, sizeof(line), table)) {
		char *gap = line + strcspn(line, " ");
		int its = (int)strtol(gap, NULL, 10);

		*gap = '\0';
		if (*name ? !strcmp(line, name) : its == number) {
			snprintf(name, PANEL_NAME_SIZE, "%.*s", PANEL_NAME_SIZE - 1, line);
			found = its;
		}
	}
	fclose(table);
	return found;
}

int ldisc_find(const char *name)
{
	char wanted[PANEL_NAME_SIZE];

	snprintf(wanted, sizeof(wanted), "%s", name);
	return search(wanted, -1);
}

bool ldisc_owner(int number, char owner[PANEL_NAME_SIZE])
{
	owner[0] = '\0';
	return search(owner, number) >= 0;
}
