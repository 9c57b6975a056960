/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's harness, without its limit of 30 s for a case, which a busy
 * machine can miss. run-test ends a program that hangs.
 */
#include_next <kselftest_harness.h>

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 0
