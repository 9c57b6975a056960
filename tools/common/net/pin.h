/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display locks after a few wrong PINs, so each one that it refuses is put on
 * record, in a file that outlasts the process and is shared with all others.
 */
#ifndef PANELCTL_NET_PIN_H
#define PANELCTL_NET_PIN_H

#include <sha2.h>

#include "credentials.h"

struct pin {
	/* The lines that would record the PIN last loaded as wrong, and as having met a lock. */
	char wrong[SHA256_DIGEST_STRING_LENGTH], locked[SHA256_DIGEST_STRING_LENGTH];
	/* The last line that could not be written. */
	char unsaved[SHA256_DIGEST_STRING_LENGTH];
};

/* As credentials_load(), but gives -EKEYREJECTED for a PIN that must not be sent to @address. */
int pin_load(struct pin *pin, const struct net_address *address, const char *path,
	     struct credentials *credentials, char why[NET_WHY_SIZE]);
/* The display has refused the PIN last loaded. Returns a negative errno if only @pin knows it. */
int pin_refused(struct pin *pin, const struct net_address *address, bool locked);

#endif
