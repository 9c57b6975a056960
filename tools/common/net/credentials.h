/* SPDX-License-Identifier: GPL-2.0 */
#ifndef PANELCTL_NET_CREDENTIALS_H
#define PANELCTL_NET_CREDENTIALS_H

#include "net.h"

#define CREDENTIAL_SIZE 65

/* Zero-filled, so that two can be compared whole. */
struct credentials {
	char user[CREDENTIAL_SIZE];
	char password[CREDENTIAL_SIZE];
};

/* No message of these quotes the file's text. */
int credentials_parse(const char *text, size_t len, struct credentials *credentials,
		      const char **why);
int credentials_load(const char *path, struct credentials *credentials, char why[NET_WHY_SIZE]);

#endif
