/* SPDX-License-Identifier: GPL-2.0 */
/* Assertions on libdisp's calls that show its message when they fail. */
#ifndef SELFTESTS_CHECK_H
#define SELFTESTS_CHECK_H

#include <errno.h>
#include <string.h>

#include "disp_model.h"
#include "kselftest_harness.h"

#define ASSERT_OK(call) ASSERT_EQ(0, call) TH_LOG("%s", disp_error_message())
#define EXPECT_OK(call) EXPECT_EQ(0, call) TH_LOG("%s", disp_error_message())

#define EXPECT_SAYS(part)                                   \
	EXPECT_NE(NULL, strstr(disp_error_message(), part)) \
	TH_LOG("no '%s' in: %s", part, disp_error_message())

#define EXPECT_FAILS(err, part, call)    \
	do {                             \
		EXPECT_EQ(-(err), call); \
		EXPECT_SAYS(part);       \
	} while (0)

#endif
