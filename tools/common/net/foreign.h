/* SPDX-License-Identifier: GPL-2.0 */
/* Text from something that is no display: a device server, a console, another service. */
#ifndef PANELCTL_FOREIGN_H
#define PANELCTL_FOREIGN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* As much of a connection's start as is worth keeping for foreign_explain(). */
#define FOREIGN_GREETING_MAX 256
#define FOREIGN_QUOTE_SIZE 96

#define FOREIGN_HELD \
	"the device server has another client, or still holds a dead connection: stop that client, or have the server drop old connections (ser2net: 'kickolduser: true'; Moxa: 'TCP alive check time')"

struct foreign {
	/* One printable line, such as: the other end says "login:" */
	char cause[FOREIGN_QUOTE_SIZE + 64];
	/* NULL if the text is of no known kind. */
	const char *remedy;
};

/* False unless @bytes are mostly text, or telnet's negotiation. */
bool foreign_explain(const uint8_t *bytes, size_t len, struct foreign *foreign);
/* Puts the start of @bytes in double quotes, with \xNN for all but plain ASCII. Returns @out. */
char *foreign_quote(const uint8_t *bytes, size_t len, char out[FOREIGN_QUOTE_SIZE]);

#endif
