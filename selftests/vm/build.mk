# SPDX-License-Identifier: GPL-2.0

SMP_TESTS += selftests/vm/selfcheck.sh
