/* SPDX-License-Identifier: GPL-2.0 */
/* Assertions on libdisp's calls that show its message when they fail. */
#ifndef SELFTESTS_CHECK_H
#define SELFTESTS_CHECK_H

#include <errno.h>
#include <string.h>

#include "disp_model.h"
#include "kselftest_harness.h"

static inline const char *message_unless(bool good, const char *wanted)
{
	return good ? wanted : disp_error_message();
}

#define ASSERT_OK(call) ASSERT_STREQ("success", message_unless((call) == 0, "success"))
#define EXPECT_OK(call) EXPECT_STREQ("success", message_unless((call) == 0, "success"))
#define EXPECT_SAYS(part) \
	EXPECT_STREQ(part, message_unless(strstr(disp_error_message(), part), part))

#define EXPECT_FAILS(err, part, call)    \
	do {                             \
		EXPECT_EQ(-(err), call); \
		EXPECT_SAYS(part);       \
	} while (0)

#endif
