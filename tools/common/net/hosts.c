// SPDX-License-Identifier: GPL-2.0
#include <fnmatch.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <disp_model.h>

#include "hosts.h"

/* A Panasonic CQ1 listens here, unlike the other displays of its model. */
#define CQ1_PORT 10101

/* The names of serial ports here and on other systems, and what a slip leaves of them. */
static bool is_like_a_port(const char *word)
{
	static const char *const patterns[] = {
		"?(dev|dev.)tty*",
		"*([ty])@(usb|acm|ama|s)*([0-9])",
		"@(com|rfcomm|serial|pts|)*([0-9])?(:)",
		"@(usb|pci|platform)-*[_:]*",
		"cu.*",
	};
	char path[NET_URL_SIZE];

	for (size_t i = 0; i < DISP_COUNT(patterns); i++)
		if (!fnmatch(patterns[i], word, FNM_CASEFOLD | FNM_EXTMATCH))
			return true;
	snprintf(path, sizeof(path), "/dev/%s", word);
	return !access(path, F_OK);
}

bool host_to_address(const char *word, char url[NET_URL_SIZE])
{
	const bool ipv6 = *word != '[' && strchr(word, ':') != strrchr(word, ':');

	if (strpbrk(word, "/*?\\") || strlen(word) >= NET_HOST_SIZE || is_like_a_port(word))
		return false;
	snprintf(url, NET_URL_SIZE, ipv6 ? "tcp://[%s]" : "tcp://%s", word);
	return true;
}

bool host_is_certain(const char *word)
{
	bool listed = strchr(word, '.') || !strcmp(word, "localhost");
	const struct hostent *entry;

	while (!listed && (entry = gethostent())) {
		listed = !strcasecmp(entry->h_name, word);
		for (char **alias = entry->h_aliases; *alias; alias++)
			listed |= !strcasecmp(*alias, word);
	}
	endhostent();
	return listed;
}

bool host_lacks_port(const char *device)
{
	struct net_address address;
	const char *why;

	return !net_address_parse(device, &address, &why) && !address.port;
}

bool host_fit_model(struct net_address *address, const struct disp_model *model, bool any_scheme)
{
	const uint16_t port = address->port ? address->port : (uint16_t)model->port;

	if (address->scheme != NET_TCP)
		return true;
	for (enum net_scheme scheme = NET_TCP + 1; scheme < NET_SCHEMES; scheme++) {
		struct net_address own = *address;

		if (strcmp(net_scheme_protocol(scheme), model->protocol->name) != 0)
			continue;
		net_address_move(&own, scheme, 0);
		/* A model with a cable may be behind a device server, at any port that is given. */
		if (model->network_only ||
		    (!address->port && (port ? port == own.port : any_scheme))) {
			net_address_move(address, scheme, port);
			return true;
		}
	}
	net_address_move(address, NET_TCP, port);
	return port;
}

static void add(struct host_addresses *list, const struct net_address *address)
{
	for (size_t i = 0; i < list->count; i++)
		if (!strcmp(list->url[i], address->url))
			return;
	if (list->count < HOST_ADDRESSES_MAX)
		memcpy(list->url[list->count++], address->url, NET_URL_SIZE);
}

void host_list_addresses(const char *device, bool any_scheme, struct host_addresses *list)
{
	struct host_addresses last = {};
	struct net_address host;
	char **names = NULL;
	const char *why;

	list->count = 0;
	if (net_address_parse(device, &host, &why) || disp_model_list(&names) < 0)
		return;
	for (char **name = names; *name; name++) {
		struct net_address address = host;
		struct disp_model *model;

		if (disp_model_load(*name, &model))
			continue;
		/* Many displays speak PJLink beside their maker's protocol, which can do more. */
		if (host_fit_model(&address, model, any_scheme))
			add(address.scheme == NET_PJLINK ? &last : list, &address);
		disp_model_free(model);
	}
	disp_model_list_free(names);
	if (any_scheme) {
		net_address_move(&host, NET_TCP, CQ1_PORT);
		add(list, &host);
	}
	for (size_t i = 0; i < last.count; i++)
		if (!net_address_parse(last.url[i], &host, &why))
			add(list, &host);
}
