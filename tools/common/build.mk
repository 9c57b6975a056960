# SPDX-License-Identifier: GPL-2.0

LIBEXECDIR ?= $(PREFIX)/libexec
PANELD := $(LIBEXECDIR)/paneld

objects_in = $(patsubst %.c,$(O)/%.o,$(sort $(wildcard $1/*.c $1/*/*.c)))
COMMON_OBJS := $(call objects_in,tools/common)

# Each run of panelctl loads these, so what only the services need is not among them.
PANELCTL_PACKAGES := libudev libevdev json-c libmd
PANELCTL_LIBS := $(shell $(PKG_CONFIG) --libs $(PANELCTL_PACKAGES)) -pthread
PANELCTL_CPPFLAGS := -Itools/common -Itools/panelctl -Itools/paneld \
	$(shell $(PKG_CONFIG) --cflags $(PANELCTL_PACKAGES))
PANELD_PLACE := -DPANELD='"$(PANELD)"' \
	-DPANELD_FROM_BINDIR='"$(shell realpath -ms --relative-to=$(BINDIR) $(PANELD))"'

$(COMMON_OBJS): ALL_CPPFLAGS += $(PANELCTL_CPPFLAGS)
