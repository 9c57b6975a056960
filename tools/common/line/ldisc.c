// SPDX-License-Identifier: GPL-2.0
/* Finding n_panel's number, and loading it without displacing another discipline. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "port.h"
#include "setup/run.h"

/* N_DEVELOPMENT, which older headers lack. */
#define DEFAULT_NUMBER 29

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

int ldisc_wanted(char owner[PANEL_NAME_SIZE])
{
	/* This shows the options of modprobe.d and of the kernel's command line alike. */
	static const char *const argv[] = { "modprobe", "--show-depends", PANEL_LDISC_NAME, NULL };
	static const char option[] = " ldisc=";
	int number = DEFAULT_NUMBER;
	char output[4096];
	const char *at;

	owner[0] = '\0';
	if (run_program(argv, output, sizeof(output)))
		return -ENOENT;
	at = strstr(output, "/" PANEL_LDISC_NAME ".ko");
	while (at && (at = strstr(at, option))) {
		at += strlen(option);
		number = (int)strtol(at + (*at == '"'), NULL, 0);
	}
	search(owner, number);
	return number;
}

int ldisc_load(char why[PORT_WHY_SIZE])
{
	static const char *const argv[] = { "modprobe", PANEL_LDISC_NAME, NULL };
	char owner[PANEL_NAME_SIZE], output[256];
	int number = ldisc_find(PANEL_LDISC_NAME);

	if (number >= 0)
		return number;
	number = ldisc_wanted(owner);
	if (number < 0) {
		snprintf(
			why, PORT_WHY_SIZE,
			"the module n_panel is not available for this kernel; run 'panelctl doctor'");
		return -ENOENT;
	}
	/* The kernel would hand the number over without a word. */
	if (*owner && strcmp(owner, PANEL_LDISC_NAME) != 0) {
		snprintf(
			why, PORT_WHY_SIZE,
			"line discipline %d is taken by %s; put 'options n_panel ldisc=N' in /etc/modprobe.d/n_panel.conf, with an N that /proc/tty/ldiscs does not list",
			number, owner);
		return -EBUSY;
	}
	run_program(argv, output, sizeof(output));
	number = ldisc_find(PANEL_LDISC_NAME);
	if (number < 0)
		snprintf(why, PORT_WHY_SIZE, "cannot load n_panel (%s); run 'panelctl doctor'",
			 output);
	return number;
}
