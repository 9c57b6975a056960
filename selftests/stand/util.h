/* SPDX-License-Identifier: GPL-2.0 */
#ifndef STAND_UTIL_H
#define STAND_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* How long to wait for something that must happen. Only a failing test waits this long. */
#define PATIENCE_MS 300000

/* Tests the condition until it holds or patience runs out; gives its last value. */
#define EVENTUALLY(condition)                                                        \
	({                                                                           \
		const int64_t deadline_ = now_ns() + PATIENCE_MS * INT64_C(1000000); \
		bool holds_;                                                         \
		while (!(holds_ = (condition)) && now_ns() < deadline_)              \
			nap_ms(2);                                                   \
		holds_;                                                              \
	})

/* For a failure of the stand itself, which no test expects. Adds errno's text. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

int64_t now_ns(void);
void nap_ms(unsigned int ms);

/* Zeroed memory that children share. */
void *shared_alloc(size_t size);
/* As fork(), but the child does not outlive its parent. */
int fork_tied(void);
/* Runs a shell command. Returns its exit status; @output gets what it printed, less the newline. */
int shell(char *output, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* These three return a negative errno. */
int xioctl(int fd, unsigned long request, void *arg);
int file_read(int dir, const char *path, char *text, size_t size);
int file_write(int dir, const char *path, const char *text);

/* The number after @key in a file such as /proc/meminfo. */
long file_number(const char *path, const char *key);
unsigned int env_number(const char *name, unsigned int fallback);
/* Returns poll()'s revents, or 0 after @timeout_ms. */
int poll_one(int fd, short events, int timeout_ms);

#endif
