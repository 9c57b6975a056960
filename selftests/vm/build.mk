# SPDX-License-Identifier: GPL-2.0

VM_TESTS += selftests/vm/selfcheck.sh
