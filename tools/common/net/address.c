// SPDX-License-Identifier: GPL-2.0
/* SCHEME://HOST[:PORT] */
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "net.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define NAME_CHARS LETTERS DIGITS "-._"

static const struct {
	const char *prefix;
	uint16_t port;
	const char *protocol;
} schemes[] = {
	[NET_TCP] = { "tcp://", 0, NULL },
	[NET_PANASONIC] = { "panasonic://", 1024, "stx" },
	[NET_PJLINK] = { "pjlink://", 4352, "pjlink" },
};

const char *net_scheme_protocol(enum net_scheme scheme)
{
	return schemes[scheme].protocol;
}

const char *net_scheme_prefix(enum net_scheme scheme)
{
	return schemes[scheme].prefix;
}

bool net_is_address(const char *device)
{
	size_t len = strspn(device, LETTERS DIGITS "+-");

	return len && !strncmp(device + len, "://", 3);
}

static const char *take_scheme(const char **text, struct net_address *address)
{
	for (size_t i = 0; i < sizeof(schemes) / sizeof(schemes[0]); i++) {
		size_t len = strlen(schemes[i].prefix);

		if (!strncasecmp(*text, schemes[i].prefix, len)) {
			address->scheme = (enum net_scheme)i;
			*text += len;
			return NULL;
		}
	}
	return "a network address is tcp://HOST:PORT or panasonic://HOST[:PORT] or pjlink://HOST[:PORT]";
}

static const char *take_ipv6(const char **text, char host[NET_HOST_SIZE])
{
	const char *start = *text + 1, *end = strchr(start, ']');
	size_t len = strcspn(start, "%]"), zone_len;
	struct in6_addr binary;

	if (!end || len >= INET6_ADDRSTRLEN)
		return "not an IPv6 address in brackets";
	memcpy(host, start, len);
	if (inet_pton(AF_INET6, host, &binary) != 1)
		return "not an IPv6 address in brackets";
	inet_ntop(AF_INET6, &binary, host, INET6_ADDRSTRLEN);

	zone_len = (size_t)(end - start) - len;
	if (zone_len && (zone_len == 1 || zone_len > IF_NAMESIZE ||
			 strspn(start + len + 1, NAME_CHARS) != zone_len - 1))
		return "an interface's name must follow the % of an IPv6 address";
	strncat(host, start + len, zone_len);
	*text = end + 1;
	return NULL;
}

/* The displays' menus show 192.168.000.010, which the resolver would read as octal. */
static const char *tidy_ipv4(char host[NET_HOST_SIZE])
{
	unsigned long part[4];
	char *at = host;

	for (int i = 0; i < 4; i++) {
		if (!isdigit((unsigned char)*at))
			return "an IPv4 address is four numbers from 0 to 255";
		part[i] = strtoul(at, &at, 10);
		if (part[i] > 255 || *at++ != (i < 3 ? '.' : '\0'))
			return "an IPv4 address is four numbers from 0 to 255";
	}
	snprintf(host, NET_HOST_SIZE, "%lu.%lu.%lu.%lu", part[0], part[1], part[2], part[3]);
	return NULL;
}

static const char *take_host(const char **text, char host[NET_HOST_SIZE])
{
	size_t len = strcspn(*text, ":/");

	if (**text == '[')
		return take_ipv6(text, host);
	if (strchr(*text, ':') != strrchr(*text, ':'))
		return "an IPv6 address goes in brackets, as in tcp://[fd00::5]:4001";
	if (!len)
		return "the host is missing";
	if (len > 253)
		return "the host's name is too long";
	if (strspn(*text, NAME_CHARS) != len)
		return "a host's name holds only letters, digits, dots and hyphens";
	for (size_t i = 0; i < len; i++)
		host[i] = (char)tolower((unsigned char)(*text)[i]);
	*text += len;
	return strspn(host, DIGITS ".") == len ? tidy_ipv4(host) : NULL;
}

static const char *take_port(const char *text, uint16_t *port)
{
	if (*text == ':') {
		size_t len = strspn(++text, DIGITS);
		unsigned long value = len ? strtoul(text, NULL, 10) : 0;

		if (!value || value > UINT16_MAX)
			return "the port is a number from 1 to 65535";
		*port = (uint16_t)value;
		text += len;
	}
	if (*text && strcmp(text, "/") != 0)
		return "nothing may follow the host and port";
	return NULL;
}

void net_address_move(struct net_address *address, enum net_scheme scheme, uint16_t port)
{
	const bool ipv6 = strchr(address->host, ':');
	char suffix[8] = "";

	address->scheme = scheme;
	address->port = port ? port : schemes[scheme].port;
	if (address->port)
		snprintf(suffix, sizeof(suffix), ":%u", address->port);
	snprintf(address->url, sizeof(address->url), "%s%s%s%s%s", schemes[scheme].prefix,
		 ipv6 ? "[" : "", address->host, ipv6 ? "]" : "", suffix);
}

int net_address_parse(const char *device, struct net_address *address, const char **why)
{
	memset(address, 0, sizeof(*address));
	if (strchr(device, '@'))
		*why = "a user and password go in a credentials file, not in the address";
	else
		*why = take_scheme(&device, address);
	if (!*why)
		*why = take_host(&device, address->host);
	if (!*why)
		*why = take_port(device, &address->port);
	if (*why)
		return -EINVAL;
	net_address_move(address, address->scheme, address->port);
	return 0;
}
