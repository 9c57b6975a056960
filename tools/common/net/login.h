/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Within a link: from a new connection to one that takes requests. The scheme says
 * what the other end wants; here it is sent and timed, and a refusal is remembered.
 */
#ifndef PANELCTL_NET_LOGIN_H
#define PANELCTL_NET_LOGIN_H

#include "carrier.h"

void login_start(struct link *link);
/* Takes any event but a reply. */
void login_take(struct link *link, enum session_event event);
/* Sends the PIN, once the handshake is over. */
void login_continue_tls(struct link *link);
/* The other end has closed, or has said nothing in time, before the connection was of use. */
void login_closed(struct link *link);
void login_timed_out(struct link *link);
/* In LINK_DENIED: whether it is time for another try. */
bool login_may_retry(struct link *link);

#endif
