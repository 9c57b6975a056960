/* SPDX-License-Identifier: GPL-2.0 */
/* Within a link: the ways in which a connection ends or comes into use, and the pause before the next. */
#ifndef PANELCTL_NET_CARRIER_H
#define PANELCTL_NET_CARRIER_H

#include "link.h"

#define BACK_OFF_LAST_MS 8000
#define DENIED_RETRY_MS 900000
/* A PIN or password that gets no verdict may yet have been counted as wrong. */
#define UNJUDGED_MAX 3

static inline const struct scheme *link_scheme(const struct link *link)
{
	return scheme_of(&link->address);
}

int64_t link_back_off(unsigned int count);
void link_enter(struct link *link, enum link_state state, int64_t delay_ms);
void link_set_carrier(struct link *link, enum panel_carrier carrier, const char *why);
void link_hang_up(struct link *link);
void link_come_up(struct link *link);
void link_go_down(struct link *link, const char *why);
/* The same, but for a few quick tries if the other end was there a moment ago. */
void link_failed(struct link *link, const char *why);
/* Starts over on a new connection. An unanswered request has not been obeyed, and is kept. */
void link_start_over(struct link *link);
/* Wraps and sends a request. Returns as connection_send(), or as a scheme's wrap(). */
int link_transmit(struct link *link, const void *data, size_t len);

#endif
