/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What every part of panel-mqtt uses.
 *
 * One lock guards all state, and every call on the broker. A thread holds it
 * except while it waits: for the network, for a display, or for work.
 */
#ifndef MQTT_BASE_H
#define MQTT_BASE_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include <libdisp.h>

#include "cli/small.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

extern pthread_mutex_t big_lock;

/* The value of a @call that may block. Anything may have changed afterwards. */
#define UNLOCKED(call)                           \
	({                                       \
		pthread_mutex_unlock(&big_lock); \
		__auto_type result_ = (call);    \
		pthread_mutex_lock(&big_lock);   \
		result_;                         \
	})

struct job {
	/* Called with the lock held, on a thread that has nothing else to do. */
	void (*run)(void *arg);
	void *arg;

	STAILQ_ENTRY(job) entry;
};

/* @job must stay until it runs. It waits for another only if the system has no thread left. */
void job_start(struct job *job);

/* One line on standard error. */
#define say(format, ...) fprintf(stderr, "panel-mqtt: " format "\n", ##__VA_ARGS__)

/* These end the program when memory runs out. */
void *checked(void *memory);
char *text_of(const char *format, ...) PRINTF_LIKE(1, 2);

static inline void free_text(char **text)
{
	free(*text);
}

/* char *text TEMPORARY = text_of(...); */
#define TEMPORARY __attribute__((cleanup(free_text)))

/* UTF-8 without control characters, which is what MQTT allows in a topic. */
bool is_text(const char *bytes, size_t len);

struct json_object;

/* A NULL @text is null. */
void json_add_text(struct json_object *object, const char *key, const char *text);
/* Adds an empty object to an object, or to an array if @key is NULL, and returns it. */
struct json_object *json_add_object(struct json_object *parent, const char *key);

#endif
