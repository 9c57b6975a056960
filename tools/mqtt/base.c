// SPDX-License-Identifier: GPL-2.0
/* Threads and text. */
#include <json.h>
#include <mosquitto.h>
#include <stdarg.h>
#include <unistd.h>

#include "base.h"

/* Threads that stay for the next job, so that it need not wait for one to be made. */
#define SPARE_THREADS 4
/* A thousand threads must fit into a 32-bit address space. */
#define STACK_SIZE (512 * 1024)

pthread_mutex_t big_lock = PTHREAD_MUTEX_INITIALIZER;

static STAILQ_HEAD(, job) jobs = STAILQ_HEAD_INITIALIZER(jobs);
static pthread_cond_t job_waits = PTHREAD_COND_INITIALIZER;
static unsigned int n_jobs, n_idle;

static void *work(void *unused)
{
	(void)unused;
	pthread_mutex_lock(&big_lock);
	while (n_jobs || n_idle <= SPARE_THREADS) {
		struct job *job = STAILQ_FIRST(&jobs);

		if (!job) {
			pthread_cond_wait(&job_waits, &big_lock);
			continue;
		}
		STAILQ_REMOVE_HEAD(&jobs, entry);
		n_jobs--;
		n_idle--;
		job->run(job->arg);
		n_idle++;
	}
	n_idle--;
	pthread_mutex_unlock(&big_lock);
	return NULL;
}

void job_start(struct job *job)
{
	pthread_attr_t attr;
	pthread_t thread;
	int err;

	STAILQ_INSERT_TAIL(&jobs, job, entry);
	if (++n_jobs <= n_idle) {
		pthread_cond_signal(&job_waits);
		return;
	}
	pthread_attr_init(&attr);
	pthread_attr_setstacksize(&attr, STACK_SIZE);
	pthread_attr_setdetachstate(&attr, PTHREAD_CREATE_DETACHED);
	err = pthread_create(&thread, &attr, work, NULL);
	pthread_attr_destroy(&attr);
	if (err)
		say("cannot start a thread, so displays must take turns: %s", strerror(err));
	else
		n_idle++;
}

void *checked(void *memory)
{
	if (!memory) {
		say("out of memory");
		_exit(EXIT_FAILURE);
	}
	return memory;
}

char *text_of(const char *format, ...)
{
	va_list args;
	char *text;
	int len;

	va_start(args, format);
	len = vasprintf(&text, format, args);
	va_end(args);
	return checked(len < 0 ? NULL : text);
}

bool is_text(const char *bytes, size_t len)
{
	return len <= UINT16_MAX && !mosquitto_validate_utf8(bytes, (int)len);
}

void json_add_text(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, text ? checked(json_object_new_string(text)) : NULL);
}

struct json_object *json_add_object(struct json_object *parent, const char *key)
{
	struct json_object *object = checked(json_object_new_object());

	if (key)
		json_object_object_add(parent, key, object);
	else
		json_object_array_add(parent, object);
	return object;
}
