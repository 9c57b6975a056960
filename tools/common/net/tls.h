/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The client's side of TLS, from bytes to bytes: no I/O and no clock. The other
 * end is not authenticated, since a display makes its own certificate.
 */
#ifndef PANELCTL_NET_TLS_H
#define PANELCTL_NET_TLS_H

#include "net.h"

struct tls;

/* Returns NULL with @why set. The handshake begins with the first tls_read(). */
struct tls *tls_new(char why[NET_WHY_SIZE]);
/* Takes NULL. */
void tls_free(struct tls *tls);
bool tls_is_established(const struct tls *tls);

/* What the socket has given, and the next piece of what it is to be given. */
void tls_from_socket(struct tls *tls, const void *data, size_t len);
size_t tls_to_socket(struct tls *tls, void *data, size_t size);

/* Returns a length; 0 if the other end has closed; -EAGAIN; or -EPROTO with @why set. */
int tls_read(struct tls *tls, void *data, size_t size, char why[NET_WHY_SIZE]);
bool tls_write(struct tls *tls, const void *data, size_t len);

#endif
