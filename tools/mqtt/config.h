/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MQTT_CONFIG_H
#define MQTT_CONFIG_H

#include "base.h"
#include "net/credentials.h"

#define CONFIG_PATH "/etc/panel/mqtt.conf"

struct config {
	struct net_address broker;
	/* Both are empty without a login. */
	struct credentials login;
	/* A copy of ca_file that stays readable without privileges, or NULL for no TLS. */
	char *ca_path;
	char *node;
	char **groups;
	size_t n_groups;
};

/* It does not change once it is loaded. */
extern struct config config;

/* Reads @path and the files that it names. On false it has said why. */
bool config_load(const char *path);
/* Prints all but the password. */
void config_print(void);

#endif
