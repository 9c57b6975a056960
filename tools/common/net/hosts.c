// SPDX-License-Identifier: GPL-2.0
#include <fnmatch.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <disp_model.h>

#include "hosts.h"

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

static void add(struct host_addresses *list, struct net_address *address, enum net_scheme scheme,
		unsigned int port)
{
	net_address_move(address, scheme, (uint16_t)port);
	for (size_t i = 0; i < list->count; i++)
		if (!strcmp(list->url[i], address->url))
			return;
	if (list->count < HOST_ADDRESSES_MAX)
		memcpy(list->url[list->count++], address->url, NET_URL_SIZE);
}

void host_list_addresses(const char *device, bool any_scheme, struct host_addresses *list)
{
	struct net_address address;
	char **names = NULL;
	const char *why;

	list->count = 0;
	if (net_address_parse(device, &address, &why) || disp_model_list(&names) < 0)
		return;
	for (char **name = names; *name; name++) {
		struct disp_model *model;

		if (disp_model_load(*name, &model))
			continue;
		if (model->port)
			add(list, &address, NET_TCP, model->port);
		disp_model_free(model);
	}
	disp_model_list_free(names);
	if (any_scheme)
		add(list, &address, NET_PANASONIC, 0);
}
