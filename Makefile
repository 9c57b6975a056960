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
# These goals install the libraries first, and then ask again.
ifneq ($(filter demo test vm packages cross deb install-deb,$(MAKECMDGOALS)),)
PKG_CONFIG += 2>/dev/null
endif

# The module is built if the running kernel has headers or KDIR names others.
# INSTALL_MODULE=no leaves it out, as for DKMS.
KDIR ?= /lib/modules/$(shell uname -r)/build
KRELEASE := $(shell cut -s -d'"' -f2 $(KDIR)/include/generated/utsrelease.h 2>/dev/null)
KMOD := $(O)/kmod-$(KRELEASE)
MODULE := $(KMOD)/n_panel.ko
MODULE_DIR ?= /lib/modules/$(KRELEASE)/updates
ifneq ($(INSTALL_MODULE),no)
WITH_MODULE := $(KRELEASE)$(filter-out file,$(origin KDIR))
NO_MODULE_NOTE := $(if $(WITH_MODULE),,@echo 'The module n_panel.ko was left out: there are no\
	kernel headers in $(KDIR). Install linux-headers-$(shell uname -r), or set KDIR.' >&2)
endif

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes \
	-Wwrite-strings $(if $(WERROR),-Werror)
ALL_CPPFLAGS = -D_GNU_SOURCE -DPANEL_VERSION='"$(VERSION)"' -DPANEL_DATADIR='"$(DATADIR)"' \
	-Ikmod/uapi -Ilibdisp -Ilibdisp/internal -Ikmod $(CPPFLAGS)
ALL_CFLAGS = -std=gnu11 $(WARNINGS) $(CFLAGS)

# What `make` builds.
PRODUCTS :=
# Targets that `make install` runs, and the files they write, less $(DESTDIR).
INSTALLS := install-uapi
INSTALLED := $(addprefix $(INCLUDEDIR)/linux/,panel.h panel_framing.h)
# Executables that print TAP: on this machine, and in the guest.
HOST_TESTS :=
VM_TESTS :=
# Those that need a guest with two CPUs, whose clock keeps real time.
SMP_TESTS :=
# Those that need a guest only for its steady clock, and so run on 6.12 alone.
CLOCK_TESTS :=
# Those that need the hardware of the arm64 guest.
ARM64_TESTS :=
# Further files that those tests need.
HOST_FILES :=
VM_FILES :=
# libFuzzer executables.
FUZZERS :=

.DEFAULT_GOAL := all
MAKEFLAGS += --no-print-directory

# $(call say,WHAT,FILE) before a command shows that in its place, unless V=1.
say = $(if $(V),,@printf '  %-7s %s\n' '$1' '$2';)

include selftests/lib/rules.mk kmod/codec/build.mk
include $(wildcard libdisp/build.mk) $(sort $(wildcard tools/*/build.mk))
include $(wildcard udev/build.mk docs/build.mk) $(sort $(wildcard selftests/*/build.mk))
include selftests/suite.mk

all: $(PRODUCTS) $(if $(WITH_MODULE),module)
	$(NO_MODULE_NOTE)

$(O)/%.o: %.c
	@mkdir -p $(@D)
	$(call say,CC,$@)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

# Kbuild writes beside the sources, so each kernel gets a copy of them. Our own
# variables would mean something else to it.
module: MAKEOVERRIDES :=
module:
	$(if $(KRELEASE),,$(error no kernel headers in $(KDIR)))
	@mkdir -p $(KMOD)
	@cp -Ru --preserve=timestamps Kbuild kmod $(KMOD)/
	+$(call say,KBUILD,$(MODULE))env -u O -u CC -u CFLAGS -u LDFLAGS -u WERROR \
		$(MAKE) $(if $(V),,-s) -C $(KDIR) M=$(abspath $(KMOD)) CONFIG_DEBUG_INFO_BTF_MODULES= \
		$(if $(WERROR),KCFLAGS=-Werror) $(KBUILD_FLAGS) modules

install-module: module
	install -D -m 644 $(MODULE) $(DESTDIR)$(MODULE_DIR)/n_panel.ko
	$(if $(DESTDIR),,depmod $(KRELEASE))

install-uapi:
	install -D -m 644 -t $(DESTDIR)$(INCLUDEDIR)/linux kmod/uapi/linux/*.h

install: $(INSTALLS) $(if $(WITH_MODULE),install-module)
	$(if $(DESTDIR),,ldconfig)
	$(NO_MODULE_NOTE)

# The configuration, the group `panel` and the users `panel-net` and `panel-hours` stay.
uninstall:
	rm -f $(addprefix $(DESTDIR),$(INSTALLED) $(if $(WITH_MODULE),$(MODULE_DIR)/n_panel.ko))
	@find $(DESTDIR)$(DATADIR)/panel $(DESTDIR)/etc/panel.d -type d -empty -delete 2>/dev/null || true
	$(if $(DESTDIR),,ldconfig$(if $(WITH_MODULE), && depmod $(KRELEASE)))

clean:
	rm -rf $(O)

.PHONY: all module install install-module uninstall clean $(INSTALLS)
.DELETE_ON_ERROR:

-include $(shell find $(O) \( -name 'kmod-*' -o -path '$(O)/arm*' -o -path $(O)/lint -o \
	-path $(O)/ci \) -prune -o -type f -name '*.d' -print 2>/dev/null)
