# SPDX-License-Identifier: GPL-2.0

# The part without I/O or a clock, which tests link to run in virtual time.
SIM_CORE_SRCS := $(sort $(wildcard tools/sim/core/*.c))
SIM_SRCS := $(SIM_CORE_SRCS) $(sort $(wildcard tools/sim/*.c))
SIM_LIBS := $(shell $(PKG_CONFIG) --libs libmd openssl)

$(O)/panel-sim: $(SIM_SRCS:%.c=$(O)/%.o)
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(SIM_LIBS)

install-sim: $(O)/panel-sim
	install -D -m 755 $(O)/panel-sim $(DESTDIR)$(BINDIR)/panel-sim

PRODUCTS += $(O)/panel-sim
INSTALLS += install-sim
INSTALLED += $(BINDIR)/panel-sim
