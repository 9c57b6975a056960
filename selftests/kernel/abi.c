// SPDX-License-Identifier: GPL-2.0
/* Every ioctl, of the node and of the terminal, with bad arguments. Built for 32 bits too. */
#include <stddef.h>

#include "harness.h"

union argument {
	struct panel_info info;
	struct panel_prop_info prop_info;
	struct panel_get get;
	struct panel_set set;
	struct panel_transact transact;
	struct panel_subscribe subscribe;
	struct panel_attach attach;
	struct panel_set_carrier carrier;
	uint8_t bytes[sizeof(struct panel_attach)];
};

FIXTURE(request)
{
	struct stand stand;
};

FIXTURE_VARIANT(request)
{
	unsigned long number;
	/* Where its reserved space lies. */
	size_t reserved, reserved_size;
	/* The offset of a word of flags, and the flags that are known. */
	size_t flags;
	uint32_t known;
	union argument good;
};

#define RESERVED(type)                               \
	.reserved = offsetof(struct type, reserved), \
	.reserved_size = sizeof(((struct type *)0)->reserved)
#define FLAGS(type, member, mask) .flags = offsetof(struct type, member), .known = (mask)

/* clang-format off */
FIXTURE_VARIANT_ADD(request, info) { .number = PANEL_IOC_INFO };
FIXTURE_VARIANT_ADD(request, prop_info) {
	.number = PANEL_IOC_PROP_INFO,
	RESERVED(panel_prop_info),
	FLAGS(panel_prop_info, prop, 0xf),
};

FIXTURE_VARIANT_ADD(request, word) {
	.number = PANEL_IOC_WORD,
	RESERVED(panel_word),
	FLAGS(panel_word, prop, 0xf),
};

FIXTURE_VARIANT_ADD(request, get) {
	.number = PANEL_IOC_GET,
	RESERVED(panel_get),
	FLAGS(panel_get, flags, 0x7),
};

FIXTURE_VARIANT_ADD(request, set) {
	.number = PANEL_IOC_SET,
	RESERVED(panel_set),
	FLAGS(panel_set, flags, 0x7),
	.good.set = { .prop = PANEL_PROP_VOLUME },
};

FIXTURE_VARIANT_ADD(request, transact) {
	.number = PANEL_IOC_TRANSACT,
	RESERVED(panel_transact),
	FLAGS(panel_transact, flags, 0x7ff),
	.good.transact = { .len = 3, .payload = "QPW" },
};

FIXTURE_VARIANT_ADD(request, subscribe) {
	.number = PANEL_IOC_SUBSCRIBE,
	RESERVED(panel_subscribe),
	FLAGS(panel_subscribe, types, 0x3f),
};

FIXTURE_VARIANT_ADD(request, attach) {
	.number = PANEL_IOC_ATTACH,
	RESERVED(panel_attach),
	FLAGS(panel_attach, flags, 0xf),
};

FIXTURE_VARIANT_ADD(request, set_carrier) {
	.number = PANEL_IOC_SET_CARRIER,
	RESERVED(panel_set_carrier),
	FLAGS(panel_set_carrier, carrier, 0x3),
};

/* clang-format on */

FIXTURE_SETUP(request)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(request)
{
	stand_stop(STAND);
}

static void bad_addresses(struct __test_metadata *_metadata, int fd, unsigned long number,
			  const union argument *good)
{
	const size_t page = sysconf(_SC_PAGESIZE);
	const size_t part = _IOC_SIZE(number) - 1;
	uint8_t *pages = shared_alloc(2 * page);

	EXPECT_EQ(-EFAULT, xioctl(fd, number, NULL));
	EXPECT_EQ(-EFAULT, xioctl(fd, number, MAP_FAILED));
	/* All but its last byte can be reached. */
	ASSERT_EQ(0, mprotect(pages + page, page, PROT_NONE));
	memcpy(pages + page - part, good, part);
	EXPECT_EQ(-EFAULT, xioctl(fd, number, pages + page - part));
}

static void bad_contents(struct __test_metadata *_metadata, int fd,
			 const FIXTURE_VARIANT(request) * variant, const union argument *good)
{
	union argument argument;
	int ret;

	memset(&argument, 0xff, sizeof(argument));
	EXPECT_EQ(-EINVAL, xioctl(fd, variant->number, &argument));

	for (size_t i = 0; i < variant->reserved_size; i++) {
		argument = *good;
		argument.bytes[variant->reserved + i] = 1;
		EXPECT_EQ(-EINVAL, xioctl(fd, variant->number, &argument))
		TH_LOG("reserved byte %zu", i);
	}
	for (uint32_t flag = variant->known + 1; flag; flag <<= 1) {
		argument = *good;
		memcpy(argument.bytes + variant->flags, &flag, sizeof(flag));
		ret = xioctl(fd, variant->number, &argument);
		/* A property of a later kernel is one that this display lacks. */
		if ((variant->number != PANEL_IOC_PROP_INFO && variant->number != PANEL_IOC_WORD) ||
		    ret != -EOPNOTSUPP) {
			EXPECT_EQ(-EINVAL, ret)
			TH_LOG("flag %#x", flag);
		}
	}
}

