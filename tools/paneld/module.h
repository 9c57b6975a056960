/* SPDX-License-Identifier: GPL-2.0 */
/* Loading n_panel as modprobe would, with the options and rules of modprobe.d. */
#ifndef PANELD_MODULE_H
#define PANELD_MODULE_H

#include "line/port.h"

/* The number that n_panel would take if it were loaded now, or -ENOENT if it is not installed. */
int module_number(void);
/* Loads it whatever has that number. A rule may turn this into a success that loads nothing. */
int module_insert(void);
/* n_panel's number, after loading it if need be, but never over another discipline. */
int module_load(char why[PORT_WHY_SIZE]);

#endif
