/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The little of the kernel's API that the codecs and the scheduler use, so that
 * the same files compile in user space.
 */
#ifndef KSHIM_H
#define KSHIM_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int32_t s32;
typedef int64_t s64;

#define U8_MAX UINT8_MAX
#define U64_MAX UINT64_MAX
#define USEC_PER_SEC 1000000L
#define NSEC_PER_USEC 1000L
#define NSEC_PER_MSEC 1000000L

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif
#ifndef BIT
#define BIT(n) (1UL << (n))
#endif
#ifndef container_of
#define container_of(ptr, type, member) ((type *)((char *)(ptr) - (offsetof(type, member))))
#endif

#define min_t(type, a, b)          \
	({                         \
		const type _a = a; \
		const type _b = b; \
		_a < _b ? _a : _b; \
	})
#define max_t(type, a, b)          \
	({                         \
		const type _c = a; \
		const type _d = b; \
		_c > _d ? _c : _d; \
	})
#define clamp_t(type, value, low, high) min_t(type, max_t(type, value, low), high)

static inline const void *memchr_inv(const void *start, int c, size_t len)
{
	const u8 *bytes = start;

	for (size_t i = 0; i < len; i++)
		if (bytes[i] != (u8)c)
			return &bytes[i];
	return NULL;
}

struct list_head {
	struct list_head *next, *prev;
};

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	head->next = head;
	head->prev = head;
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline void list_add_tail(struct list_head *node, struct list_head *head)
{
	node->next = head;
	node->prev = head->prev;
	head->prev->next = node;
	head->prev = node;
}

static inline void list_del_init(struct list_head *node)
{
	node->prev->next = node->next;
	node->next->prev = node->prev;
	INIT_LIST_HEAD(node);
}

static inline void list_move_tail(struct list_head *node, struct list_head *head)
{
	list_del_init(node);
	list_add_tail(node, head);
}

/* The entry that holds @node, or NULL once the walk is back at @head. */
static inline void *kshim_entry(struct list_head *node, const struct list_head *head, size_t offset)
{
	return node == head ? NULL : (char *)node - offset;
}

#define kshim_at(pos, node, head, member) kshim_entry(node, head, offsetof(typeof(*(pos)), member))

#define kshim_walk(pos, head, member, way)                            \
	for ((pos) = kshim_at(pos, (head)->way, head, member); (pos); \
	     (pos) = kshim_at(pos, (pos)->member.way, head, member))

#define list_for_each_entry(pos, head, member) kshim_walk(pos, head, member, next)
#define list_for_each_entry_reverse(pos, head, member) kshim_walk(pos, head, member, prev)
#define list_for_each_entry_safe(pos, after, head, member)                            \
	for ((pos) = kshim_at(pos, (head)->next, head, member);                       \
	     (pos) && ((after) = kshim_at(pos, (pos)->member.next, head, member), 1); \
	     (pos) = (after))

#endif
