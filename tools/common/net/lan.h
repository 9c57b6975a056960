/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Panasonic's LAN control protocols 1 and 2, to and from the frames of the
 * serial protocol. No I/O and no clock. A zeroed struct lan is a new connection.
 */
#ifndef PANELCTL_NET_LAN_H
#define PANELCTL_NET_LAN_H

#include "scheme.h"

#define LAN_STX 0x02
#define LAN_ETX 0x03
#define LAN_HASH_LEN 32
#define LAN_NONCE_LEN 8
/* Room for any request or reply, in either form. */
#define LAN_LINE_SIZE (LAN_HASH_LEN + PANEL_PAYLOAD_MAX + 8)

struct lan {
	enum {
		LAN_UNKNOWN,
		LAN_PROTOCOL_1,
		LAN_PROTOCOL_2
	} protocol;
	/* Empty if the display wants no password. */
	char nonce[LAN_NONCE_LEN + 1];
	/* The start of the command that awaits its reply, as in "QPC:PIC", or empty. */
	char asked[8];
	/* The line so far. One that fills it is dropped. */
	char line[LAN_LINE_SIZE];
	size_t line_len;
	uint8_t frame[LAN_LINE_SIZE];
	size_t frame_len;
};

enum session_event lan_receive(struct lan *lan, uint8_t byte);
/* Turns a whole serial frame into a line. Returns its length, or a negative errno. */
int lan_request(struct lan *lan, const struct credentials *credentials, const uint8_t *frame,
		size_t len, uint8_t line[LAN_LINE_SIZE]);

#endif
