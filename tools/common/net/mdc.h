/* SPDX-License-Identifier: GPL-2.0 */
/* Samsung's call for TLS, and its verdict on the PIN. A zeroed struct mdc is a new connection. */
#ifndef PANELCTL_NET_MDC_H
#define PANELCTL_NET_MDC_H

#include "scheme.h"

#define MDC_CALL "MDCSTART<<TLS>>"

struct mdc {
	/* What may become the verdict. */
	uint8_t held[32];
	size_t held_len;
};

enum session_event mdc_take_verdict(struct mdc *mdc, uint8_t byte);

#endif
