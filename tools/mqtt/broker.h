/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The connection to the broker. While there is none, what is published is
 * dropped: all state is published again with each connection.
 */
#ifndef MQTT_BROKER_H
#define MQTT_BROKER_H

#include "base.h"

struct message {
	char *topic;
	/* A NUL follows it, and there may be others inside. */
	char *payload;
	size_t len;
	bool retained;
};

struct broker_ops {
	void (*connected)(void);
	/* It may change the message. */
	void (*received)(struct message *message);
};

/* Connects in the background, and again whenever the connection is lost. */
void broker_start(const struct broker_ops *given);
/* Says that the node is offline. */
void broker_stop(void);

/*
 * A message that was retained when it was sent usually comes as retained only if it
 * is older than the subscription. With @as_published, also if it is newer.
 */
void broker_subscribe(const char *filter, bool as_published);
/* Has the broker send the retained message of @topic, if it holds one. */
void broker_fetch(const char *topic);

/* An empty @payload erases the topic. */
void broker_retain(const char *topic, const char *payload);
/* Frees @object. */
void broker_publish_json(const char *topic, struct json_object *object, bool retain);

#endif
