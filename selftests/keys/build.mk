# SPDX-License-Identifier: GPL-2.0

KEYS_TEST_CPPFLAGS := -Itools/common -Itools/paneld $(shell $(PKG_CONFIG) --cflags libevdev)
KEYS_TEST_LIBS := $(shell $(PKG_CONFIG) --libs libevdev)

$(call host_test,selftests/keys/plan,selftests/keys/plan.c tools/paneld/keys/plan.c \
	tools/common/config/keymap.c,$(KEYS_TEST_CPPFLAGS),$(KEYS_TEST_LIBS))
$(call vm_program,selftests/keys/device,selftests/keys/device.c, \
	$(KEYS_TEST_CPPFLAGS),$(KEYS_TEST_LIBS))

VM_TESTS += selftests/keys/keys.sh
