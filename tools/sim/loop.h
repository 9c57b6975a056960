/* SPDX-License-Identifier: GPL-2.0 */
/* The program's one event loop, its log and its error messages. */
#ifndef SIM_LOOP_H
#define SIM_LOOP_H

#include "sim.h"

struct watch {
	int fd;
	void *owner;
	void (*ready)(void *owner, uint32_t events);
};

/* loop.c */
int loop_init(void);
uint64_t loop_now(void);
int loop_add(struct watch *watch, uint32_t events);
void loop_remove(struct watch *watch);
void loop_close(struct watch *watch);
int loop_wait(uint64_t deadline);
void loop_stop(int status);
bool loop_stopped(int *status);

static inline uint64_t sooner(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* log.c */
int log_open(const char *path);
void log_flush(void);
void log_text(unsigned int line, const char *kind);
void log_bytes(unsigned int line, const char *kind, const void *bytes, size_t len);
void log_event(unsigned int line, const struct sim_event *event);
void defuse(char *text);
int complain(int err, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
