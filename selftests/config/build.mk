# SPDX-License-Identifier: GPL-2.0

CONFIG_READER_SRCS := $(addprefix tools/common/,config/load.c config/match.c config/print.c \
	config/section.c config/keymap.c config/hours.c config/closed.c config/keep.c \
	config/wishes.c line/ldisc.c line/port.c net/address.c net/hosts.c \
	net/wake.c cli/output.c)

HOST_TESTS += selftests/config/reading.sh selftests/config/hosts.sh
CLOCK_TESTS += selftests/config/binding.sh
$(call fuzzer,selftests/config/fuzz_config, \
	selftests/config/fuzz_config.c $(CONFIG_READER_SRCS) $(LIBDISP_SRCS), \
	$(PANELCTL_CPPFLAGS),$(shell $(PKG_CONFIG) --libs $(PANELCTL_PACKAGES)), \
	selftests/config/seeds selftests/config/config.dict)
