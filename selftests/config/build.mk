# SPDX-License-Identifier: GPL-2.0

CONFIG_READER_SRCS := $(addprefix tools/panelctl/,config/load.c config/match.c config/print.c \
	config/section.c hold/ldisc.c hold/port.c hold/run.c keys/keymap.c net/address.c output.c)

HOST_TESTS += selftests/config/reading.sh selftests/config/binding.sh
$(call fuzzer,selftests/config/fuzz_config, \
	selftests/config/fuzz_config.c $(CONFIG_READER_SRCS) $(LIBDISP_SRCS), \
	$(PANELCTL_CPPFLAGS),$(shell $(PKG_CONFIG) --libs $(PANELCTL_PACKAGES)), \
	selftests/config/seeds selftests/config/config.dict)
