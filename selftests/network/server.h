/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A link against a scripted server on loopback. The sockets are real; the clock
 * is ours, and stands still while the test waits for them.
 */
#ifndef SELFTESTS_NETWORK_SERVER_H
#define SELFTESTS_NETWORK_SERVER_H

#include "net/link.h"
#include "net/pin.h"

#define PATIENCE_MS 300000

extern struct link way;
extern int64_t now;
extern int listener, peer;
extern char delivered[256], credentials_path[32];
extern unsigned int outages;
extern struct pin pin;

bool readable(int fd, int timeout_ms);
/* Runs the link until it has nothing to do at this instant. */
void settle(void);
void advance(int64_t ms);
void submit(const char *text);
bool server_accepts(void);
/* Everything that the client has sent; "" once it has closed. */
const char *server_hears(void);
void server_says(const char *text);
void server_closes(void);
void write_credentials(const char *text);
bool start(const char *scheme, const char *credentials);
bool start_raw(void);
bool exchange(const char *request, const char *reply);

#endif
