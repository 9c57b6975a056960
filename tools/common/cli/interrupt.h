/* SPDX-License-Identifier: GPL-2.0 */
/* Ending in good order, with the port set free, when the user has had enough. */
#ifndef PANELCTL_INTERRUPT_H
#define PANELCTL_INTERRUPT_H

/* Holds back the signals that end a program. Gives a descriptor that shows them, or -1. */
int interrupt_defer(void);
/* If one has come meanwhile, it ends the program now. */
void interrupt_allow(int fd);

#endif /* PANELCTL_INTERRUPT_H */
