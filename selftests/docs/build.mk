# SPDX-License-Identifier: GPL-2.0

HOST_TESTS += selftests/docs/links.sh
HOST_TESTS += selftests/docs/guide.sh
VM_TESTS += selftests/docs/guide.sh
VM_FILES += docs/programming/add-your-display.md
