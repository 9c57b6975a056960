/* SPDX-License-Identifier: GPL-2.0 */
/* The holder's side: terminals and the line discipline. */
#ifndef STAND_LINE_H
#define STAND_LINE_H

#include "model.h"

int ldisc_number(void);
/* Returns 0 or a negative errno. */
int ldisc_set(int tty, int number);

/* Opens a terminal in raw mode at 9600 baud. */
int tty_open(const char *path);
/* Returns the raw slave of a new pty. Nothing answers unless the test does, on @master. */
int pty_open(int *master);

/* PANEL_IOC_ATTACH alone. Returns 0 or a negative errno. */
int line_try(int tty, struct model *model);
/* Sets the discipline and attaches. Returns @tty. */
int line_attach(int tty, struct model *model);
/* Detaches and closes. */
void line_close(int tty);
int line_set_carrier(int tty, enum panel_carrier carrier);

#endif