TEST_F(request, bad_arguments)
{
	const bool on_tty = _IOC_NR(variant->number) >= _IOC_NR(PANEL_IOC_ATTACH);
	union argument good = variant->good;
	int fd = on_tty ? STAND->tty : NODE->fd;
	int master;

	if (variant->number == PANEL_IOC_ATTACH) {
		fd = pty_open(&master);
		ASSERT_EQ(0, ldisc_set(fd, ldisc_number()));
		model_rename(MODEL);
		good.attach = MODEL->attach;
	}
	bad_addresses(_metadata, fd, variant->number, &good);
	if (_IOC_DIR(variant->number) & _IOC_WRITE)
		bad_contents(_metadata, fd, variant, &good);

	/* Another size, another direction, and the wrong kind of file. */
	EXPECT_EQ(-ENOTTY, xioctl(fd, variant->number + (4UL << _IOC_SIZESHIFT), &good));
	EXPECT_EQ(-ENOTTY, xioctl(fd, variant->number ^ (1UL << _IOC_DIRSHIFT), &good));
	EXPECT_EQ(-ENOTTY, xioctl(on_tty ? NODE->fd : STAND->tty, variant->number, &good));
	EXPECT_HEARD("");

	/* So each of those failed for the reason intended. */
	EXPECT_EQ(0, xioctl(fd, variant->number, &good));
}

FIXTURE(abi)
{
	struct stand stand;
};

FIXTURE_SETUP(abi)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(abi)
{
	stand_stop(STAND);
}

TEST_F(abi, unknown_numbers)
{
	union argument argument = {};

	for (unsigned int nr = 0; nr <= _IOC_NRMASK; nr++) {
		const unsigned long number = _IOWR(PANEL_IOC_MAGIC, nr, uint64_t);

		EXPECT_EQ(-ENOTTY, xioctl(NODE->fd, number, &argument));
		EXPECT_EQ(-ENOTTY, xioctl(STAND->tty, number, &argument));
	}
	EXPECT_FALSE(isatty(NODE->fd));
	EXPECT_TRUE(isatty(STAND->tty));
}

TEST_F(abi, wild_properties_and_lengths)
{
	static const uint32_t props[] = { N_PROPS, 31, 32, 64, INT32_MAX, UINT32_MAX };
	static const uint32_t lengths[] = { PANEL_PAYLOAD_MAX + 1, 0x10003, UINT32_MAX };
	struct panel_transact transact = {};
	int ret;

	for (size_t i = 0; i < COUNT(props); i++) {
		ret = node_get(NODE, props[i], 0);
		EXPECT_TRUE(ret == -EINVAL || ret == -EOPNOTSUPP);
		EXPECT_EQ(ret, node_set(NODE, props[i], 0));
	}
	memset(transact.payload, 'A', sizeof(transact.payload));
	for (size_t i = 0; i < COUNT(lengths); i++) {
		transact.len = lengths[i];
		ret = xioctl(NODE->fd, PANEL_IOC_TRANSACT, &transact);
		EXPECT_TRUE(ret == -EINVAL || ret == -EMSGSIZE);
	}
	transact.len = 3;
	transact.expect[1].len = PANEL_BYTES_MAX + 1;
	EXPECT_EQ(-EINVAL, xioctl(NODE->fd, PANEL_IOC_TRANSACT, &transact));
	transact.expect[1] = (struct panel_bytes){ .len = 1, .data = "AB" };
	EXPECT_EQ(-EINVAL, xioctl(NODE->fd, PANEL_IOC_TRANSACT, &transact));
	EXPECT_EQ(-EINVAL, line_set_carrier(STAND->tty, PANEL_CARRIER_WAKEABLE + 1));
	EXPECT_HEARD("");
}

TEST_F(abi, read_into_bad_buffers)
{
	struct panel_event events[2];
	void *unmapped = shared_alloc(1);

	ASSERT_EQ(0, mprotect(unmapped, 1, PROT_NONE));
	ASSERT_EQ(20, node_get(NODE, PANEL_PROP_VOLUME, 0));
	ASSERT_EQ(0, node_set(NODE, PANEL_PROP_VOLUME, 1));
	EXPECT_EQ(-1, read(NODE->fd, events, sizeof(events[0]) - 1));
	EXPECT_EQ(EINVAL, errno);
	EXPECT_EQ(-1, read(NODE->fd, unmapped, sizeof(events[0])));
	EXPECT_EQ(EFAULT, errno);
	EXPECT_EQ(sizeof(events[0]), read(NODE->fd, events, sizeof(events) - 1));
	EXPECT_EQ(-1, lseek(NODE->fd, 1, SEEK_SET));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 8);
}
