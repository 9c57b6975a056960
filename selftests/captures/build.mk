# SPDX-License-Identifier: GPL-2.0

VM_TESTS += selftests/captures/replay.sh
VM_FILES += $(wildcard selftests/captures/*.capture selftests/captures/*.examples)
