# SPDX-License-Identifier: GPL-2.0
#
# Each folder says how it is built in its own build.mk, and adds to the lists
# below. Everything built lands under $(O).

VERSION := 1.0.0

O ?= build
PREFIX ?= /usr
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
PKG_CONFIG ?= pkg-config

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes \
	-Wwrite-strings $(if $(WERROR),-Werror)
ALL_CPPFLAGS = -D_GNU_SOURCE -DPANEL_VERSION='"$(VERSION)"' -DPANEL_DATADIR='"$(DATADIR)"' \
	-Ikmod/uapi -Ilibdisp $(CPPFLAGS)
ALL_CFLAGS = -std=gnu11 $(WARNINGS) $(CFLAGS)

# What `make` builds.
PRODUCTS :=
# Targets that `make install` runs, and the files they write, less $(DESTDIR).
INSTALLS :=
INSTALLED :=
# Executables that print TAP: on this machine, and in the guest.
HOST_TESTS :=
VM_TESTS :=
# Further files that those tests need.
HOST_FILES :=
VM_FILES :=
# libFuzzer executables.
FUZZERS :=

.DEFAULT_GOAL := all

# $(call say,WHAT,FILE) before a command shows that in its place, unless V=1.
say = $(if $(V),,@printf '  %-7s %s\n' '$1' '$2';)

include selftests/lib/rules.mk
include $(wildcard libdisp/build.mk) $(sort $(wildcard tools/*/build.mk))
include $(wildcard udev/build.mk docs/build.mk) $(sort $(wildcard selftests/*/build.mk))

all: $(PRODUCTS)

$(O)/%.o: %.c
	@mkdir -p $(@D)
	$(call say,CC,$@)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

install: $(INSTALLS)

clean:
	rm -rf $(O)

.PHONY: all install clean $(INSTALLS)

-include $(shell find $(O) -name '*.d' -not -path '*/kmod-*' 2>/dev/null)
